// SPDX-License-Identifier: GPL-2.0-only
/*
 * Tests lib/wp.c against the oracle, over all short sequences of requests and faults, and
 * some long random ones. wp-harness.h explains the terms.
 */

#include <linux/sched.h>

#include "wp-harness.h"

#define MAX_DEPTH	4
#define RANDOM_RUNS	1000
#define RANDOM_CALLERS	3

static_assert(MAX_DEPTH <= CALLERS && RANDOM_CALLERS <= CALLERS);

KUNIT_ARRAY_PARAM(sheet, nor25_sheets, nor25_describe_sheet);

static const struct nor25_wp_rules default_rules;

/*
 * A depth-first search that tries each of @choices at each step. @saved has the state to
 * return to at each depth.
 */
struct search {
	struct harness *h;
	struct lock_step choices[64];
	unsigned int nchoices;
	unsigned int played;
	struct test_state saved[MAX_DEPTH];
};

/* Probes the chip in the @n-th initial state. Returns false if there is no such state. */
static bool probe_nth(struct harness *h, unsigned int n, struct nor25_wp_rules rules)
{
	/* The third protects everything, in a BP encoding that the driver would not choose. */
	const u16 live[] = {
		0, harness_top_pattern(h, 2) | SRP0, h->range_bits & 0x7c,
		harness_top_pattern(h, 4) | h->wp_disable,
	};

	if (n >= ARRAY_SIZE(live))
		return false;

	/* In the last state, a bootloader's volatile write has made the two copies differ. */
	harness_probe(h, live[n], n == 3 && h->has_volatile ? harness_top_pattern(h, 1) : live[n],
		      rules);

	return true;
}

static struct search *new_search(struct kunit *test, bool without_volatile)
{
	struct search *s = kunit_kzalloc(test, sizeof(*s), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, s);
	s->h = harness_new(test, without_volatile);

	return s;
}

static void add_choice(struct search *s, enum lock_action action, u32 sectors, unsigned int fail_at)
{
	struct lock_step step = { .action = action, .sectors = sectors, .fail_at = fail_at };

	KUNIT_ASSERT_TRUE(s->h->test, s->nchoices + 2 <= ARRAY_SIZE(s->choices));
	s->choices[s->nchoices++] = step;
	step.is_volatile = true;
	if (s->h->has_volatile && action <= HARDWARE)
		s->choices[s->nchoices++] = step;
}

static void add_ranges(struct search *s, unsigned int ranges, unsigned int fail_at)
{
	unsigned int n;

	for (n = 0; n < ranges; n++) {
		add_choice(s, LOCK, harness_nth_range(s->h, n), fail_at);
		add_choice(s, UNLOCK, harness_nth_range(s->h, n), fail_at);
	}
}

/*
 * Each step is played by a new process, whose number is @depth. To keep the search small, a
 * process from an earlier step plays it too only if that process's earlier unlocks could
 * change the result.
 */
static bool is_worth_playing(const struct test_state *state, struct lock_step step,
			     unsigned int depth)
{
	u32 last = state->last_unlocks[step.caller].sectors;
	u32 own = state->copies[NOR25_LIVE].unlocked_by[step.caller] |
		  state->copies[NOR25_STORED].unlocked_by[step.caller];

	if (step.caller == depth)
		return true;
	if (step.action == LOCK)
		return step.sectors == last || (state->rules.no_new_locks && (step.sectors & own));

	/* The caller of an unlock matters only to a later lock, so skip this at the last step. */
	return step.action == UNLOCK && depth > 1 &&
	       (step.sectors == last || (state->rules.no_new_locks && own));
}

static void walk(struct search *s, unsigned int depth)
{
	struct test_state *saved = &s->saved[depth - 1];
	struct harness *h = s->h;
	struct lock_step step;
	unsigned int i;

	cond_resched();
	memcpy(saved, h->state, sizeof(*saved));
	for (i = 0; i < s->nchoices; i++) {
		step = s->choices[i];
		for (step.caller = depth; step.caller <= MAX_DEPTH; step.caller++) {
			if (!is_worth_playing(h->state, step, depth))
				continue;

			oracle_step(h, step);
			s->played++;
			/*
			 * If the step changed nothing, the sequences without it cover all
			 * that could follow.
			 */
			if (depth > 1 && memcmp(h->state, saved, sizeof(*saved)))
				walk(s, depth - 1);
			memcpy(h->state, saved, sizeof(*saved));
			h->nsteps--;
		}
	}
}

static void search(struct search *s, struct nor25_wp_rules rules, bool wp_low,
		   unsigned int depth)
{
	unsigned int n;

	s->played = 0;
	for (n = 0; probe_nth(s->h, n, rules); n++) {
		if (wp_low)
			oracle_step(s->h, (struct lock_step){ FLIP_WP });
		walk(s, depth);
	}
	kunit_info(s->h->test, "%u sequences played\n", s->played);
}

static void search_ranges(struct kunit *test, struct nor25_wp_rules rules, unsigned int ranges)
{
	struct search *s = new_search(test, rules.no_windows);

	add_ranges(s, ranges, 0);
	add_choice(s, POWER_CYCLE, 0, 0);
	search(s, rules, false, 3);
}

