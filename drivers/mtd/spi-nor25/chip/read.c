// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reading the array.
 *
 * A reader may find the chip busy with another task's job (a program or an erase). If that
 * is an erase which can be suspended, the reader suspends it, reads one chunk, and resumes
 * it. Otherwise the reader itself polls the job until it ends. Either way, the reader does
 * not depend on the other task to notice that the job has ended.
 */

#include <linux/delay.h>

#include "internal.h"
#include "trace.h"

/* A long read is split into chunks of this size. io_lock is dropped between them. */
#define NOR25_LONG_CHUNK	SZ_64K

/* The chunk size while the reader is holding up a write or an erase. */
#define NOR25_SHORT_CHUNK	SZ_4K

/*
 * After an erase suspend, BUSY is polled this many times, tSUS apart. One poll may not be
 * enough, because the tSUS of the GigaDevice part is only assumed.
 */
#define NOR25_ERASE_SUSPEND_POLLS	10

/*
 * An erase may make no progress if it is suspended again soon after each resume. So once it
 * has outlasted the datasheet's maximum, the time between a resume and the next suspend
 * grows by 1/512 of the excess.
 */
#define NOR25_BACK_OFF_SHIFT	9

/*
 * The size of the sample for the self-test of quad I/O reads. It is more than twice as long
 * as any shift that miscounted dummy clocks can cause.
 */
#define NOR25_SAMPLE_BYTES	32U

static bool nor25_erase_can_suspend(const struct nor25_job_state *job)
{
	return job->result == NOR25_JOB_RUNNING && job->may_suspend_at != NOR25_NEVER;
}

/* The block that is being erased cannot be read, even while the erase is suspended. */
static bool nor25_erase_covers(const struct nor25_job_state *job, u32 addr)
{
	return nor25_range_overlaps(job->block, nor25_range_at(addr, 1));
}

/**
 * nor25_read_wait_unlocked() - wait for a suspendable erase of the block that is to be read
 * @chip: the chip
 * @addr: where the caller wants to read
 *
 * A reader of the block that is being erased must wait for the erase. Waiting here, without
 * io_lock, lets readers of other blocks still suspend it. This waits for one erase only,
 * because a series of erases could otherwise starve the reader. On return the chip may be
 * in any state, or busy with another job.
 *
 * Context: The caller must hold io_lock, which this may drop and retake. May sleep.
 * Return: 0, -ETIMEDOUT if the erase does not end, or the SPI controller's errno.
 */
int nor25_read_wait_unlocked(struct nor25_chip *chip, u32 addr)
{
	lockdep_assert_held(&chip->io_lock);

	if (!nor25_erase_can_suspend(&chip->job) || !nor25_erase_covers(&chip->job, addr))
		return 0;

	return nor25_job_wait_unlocked(chip);
}

/*
 * Sends an erase suspend, and waits for BUSY to clear. @suspended stays false if the erase
 * has just ended, if the chip stays busy, or if it has no SUS bit.
 */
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

/*
 * Makes the chip readable at @addr, by suspending the running job or by waiting for its
 * end. Keeps io_lock. After the read, the caller must call nor25_erase_resume().
 */
static int nor25_read_suspend_or_wait(struct nor25_chip *chip, u32 addr)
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

	/* Forbid further suspends. nor25_erase_resume() allows them again if this one works. */
	job->may_suspend_at = NOR25_NEVER;
	job->suspended_at = ktime_get();
	job->resume_pending = true;
	ret = nor25_erase_suspend(chip, &suspended);
	if (ret)
		return ret;
	if (!suspended) {
		ret = nor25_job_poll(chip);

		return ret ? ret : nor25_job_wait(chip);
	}

	nor25_update_state(chip, NOR25_EVENT_SUSPEND_ERASE);
	chip->counts.suspends++;
	trace_nor25_suspend(chip->dev, job->block.start, nor25_range_size(job->block));

	return 0;
}

/*
 * Returns how long a resumed erase must run before the next suspend. It gets as much time
 * as it has just spent suspended, so that it still ends under a flood of readers.
 */
