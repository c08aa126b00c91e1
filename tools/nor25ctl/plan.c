// SPDX-License-Identifier: GPL-2.0-only
/* "nor25ctl plan": checks a layout against a part, with no chip at hand. */

#include <string.h>

#include "lib/erase.h"
#include "commands.h"
#include "map.h"
#include "mtdparts.h"
#include "nearest.h"
#include "node.h"
#include "part.h"
#include "resize.h"
#include "text.h"
#include "warnings.h"

#define JFFS2_MIN_BLOCKS	5
/* UBIFS needs 17 blocks of at least 15 KiB, and UBI keeps another four for itself. */
#define UBIFS_MIN_BLOCKS	21
#define UBIFS_MIN_ERASE_SIZE	SZ_32K

static const struct nor25_part *choose_part(const char *name)
{
	const struct nor25_part *part;

	if (!name)
		die(EXIT_USAGE, "plan needs --part; the parts are %s", part_names());

	part = part_by_name(name);
	if (!part)
		die(EXIT_USAGE, "there is no part %s; the parts are %s", quote_always(name),
		    part_names());

	return part;
}

/* The default is the part's smallest. */
static u32 choose_erase_size(const struct nor25_part *part, const char *word)
{
	const char *rest = word;
	struct words sizes = {};
	u64 wanted = 0;

	if (word && (!parse_size(&rest, &wanted) || *rest))
		wanted = 0;

	for (enum nor25_job job = NOR25_ERASE_4K; job < NOR25_ERASE_CHIP; job++) {
		u32 size = nor25_erase_size(part, job);

		if (!size)
			continue;
		if (!word || size == wanted)
			return size;
		words_addf(&sizes, "%uk", size / SZ_1K);
	}

	die(EXIT_USAGE, "a %s has no erase size %s, only %s", part->name, quote_always(word),
	    words_join(&sizes, ", ", " and "));
}

/* Returns whether a smaller range that the chip can lock holds the same partitions as @range. */
static bool has_tighter_range(const struct layout *layout, struct nor25_range range)
{
	struct nor25_range used = {}, other = {};

	for_each_partition(p, layout)
		if (nor25_range_covers(range, p->range))
			used = nor25_range_span(used, p->range);

	while (nor25_protect_next(layout->part, &other))
		if (!nor25_range_equals(other, range) && nor25_range_covers(range, other) &&
		    nor25_range_covers(other, used))
			return true;

	return false;
}

static void print_groups(FILE *out, const struct layout *layout)
{
	struct nor25_range range = {};

	fputs("\nThese groups can be locked:\n", out);
	while (nor25_protect_next(layout->part, &range)) {
		struct contents contents = layout_contents(layout, range);
		bool whole_chip = nor25_range_size(range) == layout->part->size;
		const char *remark = "";

		if (!whole_chip && (contents.has_cut || !contents.names.count ||
				    has_tighter_range(layout, range)))
			continue;

		if (contents.has_gap && !whole_chip)
			remark = format("  (%s)", contents.text);
		fprintf(out, "  %s  %9s  --lock %s%s%s\n", range_text(range),
			size_text(nor25_range_size(range)), request_text(layout, range, ","),
			remark, part_needs_cmp(layout->part, range) ? "  (sets CMP)" : "");
	}
}

static void note_alignment(struct words *notes, const struct layout *layout)
{
	for_each_partition(p, layout) {
		bool starts_well = IS_ALIGNED(p->range.start, layout->erase_size);
		const char *where = starts_well ? format("ends at 0x%06x", p->range.end) :
						  format("starts at 0x%06x", p->range.start);

		if (layout_is_aligned(layout, p->range))
			continue;

		words_addf(notes,
			   "%s is not aligned to the erase size of %s: it %s. Linux makes such a partition read-only.",
			   partition_label(layout, p), size_text(layout->erase_size), where);
	}
}

/* One partition within another is usual, but one that straddles another's border is not. */
static void note_overlaps(struct words *notes, const struct layout *layout)
{
	for_each_partition(a, layout) {
		for_each_partition(b, layout) {
			if (a->range.start >= b->range.start || b->range.start >= a->range.end ||
			    a->range.end >= b->range.end)
				continue;

			words_addf(notes, "%s and %s overlap at %s.", partition_label(layout, a),
				   partition_label(layout, b),
				   range_text(nor25_range_common(a->range, b->range)));
			break;
		}
	}
}

/* Returns the end of a sentence on a filesystem that needs @blocks of @erase_size. */
static const char *fit_text(const struct layout *layout, u32 blocks, u32 erase_size)
{
	const char *needs = format("needs %u erase blocks, or %s", blocks,
				   size_text(blocks * erase_size));
	struct words names = {};

	for_each_partition(p, layout)
		if (nor25_range_size(p->range) < blocks * erase_size)
			words_add(&names, partition_label(layout, p));

	if (!names.count)
		return format("%s, and every partition has that.", needs);

	return format("%s, so it will not fit in %s.", needs, words_join(&names, ", ", " or "));
}

