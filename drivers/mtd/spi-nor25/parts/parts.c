// SPDX-License-Identifier: GPL-2.0-only
/* The list of manufacturers, and ways through their parts. */

#include <linux/kernel.h>
#include <linux/string.h>

#include "parts.h"

static const struct nor25_manufacturer *const manufacturers[] = {
	&nor25_esmt,
	&nor25_gigadevice,
	&nor25_nexflash,
	&nor25_winbond,
};

/* Counts the extra parts only @with_extra. Returns NULL past the last part. */
const struct nor25_part *nor25_part_at(unsigned int index, bool with_extra,
				       const struct nor25_manufacturer **manufacturer)
{
	const struct nor25_part *part;
	unsigned int i, j;

	for (i = 0; i < ARRAY_SIZE(manufacturers); i++) {
		for (j = 0; j < manufacturers[i]->nparts; j++) {
			part = &manufacturers[i]->parts[j];
			if ((part->is_extra && !with_extra) || index--)
				continue;

			if (manufacturer)
				*manufacturer = manufacturers[i];
			return part;
		}
	}

	return NULL;
}

const struct nor25_part *nor25_part_named(const char *name)
{
	const struct nor25_part *part;
	unsigned int i;

	for (i = 0; (part = nor25_part_at(i, false, NULL)); i++)
		if (!part->is_family &&
		    (!strcmp(name, part->name) || (part->alias && !strcmp(name, part->alias))))
			break;

	return part;
}
