// SPDX-License-Identifier: GPL-2.0-only
/*
 * Four threads make random calls, and compare every result with a plain model.
 *
 * usage: random-ops DEVICE SYSFS_DIR SIMULATOR_DIR COUNT SEED [otp-needs-unlock] [no-otp-erase]
 *
 * Each thread reads, writes and erases a quarter of a blank chip. Beside that,
 * the first changes the protection and opens windows in it, the second uses OTP,
 * and the third switches runtime PM. In the end the model is compared with the
 * simulator's contents. Prints how many writes and erases went through a window.
 */

#define _GNU_SOURCE
#include <err.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "mtd-ops.h"

#define THREADS		4
#define MOST_BYTES	9000
/* CMP, SRP0, SEC, TB and BP2-0 */
#define PROTECTION_BITS	0x40fc

struct range {
	long start;
	long end;
};

struct thread {
	pthread_t id;
	int number;
	int fd;
	long step;
	long window_calls;
	unsigned short seed[3];
	unsigned char data[MOST_BYTES];
};

/* @changes is odd while a lock or an unlock is under way. */
struct protection {
	struct range range;
	struct range window;
	long changes;
};

static const char *device, *sysfs_dir, *simulator_dir;
static long steps, size, erase_size;
static bool otp_needs_unlock, no_otp_erase, has_volatile_status;
static struct range ranges[64];
static int nranges, nregions;
static struct otp_info regions[4];

static unsigned char array[2 << 20], otp[1024];
static struct protection protection;
static pthread_mutex_t protection_lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_barrier_t pause_barrier;

static long below(struct thread *thread, long limit)
{
	return nrand48(thread->seed) % limit;
}

static struct protection protection_now(void)
{
	struct protection now;

	pthread_mutex_lock(&protection_lock);
	now = protection;
	pthread_mutex_unlock(&protection_lock);

	return now;
}

static void protection_moves(struct range range, struct range window)
{
	pthread_mutex_lock(&protection_lock);
	protection.range = range;
	protection.window = window;
	protection.changes++;
	pthread_mutex_unlock(&protection_lock);
}

static void expect(struct thread *thread, const char *call, long at, long result, long expected)
{
	if (result != expected)
		errx(1, "thread %d, step %ld: %s at %#lx gave %ld, expected %ld", thread->number,
		     thread->step, call, at, result, expected);
}

static struct range overlap(struct range a, struct range b)
{
	return (struct range){ MAX(a.start, b.start), MIN(a.end, b.end) };
}

static long length_of(struct range range)
{
	return range.end > range.start ? range.end - range.start : 0;
}

/* A window lies inside the protected range. */
static bool is_protected(struct protection now, struct range range)
{
	return length_of(overlap(range, now.range)) > length_of(overlap(range, now.window));
}

/* Whether a change was due to be refused. If the protection moved meanwhile, either is right. */
static bool refused(struct protection before, struct range range, bool it_was)
{
	if (before.changes % 2 || protection_now().changes != before.changes)
		return it_was;

	return is_protected(before, range);
}

static void fill(struct thread *thread, long length)
{
	int blank_in_four = below(thread, 5);

	while (length--)
		thread->data[length] = below(thread, 4) < blank_in_four ? 0xff : below(thread, 256);
}

static void program(unsigned char *model, const unsigned char *data, long length)
{
	while (length--)
		model[length] &= data[length];
}

