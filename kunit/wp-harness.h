/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A test harness for lib/wp.c. It simulates a chip's status register and makes the calls
 * that the driver would make (wp-harness.c). An oracle, which is an independent
 * implementation of the rules of protection, predicts each result (wp-oracle.c).
 *
 * The register has two copies: "stored" is the datasheet's non-volatile bits, and "live" its
 * volatile ones, which are in force. It is "frozen" while SRP1, or SRP0 and a low /WP, lock
 * it. A "window" is bytes that the user has unlocked but that the chip's one protected range
 * still covers. A "pattern" is a value of CMP and S6..S2, the bits that select that range.
 * To "put back" is to lock again what an unlock removed.
 */

#ifndef NOR25_KUNIT_WP_HARNESS_H
#define NOR25_KUNIT_WP_HARNESS_H

#include "../drivers/mtd/spi-nor25/lib/lib.h"
#include "datasheets.h"

#define SRP0		0x0080
#define PATTERNS	64
#define MAX_SECTORS	31
#define MAX_STEPS	40
#define ALL_RANGES	8
#define CALLERS		4

/*
 * SOFTWARE, HARDWARE and FREEZE request the software, hardware and power-cycle modes of
 * status register protection. The actions after them are events and not requests.
 */
enum lock_action {
	LOCK, UNLOCK, SOFTWARE, HARDWARE, FREEZE, POWER_CYCLE, SUSPEND, FLIP_WP, FLIP_NO_NEW_LOCKS,
};

/**
 * struct lock_step - one request or event in a sequence
 * @action: an &enum lock_action
 * @is_volatile: the request is to change only the live copy
 * @fail_at: 0, or the point at which an I/O error ends the request, counted from 1. There is a
 *	point before each status write, and one after the last write of each plan.
 * @caller: a process from 1 to CALLERS, or 0 for a process that makes no other call
 * @sectors: the range to lock or unlock, as a bitmap
 */
struct lock_step {
	u8 action;
	bool is_volatile;
	u8 fail_at;
	u8 caller;
	u32 sectors;
};

/*
 * A process's last unlock; @sectors is zero if there is none. @empty is true for each copy
 * in which that unlock found nothing locked.
 */
struct last_unlock {
	u32 sectors;
	bool empty[NOR25_COPIES];
};

/**
 * struct copy - the oracle's view of one copy of the register, in bitmaps of sectors
 * @bits: the value that the copy should have
 * @bp_encoding: its pattern before the first unlock that is not yet put back
 * @cleared_srp0: an unlock has cleared SRP0, so putting back must set it again
 * @locked: the sectors in which a write must be refused
 * @unlocked: the sectors that unlocks have removed and no lock has put back
 * @unlocked_by_volatile: the part of @unlocked that volatile unlocks removed
 * @unlocked_by: for each caller, the part of @unlocked that it removed
 * @requested: for each sector, the range of the unlock that removed it
 */
struct copy {
	u16 bits;
	u16 bp_encoding;
	bool cleared_srp0;
	u32 locked;
	u32 unlocked;
	u32 unlocked_by_volatile;
	u32 unlocked_by[CALLERS + 1];
	u32 requested[MAX_SECTORS];
};

/**
 * struct test_state - everything that a step can change
 * @live: the simulated chip's live copy
 * @stored: the simulated chip's stored copy
 * @wp_low: the /WP pin is low
 * @stored_hidden: a bootloader's volatile write made the copies differ before the probe, and
 *	no stored write has replaced @stored since
 * @restore_failed: the chip has departed from the oracle's prediction for a valid reason, such
 *	as a frozen register. @copies then gives only the least that must stay locked.
 * @rules: what the board allows
 * @copies: the oracle's view of each copy
 * @last_unlocks: the oracle's record of each caller's last unlock
 * @wp: the driver's state
 * @extents: the memory for the extent lists in @wp
 */
