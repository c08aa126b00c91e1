// SPDX-License-Identifier: GPL-2.0-only
/*
 * Letting time pass. Nothing here talks to the chip.
 *
 * A sleep frees the CPU, but may end late: by a whole tick without high-resolution
 * timers. So a wait that must end on time sleeps for as long as that is safe, and
 * stays awake for the rest.
 */

#include <linux/delay.h>
#include <linux/hrtimer.h>
#include <linux/sched.h>

#include "internal.h"

/* A sleep shorter than this costs more than it frees. */
#define NOR25_MIN_SLEEP_NS	(10 * NSEC_PER_USEC)

/* One late wake-up is half forgotten after about 90 waits. */
#define NOR25_LATE_DECAY_SHIFT	7

/* One step of staying awake: short beside a poll, so that none comes late. */
#define NOR25_SPIN_STEP_NS	250

/* How late a sleep must be expected to end. */
s64 nor25_timer_margin(const struct nor25_chip *chip)
{
	return max_t(s64, READ_ONCE(chip->late_ns), hrtimer_resolution);
}

static void nor25_timer_sleep(struct nor25_chip *chip, ktime_t until)
{
	s64 late_ns;

	/*
	 * The sleeper may hold the bus. On PREEMPT_RT any but a hard timer would end in a
	 * thread of its own, which an urgent reader cannot lend its priority to.
	 */
	do
		set_current_state(TASK_UNINTERRUPTIBLE);
	while (schedule_hrtimeout(&until, HRTIMER_MODE_ABS_HARD));

	/* More than a tick is the doing of other tasks, which staying awake would not mend. */
	late_ns = min_t(s64, ktime_get() - until, TICK_NSEC);
	if (late_ns > READ_ONCE(chip->late_ns))
		WRITE_ONCE(chip->late_ns, late_ns);
}

/* Sleeps until @sleep_until or somewhat later, and then stays awake until @until. */
void nor25_timer_sleep_then_spin(struct nor25_chip *chip, ktime_t sleep_until, ktime_t until)
{
	u32 late_ns = READ_ONCE(chip->late_ns);
	ktime_t now = ktime_get();

	/* Also when there is no sleep, or one bad moment would end all sleeping. */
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
