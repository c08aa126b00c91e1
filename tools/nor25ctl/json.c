// SPDX-License-Identifier: GPL-2.0-only
/* Prints the status as JSON. The manual page describes the members. */

#include <string.h>

#include "json.h"
#include "map.h"

/* Returns the length of the UTF-8 sequence at @p, or zero if RFC 3629 does not allow it. */
static int utf8_length(const u8 *p)
{
	static const u32 lowest[] = { [2] = 0x80, [3] = 0x800, [4] = 0x10000 };
	int len = *p >= 0xf0 ? 4 : *p >= 0xe0 ? 3 : 2;
	u32 code = *p & (0xff >> (len + 1));

	if (*p < 0x80)
		return 1;
	if (*p < 0xc0 || *p >= 0xf8)
		return 0;

	for (int i = 1; i < len; i++) {
		if ((p[i] & 0xc0) != 0x80)
			return 0;
		code = code << 6 | (p[i] & 0x3f);
	}
	if (code < lowest[len] || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff))
		return 0;

	return len;
}

/* JSON cannot hold a byte that is not UTF-8, so each one becomes U+FFFD. */
static const char *string(const char *text)
{
	const u8 *p = (const u8 *)text;
	char *escaped, *end;
	int len;

	if (!text)
		return "null";

	escaped = grow(NULL, strlen(text), sizeof("\\uffff"));
	for (end = escaped; *p; p += len ?: 1) {
		len = utf8_length(p);
		if (!len)
			end += sprintf(end, "\\ufffd");
		else if (*p < ' ' || *p == 0x7f)
			end += sprintf(end, "\\u%04x", *p);
		else if (*p == 0xc2 && p[1] < 0xa0)	/* the controls U+0080 to U+009F */
			end += sprintf(end, "\\u%04x", p[1]);
		else
			end += sprintf(end, "%s%.*s", strchr("\"\\", *p) ? "\\" : "", len, p);
	}

	return format("\"%.*s\"", (int)(end - escaped), escaped);
}

static const char *hex_string(const char *text)
{
	char *hex = format("%*s", (int)(2 * strlen(text)), "");

	for (size_t i = 0; text[i]; i++)
		sprintf(hex + 2 * i, "%02x", (u8)text[i]);

	return string(hex);
}

static const char *boolean(bool value)
{
	return value ? "true" : "false";
}

/* Puts each item on a line of its own, one level deeper than @depth. */
static const char *block(const char *brackets, const struct words *items, int depth)
{
	const char *separator = format(",\n%*s", 2 * depth + 2, "");

	if (!items->count)
		return brackets;

	return format("%c%s%s\n%*s%c", brackets[0], separator + 1,
		      words_join(items, separator, separator), 2 * depth, "", brackets[1]);
}

static void add_member(struct words *members, const char *name, const char *value)
{
	words_addf(members, "\"%s\": %s", name, value);
}

static const char *range_members(struct nor25_range range)
{
	return format("\"start\": %u, \"size\": %u", range.start, nor25_range_size(range));
}

static const char *state_members(const struct locks *locks, struct nor25_range range)
{
	return format("%s, \"now\": \"%s\", \"at_power_up\": \"%s\"", range_members(range),
		      state_name(state_now(locks, range)), state_name(state_stored(locks, range)));
}

static const char *ranges_array(const struct ranges *ranges)
{
	struct words items = {};

	for (size_t i = 0; i < ranges->count; i++)
		words_addf(&items, "{%s}", range_members(ranges->items[i]));

	return block("[]", &items, 3);
}

static const char *partitions_array(const struct chip *chip)
{
	struct words items = {};

	for_each_partition(p, &chip->layout) {
		struct words members = {};

		add_member(&members, "mtd", format("%d", p->mtd));
		add_member(&members, "name", string(p->name));
		add_member(&members, "name_hex", hex_string(p->name));
		add_member(&members, "read_only", boolean(p->read_only));
		words_add(&members, state_members(&chip->locks, p->range));
		words_addf(&items, "{%s}", words_join(&members, ", ", ", "));
	}

	return block("[]", &items, 3);
}

static const char *gaps_array(const struct chip *chip)
{
	struct ranges gaps = map_gaps(&chip->layout);
	struct words items = {};

	for (size_t i = 0; i < gaps.count; i++)
		words_addf(&items, "{%s}", state_members(&chip->locks, gaps.items[i]));

	return block("[]", &items, 3);
}

static const char *otp_array(const struct chip *chip)
{
	struct otp otp = otp_read(chip);
	struct words items = {};

	for (int i = 0; i < otp.count; i++) {
		const struct otp_info *region = &otp.regions[i];
		struct nor25_range range = nor25_range_at(region->start, region->length);

		words_addf(&items, "{%s, \"locked\": %s}", range_members(range),
			   boolean(region->locked));
	}

	return otp.error ? "null" : block("[]", &items, 3);
}

static const char *chip_object(const struct chip *chip)
{
	const struct nor25_part *part = chip->layout.part;
	struct words members = {};

	add_member(&members, "device", string(chip->device));
	add_member(&members, "error", string(chip->error));
	if (chip->error)
		return block("{}", &members, 2);

	add_member(&members, "manufacturer", string(chip->manufacturer));
	add_member(&members, "part", string(part->name));
	add_member(&members, "size", format("%u", part->size));
	add_member(&members, "erase_size", format("%u", chip->layout.erase_size));
	add_member(&members, "protection_scheme", string(chip->by_blocks ? "blocks" : "range"));
	add_member(&members, "status_mode", string(status_mode_names[chip->mode]));
	add_member(&members, "wp_pin", string(chip->wp_pin));
	add_member(&members, "no_new_locks", boolean(chip->no_new_locks));
	add_member(&members, "volatile_protection", boolean(chip->volatile_protection));
	add_member(&members, "lock_sets_srp0", boolean(chip->lock_sets_srp0));
	add_member(&members, "protected", ranges_array(&chip->locks.live));
	add_member(&members, "windows", ranges_array(&chip->locks.windows));
	add_member(&members, "stored", ranges_array(&chip->locks.stored));
	add_member(&members, "partitions", partitions_array(chip));
	add_member(&members, "gaps", gaps_array(chip));
	add_member(&members, "otp", otp_array(chip));

	return block("{}", &members, 2);
}

static const char *warning_object(const struct warning *warning)
{
	struct words members = {};

	add_member(&members, "id", string(warning->id));
	add_member(&members, "device", string(warning->device));
	add_member(&members, "text", string(warning->text));
	add_member(&members, "cure", string(warning->cure));
	add_member(&members, "command", string(warning->command));

	return block("{}", &members, 2);
}

void json_print(const struct chips *chips, const struct warnings *warnings)
{
	struct words members = {}, chip_objects = {}, warning_objects = {};

	for (size_t i = 0; i < chips->count; i++)
		words_add(&chip_objects, chip_object(&chips->items[i]));
	for (size_t i = 0; i < warnings->count; i++)
		words_add(&warning_objects, warning_object(&warnings->items[i]));

	add_member(&members, "chips", block("[]", &chip_objects, 1));
	add_member(&members, "warnings", block("[]", &warning_objects, 1));
	puts(block("{}", &members, 0));
}
