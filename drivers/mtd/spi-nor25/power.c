// SPDX-License-Identifier: GPL-2.0-only
/* Having the chip awake for each call, and power management around that. */

#include <linux/gpio/consumer.h>
#include <linux/pm_runtime.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>

#include "nor25.h"

#define DEFAULT_IDLE_MS		100
#define RESTORE_TRIES		3

static int end(struct nor25 *nor, int result)
{
	struct device *dev = get_device(nor->dev);

	/* In this order, or a suspend with no delay would find the chip taken, and give up. */
	nor25_access_give(nor);
	pm_runtime_mark_last_busy(dev);
	pm_runtime_put_autosuspend(dev);
	put_device(dev);

	return result;
}

/* Like nor25_begin(), for a caller who has just taken the chip. */
int nor25_begin_taken(struct nor25 *nor)
{
	int err;

	if (nor->access.gone) {
		nor25_access_give(nor);
		return -ENODEV;
	}

	/* Only for the count: it is we who wake the chip, even with runtime PM off. */
	pm_runtime_get_sync(nor->dev);
	err = nor25_chip_ready(nor);

	return err ? end(nor, err) : 0;
}

/* On success the chip is the caller's, and ready, until nor25_end(). */
int nor25_begin(struct nor25 *nor)
{
	nor25_access_take(nor, NULL);

	return nor25_begin_taken(nor);
}

/* Passes @result on. After a fault it restores the chip at once, in case we reboot. */
int nor25_end(struct nor25 *nor, int result)
{
	int tries = RESTORE_TRIES;

	while (nor->bus.in_doubt && !nor->access.stuck && tries--)
		nor25_chip_ready(nor);

	return end(nor, result);
}

/* Like nor25_begin(), for a caller who needs the status as it is now. */
int nor25_begin_inspected(struct nor25 *nor)
{
	int err = nor25_begin(nor);

	if (err)
		return err;

	err = nor25_chip_inspect(nor);

	return err ? nor25_end(nor, err) : 0;
}

/* Whoever has the chip may be waiting for these two, so they never wait for it. */
static int nor25_runtime_suspend(struct device *dev)
{
	struct nor25 *nor = nor25_from_dev(dev);

	if (!nor25_access_try_take(nor)) {
		pm_runtime_mark_last_busy(dev);
		return -EBUSY;
	}

	/* An error would end runtime PM for good, and the next call recovers anyway. */
	if (!nor->access.asleep && !nor->bus.in_doubt)
		nor25_chip_sleep(nor);
	nor25_access_give(nor);

	return 0;
}

static int nor25_runtime_resume(struct device *dev)
{
	struct nor25 *nor = nor25_from_dev(dev);

	if (nor25_access_try_take(nor)) {
		nor25_chip_ready(nor);
		nor25_access_give(nor);
	}

	return 0;
}

static int switch_on(struct nor25 *nor)
{
	int err = nor->vcc ? regulator_enable(nor->vcc) : 0;

	nor->vcc_on = nor->vcc && !err;

	return err;
}

static void switch_off(void *data)
{
	struct nor25 *nor = data;

	if (nor->vcc_on && !regulator_disable(nor->vcc))
		nor->vcc_on = false;
}

static bool may_sleep(struct device *dev)
{
#ifdef CONFIG_PM
	return dev->power.runtime_auto;
#else
	return false;
#endif
}

/* We keep the chip until resume, so that callers wait rather than fail. */
static int nor25_suspend(struct device *dev)
{
	struct nor25 *nor = nor25_from_dev(dev);
	int err = nor25_begin(nor);

	if (err)
		return err;

	/* Some boards come back through their boot ROM. */
	err = may_sleep(dev) ? nor25_chip_sleep(nor) : nor25_chip_park(nor);
	if (err)
		return nor25_end(nor, err);

	switch_off(nor);

	return 0;
}

static int nor25_resume(struct device *dev)
{
	struct nor25 *nor = nor25_from_dev(dev);
	int err = nor->vcc_on ? 0 : switch_on(nor);

	/* The chip may have lost power, whether we control that or not. */
	nor25_chip_await_power_up();
	nor->bus.in_doubt = true;
	nor->access.resuming = true;
	err = err ?: nor25_chip_ready(nor);
	nor->access.resuming = false;

	return nor25_end(nor, err);
}

const struct dev_pm_ops nor25_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(nor25_suspend, nor25_resume)
	RUNTIME_PM_OPS(nor25_runtime_suspend, nor25_runtime_resume, NULL)
};

/*
 * None of our parts has a reset pin, so reset-gpios is some circuit of the
 * board's. We release it but never pulse it: that could cut an erase short.
 */
int nor25_power_on(struct nor25 *nor)
{
	struct gpio_desc *reset;
	int err;

	if (device_property_present(nor->dev, "vcc-supply"))
		nor->vcc = devm_regulator_get(nor->dev, "vcc");
	if (IS_ERR(nor->vcc))
		return dev_err_probe(nor->dev, PTR_ERR(nor->vcc), "cannot get vcc-supply\n");

	err = switch_on(nor) ?: devm_add_action_or_reset(nor->dev, switch_off, nor);
	if (err)
		return dev_err_probe(nor->dev, err, "cannot enable vcc-supply\n");

	reset = devm_gpiod_get_optional(nor->dev, "reset", GPIOD_OUT_LOW);
	if (IS_ERR(reset))
		return dev_err_probe(nor->dev, PTR_ERR(reset), "cannot get reset-gpios\n");

	if (nor->vcc || reset)
		nor25_chip_await_power_up();

	return 0;
}

/* Deep power-down is off unless asked for: a boot ROM may not wake the chip. */
void nor25_power_manage(struct nor25 *nor)
{
	struct device *dev = nor->dev;

	pm_runtime_set_autosuspend_delay(dev, nor->board.power_down ? nor->board.power_down_ms :
								      DEFAULT_IDLE_MS);
	pm_runtime_use_autosuspend(dev);
	pm_runtime_set_active(dev);
	pm_runtime_get_noresume(dev);
	if (nor->board.power_down)
		pm_runtime_allow(dev);
	else
		pm_runtime_forbid(dev);
	pm_runtime_enable(dev);
	pm_runtime_mark_last_busy(dev);
	pm_runtime_put_autosuspend(dev);
}

/* Undoes nor25_power_manage(), and hands the chip back. Later calls get -ENODEV. */
void nor25_power_let_go(struct nor25 *nor)
{
	struct device *dev = nor->dev;

	nor25_access_take(nor, NULL);
	if (!nor->access.gone) {
		pm_runtime_disable(dev);
		pm_runtime_allow(dev);
		pm_runtime_dont_use_autosuspend(dev);
		pm_runtime_set_suspended(dev);

		if (nor25_chip_hand_back(nor) && !nor->access.stuck)
			nor25_chip_hand_back(nor);
		nor->access.gone = true;
	}
	nor25_access_give(nor);
}
