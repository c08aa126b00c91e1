// SPDX-License-Identifier: GPL-2.0-only
/* The protection model, over all short sequences of requests and faults, and some long ones. */

#include <linux/sched.h>

#include "wp-bench.h"

#define MAX_DEPTH	4
#define RANDOM_RUNS	1000
#define RANDOM_CALLERS	3

static_assert(MAX_DEPTH <= CALLERS && RANDOM_CALLERS <= CALLERS);

KUNIT_ARRAY_PARAM(sheet, nor25_sheets, nor25_describe_sheet);

static const struct nor25_wp_rules plain;

struct search {
	struct bench *b;
	struct lock_step alphabet[64];
	unsigned int letters;
	unsigned int played;
	struct world saved[MAX_DEPTH];
};

/* Probes the chip in the @n-th of its first states. Returns false if there are no more. */
static bool probe_nth(struct bench *b, unsigned int n, struct nor25_wp_rules rules)
{
	/* The third is "all" in a spelling that the driver would not choose. */
	const u16 live[] = {
		0, bench_top(b, 2) | SRP0, b->range_bits & 0x7c, bench_top(b, 4) | b->wp_off,
	};

	if (n >= ARRAY_SIZE(live))
		return false;

	/* In the last, a bootloader has set volatile bits. */
	bench_probe(b, live[n], n == 3 && b->has_volatile ? bench_top(b, 1) : live[n], rules);

	return true;
}

static struct search *new_search(struct kunit *test, bool without_volatile)
{
	struct search *s = kunit_kzalloc(test, sizeof(*s), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, s);
	s->b = bench_new(test, without_volatile);

	return s;
}

static void add(struct search *s, enum lock_action action, u32 sectors, unsigned int breaks)
{
	struct lock_step step = { .action = action, .sectors = sectors, .breaks = breaks };

	KUNIT_ASSERT_TRUE(s->b->test, s->letters + 2 <= ARRAY_SIZE(s->alphabet));
	s->alphabet[s->letters++] = step;
	step.is_volatile = true;
	if (s->b->has_volatile && action <= HARDWARE)
		s->alphabet[s->letters++] = step;
}

static void add_ranges(struct search *s, unsigned int ranges, unsigned int breaks)
{
	unsigned int n;

	for (n = 0; n < ranges; n++) {
		add(s, LOCK, bench_nth_range(s->b, n), breaks);
		add(s, UNLOCK, bench_nth_range(s->b, n), breaks);
	}
}

/*
 * Each step is played by a new process, whose number is @depth. The processes of
 * earlier unlocks play it too, wherever the rules could tell them from a new one.
 */
static bool is_worth_playing(const struct world *w, struct lock_step step, unsigned int depth)
{
	u32 last = w->last_unlocks[step.caller].sectors;
	u32 own = w->copies[NOR25_LIVE].unlocked_by[step.caller] |
		  w->copies[NOR25_STORED].unlocked_by[step.caller];

	if (step.caller == depth)
		return true;
	if (step.action == LOCK)
		return step.sectors == last || (w->rules.no_new_locks && (step.sectors & own));

	/* Who made an unlock shows only in a later lock. */
	return step.action == UNLOCK && depth > 1 &&
	       (step.sectors == last || (w->rules.no_new_locks && own));
}

static void walk(struct search *s, unsigned int depth)
{
	struct world *saved = &s->saved[depth - 1];
	struct bench *b = s->b;
	struct lock_step step;
	unsigned int i;

	cond_resched();
	memcpy(saved, b->w, sizeof(*saved));
	for (i = 0; i < s->letters; i++) {
		step = s->alphabet[i];
		for (step.caller = depth; step.caller <= MAX_DEPTH; step.caller++) {
			if (!is_worth_playing(b->w, step, depth))
				continue;

			oracle_step(b, step);
			s->played++;
			/* What could follow a step that changed nothing is played without it. */
			if (depth > 1 && memcmp(b->w, saved, sizeof(*saved)))
				walk(s, depth - 1);
			memcpy(b->w, saved, sizeof(*saved));
			b->nsteps--;
		}
	}
}

static void search(struct search *s, struct nor25_wp_rules rules, bool wp_low,
		   unsigned int depth)
{
	unsigned int n;

	s->played = 0;
	for (n = 0; probe_nth(s->b, n, rules); n++) {
		if (wp_low)
			oracle_step(s->b, (struct lock_step){ FLIP_WP });
		walk(s, depth);
	}
	kunit_info(s->b->test, "%u sequences played\n", s->played);
}

