// SPDX-License-Identifier: GPL-2.0-only
/*
 * Uses a simulated chip in every way through its driver, and judges each step by
 * the chip's own contents. One process does it all, since processes are slow here.
 *
 * usage: mtd-exercise CHIP_DIRECTORY WHOLE_CHIP_MTD JFFS2_MTD
 *
 * Set NO_OTP_ERASE on a kernel that lacks that call.
 *
 * It prints a line for each step, with its name and one of:
 *   right   it worked
 *   absent  the driver does not offer it
 *   failed  a call gave an error
 *   wrong   a call succeeded, and the data or the chip is not as it should be
 */

#define _GNU_SOURCE
#include <err.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mount.h>
#include <sys/stat.h>

#include "mtd-ops.h"

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof((array)[0]))

/* The start of the array. It has every address that an OTP or ID read can carry. */
#define WATCHED		0x4000
#define OTP_MAX		1024
#define STATUS_BP	0x1c

enum verdict { RIGHT, ABSENT, FAILED, WRONG };

struct range {
	unsigned int offset, length;
};

static int chip, mtd;
static const char *jffs2_path;
static struct mtd_info_user info;
static unsigned char model[WATCHED], got[WATCHED], data[2048];

static size_t chip_file(const char *name, void *buffer, size_t length)
{
	int fd = openat(chip, name, O_RDONLY);
	ssize_t count = read(fd, buffer, length);

	if (count < 0)
		err(2, "%s", name);
	close(fd);
	return count;
}

static enum verdict failed(const char *call, long result)
{
	if (result >= 0)
		warnx("%s stopped after %ld bytes", call, result);
	else
		warnx("%s: %s", call, strerror(-result));
	return FAILED;
}

static enum verdict compare(const char *what, const void *expected, struct range range)
{
	if (!memcmp(got, expected, range.length))
		return RIGHT;
	warnx("%s differs within %u bytes at %#x", what, range.length, range.offset);
	return WRONG;
}

static enum verdict check_array(void)
{
	chip_file("array", got, WATCHED);
	return compare("the array", model, (struct range){ 0, WATCHED });
}

static enum verdict read_and_compare(const unsigned char *space, struct range range)
{
	long result = result_of(pread(mtd, got, range.length, range.offset));

	if (result != (long)range.length)
		return failed("read", result);
	return compare("a read", space + range.offset, range);
}

/* Write new bytes to the device, and AND them into @space as flash does. */
static enum verdict program(unsigned char *space, struct range range)
{
	unsigned int i;
	long result;

	for (i = 0; i < range.length; i++) {
		data[i] = random();
		space[range.offset + i] &= data[i];
	}
	result = result_of(pwrite(mtd, data, range.length, range.offset));
	return result == (long)range.length ? RIGHT : failed("write", result);
}

static enum verdict step_write(void)
{
	static const struct range writes[] = {
		{ 0x0001, 70 }, { 0x00fd, 7 }, { 0x0202, 1 }, { 0x0ff3, 300 }, { 0x2000, 256 },
		{ 0x3002, 130 },
	};
	enum verdict verdict = RIGHT;
	size_t i;

	for (i = 0; !verdict && i < ARRAY_SIZE(writes); i++)
		verdict = program(model, writes[i]);
	return verdict ? verdict : check_array();
}

/*
 * If the end of an address is taken for the mode byte, the read after it goes
 * wrong. So each low nibble comes up, and is followed by another read.
 */
static enum verdict step_read(void)
{
	static const struct range reads[] = {
		{ 0x3f00, 64 }, { 0, 64 }, { 0x00fe, 5 }, { 0x0ff1, 310 }, { 0x2000, 256 },
	};
	enum verdict verdict = RIGHT;
	unsigned int i;

	for (i = 0; !verdict && i < ARRAY_SIZE(reads); i++)
		verdict = read_and_compare(model, reads[i]);
	for (i = 0; !verdict && i <= 16; i++)
		verdict = read_and_compare(model, (struct range){ 0x1010 + i, 1 + i % 7 });
	return verdict;
}

/* Select an OTP area, and find its first region. */
static bool select_otp(int area, struct otp_info *first)
{
	struct otp_info regions[8];
	int count = 0;

	if (otp_select(mtd, area) || ioctl(mtd, OTPGETREGIONCOUNT, &count) || !count ||
	    count > (int)ARRAY_SIZE(regions) || ioctl(mtd, OTPGETREGIONINFO, regions))
		return false;
	*first = regions[0];
	return true;
}

static enum verdict check_otp(const unsigned char *otp, struct range all)
{
	enum verdict verdict;

	chip_file("otp", got, all.length);
	verdict = compare("the OTP", otp, all);
	if (!verdict)
		verdict = read_and_compare(otp, all);
	if (!verdict)
		verdict = read_and_compare(otp, (struct range){ 6, 21 });
	return verdict ? verdict : check_array();
}

static enum verdict step_otp(void)
{
	unsigned char otp[OTP_MAX];
	struct otp_info region;
	enum verdict verdict;
	struct range all;
	long result;

	if (!select_otp(MTD_OTP_USER, &region))
		return ABSENT;
	all = (struct range){ 0, chip_file("otp", otp, sizeof(otp)) };

