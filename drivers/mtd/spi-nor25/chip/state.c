// SPDX-License-Identifier: GPL-2.0-only
/*
 * The chip's state machine, and the logging of faults. Other files report events, and the
 * table here decides the new state.
 */

#include <linux/bitmap.h>
#include <linux/bits.h>

#include "internal.h"

#define FROM(state)	BIT(NOR25_##state)
#define FROM_ANY	(~FROM(RELEASED))

/* For each event: the states in which it counts, and the new state. Other states ignore it. */
static const struct {
	unsigned long from;
	enum nor25_state to;
} nor25_transitions[] = {
	[NOR25_EVENT_RECOVER]	    = { FROM_ANY,		 NOR25_RECOVERING },
	[NOR25_EVENT_RECOVERED]	    = { FROM(RECOVERING),	 NOR25_READY },
	[NOR25_EVENT_SUSPEND_ERASE] = { FROM(READY),		 NOR25_ERASE_SUSPENDED },
	[NOR25_EVENT_RESUME_ERASE]  = { FROM(ERASE_SUSPENDED),	 NOR25_READY },
	[NOR25_EVENT_SLEEP]	    = { FROM(READY),		 NOR25_ASLEEP },
	[NOR25_EVENT_FAULT]	    = { FROM_ANY & ~FROM(STUCK), NOR25_FAULTED },
	[NOR25_EVENT_TIMEOUT]	    = { FROM_ANY,		 NOR25_STUCK },
	[NOR25_EVENT_RELEASE]	    = { FROM_ANY,		 NOR25_RELEASED },
};

/**
 * nor25_update_state() - update the state of the chip after an event
 * @chip: the chip
 * @event: what has happened. It is ignored if it does not apply to the current state.
 *
 * Context: The caller holds io_lock. Sends no command, and does not sleep.
 */
void nor25_update_state(struct nor25_chip *chip, enum nor25_event event)
{
	lockdep_assert_held(&chip->io_lock);

	if (nor25_transitions[event].from & BIT(chip->state))
		chip->state = nor25_transitions[event].to;

	/* After a fault or a sleep, no earlier erase is relied on any more: see blank.c. */
	if (!nor25_chip_is(chip, NOR25_READY) && !nor25_chip_is(chip, NOR25_ERASE_SUSPENDED) &&
	    chip->blank.sectors) {
		bitmap_zero(chip->blank.sectors, chip->part->size / SZ_4K);
		chip->blank.check_ns = 0;
	}
}

/* Marks the chip as faulted, so that it will be recovered, and logs the reason. */
void nor25_report_fault(struct nor25_chip *chip, const char *format, ...)
{
	va_list args;
	struct va_format message = { .fmt = format, .va = &args };

	nor25_update_state(chip, NOR25_EVENT_FAULT);
	if (chip->quiet || !__ratelimit(&chip->faults))
		return;

	va_start(args, format);
	dev_err(chip->dev, "%pV\n", &message);
	va_end(args);
}

/* Reports that the chip has lost volatile bits during a call. Returns the errno for that call. */
int nor25_report_lost_power(struct nor25_chip *chip)
{
	chip->power_losses++;
	nor25_report_fault(chip, "chip has lost power, or another master has used it");

	return -ENXIO;
}

/* Reports that the chip's ID reads as @id, which is wrong. That counts as a loss of power too. */
int nor25_report_no_response(struct nor25_chip *chip, u32 id)
{
	chip->power_losses++;
	nor25_report_fault(chip, "chip does not answer: its ID reads %X", id);

	return -ENXIO;
}
