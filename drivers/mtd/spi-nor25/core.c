// SPDX-License-Identifier: GPL-2.0-only
/* The driver itself: probe and remove. */

#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/slab.h>

#include "nor25.h"

/* Until we know the part: every one of them takes this, at any supply voltage. */
#define IDENTIFY_HZ	25000000

static struct dentry *debugfs_root;

static int limit_clock(struct nor25 *nor, u32 limit_hz)
{
	struct spi_device *spi = nor->bus.mem->spi;
	u32 hz = limit_hz ? min_not_zero(nor->board_hz, limit_hz) : nor->board_hz;

	if (hz == spi->max_speed_hz)
		return 0;

	spi->max_speed_hz = hz;

	return spi_setup(spi);
}

static int set_clock(struct nor25 *nor)
{
	u32 asked_hz = nor->board_hz;

	device_property_read_u32(nor->dev, "spi-max-frequency", &asked_hz);
	if (asked_hz > nor->part->max_hz)
		dev_warn(nor->dev, "spi-max-frequency is %u, but a %s takes at most %u; slowing down\n",
			 asked_hz, nor->part->name, nor->part->max_hz);

	return limit_clock(nor, nor->part->max_hz);
}

static void announce(struct nor25 *nor)
{
	const struct nor25_transfer *read = nor->bus.read.transfer;
	const struct nor25_transfer *program = nor->bus.program.transfer;
	int opcode_lines = nor->bus.qpi ? 4 : 1;
	char text[NOR25_RANGE_TEXT];

	dev_info(nor->dev, "%s, %u KiB, erase %u KiB, read %d-%d-%d, program %d-%d-%d, %u kHz, protected %s\n",
		 nor->part->name, nor->part->size / SZ_1K, nor->board.erase_size / SZ_1K,
		 opcode_lines, read->addr_lines, read->data_lines,
		 opcode_lines, program->addr_lines, program->data_lines,
		 nor->bus.mem->spi->max_speed_hz / 1000,
		 nor25_range_text(text, nor25_protected(nor)));
}

/* Leaves the SPI device as we found it, for whichever driver comes next. */
static void release_device(void *data)
{
	struct nor25 *nor = data;

	nor25_bus_release(nor);
	limit_clock(nor, 0);
	kfree(nor->bus.buffer);
	nor25_put(nor);
}

static int bring_up(struct nor25 *nor)
{
	int err = nor25_chip_set_up(nor);

	if (err)
		return err;

	/* A lock that cannot be had is reported, but a board without its flash is worse off. */
	err = nor25_lock_as_board_asks(nor);
	if (err && nor->bus.in_doubt)
		return err;

	announce(nor);

	return 0;
}

static int nor25_probe(struct spi_mem *mem)
{
	struct device *dev = &mem->spi->dev;
	struct nor25 *nor = nor25_alloc();
	int err;

	if (!nor)
		return -ENOMEM;

	nor->dev = dev;
	nor->bus.mem = mem;
	nor->bus.buffer = kmalloc(NOR25_BUFFER_SIZE, GFP_KERNEL);
	nor->board_hz = mem->spi->max_speed_hz;
	ratelimit_default_init(&nor->fault_messages);
	nor25_access_init(nor);
	spi_mem_set_drvdata(mem, nor);
	err = devm_add_action_or_reset(dev, release_device, nor);
	if (err || !nor->bus.buffer)
		return -ENOMEM;

	err = nor25_power_on(nor) ?: limit_clock(nor, IDENTIFY_HZ) ?:
	      nor25_identify(nor, nor25_board_part(dev)) ?: nor25_board_read(nor) ?: set_clock(nor);
	if (err)
		return err;

	err = bring_up(nor);
	if (err) {
		nor25_chip_hand_back(nor);
		return err;
	}

	nor25_power_manage(nor);
	err = nor25_mtd_register(nor);
	if (err) {
		nor25_power_let_go(nor);
		return err;
	}
	nor25_debugfs_add(nor, debugfs_root);

	return 0;
}

static int nor25_remove(struct spi_mem *mem)
{
	struct nor25 *nor = spi_mem_get_drvdata(mem);

	debugfs_remove(nor->debugfs);
	nor25_withdraw(nor);
	nor25_power_let_go(nor);

	return 0;
}

static void nor25_shutdown(struct spi_mem *mem)
{
	nor25_power_let_go(spi_mem_get_drvdata(mem));
}

/* These only get us probed. Which part it is, the tables and the chip decide. */
static const struct spi_device_id nor25_spi_ids[] = {
	{ "spi-nor" }, { "spi-nor25" },
	{ "w25q40cl" }, { "w25q16cl" }, { "gd25q40c" }, { "en25q40a" },
	{ "w25p10" }, { "w25p20" }, { "w25p40" },
	{ "nx25p10" }, { "nx25p20" }, { "nx25p40" },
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
	int err = nor25_lifetime_init();

	if (err)
		return err;

	debugfs_root = debugfs_create_dir("spi-nor25", NULL);
	err = spi_mem_driver_register(&nor25_driver);
	if (err) {
		debugfs_remove(debugfs_root);
		nor25_lifetime_exit();
	}

	return err;
}
module_init(nor25_init);

static void __exit nor25_exit(void)
{
	spi_mem_driver_unregister(&nor25_driver);
	debugfs_remove(debugfs_root);
	nor25_lifetime_exit();
}
module_exit(nor25_exit);

MODULE_DESCRIPTION("Small SPI NOR flash from Winbond, GigaDevice, ESMT and NexFlash");
MODULE_LICENSE("GPL");
