// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reading the status register, and single writes to it. Each write is read back, and test
 * writes find out which kinds of write the register accepts.
 *
 * "Stored" and "live" are the datasheet's non-volatile and volatile status bits. A stored
 * write (WREN, WRSR) changes both, and a volatile write (volatile WREN, WRSR) only the live
 * bits. Only the live bits can be read. The register is "frozen" while it is locked by
 * SRP1, or by SRP0 and /WP.
 *
 * An errno from a function here means that the chip or the controller has failed. A write
 * that the chip refuses is no error: it is reported as an &enum nor25_outcome.
 */

#include <linux/delay.h>

#include "internal.h"
#include "trace.h"

/* Two reads in a row must agree. Four allow for a changed value and one misread. */
#define NOR25_STATUS_READ_TRIES	4

/**
 * enum nor25_evidence - the signs, in rising order, that a stored write was carried out
 * @NOR25_NOT_DONE: there was no such sign
 * @NOR25_WEL_USED: the chip set WEL and then cleared it, but was never seen busy
 * @NOR25_SEEN_BUSY: the chip was seen busy, and then cleared WEL
 */
enum nor25_evidence {
	NOR25_NOT_DONE,
	NOR25_WEL_USED,
	NOR25_SEEN_BUSY,
};

int nor25_status_read_once(struct nor25_chip *chip, u16 *value)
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

/*
 * Reads the status until it gets the same value twice in a row. On entry, *@value counts as
 * the previous read, so a single read is enough if it returns that value.
 */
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

/*
 * Waits for a stored write. Unless the job is confirmed, this limits @evidence to
 * NOR25_WEL_USED if WEL went from set to clear, and otherwise sets it to NOR25_NOT_DONE.
 * @before is the status that was read after the WREN.
 */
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
		*evidence = min_t(enum nor25_evidence, *evidence,
				  before & ~after & SR_WEL ? NOR25_WEL_USED : NOR25_NOT_DONE);

	return 0;
}

/*
 * Sends @opcode, which is WRSR or WRSR2, with the bytes of @value that it carries. For WRSR3,
 * @value is the third status byte alone. If @evidence is NULL, the write is volatile.
 * Otherwise it is a stored write, and *@evidence is lowered to what this write has shown, so
 * that the weaker of two writes counts.
 */
static int nor25_status_send(struct nor25_chip *chip, u8 opcode, u16 value,
			     enum nor25_evidence *evidence)
{
	u8 bytes[] = { value & 0xff, value >> 8 }, before;
	bool is_wrsr2 = opcode == NOR25_OP_WRSR2;
	int ret;

	/*
	 * Start with WRDI, because a leftover WEL would turn a volatile write into a stored
	 * one. WRDI also ends OTP mode, in which a WRSR would lock the OTP area.
	 */
	ret = nor25_bus_command(chip, SPINOR_OP_WRDI);
	if (!ret && evidence)
		ret = nor25_write_enable(chip, NOR25_WRITE_STATUS) ?:
		      nor25_bus_read_register(chip, SPINOR_OP_RDSR, &before, 1);
	else if (!ret)
		ret = nor25_bus_command(chip, NOR25_OP_VOLATILE_WREN);
	if (ret)
		return ret;

	nor25_status_set_cause(&chip->wp.bits, NOR25_CAUSE_OWN_WRITE);

	/*
	 * A one-byte WRSR clears the second byte on most two-byte parts. So those get both
	 * bytes in one WRSR, unless they need WRSR2.
	 */
	ret = nor25_bus_write_register(chip, opcode, bytes + is_wrsr2,
				       opcode != SPINOR_OP_WRSR || chip->needs_wrsr2 ?
				       1 : chip->part->status->bytes);
	/* tSHSL2: the register takes a moment to change. */
	udelay(1);
	if (ret)
		return ret;

	/* A volatile write does not make our parts busy, but a newer chip with their ID may be. */
	ret = evidence ? nor25_status_wait_stored(chip, before, evidence) :
			 nor25_wait_till_ready(chip);
	if (ret)
		return ret;

