// SPDX-License-Identifier: GPL-2.0-only
/* The steps of the probe that talk to the chip, and their retries after bus errors. */

#include "internal.h"

/*
 * If a step meets a bus error this many times although RDID works, the controller is taken to
 * be unable to send one of the step's commands.
 */
#define NOR25_PROBE_FAILURES	3

/*
 * The controller works, but fails one of this driver's commands every time. spi-nor uses fewer
 * commands and may well work, so fail the probe and let it bind. The exception is a supported
 * chip whose board sets an erase size or a lock range, which spi-nor would ignore: then defer
 * the probe.
 */
static int nor25_probe_give_up(struct nor25_chip *chip, int err)
{
	if (chip->part && chip->board.needs_driver)
		return -EPROBE_DEFER;

	dev_warn(chip->dev, "the controller fails in every try of the probe; leaving the chip to other drivers\n");

	return err;
}

/*
 * Runs @step, and repeats it after a bus error, because a failed probe would hand the chip to
 * spi-nor over one passing error. Returns the result of @step, or -EPROBE_DEFER if the
 * controller has stopped working.
 */
static int nor25_probe_step(struct nor25_chip *chip, int (*step)(struct nor25_chip *chip))
{
	unsigned int tries, failures = 0;
	u32 errors_before;
	u8 id[3];
	int ret;

	for (tries = 0; tries < NOR25_PROBE_TRIES; tries++) {
		if (tries) {
			nor25_sleep_us(chip, NOR25_PROBE_PAUSE_MS * USEC_PER_MSEC);
			if (nor25_bus_read_register(chip, SPINOR_OP_RDID, id, sizeof(id)))
				continue;
		}

		errors_before = chip->counts.bus_errors;
		ret = step(chip);
		if (chip->counts.bus_errors == errors_before)
			return ret;
		if (++failures == NOR25_PROBE_FAILURES)
			return ret ? nor25_probe_give_up(chip, ret) : 0;
	}

	return -EPROBE_DEFER;
}

/* Identifies the part, sets the clock rate, and makes the chip idle. */
static int nor25_chip_find(struct nor25_chip *chip)
{
	int ret;

	nor25_update_state(chip, NOR25_EVENT_RECOVER);
	chip->part = NULL;
	nor25_timeout_init(chip);
	ret = nor25_identify(chip);
	if (ret)
		return ret;

	chip->usable = *chip->part;
	chip->part = &chip->usable;
	nor25_timeout_init(chip);

	ret = nor25_controller_check(chip);
	if (ret)
		return ret;

	ret = nor25_controller_set_clock(chip);
	if (ret)
		return ret;

	ret = nor25_chip_quiesce(chip);
	nor25_wp_init(chip->part, &chip->wp, nor25_status_live(chip));

	return ret;
}

/**
 * nor25_chip_init() - initialize a zeroed &struct nor25_chip, without sending any command
 * @chip: the chip
 * @mem: its spi-mem device
 *
 * Context: The probe, before any other function uses @chip. No lock is needed.
 */
void nor25_chip_init(struct nor25_chip *chip, struct spi_mem *mem)
{
	chip->mem = mem;
	chip->dev = &mem->spi->dev;
	chip->state = NOR25_RECOVERING;
	mutex_init(&chip->io_lock);
	ratelimit_default_init(&chip->faults);
}

/* This step writes nothing non-volatile, so it can safely be repeated from the start. */
static int nor25_chip_examine(struct nor25_chip *chip)
{
	int ret;

	ret = nor25_chip_find(chip);
	if (ret)
		return ret;

	ret = nor25_controller_choose_read(chip);
	if (ret)
		return ret;

	ret = nor25_identify_check_size(chip);
	if (ret)
		return ret;

	ret = nor25_identify_unique_id(chip);
	if (ret)
		return ret;

	ret = nor25_controller_trim_part(chip);
	if (ret)
		return ret;

	return nor25_blocks_probe(chip);
}

/**
 * nor25_chip_identify() - power the chip, identify the part, and test what the controller can do
 * @chip: the chip. Of @chip->board, only what nor25_board_read_name() sets is needed.
 *
 * Context: The probe, with io_lock held. May sleep.
 * Return: 0; -ENODEV if no chip responds, or it is left to another driver; -EPROBE_DEFER if
 *	the regulator or the reset GPIO is missing, or the controller keeps failing; -ENXIO if
 *	the chip stops responding; -ETIMEDOUT if it stays busy; -EIO; -ENOMEM; or an error from
 *	the controller, the regulator or the GPIO.
 */
