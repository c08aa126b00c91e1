// SPDX-License-Identifier: GPL-2.0-only
/*
 * Tests the status writes that lib/status-plan.c plans, by playing them on a simulated
 * register. "Stored" and "live" are the datasheet's non-volatile and volatile status bits,
 * and "wanted" is what the driver intends to be live. The register is "frozen" while SRP1,
 * or SRP0 and a low /WP, lock it.
 */

#include <linux/sched.h>

#include "../drivers/mtd/spi-nor25/lib/lib.h"
#include "datasheets.h"

#define SRP0		0x0080
#define NOT_SETTINGS	0x8003	/* SUS, WEL and BUSY */

/* The bits of one part, from its datasheet. */
struct layout {
	const char *name;
	u16 range;
	u16 srp1;
	u16 wp_disable;	/* QE or WPDIS */
	u16 one_time;
	bool has_volatile;
};

static const struct layout layouts[] = {
	{ "w25q40cl", 0x407c, 0x0100, 0x0200, 0x3800, true },
	{ "w25q16cl", 0x407c, 0x0100, 0x0200, 0x3800, true },
	{ "gd25q40c", 0x407c, 0x0100, 0x0200, 0x0400, true },
	{ "en25q40a", 0x003c, 0, 0x0040 },
	{ "w25p10", 0x001c },
	{ "w25p20", 0x001c },
	{ "w25p40", 0x001c },
};

static void describe(const struct layout *layout, char *desc)
{
	strscpy(desc, layout->name, KUNIT_PARAM_DESC_SIZE);
}

KUNIT_ARRAY_PARAM(layout, layouts, describe);

/* One state of the register and of the driver's knowledge, and one request. */
struct test_input {
	struct kunit *test;
	const struct layout *layout;
	const struct nor25_part *part;
	u16 settings;
	u16 live;
	u16 stored;
	u16 wanted;
	bool stored_unknown;
	struct nor25_status_request request;
};

struct chip {
	u16 live;
	u16 stored;
	u16 one_time;
	bool wp_low;
};

/* This runs millions of times, and KUNIT_ASSERT() would cost more than the code under test. */
static void require(const struct test_input *t, bool holds, const char *invariant)
{
	if (likely(holds))
		return;

	KUNIT_ASSERT_TRUE_MSG(t->test, holds,
			      "%s: live %04x stored %04x%s wanted %04x, request %04x in %04x, one-time %04x, store %d",
			      invariant, t->live, t->stored, t->stored_unknown ? "?" : "",
			      t->wanted, t->request.bits, t->request.mask, t->request.one_time,
			      t->request.store);
}

static u16 requested(const struct test_input *t, u16 value)
{
	return (value & ~t->request.mask) | (t->request.bits & t->request.mask);
}

/* Returns false if the register is frozen. */
static bool chip_write(const struct test_input *t, struct chip *chip,
		       const struct nor25_status_write *write)
{
	u16 both_srp = SRP0 | t->layout->srp1, old = write->store ? chip->stored : chip->live;

	require(t, !(write->value & ~t->settings & ~t->request.one_time),
		"no one-time bit unless requested");
	require(t, !t->layout->srp1 || (write->value & both_srp) != both_srp ||
		(t->request.bits & t->request.mask & both_srp) == both_srp,
		"never frozen for good unless requested");
	require(t, write->store || t->layout->has_volatile,
		"no volatile write where there is none");
	require(t, !(write->value & ~old & both_srp) || !((write->value ^ old) & t->layout->range),
		"the range is right before SRP can freeze it");
	require(t, !write->store || !t->layout->has_volatile ||
		!((write->value ^ t->stored) & t->settings & ~t->request.mask),
		"no stored bit changes unless requested, not even for a moment");

	if ((chip->live & t->layout->srp1) ||
	    (chip->wp_low && (chip->live & (SRP0 | t->layout->wp_disable)) == SRP0))
		return false;

	chip->live = write->value & t->settings;
	if (write->store) {
		chip->stored = chip->live;
		chip->one_time |= write->value & ~t->settings;
	}

	return true;
}

