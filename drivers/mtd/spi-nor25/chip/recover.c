// SPDX-License-Identifier: GPL-2.0-only
/*
 * Checking that the chip is as the driver left it, and recovering it if it is not.
 *
 * A brown-out or another bus master can change the chip at any time. The checks for that
 * differ in what they read, and in what they do about a difference. This file has these:
 *
 * - nor25_chip_is_as_expected() sends nothing and changes nothing. It compares the last
 *   status read with the driver's record: BUSY, SUS, the writable settings, and QE.
 * - nor25_chip_check_state() adds nor25_blocks_check_power() to that, and returns -ESTALE
 *   for a difference, without marking the chip as faulted.
 * - nor25_chip_check() reads the status afresh, and then does the same. A difference marks
 *   the chip as faulted, but is not logged. nor25_call_begin() runs it before an operation,
 *   and recovers the chip if it fails: at that point a difference has spoiled nothing. A
 *   read of the array or of the OTP skips this check.
 * - nor25_chip_check_for_write() takes its place before a write, and saves one RDID.
 * - nor25_chip_check_power() is nor25_chip_check() for use during or after an operation,
 *   which a difference may have spoiled. It logs a loss of power, counts it, and returns
 *   -ENXIO instead of -ESTALE. It follows each erase, precedes a read-back, and follows a
 *   read whose data looks like a floating bus.
 *
 * Other files have narrower checks:
 *
 * - nor25_check_id() only tests that the chip answers with its ID. nor25_status_read()
 *   calls it if the status looks like a floating bus.
 * - nor25_status_is_as_expected() compares only the settings in the last status read.
 * - nor25_blocks_check_power() reads one block lock that should be clear, since a power-up
 *   sets them all.
 * - nor25_blocks_check_range() compares WPS and every block lock in a range.
 *   nor25_wp_sync() calls it, and recovers the chip if they differ.
 * - nor25_write_check_power() ends a write. It is nor25_chip_check_power(), or only
 *   nor25_check_id() if the chip has no volatile state that a brown-out would reset.
 * - nor25_job_collect_result() finds out whether a reader has seen a loss of power during a job (a
 *   program or an erase), while io_lock was dropped.
 * - nor25_otp_mode_check_wel() is for OTP mode, where the status cannot be compared. It
 *   tests that WEL is still set.
 *
 * No check can see a brown-out that is over and has reset nothing.
 *
 * nor25_chip_recover() is the only way back to NOR25_READY after a fault or a sleep.
 */

#include <linux/delay.h>

#include "internal.h"

/* Other software can leave two jobs suspended: an erase, and a program within it. */
#define NOR25_MAX_SUSPENDED	2

/**
 * nor25_finish_suspended_erase() - finish an erase that may have been left suspended
 * @chip: a chip that answers, and is not busy
 *
 * This does not test the SUS bit first, because the first W25Q16 suspends without having
 * one. A chip that has nothing to resume ignores the command.
 *
 * Context: The caller must hold io_lock. May sleep.
 * Return: 0, -ETIMEDOUT if the chip stays busy, or the SPI controller's errno.
 */
int nor25_finish_suspended_erase(struct nor25_chip *chip)
{
	int ret;

	if (!chip->part->status->suspended || !nor25_bus_supports(chip, NOR25_OP_ERASE_RESUME))
		return 0;

	ret = nor25_job_send_resume(chip);
	if (ret)
		return ret;

	return nor25_wait_till_ready(chip);
}

/*
 * Makes the chip idle: waits for a running job, sends WRDI to clear WEL and to end OTP
 * mode, and lets any suspended job finish. On success the status has just been read.
 */
int nor25_chip_quiesce(struct nor25_chip *chip)
{
	unsigned int resumed;
	int ret;

	/*
	 * The caller has read the ID. Our parts give that only when they are idle, but
	 * newer chips with the same ID may give it while they are busy.
	 */
	ret = nor25_wait_till_ready(chip);
	if (ret)
		return ret;

	ret = nor25_bus_command(chip, SPINOR_OP_WRDI);
	if (ret)
		return ret;

	for (resumed = 0; ; resumed++) {
		ret = nor25_finish_suspended_erase(chip);
		if (ret)
			return ret;

		ret = nor25_status_read(chip);
		if (ret)
			return ret;
		if (!(nor25_status_live(chip) & chip->part->status->suspended))
			return 0;
		if (resumed == NOR25_MAX_SUSPENDED)
			break;

		/*
		 * A chip that was woken from deep power-down during an erase suspend may
		 * ignore the erase resume until it has had another erase suspend. Winbond's
		 * simulation models behave so.
		 */
		ret = nor25_bus_command_if_supported(chip, NOR25_OP_ERASE_SUSPEND);
		udelay(NOR25_ERASE_SUSPEND_US);
		if (ret)
			return ret;
	}
	nor25_report_fault(chip, "chip does not resume its suspended work");

	return -ETIMEDOUT;
}

/*
 * Restores the status register, the block locks and the I/O mode of an idle chip whose
 * status has just been read, and makes the chip NOR25_READY.
 */
int nor25_chip_configure(struct nor25_chip *chip)
{
	int ret;

	ret = nor25_status_restore(chip);
	if (ret)
		return ret;

	ret = nor25_blocks_restore(chip);
	if (ret)
		return ret;

	ret = nor25_mode_enter(chip);
	if (ret)
		return ret;

	nor25_update_state(chip, NOR25_EVENT_RECOVERED);

	return 0;
}

