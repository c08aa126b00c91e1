// SPDX-License-Identifier: GPL-2.0-only
/*
 * A long seeded walk through locks, unlocks, writes, volatile changes, suspends,
 * reboots, changes of /WP and bus errors, on a blank W25Q40CL, GD25Q40C or EN25Q40A.
 *
 * usage: lock-walk DEVICE SYSFS_DIR SIMULATOR_DIR STEPS SEED
 *
 * The chip is cut into cells, and a set of cells is a mask. After each step, what the
 * driver calls locked and what the chip's two copies protect are held against the rules.
 */

#define _GNU_SOURCE
#include <err.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "mtd-ops.h"

#define KIB		1024
#define SIZE		(512 * KIB)
#define CELLS		12
#define ALL		((1 << CELLS) - 1)
/* Bits of the status register that nothing here asks to store: the OTP locks, QE and SRP1. */
#define NEVER_STORED	0x1f00
#define SRP0		0x80

/* Every range that these parts can protect and a walk can reach ends at one of these. */
static const int edges_kib[CELLS + 1] = {
	0, 4, 8, 64, 128, 192, 256, 320, 384, 448, 504, 508, 512,
};

static const char *device, *sysfs_dir, *simulator_dir;
static bool one_copy, volatile_only, wp_low, lowered, stored_is_sure;
static int fd, locked, stored, was_locked;
/* For each cell that an unlock has taken from the stored copy, the cells that it named. */
static int taken_by[CELLS];
static long step, successes, window_writes, faults;

static void put(const char *dir, const char *name, const char *text)
{
	FILE *file = open_in(dir, name, "w");

	if (fputs(text, file) < 0 || fclose(file))
		err(1, "step %ld: %s", step, name);
}

static long get(const char *name)
{
	FILE *file = open_in(simulator_dir, name, "r");
	long value;

	if (fscanf(file, "%li", &value) != 1)
		errx(1, "cannot read %s", name);
	fclose(file);

	return value;
}

static void require(bool holds, const char *rule)
{
	if (!holds)
		errx(1, "step %ld: %s (locked %03x, stored %03x; status %04lx, stored %04lx)", step,
		     rule, locked, stored, get("status"), get("status_nv"));
}

static int cells_within(int start_kib, int end_kib)
{
	int cell, cells = 0;

	for (cell = 0; cell < CELLS; cell++)
		if (edges_kib[cell] >= start_kib && edges_kib[cell + 1] <= end_kib)
			cells |= 1 << cell;

	return cells;
}

/* The cells that one copy protects, by the datasheets' tables. */
static int protected_by(const char *copy)
{
	static const int blocks[] = { 0, 64, 128, 256, 512, 512, 512, 512 };
	static const int sectors[] = { 0, 4, 8, 16, 32, 32, 32, 512 };
	static const int esmt[] = { 0, 64, 128, 256, 384, 448, 512, 512 };
	long status = get(copy);
	const int *table = one_copy ? esmt : status & 0x40 ? sectors : blocks;
	int kib = table[status >> 2 & 7];
	bool bottom = status & 0x20;

	if (status & 0x4000) {
		kib = 512 - kib;
		bottom = !bottom;
	}

	return bottom ? cells_within(0, kib) : cells_within(512 - kib, 512);
}

static int driver_calls_locked(void)
{
	int cell, cells = 0;

	for (cell = 0; cell < CELLS; cell++) {
		long result = mtd_range_call(fd, MEMISLOCKED, edges_kib[cell] * KIB, 1);

		require(result >= 0, "MEMISLOCKED works");
		cells |= result << cell;
	}

	return cells;
}

static void arm_bus_error(void)
{
	char count[16];

	snprintf(count, sizeof(count), "%ld", 1 + lrand48() % 40);
	put(simulator_dir, "../fail_late", lrand48() % 2 ? "1" : "0");
	put(simulator_dir, "../fail_op", count);
}

/* Whether it came. If not, it is called off. */
static bool bus_error_came(void)
{
	bool came = !get("../fail_op");

	put(simulator_dir, "../fail_op", "0");
	faults += came;

	return came;
}