static void print_filesystems(FILE *out, const struct layout *layout)
{
	u32 size = layout->erase_size;
	const char *ubifs = "UBIFS";

	fputc('\n', out);
	print_paragraph(out, "", "", format("JFFS2 %s", fit_text(layout, JFFS2_MIN_BLOCKS, size)));

	if (size < UBIFS_MIN_ERASE_SIZE) {
		ubifs = format("UBIFS does not work with an erase size of %s. With %s it",
			       size_text(size), size_text(UBIFS_MIN_ERASE_SIZE));
		size = UBIFS_MIN_ERASE_SIZE;
	}
	print_paragraph(out, "", "",
			format("%s %s", ubifs, fit_text(layout, UBIFS_MIN_BLOCKS, size)));
}

/* @lock is NULL if none was asked for, or if the chip cannot make it. */
static void print_report(FILE *out, const struct layout *layout, struct words notes,
			 const struct nor25_range *lock)
{
	struct locks locks = locks_of_range(lock ? *lock : (struct nor25_range){});

	fprintf(out, "%s, %s, erase size %s\n\n", layout->part->name,
		size_text(layout->part->size), size_text(layout->erase_size));
	map_print(out, layout, lock ? &locks : NULL);
	if (!lock)
		print_groups(out, layout);
	print_filesystems(out, layout);

	note_alignment(&notes, layout);
	note_overlaps(&notes, layout);
	if (lock && part_needs_cmp(layout->part, *lock))
		words_add(&notes, "This lock sets CMP. " CMP_DANGER " " CMP_CURE);

	if (notes.count)
		fputc('\n', out);
	for (size_t i = 0; i < notes.count; i++)
		print_paragraph(out, "Warning: ", "  ", notes.items[i]);
}

static void print_change(const char *title, const struct layout *old, const struct layout *new,
			 const char *device)
{
	struct words changes = {};

	for_each_partition(p, old) {
		u32 size = nor25_range_size(layout_find_mtd(new, p->mtd)->range);

		if (size != nor25_range_size(p->range))
			words_addf(&changes, "%s from %s to %s", partition_label(old, p),
				   size_text(nor25_range_size(p->range)), size_text(size));
	}

	if (changes.count)
		title = format("%s takes %s:", title, words_join(&changes, ", ", " and "));
	else
		title = format("%s keeps every size, and only moves partitions:", title);
	print_paragraph(stderr, "", "", title);
	fprintf(stderr, "  %s\n", quote_always(mtdparts_text(new, device)));
}

static void propose_sizes(const struct layout *layout, const struct words *names,
			  const char *device)
{
	struct layout closed = resize_over_gaps(layout, request_parse(layout, names).range);
	struct request request = request_parse(&closed, names);
	struct layout resized = closed;
	struct nor25_range locked = request.range;
	struct nor25_nearest nearest;

	if (!request_is_possible(&closed, &request, &nearest) &&
	    (request.hole.end ||
	     !resize_to_lock(&closed, request.range, false, &resized, &locked))) {
		print_paragraph(stderr, "", "",
				format("Put %s %sat %s of the chip, in a size that it can lock.",
				       request.label, request.partitions > 1 ? "together " : "",
				       layout->part->status->bottom ? "either end" : "the top"));
		return;
	}

	print_change("The smallest change that works", layout, &resized, device);

	/* What the partitions hold may not fit into less. */
	if (nor25_range_size(locked) < nor25_range_size(request.range) &&
	    resize_to_lock(&closed, request.range, true, &resized, &locked))
		print_change("The smallest change that locks no less", layout, &resized, device);
}

/* Only the node goes to standard output, so that it can be redirected into a file. */
static int plan_lock(const struct layout *layout, const struct mtdparts *mtdparts,
		     const struct words *words)
{
	struct request request = request_parse(layout, words);
	struct nor25_nearest nearest;

	if (request_is_possible(layout, &request, &nearest)) {
		print_report(stderr, layout, mtdparts->notes, &request.range);
		fputc('\n', stderr);
		node_print(stdout, layout, request.range);
		return EXIT_DONE;
	}

	print_report(stderr, layout, mtdparts->notes, NULL);
	fputc('\n', stderr);
	complain("%s", nearest_text(layout, &request, &nearest));
	if (request.partitions)
		propose_sizes(layout, words, mtdparts->device);

	return EXIT_REFUSED;
}

int command_plan(const struct arguments *args)
{
	struct layout layout = { .part = choose_part(args->part) };
	struct mtdparts mtdparts;

	layout.erase_size = choose_erase_size(layout.part, args->erase_size);
	if (!args->operands.count)
		die(EXIT_USAGE, "plan needs a layout, such as '256k(u-boot)ro,-(data)'");
	if (args->operands.count > 1)
		die(EXIT_USAGE, "plan takes one layout, but got %s and %s%s",
		    quote_always(args->operands.items[0]), quote_always(args->operands.items[1]),
		    args->lock.count ? "; --lock takes its names with commas" : "");
	if (!mtdparts_parse(args->operands.items[0], args->device, &layout, &mtdparts))
		die(EXIT_USAGE, "%s", mtdparts.error);

	if (mtdparts.slc)
		die(EXIT_REFUSED, "%s has the flag slc, which the kernel refuses on NOR flash",
		    quote(mtdparts.slc));
	if (!layout.count)
		die(EXIT_REFUSED, "every partition starts beyond the end of the chip, which has %s",
		    size_text(layout.part->size));

	if (args->lock.count)
		return plan_lock(&layout, &mtdparts, &args->lock);

	print_report(stdout, &layout, mtdparts.notes, NULL);

	return EXIT_DONE;
}
