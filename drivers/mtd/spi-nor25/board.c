// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads the board's configuration (devicetree properties, platform data and module parameters)
 * into &struct nor25_board, and checks it against the part.
 */

#include <linux/ctype.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/spi/flash.h>
#include <linux/spi/spi.h>

#include "core.h"
#include "parts/parts.h"

/* Room for a board-specific compatible, the part's, "linux,spi-nor25" and "jedec,spi-nor". */
#define NOR25_MAX_COMPATIBLES	4

/*
 * OpenWrt's kernels can give a partition a smaller erase size than its chip has
 * (erasesize_minor). Offer that whenever their spi-nor would, and also if spi-nor is not
 * built.
 */
#if defined(HAVE_ERASESIZE_MINOR) && \
	(defined(CONFIG_MTD_SPI_NOR_USE_VARIABLE_ERASE) || !IS_ENABLED(CONFIG_MTD_SPI_NOR))
#define NOR25_VARIABLE_ERASE	true
#else
#define NOR25_VARIABLE_ERASE	false
#endif

static bool no_wp;
module_param(no_wp, bool, 0644);
MODULE_PARM_DESC(no_wp, "Treat every chip that is probed as if its node had no-wp");

static bool no_new_locks = IS_ENABLED(CONFIG_MTD_SPI_NOR25_NO_NEW_LOCKS);
module_param(no_new_locks, bool, 0644);
MODULE_PARM_DESC(no_new_locks, "Treat every chip that is probed as if its node had linux,no-new-locks");

static bool volatile_protection = IS_ENABLED(CONFIG_MTD_SPI_NOR25_VOLATILE_PROTECTION);
module_param(volatile_protection, bool, 0644);
MODULE_PARM_DESC(volatile_protection, "Treat every chip that is probed as if its node had linux,volatile-protection");

static bool no_erase_suspend;
module_param(no_erase_suspend, bool, 0644);
MODULE_PARM_DESC(no_erase_suspend, "Treat every chip that is probed as if its node had linux,no-erase-suspend");

static bool extra_parts = IS_ENABLED(CONFIG_MTD_SPI_NOR25_EXTRA_PARTS);
module_param(extra_parts, bool, 0644);
MODULE_PARM_DESC(extra_parts, "Treat every chip that is probed as if it were compatible with linux,spi-nor25");

static unsigned int erase_size = IS_ENABLED(CONFIG_MTD_SPI_NOR25_ERASE_SIZE_4K) ? SZ_4K :
				 IS_ENABLED(CONFIG_MTD_SPI_NOR25_ERASE_SIZE_32K) ? SZ_32K :
				 IS_ENABLED(CONFIG_MTD_SPI_NOR25_ERASE_SIZE_64K) ? SZ_64K : 0;

/* This does not use memparse(), which lets a number overflow and so reads "16E" as 0. */
static int nor25_set_erase_size(const char *text, const struct kernel_param *param)
{
	unsigned int count, unit = 1;
	char number[32];
	size_t len;
	u64 size;

	if (!isdigit(*text) || strscpy(number, text, sizeof(number)) < 0)
		return -EINVAL;

	len = strlen(strim(number));
	if (tolower(number[len - 1]) == 'k') {
		number[len - 1] = '\0';
		unit = SZ_1K;
	}
	if (kstrtouint(number, 0, &count))
		return -EINVAL;

	size = (u64)count * unit;
	if (size && size != SZ_4K && size != SZ_32K && size != SZ_64K)
		return -EINVAL;

	erase_size = size;

	return 0;
}

module_param_call(erase_size, nor25_set_erase_size, param_get_uint, &erase_size, 0644);
MODULE_PARM_DESC(erase_size, "4K, 32K or 64K, where the board gives none (default: as spi-nor)");

/* The chip's name in a board file or, for a devicetree node, in its first compatible. */
static const char *nor25_board_chip_name(struct device *dev)
{
	const struct flash_platform_data *data = dev_get_platdata(dev);

	return data && data->type ? data->type : to_spi_device(dev)->modalias;
}

