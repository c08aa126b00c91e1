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

/* The W25Q16CL's basic SFDP table has four words. Later chips follow JESD216: nine or more. */
static bool w25q16_later_confirm(const u8 sfdp[NOR25_SFDP_SIZE])
{
	return sfdp[0x0b] >= 9;
}

/*
 * Matches the JV series and its successor, the RV. Other chips share their IDs: the BV
 * and the FV have a shorter basic table, and clones have more tables, or have the basic
 * table at another address.
 */
static bool w25q_jv_confirm(const u8 sfdp[NOR25_SFDP_SIZE])
{
	/* The "quad enable requirements", in word 15 of a table at 80h. */
	u8 quad_enable = sfdp[0xba] >> 4 & 7;

	return sfdp[0x05] == 0x01 && sfdp[0x04] >= 0x05 &&	/* revision 1.5 or later */
	       sfdp[0x06] == 0x00 &&				/* one table */
	       sfdp[0x0b] >= 16 &&				/* of 16 words or more */
	       sfdp[0x0c] == 0x80 && !sfdp[0x0d] && !sfdp[0x0e] &&	/* at 80h */
	       quad_enable >= 4;			/* QE is S9, as from the JV on */
}

/*
 * Some W25Q128RV report half their true size in SFDP. An RV is recognized by its SFDP
 * revision, which is 1.10, where a JV has 1.5.
 */
static bool w25q_is_rv(const u8 sfdp[NOR25_SFDP_SIZE])
{
	return sfdp[0x04] >= 0x0a;
}

#define W25Q_FEATURES	(NOR25_DUAL_QUAD | NOR25_VOLATILE_STATUS | NOR25_MAY_NEED_31H)

#define W25Q_OTP								\
	.otp = {								\
		.regions = 3,							\
		.region_size = 256,						\
		.base = 0x1000,							\
		.stride = 0x1000,						\
		.first_lock = BIT(11),						\
	},									\
	.unique_id = { .opcode = 0x4b, .bytes = 8 }

#define W25Q_FAMILY	W25Q_OTP, .features = W25Q_FEATURES

/* For the chips after the CL series. The JV datasheets' figures are used for all of them. */
#define W25Q_LATER								\
	W25Q_OTP,								\
	.is_family = true,							\
	.max_hz = 133000000,							\
	.slow_read_hz = 50000000,						\
	.status = &w25q_later_status,						\
	.times[NOR25_ERASE_4K] = NOR25_MS(45, 400),				\
	.times[NOR25_ERASE_32K] = NOR25_MS(120, 1600),				\
	.times[NOR25_ERASE_64K] = NOR25_MS(150, 2000),				\
	.times[NOR25_WRITE_STATUS] = NOR25_MS(10, 15),				\
	.times[NOR25_PROGRAM] = { 400, 3000 }

/* The JV variants, by the last letter of the part number. On the Q variant, QE is fixed at 1. */
#define W25Q_JV_M								\
	.features = W25Q_FEATURES | NOR25_BLOCK_LOCKS | NOR25_SRL,		\
	.fixups = { .confirm = w25q_jv_confirm, .may_understate_size = w25q_is_rv }

#define W25Q_JV_Q								\
	.features = W25Q_FEATURES | NOR25_BLOCK_LOCKS | NOR25_SRL | NOR25_FIXED_QE, \
	.fixups = { .confirm = w25q_jv_confirm, .may_understate_size = w25q_is_rv }

#define W25Q16_RANGES						\
	.protected_kib = {					\
		{ 0, 64, 128, 256, 512, 1024, 2048, 2048 },	\
		{ 0, 4, 8, 16, 32, 32, 2048, 2048 },		\
	}

#define W25Q16_LATER						\
	W25Q_LATER,						\
	.size = SZ_2M,						\
	.times[NOR25_ERASE_CHIP] = NOR25_MS(5000, 25000),	\
	W25Q16_RANGES

/* The W25Q32JV, W25Q64JV and W25Q128JV datasheets omit SEC=1, BP=110. We assume 32 KiB. */
#define W25Q32_LATER						\
	W25Q_LATER,						\
	.size = SZ_4M,						\
	.times[NOR25_ERASE_CHIP] = NOR25_MS(10000, 50000),	\
	.protected_kib = {					\
		{ 0, 64, 128, 256, 512, 1024, 2048, 4096 },	\
		{ 0, 4, 8, 16, 32, 32, 32, 4096 },		\
	}

#define W25Q64_LATER						\
	W25Q_LATER,						\
	.size = SZ_8M,						\
	.times[NOR25_ERASE_CHIP] = NOR25_MS(20000, 100000),	\
	.protected_kib = {					\
		{ 0, 128, 256, 512, 1024, 2048, 4096, 8192 },	\
		{ 0, 4, 8, 16, 32, 32, 32, 8192 },		\
	}

#define W25Q128_LATER						\
	W25Q_LATER,						\
	.size = SZ_16M,						\
	.times[NOR25_ERASE_CHIP] = NOR25_MS(40000, 200000),	\
	.protected_kib = {					\
		{ 0, 256, 512, 1024, 2048, 4096, 8192, 16384 },	\
		{ 0, 4, 8, 16, 32, 32, 32, 16384 },		\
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
		W25Q16_LATER,
		W25Q_JV_Q,
		.name = "w25q16",
		.alias = "w25q16jv",
		.id = 0xef4015,
	}, {
		/* Any other successor of the W25Q16CL, such as the W25Q16DV. */
		W25Q16_LATER,
		.name = "w25q16",
		.id = 0xef4015,
		.features = W25Q_FEATURES,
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
	}, {
		W25Q16_LATER,
		W25Q_JV_M,
		.name = "w25q16jv-m",
		.is_extra = true,
		.id = 0xef7015,
	}, {
		W25Q32_LATER,
		W25Q_JV_Q,
		.name = "w25q32jv",
		.is_extra = true,
		.id = 0xef4016,
	}, {
		W25Q32_LATER,
		W25Q_JV_M,
		.name = "w25q32jv-m",
		.is_extra = true,
		.id = 0xef7016,
	}, {
		W25Q64_LATER,
		W25Q_JV_Q,
		.name = "w25q64jv",
		.is_extra = true,
		.id = 0xef4017,
	}, {
		W25Q64_LATER,
		W25Q_JV_M,
		.name = "w25q64jv-m",
		.is_extra = true,
		.id = 0xef7017,
	}, {
		W25Q128_LATER,
		W25Q_JV_Q,
		.name = "w25q128jv",
		.is_extra = true,
		.id = 0xef4018,
	}, {
		W25Q128_LATER,
		W25Q_JV_M,
		.name = "w25q128jv-m",
		.is_extra = true,
		.id = 0xef7018,
	},
};

const struct nor25_manufacturer nor25_winbond = {
	.name = "winbond",
	.parts = winbond_parts,
	.nparts = ARRAY_SIZE(winbond_parts),
};
