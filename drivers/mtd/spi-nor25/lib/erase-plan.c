// SPDX-License-Identifier: GPL-2.0-only
/* The cheapest mix of erase commands that covers a range exactly. */

#include <linux/errno.h>
#include <linux/kernel.h>

#include "lib.h"

/* Zero if the part has no such erase. */
u32 nor25_erase_size(const struct nor25_part *part, enum nor25_job job)
{
	static const u32 block_sizes[] = { SZ_4K, SZ_32K, SZ_64K };

	if (!part->times[job].typical_us)
		return 0;

	return job == NOR25_ERASE_CHIP ? part->size : block_sizes[job];
}

bool nor25_has_erase_block(const struct nor25_part *part, u32 size)
{
	enum nor25_job job;

	for (job = NOR25_ERASE_4K; job < NOR25_ERASE_CHIP; job++)
		if (size && nor25_erase_size(part, job) == size)
			return true;

	return false;
}

/*
 * Returns the job that the plan starts with, or -EINVAL if none fits. The sizes
 * nest, so that is the largest which fits and is no slower than the best way
 * to cover it with smaller ones.
 */
int nor25_erase_plan(const struct nor25_part *part, u16 status, u32 addr, u32 len)
{
	u32 best_size = 0, best_us = 0;
	enum nor25_job job;
	int best = -EINVAL;

	for (job = NOR25_ERASE_4K; job <= NOR25_ERASE_CHIP; job++) {
		u32 size = nor25_erase_size(part, job);
		u32 us = part->times[job].typical_us;

		if (!size || size > len || !IS_ALIGNED(addr, size))
			continue;
		if (job == NOR25_ERASE_CHIP && (status & part->status->chip_erase_veto))
			continue;
		if (best_size && us > size / best_size * best_us)
			continue;

		best = job;
		best_size = size;
		best_us = us;
	}

	return best;
}
