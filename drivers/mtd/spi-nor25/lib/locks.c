// SPDX-License-Identifier: GPL-2.0-only
/*
 * The model of protection: what a request makes of the two copies of the status
 * register. Documentation/protection.rst has its rules.
 *
 * Each copy protects one range. Unlocks take bytes away from a copy, and those are
 * remembered until a lock puts them back. Taken bytes that the copy still protects,
 * since the chip cannot protect just the rest, are its windows. All other bytes in
 * its range are locked.
 */

#include <linux/errno.h>
#include <linux/kernel.h>

#include "lib.h"

/*
 * One request on its way through this file. It reaches the live copy and, if @copies is
 * two, the stored one. @bits and @unlocks become the result.
 */
struct nor25_decision {
	const struct nor25_part *part;
	const struct nor25_lock_rules *rules;
	struct nor25_range range;
	unsigned int copies;
	u16 bits[NOR25_COPIES];
	struct nor25_unlocks *unlocks;
	struct nor25_lock_result *result;
};

static struct nor25_range nor25_protected(const struct nor25_decision *d, enum nor25_copy copy)
{
	return nor25_protect_decode(d->part, d->bits[copy]);
}

/* How many bytes of @range are locked in @copy. */
static u32 nor25_locked_in(const struct nor25_decision *d, enum nor25_copy copy,
			   struct nor25_range range)
{
	range = nor25_range_common(range, nor25_protected(d, copy));

	return nor25_range_size(range) - nor25_taken_in(d->unlocks, copy, range);
}

static bool nor25_has_window_in(const struct nor25_decision *d, enum nor25_copy copy,
				struct nor25_range range)
{
	range = nor25_range_common(range, nor25_protected(d, copy));

	return nor25_taken_in(d->unlocks, copy, range);
}

static bool nor25_is_frozen(const struct nor25_decision *d)
{
	return d->bits[NOR25_LIVE] & d->part->status->srp1;
}

/* Whether /WP is wired as a data line, and the part can use it as one. */
static bool nor25_wp_is_data(const struct nor25_decision *d)
{
	return d->rules->four_lines && (d->part->features & NOR25_DUAL_QUAD);
}

static void nor25_set_pattern(struct nor25_decision *d, enum nor25_copy copy, u16 pattern)
{
	d->bits[copy] = nor25_replace_bits(d->bits[copy], nor25_protect_mask(d->part), pattern);
}

/* Several patterns can spell one range. A copy whose range stays keeps its own. */
static void nor25_set_range(struct nor25_decision *d, enum nor25_copy copy,
			    struct nor25_range range)
{
	if (!nor25_range_equals(range, nor25_protected(d, copy)))
		nor25_set_pattern(d, copy, nor25_protect_encode(d->part, range));
}

/* If the chip can protect just what is locked, it does, and the windows are gone. */
static void nor25_tighten(struct nor25_decision *d, enum nor25_copy copy)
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

static __printf(3, 4) int nor25_say(struct nor25_decision *d, int err, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(d->result->note, sizeof(d->result->note), format, args);
	va_end(args);

	return err;
}

/* Refuses to lock or unlock the range on top of the protection bits @base. */
static int nor25_refuse_inexact(struct nor25_decision *d, u16 base, bool lock, const char *action)
{
	struct nor25_nearest nearest = {};
	char text[3][NOR25_RANGE_TEXT];

	nor25_protect_change(d->part, base, d->range, lock, &nearest);

	return nor25_say(d, -EINVAL,
			 "cannot %s %s exactly; the nearest that the chip can protect are %s and %s",
			 action, nor25_range_text(text[0], d->range),
			 nor25_range_text(text[1], nearest.less),
			 nor25_range_text(text[2], nearest.more));
}

/* For a copy that protects nothing: clears SRP0, and the patterns that still stand in the way. */
static void nor25_tidy(struct nor25_decision *d, enum nor25_copy copy)
{
	u16 obstacles = NOR25_SRP0 | d->part->status->chip_erase_veto | d->part->otp.veto;

	/* A frozen register cannot be tidied, and with nothing protected it need not be. */
	if (!(d->bits[copy] & obstacles) || nor25_is_frozen(d))
		return;

	d->unlocks->took_srp0[copy] |= !!(d->bits[copy] & NOR25_SRP0);
	d->bits[copy] &= ~(NOR25_SRP0 | nor25_protect_mask(d->part));
}

