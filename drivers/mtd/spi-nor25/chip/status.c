// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reading the status register, and single writes to it: each is sent, read back
 * and judged. Trial writes show which kinds the register takes.
 *
 * An errno from a function here is a fault. What the chip made of a write comes
 * back apart from that, as an &enum nor25_outcome.
 */

#include <linux/delay.h>

#include "internal.h"
#include "trace.h"

/* One misread costs two more reads, and the first may differ from the value before. */
#define NOR25_STATUS_READ_TRIES	4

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
static int nor25_status_read_stable(struct nor25_chip *chip, u16 *value)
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

/* Waits for a stored write, and notes what that shows. @before is the status after WREN. */
static int nor25_status_wait_stored(struct nor25_chip *chip, u8 before,
				    enum nor25_evidence *evidence)
{
	u8 after;
	int ret;

	ret = nor25_job_begin_and_wait(chip, NOR25_WRITE_STATUS, 0) ?:
	      nor25_bus_read_register(chip, SPINOR_OP_RDSR, &after, 1);
	if (ret)
		return ret;

	if (chip->job.result != NOR25_JOB_CONFIRMED)
		*evidence = min(*evidence,
				before & ~after & SR_WEL ? NOR25_WEL_USED : NOR25_NOT_DONE);

	return 0;
}

/*
 * Sends the bytes of @value that @opcode carries, which is WRSR or WRSR2. With @evidence,
 * which this can only lower, the write is a stored one. Without, it is volatile.
 */
static int nor25_status_send(struct nor25_chip *chip, u8 opcode, u16 value,
			     enum nor25_evidence *evidence)
{
	u8 bytes[] = { value & 0xff, value >> 8 }, before;
	bool is_wrsr2 = opcode == NOR25_OP_WRSR2;
	int ret;

	/* A leftover WEL would make a volatile write a stored one. This also ends OTP mode. */
	ret = nor25_bus_command(chip, SPINOR_OP_WRDI);
	if (!ret && evidence)
		ret = nor25_write_enable(chip, NOR25_WRITE_STATUS) ?:
		      nor25_bus_read_register(chip, SPINOR_OP_RDSR, &before, 1);
	else if (!ret)
		ret = nor25_bus_command(chip, NOR25_OP_VOLATILE_WREN);
	if (ret)
		return ret;

	/* A one-byte WRSR clears the second byte on most two-byte parts, so those get both. */
	nor25_status_set_cause(&chip->wp.bits, NOR25_CAUSE_OWN_WRITE);
	ret = nor25_bus_write_register(chip, opcode, bytes + is_wrsr2,
				       is_wrsr2 || chip->needs_wrsr2 ?
				       1 : chip->part->status->bytes);
	/* tSHSL2: the register takes a moment to change. */
	udelay(1);
	if (ret)
		return ret;

	/* After a volatile write our parts are not busy, but a later chip with their ID may be. */
	ret = evidence ? nor25_status_wait_stored(chip, before, evidence) :
			 nor25_wait_till_ready(chip);
	if (ret)
		return ret;

	/* A refused write leaves WEL set. On most chips this also withdraws a volatile WREN. */
	return nor25_bus_command(chip, SPINOR_OP_WRDI);
}

/* Writes the whole register, by one command or by two. */
static int nor25_status_write(struct nor25_chip *chip, u16 value, enum nor25_evidence *evidence)
{
	int ret;

	trace_nor25_write_status(chip->dev, value, evidence);
	ret = nor25_status_send(chip, SPINOR_OP_WRSR, value, evidence);
	if (ret || !chip->needs_wrsr2)
		return ret;

	return nor25_status_send(chip, NOR25_OP_WRSR2, value, evidence);
}

/* Toggles @bit by a volatile write, and toggles it back. @taken says whether it changed. */
static int nor25_status_toggle(struct nor25_chip *chip, u8 opcode, u16 bit, bool *accepted)
{
	u16 live = chip->wp.bits.live & nor25_status_settings(chip->part), value = U16_MAX;
	int ret;

	ret = nor25_status_send(chip, opcode, live ^ bit, NULL);
	if (ret)
		return ret;

	ret = nor25_status_read_stable(chip, &value);
	if (ret)
		return ret;

	value &= nor25_status_settings(chip->part);
	*accepted = value == (live ^ bit);
	if (value == live)
		return 0;

	return nor25_status_send(chip, opcode, live, NULL);
}

/* Names what has taken the /WP pin out of play, or returns NULL. */
const char *nor25_wp_pin_disabled_by(const struct nor25_chip *chip)
{
	lockdep_assert_held(&chip->io_lock);

	if (chip->qpi)
		return "QPI";
	if (chip->wp.bits.live & nor25_wp_pin_disable_bit(chip->part))
		return chip->part->status->quad_enable ? "QE" : "WPDIS";

	return NULL;
}

/* Reads the register without recording it, for a mode in which its bits mean other things. */
int nor25_status_read_raw(struct nor25_chip *chip, u16 *value)
{
	*value = U16_MAX;

	return nor25_status_read_stable(chip, value);
}