int nor25_chip_identify(struct nor25_chip *chip)
{
	int ret;

	lockdep_assert_held(&chip->io_lock);

	ret = nor25_bus_init(chip);
	if (ret)
		return ret;

	/* These are allocated apart, so that struct nor25 fits in 2 KiB on a 32-bit machine. */
	chip->estimates = devm_kcalloc(chip->dev, NOR25_POLL_ESTIMATES, sizeof(*chip->estimates),
				       GFP_KERNEL);
	if (!chip->estimates)
		return -ENOMEM;

	ret = nor25_clock_init(chip);
	if (ret)
		return ret;

	ret = nor25_supply_init(chip);
	if (ret)
		return ret;

	return nor25_probe_step(chip, nor25_chip_examine);
}

/**
 * nor25_chip_may_be_ours() - whether to keep other drivers off a chip while the probe is deferred
 * @chip: a chip whose probe has ended with -EPROBE_DEFER
 *
 * The missing regulator or GPIO may never get a driver. If the chip responds without it, and turns
 * out to be another driver's, then that driver must not be kept waiting.
 *
 * Context: The probe, with io_lock held. May sleep.
 * Return: false if the chip was identified as another driver's, and true otherwise.
 */
bool nor25_chip_may_be_ours(struct nor25_chip *chip)
{
	u32 id;

	lockdep_assert_held(&chip->io_lock);

	if (chip->part || nor25_chip_is(chip, NOR25_FAULTED))
		return true;
	if (nor25_id_read_any(chip, &id) || !id)
		return true;

	nor25_timeout_init(chip);

	return nor25_identify(chip) != -ENODEV;
}

/* Records the status register as the probe has found it, and tests QPI if the board wants it. */
static int nor25_chip_prepare(struct nor25_chip *chip)
{
	int ret;

	/* A bus error in the test of QPI may have left WEL set. */
	if (nor25_chip_is(chip, NOR25_FAULTED)) {
		nor25_update_state(chip, NOR25_EVENT_RECOVER);
		ret = nor25_chip_quiesce(chip);
		if (ret)
			return ret;
	}

	/*
	 * Every bit that is recorded now will be restored after each loss of power. So read
	 * the register again, rather than rely on an earlier read that may have been wrong.
	 */
	ret = nor25_status_read(chip);
	if (ret)
		return ret;

	nor25_wp_init(chip->part, &chip->wp, nor25_status_live(chip));
	if (!(nor25_status_live(chip) & chip->part->status->quad_enable))
		chip->usable.features &= ~NOR25_FIXED_QE;

	return chip->board.qpi ? nor25_mode_allow_qpi(chip) : 0;
}

/*
 * Configures the chip, and applies the board's write protection. If this step is repeated, it
 * keeps the record of the status register that nor25_chip_prepare() has made. A new record
 * would mistake the volatile bits that the first try has set for non-volatile ones.
 */
static int nor25_chip_apply_board(struct nor25_chip *chip)
{
	int ret;

	if (nor25_chip_is(chip, NOR25_RECOVERING))
		ret = nor25_chip_configure(chip);
	else
		ret = nor25_chip_recover(chip);
	if (ret)
		return ret;

	ret = nor25_wp_apply_board(chip);
	if (ret)
		return ret;

	ret = nor25_self_test_at_probe(chip);
	chip->verify_writes = chip->board.verify_writes;

	return ret;
}

/**
 * nor25_chip_set_up() - configure an identified chip as the board requests, and make it ready
 * @chip: the chip, with all of @chip->board filled in
 *
 * If this fails after it has begun to configure the chip, it leaves the chip as a boot ROM or
 * another driver needs it.
 *
 * Context: The probe, with io_lock held. May sleep.
 * Return: 0; -ENODEV if the controller cannot send an erase for the board's erase size;
 *	-EPROBE_DEFER if the controller keeps failing; -ENXIO if the chip stops responding;
 *	-ETIMEDOUT if it stays busy; -EIO; -ENOMEM; or an error from the controller or the
 *	regulator.
 */
int nor25_chip_set_up(struct nor25_chip *chip)
{
	int ret;

	lockdep_assert_held(&chip->io_lock);

	if (nor25_erase_plan(chip->part, 0, 0, chip->board.erase_size) < 0) {
		dev_info(chip->dev, "the controller cannot erase %u bytes; leaving the chip to other drivers\n",
			 chip->board.erase_size);
		return -ENODEV;
	}

	ret = nor25_supply_enable(chip);
	if (ret)
		return ret;

	ret = nor25_extents_reserve(&chip->wp) ?:
	      devm_add_action_or_reset(chip->dev, nor25_extents_free, &chip->wp);
	if (ret)
		return ret;

	ret = nor25_blank_init(chip) ?: nor25_mode_init(chip);
	if (ret)
		return ret;

	ret = nor25_probe_step(chip, nor25_chip_prepare);
	if (!ret)
		ret = nor25_probe_step(chip, nor25_chip_apply_board);
	if (ret)
		nor25_chip_hand_over(chip);

	return ret;
}
