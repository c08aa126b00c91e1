// SPDX-License-Identifier: GPL-2.0-only
/* Tests that the erase planner finds the quickest plan, given the datasheets' typical times. */

#include <linux/bitmap.h>
#include <linux/sched.h>

#include "../drivers/mtd/spi-nor25/lib/lib.h"
#include "datasheets.h"

#define NO_PLAN		U32_MAX

static const enum nor25_job jobs[] = {
	NOR25_ERASE_4K, NOR25_ERASE_32K, NOR25_ERASE_64K, NOR25_ERASE_CHIP,
};

static u32 block_size(const struct sheet *sheet, int kind)
{
	const u32 sizes[] = { SZ_4K, SZ_32K, SZ_64K, sheet->size };

	return sheet->erase_ms[kind] ? sizes[kind] : 0;
}

static bool fits(u32 size, u32 addr, u32 end)
{
	return size && !(addr % size) && addr + size <= end;
}

static void sizes_and_times_match_the_datasheet(struct kunit *test)
{
	const struct sheet *sheet = test->param_value;
	const struct nor25_part *part = nor25_test_part(test, sheet->name);
	int kind;

	for (kind = 0; kind < ARRAY_SIZE(jobs); kind++) {
		KUNIT_EXPECT_EQ(test, nor25_erase_size(part, jobs[kind]), block_size(sheet, kind));
		KUNIT_EXPECT_EQ(test, part->times[jobs[kind]].typical_us,
				sheet->erase_ms[kind] * 1000);
	}
	KUNIT_EXPECT_EQ(test, nor25_has_erase_block(part, SZ_4K), !!sheet->erase_ms[0]);
	KUNIT_EXPECT_EQ(test, nor25_has_erase_block(part, SZ_32K), !!sheet->erase_ms[1]);
	KUNIT_EXPECT_TRUE(test, nor25_has_erase_block(part, SZ_64K));
	KUNIT_EXPECT_FALSE(test, nor25_has_erase_block(part, 0));
	KUNIT_EXPECT_FALSE(test, nor25_has_erase_block(part, SZ_8K));
	KUNIT_EXPECT_FALSE(test, nor25_has_erase_block(part, sheet->size));
}

/*
 * Checks the plan for every range that ends at @end, working backwards. @best[] gets the
 * least time in which the rest can be erased from each sector, found by trying every erase
 * command there. The command that the planner chooses must achieve that time.
 */
static void check_plans_to(struct kunit *test, const struct sheet *sheet,
			   const struct nor25_part *part, u32 end, u32 *best)
{
	u32 step = sheet->erase_ms[0] ? SZ_4K : SZ_64K, addr = end;

	best[end / SZ_4K] = 0;
	while (addr) {
		u32 least = NO_PLAN, planned = NO_PLAN;
		int kind, job;

		addr -= step;
		job = nor25_erase_plan(part, 0, addr, end - addr);
		for (kind = 0; kind < ARRAY_SIZE(jobs); kind++) {
			u32 ms, size = block_size(sheet, kind);

			if (!fits(size, addr, end))
				continue;
			ms = sheet->erase_ms[kind] + best[(addr + size) / SZ_4K];
			least = min(least, ms);
			if (job == jobs[kind])
				planned = ms;
		}
		KUNIT_ASSERT_EQ_MSG(test, planned, least, "%x-%x starts with job %d", addr, end,
				    job);
		best[addr / SZ_4K] = least;
	}
}

static void check_all_plans(struct kunit *test, const struct sheet *sheet,
			    const struct nor25_part *part)
{
	u32 *best = kunit_kcalloc(test, sheet->size / SZ_4K + 1, sizeof(*best), GFP_KERNEL);
	u32 end, step = sheet->erase_ms[0] ? SZ_4K : SZ_64K;

	KUNIT_ASSERT_NOT_NULL(test, best);
	for (end = step; end <= sheet->size; end += step)
		check_plans_to(test, sheet, part, end, best);
	cond_resched();
}

static void every_plan_is_the_quickest(struct kunit *test)
{
	const struct sheet *sheet = test->param_value;

	check_all_plans(test, sheet, nor25_test_part(test, sheet->name));
}

/* No supported part erases a block more slowly than its sectors, but a future one might. */
static void slow_blocks_are_passed_over(struct kunit *test)
{
	static const struct sheet made_up[] = {
		{ .size = SZ_512K, .erase_ms = { 10, 81, 150, 1201 } },
		{ .size = SZ_512K, .erase_ms = { 10, 70, 141, 1119 } },
		{ .size = SZ_512K, .erase_ms = { 10, 90, 170, 1281 } },
	};
	struct nor25_part part = *nor25_test_part(test, "w25q40cl");
	int i, kind;

	for (i = 0; i < ARRAY_SIZE(made_up); i++) {
		for (kind = 0; kind < ARRAY_SIZE(jobs); kind++)
			part.times[jobs[kind]].typical_us = made_up[i].erase_ms[kind] * 1000;
		check_all_plans(test, &made_up[i], &part);
	}
}

static void nothing_wider_is_planned(struct kunit *test)
{
	const struct sheet *sheet = test->param_value;
	const struct nor25_part *part = nor25_test_part(test, sheet->name);
	u32 least = sheet->erase_ms[0] ? SZ_4K : SZ_64K;

	KUNIT_EXPECT_EQ(test, nor25_erase_plan(part, 0, 0, 0), -EINVAL);
	KUNIT_EXPECT_EQ(test, nor25_erase_plan(part, 0, 0, least - 1), -EINVAL);
	KUNIT_EXPECT_EQ(test, nor25_erase_plan(part, 0, least / 2, SZ_64K), -EINVAL);
}

