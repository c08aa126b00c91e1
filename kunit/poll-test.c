// SPDX-License-Identifier: GPL-2.0-only
/*
 * Tests when the status is polled during a job (a program, erase or status write), against a
 * simulated chip whose jobs take a known time.
 */

#include <kunit/test.h>
#include <linux/minmax.h>
#include <linux/time64.h>

#include "../drivers/mtd/spi-nor25/lib/lib.h"

#define LEARNING_JOBS	64
#define MEASURED_JOBS	64

/*
 * No job can be seen to end sooner than this, because the driver's first RDSR, which finds
 * the chip busy, takes 16 clocks at no more than 120 MHz.
 */
#define POLL_NS		133

struct chip {
	const char *name;
	s64 typical_us;
	s64 actual_us;
	/* The polls allowed per job once the estimate has settled. An erase can afford more. */
	unsigned int polls;
};

static const struct chip chips[] = {
	{ "short program at half", 25, 12, 2 },
	{ "short program as typical", 25, 25, 2 },
	{ "short program at twice", 25, 50, 2 },
	{ "page at half", 700, 350, 2 },
	{ "page as typical", 700, 700, 2 },
	{ "page at twice", 700, 1400, 2 },
	{ "sector at half", 30000, 15000, 25 },
	{ "sector as typical", 30000, 30000, 25 },
	{ "sector at twice", 30000, 60000, 25 },
	{ "chip erase at half", 5000000, 2500000, 25 },
	{ "chip erase as typical", 5000000, 5000000, 25 },
	{ "chip erase at twice", 5000000, 10000000, 25 },
};

static void describe(const struct chip *chip, char *desc)
{
	strscpy(desc, chip->name, KUNIT_PARAM_DESC_SIZE);
}

KUNIT_ARRAY_PARAM(chip, chips, describe);

struct cost {
	unsigned int polls;
	s64 late_ns;
};

/* Runs @jobs jobs of @actual_ns each, and asserts that each poll is later than the last. */
static struct cost run_jobs(struct kunit *test, struct nor25_poll_estimate *estimate, s64 actual_ns,
			    int jobs)
{
	const struct chip *chip = test->param_value;
	s64 typical_ns = chip->typical_us * NSEC_PER_USEC;
	struct cost cost = {};

	while (jobs--) {
		s64 busy_ns, now_ns = 0;

		do {
			busy_ns = now_ns;
			now_ns = nor25_poll_next(estimate, typical_ns, busy_ns);
			KUNIT_ASSERT_GT(test, now_ns, busy_ns);
			now_ns = max_t(s64, now_ns, POLL_NS);
			cost.polls++;
		} while (now_ns < actual_ns);

		cost.late_ns += now_ns - actual_ns;
		nor25_poll_update_estimate(estimate, typical_ns, busy_ns, now_ns);
	}

	return cost;
}

/* Once the estimate has settled, polling must be sparse and add at most 2% to a job's time. */
static void expect_convergence(struct kunit *test, struct nor25_poll_estimate *estimate)
{
	const struct chip *chip = test->param_value;
	s64 actual_ns = chip->actual_us * NSEC_PER_USEC;
	struct cost cost;

	run_jobs(test, estimate, actual_ns, LEARNING_JOBS);
	cost = run_jobs(test, estimate, actual_ns, MEASURED_JOBS);
	KUNIT_EXPECT_LE(test, cost.late_ns * 50, actual_ns * MEASURED_JOBS);
	KUNIT_EXPECT_LE(test, cost.polls, chip->polls * MEASURED_JOBS);
}

static void first_job_is_seen_promptly(struct kunit *test)
{
	const struct chip *chip = test->param_value;
	s64 actual_ns = chip->actual_us * NSEC_PER_USEC;
	struct nor25_poll_estimate estimate = {};
	struct cost cost = run_jobs(test, &estimate, actual_ns, 1);

	KUNIT_EXPECT_LE(test, cost.late_ns * 20, actual_ns);
	KUNIT_EXPECT_LE(test, cost.polls, 100);
}

