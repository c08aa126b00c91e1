// SPDX-License-Identifier: GPL-2.0-only
/* Which of our parts a chip is, if any. It is only read from, and doubt means none. */

#include <linux/slab.h>
#include <linux/spi/flash.h>
#include <linux/spi/spi.h>
#include <linux/unaligned.h>

#include "../spi-nor25/parts/parts.h"
#include "nor25-adapter.h"

/* Where SFDP's header says that the basic table is. */
#define SFDP_BASIC_POINTER	0x0c

static int nor25_adapter_read_sfdp(struct spi_nor *nor, u8 *sfdp)
{
	unsigned int done = 0;
	int ret;

	while (done < NOR25_SFDP_SIZE) {
		struct spi_mem_op op =
			SPI_MEM_OP(SPI_MEM_OP_CMD(SPINOR_OP_RDSFDP, 0),
				   SPI_MEM_OP_ADDR(3, done, 0),
				   SPI_MEM_OP_DUMMY(1, 0),
				   SPI_MEM_OP_DATA_IN(NOR25_SFDP_SIZE - done, sfdp + done, 0));

		/* This shortens the operation to what the controller can do. */
		ret = spi_nor_read_any_reg(nor, &op, SNOR_PROTO_1_1_1);
		if (ret)
			return ret;
		if (!op.data.nbytes)
			return -EIO;

		done += op.data.nbytes;
	}

	return 0;
}

/* Even tables from before JESD216 start with the reads and the size. */
static bool nor25_adapter_sfdp_confirms(const u8 *sfdp, const struct nor25_part *part)
{
	u32 table = get_unaligned_le24(sfdp + SFDP_BASIC_POINTER);
	u32 first_word, bits;

	if (memcmp(sfdp, "SFDP", 4) || table > NOR25_SFDP_SIZE - 2 * sizeof(u32))
		return false;

	first_word = get_unaligned_le32(sfdp + table);
	bits = get_unaligned_le32(sfdp + table + sizeof(u32)) + 1;
	if (bits != part->size * BITS_PER_BYTE)
		return false;
	if (!(first_word & BFPT_DWORD1_FAST_READ_1_1_4) != !(part->features & NOR25_READ_1_1_4))
		return false;
	if (!(first_word & BFPT_DWORD1_FAST_READ_1_4_4) != !(part->features & NOR25_READ_1_4_4))
		return false;

	return !part->fixups.confirm || part->fixups.confirm(sfdp);
}

static bool nor25_adapter_has_jedec_part(struct spi_nor *nor, const struct nor25_part *part)
{
	bool confirmed;
	u8 *sfdp;

	if (get_unaligned_be24(nor->id) != part->id)
		return false;

	sfdp = kmalloc(NOR25_SFDP_SIZE, GFP_KERNEL);
	if (!sfdp)
		return false;

	confirmed = !nor25_adapter_read_sfdp(nor, sfdp) && nor25_adapter_sfdp_confirms(sfdp, part);
	kfree(sfdp);

	return confirmed;
}

/* A part without 9Fh must be named by the board, and then answer 90h. */
static bool nor25_adapter_has_legacy_part(struct spi_nor *nor, const struct nor25_part *part)
{
	const struct flash_platform_data *data = dev_get_platdata(nor->dev);
	const char *name = data && data->type ? data->type : nor->spimem->spi->modalias;

	if (nor25_part_named(name) != part)
		return false;

	/* The maker's later chips give the same answer to 90h, but they have 9Fh too. */
	if (nor->id[0] == part->id >> 8)
		return false;

	return !nor25_adapter_expect_id(nor, part);
}

const struct nor25_part *nor25_adapter_identify(struct spi_nor *nor, bool known_to_core,
						const struct nor25_manufacturer **manufacturer)
{
	const struct nor25_part *part;
	unsigned int i;
	u16 status;

	for (i = 0; (part = nor25_part_at(i, manufacturer)); i++) {
		if (part->id > U16_MAX) {
			if (nor25_adapter_has_jedec_part(nor, part))
				break;
		} else if (!known_to_core && nor25_adapter_has_legacy_part(nor, part)) {
			break;
		}
	}

	/* Some controllers refuse 35h, and half a status register is not safe to write. */
	if (part && nor25_adapter_read_status(nor, part, &status))
		return NULL;

	return part;
}
