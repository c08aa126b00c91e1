// SPDX-License-Identifier: GPL-2.0-only
/*
 * Stands in for a driver that reads its calibration from the first MTD as it
 * suspends and as it resumes. It logs what it got, and panics rather than hang.
 */

#include <linux/module.h>
#include <linux/mtd/mtd.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/workqueue.h>

static void give_up(struct work_struct *work)
{
	panic("the read of the calibration does not return");
}

static DECLARE_DELAYED_WORK(watchdog, give_up);

static int read_calibration(struct device *dev, const char *when)
{
	struct mtd_info *mtd = get_mtd_device(NULL, 0);
	u8 data[6] = {};
	size_t retlen;
	int err;

	if (IS_ERR(mtd))
		return PTR_ERR(mtd);

	schedule_delayed_work(&watchdog, 60 * HZ);
	err = mtd_read(mtd, 0, sizeof(data), &retlen, data);
	cancel_delayed_work_sync(&watchdog);
	put_mtd_device(mtd);
	dev_info(dev, "in %s: error %d, data %6phN\n", when, err, data);

	return 0;
}

static int radio_suspend(struct device *dev)
{
	return read_calibration(dev, "suspend");
}

static int radio_resume(struct device *dev)
{
	return read_calibration(dev, "resume");
}

static const struct dev_pm_ops radio_pm_ops = {
	.suspend = radio_suspend,
	.resume = radio_resume,
};

static const struct of_device_id radio_ids[] = {
	{ .compatible = "linux,guest-radio" },
	{}
};

static struct platform_driver radio_driver = {
	.driver = {
		.name = "guest-radio",
		.of_match_table = radio_ids,
		.pm = &radio_pm_ops,
	},
};
module_platform_driver(radio_driver);

MODULE_DESCRIPTION("A user of an MTD during system suspend, for the guest tests");
MODULE_LICENSE("GPL");
