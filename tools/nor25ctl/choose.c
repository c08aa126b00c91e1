// SPDX-License-Identifier: GPL-2.0-only
/* Finds the chip that a word on the command line stands for, or exits with the reason. */

#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "choose.h"
#include "request.h"
#include "sysfs.h"
#include "text.h"
#include "word.h"

bool word_is_spi_device(const char *word)
{
	return !fnmatch("spi*", word, FNM_PATHNAME) &&
	       !access(format("/sys/bus/spi/devices/%s", word), F_OK);
}

static const char *device_names(const struct chips *chips, const char *last)
{
	struct words names = {};

	for (size_t i = 0; i < chips->count; i++)
		words_add(&names, chips->items[i].device);

	return words_join(&names, ", ", last);
}

/* Returns the one chip that has a partition of this name, or NULL if none has. */
static struct chip *by_partition(const struct chips *chips, const char *word, bool is_list)
{
	struct chip *found = NULL;

	for (size_t i = 0; i < chips->count; i++) {
		struct chip *chip = &chips->items[i];
		const char *name = is_list ? request_split(&chip->layout, word).items[0] : word;

		if (!layout_find_name(&chip->layout, name) &&
		    !layout_find_mtd(&chip->layout, word_mtd_number(name)))
			continue;
		if (found)
			die(EXIT_USAGE, "both %s and %s have a partition %s: name the chip",
			    found->device, chip->device, quote_always(name));
		found = chip;
	}

	return found;
}

/* A device that exists, but is not ours, is no mistake in the call. */
static void die_if_foreign(const char *word)
{
	int mtd = word_mtd_number(word);
	const char *driver;

	if (mtd >= 0 && !access(format("/sys/class/mtd/mtd%d", mtd), F_OK))
		die(EXIT_REFUSED, "%s is not on a chip that spi-nor25 drives", quote(word));
	if (!word_is_spi_device(word))
		return;

	driver = realpath(format("/sys/bus/spi/devices/%s/driver", word), NULL);
	if (!driver)
		die(EXIT_REFUSED, "%s has no driver", quote(word));

	die(EXIT_REFUSED,
	    "%s is driven by %s, not by spi-nor25; nor25ctl without arguments says if that can be changed",
	    quote(word), base_name(driver));
}

/* Takes an SPI device, or the device or the name of any MTD on the chip. */
struct chip *chips_choose(const struct chips *chips, const char *word)
{
	struct chip *chip;

	for (size_t i = 0; i < chips->count; i++)
		if (!strcmp(word, chips->items[i].device) ||
		    layout_find_mtd(&chips->items[i].layout, word_mtd_number(word)))
			return &chips->items[i];

	chip = by_partition(chips, word, false);
	if (chip)
		return chip;

	die_if_foreign(word);
	if (!chips->count)
		die(EXIT_REFUSED, NO_CHIP_TEXT);

	die(EXIT_USAGE, "there is no chip or partition %s; spi-nor25 drives %s", quote_always(word),
	    device_names(chips, " and "));
}

/* For a request that names no chip. @word is its first word. */
struct chip *chips_choose_for_request(const struct chips *chips, const char *word)
{
	struct chip *chip;

	if (!chips->count)
		die(EXIT_REFUSED, NO_CHIP_TEXT);

	if (word_is_range(word)) {
		if (chips->count > 1)
			die(EXIT_USAGE, "there are several chips: put %s before %s",
			    device_names(chips, " or "), quote_always(word));
		return chips->items;
	}

	chip = by_partition(chips, word, true);
	if (chip)
		return chip;

	die_if_foreign(word);
	if (chips->count > 1)
		die(EXIT_USAGE, "there is no partition %s on %s", quote_always(word),
		    device_names(chips, " or "));

	return chips->items;
}
