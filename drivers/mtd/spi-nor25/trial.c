// SPDX-License-Identifier: GPL-2.0-only
/*
 * Two transfers are on trial until they have been seen to work on this board,
 * since some controllers accept them and send something else. One that fails
 * its trial is not used again.
 */

#include "array.h"

/* Longer than any shift from miscounted dummy clocks, twice over. */
#define NOR25_SAMPLE	32U

/* Whether a sample of data would read differently if it were shifted. */
static bool nor25_trial_would_show_shift(const u8 *sample, u32 len)
{
	u32 shift;

	if (len < NOR25_SAMPLE)
		return false;

	for (shift = 1; shift <= NOR25_SAMPLE / 2; shift++)
		if (!memcmp(sample, sample + shift, NOR25_SAMPLE - shift))
			return false;

	return true;
}

static int nor25_trial_compare(struct nor25_bus *bus, u32 addr, const u8 *buf, u32 len, bool *same)
{
	u32 matched;
	int ret;

	ret = nor25_bus_compare(bus, bus->read_command, addr, buf, len, &matched);
	*same = matched == len;

	return ret;
}

/**
 * nor25_trial_read() - check the data of a read that is on trial, against plain reads
 * @array: the array
 * @addr: where it was read from
 * @buf: the data
 * @len: its length
 *
 * The read on trial is EBh, whose data is shifted if the controller miscounts
 * dummy clocks on four lines. A blank chip cannot prove it, so this goes on
 * until a read holds data in which a shift would show.
 *
 * Return: 0 if @buf is right; -EAGAIN if it must be read again; or a bus error.
 */
int nor25_trial_read(struct nor25_array *array, u32 addr, const u8 *buf, u32 len)
{
	struct nor25_chip *chip = array->chip;
	const u8 *change = memchr_inv(buf, buf[0], len);
	u32 start = change ? change - buf - 1 : 0;
	bool decisive = nor25_trial_would_show_shift(buf + start, len - start);
	bool same;
	int ret;

	/* If all bytes are equal, only those that a shift has dropped can be wrong. */
	if (decisive || !change)
		ret = nor25_trial_compare(&chip->bus, addr + start, buf + start,
					  min(len - start, NOR25_SAMPLE), &same);
	else
		ret = nor25_trial_compare(&chip->bus, addr, buf, len, &same);
	if (ret)
		return ret;

	if (same) {
		if (decisive)
			nor25_mode_pass_trial(&chip->mode, NOR25_READ_1_4_4);
		return 0;
	}

	/* A chip that has fallen silent says nothing about the controller. */
	ret = nor25_verify_power(array);
	if (ret)
		return ret;

	dev_warn(chip->state.dev, "quad I/O reads are wrong on this controller; using fewer lines\n");
	ret = nor25_mode_drop(&chip->mode, NOR25_READ_1_4_4);

	return ret ? ret : -EAGAIN;
}

/* Most chips have data at their start, so the probe can often say which read will be used. */
int nor25_trial_at_probe(struct nor25_array *array)
{
	const struct nor25_mode *mode = &array->chip->mode;
	u8 sample[2 * NOR25_SAMPLE];
	size_t done;

	if (!nor25_mode_is_on_trial(mode, &mode->read))
		return 0;

	return nor25_read(array, 0, sample, sizeof(sample), &done);
}

/* Whether programming @data over @old shows both a 0 and a 1 on each of the four lines. */
static bool nor25_trial_tests_all_lines(const u8 *old, const u8 *data, u32 len)
{
	u8 ones = 0, zeros = 0;
	u32 i;

	for (i = 0; i < len; i++) {
		ones |= old[i] & data[i];
		zeros |= old[i] & ~data[i];
	}

	return ((ones | ones >> 4) & (zeros | zeros >> 4) & 0xf) == 0xf;
}

/**
 * nor25_trial_program() - check a page that was programmed by 32h while that is on trial
 * @array: the array
 * @page: what the whole page held before; this overwrites it
 * @addr: where @data was programmed
 * @data: the data
 * @len: its length
 *
 * Data that goes out on one line is garbled, and spills over the whole page.
 *
 * Return: 0; -EIO if the page is wrong; or the errno of a fault.
 */
int nor25_trial_program(struct nor25_array *array, u8 page[NOR25_PAGE_SIZE], u32 addr,
			const u8 *data, u32 len)
{
	u32 page_addr = round_down(addr, NOR25_PAGE_SIZE), offset = addr - page_addr, i;
	bool decisive = nor25_trial_tests_all_lines(page + offset, data, len);
	struct nor25_chip *chip = array->chip;
	bool same;
	int ret;

	for (i = 0; i < len; i++)
		page[offset + i] &= data[i];

	ret = nor25_trial_compare(&chip->bus, page_addr, page, NOR25_PAGE_SIZE, &same);
	if (ret)
		return ret;

	ret = nor25_verify_power(array);
	if (ret)
		return ret;

	if (same) {
		if (decisive)
			nor25_mode_pass_trial(&chip->mode, NOR25_PROGRAM_1_1_4);
		return 0;
	}

	dev_err(chip->state.dev, "quad program has garbled the page at 0x%06x; using 02h: remove linux,quad-program\n",
		page_addr);
	ret = nor25_mode_drop(&chip->mode, NOR25_PROGRAM_1_1_4);

	return ret ? ret : -EIO;
}
