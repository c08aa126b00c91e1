// SPDX-License-Identifier: GPL-2.0-only
/*
 * Erasing the array. Each erase command is one job; job.c waits for it. blank.c says when a
 * command can be left out.
 */

#include "internal.h"
#include "trace.h"

/*
 * Allows readers to suspend the erase of @block, if the part, the board and the controller
 * all permit that. The readers send the erase suspend themselves, in read.c.
 */
static void nor25_erase_allow_suspend(struct nor25_chip *chip, struct nor25_range block)
{
	struct nor25_job_state *job = &chip->job;

	if (job->kind == NOR25_ERASE_CHIP || !chip->part->status->suspended ||
	    chip->board.no_erase_suspend || !nor25_bus_supports(chip, NOR25_OP_ERASE_SUSPEND) ||
	    !nor25_bus_supports(chip, NOR25_OP_ERASE_RESUME))
		return;

	job->block = block;
	job->may_suspend_at = job->start + nor25_erase_min_run_ns(chip);
}

static int nor25_erase_once(struct nor25_chip *chip, enum nor25_job job, u32 addr, u32 size)
{
	struct nor25_range block = nor25_range_at(addr, size);
	struct nor25_job_state begun;
	enum nor25_job_result result;
	ktime_t start;
	int ret;

	nor25_blank_remove(chip, block);
	start = ktime_get();
	ret = nor25_write_enable(chip, job);
	if (ret)
		return ret;

	nor25_blank_note_op_time(chip, ktime_get() - start);
	trace_nor25_erase(chip->dev, addr, size);
	ret = nor25_bus_erase(chip, job, addr);
	if (ret)
		return ret;

	ret = nor25_job_begin(chip, job, size);
	if (ret)
		return ret;

	nor25_erase_allow_suspend(chip, block);
	begun = chip->job;

	/* io_lock is dropped during this wait, so that readers can suspend the erase. */
	ret = nor25_job_wait_unlocked(chip);
	if (ret)
		return ret;

	ret = nor25_job_collect_result(chip, &begun, &result);
	if (ret)
		return ret;

	/*
	 * Read the block back if the erase is unconfirmed, or verify_writes is on. Then clear
	 * WEL, which an ignored erase of a blank block leaves set.
	 */
	if (result != NOR25_JOB_CONFIRMED || chip->verify_writes) {
		ret = nor25_check_and_verify(chip, chip->read_command, addr, NULL, size) ?:
		      nor25_bus_command(chip, SPINOR_OP_WRDI);
		if (ret)
			return ret;
	}

	ret = nor25_chip_check_power(chip);
	if (!ret && result == NOR25_JOB_CONFIRMED)
		nor25_blank_add(chip, block);

	return ret;
}

/*
 * If a poll has seen the wrong BP bits, a brown-out may have cut the erase short. A
 * half-erased block can read as blank but fail to retain new data, so erase it again.
 */
static int nor25_erase_block(struct nor25_chip *chip, enum nor25_job job, u32 addr, u32 size)
{
	int ret, tries;

	for (tries = 0; tries < 2; tries++) {
		ret = nor25_erase_once(chip, job, addr, size);
		if (ret || !chip->job.in_doubt)
			return ret;
	}

	return nor25_report_lost_power(chip);
}

/*
 * Erases @block, which one command could cover. If the driver has already erased parts of it,
 * it may be faster to check that those are still blank, and to erase only the rest with
 * smaller commands. Returns -ESTALE if such a check fails.
 */
static int nor25_erase_or_check(struct nor25_chip *chip, struct nor25_range block)
{
	struct nor25_erased erased;
	int job, ret = 0;
	u32 addr, size;
	bool skip;

	for (addr = block.start; !ret && addr < block.end; addr += size) {
		erased = nor25_blank_for_plan(chip);
		job = nor25_erase_plan_skipping(chip->part, nor25_status_live(chip), &erased, addr,
						block.end - addr, &skip);
		if (job < 0)
			return job;

		size = nor25_erase_size(chip->part, job);
		ret = skip ? nor25_blank_check_unlocked(chip, nor25_range_at(addr, size)) :
			     nor25_erase_block(chip, job, addr, size);
	}

	return ret;
}

static int nor25_erase_blocks(struct nor25_chip *chip, u32 addr, u32 len, u32 *done)
{
	enum nor25_job job;
	u32 size;
	int ret;

	for (*done = 0; *done < len; *done += size) {
		if (*done && nor25_should_stop(chip, addr + *done, len))
			return -EINTR;

		ret = nor25_erase_plan(chip->part, nor25_status_live(chip), addr + *done,
				       len - *done);
		if (ret < 0)
			return ret;

		job = ret;
		size = nor25_erase_size(chip->part, job);
		ret = nor25_erase_or_check(chip, nor25_range_at(addr + *done, size));
		if (ret == -ESTALE) {
			/*
			 * The record of erased sectors is wrong, or a fault has cleared it.
			 * Discard the record and erase the whole block.
			 */
			nor25_blank_remove(chip, nor25_whole_chip(chip->part));
			ret = nor25_erase_block(chip, job, addr + *done, size);
		}
		if (ret)
			return ret;
	}

	return 0;
}

/**
 * nor25_erase() - erase a range of the array
 * @chip: the chip, which has just passed nor25_chip_check() or been recovered
 * @addr: the start of the range
 * @len: its length
 * @done: returns how many bytes from @addr are known to be erased
 *
 * Context: The caller must hold change_lock and io_lock. Sleeps, and drops and retakes
 * io_lock while each erase command runs, and after each sector that it only checks.
 * Return: 0; -EINVAL if the range is not aligned to the erase size; -EROFS if a byte of it
 * is locked; -EINTR after a fatal signal; -EIO if the chip ignored an erase; -ENXIO if it
 * does not respond or has lost power; -ETIMEDOUT if it stays busy; -EPERM or -EOPNOTSUPP
 * from nor25_array_change_begin() or nor25_array_change_end(); or the SPI controller's
 * errno.
 */
int nor25_erase(struct nor25_chip *chip, u32 addr, u32 len, u32 *done)
{
	int ret;

	lockdep_assert_held(&chip->io_lock);

	*done = 0;
	if (!IS_ALIGNED(addr | len, chip->board.min_erase_size)) {
		dev_warn_ratelimited(chip->dev, "cannot erase %u bytes at 0x%06x: the erase size is %u\n",
				     len, addr, chip->board.min_erase_size);
		return -EINVAL;
	}

	ret = nor25_array_change_begin(chip, nor25_range_at(addr, len));
	if (!ret)
		ret = nor25_erase_blocks(chip, addr, len, done);

	return nor25_array_change_end(chip, nor25_range_at(addr, len), ret);
}