static void any_three_requests(struct kunit *test)
{
	search_ranges(test, default_rules, ALL_RANGES);
}

static void with_no_new_locks(struct kunit *test)
{
	search_ranges(test, (struct nor25_wp_rules){ .no_new_locks = true }, ALL_RANGES);
}

static void with_four_lines_or_no_wp(struct kunit *test)
{
	search_ranges(test, (struct nor25_wp_rules){ .four_lines = true }, 5);
	search_ranges(test, (struct nor25_wp_rules){ .no_wp = true }, 5);
}

static void without_windows(struct kunit *test)
{
	struct nor25_wp_rules rules = { .no_windows = true };

	search_ranges(test, rules, ALL_RANGES);
	rules.no_new_locks = true;
	search_ranges(test, rules, ALL_RANGES);
}

static void with_modes(struct kunit *test)
{
	struct search *s = new_search(test, false);

	add_ranges(s, 4, 0);
	add_choice(s, SOFTWARE, 0, 0);
	add_choice(s, HARDWARE, 0, 0);
	add_choice(s, FREEZE, 0, 0);
	add_choice(s, SUSPEND, 0, 0);
	search(s, default_rules, false, 3);
	search(s, (struct nor25_wp_rules){ .four_lines = true }, false, 3);
}

static void any_four_steps_with_wp(struct kunit *test)
{
	struct search *s = new_search(test, false);

	add_ranges(s, 3, 0);
	add_choice(s, POWER_CYCLE, 0, 0);
	add_choice(s, FLIP_WP, 0, 0);
	search(s, default_rules, false, 4);
}

/* Injects an I/O error at each of the first four points of a request; see struct lock_step. */
static void with_failed_writes(struct kunit *test)
{
	struct search *s = new_search(test, false);
	unsigned int fail_at;

	add_ranges(s, 2, 0);
	for (fail_at = 1; fail_at <= 4; fail_at++)
		add_ranges(s, 2, fail_at);
	add_choice(s, POWER_CYCLE, 0, 0);
	add_choice(s, FLIP_WP, 0, 0);
	search(s, default_rules, false, 3);
	search(s, default_rules, true, 3);
}

/* A private generator, so that every kernel version plays the same sequences. */
static u32 random_below(u32 *seed, u32 limit)
{
	*seed = *seed * 1664525 + 1013904223;

	return (*seed >> 16) % limit;
}

static u32 random_range(const struct harness *h, u32 *seed)
{
	u32 first = random_below(seed, h->nsectors),
	    last = random_below(seed, h->nsectors), earlier;

	earlier = h->nsteps ? h->steps[random_below(seed, h->nsteps)].sectors : 0;
	if (earlier && random_below(seed, 2))
		return earlier;
	if (random_below(seed, 2))
		return h->protects[random_below(seed, PATTERNS)] ?: h->all;

	return GENMASK(max(first, last), min(first, last));
}

static struct lock_step random_step(const struct harness *h, u32 *seed)
{
	struct lock_step step = { .action = random_below(seed, 2) ? LOCK : UNLOCK };

	if (!random_below(seed, 6))
		step.action = SOFTWARE + random_below(seed, FLIP_NO_NEW_LOCKS - SOFTWARE + 1);
	step.caller = 1 + random_below(seed, RANDOM_CALLERS);
	if (step.action <= UNLOCK) {
		/* Often reuse the range of the process's last unlock, as fw_setenv does. */
		step.sectors = h->state->last_unlocks[step.caller].sectors;
		if (!step.sectors || random_below(seed, 3))
			step.sectors = random_range(h, seed);
	}
	if (step.action <= HARDWARE)
		step.is_volatile = h->has_volatile && !random_below(seed, 3);
	if (step.action <= FREEZE && !random_below(seed, 8))
		step.fail_at = 1 + random_below(seed, 5);
	/*
	 * Power-cycle mode freezes the register for the rest of the sequence, since the
	 * driver restores it after a loss of power. So allow it only in the last quarter.
	 */
	if (step.action == FREEZE && h->nsteps < MAX_STEPS * 3 / 4)
		step = (struct lock_step){ POWER_CYCLE };

	return step;
}

static void long_random_sequences(struct kunit *test)
{
	struct harness *h = harness_new(test, false);
	struct nor25_wp_rules rules = {};
	u32 run, seed = 1;

	for (run = 0; run < RANDOM_RUNS; run++) {
		rules.four_lines = !random_below(&seed, 4);
		rules.no_wp = !random_below(&seed, 4);
		rules.no_new_locks = !random_below(&seed, 3);
		probe_nth(h, random_below(&seed, 4), rules);
		while (h->nsteps < MAX_STEPS)
			oracle_step(h, random_step(h, &seed));
		cond_resched();
	}
}

static struct kunit_case wp_cases[] = {
	EACH_PART(any_three_requests),
	EACH_PART(any_four_steps_with_wp),
	EACH_PART(with_no_new_locks),
	EACH_PART(with_four_lines_or_no_wp),
	EACH_PART(without_windows),
	EACH_PART(with_modes),
	EACH_PART(with_failed_writes),
	EACH_PART(long_random_sequences),
	{}
};

static struct kunit_suite wp_suite = {
	.name = "spi-nor25-wp",
	.test_cases = wp_cases,
};

kunit_test_suite(wp_suite);
