// SPDX-License-Identifier: GPL-2.0-only
/* "nor25ctl protect": stores exactly one lock, or changes nothing. */

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "choose.h"
#include "commands.h"
#include "nearest.h"
#include "sysfs.h"
#include "text.h"
#include "warnings.h"
#include "word.h"
#include "writers.h"

/*
 * In "protect mtd0 env" or "protect env none", the first word is a partition. To take it for the
 * chip would change the lock of bytes that the user never meant. So CHIP must be all of a chip.
 */
static void die_if_partition(const struct chip *chip, const char *word)
{
	const struct layout *layout = &chip->layout;
	const struct partition *mtd;

	mtd = layout_find_mtd(layout, word_mtd_number(word)) ?: layout_find_name(layout, word);
	if (strcmp(word, chip->device) && nor25_range_size(mtd->range) < layout->part->size)
		die(EXIT_USAGE,
		    "%s could be the chip or a partition: put %s first, and then all that is to be locked",
		    quote_always(word), chip->device);
}

/* The first of several words is CHIP if it is a device, or if a range follows it. */
static struct chip *take_chip(const struct chips *chips, struct words *words)
{
	struct chip *chip;

	if (!words->count || (words->count == 1 && word_is_spi_device(words->items[0])))
		die(EXIT_USAGE, "protect needs the names of partitions, a range, 'all' or 'none'");

	if (words->count == 1 || word_is_range(words->items[0]))
		return chips_choose_for_request(chips, words->items[0]);
	if (!word_is_spi_device(words->items[0]) && word_mtd_number(words->items[0]) < 0 &&
	    !word_is_range(words->items[1]))
		return chips_choose_for_request(chips, words->items[0]);

	chip = chips_choose(chips, words->items[0]);
	die_if_partition(chip, words->items[0]);
	words->items++;
	words->count--;

	return chip;
}

static void die_unless_possible(const struct chip *chip, const struct request *request)
{
	const struct layout *layout = &chip->layout;
	struct nor25_nearest nearest;

	if (chip_is_frozen(chip) && !chip->by_blocks &&
	    !locks_are_exactly(&chip->locks, request->range))
		die(EXIT_REFUSED, "the status register of %s is frozen %s: its status_mode is %s",
		    chip->device,
		    chip->mode == MODE_PERMANENT ? "for good" : "until the chip loses power",
		    status_mode_names[chip->mode]);

	if (chip->by_blocks && !nor25_range_equals(request->range, nor25_whole_chip(layout->part)))
		die(EXIT_REFUSED,
		    "%s has WPS set, so it stores no lock, and every power-up locks all of it.\n"
		    "flash_lock and flash_unlock change its block locks until then. To clear WPS, run this:\n"
		    "  echo range >%s/protection_scheme", chip->device, chip->attributes);

	if (!request_is_possible(layout, request, &nearest))
		die(EXIT_REFUSED, "%s\nTo lock %s, run this:\n  nor25ctl protect %s %s",
		    nearest_text(layout, request, &nearest),
		    size_text(nor25_range_size(nearest.more)), chip->device,
		    request_text(layout, nearest.more, " "));
}

/* The SRP0 that came with a volatile lock is not stored yet. */
static bool would_store_srp0(const struct chip *chip)
{
	return chip->lock_sets_srp0 &&
	       (chip->mode == MODE_SOFTWARE ||
		(chip_has_volatile_bits(chip) && !locks_are_stored(&chip->locks)));
}

/* Returns a sentence for each reason to ask first. */
static struct words find_risks(const struct chip *chip, struct nor25_range range)
{
	struct words risks = {};

	for_each_partition(p, &chip->layout) {
		struct nor25_range common = nor25_range_common(p->range, range);
		const char *writer;

		if (!common.end || state_now(&chip->locks, common) == STATE_LOCKED)
			continue;

		writer = mtd_writer(p->mtd);
		if (writer)
			words_addf(&risks, "%s %s. Writes to its locked bytes will fail.",
				   partition_label(&chip->layout, p), writer);
	}

	if (range.end && would_store_srp0(chip))
		words_add(&risks,
			  "This lock sets SRP0, so it can be changed only while the /WP pin is high. If the board ties /WP low, the lock is final.");

	return risks;
}

static void print_risks(FILE *out, const struct words *risks)
{
	for (size_t i = 0; i < risks->count; i++)
		print_paragraph(out, "", "", risks->items[i]);
}

