// SPDX-License-Identifier: GPL-2.0-only
/*
 * The chip's supply, and preparing the chip for a suspend, a shutdown or an unbind.
 *
 * "Stored" and "live" are the datasheet's non-volatile and volatile status bits. lowering.c
 * explains what a lowering of the protection is.
 */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>

#include "internal.h"

/* tDP is 3 us in the datasheets that give it. This longer time is assumed for the GD25Q40C. */
#define NOR25_POWER_DOWN_US	20

/* tPWD, from the W25Q JV datasheets only: the supply must stay off this long to reset the chip. */
#define NOR25_POWER_OFF_US	100

/* Enables the regulator, if there is one and this driver has not enabled it yet. */
int nor25_supply_enable(struct nor25_chip *chip)
{
	struct nor25_supply *supply = &chip->supply;
	int ret;

	if (!supply->vcc || supply->vcc_on)
		return 0;

	ret = regulator_enable(supply->vcc);
	if (ret) {
		dev_err_ratelimited(chip->dev, "cannot enable vcc-supply: error %d\n", ret);
		return ret;
	}
	supply->vcc_on = true;

	return 0;
}

/**
 * nor25_supply_on() - undo nor25_supply_off(), and wait until the chip accepts writes
 * @chip: the chip; nothing is done unless its supply may be off
 *
 * Context: The caller must hold io_lock. May sleep.
 * Return: 0, or the errno of regulator_enable().
 */
int nor25_supply_on(struct nor25_chip *chip)
{
	int ret;

	lockdep_assert_held(&chip->io_lock);

	if (!chip->supply.may_be_off)
		return 0;

	ret = nor25_supply_enable(chip);
	if (ret)
		return ret;

	nor25_wait_power_up(chip);
	chip->supply.may_be_off = false;

	return 0;
}

/**
 * nor25_supply_off() - disable the regulator, and note that the chip may lose power
 * @chip: the chip
 *
 * The regulator's next user may enable it at once, so this waits for tPWD. Even without a
 * regulator, the board may cut the power by its own means.
 *
 * Context: The caller must hold io_lock. May sleep.
 */
void nor25_supply_off(struct nor25_chip *chip)
{
	struct nor25_supply *supply = &chip->supply;

	lockdep_assert_held(&chip->io_lock);

	if (supply->vcc_on && !regulator_disable(supply->vcc)) {
		supply->vcc_on = false;
		nor25_sleep_us(chip, NOR25_POWER_OFF_US);
	}
	supply->may_be_off = true;

	/* A bootloader may change any lock during the resume, so our record must prevail. */
	nor25_blocks_mark_for_restore(chip);
	nor25_status_set_cause(&chip->wp.bits, NOR25_CAUSE_POWER_LOSS);
}

static void nor25_supply_release(void *data)
{
	struct nor25_chip *chip = data;

	mutex_lock(&chip->io_lock);
	nor25_supply_off(chip);
	mutex_unlock(&chip->io_lock);
}

/*
 * Powers the chip and releases its reset line, before it is known to be one of ours. A
 * regulator that is on already is not enabled here: if the chip turned out to be another
 * driver's, our regulator_disable() would switch it off.
 */
int nor25_supply_init(struct nor25_chip *chip)
{
	struct nor25_supply *supply = &chip->supply;
	struct device *dev = chip->dev;
	struct gpio_desc *reset;
	int ret;

	if (device_property_present(dev, "vcc-supply")) {
		supply->vcc = devm_regulator_get(dev, "vcc");
		if (IS_ERR(supply->vcc))
			return dev_err_probe(dev, PTR_ERR(supply->vcc), "cannot get vcc-supply\n");
	}

	ret = devm_add_action_or_reset(dev, nor25_supply_release, chip);
	if (ret)
		return ret;

	if (supply->vcc && regulator_is_enabled(supply->vcc) <= 0) {
		ret = nor25_supply_enable(chip);
		if (ret)
			return ret;
	}

	/* The reset line is released but never pulsed, since a reset could cut an erase short. */
	reset = devm_gpiod_get_optional(dev, "reset", GPIOD_OUT_LOW);
	if (IS_ERR(reset))
		return dev_err_probe(dev, PTR_ERR(reset), "cannot get reset-gpios\n");

	if (supply->vcc || reset)
		nor25_wait_power_up(chip);

	return 0;
}

/**
 * nor25_chip_enter_sleep() - take the chip out of QPI mode, and optionally into deep power-down
 * @chip: the chip
 * @power_down: whether to enter deep power-down, if the controller can also end it
 *
 * The chip becomes NOR25_ASLEEP in either case, until nor25_chip_recover() sets it up
 * again.
 *
 * Context: The caller must hold io_lock, and no other call into the driver may be under
 * way. May sleep.
 * Return: 0, an errno from nor25_chip_recover(), or the SPI controller's errno.
 */
