// SPDX-License-Identifier: GPL-2.0-only
/*
 * What to write to the status register. Nothing here touches the chip.
 *
 * A write never repeats a one-time bit that was read. Such a bit stays set when
 * a zero is written to it, so this way a bad read cannot set one.
 */

#include <linux/errno.h>

#include "lib.h"

/* The "settings": every bit that a write can change, but for the OTP locks. */
u16 nor25_status_settings(const struct nor25_part *part)
{
	const struct nor25_status_layout *layout = part->status;

	return nor25_protect_mask(part) | NOR25_SRP0 | layout->srp1 | layout->quad_enable |
	       layout->wp_disable;
}

static u16 nor25_replace_bits(u16 value, u16 mask, u16 bits)
{
	return (value & ~mask) | (bits & mask);
}

u16 nor25_status_stored(const struct nor25_part *part, const struct nor25_status_bits *bits)
{
	/* Without volatile writes, the two copies cannot differ. */
	u16 tracked = part->features & NOR25_VOLATILE_STATUS ? bits->tracked : 0;

	return nor25_replace_bits(bits->live, tracked, bits->stored) & nor25_status_settings(part);
}

u16 nor25_status_wanted(const struct nor25_part *part, const struct nor25_status_bits *bits)
{
	return nor25_replace_bits(bits->live, bits->tracked, bits->wanted) &
	       nor25_status_settings(part);
}

static void nor25_status_add_write(struct nor25_status_plan *plan, u16 value, bool store)
{
	plan->writes[plan->nwrites++] = (struct nor25_status_write){ value, store };
}

/* Plans the way from @old to @new, in the stored copy or in the live one. */
static void nor25_status_add_change(const struct nor25_part *part, struct nor25_status_plan *plan,
				    u16 old, u16 new, bool store)
{
	u16 srp = NOR25_SRP0 | part->status->srp1;
	u16 new_srp = new & ~old & srp;

	/* An SRP bit could freeze a wrong value in, so it waits until the rest is read back. */
	if (new_srp && ((old ^ new) & ~srp))
		nor25_status_add_write(plan, new & ~new_srp, store);
	nor25_status_add_write(plan, new, store);

	plan->undo = (struct nor25_status_write){ old, store };
}

/*
 * A stored write wipes the volatile bits. If it leaves SRP0 without QE while
 * /WP is low, they cannot be put back, and a volatile lock would be gone.
 */
static bool nor25_status_risks_volatile_lock(const struct nor25_part *part,
					     const struct nor25_status_plan *plan)
{
	return (plan->stored & (NOR25_SRP0 | part->status->quad_enable)) == NOR25_SRP0 &&
	       !nor25_range_covers(nor25_protect_decode(part, plan->stored),
				   nor25_protect_decode(part, plan->wanted));
}

/**
 * nor25_status_plan() - work out the writes for a request
 * @part: the chip
 * @bits: what is live, stored and wanted now
 * @request: the change
 * @plan: gets the result
 *
 * Return: 0, or -EPERM if it takes a write and SRP1 has frozen the register.
 */
int nor25_status_plan(const struct nor25_part *part, const struct nor25_status_bits *bits,
		      const struct nor25_status_request *request, struct nor25_status_plan *plan)
{
	const struct nor25_status_layout *layout = part->status;
	u16 live = bits->live & nor25_status_settings(part);
	u16 stored = nor25_status_stored(part, bits);
	u16 wanted = nor25_status_wanted(part, bits);

	*plan = (struct nor25_status_plan){
		.wanted = nor25_replace_bits(wanted, request->mask, request->bits),
		.stored = stored,
	};
	if (!(part->features & NOR25_VOLATILE_STATUS))
		plan->stored = plan->wanted;
	else if (request->store)
		plan->stored = nor25_replace_bits(stored, request->mask, request->bits);

	/* Both SRP bits spell "for good". A volatile SRP1 must never meet an SRP0. */
	if (plan->wanted & ~plan->stored & layout->srp1)
		plan->wanted &= ~NOR25_SRP0;

	plan->stores = plan->stored != stored || request->one_time ||
		       (request->store && bits->stored_unknown);
	if (!plan->stores && plan->wanted == live)
		return 0;
	if (live & layout->srp1)
		return -EPERM;

	if (!plan->stores) {
		nor25_status_add_change(part, plan, live, plan->wanted, false);
		return 0;
	}

	/* Hand the register to /WP first. If that is low, the stored write is refused instead. */
	if (nor25_status_risks_volatile_lock(part, plan))
		nor25_status_add_write(plan, (live | NOR25_SRP0) & ~layout->quad_enable, false);
	nor25_status_add_change(part, plan, stored, plan->stored | request->one_time, true);

	return 0;
}
