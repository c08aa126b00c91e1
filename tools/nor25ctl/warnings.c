// SPDX-License-Identifier: GPL-2.0-only
/* What deserves a warning, each with its cure. */

#include "environment.h"
#include "part.h"
#include "request.h"
#include "sysfs.h"
#include "text.h"
#include "warnings.h"

static const struct warning environment_warning = {
	.id = "environment",
	.text =
	"An update of the whole chip would then stop there, with the blocks before it erased.",
	.cure =
	"Give the chip's node linux,no-new-locks, or the module no_new_locks=1. Until the next boot, this does the same:",
};

static const struct warning cmp_warning = {
	.id = "cmp",
	.text = "The stored lock uses the CMP bit. " CMP_DANGER,
	.cure = CMP_CURE,
};

static const struct warning not_stored_warning = {
	.id = "not-stored",
	.cure = "To store it, run this:",
};

static const struct warning lowered_warning = {
	.id = "lowered",
	.text =
	"The chip's own lock is lowered for writes into a window. Until it is raised again, only the driver guards the other locked bytes, and a power cut leaves them as the map shows.",
	.cure =
	"The driver raises it within three hours. This does so now, and closes the windows:",
};

static const struct warning spi_nor_warning = {
	.id = "spi-nor",
	.cure =
	"Load spi-nor25 before spi-nor, or build it in. To move the chip now, unmount it and run this:",
};

static const struct warning extra_part_warning = {
	.id = "spi-nor",
	.cure =
	"spi-nor25 takes this part only on request. Put \"linux,spi-nor25\" first in the node's compatible, or give the module extra_parts=1, and reboot.",
};

/* Returns a copy of @kind, for the caller to complete. */
static struct warning *add_warning(struct warnings *warnings, const struct warning *kind,
				   const char *device)
{
	warnings->items = grow(warnings->items, warnings->count, sizeof(*kind));
	warnings->items[warnings->count] = *kind;
	warnings->items[warnings->count].device = device;

	return &warnings->items[warnings->count++];
}

static void check_environment(struct warnings *warnings, const struct chip *chip)
{
	struct nor25_range range;
	struct warning *warning;
	const char *finding;
	bool is_guess;

	range = environment_at_risk(chip, &is_guess);
	if (!range.end)
		return;

	if (is_guess)
		finding = format("If %s holds a U-Boot environment, fw_setenv would lock it.",
				 layout_contents(&chip->layout, range).text);
	else
		finding = format("fw_setenv would lock the environment at %s (from %s).",
				 range_text(range), FW_ENV_CONFIG);

	warning = add_warning(warnings, &environment_warning, chip->device);
	warning->text = format("%s %s", finding, warning->text);
	warning->command = format("echo 1 >%s/no_new_locks", chip->attributes);
}

static void check_cmp(struct warnings *warnings, const struct chip *chip)
{
	if (part_needs_cmp(chip->layout.part, ranges_span(&chip->locks.stored)))
		add_warning(warnings, &cmp_warning, chip->device);
}

static void check_stored(struct warnings *warnings, const struct chip *chip)
{
	struct nor25_range live = ranges_span(&chip->locks.live);
	struct warning *warning;

	if (locks_are_stored(&chip->locks))
		return;

	/* Without volatile bits, the two differ only while the driver has lowered the lock. */
	if (chip_has_volatile_bits(chip)) {
		warning = add_warning(warnings, &not_stored_warning, chip->device);
		warning->text = format("The lock of %s is not stored, so a power cycle ends it.",
				       range_text(live));
	} else {
		warning = add_warning(warnings, &lowered_warning, chip->device);
	}
	if (chip_is_frozen(chip))
		warning->cure = "To store it, run this while the status register is not frozen:";
	warning->command = format("nor25ctl protect %s %s", chip->device,
				  request_text(&chip->layout, live, " "));
}

void warnings_about_chip(struct warnings *warnings, const struct chip *chip)
{
	check_environment(warnings, chip);
	check_cmp(warnings, chip);
	check_stored(warnings, chip);
}

/* Before Linux 5.14, spi-nor does not show a chip's ID, and so this finds nothing. */
static const struct nor25_part *part_under_spi_nor(const char *path)
{
	const char *id = sysfs_read(path, "spi-nor/jedec_id");
	u8 sfdp[NOR25_SFDP_SIZE] = {};

	sysfs_read_binary(path, "spi-nor/sfdp", sfdp, sizeof(sfdp));

	return id ? part_by_answers(id, sfdp) : NULL;
}

void warnings_about_spi_nor(struct warnings *warnings)
{
	struct words paths = sysfs_list("/sys/bus/spi/drivers/spi-nor", "spi*");

	for (size_t i = 0; i < paths.count; i++) {
		const struct nor25_part *part = part_under_spi_nor(paths.items[i]);
		const char *device = base_name(paths.items[i]);
		struct warning *warning;

		if (!part)
			continue;

		warning = add_warning(warnings, part->is_extra ? &extra_part_warning :
				      &spi_nor_warning, device);
		warning->text = format("%s looks like a %s, but the kernel's spi-nor drives it.",
				       device, part->name);
		if (!part->is_extra)
			warning->command = format("/lib/udev/spi-nor25-handover %s", device);
	}
}

/* Prints the warnings from number @first on. */
void warnings_print(const struct warnings *warnings, size_t first)
{
	for (size_t i = first; i < warnings->count; i++) {
		const struct warning *warning = &warnings->items[i];

		putchar('\n');
		print_paragraph(stdout, "Warning: ", "  ", warning->text);
		print_paragraph(stdout, "  ", "  ", warning->cure);
		if (warning->command)
			printf("    %s\n", warning->command);
	}
}
