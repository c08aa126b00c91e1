// SPDX-License-Identifier: GPL-2.0-only
/*
 * Waiting for a job (a program, an erase or a status write) to end.
 *
 * chip->job records the last job that was started. Any task that holds io_lock may poll it,
 * so a reader may see the job end before the task that started it does. lib/poll.c
 * estimates from earlier jobs when to poll.
 */

#include <linux/delay.h>

#include "../parts/parts.h"
#include "internal.h"

/* Added to every timeout, since some jobs are short compared with the host's own delays. */
#define NOR25_TIMEOUT_EXTRA_US	(20 * USEC_PER_MSEC)

/* Polls that the controller makes by itself cost no CPU time, so they can be frequent. */
#define NOR25_CONTROLLER_POLL_US	2

/*
 * Bounds of the poll interval for a job of unknown kind and age. The minimum suits a page
 * program, and the maximum a chip erase.
 */
#define NOR25_IDLE_POLL_MIN_NS	(100 * NSEC_PER_USEC)
#define NOR25_IDLE_POLL_MAX_NS	(10 * NSEC_PER_MSEC)

/* The timeout is well beyond the datasheet's maximum, since slower chips share our parts' IDs. */
static u32 nor25_timeout_us(const struct nor25_time *time)
{
	return 2 * time->max_us + NOR25_TIMEOUT_EXTRA_US;
}

/*
 * Sets the timeout for a job that was started before the probe. That could be the longest
 * job of all, a chip erase, on any of the parts that this chip might be.
 */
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

/* Sends WREN for @job, and sets the timeout that applies to every wait until the next job. */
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

/* Like nor25_poll_status(), for the job in chip->job. */
static int nor25_job_poll_status(struct nor25_chip *chip, u8 *status)
{
	/* RDSR returns only the first status byte, which lacks CMP. */
	u8 bp_mask = nor25_protect_mask(chip->part) & 0xff;
	int ret;

	ret = nor25_poll_status(chip, status);

	/*
	 * Only a status write changes the BP bits. If they differ during another job, the bus
	 * was probably floating, and a brown-out may have ended the job early.
	 */
	if (!ret && chip->job.kind != NOR25_WRITE_STATUS &&
	    ((*status ^ nor25_status_live(chip)) & bp_mask))
		chip->job.in_doubt = true;

	return ret;
}

/* Returns the result of a job that was seen busy, and that @status shows to have ended. */
static enum nor25_job_result nor25_job_ended(const struct nor25_job_state *job, u8 status)
{
	return job->in_doubt || (status & SR_WEL) ? NOR25_JOB_UNVERIFIED : NOR25_JOB_CONFIRMED;
}

static int nor25_check_timeout(struct nor25_chip *chip, s64 busy_ns)
{
	if (busy_ns <= (s64)chip->timeout_us * NSEC_PER_USEC)
		return 0;

	chip->counts.timeouts++;
	nor25_report_fault(chip, "chip still busy after %u ms", chip->timeout_us / 1000);
	nor25_update_state(chip, NOR25_EVENT_TIMEOUT);

	return -ETIMEDOUT;
}

/* Polls until BUSY is clear, for a job of unknown kind and age. Keeps io_lock. */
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

		/* The poll interval is a sixteenth of the time waited so far, within bounds. */
		poll_at = ktime_get() + clamp_t(s64, elapsed_ns >> 4, NOR25_IDLE_POLL_MIN_NS,
						NOR25_IDLE_POLL_MAX_NS);
		if (elapsed_ns < nor25_timer_margin(chip))
			nor25_timer_wait_until(chip, poll_at);
		else
			nor25_timer_sleep_then_spin(chip, poll_at, poll_at);
	}
}

/*
 * Polls the status of the running job. A clear BUSY is confirmed by a second RDSR, because
 * after a misread the next command would go to a busy chip and be ignored. The second RDSR
 * would add 1% to a page program, so it is skipped once the page has run for about as long
 * as the previous one did.
 */
static int nor25_job_read_status(struct nor25_chip *chip, s64 age_ns, u8 *status)
{
	bool end_expected = chip->job.kind == NOR25_PROGRAM &&
			    nor25_poll_end_is_expected(chip->job.estimate, age_ns);
	int ret;

	ret = nor25_job_poll_status(chip, status);
	if (!ret && !(*status & SR_WIP) && !end_expected)
		ret = nor25_job_poll_status(chip, status);

	return ret;
}

/*
 * Records a job on @len bytes whose command has just been sent, and checks whether the chip
 * has become busy. If it has not, the result is NOR25_JOB_DONE_BEFORE_POLL for a page
 * program that had time to finish, and otherwise NOR25_JOB_UNVERIFIED.
 */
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

	ret = nor25_job_poll_status(chip, &status);
	if (ret)
		return ret;

	/*
	 * On a slow SPI bus, every page program is over before the first poll. The page
	 * will be read back anyway, so a second RDSR is not needed here.
	 */
	if (kind == NOR25_PROGRAM && !(status & (SR_WIP | SR_WEL)) &&
	    ktime_get() - job->start >= job->typical_ns / 2) {
		job->result = NOR25_JOB_DONE_BEFORE_POLL;
		return 0;
	}

	if (!(status & SR_WIP))
		ret = nor25_job_poll_status(chip, &status);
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

	chip->job.resume_pending = false;
	ret = nor25_bus_command(chip, NOR25_OP_ERASE_RESUME);
	/* After an erase resume, the chip takes up to 200 ns to set BUSY again. */
	udelay(1);

	return ret;
}

