// SPDX-License-Identifier: GPL-2.0-only
/*
 * The oracle: the rules of protection, implemented on a bitmap of sectors for each copy of
 * the status register. The rule numbers are those of "The rules" in protection.rst, and
 * wp-harness.h explains the terms.
 */

#include "wp-harness.h"

#define LIVE	NOR25_LIVE
#define STORED	NOR25_STORED

/**
 * struct expected_copy - what one copy of the register must be after a request
 * @locked: the sectors in which a write must be refused
 * @range: the sectors that the chip must protect, which include any windows
 * @at_most: if not zero, @range is ignored, and the chip may protect any range that covers
 *	@locked and lies within this
 * @is_new: the request is a new lock or sets a mode, so a later put-back must no longer
 *	restore an SRP0 that an unlock cleared
 * @flags: the status bits that do not select the range
 * @pattern: the bits that select the range, or -1 if any BP encoding of it will do
 */
struct expected_copy {
	u32 locked;
	u32 range;
	u32 at_most;
	bool is_new;
	u16 flags;
	int pattern;
};

static bool within(u32 part, u32 whole)
{
	return !(part & ~whole);
}

static bool has_range(const struct harness *h, u32 sectors)
{
	return harness_find_pattern(h, sectors) >= 0;
}

static bool has_range_between(const struct harness *h, u32 least, u32 most)
{
	unsigned int n;

	for (n = 0; n < PATTERNS; n++)
		if (within(least, h->protects[n]) && within(h->protects[n], most))
			return true;

	return false;
}

/* How many copies a request changes: 1 for the live copy alone, or 2 for both. */
static int copies_reached(const struct harness *h, struct lock_step step)
{
	return h->has_volatile && !step.is_volatile ? 2 : 1;
}

static bool has_srp1(const struct harness *h)
{
	return h->state->copies[LIVE].bits & h->srp1;
}

/*
 * Whether /WP is used as a data line. The W25P parts, which have only BP2..BP0, use one data
 * line whatever the device tree says.
 */
static bool wp_is_data(const struct harness *h)
{
	return h->state->rules.four_lines && (h->range_bits & BIT(5));
}

/* Once SRP1 has frozen the register, the windows count as locked. */
static u32 live_locked(const struct harness *h)
{
	const struct copy *live = &h->state->copies[LIVE];

	return has_srp1(h) ? harness_protects(h, live->bits) : live->locked;
}

/*
 * Whether a lock has the same range as its caller's last unlock, and that unlock found
 * nothing locked in copy @c. A lock of the whole chip never counts.
 */
static bool was_empty(const struct harness *h, struct lock_step step, int c)
{
	const struct last_unlock *last = &h->state->last_unlocks[step.caller];

	return step.sectors != h->all && last->sectors == step.sectors && last->empty[c];
}

static bool all_were_empty(const struct harness *h, struct lock_step step)
{
	return was_empty(h, step, LIVE) &&
	       (copies_reached(h, step) == 1 || was_empty(h, step, STORED));
}

/*
 * Whether a lock may put anything back into copy @c. With no_new_locks it may not if the
 * caller's own unlock of that range found nothing locked there.
 */
static bool may_put_back(const struct harness *h, struct lock_step step, int c)
{
	return c < copies_reached(h, step) &&
	       !(h->state->rules.no_new_locks && was_empty(h, step, c));
}

static void expect_no_change(const struct harness *h, struct expected_copy *e)
{
	const struct copy *copy = h->state->copies;
	int c;

	for (c = 0; c < NOR25_COPIES; c++)
		e[c] = (struct expected_copy){
			.locked = copy[c].locked,
			.range = harness_protects(h, copy[c].bits),
			.flags = copy[c].bits & ~h->range_bits,
			.pattern = copy[c].bits & h->range_bits,
		};
}

static void expect_range(struct expected_copy *e, u32 range)
{
	if (e->range != range)
		e->pattern = -1;
	e->range = range;
}

/*
 * Rule 3: an unlock never locks anything. If the chip cannot protect exactly what is left,
 * its range stays and the unlocked bytes become a window. While SRP1 is set, a copy with
 * nothing locked in the requested range is left as it is.
 */
