/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the driver knows about the status register, and how it plans a change.
 *
 * The register has two copies. The "live" one is the datasheet's volatile bits, which
 * are in force. The "stored" one is its non-volatile bits, which replace them at
 * power-up. The "settings" are all writable bits except the one-time OTP locks. See
 * wp.h for windows, lowering and frozen.
 */

#ifndef NOR25_LIB_STATUS_H
#define NOR25_LIB_STATUS_H

#include "protect.h"

/* SRP0, which is in the same place on every part. */
#define NOR25_SRP0	BIT(7)

/**
 * nor25_replace_bits() - replace some bits of a value
 * @value: the old value
 * @mask: the bits to replace
 * @bits: their new values
 *
 * Context: Any context.
 * Return: the new value.
 */
static inline u16 nor25_replace_bits(u16 value, u16 mask, u16 bits)
{
	return (value & ~mask) | (bits & mask);
}

/**
 * nor25_wp_pin_disable_bit() - the status bit that is known to disable the /WP pin
 * @part: the description of the chip
 *
 * Context: Any context.
 * Return: the mask of QE or WPDIS. It is zero if the part has neither, or if its QE is
 * fixed, since the datasheets do not say whether /WP works then.
 */
static inline u16 nor25_wp_pin_disable_bit(const struct nor25_part *part)
{
	if (part->features & NOR25_FIXED_QE)
		return 0;

	return part->status->quad_enable | part->status->wp_disable;
}

/**
 * nor25_is_frozen_permanently() - whether a status value locks the register permanently
 * @part: the description of the chip
 * @status: the status register
 *
 * Context: Any context.
 * Return: true if SRP1 and SRP0 are both set, on a part where a power cycle keeps them.
 */
static inline bool nor25_is_frozen_permanently(const struct nor25_part *part, u16 status)
{
	return (status & part->status->srp1) && (status & NOR25_SRP0) &&
	       !(part->features & NOR25_SRL);
}

/**
 * nor25_only_cmp_protects() - whether the BP bits are clear, and CMP is set
 * @part: the description of the chip
 * @status: the status register
 *
 * That protects the whole chip, but this driver never chooses it for a lock. It is what remains
 * of a lock with CMP if other software tries to unlock the chip by clearing only the first
 * status byte, as U-Boot does.
 *
 * Context: Any context.
 * Return: true if so.
 */
static inline bool nor25_only_cmp_protects(const struct nor25_part *part, u16 status)
{
	u16 cmp = part->status->complement;

	return (status & cmp) && !nor25_protect_decode(part, status & ~cmp).end;
}

/*
 * The likely cause if the register does not read as expected:
 *
 * - NOR25_CAUSE_EXTERNAL, the normal value: another bus master, or a brown-out.
 * - NOR25_CAUSE_OWN_WRITE: a write by the driver that has not been verified yet.
 * - NOR25_CAUSE_POWER_LOSS: a system sleep, for which the driver let the supply go off.
 *
 * Set it only through nor25_status_set_cause().
 */
enum nor25_cause {
	NOR25_CAUSE_EXTERNAL,
	NOR25_CAUSE_OWN_WRITE,
	NOR25_CAUSE_POWER_LOSS,
};

/**
 * struct nor25_status_bits - all that the driver knows about the status register
 * @live: S15..S0, as last read
 * @stored: the settings that a power cycle would leave
 * @wanted: the settings that should be live while the protection is not lowered
 * @lowering: the bits of @wanted that are inverted for now, to write into a window
 * @expected: the settings that the driver last left in the register. Normally they are
 *	@wanted XOR @lowering. If not, a restore is pending, because the chip has refused
 *	a write or because a lowering has just ended.
 * @cause: what would explain it if @live differs from @expected
 * @stored_unknown: a stored write was interrupted, so @stored must be written again
 *
 * A volatile write changes the live copy, and a stored write changes both. Only the
 * live copy can be read, so at probe the stored one is assumed to equal it.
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
 * @one_time: OTP lock bits to set, permanently
 * @store: the change is to outlast a power cycle. On a part without volatile
 *	   writes, every change does.
 *
 * A request of all zeros only restores the wanted settings to the live copy.
 */
struct nor25_status_request {
	u16 mask;
	u16 bits;
	u16 one_time;
	bool store;
};

/*
 * The state that a change should reach. @stored, @wanted and @lowering are as in
 * &struct nor25_status_bits, and the others as in &struct nor25_status_request.
 */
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
 * struct nor25_status_plan - the status writes that reach a goal
 * @writes: the writes, in order
 * @nwrites: their number; zero if the register is at the goal already
 * @stores: the plan changes the stored copy, and not only the live one
 * @undo: the write that brings back the old value, if the chip accepts only part of the plan
 * @stored: the stored settings after the writes
 * @wanted: the settings that should be live in the end. A stored write makes @stored
 *	live, so if the two differ, a second, volatile plan must follow.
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
bool nor25_status_live_restore_pending(const struct nor25_part *part,
				       const struct nor25_status_bits *bits);

#endif
