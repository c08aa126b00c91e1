// SPDX-License-Identifier: GPL-2.0-only
/*
 * The protection tables and erase times, row by row as the datasheets have them. A row
 * without addresses protects nothing.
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
	/* The datasheet omits these rows. With CMP=0 they protect everything, so here nothing. */
	{ "10x10x", .unprinted = true },
	{ "10x110", .unprinted = true },
	{}
};

/*
 * CMP SEC TB BP2 BP1 BP0. The datasheet prints many end addresses with one F too many. The
 * W25Q16JV's datasheet has the same rows.
 */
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

/*
 * CMP SEC TB BP2 BP1 BP0. The datasheet prints many end addresses with one F too many, so
 * these follow its density column.
 */
static const struct sheet_row w25q32jv_rows[] = {
	{ "0xx000" },
	{ "000001", 0x3f0000, 0x3fffff },
	{ "000010", 0x3e0000, 0x3fffff },
	{ "000011", 0x3c0000, 0x3fffff },
	{ "000100", 0x380000, 0x3fffff },
	{ "000101", 0x300000, 0x3fffff },
	{ "000110", 0x200000, 0x3fffff },
	{ "001001", 0x000000, 0x00ffff },
	{ "001010", 0x000000, 0x01ffff },
	{ "001011", 0x000000, 0x03ffff },
	{ "001100", 0x000000, 0x07ffff },
	{ "001101", 0x000000, 0x0fffff },
	{ "001110", 0x000000, 0x1fffff },
	{ "0xx111", 0x000000, 0x3fffff },
	{ "010001", 0x3ff000, 0x3fffff },
	{ "010010", 0x3fe000, 0x3fffff },
	{ "010011", 0x3fc000, 0x3fffff },
	{ "01010x", 0x3f8000, 0x3fffff },
	{ "011001", 0x000000, 0x000fff },
	{ "011010", 0x000000, 0x001fff },
	{ "011011", 0x000000, 0x003fff },
	{ "01110x", 0x000000, 0x007fff },
	{ "1xx000", 0x000000, 0x3fffff },
	{ "100001", 0x000000, 0x3effff },
	{ "100010", 0x000000, 0x3dffff },
	{ "100011", 0x000000, 0x3bffff },
	{ "100100", 0x000000, 0x37ffff },
	{ "100101", 0x000000, 0x2fffff },
	{ "100110", 0x000000, 0x1fffff },
	{ "101001", 0x010000, 0x3fffff },
	{ "101010", 0x020000, 0x3fffff },
	{ "101011", 0x040000, 0x3fffff },
	{ "101100", 0x080000, 0x3fffff },
	{ "101101", 0x100000, 0x3fffff },
	{ "101110", 0x200000, 0x3fffff },
	{ "1xx111" },
	{ "110001", 0x000000, 0x3fefff },
	{ "110010", 0x000000, 0x3fdfff },
	{ "110011", 0x000000, 0x3fbfff },
	{ "11010x", 0x000000, 0x3f7fff },
	{ "111001", 0x001000, 0x3fffff },
	{ "111010", 0x002000, 0x3fffff },
	{ "111011", 0x004000, 0x3fffff },
	{ "11110x", 0x008000, 0x3fffff },
	/* The datasheet omits SEC=1 with BP=110. It is assumed to act like BP=10x. */
	{ "010110", 0x3f8000, 0x3fffff, .unprinted = true },
	{ "011110", 0x000000, 0x007fff, .unprinted = true },
	{ "110110", 0x000000, 0x3f7fff, .unprinted = true },
	{ "111110", 0x008000, 0x3fffff, .unprinted = true },
	{}
};

