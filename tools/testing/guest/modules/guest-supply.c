// SPDX-License-Identifier: GPL-2.0-only
/* A regulator that does not come on while the parameter "broken" is set. */

#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/of_regulator.h>

static bool broken;
module_param(broken, bool, 0644);

static bool on;
module_param(on, bool, 0444);

static int supply_enable(struct regulator_dev *regulator)
{
	on = !broken;

	return on ? 0 : -EREMOTEIO;
}

static int supply_disable(struct regulator_dev *regulator)
{
	on = false;

	return 0;
}

static int supply_is_enabled(struct regulator_dev *regulator)
{
	return on;
}

static const struct regulator_ops supply_ops = {
	.enable = supply_enable,
	.disable = supply_disable,
	.is_enabled = supply_is_enabled,
};

static const struct regulator_desc supply_desc = {
	.name = "flash",
	.ops = &supply_ops,
	.type = REGULATOR_VOLTAGE,
	.owner = THIS_MODULE,
};

static int supply_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct regulator_config config = {
		.dev = dev,
		.of_node = dev->of_node,
		.init_data = of_get_regulator_init_data(dev, dev->of_node, &supply_desc),
	};

	on = false;

	return PTR_ERR_OR_ZERO(devm_regulator_register(dev, &supply_desc, &config));
}

static const struct of_device_id supply_ids[] = {
	{ .compatible = "linux,guest-supply" },
	{}
};

static struct platform_driver supply_driver = {
	.driver = {
		.name = "guest-supply",
		.of_match_table = supply_ids,
	},
	.probe = supply_probe,
};
module_platform_driver(supply_driver);

MODULE_DESCRIPTION("A regulator that can fail, for the guest tests");
MODULE_LICENSE("GPL");
