// SPDX-License-Identifier: GPL-2.0-only
/*
 * The state of a chip's protection between requests: the record of what unlocks have
 * taken, the windows that follow from it, and what is learnt from the register.
 */

#include "lib.h"

/* How many bytes of @range unlocks have taken from @copy. */
u32 nor25_taken_in(const struct nor25_unlocks *unlocks, enum nor25_copy copy,
		   struct nor25_range range)
{
	const struct nor25_taken *taken = unlocks->taken;
	unsigned int i;
	u32 bytes = 0;

	for (i = 0; i < unlocks->count; i++)
		if (taken[i].copy == copy)
			bytes += nor25_range_size(nor25_range_common(taken[i].range, range));

	return bytes;
}

/* Takes @range out of the record of @copy. At most one entry is cut in two. */
void nor25_unlocks_remove(struct nor25_unlocks *unlocks, enum nor25_copy copy,
			  struct nor25_range range)
{
	unsigned int i = unlocks->count;

	while (i--) {
		struct nor25_taken *taken = &unlocks->taken[i];

		if (taken->copy != copy)
			continue;

		if (!nor25_range_remove(&taken->range, range)) {
			unlocks->taken[unlocks->count] = *taken;
			unlocks->taken[unlocks->count++].range.start = range.end;
			taken->range.end = range.start;
		} else if (!taken->range.end) {
			*taken = unlocks->taken[--unlocks->count];
		}
	}
}

/* The lowest bytes of @range that were taken from @copy; if none, no bytes at its end. */
static struct nor25_range nor25_first_taken(const struct nor25_unlocks *unlocks,
					    enum nor25_copy copy, struct nor25_range range)
{
	struct nor25_range first = { range.end, range.end }, piece;
	unsigned int i;

	for (i = 0; i < unlocks->count; i++) {
		piece = nor25_range_common(unlocks->taken[i].range, range);
		if (unlocks->taken[i].copy == copy && piece.end && piece.start < first.start)
			first = piece;
	}

	return first;
}

/* Records the bytes of @taken. What earlier unlocks took stays theirs, so each can be undone. */
void nor25_unlocks_add(struct nor25_unlocks *unlocks, struct nor25_taken taken)
{
	struct nor25_range rest = taken.range;

	while (rest.start < rest.end) {
		struct nor25_range earlier = nor25_first_taken(unlocks, taken.copy, rest);

		taken.range = (struct nor25_range){ rest.start, earlier.start };
		if (earlier.start > rest.start)
			unlocks->taken[unlocks->count++] = taken;
		rest.start = earlier.end;
	}
}

/* How many bytes of @range are locked, so that a write must be refused. */
u32 nor25_locks_count(const struct nor25_part *part, const struct nor25_locks *locks,
		      struct nor25_range range)
{
	range = nor25_range_common(range, nor25_protect_decode(part, locks->bits.wanted));

	/* No window works on a frozen register. */
	if (locks->bits.wanted & part->status->srp1)
		return nor25_range_size(range);

	return nor25_range_size(range) - nor25_taken_in(&locks->unlocks, NOR25_LIVE, range);
}

/* Steps to the next window by address. Start from the empty range. */
bool nor25_locks_next_window(const struct nor25_part *part, const struct nor25_locks *locks,
			     struct nor25_range *window)
{
	struct nor25_range rest = nor25_protect_decode(part, locks->bits.wanted), piece;

	rest.start = max(rest.start, window->end);
	*window = (struct nor25_range){};
	if (locks->bits.wanted & part->status->srp1)
		return false;

	/* Several unlocks may have taken one window, piece by piece. */
	while (rest.start < rest.end) {
		piece = nor25_first_taken(&locks->unlocks, NOR25_LIVE, rest);
		if (!nor25_range_size(piece) || !nor25_range_join(window, piece))
			break;
		rest.start = piece.end;
	}

	return window->end;
}

