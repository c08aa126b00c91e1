/* SPDX-License-Identifier: GPL-2.0-only */
/* What the driver's part tables and range math need of the kernel's <linux/minmax.h>. */

#ifndef NOR25CTL_LINUX_MINMAX_H
#define NOR25CTL_LINUX_MINMAX_H

/* Unlike the kernel's, these evaluate an argument twice. */
#define min(a, b)	((a) < (b) ? (a) : (b))
#define max(a, b)	((a) > (b) ? (a) : (b))

#endif
