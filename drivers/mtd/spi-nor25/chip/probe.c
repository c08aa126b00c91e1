// SPDX-License-Identifier: GPL-2.0-only
/* The steps of a probe, in their order. */

#include "internal.h"

/* A step that has failed this often, on a bus that carries RDID, is beyond the controller. */
#define NOR25_PROBE_FAILURES	3

/*
 * The controller works, but fails one of our commands every time. spi-nor sends fewer
 * kinds, and may well manage. It must not have a chip of ours whose board relies on us.
 */
static int nor25_probe_give_up(struct nor25_chip *chip, int err)
{
	if (chip->part && chip->board.needs_driver)
		return -EPROBE_DEFER;

	dev_warn(chip->dev, "the controller fails in every try of the probe; leaving the chip to other drivers\n");

	return err;
}

/*
 * Runs @step, and repeats it after a bus error: a probe that fails hands the chip to spi-nor.
 * Returns the step's result, or -EPROBE_DEFER if the controller has stopped working.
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

/* Finds the part, and makes the chip idle. */
static int nor25_chip_find(struct nor25_chip *chip)
{
	int ret;

	nor25_report_event(chip, NOR25_EVENT_RECOVER);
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

/* Sends nothing, and cannot fail. */
void nor25_chip_init(struct nor25_chip *chip, struct spi_mem *mem)
{
	chip->mem = mem;
	chip->dev = &mem->spi->dev;
	chip->state = NOR25_RECOVERING;
	mutex_init(&chip->io_lock);
	ratelimit_default_init(&chip->faults);
	ratelimit_default_init(&chip->refusals);
}

/* This changes nothing that the chip stores, so it can be repeated from the start. */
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

/*
 * Which part this is, and how much of it the controller reaches. Of the board, this
 * needs only what it calls the chip. Fails with -ENODEV if that is for another driver.
 */
int nor25_chip_identify(struct nor25_chip *chip)
{
	int ret;

	lockdep_assert_held(&chip->io_lock);

	ret = nor25_bus_init(chip);
	if (ret)
		return ret;

	ret = nor25_clock_init(chip);
	if (ret)
		return ret;

	ret = nor25_supply_init(chip);
	if (ret)
		return ret;

	return nor25_probe_step(chip, nor25_chip_examine);
}

/**
 * nor25_chip_may_be_ours() - whether to keep other drivers off a chip while the probe waits
 * @chip: a chip whose probe has ended with -EPROBE_DEFER
 *
 * The regulator or the GPIO that is missing may never get a driver. A chip that
 * answers without it, and turns out not to be ours, must not be held up by that.
 *
 * Context: The probe. May sleep.
 * Return: false if the chip has shown that it is another driver's.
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
		nor25_report_event(chip, NOR25_EVENT_RECOVER);
		ret = nor25_chip_quiesce(chip);
		if (ret)
			return ret;
	}

	/* All that is set now will come back after a loss of power, so no misread must count. */
	ret = nor25_status_read(chip);
	if (ret)
		return ret;

	nor25_wp_init(chip->part, &chip->wp, nor25_status_live(chip));
	if (!(nor25_status_live(chip) & chip->part->status->quad_enable))
		chip->usable.features &= ~NOR25_FIXED_QE;

	return chip->board.qpi ? nor25_mode_allow_qpi(chip) : 0;
}

/*
 * A second try keeps the record that nor25_chip_prepare() has made. A fresh one
 * would take the volatile bits that the first try has set for stored ones.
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

/* Takes the chip into use, once all of the board is known. On failure it is handed over. */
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

	ret = nor25_mode_init(chip);
	if (ret)
		return ret;

	ret = nor25_probe_step(chip, nor25_chip_prepare);
	if (!ret)
		ret = nor25_probe_step(chip, nor25_chip_apply_board);
	if (ret)
		nor25_chip_hand_over(chip);

	return ret;
}
