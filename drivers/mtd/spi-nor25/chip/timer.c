// SPDX-License-Identifier: GPL-2.0-only
/*
 * Delays for the code that polls the chip. Nothing here talks to the chip.
 *
 * A sleep frees the CPU, but may end late: by a whole tick without high-resolution timers.
 * So a wait that must end on time sleeps for as long as that is safe, and spins for the
 * rest. chip->late_ns tracks how late recent sleeps have ended.
 */

#include <linux/delay.h>
#include <linux/hrtimer.h>
#include <linux/sched.h>

#include "internal.h"

/* A sleep shorter than this costs more CPU time than it frees. */
#define NOR25_MIN_SLEEP_NS	(10 * NSEC_PER_USEC)

/* Each wait takes 1/128 off chip->late_ns, which halves it in about 90 waits. */
#define NOR25_LATE_DECAY_SHIFT	7

/* One step of the spin loop. It is much shorter than a poll, so it does not delay one. */
#define NOR25_SPIN_STEP_NS	250

/* Returns how late a sleep must be expected to end, in ns. */
s64 nor25_timer_margin(const struct nor25_chip *chip)
{
	return max_t(s64, READ_ONCE(chip->late_ns), hrtimer_resolution);
}

static void nor25_timer_sleep(struct nor25_chip *chip, ktime_t until)
{
	s64 late_ns;

	/*
	 * The sleeper may hold io_lock, so use a hard timer. On PREEMPT_RT a soft timer
	 * expires in a separate thread, which would not inherit the priority of an urgent
	 * reader that waits for io_lock.
	 */
	do
		set_current_state(TASK_UNINTERRUPTIBLE);
	while (schedule_hrtimeout(&until, HRTIMER_MODE_ABS_HARD));

	/*
	 * Count at most one tick. A longer delay is due to other tasks, and spinning would
	 * not avoid it.
	 */
	late_ns = min_t(s64, ktime_get() - until, TICK_NSEC);
	if (late_ns > READ_ONCE(chip->late_ns))
		WRITE_ONCE(chip->late_ns, late_ns);
}

/* Sleeps until @sleep_until or somewhat later, and then spins until @until. */
void nor25_timer_sleep_then_spin(struct nor25_chip *chip, ktime_t sleep_until, ktime_t until)
{
	u32 late_ns = READ_ONCE(chip->late_ns);
	ktime_t now = ktime_get();

	/*
	 * Decay the estimate even if this wait does not sleep. Otherwise one very late
	 * wake-up could make every later wait spin, and the estimate would never fall.
	 */
	if (until - now >= NOR25_MIN_SLEEP_NS)
		WRITE_ONCE(chip->late_ns, late_ns - (late_ns >> NOR25_LATE_DECAY_SHIFT));

	if (sleep_until - now >= NOR25_MIN_SLEEP_NS)
		nor25_timer_sleep(chip, sleep_until);

	while (ktime_get() < until) {
		cond_resched();
		ndelay(NOR25_SPIN_STEP_NS);
	}
}

void nor25_sleep_us(struct nor25_chip *chip, u32 us)
{
	nor25_timer_sleep(chip, ktime_add_us(ktime_get(), us));
}

void nor25_timer_wait_until(struct nor25_chip *chip, ktime_t until)
{
	nor25_timer_sleep_then_spin(chip, until - nor25_timer_margin(chip), until);
}
