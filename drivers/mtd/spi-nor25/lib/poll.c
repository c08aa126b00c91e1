// SPDX-License-Identifier: GPL-2.0-only
/*
 * Decides when to poll a chip that has been seen busy with a job (a program, erase or
 * status write). An early poll costs SPI bus time and a wake-up, and a late one leaves the
 * chip idle. So the first timed poll comes at the age at which the previous job of the same
 * kind was last seen running, and further polls follow in small steps. All times count from
 * the start of the job.
 */

#include <linux/minmax.h>
#include <linux/time64.h>

#include "lib.h"

/* A step is the elapsed time divided by this, so the end is noticed less than 2% late. */
#define NOR25_POLL_STEPS	64

/* Longer jobs are polled throughout their last quarter, which costs under 1% of bus time. */
#define NOR25_LONG_JOB_NS	(10 * NSEC_PER_MSEC)

/*
 * Polling from three quarters of the expected time allows for the usual spread of a chip's
 * times, and costs 19 more polls.
 */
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

/**
 * nor25_poll_next() - choose the time of the next poll
 * @estimate: the poll estimate for this kind of job
 * @typical_ns: the datasheet's typical time for the job
 * @elapsed_ns: the age of the job when it was last seen running
 *
 * Context: Any context. The caller serializes access to @estimate; the driver holds io_lock.
 * Return: the age of the job at which to poll, in nanoseconds.
 */
u64 nor25_poll_next(const struct nor25_poll_estimate *estimate, u64 typical_ns, u64 elapsed_ns)
{
	u64 first_ns = nor25_poll_first(estimate, typical_ns);

	return elapsed_ns < first_ns ? first_ns : elapsed_ns + elapsed_ns / NOR25_POLL_STEPS;
}

/**
 * nor25_poll_expected_end() - predict when a job will end
 * @estimate: the poll estimate for this kind of job
 * @typical_ns: the datasheet's typical time for the job
 *
 * Context: Any context. The caller serializes access to @estimate; the driver holds io_lock.
 * Return: the most likely duration, in nanoseconds.
 */
u64 nor25_poll_expected_end(const struct nor25_poll_estimate *estimate, u64 typical_ns)
{
	return estimate->duration_ns ? estimate->duration_ns : typical_ns;
}

/**
 * nor25_poll_end_is_expected() - whether it is plausible that a job has ended by now
 * @estimate: the poll estimate for this kind of job
 * @elapsed_ns: the age of the job
 *
 * Context: Any context. The caller serializes access to @estimate; the driver holds io_lock.
 * Return: true if the job is at least 97% as old as the previous one was when it was seen
 * finished; false if it is younger, or if there was no previous job.
 */
bool nor25_poll_end_is_expected(const struct nor25_poll_estimate *estimate, u64 elapsed_ns)
{
	return estimate->last_done_ns &&
	       elapsed_ns >= estimate->last_done_ns - 2 * estimate->last_done_ns / NOR25_POLL_STEPS;
}

/**
 * nor25_poll_update_estimate() - learn from a job that has finished
 * @estimate: the poll estimate for this kind of job
 * @typical_ns: the datasheet's typical time for the job
 * @busy_ns: the age of the job when it was last seen running
 * @done_ns: its age when it was seen finished
 *
 * Context: Any context. The caller serializes access to @estimate; the driver holds io_lock.
 */
void nor25_poll_update_estimate(struct nor25_poll_estimate *estimate, u64 typical_ns,
				u64 busy_ns, u64 done_ns)
{
	u64 first_ns = nor25_poll_first(estimate, typical_ns);

	estimate->last_done_ns = done_ns;

	/*
	 * The job was done by the first timed poll, perhaps long before, so poll earlier
	 * next time.
	 */
	if (busy_ns < first_ns) {
		estimate->duration_ns = nor25_three_quarters(first_ns);
		return;
	}

	/*
	 * Only the first timed poll found the job running. Use the time at which that poll
	 * was due: every poll is a little late, and the estimate would otherwise creep
	 * upwards.
	 */
	if (busy_ns < nor25_poll_next(estimate, typical_ns, first_ns))
		busy_ns = first_ns;

	/* The estimate at most doubles, so that one slow job does not delay the next for long. */
	estimate->duration_ns = min(busy_ns, 2 * nor25_poll_expected_end(estimate, typical_ns));
}
