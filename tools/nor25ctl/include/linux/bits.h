/* SPDX-License-Identifier: GPL-2.0-only */
/* What the driver's part tables and range math need of the kernel's <linux/bits.h>. */

#ifndef NOR25CTL_LINUX_BITS_H
#define NOR25CTL_LINUX_BITS_H

#define BIT(n)			(1U << (n))
#define GENMASK(high, low)	((~0U >> (31 - (high))) & (~0U << (low)))

#endif
