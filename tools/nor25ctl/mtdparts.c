// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads and writes the kernel's mtdparts syntax:
 *
 *	[mtdparts=][DEVICE:]PARTITION[,PARTITION]...[;DEVICE:PARTITION...]...
 *	PARTITION is SIZE[@OFFSET][(NAME)][ro][lk][slc], and SIZE may be "-" in the last one.
 *
 * A string means here what it means to the kernel's cmdlinepart. The two differences are that
 * a single device needs no name, and that a number which would overflow is an error.
 */

#include <ctype.h>
#include <string.h>

#include "mtdparts.h"
#include "text.h"

/**
 * struct parser - the state while one device's partitions are read
 * @at: the next character
 * @start: the first character of the current partition
 * @index: how many partitions came before it
 * @next_offset: where it starts if it has no offset of its own
 * @layout: receives the partitions
 * @result: receives all else
 */
struct parser {
	const char *at;
	const char *start;
	unsigned int index;
	u64 next_offset;
	struct layout layout;
	struct mtdparts result;
};

/* Records an error in the current partition, and returns false. */
static bool reject(struct parser *parser, const char *reason)
{
	const char *end = parser->at + strcspn(parser->at, ",;");

	parser->result.error = format("partition %u of the layout, %s, %s", parser->index + 1,
				      quote_always(format("%.*s", (int)(end - parser->start),
							  parser->start)), reason);

	return false;
}

static bool read_number(struct parser *parser, u64 *number)
{
	const char *start = parser->at;

	if (!parse_size(&parser->at, number))
		return reject(parser, "has a number that is too large");

	if (is_octal(start) && *number)
		words_addf(&parser->result.notes,
			   "The kernel reads %.*s as an octal number, which makes it %s.",
			   (int)(parser->at - start), start, size_text(*number));

	return true;
}

static bool read_size(struct parser *parser, u64 *size)
{
	if (isspace((u8)*parser->at))
		return reject(parser, "starts with a space, which the kernel does not allow");
	if (!isdigit((u8)*parser->at))
		return reject(parser, "does not start with a size, such as 64k, 0x10000 or -");
	if (!read_number(parser, size))
		return false;

	if (!*size && *parser->at != '.')
		return reject(parser, "has a size of zero");

	return true;
}

static bool read_name(struct parser *parser, const char **name)
{
	const char *end;

	if (!skip_prefix(&parser->at, "(")) {
		*name = format("Partition_%03u", parser->index);
		return true;
	}

	end = strchr(parser->at, ')');
	if (!end)
		return reject(parser, "lacks the ')' after its name");

	*name = format("%.*s", (int)(end - parser->at), parser->at);
	parser->at = end + 1;

	return true;
}

static bool check_end_of_partition(struct parser *parser)
{
	const char *rest = format("%.*s", (int)strcspn(parser->at, ",;"), parser->at);
	const char *hint = "the form is SIZE[@OFFSET][(NAME)][ro][lk]";

	if (!*rest)
		return true;

	if (*rest == '.')
		hint = "a size is a whole number, such as 1536k";
	else if (strchr("iIbB", *rest))
		hint = "a unit is a single letter, such as k or m";
	else if (isspace((u8)*rest))
		hint = "the kernel allows no space there";

	return reject(parser, format("has a stray %s: %s", quote_always(rest), hint));
}

/* Like the kernel, this cuts a partition off at the end of the chip, or leaves it out. */
static void place(struct parser *parser, struct partition *partition, u64 offset, u64 size)
{
	const char *name = quote(partition->name);
	u32 chip_size = parser->layout.part->size;

	parser->next_offset = partition->fills_rest ? chip_size : min(offset + size, chip_size);
	if (offset >= chip_size) {
		words_addf(&parser->result.notes,
			   "%s is left out: it starts at %s, and the chip has only %s.", name,
			   size_text(offset), size_text(chip_size));
		return;
	}

	partition->range = (struct nor25_range){ offset, parser->next_offset };
	if (offset + size > chip_size)
		words_addf(&parser->result.notes,
			   "%s runs past the end of the chip, so it is cut from %s to %s.", name,
			   size_text(size), size_text(chip_size - offset));

	partition->mtd = parser->layout.count;
	layout_add(&parser->layout, partition);
}

