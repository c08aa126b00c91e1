// SPDX-License-Identifier: GPL-2.0-only
/* Finds the filesystems that may write to an MTD at any moment. */

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "sysfs.h"
#include "text.h"
#include "writers.h"

#define MTD_BLOCK_MAJOR	31

/* mountinfo writes a space, a tab, a newline or a backslash as three octal digits. */
static const char *unescape(const char *field)
{
	char *text = format("%s", field), *end = text;

	for (; *field; field++) {
		*end = *field;
		if (*field == '\\' && strspn(field + 1, "01234567") >= 3) {
			*end = strtol(format("%.3s", field + 1), NULL, 8);
			field += 3;
		}
		end++;
	}
	*end = '\0';

	return text;
}

/*
 * A line is "ID PARENT MAJOR:MINOR ROOT MOUNT_POINT OPTIONS... - TYPE SOURCE OPTIONS". The last
 * options are those of the filesystem, which writes even if this one mount is read-only.
 */
static const char *writable_mount_point(char *line, const char *device)
{
	char *fields[5], *tail = strstr(line, " - ");

	if (!tail)
		return NULL;

	for (size_t i = 0; i < ARRAY_SIZE(fields); i++)
		fields[i] = strsep(&line, " ");
	if (!line || strcmp(fields[2], device))
		return NULL;

	tail += strlen(" - ");
	strsep(&tail, " ");
	strsep(&tail, " ");

	return tail && !strncmp(tail, "rw", 2) ? unescape(fields[4]) : NULL;
}

static const char *find_mount(const char *process, const char *device)
{
	FILE *file = fopen(format("%s/mountinfo", process), "r");
	const char *found = NULL;
	char *line = NULL;
	size_t size = 0;

	if (!file)
		return NULL;

	while (!found && getline(&line, &size, file) > 0)
		found = writable_mount_point(line, device);
	free(line);
	fclose(file);

	return found;
}

/* UBI moves blocks about by itself, even while none of its volumes is mounted. */
static const char *find_ubi(int mtd)
{
	struct words devices = sysfs_list("/sys/class/ubi", "ubi[0-9]*");

	for (size_t i = 0; i < devices.count; i++) {
		const char *number = sysfs_read(devices.items[i], "mtd_num");
		const char *read_only = sysfs_read(devices.items[i], "ro_mode");

		if (number && atoi(number) == mtd && !(read_only && atoi(read_only)))
			return base_name(devices.items[i]);
	}

	return NULL;
}

/* Returns the rest of a sentence about the MTD, or NULL if no filesystem writes to it. */
const char *mtd_writer(int mtd)
{
	const char *device = format("%d:%d", MTD_BLOCK_MAJOR, mtd), *found;
	struct words processes = sysfs_list("/proc", "[0-9]*");

	found = find_ubi(mtd);
	if (found)
		return format("is attached to UBI as %s", found);
	if (access("/proc/self/mountinfo", R_OK))
		return "may be mounted for writing, which cannot be checked without /proc";

	/* Another process may have mounts of its own, as in a container. */
	found = find_mount("/proc/self", device);
	for (size_t i = 0; !found && i < processes.count; i++)
		found = find_mount(processes.items[i], device);

	return found ? format("is mounted for writing on %s", quote(found)) : NULL;
}
