// SPDX-License-Identifier: GPL-2.0-only
/* Waiting for a job (a program, an erase or a status write) to end. */

#include <linux/delay.h>
#include <linux/sched.h>

#include "parts.h"
#include "wait.h"

#define NOR25_LIMIT_EXTRA_US		(20 * USEC_PER_MSEC)

#define NOR25_CONTROLLER_POLL_US	2

/* Well beyond the datasheet's maximum, since slower chips share our parts' IDs. */
static u32 nor25_wait_limit_us(const struct nor25_time *time)
{
	return 2 * time->max_us + NOR25_LIMIT_EXTRA_US;
}

/* The chip may be busy from before the probe, with the longest job of any part. */
void nor25_waiter_init(struct nor25_waiter *waiter, struct nor25_bus *bus)
{
	const struct nor25_part *part;
	unsigned int i;

	waiter->bus = bus;
	for (i = 0; (part = nor25_part_at(i, NULL)); i++)
		waiter->limit_us = max(waiter->limit_us,
				       nor25_wait_limit_us(&part->times[NOR25_ERASE_CHIP]));
}

void nor25_waiter_set_part(struct nor25_waiter *waiter, const struct nor25_part *part)
{
	waiter->part = part;
}

/* Sends 06h for @job, whose time limit then holds for every wait until the next job. */
int nor25_write_enable(struct nor25_waiter *waiter, enum nor25_job job)
{
	waiter->limit_us = nor25_wait_limit_us(&waiter->part->times[job]);

	return nor25_bus_command(waiter->bus, SPINOR_OP_WREN);
}

static int nor25_wait_read_status(struct nor25_waiter *waiter, u8 *status)
{
	waiter->polls++;

	return nor25_bus_read_register(waiter->bus, SPINOR_OP_RDSR, status, 1);
}

static int nor25_wait_check_limit(struct nor25_waiter *waiter, s64 busy_ns)
{
	struct nor25_state *state = waiter->bus->state;

	if (busy_ns <= (s64)waiter->limit_us * NSEC_PER_USEC)
		return 0;

	waiter->timeouts++;
	nor25_state_fault(state, "chip still busy after %u ms", waiter->limit_us / 1000);
	nor25_state_event(state, NOR25_EVENT_TIMEOUT);

	return -ETIMEDOUT;
}

/* Waits for a job of unknown kind and age, if there is one. */
int nor25_wait_idle(struct nor25_waiter *waiter)
{
	ktime_t start = ktime_get();
	s64 elapsed_ns;
	ktime_t poll_at;
	u8 status;
	int ret;

	for (;;) {
		elapsed_ns = ktime_get() - start;
		ret = nor25_wait_read_status(waiter, &status);
		if (ret)
			return ret;
		if (!(status & SR_WIP))
			return 0;

		ret = nor25_wait_check_limit(waiter, elapsed_ns);
		if (ret)
			return ret;

		/* A sixteenth of the time so far, within bounds. */
		poll_at = ktime_get() + clamp_t(s64, elapsed_ns >> 4, 100 * NSEC_PER_USEC,
						10 * NSEC_PER_MSEC);
		if (elapsed_ns < nor25_timer_margin(&waiter->timer))
			nor25_timer_wait_exactly(&waiter->timer, poll_at);
		else
			nor25_timer_wait(&waiter->timer, poll_at, poll_at);
	}
}

/* An early end must show twice: after a misread, the next command would be lost. */
static int nor25_job_read_status(struct nor25_waiter *waiter, s64 age_ns, u8 *status)
{
	int ret;

	ret = nor25_wait_read_status(waiter, status);
	if (!ret && !(*status & SR_WIP) && age_ns < waiter->job.plausible_ns)
		ret = nor25_wait_read_status(waiter, status);

	return ret;
}

