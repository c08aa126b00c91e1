/* SPDX-License-Identifier: GPL-2.0-only */
/* What the driver's part tables and range math need of the kernel's <linux/types.h>. */

#ifndef NOR25CTL_LINUX_TYPES_H
#define NOR25CTL_LINUX_TYPES_H

#include <stdbool.h>
#include <stddef.h>

/* The system's own headers need the one that this file hides. */
#include_next <linux/types.h>

typedef __u8 u8;
typedef __u16 u16;
typedef __u32 u32;
typedef __u64 u64;

#endif
