// SPDX-License-Identifier: GPL-2.0-only
/*
 * Individual block locks, which protect the array in place of the BP bits while WPS is set.
 * The driver never sets WPS, and clears it only on request.
 *
 * chip->blocks is the driver's record of the locks. If the chip differs from it, the record
 * normally follows the chip, since another bus master may have changed a lock. But the
 * locks are rewritten from the record if all of them are set, as after a loss of power, and
 * after a system sleep or a change that broke off: see &enum nor25_blocks_sync.
 */

#include "internal.h"

#define NOR25_CMD_READ_STATUS_3	(NOR25_OP_RDSR3 | NOR25_DATA_IN)
#define NOR25_CMD_LOCK_BLOCK	(NOR25_OP_LOCK_BLOCK | NOR25_ADDRESS)
#define NOR25_CMD_UNLOCK_BLOCK	(NOR25_OP_UNLOCK_BLOCK | NOR25_ADDRESS)
#define NOR25_CMD_READ_LOCK	(NOR25_OP_READ_LOCK | NOR25_ADDRESS | NOR25_DATA_IN)

/* Two passes over the locks in a row must agree. Four allow for a change and one misread. */
#define NOR25_BLOCKS_READ_TRIES	4

static int nor25_blocks_read_lock(struct nor25_chip *chip, u32 addr, u8 *lock)
{
	return nor25_bus_read(chip, NOR25_CMD_READ_LOCK, addr, lock, 1);
}

/* Reads WPS and, if it is set, the locks in @range. */
static int nor25_blocks_read_once(struct nor25_chip *chip, struct nor25_range range, bool *wps,
				  struct nor25_blocks *found)
{
	struct nor25_block block = {};
	u8 status, lock;
	int ret;

	ret = nor25_bus_read_register(chip, NOR25_CMD_READ_STATUS_3, &status, 1);
	if (ret)
		return ret;

	*wps = status & NOR25_WPS;
	while (*wps && nor25_block_next(chip->part, range, &block)) {
		ret = nor25_blocks_read_lock(chip, block.range.start, &lock);
		if (ret)
			return ret;

		__assign_bit(block.bit, found->unlocked, !(lock & NOR25_BLOCK_LOCKED));
	}

	return 0;
}

/*
 * Reads WPS and all locks until the result is the same twice in a row. On entry, *@wps and
 * *@found count as the previous result. An ID check after each pass rules out a floating
 * bus.
 */
static int nor25_blocks_read_stable(struct nor25_chip *chip, bool *wps, struct nor25_blocks *found)
{
	struct nor25_blocks before;
	unsigned int tries;
	bool wps_before;
	int ret;

	for (tries = 0; tries < NOR25_BLOCKS_READ_TRIES; tries++) {
		before = *found;
		wps_before = *wps;
		ret = nor25_blocks_read_once(chip, nor25_whole_chip(chip->part), wps, found);
		if (ret)
			return ret;

		ret = nor25_check_id(chip, chip->part->id);
		if (ret || (*wps == wps_before && nor25_blocks_equal(found, &before)))
			return ret;
	}
	nor25_report_fault(chip, "block locks read differently every time");

	return -EIO;
}

/* Makes the next recovery rewrite the locks from the record, instead of adopting the chip's. */
void nor25_blocks_mark_for_restore(struct nor25_chip *chip)
{
	if (chip->blocks_sync == NOR25_BLOCKS_IN_SYNC)
		chip->blocks_sync = NOR25_BLOCKS_RESTORE_NEEDED;
}

static bool nor25_blocks_can_write(const struct nor25_chip *chip)
{
	return nor25_bus_supports(chip, NOR25_CMD_LOCK_BLOCK) &&
	       nor25_bus_supports(chip, NOR25_CMD_UNLOCK_BLOCK);
}

static int nor25_blocks_write_one(struct nor25_chip *chip, u32 addr, bool unlock)
{
	int ret;

	ret = nor25_bus_command(chip, SPINOR_OP_WREN);
	if (ret)
		return ret;

	return nor25_bus_command_at(chip, unlock ? NOR25_CMD_UNLOCK_BLOCK : NOR25_CMD_LOCK_BLOCK,
				    addr);
}

/* Changes the locks that differ between @found and @goal, and reads all back into @found. */
static int nor25_blocks_write(struct nor25_chip *chip, const struct nor25_blocks *goal,
			      struct nor25_blocks *found)
{
	struct nor25_block block = {};
	bool wps = true;
	int ret;

	nor25_blocks_mark_for_restore(chip);
	while (nor25_block_next(chip->part, nor25_whole_chip(chip->part), &block)) {
		bool unlock = test_bit(block.bit, goal->unlocked);

		if (unlock == test_bit(block.bit, found->unlocked))
			continue;

		ret = nor25_blocks_write_one(chip, block.range.start, unlock);
		if (ret)
			return ret;
	}