/* Whether the last status read showed the chip as the driver has left it. */
bool nor25_chip_is_as_expected(const struct nor25_chip *chip)
{
	u16 live = nor25_status_live(chip);
	bool suspended = live & chip->part->status->suspended;

	return !(live & SR_WIP) &&
	       suspended == nor25_chip_is(chip, NOR25_ERASE_SUSPENDED) &&
	       nor25_status_is_as_expected(chip) && !nor25_mode_lacks_qe(chip);
}

/*
 * Returns -ESTALE if the last status read, or the block lock that this samples, shows that
 * the chip is not as the driver left it.
 */
static int nor25_chip_check_state(struct nor25_chip *chip)
{
	return nor25_chip_is_as_expected(chip) ? nor25_blocks_check_power(chip) : -ESTALE;
}

/**
 * nor25_chip_check() - check that the chip responds, and is as the driver left it
 * @chip: a chip that should not be busy
 *
 * This reads the status register and, while WPS is set, one block lock. Any failure marks
 * the chip as faulted, so that it is recovered before its next use.
 *
 * Context: The caller must hold io_lock. May sleep.
 * Return: 0 if all is well; -ESTALE, which is not logged, if the chip reads as busy (as a
 * bus that floats high does), or its status or that block lock has changed; -ENXIO if it
 * does not respond; -EIO if the status reads differently every time; or the SPI
 * controller's errno.
 */
int nor25_chip_check(struct nor25_chip *chip)
{
	int ret;

	lockdep_assert_held(&chip->io_lock);

	ret = nor25_status_read(chip);
	if (ret)
		return ret;

	ret = nor25_chip_check_state(chip);
	if (ret)
		nor25_update_state(chip, NOR25_EVENT_FAULT);

	return ret;
}

/**
 * nor25_chip_check_for_write() - nor25_chip_check() for a write of the array
 * @chip: a chip that should not be busy
 *
 * A status of zero may be a floating bus, so nor25_chip_check() then reads the ID too.
 * That RDID would noticeably slow a short write, so this function skips it. Nothing is
 * lost by that: a chip that does not respond confirms no page, and nor25_write() then
 * recovers it and tries again.
 *
 * Context: The caller must hold io_lock. May sleep.
 * Return: as nor25_chip_check().
 */
int nor25_chip_check_for_write(struct nor25_chip *chip)
{
	u16 status;
	int ret;

	lockdep_assert_held(&chip->io_lock);

	if (nor25_status_live(chip) || chip->by_blocks || nor25_status_restore_pending(chip) ||
	    !nor25_chip_is_as_expected(chip))
		return nor25_chip_check(chip);

	ret = nor25_status_read_once(chip, &status);

	return ret || !status ? ret : nor25_chip_check(chip);
}

/*
 * Like nor25_chip_check(), but takes any change for a brown-out, which may have interrupted
 * a program or an erase. It logs that, and returns -ENXIO instead of -ESTALE.
 */
int nor25_chip_check_power(struct nor25_chip *chip)
{
	int ret;

	ret = nor25_chip_check(chip);

	return ret == -ESTALE ? nor25_report_lost_power(chip) : ret;
}

/* Brings the chip from any mode to idle in single-line SPI mode, and reads its status. */
static int nor25_chip_reconnect(struct nor25_chip *chip)
{
	u32 id;
	int ret;

	nor25_update_state(chip, NOR25_EVENT_RECOVER);
	/*
	 * The waits below do not record how a running job ends. Mark it as unverified, so that
	 * the task which started it reads the data back.
	 */
	if (nor25_job_is_running(chip))
		chip->job.result = NOR25_JOB_UNVERIFIED;

	ret = nor25_wake_and_read_id(chip, &id);
	if (ret)
		return ret;

	if (id != chip->part->id)
		return nor25_report_no_response(chip, id);

	return nor25_chip_quiesce(chip);
}

/**
 * nor25_chip_recover() - bring the chip from any state to NOR25_READY
 * @chip: the chip; nothing is sent if it is NOR25_READY already
 *
 * This also wakes a chip from deep power-down. A job that is running or suspended is
 * allowed to finish. The status register, the block locks and the I/O mode are then
 * restored. Protection that the chip refuses is no error here: its restore stays pending.
 *
 * Context: The caller must hold io_lock, which stays held. change_lock is not needed. May
 * sleep.
 * Return: 0; -ENODEV if the driver is unbound; -ENXIO if the chip does not respond;
 * -ETIMEDOUT if it stays busy or suspended; -EIO if its registers do not read reliably; or
 * the SPI controller's errno. After any error but -ENODEV, the chip is NOR25_FAULTED or
 * NOR25_STUCK.
 */
int nor25_chip_recover(struct nor25_chip *chip)
{
	int ret;

	lockdep_assert_held(&chip->io_lock);

	if (nor25_chip_is(chip, NOR25_READY))
		return 0;
	if (nor25_chip_is(chip, NOR25_RELEASED))
		return -ENODEV;
	if (!nor25_chip_is(chip, NOR25_ASLEEP))
		chip->counts.recoveries++;

	ret = nor25_chip_reconnect(chip);
	if (!ret)
		ret = nor25_chip_check_state(chip);
	if (ret == -ENXIO || ret == -ESTALE) {
		/*
		 * The power may have only just returned, and the chip ignores writes for
		 * tPUW. Count the loss, so that the task which owns a running job gets
		 * -ENXIO.
		 */
		chip->power_losses++;
		nor25_wait_power_up(chip);
		ret = nor25_chip_reconnect(chip);
	}
	if (ret)
		return ret;

	return nor25_chip_configure(chip);
}
