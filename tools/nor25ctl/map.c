// SPDX-License-Identifier: GPL-2.0-only
/*
 * Draws a chip as a table, with a row for each partition and each gap:
 *
 *	NAME    MTD   START         SIZE  MAP                     NOW     AT POWER-UP
 *	u-boot  mtd0  0x000000   384 KiB  |#                   |  locked  locked
 *	env     mtd1  0x060000   128 KiB  | w                  |  window  locked
 *	data    mtd2  0x080000  15.5 MiB  |  ..................|  open    open
 */

#include <stdlib.h>
#include <string.h>

#include "map.h"
#include "text.h"

#define BAR_WIDTH	20

enum column { NAME, MTD, START, SIZE, FLAGS, BAR, NOW, STORED, COLUMNS };

/* A partition or, if @partition is NULL, a gap. */
struct row {
	const struct partition *partition;
	struct nor25_range range;
	const char *cells[COLUMNS];
};

/* Returns the ranges that are in no partition. A chip without partitions has no gaps. */
struct ranges map_gaps(const struct layout *layout)
{
	struct ranges gaps = {};
	u32 end;

	if (layout->count == 1 && layout->partitions[0].is_master)
		return gaps;

	for (u32 addr = 0; addr < layout->part->size; addr = end) {
		end = layout_next_border(layout, addr);
		if (!layout_innermost_at(layout, addr))
			ranges_add(&gaps, (struct nor25_range){ addr, end });
	}

	return gaps;
}

static u32 lower_to_border(const struct ranges *ranges, u32 addr, u32 end)
{
	for (size_t i = 0; i < ranges->count; i++) {
		if (ranges->items[i].start > addr)
			end = min(end, ranges->items[i].start);
		if (ranges->items[i].end > addr)
			end = min(end, ranges->items[i].end);
	}

	return end;
}

/* Cuts the chip into pieces within which no partition, lock or window starts or ends. */
static struct ranges cut_into_pieces(const struct layout *layout, const struct locks *locks)
{
	struct ranges pieces = {};
	u32 end;

	for (u32 addr = 0; addr < layout->part->size; addr = end) {
		end = layout_next_border(layout, addr);
		end = lower_to_border(&locks->live, addr, end);
		end = lower_to_border(&locks->windows, addr, end);
		ranges_add(&pieces, (struct nor25_range){ addr, end });
	}

	return pieces;
}

/*
 * Returns the cell of the bar at which a piece starts. Drawn to scale, a bootloader would often
 * vanish. So each piece gets one cell, and only the other cells are shared out by size.
 */
static size_t first_cell(const struct ranges *pieces, size_t index)
{
	u64 chip_size = pieces->items[pieces->count - 1].end;

	if (index == pieces->count)
		return BAR_WIDTH;
	if (pieces->count > BAR_WIDTH)
		return index * BAR_WIDTH / pieces->count;

	return index + (u64)pieces->items[index].start * (BAR_WIDTH - pieces->count) / chip_size;
}

static const char *draw_bar(const struct ranges *pieces, const struct locks *locks,
			    struct nor25_range range)
{
	static const char marks[] = {
		[STATE_OPEN] = '.', [STATE_WINDOW] = 'w', [STATE_LOCKED] = '#'
	};
	char *bar = format("|%*s|", BAR_WIDTH, "");

	for (size_t i = 0; i < pieces->count; i++) {
		size_t start = first_cell(pieces, i), cells = first_cell(pieces, i + 1) - start;

		if (nor25_range_covers(range, pieces->items[i]))
			memset(bar + 1 + start, marks[state_now(locks, pieces->items[i])],
			       cells ?: 1);
	}

	return bar;
}

/* Sorts by address, and puts a partition before those that lie within it. */
static int compare_rows(const void *first, const void *second)
{
	const struct row *a = first, *b = second;

	if (a->range.start != b->range.start)
		return a->range.start < b->range.start ? -1 : 1;
	if (a->range.end != b->range.end)
		return a->range.end > b->range.end ? -1 : 1;
	if (!a->partition || !b->partition)
		return !a->partition - !b->partition;

	return a->partition->mtd - b->partition->mtd;
}

/* A row is indented by two spaces for each earlier row that contains it. */
static const char *indented_name(const struct row *rows, size_t index)
{
	const struct row *row = &rows[index];
	int depth = 0;

	for (size_t i = 0; i < index && row->range.end; i++)
		depth += nor25_range_covers(rows[i].range, row->range);

	return format("%*s%s", 2 * depth, "",
		      row->partition ? quote(row->partition->name) : "(gap)");
}

static void fill_cells(struct row *row, const struct ranges *pieces, const struct locks *locks)
{
	const struct partition *partition = row->partition;

	row->cells[MTD] = partition ? format("mtd%d", partition->mtd) : "";
	row->cells[START] = format("0x%06x", row->range.start);
	row->cells[SIZE] = size_text(nor25_range_size(row->range));
	row->cells[FLAGS] = partition && partition->read_only ? "ro" : "";
	row->cells[BAR] = draw_bar(pieces, locks, row->range);
	row->cells[NOW] = state_name(state_now(locks, row->range));
	row->cells[STORED] = state_name(state_stored(locks, row->range));
}

/* A column of no width is left out. */
static void print_row(FILE *out, const char *const *cells, const int *widths, enum column last)
{
	for (enum column i = 0; i < last; i++) {
		int padding = widths[i] - text_width(cells[i]);

		if (i == SIZE)
			fprintf(out, "%*s%s  ", padding, "", cells[i]);
		else if (widths[i])
			fprintf(out, "%s%*s  ", cells[i], padding, "");
	}
	fprintf(out, "%s\n", cells[last]);
}

static void print_table(FILE *out, const struct row *rows, size_t count, enum column last)
{
	static const char *const headings[COLUMNS] = {
		"NAME", "MTD", "START", "SIZE", "", "MAP", "NOW", "AT POWER-UP"
	};
	int widths[COLUMNS];

	for (enum column i = 0; i < COLUMNS; i++) {
		widths[i] = strlen(headings[i]);
		for (size_t j = 0; j < count; j++)
			widths[i] = max(widths[i], text_width(rows[j].cells[i]));
	}

	print_row(out, headings, widths, last);
	for (size_t j = 0; j < count; j++)
		print_row(out, rows[j].cells, widths, last);
}

/* If @locks is NULL, the columns that say what is locked are left out. */
void map_print(FILE *out, const struct layout *layout, const struct locks *locks)
{
	static const struct locks no_locks;
	struct ranges pieces = cut_into_pieces(layout, locks ?: &no_locks);
	struct ranges gaps = map_gaps(layout);
	struct row *rows = grow(NULL, layout->count + gaps.count, sizeof(*rows));
	size_t count = 0;

	for_each_partition(p, layout)
		rows[count++] = (struct row){ .partition = p, .range = p->range };
	for (size_t i = 0; i < gaps.count; i++)
		rows[count++] = (struct row){ .range = gaps.items[i] };
	qsort(rows, count, sizeof(*rows), compare_rows);

	for (size_t i = 0; i < count; i++) {
		rows[i].cells[NAME] = indented_name(rows, i);
		fill_cells(&rows[i], &pieces, locks ?: &no_locks);
	}
	print_table(out, rows, count, locks ? STORED : BAR);
}
