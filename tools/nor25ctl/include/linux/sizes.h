/* SPDX-License-Identifier: GPL-2.0-only */
/* What the driver's part tables and range math need of the kernel's <linux/sizes.h>. */

#ifndef NOR25CTL_LINUX_SIZES_H
#define NOR25CTL_LINUX_SIZES_H

#define SZ_1K	(1 << 10)
#define SZ_4K	(4 * SZ_1K)
#define SZ_32K	(32 * SZ_1K)
#define SZ_64K	(64 * SZ_1K)
#define SZ_128K	(128 * SZ_1K)
#define SZ_256K	(256 * SZ_1K)
#define SZ_512K	(512 * SZ_1K)
#define SZ_1M	(1 << 20)
#define SZ_2M	(2 * SZ_1M)
#define SZ_4M	(4 * SZ_1M)
#define SZ_8M	(8 * SZ_1M)
#define SZ_16M	(16 * SZ_1M)

#endif