/* Records that the job had not ended at @age_ns. Returns -ETIMEDOUT if its time is up. */
static int nor25_job_note_running(struct nor25_chip *chip, s64 age_ns)
{
	struct nor25_job_state *job = &chip->job;
	s64 max_ns = (s64)chip->part->times[job->kind].max_us * NSEC_PER_USEC;

	/*
	 * An erase that has been suspended may be overdue because of the suspends. So just
	 * before it would time out, forbid further suspends and restart its timeout.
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
		return nor25_job_note_running(chip, age_ns);

	/*
	 * BUSY is still clear. Either the erase has ended, or a chip without SUS has missed
	 * the erase resume. Chips without SUS have no SFDP either, so without SFDP the
	 * erase counts as unverified, and the block is read back.
	 */
	job->result = chip->sfdp_size ? nor25_job_ended(job, status) : NOR25_JOB_UNVERIFIED;

	return 0;
}

/* Checks once whether the running job has ended, and records the result in chip->job. */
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
		return nor25_job_note_running(chip, age_ns);

	if (job->suspended_at) {
		ret = nor25_job_read_sus(chip, &suspended);
		if (ret)
			return ret;
	}

	/* The erase is still suspended if our suspend took effect late, or our resume was lost. */
	if (suspended) {
		job->may_suspend_at = NOR25_NEVER;
		ret = nor25_job_send_resume(chip);

		return ret ? ret : nor25_job_note_running(chip, age_ns);
	}

	if (job->resume_pending)
		return nor25_job_resume_without_sus(chip, age_ns);

	if (!job->suspended_at)
		nor25_poll_update_estimate(job->estimate, job->typical_ns, job->busy_ns, age_ns);
	job->result = nor25_job_ended(job, status);

	return 0;
}

/**
 * nor25_job_next_poll() - choose when to poll next, and how long to sleep before that
 * @chip: the chip
 * @sleep_until: returns when the sleep should end; the caller spins from then until the
 *   poll
 *
 * A late wake-up does harm only around the time when the job is expected to end. So the
 * caller spins only then, for at most twice as long as a sleep can be late. It never spins
 * for an erase that has been suspended, because the readers need the CPU.
 *
 * Context: The caller must hold io_lock. Does not sleep, and sends nothing to the chip.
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
 * Whether the controller should poll this job by itself. io_lock stays held meanwhile, so
 * only a page program is short enough. The controller's driver sleeps until the end, so the
 * wake-up latency must also be small compared with a page program.
 */
static bool nor25_job_suits_controller(const struct nor25_chip *chip)
{
	s64 typical_ns = (s64)chip->part->times[NOR25_PROGRAM].typical_us * NSEC_PER_USEC;

	return chip->job.kind == NOR25_PROGRAM && nor25_bus_can_poll(chip) &&
	       nor25_timer_margin(chip) < typical_ns / 4;
}

/* Polls once. If the job still runs, lets the controller poll it to its end where that suits. */
static int nor25_job_poll_with_controller(struct nor25_chip *chip)
{
	struct nor25_job_state *job = &chip->job;
	int ret;

	ret = nor25_job_poll(chip);
	if (ret || !nor25_job_is_running(chip) || !nor25_job_suits_controller(chip))
		return ret;

	/* Give the controller the job's whole timeout, since some controllers log each timeout. */
	ret = nor25_bus_poll_ready(chip, NOR25_CONTROLLER_POLL_US,
				   DIV_ROUND_UP(chip->timeout_us, 1000));
	if (ret)
		return ret;

	/*
	 * Record that the job ran until about now. The poll estimate then starts the polls
	 * of the next page later, so that they hold io_lock for less time.
	 */
	job->busy_ns = ktime_get() - job->start;

	/* Poll once more, because some controllers report success after a timeout. */
	return nor25_job_poll(chip);
}

/* Polls the job until it ends. Keeps io_lock, so no other task can use the chip meanwhile. */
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
 * Like nor25_job_wait(), but drops and retakes io_lock before each poll, and at least once
 * even if the job has ended. Other tasks use the chip meanwhile, so a return of 0 does not
 * mean that the job is done: the chip may be in any state, or busy with another job.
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
 * Records a job whose command has just been sent, and waits for it without dropping
 * io_lock. BUSY must read clear once more at the end, because after a misread the next
 * command would go to a busy chip and be ignored.
 */
int nor25_job_begin_and_wait(struct nor25_chip *chip, enum nor25_job kind, u32 len)
{
	return nor25_job_begin(chip, kind, len) ?: nor25_job_wait(chip) ?:
	       nor25_wait_till_ready(chip);
}
