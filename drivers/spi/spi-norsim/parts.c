// SPDX-License-Identifier: GPL-2.0-only
/* The parts. Figures are for a 3.3 V supply. */
#include <linux/kernel.h>
#include <linux/sizes.h>
#include <linux/string.h>

#include "part.h"

#define MHZ(n)		((n) * 1000000)
#define RUN(at, bytes)	{ at, sizeof(bytes), bytes }

static const u16 blocks_1mbit[8] = { 0, 0, 0, 128, 0, 0, 0, 128 };
static const u16 blocks_2mbit[8] = { 0, 64, 128, 256, 0, 64, 128, 256 };
static const u16 blocks_4mbit[8] = { 0, 64, 128, 256, 512, 512, 512, 512 };
static const u16 blocks_16mbit[8] = { 0, 64, 128, 256, 512, 1024, 2048, 2048 };
static const u16 blocks_32mbit[8] = { 0, 64, 128, 256, 512, 1024, 2048, 4096 };
static const u16 blocks_64mbit[8] = { 0, 128, 256, 512, 1024, 2048, 4096, 8192 };
static const u16 blocks_128mbit[8] = { 0, 256, 512, 1024, 2048, 4096, 8192, 16384 };
static const u16 blocks_en25q40a[8] = { 0, 64, 128, 256, 384, 448, 512, 512 };
static const u16 sectors_4mbit[8] = { 0, 4, 8, 16, 32, 32, 32, 512 };
static const u16 sectors_16mbit[8] = { 0, 4, 8, 16, 32, 32, 2048, 2048 };
/* Assumed: 32 KiB for BP=110, which these three sheets leave out. */
static const u16 sectors_32mbit[8] = { 0, 4, 8, 16, 32, 32, 32, 4096 };
static const u16 sectors_64mbit[8] = { 0, 4, 8, 16, 32, 32, 32, 8192 };
static const u16 sectors_128mbit[8] = { 0, 4, 8, 16, 32, 32, 32, 16384 };

/* Assumed: the sheet prints no table. This is its command set in JESD216 form. */
static const u8 w25q40cl_head[] = {
	'S', 'F', 'D', 'P', 0x00, 0x01, 0x00, 0xff,
	0x00, 0x00, 0x01, 0x09, 0x80, 0x00, 0x00, 0xff,
};

static const u8 w25q40cl_basic[] = {
	0xe5, 0x20, 0xf1, 0xff, 0xff, 0xff, 0x3f, 0x00,
	0x44, 0xeb, 0x08, 0x6b, 0x08, 0x3b, 0x80, 0xbb,
	0xee, 0xff, 0xff, 0xff, 0xff, 0xff, 0x00, 0x00,
	0xff, 0xff, 0x00, 0x00, 0x0c, 0x20, 0x0f, 0x52,
	0x10, 0xd8, 0x00, 0x00,
};

/* Older than JESD216: four words, under Winbond's own parameter ID. */
static const u8 w25q16cl_head[] = {
	'S', 'F', 'D', 'P', 0x01, 0x01, 0x00, 0xff,
	0xef, 0x00, 0x01, 0x04, 0x80, 0x00, 0x00, 0xff,
	0xef, 0x00, 0x01, 0x00, 0x90, 0x00, 0x00, 0xff,
};

static const u8 w25q16cl_basic[] = {
	0xe5, 0x20, 0xf1, 0xff, 0xff, 0xff, 0xff, 0x00,
	0x44, 0xeb, 0x08, 0x6b, 0x08, 0x3b, 0x80, 0xbb,
};

/* As read from silicon: the sheets print no table. */
static const u8 w25qjv_head[] = {
	'S', 'F', 'D', 'P', 0x05, 0x01, 0x00, 0xff,
	0x00, 0x05, 0x01, 0x10, 0x80, 0x00, 0x00, 0xff,
};

/* The sizes differ in two bytes: the top one of the density, and the chip erase time. */
#define W25QJV_BASIC(density, chip_erase) {			\
	0xe5, 0x20, 0xf9, 0xff, 0xff, 0xff, 0xff, density,	\
	0x44, 0xeb, 0x08, 0x6b, 0x08, 0x3b, 0x42, 0xbb,		\
	0xfe, 0xff, 0xff, 0xff, 0xff, 0xff, 0x00, 0x00,		\
	0xff, 0xff, 0x40, 0xeb, 0x0c, 0x20, 0x0f, 0x52,		\
	0x10, 0xd8, 0x00, 0x00, 0x36, 0x02, 0xa6, 0x00,		\
	0x82, 0xea, 0x14, chip_erase, 0xe9, 0x63, 0x76, 0x33,	\
	0x7a, 0x75, 0x7a, 0x75, 0xf7, 0xa2, 0xd5, 0x5c,		\
	0x19, 0xf7, 0x4d, 0xff, 0xe9, 0x30, 0xf8, 0x80,		\
}

