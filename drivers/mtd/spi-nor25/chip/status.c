// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reading and changing the status register. lib/status-plan.c says
 * what to write; this sends it, reads it back, and undoes it if need be.
 *
 * An errno from a function here is a fault. What the chip made of a write comes
 * back apart from that, as an &enum nor25_outcome.
 *
 * nor25_status_reach()                   the goal, then the volatile bits again
 *   nor25_status_apply()                 plans the way there, and records the result
 *     nor25_status_run_or_undo()         leaves the new value, or else the old
 *       nor25_status_run_plan()          the plan's writes, in order
 *         nor25_status_write_and_read()  one write
 */

#include <linux/delay.h>

#include "internal.h"
#include "trace.h"

/* One misread costs two more reads, and the first may differ from the value before. */
#define NOR25_STATUS_READ_TRIES	4

/* One write command, and the bytes of S15..S0 that it carries. */
struct nor25_status_command {
	u8 opcode;
	u8 first_byte;
	u8 bytes;
};

static const struct nor25_status_command nor25_write_both = { SPINOR_OP_WRSR, 0, 2 };
static const struct nor25_status_command nor25_write_first = { SPINOR_OP_WRSR, 0, 1 };
static const struct nor25_status_command nor25_write_second = { NOR25_OP_WRSR2, 1, 1 };

/**
 * enum nor25_evidence - what a stored write showed, besides the new bits
 * @NOR25_NOT_DONE: nothing says that the chip carried it out
 * @NOR25_WEL_USED: the chip set WEL and then cleared it, but was never seen busy
 * @NOR25_SEEN_BUSY: the chip was seen at work on it
 */
enum nor25_evidence {
	NOR25_NOT_DONE,
	NOR25_WEL_USED,
	NOR25_SEEN_BUSY,
};

static int nor25_status_read_once(struct nor25_chip *chip, u16 *value)
{
	u8 low, high = 0;
	int ret;

	ret = nor25_bus_read_register(chip, SPINOR_OP_RDSR, &low, 1);
	if (ret)
		return ret;

	if (chip->part->status->bytes == 2) {
		ret = nor25_bus_read_register(chip, SPINOR_OP_RDCR, &high, 1);
		if (ret)
			return ret;
	}
	*value = high << 8 | low;

	return 0;
}

/* Believes a value only if it equals the one before, which is at first *@value. */
static int nor25_status_read_steady(struct nor25_chip *chip, u16 *value)
{
	unsigned int tries;
	u16 previous;
	int ret;

	for (tries = 0; tries < NOR25_STATUS_READ_TRIES; tries++) {
		previous = *value;
		ret = nor25_status_read_once(chip, value);
		if (ret || *value == previous)
			return ret;
	}
	nor25_report_fault(chip, "status register reads differently every time");

	return -EIO;
}

static int nor25_status_send(struct nor25_chip *chip,
			     const struct nor25_status_command *command, u16 value)
{
	u8 bytes[] = { value & 0xff, value >> 8 };
	int ret;

	ret = nor25_bus_write_register(chip, command->opcode, bytes + command->first_byte,
				       command->bytes);
	/* tSHSL2: the register takes a moment to change. */
	udelay(1);

	return ret;
}

static int nor25_status_send_volatile(struct nor25_chip *chip,
				      const struct nor25_status_command *command, u16 value)
{
	int ret;

	/* A leftover WEL would make this a stored write. */
	ret = nor25_bus_command(chip, SPINOR_OP_WRDI);
	if (ret)
		return ret;

	ret = nor25_bus_command(chip, NOR25_OP_VOLATILE_WREN);
	if (ret)
		return ret;

	ret = nor25_status_send(chip, command, value);
	if (ret)
		return ret;

	/* Our parts are not busy now, but a later chip with one of their IDs may be. */
	ret = nor25_wait_idle(chip);
	if (ret)
		return ret;

	/* On most chips this withdraws the 50h of a write that was refused. */
	return nor25_bus_command(chip, SPINOR_OP_WRDI);
}

