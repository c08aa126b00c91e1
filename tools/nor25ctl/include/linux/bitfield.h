/* SPDX-License-Identifier: GPL-2.0-only */
/* What the driver's part tables and range math need of the kernel's <linux/bitfield.h>. */

#ifndef NOR25CTL_LINUX_BITFIELD_H
#define NOR25CTL_LINUX_BITFIELD_H

#define FIELD_GET(mask, value)	(((value) & (mask)) >> __builtin_ctz(mask))

#endif
