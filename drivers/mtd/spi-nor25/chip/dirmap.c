// SPDX-License-Identifier: GPL-2.0-only
/* Reads and programs the array, with the fastest command that the controller accepts. */

#include <linux/dma-mapping.h>
#include <linux/mm.h>
#include <linux/sched/task_stack.h>

#include "internal.h"

/*
 * The tables below are in order of preference. The last entry of each needs no feature, and
 * ends the search.
 *
 * Quad I/O read (EBh) and dual I/O read (BBh) have a mode byte after the address. Many
 * controllers leave the lines undriven during it, so the chip may see the last address bits
 * again, and enter continuous read mode. These commands save only a few clocks. So dual I/O
 * read is never used, and quad I/O read only on a part that lacks quad output read (6Bh) and
 * that cannot enter continuous read mode by such an accident.
 */
#define NOR25_SAFE_1_4_4	(NOR25_READ_1_4_4 | NOR25_SAFE_MODE_BYTE)

static const struct nor25_transfer nor25_reads[] = {
	{ NOR25_QPI,		SPINOR_OP_READ_1_4_4,	4, 4, 4, .dummy_bytes = 3 },
	{ NOR25_READ_1_1_4,	SPINOR_OP_READ_1_1_4,	1, 1, 4, .dummy_bytes = 1 },
	{ NOR25_SAFE_1_4_4,	SPINOR_OP_READ_1_4_4,	1, 4, 4, .dummy_bytes = 3 },
	{ NOR25_READ_1_1_2,	SPINOR_OP_READ_1_1_2,	1, 1, 2, .dummy_bytes = 1 },
	{ NOR25_FAST_READ,	SPINOR_OP_READ_FAST,	1, 1, 1, .dummy_bytes = 1 },
	{ 0,			SPINOR_OP_READ,		1, 1, 1 },
};

static const struct nor25_transfer nor25_programs[] = {
	{ NOR25_QPI,		SPINOR_OP_PP,		4, 4, 4 },
	{ NOR25_PROGRAM_1_1_4,	SPINOR_OP_PP_1_1_4,	1, 1, 4 },
	{ 0,			SPINOR_OP_PP,		1, 1, 1 },
};

static void nor25_dirmap_destroy(void *data)
{
	struct nor25_dirmap *map = data;

	if (map->desc)
		spi_mem_dirmap_destroy(map->desc);
	map->desc = NULL;
}

int nor25_dirmap_init(struct nor25_chip *chip, struct nor25_dirmap *map, enum spi_mem_data_dir dir)
{
	map->dir = dir;

	return devm_add_action_or_reset(chip->dev, nor25_dirmap_destroy, map);
}

static void nor25_dirmap_build(const struct nor25_chip *chip, const struct nor25_dirmap *map,
			       struct spi_mem_op *op, const struct nor25_transfer *transfer)
{
	nor25_bus_build(chip, op, transfer->opcode | NOR25_READ_PHASES, 0, 1);
	op->cmd.buswidth = transfer->opcode_lines;
	op->addr.buswidth = transfer->addr_lines;
	op->dummy.buswidth = transfer->dummy_bytes ? transfer->addr_lines : 0;
	op->dummy.nbytes = transfer->dummy_bytes;
	op->data.buswidth = transfer->data_lines;
	op->data.dir = map->dir;
}

/*
 * Returns the first transfer that needs no more than @features, and that the controller
 * supports.
 */
const struct nor25_transfer *nor25_dirmap_fastest(const struct nor25_chip *chip,
						  const struct nor25_dirmap *map, u32 features)
{
	const struct nor25_transfer *transfer;
	struct spi_mem_op op;

	transfer = map->dir == SPI_MEM_DATA_IN ? nor25_reads : nor25_programs;
	for (; transfer->needs; transfer++) {
		if (transfer->needs & ~features)
			continue;

		nor25_dirmap_build(chip, map, &op, transfer);
		if (spi_mem_supports_op(chip->mem, &op))
			break;
	}

	return transfer;
}

