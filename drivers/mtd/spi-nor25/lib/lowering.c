// SPDX-License-Identifier: GPL-2.0-only
/*
 * Decides how long the protection stays lowered after a write into a window (see wp.h).
 * This is for parts without volatile writes, where lowering the protection and raising
 * it again both wear the status register. The time after the last write is the "hold".
 *
 * A token bucket limits the wear. Each raise costs a token, and the bucket gains one
 * every NOR25_LONG_HOLD_MS. While it has a token, the hold is short. Otherwise the hold
 * is long, and so lasts until the bucket has gained the token for its raise.
 */

#include "lib.h"

#define NOR25_SHORT_HOLD_MS	MSEC_PER_SEC

/*
 * The size of the bucket. It gains 9.6 tokens a day, so any 24 hours have at most 13
 * raises, or 27 status writes with the lowerings around them.
 */
#define NOR25_TOKENS		4

/**
 * nor25_lowering_decide() - decide whether lowered protection must be raised now
 * @lowering: the state, which this updates
 * @event: what has happened while the protection is lowered
 * @now_ms: the time, on a clock that also runs during system sleep
 *
 * Context: Any context. The caller serializes access to @lowering; the driver holds io_lock.
 * Return: true if it must be raised. Otherwise call again at @lowering->until_ms.
 */
bool nor25_lowering_decide(struct nor25_lowering *lowering, enum nor25_lowering_event event,
			   s64 now_ms)
{
	bool has_token = lowering->full_at_ms - now_ms <= (NOR25_TOKENS - 1) * NOR25_LONG_HOLD_MS;
	bool expired = now_ms >= lowering->until_ms;

	if (event == NOR25_LOWERING_WRITE) {
		if (expired)
			lowering->hold_ms = has_token ? NOR25_SHORT_HOLD_MS : NOR25_LONG_HOLD_MS;
		lowering->until_ms = now_ms + lowering->hold_ms;
		return false;
	}

	/* A system suspend ends only a short hold early: a long one has no token yet. */
	if (!expired && (event == NOR25_LOWERING_TIMER ||
			 (event == NOR25_LOWERING_SUSPEND &&
			  lowering->hold_ms == NOR25_LONG_HOLD_MS)))
		return false;

	lowering->until_ms = now_ms;
	lowering->full_at_ms = max(lowering->full_at_ms, now_ms) + NOR25_LONG_HOLD_MS;

	return true;
}