static void nor25_take(struct nor25_decision *d, enum nor25_copy copy)
{
	struct nor25_taken taken = {
		.range = nor25_range_common(d->range, nor25_protected(d, copy)),
		.asked = d->range,
		.copy = copy,
		.by_volatile = d->rules->volatile_only,
	};

	if (!nor25_taken_in(d->unlocks, copy, nor25_whole_chip(d->part)))
		d->unlocks->spelling[copy] = d->bits[copy];

	nor25_unlocks_add(d->unlocks, taken);
	nor25_tighten(d, copy);
}

/*
 * SRP0 is cleared by an unlock of the whole chip, and by any other that removes the
 * last of the protection. But on four lines no new lock would bring it back.
 */
static int nor25_decide_unlock(struct nor25_decision *d)
{
	bool whole = nor25_range_size(d->range) == d->part->size;
	u16 before = d->bits[NOR25_LIVE];
	enum nor25_copy copy;

	for (copy = NOR25_LIVE; copy < d->copies; copy++) {
		bool takes = nor25_locked_in(d, copy, d->range);

		if (takes)
			nor25_take(d, copy);
		if (whole || (takes && !nor25_protected(d, copy).end && !nor25_wp_is_data(d)))
			nor25_tidy(d, copy);
	}

	d->result->needs_window = nor25_has_window_in(d, NOR25_LIVE, d->range);
	if (d->result->needs_window && d->rules->no_windows)
		return nor25_refuse_inexact(d, before, false, "unlock");

	return 0;
}

/* Gives @copy the range @protected, and has all of the request's bytes in it locked. */
static void nor25_lock_within(struct nor25_decision *d, enum nor25_copy copy,
			      struct nor25_range protected)
{
	nor25_set_range(d, copy, protected);
	nor25_unlocks_remove(d->unlocks, copy, d->range);
	if (!nor25_is_frozen(d))
		nor25_tighten(d, copy);
}

/* Adds all of the range to each copy, and sets SRP0 if that lets the /WP pin hold it. */
static int nor25_lock_anew(struct nor25_decision *d, const char *action)
{
	const struct nor25_lock_rules *rules = d->rules;
	int patterns[NOR25_COPIES];
	enum nor25_copy copy;

	for (copy = NOR25_LIVE; copy < d->copies; copy++) {
		patterns[copy] = nor25_protect_change(d->part, d->bits[copy], d->range, true, NULL);
		if (patterns[copy] < 0)
			return nor25_refuse_inexact(d, d->bits[copy], true, action);
	}

	/* The last copy is the one that outlasts a power cycle, unless the lock is volatile. */
	if (!nor25_range_covers(nor25_protected(d, d->copies - 1), d->range))
		d->result->stores_new_lock = !rules->volatile_only;
	d->result->note[0] = '\0';
	for (copy = NOR25_LIVE; copy < d->copies; copy++) {
		nor25_lock_within(d, copy, nor25_protect_decode(d->part, patterns[copy]));
		d->unlocks->took_srp0[copy] = false;

		/* As a data line the pin guards nothing, and may idle low for good. */
		if (rules->four_lines || rules->no_wp || nor25_is_frozen(d) ||
		    (d->bits[copy] & NOR25_SRP0))
			continue;

		nor25_set_pattern(d, copy, nor25_protect_encode(d->part, nor25_protected(d, copy)));
		d->bits[copy] |= NOR25_SRP0;
		d->result->selects_hardware = true;
	}

	return 0;
}

/* Whether an unlock of just the request's range took something from @copy that is still out. */
static bool nor25_was_asked(const struct nor25_decision *d, enum nor25_copy copy)
{
	const struct nor25_taken *taken = d->unlocks->taken;
	unsigned int i;

	for (i = 0; i < d->unlocks->count; i++)
		if (taken[i].copy == copy && nor25_range_equals(taken[i].asked, d->range))
			return true;

	return false;
}

