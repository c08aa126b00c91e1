/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef NOR25_WAIT_H
#define NOR25_WAIT_H

#include <linux/ktime.h>

#include "bus.h"
#include "pace.h"
#include "protect.h"
#include "timer.h"

/* A short program is quicker than a whole page, so lengths are paced apart. */
#define NOR25_PACE_BYTES	16
#define NOR25_PACES		(NOR25_PROGRAM + NOR25_PAGE_SIZE / NOR25_PACE_BYTES)

#define NOR25_NEVER		KTIME_MAX

/**
 * struct nor25_job_state - the last job that was started; times in ns count from @start
 * @kind: what it is
 * @serial: tells it from the job before
 * @running: nobody has seen its end yet
 * @confirmed: the chip was seen busy with it, and has cleared WEL. If not, the chip
 *	       may have ignored the command, or have been quicker than the first poll.
 * @start: when it began, moved on by any time that it was suspended
 * @pace: the pace of this kind of job
 * @typical_ns: its time in the datasheet
 * @plausible_ns: an end before this is not believed until it shows twice
 * @busy_ns: when it was last seen running
 * @block: for an erase that can be suspended, what it erases
 * @may_suspend_at: when it will have had its share of time, or NOR25_NEVER
 * @suspended_at: when 75h was last sent, or zero. From then on a clear BUSY need not
 *		  mean that it is over, and its time says little about the next job.
 *
 * Any task that holds the bus may poll the job. Its starter collects the outcome.
 */
struct nor25_job_state {
	enum nor25_job kind;
	u32 serial;
	bool running;
	bool confirmed;
	ktime_t start;
	struct nor25_pace *pace;
	u64 typical_ns;
	s64 plausible_ns;
	s64 busy_ns;
	struct nor25_range block;
	ktime_t may_suspend_at;
	ktime_t suspended_at;
};

/**
 * struct nor25_waiter - what the driver knows about how long the chip stays busy
 * @bus: the link to the chip
 * @timer: lets the time pass
 * @part: the chip, once it is known
 * @job: what it is doing, or did last
 * @paces: what earlier jobs have taught
 * @limit_us: how long the job that was last started may take
 * @last_job_ns: how long the job that last ended took
 * @jobs: how many were started, by kind
 * @polls: how often BUSY was read
 * @timeouts: how often it outlasted the limit
 */
struct nor25_waiter {
	struct nor25_bus *bus;
	struct nor25_timer timer;
	const struct nor25_part *part;
	struct nor25_job_state job;
	struct nor25_pace paces[NOR25_PACES];
	u32 limit_us;
	u64 last_job_ns;
	u32 jobs[NOR25_JOBS];
	u32 polls;
	u32 timeouts;
};

void nor25_waiter_init(struct nor25_waiter *waiter, struct nor25_bus *bus);
void nor25_waiter_set_part(struct nor25_waiter *waiter, const struct nor25_part *part);
int nor25_write_enable(struct nor25_waiter *waiter, enum nor25_job job);
int nor25_wait_idle(struct nor25_waiter *waiter);
int nor25_wait_job(struct nor25_waiter *waiter, enum nor25_job job, u32 len, bool *confirmed);
int nor25_wait_job_and_idle(struct nor25_waiter *waiter, enum nor25_job job, u32 len);

int nor25_job_begin(struct nor25_waiter *waiter, enum nor25_job kind, u32 len);
int nor25_job_read_sus(struct nor25_waiter *waiter, bool *suspended);
int nor25_job_send_resume(struct nor25_waiter *waiter);
int nor25_job_poll(struct nor25_waiter *waiter);
int nor25_job_finish(struct nor25_waiter *waiter);
int nor25_job_finish_sharing(struct nor25_waiter *waiter);

#endif
