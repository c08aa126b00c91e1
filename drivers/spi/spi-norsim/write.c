// SPDX-License-Identifier: GPL-2.0-only
/*
 * The commands that change cells or locks, and all that can stop them. A refused
 * command leaves WEL set: the sheets clear it only when one completes.
 */
#include <linux/minmax.h>
#include <linux/sizes.h>
#include <linux/string.h>
#include <linux/time64.h>

#include "chip.h"

static u64 from_us(u32 us)
{
	return (u64)us * NSEC_PER_USEC;
}

static bool is_enabled(struct norsim_chip *chip)
{
	bool lost = chip->enable_lost;

	chip->enable_lost = false;
	if (chip->wel)
		return true;
	/* The host did its part if an injected fault ate its enable command. */
	return lost ? norsim_ignore(chip) : norsim_violate(chip, "write without WEL");
}

/* Winbond can program inside an erase suspend, and erase inside a program suspend. */
static bool suspend_allows(struct norsim_chip *chip, enum norsim_work_kind kind)
{
	if (chip->parked.kind &&
	    (kind == WORK_STATUS || kind == chip->parked.kind || norsim_is(chip, FAM_GD)))
		return norsim_violate(chip, "command not allowed during this suspend");
	return true;
}

static bool has_wp_pin(const struct norsim_chip *chip)
{
	u32 off = chip->status & chip->part->wp_off;

	/* A QE that is fixed is not among the writable bits. */
	if (norsim_shows(chip, TRAIT_WP_DESPITE_QE))
		off &= chip->part->writable;
	return !off && !chip->qpi;
}

static bool status_is_locked(const struct norsim_chip *chip)
{
	if (chip->status & ST_SRP1 && !norsim_shows(chip, TRAIT_NO_LOCK_DOWN))
		return true;
	return chip->status & ST_SRP0 && !chip->wp && has_wp_pin(chip);
}

/* The chip obeys these writes, but the host should not have sent them. */
static void check_status_value(struct norsim_chip *chip, u32 value)
{
	u32 changed = (value ^ chip->status) & chip->part->writable;

	if (changed & value & ST_QE && !chip->frame.quad_wired)
		norsim_violate(chip, "QE set while /WP and /HOLD are not data lines");
	if (changed & (ST_CMP | ST_SEC | ST_BP) && !norsim_pattern_is_listed(chip->part, value))
		norsim_violate(chip, "protection pattern that the datasheet does not list");
}

static bool otp_bp_clear(struct norsim_chip *chip)
{
	if (chip->status & (ST_TB | ST_BP))
		return norsim_violate(chip, "OTP change while BP bits are set");
	return true;
}

/* GigaDevice's sheet leaves no doubt: any other command ends 50h. */
bool norsim_50h_lasts(const struct norsim_chip *chip)
{
	return norsim_shows(chip, TRAIT_LASTING_50H) && norsim_is(chip, FAM_W25Q);
}

static bool status_length_is_right(struct norsim_chip *chip)
{
	const struct norsim_frame *f = &chip->frame;
	u32 most = norsim_is(chip, FAM_TWO_BYTE) && f->opcode == 0x01 ? 2 : 1;

	if (!f->len || f->len > most)
		return norsim_violate(chip, "status write of the wrong length");
	/* Only trying tells the host that it has such a chip. */
	if (f->len == 2 && norsim_shows(chip, TRAIT_REFUSES_SECOND_BYTE))
		return norsim_ignore(chip);
	return true;
}

/* The status bits that this 01h, 31h or 11h writes. */
static u32 written_bits(const struct norsim_chip *chip)
{
	bool keeps_second = norsim_is(chip, FAM_JV) || norsim_shows(chip, TRAIT_KEEPS_SECOND_BYTE);

	if (chip->frame.opcode == 0x11)
		return ST_BYTE_3;
	if (chip->frame.opcode == 0x31)
		return 0xff00;
	if (norsim_shows(chip, TRAITS_THAT_NEED_31H))
		return 0x00ff;
	if (chip->frame.len == 1 && keeps_second)
		return 0x00ff;
	return ST_BYTES_1_2;
}

static u32 written_value(const struct norsim_chip *chip)
{
	if (chip->frame.opcode == 0x11)
		return chip->latch[0] << 16;
	if (chip->frame.opcode == 0x31)
		return chip->latch[0] << 8;
	/* A missing second byte counts as zero, which clears CMP and QE. */
	return chip->latch[0] | (chip->frame.len == 2 ? chip->latch[1] << 8 : 0);
}