static int expect_unlock(const struct harness *h, struct lock_step step, struct expected_copy *e)
{
	const struct nor25_wp_rules *rules = &h->state->rules;
	bool removes_last;
	int c;

	for (c = 0; c < copies_reached(h, step); c++) {
		if (has_srp1(h) && !(e[c].locked & step.sectors))
			continue;

		removes_last = e[c].locked && within(e[c].locked, step.sectors);
		e[c].locked &= ~step.sectors;
		if (has_range(h, e[c].locked))
			expect_range(&e[c], e[c].locked);
		else if (rules->no_windows)
			return -EINVAL;

		if (has_srp1(h) || !(step.sectors == h->all || (removes_last && !wp_is_data(h))))
			continue;

		if ((e[c].flags & SRP0) || (e[c].pattern & h->sheet->chip_erase_needs_clear))
			e[c].pattern = 0;
		e[c].flags &= ~SRP0;
	}

	return 0;
}

/* Locks @sectors and no others. Returns false if the chip has no range for the result. */
static bool expect_more(const struct harness *h, struct expected_copy *e, u32 sectors)
{
	e->locked |= sectors;
	if (has_range(h, e->locked) && !has_srp1(h))
		expect_range(e, e->locked);
	else
		expect_range(e, e->range | sectors);

	return has_range(h, e->range);
}

/*
 * Whether an earlier unlock of exactly this range removed sectors from copy @c that are
 * still unlocked, and this lock may put them back.
 */
static bool undoes(const struct harness *h, struct lock_step step, int c)
{
	const struct copy *copy = &h->state->copies[c];
	int i;

	for (i = 0; i < h->nsectors; i++)
		if ((copy->unlocked & BIT(i)) && copy->requested[i] == step.sectors)
			return may_put_back(h, step, c);

	return false;
}

static bool undoes_any(const struct harness *h, struct lock_step step)
{
	return undoes(h, step, LIVE) || undoes(h, step, STORED);
}

/* A put-back restores SRP0 and, once the range is the old one again, the old BP encoding. */
static void expect_old_bits(const struct harness *h, const struct copy *copy,
			    struct expected_copy *e)
{
	if (e->pattern < 0 && e->range == harness_protects(h, copy->bp_encoding))
		e->pattern = copy->bp_encoding;
	if (copy->cleared_srp0)
		e->flags |= SRP0;
}

/*
 * Rule 2: a lock that puts back what unlocks removed returns it to the copies that it came
 * from, with the SRP0 that they had. Rule 4: a lock that the chip cannot express is refused,
 * but the exact range of an earlier unlock can always be locked back, even if the chip must
 * then protect a larger range with windows in it.
 */
static int expect_put_back(const struct harness *h, struct lock_step step, struct expected_copy *e)
{
	const struct copy *copy = h->state->copies;
	struct expected_copy old;
	int c;

	expect_no_change(h, e);
	for (c = 0; c < copies_reached(h, step); c++) {
		if (!may_put_back(h, step, c) || !(copy[c].unlocked & step.sectors))
			continue;

		old = e[c];
		if (!expect_more(h, &e[c], copy[c].unlocked & step.sectors)) {
			/*
			 * The lock undoes an unlock in the other copy only. Sectors that
			 * different unlocks removed from this copy must not make it fail.
			 */
			if (!undoes(h, step, c) && undoes_any(h, step)) {
				e[c] = old;
				continue;
			}
			if (!undoes(h, step, c) || h->state->rules.no_windows ||
			    !has_range_between(h, e[c].locked, e[c].locked | copy[c].unlocked))
				return -EINVAL;
			e[c].at_most = e[c].locked | copy[c].unlocked;
		}
		expect_old_bits(h, &copy[c], &e[c]);
	}

	return 0;
}

/*
 * A lock that no_new_locks refuses still puts back what its own caller had unlocked within
 * its range. Returns whether that changes any copy.
 */
static bool expect_own_put_back(const struct harness *h, struct lock_step step,
				struct expected_copy *e)
{
	const struct copy *copy = h->state->copies;
	bool puts_back = false;
	struct expected_copy new;
	u32 own;
	int c;

