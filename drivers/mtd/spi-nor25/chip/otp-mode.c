// SPDX-License-Identifier: GPL-2.0-only
/*
 * OTP mode, in which OTP lies over one sector of the array, and its lock shows
 * in place of SRP0. No bit tells whether the chip is in this mode, and outside
 * it a change meant for OTP hits that sector, or SRP0.
 *
 * A dip of the supply ends the mode, but also clears WEL. So 06h always goes
 * before the command that enters the mode, never between that and a change.
 * Then the chip itself drops a change that follows a dip, and WEL is the witness
 * that what was read since the 06h came from the chip, in the mode.
 */

#include <linux/jhash.h>

#include "internal.h"
#include "trace.h"

#define NOR25_SECTOR_SIZE	SZ_4K

int nor25_otp_mode_enter(struct nor25_chip *chip)
{
	return nor25_bus_command(chip, chip->part->otp.mode_opcode);
}

/* Only outside the mode can the chip be checked: in it, SRP0 is hidden. */
int nor25_otp_mode_leave(struct nor25_chip *chip)
{
	int ret;

	ret = nor25_bus_command(chip, SPINOR_OP_WRDI);

	return ret ? ret : nor25_chip_check_power(chip);
}

/* This sets no WEL, so a bit must show twice. With a check between, no dip spoils both looks. */
int nor25_otp_mode_read_status(struct nor25_chip *chip, u16 *status)
{
	u16 reads[2];
	int i, ret;

	for (i = 0; i < ARRAY_SIZE(reads); i++) {
		ret = nor25_otp_mode_enter(chip);
		if (ret)
			return ret;

		ret = nor25_status_read_raw(chip, &reads[i]);
		if (ret)
			return ret;

		ret = nor25_otp_mode_leave(chip);
		if (ret)
			return ret;
	}
	*status = reads[0] & reads[1];

	return 0;
}

/* Fails unless WEL is still set. Idle lines cannot show that with BUSY and every BP bit clear. */
static int nor25_otp_mode_check_wel(struct nor25_chip *chip, u16 *status)
{
	int ret;

	ret = nor25_status_read_raw(chip, status);
	if (ret || (*status & (chip->part->otp.veto | SR_WEL | SR_WIP)) == SR_WEL)
		return ret;

	nor25_report_fault(chip, "chip has lost OTP mode, or ignored 06h: its status reads %02Xh",
			   *status);

	return -EIO;
}

/* For reading a job back. It has used up WEL, and a dip may have been what ended it. */
static int nor25_otp_mode_reenter(struct nor25_chip *chip, enum nor25_job job)
{
	int ret;

	ret = nor25_write_enable(chip, job);

	return ret ? ret : nor25_otp_mode_enter(chip);
}

/* Gets a hash of what the sector reads as, which is zero only if that is blank. */
static int nor25_otp_mode_hash_sector(struct nor25_chip *chip, u32 *hash)
{
	u32 sector = chip->part->otp.base, done;
	ssize_t count;

	*hash = 0;
	for (done = 0; done < NOR25_SECTOR_SIZE; done += count) {
		count = nor25_bus_read_to_buffer(chip, chip->read_command, sector + done,
						 NOR25_SECTOR_SIZE - done);
		if (count < 0)
			return count;

		if (memchr_inv(chip->buffer, 0xff, count))
			*hash = jhash(chip->buffer, count, *hash + done) | 1;
	}

	return 0;
}

/* Finds a chip that ignores the command. @unsure is as for nor25_otp_mode_begin(). */
static int nor25_otp_mode_enter_and_compare(struct nor25_chip *chip, bool *unsure)
{
	u32 outside, inside;
	int ret;

	ret = nor25_otp_mode_hash_sector(chip, &outside);
	if (ret)
		return ret;

	ret = nor25_otp_mode_enter(chip);
	if (ret)
		return ret;

	ret = nor25_otp_mode_hash_sector(chip, &inside);
	if (ret)
		return ret;

	if (!outside || outside != inside) {
		*unsure = !outside && !inside;
		return 0;
	}

	nor25_report_fault(chip, "chip may have missed OTP mode: %s the sector at 0x%06x",
			   *unsure ? "the write may have gone to" : "OTP reads just as",
			   chip->part->otp.base);

	return -EIO;
}