static bool read_partition(struct parser *parser)
{
	u64 size = 0, offset = parser->next_offset;
	struct partition partition = {};

	parser->start = parser->at;
	partition.fills_rest = skip_prefix(&parser->at, "-");
	if (!partition.fills_rest && !read_size(parser, &size))
		return false;
	if (skip_prefix(&parser->at, "@") && !read_number(parser, &offset))
		return false;
	if (!read_name(parser, &partition.name))
		return false;

	partition.read_only = skip_prefix(&parser->at, "ro");
	partition.keep_locked = skip_prefix(&parser->at, "lk");
	if (skip_prefix(&parser->at, "slc"))
		parser->result.slc = partition.name;

	if (!check_end_of_partition(parser))
		return false;
	if (partition.fills_rest && *parser->at == ',')
		return reject(parser, "takes the rest of the chip, so it must be the last");

	place(parser, &partition, offset, size);
	parser->index++;

	return true;
}

/* A device's name may itself hold colons, and so may a partition's. */
static bool read_device(struct parser *parser, bool needs_name)
{
	const char *colon = memrchr(parser->at, ':', strcspn(parser->at, "(;"));

	if (colon) {
		parser->result.device = format("%.*s", (int)(colon - parser->at), parser->at);
		parser->at = colon + 1;
	}

	if (colon || !needs_name) {
		do {
			if (!read_partition(parser))
				return false;
		} while (skip_prefix(&parser->at, ","));

		if (colon || !*parser->at)
			return true;
	}

	parser->result.error = "a ';' in the layout must stand between two devices that have names";

	return false;
}

static const char *without_quotes(const char *text)
{
	int len = strlen(text);

	if (len < 2 || text[0] != '"' || text[len - 1] != '"')
		return text;

	return format("%.*s", len - 2, text + 1);
}

/* Removes what surrounds a layout that was copied from a command line or from U-Boot. */
static const char *unwrap(const char *text)
{
	int len;

	while (isspace((u8)*text))
		text++;
	for (len = strlen(text); len && isspace((u8)text[len - 1]); len--)
		;

	text = without_quotes(format("%.*s", len, text));
	skip_prefix(&text, "cmdlinepart.");
	while (skip_prefix(&text, "mtdparts="))
		text = without_quotes(text);

	return text;
}

/**
 * mtdparts_parse() - read one device's partitions from an mtdparts string
 * @text: the string
 * @device: the name of the device, or NULL if the string must have only one
 * @layout: has the part and no partitions, and receives them
 * @result: receives all else
 *
 * Return: true on success. Otherwise, @result has the error.
 */
bool mtdparts_parse(const char *text, const char *device, struct layout *layout,
		    struct mtdparts *result)
{
	const struct layout empty = *layout;
	struct words devices = {};
	bool found = false;

	*result = (struct mtdparts){};
	text = unwrap(text);
	if (!*text) {
		result->error = "the layout is empty";
		return false;
	}

	do {
		struct parser parser = { .at = text, .layout = empty };
		const char *name;

		if (!read_device(&parser, devices.count)) {
			result->error = parser.result.error;
			return false;
		}
		text = parser.at;
		name = parser.result.device;
		words_add_once(&devices, quote(name ?: ""));

		/* Of two lists for one device, the kernel takes the later. */
		if (!device || !name || !strcmp(name, device)) {
			*layout = parser.layout;
			*result = parser.result;
			found = true;
		}
	} while (skip_prefix(&text, ";"));

	if (!found)
		result->error = format("the layout has no device %s, only %s", quote_always(device),
				       words_join(&devices, ", ", " and "));
	else if (!device && devices.count > 1)
		result->error = format("the layout is for several devices: choose %s with --device",
				       words_join(&devices, ", ", " or "));

	return !result->error;
}

static const char *number_text(u32 number)
{
	if (!number || !IS_ALIGNED(number, SZ_1K))
		return format("%u", number);
	if (!IS_ALIGNED(number, SZ_1M))
		return format("%uk", number / SZ_1K);

	return format("%um", number / SZ_1M);
}

/* Writes a layout as an mtdparts string. @device may be NULL. */
const char *mtdparts_text(const struct layout *layout, const char *device)
{
	struct words items = {};
	u32 offset = 0;

	for_each_partition(p, layout) {
		const char *size = p->fills_rest ? "-" : number_text(nor25_range_size(p->range));

		if (p->range.start != offset)
			size = format("%s@%s", size, number_text(p->range.start));
		words_addf(&items, "%s(%s)%s%s", size, p->name, p->read_only ? "ro" : "",
			   p->keep_locked ? "lk" : "");
		offset = p->range.end;
	}

	return format("%s%s%s", device ?: "", device ? ":" : "", words_join(&items, ",", ","));
}