/*
 * Finds the smallest range for @copy that has room for the taken bytes of the request.
 * It may grow only by bytes that were taken within @scope. Those outside the request
 * are then windows.
 */
static bool nor25_find_room(const struct nor25_decision *d, enum nor25_copy copy,
			    struct nor25_range scope, struct nor25_range *best)
{
	struct nor25_range now = nor25_protected(d, copy), range = {};
	u32 to_put_back = nor25_taken_in(d->unlocks, copy, d->range);
	u32 open_now = nor25_taken_in(d->unlocks, copy, nor25_range_common(scope, now));

	*best = (struct nor25_range){};
	while (nor25_protect_next(d->part, &range)) {
		u32 fits = nor25_taken_in(d->unlocks, copy, nor25_range_common(d->range, range));
		u32 open = nor25_taken_in(d->unlocks, copy, nor25_range_common(scope, range));

		if (nor25_range_covers(range, now) && fits == to_put_back &&
		    nor25_range_size(range) - nor25_range_size(now) == open - open_now &&
		    (!best->end || nor25_range_size(range) < nor25_range_size(*best)))
			*best = range;
	}

	return best->end;
}

/* Returns to @copy what unlocks took from the range, with SRP0 and the spelling as they were. */
static bool nor25_put_back(struct nor25_decision *d, enum nor25_copy copy)
{
	struct nor25_unlocks *unlocks = d->unlocks;
	struct nor25_range before = nor25_protected(d, copy), scope = d->range, room;

	if (!nor25_taken_in(unlocks, copy, d->range))
		return true;

	/* An unlock may have swallowed the windows beside it. Undoing it brings those back. */
	if (nor25_was_asked(d, copy) && !d->rules->no_windows)
		scope = nor25_whole_chip(d->part);
	if (!nor25_find_room(d, copy, scope, &room))
		return false;

	nor25_lock_within(d, copy, room);
	if (!nor25_range_equals(nor25_protected(d, copy), before) &&
	    nor25_range_equals(nor25_protected(d, copy),
			       nor25_protect_decode(d->part, unlocks->spelling[copy])))
		nor25_set_pattern(d, copy, unlocks->spelling[copy]);
	if (unlocks->took_srp0[copy])
		d->bits[copy] |= NOR25_SRP0;
	unlocks->took_srp0[copy] = false;

	return true;
}

/* Whether each byte of the range is protected by @copy, or was until an unlock took it. */
static bool nor25_is_known_to(const struct nor25_decision *d, enum nor25_copy copy)
{
	return nor25_locked_in(d, copy, d->range) + nor25_taken_in(d->unlocks, copy, d->range) ==
	       nor25_range_size(d->range);
}

/* Whether the lock asks for more than is locked, or was taken by unlocks. */
static bool nor25_asks_for_more(const struct nor25_decision *d)
{
	const struct nor25_taken *taken = d->unlocks->taken;
	unsigned int i;

	if (!nor25_is_known_to(d, NOR25_LIVE))
		return true;
	if (d->rules->no_new_locks || nor25_is_known_to(d, d->copies - 1))
		return false;

	/* With nothing to put back into the live copy, the lock can only mean to store. */
	if (!nor25_taken_in(d->unlocks, NOR25_LIVE, d->range))
		return true;

	/* Who has tried a lock out with volatile changes, and then stores it, means just that. */
	for (i = 0; i < d->unlocks->count; i++)
		if (taken[i].by_volatile && nor25_range_overlaps(taken[i].range, d->range))
			return true;

	return false;
}

static int nor25_refuse_lock(struct nor25_decision *d, enum nor25_copy copy)
{
	char text[NOR25_RANGE_TEXT];

	if (!d->rules->no_new_locks)
		return nor25_refuse_inexact(d, d->bits[copy], true, "lock");

	d->result->meets_no_new_locks = true;

	return nor25_say(d, -EOPNOTSUPP, "%s stays unlocked: no_new_locks is on",
			 nor25_range_text(text, d->range));
}