static s64 nor25_erase_next_run_ns(const struct nor25_chip *chip, s64 suspended_ns)
{
	const struct nor25_job_state *job = &chip->job;
	s64 max_ns = (s64)chip->part->times[job->kind].max_us * NSEC_PER_USEC;
	s64 excess_ns = max_t(s64, job->busy_ns - max_ns, 0);
	u32 hz = nor25_clock_hz(chip) ?: chip->part->slow_read_hz;
	s64 chunk_ns = div_u64((u64)NOR25_SHORT_CHUNK * BITS_PER_BYTE * NSEC_PER_SEC, hz);

	/*
	 * Count at most the time to read one chunk on one data line. Any more means that
	 * the reader was preempted, which should not delay the next reader.
	 */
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

	nor25_update_state(chip, NOR25_EVENT_RESUME_ERASE);
	ret = nor25_job_send_resume(chip);
	if (ret)
		return ret;

	/* The time spent suspended does not count towards the erase's timeout. */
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
 * nor25_self_test_read() - compare the data of a quad I/O read with a single-line read
 * @chip: the chip
 * @addr: where the data was read from
 * @buf: the data
 * @len: its length
 *
 * The data of a quad I/O read (EBh) is shifted if the controller miscounts dummy clocks on
 * four lines. Uniform data, as on a blank chip, would not show that. So every read is
 * checked until one has data in which a shift would show. If the data is wrong, the driver
 * stops using quad I/O reads.
 *
 * Context: The caller must hold io_lock. May sleep.
 * Return: 0 if @buf is right; -EAGAIN if the read mode has changed and the data must be
 * read again; or an errno from the controller, nor25_chip_check_power() or
 * nor25_mode_drop().
 */
static int nor25_self_test_read(struct nor25_chip *chip, u32 addr, const u8 *buf, u32 len)
{
	const u8 *change = memchr_inv(buf, buf[0], len);
	u32 start = change ? change - buf - 1 : 0;
	bool conclusive = nor25_sample_would_show_shift(buf + start, len - start);
	u32 matched;
	int ret;

	/*
	 * One sample is enough if a shift would show in it. If all the bytes that were read
	 * are equal, a shift can only have dropped the first few real bytes, so it is enough
	 * to compare the start. In any other case, compare all of the data.
	 */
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

	/* Do not blame the controller if the chip has stopped responding or has lost power. */
	ret = nor25_chip_check_power(chip);
	if (ret)
		return ret;

	dev_warn(chip->dev, "quad I/O reads are wrong on this controller; using fewer lines\n");
	ret = nor25_mode_drop(chip, NOR25_READ_1_4_4);

	return ret ? ret : -EAGAIN;
}

/* Reads as much of @len as one SPI operation allows. Returns the number of bytes, or an errno. */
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

/*
 * Reads @len bytes, and checks the chip if the data looks like a floating bus. @done gets
 * the number of bytes read. After -ENXIO it is not set, because none of them can be
 * trusted.
 */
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

/*
 * Returns the most that a reader may read at @addr before it drops io_lock. During an erase
 * suspend, the chunk must also end before the block that is being erased.
 */
static u32 nor25_read_chunk_size(const struct nor25_chip *chip, u32 addr)
{
	if (!nor25_chip_is(chip, NOR25_ERASE_SUSPENDED))
		return chip->writing ? NOR25_SHORT_CHUNK : NOR25_LONG_CHUNK;

	if (addr < chip->job.block.start)
		return min_t(u32, chip->job.block.start - addr, NOR25_SHORT_CHUNK);

	return NOR25_SHORT_CHUNK;
}

/**
 * nor25_read() - read one chunk from the start of a range of the array
 * @chip: a chip that is NOR25_READY, but may be busy with another task's job
 * @addr: where to read
 * @buf: the buffer for the data
 * @len: how many bytes the caller wants
 * @done: returns the number of bytes read, which may be less than @len even on success
 *
 * After an error the caller must recover the chip, which also resumes an erase that this
 * function has left suspended.
 *
 * Context: The caller must hold io_lock, which stays held. change_lock is not needed. May
 * sleep.
 * Return: 0; -ENXIO if the chip does not respond or has lost power, and a recovery did not
 * help; -ETIMEDOUT if it stays busy; -EIO; or the SPI controller's errno.
 */
int nor25_read(struct nor25_chip *chip, u32 addr, u8 *buf, u32 len, size_t *done)
{
	int ret;

	lockdep_assert_held(&chip->io_lock);

	*done = 0;
	ret = nor25_read_suspend_or_wait(chip, addr);
	if (ret)
		return ret;

	len = min(len, nor25_read_chunk_size(chip, addr));
	ret = nor25_read_chunk(chip, addr, buf, len, done);
	if (!ret)
		return nor25_erase_resume(chip);
	if (ret != -ENXIO)
		return ret;

	/* The chip did not respond, or has lost power. Recover it, and try once more. */
	ret = nor25_chip_recover(chip);
	if (ret)
		return ret;

	return nor25_read_chunk(chip, addr, buf, len, done);
}

/*
 * Starts the self-test of quad I/O reads. Most chips have data at their start, so this
 * often settles the read mode in time for the probe to report it.
 */
int nor25_self_test_at_probe(struct nor25_chip *chip)
{
	u8 sample[2 * NOR25_SAMPLE_BYTES];
	size_t done;

	if (!nor25_needs_self_test(chip, &chip->read))
		return 0;

	return nor25_read(chip, 0, sample, sizeof(sample), &done);
}
