// SPDX-License-Identifier: GPL-2.0-only
/* The driver itself: probe and remove. */

#include <linux/debugfs.h>
#include <linux/module.h>

#include "core.h"

static struct dentry *nor25_debugfs_root;

static void nor25_announce(struct nor25 *nor)
{
	const struct nor25_chip *chip = &nor->chip;
	const struct nor25_transfer *read = chip->mode.read.transfer;
	const struct nor25_transfer *program = chip->mode.program.transfer;
	char text[NOR25_RANGE_TEXT];

	dev_info(nor->dev, "%s, %u KiB, erase %u KiB, read %d-%d-%d, program %d-%d-%d, %u kHz, protected %s\n",
		 chip->part->name, chip->part->size / SZ_1K, nor->board.erase_size / SZ_1K,
		 read->opcode_lines, read->addr_lines, read->data_lines,
		 program->opcode_lines, program->addr_lines, program->data_lines,
		 nor25_clock_hz(&chip->clock) / 1000,
		 nor25_range_text(text, nor25_status_protected(&chip->status)));
}

/* The part of a probe that leaves nothing to undo on the chip. */
static int nor25_detect(struct nor25 *nor, struct spi_mem *mem)
{
	int ret;

	ret = nor25_supply_init(nor);
	if (ret)
		return ret;

	ret = nor25_chip_identify(&nor->chip, mem);
	if (ret)
		return ret;

	ret = nor25_board_read(&nor->board, nor->dev, nor->chip.part);
	if (ret)
		return ret;

	ret = nor25_chip_init(&nor->chip, &nor->board);
	if (ret)
		return ret;

	nor25_lifetime_link_controller(nor);

	return nor25_supply_keep(nor);
}

static int nor25_set_up(struct nor25 *nor)
{
	int ret;

	ret = nor25_chip_set_up(&nor->chip, &nor->board);
	if (ret)
		return ret;

	ret = nor25_lock_as_board_asks(&nor->lock);
	if (ret)
		return ret;

	ret = nor25_trial_at_probe(&nor->array);
	if (ret)
		return ret;

	nor25_verify_set_writes(&nor->array, nor->board.verify_writes);
	nor25_announce(nor);

	return 0;
}

/* Lets a running call finish, and hands the chip over. Later calls get -ENODEV. */
static void nor25_release(struct nor25 *nor)
{
	nor25_take_chip(nor);
	if (nor->power.system != NOR25_SYSTEM_SHUTTING_DOWN && !nor25_supply_on(nor))
		nor25_chip_hand_over(&nor->chip);
	nor25_state_event(&nor->chip.state, NOR25_EVENT_RELEASE);
	nor25_give_chip(nor);

	nor25_runtime_pm_disable(nor);
}

/* Other drivers may still write as they shut down. Each such call hands the chip over again. */
static void nor25_shutdown(struct spi_mem *mem)
{
	struct nor25 *nor = spi_mem_get_drvdata(mem);

	nor25_take_chip(nor);
	nor->power.system = NOR25_SYSTEM_SHUTTING_DOWN;
	if (!nor25_supply_on(nor))
		nor25_chip_hand_over(&nor->chip);
	nor25_give_chip(nor);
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
	nor->array.chip = &nor->chip;
	nor->array.board = &nor->board;
	nor->lock.chip = &nor->chip;
	nor->lock.board = &nor->board;
	nor->lock.window.chip = &nor->chip;
	mutex_init(&nor->change_lock);
	mutex_init(&nor->chip.bus.lock);
	spi_mem_set_drvdata(mem, nor);

	ret = nor25_detect(nor, mem);
	if (ret)
		return ret;

	ret = nor25_set_up(nor);
	if (ret) {
		nor25_chip_hand_over(&nor->chip);
		return ret;
	}

	nor25_runtime_pm_enable(nor);
	ret = nor25_mtd_register(nor);
	if (ret) {
		nor25_release(nor);
		return ret;
	}
	nor25_debugfs_add(nor, nor25_debugfs_root);

	return 0;
}

static int nor25_remove(struct spi_mem *mem)
{
	struct nor25 *nor = spi_mem_get_drvdata(mem);

	debugfs_remove(nor->debugfs);
	nor25_lifetime_unregister(nor);
	nor25_release(nor);

	return 0;
}

/* These only get us probed. Which part it is, the tables and the chip decide. */
static const struct spi_device_id nor25_spi_ids[] = {
	{ "spi-nor" }, { "spi-nor25" },
	{ "w25q40cl" }, { "w25q16cl" }, { "gd25q40c" }, { "en25q40a" },
	{ "w25p10" }, { "w25p20" }, { "w25p40" },
	{ "nx25p10" }, { "nx25p20" }, { "nx25p40" },

	/* Old names, under which spi-nor asks the chip what it is. */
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

	/* Names that spi-nor takes on trust, with the size that it assumes. */
	{ "m25p10-nonjedec", SZ_128K }, { "m25p20-nonjedec", SZ_256K },
	{ "m25p40-nonjedec", SZ_512K }, { "m25p16-nonjedec", SZ_2M },
	{}
};
MODULE_DEVICE_TABLE(spi, nor25_spi_ids);

/* A part's own compatible matches above: the SPI core takes the vendor off it. */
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
			/* Asynchronous probes would not be asked before spi-nor. */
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

	nor25_debugfs_root = debugfs_create_dir("spi-nor25", NULL);
	ret = spi_mem_driver_register(&nor25_driver);
	if (ret) {
		debugfs_remove(nor25_debugfs_root);
		nor25_lifetime_exit();
	}

	return ret;
}
module_init(nor25_init);

static void __exit nor25_exit(void)
{
	spi_mem_driver_unregister(&nor25_driver);
	debugfs_remove(nor25_debugfs_root);
	nor25_lifetime_exit();
}
module_exit(nor25_exit);

MODULE_DESCRIPTION("Small SPI NOR flash from Winbond, GigaDevice, ESMT and NexFlash");
MODULE_LICENSE("GPL");