static void converges(struct kunit *test)
{
	struct nor25_poll_estimate estimate = {};

	expect_convergence(test, &estimate);
}

static void follows_a_chip_that_changes(struct kunit *test)
{
	const struct chip *chip = test->param_value;
	struct nor25_poll_estimate estimate = {};

	run_jobs(test, &estimate, chip->actual_us * NSEC_PER_USEC * 4, LEARNING_JOBS);
	expect_convergence(test, &estimate);
	run_jobs(test, &estimate, chip->actual_us * (NSEC_PER_USEC / 4), LEARNING_JOBS);
	expect_convergence(test, &estimate);
}

/*
 * Jobs that are done at the first poll shrink the estimate. It must not get so small that
 * the time of the next poll stops advancing.
 */
static void always_moves_forward(struct kunit *test)
{
	struct nor25_poll_estimate estimate = {};

	run_jobs(test, &estimate, 1, 1000);
	expect_convergence(test, &estimate);
}

static void late_wake_up_keeps_the_estimate(struct kunit *test)
{
	const struct chip *chip = test->param_value;
	s64 typical_ns = chip->typical_us * NSEC_PER_USEC;
	s64 actual_ns = chip->actual_us * NSEC_PER_USEC;
	struct nor25_poll_estimate estimate = {};

	run_jobs(test, &estimate, actual_ns, LEARNING_JOBS);
	nor25_poll_update_estimate(&estimate, typical_ns, nor25_poll_next(&estimate, typical_ns, 0),
				   100 * actual_ns);
	KUNIT_EXPECT_LE(test, run_jobs(test, &estimate, actual_ns, 1).late_ns * 20, actual_ns);
}

/* The datasheets' maximum times are up to 33 times their typical times. */
static void recovers_from_one_slow_job(struct kunit *test)
{
	const struct chip *chip = test->param_value;
	s64 actual_ns = chip->actual_us * NSEC_PER_USEC;
	struct nor25_poll_estimate estimate = {};

	run_jobs(test, &estimate, actual_ns, LEARNING_JOBS);
	run_jobs(test, &estimate, 33 * actual_ns, 1);
	expect_convergence(test, &estimate);
}

/*
 * The expected end must be accurate, because the driver busy-waits around it on systems
 * where a sleep may end late.
 */
static void expects_the_end(struct kunit *test)
{
	const struct chip *chip = test->param_value;
	s64 typical_ns = chip->typical_us * NSEC_PER_USEC;
	s64 actual_ns = chip->actual_us * NSEC_PER_USEC, expected_ns;
	struct nor25_poll_estimate estimate = {};

	expected_ns = nor25_poll_expected_end(&estimate, typical_ns);
	KUNIT_EXPECT_EQ(test, expected_ns, typical_ns);

	run_jobs(test, &estimate, actual_ns, LEARNING_JOBS);
	expected_ns = nor25_poll_expected_end(&estimate, typical_ns);
	KUNIT_EXPECT_LE(test, abs(expected_ns - actual_ns) * 50, actual_ns);
}

static struct kunit_case poll_cases[] = {
	KUNIT_CASE_PARAM(expects_the_end, chip_gen_params),
	KUNIT_CASE_PARAM(first_job_is_seen_promptly, chip_gen_params),
	KUNIT_CASE_PARAM(converges, chip_gen_params),
	KUNIT_CASE_PARAM(follows_a_chip_that_changes, chip_gen_params),
	KUNIT_CASE_PARAM(recovers_from_one_slow_job, chip_gen_params),
	KUNIT_CASE_PARAM(always_moves_forward, chip_gen_params),
	KUNIT_CASE_PARAM(late_wake_up_keeps_the_estimate, chip_gen_params),
	{}
};

static struct kunit_suite poll_suite = {
	.name = "spi-nor25-poll",
	.test_cases = poll_cases,
};

kunit_test_suite(poll_suite);