/* Whether undriven lines could pass for an idle chip with @value. In QPI they read as anything. */
static bool nor25_status_may_be_floating(const struct nor25_chip *chip, u16 value)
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

	ret = nor25_status_read_stable(chip, &value);
	if (ret)
		return ret;

	if (nor25_status_may_be_floating(chip, value)) {
		ret = nor25_check_id(chip, chip->part->id);
		if (ret)
			return ret;

		/* The power may have come back only in time for the ID. */
		if (value != chip->wp.bits.live || nor25_status_has_volatile_bits(chip)) {
			ret = nor25_status_read_stable(chip, &value);
			if (ret)
				return ret;
		}
	}
	chip->wp.bits.live = value;

	return 0;
}

/* Updates the live copy. Fails with -ENXIO rather than take silence for an idle chip. */
int nor25_status_read(struct nor25_chip *chip)
{
	return nor25_status_read_expecting(chip, chip->wp.bits.live);
}

/* After a write the old value must show twice too, or one misread bit would hide the change. */
static int nor25_status_read_back(struct nor25_chip *chip)
{
	return nor25_status_read_expecting(chip, U16_MAX);
}

/* Learns whether the register takes volatile writes. Toggling TB keeps the size of the range. */
int nor25_status_test_volatile(struct nor25_chip *chip, bool *accepted)
{
	int ret;

	ret = nor25_status_toggle(chip, SPINOR_OP_WRSR, chip->part->status->bottom, accepted);
	if (ret)
		return ret;

	return nor25_status_read_back(chip);
}

/* After a write that did not take: sets @found if that is because the chip needs 31h. */
int nor25_status_test_wrsr2(struct nor25_chip *chip, bool *found)
{
	int ret;

	*found = false;
	if (chip->needs_wrsr2 || !(chip->part->features & NOR25_MAY_NEED_31H) ||
	    !nor25_bus_supports(chip, NOR25_OP_WRSR2 | NOR25_DATA_OUT) ||
	    !(chip->part->features & NOR25_VOLATILE_STATUS))
		return 0;

	ret = nor25_status_toggle(chip, NOR25_OP_WRSR2, chip->part->status->complement,
				  &chip->needs_wrsr2);
	*found = chip->needs_wrsr2;

	return ret;
}

bool nor25_wp_pin_may_freeze(const struct nor25_chip *chip)
{
	return (chip->wp.bits.live & NOR25_SRP0) && !nor25_wp_pin_disabled_by(chip);
}

/* Storing the value that is live already changes nothing that can be read back. */
static int nor25_status_check_same_value(struct nor25_chip *chip, enum nor25_evidence evidence,
					 bool *stored)
{
	*stored = evidence != NOR25_NOT_DONE;

	/* The host was held up for all of the write, or the chip clears WEL when it refuses. */
	if (evidence == NOR25_WEL_USED && nor25_wp_pin_may_freeze(chip) &&
	    (chip->part->features & NOR25_VOLATILE_STATUS))
		return nor25_status_test_volatile(chip, stored);

	return 0;
}

int nor25_status_write_and_read(struct nor25_chip *chip, const struct nor25_status_write *write,
				enum nor25_outcome *outcome)
{
	u16 settings = nor25_status_settings(chip->part), mask = settings | write->value;
	u16 before = chip->wp.bits.live & mask, after;
	enum nor25_evidence evidence = NOR25_SEEN_BUSY;
	bool accepted = true;
	int ret = 0;

	/*
	 * A volatile WREN from long ago may still be pending, and would make a stored
	 * write volatile with no sign of it. Only a write uses that WREN up.
	 */
	if (write->store && (chip->part->features & NOR25_VOLATILE_STATUS))
		ret = nor25_status_write(chip, before & settings, NULL);
	if (!ret)
		ret = nor25_status_write(chip, write->value, write->store ? &evidence : NULL);
	if (ret)
		return ret;

	ret = nor25_status_read_back(chip);
	if (ret)
		return ret;

	after = chip->wp.bits.live & mask;
	if (after != write->value) {
		*outcome = after == before ? NOR25_REFUSED : NOR25_PARTLY_WRITTEN;
		return 0;
	}

	if (write->store && after == before)
		ret = nor25_status_check_same_value(chip, evidence, &accepted);
	*outcome = accepted ? NOR25_ACCEPTED : NOR25_REFUSED;

	return ret;
}

/* Learns whether the register takes stored writes, by one that changes nothing. */
static int nor25_status_test_stored(struct nor25_chip *chip, bool *accepted)
{
	struct nor25_status_write same = { chip->wp.bits.expected, .store = true };
	enum nor25_outcome outcome = NOR25_REFUSED;
	int ret;

	ret = nor25_status_write_and_read(chip, &same, &outcome);
	*accepted = outcome == NOR25_ACCEPTED;

	return ret;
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
	bool has_volatile = chip->part->features & NOR25_VOLATILE_STATUS;
	bool takes_volatile = false, takes_stored = true;
	int ret;

	*access = NOR25_ACCESS_NONE;
	if (chip->wp.bits.live & chip->part->status->srp1)
		return 0;

	if (has_volatile) {
		ret = nor25_status_test_volatile(chip, &takes_volatile);
		if (takes_volatile)
			*access = NOR25_ACCESS_BOTH;
		/* With volatile bits set, the chip knows 50h, so it must be frozen. */
		if (ret || takes_volatile || nor25_status_has_volatile_bits(chip) ||
		    !nor25_status_is_as_expected(chip))
			return ret;
	}

	if (has_volatile || nor25_wp_pin_may_freeze(chip)) {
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
	*access = takes_volatile ? NOR25_ACCESS_BOTH : NOR25_ACCESS_STORED;

	return 0;
}
