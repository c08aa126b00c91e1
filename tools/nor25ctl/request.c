// SPDX-License-Identifier: GPL-2.0-only
/* Turns NAME..., RANGE, "all" or "none" into a range of a chip, and back. */

#include <stdlib.h>
#include <string.h>

#include "request.h"
#include "text.h"
#include "word.h"

/* Splits a word at its commas, unless it is the name of a partition as it stands. */
struct words request_split(const struct layout *layout, const char *word)
{
	struct words items = {};
	char *rest = format("%s", word);

	if (layout_find_name(layout, word))
		words_add(&items, word);
	else
		while (rest)
			words_add(&items, strsep(&rest, ","));

	return items;
}

static void __noreturn die_of_unknown_name(const struct layout *layout, const char *word)
{
	struct words names = {};

	for_each_partition(p, layout)
		words_add(&names, partition_label(layout, p));

	die(EXIT_USAGE, "there is no partition %s, only %s%s", quote_always(word),
	    words_join(&names, ", ", " and "),
	    *word >= '0' && *word <= '9' ? "; a range is FIRST-LAST or START+SIZE" : "");
}

/* A word that could mean two partitions is an error. One that starts with /dev/ never is. */
static const struct partition *find_partition(const struct layout *layout, const char *word)
{
	const struct partition *found = layout_find_mtd(layout, word_mtd_number(word));

	if (found && *word == '/')
		return found;

	for_each_partition(p, layout) {
		if (p == found || strcmp(p->name, word))
			continue;
		if (found)
			die(EXIT_USAGE,
			    "%s could mean two partitions: write /dev/mtd%d or /dev/mtd%d",
			    quote_always(word), found->mtd, p->mtd);
		found = p;
	}
	if (!found)
		die_of_unknown_name(layout, word);

	return found;
}

static struct nor25_range parse_range(const struct nor25_part *part, const char *word)
{
	u64 start = 0, end = 0;

	skip_prefix(&word, RANGE_PREFIX);
	if (!strcmp(word, "all"))
		return nor25_whole_chip(part);
	if (!word_parse_range(word, &start, &end))
		return (struct nor25_range){};

	/* /proc/mtd shows hexadecimal numbers in that form. */
	if (is_octal(word) || is_octal(strpbrk(word, "+-") + 1))
		die(EXIT_USAGE,
		    "the range %s has a number that starts with 0: put 0x before a hexadecimal one",
		    quote_always(word));
	if (end <= start)
		die(EXIT_USAGE, "the range %s holds no bytes", quote_always(word));
	if (strchr(word, '-') && end - 1 > start && IS_ALIGNED(end - 1, SZ_4K) &&
	    end - 1 <= part->size)
		die(EXIT_USAGE, "the range %s includes its second address: did you mean %s?",
		    quote_always(word), range_text((struct nor25_range){ start, end - 1 }));
	if (end > part->size)
		die(EXIT_REFUSED, "the range %s runs past the end of the chip, which has %s",
		    quote_always(word), size_text(part->size));

	return (struct nor25_range){ start, end };
}

static struct request request_range(const struct layout *layout, const char *word)
{
	const struct partition *namesake = layout_find_name(layout, word);
	struct request request = {};

	if (namesake && strncmp(word, RANGE_PREFIX, strlen(RANGE_PREFIX)) &&
	    (strcmp(word, "all") || nor25_range_size(namesake->range) != layout->part->size))
		die(EXIT_USAGE,
		    "%s is also the name of a partition: write /dev/mtd%d for that, or else %s%s",
		    quote_always(word), namesake->mtd, RANGE_PREFIX, word);

	request.range = parse_range(layout->part, word);
	request.label = range_text(request.range);

	return request;
}

static int compare_starts(const void *first, const void *second)
{
	const struct partition *a = first, *b = second;

	if (a->range.start != b->range.start)
		return a->range.start < b->range.start ? -1 : 1;

	return a->mtd - b->mtd;
}

static struct request request_partitions(const struct layout *layout, const struct words *names)
{
	struct partition *chosen = grow(NULL, names->count, sizeof(*chosen));
	struct request request = {};
	struct words labels = {};

	for (size_t i = 0; i < names->count; i++)
		chosen[i] = *find_partition(layout, names->items[i]);
	qsort(chosen, names->count, sizeof(*chosen), compare_starts);

	for (size_t i = 0; i < names->count; i++) {
		const char *label = partition_label(layout, layout_find_mtd(layout, chosen[i].mtd));
		struct nor25_range range = chosen[i].range;

		if (!range.end)
			die(EXIT_REFUSED, "%s holds no bytes: the kernel has disabled it", label);
		if (i && range.start > request.range.end && !request.hole.end)
			request.hole = (struct nor25_range){ request.range.end, range.start };
		request.range = nor25_range_span(request.range, range);
		words_add_once(&labels, label);
	}
	request.label = words_join(&labels, ", ", " and ");
	request.partitions = labels.count;

	return request;
}

/* Exits if @words, of which there is at least one, are no valid request. */
struct request request_parse(const struct layout *layout, const struct words *words)
{
	struct words items = {};

	for (size_t i = 0; i < words->count; i++) {
		struct words more = request_split(layout, words->items[i]);

		for (size_t j = 0; j < more.count; j++)
			words_add(&items, more.items[j]);
	}

	if (items.count == 1 && word_is_range(items.items[0]))
		return request_range(layout, items.items[0]);

	for (size_t i = 0; i < items.count; i++)
		if (word_is_range(items.items[i]) && !layout_find_name(layout, items.items[i]))
			die(EXIT_USAGE, "%s must stand alone, without other ranges or names",
			    quote_always(items.items[i]));

	return request_partitions(layout, &items);
}

/* Returns what to type to ask for @range: names with @separator between them, if any will do. */
const char *request_text(const struct layout *layout, struct nor25_range range,
			 const char *separator)
{
	struct contents contents = layout_contents(layout, range);
	const char *word = range_text(range);
	struct words names = {};
	bool is_one_name;

	for (size_t i = 0; i < contents.names.count; i++)
		words_add(&names, quote(contents.names.items[i]));

	/* The list "a,b" would be read as a partition of that name. */
	is_one_name = names.count > 1 &&
		      layout_find_name(layout, words_join(&contents.names, ",", ","));

	if (nor25_range_size(range) == layout->part->size)
		word = "all";
	else if (names.count && !contents.has_cut && !contents.has_gap && !is_one_name)
		return words_join(&names, separator, separator);

	return format("%s%s", layout_find_name(layout, word) ? RANGE_PREFIX : "", word);
}
