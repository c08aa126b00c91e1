/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef NOR25CTL_NODE_H
#define NOR25CTL_NODE_H

#include "layout.h"

void node_print(FILE *out, const struct layout *layout, struct nor25_range lock);

#endif
