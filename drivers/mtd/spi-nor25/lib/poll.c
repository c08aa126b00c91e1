// SPDX-License-Identifier: GPL-2.0-only
/*
 * When to poll a busy chip. An early poll costs bus time and a wake-up, and a late
 * one leaves the chip idle. So the first comes when the last job of the kind was
 * still running, and the next ones in small steps. Times count from the job's start.
 */

#include <linux/minmax.h>
#include <linux/time64.h>

#include "lib.h"

/* A step is this fraction of the time so far, so an end is seen less than 2% late. */
#define NOR25_POLL_STEPS	64

/* From here on, the polls of a whole quarter cost under 1% of the bus's time. */
#define NOR25_LONG_JOB_NS	(10 * NSEC_PER_MSEC)

/* Early enough for the usual spread of a chip's times, at the price of 19 steps. */
static u64 nor25_three_quarters(u64 ns)
{
	return ns - ns / 4;
}

static u64 nor25_poll_first(const struct nor25_poll_estimate *estimate, u64 typical_ns)
{
	/* Chips are often quicker than their datasheets, but seldom twice as quick. */
	if (!estimate->duration_ns)
		return typical_ns / 2;

	if (estimate->duration_ns > NOR25_LONG_JOB_NS)
		return nor25_three_quarters(estimate->duration_ns);

	return estimate->duration_ns;
}

u64 nor25_poll_next(const struct nor25_poll_estimate *estimate, u64 typical_ns, u64 elapsed_ns)
{
	u64 first_ns = nor25_poll_first(estimate, typical_ns);

	return elapsed_ns < first_ns ? first_ns : elapsed_ns + elapsed_ns / NOR25_POLL_STEPS;
}

/* When the job will most likely end. */
u64 nor25_poll_expected_end(const struct nor25_poll_estimate *estimate, u64 typical_ns)
{
	return estimate->duration_ns ? estimate->duration_ns : typical_ns;
}

/* Whether an end at @elapsed_ns is within two steps of the last one, or later. */
bool nor25_poll_end_is_expected(const struct nor25_poll_estimate *estimate, u64 elapsed_ns)
{
	return estimate->last_done_ns && elapsed_ns >= estimate->last_done_ns - 2 * estimate->last_done_ns / NOR25_POLL_STEPS;
}

/* The job was last seen running at @busy_ns, and seen finished at @done_ns. */
void nor25_poll_update_estimate(struct nor25_poll_estimate *estimate, u64 typical_ns, u64 busy_ns, u64 done_ns)
{
	u64 first_ns = nor25_poll_first(estimate, typical_ns);

	estimate->last_done_ns = done_ns;

	/* It was over at the first poll, and may have been long before. */
	if (busy_ns < first_ns) {
		estimate->duration_ns = nor25_three_quarters(first_ns);
		return;
	}

	/* Only the first poll found it running. That one came a little late, as each does. */
	if (busy_ns < nor25_poll_next(estimate, typical_ns, first_ns))
		busy_ns = first_ns;

	/* One slow job must not hold up the next for long. */
	estimate->duration_ns = min(busy_ns, 2 * nor25_poll_expected_end(estimate, typical_ns));
}
