// SPDX-License-Identifier: GPL-2.0-only
/* The list of manufacturers, and the lookup of their parts. */

#include <linux/kernel.h>
#include <linux/string.h>

#include "parts.h"

static const struct nor25_manufacturer *const manufacturers[] = {
	&nor25_esmt,
	&nor25_gigadevice,
	&nor25_nexflash,
	&nor25_winbond,
};

/**
 * nor25_part_at() - iterate over the parts of all manufacturers
 * @index: the position of the part, from 0
 * @with_extra: whether to include the parts that have &nor25_part.is_extra set
 * @manufacturer: unless NULL, receives the manufacturer of the part
 *
 * Context: Any context.
 * Return: the part, or NULL if @index is past the last one.
 */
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

/**
 * nor25_part_named() - find the part that a board names
 * @name: its name or alias, without a vendor prefix
 *
 * Context: Any context.
 * Return: the part, or NULL. Families and extra parts cannot be named, and are not found.
 */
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
