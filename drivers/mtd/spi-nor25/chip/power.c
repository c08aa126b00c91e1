// SPDX-License-Identifier: GPL-2.0-only
/* The chip's supply, and leaving the chip for a sleep or for other software. */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>

#include "internal.h"

/* tDP is 3 us where it is printed. This is assumed for the GD25Q40C. */
#define NOR25_POWER_DOWN_US	20

/* tPWD, which only the JV datasheets give: the supply must stay off this long for a reset. */
#define NOR25_POWER_OFF_US	100

/* Has the driver hold the supply on. */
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

/* Undoes nor25_supply_off(), and waits until the chip would take a write. */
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

/* Lets the supply go. The next user may switch it on at once, so this waits until it may. */
void nor25_supply_off(struct nor25_chip *chip)
{
	struct nor25_supply *supply = &chip->supply;

	lockdep_assert_held(&chip->io_lock);

	if (supply->vcc_on && !regulator_disable(supply->vcc)) {
		supply->vcc_on = false;
		nor25_sleep_us(chip, NOR25_POWER_OFF_US);
	}
	supply->may_be_off = true;

	/* A bootloader on the way back may change any lock. */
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
 * Powers a chip that may yet turn out to be another driver's. A supply that is on
 * already is left alone: letting go of it again would switch it off.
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

	/* It is released but never pulsed, which could cut an erase short. */
	reset = devm_gpiod_get_optional(dev, "reset", GPIOD_OUT_LOW);
	if (IS_ERR(reset))
		return dev_err_probe(dev, PTR_ERR(reset), "cannot get reset-gpios\n");

	if (supply->vcc || reset)
		nor25_wait_power_up(chip);

	return 0;
}

/* Takes the chip out of QPI and, if it @may_sleep, into deep power-down until a recovery. */
int nor25_chip_enter_sleep(struct nor25_chip *chip, bool may_sleep)
{
	int ret;

	lockdep_assert_held(&chip->io_lock);

	ret = nor25_chip_recover(chip);
	if (ret)
		return ret;

	ret = nor25_qpi_leave(chip);
	if (ret)
		return ret;

	nor25_report_event(chip, NOR25_EVENT_SLEEP);
	if (!may_sleep || !nor25_bus_supports(chip, NOR25_OP_RELEASE_POWER_DOWN))
		return 0;

	ret = nor25_bus_command_if_supported(chip, NOR25_OP_POWER_DOWN);
	udelay(NOR25_POWER_DOWN_US);

	return ret;
}

/* Reads the register, and puts back what it lacks. Whatever the check finds, the recovery mends. */
static int nor25_chip_relock(struct nor25_chip *chip)
{
	if (nor25_chip_is(chip, NOR25_READY))
		nor25_chip_check(chip);

	return nor25_chip_recover(chip) ?: nor25_wp_retry_restore(chip);
}

/* Parks the chip for the system's sleep, and lets its supply go. */
int nor25_chip_suspend(struct nor25_chip *chip, bool may_sleep)
{
	int ret;

	lockdep_assert_held(&chip->io_lock);

	if (chip->supply.may_be_off)
		return 0;

	/* If this fails, parking recovers the chip, which tries again. */
	nor25_lowering_report(chip, NOR25_LOWERING_SUSPEND);
	if (nor25_relock_is_needed(chip))
		nor25_chip_relock(chip);

	/*
	 * Some boards resume through their boot ROM, which reads this chip. But one
	 * that does not answer at all is no reason to keep the system awake.
	 */
	ret = nor25_chip_enter_sleep(chip, may_sleep);
	if (ret && ret != -ENXIO)
		return ret;

	nor25_supply_off(chip);

	return 0;
}

/*
 * The next probe takes what is live for what is stored. After a volatile unlock,
 * its first stored write would then wipe the stored lock out.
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

	nor25_lowering_report(chip, NOR25_LOWERING_SHUTDOWN);
	ret = nor25_chip_relock(chip);
	if (ret)
		return ret;

	/* Neither the next driver nor the boot ROM would resume an erase. */
	ret = nor25_chip_resume_erase(chip);
	if (ret)
		return ret;

	ret = nor25_chip_end_volatile_unlock(chip);
	if (ret)
		return ret;

	return nor25_mode_leave(chip);
}

/* Leaves the chip idle, awake and on one line, as a boot ROM needs it, until a recovery. */
void nor25_chip_hand_over(struct nor25_chip *chip)
{
	lockdep_assert_held(&chip->io_lock);

	if (nor25_supply_on(chip))
		return;

	/* There may be no later call to recover from a bus error, so try once more. */
	if (nor25_chip_unconfigure(chip) && nor25_chip_is(chip, NOR25_FAULTED))
		nor25_chip_unconfigure(chip);

	nor25_report_event(chip, NOR25_EVENT_SLEEP);
}
