// SPDX-License-Identifier: GPL-2.0-only
/*
 * Tests the decoding and encoding of protected ranges against the datasheets' tables and a
 * bitmap of 4 KiB sectors. A "pattern" is a value of CMP and S6..S2, which select the range.
 */

#include <linux/bitmap.h>
#include <linux/sched.h>

#include "../drivers/mtd/spi-nor25/lib/lib.h"
#include "datasheets.h"

#define CMP		BIT(14)
#define PATTERNS	64
#define MAX_SECTORS	(SZ_16M / SZ_4K)

static const u16 columns[] = { CMP, BIT(6), BIT(5), BIT(4), BIT(3), BIT(2) };

#define ASSERT_RANGE(test, actual, expected, fmt, ...) do {				\
	struct nor25_range got = (actual), want = (expected);				\
											\
	KUNIT_ASSERT_TRUE_MSG(test, same_range(got, want), "%x-%x, not %x-%x: " fmt,	\
			      got.start, got.end, want.start, want.end, ##__VA_ARGS__);	\
} while (0)

static bool same_range(struct nor25_range a, struct nor25_range b)
{
	return a.start == b.start && a.end == b.end;
}

static struct nor25_range range_of(const struct sheet_row *row)
{
	return (struct nor25_range){ row->first, row->last ? row->last + 1 : 0 };
}

/* Returns the status bits whose column in @row holds one of the characters in @marks. */
static u16 marked(const struct sheet_row *row, const char *marks)
{
	u16 bits = 0;
	int i;

	for (i = 0; i < ARRAY_SIZE(columns); i++)
		if (strchr(marks, row->bits[i]))
			bits |= columns[i];

	return bits;
}

static u16 sheet_mask(const struct sheet *sheet)
{
	return marked(sheet->rows, "01x");
}

static u16 nth_pattern(unsigned int n)
{
	return (n & 0x1f) << 2 | (n & 0x20 ? CMP : 0);
}

/* Returns the row for @status. Requiring exactly one match also catches typos in datasheets.c. */
static const struct sheet_row *row_for(struct kunit *test, u16 status)
{
	const struct sheet *sheet = test->param_value;
	const struct sheet_row *row, *found = NULL;
	int matches = 0;

	for (row = sheet->rows; row->bits; row++) {
		if ((status & marked(row, "01")) == marked(row, "1")) {
			found = row;
			matches++;
		}
	}
	KUNIT_ASSERT_EQ_MSG(test, matches, 1, "rows for status %04x", status);

	return found;
}

static const struct nor25_part *part_of(struct kunit *test)
{
	const struct sheet *sheet = test->param_value;

	return nor25_test_part(test, sheet->name);
}

static bool is_printed(const struct sheet *sheet, struct nor25_range range)
{
	const struct sheet_row *row;

	for (row = sheet->rows; row->bits; row++)
		if (same_range(range_of(row), range))
			return true;

	return false;
}

static void mask_is_the_tables_columns(struct kunit *test)
{
	const struct sheet *sheet = test->param_value;

	KUNIT_EXPECT_EQ(test, nor25_protect_mask(part_of(test)), sheet_mask(sheet));
	KUNIT_EXPECT_EQ(test, part_of(test)->size, sheet->size);
}

/* Tries all 16 status bits, to show that QE, WPDIS, SRP and the rest do not affect the range. */
static void every_status_decodes(struct kunit *test)
{
	const struct nor25_part *part = part_of(test);
	struct nor25_range expected[PATTERNS];
	u32 n, status;

	for (n = 0; n < PATTERNS; n++)
		expected[n] = range_of(row_for(test, nth_pattern(n)));

	for (status = 0; status <= U16_MAX; status++)
		ASSERT_RANGE(test, nor25_protect_decode(part, status),
			     expected[(status >> 2 & 0x1f) | (status & CMP ? 0x20 : 0)],
			     "status %04x", status);
}