static struct norsim_work *start_status_write(struct norsim_chip *chip, enum norsim_work_kind kind)
{
	u32 us = norsim_shows(chip, TRAIT_INSTANT_STATUS) ? 0 : chip->part->busy_us.status;

	return norsim_start(chip, kind, from_us(us));
}

void norsim_write_status(struct norsim_chip *chip)
{
	u32 value = written_value(chip), mask = written_bits(chip);
	bool is_volatile = chip->volatile_enabled;
	struct norsim_work *work;

	if (!norsim_50h_lasts(chip))
		chip->volatile_enabled = false;
	chip->stats.last_status_write_bytes = chip->frame.len;
	if (!status_length_is_right(chip))
		return;
	if ((!is_volatile && !is_enabled(chip)) || !suspend_allows(chip, WORK_STATUS))
		return;
	if (status_is_locked(chip)) {
		norsim_ignore(chip);
		return;
	}
	chip->volatile_enabled = false;

	/* Assumed: the data does not matter. That is the reading that hurts most. */
	if (chip->otp_mode) {
		otp_bp_clear(chip);
		chip->stats.nv_status_writes++;
		start_status_write(chip, WORK_OTP_LOCK);
		return;
	}

	check_status_value(chip, (chip->status & ~mask) | (value & mask));
	if (is_volatile) {
		chip->stats.volatile_status_writes++;
		chip->status = norsim_merge_status(chip, chip->status, value, mask);
		if (norsim_shows(chip, TRAIT_OTP_LOCK_ALWAYS_STORED))
			chip->status_nv |= chip->status & chip->part->one_time;
		/* It looks like a stored write, but this work has no bits to store. */
		if (chip->wel && norsim_50h_lasts(chip))
			start_status_write(chip, WORK_STATUS);
		return;
	}

	chip->stats.nv_status_writes++;
	if (mask == ST_BYTE_3)
		chip->stats.nv_status3_writes++;
	work = start_status_write(chip, WORK_STATUS);
	work->status = value;
	work->status_mask = mask;
}

static bool hears_lock_commands(const struct norsim_chip *chip)
{
	if (!(chip->status & ST_WPS) && norsim_shows(chip, TRAIT_BLOCK_LOCK_NEEDS_WPS))
		return false;
	return !(chip->parked.kind && norsim_shows(chip, TRAIT_NO_BLOCK_LOCK_IN_SUSPEND));
}

/* 36h, 39h, 7Eh and 98h. The sheets give them no time, so BUSY never shows. */
void norsim_write_locks(struct norsim_chip *chip)
{
	const struct norsim_cmd *cmd = chip->frame.cmd;
	bool locked = cmd->opcode == 0x36 || cmd->opcode == 0x7e;

	if (!is_enabled(chip))
		return;
	if (!hears_lock_commands(chip)) {
		norsim_ignore(chip);
		return;
	}

	if (cmd->addr_lines)
		norsim_set_lock(chip, norsim_address(chip), locked);
	else
		norsim_set_all_locks(chip, locked);
	chip->stats.block_lock_writes++;
	if (!norsim_shows(chip, TRAIT_BLOCK_LOCK_KEEPS_WEL))
		chip->wel = false;
}

static bool array_allows(struct norsim_chip *chip, u32 addr, u32 len)
{
	if (chip->otp_mode && chip->otp_lock)
		return norsim_violate(chip, "array write in OTP mode after OTP_LOCK");
	if (norsim_is_protected(chip, addr, len))
		return norsim_violate(chip, "program or erase of a protected area");
	if (norsim_hits_parked(chip, addr, len))
		return norsim_violate(chip, "write to the suspended page or block");
	if (chip->part->size == SZ_128K && chip->frame.addr >= SZ_128K)
		norsim_violate(chip, "unused address bits are not zero");
	return true;
}

static bool otp_allows(struct norsim_chip *chip, u32 offset)
{
	unsigned int reg = norsim_is(chip, FAM_EN) ? 0 : offset / NORSIM_PAGE;

	if (offset >= chip->part->otp_size)
		return norsim_violate(chip, "no OTP memory at this address");
	if (norsim_otp_locks(chip) & BIT(reg))
		return norsim_violate(chip, "program or erase of locked OTP memory");
	return !norsim_is(chip, FAM_EN) || otp_bp_clear(chip);
}

