// SPDX-License-Identifier: GPL-2.0-only
/*
 * The protection tables and erase times, row by row as the datasheets have them.
 * A row without addresses is "none".
 */

#include "datasheets.h"

/* CMP SEC TB BP2 BP1 BP0 */
static const struct sheet_row w25q40cl_rows[] = {
	{ "0xx000" },
	{ "000001", 0x070000, 0x07ffff },
	{ "000010", 0x060000, 0x07ffff },
	{ "000011", 0x040000, 0x07ffff },
	{ "001001", 0x000000, 0x00ffff },
	{ "001010", 0x000000, 0x01ffff },
	{ "001011", 0x000000, 0x03ffff },
	{ "00x1xx", 0x000000, 0x07ffff },
	{ "010001", 0x07f000, 0x07ffff },
	{ "010010", 0x07e000, 0x07ffff },
	{ "010011", 0x07c000, 0x07ffff },
	{ "01010x", 0x078000, 0x07ffff },
	{ "010110", 0x078000, 0x07ffff },
	{ "011001", 0x000000, 0x000fff },
	{ "011010", 0x000000, 0x001fff },
	{ "011011", 0x000000, 0x003fff },
	{ "01110x", 0x000000, 0x007fff },
	{ "011110", 0x000000, 0x007fff },
	{ "01x111", 0x000000, 0x07ffff },
	{ "1xx000", 0x000000, 0x07ffff },
	{ "100001", 0x000000, 0x06ffff },
	{ "100010", 0x000000, 0x05ffff },
	{ "100011", 0x000000, 0x03ffff },
	{ "101001", 0x010000, 0x07ffff },
	{ "101010", 0x020000, 0x07ffff },
	{ "101011", 0x040000, 0x07ffff },
	{ "110001", 0x000000, 0x07efff },
	{ "110010", 0x000000, 0x07dfff },
	{ "110011", 0x000000, 0x07bfff },
	{ "11010x", 0x000000, 0x077fff },
	{ "110110", 0x000000, 0x077fff },
	{ "111001", 0x001000, 0x07ffff },
	{ "111010", 0x002000, 0x07ffff },
	{ "111011", 0x004000, 0x07ffff },
	{ "11110x", 0x008000, 0x07ffff },
	{ "111110", 0x008000, 0x07ffff },
	{ "1xx111" },
	/* The complement of "all". */
	{ "10x10x", .unprinted = true },
	{ "10x110", .unprinted = true },
	{}
};

/* CMP SEC TB BP2 BP1 BP0. Many last addresses are printed with one F too many. */
static const struct sheet_row w25q16cl_rows[] = {
	{ "0xx000" },
	{ "000001", 0x1f0000, 0x1fffff },
	{ "000010", 0x1e0000, 0x1fffff },
	{ "000011", 0x1c0000, 0x1fffff },
	{ "000100", 0x180000, 0x1fffff },
	{ "000101", 0x100000, 0x1fffff },
	{ "001001", 0x000000, 0x00ffff },
	{ "001010", 0x000000, 0x01ffff },
	{ "001011", 0x000000, 0x03ffff },
	{ "001100", 0x000000, 0x07ffff },
	{ "001101", 0x000000, 0x0fffff },
	{ "0xx11x", 0x000000, 0x1fffff },
	{ "010001", 0x1ff000, 0x1fffff },
	{ "010010", 0x1fe000, 0x1fffff },
	{ "010011", 0x1fc000, 0x1fffff },
	{ "01010x", 0x1f8000, 0x1fffff },
	{ "011001", 0x000000, 0x000fff },
	{ "011010", 0x000000, 0x001fff },
	{ "011011", 0x000000, 0x003fff },
	{ "01110x", 0x000000, 0x007fff },
	{ "1xx000", 0x000000, 0x1fffff },
	{ "100001", 0x000000, 0x1effff },
	{ "100010", 0x000000, 0x1dffff },
	{ "100011", 0x000000, 0x1bffff },
	{ "100100", 0x000000, 0x17ffff },
	{ "100101", 0x000000, 0x0fffff },
	{ "101001", 0x010000, 0x1fffff },
	{ "101010", 0x020000, 0x1fffff },
	{ "101011", 0x040000, 0x1fffff },
	{ "101100", 0x080000, 0x1fffff },
	{ "101101", 0x100000, 0x1fffff },
	{ "1xx11x" },
	{ "110001", 0x000000, 0x1fefff },
	{ "110010", 0x000000, 0x1fdfff },
	{ "110011", 0x000000, 0x1fbfff },
	{ "11010x", 0x000000, 0x1f7fff },
	{ "111001", 0x001000, 0x1fffff },
	{ "111010", 0x002000, 0x1fffff },
	{ "111011", 0x004000, 0x1fffff },
	{ "11110x", 0x008000, 0x1fffff },
	{}
};