static int nor25_decide_lock(struct nor25_decision *d)
{
	bool more = nor25_asks_for_more(d), has_taken = false, was_asked = false;
	char text[NOR25_RANGE_TEXT];
	enum nor25_copy copy;
	int ret;

	for (copy = NOR25_LIVE; copy < d->copies; copy++) {
		has_taken |= nor25_taken_in(d->unlocks, copy, d->range);
		was_asked |= nor25_was_asked(d, copy);
	}

	if (!d->rules->no_new_locks && (more || !has_taken)) {
		ret = nor25_lock_anew(d, "lock");
		if (!ret || !was_asked)
			return ret;
	}
	if (more && !was_asked)
		return nor25_refuse_lock(d, NOR25_LIVE);

	/* The range of an unlock can be locked back, whatever other unlocks took from a copy. */
	for (copy = NOR25_LIVE; copy < d->copies; copy++)
		if (!nor25_put_back(d, copy) && (!was_asked || nor25_was_asked(d, copy)))
			return nor25_refuse_lock(d, copy);

	if (more || nor25_locked_in(d, NOR25_LIVE, d->range) < nor25_range_size(d->range))
		nor25_say(d, 0, "of %s, only what its unlock took is locked again",
			  nor25_range_text(text, d->range));

	return 0;
}

/* A lock that is found at probe joins the board's range if it can, and else gives way to it. */
static int nor25_decide_board_lock(struct nor25_decision *d, bool unlock)
{
	struct nor25_range found = nor25_protected(d, NOR25_LIVE);
	char text[NOR25_RANGE_TEXT];
	enum nor25_copy copy;
	int ret;

	if (d->range.end && !unlock && !nor25_lock_anew(d, "lock linux,lock-range"))
		return 0;

	for (copy = NOR25_LIVE; copy < d->copies; copy++) {
		nor25_set_range(d, copy, (struct nor25_range){});
		if (!d->range.end)
			nor25_tidy(d, copy);
		d->unlocks->took_srp0[copy] = false;
	}
	if (!d->range.end)
		return 0;

	ret = nor25_lock_anew(d, "lock linux,lock-range");
	if (ret || unlock)
		return ret;

	return nor25_say(d, 0, "the lock on %s gives way to linux,lock-range",
			 nor25_range_text(text, found));
}

static int nor25_check_mode(struct nor25_decision *d, enum nor25_srp_mode mode)
{
	const struct nor25_status_layout *layout = d->part->status;
	u16 stored = d->result->goal.stored;

	if (mode >= NOR25_SRP_POWER_CYCLE && !layout->srp1)
		return nor25_say(d, -EINVAL, "this part cannot freeze its status register");
	if (mode == NOR25_SRP_PERMANENT && !d->rules->allow_permanent)
		return nor25_say(d, -EPERM, "permanent mode needs linux,allow-permanent-lock");
	if (mode == NOR25_SRP_PERMANENT && (d->part->features & NOR25_SRL))
		return nor25_say(d, -EOPNOTSUPP,
				 "no permanent mode: on this part a power cycle would end it");
	if (mode != NOR25_SRP_HARDWARE)
		return 0;

	if (d->rules->no_wp)
		return nor25_say(d, -EPERM, "no hardware mode: no-wp or no_wp is set");
	if (nor25_wp_is_data(d))
		return nor25_say(d, -EPERM,
				 "no hardware mode: on four lines /WP is a data line, and guards nothing");
	if (stored & nor25_wp_off_bit(d->part))
		return nor25_say(d, -EPERM, "no hardware mode: with %s stored, /WP guards nothing",
				 layout->quad_enable ? "QE" : "WPDIS");

	return 0;
}

static int nor25_decide_mode(struct nor25_decision *d, enum nor25_srp_mode mode)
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

	/* There is no later write, so what is volatile now is stored too. */
	if (mode == NOR25_SRP_PERMANENT)
		d->bits[NOR25_STORED] = d->bits[NOR25_LIVE];

	for (copy = NOR25_LIVE; copy < d->copies; copy++) {
		d->bits[copy] = nor25_replace_bits(d->bits[copy], srp1 | NOR25_SRP0, srp[mode]);
		d->unlocks->took_srp0[copy] = false;
	}

	return 0;
}

