// SPDX-License-Identifier: GPL-2.0-only
/* Which bytes of the array are protected: by the status bits, or by the locks of blocks. */
#include <linux/bitfield.h>
#include <linux/bitmap.h>
#include <linux/sizes.h>

#include "chip.h"

/* Does the datasheet have a row for the protection bits in @status? */
bool norsim_pattern_is_listed(const struct norsim_part *part, u32 status)
{
	return !(part->unlisted & PATTERN(!!(status & ST_CMP), !!(status & ST_SEC),
					  FIELD_GET(ST_BP, status)));
}

/* How many bytes SEC and BP2-0 select, before CMP has its say. */
static u32 selected_size(const struct norsim_chip *chip)
{
	const struct norsim_part *part = chip->part;
	unsigned int bp = FIELD_GET(ST_BP, chip->status);

	if (!norsim_pattern_is_listed(part, chip->status) &&
	    norsim_shows(chip, TRAIT_UNLISTED_SELECTS_ALL))
		return part->size;
	if (chip->status & ST_SEC && part->sector_kib)
		return part->sector_kib[bp] * SZ_1K;
	return part->block_kib[bp] * SZ_1K;
}

static bool status_protects(const struct norsim_chip *chip, u32 addr, u32 len)
{
	u32 size = chip->part->size, covered = selected_size(chip);
	bool bottom = chip->status & ST_TB;

	if (chip->status & ST_CMP) {
		covered = size - covered;
		bottom = !bottom;
	}
	return bottom ? addr < covered : addr + len > size - covered;
}

/* Is any lock in this range set? That protects it only while WPS is set too. */
bool norsim_is_locked(const struct norsim_chip *chip, u32 addr, u32 len)
{
	u32 end = (addr + len - 1) / NORSIM_SECTOR + 1;

	return find_next_bit(chip->locked, end, addr / NORSIM_SECTOR) < end;
}

/* Is any byte of this range protected? */
bool norsim_is_protected(const struct norsim_chip *chip, u32 addr, u32 len)
{
	if (chip->status & ST_WPS)
		return norsim_is_locked(chip, addr, len);
	return status_protects(chip, addr, len);
}

static void set_locks(struct norsim_chip *chip, u32 addr, u32 len, bool locked)
{
	if (locked)
		bitmap_set(chip->locked, addr / NORSIM_SECTOR, len / NORSIM_SECTOR);
	else
		bitmap_clear(chip->locked, addr / NORSIM_SECTOR, len / NORSIM_SECTOR);
}

/* A lock covers a block, but only a sector in the first block and the last. */
void norsim_set_lock(struct norsim_chip *chip, u32 addr, bool locked)
{
	u32 len = addr < SZ_64K || addr >= chip->part->size - SZ_64K ? NORSIM_SECTOR : SZ_64K;

	set_locks(chip, addr & ~(len - 1), len, locked);
}

/* This does nothing to a part without such locks. */
void norsim_set_all_locks(struct norsim_chip *chip, bool locked)
{
	if (chip->part->writable & ST_WPS)
		set_locks(chip, 0, chip->part->size, locked);
}
