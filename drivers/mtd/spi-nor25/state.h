/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef NOR25_STATE_H
#define NOR25_STATE_H

#include <linux/device.h>
#include <linux/ratelimit.h>

/**
 * enum nor25_condition - what the driver knows about the chip
 * @NOR25_RECOVERING: probe or nor25_chip_recover() is setting it up
 * @NOR25_READY: it is set up, and answers
 * @NOR25_ERASE_SUSPENDED: an erase stands still, so that others can read
 * @NOR25_ASLEEP: it was left for sleep or for other software, and must be set up again
 * @NOR25_FAULTED: it could be in any mode; recovery comes before anything else
 * @NOR25_STUCK: the same, and it has outlasted a time limit. Recovery would
 *		 wait as long again, so that is left to the next call.
 * @NOR25_RELEASED: the driver is unbound, and sends nothing more
 */
enum nor25_condition {
	NOR25_RECOVERING,
	NOR25_READY,
	NOR25_ERASE_SUSPENDED,
	NOR25_ASLEEP,
	NOR25_FAULTED,
	NOR25_STUCK,
	NOR25_RELEASED,
};

enum nor25_event {
	NOR25_EVENT_RECOVER,
	NOR25_EVENT_RECOVERED,
	NOR25_EVENT_SUSPEND_ERASE,
	NOR25_EVENT_RESUME_ERASE,
	NOR25_EVENT_SLEEP,
	NOR25_EVENT_FAULT,
	NOR25_EVENT_TIMEOUT,
	NOR25_EVENT_RELEASE,
};

/**
 * struct nor25_state - the chip's condition
 * @dev: the device that faults are logged for
 * @condition: changes only by nor25_state_event()
 * @outages: how often the chip was found silent, or without its volatile bits
 * @faults: limits the rate of their messages
 * @refusals: the same for refused calls, which must not crowd those out
 */
struct nor25_state {
	struct device *dev;
	enum nor25_condition condition;
	u32 outages;
	struct ratelimit_state faults;
	struct ratelimit_state refusals;
};

void nor25_state_init(struct nor25_state *state, struct device *dev);
void nor25_state_event(struct nor25_state *state, enum nor25_event event);
__printf(2, 3) void nor25_state_fault(struct nor25_state *state, const char *format, ...);
int nor25_state_lost_power(struct nor25_state *state);
int nor25_state_silent(struct nor25_state *state, u32 id);
__printf(2, 3) void nor25_log_refusal(struct nor25_state *state, const char *format, ...);

static inline bool nor25_state_is(const struct nor25_state *state, enum nor25_condition condition)
{
	return state->condition == condition;
}

#endif
