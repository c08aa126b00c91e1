// SPDX-License-Identifier: GPL-2.0-only
/* Tests how a floating bus, which no chip drives, is told from data that a chip has sent. */

#include <kunit/test.h>

#include "../drivers/mtd/spi-nor25/lib/lib.h"

#define LONGEST	600

static const u32 lengths[] = { 1, 2, 3, 512, LONGEST };

/* Four data lines that each stay high or low read as the same nibble over and over. */
static void steady_lines_may_be_floating(struct kunit *test)
{
	unsigned int lines, i;
	u8 buf[LONGEST];

	for (lines = 0; lines < 16; lines++) {
		memset(buf, lines << 4 | lines, sizeof(buf));
		for (i = 0; i < ARRAY_SIZE(lengths); i++)
			KUNIT_EXPECT_TRUE(test, nor25_may_be_floating(buf, lengths[i]));
	}
}

static void weak_pull_up_may_miss_the_ends(struct kunit *test)
{
	unsigned int i;
	u8 buf[LONGEST];

	for (i = 0; i < ARRAY_SIZE(lengths); i++) {
		memset(buf, 0xff, sizeof(buf));
		buf[0] &= 0x7f;
		buf[lengths[i] - 1] &= 0xfe;
		KUNIT_EXPECT_TRUE(test, nor25_floats_high(buf, lengths[i]));
		KUNIT_EXPECT_TRUE(test, nor25_may_be_floating(buf, lengths[i]));
	}
}

static void chip_may_stop_responding_midway(struct kunit *test)
{
	u8 buf[LONGEST] = "some data";

	KUNIT_EXPECT_TRUE(test, nor25_may_be_floating(buf, sizeof(buf)));
}

static void data_is_not_floating(struct kunit *test)
{
	u8 buf[LONGEST];

	memset(buf, 0xa5, sizeof(buf));
	KUNIT_EXPECT_FALSE(test, nor25_may_be_floating(buf, 1));
	KUNIT_EXPECT_FALSE(test, nor25_may_be_floating(buf, sizeof(buf)));

	memset(buf, 0xff, sizeof(buf));
	buf[LONGEST / 2] = 0xef;
	KUNIT_EXPECT_FALSE(test, nor25_may_be_floating(buf, sizeof(buf)));
}

static struct kunit_case floating_cases[] = {
	KUNIT_CASE(steady_lines_may_be_floating),
	KUNIT_CASE(weak_pull_up_may_miss_the_ends),
	KUNIT_CASE(chip_may_stop_responding_midway),
	KUNIT_CASE(data_is_not_floating),
	{}
};

static struct kunit_suite floating_suite = {
	.name = "spi-nor25-floating",
	.test_cases = floating_cases,
};

kunit_test_suite(floating_suite);
