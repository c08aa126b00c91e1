/* SPDX-License-Identifier: GPL-2.0-only */
/* Ranges of bytes, and the BP bits that protect them. */

#ifndef NOR25_LIB_PROTECT_H
#define NOR25_LIB_PROTECT_H

#include <linux/mtd/spi-nor25.h>

/* @end is exclusive. The empty range is always { 0, 0 }. */
struct nor25_range {
	u32 start;
	u32 end;
};

/* The two ranges that a chip can protect on either side of an impossible one. */
struct nor25_nearest {
	struct nor25_range less;
	struct nor25_range more;
};

/* Room for nor25_range_text(). */
#define NOR25_RANGE_TEXT	sizeof("0x000000-0x000000")

static inline struct nor25_range nor25_range_at(u32 start, u32 len)
{
	return (struct nor25_range){ start, start + len };
}

static inline struct nor25_range nor25_whole_chip(const struct nor25_part *part)
{
	return nor25_range_at(0, part->size);
}

static inline u32 nor25_range_size(struct nor25_range range)
{
	return range.end - range.start;
}

static inline bool nor25_range_covers(struct nor25_range outer, struct nor25_range inner)
{
	return !inner.end || (outer.start <= inner.start && inner.end <= outer.end);
}

static inline bool nor25_range_equals(struct nor25_range a, struct nor25_range b)
{
	return a.start == b.start && a.end == b.end;
}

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
