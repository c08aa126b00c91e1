// SPDX-License-Identifier: GPL-2.0-only
/*
 * The status register. A write never repeats a one-time bit that was read: such
 * a bit stays set when a zero is written to it, so a bad read cannot set one.
 */

#include <linux/delay.h>

#include "nor25.h"
#include "trace.h"

#define READ_TRIES	4

/* The bits that a write can both set and clear. */
u16 nor25_status_settings(const struct nor25_part *part)
{
	const struct nor25_status_layout *layout = part->status;

	return nor25_protect_mask(part) | SR_SRWD | layout->srp1 | layout->quad_enable |
	       layout->wp_disable;
}

/* Names what has taken the /WP pin out of play, if anything has. */
const char *nor25_status_wp_pin(const struct nor25 *nor)
{
	if (nor->bus.qpi)
		return "QPI";
	if (nor->status.live & nor->part->status->quad_enable)
		return "QE";

	return nor->status.live & nor->part->status->wp_disable ? "WPDIS" : NULL;
}

static int read_once(struct nor25 *nor)
{
	int low = nor25_bus_read_register(nor, SPINOR_OP_RDSR, 1), high;

	if (low < 0 || nor->part->status->bytes == 1)
		return low;

	high = nor25_bus_read_register(nor, SPINOR_OP_RDCR, 1);

	return high < 0 ? high : high << 8 | low;
}

/* Updates @nor->status.live, and believes a new value only when it comes twice. */
int nor25_status_read(struct nor25 *nor)
{
	int tries, previous = nor->status.live;

	for (tries = 0; tries < READ_TRIES; tries++) {
		int status = read_once(nor);

		if (status < 0)
			return status;
		if (status == previous) {
			nor->status.live = status;
			return 0;
		}
		previous = status;
	}

	return nor25_fault(nor, -EIO, "status register reads differently every time");
}

/* Silence reads as zero, or in QPI as anything: then only the ID tells. */
bool nor25_status_may_be_silence(const struct nor25 *nor)
{
	return !nor->status.live || nor->bus.qpi;
}

/* In this order, since the power may come back between the two. */
int nor25_status_read_after_id(struct nor25 *nor)
{
	return nor25_check_id(nor) ?: nor25_status_read(nor);
}

/*
 * One write, read back. Returns -EPERM if the chip took none of it, and -EIO if
 * it took a part. Neither is a bus error, which leaves the chip in doubt.
 */
static int write_once(struct nor25 *nor, u16 value, bool store)
{
	u16 checked = nor25_status_settings(nor->part) | value;
	u16 before = nor->status.live;
	int err, unconfirmed;

	trace_nor25_write_status(nor->dev, value, store);

	/* A WEL left set would make a volatile write wear the chip, and OTP mode would lock. */
	err = nor25_bus_command(nor, SPINOR_OP_WRDI) ?:
	      (store ? nor25_begin_job(nor, NOR25_WRITE_STATUS) :
		       nor25_bus_command(nor, NOR25_OP_VOLATILE_WREN)) ?:
	      nor25_bus_write_status(nor, value, nor->part->status->bytes);
	if (err)
		return err;

	udelay(1);
	unconfirmed = store ? nor25_wait_job(nor, NOR25_WRITE_STATUS, 0, 0, false) : 0;

	/* BUSY is believed only when it is clear twice, like every other bit. */
	err = min(unconfirmed, 0) ?: min(nor25_wait_idle(nor), 0) ?:
	      nor25_bus_command(nor, SPINOR_OP_WRDI) ?: nor25_status_read(nor);
	if (!err && nor25_status_may_be_silence(nor))
		err = nor25_status_read_after_id(nor);
	if (err)
		return err;

	/* Storing what is already live shows no change: only BUSY tells. */
	if (!((nor->status.live ^ before) & checked) &&
	    (unconfirmed || (before & checked) != value))
		return -EPERM;

	return (nor->status.live & checked) == value ? 0 : -EIO;
}

static u16 live_settings(const struct nor25 *nor)
{
	return nor->status.live & nor25_status_settings(nor->part);
}

static u16 merge(u16 value, u16 mask, u16 bits)
{
	return (value & ~mask) | (bits & mask);
}

/*
 * Writes @value; if the chip takes only part of it, writes @old again. SRP bits
 * follow in a write of their own, since they could freeze a wrong value in.
 */
