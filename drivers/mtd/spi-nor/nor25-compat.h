/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Everything that differs between the kernels that the fixups support. Each comment
 * names the mainline release from which its workaround is no longer needed.
 */

#ifndef NOR25_ADAPTER_COMPAT_H
#define NOR25_ADAPTER_COMPAT_H

#include <linux/mtd/spi-nor.h>
#include <linux/sizes.h>
#include <linux/string.h>

#include "core.h"

/* Before 6.7, a flash_info holds the bytes of its ID, and its geometry has no defaults. */
#ifdef SNOR_ID
static inline void nor25_info_set_id(struct flash_info *info, const struct spi_nor_id *id)
{
	info->id = id;
}

static inline void nor25_info_set_size(struct flash_info *info, u32 size)
{
	info->size = size;
}
#else
struct spi_nor_id {
	const u8 *bytes;
	u8 len;
};

static inline void nor25_info_set_id(struct flash_info *info, const struct spi_nor_id *id)
{
	memcpy(info->id, id->bytes, id->len);
	info->id_len = id->len;
}

static inline void nor25_info_set_size(struct flash_info *info, u32 size)
{
	info->sector_size = SZ_64K;
	info->n_sectors = size / SZ_64K;
	info->page_size = 256;
	info->n_banks = 1;
}
#endif

/* Before 6.8, spi-mem returns -ENOTSUPP for an operation that the controller cannot do. */
static inline bool nor25_is_unsupported(int err)
{
	return err == -EOPNOTSUPP || err == -ENOTSUPP;
}

#endif
