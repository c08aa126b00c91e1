// SPDX-License-Identifier: GPL-2.0-only
/* The driver, as the driver core sees it: probe, remove, shutdown and power management. */

#include <linux/debugfs.h>
#include <linux/delay.h>
#include <linux/module.h>
#include <linux/pm_runtime.h>
#include <linux/slab.h>

#include "core.h"
#include "deferral.h"

/* The default idle time before deep power-down. It is long enough to span a burst of calls. */
#define NOR25_AUTOSUSPEND_MS	100

static struct dentry *nor25_debugfs_root;

/*
 * This always returns 0, because an error would disable runtime PM for the device for good. If
 * a command fails here, the next call recovers the chip.
 */
static int nor25_runtime_suspend(struct device *dev)
{
	struct nor25 *nor = nor25_from_dev(dev);

	nor25_mutexes_lock(nor);
	if (nor25_chip_is(&nor->chip, NOR25_READY))
		nor25_chip_enter_sleep(&nor->chip, true);
	nor25_mutexes_unlock(nor);

	return 0;
}

/*
 * Each call wakes the chip by itself and does not wait for runtime PM. This callback matters
 * only when the user forbids runtime suspend, and expects the chip to be awake from then on.
 */
static int nor25_runtime_resume(struct device *dev)
{
	struct nor25 *nor = nor25_from_dev(dev);

	mutex_lock(&nor->chip.io_lock);
	if (nor->system == NOR25_SYSTEM_RUNNING && !nor->chip.supply.may_be_off &&
	    nor25_chip_recover(&nor->chip) != -ENODEV)
		nor25_call_schedule_relock(nor);
	mutex_unlock(&nor->chip.io_lock);

	return 0;
}

/*
 * Other drivers may still use the MTD after this, while they suspend or resume. Each such call
 * wakes the chip, and nor25_call_leave() suspends it again.
 */
static int nor25_suspend(struct device *dev)
{
	struct nor25 *nor = nor25_from_dev(dev);
	int ret;

	nor25_mutexes_lock(nor);
	ret = nor25_chip_suspend(&nor->chip, nor25_power_down_allowed(dev));
	if (!ret)
		nor->system = NOR25_SYSTEM_SLEEPING;
	else if (nor25_chip_is(&nor->chip, NOR25_FAULTED))
		nor25_chip_recover(&nor->chip);
	nor25_mutexes_unlock(nor);

	return ret;
}

static int nor25_resume(struct device *dev)
{
	struct nor25 *nor = nor25_from_dev(dev);
	int ret;

	nor25_mutexes_lock(nor);
	nor->system = NOR25_SYSTEM_RUNNING;
	/*
	 * The timer of relock_work has stood still during system sleep, so it would fire late.
	 * Mark the work as not scheduled, so that the call below schedules it afresh.
	 */
	nor->relock_due_ms = S64_MAX;
	nor25_mutexes_unlock(nor);

	ret = nor25_call_begin(nor, NULL);
	if (!ret)
		nor25_call_end(nor);

	return ret;
}

static const struct dev_pm_ops nor25_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(nor25_suspend, nor25_resume)
	RUNTIME_PM_OPS(nor25_runtime_suspend, nor25_runtime_resume, NULL)
};

