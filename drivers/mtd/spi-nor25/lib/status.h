/* SPDX-License-Identifier: GPL-2.0-only */
/* What the driver knows about the status register, and how it plans a change. */

#ifndef NOR25_LIB_STATUS_H
#define NOR25_LIB_STATUS_H

#include "protect.h"

/* SRP0, which is in the same place on every part. */
#define NOR25_SRP0	BIT(7)

static inline u16 nor25_replace_bits(u16 value, u16 mask, u16 bits)
{
	return (value & ~mask) | (bits & mask);
}

/* QE or WPDIS: the bit that surely takes the /WP pin out of play, if the part has one. */
static inline u16 nor25_wp_pin_disable_bit(const struct nor25_part *part)
{
	if (part->features & NOR25_FIXED_QE)
		return 0;

	return part->status->quad_enable | part->status->wp_disable;
}

/* Whether no power cycle ends the freeze of a register that reads as @status. */
static inline bool nor25_is_frozen_for_good(const struct nor25_part *part, u16 status)
{
	return (status & part->status->srp1) && (status & NOR25_SRP0) &&
	       !(part->features & NOR25_SRL);
}

/* What would explain a register that is not as expected. Only nor25_status_set_cause() sets it. */
enum nor25_cause {
	NOR25_CAUSE_UNKNOWN,
	NOR25_CAUSE_OWN_WRITE,
	NOR25_CAUSE_POWER_LOSS,
};

/**
 * struct nor25_status_bits - all that the driver knows about the status register
 * @live: S15..S0, as last read
 * @stored: the settings that a power cycle would leave
 * @wanted: the settings that should be live between calls
 * @lowering: the bits of @wanted that are flipped for now, to write into a window
 * @expected: the settings that @live should show. They are @wanted with @lowering,
 *	      unless the chip has refused those. The difference is then owed.
 * @cause: what would explain it if @live shows others
 * @stored_unknown: a stored write broke off, so @stored must be written again
 *
 * The register has a live copy, which is in force, and a stored one, which
 * replaces it at power-up. A volatile write changes the live copy, and a stored
 * write both. Only the live copy can be read, so at probe it is taken for both.
 */
struct nor25_status_bits {
	u16 live;
	u16 stored;
	u16 wanted;
	u16 lowering;
	u16 expected;
	enum nor25_cause cause;
	bool stored_unknown;
};

/**
 * struct nor25_status_request - a change of the status register
 * @mask: the settings to change
 * @bits: their new values
 * @one_time: OTP lock bits to set, for good
 * @store: the change is to outlast a power cycle. On a part without volatile
 *	   writes, every change does.
 *
 * The empty request only makes the live copy what is wanted already.
 */
struct nor25_status_request {
	u16 mask;
	u16 bits;
	u16 one_time;
	bool store;
};

/* Where a change is to end. The members are as in the two structures above. */
struct nor25_status_goal {
	u16 stored;
	u16 wanted;
	u16 lowering;
	u16 one_time;
	bool store;
};

struct nor25_status_write {
	u16 value;
	bool store;
};

/**
 * struct nor25_status_plan - how to reach a goal
 * @writes: to be done in this order
 * @nwrites: how many of them; zero if the register is there already
 * @stores: the plan changes the stored copy, and not only the live one
 * @undo: puts the old value back, if the chip takes only a part of the writes
 * @stored: the stored settings after the writes
 * @wanted: the settings that should then be live. After a stored write they are
 *	    not yet: that takes a second plan.
 */
struct nor25_status_plan {
	struct nor25_status_write writes[3];
	unsigned int nwrites;
	bool stores;
	struct nor25_status_write undo;
	u16 stored;
	u16 wanted;
};

u16 nor25_status_settings(const struct nor25_part *part);
u16 nor25_status_target(const struct nor25_part *part, const struct nor25_status_goal *goal);
struct nor25_status_goal nor25_status_goal(const struct nor25_status_bits *bits,
					   const struct nor25_status_request *request);
int nor25_status_plan(const struct nor25_part *part, const struct nor25_status_bits *bits,
		      const struct nor25_status_goal *goal, struct nor25_status_plan *plan);
void nor25_status_record(struct nor25_status_bits *bits, const struct nor25_status_goal *goal,
			 const struct nor25_status_plan *plan);
bool nor25_status_live_restore_pending(const struct nor25_part *part, const struct nor25_status_bits *bits);

#endif
