/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef NOR25CTL_TEXT_H
#define NOR25CTL_TEXT_H

#include "lib/protect.h"
#include "util.h"

const char *quote(const char *word);
const char *quote_always(const char *word);
int text_width(const char *text);
const char *size_text(u64 bytes);
const char *range_text(struct nor25_range range);
bool parse_size(const char **text, u64 *size);
bool is_octal(const char *text);
void print_paragraph(FILE *out, const char *first, const char *indent, const char *text);

#endif
