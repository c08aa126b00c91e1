// SPDX-License-Identifier: GPL-2.0-only
/*
 * On a part without volatile status writes, the driver must lower the protection with a
 * non-volatile ("stored") write before it can write to unlocked bytes inside the protected
 * range (a "window"), and raise it with another. These tests check, for any timing of writes
 * and suspends, the bounds on the number of stored writes and on the time until the raise.
 */

#include <linux/math64.h>
#include <linux/sched.h>

#include "../drivers/mtd/spi-nor25/lib/lib.h"
#include "datasheets.h"

#define SECOND		1000LL
#define MINUTE		(60 * SECOND)
#define HOUR		(60 * MINUTE)
#define DAY		(24 * HOUR)

#define WRITES_A_DAY	30

/* Between two writes the system stays awake, suspends for a moment, or stays suspended. */
enum sleep_mode { AWAKE, BRIEF_SUSPEND, LONG_SUSPEND, SLEEP_MODES };

/*
 * @raise_by is the time by which the protection must be raised again. @stored_at is a ring
 * of the times of the latest stored writes, and @nstored counts all of them. Times are in
 * ms.
 */
struct board {
	struct kunit *test;
	struct nor25_lowering lowering;
	bool lowered;
	s64 now;
	s64 raise_by;
	unsigned int nstored;
	s64 stored_at[WRITES_A_DAY];
};

static void store(struct board *b, bool lowered)
{
	s64 *oldest = &b->stored_at[b->nstored % WRITES_A_DAY];

	if (b->nstored++ >= WRITES_A_DAY && b->now - *oldest <= DAY)
		KUNIT_ASSERT_TRUE_MSG(b->test, false, "too many stored writes at %lld ms", b->now);
	*oldest = b->now;
	b->lowered = lowered;
}

static void report(struct board *b, enum nor25_lowering_event event)
{
	if (b->lowered && nor25_lowering_decide(&b->lowering, event, b->now))
		store(b, false);
}

/* Advances to @until, and fires the timer an eighth late, as a kernel timer may be. */
static void stay_awake(struct board *b, s64 until)
{
	s64 timer = b->lowering.until_ms + ((b->lowering.until_ms - b->now) >> 3);

	if (b->lowered && min(timer, until) > b->raise_by)
		KUNIT_ASSERT_TRUE_MSG(b->test, false, "still lowered at %lld ms", b->raise_by);
	if (b->lowered && timer < until) {
		b->now = timer;
		report(b, NOR25_LOWERING_TIMER);
		KUNIT_ASSERT_FALSE(b->test, b->lowered);
	}
	b->now = until;
}

/* Lets @gap pass, and then writes into a window. */
static void write_after(struct board *b, s64 gap, enum sleep_mode sleep_mode)
{
	if (sleep_mode != AWAKE)
		report(b, NOR25_LOWERING_SUSPEND);
	if (sleep_mode == LONG_SUSPEND) {
		b->now += gap;
		report(b, NOR25_LOWERING_TIMER);
	} else {
		stay_awake(b, b->now + gap);
	}

	if (!b->lowered)
		store(b, true);
	report(b, NOR25_LOWERING_WRITE);
	b->raise_by = b->now + (gap >= 6 * HOUR ? 2 * SECOND : 3 * HOUR);
}

static void any_period(struct kunit *test)
{
	enum sleep_mode sleep_mode;
	unsigned int n;
	s64 period;

	for (period = SECOND; period <= 7 * DAY; period += period >> 5) {
		for (sleep_mode = AWAKE; sleep_mode < SLEEP_MODES; sleep_mode++) {
			struct board b = { test };

			for (n = 0; n < 200 || b.now < DAY; n++)
				write_after(&b, period, sleep_mode);
			write_after(&b, 6 * HOUR, sleep_mode);
			stay_awake(&b, b.now + DAY);
		}
		cond_resched();
	}
}

/*
 * Tries every cycle of five gaps between writes. The gaps lie on both sides of the two times
 * for which the driver keeps the protection lowered, 1 s and 150 minutes.
 */
static void any_mix_of_periods(struct kunit *test)
{
	static const s64 gaps[] = {
		SECOND / 2, 2 * SECOND, HOUR, 149 * MINUTE, 151 * MINUTE, 3 * HOUR, 6 * HOUR, DAY,
	};
	unsigned int mix, n;
	enum sleep_mode sleep_mode;

	for (mix = 0; mix < BIT(3 * 5); mix++) {
		for (sleep_mode = AWAKE; sleep_mode < SLEEP_MODES; sleep_mode++) {
			struct board b = { test };

			for (n = 0; n < 60; n++)
				write_after(&b, gaps[mix >> 3 * (n % 5) & 7], sleep_mode);
			stay_awake(&b, b.now + DAY);
		}
		cond_resched();
	}
}

static void a_line_a_minute(struct kunit *test)
{
	enum sleep_mode sleep_mode;

	for (sleep_mode = AWAKE; sleep_mode < SLEEP_MODES; sleep_mode++) {
		struct board b = { test };

		while (b.now < 365 * DAY)
			write_after(&b, MINUTE, sleep_mode);
		KUNIT_EXPECT_TRUE(test, b.nstored <= 9);
	}
}

static void a_shutdown_always_raises(struct kunit *test)
{
	unsigned int writes, n;

	for (writes = 1; writes < 20; writes++) {
		struct board b = { test };

		for (n = 0; n < writes; n++)
			write_after(&b, MINUTE, AWAKE);
		report(&b, NOR25_LOWERING_SHUTDOWN);
		KUNIT_EXPECT_FALSE(test, b.lowered);
	}
}

static struct kunit_case lowering_cases[] = {
	KUNIT_CASE(any_period),
	KUNIT_CASE(any_mix_of_periods),
	KUNIT_CASE(a_line_a_minute),
	KUNIT_CASE(a_shutdown_always_raises),
	{}
};

static struct kunit_suite lowering_suite = {
	.name = "spi-nor25-lowering",
	.test_cases = lowering_cases,
};

kunit_test_suite(lowering_suite);
