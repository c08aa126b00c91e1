// SPDX-License-Identifier: GPL-2.0-only
/* Reads and writes the small files of sysfs. */

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <string.h>
#include <unistd.h>

#include <linux/sizes.h>

#include "sysfs.h"

/* Returns the paths of the entries that match a shell pattern, with spi2.0 before spi10.0. */
struct words sysfs_list(const char *directory, const char *pattern)
{
	struct dirent **entries;
	struct words paths = {};
	int count;

	count = scandir(directory, &entries, NULL, versionsort);
	for (int i = 0; i < count; i++)
		if (!fnmatch(pattern, entries[i]->d_name, FNM_PERIOD))
			words_addf(&paths, "%s/%s", directory, entries[i]->d_name);

	return paths;
}

/* Returns the number of bytes read, or a negative errno. */
int sysfs_read_binary(const char *directory, const char *name, void *buf, size_t size)
{
	int fd, ret;

	fd = open(format("%s/%s", directory, name), O_RDONLY);
	if (fd < 0)
		return -errno;

	ret = read(fd, buf, size);
	if (ret < 0)
		ret = -errno;
	close(fd);

	return ret;
}

/* Returns a file's text without the last newline, or NULL with errno set. */
char *sysfs_read(const char *directory, const char *name)
{
	/* An attribute is at most a page, and no page is larger. One read gets all of it. */
	static char text[SZ_256K];
	int len;

	len = sysfs_read_binary(directory, name, text, sizeof(text));
	if (len < 0) {
		errno = -len;
		return NULL;
	}
	if (len && text[len - 1] == '\n')
		len--;

	return format("%.*s", len, text);
}

/* Returns zero or a negative errno. */
int sysfs_write(const char *directory, const char *name, const char *value)
{
	int fd, ret;

	fd = open(format("%s/%s", directory, name), O_WRONLY);
	if (fd < 0)
		return -errno;

	ret = write(fd, value, strlen(value)) < 0 ? -errno : 0;
	close(fd);

	return ret;
}

const char *base_name(const char *path)
{
	return strrchr(path, '/') + 1;
}
