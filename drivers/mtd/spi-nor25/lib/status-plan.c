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

/* The settings that are live once @goal is reached. */
u16 nor25_status_target(const struct nor25_part *part, const struct nor25_status_goal *goal)
{
	u16 target = goal->wanted ^ goal->lowering;

	/* Both SRP bits spell "for good". A volatile SRP1 must never meet an SRP0. */
	if ((part->features & NOR25_VOLATILE_STATUS) && nor25_is_frozen_for_good(part, target) &&
	    !(goal->stored & part->status->srp1))
		target &= ~NOR25_SRP0;

	return target;
}

/* Where @request leads. Without one, that is to what is wanted already. */
struct nor25_status_goal nor25_status_goal(const struct nor25_status_bits *bits,
					   const struct nor25_status_request *request)
{
	struct nor25_status_goal goal = {
		.stored = bits->stored, .wanted = bits->wanted, .lowering = bits->lowering,
	};

	if (!request)
		return goal;

	goal.wanted = nor25_replace_bits(bits->wanted, request->mask, request->bits);
	goal.lowering &= ~request->mask;
	goal.one_time = request->one_time;
	goal.store = request->store;
	if (request->store)
		goal.stored = nor25_replace_bits(bits->stored, request->mask, request->bits);

	return goal;
}

/* Whether the chip has refused protection that it should have. */
bool nor25_status_live_restore_pending(const struct nor25_part *part, const struct nor25_status_bits *bits)
{
	struct nor25_status_goal goal = nor25_status_goal(bits, NULL);

	return bits->expected != nor25_status_target(part, &goal);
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
	return (plan->stored & (NOR25_SRP0 | nor25_wp_pin_disable_bit(part))) == NOR25_SRP0 &&
	       !nor25_range_covers(nor25_protect_decode(part, plan->stored),
				   nor25_protect_decode(part, plan->wanted));
}

/**
 * nor25_status_plan() - work out the writes that lead to a goal
 * @part: the chip
 * @bits: what is live, stored and wanted now
 * @goal: the goal
 * @plan: gets the result
 *
 * Return: 0, or -EPERM if it takes a write and SRP1 has frozen the register.
 */
int nor25_status_plan(const struct nor25_part *part, const struct nor25_status_bits *bits,
		      const struct nor25_status_goal *goal, struct nor25_status_plan *plan)
{
	const struct nor25_status_layout *layout = part->status;
	u16 live = bits->live & nor25_status_settings(part), stored = bits->stored;

	*plan = (struct nor25_status_plan){
		.wanted = nor25_status_target(part, goal),
		.stored = goal->stored,
	};

	/* Without volatile writes, the two copies cannot differ. */
	if (!(part->features & NOR25_VOLATILE_STATUS)) {
		stored = live;
		plan->stored = plan->wanted;
	}

	plan->stores = plan->stored != stored || goal->one_time ||
		       (goal->store && bits->stored_unknown);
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
		nor25_status_add_write(plan, (live | NOR25_SRP0) & ~nor25_wp_pin_disable_bit(part), false);
	nor25_status_add_change(part, plan, stored, plan->stored | goal->one_time, true);

	return 0;
}

/* For a plan whose writes the chip has all taken. */
void nor25_status_record(struct nor25_status_bits *bits, const struct nor25_status_goal *goal,
			 const struct nor25_status_plan *plan)
{
	bits->stored = plan->stored;
	bits->wanted = plan->wanted ^ goal->lowering;
	bits->lowering = goal->lowering;
	bits->expected = plan->wanted;
	if (plan->stores)
		bits->stored_unknown = false;
}
