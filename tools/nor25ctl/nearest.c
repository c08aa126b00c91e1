// SPDX-License-Identifier: GPL-2.0-only
/* Decides whether a chip can lock what is asked, and otherwise says what it can. */

#include <string.h>

#include "nearest.h"
#include "text.h"

/* If the chip cannot lock just what is asked, this returns false and fills in @nearest. */
bool request_is_possible(const struct layout *layout, const struct request *request,
			 struct nor25_nearest *nearest)
{
	bool exact = nor25_protect_change(layout->part, 0, request->range, true, nearest) >= 0;

	if (!request->hole.end)
		return exact;

	nearest->less = (struct nor25_range){};
	if (exact)
		nearest->more = request->range;

	return false;
}

static const char *obstacle_text(const struct layout *layout, const struct request *request)
{
	struct nor25_range range = request->range;
	bool several = request->partitions > 1;

	if (request->hole.end)
		return format("a lock is one range, and between %s there is %s", request->label,
			      layout_contents(layout, request->hole).text);
	if (!range.start)
		return format("%s %s at %s", request->label, several ? "end" : "ends",
			      size_text(range.end));
	if (range.end == layout->part->size)
		return format("%s %s the last %s", request->label, several ? "are" : "is",
			      size_text(nor25_range_size(range)));

	return format("%s %s at neither end of the chip", request->label, several ? "are" : "is");
}

/* Returns "256" for 256 KiB if @next is in KiB too, and otherwise "256 KiB". */
static const char *size_before(u32 size, u32 next)
{
	const char *text = size_text(size), *unit = strchr(text, ' ');

	if (strcmp(unit, strchr(size_text(next), ' ')))
		return text;

	return format("%.*s", (int)(unit - text), text);
}

/* Returns a sentence that says why @request is not possible, and what is. */
const char *nearest_text(const struct layout *layout, const struct request *request,
			 const struct nor25_nearest *nearest)
{
	u32 less = nor25_range_size(nearest->less), more = nor25_range_size(nearest->more);
	struct contents in_less = layout_contents(layout, nearest->less);
	struct contents in_more = layout_contents(layout, nearest->more);
	const char *side = "", *smaller = "", *which = "";

	if (nearest->more.start || nearest->less.start)
		side = "the last ";
	else if ((request->range.start || request->hole.end) && more < layout->part->size)
		side = "the first ";

	if (in_less.names.count && !in_less.has_cut)
		smaller = format("%s, which is %s, or ", size_text(less), in_less.text);
	else if (less)
		smaller = format("%s or ", size_before(less, more));

	/* On a chip without partitions there is nothing to name. */
	if (in_more.names.count || in_more.has_cut || more == layout->part->size)
		which = format(", which is %s", in_more.text);

	return format("%s; this chip can lock %s%s%s%s", obstacle_text(layout, request), side,
		      smaller, size_text(more), which);
}