static int nor25_status_send_stored(struct nor25_chip *chip,
				    const struct nor25_status_command *command, u16 value,
				    enum nor25_evidence *evidence)
{
	u8 before, after;
	bool confirmed;
	int ret;

	/* This ends OTP mode, in which any status write would lock the OTP. */
	ret = nor25_bus_command(chip, SPINOR_OP_WRDI);
	if (ret)
		return ret;

	ret = nor25_write_enable(chip, NOR25_WRITE_STATUS);
	if (ret)
		return ret;

	ret = nor25_bus_read_register(chip, SPINOR_OP_RDSR, &before, 1);
	if (ret)
		return ret;

	ret = nor25_status_send(chip, command, value);
	if (ret)
		return ret;

	ret = nor25_wait_job(chip, NOR25_WRITE_STATUS, 0, &confirmed);
	if (ret)
		return ret;

	/* BUSY is believed only when it reads clear twice, like every other bit. */
	ret = nor25_wait_idle(chip);
	if (ret)
		return ret;

	ret = nor25_bus_read_register(chip, SPINOR_OP_RDSR, &after, 1);
	if (ret)
		return ret;

	if (confirmed)
		*evidence = NOR25_SEEN_BUSY;
	else if (before & ~after & SR_WEL)
		*evidence = NOR25_WEL_USED;
	else
		*evidence = NOR25_NOT_DONE;

	/* A refused write leaves WEL set. */
	return nor25_bus_command(chip, SPINOR_OP_WRDI);
}

/* A one-byte 01h clears the second byte on most two-byte parts, so those get both at once. */
static const struct nor25_status_command *nor25_status_01h(const struct nor25_chip *chip)
{
	if (chip->part->status->bytes == 2 && !chip->needs_31h)
		return &nor25_write_both;

	return &nor25_write_first;
}

static int nor25_status_write_volatile(struct nor25_chip *chip, u16 value)
{
	int ret;

	trace_nor25_write_status(chip->dev, value, false);
	ret = nor25_status_send_volatile(chip, nor25_status_01h(chip), value);
	if (ret || !chip->needs_31h)
		return ret;

	return nor25_status_send_volatile(chip, &nor25_write_second, value);
}

/* @live is the settings as they are now. */
static int nor25_status_write_stored(struct nor25_chip *chip, u16 live, u16 value,
				     enum nor25_evidence *evidence)
{
	enum nor25_evidence second;
	int ret;

	/*
	 * A 50h from long ago may still be pending, and would make this write
	 * volatile with no sign of it. Only a write uses that 50h up.
	 */
	if (chip->part->features & NOR25_VOLATILE_STATUS) {
		ret = nor25_status_write_volatile(chip, live);
		if (ret)
			return ret;
	}

	trace_nor25_write_status(chip->dev, value, true);
	ret = nor25_status_send_stored(chip, nor25_status_01h(chip), value, evidence);
	if (ret || !chip->needs_31h)
		return ret;

	ret = nor25_status_send_stored(chip, &nor25_write_second, value, &second);
	if (ret)
		return ret;

	*evidence = min(*evidence, second);

	return 0;
}

/* Toggles @bit by a volatile write, and toggles it back. @taken says whether it changed. */
static int nor25_status_toggle(struct nor25_chip *chip,
			       const struct nor25_status_command *command, u16 live,
			       u16 bit, bool *taken)
{
	u16 value = U16_MAX;
	int ret;

	ret = nor25_status_send_volatile(chip, command, live ^ bit);
	if (ret)
		return ret;

	ret = nor25_status_read_steady(chip, &value);
	if (ret)
		return ret;

	value &= nor25_status_settings(chip->part);
	*taken = value == (live ^ bit);
	if (value == live)
		return 0;

	return nor25_status_send_volatile(chip, command, live);
}

/* Names what has taken the /WP pin out of play, or returns NULL. */
const char *nor25_status_wp_disabled_by(const struct nor25_chip *chip)
{
	if (chip->qpi)
		return "QPI";
	if (chip->locks.bits.live & nor25_wp_off_bit(chip->part))
		return chip->part->status->quad_enable ? "QE" : "WPDIS";

	return NULL;
}

