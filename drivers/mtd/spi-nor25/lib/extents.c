// SPDX-License-Identifier: GPL-2.0-only
/*
 * The record of unlocks: which bytes they have removed from each copy of the status
 * register, and what each process unlocked last. See the top of wp.h for the model.
 */

#include <linux/log2.h>
#include <linux/mm.h>
#include <linux/sched/mm.h>
#include <linux/slab.h>

#include "lib.h"

/*
 * Up to this many extents, neighbours are merged only if no information is lost. Beyond
 * it, the process and the requested range may be forgotten, to keep the list short.
 */
#define NOR25_EXACT_EXTENTS	32

/**
 * nor25_extents_reserve() - make room for a request, and for one on the whole chip after it
 * @wp: the protection state
 *
 * A request for the whole chip need not call this, because the request before it has made
 * room already. Such a request therefore never fails for lack of memory.
 *
 * Context: May sleep. The caller serializes access to @wp; after probe, the driver holds
 * io_lock.
 * Return: 0 or -ENOMEM.
 */
int nor25_extents_reserve(struct nor25_wp *wp)
{
	struct nor25_extent_list *unlocked = wp->unlocked;
	unsigned int count = max(unlocked[NOR25_LIVE].count, unlocked[NOR25_STORED].count);
	/*
	 * N extents leave N + 1 gaps, and the two ends of a request cut at most two of
	 * these in two. If an unlock of the whole chip then fills every gap, there are 2N +
	 * 3 extents.
	 */
	unsigned int capacity = roundup_pow_of_two(2 * count + 4), copy, flags;
	struct nor25_extent *memory;

	if (capacity <= wp->capacity)
		return 0;

	/* Reclaim must not write to this flash, or it would deadlock on the caller's mutex. */
	flags = memalloc_noio_save();
	memory = kvcalloc(2 * NOR25_COPIES * capacity, sizeof(*memory), GFP_KERNEL);
	memalloc_noio_restore(flags);
	if (!memory)
		return -ENOMEM;

	for (copy = 0; copy < NOR25_COPIES; copy++) {
		unlocked[copy].spare = memory + (2 * copy + 1) * capacity;
		unlocked[copy].extents =
			memcpy(memory + 2 * copy * capacity, unlocked[copy].extents,
			       unlocked[copy].count * sizeof(*memory));
	}
	kvfree(wp->memory);
	wp->memory = memory;
	wp->capacity = capacity;

	return 0;
}

/**
 * nor25_extents_free() - free what nor25_extents_reserve() has allocated
 * @wp: the &struct nor25_wp, as a void pointer for devm_add_action()
 *
 * Context: May sleep. No lock is needed, as @wp must be out of use.
 */
void nor25_extents_free(void *wp)
{
	kvfree(((struct nor25_wp *)wp)->memory);
}

/**
 * nor25_extents_bytes() - count the unlocked bytes in a range
 * @unlocked: the extents of one copy
 * @range: the range
 * @caller: the process whose unlocks count, or NOR25_ANY_CALLER
 *
 * Context: Any context. The caller serializes access to @unlocked; the driver holds io_lock.
 * Return: the number of bytes.
 */
u32 nor25_extents_bytes(const struct nor25_extent_list *unlocked, struct nor25_range range,
			u64 caller)
{
	const struct nor25_extent *extent;
	u32 bytes = 0;

	for (extent = unlocked->extents; extent < nor25_extents_end(unlocked); extent++)
		if (caller == NOR25_ANY_CALLER || extent->caller == caller)
			bytes += nor25_range_size(nor25_range_common(extent->range, range));

	return bytes;
}

/* Whether @a and @b have the same size, and start a multiple of that size apart. */
static bool nor25_same_stride(struct nor25_range a, struct nor25_range b)
{
	u32 size = nor25_range_size(a);

	return size && size == nor25_range_size(b) && a.start % size == b.start % size;
}

/**
 * nor25_extents_match_unlock() - whether a range is exactly that of an earlier unlock
 * @unlocked: the extents of one copy
 * @range: the range
 *
 * An extent that has forgotten its requested range matches any range within it.
 *
 * Context: Any context. The caller serializes access to @unlocked; the driver holds io_lock.
 * Return: true if an unlock of @range has removed bytes that are still unlocked.
 */
bool nor25_extents_match_unlock(const struct nor25_extent_list *unlocked, struct nor25_range range)
{
	const struct nor25_extent *extent;

	for (extent = unlocked->extents; extent < nor25_extents_end(unlocked); extent++) {
		if (!extent->requested.end && nor25_range_covers(extent->range, range))
			return true;
		if (nor25_range_overlaps(extent->range, range) &&
		    nor25_same_stride(extent->requested, range))
			return true;
	}

	return false;
}

/*
 * Extends @last over @next if they are adjacent and alike, and returns whether it did.
 * With @may_forget they may differ in process and requested range, which are then
 * forgotten. The bytes of @caller are never merged with those of another process.
 */
static bool nor25_extent_merge(struct nor25_extent *last, const struct nor25_extent *next,
			       bool may_forget, u64 caller)
{
	bool same_stride = nor25_same_stride(last->requested, next->requested);
	bool same_caller = last->caller == next->caller;

	if (last->range.end != next->range.start || last->by_volatile != next->by_volatile)
		return false;
	if (!same_caller && (last->caller == caller || next->caller == caller))
		return false;
	if (!may_forget && !(same_stride && same_caller))
		return false;

	last->range.end = next->range.end;
	if (!same_stride)
		last->requested = (struct nor25_range){};
	if (!same_caller)
		last->caller = NOR25_ANY_CALLER;

	return true;
}