static void every_range_encodes_as_printed(struct kunit *test)
{
	const struct sheet *sheet = test->param_value;
	const struct sheet_row *row;

	for (row = sheet->rows; row->bits; row++) {
		int bits = nor25_protect_encode(part_of(test), range_of(row));

		KUNIT_ASSERT_GE_MSG(test, bits, 0, "row %s", row->bits);
		KUNIT_EXPECT_EQ(test, bits & ~sheet_mask(sheet), 0);
		ASSERT_RANGE(test, range_of(row_for(test, bits)), range_of(row), "row %s",
			     row->bits);
		KUNIT_EXPECT_FALSE_MSG(test, row_for(test, bits)->unprinted, "bits %04x", bits);
		if (row->bits[0] != '1')
			KUNIT_EXPECT_FALSE_MSG(test, bits & CMP, "row %s needs no CMP", row->bits);
		/*
		 * The driver must never write SEC=1 with BP=110. The W25Q16CL's datasheet
		 * says that it protects everything, but other chips with the same ID differ.
		 */
		KUNIT_EXPECT_NE(test, bits & 0x5c, 0x58);
	}
}

/* Any other BP encoding of "none" can make the chip ignore a chip erase or an OTP change. */
static void none_is_all_zeros(struct kunit *test)
{
	KUNIT_EXPECT_EQ(test, nor25_protect_encode(part_of(test), (struct nor25_range){}), 0);
}

/*
 * Returns the next address to try after @edge. The step is 4 KiB within @fine bytes of
 * either end of the chip. Elsewhere it is a 64th of the chip, but at least 64 KiB.
 */
static u32 next_edge(u32 edge, u32 size, u32 fine)
{
	u32 coarse = max_t(u32, size / 64, SZ_64K);

	if (edge < fine || edge + fine >= size)
		return edge + SZ_4K;

	return min(round_down(edge, coarse) + coarse, size - fine);
}

static void nothing_else_encodes(struct kunit *test)
{
	const struct sheet *sheet = test->param_value;
	const struct nor25_part *part = part_of(test);
	const struct sheet_row *row;
	u32 fine = sheet->size > SZ_2M ? SZ_256K : SZ_1M;
	struct nor25_range r;

	for (r.start = 0; r.start < sheet->size; r.start = next_edge(r.start, sheet->size, fine)) {
		for (r.end = r.start; r.end < sheet->size;) {
			r.end = next_edge(r.end, sheet->size, fine);
			KUNIT_ASSERT_EQ_MSG(test, nor25_protect_encode(part, r) != -EINVAL,
					    is_printed(sheet, r), "%x-%x", r.start, r.end);
		}
	}

	for (row = sheet->rows; row->bits; row++) {
		if (!row->last)
			continue;
		r = (struct nor25_range){ row->first + 1, row->last + 1 };
		KUNIT_EXPECT_EQ(test, nor25_protect_encode(part, r), -EINVAL);
		r = (struct nor25_range){ row->first, row->last };
		KUNIT_EXPECT_EQ(test, nor25_protect_encode(part, r), -EINVAL);
	}
}

static void list_has_each_range_once(struct kunit *test)
{
	const struct sheet *sheet = test->param_value;
	struct nor25_range range = {}, before = {};
	unsigned int count = 0;

	while (nor25_protect_next(part_of(test), &range)) {
		KUNIT_EXPECT_TRUE(test, is_printed(sheet, range));
		KUNIT_ASSERT_TRUE(test, range.start > before.start ||
				  (range.start == before.start && range.end > before.end));
		before = range;
		count++;
	}
	KUNIT_EXPECT_EQ(test, count, sheet->ranges);
}

struct sectors {
	DECLARE_BITMAP(map, MAX_SECTORS);
};

/*
 * The sectors that each pattern protects according to the datasheet, and their number. @size
 * is -1 for a pattern that uses a bit which the part lacks.
 */
struct model {
	const struct nor25_part *part;
	unsigned int sectors;
	struct sectors protects[PATTERNS];
	int size[PATTERNS];
	struct sectors wanted, less, more;	/* scratch, too large for the stack */
};

static void mark(struct sectors *sectors, struct nor25_range range, bool set)
{
	if (set)
		bitmap_set(sectors->map, range.start / SZ_4K, (range.end - range.start) / SZ_4K);
	else
		bitmap_clear(sectors->map, range.start / SZ_4K, (range.end - range.start) / SZ_4K);
}

static struct model *make_model(struct kunit *test)
{
	struct model *model = kunit_kzalloc(test, sizeof(*model), GFP_KERNEL);
	const struct sheet *sheet = test->param_value;
	unsigned int n;

