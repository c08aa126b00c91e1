// SPDX-License-Identifier: GPL-2.0-only
/*
 * Decides how a request changes the live and the stored copy of the status register.
 * The top of wp.h explains the model and its words (locked, window, new lock, frozen),
 * and Documentation/protection.rst lists the rules that users can rely on.
 */

#include <linux/errno.h>
#include <linux/kernel.h>

#include "lib.h"

static struct nor25_range nor25_protected(const struct nor25_wp_decision *d, enum nor25_copy copy)
{
	return nor25_protect_decode(d->part, d->bits[copy]);
}

/* How many bytes of @range unlocks have removed from @copy, whether as windows or not. */
static u32 nor25_unlocked_in(const struct nor25_wp_decision *d, enum nor25_copy copy,
			     struct nor25_range range)
{
	return nor25_extents_bytes(&d->unlocked[copy], range, NOR25_ANY_CALLER);
}

/* How many bytes of @range are locked in @copy. */
static u32 nor25_locked_in(const struct nor25_wp_decision *d, enum nor25_copy copy,
			   struct nor25_range range)
{
	range = nor25_range_common(range, nor25_protected(d, copy));

	return nor25_range_size(range) - nor25_unlocked_in(d, copy, range);
}

static bool nor25_has_window_in(const struct nor25_wp_decision *d, struct nor25_range range)
{
	range = nor25_range_common(range, nor25_protected(d, NOR25_LIVE));

	return nor25_unlocked_in(d, NOR25_LIVE, range);
}

/* Only SRP1 counts here. The level of /WP is not known until a write is refused. */
static bool nor25_has_srp1(const struct nor25_wp_decision *d)
{
	return d->bits[NOR25_LIVE] & d->part->status->srp1;
}

/* Whether /WP is wired as a data line, and the part can use it as one. */
static bool nor25_wp_pin_is_data(const struct nor25_wp_decision *d)
{
	return d->rules->four_lines && (d->part->features & NOR25_DUAL_QUAD);
}

static void nor25_set_bp_bits(struct nor25_wp_decision *d, enum nor25_copy copy, u16 pattern)
{
	d->bits[copy] = nor25_replace_bits(d->bits[copy], nor25_protect_mask(d->part), pattern);
}

/* Several BP encodings can give one range, so the bits are left alone if the range stays. */
static void nor25_set_range(struct nor25_wp_decision *d, enum nor25_copy copy,
			    struct nor25_range range)
{
	if (!nor25_range_equals(range, nor25_protected(d, copy)))
		nor25_set_bp_bits(d, copy, nor25_protect_encode(d->part, range));
}

/* If the chip can protect exactly the locked bytes, selects that range, which ends all windows. */
static void nor25_shrink_range(struct nor25_wp_decision *d, enum nor25_copy copy)
{
	u32 locked = nor25_locked_in(d, copy, nor25_whole_chip(d->part));
	struct nor25_range range = {};

	do {
		if (nor25_range_size(range) == locked &&
		    nor25_locked_in(d, copy, range) == locked) {
			nor25_set_range(d, copy, range);
			return;
		}
	} while (nor25_protect_next(d->part, &range));
}

/*
 * Refuses a request whose result the BP bits cannot express, and names the two nearest
 * ranges that they can. @copy is the copy for which they cannot.
 */
static int nor25_refuse_inexact(struct nor25_wp_decision *d, enum nor25_copy copy,
				const char *action)
{
	struct nor25_nearest nearest = {};
	char text[3][NOR25_RANGE_TEXT];

	nor25_protect_change(d->part, d->bits[copy], d->request.range,
			     d->request.kind != NOR25_WP_UNLOCK, &nearest);

	return nor25_set_message(d, -EINVAL,
				 "cannot %s %s exactly; the nearest that the chip can protect are %s and %s",
				 action, nor25_range_text(text[0], d->request.range),
				 nor25_range_text(text[1], nearest.less),
				 nor25_range_text(text[2], nearest.more));
}

/*
 * For a copy that protects nothing. Clears SRP0, and also those BP encodings of the
 * empty range that still make the chip ignore a chip erase or a change of OTP.
 */