	/* A refused write leaves WEL set. On most chips WRDI also cancels a volatile WREN. */
	return nor25_bus_command(chip, SPINOR_OP_WRDI);
}

/* Writes the whole register: by WRSR alone, or by WRSR and WRSR2 if the chip needs that. */
static int nor25_status_write(struct nor25_chip *chip, u16 value, enum nor25_evidence *evidence)
{
	int ret;

	trace_nor25_write_status(chip->dev, value, evidence);
	ret = nor25_status_send(chip, SPINOR_OP_WRSR, value, evidence);
	if (ret || !chip->needs_wrsr2)
		return ret;

	return nor25_status_send(chip, NOR25_OP_WRSR2, value, evidence);
}

/* Toggles @bit by a volatile write, and toggles it back. @accepted says whether it changed. */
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

/**
 * nor25_wp_pin_disabled_by() - name the setting that disables the /WP pin
 * @chip: the chip; this goes by the last read of its status register
 *
 * Context: The caller must hold io_lock. Does not sleep, and sends nothing to the chip.
 * Return: "QPI", "QE" or "WPDIS"; or NULL if nothing is known to disable the pin.
 */
const char *nor25_wp_pin_disabled_by(const struct nor25_chip *chip)
{
	lockdep_assert_held(&chip->io_lock);

	if (chip->qpi)
		return "QPI";
	if (chip->wp.bits.live & nor25_wp_pin_disable_bit(chip->part))
		return chip->part->status->quad_enable ? "QE" : "WPDIS";

	return NULL;
}

/* Reads the register without recording it. This is for OTP mode, where SRP0 is hidden. */
int nor25_status_read_raw(struct nor25_chip *chip, u16 *value)
{
	*value = U16_MAX;

	return nor25_status_read_stable(chip, value);
}

/*
 * Whether @value, taken for the status of an idle chip, could have come from a floating
 * bus. In QPI mode each of the four lines may float at its own level, so any value is
 * suspect.
 */
static bool nor25_status_may_be_floating(const struct nor25_chip *chip, u16 value)
{
	u8 first_byte = value;

	if (value & SR_WIP)
		return false;

	return !value || nor25_floats_high(&first_byte, 1) || chip->qpi;
}

/* Reads the status into chip->wp.bits.live. One read is enough if it returns @value. */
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

		/*
		 * The power may have returned between the status read and RDID, so the status
		 * may still be that of a floating bus. Read it again if it seems to have
		 * changed. Also read it again if the live and the stored bits differ: the
		 * floating value may equal the old live bits, although the chip has reloaded
		 * the stored ones.
		 */
		if (value != chip->wp.bits.live || nor25_status_copies_differ(chip)) {
			ret = nor25_status_read_stable(chip, &value);
			if (ret)
				return ret;
		}
	}
	chip->wp.bits.live = value;

	return 0;
}

/*
 * Reads the status into chip->wp.bits.live. If the value could be a floating bus that
 * passes for an idle chip, this checks the ID too, and returns -ENXIO if there is no
 * response.
 */
int nor25_status_read(struct nor25_chip *chip)
{
	return nor25_status_read_expecting(chip, chip->wp.bits.live);
}

/*
 * Reads the status after a write. Even the old value must be read twice here, or one
 * misread bit could make a successful write look refused.
 */
static int nor25_status_read_back(struct nor25_chip *chip)
{
	return nor25_status_read_expecting(chip, U16_MAX);
}

/*
 * Tests whether the register accepts volatile writes. The test toggles TB, because that
 * keeps the size of the protected range.
 */
int nor25_status_test_volatile(struct nor25_chip *chip, bool *accepted)
{
	int ret;

	ret = nor25_status_toggle(chip, SPINOR_OP_WRSR, chip->part->status->bottom, accepted);
	if (ret)
		return ret;

	return nor25_status_read_back(chip);
}

/*
 * After a failed write, tests whether this chip needs WRSR2 (31h) for its second status
 * byte, by toggling CMP with that command. If so, sets @found and chip->needs_wrsr2.
 */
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

