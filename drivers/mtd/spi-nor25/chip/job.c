// SPDX-License-Identifier: GPL-2.0-only
/* Waiting for a job (a program, an erase or a status write) to end. */

#include <linux/delay.h>

#include "../parts/parts.h"
#include "internal.h"

/* For a chip whose maximum is small beside the host's own delays. */
#define NOR25_TIMEOUT_EXTRA_US	(20 * USEC_PER_MSEC)

/* A controller's own polls cost no CPU, so they come as fast as the bus has them. */
#define NOR25_CONTROLLER_POLL_US	2

/* For a job of unknown age: often enough for a page, and seldom enough for a chip erase. */
#define NOR25_IDLE_POLL_MIN_NS	(100 * NSEC_PER_USEC)
#define NOR25_IDLE_POLL_MAX_NS	(10 * NSEC_PER_MSEC)

/* Well beyond the datasheet's maximum, since slower chips share our parts' IDs. */
static u32 nor25_timeout_us(const struct nor25_time *time)
{
	return 2 * time->max_us + NOR25_TIMEOUT_EXTRA_US;
}

/* The chip may be busy from before the probe, with the longest job of any part it may be. */
void nor25_timeout_init(struct nor25_chip *chip)
{
	bool with_extra = chip->part ? chip->part->is_extra : chip->board.extra_parts;
	const struct nor25_part *part;
	unsigned int i;

	chip->timeout_us = 0;
	for (i = 0; (part = nor25_part_at(i, with_extra, NULL)); i++)
		chip->timeout_us = max(chip->timeout_us,
				       nor25_timeout_us(&part->times[NOR25_ERASE_CHIP]));
}

/* Sends 06h for @job, whose time limit then holds for every wait until the next job. */
int nor25_write_enable(struct nor25_chip *chip, enum nor25_job job)
{
	chip->timeout_us = nor25_timeout_us(&chip->part->times[job]);

	return nor25_bus_command(chip, SPINOR_OP_WREN);
}

static int nor25_poll_status(struct nor25_chip *chip, u8 *status)
{
	chip->counts.polls++;

	return nor25_bus_read_register(chip, SPINOR_OP_RDSR, status, 1);
}

static int nor25_check_timeout(struct nor25_chip *chip, s64 busy_ns)
{
	if (busy_ns <= (s64)chip->timeout_us * NSEC_PER_USEC)
		return 0;

	chip->counts.timeouts++;
	nor25_report_fault(chip, "chip still busy after %u ms", chip->timeout_us / 1000);
	nor25_report_event(chip, NOR25_EVENT_TIMEOUT);

	return -ETIMEDOUT;
}

/* Waits for a job of unknown kind and age, if there is one. */
int nor25_wait_till_ready(struct nor25_chip *chip)
{
	ktime_t start = ktime_get();
	s64 elapsed_ns;
	ktime_t poll_at;
	u8 status;
	int ret;

	for (;;) {
		elapsed_ns = ktime_get() - start;
		ret = nor25_poll_status(chip, &status);
		if (ret)
			return ret;
		if (!(status & SR_WIP))
			return 0;

		ret = nor25_check_timeout(chip, elapsed_ns);
		if (ret)
			return ret;

		/* A sixteenth of the time so far, within bounds. */
		poll_at = ktime_get() + clamp_t(s64, elapsed_ns >> 4, NOR25_IDLE_POLL_MIN_NS,
						NOR25_IDLE_POLL_MAX_NS);
		if (elapsed_ns < nor25_timer_margin(chip))
			nor25_timer_wait_until(chip, poll_at);
		else
			nor25_timer_sleep_then_spin(chip, poll_at, poll_at);
	}
}

/*
 * An end must show twice: after a misread, the next command would be lost. That
 * would cost a page 1% of its time, so a page that is due to end is believed.
 */
static int nor25_job_read_status(struct nor25_chip *chip, s64 age_ns, u8 *status)
{
	bool end_expected = chip->job.kind == NOR25_PROGRAM &&
			    nor25_poll_end_is_expected(chip->job.estimate, age_ns);
	int ret;

	ret = nor25_poll_status(chip, status);
	if (!ret && !(*status & SR_WIP) && !end_expected)
		ret = nor25_poll_status(chip, status);

	return ret;
}

