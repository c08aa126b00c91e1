// SPDX-License-Identifier: GPL-2.0-only
/* The state of a chip's protection between requests, and what is learnt from the register. */

#include "lib.h"

/* How many bytes of @range are locked, so that a write must be refused. */
u32 nor25_wp_locked_bytes(const struct nor25_part *part, const struct nor25_wp *wp,
			  struct nor25_range range)
{
	range = nor25_range_common(range, nor25_protect_decode(part, wp->bits.wanted));

	/* No window works on a frozen register. */
	if (wp->bits.wanted & part->status->srp1)
		return nor25_range_size(range);

	return nor25_range_size(range) -
	       nor25_extents_bytes(&wp->unlocked[NOR25_LIVE], range, NOR25_ANY_CALLER);
}

/* Steps to the next window by address. Start from the empty range. */
bool nor25_wp_next_window(const struct nor25_part *part, const struct nor25_wp *wp,
			  struct nor25_range *window)
{
	struct nor25_range rest = nor25_protect_decode(part, wp->bits.wanted);
	const struct nor25_extent *extent;

	rest.start = max(rest.start, window->end);
	*window = (struct nor25_range){};
	if (wp->bits.wanted & part->status->srp1)
		return false;

	/* Several unlocks may have taken one window, piece by piece. */
	nor25_for_each_extent(extent, &wp->unlocked[NOR25_LIVE])
		if (!nor25_range_join(window, nor25_range_common(extent->range, rest)))
			break;

	return window->end;
}

/* The range was set by other means than a request. So what unlocks took before no longer counts. */
static void nor25_wp_drop_extents(const struct nor25_part *part, struct nor25_wp *wp,
				  u16 wanted_before)
{
	enum nor25_copy copy;

	if (nor25_range_equals(nor25_protect_decode(part, wp->bits.wanted),
			       nor25_protect_decode(part, wanted_before)))
		return;

	for (copy = NOR25_LIVE; copy < NOR25_COPIES; copy++) {
		wp->unlocked[copy].count = 0;
		wp->unlocked[copy].cleared_srp0 = false;
	}
}

/*
 * Says what may change the register from now on. Once the driver's own write is in doubt,
 * it stays so until NOR25_CAUSE_UNKNOWN says that the register has read as expected.
 */
void nor25_status_set_cause(struct nor25_status_bits *bits, enum nor25_cause cause)
{
	if (cause == NOR25_CAUSE_UNKNOWN || bits->cause != NOR25_CAUSE_OWN_WRITE)
		bits->cause = cause;
}

/* For a chip that is new to the driver, whose register reads as @live. */
void nor25_wp_init(const struct nor25_part *part, struct nor25_wp *wp, u16 live)
{
	u16 settings = live & nor25_status_settings(part);

	wp->bits = (struct nor25_status_bits){
		.live = live, .expected = settings, .wanted = settings, .stored = settings,
	};
}

static bool nor25_protects_all_of(const struct nor25_part *part, u16 status, u16 other)
{
	return nor25_range_covers(nor25_protect_decode(part, status),
				  nor25_protect_decode(part, other));
}

/* Takes the bits in @mask of the live copy for stored. */
static void nor25_wp_infer_stored(const struct nor25_part *part, struct nor25_wp *wp,
				  u16 mask)
{
	struct nor25_status_bits *bits = &wp->bits;
	u16 live = bits->live & nor25_status_settings(part), before = bits->stored;

	bits->stored = nor25_replace_bits(before, mask, live);
	/* A stored SRP1 is always live. Believing otherwise would store it. */
	bits->stored &= live | ~part->status->srp1;

	if (!nor25_range_equals(nor25_protect_decode(part, before),
				nor25_protect_decode(part, bits->stored)))
		wp->unlocked[NOR25_STORED].count = 0;
}

/**
 * nor25_wp_adopt_changes() - learn from a register that may not be as expected
 * @part: the chip
 * @wp: the state, with the register just read
 *
 * A bit that has changed by itself shows what is stored. What is wanted stays, so
 * that it comes back. But a lock that no loss of power explains is another master's,
 * and so is any change on a part without a volatile copy. Those are kept.
 */
void nor25_wp_adopt_changes(const struct nor25_part *part, struct nor25_wp *wp)
{
	struct nor25_status_bits *bits = &wp->bits;
	u16 live = bits->live & nor25_status_settings(part), bp_mask = nor25_protect_mask(part);
	u16 changed = bits->cause == NOR25_CAUSE_OWN_WRITE ? 0 : live ^ bits->expected;
	u16 wanted = bits->wanted, unexplained = 0, kept;

	if (bits->cause == NOR25_CAUSE_UNKNOWN)
		unexplained = changed & (live ^ bits->stored);

	/* The bits of the range mean something only together. */
	if (changed & bp_mask)
		changed |= bp_mask;

	if (part->features & NOR25_VOLATILE_STATUS) {
		kept = unexplained & live & ~bp_mask;
		if ((unexplained & bp_mask) && nor25_protects_all_of(part, live, wanted))
			kept |= bp_mask;
		nor25_wp_infer_stored(part, wp, changed);
	} else {
		kept = changed;
		nor25_wp_infer_stored(part, wp, U16_MAX);
	}

	bits->wanted = nor25_replace_bits(wanted, kept, live);
	if (kept & bp_mask)
		bits->lowering = 0;
	nor25_wp_drop_extents(part, wp, wanted);
}

/*
 * For a register that will not take what is wanted. Protection that it lacks stays
 * wanted, and so is owed, but for the bits that are @unsupported on this chip. In all else
 * the register has its way.
 */
void nor25_wp_restore_failed(const struct nor25_part *part, struct nor25_wp *wp, u16 unsupported)
{
	struct nor25_status_bits *bits = &wp->bits;
	u16 live = bits->live & nor25_status_settings(part), wanted = bits->wanted;
	u16 pending = wanted & (NOR25_SRP0 | part->status->srp1) & ~unsupported;

	if (!nor25_protects_all_of(part, live, wanted))
		pending |= nor25_protect_mask(part);

	bits->wanted = nor25_replace_bits(live, pending, wanted);
	bits->lowering = 0;
	bits->expected = live;
	nor25_status_set_cause(bits, NOR25_CAUSE_UNKNOWN);
	nor25_wp_drop_extents(part, wp, wanted);
}
