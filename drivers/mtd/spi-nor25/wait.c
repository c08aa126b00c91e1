// SPDX-License-Identifier: GPL-2.0-only
/* Waiting for a busy chip, asleep, and suspending an erase for those who read. */

#include <linux/delay.h>
#include <linux/hrtimer.h>
#include <linux/sched.h>

#include "nor25.h"
#include "trace.h"

/* Beyond twice the datasheet's maximum: slower chips share our parts' IDs. */
#define LIMIT_EXTRA_US		(20 * USEC_PER_MSEC)

/* tSUS is Winbond's figure, and assumed for GigaDevice. */
#define SUSPEND_US		20
#define SUSPEND_TRIES		10

/*
 * Readers get this long from a suspension. The erase then runs at least as long
 * as it stood still, and no less than MIN_RUN_NS, so it always gets half the time.
 */
#define READ_WINDOW_NS		(200 * NSEC_PER_USEC)
#define MIN_RUN_NS		(400 * NSEC_PER_USEC)

/* A sleep shorter than this costs more than it frees. */
#define MIN_SLEEP_NS		(10 * NSEC_PER_USEC)

#define CONTROLLER_POLL_US	2
#define CONTROLLER_POLL_MS	1

/**
 * struct wait - one running job
 * @block: what it erases
 * @start: when it began, moved on by the time spent suspended
 * @may_suspend_at: when it will have had its share; KTIME_MAX for never
 * @was_suspended: a suspend command went out
 */
struct wait {
	struct nor25_range block;
	ktime_t start;
	ktime_t may_suspend_at;
	bool was_suspended;
};

u32 nor25_wait_limit_us(const struct nor25_part *part, enum nor25_job job)
{
	return 2 * part->times[job].max_us + LIMIT_EXTRA_US;
}

static int poll(struct nor25 *nor)
{
	nor->counters.polls++;

	return nor25_bus_read_register(nor, SPINOR_OP_RDSR, 1);
}

static bool is_overdue(struct nor25 *nor, s64 elapsed_ns)
{
	return elapsed_ns > (s64)nor->limit_us * NSEC_PER_USEC;
}

static int timed_out(struct nor25 *nor)
{
	nor->access.stuck = true;
	nor->counters.timeouts++;

	return nor25_fault(nor, -ETIMEDOUT, "chip still busy after %u ms", nor->limit_us / 1000);
}

/* Enables writing for @job, whose time limit then holds until the next one. */
int nor25_begin_job(struct nor25 *nor, enum nor25_job job)
{
	nor->limit_us = nor25_wait_limit_us(nor->part, job);

	return nor25_bus_command(nor, SPINOR_OP_WREN);
}

/* Waits for work of unknown kind and age, and returns the first status byte. */
int nor25_wait_idle(struct nor25 *nor)
{
	ktime_t start = ktime_get();

	for (;;) {
		s64 elapsed_ns = ktime_get() - start;
		int status = poll(nor);
		u32 sleep_us;

		if (status < 0 || !(status & SR_WIP))
			return status;
		if (is_overdue(nor, elapsed_ns))
			return timed_out(nor);

		/* A sixteenth of the time so far, within bounds. */
		sleep_us = 100 + min_t(u64, elapsed_ns, 160 * NSEC_PER_MSEC) / SZ_16K;
		usleep_range(sleep_us, 2 * sleep_us);
	}
}

static int is_suspended(struct nor25 *nor)
{
	int high = nor25_bus_read_register(nor, SPINOR_OP_RDCR, 1);

	return high < 0 ? high : !!(high << 8 & nor->part->status->suspended);
}

/* Returns 1 if the chip stands still, and 0 if it has finished or will not stop. */
static int suspend(struct nor25 *nor)
{
	int tries, status = nor25_bus_command(nor, NOR25_OP_SUSPEND);

	for (tries = 0; status >= 0 && tries < SUSPEND_TRIES; tries++) {
		usleep_range(SUSPEND_US, SUSPEND_US + 5);
		status = poll(nor);
		if (status >= 0 && !(status & SR_WIP))
			return is_suspended(nor);
	}

	return min(status, 0);
}

static int resume(struct nor25 *nor, struct wait *wait, ktime_t stopped_at)
{
	int err = 0;
	ktime_t now;

	/* A read that broke off may have left the chip deaf to opcodes. */
	if (nor->bus.in_doubt)
		err = nor25_bus_end_continuous_read(nor);
	err = err ?: nor25_bus_command(nor, NOR25_OP_RESUME);
	/* BUSY takes up to 200 ns to come back. */
	udelay(1);

	now = ktime_get();
	wait->start += now - stopped_at;
	wait->may_suspend_at = nor->bus.in_doubt ? KTIME_MAX :
			       now + max_t(s64, now - stopped_at, MIN_RUN_NS);

	return err;
}

