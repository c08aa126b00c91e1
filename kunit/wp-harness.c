// SPDX-License-Identifier: GPL-2.0-only
/*
 * A simulated status register, and the calls into lib/ that chip/wp.c and
 * chip/status-update.c make for a real one. wp-harness.h explains the terms.
 */

#include <linux/bitops.h>

#include "wp-harness.h"

/* The ranges to request, in eighths of the chip. Smaller searches use only the first few. */
static const struct nor25_range eighths[ALL_RANGES - 1] = {
	{ 0, 8 }, { 6, 8 }, { 6, 7 }, { 7, 8 }, { 0, 6 }, { 5, 7 }, { 0, 2 },
};

static void add_border(struct harness *h, u32 addr)
{
	unsigned int i = 0;

	while (h->borders[i] < addr)
		i++;
	if (h->borders[i] == addr)
		return;

	KUNIT_ASSERT_TRUE(h->test, h->nsectors < MAX_SECTORS);
	h->nsectors++;
	memmove(&h->borders[i + 1], &h->borders[i], (h->nsectors - i) * sizeof(addr));
	h->borders[i] = addr;
}

static bool row_matches(const struct sheet_row *row, unsigned int n)
{
	int i;

	for (i = 0; i < 6; i++)
		if (row->bits[i] == (n & BIT(5 - i) ? '0' : '1'))
			return false;

	return true;
}

static void read_sheet(struct harness *h)
{
	const struct sheet_row *row, *rows = h->sheet->rows;
	u32 n, size = h->sheet->size;

	h->nsectors = 1;
	h->borders[1] = size;
	for (n = 1; n < 8; n++)
		add_border(h, size / 8 * n);
	add_border(h, UNALIGNED_START(size));
	add_border(h, UNALIGNED_END(size));
	for (row = rows; row->bits; row++) {
		add_border(h, row->first);
		add_border(h, row->last ? row->last + 1 : 0);
	}
	h->all = harness_sectors(h, 0, size);

	for (n = 0; n < PATTERNS; n++)
		for (row = rows; row->bits; row++)
			if (row->last && row_matches(row, n))
				h->protects[n] = harness_sectors(h, row->first, row->last + 1);

	for (n = 0; n < 6; n++)
		if (rows->bits[n] != '-')
			h->range_bits |= nth_pattern(BIT(5 - n));
}

struct harness *harness_new(struct kunit *test, bool without_volatile)
{
	struct harness *h = kunit_kzalloc(test, sizeof(*h), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, h);
	h->state = kunit_kzalloc(test, sizeof(*h->state), GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(test, h->state);

	h->test = test;
	h->sheet = test->param_value;
	h->part = *nor25_test_part(test, h->sheet->name);
	read_sheet(h);

	/*
	 * The parts with CMP also have volatile WREN (50h), SRP1 and QE. Of the others, only
	 * the EN25Q40A has BP3 (S5), and it has WPDIS.
	 */
	if (h->range_bits & BIT(14)) {
		h->has_volatile = !without_volatile;
		h->srp1 = BIT(8);
		h->wp_disable = h->sheet->has_fixed_qe ? 0 : BIT(9);
	} else if (h->range_bits & BIT(5)) {
		h->wp_disable = BIT(6);
	}
	if (without_volatile)
		h->part.features &= ~NOR25_VOLATILE_STATUS;

	return h;
}

/* Logs the steps since the probe, so that they can be replayed, and aborts the test. */
void harness_fail(struct harness *h, const char *rule)
{
	static const char *const names[] = {
		"lock", "unlock", "software", "hardware", "power-cycle mode", "power cycle",
		"suspend", "flip /WP", "flip no_new_locks",
	};
	const struct nor25_wp_rules *rules = &h->probe_rules;
	const struct test_state *state = h->state;
	const struct lock_step *step;
	struct nor25_range range;

	kunit_err(h->test, "probe: live %04x stored %04x%s%s%s%s\n", h->probe_live, h->probe_stored,
		  rules->no_new_locks ? " no_new_locks" : "", rules->no_wp ? " no_wp" : "",
		  rules->four_lines ? " four_lines" : "", rules->no_windows ? " no_windows" : "");
	for (step = h->steps; step < h->steps + h->nsteps; step++) {
		range = harness_range(h, step->sectors);
		kunit_err(h->test, "%s%s %x-%x, caller %u, fail_at %u\n",
			  step->is_volatile ? "volatile " : "", names[step->action], range.start,
			  range.end, step->caller, step->fail_at);
	}
	KUNIT_ASSERT_TRUE_MSG(h->test, false,
			      "%s: chip %04x/%04x, driver %04x/%04x, goal %04x/%04x",
			      rule, state->live, state->stored, state->wp.bits.wanted,
			      state->wp.bits.stored, h->decision.goal.wanted,
			      h->decision.goal.stored);
}

u32 harness_sectors(const struct harness *h, u32 start, u32 end)
{
	u32 i, sectors = 0;

	for (i = 0; i < h->nsectors; i++)
		if (h->borders[i] >= start && h->borders[i] < end)
			sectors |= BIT(i);

	return sectors;
}

struct nor25_range harness_range(const struct harness *h, u32 sectors)
{
	if (!sectors)
		return (struct nor25_range){};