/* Returns the part that the board names, or NULL if it names none that this driver supports. */
static const struct nor25_part *nor25_board_part(struct device *dev)
{
	const char *names[NOR25_MAX_COMPATIBLES];
	int i, count;

	count = device_property_read_string_array(dev, "compatible", names, ARRAY_SIZE(names));
	for (i = 0; i < count; i++) {
		const char *comma = strchr(names[i], ',');
		const struct nor25_part *part = nor25_part_named(comma ? comma + 1 : names[i]);

		if (part)
			return part;
	}

	return nor25_part_named(nor25_board_chip_name(dev));
}

static bool nor25_board_names_driver(struct device *dev)
{
	return device_property_match_string(dev, "compatible", "linux,spi-nor25") >= 0 ||
	       !strcmp(nor25_board_chip_name(dev), "spi-nor25");
}

/* Reads the part of the configuration that is needed to identify the chip. */
void nor25_board_read_name(struct nor25_board *board, struct device *dev)
{
	const char *name = nor25_board_chip_name(dev);

	board->named = nor25_board_part(dev);
	board->extra_parts = READ_ONCE(extra_parts) || nor25_board_names_driver(dev);
	board->fast_read = !dev_of_node(dev) || device_property_read_bool(dev, "m25p,fast-read") ||
			   device_property_read_bool(dev, "linux,qpi");
	board->expects_no_id = strstarts(name, "mr25h") || strstarts(name, "cat25") ||
			       strstr(name, "-nonjedec");
	board->needs_driver = device_property_present(dev, "linux,lock-range") ||
			      device_property_present(dev, "linux,erase-size") ||
			      READ_ONCE(erase_size);
}

/*
 * For a name such as "m25p40-nonjedec", spi-nor does not read the chip's ID. It assumes the
 * size that goes with the name, and 64 KiB erase blocks. Returns that size, or zero for any
 * other name.
 *
 * A node that also has "jedec,spi-nor" gives zero too: its filesystem may have been made under
 * this driver, with the erase size of the real chip.
 */
static u32 nor25_board_assumed_size(struct device *dev)
{
	const struct spi_device_id *id = spi_get_device_id(to_spi_device(dev));

	if (!id || device_property_match_string(dev, "compatible", "jedec,spi-nor") >= 0)
		return 0;

	return id->driver_data;
}

/* Existing filesystems depend on the erase size, so the default must equal spi-nor's. */
static u32 nor25_default_erase_size(struct device *dev, const struct nor25_part *part)
{
	bool small = IS_ENABLED(CONFIG_MTD_SPI_NOR_USE_4K_SECTORS) ||
		     !IS_ENABLED(CONFIG_MTD_SPI_NOR);

	if (nor25_board_assumed_size(dev))
		return SZ_64K;

	return small && nor25_has_erase_block(part, SZ_4K) ? SZ_4K : SZ_64K;
}

/* The module parameter applies to all chips, so a size that this part lacks is no error. */
static u32 nor25_module_erase_size(struct device *dev, const struct nor25_part *part)
{
	u32 size = READ_ONCE(erase_size);

	if (nor25_has_erase_block(part, size))
		return size;

	if (size)
		dev_warn(dev, "erase_size is %u, but a %s has no such block; using its default\n",
			 size, part->name);

	return nor25_default_erase_size(dev, part);
}

static int nor25_read_cells(struct device *dev, const char *name, u32 *cells, int count)
{
	if (device_property_count_u32(dev, name) != count) {
		dev_err(dev, "%s must hold %d cell(s)\n", name, count);
		return -EINVAL;
	}

	return device_property_read_u32_array(dev, name, cells, count);
}

static int nor25_read_erase_size(struct nor25_board *board, struct device *dev,
				 const struct nor25_part *part)
{
	int ret;

	if (!device_property_present(dev, "linux,erase-size")) {
		board->erase_size = nor25_module_erase_size(dev, part);
		return 0;
	}

	ret = nor25_read_cells(dev, "linux,erase-size", &board->erase_size, 1);
	if (ret)
		return ret;

	if (!nor25_has_erase_block(part, board->erase_size)) {
		dev_err(dev, "linux,erase-size is %u, but a %s has no such block\n",
			board->erase_size, part->name);
		return -EINVAL;
	}

	return 0;
}