static int let_readers_in(struct nor25 *nor, struct wait *wait)
{
	ktime_t stopped_at;
	int stopped;

	wait->was_suspended = true;
	wait->may_suspend_at = KTIME_MAX;
	stopped = suspend(nor);
	if (stopped <= 0)
		return stopped;

	stopped_at = ktime_get();
	nor->counters.suspends++;
	nor25_access_serve_readers(nor, wait->block, READ_WINDOW_NS);
	trace_nor25_suspend(nor->dev, wait->block.start, nor25_range_size(wait->block));

	return resume(nor, wait, stopped_at);
}

/* Sleeps until the next poll is due, or until a reader can be let in. */
static void sleep_until(struct nor25 *nor, struct wait *wait, ktime_t due)
{
	DEFINE_WAIT(entry);
	ktime_t until;

	for (;;) {
		prepare_to_wait(&nor->access.reader_came, &entry, TASK_UNINTERRUPTIBLE);
		until = due;
		if (wait->may_suspend_at < due && nor25_access_reader_waits(nor, wait->block))
			until = wait->may_suspend_at;
		if (until - ktime_get() < MIN_SLEEP_NS) {
			__set_current_state(TASK_RUNNING);
			while (ktime_get() < until)
				ndelay(250);
			break;
		}
		if (!schedule_hrtimeout(&until, HRTIMER_MODE_ABS))
			break;
	}
	finish_wait(&nor->access.reader_came, &entry);
}

/*
 * Polls, and counts an erase that stands still as running: BUSY is clear then too.
 * An @early end must show twice, since the next command would be lost on a misread.
 */
static int poll_job(struct nor25 *nor, struct wait *wait, bool early)
{
	int status = poll(nor), stopped;

	if (early && status >= 0 && !(status & SR_WIP))
		status = poll(nor);
	if (status < 0 || (status & SR_WIP) || !wait->was_suspended)
		return status;

	stopped = is_suspended(nor);
	if (stopped <= 0)
		return stopped ?: status;

	/* Our suspend took effect late, or our resume did not. */
	wait->may_suspend_at = KTIME_MAX;

	return nor25_bus_command(nor, NOR25_OP_RESUME) ?: status | SR_WIP;
}

/*
 * Waits for the job that was just started on @len bytes at @addr. Returns 0 if
 * the chip was seen at work on it, and NOR25_UNCONFIRMED if it may have ignored
 * the command.
 */
int nor25_wait_job(struct nor25 *nor, enum nor25_job job, u32 addr, u32 len, bool suspendable)
{
	u64 typical_ns = (u64)nor->part->times[job].typical_us * NSEC_PER_USEC;
	struct wait wait = { .block = { addr, addr + len }, .start = ktime_get() };
	struct nor25_pace *pace = &nor->paces[job];
	s64 busy_ns = 0, elapsed_ns = 0, due_ns = S64_MAX;
	int status, err;

	if (job == NOR25_PROGRAM) {
		pace += (len - 1) / NOR25_PACE_BYTES;
		typical_ns = typical_ns * len / NOR25_PAGE_SIZE;
		/* It should take as long as the job before, if that was like it. */
		if (pace->first_ns && nor->last_job_ns > pace->first_ns / 2)
			due_ns = nor->last_job_ns - nor->last_job_ns / 32;
	}
	wait.may_suspend_at = suspendable ? wait.start + MIN_RUN_NS : KTIME_MAX;
	nor->counters.jobs[job]++;

	status = poll_job(nor, &wait, true);
	if (status < 0 || !(status & SR_WIP))
		return status < 0 ? status : NOR25_UNCONFIRMED;

	for (;;) {
		sleep_until(nor, &wait,
			    wait.start + nor25_pace_next_poll(pace, typical_ns, busy_ns));
		elapsed_ns = ktime_get() - wait.start;
		status = poll_job(nor, &wait, elapsed_ns < due_ns);
		if (status < 0)
			return status;
		if (!(status & SR_WIP))
			break;
		if (is_overdue(nor, elapsed_ns))
			return timed_out(nor);

		busy_ns = elapsed_ns;
		err = 0;
		/* The controller keeps the bus while it polls: too long for an erase. */
		if (job == NOR25_PROGRAM && nor25_bus_can_poll(nor))
			err = nor25_bus_poll_ready(nor, CONTROLLER_POLL_US, CONTROLLER_POLL_MS);
		else if (wait.start + elapsed_ns >= wait.may_suspend_at &&
			 nor25_access_reader_waits(nor, wait.block))
			err = let_readers_in(nor, &wait);
		if (err)
			return err;
	}

	nor25_pace_learn(pace, typical_ns, busy_ns, elapsed_ns);
	nor->last_job_ns = elapsed_ns;

	/* Every part clears WEL when it has done a job. */
	return status & SR_WEL ? NOR25_UNCONFIRMED : 0;
}
