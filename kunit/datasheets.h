/* SPDX-License-Identifier: GPL-2.0-only */
/* Reference data copied from the datasheets, independently of the driver's tables. */

#ifndef NOR25_KUNIT_DATASHEETS_H
#define NOR25_KUNIT_DATASHEETS_H

#include <kunit/test.h>
#include <linux/mtd/spi-nor25.h>

/**
 * struct sheet_row - one row of a datasheet's protection table
 * @bits: CMP, then S6..S2, each '0', '1' or 'x'; '-' where the part has no such bit
 * @first: the first protected byte
 * @last: the last protected byte, or zero if the row protects nothing
 * @unprinted: the datasheet omits this row. The driver must decode it, but never write it.
 */
struct sheet_row {
	const char *bits;
	u32 first;
	u32 last;
	bool unprinted;
};

/**
 * struct sheet - what the datasheet says about one part
 * @name: the driver's name for the part
 * @size: its size in bytes
 * @rows: its protection tables, ended by an empty row
 * @ranges: the number of different ranges in @rows, not counting "none"
 * @erase_ms: the typical time to erase 4 KiB, 32 KiB, 64 KiB and the whole chip; zero where
 *	the part has no such command
 * @chip_erase_needs_clear: the chip ignores a chip erase while any of these status bits is set
 * @has_srl: S8 is SRL, which a power cycle always clears, and not SRP1
 * @has_fixed_qe: QE is always set, but /WP may still protect the status register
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

/*
 * Runs a case once for each part. The file that uses this must also have
 * KUNIT_ARRAY_PARAM(sheet, nor25_sheets, nor25_describe_sheet).
 */
#define EACH_PART(test_case)	KUNIT_CASE_PARAM(test_case, sheet_gen_params)

#endif
