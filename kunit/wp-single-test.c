// SPDX-License-Identifier: GPL-2.0-only
/* The protection model, one question at a time. */

#include <linux/sched.h>

#include "wp-bench.h"

#define REMEMBERED	16

KUNIT_ARRAY_PARAM(sheet, nor25_sheets, nor25_describe_sheet);

static const struct nor25_wp_rules plain;

/* Steps through every value within @mask. Returns false once it is back at zero. */
static bool next_value(u16 *value, u16 mask)
{
	*value = (*value - mask) & mask;

	return *value;
}

static void unlock_and_lock_back(struct bench *b, u16 found, u32 sectors)
{
	bench_probe(b, found, found, (struct nor25_wp_rules){ .no_new_locks = true });
	oracle_step(b, (struct lock_step){ UNLOCK, .caller = 1, .sectors = sectors });
	oracle_step(b, (struct lock_step){ LOCK, .caller = 1, .sectors = sectors });
	require(b, b->w->live == found && b->w->stored == found, "the register is as it was found");
}

/* What fw_setenv does, for every pattern and every range that has a locked byte. */
static void any_unlock_can_be_undone(struct kunit *test)
{
	struct bench *b = bench_new(test, false);
	unsigned int first, last;
	u16 found = 0;

	do {
		for (last = 0; last < b->nsectors; last++)
			for (first = 0; first <= last; first++)
				if (GENMASK(last, first) & bench_protects(b, found))
					unlock_and_lock_back(b, found | SRP0, GENMASK(last, first));
		cond_resched();
	} while (next_value(&found, b->range_bits));
}

static int ask(struct bench *b, struct nor25_wp_request request)
{
	request.caller = 1;

	return bench_decide(b, &request) ?: bench_carry_out(b, 0);
}

static void check_board(struct bench *b, u16 found, u32 board, bool unlock)
{
	struct nor25_wp_request request = {
		NOR25_WP_LOCK_FOR_BOARD, bench_range(b, board), .on = unlock,
	};
	u32 expected = unlock ? board : board | bench_protects(b, found);
	bool loses = bench_pattern(b, expected) < 0;

	bench_probe(b, found, found, (struct nor25_wp_rules){ .no_new_locks = true });
	b->steps[b->nsteps++] = (struct lock_step){ LOCK, .sectors = board };
	require(b, !ask(b, request), "the board's range is taken");
	require(b, bench_protects(b, b->w->live) == (loses ? board : expected) &&
		b->w->stored == b->w->live, "the board's range is joined, or wins");
	require(b, !!b->result.message[0] == loses, "the log names the loser");
}

static void the_board_has_the_last_word(struct kunit *test)
{
	struct bench *b = bench_new(test, false);
	struct nor25_wp_request odd = {
		NOR25_WP_LOCK_FOR_BOARD, bench_range(b, bench_nth_range(b, ALL_RANGES - 1)),
	};
	u16 found = 0;
	int n;

	do {
		for (n = 0; n < PATTERNS; n++) {
			check_board(b, found, b->protects[n], true);
			if (b->protects[n])
				check_board(b, found, b->protects[n], false);
		}
	} while (next_value(&found, b->range_bits));

	bench_probe(b, 0, 0, plain);
	KUNIT_EXPECT_EQ(test, ask(b, odd), -EINVAL);
}

static void check_foreign_write(struct bench *b, u16 old, u16 new)
{
	u32 before = bench_protects(b, old), after = bench_protects(b, new), expected = after;

	if (b->has_volatile && (before & ~after))
		expected = before;

	bench_probe(b, old, old, plain);
	b->w->live = new;
	if (!b->has_volatile)
		b->w->stored = new;
	bench_begin_call(b);
	require(b, bench_protects(b, b->w->live) == expected, "the range after a foreign write");
	require(b, (b->w->live & SRP0) == ((b->has_volatile ? old | new : new) & SRP0),
		"SRP0 after a foreign write");
	require(b, b->w->stored == (b->has_volatile ? old : new), "nothing is stored");
}

static void changes_by_others(struct kunit *test)
{
	struct bench *b = bench_new(test, false);
	u16 old = 0, new = 0;

	do {
		do
			check_foreign_write(b, old, new);
		while (next_value(&new, b->range_bits | SRP0));
	} while (next_value(&old, b->range_bits | SRP0));
}

