// SPDX-License-Identifier: GPL-2.0-only
/* Tests lib/wp.c with one scenario for each case. wp-harness.h explains the terms. */

#include <linux/sched.h>

#include "wp-harness.h"

/* The driver remembers the last unlock of this many processes. */
#define REMEMBERED_CALLERS	16

KUNIT_ARRAY_PARAM(sheet, nor25_sheets, nor25_describe_sheet);

static const struct nor25_wp_rules default_rules;

/* Steps through every value within @mask. Returns false once it is back at zero. */
static bool next_value(u16 *value, u16 mask)
{
	*value = (*value - mask) & mask;

	return *value;
}

static void unlock_and_lock_back(struct harness *h, u16 found, u32 sectors)
{
	harness_probe(h, found, found, (struct nor25_wp_rules){ .no_new_locks = true });
	oracle_step(h, (struct lock_step){ UNLOCK, .caller = 1, .sectors = sectors });
	oracle_step(h, (struct lock_step){ LOCK, .caller = 1, .sectors = sectors });
	require(h, h->state->live == found && h->state->stored == found,
		"the register is as it was found");
}

/*
 * fw_setenv unlocks a range and then locks it. That must leave the register unchanged, for
 * every pattern and every range that contains a locked byte.
 */
static void any_unlock_can_be_undone(struct kunit *test)
{
	struct harness *h = harness_new(test, false);
	unsigned int first, last;
	u16 found = 0;

	do {
		for (last = 0; last < h->nsectors; last++)
			for (first = 0; first <= last; first++)
				if (GENMASK(last, first) & harness_protects(h, found))
					unlock_and_lock_back(h, found | SRP0, GENMASK(last, first));
		cond_resched();
	} while (next_value(&found, h->range_bits));
}

static int submit(struct harness *h, struct nor25_wp_request request)
{
	request.caller = 1;

	return harness_decide(h, &request) ?: harness_execute(h, 0);
}

/* Requests @board as linux,lock-range does, with linux,unlock too if @unlock is set. */
static void check_board(struct harness *h, u16 found, u32 board, bool unlock)
{
	struct nor25_wp_request request = {
		NOR25_WP_LOCK_FOR_BOARD, harness_range(h, board), .on = unlock,
	};
	u32 expected = unlock ? board : board | harness_protects(h, found);
	/* CMP (S14) with BP2..BP0 (S4..S2) clear is what U-Boot makes of a lock with CMP. */
	bool is_inverted = (found & 0x401c) == 0x4000;
	bool loses = harness_find_pattern(h, expected) < 0 || (is_inverted && expected != board);

	harness_probe(h, found, found, (struct nor25_wp_rules){ .no_new_locks = true });
	h->steps[h->nsteps++] = (struct lock_step){ LOCK, .sectors = board };
	require(h, !submit(h, request), "the board's range is accepted");
	require(h, harness_protects(h, h->state->live) == (loses ? board : expected) &&
		h->state->stored == h->state->live, "the board's range is joined, or wins");
	require(h, !!h->decision.message[0] == loses, "the log names the lock that is dropped");
}

static void board_lock_range_wins(struct kunit *test)
{
	struct harness *h = harness_new(test, false);
	struct nor25_wp_request unaligned = {
		NOR25_WP_LOCK_FOR_BOARD, harness_range(h, harness_nth_range(h, ALL_RANGES - 1)),
	};
	u16 found = 0;
	int n;

	do {
		for (n = 0; n < PATTERNS; n++) {
			check_board(h, found, h->protects[n], true);
			if (h->protects[n])
				check_board(h, found, h->protects[n], false);
		}
	} while (next_value(&found, h->range_bits));

	harness_probe(h, 0, 0, default_rules);
	KUNIT_EXPECT_EQ(test, submit(h, unaligned), -EINVAL);
}