struct test_state {
	u16 live;
	u16 stored;
	bool wp_low;
	bool stored_hidden;
	bool restore_failed;
	struct nor25_wp_rules rules;
	struct copy copies[NOR25_COPIES];
	struct last_unlock last_unlocks[CALLERS + 1];
	struct nor25_wp wp;
	struct nor25_extent extents[NOR25_COPIES][MAX_SECTORS];
};

/**
 * struct harness - a simulated chip, and the sequence of steps played on it
 * @test: the running test
 * @sheet: the part as its datasheet describes it
 * @part: the part as the driver describes it
 * @has_volatile: the part has volatile status writes
 * @range_bits: the status bits that select the protected range
 * @srp1: the SRP1 bit, or zero if the part has none
 * @wp_disable: QE or WPDIS, if setting it is known to disable the /WP pin
 * @nsectors: the number of sectors
 * @borders: the start of each sector, and then the size of the chip
 * @all: the bitmap of all sectors
 * @protects: the sectors that each pattern protects
 * @state: everything that a step can change
 * @decision: the driver's decision on the latest request
 * @spare: the arrays in which the driver builds its next extent lists
 * @fail_at: counts down to the injected I/O error; zero if there is none to come
 * @probe_live: the live copy at probe
 * @probe_stored: the stored copy at probe
 * @probe_rules: the board's rules at probe
 * @steps: the steps since the probe, for the report of a failure
 * @nsteps: the number of @steps
 *
 * A "sector" here is not an erase sector. The chip is divided at each address where a
 * protected range or a request can start or end, so that a bitmap of sectors fits in a u32.
 */
struct harness {
	struct kunit *test;
	const struct sheet *sheet;
	struct nor25_part part;
	bool has_volatile;
	u16 range_bits, srp1, wp_disable;
	unsigned int nsectors;
	u32 borders[MAX_SECTORS + 1];
	u32 all;
	u32 protects[PATTERNS];

	struct test_state *state;
	struct nor25_wp_decision decision;
	struct nor25_extent spare[NOR25_COPIES][MAX_SECTORS];
	unsigned int fail_at;

	u16 probe_live, probe_stored;
	struct nor25_wp_rules probe_rules;
	struct lock_step steps[MAX_STEPS];
	unsigned int nsteps;
};

/* Three bytes that straddle the start of the last 4 KiB, so that neither end is aligned. */
#define UNALIGNED_START(size)	((size) - SZ_4K - 1)
#define UNALIGNED_END(size)	((size) - SZ_4K + 2)

/* wp-harness.c */
struct harness *harness_new(struct kunit *test, bool without_volatile);
void harness_fail(struct harness *h, const char *rule);
u32 harness_sectors(const struct harness *h, u32 start, u32 end);
struct nor25_range harness_range(const struct harness *h, u32 sectors);
u32 harness_protects(const struct harness *h, u16 status);
int harness_find_pattern(const struct harness *h, u32 sectors);
u32 harness_nth_range(const struct harness *h, unsigned int n);
u16 harness_top_pattern(const struct harness *h, unsigned int n);
bool harness_is_frozen(const struct harness *h);
void harness_probe(struct harness *h, u16 live, u16 stored, struct nor25_wp_rules rules);
void harness_begin_call(struct harness *h);
int harness_decide(struct harness *h, const struct nor25_wp_request *request);
bool harness_refusal_puts_back(const struct harness *h);
int harness_execute(struct harness *h, unsigned int fail_at);
void harness_check_locked_bytes(struct harness *h, u32 sectors, u32 locked);
u32 harness_listed_windows(struct harness *h);

/* wp-oracle.c */
void oracle_step(struct harness *h, struct lock_step step);

/* This runs millions of times, and KUNIT_ASSERT() would cost more than the code under test. */
static inline void require(struct harness *h, bool holds, const char *rule)
{
	if (unlikely(!holds))
		harness_fail(h, rule);
}

/* Bits 4..0 of @n become S6..S2, and bit 5 becomes CMP (S14). */
static inline u16 nth_pattern(unsigned int n)
{
	return (n & 0x1f) << 2 | (n & 0x20) << 9;
}

#endif