/* CMP BP4 BP3 BP2 BP1 BP0 */
static const struct sheet_row gd25q40c_rows[] = {
	{ "0xx000" },
	{ "000001", 0x070000, 0x07ffff },
	{ "000010", 0x060000, 0x07ffff },
	{ "000011", 0x040000, 0x07ffff },
	{ "001001", 0x000000, 0x00ffff },
	{ "001010", 0x000000, 0x01ffff },
	{ "001011", 0x000000, 0x03ffff },
	{ "00x1xx", 0x000000, 0x07ffff },
	{ "010001", 0x07f000, 0x07ffff },
	{ "010010", 0x07e000, 0x07ffff },
	{ "010011", 0x07c000, 0x07ffff },
	{ "01010x", 0x078000, 0x07ffff },
	{ "010110", 0x078000, 0x07ffff },
	{ "011001", 0x000000, 0x000fff },
	{ "011010", 0x000000, 0x001fff },
	{ "011011", 0x000000, 0x003fff },
	{ "01110x", 0x000000, 0x007fff },
	{ "011110", 0x000000, 0x007fff },
	{ "01x111", 0x000000, 0x07ffff },
	{ "1xx000", 0x000000, 0x07ffff },
	{ "100001", 0x000000, 0x06ffff },
	{ "100010", 0x000000, 0x05ffff },
	{ "100011", 0x000000, 0x03ffff },
	{ "101001", 0x010000, 0x07ffff },
	{ "101010", 0x020000, 0x07ffff },
	{ "101011", 0x040000, 0x07ffff },
	{ "10x1xx" },
	{ "110001", 0x000000, 0x07efff },
	{ "110010", 0x000000, 0x07dfff },
	{ "110011", 0x000000, 0x07bfff },
	{ "11010x", 0x000000, 0x077fff },
	{ "110110", 0x000000, 0x077fff },
	{ "111001", 0x001000, 0x07ffff },
	{ "111010", 0x002000, 0x07ffff },
	{ "111011", 0x004000, 0x07ffff },
	{ "11110x", 0x008000, 0x07ffff },
	{ "111110", 0x008000, 0x07ffff },
	{ "11x111" },
	{}
};

/* BP3 BP2 BP1 BP0 */
static const struct sheet_row en25q40a_rows[] = {
	{ "--0000" },
	{ "--0001", 0x070000, 0x07ffff },
	{ "--0010", 0x060000, 0x07ffff },
	{ "--0011", 0x040000, 0x07ffff },
	{ "--0100", 0x020000, 0x07ffff },
	{ "--0101", 0x010000, 0x07ffff },
	{ "--0110", 0x000000, 0x07ffff },
	{ "--0111", 0x000000, 0x07ffff },
	{ "--1000" },
	{ "--1001", 0x000000, 0x00ffff },
	{ "--1010", 0x000000, 0x01ffff },
	{ "--1011", 0x000000, 0x03ffff },
	{ "--1100", 0x000000, 0x05ffff },
	{ "--1101", 0x000000, 0x06ffff },
	{ "--1110", 0x000000, 0x07ffff },
	{ "--1111", 0x000000, 0x07ffff },
	{}
};

/* BP2 BP1 BP0, as for the other two */
static const struct sheet_row w25p10_rows[] = {
	{ "---x0x" },
	{ "---x10" },
	{ "---x11", 0x000000, 0x01ffff },
	{}
};

static const struct sheet_row w25p20_rows[] = {
	{ "---x00" },
	{ "---x01", 0x030000, 0x03ffff },
	{ "---x10", 0x020000, 0x03ffff },
	{ "---x11", 0x000000, 0x03ffff },
	{}
};

static const struct sheet_row w25p40_rows[] = {
	{ "---000" },
	{ "---001", 0x070000, 0x07ffff },
	{ "---010", 0x060000, 0x07ffff },
	{ "---011", 0x040000, 0x07ffff },
	{ "---1xx", 0x000000, 0x07ffff },
	{}
};

const struct sheet nor25_sheets[] = {
	{ "w25q40cl", SZ_512K, w25q40cl_rows, 27, { 30, 120, 150, 1000 } },
	{ "w25q16cl", SZ_2M, w25q16cl_rows, 35, { 30, 120, 150, 3000 } },
	{ "gd25q40c", SZ_512K, gd25q40c_rows, 27, { 45, 150, 250, 2500 }, 0x401c },
	{ "en25q40a", SZ_512K, en25q40a_rows, 11, { 30, 100, 200, 1500 }, 0x003c },
	{ "w25p10", SZ_128K, w25p10_rows, 1, { 0, 0, 700, 3000 } },
	{ "w25p20", SZ_256K, w25p20_rows, 3, { 0, 0, 700, 3000 } },
	{ "w25p40", SZ_512K, w25p40_rows, 4, { 0, 0, 700, 5000 } },
};

void nor25_describe_sheet(const struct sheet *sheet, char *desc)
{
	strscpy(desc, sheet->name, KUNIT_PARAM_DESC_SIZE);
}

/* The driver's own description of a part. */
const struct nor25_part *nor25_test_part(struct kunit *test, const char *name)
{
	static const struct nor25_manufacturer *const makers[] = {
		&nor25_esmt, &nor25_gigadevice, &nor25_nexflash, &nor25_winbond,
	};
	const struct nor25_part *part = NULL;
	unsigned int i, j;

	for (i = 0; i < ARRAY_SIZE(makers); i++)
		for (j = 0; j < makers[i]->nparts; j++)
			if (!strcmp(makers[i]->parts[j].name, name))
				part = &makers[i]->parts[j];
	KUNIT_ASSERT_NOT_NULL_MSG(test, part, "the driver has no %s", name);

	return part;
}