static void nor25_clear_leftover_bits(struct nor25_wp_decision *d, enum nor25_copy copy)
{
	u16 leftovers = NOR25_SRP0 | d->part->status->chip_erase_veto | d->part->otp.veto;

	/* A frozen register cannot be changed, and that is no reason to fail the unlock. */
	if (!(d->bits[copy] & leftovers) || nor25_has_srp1(d))
		return;

	d->unlocked[copy].cleared_srp0 |= !!(d->bits[copy] & NOR25_SRP0);
	d->bits[copy] &= ~(NOR25_SRP0 | nor25_protect_mask(d->part));
}

static void nor25_unlock_copy(struct nor25_wp_decision *d, enum nor25_copy copy)
{
	struct nor25_extent extent = {
		.range = nor25_range_common(d->request.range, nor25_protected(d, copy)),
		.requested = d->request.range,
		.caller = d->request.caller,
		.by_volatile = d->rules->volatile_only,
	};

	if (!d->unlocked[copy].count)
		d->unlocked[copy].bp_encoding = d->bits[copy];

	nor25_extents_add(&d->unlocked[copy], &d->wp->unlocked[copy], extent);
	nor25_shrink_range(d, copy);

	/*
	 * Clear this copy's bit in nothing_locked. An unlock of the live copy alone clears
	 * both bits, since it has not examined the stored copy.
	 */
	d->nothing_locked &= d->ncopies == 1 ? 0 : ~BIT(copy);
}

/*
 * An unlock of the whole chip clears SRP0, and so does a partial unlock that removes
 * the last protected byte. The partial one keeps SRP0 if /WP is a data line, because no
 * new lock would ever set it again there.
 */
static int nor25_decide_unlock(struct nor25_wp_decision *d)
{
	struct nor25_range range = d->request.range;
	struct nor25_range around = { max(range.start, 1U) - 1, range.end + 1 };
	bool whole = nor25_range_size(range) == d->part->size;
	enum nor25_copy copy;

	/*
	 * A window works only if the register accepts writes, which takes a test write.
	 * Without volatile writes that test wears the register, so it is skipped if the
	 * range touches a window that is open already.
	 */
	bool needs_write_test = nor25_locked_in(d, NOR25_LIVE, range) &&
				((d->part->features & NOR25_VOLATILE_STATUS) ||
				 !nor25_has_window_in(d, around));

	for (copy = NOR25_LIVE; copy < d->ncopies; copy++) {
		bool was_locked = nor25_locked_in(d, copy, range);

		if (was_locked)
			nor25_unlock_copy(d, copy);
		if (whole ||
		    (was_locked && !nor25_protected(d, copy).end && !nor25_wp_pin_is_data(d)))
			nor25_clear_leftover_bits(d, copy);
	}

	if (d->bits[NOR25_LIVE] == d->wp->bits.wanted)
		d->goal.lowering = d->wp->bits.lowering;
	if (!nor25_has_window_in(d, range))
		return 0;
	if (d->rules->no_windows)
		return nor25_refuse_inexact(d, NOR25_LIVE, "unlock");

	d->needs_write_test = needs_write_test || nor25_has_srp1(d);

	return 0;
}

/* Sets the range of @copy to @protected, and locks the requested bytes that @caller unlocked. */
static void nor25_lock_extents(struct nor25_wp_decision *d, enum nor25_copy copy,
			       struct nor25_range protected, u64 caller)
{
	nor25_set_range(d, copy, protected);
	nor25_extents_remove(&d->unlocked[copy], &d->wp->unlocked[copy], d->request.range, caller);
	if (!nor25_has_srp1(d))
		nor25_shrink_range(d, copy);
}