	/* The datasheets do not say that the block lock and unlock commands clear WEL. */
	ret = nor25_bus_command(chip, SPINOR_OP_WRDI);
	if (ret)
		return ret;

	*found = *goal;
	ret = nor25_blocks_read_stable(chip, &wps, found);

	return ret || wps ? ret : nor25_report_lost_power(chip);
}

/*
 * If RDSR3 (15h) reads as all ones, either the chip does not know the command, or WPS and
 * the reserved bits are all set. A block lock that reads as clear proves that the chip has
 * block locks. If the one tested here is set, it is cleared for a moment.
 */
static int nor25_blocks_self_test(struct nor25_chip *chip, bool *proved)
{
	u32 addr = chip->part->size / 2;
	int ret, relocked = 0;
	u8 lock;

	ret = nor25_blocks_read_lock(chip, addr, &lock);
	if (!ret && (lock & NOR25_BLOCK_LOCKED) && nor25_blocks_can_write(chip)) {
		ret = nor25_blocks_write_one(chip, addr, true) ?:
		      nor25_blocks_read_lock(chip, addr, &lock);
		relocked = nor25_blocks_write_one(chip, addr, false) ?:
			   nor25_bus_command(chip, SPINOR_OP_WRDI);
	}
	if (ret || relocked)
		return ret ?: relocked;

	*proved = !(lock & NOR25_BLOCK_LOCKED);

	return 0;
}

/*
 * Finds out whether the block locks can be read with this chip and controller, and drops
 * the feature if not. If WPS is known to be set but the locks cannot be read, this returns
 * -ENODEV, which leaves the chip to another driver.
 */
int nor25_blocks_probe(struct nor25_chip *chip)
{
	bool can_read = false, answers;
	u8 status;
	int ret;

	if (!(chip->part->features & NOR25_BLOCK_LOCKS))
		return 0;

	ret = nor25_bus_read_register(chip, NOR25_CMD_READ_STATUS_3 | NOR25_OPTIONAL, &status, 1);
	if (ret == -EOPNOTSUPP)
		goto no_answer;
	if (ret)
		return ret;

	if (nor25_bus_supports(chip, NOR25_CMD_READ_LOCK))
		ret = nor25_controller_passes_opcodes(chip, &can_read);
	if (ret)
		return ret;

	answers = !nor25_floats_high(&status, 1);
	if (!answers && can_read) {
		ret = nor25_blocks_self_test(chip, &answers);
		if (ret)
			return ret;
	}
	if (!answers)
		goto no_answer;

	if (!can_read && (status & NOR25_WPS))
		return nor25_bus_decline(chip, NOR25_OP_READ_LOCK);
	if (!can_read)
		chip->usable.features &= ~NOR25_BLOCK_LOCKS;

	return 0;

no_answer:
	dev_warn(chip->dev, "cannot read the third status byte; taking WPS for clear\n");
	chip->usable.features &= ~NOR25_BLOCK_LOCKS;

	return 0;
}

/*
 * Detects a loss of power, which sets every lock. Returns -ESTALE if the first block that
 * should be unlocked reads as locked twice in a row.
 */
int nor25_blocks_check_power(struct nor25_chip *chip)
{
	struct nor25_block block = {};
	u8 lock;
	int ret;

	/* During an erase suspend this test is not needed, since a loss of power clears SUS. */
	if (!chip->by_blocks || chip->blocks_sync == NOR25_BLOCKS_RESTORE_FAILED ||
	    nor25_chip_is(chip, NOR25_ERASE_SUSPENDED))
		return 0;

	do {
		if (!nor25_block_next(chip->part, nor25_whole_chip(chip->part), &block))
			return 0;
	} while (!test_bit(block.bit, chip->blocks.unlocked));

	ret = nor25_blocks_read_lock(chip, block.range.start, &lock);
	if (!ret && (lock & NOR25_BLOCK_LOCKED))
		ret = nor25_blocks_read_lock(chip, block.range.start, &lock);
	if (ret)
		return ret;

	return lock & NOR25_BLOCK_LOCKED ? -ESTALE : 0;
}

/*
 * Returns -ESTALE if WPS or a lock in @range differs from the record, or if an earlier
 * restore of the locks has failed and is still pending.
 */
int nor25_blocks_check_range(struct nor25_chip *chip, struct nor25_range range)
{
	struct nor25_blocks found = chip->blocks;
	bool wps;
	int ret;

	if (!(chip->part->features & NOR25_BLOCK_LOCKS))
		return 0;

	ret = nor25_blocks_read_once(chip, range, &wps, &found);
	if (ret)
		return ret;

	if (wps != chip->by_blocks || !nor25_blocks_equal(&found, &chip->blocks))
		return -ESTALE;

	return chip->blocks_sync == NOR25_BLOCKS_RESTORE_FAILED ? -ESTALE : 0;
}

