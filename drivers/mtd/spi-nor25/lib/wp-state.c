// SPDX-License-Identifier: GPL-2.0-only
/*
 * The protection state between requests, and what the driver infers from reading the
 * status register. wp.h explains locked, window and frozen, and status.h live and
 * stored.
 */

#include "lib.h"

/**
 * nor25_wp_locked_bytes() - count the bytes of a range to which writes must be refused
 * @part: the description of the chip
 * @wp: the protection state
 * @range: the range
 *
 * This goes by the wanted bits, so bytes also count while the protection is lowered or
 * a restore is pending.
 *
 * Context: Any context. The caller serializes access to @wp; the driver holds io_lock.
 * Return: the number of bytes that are protected and not in a usable window.
 */
u32 nor25_wp_locked_bytes(const struct nor25_part *part, const struct nor25_wp *wp,
			  struct nor25_range range)
{
	range = nor25_range_common(range, nor25_protect_decode(part, wp->bits.wanted));

	/* With SRP1 set the protection cannot be lowered, so windows count as locked. */
	if (wp->bits.wanted & part->status->srp1)
		return nor25_range_size(range);

	return nor25_range_size(range) -
	       nor25_extents_bytes(&wp->unlocked[NOR25_LIVE], range, NOR25_ANY_CALLER);
}

/**
 * nor25_wp_next_window() - iterate over the windows in order of address
 * @part: the description of the chip
 * @wp: the protection state
 * @window: the previous window, or the empty range to start; receives the next
 *
 * Context: Any context. The caller serializes access to @wp; the driver holds io_lock.
 * Return: true if there is another window.
 */
bool nor25_wp_next_window(const struct nor25_part *part, const struct nor25_wp *wp,
			  struct nor25_range *window)
{
	struct nor25_range rest = nor25_protect_decode(part, wp->bits.wanted);
	const struct nor25_extent *extent;

	rest.start = max(rest.start, window->end);
	*window = (struct nor25_range){};
	if (wp->bits.wanted & part->status->srp1)
		return false;

	/* One window can consist of several adjacent extents. */
	for (extent = wp->unlocked[NOR25_LIVE].extents;
	     extent < nor25_extents_end(&wp->unlocked[NOR25_LIVE]); extent++)
		if (!nor25_range_join(window, nor25_range_common(extent->range, rest)))
			break;

	return window->end;
}

/* If something other than a request has changed the range, earlier unlocks are forgotten. */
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

/**
 * nor25_status_set_cause() - note what would explain an unexpected status from now on
 * @bits: what is known about the status register
 * @cause: the explanation, or NOR25_CAUSE_EXTERNAL once the register has read as expected
 *
 * NOR25_CAUSE_POWER_LOSS does not replace NOR25_CAUSE_OWN_WRITE, because the result of
 * the driver's own write is then still in doubt.
 *
 * Context: Any context. The caller serializes access to @bits; the driver holds io_lock.
 */
void nor25_status_set_cause(struct nor25_status_bits *bits, enum nor25_cause cause)
{
	if (cause == NOR25_CAUSE_EXTERNAL || bits->cause != NOR25_CAUSE_OWN_WRITE)
		bits->cause = cause;
}

/**
 * nor25_wp_init() - initialize the status bits of a newly probed chip
 * @part: the description of the chip
 * @wp: the protection state
 * @live: the status register as read. It is assumed to be the stored value too.
 *
 * Context: Any context. The caller serializes access to @wp.
 */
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

/* Concludes that the bits in @mask have the same value in the stored copy as in the live one. */
static void nor25_wp_infer_stored(const struct nor25_part *part, struct nor25_wp *wp,
				  u16 mask)
{
	struct nor25_status_bits *bits = &wp->bits;
	u16 live = bits->live & nor25_status_settings(part), before = bits->stored;

	bits->stored = nor25_replace_bits(before, mask, live);
	/*
	 * A stored SRP1 would also be live, so if the live SRP1 is clear, the stored one is
	 * too. A stale SRP1 in this record would be sent to the chip by the next stored
	 * write.
	 */
	bits->stored &= live | ~part->status->srp1;

	if (!nor25_range_equals(nor25_protect_decode(part, before),
				nor25_protect_decode(part, bits->stored)))
		wp->unlocked[NOR25_STORED].count = 0;
}

/**
 * nor25_wp_adopt_changes() - update the state from a register that may have changed
 * @part: the description of the chip
 * @wp: the protection state, with the register just read
 *
 * If a bit has changed without a write by the driver, assume that the stored copy holds the
 * new value too, since a loss of power reloads that copy. What is wanted normally stays the
 * same, so that the old value is restored. In two cases the change is another bus master's,
 * and the new value becomes the wanted one:
 *
 * - It adds protection, and a loss of power cannot explain it.
 * - The part has no volatile writes, so that a loss of power changes nothing.
 *
 * Context: Any context. The caller serializes access to @wp; the driver holds io_lock.
 */
void nor25_wp_adopt_changes(const struct nor25_part *part, struct nor25_wp *wp)
{
	struct nor25_status_bits *bits = &wp->bits;
	u16 live = bits->live & nor25_status_settings(part), bp_mask = nor25_protect_mask(part);
	u16 changed = bits->cause == NOR25_CAUSE_OWN_WRITE ? 0 : live ^ bits->expected;
	u16 wanted = bits->wanted, unexplained = 0, kept;

	if (bits->cause == NOR25_CAUSE_EXTERNAL)
		unexplained = changed & (live ^ bits->stored);

	/* The BP bits encode the range together, so if one has changed, all count as changed. */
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

/**
 * nor25_wp_accept_failed_restore() - update the state after the chip has refused the wanted bits
 * @part: the description of the chip
 * @wp: the protection state, with the register just read
 * @unsupported: SRP bits that this chip has turned out not to implement
 *
 * Protection that the register lacks (the range, SRP0 or SRP1) stays wanted, so a
 * restore is pending. For all other bits, and for @unsupported, the live value becomes
 * wanted.
 *
 * Context: Any context. The caller serializes access to @wp; the driver holds io_lock.
 */
void nor25_wp_accept_failed_restore(const struct nor25_part *part, struct nor25_wp *wp,
				    u16 unsupported)
{
	struct nor25_status_bits *bits = &wp->bits;
	u16 live = bits->live & nor25_status_settings(part), wanted = bits->wanted;
	u16 pending = wanted & (NOR25_SRP0 | part->status->srp1) & ~unsupported;

	if (!nor25_protects_all_of(part, live, wanted))
		pending |= nor25_protect_mask(part);

	bits->wanted = nor25_replace_bits(live, pending, wanted);
	bits->lowering = 0;
	bits->expected = live;
	nor25_status_set_cause(bits, NOR25_CAUSE_EXTERNAL);
	nor25_wp_drop_extents(part, wp, wanted);
}