static void search_ranges(struct kunit *test, struct nor25_wp_rules rules, unsigned int ranges)
{
	struct search *s = new_search(test, rules.no_windows);

	add_ranges(s, ranges, 0);
	add(s, POWER_CYCLE, 0, 0);
	search(s, rules, false, 3);
}

static void any_three_requests(struct kunit *test)
{
	search_ranges(test, plain, ALL_RANGES);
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
	add(s, SOFTWARE, 0, 0);
	add(s, HARDWARE, 0, 0);
	add(s, FREEZE, 0, 0);
	add(s, SUSPEND, 0, 0);
	search(s, plain, false, 3);
	search(s, (struct nor25_wp_rules){ .four_lines = true }, false, 3);
}

static void any_four_steps_with_wp(struct kunit *test)
{
	struct search *s = new_search(test, false);

	add_ranges(s, 3, 0);
	add(s, POWER_CYCLE, 0, 0);
	add(s, FLIP_WP, 0, 0);
	search(s, plain, false, 4);
}

/* No request here makes more than four writes. */
static void with_broken_writes(struct kunit *test)
{
	struct search *s = new_search(test, false);
	unsigned int breaks;

	add_ranges(s, 2, 0);
	for (breaks = 1; breaks <= 4; breaks++)
		add_ranges(s, 2, breaks);
	add(s, POWER_CYCLE, 0, 0);
	add(s, FLIP_WP, 0, 0);
	search(s, plain, false, 3);
	search(s, plain, true, 3);
}

/* Its own generator, so that each kernel plays the same sequences. */
static u32 below(u32 *seed, u32 limit)
{
	*seed = *seed * 1664525 + 1013904223;

	return (*seed >> 16) % limit;
}

static u32 random_range(const struct bench *b, u32 *seed)
{
	u32 first = below(seed, b->nsectors), last = below(seed, b->nsectors), earlier;

	earlier = b->nsteps ? b->steps[below(seed, b->nsteps)].sectors : 0;
	if (earlier && below(seed, 2))
		return earlier;
	if (below(seed, 2))
		return b->protects[below(seed, PATTERNS)] ?: b->all;

	return GENMASK(max(first, last), min(first, last));
}

static struct lock_step random_step(const struct bench *b, u32 *seed)
{
	struct lock_step step = { .action = below(seed, 2) ? LOCK : UNLOCK };

	if (!below(seed, 6))
		step.action = SOFTWARE + below(seed, FLIP_NO_NEW_LOCKS - SOFTWARE + 1);
	step.caller = 1 + below(seed, RANDOM_CALLERS);
	if (step.action <= UNLOCK) {
		/* A process often names the range of its last unlock again. */
		step.sectors = b->w->last_unlocks[step.caller].sectors;
		if (!step.sectors || below(seed, 3))
			step.sectors = random_range(b, seed);
	}
	if (step.action <= HARDWARE)
		step.is_volatile = b->has_volatile && !below(seed, 3);
	if (step.action <= FREEZE && !below(seed, 8))
		step.breaks = 1 + below(seed, 5);
	/* Nothing ends that mode, so it must not fill most of the sequence. */
	if (step.action == FREEZE && b->nsteps < MAX_STEPS * 3 / 4)
		step = (struct lock_step){ POWER_CYCLE };

	return step;
}

static void long_random_sequences(struct kunit *test)
{
	struct bench *b = bench_new(test, false);
	struct nor25_wp_rules rules = {};
	u32 run, seed = 1;

	for (run = 0; run < RANDOM_RUNS; run++) {
		rules.four_lines = !below(&seed, 4);
		rules.no_wp = !below(&seed, 4);
		rules.no_new_locks = !below(&seed, 3);
		probe_nth(b, below(&seed, 4), rules);
		while (b->nsteps < MAX_STEPS)
			oracle_step(b, random_step(b, &seed));
		cond_resched();
	}
}

static struct kunit_case locks_cases[] = {
	EACH_PART(any_three_requests),
	EACH_PART(any_four_steps_with_wp),
	EACH_PART(with_no_new_locks),
	EACH_PART(with_four_lines_or_no_wp),
	EACH_PART(without_windows),
	EACH_PART(with_modes),
	EACH_PART(with_broken_writes),
	EACH_PART(long_random_sequences),
	{}
};

static struct kunit_suite locks_suite = {
	.name = "spi-nor25-wp",
	.test_cases = locks_cases,
};

kunit_test_suite(locks_suite);