/* Records a job on @len bytes whose command has just been sent, and looks whether it runs. */
int nor25_job_begin(struct nor25_chip *chip, enum nor25_job kind, u32 len)
{
	struct nor25_job_state *job = &chip->job;
	u8 status;
	int ret;

	*job = (struct nor25_job_state){
		.kind = kind,
		.serial = job->serial + 1,
		.power_losses = chip->power_losses,
		.start = ktime_get(),
		.estimate = &chip->estimates[kind],
		.typical_ns = (u64)chip->part->times[kind].typical_us * NSEC_PER_USEC,
		.may_suspend_at = NOR25_NEVER,
	};
	if (kind == NOR25_PROGRAM) {
		job->estimate += (len - 1) / NOR25_ESTIMATE_BYTES;
		job->typical_ns = job->typical_ns * len / NOR25_PAGE_SIZE;
	}
	chip->counts.jobs[kind]++;

	ret = nor25_poll_status(chip, &status);
	if (ret)
		return ret;

	/* On a slow bus every page ends so. It will be read back, so one poll is enough. */
	if (kind == NOR25_PROGRAM && !(status & (SR_WIP | SR_WEL)) &&
	    ktime_get() - job->start >= job->typical_ns / 2) {
		job->result = NOR25_JOB_DONE_BEFORE_POLL;
		return 0;
	}

	if (!(status & SR_WIP))
		ret = nor25_poll_status(chip, &status);
	if (!ret && (status & SR_WIP))
		job->result = NOR25_JOB_RUNNING;

	return ret;
}

int nor25_job_read_sus(struct nor25_chip *chip, bool *suspended)
{
	u8 high;
	int ret;

	ret = nor25_bus_read_register(chip, SPINOR_OP_RDCR, &high, 1);
	if (ret)
		return ret;

	*suspended = high << 8 & chip->part->status->suspended;

	return 0;
}

int nor25_job_send_resume(struct nor25_chip *chip)
{
	int ret;

	chip->job.resume_due = false;
	ret = nor25_bus_command(chip, NOR25_OP_ERASE_RESUME);
	/* BUSY takes up to 200 ns to come back. */
	udelay(1);

	return ret;
}

/* Notes that the job had not ended at @age_ns. Fails if it is out of time. */
static int nor25_job_still_running(struct nor25_chip *chip, s64 age_ns)
{
	struct nor25_job_state *job = &chip->job;
	s64 max_ns = (s64)chip->part->times[job->kind].max_us * NSEC_PER_USEC;

	/*
	 * If suspends may be why an erase is overdue, it gets its whole time again,
	 * undisturbed. That is decided just short of its limit.
	 */
	if (job->suspended_at && job->may_suspend_at != NOR25_NEVER && age_ns >= 2 * max_ns) {
		job->may_suspend_at = NOR25_NEVER;
		job->start += age_ns;
		age_ns = 0;
	}
	job->busy_ns = age_ns;

	return nor25_check_timeout(chip, age_ns);
}

/*
 * BUSY has cleared after an erase suspend, but SUS is not set. Either the erase has
 * ended, or this is the first W25Q16, which suspends but has no SUS bit. An idle chip
 * ignores an erase resume, so send one, and see whether BUSY comes back.
 */
static int nor25_job_resume_without_sus(struct nor25_chip *chip, s64 age_ns)
{
	struct nor25_job_state *job = &chip->job;
	u8 status;
	int ret;

	ret = nor25_job_send_resume(chip);
	if (ret)
		return ret;

	ret = nor25_job_read_status(chip, age_ns, &status);
	if (ret)
		return ret;
	if (status & SR_WIP)
		return nor25_job_still_running(chip, age_ns);

	/*
	 * A chip without SUS would look the same if it had missed the resume. Such a
	 * chip has no SFDP either, and its block is read back.
	 */
	job->result = chip->sfdp_size && !(status & SR_WEL) ? NOR25_JOB_CONFIRMED :
							      NOR25_JOB_UNVERIFIED;

	return 0;
}

/* Looks once whether the running job has ended, and records what it finds. */
int nor25_job_poll(struct nor25_chip *chip)
{
	struct nor25_job_state *job = &chip->job;
	s64 age_ns = ktime_get() - job->start;
	bool suspended = false;
	u8 status;
	int ret;

	ret = nor25_job_read_status(chip, age_ns, &status);
	if (ret)
		return ret;
	if (status & SR_WIP)
		return nor25_job_still_running(chip, age_ns);

	if (job->suspended_at) {
		ret = nor25_job_read_sus(chip, &suspended);
		if (ret)
			return ret;
	}

	/* It stands still if our suspend took effect late, or our resume did not. */
	if (suspended) {
		job->may_suspend_at = NOR25_NEVER;
		ret = nor25_job_send_resume(chip);

		return ret ? ret : nor25_job_still_running(chip, age_ns);
	}

	if (job->resume_due)
		return nor25_job_resume_without_sus(chip, age_ns);

	if (!job->suspended_at)
		nor25_poll_update_estimate(job->estimate, job->typical_ns, job->busy_ns, age_ns);
	job->result = status & SR_WEL ? NOR25_JOB_UNVERIFIED : NOR25_JOB_CONFIRMED;

	return 0;
}