	return (struct nor25_range){ h->borders[__ffs(sectors)], h->borders[fls(sectors)] };
}

u32 harness_protects(const struct harness *h, u16 status)
{
	return h->protects[(status >> 2 & 0x1f) | (status >> 9 & 0x20)];
}

/* Returns the first pattern that protects exactly @sectors, or -1 if there is none. */
int harness_find_pattern(const struct harness *h, u32 sectors)
{
	unsigned int n;

	for (n = 0; n < PATTERNS; n++)
		if (h->protects[n] == sectors)
			return nth_pattern(n);

	return -1;
}

/* Returns the @n-th of the ALL_RANGES ranges: those of eighths[], then the unaligned one. */
u32 harness_nth_range(const struct harness *h, unsigned int n)
{
	u32 size = h->sheet->size;

	if (n == ARRAY_SIZE(eighths))
		return harness_sectors(h, UNALIGNED_START(size), UNALIGNED_END(size));

	return harness_sectors(h, eighths[n].start * (size / 8), eighths[n].end * (size / 8));
}

/* Returns the pattern for the top @n eighths or, if the part has none, for the whole chip. */
u16 harness_top_pattern(const struct harness *h, unsigned int n)
{
	u32 size = h->sheet->size;
	int pattern = harness_find_pattern(h, harness_sectors(h, size - size / 8 * n, size));

	return pattern < 0 ? harness_find_pattern(h, h->all) : pattern;
}

bool harness_is_frozen(const struct harness *h)
{
	const struct test_state *state = h->state;

	return (state->live & h->srp1) ||
	       (state->wp_low && (state->live & (SRP0 | h->wp_disable)) == SRP0);
}

/*
 * Moves the driver's extent lists into struct test_state, so that a search can save and
 * restore everything by copying that structure.
 */
static void copy_extents_to_state(struct harness *h)
{
	struct nor25_extent_list *unlocked;
	int c;

	for (c = 0; c < NOR25_COPIES; c++) {
		unlocked = &h->state->wp.unlocked[c];
		unlocked->extents = memmove(h->state->extents[c], unlocked->extents,
					    unlocked->count * sizeof(*unlocked->extents));
		unlocked->spare = h->spare[c];
	}
}

void harness_probe(struct harness *h, u16 live, u16 stored, struct nor25_wp_rules rules)
{
	struct test_state *state = h->state;

	memset(state, 0, sizeof(*state));
	h->nsteps = 0;
	h->probe_live = live;
	h->probe_stored = stored;
	h->probe_rules = rules;
	state->live = live;
	state->stored = stored;
	state->stored_hidden = live != stored;
	state->rules = rules;
	state->copies[NOR25_LIVE].bits = live;
	state->copies[NOR25_LIVE].locked = harness_protects(h, live);
	state->copies[NOR25_STORED] = state->copies[NOR25_LIVE];

	nor25_wp_init(&h->part, &state->wp, live);
	copy_extents_to_state(h);
}

static bool chip_write(struct harness *h, const struct nor25_status_write *write)
{
	struct test_state *state = h->state;

	require(h, write->store || h->has_volatile, "no volatile write where there is none");
	if (harness_is_frozen(h))
		return false;

	state->live = write->value;
	state->wp.bits.live = write->value;
	if (write->store) {
		state->stored = write->value;
		state->stored_hidden = false;
	}

	return true;
}

static bool fault_is_due(struct harness *h)
{
	return h->fail_at && !--h->fail_at;
}

static bool is_as_expected(const struct harness *h)
{
	return h->state->live == h->state->wp.bits.expected;
}

/*
 * Mirrors nor25_status_apply(). Returns -EPERM if the register is frozen, and -EIO for an
 * injected error.
 */
static int status_apply(struct harness *h, const struct nor25_status_goal *goal)
{
	struct nor25_status_bits *bits = &h->state->wp.bits;
	struct nor25_status_plan plan;
	bool changed = false;
	unsigned int i;
	int ret = 0;

	if (nor25_status_plan(&h->part, bits, goal, &plan))
		return -EPERM;

	if (plan.nwrites)
		nor25_status_set_cause(bits, NOR25_CAUSE_OWN_WRITE);
	for (i = 0; i < plan.nwrites && !ret; i++) {
		if (fault_is_due(h))
			ret = -EIO;
		else if (!chip_write(h, &plan.writes[i]))
			ret = -EPERM;
		else
			changed = plan.writes[i].store == plan.stores;
	}
	if (!ret && plan.nwrites && fault_is_due(h))
		ret = -EIO;

	if (ret == -EIO || (ret && changed && !chip_write(h, &plan.undo)))
		bits->stored_unknown |= plan.stores && h->has_volatile;
	if (!ret)
		nor25_status_record(bits, goal, &plan);
	if (ret != -EIO && is_as_expected(h))
		nor25_status_set_cause(bits, NOR25_CAUSE_EXTERNAL);

	return ret;
}

/*
 * Mirrors nor25_status_set(). Returns the result for @goal itself, and ignores that of the
 * second plan, which restores the live bits.
 */
static int status_set(struct harness *h, const struct nor25_status_goal *goal)
{
	struct nor25_status_goal wanted;
	int ret = status_apply(h, goal);

	if (ret != -EIO && !is_as_expected(h)) {
		wanted = nor25_status_goal(&h->state->wp.bits, NULL);
		status_apply(h, &wanted);
	}

	return ret;
}

/* Mirrors nor25_status_restore(). */
static void status_restore(struct harness *h)
{
	struct nor25_wp *wp = &h->state->wp;
	struct nor25_status_goal goal;

	nor25_wp_adopt_changes(&h->part, wp);
	goal = nor25_status_goal(&wp->bits, NULL);
	goal.store = true;
	if (status_set(h, &goal) || !is_as_expected(h))
		nor25_wp_accept_failed_restore(&h->part, wp, 0);
}

/*
 * Mirrors the start of every driver call: reads the status, and restores it if need be.
 * After a system suspend the restore always runs, even if the status reads as expected.
 */
void harness_begin_call(struct harness *h)
{
	struct nor25_status_bits *bits = &h->state->wp.bits;

	bits->live = h->state->live;
	if (!is_as_expected(h) || nor25_status_live_restore_pending(&h->part, bits) ||
	    bits->cause == NOR25_CAUSE_POWER_LOSS)
		status_restore(h);
}

int harness_decide(struct harness *h, const struct nor25_wp_request *request)
{
	const struct nor25_wp *wp = &h->state->wp;
	int c, ret;

	h->decision = (struct nor25_wp_decision){ &h->part, &h->state->rules, wp, *request };
	ret = nor25_wp_decide(&h->decision, NULL);
	for (c = 0; c < NOR25_COPIES; c++)
		require(h, h->decision.unlocked[c].count <= 2 * wp->unlocked[c].count + 1,
			"the extents fit their array");
	require(h, !ret || h->decision.message[0], "a refusal says why");
	require(h, strlen(h->decision.message) < sizeof(h->decision.message) - 1,
		"the log message is not truncated");

	return ret;
}

/*
 * Whether the request that harness_decide() has just refused must still be executed, to put
 * back what its caller had unlocked.
 */
bool harness_refusal_puts_back(const struct harness *h)
{
	return h->decision.must_apply;
}

/* Mirrors nor25_wp_write_status(). Returns 0 if the chip accepted the decision's goal. */
int harness_execute(struct harness *h, unsigned int fail_at)
{
	struct test_state *state = h->state;
	bool faulted;
	int ret;

	if (h->decision.needs_write_test && harness_is_frozen(h))
		return -EPERM;

	h->fail_at = fail_at;
	ret = status_set(h, &h->decision.goal);
	faulted = fail_at && !h->fail_at;
	h->fail_at = 0;
	if (!ret) {
		nor25_wp_commit(&state->wp, &h->decision);
		copy_extents_to_state(h);
	}
	if (faulted || !is_as_expected(h))
		status_restore(h);

	return ret;
}

void harness_check_locked_bytes(struct harness *h, u32 sectors, u32 locked)
{
	u32 i, bytes = 0;

	for (i = 0; i < h->nsectors; i++)
		if (sectors & locked & BIT(i))
			bytes += h->borders[i + 1] - h->borders[i];
	require(h,
		nor25_wp_locked_bytes(&h->part, &h->state->wp, harness_range(h, sectors)) == bytes,
		"the count of locked bytes");
}

u32 harness_listed_windows(struct harness *h)
{
	struct nor25_range window = {}, whole;
	u32 sectors, windows = 0;

	while (nor25_wp_next_window(&h->part, &h->state->wp, &window)) {
		sectors = harness_sectors(h, window.start, window.end);
		whole = harness_range(h, sectors);
		require(h, sectors && whole.start == window.start && whole.end == window.end,
			"a window is exact to the byte");
		require(h, (sectors & -sectors) >> 1 > windows || !windows,
			"windows are listed in order, and joined");
		windows |= sectors;
	}

	return windows;
}
