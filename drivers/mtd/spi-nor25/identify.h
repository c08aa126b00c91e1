/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef NOR25_IDENTIFY_H
#define NOR25_IDENTIFY_H

#include "clock.h"
#include "wait.h"

/**
 * struct nor25_identity - what the chip said about itself at probe
 * @manufacturer: its maker
 * @part: its entry in that maker's table
 * @sfdp: its SFDP space
 * @sfdp_size: how much of that holds tables; zero if there are none
 * @unique_id: its factory ID
 * @unique_id_size: zero if it has none, or if that cannot be read
 */
struct nor25_identity {
	const struct nor25_manufacturer *manufacturer;
	const struct nor25_part *part;
	u8 sfdp[NOR25_SFDP_SIZE];
	u16 sfdp_size;
	u8 unique_id[NOR25_UNIQUE_ID_MAX];
	u8 unique_id_size;
};

int nor25_identify(struct nor25_identity *identity, struct nor25_waiter *waiter,
		   struct nor25_clock *clock);
int nor25_identify_unique_id(struct nor25_identity *identity, struct nor25_bus *bus);

#endif