/* Reads the register without recording it, for a mode in which its bits mean other things. */
int nor25_status_read_raw(struct nor25_chip *chip, u16 *value)
{
	*value = U16_MAX;

	return nor25_status_read_steady(chip, value);
}

/* Whether undriven lines could pass for an idle chip with @value. In QPI they read as anything. */
static bool nor25_status_may_be_silence(const struct nor25_chip *chip, u16 value)
{
	u8 first_byte = value;

	if (value & SR_WIP)
		return false;

	return !value || nor25_floats_high(&first_byte, 1) || chip->qpi;
}

/* Updates the live copy. A single read is believed if it shows @value. */
static int nor25_status_read_expecting(struct nor25_chip *chip, u16 value)
{
	int ret;

	ret = nor25_status_read_steady(chip, &value);
	if (ret)
		return ret;

	if (nor25_status_may_be_silence(chip, value)) {
		ret = nor25_id_expect(chip, chip->part->id);
		if (ret)
			return ret;

		/* The power may have come back only in time for the ID. */
		if (value != chip->locks.bits.live || nor25_status_has_volatile_bits(chip)) {
			ret = nor25_status_read_steady(chip, &value);
			if (ret)
				return ret;
		}
	}
	chip->locks.bits.live = value;

	return 0;
}

/* Updates the live copy. Fails with -ENXIO rather than take silence for an idle chip. */
int nor25_status_read(struct nor25_chip *chip)
{
	return nor25_status_read_expecting(chip, chip->locks.bits.live);
}

/* Whether one read shows the value of the last. That may be silence which imitates it. */
int nor25_status_glance(struct nor25_chip *chip, bool *same)
{
	u16 value;
	int ret;

	ret = nor25_status_read_once(chip, &value);
	*same = !ret && value == chip->locks.bits.live;

	return ret;
}

/* After a write the old value must show twice too, or one misread bit would hide the change. */
static int nor25_status_read_back(struct nor25_chip *chip)
{
	return nor25_status_read_expecting(chip, U16_MAX);
}

static u16 nor25_status_live_settings(const struct nor25_chip *chip)
{
	return chip->locks.bits.live & nor25_status_settings(chip->part);
}

/* Learns whether the register takes volatile writes. Toggling TB keeps the size of the range. */
static int nor25_status_test_volatile(struct nor25_chip *chip, bool *taken)
{
	int ret;

	ret = nor25_status_toggle(chip, nor25_status_01h(chip), nor25_status_live_settings(chip),
				  chip->part->status->bottom, taken);
	if (ret)
		return ret;

	return nor25_status_read_back(chip);
}

/* After a write that did not take: sets @found if that is because the chip needs 31h. */
static int nor25_status_test_31h(struct nor25_chip *chip, bool *found)
{
	int ret;

	*found = false;
	if (chip->needs_31h || !(chip->part->features & NOR25_MAY_NEED_31H) ||
	    !nor25_bus_supports(chip, NOR25_OP_WRSR2 | NOR25_DATA_OUT) ||
	    !(chip->part->features & NOR25_VOLATILE_STATUS))
		return 0;

	ret = nor25_status_toggle(chip, &nor25_write_second, nor25_status_live_settings(chip),
				  chip->part->status->complement, &chip->needs_31h);
	*found = chip->needs_31h;

	return ret;
}

/* Once the register is as expected again, a later change is no longer the driver's doing. */
static void nor25_status_end_writes(struct nor25_chip *chip)
{
	if (nor25_status_is_as_expected(chip))
		chip->locks.bits.cause = NOR25_BY_ANYONE;
}

static bool nor25_status_wp_may_freeze(const struct nor25_chip *chip)
{
	return (chip->locks.bits.live & NOR25_SRP0) && !nor25_status_wp_disabled_by(chip);
}

/* Storing the value that is live already changes nothing that can be read back. */
static int nor25_status_judge_same_value(struct nor25_chip *chip, enum nor25_evidence evidence,
					 bool *stored)
{
	*stored = evidence != NOR25_NOT_DONE;

	/* The host was held up for all of the write, or the chip clears WEL when it refuses. */
	if (evidence == NOR25_WEL_USED && nor25_status_wp_may_freeze(chip) &&
	    (chip->part->features & NOR25_VOLATILE_STATUS))
		return nor25_status_test_volatile(chip, stored);

	return 0;
}

