// SPDX-License-Identifier: GPL-2.0-only
/*
 * Block protection, and the modes that protect the status register itself.
 *
 * A chip protects one range, at one of its ends, so it cannot unlock a block in
 * the middle of that. Such an unlock opens a window instead. The chip keeps its
 * protection, and the driver lowers it only while a call into the window runs.
 * Without 50h that takes two stored writes, and a power cut leaves it lowered.
 */

#include "internal.h"

/*
 * Fails as nor25_chip_change_status() would if the status register takes no
 * change now. A chip that turns out to ignore 50h is used without from then on.
 */
static int nor25_chip_learn_access(struct nor25_chip *chip)
{
	enum nor25_status_access access;
	int ret;

	if (!nor25_bus_supports(chip, SPINOR_OP_WRSR | NOR25_DATA_OUT))
		return nor25_status_outcome_to_errno(chip, NOR25_UNSENT);

	ret = nor25_status_test_access(chip, &access);
	if (ret)
		return ret;
	if (!nor25_chip_is_as_expected(chip))
		return nor25_report_lost_power(chip);
	if (access == NOR25_TAKES_NOTHING)
		return nor25_status_outcome_to_errno(chip, NOR25_REFUSED);

	if (access == NOR25_TAKES_STORED && (chip->part->features & NOR25_VOLATILE_STATUS)) {
		dev_warn(chip->dev, "this chip ignores command 50h; windows use stored writes\n");
		chip->usable.features &= ~NOR25_VOLATILE_STATUS;
	}

	return 0;
}

/*
 * Changes the status register, which the caller has just read. Returns -EPERM if
 * it is frozen, and -EIO if the chip does not take the change for another reason.
 */
int nor25_chip_change_status(struct nor25_chip *chip, const struct nor25_status_request *request)
{
	enum nor25_outcome outcome;
	struct nor25_range wanted;
	int result, ret;

	ret = nor25_status_change(chip, request, &outcome);
	if (ret)
		return ret;

	result = nor25_status_outcome_to_errno(chip, outcome);
	if (nor25_chip_is_as_expected(chip))
		return result;

	/* A stored write has wiped the volatile bits, and the chip has not taken them back. */
	wanted = nor25_protect_decode(chip->part, nor25_status_wanted(chip->part, &chip->status));
	nor25_report_event(chip, NOR25_EVENT_FAULT);
	ret = nor25_chip_recover(chip);
	if (ret)
		return ret;

	if (!result && !nor25_range_covers(nor25_status_protected(chip), wanted))
		return -EIO;

	return result;
}

/* Opens the protected part of @range. There is one window: it grows by that, or moves to it. */
static int nor25_window_open(struct nor25_chip *chip, struct nor25_range range)
{
	char text[NOR25_RANGE_TEXT];
	int ret;

	ret = nor25_chip_learn_access(chip);
	if (ret)
		return ret;

	range = nor25_range_common(range, nor25_status_protected(chip));
	if (!nor25_range_join(&chip->window.range, range))
		chip->window.range = range;

	dev_info_ratelimited(chip->dev, "%s is the one unlocked window in the chip's lock, until the driver is unbound\n",
			     nor25_range_text(text, chip->window.range));

	return 0;
}

/* A lock of @range is exact only if it leaves the window in one piece. */
static int nor25_window_check_lock(struct nor25_chip *chip, struct nor25_range range)
{
	struct nor25_range rest = chip->window.range;
	char text[2][NOR25_RANGE_TEXT];

	if (nor25_range_remove(&rest, range))
		return 0;

	nor25_log_refusal(chip,
			  "cannot lock %s exactly: that would cut the window %s in two",
			  nor25_range_text(text[0], range),
			  nor25_range_text(text[1], chip->window.range));

	return -EINVAL;
}

/* After a lock of @range. */
static void nor25_window_close(struct nor25_chip *chip, struct nor25_range range)
{
	nor25_range_remove(&chip->window.range, range);
}

/* After an unlock: what the chip no longer protects is no part of the window. */
static void nor25_window_trim(struct nor25_chip *chip)
{
	chip->window.range = nor25_range_common(chip->window.range, nor25_status_protected(chip));
}

