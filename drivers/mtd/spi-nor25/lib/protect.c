// SPDX-License-Identifier: GPL-2.0-only
/*
 * Converts BP bits to the protected range, and back. Only nor25_protect_decode() knows
 * what the bits mean. The other functions try every BP encoding through it, so they
 * cannot disagree with it.
 */

#include <linux/bitfield.h>
#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/minmax.h>

#include "protect.h"

#define BP_BITS		GENMASK(4, 2)

/**
 * nor25_range_text() - format a range for a message
 * @text: a buffer for the result
 * @range: the range
 *
 * Context: Any context.
 * Return: @text, holding the first and the last address, or "none" for the empty range.
 */
const char *nor25_range_text(char text[NOR25_RANGE_TEXT], struct nor25_range range)
{
	if (!range.end)
		return "none";

	snprintf(text, NOR25_RANGE_TEXT, "0x%06x-0x%06x", range.start & 0xffffff,
		 (range.end - 1) & 0xffffff);

	return text;
}

/**
 * nor25_protect_mask() - the status bits that select the protected range
 * @part: the description of the chip
 *
 * Context: Any context.
 * Return: the mask of BP2..BP0, TB, SEC and CMP, as far as the part has them.
 */
u16 nor25_protect_mask(const struct nor25_part *part)
{
	return BP_BITS | part->status->bottom | part->status->sectors | part->status->complement;
}

/*
 * Steps @pattern to the next BP encoding, and returns false when it wraps to zero. It
 * counts upwards, so encodings without CMP come first. That order matters: for every
 * range, the lowest encoding is one that the datasheet lists.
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

/**
 * nor25_protect_decode() - find the range that a status value protects
 * @part: the description of the chip
 * @status: the status register; only its BP bits count
 *
 * Context: Any context.
 * Return: the range, which may be empty.
 */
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

/**
 * nor25_protect_encode() - find the BP bits that protect exactly a range
 * @part: the description of the chip
 * @range: the range
 *
 * Context: Any context.
 * Return: the lowest such encoding, or -EINVAL if there is none.
 */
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

/**
 * nor25_protect_next() - iterate over the ranges that a part can protect
 * @part: the description of the chip
 * @range: the previous range, or the empty range to start; receives the next
 *
 * The ranges come in order of their start, and then of their end.
 *
 * Context: Any context.
 * Return: true if there is another non-empty range.
 */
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

/**
 * nor25_range_span() - the smallest range that covers two ranges
 * @a: one range
 * @b: another range
 *
 * Context: Any context.
 * Return: that range, including any gap between the two.
 */
struct nor25_range nor25_range_span(struct nor25_range a, struct nor25_range b)
{
	if (!a.end || !b.end)
		return a.end ? a : b;

	return nor25_make_range(min(a.start, b.start), max(a.end, b.end));
}

/**
 * nor25_range_common() - the intersection of two ranges
 * @a: one range
 * @b: another range
 *
 * Context: Any context.
 * Return: the bytes that are in both, or the empty range.
 */
struct nor25_range nor25_range_common(struct nor25_range a, struct nor25_range b)
{
	return nor25_make_range(max(a.start, b.start), min(a.end, b.end));
}

/**
 * nor25_range_join() - extend a range by another, unless there is a gap between them
 * @range: the range to extend
 * @more: the range to add
 *
 * Context: Any context.
 * Return: true on success; false if there is a gap, and @range is then unchanged.
 */
bool nor25_range_join(struct nor25_range *range, struct nor25_range more)
{
	struct nor25_range both = nor25_range_span(*range, more);

	if (nor25_range_size(both) > nor25_range_size(*range) + nor25_range_size(more))
		return false;

	*range = both;

	return true;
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

/**
 * nor25_protect_change() - add bytes to the protected range, or remove them
 * @part: the description of the chip
 * @status: the status register before the change
 * @request: the bytes to add or remove
 * @lock: true to add them, false to remove them
 * @nearest: unless NULL, receives the nearest possible ranges on failure
 *
 * Context: Any context.
 * Return: the BP bits that protect exactly the result, or -EINVAL if there are none.
 */
int nor25_protect_change(const struct nor25_part *part, u16 status, struct nor25_range request,
			 bool lock, struct nor25_nearest *nearest)
{
	struct nor25_range now = nor25_protect_decode(part, status);
	struct nor25_range a = now, b = request;
	int bits = -EINVAL;

	if (!lock) {
		a = nor25_make_range(now.start, min(now.end, request.start));
		b = nor25_make_range(max(now.start, request.end), now.end);
	}

	/* The result is the union of a and b, which is one range unless there is a gap. */
	if (nor25_range_join(&a, b))
		bits = nor25_protect_encode(part, a);
	if (bits < 0 && nearest)
		nor25_find_nearest(part, a, b, nearest);

	return bits;
}
