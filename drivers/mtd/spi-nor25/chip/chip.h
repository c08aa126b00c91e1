/* SPDX-License-Identifier: GPL-2.0-only */
/* One chip, and what the MTD, sysfs and the driver core may ask of it. */

#ifndef NOR25_CHIP_H
#define NOR25_CHIP_H

#include <linux/device.h>
#include <linux/lockdep.h>
#include <linux/mutex.h>
#include <linux/ratelimit.h>
#include <linux/mtd/spi-nor.h>
#include <linux/spi/spi-mem.h>

#include "../lib/lib.h"

/**
 * struct nor25_board - what the board asks for; see Documentation/devicetree.rst
 * @named: the part that it names, if that is one of ours
 * @extra_parts: it asks for the parts that are otherwise left to spi-nor
 * @fast_read: it asks for 0Bh, by m25p,fast-read, by linux,qpi or by having no node
 * @expects_no_id: it names an MRAM, an EEPROM or an old flash, which spi-nor takes on trust
 * @needs_driver: it sets an erase size or a lock, which spi-nor would ignore
 * @erase_size: linux,erase-size, or the default
 * @min_erase_size: the smallest erase that is taken: @erase_size, but for OpenWrt's minor size
 * @lock_range: linux,lock-range, or the empty range
 * @unlock: linux,unlock
 * @rules: for locks. The owner can change two of them, in sysfs.
 * @power_down: linux,power-down-delay-ms is there
 * @power_down_ms: its value
 * @no_erase_suspend: linux,no-erase-suspend, its module parameter, or broken-flash-reset
 * @quad_program: linux,quad-program
 * @verify_writes: linux,verify-writes
 * @qpi: linux,qpi
 * @broken_reset: broken-flash-reset
 */
struct nor25_board {
	const struct nor25_part *named;
	bool extra_parts;
	bool fast_read;
	bool expects_no_id;
	bool needs_driver;
	u32 erase_size;
	u32 min_erase_size;
	struct nor25_range lock_range;
	bool unlock;
	struct nor25_wp_rules rules;
	bool power_down;
	u32 power_down_ms;
	bool no_erase_suspend;
	bool quad_program;
	bool verify_writes;
	bool qpi;
	bool broken_reset;
};

/**
 * enum nor25_state - what the driver knows about the chip
 * @NOR25_RECOVERING: probe or nor25_chip_recover() is setting it up
 * @NOR25_READY: it is set up, and answers
 * @NOR25_ERASE_SUSPENDED: an erase stands still, so that others can read
 * @NOR25_ASLEEP: it was left for sleep or for other software, and must be set up again
 * @NOR25_FAULTED: it could be in any mode; recovery comes before anything else
 * @NOR25_STUCK: the same, and it has outlasted a time limit. Recovery would
 *		 wait as long again, so that is left to the next call.
 * @NOR25_RELEASED: the driver is unbound, and sends nothing more
 */
enum nor25_state {
	NOR25_RECOVERING,
	NOR25_READY,
	NOR25_ERASE_SUSPENDED,
	NOR25_ASLEEP,
	NOR25_FAULTED,
	NOR25_STUCK,
	NOR25_RELEASED,
};

enum nor25_event {
	NOR25_EVENT_RECOVER,
	NOR25_EVENT_RECOVERED,
	NOR25_EVENT_SUSPEND_ERASE,
	NOR25_EVENT_RESUME_ERASE,
	NOR25_EVENT_SLEEP,
	NOR25_EVENT_FAULT,
	NOR25_EVENT_TIMEOUT,
	NOR25_EVENT_RELEASE,
};

/**
 * enum nor25_job_result - how sure the driver can be that the chip has done a job
 * @NOR25_JOB_UNVERIFIED: the chip may have ignored it, so it must be read back now
 * @NOR25_JOB_RUNNING: nobody has seen it end yet
 * @NOR25_JOB_DONE_BEFORE_POLL: it is a page program on a bus so slow that it may well have
 *	ended before the first poll. It must be read back, but one read can serve many pages.
 * @NOR25_JOB_CONFIRMED: the chip was seen busy with it, and has then cleared WEL
 */
enum nor25_job_result {
	NOR25_JOB_UNVERIFIED,
	NOR25_JOB_RUNNING,
	NOR25_JOB_DONE_BEFORE_POLL,
	NOR25_JOB_CONFIRMED,
};

/**
 * struct nor25_job_state - the last job that was started; times in ns count from @start
 * @kind: what it is
 * @serial: tells it from the job before
 * @power_losses: the chip's count of outages when it began
 * @result: what the polls have shown so far
 * @start: when it began, moved on by any time that it was suspended
 * @estimate: the pace of this kind of job
 * @typical_ns: its time in the datasheet
 * @busy_ns: when it was last seen running
 * @block: for an erase that can be suspended, what it erases
 * @may_suspend_at: when it will have had its share of time. NOR25_NEVER if it cannot
 *		    be suspended, is so now, or has been suspended in vain.
 * @suspended_at: when 75h was last sent, or zero. From then on a clear BUSY need not
 *		  mean that it is over, and its time says little about the next job.
 * @resume_due: an erase suspend was sent, and no erase resume has followed yet
 *
 * Any task that holds the bus may poll the job. Its starter collects the outcome.
 */
