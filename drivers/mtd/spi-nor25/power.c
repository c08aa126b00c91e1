// SPDX-License-Identifier: GPL-2.0-only
/* Runtime PM and system sleep. */

#include <linux/pm_runtime.h>

#include "core.h"

#define NOR25_AUTOSUSPEND_MS	100

/* An error would end runtime PM for good, and the next call recovers anyway. */
static int nor25_runtime_suspend(struct device *dev)
{
	struct nor25 *nor = nor25_from_dev(dev);

	nor25_take_chip(nor);
	if (nor25_state_is(&nor->chip.state, NOR25_READY))
		nor25_chip_park(&nor->chip, true);
	nor25_give_chip(nor);

	return 0;
}

/* A call wakes the chip by itself, so this is for a user who forbids its sleep. */
static int nor25_runtime_resume(struct device *dev)
{
	struct nor25 *nor = nor25_from_dev(dev);

	mutex_lock(&nor->chip.bus.lock);
	if (nor->power.system == NOR25_SYSTEM_RUNNING && !nor->power.may_be_off)
		nor25_chip_recover(&nor->chip);
	mutex_unlock(&nor->chip.bus.lock);

	return 0;
}

/* Other drivers may still use the MTD as they suspend or resume. Each such call wakes the chip. */
static int nor25_suspend(struct device *dev)
{
	struct nor25 *nor = nor25_from_dev(dev);
	int ret;

	nor25_take_chip(nor);
	ret = nor25_put_to_sleep(nor);
	if (!ret)
		nor->power.system = NOR25_SYSTEM_SLEEPING;
	else if (nor25_state_is(&nor->chip.state, NOR25_FAULTED))
		nor25_chip_recover(&nor->chip);
	nor25_give_chip(nor);

	return ret;
}

static int nor25_resume(struct device *dev)
{
	struct nor25 *nor = nor25_from_dev(dev);
	int ret;

	nor25_take_chip(nor);
	nor->power.system = NOR25_SYSTEM_RUNNING;
	nor25_give_chip(nor);

	ret = nor25_call_begin(nor);
	if (!ret)
		nor25_call_end(nor);

	return ret;
}

const struct dev_pm_ops nor25_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(nor25_suspend, nor25_resume)
	RUNTIME_PM_OPS(nor25_runtime_suspend, nor25_runtime_resume, NULL)
};

/* Deep power-down is off unless asked for: a boot ROM may not wake the chip. */
void nor25_runtime_pm_enable(struct nor25 *nor)
{
	const struct nor25_board *board = &nor->board;
	struct device *dev = nor->dev;

	pm_runtime_set_autosuspend_delay(dev, board->power_down ? board->power_down_ms :
								  NOR25_AUTOSUSPEND_MS);
	pm_runtime_use_autosuspend(dev);
	pm_runtime_set_active(dev);
	pm_runtime_get_noresume(dev);
	if (board->power_down)
		pm_runtime_allow(dev);
	else
		pm_runtime_forbid(dev);
	pm_runtime_enable(dev);
	pm_runtime_mark_last_busy(dev);
	pm_runtime_put_autosuspend(dev);
}

void nor25_runtime_pm_disable(struct nor25 *nor)
{
	pm_runtime_disable(nor->dev);
	pm_runtime_allow(nor->dev);
	pm_runtime_dont_use_autosuspend(nor->dev);
	pm_runtime_set_suspended(nor->dev);
}
