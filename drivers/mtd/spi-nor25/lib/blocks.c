// SPDX-License-Identifier: GPL-2.0-only
/*
 * Write protection while WPS is set. Each block then has its own volatile lock, so the
 * two status copies and the windows of wp.h do not apply. As there, a request is
 * carried out exactly or refused, and a lock of the last unlock's range undoes that
 * unlock.
 */

#include <linux/errno.h>
#include <linux/kernel.h>

#include "lib.h"

#define SECTORS_IN_BLOCK	(SZ_64K / SZ_4K)

static struct nor25_block nor25_block_at(const struct nor25_part *part, u32 addr)
{
	u32 last = part->size - SZ_64K, size = addr < SZ_64K || addr >= last ? SZ_4K : SZ_64K;
	struct nor25_block block = { .range = nor25_range_at(round_down(addr, size), size) };

	/* The bitmap has the first block's sectors, the last block's, then the other blocks. */
	if (addr < SZ_64K)
		block.bit = addr / SZ_4K;
	else if (addr >= last)
		block.bit = SECTORS_IN_BLOCK + (addr - last) / SZ_4K;
	else
		block.bit = 2 * SECTORS_IN_BLOCK + addr / SZ_64K - 1;

	return block;
}

/**
 * nor25_block_next() - iterate over the blocks that overlap a range
 * @part: the description of the chip
 * @range: the range
 * @block: the previous block, or all zeros to start; receives the next
 *
 * Context: Any context.
 * Return: true if there is another block.
 */
bool nor25_block_next(const struct nor25_part *part, struct nor25_range range,
		      struct nor25_block *block)
{
	u32 addr = max(range.start, block->range.end);

	if (addr >= range.end)
		return false;

	*block = nor25_block_at(part, addr);

	return true;
}

/**
 * nor25_blocks_locked_bytes() - count the bytes of a range that lie in locked blocks
 * @part: the description of the chip
 * @blocks: the state of the block locks
 * @range: the range
 *
 * Context: Any context. The caller serializes access to @blocks; the driver holds io_lock.
 * Return: the number of bytes.
 */
u32 nor25_blocks_locked_bytes(const struct nor25_part *part, const struct nor25_blocks *blocks,
			      struct nor25_range range)
{
	struct nor25_block block = {};
	u32 bytes = 0;

	while (nor25_block_next(part, range, &block))
		if (!test_bit(block.bit, blocks->unlocked))
			bytes += nor25_range_size(nor25_range_common(block.range, range));

	return bytes;
}

/**
 * nor25_blocks_next_locked() - iterate over the runs of adjacent locked blocks
 * @part: the description of the chip
 * @blocks: the state of the block locks
 * @range: the previous run, or the empty range to start; receives the next
 *
 * Context: Any context. The caller serializes access to @blocks; the driver holds io_lock.
 * Return: true if there is another run.
 */
bool nor25_blocks_next_locked(const struct nor25_part *part, const struct nor25_blocks *blocks,
			      struct nor25_range *range)
{
	struct nor25_range rest = { range->end, part->size };
	struct nor25_block block = {};

	*range = (struct nor25_range){};
	while (nor25_block_next(part, rest, &block))
		if (!test_bit(block.bit, blocks->unlocked) && !nor25_range_join(range, block.range))
			break;

	return range->end;
}

static int nor25_blocks_refuse_inexact(struct nor25_wp_decision *d, const char *action,
				       struct nor25_block block)
{
	char text[2][NOR25_RANGE_TEXT];

	return nor25_set_message(d, -EINVAL, "cannot %s %s exactly; with WPS set, %s has one lock",
				 action, nor25_range_text(text[0], d->request.range),
				 nor25_range_text(text[1], block.range));
}

