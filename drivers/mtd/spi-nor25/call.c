// SPDX-License-Identifier: GPL-2.0-only
/*
 * The bracket around every call into the driver: take the chip, and have it ready.
 *
 * A read of the array takes only the bus. Every other call takes the change lock
 * first, so it finds no job running, and may let go of the bus while its own runs.
 */

#include <linux/pm_runtime.h>

#include "core.h"

/* Enough for a burst of bus errors, and few enough that a dead bus soon ends the call. */
#define NOR25_RECOVERY_TRIES	3

/* Takes the chip in whatever condition, and sends nothing. */
void nor25_lock(struct nor25 *nor)
{
	mutex_lock(&nor->change_lock);
	mutex_lock(&nor->chip.io_lock);
}

void nor25_unlock(struct nor25 *nor)
{
	mutex_unlock(&nor->chip.io_lock);
	mutex_unlock(&nor->change_lock);
}

/* Has nor25_call_relock() run when it is due, unless it will run sooner already. */
void nor25_call_schedule_relock(struct nor25 *nor)
{
	s64 due_ms = nor25_relock_due_ms(&nor->chip), left_ms;

	if (due_ms >= nor->relock_due_ms || nor->system != NOR25_SYSTEM_RUNNING)
		return;

	nor->relock_due_ms = due_ms;
	left_ms = due_ms - ktime_to_ms(ktime_get_boottime());
	cancel_delayed_work(&nor->relock_work);
	schedule_delayed_work(&nor->relock_work, msecs_to_jiffies(max(left_ms, 0LL) + 1));
}

/* The last call out leaves the chip as the system's sleep or shutdown had left it. */
static void nor25_call_leave(struct nor25 *nor)
{
	if (!--nor->calls) {
		/* It is too late to stop the suspend, so the supply goes off even after an error. */
		if (nor->system == NOR25_SYSTEM_SLEEPING &&
		    nor25_chip_suspend(&nor->chip, nor25_may_sleep(nor->dev)))
			nor25_supply_off(&nor->chip);
		else if (nor->system == NOR25_SYSTEM_SHUTTING_DOWN)
			nor25_chip_hand_over(&nor->chip);
	}
	nor25_call_schedule_relock(nor);

	pm_runtime_mark_last_busy(nor->dev);
	pm_runtime_put(nor->dev);
}

/* With the bus held, makes the chip NOR25_READY. On success nor25_call_finish() must follow. */
static int nor25_call_enter(struct nor25 *nor)
{
	int ret;

	/* The SPI device may be gone by now. */
	if (nor25_chip_is(&nor->chip, NOR25_RELEASED))
		return -ENODEV;

	/* Runtime PM only says when to sleep. Waiting for it would be waiting for its worker. */
	pm_runtime_get(nor->dev);
	nor->calls++;

	ret = nor25_supply_on(&nor->chip);
	if (!ret)
		ret = nor25_chip_recover(&nor->chip);
	if (ret)
		nor25_call_leave(nor);

	return ret;
}

/* After a fault this recovers the chip at once, since a reboot may come before the next call. */
static void nor25_call_finish(struct nor25 *nor)
{
	unsigned int tries = NOR25_RECOVERY_TRIES;

	while (nor25_chip_is(&nor->chip, NOR25_FAULTED) && tries--)
		nor25_chip_recover(&nor->chip);

	nor25_call_leave(nor);
}

/* On success the caller may read the array at @addr, until nor25_call_end_read(). */
int nor25_call_begin_read(struct nor25 *nor, u32 addr)
{
	int ret;

	mutex_lock(&nor->chip.io_lock);
	ret = nor25_read_wait_unlocked(&nor->chip, addr);
	if (!ret)
		ret = nor25_call_enter(nor);
	if (ret)
		mutex_unlock(&nor->chip.io_lock);

	return ret;
}

void nor25_call_end_read(struct nor25 *nor)
{
	nor25_call_finish(nor);
	mutex_unlock(&nor->chip.io_lock);
}

/* Reads the register, and restores what the chip has lost since the last call. */
static int nor25_call_check(struct nor25 *nor)
{
	int ret = nor25_chip_check(&nor->chip);

	/* A chip that was put to sleep seems busy if the data line idles high, and gone if low. */
	if (ret == -ESTALE || ret == -ENXIO)
		return nor25_chip_recover(&nor->chip);

	return ret ?: nor25_wp_retry_restore(&nor->chip);
}

/*
 * On success the caller has a chip that is idle and NOR25_READY, and whose status
 * register has just been read. nor25_call_end() must then follow.
 */
int nor25_call_begin(struct nor25 *nor)
{
	int ret;

	nor25_lock(nor);
	ret = nor25_call_enter(nor);
	if (ret) {
		nor25_unlock(nor);
		return ret;
	}

	ret = nor25_call_check(nor);
	if (ret)
		nor25_call_end(nor);

	return ret;
}

void nor25_call_end(struct nor25 *nor)
{
	nor25_call_finish(nor);
	nor25_unlock(nor);
}

/* The work of @nor->relock_work: raises protection that was lowered, or retries a restore. */
void nor25_call_relock(struct work_struct *work)
{
	struct nor25 *nor = container_of(to_delayed_work(work), struct nor25, relock_work);
	struct nor25_chip *chip = &nor->chip;

	nor25_lock(nor);
	nor->relock_due_ms = S64_MAX;
	if (nor->system != NOR25_SYSTEM_RUNNING || nor25_chip_is(chip, NOR25_RELEASED))
		goto out;

	nor25_lowering_report(chip, NOR25_LOWERING_TIMER);
	chip->quiet = nor25_chip_has_failed(chip);
	if (nor25_relock_is_needed(chip) && !nor25_call_enter(nor)) {
		if (!nor25_call_check(nor))
			nor25_wp_sync(chip, (struct nor25_range){});
		nor25_call_leave(nor);
	}
	chip->quiet = false;
	nor25_call_schedule_relock(nor);
out:
	nor25_unlock(nor);
}

/* A whole call, for a request about protection. */
int nor25_call_wp_request(struct nor25 *nor, const struct nor25_wp_request *request)
{
	int ret;

	ret = nor25_call_begin(nor);
	if (ret)
		return ret;

	ret = nor25_wp_request(&nor->chip, request);
	nor25_call_end(nor);

	return ret;
}
