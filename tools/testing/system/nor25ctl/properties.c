// SPDX-License-Identifier: GPL-2.0-only
/*
 * Seeded property tests of nor25ctl's layouts, with the kernel's cmdlinepart as the judge.
 *
 * usage: properties SEED ROUNDS
 */

#include <stdlib.h>
#include <string.h>

#include "judge.h"
#include "map.h"
#include "mtdparts.h"
#include "node.h"
#include "part.h"
#include "request.h"
#include "resize.h"
#include "text.h"

#define PICK(array)	((array)[below(ARRAY_SIZE(array))])

/* From the datasheet: the sizes in KiB that a W25Q16CL can lock at either end, short of all. */
static const int lockable_kib[] = {
	4, 8, 16, 32, 64, 128, 256, 512, 1024, 1536, 1792, 1920, 1984, 2016, 2032, 2040, 2044
};

static struct layout empty_layout = { .erase_size = SZ_4K };
static unsigned int accepted, rejected, too_large, resized;
static const char *current;
static FILE *nowhere;

static u32 below(u32 limit)
{
	return random() % limit;
}

static void expect(bool holds, const char *what)
{
	if (!holds)
		die(EXIT_FAILURE, "%s, for %s", what, quote_always(current));
}

static const char *random_number(void)
{
	static const char *const odd[] = {
		"", "0", "k", "0x", "0xk", "08", "0b1", "1e", "0x1e", "7E", "8e", "16E", "1g", "1T",
		"1p", "4294967296", "18446744073709551615", "99999999999999999999", "+4k", "1.5m",
	};
	static const char *const units[] = { "k", "K", "k", "" };
	u32 value = below(2) ? 4U << below(9) : below(700);

	switch (below(20)) {
	case 0:
		return PICK(odd);
	case 1:
		return format("%u%c", 1 + below(2), "mM"[below(2)]);
	case 2:
		return format("0%o%s", value, PICK(units));
	case 3 ... 6:
		return format(below(2) ? "0x%x" : "0X%X", value * SZ_1K);
	default:
		return format("%u%s", value, PICK(units));
	}
}

static const char *random_name(void)
{
	static const char *const names[] = {
		"", "()", "(a)", "(b)", "(u-boot)", "(a b)", "(a,b)", "(a:b)", "(a;b)", "((a)",
		"(all)", "(none)", "(mtd1)", "(0+4k)", "(\"\\)", "(ro)",
	};

	return below(8) ? PICK(names) : format("(%c%c)", 1 + below(255), 1 + below(255));
}

static const char *random_partitions(void)
{
	static const char *const flags[] = { "ro", "ro", "lk", "rolk", "lkro", "slc", "rolkslc" };
	struct words items = {};

	for (u32 left = 1 + below(6); left; left--) {
		const char *size = below(left > 1 ? 50 : 2) ? random_number() : "-";
		const char *offset = below(4) ? "" : format("@%s", random_number());
		const char *name = random_name();

		words_addf(&items, "%s%s%s%s", size, offset, name, below(4) ? "" : PICK(flags));
	}

	return words_join(&items, ",", ",");
}

/* Inserts, replaces or deletes a character, but not the first: what surrounds a layout is ours. */
static const char *mutate(const char *text)
{
	static const char characters[] = "(),;:@-0179xkmeErolsc \t";
	int at = 1 + below(strlen(text) - 1);

	return format("%.*s%.*s%s", at, text, below(3) > 0, &characters[below(strlen(characters))],
		      text + at + below(2));
}

static void expect_same(const struct layout *layout, const struct mtd_partition *parts, int count)
{
	const struct partition *ours = layout->partitions;
	size_t seen = 0;

	for (int i = 0; i < count; i++) {
		/* The MTD core disables such a partition. */
		if (parts[i].offset >= layout->part->size)
			continue;

		expect(seen++ < layout->count, "a partition is missing");
		expect(!strcmp(ours->name, parts[i].name), "a name differs");
		expect(ours->range.start == parts[i].offset, "an offset differs");
		expect(nor25_range_size(ours->range) == parts[i].size, "a size differs");
		expect(ours->read_only == !!(parts[i].mask_flags & MTD_WRITEABLE), "ro differs");
		expect(ours->keep_locked == !!(parts[i].mask_flags & MTD_POWERUP_LOCK),
		       "lk differs");
		ours++;
	}
	expect(seen == layout->count, "a partition is made up");
}

/* The kernel reads what we write as the layout that we wrote it from. */
static void check_writing(const struct layout *layout)
{
	const struct mtd_partition *parts;
	int count = judge(mtdparts_text(layout, "nor"), "nor", layout->part->size, &parts);

	expect(count > 0, "the kernel rejects what was written");
	expect_same(layout, parts, count);
}

/* The names that are offered for a range ask for just that range. */
static void check_names(const struct layout *layout)
{
	struct nor25_range range = layout->partitions[below(layout->count)].range;
	struct contents contents;
	struct request request;
	struct locks locks;

	range = nor25_range_span(range, layout->partitions[below(layout->count)].range);
	locks = locks_of_range(range);
	map_print(nowhere, layout, &locks);
	node_print(nowhere, layout, range);

	contents = layout_contents(layout, range);
	if (contents.has_cut || contents.has_gap)
		return;

	request = request_parse(layout, &contents.names);
	expect(nor25_range_equals(request.range, range) && !request.hole.end,
	       "the names of a range ask for another");
}

