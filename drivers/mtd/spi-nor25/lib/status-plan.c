// SPDX-License-Identifier: GPL-2.0-only
/*
 * Plans writes to the status register, without touching the chip. status.h explains
 * live, stored and settings.
 *
 * A write has zeros in all one-time bits, except those that it is meant to set. Writing
 * zero leaves such a bit as it is, so a misread of the register can never set one.
 */

#include <linux/errno.h>

#include "lib.h"

/**
 * nor25_status_settings() - the writable status bits, except the OTP locks
 * @part: the description of the chip
 *
 * Context: Any context.
 * Return: the mask of the BP bits, SRP0, SRP1, QE and WPDIS, as far as the part has them.
 */
u16 nor25_status_settings(const struct nor25_part *part)
{
	const struct nor25_status_layout *layout = part->status;

	return nor25_protect_mask(part) | NOR25_SRP0 | layout->srp1 | layout->quad_enable |
	       layout->wp_disable;
}

/**
 * nor25_status_target() - the settings that are live once a goal is reached
 * @part: the description of the chip
 * @goal: the goal
 *
 * Context: Any context.
 * Return: the wanted settings, with any lowering applied.
 */
u16 nor25_status_target(const struct nor25_part *part, const struct nor25_status_goal *goal)
{
	u16 target = goal->wanted ^ goal->lowering;

	/*
	 * SRP1 and SRP0 together lock the register permanently. If SRP1 is live but not
	 * stored, the freeze is meant to end at power-off, so keep the live SRP0 clear.
	 */
	if ((part->features & NOR25_VOLATILE_STATUS) && nor25_is_frozen_permanently(part, target) &&
	    !(goal->stored & part->status->srp1))
		target &= ~NOR25_SRP0;

	return target;
}

/**
 * nor25_status_goal() - turn a request into a goal
 * @bits: what is known about the status register
 * @request: the change, or NULL for none
 *
 * Context: Any context. The caller serializes access to @bits; the driver holds io_lock.
 * Return: the wanted and stored settings of @bits, with @request applied.
 */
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

/**
 * nor25_status_live_restore_pending() - whether the live copy lacks wanted protection
 * @part: the description of the chip
 * @bits: what is known about the status register
 *
 * Context: Any context. The caller serializes access to @bits; the driver holds io_lock.
 * Return: true if that protection must still be written, because the chip has refused it
 * or because a lowering has just ended.
 */
bool nor25_status_live_restore_pending(const struct nor25_part *part,
				       const struct nor25_status_bits *bits)
{
	struct nor25_status_goal goal = nor25_status_goal(bits, NULL);

	return bits->expected != nor25_status_target(part, &goal);
}

static void nor25_status_add_write(struct nor25_status_plan *plan, u16 value, bool store)
{
	plan->writes[plan->nwrites++] = (struct nor25_status_write){ value, store };
}

/* Adds the writes that change the stored or the live copy from @old to @new. */
static void nor25_status_add_change(const struct nor25_part *part, struct nor25_status_plan *plan,
				    u16 old, u16 new, bool store)
{
	u16 srp = NOR25_SRP0 | part->status->srp1;
	u16 new_srp = new & ~old & srp;

	/*
	 * An SRP bit could lock in a wrongly written value, so it is set by a second
	 * write, after the other bits have been read back.
	 */
	if (new_srp && ((old ^ new) & ~srp))
		nor25_status_add_write(plan, new & ~new_srp, store);
	nor25_status_add_write(plan, new, store);

	plan->undo = (struct nor25_status_write){ old, store };
}

/*
 * A stored write also overwrites the live copy. If it leaves SRP0 set and /WP enabled
 * while that pin is low, the volatile bits cannot be written back, and a volatile lock
 * would be lost.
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
 * Context: Any context. The caller serializes access to @bits; the driver holds io_lock.
 * Return: 0, or -EPERM if a write is needed and SRP1 has frozen the register.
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

	/*
	 * If /WP is low, it is better that the stored write fails than that the volatile
	 * lock is lost. So first set SRP0 and enable the pin, by a volatile write. With the
	 * pin low, the chip then refuses the stored write.
	 */
	if (nor25_status_risks_volatile_lock(part, plan))
		nor25_status_add_write(plan, (live | NOR25_SRP0) & ~nor25_wp_pin_disable_bit(part),
				       false);
	nor25_status_add_change(part, plan, stored, plan->stored | goal->one_time, true);

	return 0;
}

/**
 * nor25_status_record() - record a plan whose writes the chip has all accepted
 * @bits: what is known about the status register
 * @goal: the goal of the plan
 * @plan: the plan
 *
 * Context: Any context. The caller serializes access to @bits; the driver holds io_lock.
 */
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