	expect_no_change(h, e);
	for (c = 0; c < NOR25_COPIES; c++) {
		own = copy[c].unlocked_by[step.caller] & step.sectors;
		if (!own || !may_put_back(h, step, c))
			continue;

		new = e[c];
		if (!expect_more(h, &new, own)) {
			/*
			 * What others unlocked may become a window, but only within this
			 * lock's range.
			 */
			new.at_most = e[c].range | (copy[c].unlocked & step.sectors);
			if (h->state->rules.no_windows ||
			    !has_range_between(h, new.locked, new.at_most))
				continue;
		}
		expect_old_bits(h, &copy[c], &new);
		e[c] = new;
		puts_back = true;
	}

	return puts_back;
}

static int expect_new_lock(const struct harness *h, struct lock_step step, struct expected_copy *e)
{
	const struct nor25_wp_rules *rules = &h->state->rules;
	int c;

	if (rules->no_new_locks)
		return within(step.sectors, e[LIVE].locked) ? 0 : -EOPNOTSUPP;

	for (c = 0; c < copies_reached(h, step); c++) {
		if (!expect_more(h, &e[c], step.sectors))
			return -EINVAL;

		e[c].is_new = true;
		if (rules->four_lines || rules->no_wp || has_srp1(h) || (e[c].flags & SRP0))
			continue;

		e[c].flags |= SRP0;
		e[c].pattern = -1;
	}

	return 0;
}

static bool is_put_back(const struct harness *h, struct lock_step step)
{
	const struct copy *live = &h->state->copies[LIVE], *stored = &h->state->copies[STORED];

	if (!within(step.sectors, live->locked | live->unlocked))
		return false;

	/*
	 * If a volatile lock has already put the sectors back into the live copy, putting
	 * them back into the stored copy still does not count as a new lock.
	 */
	if (!(step.sectors & live->unlocked))
		return copies_reached(h, step) == 2 && (step.sectors & stored->unlocked) &&
		       (h->state->rules.no_new_locks ||
			within(step.sectors, stored->locked | stored->unlocked));

	return h->state->rules.no_new_locks || copies_reached(h, step) == 1 ||
	       !(step.sectors & live->unlocked_by_volatile) ||
	       within(step.sectors, stored->locked | stored->unlocked);
}

static int expect_lock(const struct harness *h, struct lock_step step, struct expected_copy *e)
{
	int ret;

	/*
	 * The caller's own unlock of this range found nothing locked, so there is nothing to
	 * undo.
	 */
	if (all_were_empty(h, step)) {
		if (h->state->rules.no_new_locks)
			return within(step.sectors, live_locked(h)) ? 0 : -EOPNOTSUPP;
		if (!within(step.sectors, e[LIVE].range))
			return expect_new_lock(h, step, e);
	}

	if (is_put_back(h, step))
		return expect_put_back(h, step, e);

	ret = expect_new_lock(h, step, e);
	if (ret && undoes_any(h, step) && !expect_put_back(h, step, e))
		return 0;

	return ret;
}

/* Rule 8: a status register protection mode that cannot work is refused. */
static int expect_mode(const struct harness *h, struct lock_step step, struct expected_copy *e)
{
	const struct test_state *state = h->state;
	int c;

	if (step.action == FREEZE) {
		e[LIVE].flags = (e[LIVE].flags & ~SRP0) | h->srp1;
		e[LIVE].is_new = true;
		return h->srp1 ? 0 : -EOPNOTSUPP;
	}

	if (step.action == HARDWARE && (wp_is_data(h) || state->rules.no_wp ||
					(e[h->has_volatile ? STORED : LIVE].flags & h->wp_disable)))
		return -EPERM;

	for (c = 0; c < copies_reached(h, step); c++) {
		e[c].is_new = true;
		e[c].flags &= ~(SRP0 | h->srp1);
		if (step.action == HARDWARE)
			e[c].flags |= SRP0;
	}

	return 0;
}

/*
 * Checks the driver's new value @bits for copy @c against rule 1 (a call changes only the
 * bytes that it names, and only in the copies that it reaches) and rule 7 (no bit is stored
 * unless requested). The oracle then adopts @bits, since a range can have several BP
 * encodings and the driver may choose among them.
 */
