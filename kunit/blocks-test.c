// SPDX-License-Identifier: GPL-2.0-only
/*
 * Tests the individual block locks (WPS=1) against the datasheets' memory map and a bitmap
 * of 4 KiB sectors.
 */

#include "../drivers/mtd/spi-nor25/lib/lib.h"
#include "datasheets.h"

#define MAX_SECTORS	(SZ_16M / SZ_4K)
#define RANDOM_STEPS	3000

/*
 * The number of locks in each datasheet: one for each of the 32 sectors in the first and the
 * last 64 KiB, and one for each 64 KiB block between them.
 */
struct map {
	const char *name;
	unsigned int locks;
};

static const struct map maps[] = {
	{ "w25q16", 32 + 30 }, { "w25q32jv-m", 32 + 62 }, { "w25q64jv", 32 + 126 },
	{ "w25q128jv", 32 + 254 },
};

static void describe(const struct map *map, char *desc)
{
	strscpy(desc, map->name, KUNIT_PARAM_DESC_SIZE);
}

KUNIT_ARRAY_PARAM(map, maps, describe);

struct model {
	struct kunit *test;
	const struct nor25_part *part;
	unsigned int sectors;
	u32 seed;
	u64 caller;
	struct nor25_wp wp;
	struct nor25_blocks blocks;
	DECLARE_BITMAP(locked, MAX_SECTORS);
	DECLARE_BITMAP(wanted, MAX_SECTORS);
};

/* Models a chip just after power-up, when every block is locked. */
static struct model *new_model(struct kunit *test)
{
	struct model *m = kunit_kzalloc(test, sizeof(*m), GFP_KERNEL);
	const struct map *map = test->param_value;

	KUNIT_ASSERT_NOT_NULL(test, m);
	m->test = test;
	m->caller = 1;
	m->part = nor25_test_part(test, map->name);
	m->sectors = m->part->size / SZ_4K;
	bitmap_set(m->locked, 0, m->sectors);

	return m;
}

static void each_lock_has_its_own_bit(struct kunit *test)
{
	const struct map *map = test->param_value;
	struct model *m = new_model(test);
	struct nor25_block block = {};
	u32 end = 0;

	while (nor25_block_next(m->part, nor25_range_at(0, m->part->size), &block)) {
		KUNIT_ASSERT_EQ(test, block.range.start, end);
		KUNIT_ASSERT_TRUE(test, block.bit < NOR25_MAX_BLOCKS);
		KUNIT_ASSERT_FALSE(test, __test_and_set_bit(block.bit, m->wanted));
		end = block.range.end;
	}
	KUNIT_EXPECT_EQ(test, end, m->part->size);
	KUNIT_EXPECT_TRUE(test, bitmap_weight(m->wanted, MAX_SECTORS) == map->locks);
}

static u32 random_below(struct model *m, u32 limit)
{
	m->seed = m->seed * 1664525 + 1013904223;

	return (m->seed >> 16) % limit;
}

/* Returns an address that is usually a border between two locks, but sometimes inside a block. */
static u32 random_edge(struct model *m)
{
	switch (random_below(m, 8)) {
	case 0:
		return random_below(m, m->sectors + 1) * SZ_4K;
	case 1:
		return random_below(m, 17) * SZ_4K;
	case 2:
		return m->part->size - random_below(m, 17) * SZ_4K;
	default:
		return random_below(m, m->sectors / 16 + 1) * SZ_64K;
	}
}

static struct nor25_range random_range(struct model *m)
{
	u32 a = random_edge(m), b = random_edge(m);

	return a == b ? random_range(m) : (struct nor25_range){ min(a, b), max(a, b) };
}

static bool chip_can_have(const struct model *m, const unsigned long *sectors)
{
	unsigned int i;

	for (i = 16; i < m->sectors - 16; i++)
		if (test_bit(i, sectors) != test_bit(round_down(i, 16), sectors))
			return false;

	return true;
}

/* Checks nor25_blocks_next_locked() and nor25_blocks_locked_bytes() against the bitmap. */
static void check_state(struct model *m)
{
	struct nor25_range range = {};
	u32 first, end = 0;

	while ((first = find_next_bit(m->locked, m->sectors, end)) < m->sectors) {
		end = find_next_zero_bit(m->locked, m->sectors, first);
		KUNIT_ASSERT_TRUE(m->test, nor25_blocks_next_locked(m->part, &m->blocks, &range));
		KUNIT_ASSERT_TRUE(m->test, range.start == first * SZ_4K);
		KUNIT_ASSERT_TRUE(m->test, range.end == end * SZ_4K);
	}
	KUNIT_ASSERT_FALSE(m->test, nor25_blocks_next_locked(m->part, &m->blocks, &range));

	range = nor25_range_at(0, random_edge(m));
	KUNIT_ASSERT_TRUE(m->test, nor25_blocks_locked_bytes(m->part, &m->blocks, range) ==
			  bitmap_weight(m->locked, range.end / SZ_4K) * SZ_4K);
}