	verdict = check_otp(otp, all);
	if (!verdict)
		verdict = program(otp, (struct range){ 3, 140 });
	if (!verdict)
		verdict = check_otp(otp, all);
	if (verdict)
		return verdict;

	if (getenv("NO_OTP_ERASE"))
		return RIGHT;

	result = otp_range_call(mtd, OTPERASE, 0, region.length);
	if (result)
		return failed("OTP erase", result);
	memset(otp, 0xff, region.length);
	return check_otp(otp, all);
}

static enum verdict step_id(void)
{
	struct otp_info region;
	unsigned char id[16];
	size_t length = chip_file("unique_id", id, sizeof(id));

	if (!select_otp(MTD_OTP_FACTORY, &region))
		return ABSENT;
	if (region.length != length)
		return WRONG;
	return read_and_compare(id, (struct range){ 0, length });
}

static enum verdict set_lock(unsigned long request, bool locked)
{
	long result = mtd_range_call(mtd, request, 0, info.size);
	char status[16] = "";

	if (result == -EOPNOTSUPP)
		return ABSENT;
	if (result)
		return failed("lock or unlock", result);
	chip_file("status_nv", status, sizeof(status) - 1);
	if (!!(strtoul(status, NULL, 16) & STATUS_BP) != locked)
		return WRONG;

	result = mtd_range_call(mtd, MEMISLOCKED, 0, info.size);
	if (result < 0)
		return failed("is-locked", result);
	return result == locked ? RIGHT : WRONG;
}

static enum verdict step_lock(void)
{
	enum verdict verdict = set_lock(MEMLOCK, true);

	return verdict ? verdict : set_lock(MEMUNLOCK, false);
}

static enum verdict erase(unsigned int offset, unsigned int length)
{
	long result = mtd_erase(mtd, offset, length);
	enum verdict verdict;

	if (result)
		return failed("erase", result);
	memset(model + offset, 0xff, length < WATCHED ? length : WATCHED);
	verdict = check_array();
	return verdict ? verdict : read_and_compare(model, (struct range){ 0x0ff0, 32 });
}

/* The smallest block, between others that must stay, and then a larger one. */
static enum verdict step_erase(void)
{
	enum verdict verdict;

	if (info.erasesize > 0x1000)
		return erase(0, info.erasesize);
	verdict = erase(0x1000, 0x1000);
	return verdict ? verdict : erase(0, 0x8000);
}

/* Mount, move @buffer to or from a file, and unmount. */
static long through_jffs2(int flags, void *buffer)
{
	long result;
	int fd;

	if (mount(basename(jffs2_path), "mnt", "jffs2", 0, NULL))
		return -errno;
	fd = open("mnt/file", flags, 0600);
	if (fd < 0)
		result = -errno;
	else if (flags & O_CREAT)
		result = result_of(write(fd, buffer, sizeof(data)));
	else
		result = result_of(read(fd, buffer, sizeof(data)));
	close(fd);
	if (umount("mnt"))
		err(2, "umount");
	return result;
}

static enum verdict step_jffs2(void)
{
	int fd = open(jffs2_path, O_RDWR);
	struct mtd_info_user partition;
	long result;
	size_t i;

	if (ioctl(fd, MEMGETINFO, &partition))
		err(2, "%s", jffs2_path);
	result = mtd_erase(fd, 0, partition.size);
	close(fd);
	if (result)
		return failed("erase", result);

	for (i = 0; i < sizeof(data); i++)
		data[i] = random();
	mkdir("mnt", 0700);
	result = through_jffs2(O_WRONLY | O_CREAT, data);
	if (result != sizeof(data))
		return failed("writing a file", result);
	result = through_jffs2(O_RDONLY, got);
	if (result != sizeof(data))
		return failed("reading the file", result);
	return compare("the file", data, (struct range){ 0, sizeof(data) });
}

int main(int argc, char **argv)
{
	static const char * const verdicts[] = { "right", "absent", "failed", "wrong" };
	static const struct {
		const char *name;
		enum verdict (*run)(void);
	} steps[] = {
		{ "first-read", step_read }, { "write", step_write }, { "read", step_read },
		{ "otp", step_otp }, { "id", step_id }, { "lock", step_lock },
		{ "erase", step_erase }, { "jffs2", step_jffs2 },
	};
	size_t i;

	if (argc != 4)
		errx(2, "usage: mtd-exercise CHIP_DIRECTORY WHOLE_CHIP_MTD JFFS2_MTD");
	chip = open(argv[1], O_DIRECTORY);
	mtd = open(argv[2], O_RDWR);
	jffs2_path = argv[3];
	if (chip < 0 || ioctl(mtd, MEMGETINFO, &info))
		err(2, "%s or %s", argv[1], argv[2]);

	for (i = 0; i < ARRAY_SIZE(steps); i++) {
		/* A step is not blamed for what the one before it left. */
		chip_file("array", model, WATCHED);
		otp_select(mtd, MTD_OTP_OFF);
		printf("%s %s\n", steps[i].name, verdicts[steps[i].run()]);
	}
	return 0;
}
