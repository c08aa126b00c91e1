/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef NOR25CTL_NEAREST_H
#define NOR25CTL_NEAREST_H

#include "request.h"

bool request_is_possible(const struct layout *layout, const struct request *request,
			 struct nor25_nearest *nearest);
const char *nearest_text(const struct layout *layout, const struct request *request,
			 const struct nor25_nearest *nearest);

#endif
