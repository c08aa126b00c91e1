// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finds the chips of spi-nor25, and reads their state from the attributes in
 * Documentation/ABI/testing/sysfs-driver-spi-nor25 and from those of the MTD core.
 */

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <mtd/mtd-abi.h>

#include "chip.h"
#include "map.h"
#include "part.h"
#include "sysfs.h"
#include "text.h"
#include "word.h"

#define DRIVER_DIRECTORY	"/sys/bus/spi/drivers/spi-nor25"

const char *const status_mode_names[MODES] = {
	[MODE_SOFTWARE] = "software",
	[MODE_HARDWARE] = "hardware",
	[MODE_POWER_CYCLE] = "power-cycle",
	[MODE_PERMANENT] = "permanent",
};

/* The first error is kept in @chip. From then on, every file reads as empty. */
static char *read_text(struct chip *chip, const char *directory, const char *name)
{
	char *text = chip->error ? NULL : sysfs_read(directory, name);

	if (!text && !chip->error)
		chip->error = format("cannot read %s/%s: %s", directory, name, strerror(errno));

	return text ?: format("%s", "");
}

static u64 read_number(struct chip *chip, const char *directory, const char *name)
{
	return strtoull(read_text(chip, directory, name), NULL, 0);
}

static void reject_value(struct chip *chip, const char *name, const char *value)
{
	if (!chip->error)
		chip->error = format("%s is %s, which this version of nor25ctl does not know", name,
				     quote_always(value));
}

/* A partition's directory lies within its parent's, and its offset counts from the parent's. */
static void add_mtds(struct chip *chip, const char *parent, u64 parent_start)
{
	struct words paths = sysfs_list(parent, "mtd*[0-9]");
	u32 chip_size = chip->layout.part->size;

	for (size_t i = 0; i < paths.count; i++) {
		const char *path = paths.items[i], *offset;
		struct partition partition = {};
		u64 start, end;

		/* The MTD's block device and its nvmem device have such names too. */
		if (!sysfs_read(path, "erasesize"))
			continue;

		offset = sysfs_read(path, "offset");
		start = parent_start + strtoull(offset ?: "0", NULL, 0);
		end = start + read_number(chip, path, "size");
		if (start < end && start < chip_size)
			partition.range = (struct nor25_range){ start, min(end, chip_size) };

		partition.name = read_text(chip, path, "name");
		partition.mtd = word_mtd_number(base_name(path));
		partition.is_master = !offset;
		partition.read_only = !(read_number(chip, path, "flags") & MTD_WRITEABLE);
		layout_add(&chip->layout, &partition);
		chip->layout.erase_size = max(chip->layout.erase_size,
					      read_number(chip, path, "erasesize"));
		add_mtds(chip, path, start);
	}
}

static struct chip read_chip(const char *path)
{
	struct chip chip = { .device = base_name(path) };
	const char *name = read_text(&chip, path, "spi-nor/partname");

	chip.attributes = format("%s/spi-nor25", path);
	chip.manufacturer = read_text(&chip, path, "spi-nor/manufacturer");
	chip.layout.part = part_by_name(name);
	if (chip.layout.part)
		add_mtds(&chip, format("%s/mtd", path), 0);
	else
		reject_value(&chip, "the part", name);

	return chip;
}

/* This sends no command to any chip. */
struct chips chips_find(void)
{
	struct words paths = sysfs_list(DRIVER_DIRECTORY, "spi*");
	struct chips chips = { grow(NULL, paths.count, sizeof(*chips.items)), paths.count };

	for (size_t i = 0; i < paths.count; i++)
		chips.items[i] = read_chip(paths.items[i]);

	return chips;
}

static struct ranges read_ranges(struct chip *chip, const char *name)
{
	char *rest = read_text(chip, chip->attributes, name);
	struct ranges ranges = {};
	u64 start, end;

	if (!strcmp(rest, "none"))
		return ranges;

	while (rest) {
		const char *line = strsep(&rest, "\n");

		if (word_parse_range(line, &start, &end))
			ranges_add(&ranges, (struct nor25_range){ start, end });
		else
			reject_value(chip, name, line);
	}

	return ranges;
}

static enum status_mode read_mode(struct chip *chip)
{
	const char *text = read_text(chip, chip->attributes, "status_mode");

	for (enum status_mode mode = 0; mode < MODES; mode++)
		if (!strcmp(text, status_mode_names[mode]))
			return mode;

	reject_value(chip, "status_mode", text);

	return MODE_SOFTWARE;
}

bool chip_has_volatile_bits(const struct chip *chip)
{
	return chip->layout.part->features & NOR25_VOLATILE_STATUS;
}

/* Returns false, with &chip.error set, if the chip could not be read. */
bool chip_read_protection(struct chip *chip)
{
	const char *directory = chip->attributes;

	if (chip->error)
		return false;

	chip->by_blocks = !strcmp(read_text(chip, directory, "protection_scheme"), "blocks");
	chip->locks.live = read_ranges(chip, "protected_range");
	chip->locks.windows = read_ranges(chip, "unlocked_window");
	chip->locks.stored = read_ranges(chip, "stored_range");
	chip->mode = read_mode(chip);
	chip->wp_pin = read_text(chip, directory, "wp_pin");
	chip->no_new_locks = read_number(chip, directory, "no_new_locks");
	chip->lock_sets_srp0 = read_number(chip, directory, "lock_sets_srp0");
	if (chip_has_volatile_bits(chip))
		chip->volatile_protection = read_number(chip, directory, "volatile_protection");

	return !chip->error;
}

/* Returns whether the status register is frozen whatever the level of /WP, which is not known. */
bool chip_is_frozen(const struct chip *chip)
{
	return chip->mode == MODE_POWER_CYCLE || chip->mode == MODE_PERMANENT;
}

bool chip_ignores_wp(const struct chip *chip)
{
	return !strncmp(chip->wp_pin, "disabled", strlen("disabled"));
}

void chip_print_map(const struct chip *chip, const struct locks *locks)
{
	const struct layout *layout = &chip->layout;

	printf("%s: %s %s, %s, erase size %s\n\n", chip->device, chip->manufacturer,
	       layout->part->name, size_text(layout->part->size), size_text(layout->erase_size));
	map_print(stdout, layout, locks);
}
