// SPDX-License-Identifier: GPL-2.0-only
/*
 * Looks for priority inversion, with three threads on processor 0.
 *
 * usage: urgent-read DEVICE write|erase|lock|otp-erase|read OFFSET
 *
 * An ordinary thread makes that call again and again. Somewhere in one, a thread
 * of middle priority starts to compute, and then an urgent one reads at OFFSET.
 * The read must return while the other is still computing, which it does until
 * told to stop, or for five seconds. So a slow machine does not change the verdict.
 */

#define _GNU_SOURCE
#include <err.h>
#include <fcntl.h>
#include <pthread.h>
#include <sched.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <time.h>

#include "mtd-ops.h"

#define ROUNDS		40
#define PATIENCE_US	5000000
/* The kernel's interrupt threads are at 50. */
#define MIDDLE_PRIORITY	20
#define URGENT_PRIORITY	40
/* Where the ordinary thread works */
#define WORK_OFFSET	0x40000
#define WORK_BYTES	8192
#define SECTOR_BYTES	4096

static const char *device, *call;
static atomic_bool in_call, computing, stop_computing, finished;
static atomic_long calls, shortest_call_us = PATIENCE_US;
static sem_t start_computing;

static long long now_us(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);

	return now.tv_sec * 1000000LL + now.tv_nsec / 1000;
}

static void set_priority(int priority)
{
	struct sched_param param = { .sched_priority = priority };

	if (sched_setscheduler(0, SCHED_FIFO, &param))
		err(2, "priority %d", priority);
}

static int open_device(void)
{
	int fd = open(device, O_RDWR);

	if (fd < 0)
		err(2, "%s", device);

	return fd;
}

/*
 * The driver skips the erase of a sector that is still blank from its last erase,
 * so write a zero byte to each sector first. The byte goes at the sector's end,
 * because the urgent read expects the start of the sector to stay the same.
 */
static bool write_and_erase(int fd)
{
	long end;

	for (end = SECTOR_BYTES; end <= WORK_BYTES; end += SECTOR_BYTES)
		if (pwrite(fd, "", 1, WORK_OFFSET + end - 1) != 1)
			return false;

	return !mtd_erase(fd, WORK_OFFSET, WORK_BYTES);
}

static bool make_call(int fd, __u32 size)
{
	static char data[WORK_BYTES];

	if (!strcmp(call, "write"))
		return pwrite(fd, data, WORK_BYTES, WORK_OFFSET) == WORK_BYTES;
	if (!strcmp(call, "read"))
		return pread(fd, data, WORK_BYTES, WORK_OFFSET) == WORK_BYTES;
	if (!strcmp(call, "erase"))
		return write_and_erase(fd);
	if (!strcmp(call, "lock"))
		return !mtd_range_call(fd, calls % 2 ? MEMUNLOCK : MEMLOCK, 0, size);
	if (!strcmp(call, "otp-erase"))
		return !otp_range_call(fd, OTPERASE, 0, 256);

	errx(2, "no call '%s'", call);
}

static void *work(void *unused)
{
	int fd = open_device();
	struct mtd_info_user info;

	if (ioctl(fd, MEMGETINFO, &info))
		err(2, "%s", device);

	while (!finished) {
		long long start = now_us(), took;

		in_call = true;
		if (!make_call(fd, info.size))
			err(1, "the ordinary %s", call);
		in_call = false;
		took = now_us() - start;
		shortest_call_us = MIN(shortest_call_us, took);
		calls++;
	}

	return unused;
}

static void *compute(void *unused)
{
	set_priority(MIDDLE_PRIORITY);
	while (!sem_wait(&start_computing)) {
		long long end = now_us() + PATIENCE_US;

		computing = true;
		while (!stop_computing && now_us() < end)
			;
		computing = false;
	}

	return unused;
}

static void wait_for_next_call(void)
{
	long before = calls;

	while (calls == before)
		usleep(1000);
}

/* Each round stops the ordinary thread at another point of its call. */
static void starve_a_call(int round)
{
	wait_for_next_call();
	usleep(shortest_call_us / ROUNDS * round);
	stop_computing = false;
	sem_post(&start_computing);
	while (!computing)
		usleep(1000);
}

static void read_at(int fd, void *data, long length, long offset)
{
	if (pread(fd, data, length, offset) != length)
		err(1, "the urgent read");
}

int main(int argc, char **argv)
{
	char expected[256], found[sizeof(expected)];
	pthread_t worker, computer;
	int fd, round, behind = 0;
	long long longest = 0;
	cpu_set_t cpus;
	long offset;

	if (argc != 4)
		errx(2, "usage: urgent-read DEVICE write|erase|lock|otp-erase|read OFFSET");

	device = argv[1];
	call = argv[2];
	offset = strtol(argv[3], NULL, 0);
	fd = open_device();
	read_at(fd, expected, sizeof(expected), offset);

	CPU_ZERO(&cpus);
	CPU_SET(0, &cpus);
	if (sched_setaffinity(0, sizeof(cpus), &cpus) || sem_init(&start_computing, 0, 0) ||
	    pthread_create(&computer, NULL, compute, NULL) ||
	    pthread_create(&worker, NULL, work, NULL))
		errx(2, "cannot start the threads");
	set_priority(URGENT_PRIORITY);

	for (round = 0; round < ROUNDS; round++) {
		long long start, waited;

		starve_a_call(round);
		behind += in_call;
		start = now_us();
		read_at(fd, found, sizeof(found), offset);
		waited = now_us() - start;
		if (!computing)
			errx(1, "round %d: the read waited %lld ms, until the computing was over",
			     round, waited / 1000);
		stop_computing = true;
		if (memcmp(found, expected, sizeof(found)))
			errx(1, "round %d: the read gave wrong data", round);
		longest = MAX(longest, waited);
	}
	finished = true;
	pthread_join(worker, NULL);

	if (behind < ROUNDS / 2)
		errx(1, "only %d reads came during a call", behind);
	printf("%d reads during a call; the longest took %.1f ms\n", behind, longest / 1000.0);

	return 0;
}