static void set_taken_by(int cells, int named)
{
	int cell;

	for (cell = 0; cell < CELLS; cell++)
		if (cells & 1 << cell)
			taken_by[cell] = named;
}

/* A lock of the very range of an unlock returns these to the stored copy, whatever is live. */
static int due_back(int named)
{
	bool undoes_an_unlock = false;
	int cell, cells = 0;

	for (cell = 0; cell < CELLS; cell++) {
		undoes_an_unlock |= taken_by[cell] == named;
		cells |= !!taken_by[cell] << cell;
	}

	return undoes_an_unlock ? cells & named : 0;
}

static void judge_stored_copy(bool lock, int named, bool worked, long before)
{
	int protected = protected_by("status_nv");

	if (volatile_only || !worked) {
		require(one_copy || get("status_nv") == before || !stored_is_sure,
			"a volatile or refused call stores nothing");
		return;
	}

	if (lock) {
		stored |= (named & locked & protected) | due_back(named);
		set_taken_by(named, 0);
	} else {
		set_taken_by(named & stored, named);
		stored &= ~named;
	}

	if (stored_is_sure && !stored)
		require(!protected, "unlocking everything lasts");
}

/* A stored write replaces the live copy. With SRP0 and /WP low, nothing can follow it. */
static bool store_has_frozen_register(long stored_before)
{
	long status = get("status_nv");

	return !one_copy && wp_low && status != stored_before && (status & SRP0) &&
	       status == get("status");
}

static void lock_or_unlock(bool lock, bool with_fault)
{
	static int first, end;
	long stored_before = get("status_nv"), result;
	int named, before = locked;
	bool faulted = false;

	/* Often the same range again, as fw_setenv does. Ends of the chip are favoured. */
	if (!end || lrand48() % 3) {
		first = lrand48() % 3 ? lrand48() % CELLS : 0;
		end = lrand48() % 4 ? first + 1 + lrand48() % (CELLS - first) : CELLS;
	}
	named = cells_within(edges_kib[first], edges_kib[end]);

	if (with_fault)
		arm_bus_error();
	result = mtd_range_call(fd, lock ? MEMLOCK : MEMUNLOCK, edges_kib[first] * KIB,
				(edges_kib[end] - edges_kib[first]) * KIB);
	if (with_fault)
		faulted = bus_error_came();
	locked = driver_calls_locked();

	/* A failed call that the chip would not undo ends the memory of all unlocks. */
	if (result && faulted && locked != before) {
		set_taken_by(ALL, 0);
		if (store_has_frozen_register(stored_before))
			before |= protected_by("status_nv") & ~named;
	}

	require(!((locked ^ before) & ~named), "a call changes only what it names");
	require(lock ? !(before & ~locked) : !(locked & ~before), "a call works in one direction");
	if (!result) {
		require(lock || !(locked & named), "an unlock unlocks");
		require(!lock || !(named & ~locked) || (named & was_locked), "a lock locks");
		successes++;
		lowered = false;
	} else if (!faulted) {
		require((lock && result == -EINVAL) || (wp_low && result == -EPERM),
			"the errno fits");
		require(locked == before, "a refusal changes nothing");
	} else if (!volatile_only) {
		/* It may have failed after its stored write. */
		stored &= lock ? ALL : ~named;
		set_taken_by(ALL, 0);
		stored_is_sure = false;
	}
	was_locked |= before | stored;
	judge_stored_copy(lock, named, !result, stored_before);
}

