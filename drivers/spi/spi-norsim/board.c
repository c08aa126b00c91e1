// SPDX-License-Identifier: GPL-2.0-only
/* A board made from module parameters, for kernels without a devicetree. */
#include <linux/module.h>
#include <linux/mtd/mtd.h>
#include <linux/mtd/partitions.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/spi/flash.h>

#include "sim.h"

static char *part[NORSIM_MAX_CHIPS];
static int part_count;
module_param_array(part, charp, &part_count, 0444);
MODULE_PARM_DESC(part, "Part on each chip select: w25q40cl, w25q16cl, gd25q40c, en25q40a, w25p10, w25p20, w25p40, w25q{16,32,64,128}jv[-m] or none");

static char *modalias;
module_param(modalias, charp, 0444);
MODULE_PARM_DESC(modalias, "Modalias of the SPI devices, such as spi-nor or spidev (default: the part's name)");

static unsigned int bus_width = NORSIM_DEFAULT_WIDTH;
module_param(bus_width, uint, 0444);
MODULE_PARM_DESC(bus_width, "Data lines: 1, 2 or 4 (default)");

static unsigned int clock_hz;
module_param(clock_hz, uint, 0444);
MODULE_PARM_DESC(clock_hz, "Bus clock (default: 50 MHz, or the part's top clock if that is lower)");

static unsigned int fifo_size;
module_param(fifo_size, uint, 0444);
MODULE_PARM_DESC(fifo_size, "Most data bytes in one operation (default: no limit)");

static unsigned int op_cost_ns = NORSIM_DEFAULT_COST_NS;
module_param(op_cost_ns, uint, 0444);
MODULE_PARM_DESC(op_cost_ns, "Time spent before the clocks of each operation (default: 5000)");

static char *name;
module_param(name, charp, 0444);
MODULE_PARM_DESC(name, "Flash name, passed as platform data");

static unsigned int boot_size;
module_param(boot_size, uint, 0444);
MODULE_PARM_DESC(boot_size, "Bytes in a \"boot\" partition; the rest is \"data\" (default: no partitions)");

static char *image;
module_param(image, charp, 0444);
MODULE_PARM_DESC(image, "Firmware file to load into the first chip");

static char *quirks[NORSIM_QUIRKS];
static int quirk_count;
module_param_array(quirks, charp, &quirk_count, 0444);
MODULE_PARM_DESC(quirks, "Ways to behave like a real controller, such as clock-latched (default: none)");

static u8 missing_opcodes[256];
static int missing_count;
module_param_array(missing_opcodes, byte, &missing_count, 0444);
MODULE_PARM_DESC(missing_opcodes, "Opcodes that the controller refuses, such as 0x35,0x4b");

static unsigned int long_wires_hz;
module_param(long_wires_hz, uint, 0444);
MODULE_PARM_DESC(long_wires_hz, "Above this clock, bits are read one clock late (default: never)");

struct norsim_board {
	struct flash_platform_data flash;
	struct mtd_partition partitions[2];
};

static struct platform_device *norsim_board_device;

/* Once spidev got a table of IDs, it no longer answered to its own name. */
static const char *spidev_modalias(void)
{
	struct device_driver *spidev = driver_find("spidev", &spi_bus_type);

	return spidev && !to_spi_driver(spidev)->id_table ? "spidev" : "dh2228fv";
}

static const char *choose_modalias(const struct norsim_chip *chip)
{
	if (!modalias)
		return chip ? chip->part->name : NULL;
	return strcmp(modalias, "spidev") ? modalias : spidev_modalias();
}

static void describe_flash(struct norsim_board *board)
{
	board->flash.name = name;
	if (!boot_size)
		return;

	board->partitions[0].name = "boot";
	board->partitions[0].size = boot_size;
	board->partitions[1].name = "data";
	board->partitions[1].offset = boot_size;
	board->partitions[1].size = MTDPART_SIZ_FULL;
	board->flash.parts = board->partitions;
	board->flash.nr_parts = ARRAY_SIZE(board->partitions);
}

int norsim_board_populate(struct norsim *sim, struct spi_controller *ctlr)
{
	struct norsim_board *board = dev_get_platdata(sim->dev);
	struct spi_board_info info = { };
	unsigned int cs;

	if (board && (name || boot_size)) {
		describe_flash(board);
		info.platform_data = &board->flash;
	}
	if (sim->bus_width == 2)
		info.mode = SPI_TX_DUAL | SPI_RX_DUAL;
	if (sim->bus_width == 4)
		info.mode = SPI_TX_QUAD | SPI_RX_QUAD;

	for (cs = 0; cs < sim->num_cs; cs++) {
		const struct norsim_chip *chip = sim->chips[cs];
		const char *alias = choose_modalias(chip);

		if (!alias)
			continue;
		strscpy(info.modalias, alias, sizeof(info.modalias));
		info.chip_select = cs;
		info.max_speed_hz = sim->clock_hz;
		if (chip && !clock_hz)
			info.max_speed_hz = min(sim->clock_hz, chip->part->max_hz);
		if (norsim_has(sim, QUIRK_NO_MAXIMUM_CLOCK))
			info.max_speed_hz = 0;
		if (!spi_new_device(ctlr, &info))
			return -ENODEV;
	}
	return 0;
}

/* A property cannot be empty, so those without a value are left out. */
static void __init add_optional_properties(struct property_entry *entry)
{
	while (entry->name)
		entry++;
	if (image)
		*entry++ = PROPERTY_ENTRY_STRING("firmware-name", image);
	if (quirk_count)
		*entry++ = PROPERTY_ENTRY_STRING_ARRAY_LEN("linux,quirks", quirks, quirk_count);
	if (missing_count)
		*entry++ = PROPERTY_ENTRY_U8_ARRAY_LEN("linux,missing-opcodes", missing_opcodes,
						       missing_count);
}

int __init norsim_board_init(void)
{
	struct property_entry properties[] = {
		PROPERTY_ENTRY_STRING_ARRAY_LEN("linux,parts", part, part_count),
		PROPERTY_ENTRY_U32("linux,bus-width", bus_width),
		PROPERTY_ENTRY_U32("linux,clock-hz", clock_hz ?: NORSIM_DEFAULT_HZ),
		PROPERTY_ENTRY_U32("linux,fifo-size", fifo_size),
		PROPERTY_ENTRY_U32("linux,op-cost-ns", op_cost_ns),
		PROPERTY_ENTRY_U32("linux,long-wires-hz", long_wires_hz),
		/* Room for the optional ones */
		{ }, { }, { },
		{ }
	};
	const struct norsim_board board = { };
	const struct platform_device_info info = {
		.name = NORSIM_NAME,
		.id = 0,
		.properties = properties,
		.data = &board,
		.size_data = sizeof(board),
	};
	struct platform_device *pdev;

	if (!part_count)
		return 0;
	add_optional_properties(properties);
	pdev = platform_device_register_full(&info);
	if (IS_ERR(pdev))
		return PTR_ERR(pdev);

	/* The probe has said what was wrong; let modprobe fail as well. */
	if (device_attach(&pdev->dev) <= 0) {
		platform_device_unregister(pdev);
		return -EINVAL;
	}
	norsim_board_device = pdev;
	return 0;
}

void norsim_board_exit(void)
{
	platform_device_unregister(norsim_board_device);
}