/* CMP SEC TB BP2 BP1 BP0. In two rows, the datasheet misprints a density of 6 MiB as 5. */
static const struct sheet_row w25q64jv_rows[] = {
	{ "0xx000" },
	{ "000001", 0x7e0000, 0x7fffff },
	{ "000010", 0x7c0000, 0x7fffff },
	{ "000011", 0x780000, 0x7fffff },
	{ "000100", 0x700000, 0x7fffff },
	{ "000101", 0x600000, 0x7fffff },
	{ "000110", 0x400000, 0x7fffff },
	{ "001001", 0x000000, 0x01ffff },
	{ "001010", 0x000000, 0x03ffff },
	{ "001011", 0x000000, 0x07ffff },
	{ "001100", 0x000000, 0x0fffff },
	{ "001101", 0x000000, 0x1fffff },
	{ "001110", 0x000000, 0x3fffff },
	{ "0xx111", 0x000000, 0x7fffff },
	{ "010001", 0x7ff000, 0x7fffff },
	{ "010010", 0x7fe000, 0x7fffff },
	{ "010011", 0x7fc000, 0x7fffff },
	{ "01010x", 0x7f8000, 0x7fffff },
	{ "011001", 0x000000, 0x000fff },
	{ "011010", 0x000000, 0x001fff },
	{ "011011", 0x000000, 0x003fff },
	{ "01110x", 0x000000, 0x007fff },
	{ "1xx000", 0x000000, 0x7fffff },
	{ "100001", 0x000000, 0x7dffff },
	{ "100010", 0x000000, 0x7bffff },
	{ "100011", 0x000000, 0x77ffff },
	{ "100100", 0x000000, 0x6fffff },
	{ "100101", 0x000000, 0x5fffff },
	{ "100110", 0x000000, 0x3fffff },
	{ "101001", 0x020000, 0x7fffff },
	{ "101010", 0x040000, 0x7fffff },
	{ "101011", 0x080000, 0x7fffff },
	{ "101100", 0x100000, 0x7fffff },
	{ "101101", 0x200000, 0x7fffff },
	{ "101110", 0x400000, 0x7fffff },
	{ "1xx111" },
	{ "110001", 0x000000, 0x7fefff },
	{ "110010", 0x000000, 0x7fdfff },
	{ "110011", 0x000000, 0x7fbfff },
	{ "11010x", 0x000000, 0x7f7fff },
	{ "111001", 0x001000, 0x7fffff },
	{ "111010", 0x002000, 0x7fffff },
	{ "111011", 0x004000, 0x7fffff },
	{ "11110x", 0x008000, 0x7fffff },
	/* The datasheet omits SEC=1 with BP=110. It is assumed to act like BP=10x. */
	{ "010110", 0x7f8000, 0x7fffff, .unprinted = true },
	{ "011110", 0x000000, 0x007fff, .unprinted = true },
	{ "110110", 0x000000, 0x7f7fff, .unprinted = true },
	{ "111110", 0x008000, 0x7fffff, .unprinted = true },
	{}
};

