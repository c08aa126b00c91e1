// SPDX-License-Identifier: GPL-2.0-only
/* Recognizes what a floating bus reads as, so that it is not mistaken for the chip's data. */

#include <linux/minmax.h>
#include <linux/string.h>

#include "lib.h"

/*
 * Only this many bytes at the end of a read are tested, because a chip that stops
 * responding in the middle leaves good data at the start.
 */
#define NOR25_FLOATING_TAIL		512U

/**
 * nor25_floats_high() - whether data could come from an undriven line with a pull-up
 * @buf: the data
 * @len: its length, at least 1
 *
 * Context: Any context.
 * Return: true if all bits are ones, apart from the first and the last, which a weak
 * pull-up may miss.
 */
bool nor25_floats_high(const u8 *buf, u32 len)
{
	if (len == 1)
		return (buf[0] | BIT(7) | BIT(0)) == 0xff;

	return (buf[0] | BIT(7)) == 0xff && (buf[len - 1] | BIT(0)) == 0xff &&
	       !memchr_inv(buf + 1, 0xff, len - 2);
}

/**
 * nor25_may_be_floating() - whether the end of a read could come from a floating bus
 * @buf: the data
 * @len: its length, at least 1
 *
 * Context: Any context.
 * Return: true if undriven lines, each resting high or low, could give the last bytes.
 */
bool nor25_may_be_floating(const u8 *buf, u32 len)
{
	u32 tail_len = min(len, NOR25_FLOATING_TAIL);
	const u8 *tail = buf + len - tail_len;

	/* If one, two or four data lines each keep their level, all nibbles are the same. */
	if (tail[0] >> 4 == (tail[0] & 0xf) && !memchr_inv(tail, tail[0], tail_len))
		return true;

	return nor25_floats_high(tail, tail_len);
}
