// SPDX-License-Identifier: GPL-2.0-only
/* Looks parts up in the driver's own tables. */

#include <string.h>
#include <strings.h>

#include "parts/parts.h"
#include "part.h"
#include "util.h"

/* Takes a name or an alias in either case, with or without a devicetree's vendor prefix. */
const struct nor25_part *part_by_name(const char *name)
{
	const char *comma = strchr(name, ',');
	const struct nor25_part *part;

	if (comma)
		name = comma + 1;

	for (unsigned int i = 0; (part = nor25_part_at(i, true, NULL)); i++)
		if (!strcasecmp(name, part->name) ||
		    (part->alias && !strcasecmp(name, part->alias)))
			break;

	return part;
}

/* Finds the part that has this answer to RDID, in hex, and this SFDP table. */
const struct nor25_part *part_by_answers(const char *jedec_id, const u8 sfdp[NOR25_SFDP_SIZE])
{
	const struct nor25_part *part;

	for (unsigned int i = 0; (part = nor25_part_at(i, true, NULL)); i++)
		if (!strncmp(jedec_id, format("%06x", part->id), 6) &&
		    (!part->fixups.confirm || part->fixups.confirm(sfdp)))
			break;

	return part;
}

const char *part_names(void)
{
	const struct nor25_part *part;
	struct words names = {};

	for (unsigned int i = 0; (part = nor25_part_at(i, true, NULL)); i++) {
		words_add_once(&names, part->name);
		if (part->alias)
			words_add_once(&names, part->alias);
	}

	return words_join(&names, ", ", " and ");
}

/* Returns whether the chip can protect @range only with its CMP bit set. */
bool part_needs_cmp(const struct nor25_part *part, struct nor25_range range)
{
	int bits = nor25_protect_encode(part, range);

	return bits >= 0 && (bits & part->status->complement);
}
