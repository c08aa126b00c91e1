// SPDX-License-Identifier: GPL-2.0-only
/* "nor25ctl status": shows what is locked, and who can change that. */

#include <errno.h>
#include <string.h>

#include "choose.h"
#include "commands.h"
#include "json.h"
#include "text.h"

enum guard { NONE, WP, WP_IGNORED, WP_UNKNOWN, POWER_CYCLE, PERMANENT, BLOCKS };

static const char *const guard_texts[] = {
	[NONE] = "Root can change the lock.",
	[WP] =
	"Root can change the lock while the /WP pin is high, and nobody can while it is low.",
	[WP_IGNORED] = "Root can change the lock: SRP0 is set, but the chip ignores its /WP pin.",
	[WP_UNKNOWN] =
	"Root can change the lock while the /WP pin is high. SRP0 is set, but QE is fixed on this part, so a low /WP may or may not prevent it.",
	[POWER_CYCLE] =
	"Nobody can change the lock until the chip loses power: the status register is frozen.",
	[PERMANENT] = "Nobody can ever change the lock: the status register is frozen for good.",
	[BLOCKS] =
	"WPS is set, so each block has a lock of its own. Root can change these, none is stored, and every power-up locks them all.",
};

/* What flash_lock, flash_unlock and the updaters can do, by no_new_locks and volatility. */
static const char *const mtd_texts[2][2] = {
	[false][false] = "lock and unlock it too",
	[false][true] = "lock and unlock it, but cannot change the stored lock",
	[true][false] = "unlock it, but cannot add a lock",
	[true][true] =
	"unlock it until the next boot, but cannot add a lock or change the stored one",
};

static enum guard guard_of(const struct chip *chip)
{
	if (chip->by_blocks)
		return BLOCKS;
	if (chip_is_frozen(chip))
		return chip->mode == MODE_PERMANENT ? PERMANENT : POWER_CYCLE;
	if (chip->mode == MODE_SOFTWARE)
		return NONE;
	if (chip_ignores_wp(chip))
		return WP_IGNORED;

	return strcmp(chip->wp_pin, "unknown") ? WP : WP_UNKNOWN;
}

static const char *who_text(const struct chip *chip)
{
	bool is_volatile = chip->volatile_protection && !chip->by_blocks;
	enum guard guard = guard_of(chip);

	if (guard == POWER_CYCLE || guard == PERMANENT)
		return guard_texts[guard];

	return format("%s A program that can write to an MTD can %s.", guard_texts[guard],
		      mtd_texts[chip->no_new_locks][is_volatile]);
}

static const char *otp_text(const struct chip *chip)
{
	struct otp otp = otp_read(chip);
	struct words locked = {};

	if (otp.error == EACCES || otp.error == EPERM)
		return "only root can see which regions are locked";
	if (otp.error)
		return format("cannot read which regions are locked: %s", strerror(otp.error));
	if (!otp.count)
		return "none";

	for (int i = 0; i < otp.count; i++)
		if (otp.regions[i].locked)
			words_addf(&locked, "0x%03x-0x%03x", otp.regions[i].start,
				   otp.regions[i].start + otp.regions[i].length - 1);

	return format("%d region%s of %s; locked: %s", otp.count, otp.count > 1 ? "s" : "",
		      size_text(otp.regions[0].length),
		      locked.count ? words_join(&locked, ", ", ", ") : "none");
}

static void print_ranges(const char *title, const struct ranges *ranges)
{
	struct words items = {};

	for (size_t i = 0; i < ranges->count; i++)
		words_add(&items, range_text(ranges->items[i]));

	print_paragraph(stdout, title, format("%*s", (int)strlen(title), ""),
			items.count ? words_join(&items, ", ", ", ") : "nothing");
}

static void print_chip(const struct chip *chip)
{
	chip_print_map(chip, &chip->locks);

	putchar('\n');
	print_ranges("Locked now:   ", &chip->locks.live);
	if (chip->locks.windows.count)
		print_ranges("Windows:      ", &chip->locks.windows);
	print_ranges("At power-up:  ", &chip->locks.stored);
	print_paragraph(stdout, "OTP:          ", "              ", otp_text(chip));

	putchar('\n');
	print_paragraph(stdout, "", "", who_text(chip));
}

int command_status(const struct arguments *args)
{
	struct chips chips = chips_find();
	struct warnings warnings = {};
	int status = EXIT_DONE;
	size_t printed = 0;

	if (args->operands.count > 1)
		die(EXIT_USAGE, "status takes one chip, so %s is one word too many",
		    quote_always(args->operands.items[1]));
	if (args->operands.count)
		chips = (struct chips){ chips_choose(&chips, args->operands.items[0]), 1 };

	if (!chips.count) {
		complain(NO_CHIP_TEXT);
		status = EXIT_REFUSED;
	}

	/* One chip that does not answer must not hide the others. */
	for (size_t i = 0; i < chips.count; i++) {
		struct chip *chip = &chips.items[i];

		if (i && !args->json)
			putchar('\n');
		if (!chip_read_protection(chip)) {
			complain("%s: %s", chip->device, chip->error);
			status = EXIT_REFUSED;
			continue;
		}

		warnings_about_chip(&warnings, chip);
		if (!args->json) {
			print_chip(chip);
			warnings_print(&warnings, printed);
			printed = warnings.count;
		}
	}

	if (!args->operands.count)
		warnings_about_spi_nor(&warnings);
	if (args->json)
		json_print(&chips, &warnings);
	else
		warnings_print(&warnings, printed);

	return status;
}
