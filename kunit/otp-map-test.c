// SPDX-License-Identifier: GPL-2.0-only
/*
 * Tests the map from MTD's OTP offsets to the chip's addresses and lock bits. Boards depend
 * on these numbers, so never change them to fit the code.
 */

#include "../drivers/mtd/spi-nor25/lib/lib.h"
#include "datasheets.h"

/* @address and @lock give the chip's address and the lock bit for each 256 bytes of OTP. */
struct otp_sheet {
	const char *name;
	u32 size;
	u32 region_size;
	u32 address[4];
	u16 lock[4];
	u8 unique_id_bytes;
};

static const struct otp_sheet otp_sheets[] = {
	{ "w25q40cl", 768, 256, { 0x1000, 0x2000, 0x3000 }, { 0x0800, 0x1000, 0x2000 }, 8 },
	{ "w25q16cl", 768, 256, { 0x1000, 0x2000, 0x3000 }, { 0x0800, 0x1000, 0x2000 }, 8 },
	{ "w25q16", 768, 256, { 0x1000, 0x2000, 0x3000 }, { 0x0800, 0x1000, 0x2000 }, 8 },
	{ "w25q128jv-m", 768, 256, { 0x1000, 0x2000, 0x3000 }, { 0x0800, 0x1000, 0x2000 }, 8 },
	{ "gd25q40c", 1024, 1024, { 0, 0x100, 0x200, 0x300 }, { 0x400, 0x400, 0x400, 0x400 }, 16 },
	{ "en25q40a", 512, 512, { 0x7f000, 0x7f100 }, { 0x80, 0x80 }, 12 },
};

static void describe(const struct otp_sheet *sheet, char *desc)
{
	strscpy(desc, sheet->name, KUNIT_PARAM_DESC_SIZE);
}

KUNIT_ARRAY_PARAM(otp, otp_sheets, describe);

static const struct nor25_otp_layout *layout_of(struct kunit *test)
{
	const struct otp_sheet *sheet = test->param_value;

	return &nor25_test_part(test, sheet->name)->otp;
}

static void sizes_match_the_datasheet(struct kunit *test)
{
	const struct otp_sheet *sheet = test->param_value;

	KUNIT_EXPECT_EQ(test, nor25_otp_size(layout_of(test)), sheet->size);
	KUNIT_EXPECT_EQ(test, nor25_test_part(test, sheet->name)->unique_id.bytes,
			sheet->unique_id_bytes);
}

static void w25p_parts_have_none(struct kunit *test)
{
	static const char *const names[] = { "w25p10", "w25p20", "w25p40" };
	int i;

	for (i = 0; i < ARRAY_SIZE(names); i++) {
		KUNIT_EXPECT_EQ(test, nor25_otp_size(&nor25_test_part(test, names[i])->otp), 0);
		KUNIT_EXPECT_EQ(test, nor25_test_part(test, names[i])->unique_id.bytes, 0);
	}
}

static void every_offset_has_its_address(struct kunit *test)
{
	const struct otp_sheet *sheet = test->param_value;
	const struct nor25_otp_layout *otp = layout_of(test);
	u32 offset;

	for (offset = 0; offset < sheet->size; offset++)
		KUNIT_ASSERT_EQ(test, nor25_otp_address(otp, offset),
				sheet->address[offset >> 8] + (offset & 0xff));
}

static void every_span_has_its_locks(struct kunit *test)
{
	const struct otp_sheet *sheet = test->param_value;
	const struct nor25_otp_layout *otp = layout_of(test);
	u32 first, last;

	for (first = 0; first < sheet->size; first++) {
		u16 locks = 0;

		for (last = first; last < sheet->size; last++) {
			locks |= sheet->lock[last >> 8];
			KUNIT_ASSERT_EQ_MSG(test, nor25_otp_lock_bits(otp, first, last - first + 1),
					    locks, "bytes %u to %u", first, last);
		}
	}
}

static void only_whole_regions_pass(struct kunit *test)
{
	const struct otp_sheet *sheet = test->param_value;
	const struct nor25_otp_layout *otp = layout_of(test);
	u32 from, to, unit = sheet->region_size;

	for (from = 0; from <= sheet->size + unit; from++)
		for (to = from; to <= sheet->size + unit; to++)
			KUNIT_ASSERT_EQ_MSG(test, nor25_otp_whole_regions(otp, from, to - from),
					    from < to && to <= sheet->size &&
					    !((from | to) & (unit - 1)), "%u to %u", from, to);

	KUNIT_EXPECT_FALSE(test, nor25_otp_whole_regions(otp, -(loff_t)unit, 2 * unit));
	KUNIT_EXPECT_FALSE(test, nor25_otp_whole_regions(otp, 1LL << 32, unit));
	KUNIT_EXPECT_FALSE(test, nor25_otp_whole_regions(otp, unit, -(size_t)unit));
}

static void clipping_handles_any_input(struct kunit *test)
{
	KUNIT_EXPECT_EQ(test, nor25_otp_clip(768, 0, 768), 768);
	KUNIT_EXPECT_EQ(test, nor25_otp_clip(768, 10, 20), 20);
	KUNIT_EXPECT_EQ(test, nor25_otp_clip(768, 767, 2), 1);
	KUNIT_EXPECT_EQ(test, nor25_otp_clip(768, 768, 1), 0);
	KUNIT_EXPECT_EQ(test, nor25_otp_clip(768, 769, 1), 0);
	KUNIT_EXPECT_EQ(test, nor25_otp_clip(768, -1, 2), 0);
	KUNIT_EXPECT_EQ(test, nor25_otp_clip(768, 1LL << 32, 1), 0);
	KUNIT_EXPECT_EQ(test, nor25_otp_clip(768, 1, SIZE_MAX), 767);
	KUNIT_EXPECT_EQ(test, nor25_otp_clip(0, 0, 1), 0);
}

static struct kunit_case otp_map_cases[] = {
	KUNIT_CASE_PARAM(sizes_match_the_datasheet, otp_gen_params),
	KUNIT_CASE(w25p_parts_have_none),
	KUNIT_CASE_PARAM(every_offset_has_its_address, otp_gen_params),
	KUNIT_CASE_PARAM(every_span_has_its_locks, otp_gen_params),
	KUNIT_CASE_PARAM(only_whole_regions_pass, otp_gen_params),
	KUNIT_CASE(clipping_handles_any_input),
	{}
};

static struct kunit_suite otp_map_suite = {
	.name = "spi-nor25-otp-map",
	.test_cases = otp_map_cases,
};

kunit_test_suite(otp_map_suite);