	KUNIT_ASSERT_NOT_NULL(test, model);
	model->part = part_of(test);
	model->sectors = sheet->size / SZ_4K;
	for (n = 0; n < PATTERNS; n++) {
		mark(&model->protects[n], range_of(row_for(test, nth_pattern(n))), true);
		model->size[n] = nth_pattern(n) & ~sheet_mask(sheet) ? -1 :
				 bitmap_weight(model->protects[n].map, model->sectors);
	}

	return model;
}

/* Returns the index of the first pattern that protects exactly @wanted, or -1. */
static int find_pattern(const struct model *model, const struct sectors *wanted)
{
	int n, size = bitmap_weight(wanted->map, model->sectors);

	for (n = 0; n < PATTERNS; n++)
		if (model->size[n] == size &&
		    bitmap_equal(model->protects[n].map, wanted->map, model->sectors))
			return n;

	return -1;
}

static void check_change(struct kunit *test, struct model *model, unsigned int from,
			 struct nor25_range request, bool lock)
{
	int bits = nor25_protect_change(model->part, nth_pattern(from), request, lock, NULL);
	struct sectors *wanted = &model->wanted;
	int to;

	*wanted = model->protects[from];
	/* CMP is the top bit of the index, so find_pattern() prefers a pattern without it. */
	mark(wanted, request, lock);
	to = find_pattern(model, wanted);
	KUNIT_ASSERT_EQ_MSG(test, bits, to < 0 ? -EINVAL : nth_pattern(to), "%s %x-%x from %04x",
			    lock ? "lock" : "unlock", request.start, request.end,
			    nth_pattern(from));
}

/*
 * A refusal must name the largest range that the chip can protect within the requested
 * result, and the smallest that covers it.
 */
static void check_nearest(struct kunit *test, struct model *model, unsigned int from,
			  struct nor25_range request, bool lock)
{
	struct sectors *wanted = &model->wanted, *less = &model->less, *more = &model->more;
	int n, largest = 0, smallest = model->sectors;
	struct nor25_nearest nearest;

	if (nor25_protect_change(model->part, nth_pattern(from), request, lock, &nearest) >= 0)
		return;

	*wanted = model->protects[from];
	*less = (struct sectors){};
	*more = (struct sectors){};
	mark(wanted, request, lock);
	for (n = 0; n < PATTERNS; n++) {
		if (model->size[n] < 0)
			continue;
		if (bitmap_subset(model->protects[n].map, wanted->map, model->sectors))
			largest = max(largest, model->size[n]);
		if (bitmap_subset(wanted->map, model->protects[n].map, model->sectors))
			smallest = min(smallest, model->size[n]);
	}

	mark(less, nearest.less, true);
	mark(more, nearest.more, true);
	KUNIT_ASSERT_TRUE_MSG(test, find_pattern(model, less) >= 0 &&
			      find_pattern(model, more) >= 0 &&
			      bitmap_subset(less->map, wanted->map, model->sectors) &&
			      bitmap_subset(wanted->map, more->map, model->sectors) &&
			      bitmap_weight(less->map, model->sectors) == largest &&
			      bitmap_weight(more->map, model->sectors) == smallest,
			      "%s %x-%x from %04x offers %x-%x and %x-%x",
			      lock ? "lock" : "unlock", request.start, request.end,
			      nth_pattern(from), nearest.less.start, nearest.less.end,
			      nearest.more.start, nearest.more.end);
}

static void each_request(struct kunit *test, u32 fine,
			 void (*check)(struct kunit *test, struct model *model,
				       unsigned int from, struct nor25_range request, bool lock))
{
	struct model *model = make_model(test);
	u32 from, size = model->sectors * SZ_4K;
	struct nor25_range r;

	for (from = 0; from < PATTERNS; from++) {
		if (model->size[from] < 0)
			continue;
		for (r.start = 0; r.start < size; r.start = next_edge(r.start, size, fine)) {
			for (r.end = r.start; r.end < size;) {
				r.end = next_edge(r.end, size, fine);
				check(test, model, from, r, true);
				check(test, model, from, r, false);
			}
		}
		cond_resched();
	}
}

