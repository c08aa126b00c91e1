// SPDX-License-Identifier: GPL-2.0-only
/*
 * Tests the lists of unlocked extents after many unlocks: their length, their memory, and
 * what merging preserves. A "window" is bytes that the user has unlocked but that the chip's
 * one protected range still covers.
 */

#include <linux/sched.h>

#include "../drivers/mtd/spi-nor25/lib/lib.h"
#include "datasheets.h"

#define ALL_LOCKED	0x1c
#define CALLS		1000
#define MANY_WINDOWS	300

/* A list may hold this many unmerged extents, beyond those that separate windows need. */
#define SPARE_EXTENTS	34

struct chip {
	struct kunit *test;
	const struct nor25_part *part;
	struct nor25_wp_rules rules;
	struct nor25_wp wp;
};

static int new_chip(struct kunit *test)
{
	struct chip *chip = kunit_kzalloc(test, sizeof(*chip), GFP_KERNEL);

	test->priv = chip;
	if (!chip)
		return -ENOMEM;

	chip->test = test;
	chip->part = nor25_test_part(test, "w25q128jv-m");
	chip->rules.no_new_locks = true;
	nor25_wp_init(chip->part, &chip->wp, ALL_LOCKED);

	return nor25_extents_reserve(&chip->wp);
}

static void free_chip(struct kunit *test)
{
	struct chip *chip = test->priv;

	if (chip)
		nor25_extents_free(&chip->wp);
}

static unsigned int extents(const struct chip *chip)
{
	return max(chip->wp.unlocked[NOR25_LIVE].count, chip->wp.unlocked[NOR25_STORED].count);
}

/* Submits a request. As in the driver, a request for the whole chip reserves no memory first. */
static int submit(struct chip *chip, u64 caller, enum nor25_wp_request_kind kind, u32 start,
		  u32 len)
{
	struct nor25_wp_decision d = {
		chip->part, &chip->rules, &chip->wp,
		{ .kind = kind, .range = nor25_range_at(start, len), .caller = caller },
	};
	int ret;

	if (len != chip->part->size)
		KUNIT_ASSERT_EQ(chip->test, nor25_extents_reserve(&chip->wp), 0);
	ret = nor25_wp_decide(&d, NULL);
	if (d.must_apply) {
		chip->wp.bits.wanted = d.goal.wanted;
		chip->wp.bits.stored = d.goal.stored;
		nor25_wp_commit(&chip->wp, &d);
	}
	KUNIT_ASSERT_TRUE(chip->test, extents(chip) <= chip->wp.capacity);
	cond_resched();

	return ret;
}

static u32 unlocked(const struct chip *chip)
{
	return chip->part->size -
	       nor25_wp_locked_bytes(chip->part, &chip->wp, nor25_whole_chip(chip->part));
}

static void sectors_share_one_extent(struct kunit *test)
{
	struct chip *chip = test->priv;
	u32 n;

	/* The sectors are unlocked in a scattered order, so many windows exist along the way. */
	for (n = 0; n < CALLS; n++)
		KUNIT_ASSERT_EQ(test,
				submit(chip, 1, NOR25_WP_UNLOCK, n * 7 % CALLS * SZ_4K, SZ_4K), 0);
	KUNIT_EXPECT_TRUE(test, extents(chip) == 1 && unlocked(chip) == CALLS * SZ_4K);
}

static void any_neighbours_merge(struct kunit *test)
{
	struct chip *chip = test->priv;
	u32 n, end = SZ_4K;

	/* Each unlock has a different size and comes from a different process. */
	for (n = 1; n <= CALLS; end += n++)
		KUNIT_ASSERT_EQ(test, submit(chip, n, NOR25_WP_UNLOCK, end, n), 0);
	KUNIT_EXPECT_TRUE(test, extents(chip) <= SPARE_EXTENTS && unlocked(chip) == end - SZ_4K);

	/* Each of those ranges can still be locked back, even after the whole chip is unlocked. */
	KUNIT_ASSERT_EQ(test, submit(chip, 1, NOR25_WP_UNLOCK, 0, chip->part->size), 0);
	for (n = CALLS; n; n--) {
		end -= n;
		KUNIT_ASSERT_EQ(test, submit(chip, n, NOR25_WP_LOCK, end, n), 0);
		KUNIT_ASSERT_TRUE(test, nor25_wp_locked_bytes(chip->part, &chip->wp,
							      nor25_range_at(end - 1, n + 1)) == n);
	}
}

static void open_many_windows(struct chip *chip)
{
	u32 n;

	for (n = 0; n < MANY_WINDOWS; n++)
		KUNIT_ASSERT_EQ(chip->test, submit(chip, 1, NOR25_WP_UNLOCK,
						   2 * (n * 7 % MANY_WINDOWS) + 1, 1), 0);
}

static void require_many_windows(struct chip *chip)
{
	struct nor25_range window = {};
	u32 n;

	for (n = 0; nor25_wp_next_window(chip->part, &chip->wp, &window); n++)
		KUNIT_ASSERT_TRUE(chip->test, window.start == 2 * n + 1 && window.end == 2 * n + 2);
	KUNIT_EXPECT_TRUE(chip->test, n == MANY_WINDOWS && unlocked(chip) == MANY_WINDOWS);
}

static void very_many_windows(struct kunit *test)
{
	struct chip *chip = test->priv;
	u32 n;

	open_many_windows(chip);
	require_many_windows(chip);
	KUNIT_EXPECT_TRUE(test, chip->wp.bits.wanted == ALL_LOCKED);

	for (n = 0; n < MANY_WINDOWS; n++)
		KUNIT_ASSERT_EQ(test, submit(chip, 1, NOR25_WP_LOCK, 2 * n + 1, 1), 0);
	KUNIT_EXPECT_TRUE(test, !unlocked(chip) && !extents(chip));
}

/*
 * Process 2 acts as flashrom: it unlocks the whole chip, which adds an extent for each gap
 * between the windows of process 1. Its lock is then refused, and must lock exactly those
 * gaps again. So even a long list must not merge the extents of the two processes.
 */
static void a_long_record_keeps_its_last_caller_apart(struct kunit *test)
{
	struct chip *chip = test->priv;

	nor25_wp_init(chip->part, &chip->wp, nor25_protect_encode(chip->part,
								  nor25_range_at(0, SZ_4M)));
	open_many_windows(chip);
	KUNIT_ASSERT_EQ(test, submit(chip, 2, NOR25_WP_UNLOCK, 0, chip->part->size), 0);
	KUNIT_ASSERT_EQ(test, submit(chip, 2, NOR25_WP_LOCK, 0, SZ_8M), -EOPNOTSUPP);
	KUNIT_EXPECT_TRUE(test, unlocked(chip) == SZ_16M - SZ_4M + MANY_WINDOWS);
}

static struct kunit_case extents_cases[] = {
	KUNIT_CASE(sectors_share_one_extent),
	KUNIT_CASE(any_neighbours_merge),
	KUNIT_CASE(very_many_windows),
	KUNIT_CASE(a_long_record_keeps_its_last_caller_apart),
	{}
};

static struct kunit_suite extents_suite = {
	.name = "spi-nor25-extents",
	.init = new_chip,
	.exit = free_chip,
	.test_cases = extents_cases,
};

kunit_test_suite(extents_suite);
