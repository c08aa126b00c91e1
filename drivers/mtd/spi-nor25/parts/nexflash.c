// SPDX-License-Identifier: GPL-2.0-only
/* NexFlash NX25P parts, which Winbond went on to sell as W25P. */

#include <linux/kernel.h>
#include <linux/mtd/spi-nor25.h>

static const struct nor25_status_layout nx25p_status = {
	.bytes = 1,
};

#define NX25P_FAMILY						\
	.max_hz = 40000000,					\
	.slow_read_hz = 25000000,				\
	.status = &nx25p_status,				\
	.times[NOR25_ERASE_64K] = NOR25_MS(700, 3000),		\
	.times[NOR25_WRITE_STATUS] = NOR25_MS(10, 15),		\
	.times[NOR25_PROGRAM] = NOR25_MS(2, 5)

static const struct nor25_part nexflash_parts[] = {
	{
		NX25P_FAMILY,
		.name = "w25p10",
		.alias = "nx25p10",
		.id = 0xef10,
		.size = SZ_128K,
		.times[NOR25_ERASE_CHIP] = NOR25_MS(3000, 6000),
		.protected_kib = { { 0, 0, 0, 128, 0, 0, 0, 128 } },
	}, {
		NX25P_FAMILY,
		.name = "w25p20",
		.alias = "nx25p20",
		.id = 0xef11,
		.size = SZ_256K,
		.times[NOR25_ERASE_CHIP] = NOR25_MS(3000, 6000),
		.protected_kib = { { 0, 64, 128, 256, 0, 64, 128, 256 } },
	}, {
		NX25P_FAMILY,
		.name = "w25p40",
		.alias = "nx25p40",
		.id = 0xef12,
		.size = SZ_512K,
		.times[NOR25_ERASE_CHIP] = NOR25_MS(5000, 10000),
		.protected_kib = { { 0, 64, 128, 256, 512, 512, 512, 512 } },
	},
};

const struct nor25_manufacturer nor25_nexflash = {
	.name = "nexflash",
	.parts = nexflash_parts,
	.nparts = ARRAY_SIZE(nexflash_parts),
};
