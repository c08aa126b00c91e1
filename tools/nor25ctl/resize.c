// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finds the smallest change of sizes after which a group of partitions can be locked.
 *
 * The group lies at one end of the chip, so it has one border with the rest, and that border
 * must move to where a lock can end. The borders of all partitions cut the chip into pieces. One
 * piece below the group's border grows or shrinks, one above it does the opposite, and all that
 * lies between the two slides along. Partitions so keep their order, nesting and overlaps.
 */

#include <stdint.h>
#include <stdlib.h>

#include "map.h"
#include "resize.h"

/* The pieces on one side of the border that are worth trying, the best first. */
enum choice { LARGEST_GAP, LARGEST, ADJACENT, CHOICES };

static void choose_pieces(const struct layout *layout, struct nor25_range side, u32 border,
			  struct nor25_range pieces[CHOICES])
{
	struct nor25_range piece = { .end = side.start };

	while (piece.end < side.end) {
		piece = (struct nor25_range){ piece.end, layout_next_border(layout, piece.end) };

		if (!layout_innermost_at(layout, piece.start) &&
		    nor25_range_size(piece) > nor25_range_size(pieces[LARGEST_GAP]))
			pieces[LARGEST_GAP] = piece;
		if (nor25_range_size(piece) > nor25_range_size(pieces[LARGEST]))
			pieces[LARGEST] = piece;
		if (piece.start == border || piece.end == border)
			pieces[ADJACENT] = piece;
	}
}

/* A gap may vanish, but a partition must keep an erase block. */
static bool can_change(const struct layout *layout, struct nor25_range piece, int change)
{
	int least = layout_innermost_at(layout, piece.start) ? layout->erase_size : 0;

	return piece.end && (change > 0 || (int)nor25_range_size(piece) + change >= least);
}

/* Returns a copy of @layout in which every border from @first to @last has moved by @shift. */
static struct layout slide(const struct layout *layout, u32 first, u32 last, int shift)
{
	struct layout copy = { .part = layout->part, .erase_size = layout->erase_size };

	for_each_partition(p, layout) {
		struct partition moved = *p;

		if (first <= p->range.start && p->range.start <= last)
			moved.range.start += shift;
		if (first <= p->range.end && p->range.end <= last)
			moved.range.end += shift;
		layout_add(&copy, &moved);
	}

	return copy;
}

static size_t count_unaligned(const struct layout *layout)
{
	size_t count = 0;

	for_each_partition(p, layout)
		count += !layout_is_aligned(layout, p->range);

	return count;
}

/* Of the ways to move @border by @shift, takes the first that leaves the most aligned. */
static bool move_border(const struct layout *layout, u32 border, int shift, struct layout *best)
{
	struct nor25_range below[CHOICES] = {}, above[CHOICES] = {};
	size_t fewest = SIZE_MAX;

	choose_pieces(layout, (struct nor25_range){ 0, border }, border, below);
	choose_pieces(layout, (struct nor25_range){ border, layout->part->size }, border, above);

	for (enum choice i = 0; i < CHOICES; i++) {
		for (enum choice j = 0; j < CHOICES; j++) {
			struct layout moved;

			if (!can_change(layout, below[i], shift) ||
			    !can_change(layout, above[j], -shift))
				continue;

			moved = slide(layout, below[i].end, above[j].start, shift);
			if (count_unaligned(&moved) < fewest) {
				fewest = count_unaligned(&moved);
				*best = moved;
			}
		}
	}

	return fewest != SIZE_MAX;
}

/*
 * Returns a copy of @layout in which the partitions within @group have grown over the gaps
 * between them, and over a gap that keeps them from an end of the chip where a lock can be.
 */
struct layout resize_over_gaps(const struct layout *layout, struct nor25_range group)
{
	bool has_bottom = layout->part->status->bottom;
	struct layout copy = slide(layout, 0, 0, 0);
	struct ranges gaps = map_gaps(layout);

	for (size_t i = 0; i < gaps.count; i++) {
		struct nor25_range gap = gaps.items[i];
		bool at_an_end = group.end == layout->part->size || (has_bottom && !group.start);
		bool reaches_an_end = gap.end == layout->part->size || (has_bottom && !gap.start);

		if (!nor25_range_covers(group, gap) && (at_an_end || !reaches_an_end))
			continue;

		for_each_partition(p, &copy) {
			if (!nor25_range_covers(group, p->range))
				continue;
			if (p->range.end == gap.start || (!gap.start && p->range.start == gap.end))
				p->range = nor25_range_span(p->range, gap);
			group = nor25_range_span(group, p->range);
		}
	}

	return copy;
}

/**
 * resize_to_lock() - change a layout so that a group of its partitions can be locked
 * @layout: the layout
 * @wanted: the bytes of the group, which the chip cannot lock
 * @only_grow: whether the group must not become smaller
 * @resized: receives the new layout
 * @locked: receives the bytes of the group in the new layout
 *
 * Of two changes of the same size, this takes the one that makes the group larger.
 *
 * Return: false if there is no such change.
 */
bool resize_to_lock(const struct layout *layout, struct nor25_range wanted, bool only_grow,
		    struct layout *resized, struct nor25_range *locked)
{
	bool at_top = wanted.end == layout->part->size;
	struct nor25_range range = {};
	int best = 0;

	if (wanted.start && !at_top)
		return false;

	while (nor25_protect_next(layout->part, &range)) {
		int growth = (int)nor25_range_size(range) - (int)nor25_range_size(wanted);

		if (at_top ? range.end != wanted.end : range.start)
			continue;
		if (!layout_is_aligned(layout, range) || (only_grow && growth < 0))
			continue;
		if (best && (abs(growth) > abs(best) || (abs(growth) == abs(best) && growth < 0)))
			continue;

		if (at_top ? move_border(layout, wanted.start, -growth, resized) :
			     move_border(layout, wanted.end, growth, resized)) {
			best = growth;
			*locked = range;
		}
	}

	return best;
}
