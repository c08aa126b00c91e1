// SPDX-License-Identifier: GPL-2.0-only
/*
 * The record of erased sectors, by which erase.c can leave out a second erase of them.
 *
 * That a sector reads as blank is not enough, because an interrupted erase can look the same
 * and yet hold data badly. So a sector is in the record only if this driver has seen its erase
 * finish, and has not written to it since. The record is not enough either, because another
 * bus master may have written. So the sector is also read before its erase is left out.
 *
 * state.c empties the record at every fault, recovery and sleep.
 */

#include <linux/bitmap.h>

#include "internal.h"

/*
 * Besides reading a sector, a check takes up to four SPI operations to see that the chip
 * answers. Leaving a sector out can also split one erase command into several, whose operations
 * the plan does not count, so four more are charged to the check.
 */
#define NOR25_CHECK_EXTRA_OPS	8

/* One slow check may have been preempted, so the measured time counts only after this many. */
#define NOR25_CHECKS_TO_MEASURE	3

int nor25_blank_init(struct nor25_chip *chip)
{
	chip->blank.op_ns = U32_MAX;
	chip->blank.sectors = devm_kcalloc(chip->dev, BITS_TO_LONGS(chip->part->size / SZ_4K),
					   sizeof(long), GFP_KERNEL);

	return chip->blank.sectors ? 0 : -ENOMEM;
}

/* Records that the erase of @range was seen to finish. */
void nor25_blank_add(struct nor25_chip *chip, struct nor25_range range)
{
	bitmap_set(chip->blank.sectors, range.start / SZ_4K, nor25_range_size(range) / SZ_4K);
}

/* Takes every sector that @range touches out of the record. */
void nor25_blank_remove(struct nor25_chip *chip, struct nor25_range range)
{
	u32 first = range.start / SZ_4K;

	bitmap_clear(chip->blank.sectors, first, DIV_ROUND_UP(range.end, SZ_4K) - first);
}

/* Notes that a short SPI operation has taken @ns. The fastest counts, as others were preempted. */
void nor25_blank_note_op_time(struct nor25_chip *chip, s64 ns)
{
	chip->blank.op_ns = min_t(s64, chip->blank.op_ns, ns);
}

/*
 * Returns the record for the erase plan, with an estimate of the time to check one sector. That
 * goes by the clock rate and the controller's latency, unless real checks have been slower, as
 * they are if the controller cannot reach the rate that it reports.
 */
struct nor25_erased nor25_blank_for_plan(struct nor25_chip *chip)
{
	u32 hz = nor25_clock_hz(chip) ?: chip->part->slow_read_hz, ops;
	struct spi_mem_op op;
	u64 ns;

	nor25_bus_build(chip, &op, chip->read_command, 0, SZ_4K);
	if (spi_mem_adjust_op_size(chip->mem, &op) || !op.data.nbytes)
		return (struct nor25_erased){ chip->blank.sectors, U32_MAX };

	ops = DIV_ROUND_UP(SZ_4K, op.data.nbytes) + NOR25_CHECK_EXTRA_OPS;
	ns = (u64)ops * chip->blank.op_ns + div_u64((u64)SZ_4K * BITS_PER_BYTE * NSEC_PER_SEC, hz);
	if (chip->counts.skipped >= NOR25_CHECKS_TO_MEASURE)
		ns = max_t(u64, ns, chip->blank.check_ns);
	ns = min_t(u64, ns, U32_MAX);

	return (struct nor25_erased){ chip->blank.sectors, (u32)ns / NSEC_PER_USEC };
}

static int nor25_blank_check_sector(struct nor25_chip *chip, u32 addr)
{
	ktime_t start = ktime_get();
	ssize_t count;
	u32 done, ns;
	int ret;

	for (done = 0; done < SZ_4K; done += count) {
		count = nor25_bus_read_to_buffer(chip, chip->read_command, addr + done,
						 SZ_4K - done);
		if (count < 0)
			return count;
		if (memchr_inv(chip->buffer, 0xff, count))
			return -ESTALE;
	}

	/* A floating bus reads as blank too. */
	ret = nor25_chip_check_power(chip);
	if (ret)
		return ret;

	ns = min_t(s64, ktime_get() - start, U32_MAX);
	chip->blank.check_ns = min_not_zero(chip->blank.check_ns, ns);
	chip->counts.skipped++;

	return 0;
}

/**
 * nor25_blank_check_unlocked() - check that sectors of the record are still blank
 * @chip: a chip that is NOR25_READY and idle
 * @range: whole sectors
 *
 * Context: The caller must hold change_lock and io_lock. This drops and retakes io_lock after
 * each sector, so that readers get in. May sleep.
 * Return: 0; -ESTALE if a sector is not blank, or is no longer in the record; -ENXIO if the chip
 * does not respond or has lost power; or an errno from the controller or nor25_chip_recover().
 */
int nor25_blank_check_unlocked(struct nor25_chip *chip, struct nor25_range range)
{
	u32 addr;
	int ret;

	for (addr = range.start; addr < range.end; addr += SZ_4K) {
		if (!test_bit(addr / SZ_4K, chip->blank.sectors))
			return -ESTALE;

		ret = nor25_blank_check_sector(chip, addr);
		if (ret)
			return ret;

		mutex_unlock(&chip->io_lock);
		cond_resched();
		mutex_lock(&chip->io_lock);

		/* A reader may have met an error meanwhile. */
		ret = nor25_chip_recover(chip);
		if (ret)
			return ret;
	}

	return 0;
}
