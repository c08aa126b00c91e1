// SPDX-License-Identifier: GPL-2.0-only
/* The steps of a probe, in their order. */

#include "internal.h"

/* Finds the part, and makes the chip idle. */
static int nor25_chip_find(struct nor25_chip *chip)
{
	int ret;

	nor25_wait_init(chip);
	ret = nor25_identify(chip);
	if (ret)
		return ret;

	chip->usable = *chip->part;
	chip->part = &chip->usable;
	nor25_wait_init(chip);

	ret = nor25_controller_check(chip);
	if (ret)
		return ret;

	ret = nor25_controller_set_clock(chip);
	if (ret)
		return ret;

	ret = nor25_chip_quiesce(chip);
	nor25_locks_init(chip->part, &chip->locks, nor25_status_live(chip));

	return ret;
}

/* Sends nothing, and cannot fail. */
void nor25_chip_init(struct nor25_chip *chip, struct spi_mem *mem)
{
	chip->mem = mem;
	chip->dev = &mem->spi->dev;
	chip->condition = NOR25_RECOVERING;
	mutex_init(&chip->bus_lock);
	ratelimit_default_init(&chip->faults);
	ratelimit_default_init(&chip->refusals);
}

/*
 * Which part this is, and how much of it the controller reaches. Of the board, this
 * needs only what it calls the chip. Fails with -ENODEV if that is for another driver.
 */
int nor25_chip_identify(struct nor25_chip *chip)
{
	int ret;

	ret = nor25_supply_init(chip);
	if (ret)
		return ret;

	ret = nor25_bus_init(chip);
	if (ret)
		return ret;

	ret = nor25_clock_init(chip);
	if (ret)
		return ret;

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

static int nor25_chip_do_as_board_asks(struct nor25_chip *chip)
{
	int ret;

	/* All that is set now will come back after a loss of power, so no misread must count. */
	ret = nor25_status_read(chip);
	if (ret)
		return ret;

	nor25_locks_init(chip->part, &chip->locks, nor25_status_live(chip));
	if (!(nor25_status_live(chip) & chip->part->status->quad_enable))
		chip->usable.features &= ~NOR25_FIXED_QE;
	if (chip->board.qpi) {
		ret = nor25_mode_allow_qpi(chip);
		if (ret)
			return ret;
	}

	ret = nor25_chip_configure(chip);
	if (ret)
		return ret;

	ret = nor25_lock_as_board_asks(chip);
	if (ret)
		return ret;

	ret = nor25_trial_at_probe(chip);
	chip->verify_writes = chip->board.verify_writes;

	return ret;
}

/* Takes the chip into use, once all of the board is known. On failure it is handed over. */
int nor25_chip_set_up(struct nor25_chip *chip)
{
	int ret;

	if (nor25_erase_plan(chip->part, 0, 0, chip->board.erase_size) < 0) {
		dev_info(chip->dev, "the controller cannot erase %u bytes; leaving the chip to other drivers\n",
			 chip->board.erase_size);
		return -ENODEV;
	}

	ret = nor25_supply_keep(chip);
	if (ret)
		return ret;

	ret = nor25_mode_init(chip);
	if (ret)
		return ret;

	ret = nor25_chip_do_as_board_asks(chip);
	if (ret)
		nor25_chip_hand_over(chip);

	return ret;
}
