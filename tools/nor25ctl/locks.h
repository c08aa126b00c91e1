/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef NOR25CTL_LOCKS_H
#define NOR25CTL_LOCKS_H

#include "lib/protect.h"

/* Ranges that do not overlap. */
struct ranges {
	struct nor25_range *items;
	size_t count;
};

/**
 * struct locks - what a chip protects
 * @live: what it protects now; only block locks give more than one range
 * @windows: the parts of @live that the driver lets Linux write to all the same
 * @stored: what it will protect after a power cycle
 *
 * "Live" and "stored" stand for the datasheets' volatile and non-volatile status bits.
 */
struct locks {
	struct ranges live;
	struct ranges windows;
	struct ranges stored;
};

enum lock_state {
	STATE_OPEN,
	STATE_WINDOW,
	STATE_PARTLY_LOCKED,
	STATE_LOCKED,
};

void ranges_add(struct ranges *ranges, struct nor25_range range);
u32 ranges_bytes_in(const struct ranges *ranges, struct nor25_range range);
struct nor25_range ranges_span(const struct ranges *ranges);
struct locks locks_of_range(struct nor25_range range);
bool locks_are_exactly(const struct locks *locks, struct nor25_range range);
bool locks_are_stored(const struct locks *locks);
enum lock_state state_now(const struct locks *locks, struct nor25_range range);
enum lock_state state_stored(const struct locks *locks, struct nor25_range range);
const char *state_name(enum lock_state state);

#endif