/*
 * A stored write of the value that is already live reads back the same whether or not it has
 * worked. So this judges it by @evidence.
 */
static int nor25_status_check_same_value(struct nor25_chip *chip, enum nor25_evidence evidence,
					 bool *stored)
{
	*stored = evidence != NOR25_NOT_DONE;

	/*
	 * WEL was cleared, but BUSY was never seen. Either the host was delayed for the
	 * whole write, or /WP is low and this chip clears WEL when it refuses. A volatile
	 * test write tells which.
	 */
	if (evidence == NOR25_WEL_USED && nor25_wp_pin_may_freeze(chip) &&
	    (chip->part->features & NOR25_VOLATILE_STATUS))
		return nor25_status_test_volatile(chip, stored);

	return 0;
}

/* Does one write and reads it back. @outcome is valid only if this returns 0. */
int nor25_status_write_and_read(struct nor25_chip *chip, const struct nor25_status_write *write,
				enum nor25_outcome *outcome)
{
	u16 settings = nor25_status_settings(chip->part), mask = settings | write->value;
	u16 before = chip->wp.bits.live & mask, after;
	enum nor25_evidence evidence = NOR25_SEEN_BUSY;
	bool accepted = true;
	int ret = 0;

	/*
	 * An old volatile WREN may still be pending, and would silently make a stored write
	 * volatile. Only a write is sure to consume it, so first do a volatile write of the
	 * current value.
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

/*
 * Changes the third status byte of a JV from @old to @new by a stored write, and then reads
 * the other two. The caller must read the third to see whether the chip has accepted it.
 */
int nor25_status_store_third_byte(struct nor25_chip *chip, u8 old, u8 new)
{
	enum nor25_evidence evidence = NOR25_SEEN_BUSY;
	int ret = 0;

	/* This consumes a pending volatile WREN, as in nor25_status_write_and_read(). */
	if (chip->part->features & NOR25_VOLATILE_STATUS)
		ret = nor25_status_send(chip, NOR25_OP_WRSR3, old, NULL);
	if (!ret)
		ret = nor25_status_send(chip, NOR25_OP_WRSR3, new, &evidence);
	if (!ret)
		ret = nor25_status_read_back(chip);
	if (!ret && nor25_status_is_as_expected(chip))
		nor25_status_set_cause(&chip->wp.bits, NOR25_CAUSE_EXTERNAL);

	return ret;
}

/* Tests whether the register accepts stored writes, by storing the value that it has already. */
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
 * nor25_status_test_access() - find out which kinds of write the register accepts now
 * @chip: the chip, whose register the caller has just read
 * @access: returns the answer
 *
 * Only a write can tell, because the /WP pin cannot be read, and older chips with our
 * parts' IDs ignore volatile WREN (50h). The test toggles TB for a moment, and may cost one
 * stored write of the current value.
 *
 * Context: The caller must hold io_lock and, except during the probe, change_lock. May
 * sleep.
 * Return: 0; -ENXIO if the chip does not respond; -ETIMEDOUT if it stays busy; -EIO if the
 * status reads differently every time; or the SPI controller's errno.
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
		/*
		 * If live and stored bits differ, volatile writes worked earlier, so a
		 * refusal now means that the register is frozen.
		 */
		if (ret || takes_volatile || nor25_status_copies_differ(chip) ||
		    !nor25_status_is_as_expected(chip))
			return ret;
	}

	if (has_volatile || nor25_wp_pin_may_freeze(chip)) {
		ret = nor25_status_test_stored(chip, &takes_stored);
		if (ret || !takes_stored)
			return ret;
	}

	/* A brown-out may have caused the first refusal, so test volatile writes again. */
	if (has_volatile) {
		ret = nor25_status_test_volatile(chip, &takes_volatile);
		if (ret)
			return ret;
	}
	*access = takes_volatile ? NOR25_ACCESS_BOTH : NOR25_ACCESS_STORED;

	return 0;
}
