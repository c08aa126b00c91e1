// SPDX-License-Identifier: GPL-2.0-only
/* A status register, and the calls into lib/ that chip/wp.c and status-update.c make for it. */

#include <linux/bitops.h>

#include "wp-bench.h"

/* In eighths of the chip. A search with few ranges takes the first. */
static const struct nor25_range eighths[ALL_RANGES - 1] = {
	{ 0, 8 }, { 6, 8 }, { 6, 7 }, { 7, 8 }, { 0, 6 }, { 5, 7 }, { 0, 2 },
};

static void add_cut(struct bench *b, u32 addr)
{
	unsigned int i = 0;

	while (b->cuts[i] < addr)
		i++;
	if (b->cuts[i] == addr)
		return;

	KUNIT_ASSERT_TRUE(b->test, b->nsectors < MAX_SECTORS);
	b->nsectors++;
	memmove(&b->cuts[i + 1], &b->cuts[i], (b->nsectors - i) * sizeof(addr));
	b->cuts[i] = addr;
}

static bool row_matches(const struct sheet_row *row, unsigned int n)
{
	int i;

	for (i = 0; i < 6; i++)
		if (row->bits[i] == (n & BIT(5 - i) ? '0' : '1'))
			return false;

	return true;
}

static void read_sheet(struct bench *b)
{
	const struct sheet_row *row, *rows = b->sheet->rows;
	u32 n, size = b->sheet->size;

	b->nsectors = 1;
	b->cuts[1] = size;
	for (n = 1; n < 8; n++)
		add_cut(b, size / 8 * n);
	add_cut(b, ODD_START(size));
	add_cut(b, ODD_END(size));
	for (row = rows; row->bits; row++) {
		add_cut(b, row->first);
		add_cut(b, row->last ? row->last + 1 : 0);
	}
	b->all = bench_sectors(b, 0, size);

	for (n = 0; n < PATTERNS; n++)
		for (row = rows; row->bits; row++)
			if (row->last && row_matches(row, n))
				b->protects[n] = bench_sectors(b, row->first, row->last + 1);

	for (n = 0; n < 6; n++)
		if (rows->bits[n] != '-')
			b->range_bits |= nth_pattern(BIT(5 - n));
}

struct bench *bench_new(struct kunit *test, bool without_volatile)
{
	struct bench *b = kunit_kzalloc(test, sizeof(*b), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, b);
	b->w = kunit_kzalloc(test, sizeof(*b->w), GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(test, b->w);

	b->test = test;
	b->sheet = test->param_value;
	b->part = *nor25_test_part(test, b->sheet->name);
	read_sheet(b);

	/* The parts with CMP are those with 50h, SRP1 and QE. The one with BP3 has WPDIS. */
	if (b->range_bits & BIT(14)) {
		b->has_volatile = !without_volatile;
		b->srp1 = BIT(8);
		b->wp_off = b->sheet->has_fixed_qe ? 0 : BIT(9);
	} else if (b->range_bits & BIT(5)) {
		b->wp_off = BIT(6);
	}
	if (without_volatile)
		b->part.features &= ~NOR25_VOLATILE_STATUS;

	return b;
}

void bench_fail(struct bench *b, const char *rule)
{
	static const char *const names[] = {
		"lock", "unlock", "software", "hardware", "power-cycle mode", "power cycle",
		"suspend", "flip /WP", "flip no_new_locks",
	};
	const struct nor25_wp_rules *rules = &b->first_rules;
	const struct world *w = b->w;
	const struct lock_step *step;
	struct nor25_range range;

	kunit_err(b->test, "probe: live %04x stored %04x%s%s%s%s\n", b->first_live, b->first_stored,
		  rules->no_new_locks ? " no_new_locks" : "", rules->no_wp ? " no_wp" : "",
		  rules->four_lines ? " four_lines" : "", rules->no_windows ? " no_windows" : "");
	for (step = b->steps; step < b->steps + b->nsteps; step++) {
		range = bench_range(b, step->sectors);
		kunit_err(b->test, "%s%s %x-%x, caller %u, breaks %u\n",
			  step->is_volatile ? "volatile " : "", names[step->action], range.start,
			  range.end, step->caller, step->breaks);
	}
	KUNIT_ASSERT_TRUE_MSG(b->test, false,
			      "%s: chip %04x/%04x, driver %04x/%04x, goal %04x/%04x",
			      rule, w->live, w->stored, w->wp.bits.wanted, w->wp.bits.stored,
			      b->result.goal.wanted, b->result.goal.stored);
}

u32 bench_sectors(const struct bench *b, u32 start, u32 end)
{
	u32 i, sectors = 0;

	for (i = 0; i < b->nsectors; i++)
		if (b->cuts[i] >= start && b->cuts[i] < end)
			sectors |= BIT(i);

	return sectors;
}

struct nor25_range bench_range(const struct bench *b, u32 sectors)
{
	if (!sectors)
		return (struct nor25_range){};