/* A bootloader may as well have unlocked, or set SRP1. */
static void any_bootloader_bits_survive_suspend(struct kunit *test)
{
	struct bench *b = bench_new(test, false);
	u16 live = 0, stored = 0, settings = b->range_bits | SRP0 | b->wp_off;

	do {
		do {
			if ((live & b->srp1) && (live & SRP0) && !b->sheet->has_srl)
				continue;

			bench_probe(b, b->has_volatile ? live : stored, stored, plain);
			oracle_step(b, (struct lock_step){ SUSPEND });
		} while (next_value(&live, b->has_volatile ? settings | b->srp1 : 0));
		cond_resched();
	} while (next_value(&stored, settings));
}

static void qe_is_stored_only_on_request(struct kunit *test)
{
	struct nor25_wp_request request = { NOR25_WP_STORE_PIN_DISABLE, .on = true };
	struct bench *b = bench_new(test, false);
	u16 found = bench_top(b, 2);

	if (b->wp_off == BIT(9)) {
		bench_probe(b, found, found, plain);
		require(b, ask(b, request) && b->w->stored == found, "QE needs the board's leave");
	}

	bench_probe(b, found, found, (struct nor25_wp_rules){ .store_qe = true });
	if (b->has_volatile)
		oracle_step(b, (struct lock_step){ UNLOCK, true, .sectors = b->all });
	ask(b, request);
	require(b, b->w->stored == (found | b->wp_off), "just that bit is stored");
	request.on = false;
	ask(b, request);
	require(b, b->w->stored == found, "just that bit is cleared");
}

static void permanent_needs_leave(struct kunit *test)
{
	struct nor25_wp_request request = { NOR25_WP_SET_MODE, .mode = NOR25_SRP_PERMANENT };
	struct bench *b = bench_new(test, false);
	bool lasts = b->srp1 && !b->sheet->has_srl;
	u16 found = bench_top(b, 2);

	bench_probe(b, found, found, plain);
	require(b, ask(b, request) && b->w->stored == found, "refused without leave");

	bench_probe(b, found, found, (struct nor25_wp_rules){ .allow_permanent = true });
	require(b, !ask(b, request) == lasts, "taken by the parts with SRP1");
	require(b, b->w->stored == (lasts ? found | SRP0 | b->srp1 : found), "the stored bits");
}

static void play(struct bench *b, u16 live, u16 stored, const struct lock_step *steps, int n)
{
	bench_probe(b, live, stored, plain);
	while (n--)
		oracle_step(b, *steps++);
}

/* The stored SRP0 and a low /WP keep the volatile SRP1 from coming back. */
static void a_lost_mode_is_owed(struct kunit *test)
{
	const struct lock_step steps[] = { { FREEZE }, { FLIP_WP }, { POWER_CYCLE } };
	struct bench *b = bench_new(test, false);

	play(b, SRP0, SRP0, steps, ARRAY_SIZE(steps));
	require(b, nor25_status_live_restore_pending(&b->part, &b->w->wp.bits) == !!b->srp1, "it is owed");
	oracle_step(b, (struct lock_step){ FLIP_WP });
	require(b, b->w->live == (b->srp1 | (b->srp1 && !b->sheet->has_srl ? 0 : SRP0)),
		"it comes back once /WP is high, and beside SRP0 only if that is harmless");
}

/* A search ends at its first failure. These stand alone, so that none hides another. */
static void unlock_inside_a_later_one_is_undone(struct kunit *test)
{
	struct bench *b = bench_new(test, false);
	const struct lock_step steps[] = {
		{ UNLOCK, .sectors = bench_nth_range(b, ALL_RANGES - 1) },
		{ UNLOCK, .sectors = b->all },
		{ LOCK, .sectors = bench_nth_range(b, ALL_RANGES - 1) },
	};

	play(b, bench_top(b, 2), bench_top(b, 2), steps, ARRAY_SIZE(steps));
}

static void closing_a_window_keeps_the_spelling(struct kunit *test)
{
	struct bench *b = bench_new(test, false);
	const struct lock_step steps[] = {
		{ UNLOCK, .sectors = bench_nth_range(b, 2) },
		{ LOCK, .sectors = bench_nth_range(b, 3) },
		{ LOCK, .sectors = bench_nth_range(b, 2) },
	};

	play(b, b->range_bits & 0x7c, b->range_bits & 0x7c, steps, ARRAY_SIZE(steps));
}

static void volatile_lock_can_be_stored(struct kunit *test)
{
	struct bench *b = bench_new(test, false);
	const struct lock_step steps[] = {
		{ UNLOCK, .sectors = b->all },
		{ LOCK, .is_volatile = b->has_volatile, .sectors = b->all },
		{ LOCK, .sectors = b->all },
	};

	play(b, bench_top(b, 2), bench_top(b, 2), steps, ARRAY_SIZE(steps));
}

