// SPDX-License-Identifier: GPL-2.0-only
/*
 * Write protection. lib/locks.c decides what each request comes to, or lib/blocks.c while
 * WPS is set, and this carries it out. It also lowers the protection for a write into a window.
 */

#include "internal.h"

/*
 * Without volatile writes, lowering and raising wear the register. So it stays lowered
 * this long after a change, and twice as long each time that was too short, up to 18 hours.
 * After a day without need it starts over, which costs at most two writes a day.
 */
#define NOR25_STAY_LOWERED_MS	1000U
#define NOR25_MOST_DOUBLINGS	16U
#define NOR25_START_OVER_MS	(24 * 60 * 60 * MSEC_PER_SEC)

/* As nor25_status_reach(), but also fails if the chip has not taken the goal, and says why. */
static int nor25_lock_reach(struct nor25_chip *chip, const struct nor25_status_goal *goal,
			    enum nor25_outcome *outcome)
{
	int result, ret;

	ret = nor25_status_reach(chip, goal, outcome);
	if (ret)
		return ret;

	result = nor25_status_outcome_to_errno(chip, *outcome);
	if (nor25_chip_is_as_expected(chip))
		return result;

	/* For example, a stored write has wiped the volatile bits, and they were not taken back. */
	nor25_report_event(chip, NOR25_EVENT_FAULT);
	ret = nor25_chip_recover(chip);
	if (ret)
		return ret;

	return !result && nor25_status_is_owed(chip->part, &chip->locks.bits) ? -EIO : result;
}

/*
 * Changes the status register, which the caller has just read. Returns -EPERM if
 * it is frozen, and -EIO if the chip does not take the change for another reason.
 */
int nor25_chip_change_status(struct nor25_chip *chip, const struct nor25_status_request *request)
{
	struct nor25_status_goal goal = nor25_status_goal(&chip->locks.bits, request);
	enum nor25_outcome outcome;

	return nor25_lock_reach(chip, &goal, &outcome);
}

/* For a chip that was just checked: tries again to put back what either copy lacks. */
int nor25_lock_pay_debt(struct nor25_chip *chip)
{
	return nor25_status_is_in_debt(chip) ? nor25_status_restore(chip) : 0;
}

/* For a chip that was just checked: makes sure of its scheme, and of the block locks in @range. */
int nor25_lock_refresh(struct nor25_chip *chip, struct nor25_range range)
{
	int ret;

	ret = nor25_blocks_compare(chip, range);
	if (ret != -ESTALE)
		return ret;

	nor25_report_event(chip, NOR25_EVENT_FAULT);

	return nor25_chip_recover(chip);
}

/* How many bytes of @range are locked, as of nor25_lock_refresh(). */
u32 nor25_lock_count(const struct nor25_chip *chip, struct nor25_range range)
{
	if (chip->by_blocks)
		return nor25_blocks_count(chip->part, &chip->blocks, range);

	return nor25_locks_count(chip->part, &chip->locks, range);
}

/*
 * Fails as nor25_chip_change_status() would if the status register takes no
 * change now. A chip that turns out to ignore 50h is used without from then on.
 */
static int nor25_lock_check_access(struct nor25_chip *chip)
{
	enum nor25_status_access access;
	int ret;

	if (!nor25_bus_supports(chip, SPINOR_OP_WRSR | NOR25_DATA_OUT))
		return nor25_status_outcome_to_errno(chip, NOR25_UNSENT);

	ret = nor25_status_test_access(chip, &access);
	if (ret)
		return ret;
	if (!nor25_chip_is_as_expected(chip))
		return nor25_report_lost_power(chip);
	if (access == NOR25_TAKES_NOTHING)
		return nor25_status_outcome_to_errno(chip, NOR25_REFUSED);

	if (access == NOR25_TAKES_STORED && (chip->part->features & NOR25_VOLATILE_STATUS)) {
		dev_warn(chip->dev, "this chip ignores command 50h; windows use stored writes\n");
		chip->usable.features &= ~NOR25_VOLATILE_STATUS;
	}

	return 0;
}

static void nor25_lock_warn_of_srp0(struct nor25_chip *chip)
{
	if ((chip->part->features & NOR25_FIXED_QE) && (nor25_status_live(chip) & NOR25_SRP0))
		dev_warn_ratelimited(chip->dev, "SRP0 is set and QE is fixed: a low /WP may freeze the lock, or guard nothing (no-wp keeps SRP0 clear)\n");
}