/* Adds the whole requested range to each copy, and sets SRP0 where /WP can guard the lock. */
static int nor25_add_new_lock(struct nor25_wp_decision *d, const char *action)
{
	int patterns[NOR25_COPIES];
	enum nor25_copy copy;

	for (copy = NOR25_LIVE; copy < d->ncopies; copy++) {
		patterns[copy] = nor25_protect_change(d->part, d->bits[copy], d->request.range,
						      true, NULL);
		if (patterns[copy] < 0)
			return nor25_refuse_inexact(d, copy, action);
	}

	/*
	 * Note whether this stores protection that was not stored before. Copy ncopies - 1 is
	 * the stored copy, or the only one.
	 */
	if (!nor25_range_covers(nor25_protected(d, d->ncopies - 1), d->request.range))
		d->stores_new_lock = d->goal.store;
	d->message[0] = '\0';
	for (copy = NOR25_LIVE; copy < d->ncopies; copy++) {
		nor25_lock_extents(d, copy, nor25_protect_decode(d->part, patterns[copy]),
				   NOR25_ANY_CALLER);
		d->unlocked[copy].cleared_srp0 = false;
		if (!nor25_locks_set_srp0(d->rules) || nor25_has_srp1(d) ||
		    (d->bits[copy] & NOR25_SRP0))
			continue;

		nor25_set_bp_bits(d, copy, nor25_protect_encode(d->part, nor25_protected(d, copy)));
		d->bits[copy] |= NOR25_SRP0;
		d->sets_srp0 = true;
	}

	return 0;
}

/*
 * Finds the smallest range of the chip that lets @copy undo an unlock. That range must
 * cover the present one, and the requested bytes that @caller has unlocked. Returns false
 * if there is none.
 *
 * It may also have to cover other unlocked bytes, which then become windows. Say that
 * 0-128K is locked, with a window at 64-68K. Unlocking 68-128K shrinks the range to 0-64K.
 * To lock 68-128K again, the range must grow over the window too. It may grow only within
 * @scope, and only over bytes that were protected until an unlock.
 */
static bool nor25_find_undo_range(const struct nor25_wp_decision *d, enum nor25_copy copy,
				  struct nor25_range scope, u64 caller, struct nor25_range *best)
{
	struct nor25_range now = nor25_protected(d, copy), range = {}, request = d->request.range;
	u64 owner = d->rules->no_windows ? caller : NOR25_ANY_CALLER;
	const struct nor25_extent_list *unlocked = &d->unlocked[copy];
	u32 to_relock = nor25_extents_bytes(unlocked, request, caller);
	u32 unlocked_now = nor25_extents_bytes(unlocked, nor25_range_common(scope, now), owner);

	*best = (struct nor25_range){};
	while (nor25_protect_next(d->part, &range)) {
		u32 fits = nor25_extents_bytes(unlocked, nor25_range_common(request, range),
					       caller);
		u32 unlocked_then = nor25_extents_bytes(unlocked, nor25_range_common(scope, range),
							owner);

		if (nor25_range_covers(range, now) && fits == to_relock &&
		    nor25_range_size(range) - nor25_range_size(now) ==
		    unlocked_then - unlocked_now &&
		    (!best->end || nor25_range_size(range) < nor25_range_size(*best)))
			*best = range;
	}

	return best->end;
}

/*
 * If this process's own unlock found nothing locked in @copy, any unlock on record is someone
 * else's. With no_new_locks, this process may not undo it.
 */
static bool nor25_may_undo_unlock(const struct nor25_wp_decision *d, enum nor25_copy copy)
{
	return !d->rules->no_new_locks || !(d->nothing_locked & BIT(copy));
}

/*
 * Locks again in @copy the requested bytes that @caller has unlocked, and brings back
 * SRP0 and the BP encoding from before the unlock. Returns false, and changes nothing,
 * if the chip has no suitable range.
 */
static bool nor25_undo_unlock(struct nor25_wp_decision *d, enum nor25_copy copy, u64 caller)
{
	struct nor25_range before = nor25_protected(d, copy), scope = d->request.range, needed;
	struct nor25_extent_list *unlocked = &d->unlocked[copy];

	if (!nor25_may_undo_unlock(d, copy) || !nor25_extents_bytes(unlocked, scope, caller))
		return true;

	/*
	 * If the request matches an earlier unlock exactly, the BP range may grow over other
	 * unlocked bytes, which become windows. That way every unlock can be undone. If
	 * @caller names one process, or if windows are not allowed, the range may grow only
	 * within the request.
	 */
	if (caller == NOR25_ANY_CALLER && nor25_extents_match_unlock(unlocked, scope) &&
	    !d->rules->no_windows)
		scope = nor25_whole_chip(d->part);
	if (!nor25_find_undo_range(d, copy, scope, caller, &needed))
		return false;

	nor25_lock_extents(d, copy, needed, caller);
	if (!nor25_range_equals(nor25_protected(d, copy), before) &&
	    nor25_range_equals(nor25_protected(d, copy),
			       nor25_protect_decode(d->part, unlocked->bp_encoding)))
		nor25_set_bp_bits(d, copy, unlocked->bp_encoding);
	if (unlocked->cleared_srp0)
		d->bits[copy] |= NOR25_SRP0;
	unlocked->cleared_srp0 = false;
	d->must_apply = true;

	return true;
}

