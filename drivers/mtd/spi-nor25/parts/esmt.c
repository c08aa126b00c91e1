// SPDX-License-Identifier: GPL-2.0-only
/* ESMT (formerly Eon) parts. */

#include <linux/kernel.h>
#include <linux/mtd/spi-nor25.h>

#define EN25Q_BP3_TO_BP0	GENMASK(5, 2)

static const struct nor25_status_layout en25q_status = {
	.bytes = 1,
	.bottom = BIT(5),
	.wp_disable = BIT(6),
	.chip_erase_veto = EN25Q_BP3_TO_BP0,
};

/*
 * Two other chips share the ID. The EN25Q40 has no SFDP, and the SFDP of the EN25Q40B
 * lists quad output read (6Bh).
 */
static bool en25q40a_confirm(const u8 sfdp[NOR25_SFDP_SIZE])
{
	return sfdp[0x04] == 0x00 &&	/* revision 1.0 */
	       sfdp[0x0b] == 0x09 &&	/* a table of nine words */
	       sfdp[0x32] == 0xb1 &&	/* every read but 1-1-4 */
	       sfdp[0x3b] == 0xff;	/* and no opcode for that */
}

static const struct nor25_part esmt_parts[] = {
	{
		.name = "en25q40a",
		.id = 0x1c3013,
		.size = SZ_512K,
		.max_hz = 104000000,
		.slow_read_hz = 50000000,
		.features = (NOR25_DUAL_QUAD & ~NOR25_READ_1_1_4) | NOR25_QPI |
			    NOR25_SAFE_MODE_BYTE,
		/* The typical times apply from 2.7 V up, and the maxima down to 2.4 V. */
		.times = {
			[NOR25_ERASE_4K] = NOR25_MS(30, 1000),
			[NOR25_ERASE_32K] = NOR25_MS(100, 1500),
			[NOR25_ERASE_64K] = NOR25_MS(200, 2500),
			[NOR25_ERASE_CHIP] = NOR25_MS(1500, 10000),
			[NOR25_WRITE_STATUS] = NOR25_MS(2, 20),
			[NOR25_PROGRAM] = { 800, 5000 },
		},
		.status = &en25q_status,
		.protected_kib = { { 0, 64, 128, 256, 384, 448, 512, 512 } },
		.otp = {
			.regions = 1,
			.region_size = 512,
			.base = 0x7f000,
			.first_lock = BIT(7),
			.mode_opcode = 0x3a,
			.veto = EN25Q_BP3_TO_BP0,
		},
		.unique_id = { .opcode = 0x5a, .address = 0x80, .bytes = 12 },
		.fixups = { .confirm = en25q40a_confirm },
	},
};

const struct nor25_manufacturer nor25_esmt = {
	.name = "esmt",
	.parts = esmt_parts,
	.nparts = ARRAY_SIZE(esmt_parts),
};
