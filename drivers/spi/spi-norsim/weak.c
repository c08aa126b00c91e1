// SPDX-License-Identifier: GPL-2.0-only
/*
 * Weakly erased sectors. They read as blank although their erase was cut short,
 * so they cannot be trusted to keep what is programmed into them.
 */
#include <linux/bitmap.h>

#include "chip.h"

/* An erase of these whole sectors was cut short. Those that read as blank are now weak. */
void norsim_mark_weak(struct norsim_chip *chip, u32 addr, u32 len)
{
	u32 end = addr + len;

	for (; addr < end; addr += NORSIM_SECTOR)
		if (norsim_array_is_blank(chip->array, addr, NORSIM_SECTOR))
			__set_bit(addr / NORSIM_SECTOR, chip->weak);
}

void norsim_clear_weak(struct norsim_chip *chip, u32 addr, u32 len)
{
	bitmap_clear(chip->weak, addr / NORSIM_SECTOR, len / NORSIM_SECTOR);
}

bool norsim_is_weak(const struct norsim_chip *chip, u32 addr)
{
	return test_bit(addr / NORSIM_SECTOR, chip->weak);
}
