/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The parts of spi-nor25 as manufacturer fixups of the SPI NOR core. The words for
 * write protection (live, stored, wanted, frozen, window) are explained in lib/wp.h and
 * lib/status.h of spi-nor25.
 */

#ifndef NOR25_ADAPTER_H
#define NOR25_ADAPTER_H

#include <linux/mtd/spi-nor.h>

#include "../spi-nor25/lib/lib.h"
#include "core.h"
#include "nor25-compat.h"

/**
 * struct nor25_adapter - one chip, and its table entry in the core's terms
 * @part: the table entry
 * @info: what &spi_nor.info points to
 * @manufacturer: what &spi_nor.manufacturer points to
 * @id: the ID that @info refers to
 * @id_bytes: the bytes that @id points to
 * @otp: what &spi_nor_otp.org points to
 * @usable: a copy of @part without NOR25_VOLATILE_STATUS, since the fixups store every
 *	change, and without the features that this chip has turned out to lack
 * @wp: the state of its protection
 * @blocks: the state of its block locks, which apply while WPS is set
 * @needs_wrsr2: the chip accepts its second status byte only through WRSR2
 */
struct nor25_adapter {
	const struct nor25_part *part;
	struct flash_info info;
	struct spi_nor_manufacturer manufacturer;
	struct spi_nor_id id;
	u8 id_bytes[3];
	struct spi_nor_otp_organization otp;
	struct nor25_part usable;
	struct nor25_wp wp;
	struct nor25_blocks blocks;
	bool needs_wrsr2;
};

static inline struct nor25_adapter *to_nor25_adapter(const struct spi_nor *nor)
{
	return container_of((struct flash_info *)nor->info, struct nor25_adapter, info);
}

/* nor25-adapter.c: the only function that the core calls by name */
const struct flash_info *nor25_adapter_match(struct spi_nor *nor, const struct flash_info *info);

/* nor25-blocks.c */
int nor25_adapter_probe_blocks(struct spi_nor *nor);
int nor25_adapter_read_wps(struct spi_nor *nor, bool *wps);
int nor25_adapter_read_blocks(struct spi_nor *nor);
int nor25_adapter_change_blocks(struct spi_nor *nor, const struct nor25_blocks *goal);

/* nor25-identify.c */
int nor25_adapter_identify(struct spi_nor *nor, bool known_to_core, struct nor25_adapter *adapter);

/* nor25-lock.c */
extern const struct spi_nor_locking_ops nor25_adapter_locking_ops;
int nor25_adapter_ready(struct spi_nor *nor);

/* nor25-otp.c */
extern const struct spi_nor_otp_ops nor25_adapter_otp_ops;

/* nor25-status.c */
int nor25_adapter_read_once(struct spi_nor *nor, const struct nor25_part *part, u16 *status);
int nor25_adapter_check_id(struct spi_nor *nor, const struct nor25_part *part);
int nor25_adapter_read_status(struct spi_nor *nor, const struct nor25_part *part, u16 *status);
int nor25_adapter_sync(struct spi_nor *nor);
int nor25_adapter_set_status(struct spi_nor *nor, const struct nor25_status_goal *goal);
int nor25_adapter_update_status(struct spi_nor *nor, const struct nor25_status_request *request);

#endif
