/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef NOR25_TIMER_H
#define NOR25_TIMER_H

#include <linux/ktime.h>

/**
 * struct nor25_timer - how well sleeping works on this system
 * @late_ns: about the most by which recent sleeps have ended late. Tasks update
 *	     it without a lock, and an update that gets lost does no harm.
 */
struct nor25_timer {
	u32 late_ns;
};

s64 nor25_timer_margin(const struct nor25_timer *timer);
void nor25_timer_wait(struct nor25_timer *timer, ktime_t sleep_until, ktime_t until);
void nor25_timer_wait_exactly(struct nor25_timer *timer, ktime_t until);

#endif
