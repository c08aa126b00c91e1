// SPDX-License-Identifier: GPL-2.0-only
/*
 * Extends the plan of erase-plan.c with a third way to get a block erased, besides its own
 * command and smaller ones. If the driver has erased the block itself and has not written to it
 * since, it is enough to read it and see that it is still blank.
 */

#include <linux/bitops.h>
#include <linux/kernel.h>

#include "lib.h"

/* Returns the command into which the block of @job is best divided, or -EINVAL if there is none. */
static int nor25_smaller_erase(const struct nor25_part *part, enum nor25_job job)
{
	return nor25_erase_plan(part, 0, 0, nor25_erase_size(part, job) - 1);
}

/*
 * Returns the least time in which the block of @job at @addr can be erased without using that
 * command, or U32_MAX if it cannot. This recurses once for each smaller erase size.
 */
static u32 nor25_time_without(const struct nor25_part *part, const struct nor25_erased *erased,
			      enum nor25_job job, u32 addr)
{
	u32 end = addr + nor25_erase_size(part, job), us = 0;
	int smaller = nor25_smaller_erase(part, job);

	if (smaller < 0) {
		if (find_next_zero_bit(erased->sectors, end / SZ_4K, addr / SZ_4K) < end / SZ_4K)
			return U32_MAX;

		return min_t(u64, (u64)erased->check_us * ((end - addr) / SZ_4K), U32_MAX);
	}

	for (; addr < end; addr += nor25_erase_size(part, smaller))
		us += min(part->times[smaller].typical_us,
			  nor25_time_without(part, erased, smaller, addr));

	return us;
}

/**
 * nor25_erase_plan_skipping() - choose the first step in erasing a range, which may be a read
 * @part: the description of the chip
 * @status: the status register, some of whose bits may rule out a chip erase
 * @erased: the sectors that need not be erased again, and the time to check one
 * @addr: the start of the range
 * @len: its length
 * @skip: returns true if the block is only to be checked for being blank
 *
 * The steps add up to the shortest time, by the datasheet's typical figures. They are those of
 * nor25_erase_plan() unless others are faster.
 *
 * Context: Any context.
 * Return: the &enum nor25_job whose block to erase or check, or -EINVAL if no command fits.
 */
int nor25_erase_plan_skipping(const struct nor25_part *part, u16 status,
			      const struct nor25_erased *erased, u32 addr, u32 len, bool *skip)
{
	int job = nor25_erase_plan(part, status, addr, len);

	*skip = false;
	while (job >= 0 && !*skip &&
	       nor25_time_without(part, erased, job, addr) < part->times[job].typical_us) {
		*skip = nor25_smaller_erase(part, job) < 0;
		if (!*skip)
			job = nor25_smaller_erase(part, job);
	}

	return job;
}