static int nor25_status_write_and_read(struct nor25_chip *chip,
				       const struct nor25_status_write *write,
				       enum nor25_outcome *outcome)
{
	u16 mask = nor25_status_settings(chip->part) | write->value;
	u16 before = chip->locks.bits.live & mask, after;
	enum nor25_evidence evidence;
	bool taken = true;
	int ret;

	if (write->store)
		ret = nor25_status_write_stored(chip, nor25_status_live_settings(chip),
						write->value, &evidence);
	else
		ret = nor25_status_write_volatile(chip, write->value);
	if (ret)
		return ret;

	ret = nor25_status_read_back(chip);
	if (ret)
		return ret;

	after = chip->locks.bits.live & mask;
	if (after != write->value) {
		*outcome = after == before ? NOR25_REFUSED : NOR25_GARBLED;
		return 0;
	}

	if (write->store && after == before)
		ret = nor25_status_judge_same_value(chip, evidence, &taken);
	*outcome = taken ? NOR25_ACCEPTED : NOR25_REFUSED;

	return ret;
}

/* Learns whether the register takes stored writes, by one that changes nothing. */
static int nor25_status_test_stored(struct nor25_chip *chip, bool *taken)
{
	struct nor25_status_write same = { chip->locks.bits.expected, .store = true };
	enum nor25_outcome outcome = NOR25_REFUSED;
	int ret;

	ret = nor25_status_write_and_read(chip, &same, &outcome);
	*taken = outcome == NOR25_ACCEPTED;

	return ret;
}

static int nor25_status_try_writes(struct nor25_chip *chip, enum nor25_status_access *access)
{
	bool has_volatile = chip->part->features & NOR25_VOLATILE_STATUS;
	bool takes_volatile = false, takes_stored = true;
	int ret;

	*access = NOR25_TAKES_NOTHING;
	if (chip->locks.bits.live & chip->part->status->srp1)
		return 0;

	if (has_volatile) {
		ret = nor25_status_test_volatile(chip, &takes_volatile);
		if (takes_volatile)
			*access = NOR25_TAKES_BOTH;
		/* With volatile bits set, the chip knows 50h, so it must be frozen. */
		if (ret || takes_volatile || nor25_status_has_volatile_bits(chip) ||
		    !nor25_status_is_as_expected(chip))
			return ret;
	}

	if (has_volatile || nor25_status_wp_may_freeze(chip)) {
		ret = nor25_status_test_stored(chip, &takes_stored);
		if (ret || !takes_stored)
			return ret;
	}

	/* The first refusal may have come from a dip of the supply. */
	if (has_volatile) {
		ret = nor25_status_test_volatile(chip, &takes_volatile);
		if (ret)
			return ret;
	}
	*access = takes_volatile ? NOR25_TAKES_BOTH : NOR25_TAKES_STORED;

	return 0;
}

/**
 * nor25_status_test_access() - find out which writes the register takes now
 * @chip: the chip, whose register the caller has just read
 * @access: gets the answer
 *
 * Only a write can tell: the /WP pin cannot be read, and older chips with our
 * parts' IDs ignore 50h. TB is toggled for a moment, and a stored write of the
 * same value may be spent.
 *
 * Return: 0, or the errno of a fault.
 */
int nor25_status_test_access(struct nor25_chip *chip, enum nor25_status_access *access)
{
	int ret;

	chip->locks.bits.cause = NOR25_BY_OWN_WRITE;
	ret = nor25_status_try_writes(chip, access);
	if (!ret)
		nor25_status_end_writes(chip);

	return ret;
}

/* Does a plan's writes, up to the first that fails. */
static int nor25_status_run_plan(struct nor25_chip *chip, const struct nor25_status_plan *plan,
				 enum nor25_outcome *outcome)
{
	const struct nor25_status_write *write;
	bool changed = false, taken;
	int ret;

