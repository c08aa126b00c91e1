/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef NOR25CTL_ENVIRONMENT_H
#define NOR25CTL_ENVIRONMENT_H

#include "chip.h"

#define FW_ENV_CONFIG	"/etc/fw_env.config"

struct nor25_range environment_at_risk(const struct chip *chip, bool *is_guess);

#endif
