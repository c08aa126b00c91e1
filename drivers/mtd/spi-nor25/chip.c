// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeping the chip usable. nor25_chip_check() is the one way to ask whether it
 * still is, and nor25_chip_recover() the one way to make it so again.
 */

#include <linux/delay.h>

#include "chip.h"
#include "contact.h"
#include "controller.h"
#include "erase-plan.h"
#include "qpi.h"

/* tDP is 3 us where it is printed. This is assumed for the GD25Q40C. */
#define NOR25_SLEEP_US		20

/* The longest tPUW: a chip that has just got power ignores writes. */
#define NOR25_POWER_UP_US	(10 * USEC_PER_MSEC)

/* A program can be suspended within a suspended erase. */
#define NOR25_MAX_SUSPENDED	2

void nor25_await_power_up(void)
{
	usleep_range(NOR25_POWER_UP_US, NOR25_POWER_UP_US + 1000);
}

/* Ends what was left half done: a write enable, OTP mode, a suspended job. Reads the status. */
static int nor25_chip_quiesce(struct nor25_chip *chip)
{
	unsigned int resumed;
	int ret;

	/* A later chip with one of our IDs may give it while it is busy. */
	ret = nor25_wait_idle(&chip->waiter);
	if (ret)
		return ret;

	ret = nor25_bus_command(&chip->bus, SPINOR_OP_WRDI);
	if (ret)
		return ret;

	for (resumed = 0; ; resumed++) {
		ret = nor25_status_read(&chip->status);
		if (ret)
			return ret;
		if (!(nor25_status_live(&chip->status) & chip->part->status->suspended))
			return 0;
		if (resumed == NOR25_MAX_SUSPENDED)
			break;

		ret = nor25_job_send_resume(&chip->waiter);
		if (ret)
			return ret;

		ret = nor25_wait_idle(&chip->waiter);
		if (ret)
			return ret;
	}
	nor25_state_fault(&chip->state, "chip does not resume its suspended work");

	return -ETIMEDOUT;
}

/* Gives an idle chip the volatile bits and the mode that the driver works with. */
static int nor25_chip_configure(struct nor25_chip *chip)
{
	int ret;

	ret = nor25_status_restore(&chip->status);
	if (ret)
		return ret;

	ret = nor25_mode_enter(&chip->mode);
	if (ret)
		return ret;

	nor25_state_event(&chip->state, NOR25_EVENT_RECOVERED);

	return 0;
}

/* Finds the part, and makes the chip idle. Fails with -ENODEV if it is for another driver. */
static int nor25_chip_find(struct nor25_chip *chip)
{
	int ret;

	ret = nor25_identify(&chip->identity, &chip->waiter, &chip->clock);
	if (ret)
		return ret;

	chip->usable = *chip->identity.part;
	chip->part = &chip->usable;
	nor25_waiter_set_part(&chip->waiter, chip->part);
	nor25_status_init(&chip->status, &chip->waiter, chip->part);

	ret = nor25_controller_check(&chip->bus, chip->part);
	if (ret)
		return ret;

	ret = nor25_controller_set_clock(&chip->bus, &chip->clock, chip->part);
	if (ret)
		return ret;

	return nor25_chip_quiesce(chip);
}

/* The first step of a probe: which part this is, and how much of it the controller reaches. */
int nor25_chip_identify(struct nor25_chip *chip, struct spi_mem *mem)
{
	int ret;

	nor25_state_init(&chip->state, &mem->spi->dev);
	nor25_waiter_init(&chip->waiter, &chip->bus);
	ret = nor25_bus_init(&chip->bus, mem, &chip->state);
	if (ret)
		return ret;

	ret = nor25_clock_init(&chip->clock, mem->spi);
	if (ret)
		return ret;

	ret = nor25_chip_find(chip);
	if (ret)
		return ret;

	ret = nor25_controller_choose_read(&chip->bus, &chip->clock, chip->part);
	if (ret)
		return ret;

	ret = nor25_identify_unique_id(&chip->identity, &chip->bus);
	if (ret)
		return ret;

	return nor25_controller_trim_part(&chip->bus, &chip->identity, &chip->usable);
}

