/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef NOR25CTL_MAP_H
#define NOR25CTL_MAP_H

#include "layout.h"
#include "locks.h"

struct ranges map_gaps(const struct layout *layout);
void map_print(FILE *out, const struct layout *layout, const struct locks *locks);

#endif
