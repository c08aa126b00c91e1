/* SPDX-License-Identifier: GPL-2.0-only */
/* A part's erase commands, and the choice between them. */

#ifndef NOR25_LIB_ERASE_H
#define NOR25_LIB_ERASE_H

#include <linux/mtd/spi-nor25.h>

u32 nor25_erase_size(const struct nor25_part *part, enum nor25_job job);
bool nor25_has_erase_block(const struct nor25_part *part, u32 size);
int nor25_erase_plan(const struct nor25_part *part, u16 status, u32 addr, u32 len);

#endif