static void stored_range_is_learnt_whole(struct kunit *test)
{
	struct bench *b = bench_new(test, false);
	const struct lock_step steps[] = {
		{ UNLOCK, .is_volatile = b->has_volatile, .sectors = b->all },
		{ SUSPEND },
		{ LOCK, .sectors = bench_nth_range(b, 3) },
	};

	play(b, bench_top(b, 4), bench_top(b, b->has_volatile ? 1 : 4), steps, ARRAY_SIZE(steps));
}

static void unlock_reaches_a_learnt_range(struct kunit *test)
{
	struct bench *b = bench_new(test, false);
	const struct lock_step steps[] = {
		{ UNLOCK, .sectors = bench_nth_range(b, 1) },
		{ SUSPEND },
		{ UNLOCK, .sectors = b->all },
	};

	play(b, bench_top(b, 4), bench_top(b, b->has_volatile ? 1 : 4), steps, ARRAY_SIZE(steps));
}

static struct bench *probe_with_no_new_locks(struct kunit *test, unsigned int eighths)
{
	struct bench *b = bench_new(test, false);
	u16 found = bench_top(b, eighths) | SRP0;

	bench_probe(b, found, found, (struct nor25_wp_rules){ .no_new_locks = true });

	return b;
}

static void call(struct bench *b, u8 caller, enum lock_action action, u32 sectors)
{
	oracle_step(b, (struct lock_step){ action, .caller = caller, .sectors = sectors });
}

static void require_as_found(struct bench *b)
{
	require(b, b->w->live == b->first_live && b->w->stored == b->first_stored,
		"the register is as it was found");
}

/* Other processes unlock between the two calls of fw_setenv, and the chip loses power. */
static void fw_setenv_undoes_no_other_unlock(struct kunit *test)
{
	struct bench *b = probe_with_no_new_locks(test, 8);
	u32 environment = bench_nth_range(b, 1);
	int others;

	call(b, 1, UNLOCK, b->all);
	call(b, 2, UNLOCK, environment);
	for (others = 2; others < REMEMBERED; others++)
		call(b, 0, UNLOCK, environment);
	oracle_step(b, (struct lock_step){ POWER_CYCLE });
	call(b, 2, LOCK, environment);
	require(b, !b->w->live && !b->w->stored, "nothing is locked");

	call(b, 3, LOCK, b->all);
	require_as_found(b);
}

static void a_repeated_unlock_is_undone(struct kunit *test)
{
	struct bench *b = probe_with_no_new_locks(test, 8);
	int caller;

	/* First three processes make one call each, and then one process makes all three. */
	for (caller = 0; caller <= 1; caller++) {
		call(b, caller, UNLOCK, b->all);
		call(b, caller, UNLOCK, b->all);
		call(b, caller, LOCK, b->all);
		require_as_found(b);
	}
}

/* flashrom unlocks everything before it locks. */
static void a_refused_lock_leaves_the_old_one(struct kunit *test)
{
	struct bench *b = probe_with_no_new_locks(test, 4);
	u32 size = b->sheet->size, range = bench_protects(b, b->first_live);

	call(b, 1, UNLOCK, b->all);
	call(b, 1, LOCK, range | bench_sectors(b, size / 4, size));
	require_as_found(b);
}

static struct kunit_case locks_single_cases[] = {
	EACH_PART(any_unlock_can_be_undone),
	EACH_PART(the_board_has_the_last_word),
	EACH_PART(changes_by_others),
	EACH_PART(any_bootloader_bits_survive_suspend),
	EACH_PART(qe_is_stored_only_on_request),
	EACH_PART(permanent_needs_leave),
	EACH_PART(a_lost_mode_is_owed),
	EACH_PART(unlock_inside_a_later_one_is_undone),
	EACH_PART(closing_a_window_keeps_the_spelling),
	EACH_PART(volatile_lock_can_be_stored),
	EACH_PART(stored_range_is_learnt_whole),
	EACH_PART(unlock_reaches_a_learnt_range),
	EACH_PART(fw_setenv_undoes_no_other_unlock),
	EACH_PART(a_repeated_unlock_is_undone),
	EACH_PART(a_refused_lock_leaves_the_old_one),
	{}
};

static struct kunit_suite locks_single_suite = {
	.name = "spi-nor25-wp-single",
	.test_cases = locks_single_cases,
};

kunit_test_suite(locks_single_suite);