static int nor25_read_lock_range(struct nor25_board *board, struct device *dev,
				 const struct nor25_part *part)
{
	u32 cells[2];
	int ret;

	if (!device_property_present(dev, "linux,lock-range"))
		return 0;

	ret = nor25_read_cells(dev, "linux,lock-range", cells, ARRAY_SIZE(cells));
	if (ret)
		return ret;

	if (!cells[1] || cells[0] >= part->size || cells[1] > part->size - cells[0]) {
		dev_err(dev, "linux,lock-range is <0x%x 0x%x>, which is not within a %s\n",
			cells[0], cells[1], part->name);
		return -EINVAL;
	}
	board->lock_range = nor25_range_at(cells[0], cells[1]);

	return 0;
}

static int nor25_read_power_down(struct nor25_board *board, struct device *dev)
{
	int ret;

	board->power_down = device_property_present(dev, "linux,power-down-delay-ms");
	if (!board->power_down)
		return 0;

	ret = nor25_read_cells(dev, "linux,power-down-delay-ms", &board->power_down_ms, 1);
	if (ret)
		return ret;

	board->power_down_ms = min_t(u32, board->power_down_ms, INT_MAX);

	return 0;
}

static void nor25_read_wp_rules(struct nor25_wp_rules *rules, struct device *dev,
				const struct nor25_part *part)
{
	rules->volatile_only = device_property_read_bool(dev, "linux,volatile-protection") ||
			       READ_ONCE(volatile_protection);
	if (rules->volatile_only && !(part->features & NOR25_VOLATILE_STATUS)) {
		dev_notice(dev, "no volatile protection with this chip and controller, so unlocks are stored; linux,lock-range restores a lock at each boot\n");
		rules->volatile_only = false;
	}

	rules->no_new_locks = device_property_read_bool(dev, "linux,no-new-locks") ||
			      READ_ONCE(no_new_locks);
	rules->no_wp = device_property_read_bool(dev, "no-wp") || READ_ONCE(no_wp);
	rules->four_lines = to_spi_device(dev)->mode & (SPI_RX_QUAD | SPI_TX_QUAD);
	rules->store_qe = device_property_read_bool(dev, "linux,store-qe");
	rules->allow_permanent = device_property_read_bool(dev, "linux,allow-permanent-lock");
}

/* Reads the rest of the configuration, once the part is known. */
int nor25_board_read(struct nor25_board *board, struct device *dev, const struct nor25_part *part)
{
	u32 assumed_size = nor25_board_assumed_size(dev);
	int ret;

	if (assumed_size && assumed_size != part->size) {
		dev_info(dev, "the board uses this %s as a chip of %u KiB; leaving it to other drivers\n",
			 part->name, assumed_size / SZ_1K);
		return -ENODEV;
	}

	board->unlock = device_property_read_bool(dev, "linux,unlock");
	nor25_read_wp_rules(&board->rules, dev, part);
	board->quad_program = device_property_read_bool(dev, "linux,quad-program");
	board->verify_writes = device_property_read_bool(dev, "linux,verify-writes");
	board->qpi = device_property_read_bool(dev, "linux,qpi");
	board->broken_reset = device_property_read_bool(dev, "broken-flash-reset");
	/*
	 * With broken-flash-reset, a reset of the system does not reset the chip. If that came
	 * during an erase suspend, the chip would stay suspended and ignore the next driver's
	 * erases.
	 */
	board->no_erase_suspend = device_property_read_bool(dev, "linux,no-erase-suspend") ||
				  READ_ONCE(no_erase_suspend) || board->broken_reset;

	ret = nor25_read_power_down(board, dev);
	if (ret)
		return ret;

	ret = nor25_read_erase_size(board, dev, part);
	if (ret)
		return ret;

	board->min_erase_size = NOR25_VARIABLE_ERASE && nor25_has_erase_block(part, SZ_4K) ?
				SZ_4K : board->erase_size;

	return nor25_read_lock_range(board, dev, part);
}