/* A part has QE, or WPDIS, or neither. Each takes the /WP pin out of play. */
static int nor25_decide_wp_off(struct nor25_decision *d, bool on)
{
	const struct nor25_status_layout *layout = d->part->status;
	u16 bit = nor25_wp_off_bit(d->part);
	enum nor25_copy copy;

	if (d->part->features & NOR25_FIXED_QE)
		return on ? 0 : nor25_say(d, -EOPNOTSUPP, "QE is fixed on this part");

	/* With QE the chip can drive /WP and /HOLD, which such a board may have tied to a rail. */
	if (on && layout->quad_enable && !d->rules->four_lines && !d->rules->store_qe)
		return nor25_say(d, -EPERM,
				 "on fewer than four lines, storing QE needs linux,store-qe");

	for (copy = NOR25_LIVE; copy < d->copies; copy++)
		d->bits[copy] = nor25_replace_bits(d->bits[copy], bit, on ? bit : 0);

	return 0;
}

static bool nor25_request_stores(const struct nor25_lock_rules *rules,
				 const struct nor25_lock_request *request)
{
	if (request->kind == NOR25_STORE_WP_OFF)
		return true;

	/* The first is volatile, so that the stored mode comes back with the power. */
	if (request->kind == NOR25_SET_MODE && request->mode >= NOR25_SRP_POWER_CYCLE)
		return request->mode == NOR25_SRP_PERMANENT;

	return !rules->volatile_only;
}

static int nor25_decide(struct nor25_decision *d, const struct nor25_lock_request *request)
{
	switch (request->kind) {
	case NOR25_LOCK:
		return nor25_decide_lock(d);
	case NOR25_UNLOCK:
		return nor25_decide_unlock(d);
	case NOR25_LOCK_FOR_BOARD:
		return nor25_decide_board_lock(d, request->on);
	case NOR25_SET_MODE:
		return nor25_decide_mode(d, request->mode);
	case NOR25_STORE_WP_OFF:
		return nor25_decide_wp_off(d, request->on);
	}

	return -EINVAL;
}

/**
 * nor25_locks_decide() - work out what a request makes of the protection
 * @part: the chip
 * @rules: what the board and its owner allow
 * @locks: the state now
 * @request: the request
 * @result: gets the new state. Its unlocks.taken must point to room for
 *	    nor25_unlocks_room() entries.
 *
 * The caller takes the register to @result->goal, by nor25_status_plan(). Only if
 * that works does it keep @result->unlocks.
 *
 * Return: 0, or the errno of a refusal. Either way @result->note may have a line for the log.
 */
int nor25_locks_decide(const struct nor25_part *part, const struct nor25_lock_rules *rules,
		       const struct nor25_locks *locks, const struct nor25_lock_request *request,
		       struct nor25_lock_result *result)
{
	bool has_volatile = part->features & NOR25_VOLATILE_STATUS;
	bool stores = nor25_request_stores(rules, request);
	struct nor25_taken *room = result->unlocks.taken;
	struct nor25_decision d = {
		.part = part,
		.rules = rules,
		.range = request->range,
		.copies = stores && has_volatile ? NOR25_COPIES : 1,
		.bits = { locks->bits.wanted, locks->bits.stored },
		.unlocks = &result->unlocks,
		.result = result,
	};
	unsigned int i;
	int ret;

	*result = (struct nor25_lock_result){
		.goal = { .stored = locks->bits.stored, .store = stores },
		.unlocks = locks->unlocks,
	};
	result->unlocks.taken = room;
	for (i = 0; i < locks->unlocks.count; i++)
		room[i] = locks->unlocks.taken[i];

	ret = nor25_decide(&d, request);
	if (ret)
		return ret;

	/* A chip may turn out to have no volatile writes. What should not last is then refused. */
	if (!stores && !has_volatile)
		return nor25_say(&d, -EOPNOTSUPP,
				 "no volatile protection: the chip or the controller lacks command 50h");

	result->goal.wanted = d.bits[NOR25_LIVE];
	result->goal.stored = d.bits[NOR25_STORED];

	return 0;
}
