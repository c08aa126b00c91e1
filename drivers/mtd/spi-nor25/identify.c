// SPDX-License-Identifier: GPL-2.0-only
/* Which part this is. A chip that is not ours is only read from. */

#include "nor25.h"

#define SFDP_HEADER_SIZE	8
#define SFDP_LAST_HEADER	6

/* How far the tables reach, as in the kernel's spi-nor; zero if there are none. */
static u16 sfdp_size(const u8 *sfdp)
{
	u32 end = SFDP_HEADER_SIZE * (sfdp[SFDP_LAST_HEADER] + 2), size = end;
	const u8 *header;

	if (memcmp(sfdp, "SFDP", 4) || end > NOR25_SFDP_SIZE)
		return 0;

	for (header = sfdp + SFDP_HEADER_SIZE; header < sfdp + end; header += SFDP_HEADER_SIZE)
		size = max_t(u32, size, (header[4] | header[5] << 8) + 4 * header[3]);

	return min_t(u32, size, NOR25_SFDP_SIZE);
}

static bool has_jedec_id(const struct nor25_part *part)
{
	return part->id > U16_MAX;
}

static int read_sfdp(struct nor25 *nor)
{
	int err = nor25_bus_read_with(nor, SPINOR_OP_RDSFDP, 0, nor->sfdp, NOR25_SFDP_SIZE);

	nor->sfdp_size = sfdp_size(nor->sfdp);

	return err;
}

static int read_unique_id(struct nor25 *nor)
{
	const struct nor25_unique_id *id = &nor->part->unique_id;
	int err;

	/* Only an ID that has an address can be read in pieces. */
	if (id->address)
		err = nor25_bus_read_with(nor, id->opcode, id->address, nor->unique_id, id->bytes);
	else
		err = nor25_bus_read_whole(nor, id->opcode, 0, nor->unique_id, id->bytes);
	if (err == -EMSGSIZE) {
		dev_warn(nor->dev, "no unique ID: the controller cannot read %u bytes at once\n",
			 id->bytes);
		return 0;
	}
	nor->unique_id_size = id->bytes;

	return err;
}

/* Sets @nor->part. @named is the part that the board says it has, if it says. */
int nor25_identify(struct nor25 *nor, const struct nor25_part *named)
{
	const struct nor25_part *part;
	unsigned int i;
	int id, err;

	for (i = 0; (part = nor25_part_at(i, NULL)); i++)
		nor->limit_us = max(nor->limit_us, nor25_wait_limit_us(part, NOR25_ERASE_CHIP));

	id = nor25_recover(nor);
	if (id < 0)
		return id;
	if (!id) {
		dev_err(nor->dev, "no chip answers: check its power, wiring and chip select\n");
		return -ENODEV;
	}
	if (named && named->id != id) {
		dev_err(nor->dev, "compatible names a %s, whose ID is %X, but the chip's is %X\n",
			named->name, named->id, id);
		return -ENODEV;
	}

	for (i = 0; (part = nor25_part_at(i, &nor->manufacturer)); i++)
		if (named ? part == named : part->id == id)
			break;
	if (!part) {
		dev_info(nor->dev, "ID %X is not one of ours; leaving it to other drivers\n", id);
		return -ENODEV;
	}

	err = has_jedec_id(part) ? read_sfdp(nor) : 0;
	if (err)
		return err;
	if (!named && part->fixups.confirm &&
	    !(nor->sfdp_size && part->fixups.confirm(nor->sfdp))) {
		dev_warn(nor->dev, "ID %X, but SFDP does not confirm a %s; if it is one, name it in compatible\n",
			 id, part->name);
		return -ENODEV;
	}
	nor->part = part;

	return part->unique_id.bytes ? read_unique_id(nor) : 0;
}

/* A data line that nobody drives can read as an idle chip, but not as its ID. */
int nor25_check_id(struct nor25 *nor)
{
	int id = has_jedec_id(nor->part) ? nor25_bus_read_register(nor, SPINOR_OP_RDID, 3) :
					   nor25_bus_read_legacy_id(nor);

	if (id < 0 || id == nor->part->id)
		return min(id, 0);

	return nor25_fault(nor, -ENXIO, "chip does not answer: its ID reads %X", id);
}