/* CMP SEC TB BP2 BP1 BP0 */
static const struct sheet_row w25q128jv_rows[] = {
	{ "0xx000" },
	{ "000001", 0xfc0000, 0xffffff },
	{ "000010", 0xf80000, 0xffffff },
	{ "000011", 0xf00000, 0xffffff },
	{ "000100", 0xe00000, 0xffffff },
	{ "000101", 0xc00000, 0xffffff },
	{ "000110", 0x800000, 0xffffff },
	{ "001001", 0x000000, 0x03ffff },
	{ "001010", 0x000000, 0x07ffff },
	{ "001011", 0x000000, 0x0fffff },
	{ "001100", 0x000000, 0x1fffff },
	{ "001101", 0x000000, 0x3fffff },
	{ "001110", 0x000000, 0x7fffff },
	{ "0xx111", 0x000000, 0xffffff },
	{ "010001", 0xfff000, 0xffffff },
	{ "010010", 0xffe000, 0xffffff },
	{ "010011", 0xffc000, 0xffffff },
	{ "01010x", 0xff8000, 0xffffff },
	{ "011001", 0x000000, 0x000fff },
	{ "011010", 0x000000, 0x001fff },
	{ "011011", 0x000000, 0x003fff },
	{ "01110x", 0x000000, 0x007fff },
	{ "1xx000", 0x000000, 0xffffff },
	{ "100001", 0x000000, 0xfbffff },
	{ "100010", 0x000000, 0xf7ffff },
	{ "100011", 0x000000, 0xefffff },
	{ "100100", 0x000000, 0xdfffff },
	{ "100101", 0x000000, 0xbfffff },
	{ "100110", 0x000000, 0x7fffff },
	{ "101001", 0x040000, 0xffffff },
	{ "101010", 0x080000, 0xffffff },
	{ "101011", 0x100000, 0xffffff },
	{ "101100", 0x200000, 0xffffff },
	{ "101101", 0x400000, 0xffffff },
	{ "101110", 0x800000, 0xffffff },
	{ "1xx111" },
	{ "110001", 0x000000, 0xffefff },
	{ "110010", 0x000000, 0xffdfff },
	{ "110011", 0x000000, 0xffbfff },
	{ "11010x", 0x000000, 0xff7fff },
	{ "111001", 0x001000, 0xffffff },
	{ "111010", 0x002000, 0xffffff },
	{ "111011", 0x004000, 0xffffff },
	{ "11110x", 0x008000, 0xffffff },
	/* The datasheet omits SEC=1 with BP=110. It is assumed to act like BP=10x. */
	{ "010110", 0xff8000, 0xffffff, .unprinted = true },
	{ "011110", 0x000000, 0x007fff, .unprinted = true },
	{ "110110", 0x000000, 0xff7fff, .unprinted = true },
	{ "111110", 0x008000, 0xffffff, .unprinted = true },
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

/* BP2 BP1 BP0, here and for the W25P20 and W25P40 below */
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

/*
 * A JV ignores a chip erase while any BP bit is set. That comes from Winbond's simulation
 * model, and not from the datasheets.
 */
#define JV_M	0x001c, .has_srl = true
#define JV_Q	JV_M, .has_fixed_qe = true

const struct sheet nor25_sheets[] = {
	{ "w25q40cl", SZ_512K, w25q40cl_rows, 27, { 30, 120, 150, 1000 } },
	{ "w25q16cl", SZ_2M, w25q16cl_rows, 35, { 30, 120, 150, 3000 } },
	{ "gd25q40c", SZ_512K, gd25q40c_rows, 27, { 45, 150, 250, 2500 }, 0x401c },
	{ "en25q40a", SZ_512K, en25q40a_rows, 11, { 30, 100, 200, 1500 }, 0x003c },
	{ "w25p10", SZ_128K, w25p10_rows, 1, { 0, 0, 700, 3000 } },
	{ "w25p20", SZ_256K, w25p20_rows, 3, { 0, 0, 700, 3000 } },
	{ "w25p40", SZ_512K, w25p40_rows, 4, { 0, 0, 700, 5000 } },
	{ "w25q16", SZ_2M, w25q16cl_rows, 35, { 45, 120, 150, 5000 }, JV_Q },
	{ "w25q16jv-m", SZ_2M, w25q16cl_rows, 35, { 45, 120, 150, 5000 }, JV_M },
	{ "w25q32jv", SZ_4M, w25q32jv_rows, 39, { 45, 120, 150, 10000 }, JV_Q },
	{ "w25q32jv-m", SZ_4M, w25q32jv_rows, 39, { 45, 120, 150, 10000 }, JV_M },
	{ "w25q64jv", SZ_8M, w25q64jv_rows, 39, { 45, 120, 150, 20000 }, JV_Q },
	{ "w25q64jv-m", SZ_8M, w25q64jv_rows, 39, { 45, 120, 150, 20000 }, JV_M },
	{ "w25q128jv", SZ_16M, w25q128jv_rows, 39, { 45, 120, 150, 40000 }, JV_Q },
	{ "w25q128jv-m", SZ_16M, w25q128jv_rows, 39, { 45, 120, 150, 40000 }, JV_M },
};

void nor25_describe_sheet(const struct sheet *sheet, char *desc)
{
	strscpy(desc, sheet->name, KUNIT_PARAM_DESC_SIZE);
}

/* Returns the driver's description of a part; the first, if two parts have that name. */
const struct nor25_part *nor25_test_part(struct kunit *test, const char *name)
{
	static const struct nor25_manufacturer *const makers[] = {
		&nor25_esmt, &nor25_gigadevice, &nor25_nexflash, &nor25_winbond,
	};
	const struct nor25_part *part = NULL;
	unsigned int i, j;

	for (i = 0; i < ARRAY_SIZE(makers); i++)
		for (j = 0; j < makers[i]->nparts; j++)
			if (!part && !strcmp(makers[i]->parts[j].name, name))
				part = &makers[i]->parts[j];
	KUNIT_ASSERT_NOT_NULL_MSG(test, part, "the driver has no %s", name);

	return part;
}