/* The second step, which takes in what the board asks for. It sends nothing. */
int nor25_chip_init(struct nor25_chip *chip, const struct nor25_board *board)
{
	if (nor25_erase_plan(chip->part, 0, 0, board->erase_size) < 0) {
		dev_info(chip->state.dev, "the controller cannot erase %u bytes; leaving the chip to other drivers\n",
			 board->erase_size);
		return -ENODEV;
	}

	return nor25_mode_init(&chip->mode, &chip->status, board);
}

/* The last step of a probe. Even if it fails, nor25_chip_hand_over() must follow. */
int nor25_chip_set_up(struct nor25_chip *chip, const struct nor25_board *board)
{
	int ret;

	if (board->qpi) {
		ret = nor25_mode_allow_qpi(&chip->mode, board);
		if (ret)
			return ret;
	}

	return nor25_chip_configure(chip);
}

/* Whether the last status read showed the chip as the driver has left it. */
static bool nor25_chip_is_as_expected(const struct nor25_chip *chip)
{
	u16 live = nor25_status_live(&chip->status);
	bool suspended = live & chip->part->status->suspended;

	return !(live & SR_WIP) &&
	       suspended == nor25_state_is(&chip->state, NOR25_ERASE_SUSPENDED) &&
	       nor25_status_is_as_wanted(&chip->status) && !nor25_mode_lacks_qe(&chip->mode);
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

	ret = nor25_status_read(&chip->status);
	if (ret)
		return ret;

	if (!nor25_chip_is_as_expected(chip)) {
		nor25_state_event(&chip->state, NOR25_EVENT_FAULT);
		return -ESTALE;
	}

	return 0;
}

/* Gets the chip from any mode to idle on one line, and reads its status. */
static int nor25_chip_reconnect(struct nor25_chip *chip)
{
	u32 id;
	int ret;

	nor25_state_event(&chip->state, NOR25_EVENT_RECOVER);
	/* A job ends in here, unconfirmed, so its starter will read it back. */
	chip->waiter.job.running = false;

	ret = nor25_contact(&chip->waiter, &id);
	if (ret)
		return ret;

	if (id != chip->part->id)
		return nor25_state_silent(&chip->state, id);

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

	if (nor25_state_is(&chip->state, NOR25_READY))
		return 0;
	if (nor25_state_is(&chip->state, NOR25_RELEASED))
		return -ENODEV;
	if (!nor25_state_is(&chip->state, NOR25_ASLEEP))
		chip->recoveries++;

	ret = nor25_chip_reconnect(chip);
	if (ret == -ENXIO || (!ret && !nor25_chip_is_as_expected(chip))) {
		/* Its power may be coming back only now, and it would ignore a write. */
		chip->state.outages++;
		nor25_await_power_up();
		ret = nor25_chip_reconnect(chip);
	}
	if (ret)
		return ret;

	return nor25_chip_configure(chip);
}

/*
 * Fails as nor25_chip_change_status() would if the status register takes no
 * change now. A chip that turns out to ignore 50h is used without from then on.
 */
int nor25_chip_learn_access(struct nor25_chip *chip)
{
	enum nor25_status_access access;
	int ret;

	if (!nor25_bus_supports(&chip->bus, SPINOR_OP_WRSR | NOR25_DATA_OUT))
		return nor25_status_outcome_to_errno(&chip->status, NOR25_UNSENT);

	ret = nor25_status_test_access(&chip->status, &access);
	if (ret)
		return ret;
	if (!nor25_chip_is_as_expected(chip))
		return nor25_state_lost_power(&chip->state);
	if (access == NOR25_TAKES_NOTHING)
		return nor25_status_outcome_to_errno(&chip->status, NOR25_REFUSED);

	if (access == NOR25_TAKES_STORED && (chip->part->features & NOR25_VOLATILE_STATUS)) {
		dev_warn(chip->state.dev, "this chip ignores command 50h; windows use stored writes\n");
		chip->usable.features &= ~NOR25_VOLATILE_STATUS;
	}

	return 0;
}

