/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef NOR25CTL_WRITERS_H
#define NOR25CTL_WRITERS_H

#include "util.h"

const char *mtd_writer(int mtd);

#endif