/* Deep power-down is off by default: after a reset, a boot ROM may not wake the chip. */
static void nor25_runtime_pm_enable(struct nor25 *nor)
{
	const struct nor25_board *board = &nor->chip.board;
	int delay_ms = board->power_down ? board->power_down_ms : NOR25_AUTOSUSPEND_MS;
	struct device *dev = nor->dev;

	pm_runtime_set_autosuspend_delay(dev, delay_ms);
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

static void nor25_runtime_pm_disable(struct nor25 *nor)
{
	pm_runtime_disable(nor->dev);
	pm_runtime_allow(nor->dev);
	pm_runtime_dont_use_autosuspend(nor->dev);
	pm_runtime_set_suspended(nor->dev);
}

static void nor25_log_probe(struct nor25 *nor)
{
	const struct nor25_chip *chip = &nor->chip;
	const struct nor25_transfer *read = chip->read.transfer;
	const struct nor25_transfer *program = chip->program.transfer;
	char text[NOR25_RANGE_TEXT];

	dev_info(nor->dev, "%s, %u KiB, erase %u KiB, read %d-%d-%d, program %d-%d-%d, %u kHz, protected %s\n",
		 chip->part->name, chip->part->size / SZ_1K, chip->board.erase_size / SZ_1K,
		 read->opcode_lines, read->addr_lines, read->data_lines,
		 program->opcode_lines, program->addr_lines, program->data_lines,
		 nor25_clock_hz(chip) / 1000, nor25_protection_text(text, chip));
}

static int nor25_set_up(struct nor25 *nor)
{
	struct nor25_chip *chip = &nor->chip;
	int ret;

	nor25_board_read_name(&chip->board, nor->dev);
	mutex_lock(&chip->io_lock);
	ret = nor25_chip_identify(chip) ?: nor25_board_read(&chip->board, nor->dev, chip->part) ?:
	      nor25_chip_set_up(chip);
	mutex_unlock(&chip->io_lock);
	if (ret)
		return ret;

	nor25_lifetime_link_controller(nor);
	nor25_log_probe(nor);

	return 0;
}

/*
 * Waits for a call in progress, and leaves the chip as a boot ROM or another driver needs it.
 * Later calls fail with -ENODEV.
 */
static void nor25_release(struct nor25 *nor)
{
	nor25_mutexes_lock(nor);
	if (nor->system != NOR25_SYSTEM_SHUTTING_DOWN)
		nor25_chip_hand_over(&nor->chip);
	nor25_update_state(&nor->chip, NOR25_EVENT_RELEASE);
	nor25_mutexes_unlock(nor);

	cancel_delayed_work_sync(&nor->relock_work);
	nor25_runtime_pm_disable(nor);
}

/*
 * Other drivers may still write to the MTD after this, while they shut down. After each such
 * call, nor25_call_leave() prepares the chip for the boot ROM again.
 */
static void nor25_shutdown(struct spi_mem *mem)
{
	struct nor25 *nor = spi_mem_get_drvdata(mem);

	nor25_mutexes_lock(nor);
	nor->system = NOR25_SYSTEM_SHUTTING_DOWN;
	nor25_chip_hand_over(&nor->chip);
	nor25_mutexes_unlock(nor);
}

/*
 * Registering the MTD sends commands to the chip, because the MTD core reads the OTP lock
 * bits. So a bus error here is retried, like one in an earlier step of the probe. If the
 * errors persist, the probe is deferred.
 */
static int nor25_register(struct nor25 *nor)
{
	unsigned int tries;
	u32 errors_before;
	int ret;

	for (tries = 0; tries < NOR25_PROBE_TRIES; tries++) {
		errors_before = nor->chip.counts.bus_errors;
		ret = nor25_mtd_register(nor);
		if (!ret || nor->chip.counts.bus_errors == errors_before)
			return ret;

		/* An MTD that has got as far as having users or partitions cannot be reused. */
		if (kref_read(&nor->lifetime.kref) > 1 || mtd_has_partitions(&nor->mtd))
			break;

		kfree(nor->mtd.name);
		memset(&nor->mtd, 0, sizeof(nor->mtd));
		msleep(NOR25_PROBE_PAUSE_MS);
	}

	return -EPROBE_DEFER;
}

static int nor25_bind(struct nor25 *nor)
{
	int ret;

	ret = nor25_set_up(nor);
	if (ret)
		return ret;

	nor25_runtime_pm_enable(nor);
	ret = nor25_register(nor);
	if (ret) {
		nor25_release(nor);
		return ret;
	}
	nor25_debugfs_add(nor, nor25_debugfs_root);

	return 0;
}

/* Names what a deferred probe is waiting for, for the log. */
static const char *nor25_deferral_reason(const struct nor25_chip *chip)
{
	if (IS_ERR(chip->supply.vcc))
		return "vcc-supply";
	if (chip->counts.bus_errors)
		return "the SPI controller to stop failing";

	return chip->part ? "a driver that the MTD needs" : "reset-gpios";
}

static int nor25_probe(struct spi_mem *mem)
{
	struct device *dev = &mem->spi->dev;
	struct nor25 *nor;
	int ret;

	nor = devm_nor25_alloc(dev);
	if (!nor)
		return -ENOMEM;

	nor->dev = dev;
	mutex_init(&nor->change_lock);
	INIT_DELAYED_WORK(&nor->relock_work, nor25_call_relock);
	nor->relock_due_ms = S64_MAX;
	nor25_chip_init(&nor->chip, mem);
	spi_mem_set_drvdata(mem, nor);

	ret = nor25_bind(nor);
	if (ret == -EPROBE_DEFER) {
		const char *reason = nor25_deferral_reason(&nor->chip);
		bool may_be_ours;

		mutex_lock(&nor->chip.io_lock);
		may_be_ours = nor25_chip_may_be_ours(&nor->chip);
		mutex_unlock(&nor->chip.io_lock);
		if (may_be_ours) {
			nor25_deferral_reserve(dev, reason);
			return ret;
		}
	}
	nor25_deferral_release(dev, ret);

	return ret;
}

static int nor25_remove(struct spi_mem *mem)
{
	struct nor25 *nor = spi_mem_get_drvdata(mem);

	debugfs_remove(nor->debugfs);
	nor25_lifetime_unregister(nor);
	nor25_release(nor);

	return 0;
}

/* A name in this table only gets the driver probed. The chip's own ID decides which part it is. */
static const struct spi_device_id nor25_spi_ids[] = {
	{ "spi-nor" }, { "spi-nor25" },
	{ "w25q40cl" }, { "w25q16cl" }, { "gd25q40c" }, { "en25q40a" },
	{ "w25p10" }, { "w25p20" }, { "w25p40" },
	{ "nx25p10" }, { "nx25p20" }, { "nx25p40" },

	/* Legacy names, for which spi-nor reads the ID too, so the board may have any chip. */
	{ "at25df321a" }, { "at25df641" }, { "at26df081a" },
	{ "m25p10" }, { "m25p16" }, { "m25p32" }, { "m25p40" }, { "m25p64" }, { "m25p80" },
	{ "m25p128" }, { "m25px64" },
	{ "mx25l1606e" }, { "mx25l4005a" }, { "mx25l6405d" }, { "mx25l12805d" },
	{ "mx25l25635e" }, { "mx66l51235l" },
	{ "n25q064" }, { "n25q128a11" }, { "n25q128a13" }, { "n25q512a" },
	{ "s25fl008k" }, { "s25fl064k" }, { "s25fl256s1" }, { "s25fl512s" },
	{ "s25sl064a" }, { "s25sl12801" },
	{ "sst25vf016b" }, { "sst25vf032b" }, { "sst25vf040b" }, { "sst25wf040" },
	{ "w25q32" }, { "w25q32dw" }, { "w25q80bl" }, { "w25q128" }, { "w25q256" },
	{ "w25x16" }, { "w25x32" }, { "w25x80" },

	/* Names for which spi-nor does not read the ID. The data is the size that it assumes. */
	{ "m25p10-nonjedec", SZ_128K }, { "m25p20-nonjedec", SZ_256K },
	{ "m25p40-nonjedec", SZ_512K }, { "m25p16-nonjedec", SZ_2M },
	{}
};
MODULE_DEVICE_TABLE(spi, nor25_spi_ids);

/*
 * A compatible such as "winbond,w25q40cl" needs no entry here: the SPI core strips the vendor
 * prefix, and matches the rest against nor25_spi_ids.
 */
static const struct of_device_id nor25_of_ids[] = {
	{ .compatible = "jedec,spi-nor" },
	{}
};
MODULE_DEVICE_TABLE(of, nor25_of_ids);

static struct spi_mem_driver nor25_driver = {
	.spidrv = {
		.driver = {
			.name = "spi-nor25",
			.of_match_table = nor25_of_ids,
			/* With an asynchronous probe, spi-nor would be offered the device first. */
			.probe_type = PROBE_FORCE_SYNCHRONOUS,
			.dev_groups = nor25_sysfs_groups,
			.pm = pm_ptr(&nor25_pm_ops),
		},
		.id_table = nor25_spi_ids,
	},
	.probe = nor25_probe,
	.remove = nor25_remove,
	.shutdown = nor25_shutdown,
};

static int __init nor25_init(void)
{
	int ret;

	ret = nor25_lifetime_init();
	if (ret)
		return ret;

	ret = nor25_deferral_init();
	if (ret)
		goto err_lifetime;

	nor25_debugfs_root = debugfs_create_dir("spi-nor25", NULL);
	ret = spi_mem_driver_register(&nor25_driver);
	if (ret)
		goto err_deferral;

	return 0;

err_deferral:
	debugfs_remove(nor25_debugfs_root);
	nor25_deferral_exit();
err_lifetime:
	nor25_lifetime_exit();

	return ret;
}
module_init(nor25_init);

static void __exit nor25_exit(void)
{
	spi_mem_driver_unregister(&nor25_driver);
	debugfs_remove(nor25_debugfs_root);
	nor25_deferral_exit();
	nor25_lifetime_exit();
}
module_exit(nor25_exit);

MODULE_DESCRIPTION("Small SPI NOR flash from Winbond, GigaDevice, ESMT and NexFlash");
MODULE_LICENSE("GPL");

/* Kbuild takes the version from dkms.conf. A driver inside a kernel tree has none of its own. */
#ifdef NOR25_VERSION
MODULE_VERSION(NOR25_VERSION);
#endif