/* An answer from a pipe or a file does not count: it may be the rest of somebody's script. */
static void ask(const struct words *risks)
{
	char answer[64];

	print_risks(stderr, risks);
	if (!isatty(STDIN_FILENO))
		die(EXIT_REFUSED,
		    "nothing was changed: standard input is not a terminal, so give --yes to go ahead");

	fputs("Go ahead? [y/N] ", stderr);
	if (!fgets(answer, sizeof(answer), stdin)) {
		fputc('\n', stderr);
		*answer = '\0';
	}
	answer[strcspn(answer, "\r\n")] = '\0';
	if (strcasecmp(answer, "y") && strcasecmp(answer, "yes"))
		die(EXIT_REFUSED, "nothing was changed");
}

static void store(struct chip *chip, struct nor25_range range)
{
	int ret = sysfs_write(chip->attributes, "protected_range", range_text(range));

	if (ret == -EPERM && chip->mode == MODE_HARDWARE)
		die(EXIT_REFUSED,
		    "the status register of %s is frozen: SRP0 is set, and the /WP pin is low",
		    chip->device);
	if (ret)
		die(EXIT_REFUSED, "%s did not take the lock: %s; dmesg may say more", chip->device,
		    strerror(-ret));

	if (!chip_read_protection(chip))
		die(EXIT_REFUSED, "%s took the lock, but it cannot be read back: %s", chip->device,
		    chip->error);
	if (!locks_are_exactly(&chip->locks, range))
		die(EXIT_REFUSED, "%s reads back with %s locked and %s stored, instead of %s",
		    chip->device, range_text(ranges_span(&chip->locks.live)),
		    range_text(ranges_span(&chip->locks.stored)), range_text(range));
}

/*
 * Returns what a successful store() of @range will have done. The driver takes a lock that it
 * found at probe for a stored one, and does not write it again.
 */
static const char *outcome_text(const struct chip *chip, struct nor25_range range)
{
	static const char doubt[] =
		"If the bootloader did that by a volatile write, the lock may still not be stored.";

	if (range.end && locks_are_exactly(&chip->locks, range) && chip_has_volatile_bits(chip) &&
	    !chip->by_blocks)
		return format("%s was locked already. %s To be sure, ask for 'none' first.",
			      range_text(range), doubt);

	return format("%s is locked, now and after a power cycle.",
		      range.end ? range_text(range) : "Nothing");
}

static void print_result(const struct chip *chip, const char *outcome)
{
	struct warnings warnings = {};

	chip_print_map(chip, &chip->locks);
	putchar('\n');
	print_paragraph(stdout, "", "", outcome);

	warnings_about_chip(&warnings, chip);
	warnings_print(&warnings, 0);
}

static void dry_run(struct chip *chip, struct nor25_range range, struct words risks)
{
	const char *action = range.end ? format("lock %s", range_text(range)) :
					 "unlock the whole chip";

	if (chip->mode == MODE_HARDWARE && !chip_ignores_wp(chip) && !chip->by_blocks)
		words_add(&risks,
			  "SRP0 is set, so the chip may refuse this while the /WP pin is low.");

	chip->locks = locks_of_range(range);
	print_result(chip, format("Nothing was changed. This would %s.", action));
	if (risks.count)
		putchar('\n');
	print_risks(stdout, &risks);
}

int command_protect(const struct arguments *args)
{
	struct words words = args->operands, risks;
	struct chips chips = chips_find();
	struct chip *chip = take_chip(&chips, &words);
	struct request request;
	const char *outcome;

	if (!chip_read_protection(chip))
		die(EXIT_REFUSED, "%s: %s", chip->device, chip->error);

	request = request_parse(&chip->layout, &words);
	die_unless_possible(chip, &request);
	risks = find_risks(chip, request.range);

	if (args->dry_run) {
		dry_run(chip, request.range, risks);
		return EXIT_DONE;
	}

	if (faccessat(AT_FDCWD, format("%s/protected_range", chip->attributes), W_OK, AT_EACCESS))
		die(EXIT_REFUSED, "cannot change the lock of %s: %s", chip->device,
		    errno == EACCES ? "only root may do that" : strerror(errno));
	if (risks.count && !args->yes)
		ask(&risks);

	outcome = outcome_text(chip, request.range);
	store(chip, request.range);
	print_result(chip, outcome);
	flush_or_die("the lock is stored, but cannot be shown on standard output");

	return EXIT_DONE;
}