/* Start on @len cells at @addr of the array or the OTP memory, if the chip is willing. */
static struct norsim_work *change_cells(struct norsim_chip *chip, enum norsim_work_kind kind,
					bool in_otp, u32 addr, u32 len, u64 ns)
{
	struct norsim_work *work;

	if (chip->otp_mode && addr >= NORSIM_OTP_SECTOR) {
		in_otp = true;
		addr -= NORSIM_OTP_SECTOR;
		len = min_t(u32, len, chip->part->otp_size);
	}
	if (!is_enabled(chip) || !suspend_allows(chip, kind))
		return NULL;
	if (!(in_otp ? otp_allows(chip, addr) : array_allows(chip, addr, len)))
		return NULL;

	work = norsim_start(chip, kind, ns);
	work->in_otp = in_otp;
	work->addr = addr;
	work->len = len;
	work->suspendable = !in_otp && len < chip->part->size;
	return work;
}

static void program_page(struct norsim_chip *chip, bool in_otp, u32 page)
{
	const struct norsim_part *part = chip->part;
	const struct norsim_frame *f = &chip->frame;
	u32 bytes = min_t(u32, f->len, NORSIM_PAGE);
	u64 ns = from_us(part->busy_us.page);
	struct norsim_work *work;

	if (!bytes) {
		norsim_violate(chip, "command cut short");
		return;
	}
	if (part->first_byte_ns && bytes < NORSIM_PAGE)
		ns = min_t(u64, ns, part->first_byte_ns + part->next_byte_ns * bytes);

	work = change_cells(chip, WORK_PROGRAM, in_otp, page, NORSIM_PAGE, ns);
	if (!work)
		return;
	memcpy(work->data, chip->latch, NORSIM_PAGE);
	chip->stats.programmed_bytes += bytes;
	if (!work->in_otp && norsim_is_weak(chip, page))
		norsim_violate(chip, "program into a weakly erased sector");
	if (f->addr % NORSIM_PAGE + f->len > NORSIM_PAGE)
		norsim_violate(chip, "program wraps around in its page");
}

void norsim_program(struct norsim_chip *chip)
{
	program_page(chip, false, chip->frame.addr & (chip->part->size - NORSIM_PAGE));
}

void norsim_program_security(struct norsim_chip *chip)
{
	program_page(chip, true, norsim_security_offset(chip));
}

static void erase_array(struct norsim_chip *chip, u32 len, u32 us)
{
	if (chip->otp_mode && len != SZ_4K)
		norsim_violate(chip, "block or chip erase in OTP mode");
	else
		change_cells(chip, WORK_ERASE, false, chip->frame.addr & (chip->part->size - len),
			     len, from_us(us));
}

void norsim_erase(struct norsim_chip *chip)
{
	const struct norsim_busy_times *us = &chip->part->busy_us;
	const struct norsim_frame *f = &chip->frame;

	if (f->opcode == 0x20)
		erase_array(chip, SZ_4K, us->erase_4k);
	else if (f->opcode == 0x52)
		erase_array(chip, SZ_32K, us->erase_32k);
	else if (norsim_is(chip, FAM_W25P) && f->addr % SZ_64K)
		norsim_violate(chip, "erase with low address bits set");
	else
		erase_array(chip, SZ_64K, us->erase_64k);
}

void norsim_erase_chip(struct norsim_chip *chip)
{
	const struct norsim_part *part = chip->part;
	u32 must_be_clear = part->chip_erase_clear;

	if (norsim_shows(chip, TRAIT_STRICT_CHIP_ERASE) && norsim_is(chip, FAM_W25Q))
		must_be_clear |= ST_BP;
	if (chip->status & must_be_clear && !(chip->status & ST_WPS))
		norsim_violate(chip, "chip erase while protection bits are set");
	else
		erase_array(chip, part->size, part->busy_us.erase_chip);
}

/* Assumed: the one address that GigaDevice gives for 44h erases all four registers. */
void norsim_erase_security(struct norsim_chip *chip)
{
	u32 len = norsim_is(chip, FAM_GD) ? chip->part->otp_size : NORSIM_PAGE;
	u32 offset = norsim_security_offset(chip);

	if (offset % len)
		norsim_violate(chip, "security erase at an address other than 0");
	else
		change_cells(chip, WORK_ERASE, true, offset, len,
			     from_us(chip->part->busy_us.erase_4k));
}
