// SPDX-License-Identifier: GPL-2.0-only
/*
 * How long the protection stays lowered after a write into a window, on a part where
 * lowering and raising it are non-volatile writes, which wear the status register.
 *
 * This is a token bucket. Each raise costs a token, and one comes every long hold. While
 * there is a token the hold is short. Otherwise it is long, and so earns its own token.
 */

#include "lib.h"

#define NOR25_SHORT_HOLD_MS	MSEC_PER_SEC

/* With 9.6 more in a day, that is at most 13 raises, or 27 writes, in any 24 hours. */
#define NOR25_TOKENS		4

/**
 * nor25_lowering_decide() - decide whether lowered protection must be raised now
 * @lowering: the state, which this updates
 * @event: what has happened while the protection is lowered
 * @now_ms: the time, on a clock that also runs during system sleep
 *
 * Return: true if it must be raised. Otherwise ask again at @lowering->until_ms.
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

	/* A suspend may cut a hold short only if there is a token for that. */
	if (!expired && (event == NOR25_LOWERING_TIMER ||
			 (event == NOR25_LOWERING_SUSPEND && lowering->hold_ms == NOR25_LONG_HOLD_MS)))
		return false;

	lowering->until_ms = now_ms;
	lowering->full_at_ms = max(lowering->full_at_ms, now_ms) + NOR25_LONG_HOLD_MS;

	return true;
}