static int submit(struct model *m, enum nor25_wp_request_kind kind, struct nor25_range range,
		  bool no_new_locks)
{
	const struct nor25_wp_rules rules = { .no_new_locks = no_new_locks };
	struct nor25_wp_decision d = {
		m->part, &rules, &m->wp, { .kind = kind, .range = range, .caller = m->caller },
	};
	struct nor25_blocks goal = m->blocks;
	int ret;

	ret = nor25_wp_decide(&d, &goal);
	KUNIT_ASSERT_TRUE_MSG(m->test, !ret || d.message[0], "a refusal says why");
	if (d.must_apply) {
		m->blocks = goal;
		nor25_wp_commit(&m->wp, &d);
	}

	return ret;
}

/* A request that undoes no earlier unlock must be carried out exactly, or else refused. */
static void play_random_request(struct model *m)
{
	struct nor25_range range = random_range(m);
	bool lock = random_below(m, 2), possible;

	bitmap_copy(m->wanted, m->locked, m->sectors);
	if (lock)
		bitmap_set(m->wanted, range.start / SZ_4K, nor25_range_size(range) / SZ_4K);
	else
		bitmap_clear(m->wanted, range.start / SZ_4K, nor25_range_size(range) / SZ_4K);
	possible = chip_can_have(m, m->wanted);

	KUNIT_ASSERT_EQ(m->test, submit(m, lock ? NOR25_WP_LOCK : NOR25_WP_UNLOCK, range, false),
			possible ? 0 : -EINVAL);
	if (possible)
		bitmap_copy(m->locked, m->wanted, m->sectors);
	check_state(m);

	/* Forget the unlock, as a new probe would, so that no later lock counts as undoing it. */
	bitmap_zero(m->blocks.by_unlock, NOR25_MAX_BLOCKS);
	m->blocks.requested = (struct nor25_range){};
	m->caller++;
}

static void requests_are_exact_or_refused(struct kunit *test)
{
	struct model *m = new_model(test);
	unsigned int step;

	for (step = 0; step < RANDOM_STEPS; step++)
		play_random_request(m);
}

/*
 * fw_setenv unlocks a range and then locks it. With no_new_locks, that must change nothing,
 * whatever was locked before.
 */
static void unlock_and_lock_change_nothing(struct kunit *test)
{
	struct model *m = new_model(test);
	unsigned int step;

	for (step = 0; step < RANDOM_STEPS; step++) {
		struct nor25_range range = random_range(m);
		u32 first = range.start / SZ_4K, end = range.end / SZ_4K;
		bool unlocks_any = find_next_bit(m->locked, end, first) < end;

		if (!submit(m, NOR25_WP_UNLOCK, range, true))
			KUNIT_ASSERT_EQ(test, submit(m, NOR25_WP_LOCK, range, true),
					unlocks_any ? 0 : -EOPNOTSUPP);
		check_state(m);
		play_random_request(m);
	}
}

/*
 * Nor may such an unlock and lock change anything after another process has unlocked the
 * whole chip, as it would for an update.
 */
static void a_pair_undoes_no_other_unlock(struct kunit *test)
{
	struct model *m = new_model(test);
	unsigned int step;

	KUNIT_ASSERT_EQ(test, submit(m, NOR25_WP_UNLOCK, nor25_whole_chip(m->part), true), 0);
	bitmap_zero(m->locked, m->sectors);
	for (step = 0; step < RANDOM_STEPS; step++) {
		struct nor25_range range = random_range(m);

		if (nor25_range_size(range) == m->part->size)
			continue;

		m->caller++;
		KUNIT_ASSERT_EQ(test, submit(m, NOR25_WP_UNLOCK, range, true), 0);
		KUNIT_ASSERT_EQ(test, submit(m, NOR25_WP_LOCK, range, true), -EOPNOTSUPP);
		check_state(m);
	}
}

static void only_the_exact_range_is_locked_back(struct kunit *test)
{
	struct model *m = new_model(test);

	KUNIT_ASSERT_EQ(test, submit(m, NOR25_WP_UNLOCK, nor25_range_at(0x20000, 0x20000), false),
			0);
	KUNIT_ASSERT_EQ(test, submit(m, NOR25_WP_UNLOCK, nor25_range_at(0x10000, 0x30000), false),
			0);
	KUNIT_EXPECT_EQ(test, submit(m, NOR25_WP_LOCK, nor25_range_at(0x10000, 0x11000), false),
			-EINVAL);
}

static struct kunit_case blocks_cases[] = {
	KUNIT_CASE_PARAM(each_lock_has_its_own_bit, map_gen_params),
	KUNIT_CASE_PARAM(requests_are_exact_or_refused, map_gen_params),
	KUNIT_CASE_PARAM(unlock_and_lock_change_nothing, map_gen_params),
	KUNIT_CASE_PARAM(a_pair_undoes_no_other_unlock, map_gen_params),
	KUNIT_CASE_PARAM(only_the_exact_range_is_locked_back, map_gen_params),
	{}
};

static struct kunit_suite blocks_suite = {
	.name = "spi-nor25-blocks",
	.test_cases = blocks_cases,
};

kunit_test_suite(blocks_suite);
