// SPDX-License-Identifier: GPL-2.0-only
/*
 * OTP mode, in which OTP lies over one sector of the array, and its lock shows
 * in place of SRP0. No bit tells whether the chip is in this mode. If it has
 * missed the command, a change meant for OTP hits that sector, or SRP0.
 */

#include <linux/jhash.h>

#include "internal.h"
#include "trace.h"

#define NOR25_SECTOR_SIZE	SZ_4K

/* What that sector reads as. */
struct nor25_sector_view {
	u32 hash;
	bool blank;
};

int nor25_otp_mode_enter(struct nor25_chip *chip)
{
	return nor25_bus_command(chip, chip->part->otp.mode_opcode);
}

int nor25_otp_mode_leave(struct nor25_chip *chip)
{
	return nor25_bus_command(chip, SPINOR_OP_WRDI);
}

int nor25_otp_mode_read_status(struct nor25_chip *chip, u16 *status)
{
	int ret;

	ret = nor25_otp_mode_enter(chip);
	if (ret)
		return ret;

	ret = nor25_status_read_raw(chip, status);
	if (ret)
		return ret;

	return nor25_otp_mode_leave(chip);
}

static int nor25_otp_mode_view_sector(struct nor25_chip *chip, struct nor25_sector_view *view)
{
	u32 sector = chip->part->otp.base;
	ssize_t count;
	u32 done;

	*view = (struct nor25_sector_view){ .blank = true };
	for (done = 0; done < NOR25_SECTOR_SIZE; done += count) {
		count = nor25_bus_read_to_buffer(chip, chip->read_command, sector + done,
						 NOR25_SECTOR_SIZE - done);
		if (count < 0)
			return count;

		view->hash = jhash(chip->buffer, count, view->hash);
		if (memchr_inv(chip->buffer, 0xff, count))
			view->blank = false;
	}

	return 0;
}

/**
 * nor25_otp_mode_begin_change() - enter OTP mode, and look whether the sector has changed
 * @chip: the chip
 * @unsure: is set if the sector is blank either way. A change that goes astray
 *	    can then be undone, so it may go ahead.
 *
 * Return: 0; -EIO if the sector shows the same data either way; or a bus error.
 */
int nor25_otp_mode_begin_change(struct nor25_chip *chip, bool *unsure)
{
	struct nor25_sector_view outside, inside;
	int ret;

	ret = nor25_otp_mode_view_sector(chip, &outside);
	if (ret)
		return ret;

	ret = nor25_otp_mode_enter(chip);
	if (ret)
		return ret;

	ret = nor25_otp_mode_view_sector(chip, &inside);
	if (ret)
		return ret;

	*unsure = outside.blank && inside.blank;
	if (*unsure || outside.hash != inside.hash)
		return 0;

	nor25_report_fault(chip,
			   "chip may have missed OTP mode: OTP reads just as the sector at 0x%06x",
			   chip->part->otp.base);

	return -EIO;
}

/* Leaves OTP mode. If the chip had missed it, this makes the sector blank again, and fails. */
int nor25_otp_mode_end_change(struct nor25_chip *chip, bool unsure)
{
	struct nor25_sector_view view;
	int ret;

	ret = nor25_otp_mode_leave(chip);
	if (ret || !unsure)
		return ret;

	ret = nor25_otp_mode_view_sector(chip, &view);
	if (ret || view.blank)
		return ret;

	ret = nor25_write_enable(chip, NOR25_ERASE_4K);
	if (ret)
		return ret;

	ret = nor25_bus_erase(chip, NOR25_ERASE_4K, chip->part->otp.base);
	if (ret)
		return ret;

	ret = nor25_wait_job_and_idle(chip, NOR25_ERASE_4K, NOR25_SECTOR_SIZE);
	if (ret)
		return ret;

	nor25_report_fault(chip, "chip has missed OTP mode");

	return -EIO;
}

/* The only status write that is ever sent in OTP mode, where any such write locks. */
static int nor25_otp_mode_write_lock(struct nor25_chip *chip, u8 value, u16 *status)
{
	int ret;

	ret = nor25_write_enable(chip, NOR25_WRITE_STATUS);
	if (ret)
		return ret;

	trace_nor25_write_status(chip->dev, value, true);
	ret = nor25_bus_write_register(chip, SPINOR_OP_WRSR, &value, 1);
	if (ret)
		return ret;

	ret = nor25_wait_job_and_idle(chip, NOR25_WRITE_STATUS, 0);
	if (ret)
		return ret;

	return nor25_status_read_raw(chip, status);
}

/* If the lock went to the status register proper, puts the settings from @before back. */
static int nor25_otp_mode_undo_stray_lock(struct nor25_chip *chip, u16 before)
{
	struct nor25_status_request request = {
		.mask = nor25_status_settings(chip->part),
		.bits = before,
		.store = true,
	};
	bool missed;
	int ret;

	ret = nor25_chip_check(chip);
	if (ret)
		return ret;

	missed = nor25_status_live(chip) & ~before & NOR25_SRP0;
	ret = nor25_chip_change_status(chip, &request);
	if (ret || !missed)
		return ret;

	nor25_report_fault(chip, "chip has missed OTP mode");

	return -EIO;
}

/* @reads_locked may be only SRP0, seen through a missed mode, so it is checked too. */
int nor25_otp_mode_lock(struct nor25_chip *chip, bool reads_locked)
{
	u16 before = nor25_status_live(chip) & nor25_status_settings(chip->part);
	u16 lock_bit = chip->part->otp.first_lock, value = before | lock_bit, status = lock_bit;
	bool unsure;
	int ret;

	if (!reads_locked && !nor25_bus_supports(chip, SPINOR_OP_WRSR | NOR25_DATA_OUT))
		return nor25_status_outcome_to_errno(chip, NOR25_UNSENT);

	ret = nor25_otp_mode_begin_change(chip, &unsure);
	if (ret)
		return ret;

	if (!reads_locked) {
		/* Should this set SRP0, WPDIS keeps /WP from freezing it in. */
		if (unsure)
			value |= chip->part->status->wp_disable;
		ret = nor25_otp_mode_write_lock(chip, value, &status);
		if (ret)
			return ret;
	}

	ret = nor25_otp_mode_leave(chip);
	if (!ret && unsure)
		ret = nor25_otp_mode_undo_stray_lock(chip, before);
	if (ret || (status & lock_bit))
		return ret;

	return nor25_status_outcome_to_errno(chip, NOR25_REFUSED);
}
