/* SPDX-License-Identifier: GPL-2.0-only */
/* What the datasheets print. Nothing here comes from the driver's tables. */

#ifndef NOR25_KUNIT_DATASHEETS_H
#define NOR25_KUNIT_DATASHEETS_H

#include <kunit/test.h>
#include <linux/mtd/spi-nor25.h>

/**
 * struct sheet_row - one row of a protection table
 * @bits: CMP, then S6..S2, each '0', '1' or 'x'; '-' where the part has no such bit
 * @first: first protected byte
 * @last: last protected byte, or zero for "none"
 * @unprinted: the sheet leaves this row out: it must decode, but never be written
 */
struct sheet_row {
	const char *bits;
	u32 first;
	u32 last;
	bool unprinted;
};

/**
 * struct sheet - one part
 * @name: the driver's name for it
 * @size: in bytes
 * @rows: its protection tables, ended by an empty row
 * @ranges: how many different ranges they hold, "none" aside
 * @erase_ms: typical time for 4, 32 and 64 KiB and the chip; zero if it has none
 * @chip_erase_needs_clear: status bits that make it ignore a chip erase
 * @has_srl: S8 is SRL, which a power cycle always clears, and not SRP1
 * @has_fixed_qe: QE is always set, and /WP may guard the register all the same
 */
struct sheet {
	const char *name;
	u32 size;
	const struct sheet_row *rows;
	unsigned int ranges;
	u32 erase_ms[4];
	u16 chip_erase_needs_clear;
	bool has_srl;
	bool has_fixed_qe;
};

extern const struct sheet nor25_sheets[15];

void nor25_describe_sheet(const struct sheet *sheet, char *desc);
const struct nor25_part *nor25_test_part(struct kunit *test, const char *name);

/* Needs KUNIT_ARRAY_PARAM(sheet, nor25_sheets, nor25_describe_sheet) in its file. */
#define EACH_PART(test_case)	KUNIT_CASE_PARAM(test_case, sheet_gen_params)

#endif
