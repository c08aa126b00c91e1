// SPDX-License-Identifier: GPL-2.0-only
/* The bounds on lowered protection, for writes and suspends at any pace. */

#include <linux/math64.h>
#include <linux/sched.h>

#include "../drivers/mtd/spi-nor25/lib/lib.h"
#include "datasheets.h"

#define SECOND		1000LL
#define MINUTE		(60 * SECOND)
#define HOUR		(60 * MINUTE)
#define DAY		(24 * HOUR)

#define WRITES_A_DAY	30

/* After a write the system stays awake, suspends for a moment, or sleeps until the next. */
enum habit { AWAKE, NAP, SLEEP, HABITS };

/* @stored_at has the times of the last stored writes, and @stored counts them all. */
struct board {
	struct kunit *test;
	struct nor25_lowering lowering;
	bool lowered;
	s64 now;
	s64 back_by;
	unsigned int stored;
	s64 stored_at[WRITES_A_DAY];
};

static void store(struct board *b, bool lowered)
{
	s64 *oldest = &b->stored_at[b->stored % WRITES_A_DAY];

	if (b->stored++ >= WRITES_A_DAY && b->now - *oldest <= DAY)
		KUNIT_ASSERT_TRUE_MSG(b->test, false, "too many stored writes at %lld ms", b->now);
	*oldest = b->now;
	b->lowered = lowered;
}

static void report(struct board *b, enum nor25_lowering_event event)
{
	if (b->lowered && nor25_lowering_decide(&b->lowering, event, b->now))
		store(b, false);
}

/* The kernel's timers may be an eighth late. */
static void stay_awake(struct board *b, s64 until)
{
	s64 timer = b->lowering.until_ms + ((b->lowering.until_ms - b->now) >> 3);

	if (b->lowered && min(timer, until) > b->back_by)
		KUNIT_ASSERT_TRUE_MSG(b->test, false, "still lowered at %lld ms", b->back_by);
	if (b->lowered && timer < until) {
		b->now = timer;
		report(b, NOR25_LOWERING_TIMER);
		KUNIT_ASSERT_FALSE(b->test, b->lowered);
	}
	b->now = until;
}

/* Lets @gap pass, and then writes into a window. */
static void write_after(struct board *b, s64 gap, enum habit habit)
{
	if (habit != AWAKE)
		report(b, NOR25_LOWERING_SUSPEND);
	if (habit == SLEEP) {
		b->now += gap;
		report(b, NOR25_LOWERING_TIMER);
	} else {
		stay_awake(b, b->now + gap);
	}

	if (!b->lowered)
		store(b, true);
	report(b, NOR25_LOWERING_WRITE);
	b->back_by = b->now + (gap >= 6 * HOUR ? 2 * SECOND : 3 * HOUR);
}

static void any_period(struct kunit *test)
{
	enum habit habit;
	unsigned int n;
	s64 period;

	for (period = SECOND; period <= 7 * DAY; period += period >> 5) {
		for (habit = AWAKE; habit < HABITS; habit++) {
			struct board b = { test };

			for (n = 0; n < 200 || b.now < DAY; n++)
				write_after(&b, period, habit);
			write_after(&b, 6 * HOUR, habit);
			stay_awake(&b, b.now + DAY);
		}
		cond_resched();
	}
}

/* Every way to mix the gaps that lie around the holds, each mix repeated for days. */
static void any_mix_of_periods(struct kunit *test)
{
	static const s64 gaps[] = {
		SECOND / 2, 2 * SECOND, HOUR, 149 * MINUTE, 151 * MINUTE, 3 * HOUR, 6 * HOUR, DAY,
	};
	unsigned int mix, n;
	enum habit habit;

	for (mix = 0; mix < BIT(3 * 5); mix++) {
		for (habit = AWAKE; habit < HABITS; habit++) {
			struct board b = { test };

			for (n = 0; n < 60; n++)
				write_after(&b, gaps[mix >> 3 * (n % 5) & 7], habit);
			stay_awake(&b, b.now + DAY);
		}
		cond_resched();
	}
}

static void a_line_a_minute(struct kunit *test)
{
	enum habit habit;

	for (habit = AWAKE; habit < HABITS; habit++) {
		struct board b = { test };

		while (b.now < 365 * DAY)
			write_after(&b, MINUTE, habit);
		KUNIT_EXPECT_TRUE(test, b.stored < 100);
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
