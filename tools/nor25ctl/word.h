/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef NOR25CTL_WORD_H
#define NOR25CTL_WORD_H

#include "util.h"

/* Put before a range, "all" or "none", this says that no partition of that name is meant. */
#define RANGE_PREFIX	"range:"

int word_mtd_number(const char *word);
bool word_parse_range(const char *word, u64 *start, u64 *end);
bool word_is_range(const char *word);
bool word_is_plain_name(const char *word);

#endif
