// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finds a U-Boot environment that libubootenv's fw_setenv would lock. That program unlocks,
 * erases, writes and locks each sector in turn, whether or not it was locked before.
 */

#include <stdlib.h>
#include <string.h>

#include "environment.h"
#include "word.h"

/* While WPS is set, the first and the last block have a lock for each 4 KiB. */
static bool is_block_border(const struct nor25_part *part, u32 addr)
{
	return IS_ALIGNED(addr, addr < SZ_64K || addr > part->size - SZ_64K ? SZ_4K : SZ_64K);
}

/* A lock takes effect only if the chip can protect exactly the result. */
static bool would_lock_sector(const struct chip *chip, struct nor25_range sector)
{
	const struct nor25_part *part = chip->layout.part;
	struct nor25_range locked = ranges_span(&chip->locks.live);

	if (ranges_bytes_in(&chip->locks.live, sector) == nor25_range_size(sector))
		return false;
	if (chip->by_blocks)
		return is_block_border(part, sector.start) && is_block_border(part, sector.end);

	return nor25_range_join(&locked, sector) && nor25_protect_encode(part, locked) >= 0;
}

static bool would_lock(const struct chip *chip, struct nor25_range range, u32 sector_size)
{
	for (u32 addr = range.start; addr < range.end; addr += sector_size)
		if (would_lock_sector(chip, nor25_range_at(addr, sector_size)))
			return true;

	return false;
}

/*
 * A line is "DEVICE OFFSET SIZE [SECTOR_SIZE]...". The sizes are hexadecimal with or without
 * 0x, and a negative offset counts from the end. Returns false if the line is not of that form.
 */
static bool check_line(const struct chip *chip, char *line, struct nor25_range *at_risk)
{
	const char *fields[4];
	const struct partition *mtd;
	long long offset, room;
	u64 size, sector_size;

	for (size_t i = 0; i < ARRAY_SIZE(fields); i++)
		fields[i] = strtok(i ? NULL : line, " \t\r\n") ?: "";
	if (*fields[0] != '/' || !*fields[2])
		return false;

	mtd = layout_find_mtd(&chip->layout, word_mtd_number(fields[0]));
	if (!mtd || mtd->read_only || strstr(fields[0], "mtdblock"))
		return true;

	room = nor25_range_size(mtd->range);
	offset = strtoll(fields[1], NULL, 0);
	if (offset < 0)
		offset += room;
	size = strtoull(fields[2], NULL, 16);
	sector_size = strtoull(fields[3], NULL, 16) ?: chip->layout.erase_size;
	if (offset < 0 || offset >= room || max(size, sector_size) > (u64)(room - offset))
		return true;

	if (would_lock(chip, nor25_range_at(mtd->range.start + offset, size), sector_size))
		*at_risk = nor25_range_at(mtd->range.start + offset, max(size, sector_size));

	return true;
}

/* Returns false if the file is missing or, like one in YAML, has no line that is understood. */
static bool check_config(const struct chip *chip, struct nor25_range *at_risk)
{
	FILE *file = fopen(FW_ENV_CONFIG, "r");
	bool understood = false;
	char *line = NULL;
	size_t size = 0;

	if (!file)
		return false;

	while (!at_risk->end && getline(&line, &size, file) > 0)
		understood |= check_line(chip, line, at_risk);
	fclose(file);

	return understood;
}

/*
 * Returns the first such environment, or the empty range. Without a configuration, this takes
 * each partition with "env" in its name for one, and sets @is_guess.
 */
struct nor25_range environment_at_risk(const struct chip *chip, bool *is_guess)
{
	struct nor25_range at_risk = {};

	*is_guess = false;
	if (chip->no_new_locks || (chip_is_frozen(chip) && !chip->by_blocks) ||
	    check_config(chip, &at_risk))
		return at_risk;

	*is_guess = true;
	for_each_partition(p, &chip->layout)
		if (strcasestr(p->name, "env") && !p->read_only &&
		    (would_lock(chip, p->range, chip->layout.erase_size) ||
		     (IS_ALIGNED(nor25_range_size(p->range), SZ_64K) &&
		      would_lock(chip, p->range, SZ_64K))))
			return p->range;

	return at_risk;
}
