// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeping the chip usable. nor25_chip_check() is the one way to ask whether it
 * still is, and nor25_chip_recover() the one way to make it so again.
 */

#include <linux/delay.h>

#include "internal.h"

/* A program can be suspended within a suspended erase. */
#define NOR25_MAX_SUSPENDED	2

/**
 * nor25_chip_resume_erase() - finish an erase that may have been left suspended
 * @chip: a chip that answers, and is not busy
 *
 * This does not ask the SUS bit first, because the first W25Q16 suspends without
 * having one. A chip that has nothing to resume ignores the command.
 *
 * Context: Process context, with io_lock held or during the probe. May sleep.
 * Return: 0, a bus error, or -ETIMEDOUT if the chip stays busy.
 */
int nor25_chip_resume_erase(struct nor25_chip *chip)
{
	int ret;

	if (!chip->part->status->suspended || !nor25_bus_supports(chip, NOR25_OP_ERASE_RESUME))
		return 0;

	ret = nor25_job_send_resume(chip);
	if (ret)
		return ret;

	return nor25_wait_till_ready(chip);
}

/* Ends what was left half done: a write enable, OTP mode, a suspended job. Reads the status. */
int nor25_chip_quiesce(struct nor25_chip *chip)
{
	unsigned int resumed;
	int ret;

	/* A later chip with one of our IDs may give it while it is busy. */
	ret = nor25_wait_till_ready(chip);
	if (ret)
		return ret;

	ret = nor25_bus_command(chip, SPINOR_OP_WRDI);
	if (ret)
		return ret;

	for (resumed = 0; ; resumed++) {
		ret = nor25_chip_resume_erase(chip);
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
		 * A chip that was woken from deep power-down during a suspend may ignore
		 * the resume until it has had another suspend. Winbond's models do so.
		 */
		ret = nor25_bus_command_if_supported(chip, NOR25_OP_ERASE_SUSPEND);
		udelay(NOR25_ERASE_SUSPEND_US);
		if (ret)
			return ret;
	}
	nor25_report_fault(chip, "chip does not resume its suspended work");

	return -ETIMEDOUT;
}

/* Gives an idle chip the volatile bits and the mode that the driver works with. */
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

	nor25_report_event(chip, NOR25_EVENT_RECOVERED);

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

/* For a chip whose status was just read: -ESTALE if it is not as the driver has left it. */
static int nor25_chip_check_state(struct nor25_chip *chip)
{
	return nor25_chip_is_as_expected(chip) ? nor25_blocks_check_power(chip) : -ESTALE;
}

/**
 * nor25_chip_check() - ask whether the chip answers, and is as the driver left it
 * @chip: a chip that should not be busy
 *
 * This reads the status register. Any failure leaves the chip NOR25_FAULTED.
 *
 * Return: 0 if all is well; -ESTALE, which is not logged, if the chip is busy or
 * has lost volatile bits; -ENXIO if it does not answer; or a bus error.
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
		nor25_report_event(chip, NOR25_EVENT_FAULT);

	return ret;
}

/*
 * Fails with -ENXIO if the chip is silent, or has lost volatile bits: then its
 * power has dipped, and may have torn a job.
 */
int nor25_chip_check_power(struct nor25_chip *chip)
{
	int ret;

	ret = nor25_chip_check(chip);

	return ret == -ESTALE ? nor25_report_lost_power(chip) : ret;
}

/* Gets the chip from any mode to idle on one line, and reads its status. */
static int nor25_chip_reconnect(struct nor25_chip *chip)
{
	u32 id;
	int ret;

	nor25_report_event(chip, NOR25_EVENT_RECOVER);
	/* A job ends in here, unconfirmed, so its starter will read it back. */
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
 * nor25_chip_recover() - make the chip NOR25_READY, from any condition
 * @chip: the chip; nothing is sent if it is ready already
 *
 * This also wakes a chip that sleeps. A job that is running or suspended is
 * allowed to finish.
 *
 * Return: 0, or an errno with the chip NOR25_FAULTED or NOR25_STUCK; -ENODEV
 * once it is NOR25_RELEASED.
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
		/* Its power may be coming back only now, and it would ignore a write. */
		chip->power_losses++;
		nor25_wait_power_up(chip);
		ret = nor25_chip_reconnect(chip);
	}
	if (ret)
		return ret;

	return nor25_chip_configure(chip);
}