static void check_and_record(struct harness *h, struct lock_step step, int c,
			     const struct expected_copy *e, u16 bits)
{
	struct copy *copy = &h->state->copies[c];
	u32 range = harness_protects(h, bits), removed = copy->locked & ~e->locked;
	int i;

	if (e->at_most)
		require(h, within(e->locked, range) && within(range, e->at_most),
			"a put-back brings back only what was unlocked");
	else
		require(h, range == e->range, c == LIVE ? "the live range" : "the stored range");
	require(h, e->pattern < 0 || e->pattern == (bits & h->range_bits), "the BP encoding");
	require(h, (bits & ~h->range_bits) == e->flags, "the bits beside the range");

	if (removed && !copy->unlocked)
		copy->bp_encoding = copy->bits & h->range_bits;
	for (i = 0; i < h->nsectors; i++)
		if (removed & BIT(i))
			copy->requested[i] = step.sectors;
	copy->unlocked = (copy->unlocked | removed) & ~e->locked;
	copy->unlocked_by_volatile |= step.is_volatile ? removed : 0;
	copy->unlocked_by_volatile &= copy->unlocked;
	for (i = 1; i <= CALLERS; i++)
		copy->unlocked_by[i] = (copy->unlocked_by[i] | (i == step.caller ? removed : 0)) &
				       copy->unlocked;

	if (step.action == UNLOCK && (copy->bits & ~bits & SRP0))
		copy->cleared_srp0 = true;
	if ((bits & SRP0) || e->is_new)
		copy->cleared_srp0 = false;
	copy->locked = e->locked;
	copy->bits = bits;
}

/*
 * Updates the caller's last unlock after a successful request. This must run before
 * check_and_record(), because it needs the copies as the request found them.
 */
static void record_last_unlock(struct harness *h, struct lock_step step)
{
	struct last_unlock *last = &h->state->last_unlocks[step.caller];
	int c, seen;

	if (step.action == LOCK)
		memset(last, 0, sizeof(*last));
	if (step.action != UNLOCK || !step.caller)
		return;

	for (c = 0; c < NOR25_COPIES; c++) {
		seen = c < copies_reached(h, step) ? c : LIVE;
		last->empty[c] = !(h->state->copies[seen].locked & step.sectors) &&
				 (last->sectors != step.sectors || last->empty[c]);
	}
	last->sectors = step.sectors;
}

static int decide(struct harness *h, struct lock_step step)
{
	struct nor25_wp_request request = {
		.kind = step.action == LOCK ? NOR25_WP_LOCK : NOR25_WP_UNLOCK,
		.range = harness_range(h, step.sectors),
		.caller = step.caller ?: CALLERS + h->nsteps,
	};
	int ret;

	if (step.action > UNLOCK) {
		request.kind = NOR25_WP_SET_MODE;
		request.mode = NOR25_SRP_SOFTWARE + step.action - SOFTWARE;
	}
	h->state->rules.volatile_only = step.is_volatile;
	ret = harness_decide(h, &request);
	h->state->rules.volatile_only = false;

	return ret;
}

static bool changes_bits(const struct harness *h, const struct expected_copy *e)
{
	const struct copy *copy = h->state->copies;
	int c;

	for (c = 0; c < NOR25_COPIES; c++)
		if (e[c].pattern < 0 || (e[c].pattern | e[c].flags) != copy[c].bits)
			return true;

	return false;
}

/*
 * Whether an unlock opens a window, so that the driver must first make a test write to see
 * that the register is not frozen.
 */
static bool needs_write_test(const struct harness *h, struct lock_step step,
			     const struct expected_copy *e)
{
	u32 locked = live_locked(h), around = step.sectors << 1 | step.sectors | step.sectors >> 1;
	u32 windows = harness_protects(h, h->state->copies[LIVE].bits) & ~locked;

	if (step.action != UNLOCK || !(step.sectors & e[LIVE].range))
		return false;
	if (!(step.sectors & locked))
		return false;

	return h->has_volatile || !(around & windows) || changes_bits(h, e);
}

