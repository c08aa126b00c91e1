// SPDX-License-Identifier: GPL-2.0-only
/*
 * Taking the status register to a new value. lib/status-plan.c says what to
 * write; this has status.c do each write, and undoes them if need be.
 */

#include "internal.h"

/* Does a plan's writes, up to the first that fails. */
static int nor25_status_run_plan(struct nor25_chip *chip, const struct nor25_status_plan *plan,
				 enum nor25_outcome *outcome)
{
	const struct nor25_status_write *write;
	bool changed = false, writable;
	int ret;

	*outcome = NOR25_ACCEPTED;
	for (write = plan->writes; write < plan->writes + plan->nwrites; write++) {
		ret = nor25_status_write_and_read(chip, write, outcome);
		if (ret)
			return ret;

		if (*outcome != NOR25_ACCEPTED) {
			if (changed)
				*outcome = NOR25_PARTLY_WRITTEN;
			return 0;
		}
		/* A volatile write that prepares a stored one leaves nothing to undo. */
		changed = write->store == plan->stores;
	}

	if (!plan->nwrites || !(chip->wp.bits.live & chip->part->status->srp1) ||
	    !(chip->part->features & NOR25_VOLATILE_STATUS))
		return 0;

	/* On some parts SRP1 can be set, but works only if they were made to special order. */
	ret = nor25_status_test_volatile(chip, &writable);
	if (!ret && writable)
		*outcome = NOR25_NOT_FROZEN;

	return ret;
}

/* Writes the old value again after a plan that the chip took in part. @undone says if it held. */
static int nor25_status_undo(struct nor25_chip *chip, const struct nor25_status_plan *plan,
			     enum nor25_outcome outcome, bool *undone)
{
	int ret;

	if (outcome == NOR25_PARTLY_WRITTEN)
		dev_err_ratelimited(chip->dev, "status register took %04Xh as %04Xh; writing %04Xh back\n",
				    plan->writes[plan->nwrites - 1].value, chip->wp.bits.live,
				    plan->undo.value);
	ret = nor25_status_write_and_read(chip, &plan->undo, &outcome);
	*undone = outcome == NOR25_ACCEPTED;
	if (!ret && !*undone)
		dev_err_ratelimited(chip->dev, "status register stays at %04Xh\n",
				    chip->wp.bits.live);

	return ret;
}

/* Plans the way to @goal, and writes that. What is wanted changes only if all of it works. */
static int nor25_status_apply(struct nor25_chip *chip, const struct nor25_status_goal *goal,
			      enum nor25_outcome *outcome)
{
	struct nor25_status_bits *bits = &chip->wp.bits;
	bool needs_wrsr2 = false, undone = true;
	struct nor25_status_plan plan;
	enum nor25_outcome retry_outcome;
	int ret;

	*outcome = NOR25_REFUSED;
	if (nor25_status_plan(chip->part, bits, goal, &plan))
		return 0;
	if (plan.nwrites && !nor25_bus_supports(chip, SPINOR_OP_WRSR | NOR25_DATA_OUT)) {
		*outcome = NOR25_UNSUPPORTED;
		return 0;
	}

	ret = nor25_status_run_plan(chip, &plan, outcome);
	if (!ret && *outcome != NOR25_ACCEPTED)
		ret = nor25_status_test_wrsr2(chip, &needs_wrsr2);
	if (!ret && needs_wrsr2) {
		/* If this is refused, what the first try has left is still there. */
		ret = nor25_status_run_plan(chip, &plan, &retry_outcome);
		if (retry_outcome != NOR25_REFUSED)
			*outcome = retry_outcome;
	}
	if (!ret && *outcome != NOR25_ACCEPTED && *outcome != NOR25_REFUSED)
		ret = nor25_status_undo(chip, &plan, *outcome, &undone);

	/* After a plan that ended half way, the recovery stores the old value again. */
	if ((ret || !undone) && plan.stores && (chip->part->features & NOR25_VOLATILE_STATUS))
		bits->stored_unknown = true;
	if (ret) {
		*outcome = NOR25_REFUSED;
		return ret;
	}

	if (*outcome == NOR25_ACCEPTED)
		nor25_status_record(bits, goal, &plan);
	if (nor25_status_is_as_expected(chip))
		nor25_status_set_cause(bits, NOR25_CAUSE_UNKNOWN);

	return 0;
}