/* Plans @request and plays it. Returns the number of writes, or -EPERM. */
static int play(const struct test_input *t, struct chip *chip, u16 *wanted, bool stored_unknown,
		const struct nor25_status_request *request)
{
	/* Pretend that a bad read showed every OTP lock bit as set. No write may copy them. */
	struct nor25_status_bits bits = {
		.live = chip->live | t->layout->one_time | NOT_SETTINGS,
		.stored = chip->stored,
		.wanted = *wanted,
		.stored_unknown = stored_unknown,
	};
	struct nor25_status_goal goal = nor25_status_goal(&bits, request);
	struct nor25_status_plan plan;
	struct chip before = *chip;
	unsigned int i;

	if (nor25_status_plan(t->part, &bits, &goal, &plan)) {
		require(t, chip->live & t->layout->srp1, "refused only if frozen");
		return -EPERM;
	}

	if (plan.nwrites)
		require(t, plan.undo.value == (plan.undo.store ? before.stored : before.live),
			"the undo is the old value");
	for (i = 0; i < plan.nwrites; i++)
		if (!chip_write(t, chip, &plan.writes[i]))
			return -EPERM;

	require(t, plan.stored == chip->stored, "the plan knows what is stored");
	*wanted = plan.wanted;

	return plan.nwrites;
}

/*
 * Plays the request, and then an empty request, which restores the volatile bits that a
 * stored write has overwritten. Returns the result of the first.
 */
static int play_both(const struct test_input *t, struct chip *chip)
{
	static const struct nor25_status_request empty;
	u16 wanted = t->wanted;
	int writes;

	*chip = (struct chip){ t->live, t->stored, .wp_low = chip->wp_low };
	writes = play(t, chip, &wanted, t->stored_unknown, &t->request);
	play(t, chip, &wanted, false, &empty);

	return writes;
}

static void check_request(const struct test_input *t)
{
	bool stores = t->request.store || !t->layout->has_volatile;
	u16 stored = t->layout->has_volatile ? t->stored : t->wanted;
	u16 live = requested(t, t->wanted);
	struct chip chip = {};
	int writes = play_both(t, &chip);
	bool must_apply;

	if (stores)
		stored = requested(t, stored);
	if (live & ~stored & t->layout->srp1)
		live &= ~SRP0;
	must_apply = stored != t->stored || live != t->live || t->request.one_time ||
		     (t->request.store && t->stored_unknown);

	if (t->live & t->layout->srp1) {
		require(t, writes == (must_apply ? -EPERM : 0), "a frozen register is not written");
		return;
	}
	require(t, must_apply ? writes > 0 : !writes, "it writes if, and only if, it must");
	require(t, chip.stored == stored, "what is stored is what was requested");
	require(t, chip.live == live, "what is live is what was requested");
	require(t, chip.one_time == t->request.one_time, "the one-time bits are those requested");

	if (!stores || !t->layout->has_volatile || t->live != t->wanted ||
	    (t->request.mask & t->layout->range))
		return;

	chip.wp_low = true;
	play_both(t, &chip);
	require(t, nor25_range_covers(nor25_protect_decode(t->part, chip.live),
				      nor25_protect_decode(t->part, t->wanted)),
		"a low /WP does not cost a volatile lock");
}

static void check_stored_and_live(struct test_input *t, u16 mask, u16 bits)
{
	t->request = (struct nor25_status_request){ mask, bits, .store = true };
	check_request(t);

	t->request.store = false;
	check_request(t);
}

static void check_range_requests(struct test_input *t, u16 pattern)
{
	check_stored_and_live(t, t->layout->range, pattern);
	check_stored_and_live(t, t->layout->range | SRP0, pattern);
	check_stored_and_live(t, t->layout->range | SRP0, pattern | SRP0);
}