static int write_or_undo(struct nor25 *nor, u16 value, u16 old, bool store)
{
	u16 srp1 = nor->part->status->srp1, srp = srp1 | SR_SRWD;
	u16 first = (value ^ old) & ~srp ? value & (old | ~srp) : value;
	int err = write_once(nor, first, store);

	if (!err && first != value) {
		err = write_once(nor, value, store);
		if (err == -EPERM)
			err = -EIO;
	}
	if (err != -EIO || nor->bus.in_doubt)
		return err;

	dev_err_ratelimited(nor->dev, "status register took %04Xh as %04Xh; writing %04Xh back\n",
			    value, nor->status.live, old);
	/* SRP1 is never ours to repeat: with SRP0 it is for good. */
	if (write_once(nor, old & ~srp1, store))
		dev_err(nor->dev, "status register stays at %04Xh\n", nor->status.live);

	return -EIO;
}

/* Restores our volatile bits, after a stored write or a loss of power, if it can. */
int nor25_status_restore_volatile(struct nor25 *nor)
{
	struct nor25_status *status = &nor->status;
	u16 live = live_settings(nor), srp1 = nor->part->status->srp1, wanted;
	int err;

	if (status->volatile_unsure)
		status->volatile_mask &= ~(live ^ status->volatile_bits);
	status->volatile_unsure = false;

	/* Our SRP1 must not join an SRP0 that someone has set since. */
	if (status->volatile_mask & srp1)
		status->volatile_mask |= live & SR_SRWD;

	wanted = merge(live, status->volatile_mask, status->volatile_bits);
	if (wanted == live)
		return 0;

	err = live & srp1 ? -EPERM : write_or_undo(nor, wanted, live, false);
	if (!err || nor->bus.in_doubt)
		return err;

	dev_warn(nor->dev, "volatile status %04Xh is lost: the register stays at %04Xh\n",
		 wanted, nor->status.live);
	status->volatile_mask &= ~(wanted ^ live_settings(nor));

	return 0;
}

static int change(struct nor25 *nor, u16 mask, u16 bits, bool store, u16 one_time)
{
	struct nor25_status *status = &nor->status;
	u16 live = live_settings(nor), wanted = merge(live, mask, bits);
	u16 stored = merge(live, status->volatile_mask, ~status->volatile_bits);
	u16 to_store = store ? merge(stored, mask, bits) : stored;
	bool storing = to_store != stored || one_time || (store && status->stored_unsure);
	int err;

	if (wanted == live && !storing)
		return 0;
	if (live & nor->part->status->srp1)
		return -EPERM;

	/* SRP0 without QE would hand the register to IO2, which may idle low for ever. */
	if (storing && (mask & bits & SR_SRWD)) {
		mask |= live & nor->part->status->quad_enable;
		to_store |= live & nor->part->status->quad_enable;
	}

	/* A stored write replaces the live bits too; it takes no other volatile one along. */
	err = storing ? write_or_undo(nor, to_store | one_time, stored, true) :
			write_or_undo(nor, wanted, live, false);
	if (!err) {
		status->volatile_mask = wanted ^ to_store;
		status->volatile_bits = wanted;
		status->volatile_unsure = false;
		status->stored_unsure &= !storing;
	} else if (!storing && err != -EPERM) {
		status->volatile_mask |= wanted ^ stored;
		status->volatile_bits = status->volatile_mask & ~stored;
		status->volatile_unsure = true;
	} else if (nor->bus.in_doubt && (status->volatile_mask & mask)) {
		/* Old volatile bits on top of new stored ones would be neither range. */
		status->volatile_mask &= ~mask;
		status->stored_unsure = true;
	}

	return err;
}

/*
 * Sets the bits in @mask, starting from a fresh @nor->status.live. If @store,
 * the other bits fall back to their stored values, until
 * nor25_status_restore_volatile(). Returns -EPERM if the chip refuses.
 */
int nor25_status_change(struct nor25 *nor, u16 mask, u16 bits, bool store)
{
	return change(nor, mask, bits, store, 0);
}

/* The one way to set an OTP lock bit. */
int nor25_status_set_one_time(struct nor25 *nor, u16 bits)
{
	return change(nor, 0, 0, true, bits);
}