static void use_array(struct thread *thread)
{
	long share = size / THREADS, base = thread->number * share, kind = below(thread, 16);
	long length = 1 + below(thread, kind < 8 ? MOST_BYTES : 600);
	long at = base + below(thread, share - length), result;
	struct protection before = protection_now();
	bool blocked = false;

	if (kind < 8) {
		result = result_of(pread(thread->fd, thread->data, length, at));
		expect(thread, "read", at, result, length);
		expect(thread, "comparing", at, memcmp(thread->data, array + at, length), 0);
	} else if (kind < 15) {
		fill(thread, length);
		result = result_of(pwrite(thread->fd, thread->data, length, at));
		blocked = refused(before, (struct range){ at, at + length }, result == -EROFS);
		expect(thread, "write", at, result, blocked ? -EROFS : length);
		if (!blocked)
			program(array + at, thread->data, length);
	} else {
		at -= at % erase_size;
		length = erase_size * (1 + below(thread, below(thread, 8) ? 2 : 24));
		if (length > base + share - at)
			length = base + share - at;
		result = mtd_erase(thread->fd, at, length);
		blocked = refused(before, (struct range){ at, at + length }, result == -EROFS);
		expect(thread, "erase", at, result, blocked ? -EROFS : 0);
		if (!blocked)
			memset(array + at, 0xff, length);
	}
	if (kind >= 8 && !blocked && at < before.window.end && before.window.start < at + length)
		thread->window_calls++;
}

static long stored_protection(void)
{
	FILE *file = open_in(simulator_dir, "status_nv", "r");
	long status;

	if (fscanf(file, "%lx", &status) != 1)
		errx(1, "cannot read status_nv");
	fclose(file);

	return status & PROTECTION_BITS;
}

/* It leaves protected bytes on both sides, which no chip can express. */
static struct range window_in(struct thread *thread, struct range range)
{
	long margin = length_of(range) / 4;

	range.start += 1 + below(thread, margin);
	range.end -= 1 + below(thread, margin);

	return range;
}

static void change_protection(struct thread *thread, unsigned long request, struct range asked,
			      struct range range, struct range window)
{
	struct protection now = protection_now();

	protection_moves(now.range, now.window);
	expect(thread, "lock or unlock", asked.start,
	       mtd_range_call(thread->fd, request, asked.start, length_of(asked)), 0);
	protection_moves(range, window);
}

static void use_protection(struct thread *thread)
{
	struct protection now = protection_now();
	struct range next, none = {};
	long at = below(thread, size), result;
	static long stored;

	result = mtd_range_call(thread->fd, MEMISLOCKED, at, 1);
	expect(thread, "is-locked", at, result, is_protected(now, (struct range){ at, at + 1 }));
	if (now.window.end && has_volatile_status)
		expect(thread, "the stored status", 0, stored_protection(), stored);

	if (!now.range.end && !below(thread, 3)) {
		next = ranges[below(thread, nranges)];
		change_protection(thread, MEMLOCK, next, next, none);
		stored = stored_protection();
	} else if (now.range.end && !now.window.end && below(thread, 4)) {
		next = window_in(thread, now.range);
		change_protection(thread, MEMUNLOCK, next, now.range, next);
	} else if (now.window.end && !below(thread, 3)) {
		change_protection(thread, MEMLOCK, now.window, now.range, none);
	} else {
		change_protection(thread, MEMUNLOCK, (struct range){ 0, size }, none, none);
	}
}

static void use_otp(struct thread *thread)
{
	struct otp_info *region = &regions[below(thread, nregions)];
	long length = 1 + below(thread, 200), kind = below(thread, 8), result, expected = 0;
	long at = region->start + below(thread, region->length - length);
	bool locking = kind == 7 && thread->step > steps * 9 / 10;
	struct protection before = protection_now();

	otp_select(thread->fd, MTD_OTP_USER);
	if (kind < 3) {
		expect(thread, "OTP read", at, pread(thread->fd, thread->data, length, at), length);
		expect(thread, "comparing OTP", at, memcmp(thread->data, otp + at, length), 0);
		otp_select(thread->fd, MTD_OTP_OFF);
		return;
	}

	if (kind < 6) {
		fill(thread, length);
		result = result_of(pwrite(thread->fd, thread->data, length, at));
		expected = length;
	} else {
		result = otp_range_call(thread->fd, locking ? OTPLOCK : OTPERASE, region->start,
					region->length);
	}
	otp_select(thread->fd, MTD_OTP_OFF);

	if (no_otp_erase && kind >= 6 && !locking)
		expected = -ENOTTY;
	else if (region->locked)
		expected = locking ? 0 : -EROFS;
	else if (otp_needs_unlock && refused(before, (struct range){ 0, size }, result == -EPERM))
		expected = -EPERM;
	else if (locking)
		region->locked = 1;
	else if (kind < 6)
		program(otp + at, thread->data, length);
	else
		memset(otp + region->start, 0xff, region->length);
	expect(thread, "OTP change", at, result, expected);
}

