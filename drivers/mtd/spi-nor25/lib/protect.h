/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Ranges of bytes, and the status bits that protect them. "BP bits" stands for all the
 * bits that select the range: BP2..BP0, and TB, SEC and CMP where the part has them.
 */

#ifndef NOR25_LIB_PROTECT_H
#define NOR25_LIB_PROTECT_H

#include <linux/mtd/spi-nor25.h>

/* @end is exclusive. The empty range is always { 0, 0 }. */
struct nor25_range {
	u32 start;
	u32 end;
};

/* The nearest smaller and larger range that a chip can protect, for one that it cannot. */
struct nor25_nearest {
	struct nor25_range less;
	struct nor25_range more;
};

/* The size of the buffer for nor25_range_text(). */
#define NOR25_RANGE_TEXT	sizeof("0x000000-0x000000")

/**
 * nor25_range_at() - make a range from a start and a length
 * @start: the first byte
 * @len: the length, which may be zero only if @start is
 *
 * Context: Any context.
 * Return: the range.
 */
static inline struct nor25_range nor25_range_at(u32 start, u32 len)
{
	return (struct nor25_range){ start, start + len };
}

/**
 * nor25_whole_chip() - the range of the whole array
 * @part: the description of the chip
 *
 * Context: Any context.
 * Return: the range.
 */
static inline struct nor25_range nor25_whole_chip(const struct nor25_part *part)
{
	return nor25_range_at(0, part->size);
}

/**
 * nor25_range_size() - the size of a range
 * @range: the range
 *
 * Context: Any context.
 * Return: the number of bytes.
 */
static inline u32 nor25_range_size(struct nor25_range range)
{
	return range.end - range.start;
}

/**
 * nor25_range_covers() - whether one range contains another
 * @outer: the containing range
 * @inner: the contained range
 *
 * Context: Any context.
 * Return: true if every byte of @inner is in @outer, or @inner is empty.
 */
static inline bool nor25_range_covers(struct nor25_range outer, struct nor25_range inner)
{
	return !inner.end || (outer.start <= inner.start && inner.end <= outer.end);
}

/**
 * nor25_range_equals() - compare two ranges
 * @a: one range
 * @b: another range
 *
 * Context: Any context.
 * Return: true if they are the same.
 */
static inline bool nor25_range_equals(struct nor25_range a, struct nor25_range b)
{
	return a.start == b.start && a.end == b.end;
}

/**
 * nor25_range_overlaps() - whether two ranges overlap
 * @a: one range
 * @b: another range
 *
 * Context: Any context.
 * Return: true if they have a byte in common.
 */
static inline bool nor25_range_overlaps(struct nor25_range a, struct nor25_range b)
{
	return a.start < b.end && b.start < a.end;
}

struct nor25_range nor25_range_span(struct nor25_range a, struct nor25_range b);
struct nor25_range nor25_range_common(struct nor25_range a, struct nor25_range b);
bool nor25_range_join(struct nor25_range *range, struct nor25_range more);
const char *nor25_range_text(char text[NOR25_RANGE_TEXT], struct nor25_range range);
u16 nor25_protect_mask(const struct nor25_part *part);
struct nor25_range nor25_protect_decode(const struct nor25_part *part, u16 status);
int nor25_protect_encode(const struct nor25_part *part, struct nor25_range range);
bool nor25_protect_next(const struct nor25_part *part, struct nor25_range *range);
int nor25_protect_change(const struct nor25_part *part, u16 status, struct nor25_range request,
			 bool lock, struct nor25_nearest *nearest);

#endif
