// SPDX-License-Identifier: GPL-2.0-only
/*
 * Status bits to protected range, and back. Only the decoder knows the bits:
 * everything else enumerates it, so nothing can disagree with it.
 */

#include <linux/bitfield.h>
#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/minmax.h>

#include "lib.h"

#define BP_BITS		GENMASK(4, 2)

/* Prints a range as its first and last byte, or as "none". */
const char *nor25_range_text(char text[NOR25_RANGE_TEXT], struct nor25_range range)
{
	if (!range.end)
		return "none";

	snprintf(text, NOR25_RANGE_TEXT, "0x%06x-0x%06x", range.start & 0xffffff,
		 (range.end - 1) & 0xffffff);

	return text;
}

u16 nor25_protect_mask(const struct nor25_part *part)
{
	return BP_BITS | part->status->bottom | part->status->sectors | part->status->complement;
}

/*
 * Counts up within the mask, so patterns without CMP come first. For every
 * range, the lowest pattern is one that the datasheet prints.
 */
static bool nor25_next_bp_bits(const struct nor25_part *part, u16 *pattern)
{
	u16 mask = nor25_protect_mask(part);

	*pattern = (*pattern - mask) & mask;

	return *pattern;
}

static struct nor25_range nor25_make_range(u32 start, u32 end)
{
	return start < end ? (struct nor25_range){ start, end } : (struct nor25_range){};
}

struct nor25_range nor25_protect_decode(const struct nor25_part *part, u16 status)
{
	const struct nor25_status_layout *layout = part->status;
	u32 size = part->protected_kib[!!(status & layout->sectors)][FIELD_GET(BP_BITS, status)];
	bool bottom = status & layout->bottom;

	size *= SZ_1K;
	if (status & layout->complement) {
		size = part->size - size;
		bottom = !bottom;
	}

	if (bottom)
		return nor25_make_range(0, size);

	return nor25_make_range(part->size - size, part->size);
}

/* Returns the bits that protect exactly @range, or -EINVAL. */
int nor25_protect_encode(const struct nor25_part *part, struct nor25_range range)
{
	u16 pattern = 0;

	do {
		if (nor25_range_equals(nor25_protect_decode(part, pattern), range))
			return pattern;
	} while (nor25_next_bp_bits(part, &pattern));

	return -EINVAL;
}

static bool nor25_sorts_before(struct nor25_range a, struct nor25_range b)
{
	return a.start < b.start || (a.start == b.start && a.end < b.end);
}

/* Steps to the part's next range by address. Start from the empty range. */
bool nor25_protect_next(const struct nor25_part *part, struct nor25_range *range)
{
	struct nor25_range next = {};
	u16 pattern = 0;

	while (nor25_next_bp_bits(part, &pattern)) {
		struct nor25_range found = nor25_protect_decode(part, pattern);

		if (nor25_sorts_before(*range, found) &&
		    (!next.end || nor25_sorts_before(found, next)))
			next = found;
	}
	*range = next;

	return next.end;
}

struct nor25_range nor25_range_span(struct nor25_range a, struct nor25_range b)
{
	if (!a.end || !b.end)
		return a.end ? a : b;

	return nor25_make_range(min(a.start, b.start), max(a.end, b.end));
}

struct nor25_range nor25_range_common(struct nor25_range a, struct nor25_range b)
{
	return nor25_make_range(max(a.start, b.start), min(a.end, b.end));
}

/* Adds @more to @range, unless there is a gap between them. Returns whether it has. */
bool nor25_range_join(struct nor25_range *range, struct nor25_range more)
{
	struct nor25_range both = nor25_range_span(*range, more);

	if (nor25_range_size(both) > nor25_range_size(*range) + nor25_range_size(more))
		return false;

	*range = both;

	return true;
}

static struct nor25_range nor25_range_below(struct nor25_range range, u32 limit)
{
	return nor25_make_range(range.start, min(range.end, limit));
}

static struct nor25_range nor25_range_above(struct nor25_range range, u32 limit)
{
	return nor25_make_range(max(range.start, limit), range.end);
}

static void nor25_find_nearest(const struct nor25_part *part, struct nor25_range a,
			       struct nor25_range b, struct nor25_nearest *nearest)
{
	u16 pattern = 0;

	nearest->less = nor25_make_range(0, 0);
	nearest->more = nor25_make_range(0, part->size);

	while (nor25_next_bp_bits(part, &pattern)) {
		struct nor25_range found = nor25_protect_decode(part, pattern);

		if ((nor25_range_covers(a, found) || nor25_range_covers(b, found)) &&
		    nor25_range_size(found) > nor25_range_size(nearest->less))
			nearest->less = found;
		if (nor25_range_covers(found, nor25_range_span(a, b)) &&
		    nor25_range_size(found) < nor25_range_size(nearest->more))
			nearest->more = found;
	}
}

/*
 * Adds @request to what @status protects, or takes it away. Returns the bits
 * for the result, or -EINVAL and, if it is wanted, @nearest.
 */
int nor25_protect_change(const struct nor25_part *part, u16 status, struct nor25_range request,
			 bool lock, struct nor25_nearest *nearest)
{
	struct nor25_range now = nor25_protect_decode(part, status);
	struct nor25_range a = now, b = request;
	int bits = -EINVAL;

	if (!lock) {
		a = nor25_range_below(now, request.start);
		b = nor25_range_above(now, request.end);
	}

	/* The result is a and b: one range, unless there is a gap between them. */
	if (nor25_range_join(&a, b))
		bits = nor25_protect_encode(part, a);
	if (bits < 0 && nearest)
		nor25_find_nearest(part, a, b, nearest);

	return bits;
}