/* Sets exactly @sectors, after a volatile unlock that has left a window and a smaller range. */
static void check_set_range(struct harness *h, u16 found, u32 sectors)
{
	struct nor25_wp_request request = { NOR25_WP_SET_RANGE, harness_range(h, sectors) };
	struct nor25_wp_request unlock = {
		NOR25_WP_UNLOCK, harness_range(h, harness_nth_range(h, 5)),
	};
	struct test_state *state = h->state;

	harness_probe(h, found, found, (struct nor25_wp_rules){
		.no_new_locks = true, .volatile_only = h->has_volatile });
	h->steps[h->nsteps++] = (struct lock_step){ LOCK, .sectors = sectors };
	require(h, !submit(h, unlock) && !submit(h, request), "the range is accepted");
	require(h, harness_protects(h, state->live) == sectors &&
		harness_protects(h, state->stored) == sectors, "both copies have the range");
	require(h, !!(state->stored & SRP0) == !!sectors, "SRP0 is set as by a new lock");
	require(h, !state->wp.unlocked[NOR25_LIVE].count && !state->wp.unlocked[NOR25_STORED].count,
		"earlier unlocks are forgotten");
}

static void set_range_is_exact_and_stored(struct kunit *test)
{
	struct harness *h = harness_new(test, false);
	u16 found = 0;
	int n;

	do {
		for (n = 0; n < PATTERNS; n++)
			check_set_range(h, found, h->protects[n]);
	} while (next_value(&found, h->range_bits | SRP0));
}

/* Another bus master changes the status from @old to @new between two driver calls. */
static void check_foreign_write(struct harness *h, u16 old, u16 new)
{
	u32 before = harness_protects(h, old), after = harness_protects(h, new), expected = after;

	if (h->has_volatile && (before & ~after))
		expected = before;

	harness_probe(h, old, old, default_rules);
	h->state->live = new;
	if (!h->has_volatile)
		h->state->stored = new;
	harness_begin_call(h);
	require(h, harness_protects(h, h->state->live) == expected,
		"the range after a foreign write");
	require(h, (h->state->live & SRP0) == ((h->has_volatile ? old | new : new) & SRP0),
		"SRP0 after a foreign write");
	require(h, h->state->stored == (h->has_volatile ? old : new), "nothing is stored");
}

static void changes_by_another_master(struct kunit *test)
{
	struct harness *h = harness_new(test, false);
	u16 old = 0, new = 0;

	do {
		do
			check_foreign_write(h, old, new);
		while (next_value(&new, h->range_bits | SRP0));
	} while (next_value(&old, h->range_bits | SRP0));
}

/*
 * A bootloader's volatile write may have added or removed protection, or set SRP1. Whatever
 * was live at probe must be live again after a system suspend.
 */
static void any_bootloader_bits_survive_suspend(struct kunit *test)
{
	struct harness *h = harness_new(test, false);
	u16 live = 0, stored = 0, settings = h->range_bits | SRP0 | h->wp_disable;

	do {
		do {
			if ((live & h->srp1) && (live & SRP0) && !h->sheet->has_srl)
				continue;

			harness_probe(h, h->has_volatile ? live : stored, stored, default_rules);
			oracle_step(h, (struct lock_step){ SUSPEND });
		} while (next_value(&live, h->has_volatile ? settings | h->srp1 : 0));
		cond_resched();
	} while (next_value(&stored, settings));
}

static void qe_is_stored_only_on_request(struct kunit *test)
{
	struct nor25_wp_request request = { NOR25_WP_STORE_PIN_DISABLE, .on = true };
	struct harness *h = harness_new(test, false);
	u16 found = harness_top_pattern(h, 2);

	if (h->wp_disable == BIT(9)) {
		harness_probe(h, found, found, default_rules);
		require(h, submit(h, request) && h->state->stored == found,
			"QE is stored only if the board allows it");
	}

	harness_probe(h, found, found, (struct nor25_wp_rules){ .store_qe = true });
	if (h->has_volatile)
		oracle_step(h, (struct lock_step){ UNLOCK, true, .sectors = h->all });
	submit(h, request);
	require(h, h->state->stored == (found | h->wp_disable), "just that bit is stored");
	request.on = false;
	submit(h, request);
	require(h, h->state->stored == found, "just that bit is cleared");
}