/* Protects as much as the chip can beside @range, by a volatile write if it has those. */
static int nor25_window_lower(struct nor25_chip *chip, struct nor25_range range)
{
	struct nor25_status_request request = { .mask = nor25_protect_mask(chip->part) };
	u16 live = nor25_status_live(chip);
	struct nor25_nearest nearest;
	int pattern;

	pattern = nor25_protect_change(chip->part, live, range, false, &nearest);
	if (pattern < 0)
		pattern = nor25_protect_encode(chip->part, nearest.less);
	request.bits = pattern;

	chip->window.pattern = live & request.mask;
	chip->window.lowered = true;

	return nor25_chip_change_status(chip, &request);
}

/**
 * nor25_admit_change() - let a write or an erase reach the chip, or refuse it
 * @chip: the chip
 * @range: the bytes to change
 *
 * The chip would ignore a change to a protected byte, and say nothing.
 * nor25_end_change() must follow, whatever this returns.
 *
 * Return: 0; -EROFS if a byte is protected and not in the window; or an error
 * from changing the status register.
 */
int nor25_admit_change(struct nor25_chip *chip, struct nor25_range range)
{
	struct nor25_range protected = nor25_status_protected(chip);
	char text[NOR25_RANGE_TEXT];

	if (!nor25_range_overlaps(range, protected))
		return 0;
	if (nor25_range_covers(chip->window.range, nor25_range_common(range, protected)))
		return nor25_window_lower(chip, range);

	nor25_log_refusal(chip,
			  "cannot change %u bytes at 0x%06x: %s is protected",
			  nor25_range_size(range), range.start, nor25_range_text(text, protected));

	return -EROFS;
}

/* Puts the protection back. Returns the @result of the change or, if that is zero, of this. */
int nor25_end_change(struct nor25_chip *chip, int result)
{
	static const struct nor25_status_request as_wanted;
	int ret = 0;

	if (!chip->window.lowered)
		return result;

	/* After a fault, the recovery writes what is wanted. */
	chip->window.lowered = false;
	nor25_status_want(chip, nor25_protect_mask(chip->part), chip->window.pattern);
	if (nor25_chip_is(chip, NOR25_READY))
		ret = nor25_chip_change_status(chip, &as_wanted);

	return result ? result : ret;
}

static void nor25_lock_log_inexact(struct nor25_chip *chip, const char *action,
				   struct nor25_range range, const struct nor25_nearest *nearest)
{
	char text[3][NOR25_RANGE_TEXT];

	nor25_log_refusal(chip,
			  "cannot %s %s exactly; the nearest that the chip can protect are %s and %s",
			  action, nor25_range_text(text[0], range),
			  nor25_range_text(text[1], nearest->less),
			  nor25_range_text(text[2], nearest->more));
}

/* Whether the protection bits @pattern stand for the range that is protected now. */
static bool nor25_lock_is_in_force(const struct nor25_chip *chip, u16 pattern)
{
	return pattern == nor25_protect_encode(chip->part, nor25_status_protected(chip));
}

static bool nor25_lock_is_frozen_by_srp1(const struct nor25_chip *chip)
{
	return nor25_status_live(chip) & chip->part->status->srp1;
}

/* A chip may turn out to have no volatile writes. What should not last is then refused. */
static int nor25_lock_change_status(struct nor25_chip *chip,
				    const struct nor25_status_request *request)
{
	if (!request->store && !(chip->part->features & NOR25_VOLATILE_STATUS)) {
		nor25_log_refusal(chip,
				  "no volatile protection: the chip or the controller lacks command 50h");
		return -EOPNOTSUPP;
	}

	return nor25_chip_change_status(chip, request);
}

/* Writes the protection bits @pattern. Of SRP0, it changes only what is in @srp0_mask. */
static int nor25_lock_write(struct nor25_chip *chip, u16 pattern, u16 srp0_mask, u16 srp0)
{
	struct nor25_status_request request = {
		.mask = nor25_protect_mask(chip->part) | srp0_mask,
		.bits = pattern | srp0,
		.store = !chip->volatile_protection,
	};

	return nor25_lock_change_status(chip, &request);
}

/* The protection bits as they are. Several patterns can spell one range. */
static u16 nor25_lock_live_pattern(const struct nor25_chip *chip)
{
	return nor25_status_live(chip) & nor25_protect_mask(chip->part);
}

