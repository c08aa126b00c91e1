/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef NOR25CTL_COMMANDS_H
#define NOR25CTL_COMMANDS_H

#include "util.h"

/* The command line. An option that takes a value is NULL if it was not given. */
struct arguments {
	struct words operands;
	bool json;
	bool yes;
	bool dry_run;
	const char *part;
	const char *erase_size;
	const char *device;
	struct words lock;
};

/* Each returns the exit status, or exits. */
int command_status(const struct arguments *args);
int command_protect(const struct arguments *args);
int command_plan(const struct arguments *args);

#endif
