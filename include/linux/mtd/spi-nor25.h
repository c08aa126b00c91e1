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

/* A job is an operation that keeps the chip busy. The erases come first, smallest first. */
enum nor25_job {
	NOR25_ERASE_4K,
	NOR25_ERASE_32K,
	NOR25_ERASE_64K,
	NOR25_ERASE_CHIP,
	NOR25_WRITE_STATUS,
	NOR25_PROGRAM,
	NOR25_JOBS
};

/* How long a job takes. A typical time of zero means that the part lacks the command. */
struct nor25_time {
	u32 typical_us;
	u32 max_us;
};

#define NOR25_MS(typical, max)	{ (typical) * 1000, (max) * 1000 }

/*
 * Flags for &nor25_part.features. The first ones are the operations that a part has
 * besides fast read and page program, named by the number of lines for opcode, address
 * and data.
 */
#define NOR25_READ_1_1_2	BIT(0)
#define NOR25_READ_1_2_2	BIT(1)
#define NOR25_READ_1_1_4	BIT(2)
#define NOR25_READ_1_4_4	BIT(3)
#define NOR25_PROGRAM_1_1_4	BIT(4)
#define NOR25_QPI		BIT(5)
/* The part has volatile WREN (50h), and so a volatile copy of its status bits. */
#define NOR25_VOLATILE_STATUS	BIT(6)
/*
 * A mode byte with two equal nibbles, which is what undriven lines give, never puts the
 * part into continuous read mode.
 */
#define NOR25_SAFE_MODE_BYTE	BIT(7)
/* Some chips with this ID accept the second status byte only through WRSR2 (31h). */
#define NOR25_MAY_NEED_31H	BIT(8)
/*
 * Fast read (0Bh). Every part has it, so no table sets this flag. Whether it is used
 * depends on the board and its controller.
 */
#define NOR25_FAST_READ		BIT(9)
/* The part has a third status byte, whose WPS bit replaces the BP range by per-block locks. */
#define NOR25_BLOCK_LOCKS	BIT(10)
/* QE cannot be cleared. The datasheets do not say whether /WP still guards the register. */
#define NOR25_FIXED_QE		BIT(11)
/* The bit in SRP1's place is SRL, which every power cycle clears, whatever SRP0 is. */
#define NOR25_SRL		BIT(12)

/* Every read and program whose opcode goes out on one line. */
#define NOR25_DUAL_QUAD		GENMASK(4, 0)

/**
 * struct nor25_status_layout - masks in S15..S0, zero for what a part lacks
 * @bytes: the number of data bytes in a WRSR
 * @bottom: TB: the protected range starts at address 0
 * @sectors: SEC: the second row of &nor25_part.protected_kib applies
 * @complement: CMP: the rest of the chip is protected instead
 * @srp1: SRP1: the register is read-only, whatever the level of /WP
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
 * struct nor25_otp_layout - user OTP, as regions that are each locked and erased as a unit
 * @regions: the number of regions
 * @region_size: the size of each, in bytes
 * @base: the chip address of the first region
 * @stride: the distance from one region's address to the next
 * @first_lock: the status bit that locks the first region; the next bits lock the others
 * @mode_opcode: the command that enters OTP mode, in which OTP overlays part of the
 *	array and is accessed by the array's commands. It is zero for a part with security
 *	registers, which have their own commands (42h, 44h, 48h).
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

/* How to read the factory's unique ID. The command has three address bytes and a dummy byte. */
struct nor25_unique_id {
	u8 opcode;
	u8 address;
	u8 bytes;
};

/**
 * struct nor25_fixups - quirks that only one manufacturer needs
 * @confirm: uses SFDP to tell the part from different chips that have the same ID
 * @may_understate_size: whether genuine chips with this SFDP are known to report too
 *	small a size in it
 * @fast_io_opcode: a command, with three dummy bytes, that must precede dual I/O and
 *	quad I/O reads, such as GigaDevice's high performance mode (A3h)
 */
struct nor25_fixups {
	bool (*confirm)(const u8 sfdp[NOR25_SFDP_SIZE]);
	bool (*may_understate_size)(const u8 sfdp[NOR25_SFDP_SIZE]);
	u8 fast_io_opcode;
};

/**
 * struct nor25_part - the description of one chip, or of a family of chips
 * @name: its devicetree compatible, without the vendor prefix
 * @alias: another name that it was sold under
 * @is_family: the entry stands for several chips, which only SFDP tells from others
 *	with the same ID. A board cannot name such an entry.
 * @is_extra: existing boards use this chip with spi-nor, so this driver claims it only
 *	on request
 * @id: the three bytes from RDID or, on a part without RDID, the two from read
 *	manufacturer/device ID (90h)
 * @size: the size of the array, in bytes
 * @max_hz: the maximum clock frequency
 * @slow_read_hz: the maximum clock frequency of read data (03h)
 * @features: NOR25_READ_1_1_2 and the other flags above
 * @times: the duration of each job, from the datasheet
 * @status: the layout of the status register
 * @protected_kib: the size of the protected range with CMP clear, indexed by SEC and BP2..BP0
 * @otp: the user OTP area, if any
 * @unique_id: the factory's unique ID, if any
 * @fixups: the quirks, if any
 *
 * The first matching entry wins, so of the entries with one ID, the one with the
 * strictest SFDP check must come first. A name binds without "jedec,spi-nor" only if it
 * is also in nor25_spi_ids[].
 *
 * The driver assumes that every part has three address bytes and 256-byte pages, works
 * at 25 MHz, accepts writes 10 ms after power-up, and does not have both QE and WPDIS.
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