	*outcome = NOR25_ACCEPTED;
	for (write = plan->writes; write < plan->writes + plan->nwrites; write++) {
		ret = nor25_status_write_and_read(chip, write, outcome);
		if (ret)
			return ret;

		if (*outcome != NOR25_ACCEPTED) {
			if (changed)
				*outcome = NOR25_GARBLED;
			return 0;
		}
		/* A volatile write that prepares a stored one leaves nothing to undo. */
		changed = write->store == plan->stores;
	}

	if (!plan->nwrites || !(chip->locks.bits.live & chip->part->status->srp1) ||
	    !(chip->part->features & NOR25_VOLATILE_STATUS))
		return 0;

	/* On some parts SRP1 can be set, but works only if they were made to special order. */
	ret = nor25_status_test_volatile(chip, &taken);
	if (!ret && taken)
		*outcome = NOR25_NOT_FROZEN;

	return ret;
}

/* After a plan that ended half way, the recovery stores the old value again. */
static void nor25_status_doubt_stored(struct nor25_chip *chip, const struct nor25_status_plan *plan)
{
	if (plan->stores && (chip->part->features & NOR25_VOLATILE_STATUS))
		chip->locks.bits.stored_unknown = true;
}

/* Does all of a plan's writes, or else leaves the old value. */
static int nor25_status_run_or_undo(struct nor25_chip *chip, const struct nor25_status_plan *plan,
				    enum nor25_outcome *outcome)
{
	struct device *dev = chip->dev;
	enum nor25_outcome undone;
	bool needs_31h;
	int ret;

	ret = nor25_status_run_plan(chip, plan, outcome);
	if (ret || *outcome == NOR25_ACCEPTED)
		return ret;

	ret = nor25_status_test_31h(chip, &needs_31h);
	if (!ret && needs_31h) {
		enum nor25_outcome first = *outcome;

		/* If this is refused, what the first try has left is still there. */
		ret = nor25_status_run_plan(chip, plan, outcome);
		if (*outcome == NOR25_REFUSED)
			*outcome = first;
	}
	if (ret || *outcome == NOR25_ACCEPTED || *outcome == NOR25_REFUSED)
		return ret;

	if (*outcome == NOR25_GARBLED)
		dev_err_ratelimited(dev, "status register took %04Xh as %04Xh; writing %04Xh back\n",
				    plan->writes[plan->nwrites - 1].value, chip->locks.bits.live,
				    plan->undo.value);
	ret = nor25_status_write_and_read(chip, &plan->undo, &undone);
	if (ret || undone == NOR25_ACCEPTED)
		return ret;

	dev_err_ratelimited(dev, "status register stays at %04Xh\n", chip->locks.bits.live);
	nor25_status_doubt_stored(chip, plan);

	return 0;
}

/* Plans the way to @goal, and writes that. What is wanted changes only if all of it works. */
static int nor25_status_apply(struct nor25_chip *chip, const struct nor25_status_goal *goal,
			      enum nor25_outcome *outcome)
{
	struct nor25_status_bits *bits = &chip->locks.bits;
	struct nor25_status_plan plan;
	int ret;

	*outcome = NOR25_REFUSED;
	if (nor25_status_plan(chip->part, bits, goal, &plan))
		return 0;
	if (plan.nwrites && !nor25_bus_supports(chip, SPINOR_OP_WRSR | NOR25_DATA_OUT)) {
		*outcome = NOR25_UNSENT;
		return 0;
	}

	bits->cause = NOR25_BY_OWN_WRITE;
	ret = nor25_status_run_or_undo(chip, &plan, outcome);
	if (ret) {
		*outcome = NOR25_REFUSED;
		nor25_status_doubt_stored(chip, &plan);
		return ret;
	}

	if (*outcome == NOR25_ACCEPTED)
		nor25_status_record(bits, goal, &plan);
	nor25_status_end_writes(chip);

	return 0;
}

