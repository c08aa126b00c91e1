// SPDX-License-Identifier: GPL-2.0-only
/*
 * Write protection requests. nor25_wp_decide() works out what a request must change, in the
 * status register or, while WPS is set, in the block locks. This file carries that out.
 *
 * "Stored" and "live" are the datasheet's non-volatile and volatile status bits. The
 * register is "frozen" while it is locked by SRP1, or by SRP0 and /WP. A "window" is a
 * range that the user has unlocked, but that the BP bits still cover: see lowering.c.
 */

#include "internal.h"

/*
 * Completes nor25_status_set(): converts its @outcome to an errno, and recovers the chip if
 * the write has left it in an unexpected state.
 */
static int nor25_check_status_outcome(struct nor25_chip *chip, enum nor25_outcome outcome)
{
	int ret, result = nor25_status_outcome_to_errno(chip, outcome);

	if (nor25_chip_is_as_expected(chip))
		return result;

	/*
	 * The register is not as recorded. For example, a stored write has reset the live
	 * bits, and the chip has refused to take them again.
	 */
	nor25_update_state(chip, NOR25_EVENT_FAULT);
	ret = nor25_chip_recover(chip);
	if (ret)
		return ret;

	return !result && nor25_status_live_restore_pending(chip->part, &chip->wp.bits) ?
	       -EIO : result;
}

/*
 * Changes the status register, which the caller has just read. Returns -EPERM if it is
 * frozen, -EOPNOTSUPP if the controller lacks WRSR or the chip ignores SRP1, and -EIO if
 * the chip does not accept the change for another reason.
 */
int nor25_chip_set_status(struct nor25_chip *chip, struct nor25_status_goal goal)
{
	enum nor25_outcome outcome;

	return nor25_status_set(chip, &goal, &outcome) ?: nor25_check_status_outcome(chip, outcome);
}

/**
 * nor25_wp_retry_restore() - retry the restore of the status register, if one is pending
 * @chip: the chip, which has just passed nor25_chip_check() or been recovered
 *
 * Context: The caller must hold io_lock. May sleep.
 * Return: 0, also if the chip refuses again; or an errno from nor25_status_set().
 */
int nor25_wp_retry_restore(struct nor25_chip *chip)
{
	lockdep_assert_held(&chip->io_lock);

	return nor25_status_restore_pending(chip) ? nor25_status_restore(chip) : 0;
}

/**
 * nor25_wp_sync() - make sure that the driver's record of WPS and the block locks is current
 * @chip: the chip, which has just passed nor25_chip_check() or been recovered
 * @range: the bytes whose block locks matter; may be empty, to check WPS only
 *
 * If the chip differs from the record, a recovery makes the two agree. Nothing is sent to a
 * part that has no block locks.
 *
 * Context: The caller must hold io_lock and, except during the probe, change_lock. May
 * sleep.
 * Return: 0, an errno from nor25_chip_recover(), or the SPI controller's errno.
 */
int nor25_wp_sync(struct nor25_chip *chip, struct nor25_range range)
{
	int ret;

	lockdep_assert_held(&chip->io_lock);

	ret = nor25_blocks_check_range(chip, range);
	if (ret != -ESTALE)
		return ret;

	nor25_update_state(chip, NOR25_EVENT_FAULT);

	return nor25_chip_recover(chip);
}

/**
 * nor25_chip_locked_bytes() - count the locked bytes in a range
 * @chip: the chip, after nor25_wp_sync() for @range
 * @range: the range
 *
 * Context: The caller must hold io_lock. Does not sleep, and sends nothing to the chip.
 * Return: the number of locked bytes. Those in a window count as unlocked.
 */
u32 nor25_chip_locked_bytes(const struct nor25_chip *chip, struct nor25_range range)
{
	lockdep_assert_held(&chip->io_lock);

	if (chip->by_blocks)
		return nor25_blocks_locked_bytes(chip->part, &chip->blocks, range);

	return nor25_wp_locked_bytes(chip->part, &chip->wp, range);
}

