/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef NOR25CTL_REQUEST_H
#define NOR25CTL_REQUEST_H

#include "layout.h"

/**
 * struct request - what the user asks to have locked
 * @range: the bytes, and those between them if there is a hole
 * @label: the request in words, such as "u-boot and env"
 * @partitions: the number of partitions that were named; zero for a range
 * @hole: the first bytes of @range that are in none of those partitions, if any
 */
struct request {
	struct nor25_range range;
	const char *label;
	size_t partitions;
	struct nor25_range hole;
};

struct words request_split(const struct layout *layout, const char *word);
struct request request_parse(const struct layout *layout, const struct words *words);
const char *request_text(const struct layout *layout, struct nor25_range range,
			 const char *separator);

#endif
