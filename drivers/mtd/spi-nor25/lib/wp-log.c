// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the log says about write protection. The driver and the fixups for spi-nor share these
 * messages. See the top of wp.h for the model.
 */

#include "lib.h"

/* The fixups live in spi-nor's module, where the names of their parameters have a prefix. */
#ifndef NOR25_PARAM_PREFIX
#define NOR25_PARAM_PREFIX	""
#endif

/* The messages that appear only once for each chip, as bits of &nor25_wp.logged. */
enum {
	NOR25_LOGGED_NEW_LOCK,
	NOR25_LOGGED_WP_PIN,
	NOR25_LOGGED_NO_NEW_LOCKS,
	NOR25_LOGGED_CMP,
};

/**
 * nor25_wp_log_srp0() - warn if it is unknown what SRP0 does on this chip
 * @dev: the SPI device
 * @part: the description of the chip
 * @status: the status bits that were found at probe, or that a request has just set
 *
 * Context: Any context.
 */
void nor25_wp_log_srp0(struct device *dev, const struct nor25_part *part, u16 status)
{
	if ((part->features & NOR25_FIXED_QE) && (status & NOR25_SRP0))
		dev_warn_ratelimited(dev, "SRP0 is set and QE is fixed: a low /WP may freeze the lock, or guard nothing (no-wp keeps SRP0 clear)\n");
}

/* Logs a change of the range that survives a power cycle, which is that of the last copy. */
static void nor25_wp_log_stored_range(struct device *dev, struct nor25_wp *wp,
				      const struct nor25_wp_decision *d)
{
	u16 bits = d->bits[d->ncopies - 1];
	struct nor25_range old = nor25_protect_decode(d->part, d->old_bits[d->ncopies - 1]);
	struct nor25_range new = nor25_protect_decode(d->part, bits), removed = old;
	const char *remedy = d->ncopies > 1 ? " (volatile_protection prevents this)" : "";
	char text[2][NOR25_RANGE_TEXT];

	if (nor25_range_equals(old, new))
		return;

	if (d->stores_new_lock && d->request.kind == NOR25_WP_LOCK &&
	    !__test_and_set_bit(NOR25_LOGGED_NEW_LOCK, &wp->logged))
		dev_notice(dev, "%s has stored a new lock on %s (%s prevents this)\n",
			   current->comm, nor25_range_text(text[0], d->request.range),
			   NOR25_PARAM_PREFIX "no_new_locks");

	/* What an unlock leaves is the start of the old range, its end, or nothing. */
	if (new.start > old.start)
		removed.end = new.start;
	else if (new.end)
		removed.start = new.end;
	if (d->request.kind == NOR25_WP_UNLOCK)
		dev_notice_ratelimited(dev, "%s has removed the stored lock from %s, leaving %s%s\n",
				       current->comm, nor25_range_text(text[0], removed),
				       nor25_range_text(text[1], new),
				       remedy);

	if (new.end && (bits & d->part->status->complement) &&
	    !__test_and_set_bit(NOR25_LOGGED_CMP, &wp->logged))
		dev_warn(dev, "the stored lock on %s uses CMP: a U-Boot with CONFIG_SPI_FLASH_UNLOCK_ALL can turn it into a lock of the whole chip\n",
			 nor25_range_text(text[0], new));
}

/**
 * nor25_wp_log_result() - log why a request was refused, and any effect that may surprise
 * @dev: the SPI device
 * @wp: the protection state
 * @d: the result of nor25_wp_decide(). If it had to be applied, the chip has accepted it.
 *
 * Context: The task that made the request. The caller serializes access to @wp; the driver
 * holds io_lock.
 */
void nor25_wp_log_result(struct device *dev, struct nor25_wp *wp, const struct nor25_wp_decision *d)
{
	u16 wp_pin_disable = d->part->status->quad_enable | d->part->status->wp_disable;
	u16 live = d->bits[NOR25_LIVE];
	char text[NOR25_RANGE_TEXT];
	bool is_routine;

	/*
	 * fw_setenv locks after every write, so no_new_locks refuses it every time. Log
	 * such a refusal only once, unless the request has also changed something.
	 */
	is_routine = d->hit_no_new_locks &&
		     __test_and_set_bit(NOR25_LOGGED_NO_NEW_LOCKS, &wp->logged) && !d->must_apply;
	if (d->message[0] && !is_routine && __ratelimit(d->message_limit))
		dev_warn(dev, "%s\n", d->message);
	if (!d->must_apply)
		return;

	if (d->needs_write_test)
		dev_info_ratelimited(dev, "%s is unlocked as a window in the chip's lock, until the driver is unbound\n",
				     nor25_range_text(text, d->request.range));

	if (d->goal.store)
		nor25_wp_log_stored_range(dev, wp, d);

	if (d->sets_srp0 && !(live & wp_pin_disable) &&
	    !__test_and_set_bit(NOR25_LOGGED_WP_PIN, &wp->logged))
		dev_info(dev, "/WP now holds the lock while it is low (no-wp or %s=1 prevents this)\n",
			 NOR25_PARAM_PREFIX "no_wp");

	nor25_wp_log_srp0(dev, d->part, live & ~d->old_bits[NOR25_LIVE]);
}