/*
 * Whether -EOPNOTSUPP is acceptable in place of @expected. With no_new_locks, the rules
 * leave two cases open. A lock that the chip cannot express may be refused for either
 * reason. And a lock may succeed or fail if its range is not all locked in the live copy,
 * the caller's own unlock found nothing locked there, and it undoes no unlock in the stored
 * copy.
 */
static bool may_hit_no_new_locks(const struct harness *h, struct lock_step step, int expected)
{
	if (step.action != LOCK || !h->state->rules.no_new_locks)
		return false;

	return expected || (was_empty(h, step, LIVE) && !undoes_any(h, step) &&
			    !within(step.sectors, live_locked(h)));
}

static void check_request(struct harness *h, struct lock_step step)
{
	const struct nor25_status_goal *goal = &h->decision.goal;
	struct expected_copy e[NOR25_COPIES];
	bool frozen = harness_is_frozen(h), window, puts_back;
	int expected, ret;

	expect_no_change(h, e);
	if (step.action == LOCK)
		expected = expect_lock(h, step, e);
	else if (step.action == UNLOCK)
		expected = expect_unlock(h, step, e);
	else
		expected = expect_mode(h, step, e);
	window = needs_write_test(h, step, e);

	ret = decide(h, step);
	if (ret == -EOPNOTSUPP && may_hit_no_new_locks(h, step, expected))
		expected = ret;
	if (expected) {
		require(h, ret, "the request must be refused");
		require(h, ret == expected || step.action > UNLOCK, "the errno");
		require(h, h->decision.hit_no_new_locks ==
			(step.action == LOCK && ret == -EOPNOTSUPP), "the log names no_new_locks");

		puts_back = step.action == LOCK && ret == -EOPNOTSUPP &&
			    expect_own_put_back(h, step, e);
		require(h, harness_refusal_puts_back(h) == puts_back,
			puts_back ? "a refused lock puts back what its caller unlocked" :
				    "a refusal changes nothing else");
		if (!puts_back)
			return;
		ret = 0;
	}

	if (!ret)
		ret = harness_execute(h, step.fail_at);
	if (frozen && (window || changes_bits(h, e))) {
		require(h, ret == -EPERM || ret == -EIO, "a frozen register takes no change");
		return;
	}
	/* A request may fail by an injected error, or if it sets SRP0 midway while /WP is low. */
	if ((ret == -EIO && step.fail_at) ||
	    (ret == -EPERM && h->state->wp_low && changes_bits(h, e)))
		return;
	/*
	 * After a failed stored write, even an unchanged value needs a write, which a frozen
	 * register refuses.
	 */
	if (ret == -EPERM && frozen && h->state->wp.bits.stored_unknown)
		return;

	require(h, !ret, "the request must succeed");
	require(h, h->decision.needs_write_test == window, "a new window needs a test write");
	if (!expected)
		record_last_unlock(h, step);
	check_and_record(h, step, LIVE, &e[LIVE], nor25_status_target(&h->part, goal));
	if (h->has_volatile)
		check_and_record(h, step, STORED, &e[STORED], goal->stored);
	else
		h->state->copies[STORED] = h->state->copies[LIVE];
}

/*
 * Replaces check_request() once restore_failed is set. The oracle can no longer predict the
 * exact bits, so it tracks only the sectors that must stay locked.
 */
static void follow_request(struct harness *h, struct lock_step step)
{
	struct copy *copy = h->state->copies;

	if (decide(h, step) && !harness_refusal_puts_back(h))
		return;
	if (harness_execute(h, step.fail_at) || step.action != UNLOCK)
		return;

	copy[LIVE].locked &= ~step.sectors;
	if (!step.is_volatile)
		copy[STORED].locked &= ~step.sectors;
}

/*
 * Whether @status sets a bit outside the pattern that @than lacks, or has another pattern
 * that protects at least as much.
 */
static bool is_stronger(const struct harness *h, u16 status, u16 than)
{
	return (status & ~than & ~h->range_bits) ||
	       (((status ^ than) & h->range_bits) &&
		within(harness_protects(h, than), harness_protects(h, status)));
}

/*
 * A loss of power reveals the stored bits that a bootloader's volatile write had hidden. The
 * driver can learn only those that differ from the live ones, so the oracle does the same.
 */
