/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef NOR25CTL_RESIZE_H
#define NOR25CTL_RESIZE_H

#include "layout.h"

struct layout resize_over_gaps(const struct layout *layout, struct nor25_range group);
bool resize_to_lock(const struct layout *layout, struct nor25_range wanted, bool only_grow,
		    struct layout *resized, struct nor25_range *locked);

#endif