/* The range was set by other means than a request. So what unlocks took before no longer counts. */
static void nor25_locks_forget(const struct nor25_part *part, struct nor25_locks *locks,
			       u16 wanted_before)
{
	if (!nor25_range_equals(nor25_protect_decode(part, locks->bits.wanted),
				nor25_protect_decode(part, wanted_before)))
		locks->unlocks = (struct nor25_unlocks){ .taken = locks->unlocks.taken };
}

/* For a chip that is new to the driver, whose register reads as @live. */
void nor25_locks_init(const struct nor25_part *part, struct nor25_locks *locks, u16 live)
{
	u16 settings = live & nor25_status_settings(part);

	locks->bits = (struct nor25_status_bits){
		.live = live, .expected = settings, .wanted = settings, .stored = settings,
	};
}

static bool nor25_protects_all_of(const struct nor25_part *part, u16 status, u16 other)
{
	return nor25_range_covers(nor25_protect_decode(part, status),
				  nor25_protect_decode(part, other));
}

/* Takes the bits in @mask of the live copy for stored. */
static void nor25_locks_learn_stored(const struct nor25_part *part, struct nor25_locks *locks,
				     u16 mask)
{
	struct nor25_status_bits *bits = &locks->bits;
	u16 live = bits->live & nor25_status_settings(part), before = bits->stored;

	bits->stored = nor25_replace_bits(before, mask, live);
	/* A stored SRP1 is always live. Believing otherwise would store it. */
	bits->stored &= live | ~part->status->srp1;

	if (!nor25_range_equals(nor25_protect_decode(part, before),
				nor25_protect_decode(part, bits->stored)))
		nor25_unlocks_remove(&locks->unlocks, NOR25_STORED, nor25_whole_chip(part));
}

/**
 * nor25_locks_notice() - learn from a register that may not be as expected
 * @part: the chip
 * @locks: the state, with the register just read
 *
 * A bit that has changed by itself shows what is stored. What is wanted stays, so
 * that it comes back. But a lock that no loss of power explains is another master's,
 * and so is any change on a part without a volatile copy. Those are kept.
 */
void nor25_locks_notice(const struct nor25_part *part, struct nor25_locks *locks)
{
	struct nor25_status_bits *bits = &locks->bits;
	u16 live = bits->live & nor25_status_settings(part), range = nor25_protect_mask(part);
	u16 changed = bits->cause == NOR25_BY_OWN_WRITE ? 0 : live ^ bits->expected;
	u16 wanted = bits->wanted, unexplained = 0, kept;

	if (bits->cause == NOR25_BY_ANYONE)
		unexplained = changed & (live ^ bits->stored);

	/* The bits of the range mean something only together. */
	if (changed & range)
		changed |= range;

	if (part->features & NOR25_VOLATILE_STATUS) {
		kept = unexplained & live & ~range;
		if ((unexplained & range) && nor25_protects_all_of(part, live, wanted))
			kept |= range;
		nor25_locks_learn_stored(part, locks, changed);
	} else {
		kept = changed;
		nor25_locks_learn_stored(part, locks, U16_MAX);
	}

	bits->wanted = nor25_replace_bits(wanted, kept, live);
	if (kept & range)
		bits->lowering = 0;
	nor25_locks_forget(part, locks, wanted);
}

/*
 * For a register that will not take what is wanted. Protection that it lacks stays
 * wanted, and so is owed, but for the bits that are @hopeless on this chip. In all else
 * the register has its way.
 */
void nor25_locks_give_in(const struct nor25_part *part, struct nor25_locks *locks, u16 hopeless)
{
	struct nor25_status_bits *bits = &locks->bits;
	u16 live = bits->live & nor25_status_settings(part), wanted = bits->wanted;
	u16 owed = wanted & (NOR25_SRP0 | part->status->srp1) & ~hopeless;

	if (!nor25_protects_all_of(part, live, wanted))
		owed |= nor25_protect_mask(part);

	bits->wanted = nor25_replace_bits(live, owed, wanted);
	bits->lowering = 0;
	bits->expected = live;
	bits->cause = NOR25_BY_ANYONE;
	nor25_locks_forget(part, locks, wanted);
}
