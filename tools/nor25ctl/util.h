/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Messages, memory and lists of words. The program runs for a moment and allocates little, so
 * it frees nothing, and a function may return a new string without saying who owns it.
 */

#ifndef NOR25CTL_UTIL_H
#define NOR25CTL_UTIL_H

#include <linux/kernel.h>
#include <linux/minmax.h>
#include <linux/types.h>

enum {
	EXIT_DONE,
	EXIT_REFUSED,	/* The request was refused, or is not possible. */
	EXIT_USAGE,	/* The command line is wrong. */
};

struct words {
	const char **items;
	size_t count;
};

__printf(1, 2) void complain(const char *fmt, ...);
__printf(2, 3) void __noreturn die(int status, const char *fmt, ...);
void flush_or_die(const char *message);

void *grow(void *array, size_t count, size_t size);
__printf(1, 2) char *format(const char *fmt, ...);
bool skip_prefix(const char **text, const char *prefix);

void words_add(struct words *words, const char *word);
__printf(2, 3) void words_addf(struct words *words, const char *fmt, ...);
void words_add_once(struct words *words, const char *word);
const char *words_join(const struct words *words, const char *separator, const char *last);

#endif