static int nor25_blocks_unlock(struct nor25_wp_decision *d, struct nor25_blocks *blocks)
{
	struct nor25_range range = d->request.range;
	struct nor25_block block = {};

	if (!nor25_blocks_locked_bytes(d->part, blocks, range))
		return 0;

	if (blocks->caller != d->request.caller)
		bitmap_zero(blocks->by_caller, NOR25_MAX_BLOCKS);
	blocks->caller = d->request.caller;
	blocks->requested = range;
	d->nothing_locked = 0;
	while (nor25_block_next(d->part, range, &block)) {
		if (test_bit(block.bit, blocks->unlocked))
			continue;
		if (!nor25_range_covers(range, block.range))
			return nor25_blocks_refuse_inexact(d, "unlock", block);

		__set_bit(block.bit, blocks->unlocked);
		__set_bit(block.bit, blocks->by_unlock);
		__set_bit(block.bit, blocks->by_caller);
	}

	return 0;
}

/* Locks each block in @selected that lies wholly within the requested range. */
static void nor25_blocks_lock_selected(struct nor25_wp_decision *d, struct nor25_blocks *blocks,
				       const unsigned long *selected)
{
	struct nor25_block block = {};

	while (nor25_block_next(d->part, d->request.range, &block)) {
		if (!test_bit(block.bit, selected) ||
		    !nor25_range_covers(d->request.range, block.range))
			continue;

		__clear_bit(block.bit, blocks->unlocked);
		__clear_bit(block.bit, blocks->by_unlock);
		__clear_bit(block.bit, blocks->by_caller);
		d->must_apply = true;
	}
}

/* Fails if the lock would change part of a block, or is a new lock that no_new_locks forbids. */
static int nor25_blocks_check_lock(struct nor25_wp_decision *d, const struct nor25_blocks *blocks)
{
	bool no_new_locks = d->rules->no_new_locks && d->request.kind == NOR25_WP_LOCK;
	struct nor25_block block = {};

	while (nor25_block_next(d->part, d->request.range, &block)) {
		if (!test_bit(block.bit, blocks->unlocked))
			continue;
		if (no_new_locks && (d->nothing_locked || !test_bit(block.bit, blocks->by_unlock)))
			return -EOPNOTSUPP;
		if (!nor25_range_covers(d->request.range, block.range))
			return nor25_blocks_refuse_inexact(d, "lock", block);
	}

	return 0;
}

static int nor25_blocks_lock(struct nor25_wp_decision *d, struct nor25_blocks *blocks)
{
	int ret = nor25_blocks_check_lock(d, blocks);
	char text[NOR25_RANGE_TEXT];

	/*
	 * A lock that has failed the check is refused, unless it undoes the last unlock. It
	 * undoes nothing if this process's own unlock found nothing locked.
	 */
	if (ret &&
	    (d->nothing_locked || !nor25_range_equals(d->request.range, blocks->requested))) {
		/* As in nor25_refuse_lock(), relock what this process has unlocked. */
		if (ret == -EOPNOTSUPP && !d->nothing_locked && blocks->caller == d->request.caller)
			nor25_blocks_lock_selected(d, blocks, blocks->by_caller);
		return ret;
	}

	/* If the check has failed, lock only the blocks that unlocks have opened. */
	nor25_blocks_lock_selected(d, blocks, ret ? blocks->by_unlock : blocks->unlocked);
	if (nor25_range_overlaps(d->request.range, blocks->requested))
		blocks->requested = (struct nor25_range){};
	if (!ret)
		return 0;

	return nor25_set_message(d, 0, "of %s, only what its unlock took is locked again",
				 nor25_range_text(text, d->request.range));
}

/**
 * nor25_blocks_decide() - the part of nor25_wp_decide() for locks and unlocks with WPS set
 * @d: the request, which receives the result
 * @blocks: a copy of the block locks, which this changes
 *
 * Context: Any context.
 * Return: 0; -EINVAL if the request would change part of a block; -EOPNOTSUPP if
 * no_new_locks refuses it.
 */
int nor25_blocks_decide(struct nor25_wp_decision *d, struct nor25_blocks *blocks)
{
	struct nor25_block block = {};

	if (d->request.kind == NOR25_WP_UNLOCK)
		return nor25_blocks_unlock(d, blocks);

	if (d->request.kind == NOR25_WP_SET_RANGE || d->request.on) {
		*blocks = (struct nor25_blocks){};
		while (nor25_block_next(d->part, nor25_whole_chip(d->part), &block))
			__set_bit(block.bit, blocks->unlocked);
	}

	return nor25_blocks_lock(d, blocks);
}
