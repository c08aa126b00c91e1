// SPDX-License-Identifier: GPL-2.0-only
/*
 * Identifies the part. The chip may turn out to be another driver's, so nothing here writes to
 * it.
 */

#include "../parts/parts.h"
#include "internal.h"

/* Every supported part works at this clock rate, at any supply voltage. */
#define NOR25_SAFE_HZ		25000000

/* Some controllers restart a read command after this many bytes, so the data repeats. */
#define NOR25_RESTART_BYTES	4

/* The quick comparison of the array's two halves reads this many bytes of each 64 KiB block. */
#define NOR25_HALVES_SAMPLE	32

/* What a comparison of the lower half of the array with the upper one has found. */
enum nor25_halves {
	NOR25_HALVES_BLANK,
	NOR25_HALVES_EQUAL,
	NOR25_HALVES_DIFFER,
};

static int nor25_read_sfdp(struct nor25_chip *chip)
{
	int ret;

	/* The buffer exists already if the probe is repeating this step after a bus error. */
	if (!chip->sfdp)
		chip->sfdp = devm_kzalloc(chip->dev, NOR25_SFDP_SIZE, GFP_KERNEL);
	if (!chip->sfdp)
		return -ENOMEM;

	ret = nor25_bus_read(chip, SPINOR_OP_RDSFDP | NOR25_READ_PHASES | NOR25_OPTIONAL, 0,
			     chip->sfdp, NOR25_SFDP_SIZE);
	if (ret == -EOPNOTSUPP)
		return 0;
	if (ret)
		return ret;

	chip->sfdp_size = nor25_sfdp_size(chip->sfdp);
	chip->needs_wrsr2 = nor25_sfdp_requires_wrsr2(chip->sfdp) &&
			    nor25_bus_supports(chip, NOR25_OP_WRSR2 | NOR25_DATA_OUT);

	return 0;
}

/* Whether @id is zero, or looks like an ID that was read with too fast a clock. */
static bool nor25_id_is_garbled(const struct nor25_chip *chip, u32 id)
{
	const struct nor25_part *part;
	unsigned int i;

	for (i = 0; (part = nor25_part_at(i, chip->board.extra_parts, NULL)); i++) {
		u32 first_bit = nor25_id_is_jedec(part->id) ? BIT(23) : BIT(15);

		if (id == part->id)
			return false;
		/* This is a known ID with every bit delayed by one clock. */
		if ((id & ~first_bit) == part->id >> 1)
			return true;
	}

	/* Every JEDEC manufacturer ID has odd parity. */
	return !(hweight8(nor25_id_is_jedec(id) ? id >> 16 : id >> 8) & 1);
}

/*
 * Reads the ID at the board's clock rate, and tries a lower rate only if the ID is garbled.
 * That way the clock is not lowered for a working chip that belongs to another driver.
 */
static int nor25_find_chip(struct nor25_chip *chip, u32 *id)
{
	struct device *dev = chip->dev;
	int ret;

	if (!nor25_bus_supports(chip, SPINOR_OP_RDSR | NOR25_DATA_IN))
		return nor25_bus_decline(chip, SPINOR_OP_RDSR);
	if (!nor25_bus_supports(chip, SPINOR_OP_RDID | NOR25_DATA_IN))
		return nor25_bus_decline(chip, SPINOR_OP_RDID);

	ret = nor25_wake_and_read_id(chip, id);
	if (ret)
		return ret;

	if (!*id && chip->board.expects_no_id)
		return -ENODEV;

	if (nor25_id_is_garbled(chip, *id) && nor25_clock_hz(chip) > NOR25_SAFE_HZ &&
	    nor25_clock_limit(chip, NOR25_SAFE_HZ)) {
		ret = nor25_wake_and_read_id(chip, id);
		if (ret)
			return ret;
	}
	if (*id)
		return 0;

	if (!nor25_bus_supports(chip, NOR25_CMD_LEGACY_ID))
		return nor25_bus_decline(chip, NOR25_OP_LEGACY_ID);

	dev_err(dev, "no chip answers: check its power, wiring and chip select\n");

	return -ENODEV;
}