/*
 * Changes the locks to @goal. The caller must just have checked that the record matches the
 * chip. If the change fails, the record is kept, and the recovery restores the old locks.
 */
int nor25_blocks_change(struct nor25_chip *chip, const struct nor25_blocks *goal)
{
	struct nor25_blocks found = chip->blocks;
	int ret;

	if (!nor25_blocks_can_write(chip) && !nor25_blocks_equal(&found, goal)) {
		dev_warn_ratelimited(chip->dev, "block locks are out of reach: the controller lacks 36h or 39h\n");
		return -EOPNOTSUPP;
	}

	ret = nor25_blocks_write(chip, goal, &found);
	if (ret)
		return ret;

	if (!nor25_blocks_equal(&found, goal)) {
		nor25_report_fault(chip, "chip ignored a change of its block locks");
		return -EIO;
	}
	chip->blocks = *goal;
	chip->blocks_sync = NOR25_BLOCKS_IN_SYNC;

	return 0;
}

/*
 * Stores the third status byte with WPS clear, and its other bits as they are live. If the
 * chip refuses, this still returns 0, and chip->by_blocks stays set.
 */
int nor25_blocks_clear_wps(struct nor25_chip *chip)
{
	struct nor25_blocks found = chip->blocks;
	u8 status, again;
	bool wps = true;
	int ret;

	if (!nor25_bus_supports(chip, NOR25_OP_WRSR3 | NOR25_DATA_OUT)) {
		dev_warn_ratelimited(chip->dev, "WPS is out of reach: the controller lacks command 11h\n");
		return -EOPNOTSUPP;
	}

	/* A misread must not be stored, and neither must the value of a floating bus. */
	ret = nor25_bus_read_register(chip, NOR25_CMD_READ_STATUS_3, &status, 1) ?:
	      nor25_check_id(chip, chip->part->id) ?:
	      nor25_bus_read_register(chip, NOR25_CMD_READ_STATUS_3, &again, 1);
	if (ret)
		return ret;
	if (status != again || !(status & NOR25_WPS)) {
		nor25_report_fault(chip, "two reads of the third status byte disagree");
		return -EIO;
	}

	ret = nor25_status_store_third_byte(chip, status, status & ~NOR25_WPS) ?:
	      nor25_blocks_read_stable(chip, &wps, &found);
	if (ret || wps)
		return ret;

	chip->by_blocks = false;
	chip->blocks = (struct nor25_blocks){};
	chip->blocks_sync = NOR25_BLOCKS_IN_SYNC;

	return 0;
}

/*
 * Rewrites the locks, which read as @found, from the record. If the chip does not accept
 * that, this still returns 0, and the restore stays pending.
 */
static int nor25_blocks_rewrite(struct nor25_chip *chip, struct nor25_blocks *found)
{
	int ret;

	if (!nor25_blocks_equal(found, &chip->blocks)) {
		ret = nor25_blocks_write(chip, &chip->blocks, found);
		if (ret)
			return ret;
	}

	if (nor25_blocks_equal(found, &chip->blocks)) {
		chip->blocks_sync = NOR25_BLOCKS_IN_SYNC;
	} else if (chip->blocks_sync != NOR25_BLOCKS_RESTORE_FAILED) {
		dev_err(chip->dev, "protection is owed: the chip does not take its block locks back\n");
		chip->blocks_sync = NOR25_BLOCKS_RESTORE_FAILED;
	}

	return 0;
}

/* Makes the chip and the record agree. The top of this file says which of them prevails. */
int nor25_blocks_restore(struct nor25_chip *chip)
{
	struct nor25_blocks found = chip->blocks;
	bool wps = chip->by_blocks, needs_restore;
	int ret;

	if (!(chip->part->features & NOR25_BLOCK_LOCKS))
		return 0;

	ret = nor25_blocks_read_stable(chip, &wps, &found);
	if (ret)
		return ret;

	needs_restore = chip->blocks_sync != NOR25_BLOCKS_IN_SYNC ||
			bitmap_empty(found.unlocked, NOR25_MAX_BLOCKS);
	if (wps && chip->by_blocks && needs_restore && nor25_blocks_can_write(chip))
		return nor25_blocks_rewrite(chip, &found);

	if (wps && !chip->by_blocks)
		dev_notice(chip->dev, "WPS is set, so each block has its own lock, which every power-up sets\n");
	if (!wps && chip->by_blocks)
		dev_warn(chip->dev, "WPS is no longer set, so the block locks protect nothing\n");

	chip->by_blocks = wps;
	chip->blocks = wps ? found : (struct nor25_blocks){};
	chip->blocks_sync = NOR25_BLOCKS_IN_SYNC;

	return 0;
}
