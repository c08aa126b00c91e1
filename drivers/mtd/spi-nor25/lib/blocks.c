// SPDX-License-Identifier: GPL-2.0-only
/*
 * The model of protection while WPS is set. Each block has a lock of its own, and none
 * of them is stored. So there are no copies and no windows, but a request is still exact
 * or refused, and the range of the last unlock can still be locked back.
 */

#include <linux/errno.h>
#include <linux/kernel.h>

#include "lib.h"

#define SECTORS_IN_BLOCK	(SZ_64K / SZ_4K)

static struct nor25_block nor25_block_at(const struct nor25_part *part, u32 addr)
{
	u32 last = part->size - SZ_64K, size = addr < SZ_64K || addr >= last ? SZ_4K : SZ_64K;
	struct nor25_block block = { .range = nor25_range_at(round_down(addr, size), size) };

	/* The sectors of the first block, those of the last, and then the blocks between. */
	if (addr < SZ_64K)
		block.bit = addr / SZ_4K;
	else if (addr >= last)
		block.bit = SECTORS_IN_BLOCK + (addr - last) / SZ_4K;
	else
		block.bit = 2 * SECTORS_IN_BLOCK + addr / SZ_64K - 1;

	return block;
}

/* Steps to the next block that has a byte of @range. Start from a block of all zeros. */
bool nor25_block_next(const struct nor25_part *part, struct nor25_range range,
		      struct nor25_block *block)
{
	u32 addr = max(range.start, block->range.end);

	if (addr >= range.end)
		return false;

	*block = nor25_block_at(part, addr);

	return true;
}

/* How many bytes of @range are locked. */
u32 nor25_blocks_count(const struct nor25_part *part, const struct nor25_blocks *blocks,
		       struct nor25_range range)
{
	struct nor25_block block = {};
	u32 bytes = 0;

	while (nor25_block_next(part, range, &block))
		if (!test_bit(block.bit, blocks->unlocked))
			bytes += nor25_range_size(nor25_range_common(block.range, range));

	return bytes;
}

/* Steps to the next run of locked blocks. Start from the empty range. */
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

static int nor25_blocks_refuse_inexact(const char *action, struct nor25_range range,
				       struct nor25_block block, char *note)
{
	char text[2][NOR25_RANGE_TEXT];

	snprintf(note, NOR25_NOTE_SIZE, "cannot %s %s exactly; with WPS set, %s has one lock",
		 action, nor25_range_text(text[0], range), nor25_range_text(text[1], block.range));

	return -EINVAL;
}

static int nor25_blocks_unlock(const struct nor25_part *part, struct nor25_range range,
			       struct nor25_blocks *blocks, char *note)
{
	struct nor25_block block = {};

	if (!nor25_blocks_count(part, blocks, range))
		return 0;

	blocks->asked = range;
	while (nor25_block_next(part, range, &block)) {
		if (test_bit(block.bit, blocks->unlocked))
			continue;
		if (!nor25_range_covers(range, block.range))
			return nor25_blocks_refuse_inexact("unlock", range, block, note);

		__set_bit(block.bit, blocks->unlocked);
		__set_bit(block.bit, blocks->taken);
	}

	return 0;
}

/* Locks the blocks of @range that are unlocked, or @only_taken the whole ones that unlocks took. */
static void nor25_blocks_set(const struct nor25_part *part, struct nor25_range range,
			     bool only_taken, struct nor25_blocks *blocks)
{
	struct nor25_block block = {};

	while (nor25_block_next(part, range, &block)) {
		if (only_taken && (!test_bit(block.bit, blocks->taken) ||
				   !nor25_range_covers(range, block.range)))
			continue;

		__clear_bit(block.bit, blocks->unlocked);
		__clear_bit(block.bit, blocks->taken);
	}
	if (nor25_range_overlaps(range, blocks->asked))
		blocks->asked = (struct nor25_range){};
}

/* Refuses a lock that cannot have all of @range. */
static int nor25_blocks_check_lock(const struct nor25_part *part, struct nor25_range range,
				   bool no_new_locks, const struct nor25_blocks *blocks, char *note)
{
	struct nor25_block block = {};
	char text[NOR25_RANGE_TEXT];

	while (nor25_block_next(part, range, &block)) {
		if (!test_bit(block.bit, blocks->unlocked))
			continue;

		if (no_new_locks && !test_bit(block.bit, blocks->taken)) {
			snprintf(note, NOR25_NOTE_SIZE, "%s stays unlocked: no_new_locks is on",
				 nor25_range_text(text, range));
			return -EOPNOTSUPP;
		}
		if (!nor25_range_covers(range, block.range))
			return nor25_blocks_refuse_inexact("lock", range, block, note);
	}

	return 0;
}

static int nor25_blocks_lock(const struct nor25_part *part, struct nor25_range range,
			     bool no_new_locks, struct nor25_blocks *blocks, char *note)
{
	char text[NOR25_RANGE_TEXT];
	bool only_taken;
	int ret;

	ret = nor25_blocks_check_lock(part, range, no_new_locks, blocks, note);
	only_taken = ret && nor25_range_equals(range, blocks->asked);
	if (ret && !only_taken)
		return ret;

	nor25_blocks_set(part, range, only_taken, blocks);
	if (only_taken)
		snprintf(note, NOR25_NOTE_SIZE, "of %s, only what its unlock took is locked again",
			 nor25_range_text(text, range));

	return 0;
}

/**
 * nor25_blocks_decide() - work out what a request makes of the block locks
 * @part: the chip
 * @rules: what the board and its owner allow
 * @request: a lock, an unlock, or the board's lock
 * @blocks: a copy of the state, which becomes the new one. After a refusal it is spoilt.
 * @note: gets a line for the log, or the empty string
 *
 * Return: 0, or the errno of a refusal.
 */
int nor25_blocks_decide(const struct nor25_part *part, const struct nor25_lock_rules *rules,
			const struct nor25_lock_request *request, struct nor25_blocks *blocks,
			char note[NOR25_NOTE_SIZE])
{
	struct nor25_block block = {};

	note[0] = '\0';
	switch (request->kind) {
	case NOR25_LOCK:
		return nor25_blocks_lock(part, request->range, rules->no_new_locks, blocks, note);
	case NOR25_UNLOCK:
		return nor25_blocks_unlock(part, request->range, blocks, note);
	case NOR25_LOCK_FOR_BOARD:
		while (request->on && nor25_block_next(part, nor25_whole_chip(part), &block))
			__set_bit(block.bit, blocks->unlocked);

		return nor25_blocks_lock(part, request->range, false, blocks, note);
	default:
		return -EINVAL;
	}
}
