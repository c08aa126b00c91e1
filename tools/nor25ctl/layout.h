/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef NOR25CTL_LAYOUT_H
#define NOR25CTL_LAYOUT_H

#include "lib/protect.h"
#include "util.h"

/**
 * struct partition - one MTD
 * @name: any bytes but NUL; it may be empty, and need not be unique
 * @range: its place on the chip, which is empty if the kernel has disabled it
 * @mtd: the N of mtdN. In a plan, the partitions are numbered from zero.
 * @is_master: this is the MTD of the whole chip, and not really a partition
 * @read_only: Linux does not write to it, whether or not it is locked
 * @keep_locked: it has "lk" in mtdparts
 * @fills_rest: it has "-" for its size in mtdparts
 */
struct partition {
	const char *name;
	struct nor25_range range;
	int mtd;
	bool is_master;
	bool read_only;
	bool keep_locked;
	bool fills_rest;
};

/* A chip's partitions, in the order of their numbers. They may overlap, and may leave gaps. */
struct layout {
	const struct nor25_part *part;
	u32 erase_size;
	struct partition *partitions;
	size_t count;
};

#define for_each_partition(p, layout) \
	for (struct partition *p = layout_next(layout, NULL); p; p = layout_next(layout, p))

/**
 * struct contents - what lies in a range
 * @text: in words, such as "u-boot, env and part of data"
 * @names: the partitions that lie wholly within it, as a command would name them
 * @has_cut: some of its bytes are in none of @names, but in another partition
 * @has_gap: some of its bytes are in no partition
 */
struct contents {
	const char *text;
	struct words names;
	bool has_cut;
	bool has_gap;
};

struct partition *layout_next(const struct layout *layout, struct partition *previous);
void layout_add(struct layout *layout, const struct partition *partition);
const struct partition *layout_find_mtd(const struct layout *layout, int mtd);
const struct partition *layout_find_name(const struct layout *layout, const char *name);
const struct partition *layout_innermost_at(const struct layout *layout, u32 addr);
u32 layout_next_border(const struct layout *layout, u32 addr);
bool layout_is_aligned(const struct layout *layout, struct nor25_range range);
struct contents layout_contents(const struct layout *layout, struct nor25_range range);
const char *partition_label(const struct layout *layout, const struct partition *partition);

#endif
