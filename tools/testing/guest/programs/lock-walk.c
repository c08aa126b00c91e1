// SPDX-License-Identifier: GPL-2.0-only
/*
 * A long seeded walk through locks, unlocks, writes, volatile changes, suspends,
 * reboots, changes of /WP and of no_new_locks, and bus errors, on a blank W25Q40CL,
 * GD25Q40C or EN25Q40A. The locks and unlocks come from several processes.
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
#define CMP		0x4000
#define WORKERS		3

/* Every range that these parts can protect and a walk can reach ends at one of these. */
static const int edges_kib[CELLS + 1] = {
	0, 4, 8, 64, 128, 192, 256, 320, 384, 448, 504, 508, 512,
};

enum { LIVE, STORED, COPIES };

/* The stored copy's windows cannot be seen, so not every question about it has an answer. */
enum answer { NO, MAYBE, YES };

struct pipes {
	int orders, results;
};

/* A process that makes locks and unlocks, and what the rules remember of it. */
struct worker {
	struct pipes pipes;
	/* The cells of its last unlock, and whether that found nothing locked in each copy. */
	int unlocked;
	enum answer empty[COPIES];
	/* Of the cells that are still out, those that it surely took, and those it may have. */
	int took[COPIES], may_have_taken[COPIES];
};

struct order {
	enum { OPEN, CLOSE, LOCK, UNLOCK } action;
	int start, length;
};

/* One lock or unlock, and how things stood before it. */
struct call {
	struct worker *worker;
	bool lock, faulted;
	int named, locked;
	long result, status[COPIES];
	/* The chip's live copy was the one that the driver wants, and could be changed. */
	bool settled;
	/* It is a lock that pairs with an unlock which found nothing in this copy. */
	enum answer empty[COPIES];
};

static const char *const status_files[COPIES] = { "status", "status_nv" };
static struct worker workers[WORKERS];
static const char *device, *sysfs_dir, *simulator_dir;
static bool one_copy, volatile_only, no_new_locks, wp_low, lowered, stored_is_sure;
static int fd, locked, was_locked;
/* The cells that are surely locked in the stored copy, and those that may be. */
static int stored, stored_at_most;
/* For each cell that an unlock has taken from the stored copy, the cells that it named. */
static int taken_by[CELLS];
static long step, successes, window_writes, faults, empty_pairs, refusals;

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

/* The cells that a value of the register protects, by the datasheets' tables. */
static int range_of(long status)
{
	static const int blocks[] = { 0, 64, 128, 256, 512, 512, 512, 512 };
	static const int sectors[] = { 0, 4, 8, 16, 32, 32, 32, 512 };
	static const int esmt[] = { 0, 64, 128, 256, 384, 448, 512, 512 };
	const int *table = one_copy ? esmt : status & 0x40 ? sectors : blocks;
	int kib = table[status >> 2 & 7];
	bool bottom = status & 0x20;

	if (status & CMP) {
		kib = 512 - kib;
		bottom = !bottom;
	}

	return bottom ? cells_within(0, kib) : cells_within(512 - kib, 512);
}

static int protected_by(const char *copy)
{
	return range_of(get(copy));
}

static bool within(int part, int whole)
{
	return !(part & ~whole);
}

static bool has_range_between(int least, int most)
{
	int n, range;

	for (n = 0; n < (one_copy ? 32 : 64); n++) {
		range = range_of(n % 32 << 2 | (n < 32 ? 0 : CMP));
		if (within(least, range) && within(range, most))
			return true;
	}

	return false;
}

static bool has_range(int cells)
{
	return has_range_between(cells, cells);
}