/* Writes the result of a lock, and sets SRP0 if that lets the /WP pin hold it. */
static int nor25_lock_protect(struct nor25_chip *chip, u16 pattern)
{
	u16 live = nor25_status_live(chip);
	u16 srp0 = NOR25_SRP0;
	int ret;

	/* As a data line the pin guards nothing, and if it idles low it freezes the register. */
	if (chip->board.four_lines || chip->board.no_wp || nor25_lock_is_frozen_by_srp1(chip))
		srp0 = 0;

	/* The same range keeps its spelling, unless a write is due anyway. */
	if (nor25_lock_is_in_force(chip, pattern) && !(srp0 & ~live))
		pattern = nor25_lock_live_pattern(chip);

	ret = nor25_lock_write(chip, pattern, srp0, srp0);
	if (ret)
		return ret;

	if ((srp0 & ~live) && !chip->told_about_wp &&
	    !nor25_status_wp_disabled_by(chip)) {
		dev_info(chip->dev, "/WP now holds the lock while it is low (no-wp or no_wp=1 prevents this)\n");
		chip->told_about_wp = true;
	}

	return 0;
}

/* Writes the result of an unlock that has left nothing protected, and clears SRP0. */
static int nor25_lock_clear(struct nor25_chip *chip)
{
	const struct nor25_part *part = chip->part;
	u16 live = nor25_status_live(chip);
	/* Some spellings of "none" still stop a chip erase, or a change of OTP. */
	u16 obstacles = NOR25_SRP0 | part->status->chip_erase_veto | part->otp.veto;

	/* A frozen register cannot be tidied, and with nothing protected it need not be. */
	if (nor25_lock_is_in_force(chip, 0) &&
	    (!(live & obstacles) || nor25_lock_is_frozen_by_srp1(chip)))
		return nor25_lock_write(chip, nor25_lock_live_pattern(chip), NOR25_SRP0 & ~live, 0);

	return nor25_lock_write(chip, 0, NOR25_SRP0, 0);
}

/* Protects @range on top of what the status @base protects: exactly, or not at all. */
static int nor25_lock_add(struct nor25_chip *chip, u16 base, struct nor25_range range,
			  const char *action)
{
	struct nor25_nearest nearest;
	int pattern;

	pattern = nor25_protect_change(chip->part, base, range, true, &nearest);
	if (pattern < 0) {
		nor25_lock_log_inexact(chip, action, range, &nearest);
		return -EINVAL;
	}

	return nor25_lock_protect(chip, pattern);
}

int nor25_lock_range(struct nor25_chip *chip, struct nor25_range range)
{
	int ret;

	ret = nor25_window_check_lock(chip, range);
	if (ret)
		return ret;

	ret = nor25_lock_add(chip, nor25_status_live(chip), range, "lock");
	if (ret)
		return ret;

	nor25_window_close(chip, range);

	return 0;
}

/*
 * Writes @pattern, which is what an unlock of @range leaves protected. SRP0 is
 * cleared by an unlock of the whole chip and, on one or two lines, by any other
 * that removes the last of the protection.
 */
static int nor25_lock_unprotect(struct nor25_chip *chip, u16 pattern, struct nor25_range range)
{
	if (nor25_range_size(range) == chip->part->size)
		return nor25_lock_clear(chip);

	/* Even with no change to the range, a volatile one may have to be stored. */
	if (nor25_lock_is_in_force(chip, pattern))
		return nor25_lock_write(chip, nor25_lock_live_pattern(chip), 0, 0);

	/* On four lines the next lock would not bring SRP0 back, so it stays. */
	if (!pattern && !chip->board.four_lines)
		return nor25_lock_clear(chip);

	return nor25_lock_write(chip, pattern, 0, 0);
}

/* If the chip cannot protect just the rest, its protection stays, and @range becomes a window. */
int nor25_unlock_range(struct nor25_chip *chip, struct nor25_range range)
{
	int pattern, ret;

	pattern = nor25_protect_change(chip->part, nor25_status_live(chip), range, false, NULL);
	if (pattern < 0)
		return nor25_window_open(chip, range);

	ret = nor25_lock_unprotect(chip, pattern, range);
	if (ret)
		return ret;

	nor25_window_trim(chip);

	return 0;
}

bool nor25_is_locked(const struct nor25_chip *chip, struct nor25_range range)
{
	return nor25_range_covers(nor25_status_protected(chip), range) &&
	       !nor25_range_overlaps(chip->window.range, range);
}

