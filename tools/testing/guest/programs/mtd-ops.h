/* SPDX-License-Identifier: GPL-2.0-only */
/* The MTD calls, each returning zero, a count or a negative errno. */

#ifndef MTD_OPS_H
#define MTD_OPS_H

#include <err.h>
#include <errno.h>
#include <linux/types.h>
#include <mtd/mtd-user.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

/* For the files of the driver and the simulator. */
static inline FILE *open_in(const char *dir, const char *name, const char *mode)
{
	char path[256];
	FILE *file;

	snprintf(path, sizeof(path), "%s/%s", dir, name);
	file = fopen(path, mode);
	if (!file)
		err(1, "%s", path);

	return file;
}

static inline long result_of(long result)
{
	return result < 0 ? -errno : result;
}

static inline long mtd_erase(int fd, __u64 start, __u64 length)
{
	struct erase_info_user64 range = { start, length };

	return result_of(ioctl(fd, MEMERASE64, &range));
}

/* MEMERASE, MEMLOCK, MEMUNLOCK or MEMISLOCKED. */
static inline long mtd_range_call(int fd, unsigned long request, __u32 start, __u32 length)
{
	struct erase_info_user range = { start, length };

	return result_of(ioctl(fd, request, &range));
}

static inline long otp_select(int fd, int mode)
{
	return result_of(ioctl(fd, OTPSELECT, &mode));
}

/* OTPERASE or OTPLOCK. */
static inline long otp_range_call(int fd, unsigned long request, __u32 start, __u32 length)
{
	struct otp_info range = { start, length, 0 };

	return otp_select(fd, MTD_OTP_USER) ?: result_of(ioctl(fd, request, &range));
}

#endif
