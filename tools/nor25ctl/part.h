/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef NOR25CTL_PART_H
#define NOR25CTL_PART_H

#include "lib/protect.h"

const struct nor25_part *part_by_name(const char *name);
const struct nor25_part *part_by_answers(const char *jedec_id, const u8 sfdp[NOR25_SFDP_SIZE]);
const char *part_names(void);
bool part_needs_cmp(const struct nor25_part *part, struct nor25_range range);

#endif