/* Chip erase is made the quickest command, so that only a status bit can rule it out. */
static void status_bits_rule_out_chip_erase(struct kunit *test)
{
	const struct sheet *sheet = test->param_value;
	struct nor25_part part = *nor25_test_part(test, sheet->name);
	int bit;

	part.times[NOR25_ERASE_CHIP].typical_us = 1;
	for (bit = 0; bit < 16; bit++)
		KUNIT_EXPECT_EQ_MSG(test, nor25_erase_plan(&part, BIT(bit), 0, sheet->size),
				    sheet->chip_erase_needs_clear & BIT(bit) ? NOR25_ERASE_64K :
									       NOR25_ERASE_CHIP,
				    "with S%d set", bit);
}

static u32 first_unerased(const struct nor25_erased *erased, u32 first, u32 count)
{
	return find_next_zero_bit(erased->sectors, first + count, first);
}

/* The least time for the sectors from @first to @end, by trying every command at each. */
static u32 least_time_us(const struct sheet *sheet, const struct nor25_erased *erased, u32 first,
			 u32 end, u32 *best)
{
	u32 step = sheet->erase_ms[0] ? 1 : SZ_64K / SZ_4K, at = end, size;
	int kind;

	best[end] = 0;
	while (at > first) {
		at -= step;
		best[at] = NO_PLAN;
		if (first_unerased(erased, at, step) == at + step)
			best[at] = step * erased->check_us + best[at + step];

		for (kind = 0; kind < ARRAY_SIZE(jobs); kind++) {
			size = block_size(sheet, kind) / SZ_4K;
			if (fits(size, at, end))
				best[at] = min(best[at],
					       sheet->erase_ms[kind] * 1000 + best[at + size]);
		}
	}

	return best[first];
}

/* Follows the plan for those sectors, checks that each step is allowed, and returns its time. */
static u32 planned_time_us(struct kunit *test, const struct nor25_erased *erased, u32 at, u32 end)
{
	const struct sheet *sheet = test->param_value;
	const struct nor25_part *part = nor25_test_part(test, sheet->name);
	u32 size, us = 0;
	bool skip;
	int job;

	for (; at < end; at += size) {
		job = nor25_erase_plan_skipping(part, 0, erased, at * SZ_4K, (end - at) * SZ_4K,
						&skip);
		KUNIT_ASSERT_TRUE(test, job >= 0 && job < ARRAY_SIZE(jobs));
		size = block_size(sheet, job) / SZ_4K;
		KUNIT_ASSERT_TRUE(test, fits(size, at, end));
		if (skip)
			KUNIT_ASSERT_EQ_MSG(test, first_unerased(erased, at, size), at + size,
					    "a sector is skipped that was not erased");
		us += skip ? size * erased->check_us : sheet->erase_ms[job] * 1000;
	}

	return us;
}

/* From all sectors erased to none, on buses from fast to slower than an erase. */
static void skipping_is_the_quickest(struct kunit *test)
{
	static const u32 check_us[] = { 700, 5000, 9400, 29000, 50000 };
	const struct sheet *sheet = test->param_value;
	u32 count = sheet->size / SZ_4K, step = sheet->erase_ms[0] ? 1 : SZ_64K / SZ_4K;
	unsigned long *sectors = kunit_kzalloc(test, SZ_16M / SZ_4K / 8, GFP_KERNEL);
	u32 *best = kunit_kcalloc(test, count + 1, sizeof(*best), GFP_KERNEL);
	struct nor25_erased erased = { sectors };
	u32 round, i, first, end, random = 1;

	KUNIT_ASSERT_TRUE(test, sectors && best);
	for (round = 0; round < 17 * ARRAY_SIZE(check_us) * 2; round++) {
		for (i = 0; i < count; i++) {
			random = random * 1664525 + 1013904223;
			__assign_bit(i, sectors, random >> 28 >= round % 17);
		}
		erased.check_us = check_us[round % ARRAY_SIZE(check_us)];
		first = 0;
		end = count;
		if (round % 2) {
			first = rounddown((random >> 8) % count, step);
			end = roundup(first + 1 + (random >> 20) % (count - first), step);
		}
		KUNIT_ASSERT_EQ_MSG(test, planned_time_us(test, &erased, first, end),
				    least_time_us(sheet, &erased, first, end, best),
				    "round %u", round);
		cond_resched();
	}
}

KUNIT_ARRAY_PARAM(sheet, nor25_sheets, nor25_describe_sheet);

static struct kunit_case erase_plan_cases[] = {
	EACH_PART(sizes_and_times_match_the_datasheet),
	EACH_PART(every_plan_is_the_quickest),
	KUNIT_CASE(slow_blocks_are_passed_over),
	EACH_PART(nothing_wider_is_planned),
	EACH_PART(status_bits_rule_out_chip_erase),
	EACH_PART(skipping_is_the_quickest),
	{}
};

static struct kunit_suite erase_plan_suite = {
	.name = "spi-nor25-erase-plan",
	.test_cases = erase_plan_cases,
};

kunit_test_suite(erase_plan_suite);
