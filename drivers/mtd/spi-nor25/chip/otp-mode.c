// SPDX-License-Identifier: GPL-2.0-only
/*
 * OTP mode, as on the EN25Q40A. In this mode the OTP area overlays one sector of the array,
 * and the OTP lock bit appears in place of SRP0. WRDI ends the mode. No status bit tells
 * whether the chip is in it, and outside it a change meant for OTP hits that sector, or
 * SRP0.
 *
 * A brown-out ends the mode, but also clears WEL. So WREN is always sent before the command
 * that enters the mode, never between that command and a job (a program, an erase or a
 * status write). The chip itself then ignores a job that follows a brown-out. And if WEL is
 * still set after a read, that proves that the chip has responded, and has not lost the
 * mode since the WREN.
 */

#include <linux/jhash.h>

#include "internal.h"
#include "trace.h"

#define NOR25_SECTOR_SIZE	SZ_4K

int nor25_otp_mode_enter(struct nor25_chip *chip)
{
	return nor25_bus_command(chip, chip->part->otp.mode_opcode);
}

/* Ends OTP mode, and checks the chip. That is not possible in the mode, which hides SRP0. */
int nor25_otp_mode_leave(struct nor25_chip *chip)
{
	int ret;

	ret = nor25_bus_command(chip, SPINOR_OP_WRDI);

	return ret ? ret : nor25_chip_check_power(chip);
}

/*
 * Reads the status as it appears in OTP mode. This sends no WREN, so WEL cannot tell
 * whether a brown-out ended the mode. Instead, read the status twice, with a power check
 * between, and AND the results: a single brown-out cannot spoil both reads.
 */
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

/*
 * Reads @status, and fails with -EIO unless WEL is still set. BUSY and the BP bits must
 * also be clear, which rules out a floating bus.
 */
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

/*
 * Sends WREN and enters the mode again, so that a job can be read back. The job has cleared
 * WEL, but so would a brown-out, which would also have ended the mode.
 */
static int nor25_otp_mode_reenter(struct nor25_chip *chip, enum nor25_job job)
{
	int ret;

	ret = nor25_write_enable(chip, job);

	return ret ? ret : nor25_otp_mode_enter(chip);
}

/* Hashes what is read at the overlaid sector's address. @hash is zero only if all is FFh. */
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

/*
 * Enters the mode, and detects a chip that ignores the command: fails with -EIO if the
 * sector has data and reads the same before and after. See nor25_otp_mode_begin() for
 * @unsure.
 */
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
 * Enters the mode, with WEL set for @job.
 *
 * On return, @unsure is true if the sector reads as blank both in and outside the mode, so
 * that the mode could not be confirmed. On entry it only selects the error message: pass
 * false, unless a program has just been sent while it was true.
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

/*
 * Reads a job back as nor25_verify_bytes() does, but in OTP mode. Leaves the chip in the
 * mode, with WEL set for the next @job.
 */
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

/*
 * Locks the OTP area, and reads @status back. In OTP mode any WRSR locks it, whatever the
 * data, so this is the only WRSR that the driver sends in that mode.
 */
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

/*
 * Leaves the mode after the locking WRSR. If the chip was not in the mode, that WRSR has
 * changed the normal status register. This then reports a fault, and the recovery writes
 * the old value back.
 */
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
		nor25_status_set_cause(&chip->wp.bits, NOR25_CAUSE_EXTERNAL);

	return ret;
}

/*
 * Locks the OTP area. @reads_locked says that the lock bit reads as set already. If the
 * chip ignored the command to enter the mode, that bit was really SRP0. So in that case
 * this writes nothing, but still checks that the chip enters the mode.
 */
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

	/*
	 * If the chip is not in OTP mode after all, this WRSR sets SRP0. Set WPDIS with it,
	 * so that a low /WP cannot stop the recovery from clearing SRP0 again.
	 */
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
