// SPDX-License-Identifier: GPL-2.0-only
/*
 * Describes a part from the tables of spi-nor25 to the SPI NOR core. The core matches
 * its list of manufacturers by ID alone, and our parts share their IDs with different
 * chips. So they are not in that list, and the core calls nor25_adapter_match() after
 * searching it.
 */

#include <linux/device.h>

#include "nor25-adapter.h"

static int nor25_adapter_quad_enable(struct spi_nor *nor)
{
	u16 qe = to_nor25_adapter(nor)->part->status->quad_enable;
	struct nor25_status_request request = { .mask = qe, .bits = qe, .store = true };

	return nor25_adapter_update_status(nor, &request);
}

static void nor25_adapter_set_up_status(struct spi_nor *nor, const struct nor25_part *part)
{
	const struct nor25_status_layout *layout = part->status;

	if (layout->bytes == 1) {
		nor->flags &= ~SNOR_F_HAS_16BIT_SR;
		nor->flags |= SNOR_F_NO_READ_CR;
	} else {
		nor->flags |= SNOR_F_HAS_16BIT_SR;
		nor->flags &= ~SNOR_F_NO_READ_CR;
	}

	nor->params->quad_enable = layout->quad_enable ? nor25_adapter_quad_enable : NULL;
}

static int nor25_adapter_late_init(struct spi_nor *nor)
{
	const struct spi_nor_otp_organization *otp = &to_nor25_adapter(nor)->otp;
	const struct nor25_part *part = to_nor25_adapter(nor)->part;
	struct nor25_wp *wp = &to_nor25_adapter(nor)->wp;
	struct spi_nor_flash_parameter *params = nor->params;
	u16 status;
	int ret;

	nor25_adapter_set_up_status(nor, part);

	/* The core has no hook to send the command that must precede dual and quad I/O reads. */
	if (part->fixups.fast_io_opcode)
		params->hwcaps.mask &= ~(SNOR_HWCAPS_READ_1_2_2 | SNOR_HWCAPS_READ_1_4_4);

	/*
	 * SNOR_F_HAS_LOCK stays clear. With it and CONFIG_MTD_SPI_NOR_SWP_DISABLE, the
	 * core would remove a bootloader's lock at probe.
	 */
	params->locking_ops = &nor25_adapter_locking_ops;
	params->ready = nor25_adapter_ready;
	if (otp->n_regions) {
		params->otp.org = otp;
		params->otp.ops = &nor25_adapter_otp_ops;
	}

	ret = nor25_adapter_read_status(nor, part, &status) ?: nor25_extents_reserve(wp) ?:
	      devm_add_action_or_reset(nor->dev, nor25_extents_free, wp);
	if (ret)
		return ret;

	nor25_wp_init(part, wp, status);
	if (!(status & part->status->quad_enable))
		to_nor25_adapter(nor)->usable.features &= ~NOR25_FIXED_QE;
	nor25_wp_log_srp0(nor->dev, &to_nor25_adapter(nor)->usable, status);

	/* Some BP encodings protect nothing, and still make the chip ignore a chip erase. */
	if ((status & part->status->chip_erase_veto) && !nor25_protect_decode(part, status).end)
		nor->flags |= SNOR_F_NO_OP_CHIP_ERASE;

	return nor25_adapter_probe_blocks(nor);
}

/* Some chips report the wrong size in SFDP, so use the size that belongs to the ID. */
static int nor25_adapter_post_bfpt(struct spi_nor *nor, const struct sfdp_parameter_header *header,
				   const struct sfdp_bfpt *bfpt)
{
	nor->params->size = to_nor25_adapter(nor)->part->size;
	nor->params->erase_map.uniform_region.size = nor->params->size;

	return 0;
}

static const struct spi_nor_fixups nor25_adapter_fixups = {
	.post_bfpt = nor25_adapter_post_bfpt,
	.late_init = nor25_adapter_late_init,
};

static void nor25_adapter_describe_id(struct nor25_adapter *adapter)
{
	u32 id = adapter->part->id;
	unsigned int i;

	adapter->id.len = id > U16_MAX ? 3 : 2;
	for (i = adapter->id.len; i--; id >>= 8)
		adapter->id_bytes[i] = id;

	adapter->id.bytes = adapter->id_bytes;
	nor25_info_set_id(&adapter->info, &adapter->id);
}

/*
 * OTP is not offered on parts that reach it through an OTP mode. The core could not
 * recover a chip that a bus error has left in that mode, where OTP hides a sector of
 * the array and any WRSR locks the OTP permanently.
 */
static void nor25_adapter_describe_otp(struct nor25_adapter *adapter)
{
	const struct nor25_otp_layout *otp = &adapter->part->otp;

	if (!otp->regions || otp->mode_opcode)
		return;

	/*
	 * Describe the regions as contiguous from 0, so that the core passes flat
	 * offsets, which nor25_otp_address() converts.
	 */
	adapter->otp.n_regions = otp->regions;
	adapter->otp.len = otp->region_size;
	adapter->otp.offset = otp->region_size;
}

static void nor25_adapter_describe(struct nor25_adapter *adapter)
{
	const struct nor25_part *part = adapter->part;
	struct flash_info *info = &adapter->info;

	info->name = (char *)part->name;
	nor25_info_set_size(info, part->size);

	/* With either read flag, the core takes the other reads from SFDP. */
	if (part->features & NOR25_READ_1_1_2)
		info->no_sfdp_flags |= SPI_NOR_DUAL_READ;
	if (part->features & NOR25_READ_1_1_4)
		info->no_sfdp_flags |= SPI_NOR_QUAD_READ;
	if (part->times[NOR25_ERASE_4K].typical_us)
		info->no_sfdp_flags |= SECT_4K;

	nor25_adapter_describe_id(adapter);
	nor25_adapter_describe_otp(adapter);

	adapter->manufacturer.parts = info;
	adapter->manufacturer.nparts = 1;
	adapter->manufacturer.fixups = &nor25_adapter_fixups;
}

/**
 * nor25_adapter_match() - take over a chip that is certainly one of the parts of spi-nor25
 * @nor: the flash device, whose ID has been read
 * @info: the entry that the core has found for the chip, or NULL
 *
 * Context: Called by the core during probe. May sleep. Neither needs nor takes a lock.
 * Return: our description of the chip; @info if the chip is not ours or cannot be
 * identified; or ERR_PTR(-ENOMEM).
 */
const struct flash_info *nor25_adapter_match(struct spi_nor *nor, const struct flash_info *info)
{
	struct nor25_adapter *adapter;

	if (!nor->spimem)
		return info;

	adapter = devm_kzalloc(nor->dev, sizeof(*adapter), GFP_KERNEL);
	if (!adapter)
		return ERR_PTR(-ENOMEM);

	if (nor25_adapter_identify(nor, info, adapter)) {
		devm_kfree(nor->dev, adapter);
		return info;
	}

	adapter->usable = *adapter->part;
	adapter->usable.features &= ~NOR25_VOLATILE_STATUS;
	nor25_adapter_describe(adapter);
	nor->manufacturer = &adapter->manufacturer;

	return &adapter->info;
}
