// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finds out which of our parts a chip is, if any. Nothing is written to the chip, and
 * in case of doubt it is left to the core.
 */

#include <linux/module.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <linux/spi/flash.h>
#include <linux/spi/spi.h>

#include "../spi-nor25/parts/parts.h"
#include "nor25-adapter.h"

/* Enough to get past a single bus error. */
#define NOR25_IDENTIFY_TRIES	2

static bool nor25_extra_parts;
module_param(nor25_extra_parts, bool, 0644);
MODULE_PARM_DESC(nor25_extra_parts, "Apply the fixups from spi-nor25 to its extra parts too");

/*
 * The SPI core builds a device's modalias from its first compatible alone. These
 * aliases load the module for a node that has one of these names first, and that then
 * binds by "jedec,spi-nor" in second place.
 */
MODULE_ALIAS("spi:spi-nor25");
MODULE_ALIAS("spi:en25q40a");
MODULE_ALIAS("spi:gd25q40c");
MODULE_ALIAS("spi:w25q16cl");
MODULE_ALIAS("spi:w25q40cl");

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

/* Uses only DWORDs 1 and 2 itself (read modes and size), which even pre-JESD216 tables have. */
static bool nor25_adapter_sfdp_confirms(const u8 *sfdp, const struct nor25_part *part)
{
	u32 reads = nor25_sfdp_word(sfdp, 1), size = nor25_sfdp_array_size(sfdp);
	bool may_understate = part->fixups.may_understate_size &&
			      part->fixups.may_understate_size(sfdp);

	/* On a die that is smaller than its ID says, a write would wrap onto the bootloader. */
	if (size != part->size && !(part->is_extra && (size > part->size || may_understate)))
		return false;
	if (!(reads & BFPT_DWORD1_FAST_READ_1_1_4) != !(part->features & NOR25_READ_1_1_4))
		return false;
	if (!(reads & BFPT_DWORD1_FAST_READ_1_4_4) != !(part->features & NOR25_READ_1_4_4))
		return false;

	return !part->fixups.confirm || part->fixups.confirm(sfdp);
}

/* Returns -ENODEV if the chip is not @adapter->part. */
static int nor25_adapter_check_jedec_part(struct spi_nor *nor, struct nor25_adapter *adapter)
{
	const struct nor25_part *part = adapter->part;
	u8 *sfdp;
	int ret;

	if ((nor->id[0] << 16 | nor->id[1] << 8 | nor->id[2]) != part->id)
		return -ENODEV;

	sfdp = kmalloc(NOR25_SFDP_SIZE, GFP_KERNEL);
	if (!sfdp)
		return -ENOMEM;

	ret = nor25_adapter_read_sfdp(nor, sfdp);
	if (!ret && !nor25_adapter_sfdp_confirms(sfdp, part))
		ret = -ENODEV;
	if (!ret && nor25_sfdp_array_size(sfdp) != part->size)
		dev_warn(nor->dev, "SFDP gives %u KiB, but the ID is that of a %s with %u KiB\n",
			 nor25_sfdp_array_size(sfdp) / SZ_1K, part->name, part->size / SZ_1K);
	adapter->needs_wrsr2 = !ret && nor25_sfdp_requires_wrsr2(sfdp);
	kfree(sfdp);

	if (ret == -ENODEV && part->is_extra)
		dev_info(nor->dev, "ID %X, but SFDP does not confirm a %s; going on without the fixups\n",
			 part->id, part->name);

	return ret;
}

/* The name that a board file gives the chip or, for a devicetree node, its first compatible. */
static const char *nor25_adapter_chip_name(struct spi_nor *nor)
{
	const struct flash_platform_data *data = dev_get_platdata(nor->dev);

	return data && data->type ? data->type : nor->spimem->spi->modalias;
}

/*
 * Checks for a part without RDID. The board must name it, or the result is -ENODEV, and
 * the chip must then give its ID to read manufacturer/device ID (90h).
 */
static int nor25_adapter_check_legacy_part(struct spi_nor *nor, const struct nor25_part *part)
{
	if (nor25_part_named(nor25_adapter_chip_name(nor)) != part)
		return -ENODEV;

	/* The manufacturer's later chips give the same answer to 90h, but also answer RDID. */
	if (nor->id[0] == part->id >> 8)
		return -ENODEV;

	return nor25_adapter_check_id(nor, part);
}

static int nor25_adapter_identify_once(struct spi_nor *nor, bool known_to_core, bool with_extra,
				       struct nor25_adapter *adapter)
{
	const struct nor25_manufacturer *manufacturer;
	int ret = -ENODEV;
	unsigned int i;
	u16 status;

	for (i = 0; ret == -ENODEV; i++) {
		adapter->part = nor25_part_at(i, with_extra, &manufacturer);
		if (!adapter->part)
			return -ENODEV;

		if (adapter->part->id > U16_MAX)
			ret = nor25_adapter_check_jedec_part(nor, adapter);
		else if (!known_to_core)
			ret = nor25_adapter_check_legacy_part(nor, adapter->part);
	}
	if (ret)
		return ret;

	adapter->manufacturer.name = manufacturer->name;

	/* Some controllers refuse RDSR2, and WRSR is unsafe if only one byte can be read. */
	return nor25_adapter_read_status(nor, adapter->part, &status);
}

/*
 * Fills in @adapter's part, manufacturer name and needs_wrsr2. Returns -ENODEV if the
 * chip is none of our parts, or another errno if that could not be determined.
 */
int nor25_adapter_identify(struct spi_nor *nor, bool known_to_core, struct nor25_adapter *adapter)
{
	bool with_extra_parts = READ_ONCE(nor25_extra_parts) ||
				device_property_match_string(nor->dev, "compatible",
							     "linux,spi-nor25") >= 0;
	unsigned int tries = NOR25_IDENTIFY_TRIES;
	int ret;

	do
		ret = nor25_adapter_identify_once(nor, known_to_core, with_extra_parts, adapter);
	while (ret && ret != -ENODEV && --tries);

	if (ret && ret != -ENODEV)
		dev_warn(nor->dev, "cannot tell whether this is a %s (error %d); going on without the fixups\n",
			 adapter->part->name, ret);
	else if (ret && with_extra_parts)
		dev_info(nor->dev, "ID %3phN is none of the parts that have fixups\n", nor->id);

	return ret;
}