/*
 * Enters the mode, with WEL set for @job. Sets @unsure if the sector is blank either
 * way, so that an ignored command would not show. Pass it in clear, except when
 * beginning again after a program that was sent unsure.
 */
int nor25_otp_mode_begin(struct nor25_chip *chip, enum nor25_job job, bool *unsure)
{
	u16 status;
	int ret;

	ret = nor25_otp_mode_leave(chip);
	if (ret)
		return ret;

	ret = nor25_write_enable(chip, job);
	if (ret)
		return ret;

	ret = nor25_otp_mode_enter_and_compare(chip, unsure);

	return ret ? ret : nor25_otp_mode_check_wel(chip, &status);
}

/* As nor25_verify_bytes(). It leaves the chip in the mode, with WEL set for the next @job. */
int nor25_otp_mode_verify(struct nor25_chip *chip, enum nor25_job job, u32 addr, const u8 *data,
			  u32 len)
{
	u16 status;
	int ret;

	ret = nor25_otp_mode_reenter(chip, job);
	if (ret)
		return ret;

	ret = nor25_verify_bytes(chip, chip->read_command, addr, data, len);

	return ret ? ret : nor25_otp_mode_check_wel(chip, &status);
}

/* The only status write that is ever sent in OTP mode, where any such write locks. */
static int nor25_otp_mode_write_lock(struct nor25_chip *chip, u8 value, u16 *status)
{
	int ret;

	trace_nor25_write_status(chip->dev, value, true);
	ret = nor25_bus_write_register(chip, SPINOR_OP_WRSR, &value, 1);
	if (ret)
		return ret;

	ret = nor25_job_begin_and_wait(chip, NOR25_WRITE_STATUS, 0);
	if (ret)
		return ret;

	ret = nor25_otp_mode_reenter(chip, NOR25_WRITE_STATUS);

	return ret ? ret : nor25_otp_mode_check_wel(chip, status);
}

/* Leaves the mode. If the lock went to the status register proper, the recovery undoes that. */
static int nor25_otp_mode_end_lock(struct nor25_chip *chip)
{
	int ret;

	ret = nor25_bus_command(chip, SPINOR_OP_WRDI);
	if (ret)
		return ret;

	ret = nor25_chip_check(chip);
	if (ret == -ESTALE) {
		nor25_report_fault(chip, "chip has missed OTP mode");
		return -EIO;
	}
	if (!ret)
		nor25_status_set_cause(&chip->wp.bits, NOR25_CAUSE_UNKNOWN);

	return ret;
}

/* @reads_locked may be only SRP0, seen through a missed mode, so it is checked too. */
int nor25_otp_mode_lock(struct nor25_chip *chip, bool reads_locked)
{
	u16 before = nor25_status_live(chip) & nor25_status_settings(chip->part);
	u16 lock_bit = chip->part->otp.first_lock, value = before | lock_bit, status;
	bool unsure = false;
	int ret;

	if (reads_locked) {
		ret = nor25_otp_mode_enter_and_compare(chip, &unsure);
		return ret ? ret : nor25_otp_mode_leave(chip);
	}

	if (!nor25_bus_supports(chip, SPINOR_OP_WRSR | NOR25_DATA_OUT))
		return nor25_status_outcome_to_errno(chip, NOR25_UNSUPPORTED);

	ret = nor25_otp_mode_begin(chip, NOR25_WRITE_STATUS, &unsure);
	if (ret)
		return ret;

	/* Should this set SRP0, WPDIS keeps /WP from freezing it in. */
	if (unsure)
		value |= chip->part->status->wp_disable;
	nor25_status_set_cause(&chip->wp.bits, NOR25_CAUSE_OWN_WRITE);
	ret = nor25_otp_mode_write_lock(chip, value, &status);
	if (ret)
		return ret;

	ret = nor25_otp_mode_end_lock(chip);
	if (ret || (status & lock_bit))
		return ret;

	return nor25_status_outcome_to_errno(chip, NOR25_REFUSED);
}
