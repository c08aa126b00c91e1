// SPDX-License-Identifier: GPL-2.0-only
/*
 * Tests the parsing of SFDP, and how it tells Winbond's JV parts from the RV parts. The
 * values for those two were read from real chips.
 */

#include "../drivers/mtd/spi-nor25/lib/lib.h"
#include "datasheets.h"

#define JV_WORD_15	0xff4df719
#define RV_WORD_15	0xff6df639

struct table {
	const char *name;
	u8 header[12];	/* what follows the signature */
	u32 word_15;
	u16 size;
	bool is_jv;
	bool requires_wrsr2;
};

static const struct table tables[] = {
	{ "JV", { 5, 1, 0, 0xff, 0, 5, 1, 16, 0x80, 0, 0, 0xff }, JV_WORD_15, 0xc0, true },
	{ "RV", { 10, 1, 0, 0xff, 0, 8, 1, 23, 0x80, 0, 0, 0xff }, RV_WORD_15, 0xdc, true, true },
	/*
	 * The rest are made up. In the first two, word_15 is outside the table and must be
	 * ignored.
	 */
	{ "nine words", { 0, 1, 0, 0xff, 0, 0, 1, 9, 0x80, 0, 0, 0xff }, RV_WORD_15, 0xa4 },
	{ "elsewhere", { 5, 1, 0, 0xff, 0, 5, 1, 16, 0x30, 0, 0, 0xff }, JV_WORD_15, 0x70 },
	{ "two tables", { 5, 1, 1, 0xff, 0, 5, 1, 16, 0x80, 0, 0, 0xff }, JV_WORD_15, 0xc0 },
	{ "QE as S6", { 5, 1, 0, 0xff, 0, 5, 1, 16, 0x80, 0, 0, 0xff }, 0xff2df719, 0xc0 },
	{ "out of reach", { 5, 1, 0, 0xff, 0, 5, 1, 16, 0x80, 1, 0, 0xff }, RV_WORD_15, 0x100 },
};

static void describe(const struct table *table, char *desc)
{
	strscpy(desc, table->name, KUNIT_PARAM_DESC_SIZE);
}

KUNIT_ARRAY_PARAM(table, tables, describe);

static void table_is_understood(struct kunit *test)
{
	u8 *sfdp = kunit_kzalloc(test, NOR25_SFDP_SIZE, GFP_KERNEL);
	const struct table *table = test->param_value;
	__le32 word_15 = cpu_to_le32(table->word_15);

	KUNIT_ASSERT_NOT_NULL(test, sfdp);
	memcpy(sfdp, "SFDP", 4);
	memcpy(sfdp + 4, table->header, sizeof(table->header));
	memcpy(sfdp + 0xb8, &word_15, sizeof(word_15));

	KUNIT_EXPECT_EQ(test, nor25_sfdp_size(sfdp), table->size);
	KUNIT_EXPECT_EQ(test, nor25_sfdp_requires_wrsr2(sfdp), table->requires_wrsr2);
	KUNIT_EXPECT_EQ(test, nor25_test_part(test, "w25q128jv")->fixups.confirm(sfdp),
			table->is_jv);

	sfdp[0] = 0xff;
	KUNIT_EXPECT_FALSE(test, nor25_sfdp_size(sfdp) || nor25_sfdp_requires_wrsr2(sfdp));
}

/* Returns a JV's SFDP, whose basic table is all zeros but for one word. */
static u8 *sfdp_with_word(struct kunit *test, unsigned int number, u32 value)
{
	u8 *sfdp = kunit_kzalloc(test, NOR25_SFDP_SIZE, GFP_KERNEL);
	__le32 word = cpu_to_le32(value);

	KUNIT_ASSERT_NOT_NULL(test, sfdp);
	memcpy(sfdp, "SFDP", 4);
	memcpy(sfdp + 4, tables[0].header, sizeof(tables[0].header));
	memcpy(sfdp + 0x80 + (number - 1) * sizeof(word), &word, sizeof(word));

	return sfdp;
}

static void resume_to_suspend_is_read(struct kunit *test)
{
	u8 *jv = sfdp_with_word(test, 12, 0x337663e9);
	u8 *longest = sfdp_with_word(test, 12, 0x33f663e9);
	u8 *no_erase_suspend = sfdp_with_word(test, 12, 0xffffffff);

	KUNIT_EXPECT_EQ(test, nor25_sfdp_resume_to_suspend_us(jv), 512);
	KUNIT_EXPECT_EQ(test, nor25_sfdp_resume_to_suspend_us(longest), 1024);
	KUNIT_EXPECT_EQ(test, nor25_sfdp_resume_to_suspend_us(no_erase_suspend), 0);

	/* A basic table of nine words has no word 12, so the time is unknown. */
	jv[0x0b] = 9;
	KUNIT_EXPECT_EQ(test, nor25_sfdp_resume_to_suspend_us(jv), 0);
}

static void array_size_is_read(struct kunit *test)
{
	KUNIT_EXPECT_EQ(test, nor25_sfdp_array_size(sfdp_with_word(test, 2, 0x07ffffff)), SZ_16M);
	KUNIT_EXPECT_EQ(test, nor25_sfdp_array_size(sfdp_with_word(test, 2, 0x80000020)), SZ_512M);
	KUNIT_EXPECT_EQ(test, nor25_sfdp_array_size(sfdp_with_word(test, 2, 0xffffffff)), SZ_2G);
	KUNIT_EXPECT_EQ(test, nor25_sfdp_array_size(sfdp_with_word(test, 2, 0)), 0);
}

static struct kunit_case sfdp_cases[] = {
	KUNIT_CASE_PARAM(table_is_understood, table_gen_params),
	KUNIT_CASE(resume_to_suspend_is_read),
	KUNIT_CASE(array_size_is_read),
	{}
};

static struct kunit_suite sfdp_suite = {
	.name = "spi-nor25-sfdp",
	.test_cases = sfdp_cases,
};

kunit_test_suite(sfdp_suite);
