/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef NOR25_PARTS_H
#define NOR25_PARTS_H

#include <linux/mtd/spi-nor25.h>

const struct nor25_part *nor25_part_at(unsigned int index, bool with_extra,
				       const struct nor25_manufacturer **manufacturer);
const struct nor25_part *nor25_part_named(const char *name);

#endif