/*
 * Finds out by test writes whether the status register can be changed now, and fails as
 * nor25_chip_set_status() would if not. If the chip turns out to ignore volatile WREN
 * (50h), the driver stops using volatile writes, and this returns -EOPNOTSUPP unless the
 * change is to be stored (@store).
 */
static int nor25_wp_check_writable(struct nor25_chip *chip, bool store)
{
	enum nor25_status_access access;
	int ret;

	if (!nor25_bus_supports(chip, SPINOR_OP_WRSR | NOR25_DATA_OUT))
		return nor25_status_outcome_to_errno(chip, NOR25_UNSUPPORTED);

	ret = nor25_status_test_access(chip, &access);
	if (ret)
		return ret;
	if (!nor25_chip_is_as_expected(chip))
		return nor25_report_lost_power(chip);

	nor25_status_set_cause(&chip->wp.bits, NOR25_CAUSE_EXTERNAL);
	if (access == NOR25_ACCESS_NONE)
		return nor25_status_outcome_to_errno(chip, NOR25_REFUSED);

	if (access == NOR25_ACCESS_BOTH || !(chip->part->features & NOR25_VOLATILE_STATUS))
		return 0;

	dev_warn(chip->dev, "this chip ignores command 50h; it has no volatile protection, and windows use stored writes\n");
	chip->usable.features &= ~NOR25_VOLATILE_STATUS;

	return store ? 0 : -EOPNOTSUPP;
}

/* Writes the goal of @d to the status register, and commits @d if the chip accepts it. */
static int nor25_wp_write_status(struct nor25_chip *chip, const struct nor25_wp_decision *d)
{
	enum nor25_outcome outcome;
	int ret;

	ret = d->needs_write_test ? nor25_wp_check_writable(chip, d->goal.store) : 0;
	if (ret)
		return ret;

	ret = nor25_status_set(chip, &d->goal, &outcome);
	if (!ret && outcome == NOR25_REFUSED && !d->goal.store)
		ret = nor25_wp_check_writable(chip, false);
	ret = ret ?: nor25_check_status_outcome(chip, outcome);
	if (outcome == NOR25_ACCEPTED)
		nor25_wp_commit(&chip->wp, d);

	return ret;
}

/**
 * nor25_wp_request() - carry out a lock, an unlock or another change of the protection
 * @chip: the chip, which has just passed nor25_chip_check() or been recovered
 * @request: what to change
 *
 * Context: The caller must hold io_lock and, except during the probe, change_lock. May
 * sleep.
 * Return: 0; -EINVAL if the chip has no such range or mode; -EPERM if the status register
 * is frozen, or the board's rules forbid the change; -EOPNOTSUPP if no_new_locks forbids
 * it, or the chip or the controller cannot do it; -ENOMEM; -EIO if the chip ignored the
 * change; -ENXIO if it does not respond or has lost power; -ETIMEDOUT if it stays busy; or
 * the SPI controller's errno.
 */
int nor25_wp_request(struct nor25_chip *chip, const struct nor25_wp_request *request)
{
	struct nor25_wp_decision d = { chip->part, &chip->board.rules, &chip->wp, *request };
	struct nor25_blocks blocks;
	int ret, refusal;

	lockdep_assert_held(&chip->io_lock);

	ret = nor25_wp_sync(chip, nor25_whole_chip(chip->part));
	if (!ret && request->range.end && nor25_range_size(request->range) != chip->part->size)
		ret = nor25_extents_reserve(&chip->wp);
	if (ret)
		return ret;

	blocks = chip->blocks;
	refusal = nor25_wp_decide(&d, chip->by_blocks ? &blocks : NULL);
	if (d.must_apply && chip->by_blocks && nor25_is_for_blocks(request)) {
		ret = nor25_blocks_change(chip, &blocks);
		if (!ret)
			nor25_wp_commit(&chip->wp, &d);
	} else if (d.must_apply) {
		ret = nor25_wp_write_status(chip, &d);
	}
	if (ret)
		return ret;

	nor25_wp_log_result(chip->dev, &chip->wp, &d);

	return refusal;
}

