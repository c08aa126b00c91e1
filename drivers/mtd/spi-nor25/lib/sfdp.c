// SPDX-License-Identifier: GPL-2.0-only
/* What a chip says about itself in its SFDP tables, as laid out in JESD216. */

#include <linux/bitfield.h>
#include <linux/string.h>

#include "lib.h"

#define SFDP_HEADER_SIZE	8
#define SFDP_NPH_OFFSET	6

/* In the basic table: the size in bits, minus one. From 4 Gbit up, it is an exponent of two. */
#define SFDP_DENSITY_WORD		2
#define SFDP_DENSITY_IS_EXPONENT	BIT(31)

/* In the basic table: how long an erase must run between a resume and the next suspend. */
#define SFDP_SUSPEND_WORD	12
#define SFDP_NO_SUSPEND		BIT(31)
#define SFDP_ERASE_INTERVAL	GENMASK(23, 20)
#define SFDP_INTERVAL_UNIT_US	64

/* In the basic table: where QE is, and how it is written. */
#define SFDP_QER_WORD		15
#define SFDP_QER		GENMASK(22, 20)
#define SFDP_QER_WRSR2		6

/* A parameter header has the table's length in words at byte 3, and its address after that. */
static struct nor25_range nor25_sfdp_table(const u8 *header)
{
	return nor25_range_at(header[4] | header[5] << 8, sizeof(u32) * header[3]);
}

/**
 * nor25_sfdp_size() - find the end of the last SFDP table, as spi-nor does
 * @sfdp: the chip's SFDP data
 *
 * Context: Any context.
 * Return: the size in bytes, at most NOR25_SFDP_SIZE; or zero if there is no valid header.
 */
u16 nor25_sfdp_size(const u8 sfdp[NOR25_SFDP_SIZE])
{
	u32 end = SFDP_HEADER_SIZE * (sfdp[SFDP_NPH_OFFSET] + 2), size = end;
	const u8 *header;

	if (memcmp(sfdp, "SFDP", 4) || end > NOR25_SFDP_SIZE)
		return 0;

	for (header = sfdp + SFDP_HEADER_SIZE; header < sfdp + end; header += SFDP_HEADER_SIZE)
		size = max(size, nor25_sfdp_table(header).end);

	return min_t(u32, size, NOR25_SFDP_SIZE);
}

/**
 * nor25_sfdp_word() - read a DWORD of the basic flash parameter table
 * @sfdp: the chip's SFDP data
 * @number: the number of the DWORD, counted from 1 as in JESD216
 *
 * Context: Any context.
 * Return: its value, or zero if the table has no such DWORD.
 */
u32 nor25_sfdp_word(const u8 sfdp[NOR25_SFDP_SIZE], unsigned int number)
{
	struct nor25_range table = nor25_sfdp_table(sfdp + SFDP_HEADER_SIZE);
	u32 at = table.start + (number - 1) * sizeof(u32);

	if (at + sizeof(u32) > min_t(u32, table.end, nor25_sfdp_size(sfdp)))
		return 0;

	return sfdp[at] | sfdp[at + 1] << 8 | sfdp[at + 2] << 16 | (u32)sfdp[at + 3] << 24;
}

/**
 * nor25_sfdp_requires_wrsr2() - whether the second status byte needs its own command
 * @sfdp: the chip's SFDP data
 *
 * Context: Any context.
 * Return: true if that byte is written by WRSR2 (31h), and not by a two-byte WRSR.
 */
bool nor25_sfdp_requires_wrsr2(const u8 sfdp[NOR25_SFDP_SIZE])
{
	return FIELD_GET(SFDP_QER, nor25_sfdp_word(sfdp, SFDP_QER_WORD)) == SFDP_QER_WRSR2;
}

/**
 * nor25_sfdp_resume_to_suspend_us() - how long an erase must run before the next suspend
 * @sfdp: the chip's SFDP
 *
 * Context: Any context.
 * Return: 64 to 1024 microseconds, or zero if the tables do not say.
 */
u32 nor25_sfdp_resume_to_suspend_us(const u8 sfdp[NOR25_SFDP_SIZE])
{
	u32 word = nor25_sfdp_word(sfdp, SFDP_SUSPEND_WORD);

	if (!word || (word & SFDP_NO_SUSPEND))
		return 0;

	return (FIELD_GET(SFDP_ERASE_INTERVAL, word) + 1) * SFDP_INTERVAL_UNIT_US;
}

/**
 * nor25_sfdp_array_size() - the size that a chip gives for its array
 * @sfdp: the chip's SFDP
 *
 * Context: Any context.
 * Return: the size in bytes, at most 2 GiB; or zero if the tables do not say.
 */
u32 nor25_sfdp_array_size(const u8 sfdp[NOR25_SFDP_SIZE])
{
	u32 word = nor25_sfdp_word(sfdp, SFDP_DENSITY_WORD);

	if (word & SFDP_DENSITY_IS_EXPONENT)
		return BIT_ULL(min_t(u32, word & ~SFDP_DENSITY_IS_EXPONENT, 34)) / BITS_PER_BYTE;

	return (word + 1) / BITS_PER_BYTE;
}