static void check_parser(void)
{
	static const char *const devices[] = { "nor", "nand", "a:b", "nor" };
	const char *list = random_partitions();
	struct layout layout = empty_layout;
	const struct mtd_partition *parts;
	struct mtdparts result;
	int count;

	current = format("nor:%s", list);
	for (u32 more = below(4) ? 0 : 1 + below(2); more; more--) {
		const char *other = format("%s:", PICK(devices));

		other = format("%s%s", other, random_partitions());
		current = below(2) ? format("%s;%s", current, other) :
				     format("%s;%s", other, current);
	}
	while (!below(3))
		current = mutate(current);
	if (strchr(" \t", current[strlen(current) - 1]))
		return;

	count = judge(current, "nor", layout.part->size, &parts);
	if (!mtdparts_parse(current, "nor", &layout, &result)) {
		bool is_too_large = strstr(result.error, "too large");

		expect(count <= 0 || is_too_large, "only the kernel accepts it");
		too_large += count > 0;
		rejected++;
		return;
	}

	/* Without its device's name, a string means what it would with one. */
	if (!result.device)
		count = judge(format("nor:%s", current), "nor", layout.part->size, &parts);
	expect(count >= 0, "only the kernel rejects it");
	expect_same(&layout, parts, count);
	for (int i = 0; i < count; i++)
		expect(!parts[i].add_flags || result.slc, "slc is missed");
	accepted++;

	if (layout.count) {
		check_writing(&layout);
		check_names(&layout);
	}
}

static bool can_shrink(const struct layout *layout, struct nor25_range side, int bytes)
{
	for_each_partition(p, layout)
		if (nor25_range_covers(side, p->range) &&
		    (int)nor25_range_size(p->range) - bytes >= SZ_4K)
			return true;

	return false;
}

/* Returns the least that the group must grow or shrink by, with one partition giving way. */
static int least_change(const struct layout *layout, struct nor25_range group,
			struct nor25_range rest)
{
	int least = SZ_2M;

	for (size_t i = 0; i < ARRAY_SIZE(lockable_kib); i++) {
		int growth = lockable_kib[i] * SZ_1K - (int)nor25_range_size(group);

		if (!growth || can_shrink(layout, growth > 0 ? rest : group, abs(growth)))
			least = min(least, abs(growth));
	}

	return least;
}

static bool is_lockable(u32 size)
{
	for (size_t i = 0; i < ARRAY_SIZE(lockable_kib); i++)
		if (size == (u32)lockable_kib[i] * SZ_1K)
			return true;

	return false;
}

/* For partitions that fill the chip, a proposal can be locked, and no smaller change can. */
static void check_proposal(void)
{
	struct layout layout = empty_layout, proposal;
	struct nor25_range low, high, group, locked;
	struct mtdparts result;
	bool at_top = below(2);
	int least, total = 0;
	size_t split;

	current = "-";
	for (u32 left = 1 + below(5); left; left--)
		current = format("%uk,%s", 4 + 4 * below(100), current);
	expect(mtdparts_parse(current, NULL, &layout, &result), "it is rejected");

	split = 1 + below(layout.count - 1);
	low = (struct nor25_range){ 0, layout.partitions[split].range.start };
	high = (struct nor25_range){ low.end, SZ_2M };
	group = at_top ? high : low;
	least = least_change(&layout, group, at_top ? low : high);
	if (!least)
		return;

	expect(resize_to_lock(&layout, group, false, &proposal, &locked), "nothing is proposed");
	expect(is_lockable(nor25_range_size(locked)), "the proposal cannot be locked");
	expect(proposal.partitions[split].range.start == (at_top ? locked.start : locked.end),
	       "the lock is not the group");
	for (size_t i = 0; i < layout.count; i++) {
		struct nor25_range now = proposal.partitions[i].range;

		expect(now.end > now.start && layout_is_aligned(&layout, now), "a size is bad");
		total += abs((int)(nor25_range_size(now) -
				   nor25_range_size(layout.partitions[i].range)));
	}
	expect(total == 2 * least, "the change is not the smallest");
	expect(!map_gaps(&proposal).count, "the proposal has a gap");
	check_writing(&proposal);
	resized++;
}

int main(int argc, char **argv)
{
	unsigned int rounds;

	if (argc != 3)
		die(EXIT_USAGE, "usage: properties SEED ROUNDS");

	srandom(atoi(argv[1]));
	rounds = atoi(argv[2]);
	empty_layout.part = part_by_name("w25q16cl");
	nowhere = fopen("/dev/null", "w");

	for (unsigned int i = 0; i < rounds; i++) {
		check_parser();
		if (i % 8 == 0)
			check_proposal();
	}

	printf("%u accepted, %u rejected (%u of them only as too large), %u proposals\n", accepted,
	       rejected, too_large, resized);

	/* A generator that gave only one kind of string would prove little. */
	return min(accepted, rejected) < rounds / 5 || too_large > rounds / 10 ||
	       resized < rounds / 10;
}
