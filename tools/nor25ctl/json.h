/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef NOR25CTL_JSON_H
#define NOR25CTL_JSON_H

#include "otp.h"
#include "warnings.h"

void json_print(const struct chips *chips, const struct warnings *warnings);

#endif
