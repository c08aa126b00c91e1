// SPDX-License-Identifier: GPL-2.0-only
/* Winbond W25Q parts. The older W25P parts are in nexflash.c. */

#include <linux/kernel.h>
#include <linux/mtd/spi-nor25.h>

#define W25Q_STATUS_BITS	\
	.bytes = 2,		\
	.bottom = BIT(5),	\
	.sectors = BIT(6),	\
	.srp1 = BIT(8),		\
	.quad_enable = BIT(9),	\
	.complement = BIT(14),	\
	.suspended = BIT(15)

static const struct nor25_status_layout w25q_status = {
	W25Q_STATUS_BITS,
};

static const struct nor25_status_layout w25q_later_status = {
	W25Q_STATUS_BITS,
	.chip_erase_veto = GENMASK(4, 2),
};

/* The W25Q16CL's first table has four words. One to JESD216 has nine or more. */
static bool w25q16_later_confirm(const u8 sfdp[NOR25_SFDP_SIZE])
{
	return sfdp[0x0b] >= 9;
}

#define W25Q_FAMILY								\
	.features = NOR25_DUAL_QUAD | NOR25_VOLATILE_STATUS |			\
		    NOR25_MAY_NEED_31H,						\
	.otp = {								\
		.regions = 3,							\
		.region_size = 256,						\
		.base = 0x1000,							\
		.stride = 0x1000,						\
		.first_lock = BIT(11),						\
	},									\
	.unique_id = { .opcode = 0x4b, .bytes = 8 }

#define W25Q16_RANGES						\
	.protected_kib = {					\
		{ 0, 64, 128, 256, 512, 1024, 2048, 2048 },	\
		{ 0, 4, 8, 16, 32, 32, 2048, 2048 },		\
	}

static const struct nor25_part winbond_parts[] = {
	{
		W25Q_FAMILY,
		.name = "w25q40cl",
		.id = 0xef4013,
		.size = SZ_512K,
		.max_hz = 104000000,
		.slow_read_hz = 50000000,
		.status = &w25q_status,
		.times = {
			[NOR25_ERASE_4K] = NOR25_MS(30, 300),
			[NOR25_ERASE_32K] = NOR25_MS(120, 800),
			[NOR25_ERASE_64K] = NOR25_MS(150, 1000),
			[NOR25_ERASE_CHIP] = NOR25_MS(1000, 4000),
			[NOR25_WRITE_STATUS] = NOR25_MS(10, 15),
			[NOR25_PROGRAM] = { 400, 800 },
		},
		.protected_kib = {
			{ 0, 64, 128, 256, 512, 512, 512, 512 },
			{ 0, 4, 8, 16, 32, 32, 32, 512 },
		},
	}, {
		/*
		 * The W25Q16CL's successors, such as the W25Q16JV. All of this is
		 * second-hand: from Winbond's published figures and Verilog model.
		 */
		W25Q_FAMILY,
		.name = "w25q16",
		.is_family = true,
		.id = 0xef4015,
		.size = SZ_2M,
		.max_hz = 133000000,
		.slow_read_hz = 50000000,
		.status = &w25q_later_status,
		.times = {
			[NOR25_ERASE_4K] = NOR25_MS(45, 400),
			[NOR25_ERASE_32K] = NOR25_MS(120, 1600),
			[NOR25_ERASE_64K] = NOR25_MS(150, 2000),
			[NOR25_ERASE_CHIP] = NOR25_MS(5000, 25000),
			[NOR25_WRITE_STATUS] = NOR25_MS(10, 15),
			[NOR25_PROGRAM] = { 400, 3000 },
		},
		W25Q16_RANGES,
		.fixups = { .confirm = w25q16_later_confirm },
	}, {
		W25Q_FAMILY,
		.name = "w25q16cl",
		.id = 0xef4015,
		.size = SZ_2M,
		.max_hz = 50000000,
		.slow_read_hz = 25000000,
		.status = &w25q_status,
		.times = {
			[NOR25_ERASE_4K] = NOR25_MS(30, 400),
			[NOR25_ERASE_32K] = NOR25_MS(120, 800),
			[NOR25_ERASE_64K] = NOR25_MS(150, 1000),
			[NOR25_ERASE_CHIP] = NOR25_MS(3000, 10000),
			[NOR25_WRITE_STATUS] = NOR25_MS(10, 15),
			[NOR25_PROGRAM] = { 700, 3000 },
		},
		W25Q16_RANGES,
	},
};

const struct nor25_manufacturer nor25_winbond = {
	.name = "winbond",
	.parts = winbond_parts,
	.nparts = ARRAY_SIZE(winbond_parts),
};
