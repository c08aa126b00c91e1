/* SPDX-License-Identifier: GPL-2.0-only */
/* What the driver's part tables and range math need of the kernel's <linux/kernel.h>. */

#ifndef NOR25CTL_LINUX_KERNEL_H
#define NOR25CTL_LINUX_KERNEL_H

#include <stdio.h>

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof(*(array)))
#define IS_ALIGNED(value, size)	((value) % (size) == 0)

#define __noreturn		__attribute__((noreturn))
#define __printf(text, first)	__attribute__((format(printf, text, first)))

#endif