/* Records a job on @len bytes whose command has just been sent, and looks whether it runs. */
int nor25_job_begin(struct nor25_waiter *waiter, enum nor25_job kind, u32 len)
{
	struct nor25_job_state *job = &waiter->job;
	u8 status;
	int ret;

	*job = (struct nor25_job_state){
		.kind = kind,
		.serial = job->serial + 1,
		.start = ktime_get(),
		.pace = &waiter->paces[kind],
		.typical_ns = (u64)waiter->part->times[kind].typical_us * NSEC_PER_USEC,
		.plausible_ns = S64_MAX,
		.may_suspend_at = NOR25_NEVER,
	};
	if (kind == NOR25_PROGRAM) {
		job->pace += (len - 1) / NOR25_PACE_BYTES;
		job->typical_ns = job->typical_ns * len / NOR25_PAGE_SIZE;
		/* It should take as long as the job before, if that was like it. */
		if (job->pace->first_ns && waiter->last_job_ns > job->pace->first_ns / 2)
			job->plausible_ns = waiter->last_job_ns - waiter->last_job_ns / 32;
	}
	waiter->jobs[kind]++;

	ret = nor25_job_read_status(waiter, 0, &status);
	if (ret)
		return ret;

	job->running = status & SR_WIP;

	return 0;
}

int nor25_job_read_sus(struct nor25_waiter *waiter, bool *suspended)
{
	u8 high;
	int ret;

	ret = nor25_bus_read_register(waiter->bus, SPINOR_OP_RDCR, &high, 1);
	if (ret)
		return ret;

	*suspended = high << 8 & waiter->part->status->suspended;

	return 0;
}

int nor25_job_send_resume(struct nor25_waiter *waiter)
{
	int ret;

	ret = nor25_bus_command(waiter->bus, NOR25_OP_RESUME);
	/* BUSY takes up to 200 ns to come back. */
	udelay(1);

	return ret;
}

/* Notes that the job had not ended at @age_ns. Fails if it is out of time. */
static int nor25_job_still_running(struct nor25_waiter *waiter, s64 age_ns)
{
	struct nor25_job_state *job = &waiter->job;
	s64 max_ns = (s64)waiter->part->times[job->kind].max_us * NSEC_PER_USEC;

	/* If suspends may be why an erase is overdue, it gets its whole time again, undisturbed. */
	if (job->suspended_at && job->may_suspend_at != NOR25_NEVER && age_ns >= 2 * max_ns) {
		job->may_suspend_at = NOR25_NEVER;
		job->start += age_ns;
		age_ns = 0;
	}
	job->busy_ns = age_ns;

	return nor25_wait_check_limit(waiter, age_ns);
}

/* Looks once whether the running job has ended, and records what it finds. */
int nor25_job_poll(struct nor25_waiter *waiter)
{
	struct nor25_job_state *job = &waiter->job;
	s64 age_ns = ktime_get() - job->start;
	bool suspended = false;
	u8 status;
	int ret;

	ret = nor25_job_read_status(waiter, age_ns, &status);
	if (ret)
		return ret;
	if (status & SR_WIP)
		return nor25_job_still_running(waiter, age_ns);

	if (job->suspended_at) {
		ret = nor25_job_read_sus(waiter, &suspended);
		if (ret)
			return ret;
	}

	/* It stands still if our suspend took effect late, or our resume did not. */
	if (suspended) {
		job->may_suspend_at = NOR25_NEVER;
		ret = nor25_job_send_resume(waiter);

		return ret ? ret : nor25_job_still_running(waiter, age_ns);
	}

	if (!job->suspended_at)
		nor25_pace_learn(job->pace, job->typical_ns, job->busy_ns, age_ns);
	waiter->last_job_ns = age_ns;
	job->confirmed = !(status & SR_WEL);
	job->running = false;

	return 0;
}

/**
 * nor25_job_next_poll() - when to poll next, and until when to sleep for that
 * @waiter: the chip's waiter
 * @sleep_until: gets the time for the timer; from then on the caller stays awake
 *
 * Waking late does harm only around the time when the job is expected to end. So
 * only then is the CPU kept, for at most twice as long as a sleep can be late.
 * After a suspend it is not: the readers need it.
 *
 * Return: the time of the next poll.
 */
