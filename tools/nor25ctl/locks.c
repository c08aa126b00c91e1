// SPDX-License-Identifier: GPL-2.0-only
/* What a chip protects, and what that means for a given range of it. */

#include "locks.h"
#include "util.h"

/* The empty range adds nothing. */
void ranges_add(struct ranges *ranges, struct nor25_range range)
{
	if (!range.end)
		return;

	ranges->items = grow(ranges->items, ranges->count, sizeof(range));
	ranges->items[ranges->count++] = range;
}

/* Counts the bytes of @range that are in one of @ranges. */
u32 ranges_bytes_in(const struct ranges *ranges, struct nor25_range range)
{
	u32 bytes = 0;

	for (size_t i = 0; i < ranges->count; i++)
		bytes += nor25_range_size(nor25_range_common(ranges->items[i], range));

	return bytes;
}

/* Returns the smallest range that covers all of @ranges. */
struct nor25_range ranges_span(const struct ranges *ranges)
{
	struct nor25_range span = {};

	for (size_t i = 0; i < ranges->count; i++)
		span = nor25_range_span(span, ranges->items[i]);

	return span;
}

/* Returns the locks of a chip on which @range has just been stored. */
struct locks locks_of_range(struct nor25_range range)
{
	struct locks locks = {};

	ranges_add(&locks.live, range);
	ranges_add(&locks.stored, range);

	return locks;
}

bool locks_are_exactly(const struct locks *locks, struct nor25_range range)
{
	return locks->live.count <= 1 && !locks->windows.count &&
	       nor25_range_equals(ranges_span(&locks->live), range) &&
	       nor25_range_equals(ranges_span(&locks->stored), range);
}

/* Returns whether all that is protected now is also protected after a power cycle. */
bool locks_are_stored(const struct locks *locks)
{
	return nor25_range_covers(ranges_span(&locks->stored), ranges_span(&locks->live));
}

static enum lock_state state_of(u32 size, u32 protected, u32 in_windows)
{
	if (protected <= in_windows)
		return in_windows ? STATE_WINDOW : STATE_OPEN;

	return protected - in_windows == size ? STATE_LOCKED : STATE_PARTLY_LOCKED;
}

enum lock_state state_now(const struct locks *locks, struct nor25_range range)
{
	return state_of(nor25_range_size(range), ranges_bytes_in(&locks->live, range),
			ranges_bytes_in(&locks->windows, range));
}

enum lock_state state_stored(const struct locks *locks, struct nor25_range range)
{
	return state_of(nor25_range_size(range), ranges_bytes_in(&locks->stored, range), 0);
}

const char *state_name(enum lock_state state)
{
	static const char *const names[] = {
		[STATE_OPEN] = "open",
		[STATE_WINDOW] = "window",
		[STATE_PARTLY_LOCKED] = "partly locked",
		[STATE_LOCKED] = "locked",
	};

	return names[state];
}