/* Tells the log what a request that has worked has done, where that may surprise. */
static void nor25_lock_tell(struct nor25_chip *chip, const struct nor25_lock_request *request,
			    const struct nor25_lock_result *result)
{
	char text[NOR25_RANGE_TEXT];
	const char *range = nor25_range_text(text, request->range);

	if (result->needs_window)
		dev_info_ratelimited(chip->dev, "%s is unlocked as a window in the chip's lock, until the driver is unbound\n",
				     range);

	if (result->stores_new_lock && request->kind == NOR25_LOCK && !chip->told_about_new_lock) {
		dev_notice(chip->dev, "%s has stored a new lock on %s (no_new_locks prevents this)\n",
			   current->comm, range);
		chip->told_about_new_lock = true;
	}

	if (result->selects_hardware && !chip->told_about_wp &&
	    !nor25_status_wp_disabled_by(chip) && !(chip->part->features & NOR25_FIXED_QE)) {
		dev_info(chip->dev, "/WP now holds the lock while it is low (no-wp or no_wp=1 prevents this)\n");
		chip->told_about_wp = true;
	}
}

/* Every fw_setenv meets no_new_locks, so that is said once. */
static void nor25_lock_log_refusal(struct nor25_chip *chip, const char *note,
				   bool meets_no_new_locks)
{
	if (!meets_no_new_locks || !chip->told_about_no_new_locks)
		nor25_log_refusal(chip, "%s", note);
	chip->told_about_no_new_locks |= meets_no_new_locks;
}

static int nor25_lock_decide_and_write(struct nor25_chip *chip,
				       const struct nor25_lock_request *request,
				       struct nor25_lock_result *result)
{
	bool had_srp0 = nor25_status_live(chip) & NOR25_SRP0;
	enum nor25_outcome outcome;
	int ret;

	ret = nor25_locks_decide(chip->part, &chip->board.rules, &chip->locks, request, result);
	if (ret) {
		nor25_lock_log_refusal(chip, result->note, result->meets_no_new_locks);
		return ret;
	}

	if (result->needs_window) {
		ret = nor25_lock_check_access(chip);
		if (ret)
			return ret;
	}

	ret = nor25_lock_reach(chip, &result->goal, &outcome);
	if (outcome == NOR25_ACCEPTED)
		swap(chip->locks.unlocks, result->unlocks);
	if (ret)
		return ret;

	if (result->note[0])
		dev_warn_ratelimited(chip->dev, "%s\n", result->note);
	nor25_lock_tell(chip, request, result);
	if (!had_srp0)
		nor25_lock_warn_of_srp0(chip);

	return 0;
}

static int nor25_lock_by_register(struct nor25_chip *chip, const struct nor25_lock_request *request)
{
	struct nor25_range window = {};
	struct nor25_lock_result result;
	int ret;

	/* Reclaim must not write to this flash meanwhile: the chip is taken. */
	result.unlocks.taken = devm_kmalloc_array(chip->dev, nor25_unlocks_room(&chip->locks),
						  sizeof(*result.unlocks.taken), GFP_NOIO);
	if (!result.unlocks.taken)
		return -ENOMEM;

	ret = nor25_lock_decide_and_write(chip, request, &result);
	if (result.unlocks.taken)
		devm_kfree(chip->dev, result.unlocks.taken);

	if (!nor25_locks_next_window(chip->part, &chip->locks, &window))
		chip->times_raised = 0;

	return ret;
}

static int nor25_lock_by_blocks(struct nor25_chip *chip, const struct nor25_lock_request *request)
{
	struct nor25_blocks goal = chip->blocks;
	char note[NOR25_NOTE_SIZE];
	int ret;

	ret = nor25_blocks_decide(chip->part, &chip->board.rules, request, &goal, note);
	if (note[0])
		nor25_lock_log_refusal(chip, note, ret == -EOPNOTSUPP);

	return ret ? ret : nor25_blocks_change(chip, &goal);
}

/* Carries out a request, on a chip that was just checked. */
int nor25_lock_request(struct nor25_chip *chip, const struct nor25_lock_request *request)
{
	int ret;

	ret = nor25_lock_refresh(chip, nor25_whole_chip(chip->part));
	if (ret)
		return ret;

	if (!chip->by_blocks || request->kind == NOR25_STORE_WP_OFF)
		return nor25_lock_by_register(chip, request);
	if (request->kind != NOR25_SET_MODE)
		return nor25_lock_by_blocks(chip, request);
	if (request->mode == NOR25_SRP_SOFTWARE)
		return nor25_lock_by_register(chip, request);

	nor25_log_refusal(chip, "with WPS set, no status mode guards the locks");

	return -EOPNOTSUPP;
}

/* A refusal is logged, and is no error: a board without its flash would be worse off. */
int nor25_lock_as_board_asks(struct nor25_chip *chip)
{
	const struct nor25_board *board = &chip->board;
	const struct nor25_lock_request store_qe = { .kind = NOR25_STORE_WP_OFF, .on = true };
	const struct nor25_lock_request lock = {
		.kind = NOR25_LOCK_FOR_BOARD, .range = board->lock_range, .on = board->unlock,
	};
	int ret = 0;

	nor25_lock_warn_of_srp0(chip);

	/* QE goes first, since the lock may freeze the register. */
	if (board->rules.store_qe && chip->part->status->quad_enable)
		ret = nor25_lock_request(chip, &store_qe);
	if (nor25_chip_is(chip, NOR25_READY) && (board->lock_range.end || board->unlock))
		ret = nor25_lock_request(chip, &lock);
	if (ret == -EIO && chip->by_blocks)
		ret = nor25_chip_recover(chip);

	return nor25_chip_is(chip, NOR25_READY) && ret != -ENOMEM ? 0 : ret;
}