static const struct nor25_part *nor25_first_part_with_id(const struct nor25_chip *chip, u32 id)
{
	const struct nor25_part *part;
	unsigned int i;

	for (i = 0; (part = nor25_part_at(i, chip->board.extra_parts, NULL)); i++)
		if (part->id == id)
			break;

	return part;
}

/*
 * Sets @chip->part to the first table entry with @id that fits the chip, or to NULL. Where
 * several chips share an ID, the entry has a confirm hook, which checks the SFDP tables. Only
 * if the chip has no SFDP is it enough that the board names the part.
 */
static void nor25_choose_part(struct nor25_chip *chip, u32 id, const struct nor25_part *named)
{
	const struct nor25_part *part;
	unsigned int i;

	for (i = 0; (part = nor25_part_at(i, chip->board.extra_parts, &chip->manufacturer)); i++) {
		if (part->id != id)
			continue;
		if (!part->fixups.confirm)
			break;
		if (chip->sfdp_size ? part->fixups.confirm(chip->sfdp) : part == named)
			break;
	}
	chip->part = part;
}

int nor25_identify(struct nor25_chip *chip)
{
	struct device *dev = chip->dev;
	const struct nor25_part *named = chip->board.named, *candidate;
	u32 id;
	int ret;

	ret = nor25_find_chip(chip, &id);
	if (ret)
		return ret;

	if (named && named->id != id) {
		dev_err(dev, "compatible names a %s, whose ID is %X, but the chip's is %X\n",
			named->name, named->id, id);
		return -ENODEV;
	}

	candidate = nor25_first_part_with_id(chip, id);
	if (!candidate) {
		dev_info(dev, "ID %X is not one of ours; leaving it to other drivers (or check wiring and clock)\n",
			 id);
		return -ENODEV;
	}

	if (nor25_id_is_jedec(id)) {
		ret = nor25_read_sfdp(chip);
		if (ret)
			return ret;
	}

	nor25_choose_part(chip, id, named);
	if (!chip->part) {
		dev_warn(dev, "ID %X, but SFDP does not confirm a %s; %s\n", id, candidate->name,
			 chip->sfdp_size || candidate->is_family ? "leaving it to other drivers" :
			 "if it is one, name it in compatible");
		return -ENODEV;
	}

	return 0;
}

/*
 * Compares the two halves of the array, in the first @len bytes of every @stride bytes. @len
 * is at most a page.
 */
static int nor25_compare_halves(struct nor25_chip *chip, u32 len, u32 stride,
				enum nor25_halves *found)
{
	u32 half = chip->part->size / 2, addr, matched;
	u8 lower[NOR25_PAGE_SIZE];
	int ret;

	*found = NOR25_HALVES_BLANK;
	for (addr = 0; addr < half; addr += stride) {
		ret = nor25_bus_read(chip, chip->read_command, addr, lower, len);
		if (ret)
			return ret;

		ret = nor25_bus_compare(chip, chip->read_command, half + addr, lower, len,
					&matched);
		if (ret)
			return ret;

		if (matched < len) {
			*found = NOR25_HALVES_DIFFER;
			break;
		}
		if (memchr_inv(lower, 0xff, len))
			*found = NOR25_HALVES_EQUAL;
		cond_resched();
	}

	return 0;
}

/*
 * Returns -ENODEV if SFDP gives a smaller size than the ID does, and may be right. A smaller
 * die ignores the top address bit, so a write to the upper half would overwrite the bootloader
 * in the lower half. The two halves of such a die always read the same, so any difference
 * between them proves that the chip has the full size.
 */
