// SPDX-License-Identifier: GPL-2.0-only
/* The chip's supply. */

#include <linux/gpio/consumer.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>

#include "core.h"

/* Has the driver hold the supply on. */
int nor25_supply_keep(struct nor25 *nor)
{
	struct nor25_power *power = &nor->power;
	int ret;

	if (!power->vcc || power->vcc_on)
		return 0;

	ret = regulator_enable(power->vcc);
	if (ret) {
		dev_err_ratelimited(nor->dev, "cannot enable vcc-supply: error %d\n", ret);
		return ret;
	}
	power->vcc_on = true;

	return 0;
}

/* Undoes nor25_supply_off(), and waits until the chip would take a write. */
int nor25_supply_on(struct nor25 *nor)
{
	int ret;

	if (!nor->power.may_be_off)
		return 0;

	ret = nor25_supply_keep(nor);
	if (ret)
		return ret;

	nor25_await_power_up();
	nor->power.may_be_off = false;

	return 0;
}

void nor25_supply_off(struct nor25 *nor)
{
	struct nor25_power *power = &nor->power;

	if (power->vcc_on && !regulator_disable(power->vcc))
		power->vcc_on = false;
	power->may_be_off = true;
}

static void nor25_supply_release(void *nor)
{
	nor25_supply_off(nor);
}

/*
 * Powers a chip that may yet turn out to be another driver's. A supply that is on
 * already is left alone: letting go of it again would switch it off.
 */
int nor25_supply_init(struct nor25 *nor)
{
	struct nor25_power *power = &nor->power;
	struct device *dev = nor->dev;
	struct gpio_desc *reset;
	int ret;

	if (device_property_present(dev, "vcc-supply")) {
		power->vcc = devm_regulator_get(dev, "vcc");
		if (IS_ERR(power->vcc))
			return dev_err_probe(dev, PTR_ERR(power->vcc), "cannot get vcc-supply\n");
	}

	ret = devm_add_action_or_reset(dev, nor25_supply_release, nor);
	if (ret)
		return ret;

	if (power->vcc && regulator_is_enabled(power->vcc) <= 0) {
		ret = nor25_supply_keep(nor);
		if (ret)
			return ret;
	}

	/*
	 * None of our parts has a reset pin, so this is some circuit of the board's.
	 * It is released but never pulsed, which could cut an erase short.
	 */
	reset = devm_gpiod_get_optional(dev, "reset", GPIOD_OUT_LOW);
	if (IS_ERR(reset))
		return dev_err_probe(dev, PTR_ERR(reset), "cannot get reset-gpios\n");

	if (power->vcc || reset)
		nor25_await_power_up();

	return 0;
}