/*
 * On parts of up to 512 KiB, this tries every request that is aligned to 4 KiB. That would
 * take 16 times as long at 2 MiB, so larger parts get coarser steps away from their ends.
 */
static void lock_and_unlock_match_the_model(struct kunit *test)
{
	const struct sheet *sheet = test->param_value;

	each_request(test, sheet->size > SZ_512K ? SZ_64K : SZ_512K, check_change);
}

static void refusals_name_the_nearest_ranges(struct kunit *test)
{
	each_request(test, SZ_64K, check_nearest);
}

static void unaligned_requests_are_not_rounded(struct kunit *test)
{
	static const struct {
		u16 status;
		bool lock;
		struct nor25_range request;
		int bits;
	} cases[] = {
		{ 0x00, true, { 0, 0xffff }, -EINVAL },
		{ 0x00, true, { 0, 0x10001 }, -EINVAL },
		{ 0x00, true, { 1, 0x10000 }, -EINVAL },
		{ 0x24, true, { 0x10001, 0x20000 }, -EINVAL },
		{ 0x24, true, { 0xffff, 0x20000 }, 0x28 },
		{ 0x24, true, { 5, 6 }, 0x24 },
		{ 0x24, false, { 0xffff, 0x10000 }, -EINVAL },
		{ 0x24, false, { 0, 0x10001 }, 0x00 },
		{ 0x24, false, { 0x10000, 0x10001 }, 0x24 },
	};
	const struct nor25_part *part = nor25_test_part(test, "w25q40cl");
	int i;

	for (i = 0; i < ARRAY_SIZE(cases); i++)
		KUNIT_EXPECT_EQ_MSG(test, nor25_protect_change(part, cases[i].status,
							       cases[i].request, cases[i].lock,
							       NULL),
				    cases[i].bits, "case %d", i);
}

/* The tests below use ranges within this many bytes, and model each byte as one bit. */
#define SMALL_SIZE	8

static u32 bitmap_of(struct nor25_range range)
{
	return BIT(range.end) - BIT(range.start);
}

static bool is_one_run(u32 bitmap)
{
	return hweight32(bitmap ^ bitmap << 1) <= 2;
}

static void check_step(struct kunit *test, struct nor25_range before, struct nor25_range after,
		       bool done, u32 result)
{
	KUNIT_EXPECT_EQ(test, done, is_one_run(result));
	KUNIT_EXPECT_EQ(test, bitmap_of(after), done ? result : bitmap_of(before));
	KUNIT_EXPECT_TRUE(test, after.end > after.start || !after.start);
}

static void check_pair(struct kunit *test, struct nor25_range a, struct nor25_range b)
{
	struct nor25_range joined = a;
	bool done;

	done = nor25_range_join(&joined, b);
	check_step(test, a, joined, done, bitmap_of(a) | bitmap_of(b));
	check_step(test, a, nor25_range_common(a, b), true, bitmap_of(a) & bitmap_of(b));
}

static struct nor25_range range_from(u32 bitmap)
{
	return nor25_range_at(bitmap ? __ffs(bitmap) : 0, hweight32(bitmap));
}

static void join_and_common_match_bitmaps(struct kunit *test)
{
	u32 a, b;

	for (a = 0; a < BIT(SMALL_SIZE); a++)
		for (b = 0; b < BIT(SMALL_SIZE); b++)
			if (is_one_run(a) && is_one_run(b))
				check_pair(test, range_from(a), range_from(b));
}

KUNIT_ARRAY_PARAM(sheet, nor25_sheets, nor25_describe_sheet);

static struct kunit_case protect_cases[] = {
	EACH_PART(mask_is_the_tables_columns),
	EACH_PART(every_status_decodes),
	EACH_PART(every_range_encodes_as_printed),
	EACH_PART(none_is_all_zeros),
	EACH_PART(nothing_else_encodes),
	EACH_PART(list_has_each_range_once),
	EACH_PART(lock_and_unlock_match_the_model),
	EACH_PART(refusals_name_the_nearest_ranges),
	KUNIT_CASE(unaligned_requests_are_not_rounded),
	KUNIT_CASE(join_and_common_match_bitmaps),
	{}
};

static struct kunit_suite protect_suite = {
	.name = "spi-nor25-protect",
	.test_cases = protect_cases,
};

kunit_test_suite(protect_suite);