	return (struct nor25_range){ b->cuts[__ffs(sectors)], b->cuts[fls(sectors)] };
}

u32 bench_protects(const struct bench *b, u16 status)
{
	return b->protects[(status >> 2 & 0x1f) | (status >> 9 & 0x20)];
}

/* The first pattern that protects just @sectors, or -1. */
int bench_pattern(const struct bench *b, u32 sectors)
{
	unsigned int n;

	for (n = 0; n < PATTERNS; n++)
		if (b->protects[n] == sectors)
			return nth_pattern(n);

	return -1;
}

/* The last starts and ends inside a page. */
u32 bench_nth_range(const struct bench *b, unsigned int n)
{
	u32 size = b->sheet->size;

	if (n == ARRAY_SIZE(eighths))
		return bench_sectors(b, ODD_START(size), ODD_END(size));

	return bench_sectors(b, eighths[n].start * (size / 8), eighths[n].end * (size / 8));
}

/* Locks the top @n eighths or, on a part that cannot, everything. */
u16 bench_top(const struct bench *b, unsigned int n)
{
	u32 size = b->sheet->size;
	int pattern = bench_pattern(b, bench_sectors(b, size - size / 8 * n, size));

	return pattern < 0 ? bench_pattern(b, b->all) : pattern;
}

bool bench_is_frozen(const struct bench *b)
{
	const struct world *w = b->w;

	return (w->live & b->srp1) || (w->wp_low && (w->live & (SRP0 | b->wp_off)) == SRP0);
}

/* Moves the record into the world, so that copying a world saves all of its state. */
static void keep_extents(struct bench *b)
{
	struct nor25_extent_list *unlocked;
	int c;

	for (c = 0; c < NOR25_COPIES; c++) {
		unlocked = &b->w->wp.unlocked[c];
		unlocked->extents = memmove(b->w->extents[c], unlocked->extents,
					    unlocked->count * sizeof(*unlocked->extents));
		unlocked->spare = b->spare[c];
	}
}

void bench_probe(struct bench *b, u16 live, u16 stored, struct nor25_wp_rules rules)
{
	struct world *w = b->w;

	memset(w, 0, sizeof(*w));
	b->nsteps = 0;
	b->first_live = live;
	b->first_stored = stored;
	b->first_rules = rules;
	w->live = live;
	w->stored = stored;
	w->stored_hidden = live != stored;
	w->rules = rules;
	w->copies[NOR25_LIVE].bits = live;
	w->copies[NOR25_LIVE].locked = bench_protects(b, live);
	w->copies[NOR25_STORED] = w->copies[NOR25_LIVE];

	nor25_wp_init(&b->part, &w->wp, live);
	keep_extents(b);
}

static bool chip_write(struct bench *b, const struct nor25_status_write *write)
{
	struct world *w = b->w;

	require(b, write->store || b->has_volatile, "no volatile write where there is none");
	if (bench_is_frozen(b))
		return false;

	w->live = write->value;
	w->wp.bits.live = write->value;
	if (write->store) {
		w->stored = write->value;
		w->stored_hidden = false;
	}

	return true;
}

static bool breaks_off(struct bench *b)
{
	return b->breaks && !--b->breaks;
}

static bool is_as_expected(const struct bench *b)
{
	return b->w->live == b->w->wp.bits.expected;
}

/* As nor25_status_apply(). Returns -EPERM if the chip refuses, and -EIO for a fault. */
static int apply(struct bench *b, const struct nor25_status_goal *goal)
{
	struct nor25_status_bits *bits = &b->w->wp.bits;
	struct nor25_status_plan plan;
	bool changed = false;
	unsigned int i;
	int ret = 0;

	if (nor25_status_plan(&b->part, bits, goal, &plan))
		return -EPERM;

	if (plan.nwrites)
		nor25_status_set_cause(bits, NOR25_CAUSE_OWN_WRITE);
	for (i = 0; i < plan.nwrites && !ret; i++) {
		if (breaks_off(b))
			ret = -EIO;
		else if (!chip_write(b, &plan.writes[i]))
			ret = -EPERM;
		else
			changed = plan.writes[i].store == plan.stores;
	}
	if (!ret && plan.nwrites && breaks_off(b))
		ret = -EIO;

	if (ret == -EIO || (ret && changed && !chip_write(b, &plan.undo)))
		bits->stored_unknown |= plan.stores && b->has_volatile;
	if (!ret)
		nor25_status_record(bits, goal, &plan);
	if (ret != -EIO && is_as_expected(b))
		nor25_status_set_cause(bits, NOR25_CAUSE_UNKNOWN);

	return ret;
}

/* As nor25_status_set(). Returns what became of @goal itself. */
static int reach(struct bench *b, const struct nor25_status_goal *goal)
{
	struct nor25_status_goal wanted;
	int ret = apply(b, goal);

	if (ret != -EIO && !is_as_expected(b)) {
		wanted = nor25_status_goal(&b->w->wp.bits, NULL);
		apply(b, &wanted);
	}

	return ret;
}

/* As nor25_status_restore(). */
static void restore(struct bench *b)
{
	struct nor25_wp *wp = &b->w->wp;
	struct nor25_status_goal goal;

	nor25_wp_adopt_changes(&b->part, wp);
	goal = nor25_status_goal(&wp->bits, NULL);
	goal.store = true;
	if (reach(b, &goal) || !is_as_expected(b))
		nor25_wp_restore_failed(&b->part, wp, 0);
}

/* What each call does first. A chip that was suspended is always recovered. */
void bench_begin_call(struct bench *b)
{
	struct nor25_status_bits *bits = &b->w->wp.bits;

	bits->live = b->w->live;
	if (!is_as_expected(b) || nor25_status_live_restore_pending(&b->part, bits) ||
	    bits->cause == NOR25_CAUSE_POWER_LOSS)
		restore(b);
}

int bench_decide(struct bench *b, const struct nor25_wp_request *request)
{
	const struct nor25_wp *wp = &b->w->wp;
	int c, ret;

	b->result = (struct nor25_wp_decision){ &b->part, &b->w->rules, wp, *request };
	ret = nor25_wp_decide(&b->result, NULL);
	for (c = 0; c < NOR25_COPIES; c++)
		require(b, b->result.unlocked[c].count <= 2 * wp->unlocked[c].count + 1,
			"the record stays within its room");
	require(b, !ret || b->result.message[0], "a refusal says why");
	require(b, strlen(b->result.message) < sizeof(b->result.message) - 1, "the note is not cut");

	return ret;
}

/* Whether the request that bench_decide() has just refused still has something to carry out. */
bool bench_refusal_puts_back(const struct bench *b)
{
	return b->result.must_write;
}

/* As nor25_wp_write_status(). Returns 0 if the goal was accepted. */
int bench_carry_out(struct bench *b, unsigned int breaks)
{
	struct world *w = b->w;
	bool broke;
	int ret;

	if (b->result.needs_write_test && bench_is_frozen(b))
		return -EPERM;

	b->breaks = breaks;
	ret = reach(b, &b->result.goal);
	broke = breaks && !b->breaks;
	b->breaks = 0;
	if (!ret) {
		nor25_wp_commit(&w->wp, &b->result);
		keep_extents(b);
	}
	if (broke || !is_as_expected(b))
		restore(b);

	return ret;
}

void bench_check_count(struct bench *b, u32 sectors, u32 locked)
{
	u32 i, bytes = 0;

	for (i = 0; i < b->nsectors; i++)
		if (sectors & locked & BIT(i))
			bytes += b->cuts[i + 1] - b->cuts[i];
	require(b, nor25_wp_locked_bytes(&b->part, &b->w->wp, bench_range(b, sectors)) == bytes,
		"the count of locked bytes");
}

u32 bench_listed_windows(struct bench *b)
{
	struct nor25_range window = {}, whole;
	u32 sectors, windows = 0;

	while (nor25_wp_next_window(&b->part, &b->w->wp, &window)) {
		sectors = bench_sectors(b, window.start, window.end);
		whole = bench_range(b, sectors);
		require(b, sectors && whole.start == window.start && whole.end == window.end,
			"a window is exact to the byte");
		require(b, (sectors & -sectors) >> 1 > windows || !windows,
			"windows are listed in order, and joined");
		windows |= sectors;
	}

	return windows;
}
