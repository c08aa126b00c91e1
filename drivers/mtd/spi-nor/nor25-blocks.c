// SPDX-License-Identifier: GPL-2.0-only
/*
 * Block locks, which protect the chip while WPS is set. A loss of power locks every
 * block, and the core has no hook from which to unlock them again. So each request
 * starts by reading the locks from the chip.
 */

#include <linux/device.h>

#include "nor25-adapter.h"

static int nor25_adapter_read_byte(struct spi_nor *nor, u8 opcode, u8 addr_bytes, u32 addr,
				   u8 *byte)
{
	struct spi_mem_op op = SPI_MEM_OP(SPI_MEM_OP_CMD(opcode, 0),
					  SPI_MEM_OP_ADDR(addr_bytes, addr, 0), SPI_MEM_OP_NO_DUMMY,
					  SPI_MEM_OP_DATA_IN(1, nor->bouncebuf, 0));
	int ret;

	ret = spi_nor_read_any_reg(nor, &op, SNOR_PROTO_1_1_1);
	*byte = nor->bouncebuf[0];

	return ret;
}

static bool nor25_adapter_has_blocks(struct spi_nor *nor)
{
	return to_nor25_adapter(nor)->usable.features & NOR25_BLOCK_LOCKS;
}

/* Reads WPS. To catch a misread, it fails with -EIO unless two RDSR3 give the same value. */
int nor25_adapter_read_wps(struct spi_nor *nor, bool *wps)
{
	u8 status, again;
	int ret;

	*wps = false;
	if (!nor25_adapter_has_blocks(nor))
		return 0;

	ret = nor25_adapter_read_byte(nor, NOR25_OP_RDSR3, 0, 0, &status) ?:
	      nor25_adapter_read_byte(nor, NOR25_OP_RDSR3, 0, 0, &again);
	if (ret)
		return ret;

	*wps = status & NOR25_WPS;

	return status == again ? 0 : -EIO;
}

static int nor25_adapter_read_blocks_once(struct spi_nor *nor, struct nor25_blocks *found)
{
	const struct nor25_part *part = to_nor25_adapter(nor)->part;
	struct nor25_block block = {};
	u8 lock;
	int ret;

	while (nor25_block_next(part, nor25_whole_chip(part), &block)) {
		ret = nor25_adapter_read_byte(nor, NOR25_OP_READ_LOCK, 3, block.range.start, &lock);
		if (ret)
			return ret;

		__assign_bit(block.bit, found->unlocked, !(lock & NOR25_BLOCK_LOCKED));
	}

	return nor25_adapter_check_id(nor, part);
}

/* Reads all locks into the adapter's record. A change must read the same twice, or gives -EIO. */
int nor25_adapter_read_blocks(struct spi_nor *nor)
{
	struct nor25_blocks *blocks = &to_nor25_adapter(nor)->blocks, first = *blocks;
	int ret;

	ret = nor25_adapter_read_blocks_once(nor, &first);
	if (ret || nor25_blocks_equal(&first, blocks))
		return ret;

	ret = nor25_adapter_read_blocks_once(nor, blocks);
	if (ret)
		return ret;

	return nor25_blocks_equal(&first, blocks) ? 0 : -EIO;
}

static int nor25_adapter_write_one(struct spi_nor *nor, u32 addr, bool unlock)
{
	u8 opcode = unlock ? NOR25_OP_UNLOCK_BLOCK : NOR25_OP_LOCK_BLOCK;
	struct spi_mem_op op = SPI_MEM_OP(SPI_MEM_OP_CMD(opcode, 0), SPI_MEM_OP_ADDR(3, addr, 0),
					  SPI_MEM_OP_NO_DUMMY, SPI_MEM_OP_NO_DATA);

	/* This helper sends WREN first. */
	return spi_nor_write_any_volatile_reg(nor, &op, SNOR_PROTO_1_1_1);
}

/*
 * If RDSR3 reads as all ones, the chip may lack the command and leave the bus floating.
 * The value is trusted only if a block lock can be read as clear, and one block is
 * unlocked briefly if that is needed to show it. Returns -EOPNOTSUPP otherwise.
 */
static int nor25_adapter_self_test_blocks(struct spi_nor *nor)
{
	u32 addr = to_nor25_adapter(nor)->part->size / 2;
	int ret, relocked;
	u8 byte;

	ret = nor25_adapter_read_byte(nor, NOR25_OP_RDSR3, 0, 0, &byte);
	if (ret || !nor25_floats_high(&byte, 1))
		return ret;

	ret = nor25_adapter_read_byte(nor, NOR25_OP_READ_LOCK, 3, addr, &byte);
	if (ret || !(byte & NOR25_BLOCK_LOCKED))
		return ret;

	ret = nor25_adapter_write_one(nor, addr, true) ?:
	      nor25_adapter_read_byte(nor, NOR25_OP_READ_LOCK, 3, addr, &byte);
	relocked = nor25_adapter_write_one(nor, addr, false) ?: spi_nor_write_disable(nor);
	if (ret || relocked)
		return ret ?: relocked;

	return byte & NOR25_BLOCK_LOCKED ? -EOPNOTSUPP : 0;
}

/* Clears NOR25_BLOCK_LOCKS if the chip or the controller lacks the commands for block locks. */
int nor25_adapter_probe_blocks(struct spi_nor *nor)
{
	int ret = nor25_adapter_has_blocks(nor) ? nor25_adapter_self_test_blocks(nor) : 0;

	if (!nor25_is_unsupported(ret) && ret != -EINVAL)
		return ret;

	dev_warn(nor->dev, "cannot read the third status byte; taking WPS for clear\n");
	to_nor25_adapter(nor)->usable.features &= ~NOR25_BLOCK_LOCKS;

	return 0;
}

/* Locks or unlocks each block that differs between @from and @to, so that it matches @to. */
static int nor25_adapter_write_blocks(struct spi_nor *nor, const struct nor25_blocks *from,
				      const struct nor25_blocks *to)
{
	const struct nor25_part *part = to_nor25_adapter(nor)->part;
	struct nor25_block block = {};
	int ret;

	while (nor25_block_next(part, nor25_whole_chip(part), &block)) {
		bool unlock = test_bit(block.bit, to->unlocked);

		if (unlock == test_bit(block.bit, from->unlocked))
			continue;

		ret = nor25_adapter_write_one(nor, block.range.start, unlock);
		if (ret)
			return ret;
	}

	return spi_nor_write_disable(nor);
}

/*
 * Changes the block locks to @goal and verifies them. The caller must have just read
 * them. After a failure, the old locks are written back.
 */
int nor25_adapter_change_blocks(struct spi_nor *nor, const struct nor25_blocks *goal)
{
	struct nor25_blocks *blocks = &to_nor25_adapter(nor)->blocks, old = *blocks;
	int ret;

	*blocks = *goal;
	ret = nor25_adapter_write_blocks(nor, &old, goal);
	if (!ret)
		ret = nor25_adapter_read_blocks(nor);
	if (!ret && !nor25_blocks_equal(blocks, goal)) {
		dev_err_ratelimited(nor->dev, "chip ignored a change of its block locks\n");
		ret = -EIO;
	}
	if (ret) {
		nor25_adapter_write_blocks(nor, goal, &old);
		*blocks = old;
	}

	return ret;
}
