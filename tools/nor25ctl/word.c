// SPDX-License-Identifier: GPL-2.0-only
/* Tells the kinds of word on the command line apart: devices, ranges and names. */

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "text.h"
#include "word.h"

/*
 * Returns the N of mtdN, mtdNro or mtdblockN, with or without /dev/, or of a symbolic link to
 * such a device. Returns -1 for any other word.
 */
int word_mtd_number(const char *word)
{
	size_t digits;

	if (*word == '/')
		word = realpath(word, NULL) ?: word;

	skip_prefix(&word, "/dev/");
	if (!skip_prefix(&word, "mtdblock") && !skip_prefix(&word, "mtd"))
		return -1;

	digits = strspn(word, "0123456789");
	if (!digits || digits > 6 || (word[digits] && strcmp(word + digits, "ro")))
		return -1;

	return atoi(word);
}

static bool parse_number(const char **text, u64 *number)
{
	return isdigit((u8)**text) && parse_size(text, number);
}

/* Reads FIRST-LAST or START+SIZE. @end is exclusive, and need not be above @start. */
bool word_parse_range(const char *word, u64 *start, u64 *end)
{
	char sign;

	if (!parse_number(&word, start))
		return false;

	sign = *word++;
	if ((sign != '-' && sign != '+') || !parse_number(&word, end) || *word)
		return false;

	*end += sign == '-' ? 1 : *start;

	return true;
}

/* Returns whether @word stands for a range by itself, without any partition. */
bool word_is_range(const char *word)
{
	u64 start, end;

	skip_prefix(&word, RANGE_PREFIX);

	return !strcmp(word, "all") || !strcmp(word, "none") ||
	       word_parse_range(word, &start, &end);
}

/* Returns whether @word can only be a partition's name, wherever it stands in a command. */
bool word_is_plain_name(const char *word)
{
	return *word && *word != '-' && !strchr(word, ',') && !word_is_range(word) &&
	       word_mtd_number(word) < 0;
}