/* Assumed: only the W25Q16JV's header has been seen. B3h is its 5 s, rounded up. */
static const u8 w25q16jv_basic[] = W25QJV_BASIC(0x00, 0xb3);
static const u8 w25q32jv_basic[] = W25QJV_BASIC(0x01, 0xc2);
static const u8 w25q64jv_basic[] = W25QJV_BASIC(0x03, 0xc4);
static const u8 w25q128jv_basic[] = W25QJV_BASIC(0x07, 0xc9);

static const u8 gd25q40c_head[] = {
	'S', 'F', 'D', 'P', 0x00, 0x01, 0x01, 0xff,
	0x00, 0x00, 0x01, 0x09, 0x30, 0x00, 0x00, 0xff,
	0xc8, 0x00, 0x01, 0x03, 0x60, 0x00, 0x00, 0xff,
};

static const u8 gd25q40c_basic[] = {
	0xe5, 0x20, 0xf1, 0xff, 0xff, 0xff, 0x3f, 0x00,
	0x44, 0xeb, 0x08, 0x6b, 0x08, 0x3b, 0x42, 0xbb,
	0xee, 0xff, 0xff, 0xff, 0xff, 0xff, 0x00, 0xff,
	0xff, 0xff, 0x00, 0xff, 0x0c, 0x20, 0x0f, 0x52,
	0x10, 0xd8, 0x00, 0xff,
};

static const u8 gd25q40c_vendor[] = {
	0x00, 0x36, 0x00, 0x27, 0x9e, 0xf9, 0x77, 0x64,
	0xfc, 0xeb, 0xff, 0xff,
};

static const u8 en25q40a_head[] = {
	'S', 'F', 'D', 'P', 0x00, 0x01, 0x00, 0xff,
	0x00, 0x00, 0x01, 0x09, 0x30, 0x00, 0x00, 0xff,
};

static const u8 en25q40a_basic[] = {
	0xe5, 0x20, 0xb1, 0xff, 0xff, 0xff, 0x3f, 0x00,
	0x44, 0xeb, 0x00, 0xff, 0x08, 0x3b, 0x04, 0xbb,
	0xfe, 0xff, 0xff, 0xff, 0xff, 0xff, 0x00, 0xff,
	0xff, 0xff, 0x44, 0xeb, 0x0c, 0x20, 0x0f, 0x52,
	0x10, 0xd8, 0x00, 0xff,
};

#define W25P_COMMON						\
	.family = FAM_W25P,					\
	.maker_id = 0xef,					\
	.writable = ST_SRP0 | ST_BP,				\
	.max_hz = MHZ(40),					\
	.slow_read_hz = MHZ(25),				\
	.busy_us.status = 10000,				\
	.busy_us.page = 2000,					\
	.busy_us.erase_64k = 700000,				\
	.wait_ns = {						\
		.power_up = 10000000,				\
		.sleep = 3000, .wake = 3000, .wake_with_id = 1800, \
	}

/* What Winbond's model of the W25Q16JV does, as far as the sheets leave room for it. */
#define W25QJV_TRAITS	(TRAIT_LASTING_50H | TRAIT_SUSPEND_CLEARS_WEL | TRAIT_WRAP_NEEDS_QE | \
			 TRAIT_IDS_ONCE | TRAIT_EARLY_STATUS)

#define W25QJV_COMMON						\
	.family = FAM_JV,					\
	.traits = W25QJV_TRAITS,				\
	.maker_id = 0xef,					\
	.uid_size = 8,						\
	.otp_size = 3 * 256,					\
	.one_time = 0x3800,					\
	.reserved = 0x9b0400,					\
	.wp_off = ST_QE,					\
	.max_hz = MHZ(133),					\
	.slow_read_hz = MHZ(50),				\
	.busy_us.status = 10000,				\
	.busy_us.page = 400,					\
	.busy_us.erase_4k = 45000,				\
	.busy_us.erase_32k = 120000,				\
	.busy_us.erase_64k = 150000,				\
	.wait_ns = {						\
		.power_up = 5000000,				\
		.sleep = 3000, .wake = 3000, .wake_with_id = 1800,	\
		.suspend = 20000, .resume = 20000,		\
		.reset = 30000, .reset_working = 30000,		\
	}

