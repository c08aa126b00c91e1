// SPDX-License-Identifier: GPL-2.0-only
/* GigaDevice parts. */

#include <linux/kernel.h>
#include <linux/mtd/spi-nor25.h>

/* The datasheet calls TB and SEC "BP3" and "BP4". */
static const struct nor25_status_layout gd25q_status = {
	.bytes = 2,
	.bottom = BIT(5),
	.sectors = BIT(6),
	.srp1 = BIT(8),
	.quad_enable = BIT(9),
	.complement = BIT(14),
	.suspended = BIT(15),
	.chip_erase_veto = BIT(14) | GENMASK(4, 2),
};

/*
 * The GD25D40 has the same ID, and must not match: on it, the status bit that is SEC
 * here can lock the OTP.
 */
static bool gd25q40c_confirm(const u8 sfdp[NOR25_SFDP_SIZE])
{
	return sfdp[0x04] == 0x00 &&	/* revision 1.0 */
	       sfdp[0x06] == 0x01 &&	/* two tables */
	       sfdp[0x0b] == 0x09 &&	/* the first has nine words */
	       sfdp[0x10] == 0xc8 &&	/* the second is GigaDevice's own */
	       sfdp[0x32] == 0xf1;	/* all dual and quad reads */
}

static const struct nor25_part gigadevice_parts[] = {
	{
		.name = "gd25q40c",
		.id = 0xc84013,
		.size = SZ_512K,
		.max_hz = 120000000,
		.slow_read_hz = 80000000,	/* assumed */
		.features = NOR25_DUAL_QUAD | NOR25_VOLATILE_STATUS,
		/* All maximum times, and the typical time of a status write, are assumed. */
		.times = {
			[NOR25_ERASE_4K] = NOR25_MS(45, 500),
			[NOR25_ERASE_32K] = NOR25_MS(150, 2000),
			[NOR25_ERASE_64K] = NOR25_MS(250, 3000),
			[NOR25_ERASE_CHIP] = NOR25_MS(2500, 10000),
			[NOR25_WRITE_STATUS] = NOR25_MS(5, 40),
			[NOR25_PROGRAM] = { 600, 5000 },
		},
		.status = &gd25q_status,
		.protected_kib = {
			{ 0, 64, 128, 256, 512, 512, 512, 512 },
			{ 0, 4, 8, 16, 32, 32, 32, 512 },
		},
		/*
		 * The four security registers share one lock bit, and we assume that
		 * they are erased together, so they form one region.
		 */
		.otp = { .regions = 1, .region_size = 1024, .first_lock = BIT(10) },
		.unique_id = { .opcode = 0x4b, .bytes = 16 },
		.fixups = { .confirm = gd25q40c_confirm, .fast_io_opcode = 0xa3 },
	},
};

const struct nor25_manufacturer nor25_gigadevice = {
	.name = "gigadevice",
	.parts = gigadevice_parts,
	.nparts = ARRAY_SIZE(gigadevice_parts),
};