/* Whether each requested byte is locked in @copy, or was until an unlock removed it. */
static bool nor25_is_or_was_locked(const struct nor25_wp_decision *d, enum nor25_copy copy)
{
	struct nor25_range range = d->request.range;

	return nor25_locked_in(d, copy, range) + nor25_unlocked_in(d, copy, range) ==
	       nor25_range_size(range);
}

/* Whether the lock requests more than keeping what is locked and undoing earlier unlocks. */
static bool nor25_is_new_lock(const struct nor25_wp_decision *d)
{
	const struct nor25_extent *extent;

	if (!nor25_is_or_was_locked(d, NOR25_LIVE))
		return true;
	if (d->rules->no_new_locks || nor25_is_or_was_locked(d, d->ncopies - 1))
		return false;

	/*
	 * Only the live copy has or had this lock. If there is no unlock to undo, the
	 * request makes a volatile lock non-volatile, which is a new lock.
	 */
	if (!nor25_unlocked_in(d, NOR25_LIVE, d->request.range))
		return true;

	/*
	 * If the unlock was made with volatile_only on, and this lock is made with it off,
	 * the user wants a lock stored. So it is a new lock.
	 */
	for (extent = d->unlocked[NOR25_LIVE].extents;
	     extent < nor25_extents_end(&d->unlocked[NOR25_LIVE]); extent++)
		if (extent->by_volatile && nor25_range_overlaps(extent->range, d->request.range))
			return true;

	return false;
}

/* Makes the result equal to the state before the request. */
static void nor25_decision_reset(struct nor25_wp_decision *d)
{
	memcpy(d->bits, d->old_bits, sizeof(d->bits));
	memcpy(d->unlocked, d->wp->unlocked, sizeof(d->unlocked));
	d->must_apply = false;
}

/*
 * flashrom unlocks the whole chip before it locks a range. If no_new_locks refuses that
 * lock, the chip must not stay unprotected, so the caller's own unlock is undone within
 * the requested range. @inexact is the copy that cannot take the lock.
 */
static int nor25_refuse_lock(struct nor25_wp_decision *d, enum nor25_copy inexact)
{
	enum nor25_copy copy;

	nor25_decision_reset(d);
	if (!d->rules->no_new_locks)
		return nor25_refuse_inexact(d, inexact, "lock");

	for (copy = NOR25_LIVE; copy < d->ncopies; copy++)
		nor25_undo_unlock(d, copy, d->request.caller);

	return -EOPNOTSUPP;
}