struct nor25_job_state {
	enum nor25_job kind;
	u32 serial;
	u32 power_losses;
	enum nor25_job_result result;
	ktime_t start;
	struct nor25_poll_estimate *estimate;
	u64 typical_ns;
	s64 busy_ns;
	struct nor25_range block;
	ktime_t may_suspend_at;
	ktime_t suspended_at;
	bool resume_due;
};

/**
 * struct nor25_transfer - one way to read or to program the array
 * @needs: the features that a part must have for it
 * @opcode: its opcode
 * @opcode_lines: lines for that
 * @addr_lines: lines for the address and the dummy bytes
 * @data_lines: lines for the data
 * @dummy_bytes: a mode byte counts as one
 */
struct nor25_transfer {
	u32 needs;
	u8 opcode;
	u8 opcode_lines;
	u8 addr_lines;
	u8 data_lines;
	u8 dummy_bytes;
};

/**
 * struct nor25_dirmap - how the array is read, or how it is programmed
 * @dir: which of the two
 * @transfer: the way in use
 * @desc: its direct mapping, which spi-mem emulates if the controller has none
 */
struct nor25_dirmap {
	enum spi_mem_data_dir dir;
	const struct nor25_transfer *transfer;
	struct spi_mem_dirmap_desc *desc;
};

/**
 * struct nor25_supply - the chip's supply
 * @vcc: its regulator, or NULL
 * @vcc_on: the driver has enabled that
 * @may_be_off: it was left to go off, by @vcc or by the board's own means
 */
struct nor25_supply {
	struct regulator *vcc;
	bool vcc_on;
	bool may_be_off;
};

/**
 * enum nor25_blocks_sync - who is right if the chip's block locks differ from the record
 * @NOR25_BLOCKS_IN_SYNC: the chip, unless all are set, as after a loss of power
 * @NOR25_BLOCKS_RESTORE_NEEDED: the record: a change has broken off, or the system has slept
 * @NOR25_BLOCKS_RESTORE_FAILED: the same, and the chip has not taken it back
 */
enum nor25_blocks_sync {
	NOR25_BLOCKS_IN_SYNC,
	NOR25_BLOCKS_RESTORE_NEEDED,
	NOR25_BLOCKS_RESTORE_FAILED,
};

/* For the report in debugfs. Only the retries of a probe depend on one, @bus_errors. */
struct nor25_counts {
	u32 jobs[NOR25_JOBS];
	u32 polls;
	u32 suspends;
	u32 read_backs;
	u32 ignored;		/* jobs that a read-back showed not to be done */
	u32 timeouts;
	u32 bus_errors;
	u32 recoveries;
};

/* A step of the probe that meets bus errors gets this many tries, with this pause between. */
#define NOR25_PROBE_TRIES	6
#define NOR25_PROBE_PAUSE_MS	20

/* A short program is quicker than a whole page, so lengths are paced apart. */
#define NOR25_ESTIMATE_BYTES	16
#define NOR25_POLL_ESTIMATES		(NOR25_PROGRAM + NOR25_PAGE_SIZE / NOR25_ESTIMATE_BYTES)

/* The members are grouped by the file whose subject they are. */
struct nor25_chip {
	struct device *dev;
	struct spi_mem *mem;
	struct mutex io_lock;		/* guards the bus, and all below */
	struct nor25_board board;
	struct nor25_counts counts;

	/* state.c */
	enum nor25_state state;
	u32 power_losses;			/* how often it was silent, or had lost volatile bits */
	bool quiet;			/* a timer is retrying, and the fault is in the log */
	struct ratelimit_state faults;
	struct ratelimit_state refusals;	/* apart, so as not to crowd the faults out */

	/* bus.c */
	u8 *buffer;			/* DMA-safe, for the data of one command */

	/* job.c */
	struct nor25_job_state job;
	struct nor25_poll_estimate estimates[NOR25_POLL_ESTIMATES];
	u32 timeout_us;			/* how long the last job may take */

	/* timer.c */
	u32 late_ns;			/* how late recent sleeps have ended; needs no lock */

	/* controller.c */
	u32 board_hz;			/* the rate before the probe; zero if none is given */
	u32 read_command;		/* the plain read, which checks data: 03h or 0Bh */

	/* identify.c */
	const struct nor25_manufacturer *manufacturer;
	const struct nor25_part *part;	/* once it is known, this points to usable */
	struct nor25_part usable;	/* its table entry, less what does not work here */
	u8 *sfdp;			/* NOR25_SFDP_SIZE bytes, or NULL if not read */
	u16 sfdp_size;			/* how much of that holds tables; may be zero */
	u8 unique_id[NOR25_UNIQUE_ID_MAX];
	u8 unique_id_size;		/* zero if there is none, or if it cannot be read */