#define W25Q16JV						\
	.size = SZ_2M,						\
	.device_id = 0x14,					\
	.block_kib = blocks_16mbit,				\
	.sector_kib = sectors_16mbit,				\
	.busy_us.erase_chip = 5000000,				\
	.sfdp = { RUN(0x00, w25qjv_head), RUN(0x80, w25q16jv_basic) },	\
	W25QJV_COMMON

#define W25Q32JV						\
	.size = SZ_4M,						\
	.device_id = 0x15,					\
	.block_kib = blocks_32mbit,				\
	.sector_kib = sectors_32mbit,				\
	.unlisted = PATTERN(0, 1, 6) | PATTERN(1, 1, 6),	\
	.busy_us.erase_chip = 10000000,				\
	.sfdp = { RUN(0x00, w25qjv_head), RUN(0x80, w25q32jv_basic) },	\
	W25QJV_COMMON

#define W25Q64JV						\
	.size = SZ_8M,						\
	.device_id = 0x16,					\
	.block_kib = blocks_64mbit,				\
	.sector_kib = sectors_64mbit,				\
	.unlisted = PATTERN(0, 1, 6) | PATTERN(1, 1, 6),	\
	.busy_us.erase_chip = 20000000,				\
	.sfdp = { RUN(0x00, w25qjv_head), RUN(0x80, w25q64jv_basic) },	\
	W25QJV_COMMON

#define W25Q128JV						\
	.size = SZ_16M,						\
	.device_id = 0x17,					\
	.block_kib = blocks_128mbit,				\
	.sector_kib = sectors_128mbit,				\
	.unlisted = PATTERN(0, 1, 6) | PATTERN(1, 1, 6),	\
	.busy_us.erase_chip = 40000000,				\
	.sfdp = { RUN(0x00, w25qjv_head), RUN(0x80, w25q128jv_basic) },	\
	W25QJV_COMMON

/* The last letter of a JV's part number: Q, and M. */
#define QE_FIXED	.factory_status = ST_DRV | ST_QE, .writable = ST_DRV | ST_WPS | 0x79fc
#define QE_WRITABLE	.factory_status = ST_DRV, .writable = ST_DRV | ST_WPS | 0x7bfc