static int nor25_decide_lock(struct nor25_wp_decision *d)
{
	bool is_new = nor25_is_new_lock(d), any_unlocked = false, matches_unlock = false;
	struct nor25_range range = d->request.range;
	bool all_locked = nor25_wp_locked_bytes(d->part, d->wp, range) == nor25_range_size(range);
	char text[NOR25_RANGE_TEXT];
	enum nor25_copy copy;
	int ret;

	/*
	 * fw_setenv unlocks, writes and locks, even if the range was never locked. So if this
	 * process's unlock of the same range found nothing locked, this request undoes
	 * nothing. With no_new_locks, it then succeeds only if the range is already locked.
	 */
	if ((d->nothing_locked & BIT(NOR25_LIVE)) && (d->nothing_locked & BIT(d->ncopies - 1))) {
		if (d->rules->no_new_locks)
			return all_locked ? 0 : -EOPNOTSUPP;

		/*
		 * Add a new lock only if the BP bits do not cover the range. If they do, the
		 * range is a window, so go on and close it. A new lock would set SRP0 as well,
		 * and a low /WP would then keep the window closed for good.
		 */
		if (!nor25_range_covers(nor25_protected(d, NOR25_LIVE), range))
			return nor25_add_new_lock(d, "lock");
	}

	for (copy = NOR25_LIVE; copy < d->ncopies; copy++) {
		any_unlocked |= nor25_unlocked_in(d, copy, range);
		matches_unlock |= nor25_may_undo_unlock(d, copy) &&
				 nor25_extents_match_unlock(&d->unlocked[copy], range);
	}

	if (!d->rules->no_new_locks && (is_new || !any_unlocked)) {
		ret = nor25_add_new_lock(d, "lock");
		if (!ret || !matches_unlock)
			return ret;
	}
	if (is_new && !matches_unlock)
		return nor25_refuse_lock(d, NOR25_LIVE);

	/*
	 * Undo the earlier unlocks in each copy, and refuse if the chip has no range for that.
	 * If the request matches an unlock in only one copy, only that copy must succeed. For
	 * example, this range is unlocked in both copies, and then the whole chip in the live
	 * copy alone. Locking the range must restore the stored lock, even if no live range
	 * fits.
	 */
	for (copy = NOR25_LIVE; copy < d->ncopies; copy++)
		if (!nor25_undo_unlock(d, copy, NOR25_ANY_CALLER) &&
		    (!matches_unlock || nor25_extents_match_unlock(&d->unlocked[copy], range)))
			return nor25_refuse_lock(d, copy);

	if (!is_new && nor25_locked_in(d, NOR25_LIVE, range) == nor25_range_size(range))
		return 0;

	return nor25_set_message(d, 0, "of %s, only what its unlock took is locked again",
				 nor25_range_text(text, range));
}

/*
 * Unlocks the whole chip and then adds the requested range as a new lock, in one step, so that
 * the chip never has the state in between. Earlier unlocks are forgotten.
 */
static int nor25_decide_set_range(struct nor25_wp_decision *d, const char *action)
{
	struct nor25_range range = d->request.range;
	enum nor25_copy copy;
	int ret;

	for (copy = NOR25_LIVE; copy < d->ncopies; copy++) {
		if (!nor25_range_equals(nor25_protected(d, copy), range) ||
		    nor25_only_cmp_protects(d->part, d->bits[copy]))
			nor25_set_range(d, copy, (struct nor25_range){});
		if (!range.end)
			nor25_clear_leftover_bits(d, copy);
	}
	ret = range.end ? nor25_add_new_lock(d, action) : 0;

	for (copy = NOR25_LIVE; copy < NOR25_COPIES; copy++) {
		d->unlocked[copy].count = 0;
		d->unlocked[copy].cleared_srp0 = false;
	}

	return ret;
}

/*
 * Applies linux,unlock (@unlock) and linux,lock-range. A lock found at probe is merged
 * with the board's range if the chip can protect the result. It is dropped otherwise, and
 * also if it is the accident that nor25_only_cmp_protects() describes.
 */
static int nor25_decide_board_lock(struct nor25_wp_decision *d, bool unlock)
{
	struct nor25_range found = nor25_protected(d, NOR25_LIVE);
	const char *action = "lock linux,lock-range";
	char text[NOR25_RANGE_TEXT];
	int ret;

	if (!unlock && !nor25_only_cmp_protects(d->part, d->bits[NOR25_LIVE]) &&
	    !nor25_add_new_lock(d, action))
		return 0;

	ret = nor25_decide_set_range(d, action);
	if (ret || unlock || nor25_range_equals(found, d->request.range))
		return ret;

	return nor25_set_message(d, 0, "the lock on %s gives way to linux,lock-range",
				 nor25_range_text(text, found));
}

