// SPDX-License-Identifier: GPL-2.0-only
/*
 * Replaces files until the chip's power fails, brings everything up again, and
 * checks that every file that was synced is intact.
 *
 * usage: power-cuts jffs2|ubifs SPI_DEVICE SIMULATOR_DIR COUNT SEED [erases]
 *
 * With "erases", each cut falls in an erase, whose block then reads blank but is
 * only weakly erased. It must be erased again after the next mount. The driver
 * stays bound through every other cut, so that what it remembers about the block
 * is tested too.
 *
 * The chip must be mtd0 and, for UBIFS, hold a UBI volume with its VID header
 * at 192. Documentation/power.rst says why.
 */

#define _GNU_SOURCE
#include <err.h>
#include <fcntl.h>
#include <mtd/ubi-user.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mount.h>
#include <unistd.h>

#define DRIVER		"/sys/bus/spi/drivers/spi-nor25"
#define FILES		6
#define MOST_BYTES	12000

static const char *type, *spi_device, *simulator_dir;
static bool in_erases;

/* A version stands for a file's whole contents; 0 is no file. */
static int synced[FILES], attempted[FILES];

static void put(const char *dir, const char *name, const char *text)
{
	int dir_fd = open(dir, O_PATH), fd = openat(dir_fd, name, O_WRONLY);

	if (write(fd, text, strlen(text)) < 0)
		err(1, "%s/%s", dir, name);
	close(fd);
	close(dir_fd);
}

/* Does this file of the simulator start with that word? */
static bool shows(const char *name, const char *word)
{
	int dir_fd = open(simulator_dir, O_PATH), fd = openat(dir_fd, name, O_RDONLY);
	char text[16] = "";

	if (read(fd, text, sizeof(text) - 1) < 0)
		err(1, "%s", name);
	close(fd);
	close(dir_fd);

	return !strncmp(text, word, strlen(word));
}

static void ubi_control(unsigned long request, void *argument)
{
	int fd;

	if (strcmp(type, "ubifs"))
		return;

	fd = open("/dev/ubi_ctrl", O_RDONLY);
	if (ioctl(fd, request, argument) < 0)
		err(1, "UBI");
	close(fd);
}

static void start(void)
{
	struct ubi_attach_req attach = { .vid_hdr_offset = 192 };

	ubi_control(UBI_IOCATT, &attach);
	if (mount(strcmp(type, "ubifs") ? "mtd0" : "ubi0_0", "mnt", type, 0, NULL))
		err(1, "mount");
}

static void stop(void)
{
	int ubi = 0;

	if (umount("mnt"))
		err(1, "umount");
	ubi_control(UBI_IOCDET, &ubi);
}

static long contents(int version, char *data)
{
	unsigned short seed[3] = { 1, version, version >> 16 };
	long i, length = 1 + nrand48(seed) % MOST_BYTES;

	for (i = 0; i < length; i++)
		data[i] = nrand48(seed) >> 8;

	return length;
}

static const char *path_of(int file)
{
	static char path[16];

	snprintf(path, sizeof(path), "mnt/%d", file);

	return path;
}

static bool has_version(int file, int version)
{
	char expected[MOST_BYTES], found[MOST_BYTES + 1];
	int fd = open(path_of(file), O_RDONLY);
	long length = read(fd, found, sizeof(found));

	close(fd);
	if (fd < 0 || !version)
		return fd < 0 && !version;

	return length == contents(version, expected) && !memcmp(found, expected, length);
}

static bool sync_and_close(int fd)
{
	bool done = !fsync(fd);

	return !close(fd) && done;
}

static bool replace(int file, int version)
{
	char data[MOST_BYTES];
	long length = contents(version, data);
	bool written;
	int fd;

	unlink("mnt/new");
	fd = open("mnt/new", O_WRONLY | O_CREAT | O_EXCL, 0600);
	written = write(fd, data, length) == length;
	if (!sync_and_close(fd) || !written)
		return false;

	attempted[file] = version;
	if (rename("mnt/new", path_of(file)) || !sync_and_close(open("mnt", O_RDONLY)))
		return false;
	synced[file] = version;

	return true;
}

/* JFFS2 and UBI erase a blank block in the background, since it lacks their header. */
static void wait_for_new_erase(int cut)
{
	int seconds;

	for (seconds = 0; !shows("weak_sectors", "none"); seconds++) {
		if (seconds == 60)
			errx(1, "cut %d: the weak block was not erased again", cut);
		sleep(1);
	}
}

static void cut_once(int cut)
{
	bool rebind = !in_erases || cut % 2;
	static int version;
	char text[16];
	int file;

	snprintf(text, sizeof(text), "%ld", 1 + lrand48() % (in_erases ? 8 : 150));
	put(simulator_dir, in_erases ? "cut_after_erases" : "cut_after", text);
	while (replace(lrand48() % FILES, ++version))
		;
	if (shows("power", "on"))
		errx(1, "cut %d: a write failed while the power was on", cut);
	if (in_erases && shows("weak_sectors", "none"))
		errx(1, "cut %d: no sector is weak", cut);

	stop();
	if (rebind)
		put(DRIVER, "unbind", spi_device);
	put(simulator_dir, "power", "on");
	usleep(20000);
	if (rebind)
		put(DRIVER, "bind", spi_device);
	start();

	for (file = 0; file < FILES; file++) {
		if (has_version(file, attempted[file]))
			synced[file] = attempted[file];
		else if (!has_version(file, synced[file]))
			errx(1, "cut %d: file %d is damaged", cut, file);
		attempted[file] = synced[file];
	}
	if (in_erases)
		wait_for_new_erase(cut);
}

int main(int argc, char **argv)
{
	int cut;

	in_erases = argc == 7 && !strcmp(argv[6], "erases");
	if (argc != 6 && !in_erases)
		errx(2, "usage: see the head of power-cuts.c");

	type = argv[1];
	spi_device = argv[2];
	simulator_dir = argv[3];
	srand48(atol(argv[5]));
	put(simulator_dir, "seed", argv[5]);
	if (in_erases)
		put(simulator_dir, "blank_when_cut", "1");

	start();
	for (cut = 1; cut <= atoi(argv[4]); cut++)
		cut_once(cut);
	stop();

	return 0;
}