static const struct norsim_part norsim_parts[] = {
	{
		.name = "w25q40cl",
		.family = FAM_W25Q40,
		.size = SZ_512K,
		.jedec_id = 0xef4013, .maker_id = 0xef, .device_id = 0x12,
		.uid_size = 8,
		.otp_size = 3 * 256,
		.writable = 0x7ffc,
		.one_time = 0x3c00,	/* LB0 exists, though it guards no register */
		.wp_off = ST_QE,
		.unlisted = PATTERN(1, 0, 4) | PATTERN(1, 0, 5) | PATTERN(1, 0, 6),
		.block_kib = blocks_4mbit,
		.sector_kib = sectors_4mbit,
		.max_hz = MHZ(104),
		.slow_read_hz = MHZ(50),
		.first_byte_ns = 15000, .next_byte_ns = 2500,
		.busy_us = {
			.status = 10000, .page = 400,
			.erase_4k = 30000, .erase_32k = 120000, .erase_64k = 150000,
			.erase_chip = 1000000,
		},
		.wait_ns = {
			.power_up = 5000000,
			.sleep = 3000, .wake = 3000, .wake_with_id = 1800,
			.suspend = 20000, .resume = 20000,
		},
		.sfdp = { RUN(0x00, w25q40cl_head), RUN(0x80, w25q40cl_basic) },
	}, {
		.name = "w25q16cl",
		.family = FAM_W25Q16,
		.size = SZ_2M,
		.jedec_id = 0xef4015, .maker_id = 0xef, .device_id = 0x14,
		.uid_size = 8,
		.otp_size = 3 * 256,
		.writable = 0x7bfc,
		.one_time = 0x3800,
		.wp_off = ST_QE,
		.block_kib = blocks_16mbit,
		.sector_kib = sectors_16mbit,
		.max_hz = MHZ(50),
		.slow_read_hz = MHZ(25),	/* the AC table's; the prose has 10 for 03h */
		.first_byte_ns = 30000, .next_byte_ns = 2500,
		.busy_us = {
			.status = 10000, .page = 700,
			.erase_4k = 30000, .erase_32k = 120000, .erase_64k = 150000,
			.erase_chip = 3000000,
		},
		.wait_ns = {
			.power_up = 10000000,
			.sleep = 3000, .wake = 3000, .wake_with_id = 1800,
			.suspend = 20000, .resume = 20000,
		},
		.sfdp = { RUN(0x00, w25q16cl_head), RUN(0x80, w25q16cl_basic) },
	}, {
		.name = "gd25q40c",
		.family = FAM_GD,
		.size = SZ_512K,
		.jedec_id = 0xc84013, .maker_id = 0xc8, .device_id = 0x12,
		.uid_size = 16,
		.otp_size = 4 * 256,
		.writable = 0x47fc,
		.one_time = 0x0400,
		.wp_off = ST_QE,
		.chip_erase_clear = ST_CMP | ST_BP,
		.block_kib = blocks_4mbit,
		.sector_kib = sectors_4mbit,
		.max_hz = MHZ(120),
		.slow_read_hz = MHZ(80),	/* assumed */
		.no_hpm_hz = MHZ(80),		/* assumed */
		.busy_us = {
			.status = 5000,		/* assumed */
			.page = 600,
			.erase_4k = 45000, .erase_32k = 150000, .erase_64k = 250000,
			.erase_chip = 2500000,
		},
		.wait_ns = {
			.power_up = 1800000,
			/* The rest is assumed: the sheet names these but has no AC table. */
			.sleep = 20000, .wake = 20000, .wake_with_id = 20000,
			.suspend = 20000, .hpm = 20000,
			.reset = 30000, .reset_working = 12000000,
		},
		.sfdp = {
			RUN(0x00, gd25q40c_head), RUN(0x30, gd25q40c_basic),
			RUN(0x60, gd25q40c_vendor),
		},
	}, {
		.name = "en25q40a",
		.family = FAM_EN,
		.size = SZ_512K,
		.jedec_id = 0x1c3013, .maker_id = 0x1c, .device_id = 0x12,
		.uid_size = 12,
		.otp_size = 512,
		.writable = 0x00fc,
		.wp_off = ST_SEC,
		.chip_erase_clear = ST_TB | ST_BP,
		.block_kib = blocks_en25q40a,
		.max_hz = MHZ(104),
		.slow_read_hz = MHZ(50),
		.busy_us = {
			.status = 2000, .page = 800,
			.erase_4k = 30000, .erase_32k = 100000, .erase_64k = 200000,
			.erase_chip = 1500000,
		},
		.wait_ns = {
			.power_up = 100000,
			.sleep = 3000, .wake = 3000, .wake_with_id = 1800,
			.reset_working = 28000,
		},
		.sfdp = { RUN(0x00, en25q40a_head), RUN(0x30, en25q40a_basic) },
	}, {
		.name = "w25p10",
		.size = SZ_128K,
		.device_id = 0x10,
		.block_kib = blocks_1mbit,
		.busy_us.erase_chip = 3000000,
		W25P_COMMON,
	}, {
		.name = "w25p20",
		.size = SZ_256K,
		.device_id = 0x11,
		.block_kib = blocks_2mbit,
		.busy_us.erase_chip = 3000000,
		W25P_COMMON,
	}, {
		.name = "w25p40",
		.size = SZ_512K,
		.device_id = 0x12,
		.block_kib = blocks_4mbit,
		.busy_us.erase_chip = 5000000,
		W25P_COMMON,
	},
	{ .name = "w25q16jv", .jedec_id = 0xef4015, W25Q16JV, QE_FIXED },
	{ .name = "w25q16jv-m", .jedec_id = 0xef7015, W25Q16JV, QE_WRITABLE },
	{ .name = "w25q32jv", .jedec_id = 0xef4016, W25Q32JV, QE_FIXED },
	{ .name = "w25q32jv-m", .jedec_id = 0xef7016, W25Q32JV, QE_WRITABLE },
	{ .name = "w25q64jv", .jedec_id = 0xef4017, W25Q64JV, QE_FIXED },
	{ .name = "w25q64jv-m", .jedec_id = 0xef7017, W25Q64JV, QE_WRITABLE },
	{ .name = "w25q128jv", .jedec_id = 0xef4018, W25Q128JV, QE_FIXED },
	{ .name = "w25q128jv-m", .jedec_id = 0xef7018, W25Q128JV, QE_WRITABLE },
};

const struct norsim_part *norsim_find_part(const char *name)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(norsim_parts); i++)
		if (!strcmp(name, norsim_parts[i].name))
			return &norsim_parts[i];
	return NULL;
}