static void permanent_mode_must_be_allowed(struct kunit *test)
{
	struct nor25_wp_request request = { NOR25_WP_SET_MODE, .mode = NOR25_SRP_PERMANENT };
	struct harness *h = harness_new(test, false);
	bool lasts = h->srp1 && !h->sheet->has_srl;
	u16 found = harness_top_pattern(h, 2);

	harness_probe(h, found, found, default_rules);
	require(h, submit(h, request) && h->state->stored == found, "refused unless allowed");

	harness_probe(h, found, found, (struct nor25_wp_rules){ .allow_permanent = true });
	require(h, !submit(h, request) == lasts, "accepted by the parts with SRP1");
	require(h, h->state->stored == (lasts ? found | SRP0 | h->srp1 : found), "the stored bits");
}

static void play(struct harness *h, u16 live, u16 stored, const struct lock_step *steps, int n)
{
	harness_probe(h, live, stored, default_rules);
	while (n--)
		oracle_step(h, *steps++);
}

/*
 * After the power cycle, the stored SRP0 and a low /WP freeze the register, so the driver
 * cannot set the volatile SRP1 again. That restore must stay pending until /WP is high.
 */
static void lost_mode_is_restored_later(struct kunit *test)
{
	const struct lock_step steps[] = { { FREEZE }, { FLIP_WP }, { POWER_CYCLE } };
	struct harness *h = harness_new(test, false);

	play(h, SRP0, SRP0, steps, ARRAY_SIZE(steps));
	require(h, nor25_status_live_restore_pending(&h->part, &h->state->wp.bits) == !!h->srp1,
		"a restore is pending");
	oracle_step(h, (struct lock_step){ FLIP_WP });
	require(h, h->state->live == (h->srp1 | (h->srp1 && !h->sheet->has_srl ? 0 : SRP0)),
		"it comes back once /WP is high, and beside SRP0 only if that is harmless");
}

/*
 * The searches in wp-test.c stop at their first failure. The following sequences are cases
 * of their own, so that one failure does not hide another.
 */
static void unlock_inside_a_later_one_is_undone(struct kunit *test)
{
	struct harness *h = harness_new(test, false);
	const struct lock_step steps[] = {
		{ UNLOCK, .sectors = harness_nth_range(h, ALL_RANGES - 1) },
		{ UNLOCK, .sectors = h->all },
		{ LOCK, .sectors = harness_nth_range(h, ALL_RANGES - 1) },
	};

	play(h, harness_top_pattern(h, 2), harness_top_pattern(h, 2), steps, ARRAY_SIZE(steps));
}

static void closing_a_window_keeps_the_bp_encoding(struct kunit *test)
{
	struct harness *h = harness_new(test, false);
	const struct lock_step steps[] = {
		{ UNLOCK, .sectors = harness_nth_range(h, 2) },
		{ LOCK, .sectors = harness_nth_range(h, 3) },
		{ LOCK, .sectors = harness_nth_range(h, 2) },
	};

	play(h, h->range_bits & 0x7c, h->range_bits & 0x7c, steps, ARRAY_SIZE(steps));
}

static void volatile_lock_can_be_stored(struct kunit *test)
{
	struct harness *h = harness_new(test, false);
	const struct lock_step steps[] = {
		{ UNLOCK, .sectors = h->all },
		{ LOCK, .is_volatile = h->has_volatile, .sectors = h->all },
		{ LOCK, .sectors = h->all },
	};

	play(h, harness_top_pattern(h, 2), harness_top_pattern(h, 2), steps, ARRAY_SIZE(steps));
}

static void stored_range_is_learnt_whole(struct kunit *test)
{
	struct harness *h = harness_new(test, false);
	const struct lock_step steps[] = {
		{ UNLOCK, .is_volatile = h->has_volatile, .sectors = h->all },
		{ SUSPEND },
		{ LOCK, .sectors = harness_nth_range(h, 3) },
	};

	play(h, harness_top_pattern(h, 4), harness_top_pattern(h, h->has_volatile ? 1 : 4), steps,
	     ARRAY_SIZE(steps));
}