/**
 * nor25_wp_clear_wps() - make the BP bits protect the chip, in place of its block locks
 * @chip: the chip, which has just passed nor25_chip_check() or been recovered
 *
 * The change is stored. Nothing is written if WPS is clear, or if the part lacks it.
 *
 * Context: The caller must hold change_lock and io_lock. May sleep.
 * Return: 0; -EPERM if the status register is frozen; -EOPNOTSUPP if the controller lacks
 * WRSR3; -EIO if the chip ignored the change; -ENXIO if it does not respond; -ETIMEDOUT if it
 * stays busy; or the SPI controller's errno.
 */
int nor25_wp_clear_wps(struct nor25_chip *chip)
{
	int ret;

	lockdep_assert_held(&chip->io_lock);

	ret = nor25_wp_sync(chip, (struct nor25_range){});
	if (ret || !chip->by_blocks)
		return ret;

	ret = nor25_blocks_clear_wps(chip);
	if (ret)
		return ret;

	return nor25_check_status_outcome(chip, chip->by_blocks ? NOR25_REFUSED : NOR25_ACCEPTED);
}

/*
 * Applies linux,unlock and linux,lock-range. By default U-Boot clears the first status byte at
 * every boot, so this also says in the log if the chip looks as if that has happened.
 */
static int nor25_wp_apply_board_lock(struct nor25_chip *chip)
{
	const struct nor25_board *board = &chip->board;
	const struct nor25_wp_request request = {
		.kind = NOR25_WP_LOCK_FOR_BOARD, .range = board->lock_range, .on = board->unlock,
	};
	bool by_cmp = !chip->by_blocks &&
		      nor25_only_cmp_protects(chip->part, nor25_status_live(chip));
	struct nor25_range found = nor25_status_protected(chip);
	char text[NOR25_RANGE_TEXT];
	int ret;

	if (!board->unlock && !board->lock_range.end) {
		if (by_cmp)
			dev_warn(chip->dev, "the whole chip is locked by CMP alone, as a U-Boot with CONFIG_SPI_FLASH_UNLOCK_ALL leaves a lock of more than half; turn that off, and write the range that you want to protected_range\n");
		return 0;
	}

	ret = nor25_wp_request(chip, &request);
	if (!ret && !chip->by_blocks && request.range.end &&
	    (by_cmp || !nor25_range_covers(found, request.range)))
		dev_notice(chip->dev, "linux,lock-range has stored its lock on %s; if this happens at every boot, build U-Boot without CONFIG_SPI_FLASH_UNLOCK_ALL\n",
			   nor25_range_text(text, request.range));

	return ret;
}

/*
 * Applies linux,store-qe, linux,unlock and linux,lock-range at probe. A refused request is
 * logged, but does not fail the probe, because the board would be worse off with no flash.
 */
int nor25_wp_apply_board(struct nor25_chip *chip)
{
	const struct nor25_wp_request store_qe = { .kind = NOR25_WP_STORE_PIN_DISABLE, .on = true };
	int ret = 0;

	nor25_wp_log_srp0(chip->dev, chip->part, nor25_status_live(chip));

	/* QE goes first, since the lock may freeze the register. */
	if (chip->board.rules.store_qe && chip->part->status->quad_enable)
		ret = nor25_wp_request(chip, &store_qe);
	if (nor25_chip_is(chip, NOR25_READY))
		ret = nor25_wp_apply_board_lock(chip);
	if (ret == -EIO && chip->by_blocks)
		ret = nor25_chip_recover(chip);

	return nor25_chip_is(chip, NOR25_READY) && ret != -ENOMEM ? 0 : ret;
}
