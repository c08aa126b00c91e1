// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reading the array. A reader that finds another task's job suspends it, reads,
 * and resumes it. If it cannot, it polls the job to its end. So it never depends
 * on the job's starter getting the CPU.
 */

#include <linux/delay.h>

#include "internal.h"
#include "trace.h"

/* A long read lets others have the chip, and the bus, this often. */
#define NOR25_LONG_CHUNK	SZ_64K

/* What it gets at a time while it holds up a write or an erase. */
#define NOR25_SHORT_CHUNK	SZ_4K

/* tSUS is only assumed for GigaDevice, so a suspend may take several times that. */
#define NOR25_ERASE_SUSPEND_POLLS	10

/*
 * A chip may make no progress in a short run. So once an erase has outlasted its
 * datasheet's maximum, each run is longer by this fraction of the excess.
 */
#define NOR25_BACK_OFF_SHIFT	9

/* Longer than any shift from miscounted dummy clocks, twice over. */
#define NOR25_SAMPLE_BYTES	32U

static bool nor25_erase_can_suspend(const struct nor25_job_state *job)
{
	return job->result == NOR25_JOB_RUNNING && job->may_suspend_at != NOR25_NEVER;
}

/* A suspended block cannot be read. */
static bool nor25_erase_covers(const struct nor25_job_state *job, u32 addr)
{
	return nor25_range_overlaps(job->block, nor25_range_at(addr, 1));
}

/*
 * A reader of the very block that is being erased must wait, but need not keep other
 * readers from suspending the erase. It lets go of the bus, so on return the chip may
 * be in any condition. It waits so for one erase only, or a row of them would starve it.
 */
int nor25_read_wait_unlocked(struct nor25_chip *chip, u32 addr)
{
	lockdep_assert_held(&chip->io_lock);

	if (!nor25_erase_can_suspend(&chip->job) || !nor25_erase_covers(&chip->job, addr))
		return 0;

	return nor25_job_wait_unlocked(chip);
}

/* Leaves @suspended false if the erase has just ended, or the chip will not stop or lacks SUS. */
static int nor25_erase_suspend(struct nor25_chip *chip, bool *suspended)
{
	unsigned int polls;
	u8 status;
	int ret;

	*suspended = false;
	ret = nor25_bus_command(chip, NOR25_OP_ERASE_SUSPEND);
	if (ret)
		return ret;

	for (polls = 0; polls < NOR25_ERASE_SUSPEND_POLLS; polls++) {
		udelay(NOR25_ERASE_SUSPEND_US);
		ret = nor25_bus_read_register(chip, SPINOR_OP_RDSR, &status, 1);
		if (ret)
			return ret;
		if (!(status & SR_WIP))
			return nor25_job_read_sus(chip, suspended);
	}

	return 0;
}

/* Makes a ready chip readable at @addr. On success nor25_erase_resume() must follow. */
static int nor25_erase_suspend_or_wait(struct nor25_chip *chip, u32 addr)
{
	struct nor25_job_state *job = &chip->job;
	bool suspended;
	int ret;

	if (!nor25_erase_can_suspend(job) || nor25_erase_covers(job, addr))
		return nor25_job_wait(chip);

	nor25_timer_wait_until(chip, job->may_suspend_at);
	ret = nor25_job_poll(chip);
	if (ret)
		return ret;
	if (!nor25_erase_can_suspend(job))
		return nor25_job_wait(chip);

	/* Only a suspension that goes well allows another. */
	job->may_suspend_at = NOR25_NEVER;
	job->suspended_at = ktime_get();
	job->resume_due = true;
	ret = nor25_erase_suspend(chip, &suspended);
	if (ret)
		return ret;
	if (!suspended) {
		ret = nor25_job_poll(chip);

		return ret ? ret : nor25_job_wait(chip);
	}

	nor25_report_event(chip, NOR25_EVENT_SUSPEND_ERASE);
	chip->counts.suspends++;
	trace_nor25_suspend(chip->dev, job->block.start, nor25_range_size(job->block));

	return 0;
}

/* An erase gets as long as it stood still, so that it ends under a flood of readers. */
static s64 nor25_erase_next_run_ns(const struct nor25_chip *chip, s64 suspended_ns)
{
	const struct nor25_job_state *job = &chip->job;
	s64 max_ns = (s64)chip->part->times[job->kind].max_us * NSEC_PER_USEC;
	s64 excess_ns = max_t(s64, job->busy_ns - max_ns, 0);
	u32 hz = nor25_clock_hz(chip) ?: chip->part->slow_read_hz;
	s64 chunk_ns = div_u64((u64)NOR25_SHORT_CHUNK * BITS_PER_BYTE * NSEC_PER_SEC, hz);

	/* Beyond a turn on one line the reader was preempted, which the next must not pay for. */
	suspended_ns = min(suspended_ns, chunk_ns);

	return max(suspended_ns, nor25_erase_min_run_ns(chip)) +
	       (excess_ns >> NOR25_BACK_OFF_SHIFT);
}

/* Resumes the erase, if one was suspended. */
static int nor25_erase_resume(struct nor25_chip *chip)
{
	struct nor25_job_state *job = &chip->job;
	ktime_t now;
	int ret;

	if (!nor25_chip_is(chip, NOR25_ERASE_SUSPENDED))
		return 0;

	nor25_report_event(chip, NOR25_EVENT_RESUME_ERASE);
	ret = nor25_job_send_resume(chip);
	if (ret)
		return ret;

	/* The time that it stood still does not count towards its limit. */
	now = ktime_get();
	job->start += now - job->suspended_at;
	job->may_suspend_at = now + nor25_erase_next_run_ns(chip, now - job->suspended_at);

	return 0;
}

