/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef NOR25CTL_CHOOSE_H
#define NOR25CTL_CHOOSE_H

#include "chip.h"

#define NO_CHIP_TEXT	"spi-nor25 drives no chip; is the module loaded, and what does dmesg say?"

bool word_is_spi_device(const char *word);
struct chip *chips_choose(const struct chips *chips, const char *word);
struct chip *chips_choose_for_request(const struct chips *chips, const char *word);

#endif