/* Stores QE or WPDIS. Each of them takes the /WP pin out of play. */
int nor25_lock_store_bit(struct nor25_chip *chip, u16 bit, bool on)
{
	struct nor25_status_request request = { .mask = bit, .bits = on ? bit : 0, .store = true };

	/* With QE the chip can drive /WP and /HOLD, which such a board may have tied to a rail. */
	if ((request.bits & chip->part->status->quad_enable) && !chip->board.four_lines &&
	    !chip->board.store_qe) {
		nor25_log_refusal(chip,
				  "on fewer than four lines, storing QE needs linux,store-qe");
		return -EPERM;
	}

	return nor25_chip_change_status(chip, &request);
}

static int nor25_lock_board_range(struct nor25_chip *chip)
{
	u16 base = chip->board.unlock ? 0 : nor25_status_live(chip);

	/* With both an unlock and a range, one write goes straight to that range. */
	if (chip->board.lock_range.end)
		return nor25_lock_add(chip, base, chip->board.lock_range, "lock linux,lock-range");
	if (chip->board.unlock)
		return nor25_lock_clear(chip);

	return 0;
}

/* A refusal is logged, and is no error: a board without its flash would be worse off. */
int nor25_lock_as_board_asks(struct nor25_chip *chip)
{
	int ret;

	/* QE goes first, since the lock may freeze the register. */
	if (chip->board.store_qe && chip->part->status->quad_enable) {
		ret = nor25_lock_store_bit(chip, chip->part->status->quad_enable, true);
		if (!nor25_chip_is(chip, NOR25_READY))
			return ret;
	}

	ret = nor25_lock_board_range(chip);

	return nor25_chip_is(chip, NOR25_READY) ? 0 : ret;
}

enum nor25_srp_mode nor25_lock_srp_mode(const struct nor25_chip *chip)
{
	bool srp0 = nor25_status_live(chip) & NOR25_SRP0;

	if (nor25_lock_is_frozen_by_srp1(chip))
		return srp0 ? NOR25_SRP_PERMANENT : NOR25_SRP_POWER_CYCLE;

	return srp0 ? NOR25_SRP_HARDWARE : NOR25_SRP_SOFTWARE;
}

static int nor25_lock_check_srp_mode(struct nor25_chip *chip, enum nor25_srp_mode mode)
{
	const char *reason;
	int ret = -EPERM;

	if (mode >= NOR25_SRP_POWER_CYCLE && !chip->part->status->srp1) {
		reason = "this part cannot freeze its status register";
		ret = -EINVAL;
	} else if (mode == NOR25_SRP_HARDWARE && chip->board.no_wp) {
		reason = "no hardware mode: no-wp or no_wp is set";
	} else if (mode == NOR25_SRP_HARDWARE && chip->board.four_lines) {
		reason = "no hardware mode: on four lines /WP is a data line, and guards nothing";
	} else if (mode == NOR25_SRP_PERMANENT && !chip->board.allow_permanent) {
		reason = "permanent mode needs linux,allow-permanent-lock";
	} else {
		return 0;
	}
	nor25_log_refusal(chip, "%s", reason);

	return ret;
}

int nor25_lock_set_srp_mode(struct nor25_chip *chip, enum nor25_srp_mode mode)
{
	u16 srp1 = chip->part->status->srp1;
	struct nor25_status_request request = {
		.mask = srp1 | NOR25_SRP0,
		.store = !chip->volatile_protection,
	};
	int ret;

	ret = nor25_lock_check_srp_mode(chip, mode);
	if (ret)
		return ret;

	switch (mode) {
	case NOR25_SRP_HARDWARE:
		request.bits = NOR25_SRP0;
		break;
	case NOR25_SRP_POWER_CYCLE:
		/* Volatile, so that the stored mode comes back with the power. */
		request.bits = srp1;
		request.store = false;
		break;
	case NOR25_SRP_PERMANENT:
		/* There is no later write, so what is volatile now is stored too. */
		request.mask = nor25_status_settings(chip->part);
		request.bits = nor25_status_live(chip) | srp1 | NOR25_SRP0;
		request.store = true;
		break;
	default:
		break;
	}

	return nor25_lock_change_status(chip, &request);
}
