// SPDX-License-Identifier: GPL-2.0-only
/* Asks the kernel's cmdlinepart what a string means. The test takes kernel.c from its source. */

#include "kernel-stubs.h"
#include "kernel.c"

/* Returns the number of partitions that a device of that name and size gets, or an error. */
int judge(const char *text, const char *device, uint64_t size, const struct mtd_partition **parts)
{
	struct mtd_info mtd = { .name = device, .size = size };

	partitions = NULL;
	cmdline_parsed = 0;
	cmdline = strdup(text);

	return parse_cmdline_partitions(&mtd, parts, NULL);
}