static int nor25_check_mode(struct nor25_wp_decision *d, enum nor25_srp_mode mode)
{
	const struct nor25_status_layout *layout = d->part->status;
	u16 stored = d->bits[NOR25_STORED];

	if (mode >= NOR25_SRP_POWER_CYCLE && !layout->srp1)
		return nor25_set_message(d, -EINVAL, "this part cannot freeze its status register");
	if (mode == NOR25_SRP_PERMANENT && !d->rules->allow_permanent)
		return nor25_set_message(d, -EPERM,
					 "permanent mode needs linux,allow-permanent-lock");
	if (mode == NOR25_SRP_PERMANENT && (d->part->features & NOR25_SRL))
		return nor25_set_message(d, -EOPNOTSUPP,
					 "no permanent mode: on this part a power cycle would end it");
	if (mode != NOR25_SRP_HARDWARE)
		return 0;

	if (d->rules->no_wp)
		return nor25_set_message(d, -EPERM, "no hardware mode: no-wp or no_wp is set");
	if (nor25_wp_pin_is_data(d))
		return nor25_set_message(d, -EPERM,
					 "no hardware mode: on four lines /WP is a data line, and guards nothing");
	if (stored & nor25_wp_pin_disable_bit(d->part))
		return nor25_set_message(d, -EPERM,
					 "no hardware mode: with %s stored, /WP guards nothing",
					 layout->quad_enable ? "QE" : "WPDIS");

	return 0;
}

static int nor25_decide_mode(struct nor25_wp_decision *d, enum nor25_srp_mode mode)
{
	u16 srp1 = d->part->status->srp1;
	const u16 srp[NOR25_SRP_MODES] = {
		[NOR25_SRP_HARDWARE] = NOR25_SRP0,
		[NOR25_SRP_POWER_CYCLE] = srp1,
		[NOR25_SRP_PERMANENT] = srp1 | NOR25_SRP0,
	};
	enum nor25_copy copy;
	int ret;

	ret = nor25_check_mode(d, mode);
	if (ret)
		return ret;

	/* The register can never be written again, so the volatile bits are stored now too. */
	if (mode == NOR25_SRP_PERMANENT)
		d->bits[NOR25_STORED] = d->bits[NOR25_LIVE];

	for (copy = NOR25_LIVE; copy < d->ncopies; copy++) {
		d->bits[copy] = nor25_replace_bits(d->bits[copy], srp1 | NOR25_SRP0, srp[mode]);
		d->unlocked[copy].cleared_srp0 = false;
	}

	return 0;
}

/* Stores QE or WPDIS, whichever the part has. Either bit disables the /WP pin. */
static int nor25_decide_pin_disable(struct nor25_wp_decision *d, bool on)
{
	const struct nor25_status_layout *layout = d->part->status;
	u16 bit = nor25_wp_pin_disable_bit(d->part);
	enum nor25_copy copy;

	if (d->part->features & NOR25_FIXED_QE)
		return on ? 0 : nor25_set_message(d, -EOPNOTSUPP, "QE is fixed on this part");

	/*
	 * With QE set the chip can drive /WP and /HOLD. A board with fewer than four
	 * data lines may have tied those pins to a supply rail.
	 */
	if (on && layout->quad_enable && !d->rules->four_lines && !d->rules->store_qe)
		return nor25_set_message(d, -EPERM,
					 "on fewer than four lines, storing QE needs linux,store-qe");

	for (copy = NOR25_LIVE; copy < d->ncopies; copy++)
		d->bits[copy] = nor25_replace_bits(d->bits[copy], bit, on ? bit : 0);

	return 0;
}

static bool nor25_request_stores(const struct nor25_wp_rules *rules,
				 const struct nor25_wp_request *request)
{
	/* Power-cycle mode is not stored, so that the stored mode returns at power-up. */
	if (request->kind == NOR25_WP_SET_MODE && request->mode >= NOR25_SRP_POWER_CYCLE)
		return request->mode == NOR25_SRP_PERMANENT;

	if (request->kind == NOR25_WP_LOCK || request->kind == NOR25_WP_UNLOCK ||
	    request->kind == NOR25_WP_SET_MODE)
		return !rules->volatile_only;

	return true;
}