static void write_a_byte(bool with_fault)
{
	int cell = lrand48() % CELLS;
	long at = edges_kib[cell] * KIB + step % (4 * KIB), result;
	bool in_window = protected_by("status") & ~locked & 1 << cell;
	unsigned char byte = 0xff;
	FILE *array = open_in(simulator_dir, "array", "r+");

	if (pwrite(fileno(array), &byte, 1, at) != 1)
		err(1, "array");
	if (with_fault)
		arm_bus_error();
	result = result_of(pwrite(fd, "", 1, at));
	if (pread(fileno(array), &byte, 1, at) != 1 || fclose(array))
		err(1, "array");
	lowered |= one_copy && in_window;

	require(result != 1 || !byte, "a write that worked is on the chip");
	require(!(locked & 1 << cell) || (result < 0 && byte), "a locked byte stays");
	if (with_fault && bus_error_came())
		return;

	if (locked & 1 << cell)
		require(result == -EROFS, "a locked byte gives EROFS");
	else
		require(result == 1 || (wp_low && in_window), "an unlocked byte can be written");
	window_writes += in_window && result == 1;
}

static void sleep_and_wake(void)
{
	int before = locked;

	put("/sys/power", "pm_test", "devices");
	put("/sys/power", "state", "freeze");
	locked = driver_calls_locked();
	lowered = false;

	/* With /WP low, the stored SRP0 may keep a volatile unlock from coming back. */
	require(wp_low ? !(before & ~locked) : locked == before, "a suspend changes nothing");
	if (locked != before) {
		stored = protected_by("status_nv");
		set_taken_by(ALL, 0);
	}
}

static void start(void)
{
	fd = open(device, O_RDWR);
	if (fd < 0)
		err(1, "%s", device);

	locked = driver_calls_locked();
	require(locked == protected_by("status_nv"), "a boot finds what is stored");
	stored = locked;
	was_locked = 0;
	set_taken_by(ALL, 0);
	stored_is_sure = true;
	volatile_only = false;
	lowered = false;
}

static void reboot(void)
{
	const char *driver = "/sys/bus/spi/drivers/spi-nor25", *name = strrchr(sysfs_dir, '/') + 1;

	close(fd);
	put(driver, "unbind", name);
	require(wp_low || !(stored & ~protected_by("status_nv")), "an unbind leaves the lock");
	put(simulator_dir, "power", "cycle");
	usleep(20000);
	put(driver, "bind", name);
	start();
}

static void take_a_step(void)
{
	int kind = lrand48() % 100;
	bool with_fault = lrand48() % 8 == 0;

	if (kind < 60) {
		lock_or_unlock(kind < 35, with_fault);
	} else if (kind < 85) {
		write_a_byte(with_fault);
	} else if (kind < 91 && !one_copy) {
		volatile_only = !volatile_only;
		put(sysfs_dir, "spi-nor25/volatile_protection", volatile_only ? "1" : "0");
	} else if (kind < 95) {
		wp_low = !wp_low && lrand48() % 2;
		put(simulator_dir, "wp", wp_low ? "0" : "1");
	} else if (kind < 98) {
		sleep_and_wake();
	} else {
		reboot();
	}
}

static void check_chip(void)
{
	require(driver_calls_locked() == locked, "only a lock or an unlock changes what is locked");
	require(!(get("status_nv") & NEVER_STORED), "no bit is stored unasked");

	/* With /WP low protection may be owed. A part with one copy stays lowered for a while. */
	if (!wp_low && !lowered)
		require(!(locked & ~protected_by("status")), "the chip protects what is locked");
	if (!one_copy || (!wp_low && !lowered))
		require(!(stored & ~protected_by("status_nv")), "the stored lock is whole");
}

int main(int argc, char **argv)
{
	char part[16] = "";
	long steps;

	if (argc != 6)
		errx(2, "usage: see the head of lock-walk.c");

	device = argv[1];
	sysfs_dir = argv[2];
	simulator_dir = argv[3];
	steps = atol(argv[4]);
	srand48(atol(argv[5]));
	one_copy = fgets(part, sizeof(part), open_in(simulator_dir, "part", "r")) &&
		   !strcmp(part, "en25q40a\n");

	start();
	for (step = 0; step < steps; step++) {
		take_a_step();
		check_chip();
	}
	printf("%ld locks and unlocks, %ld writes into windows, %ld bus errors\n", successes,
	       window_writes, faults);
	require(successes && window_writes && faults, "the walk met each kind of step");

	return 0;
}