/* Says once that protection is owed, and once that it no longer is. */
static void nor25_status_report_debt(struct nor25_chip *chip)
{
	const struct nor25_status_bits *bits = &chip->locks.bits;
	bool owed = nor25_status_is_owed(chip->part, bits);

	if (owed && !chip->told_about_debt)
		dev_err(chip->dev, "protection is owed: status %04Xh is lost, and the register stays at %04Xh for now\n",
			bits->wanted, bits->live);
	else if (!owed && chip->told_about_debt)
		dev_info(chip->dev, "protection is no longer owed\n");
	chip->told_about_debt = owed;
}

/**
 * nor25_status_reach() - take the register to a goal
 * @chip: the chip, whose register the caller has just read
 * @goal: the goal
 * @outcome: gets what the chip made of it. If that is NOR25_ACCEPTED, the goal is
 *	     what is wanted from now on, even if a fault follows.
 *
 * A stored write replaces the live copy too, so the volatile bits are written
 * again after it. The chip may refuse that: see nor25_status_is_as_expected().
 *
 * Return: 0, or the errno of a fault.
 */
int nor25_status_reach(struct nor25_chip *chip, const struct nor25_status_goal *goal,
		       enum nor25_outcome *outcome)
{
	struct nor25_status_goal wanted;
	enum nor25_outcome restored;
	int ret;

	ret = nor25_status_apply(chip, goal, outcome);
	if (!ret && !nor25_status_is_as_expected(chip)) {
		wanted = nor25_status_goal(&chip->locks.bits, NULL);
		ret = nor25_status_apply(chip, &wanted, &restored);
	}
	nor25_status_report_debt(chip);

	return ret;
}

/* As nor25_status_reach(), for a change of some settings. */
int nor25_status_change(struct nor25_chip *chip, const struct nor25_status_request *request,
			enum nor25_outcome *outcome)
{
	struct nor25_status_goal goal = nor25_status_goal(&chip->locks.bits, request);

	return nor25_status_reach(chip, &goal, outcome);
}

/* Makes both copies what they should be. What the chip refuses of the protection is owed. */
int nor25_status_restore(struct nor25_chip *chip)
{
	struct nor25_locks *locks = &chip->locks;
	struct nor25_status_goal goal;
	enum nor25_outcome outcome;
	int ret;

	nor25_locks_notice(chip->part, locks);
	goal = nor25_status_goal(&locks->bits, NULL);
	goal.store = true;
	ret = nor25_status_reach(chip, &goal, &outcome);
	if (ret || (outcome == NOR25_ACCEPTED && nor25_status_is_as_expected(chip)))
		return ret;

	nor25_locks_give_in(chip->part, locks,
			    outcome == NOR25_NOT_FROZEN ? chip->part->status->srp1 : 0);
	if (!nor25_status_is_owed(chip->part, &locks->bits) && locks->bits.wanted != goal.wanted)
		dev_warn(chip->dev, "volatile status %04Xh is lost: the register stays at %04Xh\n",
			 goal.wanted, locks->bits.live);
	nor25_status_report_debt(chip);

	return 0;
}

/* Turns @outcome into what the user gets, and logs why a write was refused. */
int nor25_status_outcome_to_errno(const struct nor25_chip *chip, enum nor25_outcome outcome)
{
	const char *reason;
	int ret = -EPERM;

	if (outcome == NOR25_ACCEPTED)
		return 0;
	if (outcome == NOR25_GARBLED)
		return -EIO;

	if (outcome == NOR25_UNSENT) {
		reason = "out of reach: the controller lacks command 01h";
		ret = -EOPNOTSUPP;
	} else if (outcome == NOR25_NOT_FROZEN) {
		reason = "not frozen: this chip ignores SRP1";
		ret = -EOPNOTSUPP;
	} else if (nor25_is_frozen_for_good(chip->part, chip->locks.bits.live)) {
		reason = "frozen for good";
	} else if (chip->locks.bits.live & chip->part->status->srp1) {
		reason = "frozen until a power cycle";
	} else if (nor25_status_wp_may_freeze(chip)) {
		reason = "frozen: SRP0 is set, so /WP must be low";
	} else {
		reason = "not frozen, yet the chip ignored the write";
		ret = -EIO;
	}
	dev_err_ratelimited(chip->dev, "status register (%04Xh) is %s\n",
			    chip->locks.bits.live, reason);

	return ret;
}
