// SPDX-License-Identifier: GPL-2.0-only
/*
 * Admitting writes and erases. For one into a window this lowers the chip's protection, and
 * it alone decides when that ends. Raising only changes what the register should hold. Until
 * the register does hold that, a restore is pending, which call.c retries by a timer.
 */

#include "internal.h"

/* A lock that is missing is urgent, but a dead chip should not keep the bus busy. */
#define NOR25_RETRY_MS	2000

static s64 nor25_now_ms(void)
{
	return ktime_to_ms(ktime_get_boottime());
}

/* Protects as much as the chip can beside @range, by a volatile write if it has those. */
static int nor25_lower_protection(struct nor25_chip *chip, struct nor25_range range)
{
	struct nor25_status_goal goal = nor25_status_goal(&chip->wp.bits, NULL);
	const struct nor25_part *part = chip->part;
	struct nor25_range protected = nor25_protect_decode(part, goal.wanted);
	const struct nor25_extent *extent;
	struct nor25_nearest nearest;
	enum nor25_outcome outcome;
	int pattern;

	/* One stored write must serve all windows, or writes to each in turn would multiply the wear. */
	if (!(part->features & NOR25_VOLATILE_STATUS))
		nor25_for_each_extent(extent, &chip->wp.unlocked[NOR25_LIVE])
			range = nor25_range_span(range,
						 nor25_range_common(extent->range, protected));

	pattern = nor25_protect_change(part, nor25_status_live(chip), range, false, &nearest);
	if (pattern < 0)
		pattern = nor25_protect_encode(part, nearest.less);
	goal.lowering = (goal.wanted ^ pattern) & nor25_protect_mask(part);

	return nor25_status_set(chip, &goal, &outcome) ?: nor25_wp_finish_write(chip, outcome);
}

/* Ends a lowering if its time is up, or if @event calls for it. This sends nothing. */
void nor25_lowering_report(struct nor25_chip *chip, enum nor25_lowering_event event)
{
	lockdep_assert_held(&chip->io_lock);

	if (chip->wp.bits.lowering &&
	    nor25_lowering_decide(&chip->lowering, event, nor25_now_ms()))
		chip->wp.bits.lowering = 0;
}

/* Whether the chip lacks protection that it should have now, or may have lost some unseen. */
bool nor25_relock_is_needed(const struct nor25_chip *chip)
{
	const struct nor25_status_bits *bits = &chip->wp.bits;

	lockdep_assert_held(&chip->io_lock);

	if (nor25_chip_has_failed(chip) &&
	    ((bits->wanted ^ bits->stored) & ~nor25_wp_pin_disable_bit(chip->part)))
		return true;

	return bits->cause == NOR25_CAUSE_OWN_WRITE || nor25_status_restore_pending(chip) ||
	       (chip->by_blocks && chip->blocks_sync != NOR25_BLOCKS_IN_SYNC);
}

/* When to raise the protection or to retry a restore, in ms since the boot; S64_MAX for never. */
s64 nor25_relock_due_ms(const struct nor25_chip *chip)
{
	bool stores = chip->wp.bits.stored_unknown ||
		      !(chip->part->features & NOR25_VOLATILE_STATUS);

	lockdep_assert_held(&chip->io_lock);

	if (!nor25_relock_is_needed(chip))
		return chip->wp.bits.lowering ? chip->lowering.until_ms : S64_MAX;

	/* A register that carries out a stored write, and stays wrong, is worn by each retry. */
	if (stores && chip->job.kind == NOR25_WRITE_STATUS &&
	    chip->job.result == NOR25_JOB_CONFIRMED && !nor25_chip_has_failed(chip))
		return nor25_now_ms() + NOR25_LONG_HOLD_MS;

	return nor25_now_ms() + NOR25_RETRY_MS;
}

/* The protected range that a change of @range runs into. */
static struct nor25_range nor25_wp_blocking_range(const struct nor25_chip *chip,
						  struct nor25_range range)
{
	struct nor25_range locked = {};

	if (!chip->by_blocks)
		return nor25_protect_decode(chip->part, chip->wp.bits.wanted);

	while (nor25_blocks_next_locked(chip->part, &chip->blocks, &locked))
		if (nor25_range_overlaps(locked, range))
			break;

	return locked;
}

/**
 * nor25_array_change_begin() - let a write or an erase reach the chip, or refuse it
 * @chip: a chip that was just checked
 * @range: the bytes to change
 *
 * The chip would ignore a change to a protected byte, and say nothing.
 * nor25_array_change_end() must follow, whatever this returns.
 *
 * Return: 0; -EROFS if a byte is locked; or an error from changing the status register.
 */
int nor25_array_change_begin(struct nor25_chip *chip, struct nor25_range range)
{
	char text[NOR25_RANGE_TEXT];
	int ret;

	ret = nor25_wp_sync(chip, range);
	if (ret)
		return ret;

	if (nor25_chip_locked_bytes(chip, range)) {
		nor25_log_refusal(chip, "cannot change %u bytes at 0x%06x: %s is protected",
				  nor25_range_size(range), range.start,
				  nor25_range_text(text, nor25_wp_blocking_range(chip, range)));
		return -EROFS;
	}

	if (chip->by_blocks || !nor25_range_overlaps(range, nor25_status_protected(chip)))
		return 0;

	return nor25_lower_protection(chip, range);
}

/* Puts the protection back, now or later. Returns @result or, if that is 0, its own. */
int nor25_array_change_end(struct nor25_chip *chip, struct nor25_range range, int result)
{
	struct nor25_status_bits *bits = &chip->wp.bits;
	const struct nor25_status_request none = {};
	int ret = 0;

	if (!bits->lowering)
		return result;

	if (!nor25_chip_is(chip, NOR25_READY)) {
		/* The recovery restores the register. */
		bits->lowering = 0;
	} else if (chip->part->features & NOR25_VOLATILE_STATUS) {
		bits->lowering = 0;
		ret = nor25_chip_update_status(chip, &none);
	} else if (result != -EROFS &&
		   nor25_range_overlaps(range, nor25_protect_decode(chip->part, bits->wanted))) {
		nor25_lowering_report(chip, NOR25_LOWERING_WRITE);
	}

	return result ?: ret;
}