static void learn_stored(struct harness *h)
{
	struct test_state *state = h->state;
	struct copy *stored = &state->copies[STORED];
	u32 range = harness_protects(h, state->stored);
	u16 shown = state->live ^ state->stored;

	/* The bits that select the range have a meaning only as a whole. */
	if (shown & h->range_bits)
		shown |= h->range_bits;

	if (state->restore_failed) {
		stored->locked &= range;
	} else if ((shown & h->range_bits) && range != harness_protects(h, stored->bits)) {
		stored->locked = range;
		stored->unlocked = 0;
		memset(stored->unlocked_by, 0, sizeof(stored->unlocked_by));
	}
	stored->bits = (stored->bits & ~shown) | (state->stored & shown);
}

/*
 * Rule 6: after a loss of power or a system suspend, every bit that was live comes back. So
 * the oracle's live copy does not change. @announced is true for a suspend, which the driver
 * knows about.
 */
static void lose_power(struct harness *h, bool announced)
{
	struct test_state *state = h->state;

	if (announced)
		nor25_status_set_cause(&state->wp.bits, NOR25_CAUSE_POWER_LOSS);

	if (state->stored_hidden) {
		/*
		 * The driver cannot tell a stored lock that it did not know about from one
		 * that another bus master has just set, so it keeps that lock.
		 */
		if (!announced && state->copies[STORED].bits != state->stored &&
		    is_stronger(h, state->stored, state->live))
			state->restore_failed = true;
		learn_stored(h);
	}
	state->live = state->stored;
}

/*
 * Rule 5: if the chip refuses to have its protection restored, the restore stays pending.
 * The driver refuses writes to those bytes meanwhile, and tries again at later calls.
 */
static void check_pending_restore(struct harness *h)
{
	const struct test_state *state = h->state;
	u32 i, locked = state->copies[LIVE].locked;
	bool pending = nor25_status_live_restore_pending(&h->part, &state->wp.bits);

	for (i = 0; i < h->nsectors; i++)
		if (locked & BIT(i))
			harness_check_locked_bytes(h, BIT(i), locked);
	require(h, pending || within(locked, harness_protects(h, state->live)),
		"a restore is pending for missing protection");
	if (harness_is_frozen(h))
		return;

	require(h, !pending, "a pending restore is done as soon as the chip allows");
	require(h, state->stored_hidden ||
		within(state->copies[STORED].locked, harness_protects(h, state->stored)),
		"no stored lock is lost");
}

static void check_state(struct harness *h, struct lock_step step)
{
	struct test_state *state = h->state;
	const struct copy *live = &state->copies[LIVE];
	u32 range = harness_protects(h, live->bits), locked = live_locked(h);

	if (state->live != live->bits ||
	    (!state->stored_hidden && state->stored != state->copies[STORED].bits)) {
		require(h, state->restore_failed ||
			(harness_is_frozen(h) && (state->wp_low || step.fail_at)),
			"the chip is as the rules say");
		state->restore_failed = true;
	}
	if (state->restore_failed) {
		check_pending_restore(h);
		return;
	}

	require(h, !nor25_status_live_restore_pending(&h->part, &state->wp.bits),
		"no restore is pending");
	require(h, harness_listed_windows(h) == (range & ~locked), "the windows");
	harness_check_locked_bytes(h, h->all, locked);
	harness_check_locked_bytes(h, step.sectors, locked);
}

/* Plays one step on the driver and on the oracle, and compares them. */
void oracle_step(struct harness *h, struct lock_step step)
{
	struct test_state *state = h->state;

	h->steps[h->nsteps++] = step;
	if (step.action == POWER_CYCLE || step.action == SUSPEND)
		lose_power(h, step.action == SUSPEND);
	else if (step.action == FLIP_WP)
		state->wp_low = !state->wp_low;
	else if (step.action == FLIP_NO_NEW_LOCKS)
		state->rules.no_new_locks = !state->rules.no_new_locks;
	else if (state->restore_failed)
		follow_request(h, step);
	else
		check_request(h, step);

	harness_begin_call(h);
	check_state(h, step);
}