/* Says once that protection is owed, and once that it no longer is. */
static void nor25_status_log_pending_restore(struct nor25_chip *chip)
{
	const struct nor25_status_bits *bits = &chip->wp.bits;
	bool pending = nor25_status_live_restore_pending(chip->part, bits);

	if (pending && !chip->logged_pending_restore)
		dev_err(chip->dev, "protection is owed: status %04Xh is lost, and the register stays at %04Xh for now\n",
			bits->wanted, bits->live);
	else if (!pending && chip->logged_pending_restore)
		dev_info(chip->dev, "protection is no longer owed\n");
	chip->logged_pending_restore = pending;
}

/**
 * nor25_status_set() - take the register to a goal
 * @chip: the chip, whose register the caller has just read
 * @goal: the goal
 * @outcome: gets what the chip made of it. If that is NOR25_ACCEPTED, the goal is
 *	     what is wanted from now on, even if a fault follows.
 *
 * A stored write replaces the live copy too, so the volatile bits are written
 * again after it. The chip may refuse that: see nor25_status_is_as_expected().
 *
 * Return: 0, or the errno of a fault.
 */
int nor25_status_set(struct nor25_chip *chip, const struct nor25_status_goal *goal,
		     enum nor25_outcome *outcome)
{
	struct nor25_status_goal wanted;
	enum nor25_outcome restored;
	int ret;

	ret = nor25_status_apply(chip, goal, outcome);
	if (!ret && !nor25_status_is_as_expected(chip)) {
		wanted = nor25_status_goal(&chip->wp.bits, NULL);
		ret = nor25_status_apply(chip, &wanted, &restored);
	}
	nor25_status_log_pending_restore(chip);

	return ret;
}

/* As nor25_status_set(), for a change of some settings. */
int nor25_status_update(struct nor25_chip *chip, const struct nor25_status_request *request,
			enum nor25_outcome *outcome)
{
	struct nor25_status_goal goal = nor25_status_goal(&chip->wp.bits, request);

	return nor25_status_set(chip, &goal, outcome);
}

/* Makes both copies what they should be. What the chip refuses of the protection is owed. */
int nor25_status_restore(struct nor25_chip *chip)
{
	struct nor25_wp *wp = &chip->wp;
	struct nor25_status_goal goal;
	enum nor25_outcome outcome;
	int ret;

	nor25_wp_adopt_changes(chip->part, wp);
	goal = nor25_status_goal(&wp->bits, NULL);
	goal.store = true;
	ret = nor25_status_set(chip, &goal, &outcome);
	if (ret || (outcome == NOR25_ACCEPTED && nor25_status_is_as_expected(chip)))
		return ret;

	nor25_wp_restore_failed(chip->part, wp,
				outcome == NOR25_NOT_FROZEN ? chip->part->status->srp1 : 0);
	if (!nor25_status_live_restore_pending(chip->part, &wp->bits) &&
	    wp->bits.wanted != goal.wanted)
		dev_warn(chip->dev, "volatile status %04Xh is lost: the register stays at %04Xh\n",
			 goal.wanted, wp->bits.live);
	nor25_status_log_pending_restore(chip);

	return 0;
}

/* Turns @outcome into what the user gets, and logs why a write was refused. */
int nor25_status_outcome_to_errno(const struct nor25_chip *chip, enum nor25_outcome outcome)
{
	const char *reason;
	int ret = -EPERM;

	if (outcome == NOR25_ACCEPTED)
		return 0;
	if (outcome == NOR25_PARTLY_WRITTEN)
		return -EIO;

	if (outcome == NOR25_UNSUPPORTED) {
		reason = "out of reach: the controller lacks command 01h";
		ret = -EOPNOTSUPP;
	} else if (outcome == NOR25_NOT_FROZEN) {
		reason = "not frozen: this chip ignores SRP1";
		ret = -EOPNOTSUPP;
	} else if (nor25_is_frozen_for_good(chip->part, chip->wp.bits.live)) {
		reason = "frozen for good";
	} else if (chip->wp.bits.live & chip->part->status->srp1) {
		reason = "frozen until a power cycle";
	} else if (nor25_wp_pin_may_freeze(chip)) {
		reason = "frozen: SRP0 is set, so /WP must be low";
	} else {
		reason = "not frozen, yet the chip ignored the write";
		ret = -EIO;
	}
	dev_err_ratelimited(chip->dev, "status register (%04Xh) is %s\n",
			    chip->wp.bits.live, reason);

	return ret;
}