/* Creates the direct mapping for the transfer that nor25_dirmap_fastest() chooses. */
int nor25_dirmap_select(struct nor25_chip *chip, struct nor25_dirmap *map, u32 features)
{
	const struct nor25_transfer *transfer = nor25_dirmap_fastest(chip, map, features);
	struct spi_mem_dirmap_info info = { .length = chip->part->size };
	struct spi_mem_dirmap_desc *desc;

	if (map->desc && map->transfer == transfer)
		return 0;

	nor25_dirmap_destroy(map);
	nor25_dirmap_build(chip, map, &info.primary_op_tmpl, transfer);
	desc = spi_mem_dirmap_create(chip->mem, &info);
	if (IS_ERR(desc))
		return nor25_bus_report_error(chip, transfer->opcode, PTR_ERR(desc));

	map->transfer = transfer;
	map->desc = desc;

	return 0;
}

/* Returns @count if it is positive. Zero or an errno is reported as a bus error. */
static ssize_t nor25_dirmap_result(struct nor25_chip *chip, struct nor25_dirmap *map, ssize_t count)
{
	if (!count)
		count = -EIO;
	if (count < 0)
		return nor25_bus_report_error(chip, map->transfer->opcode, count);

	return count;
}

/*
 * Whether to read straight into @buf, and not through the bounce buffer. A small buffer that
 * shares cache lines with other data is not safe for DMA, and a length that is not a multiple
 * of @unit would cost a second command. A large buffer is assumed to be safe, as spi-nor
 * assumes of every buffer.
 */
static bool nor25_dirmap_can_read_into(const u8 *buf, u32 len, u32 unit)
{
	u32 align = max_t(u32, dma_get_cache_alignment(), unit);

	if (!IS_ALIGNED((uintptr_t)buf, unit) || !virt_addr_valid(buf) || object_is_on_stack(buf))
		return false;

	return len > NOR25_BUFFER_SIZE || IS_ALIGNED((uintptr_t)buf | len, align);
}

/* Reads up to @len bytes with one command, and returns how many it has read, or an errno. */
ssize_t nor25_dirmap_read(struct nor25_chip *chip, u32 addr, u8 *buf, u32 len)
{
	struct nor25_dirmap *map = &chip->read;
	/*
	 * Dual and quad reads are aligned to four bytes. The W25Q JV datasheets require that,
	 * and bcm-qspi falls back to one line for an unaligned read.
	 */
	u32 unit = map->transfer->data_lines > 1 ? sizeof(u32) : 1;
	u32 skip = addr & (unit - 1);
	u8 *bounce = chip->buffer;
	u32 bounce_len;
	ssize_t count;

	if (!skip && nor25_dirmap_can_read_into(buf, len, unit)) {
		count = spi_mem_dirmap_read(map->desc, addr, round_down(len, unit), buf);
		return nor25_dirmap_result(chip, map, count);
	}

	bounce_len = min_t(u32, round_up(skip + len, unit), NOR25_BUFFER_SIZE);
	count = spi_mem_dirmap_read(map->desc, addr - skip, bounce_len, bounce);

	/*
	 * mtk-nor shortens a small read to one byte, so an aligned read would never reach
	 * @addr. Read that one byte with the plain read command instead.
	 */
	if (count > 0 && count <= skip) {
		skip = 0;
		count = nor25_bus_read_to_buffer(chip, chip->read_command, addr, 1);
		if (count < 0)
			return count;
	}
	if (count > 0) {
		count = min_t(ssize_t, count - skip, len);
		memcpy(buf, bounce + skip, count);
	}

	return nor25_dirmap_result(chip, map, count);
}

/* Returns how many commands it takes to program @len bytes at @addr, or U32_MAX on error. */
u32 nor25_dirmap_count_programs(const struct nor25_chip *chip, u32 addr, u32 len)
{
	const struct nor25_dirmap *map = &chip->program;
	struct spi_mem_op op;
	u32 done, commands = 0;

	nor25_dirmap_build(chip, map, &op, map->transfer);
	for (done = 0; done < len; done += op.data.nbytes) {
		op.addr.val = addr + done;
		op.data.nbytes = len - done;
		if (spi_mem_adjust_op_size(chip->mem, &op) || !op.data.nbytes)
			return U32_MAX;
		commands++;
	}

	return commands;
}

/* Sends one program command, and returns how many bytes fitted into it. */
ssize_t nor25_dirmap_program(struct nor25_chip *chip, u32 addr, const u8 *buf, u32 len)
{
	struct nor25_dirmap *map = &chip->program;
	ssize_t count;

	memcpy(chip->buffer, buf, len);
	count = spi_mem_dirmap_write(map->desc, addr, len, chip->buffer);

	return nor25_dirmap_result(chip, map, count);
}