/* Whether a sample of data would read differently if it were shifted. */
static bool nor25_sample_would_show_shift(const u8 *sample, u32 len)
{
	u32 shift;

	if (len < NOR25_SAMPLE_BYTES)
		return false;

	for (shift = 1; shift <= NOR25_SAMPLE_BYTES / 2; shift++)
		if (!memcmp(sample, sample + shift, NOR25_SAMPLE_BYTES - shift))
			return false;

	return true;
}

/**
 * nor25_self_test_read() - check the data of a read that is on trial, against plain reads
 * @chip: the chip
 * @addr: where it was read from
 * @buf: the data
 * @len: its length
 *
 * The read on trial is EBh, whose data is shifted if the controller miscounts
 * dummy clocks on four lines. A blank chip cannot prove it, so this goes on
 * until a read holds data in which a shift would show.
 *
 * Return: 0 if @buf is right; -EAGAIN if it must be read again; or a bus error.
 */
static int nor25_self_test_read(struct nor25_chip *chip, u32 addr, const u8 *buf, u32 len)
{
	const u8 *change = memchr_inv(buf, buf[0], len);
	u32 start = change ? change - buf - 1 : 0;
	bool conclusive = nor25_sample_would_show_shift(buf + start, len - start);
	u32 matched;
	int ret;

	/* If all bytes are equal, only those that a shift has dropped can be wrong. */
	if (conclusive || !change)
		len = min(len - start, NOR25_SAMPLE_BYTES);
	else
		start = 0;

	ret = nor25_bus_compare(chip, chip->read_command, addr + start, buf + start, len, &matched);
	if (ret)
		return ret;

	if (matched == len) {
		if (conclusive)
			chip->untested &= ~NOR25_READ_1_4_4;
		return 0;
	}

	/* A chip that has fallen silent says nothing about the controller. */
	ret = nor25_chip_check_power(chip);
	if (ret)
		return ret;

	dev_warn(chip->dev, "quad I/O reads are wrong on this controller; using fewer lines\n");
	ret = nor25_mode_drop(chip, NOR25_READ_1_4_4);

	return ret ? ret : -EAGAIN;
}

/* Reads by one command, and returns how many bytes that was. */
static ssize_t nor25_read_one_op(struct nor25_chip *chip, u32 addr, u8 *buf, u32 len)
{
	ssize_t count;
	int ret;

	count = nor25_dirmap_read(chip, addr, buf, len);
	if (count < 0 || !nor25_needs_self_test(chip, &chip->read))
		return count;

	ret = nor25_self_test_read(chip, addr, buf, count);
	if (ret == -EAGAIN)
		return nor25_dirmap_read(chip, addr, buf, len);

	return ret ? ret : count;
}

/* @done gets the number of bytes that are good. */
static int nor25_read_chunk(struct nor25_chip *chip, u32 addr, u8 *buf, u32 len, size_t *done)
{
	bool may_be_floating = false;
	ssize_t count;
	u32 offset;
	int ret;

	for (offset = 0; offset < len; offset += count) {
		count = nor25_read_one_op(chip, addr + offset, buf + offset, len - offset);
		if (count < 0) {
			if (count != -ENXIO)
				*done = offset;
			return count;
		}

		may_be_floating |= nor25_may_be_floating(buf + offset, count);
	}

	if (may_be_floating) {
		ret = nor25_chip_check_power(chip);
		if (ret)
			return ret;
	}
	*done = len;

	return 0;
}

/* The most that a reader gets at @addr before it lets others have the bus. */
static u32 nor25_read_chunk_size(const struct nor25_chip *chip, u32 addr)
{
	if (!nor25_chip_is(chip, NOR25_ERASE_SUSPENDED))
		return chip->writing ? NOR25_SHORT_CHUNK : NOR25_LONG_CHUNK;

	if (addr < chip->job.block.start)
		return min_t(u32, chip->job.block.start - addr, NOR25_SHORT_CHUNK);

	return NOR25_SHORT_CHUNK;
}

/**
 * nor25_read() - read the start of a range, for one turn on the bus
 * @chip: a chip that is ready, but may be at work on another task's job
 * @addr: where to read
 * @buf: gets the data
 * @len: how much is wanted
 * @done: gets the number of bytes that are good
 *
 * Return: 0, or an errno with the chip left for a recovery, which also resumes an erase.
 */
int nor25_read(struct nor25_chip *chip, u32 addr, u8 *buf, u32 len, size_t *done)
{
	int ret;

	lockdep_assert_held(&chip->io_lock);

	*done = 0;
	ret = nor25_erase_suspend_or_wait(chip, addr);
	if (ret)
		return ret;

	len = min(len, nor25_read_chunk_size(chip, addr));
	ret = nor25_read_chunk(chip, addr, buf, len, done);
	if (!ret)
		return nor25_erase_resume(chip);
	if (ret != -ENXIO)
		return ret;

	/* A chip that was silent gets a second chance. */
	ret = nor25_chip_recover(chip);
	if (ret)
		return ret;

	return nor25_read_chunk(chip, addr, buf, len, done);
}

/* Most chips have data at their start, so the probe can often say which read will be used. */
int nor25_self_test_at_probe(struct nor25_chip *chip)
{
	u8 sample[2 * NOR25_SAMPLE_BYTES];
	size_t done;

	if (!nor25_needs_self_test(chip, &chip->read))
		return 0;

	return nor25_read(chip, 0, sample, sizeof(sample), &done);
}