static void unlock_reaches_a_learnt_range(struct kunit *test)
{
	struct harness *h = harness_new(test, false);
	const struct lock_step steps[] = {
		{ UNLOCK, .sectors = harness_nth_range(h, 1) },
		{ SUSPEND },
		{ UNLOCK, .sectors = h->all },
	};

	play(h, harness_top_pattern(h, 4), harness_top_pattern(h, h->has_volatile ? 1 : 4), steps,
	     ARRAY_SIZE(steps));
}

static struct harness *probe_with_no_new_locks(struct kunit *test, unsigned int eighths)
{
	struct harness *h = harness_new(test, false);
	u16 found = harness_top_pattern(h, eighths) | SRP0;

	harness_probe(h, found, found, (struct nor25_wp_rules){ .no_new_locks = true });

	return h;
}

static void call(struct harness *h, u8 caller, enum lock_action action, u32 sectors)
{
	oracle_step(h, (struct lock_step){ action, .caller = caller, .sectors = sectors });
}

static void require_as_found(struct harness *h)
{
	require(h, h->state->live == h->probe_live && h->state->stored == h->probe_stored,
		"the register is as it was found");
}

/*
 * Process 1 unlocks the chip, and process 2 is fw_setenv. Its lock must not undo the unlock
 * of process 1, even if other processes unlock and the chip loses power between its two
 * calls.
 */
static void fw_setenv_undoes_no_other_unlock(struct kunit *test)
{
	struct harness *h = probe_with_no_new_locks(test, 8);
	u32 environment = harness_nth_range(h, 1);
	int others;

	call(h, 1, UNLOCK, h->all);
	call(h, 2, UNLOCK, environment);
	for (others = 2; others < REMEMBERED_CALLERS; others++)
		call(h, 0, UNLOCK, environment);
	oracle_step(h, (struct lock_step){ POWER_CYCLE });
	call(h, 2, LOCK, environment);
	require(h, !h->state->live && !h->state->stored, "nothing is locked");

	call(h, 3, LOCK, h->all);
	require_as_found(h);
}

static void a_repeated_unlock_is_undone(struct kunit *test)
{
	struct harness *h = probe_with_no_new_locks(test, 8);
	int caller;

	/* First three processes make one call each, and then one process makes all three. */
	for (caller = 0; caller <= 1; caller++) {
		call(h, caller, UNLOCK, h->all);
		call(h, caller, UNLOCK, h->all);
		call(h, caller, LOCK, h->all);
		require_as_found(h);
	}
}

/*
 * flashrom unlocks everything before it locks. If no_new_locks refuses that lock, the old
 * protection must come back.
 */
static void a_refused_lock_leaves_the_old_one(struct kunit *test)
{
	struct harness *h = probe_with_no_new_locks(test, 4);
	u32 size = h->sheet->size, range = harness_protects(h, h->probe_live);

	call(h, 1, UNLOCK, h->all);
	call(h, 1, LOCK, range | harness_sectors(h, size / 4, size));
	require_as_found(h);
}

static struct kunit_case wp_single_cases[] = {
	EACH_PART(any_unlock_can_be_undone),
	EACH_PART(board_lock_range_wins),
	EACH_PART(set_range_is_exact_and_stored),
	EACH_PART(changes_by_another_master),
	EACH_PART(any_bootloader_bits_survive_suspend),
	EACH_PART(qe_is_stored_only_on_request),
	EACH_PART(permanent_mode_must_be_allowed),
	EACH_PART(lost_mode_is_restored_later),
	EACH_PART(unlock_inside_a_later_one_is_undone),
	EACH_PART(closing_a_window_keeps_the_bp_encoding),
	EACH_PART(volatile_lock_can_be_stored),
	EACH_PART(stored_range_is_learnt_whole),
	EACH_PART(unlock_reaches_a_learnt_range),
	EACH_PART(fw_setenv_undoes_no_other_unlock),
	EACH_PART(a_repeated_unlock_is_undone),
	EACH_PART(a_refused_lock_leaves_the_old_one),
	{}
};

static struct kunit_suite wp_single_suite = {
	.name = "spi-nor25-wp-single",
	.test_cases = wp_single_cases,
};

kunit_test_suite(wp_single_suite);
