// SPDX-License-Identifier: GPL-2.0-only
/*
 * Locking and recovery around every call into the driver, such as an MTD operation or a sysfs
 * access.
 *
 * A read of the array takes only io_lock. Every other call takes change_lock first, so it
 * never finds another call's job (a program, erase or status write) running. It may drop
 * io_lock while its own job runs, to let reads through.
 */

#include <linux/pm_runtime.h>

#include "core.h"

/* Enough tries to outlast a burst of bus errors, but few, so that a dead bus fails quickly. */
#define NOR25_RECOVERY_TRIES	3

/* Takes both mutexes. This sends no command, so the chip may be in any state. */
void nor25_mutexes_lock(struct nor25 *nor)
{
	mutex_lock(&nor->change_lock);
	mutex_lock(&nor->chip.io_lock);
}

void nor25_mutexes_unlock(struct nor25 *nor)
{
	mutex_unlock(&nor->chip.io_lock);
	mutex_unlock(&nor->change_lock);
}

/*
 * Schedules relock_work for the time when it is needed, unless it will run by then anyway. The
 * caller holds io_lock.
 */
void nor25_call_schedule_relock(struct nor25 *nor)
{
	s64 due_ms = nor25_relock_due_ms(&nor->chip), now_ms;

	if (due_ms == S64_MAX || nor->system != NOR25_SYSTEM_RUNNING)
		return;

	/*
	 * If the timer is set and will fire early enough, keep it. If it is overdue, run
	 * the work now, because a timer of some hours can fire minutes late.
	 */
	now_ms = ktime_to_ms(ktime_get_boottime());
	if (now_ms < nor->relock_due_ms && nor->relock_due_ms <= due_ms)
		return;

	due_ms = min(due_ms, nor->relock_due_ms);
	nor->relock_due_ms = due_ms;
	cancel_delayed_work(&nor->relock_work);
	schedule_delayed_work(&nor->relock_work,
			      due_ms > now_ms ? msecs_to_jiffies(due_ms - now_ms + 1) : 0);
}

/*
 * Undoes nor25_call_enter(). If the system is suspending or shutting down, the last call to
 * leave puts the chip back into the state that nor25_suspend() or nor25_shutdown() left it in.
 */
static void nor25_call_leave(struct nor25 *nor)
{
	if (!--nor->calls) {
		/* The system suspend can no longer be aborted, so cut the supply even on error. */
		if (nor->system == NOR25_SYSTEM_SLEEPING &&
		    nor25_chip_suspend(&nor->chip, nor25_power_down_allowed(nor->dev)))
			nor25_supply_off(&nor->chip);
		else if (nor->system == NOR25_SYSTEM_SHUTTING_DOWN)
			nor25_chip_hand_over(&nor->chip);
	}
	nor25_call_schedule_relock(nor);

	pm_runtime_mark_last_busy(nor->dev);
	pm_runtime_put(nor->dev);
}

/*
 * Powers the chip, and wakes or recovers it, so that it is NOR25_READY. The caller holds
 * io_lock. On success, nor25_call_finish() or nor25_call_leave() must follow.
 */
static int nor25_call_enter(struct nor25 *nor)
{
	int ret;

	/* The SPI device may be gone by now. */
	if (nor25_chip_is(&nor->chip, NOR25_RELEASED))
		return -ENODEV;

	/*
	 * Runtime PM serves only to time deep power-down, and the recovery below wakes the
	 * chip. A synchronous resume could have to wait for the PM worker, so do not use one.
	 */
	pm_runtime_get(nor->dev);
	nor->calls++;

	ret = nor25_supply_on(&nor->chip);
	if (!ret)
		ret = nor25_chip_recover(&nor->chip);
	if (ret)
		nor25_call_leave(nor);

	return ret;
}

/*
 * Ends a call. If the call has left the chip faulted, this recovers it at once: the system may
 * reboot before the next call, and the boot ROM must find the chip usable.
 */
static void nor25_call_finish(struct nor25 *nor)
{
	unsigned int tries = NOR25_RECOVERY_TRIES;

	while (nor25_chip_is(&nor->chip, NOR25_FAULTED) && tries--)
		nor25_chip_recover(&nor->chip);

	nor25_call_leave(nor);
}

/*
 * Begins a read of the array at @addr. On success, io_lock is held and the chip is
 * NOR25_READY, though it may be busy with another call's job. nor25_call_end_read() must then
 * follow.
 */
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

/* Runs @check, and restores any status bits that the chip has lost since the last call. */
static int nor25_call_check(struct nor25 *nor, int (*check)(struct nor25_chip *chip))
{
	int ret = check(&nor->chip);

	/*
	 * The chip has changed (-ESTALE) or does not respond (-ENXIO). This call has done
	 * nothing yet, so recover the chip and go on. A chip that other software has put into
	 * deep power-down can give either errno, depending on whether the data line idles high
	 * or low.
	 */
	if (ret == -ESTALE || ret == -ENXIO)
		return nor25_chip_recover(&nor->chip);

	return ret ?: nor25_wp_retry_restore(&nor->chip);
}

/*
 * Begins any call but a read of the array. On success, both mutexes are held, and the chip is
 * idle and NOR25_READY. nor25_call_end() must then follow.
 *
 * @check finds out whether the chip has changed since the last call. It is normally
 * nor25_chip_check(), and NULL for a call that does not depend on the status register.
 */
int nor25_call_begin(struct nor25 *nor, int (*check)(struct nor25_chip *chip))
{
	int ret;

	nor25_mutexes_lock(nor);
	ret = nor25_call_enter(nor);
	if (ret) {
		nor25_mutexes_unlock(nor);
		return ret;
	}

	ret = check ? nor25_call_check(nor, check) : 0;
	if (ret)
		nor25_call_end(nor);

	return ret;
}

void nor25_call_end(struct nor25 *nor)
{
	nor25_call_finish(nor);
	nor25_mutexes_unlock(nor);
}

/*
 * The function of relock_work. It restores write protection that was lowered for a write (see
 * chip/lowering.c), or retries a restore of the status bits or block locks that is pending.
 */
void nor25_call_relock(struct work_struct *work)
{
	struct nor25 *nor = container_of(to_delayed_work(work), struct nor25, relock_work);
	struct nor25_chip *chip = &nor->chip;

	nor25_mutexes_lock(nor);
	nor->relock_due_ms = S64_MAX;
	if (nor->system != NOR25_SYSTEM_RUNNING || nor25_chip_is(chip, NOR25_RELEASED))
		goto out;

	nor25_lowering_update(chip, NOR25_LOWERING_TIMER);
	chip->quiet = nor25_chip_has_failed(chip);
	if (nor25_relock_is_needed(chip) && !nor25_call_enter(nor)) {
		if (!nor25_call_check(nor, nor25_chip_check))
			nor25_wp_sync(chip, (struct nor25_range){});
		nor25_call_leave(nor);
	}
	chip->quiet = false;
	nor25_call_schedule_relock(nor);
out:
	nor25_mutexes_unlock(nor);
}

/* Carries out a write protection request as a complete call, with the locking. */
int nor25_call_wp_request(struct nor25 *nor, const struct nor25_wp_request *request)
{
	int ret;

	ret = nor25_call_begin(nor, nor25_chip_check);
	if (ret)
		return ret;

	ret = nor25_wp_request(&nor->chip, request);
	nor25_call_end(nor);

	return ret;
}
