/* SPDX-License-Identifier: GPL-2.0-only */
/* Just enough of the kernel for its cmdlinepart and its memparse() to run in a program. */

#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "judge.h"

#define __init
#define __exit
#define noinline
#define fallthrough			__attribute__((fallthrough))
#define unlikely(condition)		(condition)
#define __setup(...)
#define module_init(...)
#define module_exit(...)
#define module_param(...)
#define MODULE_PARM_DESC(...)
#define MODULE_LICENSE(...)
#define MODULE_AUTHOR(...)
#define MODULE_DESCRIPTION(...)
#define register_mtd_parser(...)
#define deregister_mtd_parser(...)
#define pr_err(...)
#define pr_warn(...)
#define pr_debug(...)

#define KSTRTOX_OVERFLOW		(1U << 31)
#define ERR_PTR(error)			((void *)(long)(error))
#define PTR_ERR(pointer)		((long)(pointer))
#define IS_ERR(pointer)			((uintptr_t)(pointer) > (uintptr_t)-4096)
#define ALIGN(value, size)		(((value) + (size) - 1) / (size) * (size))
#define div_u64(dividend, divisor)	((dividend) / (divisor))
#undef _tolower
#define _tolower(c)			((c) | 0x20)
#define kzalloc(size, flags)		calloc(1, size)
#define kmemdup(from, size, flags)	memcpy(malloc((size) + 1), from, size)
#define strscpy(to, from, size)		snprintf((char *)(to), size, "%s", from)

struct mtd_info {
	const char *name;
	uint64_t size;
};

struct mtd_part_parser_data;

struct mtd_part_parser {
	void *parse_fn;
	const char *name;
};