static ktime_t nor25_job_next_poll(const struct nor25_waiter *waiter, ktime_t *sleep_until)
{
	const struct nor25_job_state *job = &waiter->job;
	s64 poll_ns = nor25_pace_next_poll(job->pace, job->typical_ns, job->busy_ns);
	s64 end_ns = nor25_pace_expected(job->pace, job->typical_ns);
	s64 margin_ns = nor25_timer_margin(&waiter->timer);

	if (job->suspended_at || poll_ns + margin_ns <= end_ns ||
	    job->busy_ns >= end_ns + margin_ns)
		*sleep_until = job->start + poll_ns;
	else
		*sleep_until = job->start + max(poll_ns, end_ns) - margin_ns;

	return job->start + poll_ns;
}

/*
 * A controller keeps the bus while it polls, so only a program is short enough.
 * Its driver sleeps meanwhile, so wake-ups must be prompt.
 */
static bool nor25_job_suits_controller(const struct nor25_waiter *waiter)
{
	s64 typical_ns = (s64)waiter->part->times[NOR25_PROGRAM].typical_us * NSEC_PER_USEC;

	return waiter->job.kind == NOR25_PROGRAM && nor25_bus_can_poll(waiter->bus) &&
	       nor25_timer_margin(&waiter->timer) < typical_ns / 4;
}

/* Polls, and has the controller go on with that if it can. */
static int nor25_job_poll_on(struct nor25_waiter *waiter)
{
	struct nor25_job_state *job = &waiter->job;
	int ret;

	ret = nor25_job_poll(waiter);
	if (ret || !job->running || !nor25_job_suits_controller(waiter))
		return ret;

	/* It gets the whole time limit, since some controllers log each timeout. */
	ret = nor25_bus_poll_ready(waiter->bus, NOR25_CONTROLLER_POLL_US,
				   DIV_ROUND_UP(waiter->limit_us, 1000));
	if (ret)
		return ret;

	/*
	 * The job ran until about now, so the next need not hold the bus as long.
	 * The bound is for a wake-up that came late.
	 */
	job->busy_ns = min(ktime_get() - job->start, job->busy_ns + job->busy_ns / 4);

	/* Some controllers call a timeout a success. */
	return nor25_job_poll(waiter);
}

/* Polls the job to its end, and lets nobody else near the chip. */
int nor25_job_finish(struct nor25_waiter *waiter)
{
	ktime_t poll_at, sleep_until;
	int ret = 0;

	while (!ret && waiter->job.running) {
		poll_at = nor25_job_next_poll(waiter, &sleep_until);
		nor25_timer_wait(&waiter->timer, sleep_until, poll_at);
		ret = nor25_job_poll_on(waiter);
	}

	return ret;
}

/*
 * As nor25_job_finish(), but lets go of the bus between the polls, and at least
 * once. So on return the chip may be in any condition, or at work on another job.
 */
int nor25_job_finish_sharing(struct nor25_waiter *waiter)
{
	struct nor25_job_state *job = &waiter->job;
	ktime_t poll_at = 0, sleep_until = 0;
	struct nor25_bus *bus = waiter->bus;
	u32 serial = job->serial;
	int ret;

	do {
		if (job->running)
			poll_at = nor25_job_next_poll(waiter, &sleep_until);

		mutex_unlock(&bus->lock);
		nor25_timer_wait(&waiter->timer, sleep_until, poll_at);
		mutex_lock(&bus->lock);

		if (job->serial != serial || !job->running ||
		    !nor25_state_is(bus->state, NOR25_READY))
			return 0;

		ret = nor25_job_poll_on(waiter);
	} while (!ret && job->running);

	return ret;
}

/* Waits for the job that was just started, and keeps the bus. */
int nor25_wait_job(struct nor25_waiter *waiter, enum nor25_job job, u32 len, bool *confirmed)
{
	int ret;

	ret = nor25_job_begin(waiter, job, len);
	if (ret)
		return ret;

	ret = nor25_job_finish(waiter);
	*confirmed = waiter->job.confirmed;

	return ret;
}

/* For a job whose end must not be misread, and that is read back anyway. */
int nor25_wait_job_and_idle(struct nor25_waiter *waiter, enum nor25_job job, u32 len)
{
	bool confirmed;
	int ret;

	ret = nor25_wait_job(waiter, job, len, &confirmed);
	if (ret)
		return ret;

	return nor25_wait_idle(waiter);
}