/* Checks each kind of request that the driver makes without changing the range. */
static void check_other_requests(struct test_input *t)
{
	const struct layout *layout = t->layout;
	u16 both_srp = SRP0 | layout->srp1;

	t->request = (struct nor25_status_request){};
	check_request(t);
	check_stored_and_live(t, both_srp, 0);
	check_stored_and_live(t, both_srp, SRP0);
	check_stored_and_live(t, layout->wp_disable, 0);
	check_stored_and_live(t, layout->wp_disable, layout->wp_disable);
	if (!layout->srp1)
		return;

	t->request = (struct nor25_status_request){ both_srp, layout->srp1 };
	check_request(t);
	t->request = (struct nor25_status_request){
		.mask = t->settings, .bits = t->wanted | both_srp, .store = true,
	};
	check_request(t);
	t->request = (struct nor25_status_request){
		.one_time = layout->one_time & -layout->one_time,
		.store = true,
	};
	check_request(t);
}

/* Steps through every value within @mask. Returns false once it is back at zero. */
static bool next_value(u16 *value, u16 mask)
{
	*value = (*value - mask) & mask;

	return *value;
}

/*
 * The driver stores SRP1 only together with SRP0, which freezes the register permanently. It
 * sets a volatile SRP1 only with SRP0 clear.
 */
static bool can_occur(const struct test_input *t)
{
	if (t->stored & t->layout->srp1)
		return t->wanted == t->stored && (t->stored & SRP0);

	return !(t->wanted & t->layout->srp1) || !(t->wanted & SRP0);
}

static struct test_input new_input(struct kunit *test)
{
	const struct layout *layout = test->param_value;

	return (struct test_input){
		.test = test,
		.layout = layout,
		.part = nor25_test_part(test, layout->name),
		.settings = layout->range | SRP0 | layout->srp1 | layout->wp_disable,
	};
}

static void settings_match_the_datasheet(struct kunit *test)
{
	struct test_input t = new_input(test);

	KUNIT_EXPECT_EQ(test, nor25_status_settings(t.part), t.settings);
}

/*
 * The planner cares only whether a new range equals the stored one, the wanted one or
 * neither, so three ranges are enough.
 */
static void check_state(struct test_input *t)
{
	u16 range = t->layout->range, other = ~t->wanted & range;

	if (other == (t->stored & range))
		other ^= BIT(2);

	check_other_requests(t);
	check_range_requests(t, t->stored & range);
	check_range_requests(t, t->wanted & range);
	check_range_requests(t, other);
}

static void every_state(struct kunit *test)
{
	struct test_input t = new_input(test);

	do {
		do {
			if (!can_occur(&t))
				continue;

			/*
			 * The live copy equals the stored one after a loss of power, and on
			 * a part without volatile writes also while its protection is
			 * lowered for a write.
			 */
			t.live = t.stored;
			t.stored_unknown = false;
			check_state(&t);
			if (!t.layout->has_volatile)
				continue;

			t.live = t.wanted;
			check_state(&t);
			t.stored_unknown = true;
			check_state(&t);
		} while (next_value(&t.wanted, t.settings));
		cond_resched();
	} while (next_value(&t.stored, t.settings));
}

/* Requests every range from every stored value, with and without a volatile QE. */
static void every_range(struct kunit *test)
{
	struct test_input t = new_input(test);
	u16 pattern = 0, qe = 0;

	do {
		do {
			t.wanted = t.stored | qe;
			t.live = t.wanted;
			if (!can_occur(&t))
				continue;

			do
				check_range_requests(&t, pattern);
			while (next_value(&pattern, t.layout->range));
		} while (next_value(&qe, t.layout->has_volatile ? t.layout->wp_disable : 0));
	} while (next_value(&t.stored, t.settings));
}

static struct kunit_case status_plan_cases[] = {
	KUNIT_CASE_PARAM(settings_match_the_datasheet, layout_gen_params),
	KUNIT_CASE_PARAM(every_state, layout_gen_params),
	KUNIT_CASE_PARAM(every_range, layout_gen_params),
	{}
};

static struct kunit_suite status_plan_suite = {
	.name = "spi-nor25-status-plan",
	.test_cases = status_plan_cases,
};

kunit_test_suite(status_plan_suite);