static void put(const char *name, const char *text)
{
	FILE *file = open_in(sysfs_dir, name, "w");

	if (fputs(text, file) < 0 || fclose(file))
		err(1, "%s", name);
}

static void use_runtime_pm(struct thread *thread)
{
	put("power/autosuspend_delay_ms", below(thread, 2) ? "0" : "1");
	put("power/control", below(thread, 4) ? "auto" : "on");
}

static void *run(void *arg)
{
	struct thread *thread = arg;

	for (; thread->step < steps; thread->step++) {
		bool special = !below(thread, 8);

		/* Now and then all pause at once, or the chip would never sleep. */
		if (thread->step % 64 == 63) {
			pthread_barrier_wait(&pause_barrier);
			usleep(below(thread, 40000));
		}

		if (special && thread->number == 0)
			use_protection(thread);
		else if (special && thread->number == 1 && nregions)
			use_otp(thread);
		else if (special && thread->number == 2)
			use_runtime_pm(thread);
		else
			use_array(thread);
	}

	return NULL;
}

static void learn_layout(void)
{
	FILE *file = open_in(sysfs_dir, "spi-nor25/available_ranges", "r");
	int fd = open(device, O_RDONLY);
	struct mtd_info_user info;
	char path[256];

	snprintf(path, sizeof(path), "%s/spi-nor25/volatile_protection", sysfs_dir);
	has_volatile_status = !access(path, F_OK);
	if (ioctl(fd, MEMGETINFO, &info))
		err(1, "%s", device);
	size = info.size;
	erase_size = info.erasesize;
	if (!otp_select(fd, MTD_OTP_USER) &&
	    (ioctl(fd, OTPGETREGIONCOUNT, &nregions) || ioctl(fd, OTPGETREGIONINFO, regions)))
		err(1, "OTP regions");
	while (fscanf(file, "%lx-%lx", &ranges[nranges].start, &ranges[nranges].end) == 2)
		ranges[nranges++].end++;
	fclose(file);
	close(fd);
}

static void compare(const char *name, const unsigned char *model, size_t length)
{
	static unsigned char found[sizeof(array)];

	if (fread(found, 1, length, open_in(simulator_dir, name, "r")) != length ||
	    memcmp(found, model, length))
		errx(1, "the chip's %s differs from the model", name);
}

int main(int argc, char **argv)
{
	static struct thread threads[THREADS];
	long window_calls = 0;
	int i;

	if (argc < 6)
		errx(2, "usage: see the head of random-ops.c");

	device = argv[1];
	sysfs_dir = argv[2];
	simulator_dir = argv[3];
	steps = atol(argv[4]) / THREADS;
	for (int quirk = 6; quirk < argc; quirk++) {
		otp_needs_unlock |= !strcmp(argv[quirk], "otp-needs-unlock");
		no_otp_erase |= !strcmp(argv[quirk], "no-otp-erase");
	}
	learn_layout();
	memset(array, 0xff, sizeof(array));
	memset(otp, 0xff, sizeof(otp));
	pthread_barrier_init(&pause_barrier, NULL, THREADS);

	for (i = 0; i < THREADS; i++) {
		threads[i].number = i;
		threads[i].fd = open(device, O_RDWR);
		threads[i].seed[1] = i;
		threads[i].seed[2] = atoi(argv[5]);
		pthread_create(&threads[i].id, NULL, run, &threads[i]);
	}
	for (i = 0; i < THREADS; i++) {
		pthread_join(threads[i].id, NULL);
		window_calls += threads[i].window_calls;
	}
	printf("%ld\n", window_calls);

	compare("array", array, size);
	if (nregions)
		compare("otp", otp, nregions * regions[0].length);

	return 0;
}
