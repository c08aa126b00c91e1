// SPDX-License-Identifier: GPL-2.0-only
/*
 * Block protection, and the modes that protect the status register itself.
 * Callers have just read the status.
 */

#include "nor25.h"

const char *nor25_range_text(char text[NOR25_RANGE_TEXT], struct nor25_range range)
{
	if (!range.end)
		return "none";

	snprintf(text, NOR25_RANGE_TEXT, "0x%06x-0x%06x", range.start & 0xffffff,
		 (range.end - 1) & 0xffffff);

	return text;
}

static int refuse(struct nor25 *nor, const char *what, struct nor25_range request,
		  const struct nor25_nearest *nearest)
{
	char text[3][NOR25_RANGE_TEXT];

	dev_warn_ratelimited(nor->dev, "cannot %s %s exactly; the nearest that the chip can protect are %s and %s\n",
			     what, nor25_range_text(text[0], request),
			     nor25_range_text(text[1], nearest->less),
			     nor25_range_text(text[2], nearest->more));

	return -EINVAL;
}

/* Writes the protection @bits, which came of a lock or an unlock of @request. */
static int apply(struct nor25 *nor, u16 bits, struct nor25_range request, bool lock)
{
	const struct nor25_part *part = nor->part;
	u16 live = nor->status.live, mask = nor25_protect_mask(part);
	bool same = bits == nor25_protect_encode(part, nor25_protected(nor));
	bool all_clear = !bits && (!same || nor25_range_size(request) == part->size);
	/* Some spellings of "none" still stand in the way of chip erase and OTP. */
	bool in_the_way = all_clear && (live & (part->status->chip_erase_veto | part->otp.veto));
	u16 srp0 = all_clear || (lock && !nor->board.no_wp) ? SR_SRWD : 0;
	int err;

	/* A register that SRP1 has frozen needs no help from /WP, and cannot be tidied. */
	if (live & part->status->srp1) {
		srp0 = 0;
		in_the_way = false;
	}
	/* The same range keeps its spelling, unless a write is due anyway. */
	if (same && !in_the_way && (live & srp0) == (lock ? srp0 : 0))
		bits = live & mask;

	err = nor25_status_change(nor, mask | srp0, bits | (lock ? srp0 : 0),
				  !nor->status.volatile_locks);

	return nor25_chip_after_status_change(nor, err);
}

/* Adds @request to what is protected, or takes it away: exactly, or not at all. */
int nor25_lock_change(struct nor25 *nor, struct nor25_range request, bool lock)
{
	struct nor25_nearest nearest;
	int bits = nor25_protect_change(nor->part, nor->status.live, request, lock, &nearest);

	if (bits < 0)
		return refuse(nor, lock ? "lock" : "unlock", request, &nearest);

	return apply(nor, bits, request, lock);
}

/* With both an unlock and a range, one write goes straight to that range. */
int nor25_lock_as_board_asks(struct nor25 *nor)
{
	struct nor25_range everything = { 0, nor->part->size };
	const struct nor25_board *board = &nor->board;
	struct nor25_nearest nearest;
	int bits;

	if (!board->lock_range.end)
		return board->unlock ? apply(nor, 0, everything, false) : 0;

	bits = nor25_protect_change(nor->part, board->unlock ? 0 : nor->status.live,
				    board->lock_range, true, &nearest);
	if (bits < 0)
		return refuse(nor, "lock linux,lock-range", board->lock_range, &nearest);

	return apply(nor, bits, board->lock_range, true);
}

enum nor25_status_mode nor25_lock_mode(const struct nor25 *nor)
{
	bool srp0 = nor->status.live & SR_SRWD;

	if (nor->status.live & nor->part->status->srp1)
		return srp0 ? NOR25_MODE_PERMANENT : NOR25_MODE_POWER_CYCLE;

	return srp0 ? NOR25_MODE_HARDWARE : NOR25_MODE_SOFTWARE;
}

static int check_mode(struct nor25 *nor, enum nor25_status_mode mode)
{
	bool possible = mode < NOR25_MODE_POWER_CYCLE || nor->part->status->srp1;
	const char *why;

	if (!possible)
		why = "this part cannot freeze its status register";
	else if (mode == NOR25_MODE_HARDWARE && nor->board.no_wp)
		why = "no hardware mode: the board says no-wp";
	else if (mode == NOR25_MODE_PERMANENT && !nor->board.allow_permanent)
		why = "permanent mode needs linux,allow-permanent-lock";
	else
		return 0;

	dev_warn_ratelimited(nor->dev, "%s\n", why);

	return possible ? -EPERM : -EINVAL;
}

int nor25_lock_set_mode(struct nor25 *nor, enum nor25_status_mode mode)
{
	u16 srp1 = nor->part->status->srp1, mask = srp1 | SR_SRWD, bits = 0;
	int err = check_mode(nor, mode);
	bool store = !nor->status.volatile_locks;

	if (err)
		return err;

	if (mode == NOR25_MODE_HARDWARE) {
		bits = SR_SRWD;
	} else if (mode == NOR25_MODE_POWER_CYCLE) {
		/* Volatile, so that the stored mode comes back with the power. */
		bits = srp1;
		store = false;
	} else if (mode == NOR25_MODE_PERMANENT) {
		/* There is no later write, so what is volatile now is stored too. */
		bits = nor->status.live | mask;
		mask = nor25_status_settings(nor->part);
		store = true;
	}

	return nor25_chip_after_status_change(nor, nor25_status_change(nor, mask, bits, store));
}
