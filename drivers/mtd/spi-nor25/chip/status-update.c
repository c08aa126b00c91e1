// SPDX-License-Identifier: GPL-2.0-only
/*
 * Changing the status register. lib/status-plan.c plans the writes, and status.c does each
 * of them. This file runs the plan, and undoes it if the chip accepts only a part.
 *
 * "Stored" and "live" are the datasheet's non-volatile and volatile status bits, and the
 * "wanted" bits are those that should be live: see &struct nor25_status_bits. The register
 * is "frozen" while it is locked by SRP1, or by SRP0 and /WP.
 */

#include "internal.h"

/* Does the writes of @plan in order, and stops at the first that the chip does not accept. */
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
		/*
		 * @changed means that the plan must be undone if a later write fails.
		 * nor25_status_plan() may begin a stored change with a volatile write that
		 * sets SRP0. That one does not count, since nor25_status_set() restores the
		 * live bits anyway.
		 */
		changed = write->store == plan->stores;
	}

	if (!plan->nwrites || !(chip->wp.bits.live & chip->part->status->srp1) ||
	    !(chip->part->features & NOR25_VOLATILE_STATUS))
		return 0;

	/*
	 * On some parts SRP1 can be set, but freezes the register only if the chip was made
	 * to special order. A test write shows whether it has.
	 */
	ret = nor25_status_test_volatile(chip, &writable);
	if (!ret && writable)
		*outcome = NOR25_NOT_FROZEN;

	return ret;
}

/* Writes the old value back after a plan that worked only in part. @undone reports success. */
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

/*
 * Plans the writes that lead to @goal, and does them. The goal is recorded as the wanted
 * value only if the chip accepts all of them.
 */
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
		/*
		 * Retry with WRSR2. If the retry is refused, whatever the first try wrote
		 * is still in the register, so the first outcome stands.
		 */
		ret = nor25_status_run_plan(chip, &plan, &retry_outcome);
		if (retry_outcome != NOR25_REFUSED)
			*outcome = retry_outcome;
	}
	if (!ret && *outcome != NOR25_ACCEPTED && *outcome != NOR25_REFUSED)
		ret = nor25_status_undo(chip, &plan, *outcome, &undone);

	/* If the plan broke off, the stored bits are unknown, and the recovery rewrites them. */
	if ((ret || !undone) && plan.stores && (chip->part->features & NOR25_VOLATILE_STATUS))
		bits->stored_unknown = true;
	if (ret) {
		*outcome = NOR25_REFUSED;
		return ret;
	}

	if (*outcome == NOR25_ACCEPTED)
		nor25_status_record(bits, goal, &plan);
	if (nor25_status_is_as_expected(chip))
		nor25_status_set_cause(bits, NOR25_CAUSE_EXTERNAL);

	return 0;
}

/* Logs once when a restore of the protection becomes pending, and once when it no longer is. */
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
 * nor25_status_set() - change the status register to a goal
 * @chip: the chip, whose register the caller has just read
 * @goal: the stored and live values to reach
 * @outcome: returns how the chip responded. If that is NOR25_ACCEPTED, the goal is the
 *   wanted value from now on, even if this function then returns an error.
 *
 * A stored write replaces the live bits too, so those that should differ from the stored
 * ones are written again after it. The chip may refuse that second write, which the caller
 * can detect with nor25_status_is_as_expected().
 *
 * Context: The caller must hold io_lock. May sleep.
 * Return: 0, also if the chip refuses; -ENXIO if it does not respond; -ETIMEDOUT if it
 * stays busy; -EIO if the status reads differently every time; or the SPI controller's
 * errno.
 */
int nor25_status_set(struct nor25_chip *chip, const struct nor25_status_goal *goal,
		     enum nor25_outcome *outcome)
{
	struct nor25_status_goal wanted;
	enum nor25_outcome restored;
	u32 serial = chip->job.serial;
	int ret;

	ret = nor25_status_apply(chip, goal, outcome);
	if (!ret && !nor25_status_is_as_expected(chip)) {
		wanted = nor25_status_goal(&chip->wp.bits, NULL);
		ret = nor25_status_apply(chip, &wanted, &restored);
	}
	nor25_status_log_pending_restore(chip);

	if (!nor25_status_restore_pending(chip))
		chip->futile_stores = 0;
	else if (chip->job.serial != serial && chip->job.result == NOR25_JOB_CONFIRMED)
		chip->futile_stores++;

	return ret;
}

/* Like nor25_status_set(), but changes only the bits that @request names. */
int nor25_status_update(struct nor25_chip *chip, const struct nor25_status_request *request,
			enum nor25_outcome *outcome)
{
	struct nor25_status_goal goal = nor25_status_goal(&chip->wp.bits, request);

	return nor25_status_set(chip, &goal, outcome);
}

/*
 * Brings the stored and the live bits back to what the driver has recorded, but keeps a lock
 * that another bus master has added. If the chip refuses the write that would restore its
 * protection, this still returns 0, and the restore stays pending.
 */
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

	nor25_wp_accept_failed_restore(chip->part, wp,
				       outcome == NOR25_NOT_FROZEN ? chip->part->status->srp1 : 0);
	if (!nor25_status_live_restore_pending(chip->part, &wp->bits) &&
	    wp->bits.wanted != goal.wanted)
		dev_warn(chip->dev, "volatile status %04Xh is lost: the register stays at %04Xh\n",
			 goal.wanted, wp->bits.live);
	nor25_status_log_pending_restore(chip);

	return 0;
}

/* Converts @outcome to the errno for the user, and logs why a write was refused. */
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
	} else if (nor25_is_frozen_permanently(chip->part, chip->wp.bits.live)) {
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
