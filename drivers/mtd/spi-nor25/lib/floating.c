// SPDX-License-Identifier: GPL-2.0-only
/* What lines that nobody drives read as, so that it does not pass for a chip's answer. */

#include <linux/minmax.h>
#include <linux/string.h>

#include "lib.h"

/* A chip can fall silent in the middle of a command, so an idle tail this long counts too. */
#define NOR25_FLOATING_TAIL		512U

/* Whether an undriven line could read as @buf. A weak pull-up may miss the first or last bit. */
bool nor25_floats_high(const u8 *buf, u32 len)
{
	if (len == 1)
		return (buf[0] | BIT(7) | BIT(0)) == 0xff;

	return (buf[0] | BIT(7)) == 0xff && (buf[len - 1] | BIT(0)) == 0xff &&
	       !memchr_inv(buf + 1, 0xff, len - 2);
}

/* Whether lines that nobody drives, each at its own level, would have read as @buf. */
bool nor25_may_be_floating(const u8 *buf, u32 len)
{
	u32 tail_len = min(len, NOR25_FLOATING_TAIL);
	const u8 *tail = buf + len - tail_len;

	/* On one, two or four steady lines, both halves of a byte are the same. */
	if (tail[0] >> 4 == (tail[0] & 0xf) && !memchr_inv(tail, tail[0], tail_len))
		return true;

	return nor25_floats_high(tail, tail_len);
}
