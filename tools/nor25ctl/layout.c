// SPDX-License-Identifier: GPL-2.0-only
/* A chip's partitions, and the questions that every command asks about them. */

#include <string.h>

#include "layout.h"
#include "text.h"
#include "word.h"

/* Returns the partition after @previous, or the first one for NULL, or NULL at the end. */
struct partition *layout_next(const struct layout *layout, struct partition *previous)
{
	size_t index = previous ? previous - layout->partitions + 1 : 0;

	return index < layout->count ? &layout->partitions[index] : NULL;
}

void layout_add(struct layout *layout, const struct partition *partition)
{
	size_t i = layout->count;

	layout->partitions = grow(layout->partitions, layout->count++, sizeof(*partition));
	for (; i && layout->partitions[i - 1].mtd > partition->mtd; i--)
		layout->partitions[i] = layout->partitions[i - 1];
	layout->partitions[i] = *partition;
}

const struct partition *layout_find_mtd(const struct layout *layout, int mtd)
{
	for_each_partition(p, layout)
		if (p->mtd == mtd)
			return p;

	return NULL;
}

/* Returns the first partition that has this name, or NULL. */
const struct partition *layout_find_name(const struct layout *layout, const char *name)
{
	for_each_partition(p, layout)
		if (!strcmp(p->name, name))
			return p;

	return NULL;
}

static bool partition_holds(const struct partition *partition, u32 addr)
{
	return !partition->is_master && partition->range.start <= addr &&
	       addr < partition->range.end;
}

/* Returns the smallest partition that holds @addr, or NULL in a gap. */
const struct partition *layout_innermost_at(const struct layout *layout, u32 addr)
{
	const struct partition *best = NULL;

	for_each_partition(p, layout)
		if (partition_holds(p, addr) &&
		    (!best || nor25_range_size(p->range) < nor25_range_size(best->range)))
			best = p;

	return best;
}

/* Of the partitions within @range that hold @addr, returns the one that reaches furthest. */
static const struct partition *outermost_at(const struct layout *layout, u32 addr,
					    struct nor25_range range)
{
	const struct partition *best = NULL;

	for_each_partition(p, layout)
		if (partition_holds(p, addr) && nor25_range_covers(range, p->range) &&
		    (!best || p->range.end > best->range.end))
			best = p;

	return best;
}

/* Returns the first address above @addr at which a partition starts or ends, or the chip ends. */
u32 layout_next_border(const struct layout *layout, u32 addr)
{
	u32 border = layout->part->size;

	for_each_partition(p, layout) {
		if (p->range.start > addr)
			border = min(border, p->range.start);
		if (p->range.end > addr)
			border = min(border, p->range.end);
	}

	return border;
}

bool layout_is_aligned(const struct layout *layout, struct nor25_range range)
{
	return IS_ALIGNED(range.start, layout->erase_size) &&
	       IS_ALIGNED(range.end, layout->erase_size);
}

/* Returns the partition's name if a command would know it by that, and otherwise its device. */
static const char *partition_argument(const struct layout *layout,
				      const struct partition *partition)
{
	const char *device = format("mtd%d", partition->mtd);
	bool by_name = word_is_plain_name(partition->name);

	for_each_partition(p, layout) {
		if (p == partition)
			continue;
		if (!strcmp(p->name, partition->name))
			by_name = false;
		if (!strcmp(p->name, device))
			device = format("/dev/mtd%d", partition->mtd);
	}

	return by_name ? partition->name : device;
}

/* Returns the partition's name for a sentence, with its device if the name is not enough. */
const char *partition_label(const struct layout *layout, const struct partition *partition)
{
	if (partition_argument(layout, partition) == partition->name)
		return quote(partition->name);

	return format("%s (mtd%d)", quote(partition->name), partition->mtd);
}

struct contents layout_contents(const struct layout *layout, struct nor25_range range)
{
	struct contents contents = {};
	const struct partition *p;
	struct words items = {};
	u32 addr = range.start;

	while (addr < range.end) {
		p = outermost_at(layout, addr, range);
		if (p) {
			words_add(&items, partition_label(layout, p));
			words_add(&contents.names, partition_argument(layout, p));
			addr = p->range.end;
			continue;
		}

		p = layout_innermost_at(layout, addr);
		if (p)
			words_add_once(&items, format("part of %s", partition_label(layout, p)));
		contents.has_cut |= !!p;
		contents.has_gap |= !p;
		addr = layout_next_border(layout, addr);
	}
	if (contents.has_gap)
		words_add(&items, "unpartitioned space");

	if (nor25_range_size(range) == layout->part->size)
		contents.text = "the whole chip";
	else
		contents.text = items.count ? words_join(&items, ", ", " and ") : "nothing";

	return contents;
}
