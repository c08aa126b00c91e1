// SPDX-License-Identifier: GPL-2.0-only
/*
 * Checking writes and erases against the protection, and lowering it for them.
 *
 * The BP bits protect a single range. Bytes that the user has unlocked, but that this range
 * still has to cover, are a "window". To write or erase there, the driver shrinks the range
 * for a while, which is a "lowering". With volatile status writes, that ends with the call.
 * Without them each change wears the register, so nor25_lowering_decide() chooses when it
 * ends.
 *
 * Clearing chip->wp.bits.lowering only changes what the register should hold. Until the
 * register does hold that, a restore is pending, which call.c retries from relock_work.
 */

#include "internal.h"

/* The retry interval. Missing protection is urgent, but a dead chip must not hog the SPI bus. */
#define NOR25_RETRY_MS	2000

static s64 nor25_now_ms(void)
{
	return ktime_to_ms(ktime_get_boottime());
}

/*
 * Unprotects @range, and keeps as much of the rest protected as the BP bits can express.
 * The write is volatile if the part supports that.
 */
static int nor25_lower_protection(struct nor25_chip *chip, struct nor25_range range)
{
	struct nor25_status_goal goal = nor25_status_goal(&chip->wp.bits, NULL);
	const struct nor25_part *part = chip->part;
	struct nor25_range protected = nor25_protect_decode(part, goal.wanted);
	const struct nor25_extent *extent;
	struct nor25_nearest nearest;
	int pattern;

	/*
	 * Without volatile writes, unprotect all windows at once. Otherwise writes that
	 * alternate between windows would each cost a non-volatile status write.
	 */
	if (!(part->features & NOR25_VOLATILE_STATUS))
		for (extent = chip->wp.unlocked[NOR25_LIVE].extents;
		     extent < nor25_extents_end(&chip->wp.unlocked[NOR25_LIVE]); extent++)
			range = nor25_range_span(range,
						 nor25_range_common(extent->range, protected));

	pattern = nor25_protect_change(part, nor25_status_live(chip), range, false, &nearest);
	if (pattern < 0)
		pattern = nor25_protect_encode(part, nearest.less);
	goal.lowering = (goal.wanted ^ pattern) & nor25_protect_mask(part);

	return nor25_chip_set_status(chip, goal);
}

/**
 * nor25_lowering_update() - report an event that may end or extend a lowering
 * @chip: the chip; nothing is done unless its protection is lowered
 * @event: what has happened
 *
 * If the lowering ends, a restore becomes pending: see nor25_relock_is_needed().
 *
 * Context: The caller must hold io_lock. Does not sleep, and sends nothing to the chip.
 */
void nor25_lowering_update(struct nor25_chip *chip, enum nor25_lowering_event event)
{
	lockdep_assert_held(&chip->io_lock);

	if (chip->wp.bits.lowering &&
	    nor25_lowering_decide(&chip->lowering, event, nor25_now_ms()))
		chip->wp.bits.lowering = 0;
}

/**
 * nor25_relock_is_needed() - tell whether the protection must be checked and restored
 * @chip: the chip
 *
 * Context: The caller must hold io_lock. Does not sleep, and sends nothing to the chip.
 * Return: true if a restore of the status register or the block locks is pending, if a
 * status write has an unknown result, or if the chip has failed and so may have lost
 * volatile protection.
 */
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

/**
 * nor25_relock_due_ms() - tell when to end a lowering, or to retry a restore
 * @chip: the chip
 *
 * Context: The caller must hold io_lock. Does not sleep, and sends nothing to the chip.
 * Return: the time in ms on CLOCK_BOOTTIME, or S64_MAX if there is nothing to do.
 */
s64 nor25_relock_due_ms(const struct nor25_chip *chip)
{
	lockdep_assert_held(&chip->io_lock);

	if (!nor25_relock_is_needed(chip))
		return chip->wp.bits.lowering ? chip->lowering.until_ms : S64_MAX;

	/*
	 * One stored write can be spoilt by a brown-out. If the chip has carried out two and
	 * the register is still wrong, it is worn, and each retry would wear it further.
	 */
	if (chip->futile_stores >= 2 && !nor25_chip_has_failed(chip))
		return nor25_now_ms() + NOR25_LONG_HOLD_MS;

	return nor25_now_ms() + NOR25_RETRY_MS;
}

/* Returns the protected range that stands in the way of a change of @range, for the log. */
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
 * nor25_array_change_begin() - check a write or an erase against the protection
 * @chip: the chip, which has just passed nor25_chip_check() or been recovered
 * @range: the bytes to change
 *
 * The chip would silently ignore a change to a protected byte, so the driver must refuse
 * it. If @range is in a window, this lowers the protection. The caller must call
 * nor25_array_change_end() afterwards, whatever this returns.
 *
 * Context: The caller must hold change_lock and io_lock. May sleep.
 * Return: 0; -EROFS if a byte is locked; -EPERM if SRP0 or SRP1 locks the status register
 * against a lowering; or another errno from nor25_wp_sync() or nor25_chip_set_status().
 */
int nor25_array_change_begin(struct nor25_chip *chip, struct nor25_range range)
{
	char text[NOR25_RANGE_TEXT];
	int ret;

	ret = nor25_wp_sync(chip, range);
	if (ret)
		return ret;

	if (nor25_chip_locked_bytes(chip, range)) {
		dev_warn_ratelimited(chip->dev, "cannot change %u bytes at 0x%06x: %s is protected\n",
				     nor25_range_size(range), range.start,
				     nor25_range_text(text, nor25_wp_blocking_range(chip, range)));
		return -EROFS;
	}

	if (chip->by_blocks || !nor25_range_overlaps(range, nor25_status_protected(chip)))
		return 0;

	return nor25_lower_protection(chip, range);
}

/*
 * Ends a lowering after a write or an erase: at once if the part has volatile status
 * writes, and otherwise after a hold time. Returns @result, which is that of the write or
 * erase, or if that is 0, the result of restoring the protection.
 */
int nor25_array_change_end(struct nor25_chip *chip, struct nor25_range range, int result)
{
	struct nor25_status_bits *bits = &chip->wp.bits;
	int ret = 0;

	if (!bits->lowering)
		return result;

	if (chip->part->features & NOR25_VOLATILE_STATUS) {
		/* If the chip has failed, its recovery will restore the protection. */
		bits->lowering = 0;
		if (nor25_chip_is(chip, NOR25_READY))
			ret = nor25_chip_set_status(chip, nor25_status_goal(bits, NULL));
	} else if (!nor25_chip_is(chip, NOR25_READY) && chip->job.result != NOR25_JOB_MISMATCH) {
		/*
		 * The chip or the bus has failed, so have the recovery restore the
		 * protection at once. A read-back mismatch is excluded: it may recur with
		 * every write, and restoring each time would wear the register.
		 */
		bits->lowering = 0;
	} else if (result != -EROFS &&
		   nor25_range_overlaps(range, nor25_protect_decode(chip->part, bits->wanted))) {
		nor25_lowering_update(chip, NOR25_LOWERING_WRITE);
	}

	return result ?: ret;
}