static int nor25_decide(struct nor25_wp_decision *d, struct nor25_blocks *blocks)
{
	const struct nor25_wp_request *request = &d->request;

	if (request->kind == NOR25_WP_STORE_PIN_DISABLE)
		return nor25_decide_pin_disable(d, request->on);
	if (request->kind == NOR25_WP_SET_MODE && blocks && request->mode != NOR25_SRP_SOFTWARE)
		return nor25_set_message(d, -EOPNOTSUPP,
					 "with WPS set, no status mode guards the locks");
	if (request->kind == NOR25_WP_SET_MODE)
		return nor25_decide_mode(d, request->mode);
	if (blocks)
		return nor25_blocks_decide(d, blocks);
	if (request->kind == NOR25_WP_LOCK_FOR_BOARD)
		return nor25_decide_board_lock(d, request->on);
	if (request->kind == NOR25_WP_SET_RANGE)
		return nor25_decide_set_range(d, "lock");

	return request->kind == NOR25_WP_LOCK ? nor25_decide_lock(d) : nor25_decide_unlock(d);
}

/**
 * nor25_wp_decide() - work out how a request changes the protection
 * @d: the request, which receives the result. Unless its range is empty or the whole
 *	chip, the caller must have called nor25_extents_reserve().
 * @blocks: while WPS is set, a copy of the block locks, which this changes; otherwise NULL
 *
 * If @d->must_apply is then set, even after a refusal, the caller writes @d->goal or
 * @blocks to the chip, as nor25_is_for_blocks() says. It calls nor25_wp_commit() only
 * if that works. @d->message may hold a line for the log in any case.
 *
 * Context: Any context. The caller serializes access to @d->wp; the driver holds io_lock.
 * Return: 0; -EINVAL if the chip has no such range or mode; -EPERM if the board does not
 * allow the mode or a stored QE; -EOPNOTSUPP if no_new_locks refuses the lock, or the chip
 * cannot make the change.
 */
int nor25_wp_decide(struct nor25_wp_decision *d, struct nor25_blocks *blocks)
{
	const struct nor25_last_unlock *last = nor25_last_unlock_find(d->wp, &d->request);
	bool has_volatile = d->part->features & NOR25_VOLATILE_STATUS;
	char text[NOR25_RANGE_TEXT];
	int ret;

	d->goal.store = nor25_request_stores(d->rules, &d->request);
	d->ncopies = d->goal.store && has_volatile ? NOR25_COPIES : 1;

	/*
	 * For the whole chip, ignore this process's last unlock. One run of flashrom may
	 * unlock the chip, and a later run lock it. The later run unlocks first too, and finds
	 * nothing locked. That must not keep its lock from undoing the first run's unlock.
	 */
	if (nor25_range_size(d->request.range) == d->part->size)
		last = NULL;

	/*
	 * nothing_locked has one bit for each copy. Reuse it if this process last unlocked the
	 * same range. Otherwise an unlock starts with both bits set, and clears them where it
	 * finds locked bytes. Any other request starts with both clear.
	 */
	d->nothing_locked = last ? last->nothing_locked :
			    d->request.kind == NOR25_WP_UNLOCK ? NOR25_BOTH_COPIES : 0;
	d->old_bits[NOR25_LIVE] = d->wp->bits.wanted;
	d->old_bits[NOR25_STORED] = d->wp->bits.stored;
	nor25_decision_reset(d);

	ret = nor25_decide(d, blocks);
	d->goal.wanted = d->bits[NOR25_LIVE];
	d->goal.stored = d->bits[NOR25_STORED];
	d->must_apply |= !ret;
	d->hit_no_new_locks = ret == -EOPNOTSUPP && d->request.kind == NOR25_WP_LOCK;
	if (d->hit_no_new_locks)
		ret = nor25_set_message(d, ret, "%s stays unlocked%s: no_new_locks is on",
					nor25_range_text(text, d->request.range),
					d->must_apply ?
					", but for what this program had unlocked" : "");

	/*
	 * The driver may find only after probe that a chip ignores volatile WREN. A
	 * change that must not be stored is then refused, unless it is for the block
	 * locks.
	 */
	if (d->goal.store || has_volatile || (blocks && nor25_is_for_blocks(&d->request)))
		return ret;

	d->must_apply = false;

	return ret ?: nor25_set_message(d, -EOPNOTSUPP,
					"no volatile protection: the chip or the controller lacks command 50h (linux,lock-range restores a lock at each boot)");
}
