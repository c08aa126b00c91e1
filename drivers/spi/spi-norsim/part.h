/* SPDX-License-Identifier: GPL-2.0-only */
/* What a datasheet says about a part. */
#ifndef NORSIM_PART_H
#define NORSIM_PART_H

#include <linux/bits.h>
#include <linux/sizes.h>
#include <linux/types.h>

#define NORSIM_PAGE		256
#define NORSIM_SECTOR		SZ_4K
#define NORSIM_SIZE_MAX		SZ_16M
#define NORSIM_SFDP_SIZE	256
#define NORSIM_OTP_MAX		1024
#define NORSIM_UID_MAX		16

/* Status bits. Some exist only on some parts. */
#define ST_BUSY		BIT(0)
#define ST_WEL		BIT(1)
#define ST_BP		GENMASK(4, 2)
#define ST_TB		BIT(5)	/* BP3 to GigaDevice and ESMT */
#define ST_SEC		BIT(6)	/* BP4 to GigaDevice, WPDIS to ESMT */
#define ST_SRP0		BIT(7)
#define ST_SRP1		BIT(8)	/* SRL on the JV parts */
#define ST_QE		BIT(9)
#define ST_HPF		BIT(13)
#define ST_CMP		BIT(14)
#define ST_SUS		BIT(15)
#define ST_WPS		BIT(18)
#define ST_DRV		GENMASK(22, 21)
#define ST_BYTES_1_2	GENMASK(15, 0)
#define ST_BYTE_3	GENMASK(23, 16)

/* A set of protection patterns has a bit for each value of CMP, SEC and BP2-0. */
#define PATTERN(cmp, sec, bp)	BIT((cmp) << 4 | (sec) << 3 | (bp))

/* Each datasheet family has its own command set and habits. */
#define FAM_W25Q40	BIT(0)
#define FAM_W25Q16	BIT(1)
#define FAM_GD		BIT(2)
#define FAM_EN		BIT(3)
#define FAM_W25P	BIT(4)
#define FAM_JV		BIT(5)
#define FAM_W25Q	(FAM_W25Q40 | FAM_W25Q16 | FAM_JV)
#define FAM_TWO_BYTE	(FAM_W25Q | FAM_GD)	/* with a second status byte */
#define FAM_QUAD	(FAM_TWO_BYTE | FAM_EN)
#define FAM_ALL		(FAM_QUAD | FAM_W25P)

/* Other ways for a chip to behave. Documentation/simulator.rst describes each. */
#define TRAIT_LASTING_50H		BIT(0)
#define TRAIT_SUSPEND_CLEARS_WEL	BIT(1)
#define TRAIT_WAKE_BLOCKS_RESUME	BIT(2)
#define TRAIT_WRAP_NEEDS_QE		BIT(3)
#define TRAIT_IDS_ONCE			BIT(4)
#define TRAIT_EARLY_STATUS		BIT(5)
#define TRAIT_KEEPS_SECOND_BYTE		BIT(6)
#define TRAIT_STRICT_CHIP_ERASE		BIT(7)
#define TRAITS_OF_VENDOR_MODELS		GENMASK(7, 0)
#define TRAIT_DROPS_SECOND_BYTE		BIT(8)
#define TRAIT_REFUSES_SECOND_BYTE	BIT(9)
#define TRAITS_THAT_NEED_31H		GENMASK(9, 8)
#define TRAIT_NO_LOCK_DOWN		BIT(10)
#define TRAIT_INSTANT_STATUS		BIT(11)
#define TRAIT_EARLY_WEL_CLEAR		BIT(12)
#define TRAIT_SHORT_UNIQUE_ID		BIT(13)
#define TRAIT_WP_DESPITE_QE		BIT(14)
#define TRAIT_BLOCK_LOCK_KEEPS_WEL	BIT(15)
#define TRAIT_BLOCK_LOCK_NEEDS_WPS	BIT(16)
#define TRAIT_NO_BLOCK_LOCK_IN_SUSPEND	BIT(17)
#define TRAIT_RESET_KEEPS_LOCK_DOWN	BIT(18)
#define TRAIT_OTP_LOCK_ALWAYS_STORED	BIT(19)
#define TRAIT_UNLISTED_SELECTS_ALL	BIT(20)
#define TRAIT_UNDEFINED_BITS_SET	BIT(21)
#define TRAIT_ALIGNED_QUAD_READS	BIT(22)
#define TRAIT_NO_SUS			BIT(23)
#define TRAIT_WEL_CLEARS_FIRST		BIT(24)
#define TRAIT_BUSY_CLEARS_FIRST		BIT(25)

/* How long the chip is busy: the typical figures, in microseconds. */
struct norsim_busy_times {
	u32 status;
	u32 page;
	u32 erase_4k;
	u32 erase_32k;
	u32 erase_64k;
	u32 erase_chip;
};

/* How long the host has to wait: the worst case, in nanoseconds. */
struct norsim_waits {
	u32 power_up;		/* tPUW */
	u32 sleep;		/* tDP */
	u32 wake;		/* tRES1 */
	u32 wake_with_id;	/* tRES2 */
	u32 suspend;		/* tSUS */
	u32 resume;		/* from a resume to the next suspend */
	u32 hpm;		/* tHPM */
	u32 reset;
	u32 reset_working;	/* a reset that ends a program or erase */
};

/* A run of bytes in the SFDP space, which is FFh elsewhere. */
struct norsim_sfdp_run {
	u8 at;
	u8 len;
	const u8 *bytes;
};

struct norsim_part {
	const char *name;
	u32 family;
	u32 traits;		/* that it starts with */
	u32 size;
	u32 jedec_id;		/* 0: no 9Fh */
	u8 maker_id;
	u8 device_id;
	u8 uid_size;
	u16 otp_size;

	u32 factory_status;	/* a bit that is not writable stays so */
	u32 writable;		/* status bits that a write can change */
	u32 one_time;		/* those of them that never go back to 0 */
	u32 reserved;		/* bits that may read as anything */
	u32 wp_off;		/* the bit that takes /WP out of service */
	u32 chip_erase_clear;	/* bits that stop C7h even if they protect nothing */
	u32 unlisted;		/* the PATTERN()s that the sheet has no row for */
	const u16 *block_kib;	/* protected size for each value of BP2-0 */
	const u16 *sector_kib;	/* the same with SEC set; NULL without that bit */

	u32 max_hz;
	u32 slow_read_hz;	/* 03h and E3h */
	u32 no_hpm_hz;		/* dual and quad I/O before A3h; 0: no such limit */
	u32 first_byte_ns;	/* tBP1; 0: any program takes the page time */
	u32 next_byte_ns;	/* tBP2 */
	struct norsim_busy_times busy_us;
	struct norsim_waits wait_ns;
	struct norsim_sfdp_run sfdp[3];
};

/* parts.c */
const struct norsim_part *norsim_find_part(const char *name);

#endif
