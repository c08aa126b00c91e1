// SPDX-License-Identifier: GPL-2.0-only
/* The chip's ID: the one answer that a data line which nobody drives cannot imitate. */

#include <linux/swab.h>

#include "id.h"
#include "parts.h"

static noinline int nor25_id_read_jedec(struct nor25_bus *bus, u32 *id)
{
	u8 bytes[3];
	int ret;

	ret = nor25_bus_read_register(bus, SPINOR_OP_RDID, bytes, sizeof(bytes));
	if (ret)
		return ret;

	*id = bytes[0] << 16 | bytes[1] << 8 | bytes[2];

	return 0;
}

/* 90h gives the maker's code and the part's, by turns. */
static int nor25_id_read_legacy(struct nor25_bus *bus, u32 flags, u32 *id)
{
	const struct nor25_part *part;
	unsigned int i;
	u8 bytes[2];
	int ret;

	ret = nor25_bus_read_register(bus, NOR25_CMD_LEGACY_ID | flags, bytes, sizeof(bytes));
	if (ret)
		return ret;

	*id = nor25_floats_high(bytes, sizeof(bytes)) ? 0xffff : bytes[0] << 8 | bytes[1];

	/* AMD's controller skips a byte after the address, which turns the two round. */
	for (i = 0; (part = nor25_part_at(i, NULL)); i++)
		if (part->id == swab16(*id))
			*id = part->id;

	return 0;
}

static bool nor25_is_idle_byte(u8 byte)
{
	return byte == 0x00 || byte == 0xff;
}

/* A line that nobody drives may drift from one level to the other, as in 7FFFFFh. */
static bool nor25_id_is_blank(u32 jedec_id)
{
	return nor25_is_idle_byte(jedec_id >> 8) ||
	       (nor25_is_idle_byte(jedec_id >> 16) && nor25_is_idle_byte(jedec_id));
}

/* Reads the ID of a chip that is not known yet. It is zero if nothing answers. */
int nor25_id_read_any(struct nor25_bus *bus, u32 *id)
{
	u32 legacy_id;
	int ret;

	ret = nor25_id_read_jedec(bus, id);
	if (ret || !nor25_id_is_blank(*id))
		return ret;

	*id = 0;
	ret = nor25_id_read_legacy(bus, NOR25_OPTIONAL, &legacy_id);
	if (ret == -EOPNOTSUPP)
		return 0;
	if (ret || legacy_id == 0 || legacy_id == 0xffff)
		return ret;

	/* A chip that was still waking up a moment ago must not pass for an old one. */
	ret = nor25_id_read_jedec(bus, id);
	if (!ret && nor25_id_is_blank(*id))
		*id = legacy_id;

	return ret;
}

/* Reports a fault, and returns -ENXIO, unless the chip answers with this ID. */
int nor25_id_expect(struct nor25_bus *bus, u32 expected)
{
	u32 id;
	int ret;

	if (nor25_id_is_jedec(expected))
		ret = nor25_id_read_jedec(bus, &id);
	else
		ret = nor25_id_read_legacy(bus, 0, &id);
	if (ret)
		return ret;

	return id == expected ? 0 : nor25_state_silent(bus->state, id);
}