int nor25_chip_enter_sleep(struct nor25_chip *chip, bool power_down)
{
	int ret;

	lockdep_assert_held(&chip->io_lock);

	ret = nor25_chip_recover(chip);
	if (ret)
		return ret;

	ret = nor25_qpi_leave(chip);
	if (ret)
		return ret;

	nor25_update_state(chip, NOR25_EVENT_SLEEP);
	if (!power_down || !nor25_bus_supports(chip, NOR25_OP_RELEASE_POWER_DOWN))
		return 0;

	ret = nor25_bus_command_if_supported(chip, NOR25_OP_POWER_DOWN);
	udelay(NOR25_POWER_DOWN_US);

	return ret;
}

/*
 * Reads the status register, and restores any protection that it lacks. The result of the
 * check can be ignored: a failure marks the chip as faulted, and the recovery then runs.
 */
static int nor25_chip_relock(struct nor25_chip *chip)
{
	if (nor25_chip_is(chip, NOR25_READY))
		nor25_chip_check(chip);

	return nor25_chip_recover(chip) ?: nor25_wp_retry_restore(chip);
}

/**
 * nor25_chip_suspend() - prepare the chip for system sleep, and release its supply
 * @chip: the chip; nothing is done if its supply has been released already
 * @power_down: whether to enter deep power-down
 *
 * Context: The caller must hold io_lock, and no other call into the driver may be under
 * way. May sleep.
 * Return: 0, also if the chip does not respond; or any other errno from
 * nor25_chip_enter_sleep(), in which case the supply stays on.
 */
int nor25_chip_suspend(struct nor25_chip *chip, bool power_down)
{
	int ret;

	lockdep_assert_held(&chip->io_lock);

	if (chip->supply.may_be_off)
		return 0;

	/* If the relock faults, nor25_chip_enter_sleep() recovers the chip, which tries again. */
	nor25_lowering_update(chip, NOR25_LOWERING_SUSPEND);
	if (nor25_relock_is_needed(chip))
		nor25_chip_relock(chip);

	/*
	 * Some boards resume through their boot ROM, which reads this chip, so an error
	 * here aborts the suspend. But a chip that does not respond at all is no reason to
	 * keep the system awake.
	 */
	ret = nor25_chip_enter_sleep(chip, power_down);
	if (ret && ret != -ENXIO)
		return ret;

	nor25_supply_off(chip);

	return 0;
}

/*
 * Makes the stored protection live again, if a volatile unlock has removed part of it. The
 * stored bits cannot be read, so the next probe assumes that they equal the live ones. Its
 * first non-volatile status write would then make the unlock permanent.
 */
static int nor25_chip_end_volatile_unlock(struct nor25_chip *chip)
{
	u16 stored = chip->wp.bits.stored;
	struct nor25_status_request request = { .mask = stored & NOR25_SRP0, .bits = stored };
	enum nor25_outcome outcome;

	if (!nor25_range_covers(nor25_status_protected(chip),
				nor25_protect_decode(chip->part, stored)))
		request.mask |= nor25_protect_mask(chip->part);

	return nor25_status_update(chip, &request, &outcome);
}

static int nor25_chip_unconfigure(struct nor25_chip *chip)
{
	int ret;

	nor25_lowering_update(chip, NOR25_LOWERING_SHUTDOWN);
	ret = nor25_chip_relock(chip);
	if (ret)
		return ret;

	/* Neither the next driver nor the boot ROM would resume an erase. */
	ret = nor25_finish_suspended_erase(chip);
	if (ret)
		return ret;

	ret = nor25_chip_end_volatile_unlock(chip);
	if (ret)
		return ret;

	return nor25_mode_leave(chip);
}

/**
 * nor25_chip_hand_over() - leave the chip as a boot ROM or another driver needs it
 * @chip: the chip
 *
 * The chip ends up idle, awake and in single-line SPI mode, with any lowered protection
 * raised. Errors are only logged. A later nor25_chip_recover() takes it back into use.
 *
 * Context: The caller must hold io_lock, and no other call into the driver may be under
 * way. May sleep.
 */
void nor25_chip_hand_over(struct nor25_chip *chip)
{
	lockdep_assert_held(&chip->io_lock);

	if (nor25_supply_on(chip))
		return;

	/* There may be no later call to recover from a bus error, so try once more. */
	if (nor25_chip_unconfigure(chip) && nor25_chip_is(chip, NOR25_FAULTED))
		nor25_chip_unconfigure(chip);

	nor25_update_state(chip, NOR25_EVENT_SLEEP);
}
