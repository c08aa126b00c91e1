/* SPDX-License-Identifier: GPL-2.0-only */
/* A model of the status register and an oracle for the rules, to play lib/wp.c against. */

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

enum lock_action {
	LOCK, UNLOCK, SOFTWARE, HARDWARE, FREEZE, POWER_CYCLE, SUSPEND, FLIP_WP, FLIP_NO_NEW_LOCKS,
};

/*
 * @fail_at is 0, or n + 1 if the request breaks off after n writes. @caller is
 * a process from 1 to CALLERS, or 0 for one that makes no other call.
 */
struct lock_step {
	u8 action;
	bool is_volatile;
	u8 fail_at;
	u8 caller;
	u32 sectors;
};

/* A process's last unlock, if it has @sectors. In an @empty copy it found nothing locked. */
struct last_unlock {
	u32 sectors;
	bool empty[NOR25_COPIES];
};

/*
 * What the rules make of one copy. @requested has, by sector, the unlock that took it.
 * @unlocked_by has, by caller, the part of @unlocked that its unlocks took.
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
 * struct test_state - all that a step can change
 * @live: the chip's live copy
 * @stored: its stored one
 * @wp_low: its /WP pin
 * @stored_hidden: a bootloader's volatile bits still hide @stored
 * @restore_failed: the chip has had its way, so @copies are only a lower bound
 * @rules: the board's
 * @copies: the oracle's state
 * @last_unlocks: the rest of it, by caller
 * @wp: the driver's state
 * @extents: room for @wp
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

/*
 * The chip is cut wherever a protected range or a request can end, so sectors
 * differ in size, and a bitmap of them fits in one word.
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

/* A range that starts and ends inside a page. */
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

/* KUNIT_ASSERT would cost more than the code under test, millions of times over. */
static inline void require(struct harness *h, bool holds, const char *rule)
{
	if (unlikely(!holds))
		harness_fail(h, rule);
}

static inline u16 nth_pattern(unsigned int n)
{
	return (n & 0x1f) << 2 | (n & 0x20) << 9;
}

#endif
