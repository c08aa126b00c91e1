// SPDX-License-Identifier: GPL-2.0-only
/*
 * Write protection. lib/locks.c decides what each request comes to, or lib/blocks.c while
 * WPS is set, and this carries it out.
 */

#include "internal.h"

/* After nor25_status_reach(): turns its @outcome into an errno, and recovers the chip if need be. */
int nor25_lock_conclude(struct nor25_chip *chip, enum nor25_outcome outcome)
{
	int ret, result = nor25_status_outcome_to_errno(chip, outcome);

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

	return nor25_status_reach(chip, &goal, &outcome) ?: nor25_lock_conclude(chip, outcome);
}

/* For a chip that was just checked: tries again to put back what either copy lacks. */
int nor25_lock_pay_debt(struct nor25_chip *chip)
{
	lockdep_assert_held(&chip->bus_lock);

	return nor25_status_is_in_debt(chip) ? nor25_status_restore(chip) : 0;
}

/* For a chip that was just checked: makes sure of its scheme, and of the block locks in @range. */
int nor25_lock_refresh(struct nor25_chip *chip, struct nor25_range range)
{
	int ret;

	lockdep_assert_held(&chip->bus_lock);

	ret = nor25_blocks_compare(chip, range);
	if (ret != -ESTALE)
		return ret;

	nor25_report_event(chip, NOR25_EVENT_FAULT);

	return nor25_chip_recover(chip);
}

/* How many bytes of @range are locked, as of nor25_lock_refresh(). */
u32 nor25_lock_count(const struct nor25_chip *chip, struct nor25_range range)
{
	lockdep_assert_held(&chip->bus_lock);

	if (chip->by_blocks)
		return nor25_blocks_count(chip->part, &chip->blocks, range);

	return nor25_locks_count(chip->part, &chip->locks, range);
}

/*
 * Fails as nor25_chip_change_status() would if the status register takes no
 * change now. A chip that turns out to ignore 50h is used without from then on,
 * and a change that is not to be stored then gives -EOPNOTSUPP.
 */
static int nor25_lock_check_access(struct nor25_chip *chip, bool store)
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

	nor25_status_expect(&chip->locks.bits, NOR25_BY_ANYONE);
	if (access == NOR25_TAKES_NOTHING)
		return nor25_status_outcome_to_errno(chip, NOR25_REFUSED);

	if (access == NOR25_TAKES_BOTH || !(chip->part->features & NOR25_VOLATILE_STATUS))
		return 0;

	dev_warn(chip->dev, "this chip ignores command 50h; it has no volatile protection, and windows use stored writes\n");
	chip->usable.features &= ~NOR25_VOLATILE_STATUS;

	return store ? 0 : -EOPNOTSUPP;
}

static void nor25_lock_warn_of_srp0(struct nor25_chip *chip)
{
	if ((chip->part->features & NOR25_FIXED_QE) && (nor25_status_live(chip) & NOR25_SRP0))
		dev_warn_ratelimited(chip->dev, "SRP0 is set and QE is fixed: a low /WP may freeze the lock, or guard nothing (no-wp keeps SRP0 clear)\n");
}

/* Tells the log what a request that has worked has done, where that may surprise. */
static void nor25_lock_tell(struct nor25_chip *chip, const struct nor25_decision *d)
{
	char text[NOR25_RANGE_TEXT];
	const char *range = nor25_range_text(text, d->request.range);

	if (d->needs_window)
		dev_info_ratelimited(chip->dev, "%s is unlocked as a window in the chip's lock, until the driver is unbound\n",
				     range);

	if (d->stores_new_lock && d->request.kind == NOR25_LOCK && !chip->told_about_new_lock) {
		dev_notice(chip->dev, "%s has stored a new lock on %s (no_new_locks prevents this)\n",
			   current->comm, range);
		chip->told_about_new_lock = true;
	}

	if (d->selects_hardware && !chip->told_about_wp &&
	    !nor25_status_wp_disabled_by(chip) && !(chip->part->features & NOR25_FIXED_QE)) {
		dev_info(chip->dev, "/WP now holds the lock while it is low (no-wp or no_wp=1 prevents this)\n");
		chip->told_about_wp = true;
	}
}

/* Takes the status register to the goal of @d, and keeps the decision if the chip accepts it. */
static int nor25_lock_write_status(struct nor25_chip *chip, const struct nor25_decision *d)
{
	bool had_srp0 = nor25_status_live(chip) & NOR25_SRP0;
	enum nor25_outcome outcome;
	int ret;

	ret = d->needs_window ? nor25_lock_check_access(chip, d->goal.store) : 0;
	if (ret)
		return ret;

	ret = nor25_status_reach(chip, &d->goal, &outcome);
	if (!ret && outcome == NOR25_REFUSED && !d->goal.store)
		ret = nor25_lock_check_access(chip, false);
	ret = ret ?: nor25_lock_conclude(chip, outcome);
	if (outcome == NOR25_ACCEPTED)
		nor25_unlocks_commit(&chip->locks, d);
	if (ret)
		return ret;

	nor25_lock_tell(chip, d);
	if (!had_srp0)
		nor25_lock_warn_of_srp0(chip);

	return 0;
}

/* Carries out a request, on a chip that was just checked. */
int nor25_lock_request(struct nor25_chip *chip, const struct nor25_lock_request *request)
{
	struct nor25_decision d = { chip->part, &chip->board.rules, &chip->locks, *request };
	struct nor25_blocks blocks;
	int ret, refusal;

	lockdep_assert_held(&chip->bus_lock);

	ret = nor25_lock_refresh(chip, nor25_whole_chip(chip->part));
	if (!ret && nor25_range_size(request->range) != chip->part->size)
		ret = nor25_unlocks_reserve(&chip->locks);
	if (ret)
		return ret;

	blocks = chip->blocks;
	refusal = nor25_locks_decide(&d, chip->by_blocks ? &blocks : NULL);
	if (d.must_write && chip->by_blocks && nor25_is_for_blocks(request)) {
		ret = nor25_blocks_change(chip, &blocks);
		if (!ret)
			nor25_unlocks_commit(&chip->locks, &d);
	} else if (d.must_write) {
		ret = nor25_lock_write_status(chip, &d);
	}
	if (ret)
		return ret;

	/* Every fw_setenv meets no_new_locks, so that is said once if nothing has changed. */
	if (d.note[0] && (d.must_write || !d.meets_no_new_locks || !chip->told_about_no_new_locks))
		nor25_log_refusal(chip, "%s", d.note);
	chip->told_about_no_new_locks |= d.meets_no_new_locks;

	return refusal;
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
