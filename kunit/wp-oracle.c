// SPDX-License-Identifier: GPL-2.0-only
/* The rules of protection, on a bitmap of sectors for each copy of the register. */

#include "wp-bench.h"

#define LIVE	NOR25_LIVE
#define STORED	NOR25_STORED

/**
 * struct forecast - what a request must make of one copy
 * @locked: the sectors that are then locked
 * @range: those that the chip then protects
 * @at_most: if not zero, any range between @locked and this will do instead
 * @is_new: a new lock or a mode, which ends the memory of a cleared SRP0
 * @flags: the bits that are not about the range
 * @pattern: the other bits, or -1 if any spelling of @range will do
 */
struct forecast {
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

static bool has_range(const struct bench *b, u32 sectors)
{
	return bench_pattern(b, sectors) >= 0;
}

static bool has_range_between(const struct bench *b, u32 least, u32 most)
{
	unsigned int n;

	for (n = 0; n < PATTERNS; n++)
		if (within(least, b->protects[n]) && within(b->protects[n], most))
			return true;

	return false;
}

static int copies_reached(const struct bench *b, struct lock_step step)
{
	return b->has_volatile && !step.is_volatile ? 2 : 1;
}

static bool has_srp1(const struct bench *b)
{
	return b->w->copies[LIVE].bits & b->srp1;
}

/* The parts with only the three BP bits have one line, whatever the node says. */
static bool wp_is_data(const struct bench *b)
{
	return b->w->rules.four_lines && (b->range_bits & BIT(5));
}

/* Once SRP1 has frozen the register, the windows count as locked. */
static u32 live_locked(const struct bench *b)
{
	const struct copy *live = &b->w->copies[LIVE];

	return has_srp1(b) ? bench_protects(b, live->bits) : live->locked;
}

/* Whether a lock pairs with its caller's last unlock, and that found nothing in copy @c. */
static bool was_empty(const struct bench *b, struct lock_step step, int c)
{
	const struct last_unlock *last = &b->w->last_unlocks[step.caller];

	return last->sectors == step.sectors && last->empty[c];
}

static bool all_were_empty(const struct bench *b, struct lock_step step)
{
	return was_empty(b, step, LIVE) &&
	       (copies_reached(b, step) == 1 || was_empty(b, step, STORED));
}

/* With no_new_locks, a paired lock puts nothing back into a copy that was empty. */
static bool may_put_back(const struct bench *b, struct lock_step step, int c)
{
	return c < copies_reached(b, step) &&
	       !(b->w->rules.no_new_locks && was_empty(b, step, c));
}

static void expect_no_change(const struct bench *b, struct forecast *f)
{
	const struct copy *copy = b->w->copies;
	int c;

	for (c = 0; c < NOR25_COPIES; c++)
		f[c] = (struct forecast){
			.locked = copy[c].locked,
			.range = bench_protects(b, copy[c].bits),
			.flags = copy[c].bits & ~b->range_bits,
			.pattern = copy[c].bits & b->range_bits,
		};
}

static void expect_range(struct forecast *f, u32 range)
{
	if (f->range != range)
		f->pattern = -1;
	f->range = range;
}

/* Rule 3. A frozen register that protects nothing is left as it is. */
static int expect_unlock(const struct bench *b, struct lock_step step, struct forecast *f)
{
	const struct nor25_wp_rules *rules = &b->w->rules;
	bool removes_last;
	int c;

	for (c = 0; c < copies_reached(b, step); c++) {
		if (has_srp1(b) && !(f[c].locked & step.sectors))
			continue;

		removes_last = f[c].locked && within(f[c].locked, step.sectors);
		f[c].locked &= ~step.sectors;
		if (has_range(b, f[c].locked))
			expect_range(&f[c], f[c].locked);
		else if (rules->no_windows)
			return -EINVAL;

		if (has_srp1(b) || !(step.sectors == b->all || (removes_last && !wp_is_data(b))))
			continue;

		if ((f[c].flags & SRP0) || (f[c].pattern & b->sheet->chip_erase_needs_clear))
			f[c].pattern = 0;
		f[c].flags &= ~SRP0;
	}

	return 0;
}

/* Adds @sectors, and no others, to the range. */
static bool expect_more(const struct bench *b, struct forecast *f, u32 sectors)
{
	f->locked |= sectors;
	if (has_range(b, f->locked) && !has_srp1(b))
		expect_range(f, f->locked);
	else
		expect_range(f, f->range | sectors);

	return has_range(b, f->range);
}

/* Whether an unlock of just this range took something from copy @c that is still out. */
static bool undoes(const struct bench *b, struct lock_step step, int c)
{
	const struct copy *copy = &b->w->copies[c];
	int i;

	for (i = 0; i < b->nsectors; i++)
		if ((copy->unlocked & BIT(i)) && copy->requested[i] == step.sectors)
			return may_put_back(b, step, c);

	return false;
}

static bool undoes_any(const struct bench *b, struct lock_step step)
{
	return undoes(b, step, LIVE) || undoes(b, step, STORED);
}

static void expect_old_bits(const struct bench *b, const struct copy *copy, struct forecast *f)
{
	if (f->pattern < 0 && f->range == bench_protects(b, copy->bp_encoding))
		f->pattern = copy->bp_encoding;
	if (copy->cleared_srp0)
		f->flags |= SRP0;
}

/* Rule 2, and the end of rule 4. */
static int expect_put_back(const struct bench *b, struct lock_step step, struct forecast *f)
{
	const struct copy *copy = b->w->copies;
	struct forecast old;
	int c;

	expect_no_change(b, f);
	for (c = 0; c < copies_reached(b, step); c++) {
		if (!may_put_back(b, step, c) || !(copy[c].unlocked & step.sectors))
			continue;

		old = f[c];
		if (!expect_more(b, &f[c], copy[c].unlocked & step.sectors)) {
			/* What other unlocks took must not stand in the way. */
			if (!undoes(b, step, c) && undoes_any(b, step)) {
				f[c] = old;
				continue;
			}
			if (!undoes(b, step, c) || b->w->rules.no_windows ||
			    !has_range_between(b, f[c].locked, f[c].locked | copy[c].unlocked))
				return -EINVAL;
			f[c].at_most = f[c].locked | copy[c].unlocked;
		}
		expect_old_bits(b, &copy[c], &f[c]);
	}

	return 0;
}

/*
 * A lock that no_new_locks refuses still puts back what its own caller took from
 * within it. Returns whether any copy gets something back.
 */
static bool expect_own_put_back(const struct bench *b, struct lock_step step, struct forecast *f)
{
	const struct copy *copy = b->w->copies;
	bool puts_back = false;
	struct forecast new;
	u32 own;
	int c;

	expect_no_change(b, f);
	for (c = 0; c < NOR25_COPIES; c++) {
		own = copy[c].unlocked_by[step.caller] & step.sectors;
		if (!own || !may_put_back(b, step, c))
			continue;

		new = f[c];
		if (!expect_more(b, &new, own)) {
			/* What others took may become a window, but only inside the lock. */
			new.at_most = f[c].range | (copy[c].unlocked & step.sectors);
			if (b->w->rules.no_windows ||
			    !has_range_between(b, new.locked, new.at_most))
				continue;
		}
		expect_old_bits(b, &copy[c], &new);
		f[c] = new;
		puts_back = true;
	}

	return puts_back;
}

static int expect_new_lock(const struct bench *b, struct lock_step step, struct forecast *f)
{
	const struct nor25_wp_rules *rules = &b->w->rules;
	int c;

	if (rules->no_new_locks)
		return within(step.sectors, f[LIVE].locked) ? 0 : -EOPNOTSUPP;

	for (c = 0; c < copies_reached(b, step); c++) {
		if (!expect_more(b, &f[c], step.sectors))
			return -EINVAL;

		f[c].is_new = true;
		if (rules->four_lines || rules->no_wp || has_srp1(b) || (f[c].flags & SRP0))
			continue;

		f[c].flags |= SRP0;
		f[c].pattern = -1;
	}

	return 0;
}

static bool is_put_back(const struct bench *b, struct lock_step step)
{
	const struct copy *live = &b->w->copies[LIVE], *stored = &b->w->copies[STORED];

	if (!within(step.sectors, live->locked | live->unlocked))
		return false;

	/* Rule 2 also holds if a volatile lock has put the live copy back already. */
	if (!(step.sectors & live->unlocked))
		return copies_reached(b, step) == 2 && (step.sectors & stored->unlocked) &&
		       (b->w->rules.no_new_locks ||
			within(step.sectors, stored->locked | stored->unlocked));

	return b->w->rules.no_new_locks || copies_reached(b, step) == 1 ||
	       !(step.sectors & live->unlocked_by_volatile) ||
	       within(step.sectors, stored->locked | stored->unlocked);
}

static int expect_lock(const struct bench *b, struct lock_step step, struct forecast *f)
{
	int ret;

	/* The caller's own unlock found nothing, so this lock has nothing to undo. */
	if (all_were_empty(b, step)) {
		if (b->w->rules.no_new_locks)
			return within(step.sectors, live_locked(b)) ? 0 : -EOPNOTSUPP;
		if (!within(step.sectors, f[LIVE].range))
			return expect_new_lock(b, step, f);
	}

	if (is_put_back(b, step))
		return expect_put_back(b, step, f);

	ret = expect_new_lock(b, step, f);
	if (ret && undoes_any(b, step) && !expect_put_back(b, step, f))
		return 0;

	return ret;
}

/* Rule 8. */
static int expect_mode(const struct bench *b, struct lock_step step, struct forecast *f)
{
	const struct world *w = b->w;
	int c;

	if (step.action == FREEZE) {
		f[LIVE].flags = (f[LIVE].flags & ~SRP0) | b->srp1;
		f[LIVE].is_new = true;
		return b->srp1 ? 0 : -EOPNOTSUPP;
	}

	if (step.action == HARDWARE && (wp_is_data(b) || w->rules.no_wp ||
					(f[b->has_volatile ? STORED : LIVE].flags & b->wp_off)))
		return -EPERM;

	for (c = 0; c < copies_reached(b, step); c++) {
		f[c].is_new = true;
		f[c].flags &= ~(SRP0 | b->srp1);
		if (step.action == HARDWARE)
			f[c].flags |= SRP0;
	}

	return 0;
}

/* Rules 1 and 7. The oracle then goes on from @bits, since a range has many spellings. */
static void check_and_record(struct bench *b, struct lock_step step, int c,
			     const struct forecast *f, u16 bits)
{
	struct copy *copy = &b->w->copies[c];
	u32 range = bench_protects(b, bits), took = copy->locked & ~f->locked;
	int i;

	if (f->at_most)
		require(b, within(f->locked, range) && within(range, f->at_most),
			"a put-back brings back only what was taken");
	else
		require(b, range == f->range, c == LIVE ? "the live range" : "the stored range");
	require(b, f->pattern < 0 || f->pattern == (bits & b->range_bits), "the spelling");
	require(b, (bits & ~b->range_bits) == f->flags, "the bits beside the range");

	if (took && !copy->unlocked)
		copy->bp_encoding = copy->bits & b->range_bits;
	for (i = 0; i < b->nsectors; i++)
		if (took & BIT(i))
			copy->requested[i] = step.sectors;
	copy->unlocked = (copy->unlocked | took) & ~f->locked;
	copy->unlocked_by_volatile |= step.is_volatile ? took : 0;
	copy->unlocked_by_volatile &= copy->unlocked;
	for (i = 1; i <= CALLERS; i++)
		copy->unlocked_by[i] = (copy->unlocked_by[i] | (i == step.caller ? took : 0)) &
				       copy->unlocked;

	if (step.action == UNLOCK && (copy->bits & ~bits & SRP0))
		copy->cleared_srp0 = true;
	if ((bits & SRP0) || f->is_new)
		copy->cleared_srp0 = false;
	copy->locked = f->locked;
	copy->bits = bits;
}

/* Notes a successful call. The copies must still be as the call found them. */
static void remember(struct bench *b, struct lock_step step)
{
	struct last_unlock *last = &b->w->last_unlocks[step.caller];
	int c, seen;

	if (step.action == LOCK)
		memset(last, 0, sizeof(*last));
	if (step.action != UNLOCK || !step.caller)
		return;

	for (c = 0; c < NOR25_COPIES; c++) {
		seen = c < copies_reached(b, step) ? c : LIVE;
		last->empty[c] = !(b->w->copies[seen].locked & step.sectors) &&
				 (last->sectors != step.sectors || last->empty[c]);
	}
	last->sectors = step.sectors;
}

static int decide(struct bench *b, struct lock_step step)
{
	struct nor25_wp_request request = {
		.kind = step.action == LOCK ? NOR25_WP_LOCK : NOR25_WP_UNLOCK,
		.range = bench_range(b, step.sectors),
		.caller = step.caller ?: CALLERS + b->nsteps,
	};
	int ret;

	if (step.action > UNLOCK) {
		request.kind = NOR25_WP_SET_MODE;
		request.mode = NOR25_SRP_SOFTWARE + step.action - SOFTWARE;
	}
	b->w->rules.volatile_only = step.is_volatile;
	ret = bench_decide(b, &request);
	b->w->rules.volatile_only = false;

	return ret;
}

static bool changes_bits(const struct bench *b, const struct forecast *f)
{
	const struct copy *copy = b->w->copies;
	int c;

	for (c = 0; c < NOR25_COPIES; c++)
		if (f[c].pattern < 0 || (f[c].pattern | f[c].flags) != copy[c].bits)
			return true;

	return false;
}

/* Whether an unlock leaves a window, and must first try if the register takes writes. */
static bool needs_write_test(const struct bench *b, struct lock_step step, const struct forecast *f)
{
	u32 locked = live_locked(b), around = step.sectors << 1 | step.sectors | step.sectors >> 1;
	u32 windows = bench_protects(b, b->w->copies[LIVE].bits) & ~locked;

	if (step.action != UNLOCK || !(step.sectors & f[LIVE].range))
		return false;
	if (!(step.sectors & locked))
		return false;

	return b->has_volatile || !(around & windows) || changes_bits(b, f);
}

/*
 * With no_new_locks, a lock that the chip cannot express may be refused for either
 * reason. The rules also leave open what a lock gives that may put nothing back into
 * the live copy, needs to, and undoes no unlock in the stored one.
 */
static bool may_meet_no_new_locks(const struct bench *b, struct lock_step step, int expected)
{
	if (step.action != LOCK || !b->w->rules.no_new_locks)
		return false;

	return expected || (was_empty(b, step, LIVE) && !undoes_any(b, step) &&
			    !within(step.sectors, live_locked(b)));
}

static void check_request(struct bench *b, struct lock_step step)
{
	const struct nor25_status_goal *goal = &b->result.goal;
	struct forecast f[NOR25_COPIES];
	bool frozen = bench_is_frozen(b), window, puts_back;
	int expected, ret;

	expect_no_change(b, f);
	if (step.action == LOCK)
		expected = expect_lock(b, step, f);
	else if (step.action == UNLOCK)
		expected = expect_unlock(b, step, f);
	else
		expected = expect_mode(b, step, f);
	window = needs_write_test(b, step, f);

	ret = decide(b, step);
	if (ret == -EOPNOTSUPP && may_meet_no_new_locks(b, step, expected))
		expected = ret;
	if (expected) {
		require(b, ret, "the request must be refused");
		require(b, ret == expected || step.action > UNLOCK, "the errno");
		require(b, b->result.hit_no_new_locks ==
			(step.action == LOCK && ret == -EOPNOTSUPP), "the log names no_new_locks");

		puts_back = step.action == LOCK && ret == -EOPNOTSUPP &&
			    expect_own_put_back(b, step, f);
		require(b, bench_refusal_puts_back(b) == puts_back,
			puts_back ? "a refused lock puts back what its caller took" :
				    "a refusal changes nothing else");
		if (!puts_back)
			return;
		ret = 0;
	}

	if (!ret)
		ret = bench_carry_out(b, step.breaks);
	if (frozen && (window || changes_bits(b, f))) {
		require(b, ret == -EPERM || ret == -EIO, "a frozen register takes no change");
		return;
	}
	/* A request can hand the register to a low /WP half way. */
	if ((ret == -EIO && step.breaks) || (ret == -EPERM && b->w->wp_low && changes_bits(b, f)))
		return;
	/* After a stored write broke off, even the same value must be stored again. */
	if (ret == -EPERM && frozen && b->w->wp.bits.stored_unknown)
		return;

	require(b, !ret, "the request must succeed");
	require(b, b->result.needs_write_test == window, "a window is announced");
	if (!expected)
		remember(b, step);
	check_and_record(b, step, LIVE, &f[LIVE], nor25_status_target(&b->part, goal));
	if (b->has_volatile)
		check_and_record(b, step, STORED, &f[STORED], goal->stored);
	else
		b->w->copies[STORED] = b->w->copies[LIVE];
}

/* Once the chip has had its way, only what must stay locked is followed. */
static void follow_request(struct bench *b, struct lock_step step)
{
	struct copy *copy = b->w->copies;

	if (decide(b, step) && !bench_refusal_puts_back(b))
		return;
	if (bench_carry_out(b, step.breaks) || step.action != UNLOCK)
		return;

	copy[LIVE].locked &= ~step.sectors;
	if (!step.is_volatile)
		copy[STORED].locked &= ~step.sectors;
}

static bool is_stronger(const struct bench *b, u16 status, u16 than)
{
	return (status & ~than & ~b->range_bits) ||
	       (((status ^ than) & b->range_bits) &&
		within(bench_protects(b, than), bench_protects(b, status)));
}

/* A loss of power shows the stored bits that a bootloader had hidden, where they differ. */
static void learn_stored(struct bench *b)
{
	struct world *w = b->w;
	struct copy *stored = &w->copies[STORED];
	u32 range = bench_protects(b, w->stored);
	u16 shown = w->live ^ w->stored;

	/* The bits of the range mean something only together. */
	if (shown & b->range_bits)
		shown |= b->range_bits;

	if (w->restore_failed) {
		stored->locked &= range;
	} else if ((shown & b->range_bits) && range != bench_protects(b, stored->bits)) {
		stored->locked = range;
		stored->unlocked = 0;
		memset(stored->unlocked_by, 0, sizeof(stored->unlocked_by));
	}
	stored->bits = (stored->bits & ~shown) | (w->stored & shown);
}

/* Rule 6: the oracle's live copy stays as it is. */
static void lose_power(struct bench *b, bool announced)
{
	struct world *w = b->w;

	if (announced)
		nor25_status_set_cause(&w->wp.bits, NOR25_CAUSE_POWER_LOSS);

	if (w->stored_hidden) {
		/* A lock that the driver did not know to be stored passes for another master's. */
		if (!announced && w->copies[STORED].bits != w->stored &&
		    is_stronger(b, w->stored, w->live))
			w->restore_failed = true;
		learn_stored(b);
	}
	w->live = w->stored;
}

/* Rule 5. */
static void check_pending_restore(struct bench *b)
{
	const struct world *w = b->w;
	u32 i, locked = w->copies[LIVE].locked;
	bool pending = nor25_status_live_restore_pending(&b->part, &w->wp.bits);

	for (i = 0; i < b->nsectors; i++)
		if (locked & BIT(i))
			bench_check_count(b, BIT(i), locked);
	require(b, pending || within(locked, bench_protects(b, w->live)), "what is missing is owed");
	if (bench_is_frozen(b))
		return;

	require(b, !pending, "a debt is paid as soon as the chip allows");
	require(b, w->stored_hidden ||
		within(w->copies[STORED].locked, bench_protects(b, w->stored)),
		"no stored lock is lost");
}

static void check_state(struct bench *b, struct lock_step step)
{
	struct world *w = b->w;
	const struct copy *live = &w->copies[LIVE];
	u32 range = bench_protects(b, live->bits), locked = live_locked(b);

	if (w->live != live->bits || (!w->stored_hidden && w->stored != w->copies[STORED].bits)) {
		require(b, w->restore_failed || (bench_is_frozen(b) && (w->wp_low || step.breaks)),
			"the chip is as the rules say");
		w->restore_failed = true;
	}
	if (w->restore_failed) {
		check_pending_restore(b);
		return;
	}

	require(b, !nor25_status_live_restore_pending(&b->part, &w->wp.bits), "nothing is owed");
	require(b, bench_listed_windows(b) == (range & ~locked), "the windows");
	bench_check_count(b, b->all, locked);
	bench_check_count(b, step.sectors, locked);
}

/* Plays one step on the driver and on the oracle, and compares them. */
void oracle_step(struct bench *b, struct lock_step step)
{
	struct world *w = b->w;

	b->steps[b->nsteps++] = step;
	if (step.action == POWER_CYCLE || step.action == SUSPEND)
		lose_power(b, step.action == SUSPEND);
	else if (step.action == FLIP_WP)
		w->wp_low = !w->wp_low;
	else if (step.action == FLIP_NO_NEW_LOCKS)
		w->rules.no_new_locks = !w->rules.no_new_locks;
	else if (w->restore_failed)
		follow_request(b, step);
	else
		check_request(b, step);

	bench_begin_call(b);
	check_state(b, step);
}
