// SPDX-License-Identifier: GPL-2.0-only
/*
 * Block locks, which protect while WPS is set. A loss of power sets them all, and the
 * core has no hook to clear them again. So each request starts from what the chip has.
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
	return to_nor25_adapter(nor)->stored_only.features & NOR25_BLOCK_LOCKS;
}

/* It is believed only if it reads the same twice. */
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

/* Updates the adapter's record. A change is believed only if it reads the same twice. */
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

	/* This sends 06h first. */
	return spi_nor_write_any_volatile_reg(nor, &op, SNOR_PROTO_1_1_1);
}

/* All ones from 15h are an answer only if a lock reads clear, if need be for a moment. */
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

/* Takes block locks off the part if the chip or the controller lacks their commands. */
int nor25_adapter_probe_blocks(struct spi_nor *nor)
{
	int ret = nor25_adapter_has_blocks(nor) ? nor25_adapter_self_test_blocks(nor) : 0;

	if (!nor25_is_refusal(ret) && ret != -EINVAL)
		return ret;

	dev_warn(nor->dev, "cannot read the third status byte; taking WPS for clear\n");
	to_nor25_adapter(nor)->stored_only.features &= ~NOR25_BLOCK_LOCKS;

	return 0;
}

/* Gives each block in which @from and @to differ the lock that it has in @to. */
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

/* For locks that were just read. After a failure, the old ones are written again. */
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
