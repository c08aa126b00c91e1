// SPDX-License-Identifier: GPL-2.0-only
/* Chooses the fastest mix of erase commands that covers a range exactly. */

#include <linux/errno.h>
#include <linux/kernel.h>

#include "erase.h"

/**
 * nor25_erase_size() - the number of bytes that an erase command erases
 * @part: the description of the chip
 * @job: one of the NOR25_ERASE_* values
 *
 * Context: Any context.
 * Return: the size, or zero if the part has no such command.
 */
u32 nor25_erase_size(const struct nor25_part *part, enum nor25_job job)
{
	static const u32 block_sizes[] = { SZ_4K, SZ_32K, SZ_64K };

	if (!part->times[job].typical_us)
		return 0;

	return job == NOR25_ERASE_CHIP ? part->size : block_sizes[job];
}

/**
 * nor25_has_erase_block() - whether a part has a sector or block erase of a given size
 * @part: the description of the chip
 * @size: the size in bytes
 *
 * Context: Any context.
 * Return: true if it has. Chip erase does not count.
 */
bool nor25_has_erase_block(const struct nor25_part *part, u32 size)
{
	enum nor25_job job;

	for (job = NOR25_ERASE_4K; job < NOR25_ERASE_CHIP; job++)
		if (size && nor25_erase_size(part, job) == size)
			return true;

	return false;
}

/**
 * nor25_erase_plan() - choose the first command for erasing a range
 * @part: the description of the chip
 * @status: the status register, some of whose bits may rule out a chip erase
 * @addr: the start of the range
 * @len: its length
 *
 * Each erase size is a multiple of the smaller ones. So the best command is the largest
 * that fits and is no slower than erasing the same bytes with smaller commands.
 *
 * Context: Any context.
 * Return: an &enum nor25_job, or -EINVAL if no erase command fits.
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