int nor25_identify_check_size(struct nor25_chip *chip)
{
	u32 size_in_sfdp = chip->sfdp_size ? nor25_sfdp_array_size(chip->sfdp) : 0;
	const struct nor25_part *part = chip->part;
	enum nor25_halves halves;
	int ret;

	if (!size_in_sfdp || size_in_sfdp == part->size)
		return 0;

	dev_warn(chip->dev, "SFDP gives %u KiB, but the ID is that of a %s with %u KiB\n",
		 size_in_sfdp / SZ_1K, part->name, part->size / SZ_1K);
	if (size_in_sfdp > part->size)
		return 0;

	ret = nor25_compare_halves(chip, NOR25_HALVES_SAMPLE, SZ_64K, &halves);
	if (ret)
		return ret;

	/*
	 * Some genuine chips are known to understate their size in SFDP. Reject such a chip
	 * only if its halves hold data and are equal in every byte. Equal samples are not
	 * enough, because the halves may hold two similar images.
	 */
	if (part->fixups.may_understate_size && part->fixups.may_understate_size(chip->sfdp)) {
		if (halves != NOR25_HALVES_EQUAL)
			return 0;

		ret = nor25_compare_halves(chip, NOR25_PAGE_SIZE, NOR25_PAGE_SIZE, &halves);
		if (ret)
			return ret;
	}
	if (halves == NOR25_HALVES_DIFFER)
		return 0;

	dev_warn(chip->dev, "%s; leaving it to other drivers\n",
		 halves == NOR25_HALVES_EQUAL ? "its two halves read the same" :
		 "it looks blank, so reads cannot tell its size");

	return -ENODEV;
}

/*
 * Whether the unique ID is all 00h or FFh after its first bytes, as from a floating bus, or
 * repeats itself, as from a controller that restarts the command.
 */
static bool nor25_unique_id_is_bogus(const u8 *id, u32 len)
{
	const u8 *rest = id + NOR25_RESTART_BYTES;
	u32 rest_len = len - NOR25_RESTART_BYTES;

	return !memchr_inv(rest, 0x00, rest_len) || !memchr_inv(rest, 0xff, rest_len) ||
	       !memcmp(id, rest, rest_len) || !memcmp(id, id + len / 2, len / 2);
}

/*
 * Returns -EOPNOTSUPP if the controller cannot read the unique ID, or the result is not
 * credible.
 */
static int nor25_read_unique_id_bytes(struct nor25_chip *chip, const struct nor25_unique_id *id,
				      u8 *buf)
{
	u32 command = id->opcode | NOR25_READ_PHASES | NOR25_OPTIONAL;
	u32 matched;
	int ret;

	/*
	 * A unique ID without an address cannot be read in pieces, so it must fit in one
	 * command.
	 */
	if (!id->address && nor25_bus_max_data(chip, command, 0, id->bytes) != id->bytes)
		return -EOPNOTSUPP;

	ret = nor25_bus_read(chip, command, id->address, buf, id->bytes);
	if (ret)
		return ret;

	/* Some controllers return array data for any read with an address, whatever its opcode. */
	ret = nor25_bus_compare(chip, chip->read_command, id->address, buf, id->bytes, &matched);
	if (ret)
		return ret;

	return matched == id->bytes || nor25_unique_id_is_bogus(buf, id->bytes) ? -EOPNOTSUPP : 0;
}

/*
 * Reads the unique ID. Boards derive MAC addresses from it, so it is better to offer no ID
 * than a wrong one that two boards may share.
 */
int nor25_identify_unique_id(struct nor25_chip *chip)
{
	const struct nor25_unique_id *id = &chip->part->unique_id;
	int ret;

	if (!id->bytes)
		return 0;

	ret = nor25_read_unique_id_bytes(chip, id, chip->unique_id);
	if (ret == -EOPNOTSUPP) {
		dev_warn(chip->dev, "no unique ID: it is blank, or the controller cannot read its %u bytes\n",
			 id->bytes);
		return 0;
	}
	if (ret)
		return ret;

	chip->unique_id_size = id->bytes;

	return 0;
}