	/* status.c and status-update.c, and wp.c for the unlocks */
	struct nor25_wp wp;
	bool needs_wrsr2;			/* 01h takes only the first byte on this chip */
	bool logged_pending_restore;

	/* blocks.c */
	bool by_blocks;			/* WPS is set, so the register's range means nothing */
	enum nor25_blocks_sync blocks_sync;
	struct nor25_blocks blocks;

	/* mode.c */
	u32 features;			/* those of the part that may be used here */
	u32 untested;			/* those that have yet to be seen working */
	bool qpi;			/* commands go out with every phase on four lines */
	struct nor25_dirmap read;
	struct nor25_dirmap program;

	/* power.c */
	struct nor25_supply supply;

	/* lowering.c */
	struct nor25_lowering lowering;

	/* wp.c */
	bool logged_wp_pin;
	bool logged_new_lock;
	bool logged_no_new_locks;

	/* write.c */
	bool writing;			/* a write has let go of the bus between two pages */

	/* sysfs.c */
	bool verify_writes;
};

static inline bool nor25_chip_is(const struct nor25_chip *chip, enum nor25_state state)
{
	return chip->state == state;
}

static inline bool nor25_chip_has_failed(const struct nor25_chip *chip)
{
	return nor25_chip_is(chip, NOR25_FAULTED) || nor25_chip_is(chip, NOR25_STUCK);
}

static inline u32 nor25_clock_hz(const struct nor25_chip *chip)
{
	return chip->mem->spi->max_speed_hz;
}

/* These two go by the last read of the status register. */
static inline u16 nor25_status_live(const struct nor25_chip *chip)
{
	return chip->wp.bits.live;
}

static inline struct nor25_range nor25_status_protected(const struct nor25_chip *chip)
{
	return nor25_protect_decode(chip->part, chip->wp.bits.live);
}

/* What is protected, in a few words. */
static inline const char *nor25_protection_text(char text[NOR25_RANGE_TEXT],
						const struct nor25_chip *chip)
{
	if (chip->by_blocks)
		return "by blocks (WPS)";

	return nor25_range_text(text, nor25_status_protected(chip));
}

/* state.c */
void nor25_report_event(struct nor25_chip *chip, enum nor25_event event);

/* status.c */
const char *nor25_wp_pin_disabled_by(const struct nor25_chip *chip);

/* mode.c */
int nor25_mode_try_quad_program(struct nor25_chip *chip);
int nor25_mode_drop(struct nor25_chip *chip, u32 feature);

/* recover.c */
int nor25_chip_check(struct nor25_chip *chip);
int nor25_chip_recover(struct nor25_chip *chip);

/* wp.c */
int nor25_wp_retry_restore(struct nor25_chip *chip);
int nor25_wp_sync(struct nor25_chip *chip, struct nor25_range range);
u32 nor25_chip_locked_bytes(const struct nor25_chip *chip, struct nor25_range range);
int nor25_wp_request(struct nor25_chip *chip, const struct nor25_wp_request *request);

/* lowering.c */
void nor25_lowering_report(struct nor25_chip *chip, enum nor25_lowering_event event);
bool nor25_relock_is_needed(const struct nor25_chip *chip);
s64 nor25_relock_due_ms(const struct nor25_chip *chip);

/* power.c */
int nor25_supply_on(struct nor25_chip *chip);
void nor25_supply_off(struct nor25_chip *chip);
int nor25_chip_enter_sleep(struct nor25_chip *chip, bool may_sleep);
int nor25_chip_suspend(struct nor25_chip *chip, bool may_sleep);
void nor25_chip_hand_over(struct nor25_chip *chip);

/* read.c */
int nor25_read_wait_unlocked(struct nor25_chip *chip, u32 addr);
int nor25_read(struct nor25_chip *chip, u32 addr, u8 *buf, u32 len, size_t *done);

/* erase.c */
int nor25_erase(struct nor25_chip *chip, u32 addr, u32 len, u32 *done);

/* write.c */
int nor25_write(struct nor25_chip *chip, u32 addr, const u8 *buf, u32 len, size_t *done);

/* otp.c */
int nor25_otp_read_locks(struct nor25_chip *chip, u16 *locks);
int nor25_otp_read(struct nor25_chip *chip, u32 offset, u8 *buf, u32 len);
int nor25_otp_write(struct nor25_chip *chip, u32 offset, const u8 *buf, u32 len, size_t *done);
int nor25_otp_erase(struct nor25_chip *chip, u32 offset, u32 len);
int nor25_otp_lock(struct nor25_chip *chip, u32 offset, u32 len);

/* probe.c */
void nor25_chip_init(struct nor25_chip *chip, struct spi_mem *mem);
int nor25_chip_identify(struct nor25_chip *chip);
bool nor25_chip_may_be_ours(struct nor25_chip *chip);
int nor25_chip_set_up(struct nor25_chip *chip);

#endif
