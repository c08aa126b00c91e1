// SPDX-License-Identifier: GPL-2.0-only
/*
 * What a reader does about another task's job. It suspends an erase, reads, and
 * resumes it. If it cannot, it polls the job to its end. So it never depends on
 * the job's starter getting the CPU.
 */

#include <linux/delay.h>

#include "array.h"
#include "trace.h"

/* tSUS is Winbond's figure, and assumed for GigaDevice, so it may take several. */
#define NOR25_SUSPEND_US	20
#define NOR25_SUSPEND_POLLS	10

/* An erase runs this long before each suspend: about twice a quick reader's turn. */
#define NOR25_MIN_RUN_NS	(400 * NSEC_PER_USEC)

/*
 * A chip may make no progress in a short run. So once an erase has outlasted its
 * datasheet's maximum, each run is longer by this fraction of the excess.
 */
#define NOR25_BACK_OFF_SHIFT	9

/* For the starter of an erase of @block: lets readers suspend it, if it can be suspended. */
void nor25_suspend_allow(struct nor25_array *array, struct nor25_range block)
{
	struct nor25_chip *chip = array->chip;
	struct nor25_job_state *job = &chip->waiter.job;

	if (job->kind == NOR25_ERASE_CHIP || !chip->part->status->suspended ||
	    array->board->no_suspend || !nor25_bus_supports(&chip->bus, NOR25_OP_SUSPEND) ||
	    !nor25_bus_supports(&chip->bus, NOR25_OP_RESUME))
		return;

	job->block = block;
	job->may_suspend_at = job->start + NOR25_MIN_RUN_NS;
}

static bool nor25_suspend_is_possible(const struct nor25_job_state *job)
{
	return job->running && job->may_suspend_at != NOR25_NEVER;
}

/* A suspended block cannot be read. */
static bool nor25_suspend_hides(const struct nor25_job_state *job, u32 addr, u32 len)
{
	return nor25_range_overlaps(job->block,
				    nor25_range_at(addr, min_t(u32, len, NOR25_SHORT_TURN)));
}

/*
 * A reader of the very block that is being erased must wait, but need not keep other
 * readers from suspending the erase. On return the chip may be in any condition.
 */
int nor25_suspend_wait_for_block(struct nor25_array *array, u32 addr, u32 len)
{
	struct nor25_waiter *waiter = &array->chip->waiter;

	if (!nor25_suspend_is_possible(&waiter->job) ||
	    !nor25_suspend_hides(&waiter->job, addr, len))
		return 0;

	return nor25_job_finish_sharing(waiter);
}

/* Leaves @suspended false if the erase has just ended, or if the chip will not stop. */
static int nor25_suspend_send(struct nor25_chip *chip, bool *suspended)
{
	unsigned int polls;
	u8 status;
	int ret;

	*suspended = false;
	ret = nor25_bus_command(&chip->bus, NOR25_OP_SUSPEND);
	if (ret)
		return ret;

	for (polls = 0; polls < NOR25_SUSPEND_POLLS; polls++) {
		udelay(NOR25_SUSPEND_US);
		ret = nor25_bus_read_register(&chip->bus, SPINOR_OP_RDSR, &status, 1);
		if (ret)
			return ret;
		if (!(status & SR_WIP))
			return nor25_job_read_sus(&chip->waiter, suspended);
	}

	return 0;
}

/* Makes a ready chip readable at @addr. On success nor25_suspend_end() must follow. */
int nor25_suspend_or_finish(struct nor25_array *array, u32 addr, u32 len)
{
	struct nor25_chip *chip = array->chip;
	struct nor25_job_state *job = &chip->waiter.job;
	bool suspended;
	int ret;

	if (!nor25_suspend_is_possible(job) || nor25_suspend_hides(job, addr, len))
		return nor25_job_finish(&chip->waiter);

	nor25_timer_wait_exactly(&chip->waiter.timer, job->may_suspend_at);
	ret = nor25_job_poll(&chip->waiter);
	if (ret)
		return ret;
	if (!nor25_suspend_is_possible(job))
		return nor25_job_finish(&chip->waiter);

	/* Only a suspension that goes well allows another. */
	job->may_suspend_at = NOR25_NEVER;
	job->suspended_at = ktime_get();
	ret = nor25_suspend_send(chip, &suspended);
	if (ret)
		return ret;
	if (!suspended) {
		ret = nor25_job_poll(&chip->waiter);

		return ret ? ret : nor25_job_finish(&chip->waiter);
	}

	nor25_state_event(&chip->state, NOR25_EVENT_SUSPEND_ERASE);
	array->suspends++;
	trace_nor25_suspend(chip->state.dev, job->block.start, nor25_range_size(job->block));

	return 0;
}

/* An erase gets as long as it stood still, so that it ends under a flood of readers. */
static s64 nor25_suspend_next_run(const struct nor25_chip *chip, s64 stood_ns)
{
	const struct nor25_job_state *job = &chip->waiter.job;
	s64 max_ns = (s64)chip->part->times[job->kind].max_us * NSEC_PER_USEC;
	s64 excess_ns = max_t(s64, job->busy_ns - max_ns, 0);
	u32 hz = nor25_clock_hz(&chip->clock) ?: chip->part->slow_read_hz;
	s64 turn_ns = div_u64((u64)NOR25_SHORT_TURN * BITS_PER_BYTE * NSEC_PER_SEC, hz);

	/* Beyond a turn on one line the reader was preempted, which the next must not pay for. */
	stood_ns = min(stood_ns, turn_ns);

	return max_t(s64, stood_ns, NOR25_MIN_RUN_NS) + (excess_ns >> NOR25_BACK_OFF_SHIFT);
}

/* Resumes the erase, if one was suspended. */
int nor25_suspend_end(struct nor25_array *array)
{
	struct nor25_chip *chip = array->chip;
	struct nor25_job_state *job = &chip->waiter.job;
	ktime_t now;
	int ret;

	if (!nor25_state_is(&chip->state, NOR25_ERASE_SUSPENDED))
		return 0;

	nor25_state_event(&chip->state, NOR25_EVENT_RESUME_ERASE);
	ret = nor25_job_send_resume(&chip->waiter);
	if (ret)
		return ret;

	/* The time that it stood still does not count towards its limit. */
	now = ktime_get();
	job->start += now - job->suspended_at;
	job->may_suspend_at = now + nor25_suspend_next_run(chip, now - job->suspended_at);

	return 0;
}
