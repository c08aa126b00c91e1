/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef JUDGE_H
#define JUDGE_H

#include <stdint.h>

#define MTD_WRITEABLE			1
#define MTD_POWERUP_LOCK		2
#define MTD_SLC_ON_MLC_EMULATION	4

struct mtd_partition {
	const char *name;
	uint64_t size;
	uint64_t offset;
	uint32_t mask_flags;
	uint32_t add_flags;
};

int judge(const char *text, const char *device, uint64_t size, const struct mtd_partition **parts);

#endif
