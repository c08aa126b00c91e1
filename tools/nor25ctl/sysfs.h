/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef NOR25CTL_SYSFS_H
#define NOR25CTL_SYSFS_H

#include "util.h"

struct words sysfs_list(const char *directory, const char *pattern);
char *sysfs_read(const char *directory, const char *name);
int sysfs_read_binary(const char *directory, const char *name, void *buf, size_t size);
int sysfs_write(const char *directory, const char *name, const char *value);
const char *base_name(const char *path);

#endif
