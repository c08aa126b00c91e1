// SPDX-License-Identifier: GPL-2.0-only
/*
 * Runs MTD work, alone or against a reader, and prints nanoseconds.
 *
 * usage: mtd-time DEVICE read|write|erase OFFSET LENGTH [READER_OFFSET GAP_US]
 *        mtd-time --all DEVICE...
 *        mtd-time --dirty DEVICE OFFSET LENGTH
 *        mtd-time --mount mtdN DIRECTORY
 *        mtd-time --log FILE
 *        mtd-time --sleep
 *
 * Writes take their data from standard input. With a reader, which reads the
 * same 4 KiB again and again with a gap between, it also prints the reader's
 * worst wait and its number of reads, and fails if the data ever differs from
 * what is there afterwards. --all erases whole devices at once. --mount
 * mounts a JFFS2 read-only, and unmounts it untimed. --log appends short lines
 * at a steady pace, and prints the time in write(): the sum and the median.
 * --sleep prints how late short sleeps end: the mean and the most.
 *
 * A driver may leave out the erase of a block that it has not written since it
 * erased it. To time real erases, first run --dirty, which writes a zero byte
 * into each 4 KiB of the range and prints nothing.
 */

#define _GNU_SOURCE
#include <err.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mount.h>
#include <sys/prctl.h>
#include <time.h>

#include "mtd-ops.h"

#define READ_SIZE	4096
#define SECTOR_SIZE	4096
#define SLEEPS		100
#define SLEEP_US	400
#define LINES		200
#define LINE_SIZE	60
#define LINE_GAP_US	100000

struct reader {
	int fd;
	long offset;
	long gap_us;
	long worst_ns;
	long reads;
	atomic_bool stop;
	char first[READ_SIZE];
};

static char data[16 << 20];

static long now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);

	return now.tv_sec * 1000000000 + now.tv_nsec;
}

static int open_device(const char *path)
{
	int fd = open(path, O_RDWR);

	if (fd < 0)
		err(1, "%s", path);

	return fd;
}

static void read_once(struct reader *reader)
{
	char found[READ_SIZE];

	if (pread(reader->fd, found, READ_SIZE, reader->offset) != READ_SIZE)
		err(1, "reader");
	if (!reader->reads++)
		memcpy(reader->first, found, READ_SIZE);
	if (memcmp(reader->first, found, READ_SIZE))
		errx(1, "the reader's data changed");
}

static void *keep_reading(void *arg)
{
	struct reader *reader = arg;

	/* Let the work begin first. */
	usleep(50);
	while (!reader->stop) {
		long start = now_ns(), waited;

		read_once(reader);
		waited = now_ns() - start;
		if (waited > reader->worst_ns)
			reader->worst_ns = waited;
		if (reader->gap_us)
			usleep(reader->gap_us);
	}

	return NULL;
}

static void work(int fd, const char *what, long offset, long length)
{
	long result;

	if (!strcmp(what, "erase"))
		result = mtd_erase(fd, offset, length) ?: length;
	else if (!strcmp(what, "write"))
		result = pwrite(fd, data, length, offset);
	else
		result = pread(fd, data, length, offset);
	if (result != length)
		err(1, "%s", what);
}

static void *erase_device(void *path)
{
	struct mtd_info_user info;
	int fd = open_device(path);

	if (ioctl(fd, MEMGETINFO, &info))
		err(1, "MEMGETINFO");
	work(fd, "erase", 0, info.size);

	return NULL;
}

static void erase_all(int count, char **paths)
{
	pthread_t threads[count];
	long start = now_ns();
	int i;

	for (i = 0; i < count; i++)
		pthread_create(&threads[i], NULL, erase_device, paths[i]);
	for (i = 0; i < count; i++)
		pthread_join(threads[i], NULL);
	printf("%ld\n", now_ns() - start);
}

static void make_dirty(const char *path, long offset, long length)
{
	int fd = open_device(path);
	long done;

	for (done = 0; done < length; done += SECTOR_SIZE)
		work(fd, "write", offset + done, 1);
}

/* Read-only, or JFFS2 would start to erase what is blank. */
static void time_mount(const char *device, const char *directory)
{
	long start = now_ns();

	if (mount(device, directory, "jffs2", MS_RDONLY, NULL))
		err(1, "mount");
	printf("%ld\n", now_ns() - start);
	if (umount(directory))
		err(1, "umount");
}

static int compare_times(const void *a, const void *b)
{
	long first = *(const long *)a, second = *(const long *)b;

	return (first > second) - (first < second);
}

static void time_log(const char *path)
{
	int i, j, fd = open(path, O_WRONLY | O_CREAT | O_APPEND, 0644);
	long times[LINES], total = 0, start;

	if (fd < 0)
		err(1, "%s", path);
	for (i = 0; i < LINES; i++) {
		for (j = 0; j < LINE_SIZE; j++)
			data[j] = 'a' + rand() % 26;
		usleep(LINE_GAP_US);
		start = now_ns();
		if (write(fd, data, LINE_SIZE) != LINE_SIZE)
			err(1, "%s", path);
		times[i] = now_ns() - start;
		total += times[i];
	}
	qsort(times, LINES, sizeof(times[0]), compare_times);
	printf("%ld %ld\n", total, (times[(LINES - 1) / 2] + times[LINES / 2]) / 2);
}

static void time_sleeps(void)
{
	long total = 0, most = 0;
	int i;

	prctl(PR_SET_TIMERSLACK, 1);
	for (i = 0; i < SLEEPS; i++) {
		long due = now_ns() + SLEEP_US * 1000, late;

		usleep(SLEEP_US);
		late = now_ns() - due;
		total += late;
		if (late > most)
			most = late;
	}
	printf("%ld %ld\n", total / SLEEPS, most);
}

int main(int argc, char **argv)
{
	static struct reader reader;
	long offset, length, start;
	pthread_t thread;

	if (argc > 2 && !strcmp(argv[1], "--all")) {
		erase_all(argc - 2, argv + 2);
		return 0;
	}
	if (argc == 5 && !strcmp(argv[1], "--dirty")) {
		make_dirty(argv[2], strtol(argv[3], NULL, 0), strtol(argv[4], NULL, 0));
		return 0;
	}
	if (argc == 4 && !strcmp(argv[1], "--mount")) {
		time_mount(argv[2], argv[3]);
		return 0;
	}
	if (argc == 3 && !strcmp(argv[1], "--log")) {
		time_log(argv[2]);
		return 0;
	}
	if (argc == 2 && !strcmp(argv[1], "--sleep")) {
		time_sleeps();
		return 0;
	}
	if (argc != 5 && argc != 7)
		errx(2, "usage: see the head of mtd-time.c");

	reader.fd = open_device(argv[1]);
	offset = strtol(argv[3], NULL, 0);
	length = strtol(argv[4], NULL, 0);
	if (length > (long)sizeof(data) ||
	    (!strcmp(argv[2], "write") && (long)fread(data, 1, length, stdin) != length))
		errx(2, "too long, or too little data");
	if (argc == 7) {
		reader.offset = strtol(argv[5], NULL, 0);
		reader.gap_us = strtol(argv[6], NULL, 0);
		pthread_create(&thread, NULL, keep_reading, &reader);
	}

	start = now_ns();
	work(open_device(argv[1]), argv[2], offset, length);
	printf("%ld", now_ns() - start);

	if (argc == 7) {
		reader.stop = 1;
		pthread_join(thread, NULL);
		printf(" %ld %ld", reader.worst_ns, reader.reads);
		read_once(&reader);
	}
	putchar('\n');

	return 0;
}