/* Protects as much as the chip can beside @range, by a volatile write if it has those. */
static int nor25_lock_lower(struct nor25_chip *chip, struct nor25_range range)
{
	struct nor25_status_goal goal = nor25_status_goal(&chip->locks.bits, NULL);
	const struct nor25_part *part = chip->part;
	struct nor25_range window = {};
	struct nor25_nearest nearest;
	enum nor25_outcome outcome;
	int pattern;

	if (ktime_ms_delta(ktime_get(), chip->lowered_until) > NOR25_START_OVER_MS)
		chip->times_raised = 0;

	/* A stored write is spent once for the whole window, and not for each block of it. */
	if (!(part->features & NOR25_VOLATILE_STATUS))
		while (nor25_locks_next_window(part, &chip->locks, &window))
			if (nor25_range_overlaps(window, range))
				nor25_range_join(&range, window);

	pattern = nor25_protect_change(part, nor25_status_live(chip), range, false, &nearest);
	if (pattern < 0)
		pattern = nor25_protect_encode(part, nearest.less);
	goal.lowering = (goal.wanted ^ pattern) & nor25_protect_mask(part);

	return nor25_lock_reach(chip, &goal, &outcome);
}

/* Ends a lowering. If the chip is not ready, its recovery writes that. */
int nor25_lock_raise(struct nor25_chip *chip)
{
	struct nor25_status_bits *bits = &chip->locks.bits;
	struct nor25_status_goal goal;
	enum nor25_outcome outcome;

	if (!bits->lowering)
		return 0;

	bits->expected ^= bits->lowering;
	bits->lowering = 0;
	bits->cause = NOR25_BY_OWN_WRITE;
	if (!nor25_chip_is(chip, NOR25_READY))
		return 0;

	goal = nor25_status_goal(bits, NULL);

	return nor25_lock_reach(chip, &goal, &outcome);
}

/* Ends a lowering whose time has run out. The next one will last longer. */
void nor25_lock_raise_if_due(struct nor25_chip *chip)
{
	if (!chip->locks.bits.lowering || ktime_get() < chip->lowered_until)
		return;

	chip->times_raised = min(chip->times_raised + 1, NOR25_MOST_DOUBLINGS);
	nor25_lock_raise(chip);
}

/* The protected range that a change of @range runs into. */
static struct nor25_range nor25_lock_in_the_way(const struct nor25_chip *chip,
						struct nor25_range range)
{
	struct nor25_range locked = {};

	if (!chip->by_blocks)
		return nor25_protect_decode(chip->part, chip->locks.bits.wanted);

	while (nor25_blocks_next_locked(chip->part, &chip->blocks, &locked))
		if (nor25_range_overlaps(locked, range))
			break;

	return locked;
}

/**
 * nor25_admit_change() - let a write or an erase reach the chip, or refuse it
 * @chip: a chip that was just checked
 * @range: the bytes to change
 *
 * The chip would ignore a change to a protected byte, and say nothing.
 * nor25_end_change() must follow, whatever this returns.
 *
 * Return: 0; -EROFS if a byte is locked; or an error from changing the status register.
 */
int nor25_admit_change(struct nor25_chip *chip, struct nor25_range range)
{
	char text[NOR25_RANGE_TEXT];
	int ret;

	ret = nor25_lock_refresh(chip, range);
	if (ret)
		return ret;

	if (nor25_lock_count(chip, range)) {
		nor25_log_refusal(chip, "cannot change %u bytes at 0x%06x: %s is protected",
				  nor25_range_size(range), range.start,
				  nor25_range_text(text, nor25_lock_in_the_way(chip, range)));
		return -EROFS;
	}

	if (chip->by_blocks || !nor25_range_overlaps(range, nor25_status_protected(chip)))
		return 0;

	return nor25_lock_lower(chip, range);
}

/* Puts the protection back, now or later. Returns @result or, if that is 0, its own. */
int nor25_end_change(struct nor25_chip *chip, struct nor25_range range, int result)
{
	struct nor25_range protected = nor25_protect_decode(chip->part, chip->locks.bits.wanted);
	int ret = 0;

	if ((chip->part->features & NOR25_VOLATILE_STATUS) || !nor25_chip_is(chip, NOR25_READY))
		ret = nor25_lock_raise(chip);
	else if (result != -EROFS && nor25_range_overlaps(range, protected))
		chip->lowered_until = ktime_add_ms(ktime_get(),
						   NOR25_STAY_LOWERED_MS << chip->times_raised);

	return result ? result : ret;
}