/**
 * nor25_job_next_poll() - when to poll next, and until when to sleep for that
 * @chip: the chip
 * @sleep_until: gets the time for the timer; from then on the caller stays awake
 *
 * Waking late does harm only around the time when the job is expected to end. So
 * only then is the CPU kept, for at most twice as long as a sleep can be late.
 * After a suspend it is not: the readers need it.
 *
 * Return: the time of the next poll.
 */
static ktime_t nor25_job_next_poll(const struct nor25_chip *chip, ktime_t *sleep_until)
{
	const struct nor25_job_state *job = &chip->job;
	s64 poll_ns = nor25_poll_next(job->estimate, job->typical_ns, job->busy_ns);
	s64 end_ns = nor25_poll_expected_end(job->estimate, job->typical_ns);
	s64 margin_ns = nor25_timer_margin(chip);

	if (job->suspended_at || poll_ns + margin_ns <= end_ns ||
	    job->busy_ns >= end_ns + margin_ns)
		*sleep_until = job->start + poll_ns;
	else
		*sleep_until = job->start + max(poll_ns, end_ns) - margin_ns;

	return job->start + poll_ns;
}

/*
 * A controller keeps the bus while it polls, so only a program is short enough.
 * Its driver sleeps meanwhile, so a wake-up must take only a small part of a page.
 */
static bool nor25_job_suits_controller(const struct nor25_chip *chip)
{
	s64 typical_ns = (s64)chip->part->times[NOR25_PROGRAM].typical_us * NSEC_PER_USEC;

	return chip->job.kind == NOR25_PROGRAM && nor25_bus_can_poll(chip) &&
	       nor25_timer_margin(chip) < typical_ns / 4;
}

/* Polls, and has the controller go on with that if it can. */
static int nor25_job_poll_with_controller(struct nor25_chip *chip)
{
	struct nor25_job_state *job = &chip->job;
	int ret;

	ret = nor25_job_poll(chip);
	if (ret || !nor25_job_is_running(chip) || !nor25_job_suits_controller(chip))
		return ret;

	/* It gets the whole time limit, since some controllers log each timeout. */
	ret = nor25_bus_poll_ready(chip, NOR25_CONTROLLER_POLL_US,
				   DIV_ROUND_UP(chip->timeout_us, 1000));
	if (ret)
		return ret;

	/* The job ran until about now, so the next need not hold the bus as long. */
	job->busy_ns = ktime_get() - job->start;

	/* Some controllers call a timeout a success. */
	return nor25_job_poll(chip);
}

/* Polls the job to its end, and lets nobody else near the chip. */
int nor25_job_wait(struct nor25_chip *chip)
{
	ktime_t poll_at, sleep_until;
	int ret = 0;

	while (!ret && nor25_job_is_running(chip)) {
		poll_at = nor25_job_next_poll(chip, &sleep_until);
		nor25_timer_sleep_then_spin(chip, sleep_until, poll_at);
		ret = nor25_job_poll_with_controller(chip);
	}

	return ret;
}

/*
 * As nor25_job_wait(), but lets go of the bus between the polls, and at least
 * once. So on return the chip may be in any condition, or at work on another job.
 */
int nor25_job_wait_unlocked(struct nor25_chip *chip)
{
	struct nor25_job_state *job = &chip->job;
	ktime_t poll_at = 0, sleep_until = 0;
	u32 serial = job->serial;
	int ret;

	do {
		if (nor25_job_is_running(chip))
			poll_at = nor25_job_next_poll(chip, &sleep_until);

		mutex_unlock(&chip->io_lock);
		nor25_timer_sleep_then_spin(chip, sleep_until, poll_at);
		mutex_lock(&chip->io_lock);

		if (job->serial != serial || !nor25_job_is_running(chip) ||
		    !nor25_chip_is(chip, NOR25_READY))
			return 0;

		ret = nor25_job_poll_with_controller(chip);
	} while (!ret && nor25_job_is_running(chip));

	return ret;
}

/*
 * For a job whose command has just been sent, and during which nobody may read. BUSY
 * must read clear once more at the end, because a misread would lose the next command.
 */
int nor25_job_begin_and_wait(struct nor25_chip *chip, enum nor25_job kind, u32 len)
{
	return nor25_job_begin(chip, kind, len) ?: nor25_job_wait(chip) ?:
	       nor25_wait_till_ready(chip);
}