/* A worker ends when the walk does, since its pipes are then closed. */
static void serve(int orders, int results)
{
	struct order order;
	long result;

	while (read(orders, &order, sizeof(order)) == sizeof(order)) {
		if (order.action == OPEN) {
			fd = open(device, O_RDWR);
			result = result_of(fd);
		} else if (order.action == CLOSE) {
			result = result_of(close(fd));
		} else {
			result = mtd_range_call(fd, order.action == LOCK ? MEMLOCK : MEMUNLOCK,
						order.start, order.length);
		}
		if (write(results, &result, sizeof(result)) != sizeof(result))
			break;
	}
	_exit(0);
}

static void fork_worker(struct worker *worker)
{
	int orders[2], results[2];
	pid_t pid;

	if (pipe(orders) || pipe(results))
		err(1, "pipe");
	pid = fork();
	if (pid < 0)
		err(1, "fork");

	close(orders[pid ? 0 : 1]);
	close(results[pid ? 1 : 0]);
	if (!pid)
		serve(orders[0], results[1]);
	worker->pipes = (struct pipes){ orders[1], results[0] };
}

static long ask(const struct worker *worker, struct order order)
{
	long result;

	if (write(worker->pipes.orders, &order, sizeof(order)) != sizeof(order) ||
	    read(worker->pipes.results, &result, sizeof(result)) != sizeof(result))
		errx(1, "step %ld: a worker is gone", step);

	return result;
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

/* After a fault, the driver may have forgotten what unlocks took. */
static void doubt_unlocks(void)
{
	struct worker *worker;

	for (worker = workers; worker < workers + WORKERS; worker++)
		memset(worker->took, 0, sizeof(worker->took));
	stored_at_most |= protected_by("status_nv");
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
	if (came)
		doubt_unlocks();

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

/* These cells are surely locked in @copy again, and those of @perhaps may be. */
static void came_back(int copy, int cells, int perhaps)
{
	struct worker *worker;

	for (worker = workers; worker < workers + WORKERS; worker++) {
		worker->took[copy] &= ~(cells | perhaps);
		worker->may_have_taken[copy] &= ~cells;
	}
	if (copy == STORED) {
		stored |= cells;
		stored_at_most |= (cells | perhaps) & (one_copy ? ALL : protected_by("status_nv"));
		set_taken_by(cells | perhaps, 0);
	}
}

static int surely_taken(int copy)
{
	int i, cells = 0;

	for (i = 0; i < WORKERS; i++)
		cells |= workers[i].took[copy];

	return cells;
}

static bool reaches_both_copies(void)
{
	return !one_copy && !volatile_only;
}

/* The stored copy must still be as the unlock found it. */
static void remember_unlock(const struct call *call)
{
	struct worker *worker = call->worker;
	int copy, at_most = stored_is_sure ? stored_at_most : ALL;
	enum answer empty[COPIES];

	worker->may_have_taken[LIVE] |= call->locked & ~locked;
	if (reaches_both_copies())
		worker->may_have_taken[STORED] |= call->named & at_most;
	if (call->result)
		return;

	worker->took[LIVE] |= call->named & call->locked;
	empty[LIVE] = call->named & call->locked ? NO : YES;
	empty[STORED] = empty[LIVE];
	if (reaches_both_copies()) {
		worker->took[STORED] |= call->named & stored;
		empty[STORED] = call->named & stored ? NO : call->named & at_most ? MAYBE : YES;
	}

	for (copy = 0; copy < COPIES; copy++)
		if (worker->unlocked != call->named || empty[copy] < worker->empty[copy])
			worker->empty[copy] = empty[copy];
	worker->unlocked = call->named;
}

/* An unlock that needs neither a new bit nor a trial write works even while /WP is low. */
static void judge_idle_unlock(const struct call *call)
{
	int range = range_of(call->status[LIVE]), named = call->named;
	int around = named << 1 | named | named >> 1;

	/* Unlocking everything clears SRP0, and the driver may have a write to make up for. */
	if (named == ALL || lowered || !stored_is_sure || !within(call->locked, range))
		return;

	if (!(named & call->locked) && !(reaches_both_copies() && (named & stored_at_most)))
		require(!call->result, "unlocking what is unlocked succeeds");
	if (one_copy && (around & range & ~call->locked) && !has_range(call->locked & ~named))
		require(!call->result, "widening a window succeeds");
}

/* Whether the chip showed, before the call, the value that the driver wanted in @copy. */
static bool was_visible(const struct call *call, int copy)
{
	return copy == LIVE ? call->settled : !one_copy && stored_is_sure;
}

static void require_no_growth_outside(const struct call *call, int copy)
{
	int grown = protected_by(status_files[copy]) & ~range_of(call->status[copy]);

	require(!was_visible(call, copy) || within(grown, call->named),
		"the range grows only inside the lock");
}

static void require_unchanged(const struct call *call, int copy, const char *rule)
{
	require(copy != LIVE || locked == call->locked, rule);
	require(!was_visible(call, copy) || get(status_files[copy]) == call->status[copy], rule);
}

/* A lock undoes nothing if the unlock that it pairs with found nothing. */
static void judge_pair(const struct call *call)
{
	bool all_empty = call->empty[LIVE] == YES &&
			 (!reaches_both_copies() || call->empty[STORED] == YES);
	int copy, named = call->named, range = range_of(call->status[LIVE]);
	int stored_range = range_of(call->status[STORED]);

	empty_pairs += all_empty;
	if (no_new_locks) {
		for (copy = 0; copy < COPIES; copy++)
			if (call->empty[copy] == YES)
				require_unchanged(call, copy, "an empty copy gets nothing back");
		if (all_empty && !(wp_low && call->result == -EPERM))
			require(call->result == (within(named, locked) ? 0 : -EOPNOTSUPP),
				"the errno of a lock that has nothing to put back");
		return;
	}

	if (!all_empty || !call->settled || within(named, range))
		return;

	if (call->result) {
		require(!has_range(range | named) ||
			(reaches_both_copies() &&
			 !(stored_is_sure && has_range(stored_range | named))),
			"a new lock that the chip can express is taken");
		return;
	}

	require(within(named, locked), "a new lock is exact");
	require(volatile_only || within(named, protected_by("status_nv")), "a new lock is stored");
	for (copy = 0; copy < COPIES; copy++)
		require_no_growth_outside(call, copy);
}

/* The cells that a lock which no_new_locks refuses may still put back into @copy. */
static int may_come_back(const struct call *call, int copy)
{
	if (call->empty[copy] == YES || (copy == STORED && !reaches_both_copies()))
		return 0;

	return call->worker->may_have_taken[copy] & call->named;
}

/* The cells that it must put back, as far as that can be told from outside. */
static int must_come_back(const struct call *call, int copy)
{
	int own = may_come_back(call, copy), range = range_of(call->status[copy]);
	int least = own | (copy == LIVE ? call->locked : range & stored_at_most);

	if (wp_low || call->empty[copy] != NO || !within(own, call->worker->took[copy]) ||
	    (copy == STORED && !stored_is_sure))
		return 0;

	return has_range_between(least, least | range | (surely_taken(copy) & call->named)) ?
	       own : 0;
}

static void judge_refused_lock(const struct call *call)
{
	int copy, due = must_come_back(call, STORED);

	refusals++;
	require(within(locked & ~call->locked, may_come_back(call, LIVE)),
		"a refused lock puts back only what its caller took");
	require(within(must_come_back(call, LIVE), locked) &&
		within(due, protected_by("status_nv")),
		"a refused lock puts back what its caller took");

	for (copy = 0; copy < COPIES; copy++) {
		require_no_growth_outside(call, copy);
		if (!may_come_back(call, copy))
			require_unchanged(call, copy, "a refused lock changes nothing else");
	}

	if (one_copy)
		came_back(STORED, locked & ~call->locked, 0);
	else
		came_back(STORED, due, may_come_back(call, STORED));
}

static void judge_stored_copy(const struct call *call)
{
	int named = call->named, protected = protected_by("status_nv");

	if (volatile_only || call->result) {
		require(one_copy || get("status_nv") == call->status[STORED] || !stored_is_sure ||
			(!volatile_only && call->result == -EOPNOTSUPP),
			"a volatile or refused call stores nothing");
		return;
	}

	if (!call->lock) {
		set_taken_by(named & stored, named);
		stored &= ~named;
		stored_at_most &= ~named;
	} else if (!no_new_locks || call->empty[STORED] == NO) {
		came_back(STORED, (named & locked & protected) | due_back(named), named);
	} else if (call->empty[STORED] == MAYBE) {
		came_back(STORED, 0, named);
	}

	if (stored_is_sure && !(one_copy ? stored : stored_at_most))
		require(!protected, "unlocking everything lasts");
}

/* A stored write replaces the live copy. With SRP0 and /WP low, nothing can follow it. */
static bool store_has_frozen_register(long stored_before)
{
	long status = get("status_nv");

	return !one_copy && wp_low && status != stored_before && (status & SRP0) &&
	       status == get("status");
}

static void make_call(struct call *call, int first, int end, bool with_fault)
{
	struct order order = {
		call->lock ? LOCK : UNLOCK, edges_kib[first] * KIB,
		(edges_kib[end] - edges_kib[first]) * KIB,
	};
	int copy;

	call->named = cells_within(edges_kib[first], edges_kib[end]);
	call->locked = locked;
	call->settled = !wp_low && !lowered;
	for (copy = 0; copy < COPIES; copy++) {
		call->status[copy] = get(status_files[copy]);
		/* A lock of the whole chip never pairs. */
		if (call->lock && call->named != ALL && call->worker->unlocked == call->named)
			call->empty[copy] = call->worker->empty[copy];
	}

	if (with_fault)
		arm_bus_error();
	call->result = ask(call->worker, order);
	call->faulted = with_fault && bus_error_came();
	locked = driver_calls_locked();
}

static void lock_or_unlock(struct worker *worker, bool lock, int first, int end)
{
	struct call call = { .worker = worker, .lock = lock };
	int named, before = locked;
	long result;

	make_call(&call, first, end, lrand48() % 8 == 0);
	named = call.named;
	result = call.result;

	/* A failed call that the chip would not undo ends the memory of all unlocks. */
	if (result && call.faulted && locked != before) {
		set_taken_by(ALL, 0);
		if (store_has_frozen_register(call.status[STORED]))
			before |= protected_by("status_nv") & ~named;
	}

	require(!((locked ^ before) & ~named), "a call changes only what it names");
	require(lock ? !(before & ~locked) : !(locked & ~before), "a call works in one direction");
	if (!call.faulted && lock)
		judge_pair(&call);
	if (!call.faulted && !lock)
		judge_idle_unlock(&call);
	if (!lock)
		remember_unlock(&call);

	if (!result) {
		require(lock || !(locked & named), "an unlock unlocks");
		require(!lock || !(named & ~locked) || (named & was_locked), "a lock locks");
		successes++;
		if (lock)
			worker->unlocked = 0;
		/* An unlock ends a lowering only if it changes the register. */
		if (lock || (locked != before && has_range(locked)))
			lowered = false;
	} else if (!call.faulted && lock && no_new_locks && result == -EOPNOTSUPP) {
		judge_refused_lock(&call);
	} else if (!call.faulted) {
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
	came_back(LIVE, locked, 0);
	judge_stored_copy(&call);
	if (store_has_frozen_register(call.status[STORED]))
		doubt_unlocks();
}

static void write_a_byte(int cell)
{
	bool with_fault = lrand48() % 8 == 0;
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

/* One of the workers plays flash_unlock, fw_setenv, flashrom or flash_lock. */
static void play_a_program(void)
{
	static int first, end;
	struct worker *worker = &workers[lrand48() % WORKERS];
	int kind = lrand48() % 16;

	/* Often the same range again. Ends of the chip are favoured. */
	if (!end || lrand48() % 3) {
		first = lrand48() % 3 ? lrand48() % CELLS : 0;
		end = lrand48() % 4 ? first + 1 + lrand48() % (CELLS - first) : CELLS;
	}

	if (kind < 3) {
		lock_or_unlock(worker, false, first, end);
	} else if (kind < 8) {
		lock_or_unlock(worker, false, first, end);
		write_a_byte(first);
		lock_or_unlock(worker, true, first, end);
	} else if (kind < 10) {
		lock_or_unlock(worker, false, 0, CELLS);
		lock_or_unlock(worker, true, first, end);
	} else if (kind < 15) {
		lock_or_unlock(worker, true, first, end);
	} else {
		lock_or_unlock(worker, true, 0, CELLS);
	}
}

static void sleep_and_wake(void)
{
	int before = locked;

	put("/sys/power", "pm_test", "devices");
	put("/sys/power", "state", "freeze");
	locked = driver_calls_locked();
	if (wp_low)
		doubt_unlocks();

	/* With /WP low, the stored SRP0 may keep a volatile unlock from coming back. */
	require(wp_low ? !(before & ~locked) : locked == before, "a suspend changes nothing");
	if (locked != before) {
		stored = protected_by("status_nv");
		set_taken_by(ALL, 0);
		came_back(LIVE, locked, 0);
	}
}

static void start(void)
{
	struct worker *worker;

	/* The workers outlive an unbind, but what the driver knew of them must not. */
	for (worker = workers; worker < workers + WORKERS; worker++) {
		*worker = (struct worker){ .pipes = worker->pipes };
		require(ask(worker, (struct order){ .action = OPEN }) >= 0, "the device opens");
	}

	fd = open(device, O_RDWR);
	if (fd < 0)
		err(1, "%s", device);

	locked = driver_calls_locked();
	require(locked == protected_by("status_nv"), "a boot finds what is stored");
	stored = locked;
	stored_at_most = locked;
	was_locked = 0;
	set_taken_by(ALL, 0);
	stored_is_sure = true;
	volatile_only = false;
	no_new_locks = false;
	lowered = false;
}

static void reboot(void)
{
	const char *driver = "/sys/bus/spi/drivers/spi-nor25", *name = strrchr(sysfs_dir, '/') + 1;
	int i;

	for (i = 0; i < WORKERS; i++)
		ask(&workers[i], (struct order){ .action = CLOSE });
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

	if (kind < 54) {
		play_a_program();
	} else if (kind < 62) {
		/* On a chip without a lock, it would let nothing happen. */
		no_new_locks = !no_new_locks && locked;
		put(sysfs_dir, "spi-nor25/no_new_locks", no_new_locks ? "1" : "0");
	} else if (kind < 85) {
		write_a_byte(lrand48() % CELLS);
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
	int i;

	if (argc != 6)
		errx(2, "usage: see the head of lock-walk.c");

	device = argv[1];
	sysfs_dir = argv[2];
	simulator_dir = argv[3];
	steps = atol(argv[4]);
	srand48(atol(argv[5]));
	one_copy = fgets(part, sizeof(part), open_in(simulator_dir, "part", "r")) &&
		   !strcmp(part, "en25q40a\n");

	for (i = 0; i < WORKERS; i++)
		fork_worker(&workers[i]);
	start();
	for (step = 0; step < steps; step++) {
		take_a_step();
		check_chip();
	}
	printf("%ld locks and unlocks, %ld writes into windows, %ld bus errors\n", successes,
	       window_writes, faults);
	printf("%ld locks after an idle unlock, %ld refused by no_new_locks\n", empty_pairs,
	       refusals);
	require(successes && window_writes && faults && empty_pairs && refusals,
		"the walk met each kind of step");

	return 0;
}
