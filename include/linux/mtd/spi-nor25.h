/* SPDX-License-Identifier: GPL-2.0-only */
/* How a manufacturer file describes its parts to spi-nor25. */

#ifndef __LINUX_MTD_SPI_NOR25_H
#define __LINUX_MTD_SPI_NOR25_H

#include <linux/bits.h>
#include <linux/sizes.h>
#include <linux/types.h>

#define NOR25_PAGE_SIZE		256
#define NOR25_SFDP_SIZE		256
#define NOR25_UNIQUE_ID_MAX	16

/* What keeps a chip busy. The erases come first, smallest first. */
enum nor25_job {
	NOR25_ERASE_4K,
	NOR25_ERASE_32K,
	NOR25_ERASE_64K,
	NOR25_ERASE_CHIP,
	NOR25_WRITE_STATUS,
	NOR25_PROGRAM,
	NOR25_JOBS
};

/* A job that the part does not have keeps a typical time of zero. */
struct nor25_time {
	u32 typical_us;
	u32 max_us;
};

#define NOR25_MS(typical, max)	{ (typical) * 1000, (max) * 1000 }

/* Operations beyond 0Bh and 02h, by the lines of opcode, address and data. */
#define NOR25_READ_1_1_2	BIT(0)
#define NOR25_READ_1_2_2	BIT(1)
#define NOR25_READ_1_1_4	BIT(2)
#define NOR25_READ_1_4_4	BIT(3)
#define NOR25_PROGRAM_1_1_4	BIT(4)
#define NOR25_QPI		BIT(5)
/* 50h: the status register has a volatile copy. */
#define NOR25_VOLATILE_STATUS	BIT(6)
/* A mode byte with two equal halves, as undriven lines give, never starts continuous read. */
#define NOR25_SAFE_MODE_BYTE	BIT(7)
/* Some chips with this ID take the second status byte only by 31h. */
#define NOR25_MAY_NEED_31H	BIT(8)
/* 0Bh. Every part has it, so no table lists it: the board and its controller decide. */
#define NOR25_FAST_READ		BIT(9)
/* A third status byte, whose WPS bit puts a lock for each block in the place of the range. */
#define NOR25_BLOCK_LOCKS	BIT(10)
/* QE cannot be cleared. Whether /WP then guards the register, the datasheets do not say. */
#define NOR25_FIXED_QE		BIT(11)
/* SRP1 is SRL, which every power cycle clears, whatever SRP0 is. */
#define NOR25_SRL		BIT(12)

/* Every read and program whose opcode goes out on one line. */
#define NOR25_DUAL_QUAD		GENMASK(4, 0)

/**
 * struct nor25_status_layout - masks in S15..S0, zero for what a part lacks
 * @bytes: length of a status write
 * @bottom: TB: the protected range starts at address 0
 * @sectors: SEC: the second row of &nor25_part.protected_kib applies
 * @complement: CMP: the rest of the chip is protected instead
 * @srp1: freezes the register, whatever the /WP pin says
 * @quad_enable: QE
 * @wp_disable: WPDIS
 * @suspended: SUS; also says that the part can suspend an erase
 * @chip_erase_veto: chip erase is ignored while any of these is set
 *
 * BUSY, WEL, BP2..BP0 and SRP0 are in the same place on every part.
 */
struct nor25_status_layout {
	u8 bytes;
	u16 bottom;
	u16 sectors;
	u16 complement;
	u16 srp1;
	u16 quad_enable;
	u16 wp_disable;
	u16 suspended;
	u16 chip_erase_veto;
};

/**
 * struct nor25_otp_layout - user OTP, in the units that lock and erase
 * @regions: how many there are
 * @region_size: bytes in each
 * @base: chip address of the first
 * @stride: distance from one to the next
 * @first_lock: status bit that locks the first; the others follow it
 * @mode_opcode: enters a mode where OTP overlays the array and answers to the
 *		 array's commands; zero for security registers (42h, 44h, 48h)
 * @veto: OTP cannot be changed while any of these status bits is set
 */
struct nor25_otp_layout {
	u8 regions;
	u16 region_size;
	u32 base;
	u32 stride;
	u16 first_lock;
	u8 mode_opcode;
	u16 veto;
};

/* Read with three address bytes and one dummy byte. */
struct nor25_unique_id {
	u8 opcode;
	u8 address;
	u8 bytes;
};

/**
 * struct nor25_fixups - what only one maker needs
 * @confirm: tells the part from unlike chips with its ID, by its SFDP
 * @may_understate_size: whether genuine chips with this SFDP are known to give too
 *			 small a size in it
 * @fast_io_opcode: must precede dual and quad I/O, with three dummy bytes
 */
struct nor25_fixups {
	bool (*confirm)(const u8 sfdp[NOR25_SFDP_SIZE]);
	bool (*may_understate_size)(const u8 sfdp[NOR25_SFDP_SIZE]);
	u8 fast_io_opcode;
};

/**
 * struct nor25_part - one chip
 * @name: as in its compatible, less the vendor
 * @alias: another name that it was sold under
 * @is_family: it stands for several chips that only SFDP tells from others with
 *	       the same ID. No board can name it.
 * @is_extra: boards have it under spi-nor, so it is taken only if it is asked for
 * @id: three bytes from 9Fh or, on a part without that, two from 90h
 * @size: in bytes
 * @max_hz: top clock
 * @slow_read_hz: top clock of 03h
 * @features: NOR25_READ_1_1_2 and its kin
 * @times: from the datasheet
 * @status: where its status bits are
 * @protected_kib: how much is protected, by SEC and BP2..BP0, without CMP
 * @otp: its user OTP, if any
 * @unique_id: its factory ID, if any
 * @fixups: its oddities, if any
 *
 * Of the entries with one ID, the one that asks most of SFDP comes first. A name
 * binds without "jedec,spi-nor" only if nor25_spi_ids[] has it too.
 *
 * The driver takes for granted that a part has three address bytes and pages of 256,
 * runs at 25 MHz, takes writes 10 ms after power-up, and has not both QE and WPDIS.
 */
struct nor25_part {
	const char *name;
	const char *alias;
	bool is_family;
	bool is_extra;
	u32 id;
	u32 size;
	u32 max_hz;
	u32 slow_read_hz;
	u32 features;
	struct nor25_time times[NOR25_JOBS];
	const struct nor25_status_layout *status;
	u16 protected_kib[2][8];
	struct nor25_otp_layout otp;
	struct nor25_unique_id unique_id;
	struct nor25_fixups fixups;
};

struct nor25_manufacturer {
	const char *name;
	const struct nor25_part *parts;
	unsigned int nparts;
};

extern const struct nor25_manufacturer nor25_esmt;
extern const struct nor25_manufacturer nor25_gigadevice;
extern const struct nor25_manufacturer nor25_nexflash;
extern const struct nor25_manufacturer nor25_winbond;

#endif /* __LINUX_MTD_SPI_NOR25_H */