/* Appends those bytes of @extent that lie from @start up to @end. */
static void nor25_extents_append(struct nor25_extent_list *to, struct nor25_extent extent,
				 u32 start, u32 end, u64 caller)
{
	extent.range = nor25_range_common(extent.range, (struct nor25_range){ start, end });
	if (!extent.range.end)
		return;

	if (!to->count || !nor25_extent_merge(&to->extents[to->count - 1], &extent,
					      to->count >= NOR25_EXACT_EXTENTS, caller))
		to->extents[to->count++] = extent;
}

/* The new list is built in the spare array, so the old one stays valid if the request fails. */
static void nor25_extents_begin(struct nor25_extent_list *to, const struct nor25_extent_list *from)
{
	to->extents = from->spare;
	to->spare = from->extents;
	to->count = 0;
}

/**
 * nor25_extents_add() - build the list of extents that follows an unlock
 * @to: receives the new list, which uses the spare array of @from
 * @from: the present list, whose extents do not change
 * @new: the unlock. Bytes that are in @from already stay with their old extent.
 *
 * Context: Any context. The caller serializes access to @from; the driver holds io_lock.
 */
void nor25_extents_add(struct nor25_extent_list *to, const struct nor25_extent_list *from,
		       struct nor25_extent new)
{
	const struct nor25_extent *extent;
	u32 gap = 0;

	nor25_extents_begin(to, from);
	for (extent = from->extents; extent < nor25_extents_end(from); extent++) {
		nor25_extents_append(to, new, gap, extent->range.start, new.caller);
		nor25_extents_append(to, *extent, 0, U32_MAX, new.caller);
		gap = extent->range.end;
	}
	nor25_extents_append(to, new, gap, U32_MAX, new.caller);
}

/**
 * nor25_extents_remove() - build the list of extents that follows a lock
 * @to: receives the new list, which uses the spare array of @from
 * @from: the present list, whose extents do not change
 * @range: the bytes to remove
 * @caller: only bytes that this process unlocked are removed; may be NOR25_ANY_CALLER
 *
 * Context: Any context. The caller serializes access to @from; the driver holds io_lock.
 */
void nor25_extents_remove(struct nor25_extent_list *to, const struct nor25_extent_list *from,
			  struct nor25_range range, u64 caller)
{
	const struct nor25_extent *extent;

	nor25_extents_begin(to, from);
	for (extent = from->extents; extent < nor25_extents_end(from); extent++) {
		if (caller != NOR25_ANY_CALLER && extent->caller != caller) {
			nor25_extents_append(to, *extent, 0, U32_MAX, caller);
		} else {
			nor25_extents_append(to, *extent, 0, range.start, caller);
			nor25_extents_append(to, *extent, range.end, U32_MAX, caller);
		}
	}
}

/* The entry for @caller's last unlock or, if there is none, the oldest entry. */
static unsigned int nor25_last_unlock_index(const struct nor25_wp *wp, u64 caller)
{
	unsigned int i = 0;

	while (i < NOR25_LAST_UNLOCKS - 1 && wp->last_unlocks[i].caller != caller)
		i++;

	return i;
}

/**
 * nor25_last_unlock_find() - find the unlock that a request repeats or pairs with
 * @wp: the protection state
 * @request: the request
 *
 * Context: Any context. The caller serializes access to @wp; the driver holds io_lock.
 * Return: the last unlock of the requesting process if it had the same range, or NULL.
 */
const struct nor25_last_unlock *nor25_last_unlock_find(const struct nor25_wp *wp,
						       const struct nor25_wp_request *request)
{
	const struct nor25_last_unlock *last =
		&wp->last_unlocks[nor25_last_unlock_index(wp, request->caller)];

	return last->caller == request->caller && nor25_range_equals(last->range, request->range) ?
	       last : NULL;
}

/**
 * nor25_wp_commit() - record a decision that the chip has accepted
 * @wp: the protection state
 * @d: the result of nor25_wp_decide()
 *
 * This updates the extents and the last unlocks; nor25_status_record() updates the
 * bits.
 *
 * Context: Any context. The caller serializes access to @wp; the driver holds io_lock.
 */
void nor25_wp_commit(struct nor25_wp *wp, const struct nor25_wp_decision *d)
{
	struct nor25_last_unlock *last = wp->last_unlocks;
	unsigned int i = nor25_last_unlock_index(wp, d->request.caller);

	memcpy(wp->unlocked, d->unlocked, sizeof(d->unlocked));
	if (d->request.kind == NOR25_WP_UNLOCK) {
		memmove(last + 1, last, i * sizeof(*last));
		*last = (struct nor25_last_unlock){ d->request.caller, d->request.range,
						    d->nothing_locked };
	} else if (d->request.kind == NOR25_WP_LOCK && last[i].caller == d->request.caller &&
		   !d->hit_no_new_locks) {
		memmove(last + i, last + i + 1, (NOR25_LAST_UNLOCKS - 1 - i) * sizeof(*last));
		last[NOR25_LAST_UNLOCKS - 1] = (struct nor25_last_unlock){};
	} else if (d->request.kind == NOR25_WP_SET_RANGE) {
		memset(last, 0, sizeof(wp->last_unlocks));
	}
}
