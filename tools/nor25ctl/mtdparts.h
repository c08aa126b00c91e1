/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef NOR25CTL_MTDPARTS_H
#define NOR25CTL_MTDPARTS_H

#include "layout.h"

/**
 * struct mtdparts - what an mtdparts string says besides its partitions
 * @device: the name of the device, or NULL if the string gives none
 * @notes: sentences on what the kernel does with the string that its author may not expect
 * @slc: the name of a partition that has the flag "slc", or NULL
 * @error: why the string was not understood
 */
struct mtdparts {
	const char *device;
	struct words notes;
	const char *slc;
	const char *error;
};

bool mtdparts_parse(const char *text, const char *device, struct layout *layout,
		    struct mtdparts *result);
const char *mtdparts_text(const struct layout *layout, const char *device);

#endif