/*
 * Changes the status register, which the caller has just read. Returns -EPERM if
 * it is frozen, and -EIO if the chip does not take the change for another reason.
 */
int nor25_chip_change_status(struct nor25_chip *chip, const struct nor25_status_request *request)
{
	struct nor25_status *status = &chip->status;
	enum nor25_outcome outcome;
	struct nor25_range wanted;
	int result, ret;

	ret = nor25_status_change(status, request, &outcome);
	if (ret)
		return ret;

	result = nor25_status_outcome_to_errno(status, outcome);
	if (nor25_chip_is_as_expected(chip))
		return result;

	/* A stored write has wiped the volatile bits, and the chip has not taken them back. */
	wanted = nor25_protect_decode(chip->part, nor25_status_wanted(chip->part, &status->bits));
	nor25_state_event(&chip->state, NOR25_EVENT_FAULT);
	ret = nor25_chip_recover(chip);
	if (ret)
		return ret;

	if (!result && !nor25_range_covers(nor25_status_protected(status), wanted))
		return -EIO;

	return result;
}

/* Takes the chip out of QPI and, if it @may_sleep, into deep power-down until a recovery. */
int nor25_chip_park(struct nor25_chip *chip, bool may_sleep)
{
	int ret;

	ret = nor25_chip_recover(chip);
	if (ret)
		return ret;

	ret = nor25_qpi_leave(&chip->bus);
	if (ret)
		return ret;

	nor25_state_event(&chip->state, NOR25_EVENT_SLEEP);
	if (!may_sleep || !nor25_bus_supports(&chip->bus, NOR25_OP_WAKE))
		return 0;

	ret = nor25_bus_command_if_supported(&chip->bus, NOR25_OP_SLEEP);
	udelay(NOR25_SLEEP_US);

	return ret;
}

/*
 * The next probe takes what is live for what is stored. After a volatile unlock,
 * its first stored write would then wipe the stored lock out.
 */
static int nor25_chip_end_volatile_unlock(struct nor25_chip *chip)
{
	u16 stored = nor25_status_stored(chip->part, &chip->status.bits);
	struct nor25_status_request request = { .mask = stored & NOR25_SRP0, .bits = stored };
	enum nor25_outcome outcome;

	if (!nor25_range_covers(nor25_status_protected(&chip->status),
				nor25_protect_decode(chip->part, stored)))
		request.mask |= nor25_protect_mask(chip->part);

	return nor25_status_change(&chip->status, &request, &outcome);
}

static int nor25_chip_unconfigure(struct nor25_chip *chip)
{
	int ret;

	/* Whatever the check finds wrong, the recovery mends. */
	if (nor25_state_is(&chip->state, NOR25_READY))
		nor25_chip_check(chip);

	ret = nor25_chip_recover(chip);
	if (ret)
		return ret;

	ret = nor25_chip_end_volatile_unlock(chip);
	if (ret)
		return ret;

	return nor25_mode_leave(&chip->mode);
}

/* Leaves the chip idle, awake and on one line, as a boot ROM needs it, until a recovery. */
void nor25_chip_hand_over(struct nor25_chip *chip)
{
	/* There may be no later call to recover from a bus error, so try once more. */
	if (nor25_chip_unconfigure(chip) && nor25_state_is(&chip->state, NOR25_FAULTED))
		nor25_chip_unconfigure(chip);

	nor25_state_event(&chip->state, NOR25_EVENT_SLEEP);
}
