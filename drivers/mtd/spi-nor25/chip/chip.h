/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The state of one flash chip, and the functions that the MTD, sysfs and driver core code
 * calls on it.
 *
 * These terms are used throughout this folder:
 *
 * job:      a page program, an erase or a status register write; BUSY is set while it runs.
 * live:     the status bits that are in force, which the datasheets call volatile.
 * stored:   the non-volatile status bits, which replace the live ones at power-up.
 * frozen:   the status register is locked, by SRP1 or by SRP0 and a low /WP pin.
 * window:   bytes that the user has unlocked, but that the chip's one range still protects.
 * lowering: shrinking the protected range for a while, to write or erase in a window.
 */

#ifndef NOR25_CHIP_H
#define NOR25_CHIP_H

#include <linux/device.h>
#include <linux/lockdep.h>
#include <linux/mutex.h>
#include <linux/ratelimit.h>
#include <linux/uio.h>
#include <linux/mtd/spi-nor.h>
#include <linux/spi/spi-mem.h>

#include "../lib/lib.h"

/**
 * struct nor25_board - the board's configuration; see Documentation/devicetree.rst
 * @named: the part that the board names, or NULL if it names none that this driver supports
 * @extra_parts: the driver also binds to the parts that it otherwise leaves to spi-nor
 * @fast_read: use fast read (0Bh), because of m25p,fast-read or linux,qpi, or because there
 *	is no devicetree node
 * @expects_no_id: the board names an MRAM, an EEPROM or an old flash, whose ID spi-nor does
 *	not read. A chip that gives no ID is then not worth an error message.
 * @needs_driver: the board sets an erase size or a lock range, which spi-nor would ignore
 * @erase_size: linux,erase-size, or else the module parameter, or else the default
 * @min_erase_size: the smallest erase that is accepted. It equals @erase_size, except on
 *	OpenWrt's kernels with erasesize_minor.
 * @lock_range: linux,lock-range, or the empty range
 * @unlock: linux,unlock
 * @rules: the write protection policy. Its volatile_only and no_new_locks can be changed in
 *	sysfs.
 * @power_down: linux,power-down-delay-ms is present
 * @power_down_ms: the value of linux,power-down-delay-ms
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
 * enum nor25_state - what the driver knows about the chip; state.c has the transitions
 * @NOR25_RECOVERING: the probe or nor25_chip_recover() is setting the chip up
 * @NOR25_READY: the chip is set up and responds. It may be busy with a job.
 * @NOR25_ERASE_SUSPENDED: an erase is suspended, so that another task can read
 * @NOR25_ASLEEP: the chip was prepared for power-down or for other software. It must be set
 *	up again by nor25_chip_recover() before it is used.
 * @NOR25_FAULTED: after an error, the chip could be in any mode. It must be recovered before
 *	it is used.
 * @NOR25_STUCK: like @NOR25_FAULTED, but the chip has stayed busy beyond a timeout. A
 *	recovery would wait as long again, so it is left to the next call.
 * @NOR25_RELEASED: the driver is unbound, and sends no more commands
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
 * enum nor25_job_result - how sure the driver can be that the chip has carried out a job
 * @NOR25_JOB_UNVERIFIED: the chip may have ignored the job, so the data must be read back
 *	now
 * @NOR25_JOB_RUNNING: no poll has seen the job end yet
 * @NOR25_JOB_DONE_BEFORE_POLL: the first poll after a page program found the chip idle, but
 *	came so late that the program may well have finished. This is normal on a slow bus. The
 *	data must be read back, but that can wait, so that one read covers many pages.
 * @NOR25_JOB_CONFIRMED: a poll saw BUSY set, and a later one saw both BUSY and WEL clear
 * @NOR25_JOB_MISMATCH: the data was read back, and is wrong
 */
enum nor25_job_result {
	NOR25_JOB_UNVERIFIED,
	NOR25_JOB_RUNNING,
	NOR25_JOB_DONE_BEFORE_POLL,
	NOR25_JOB_CONFIRMED,
	NOR25_JOB_MISMATCH,
};

/**
 * struct nor25_job_state - the most recently started job
 * @kind: the kind of job
 * @serial: goes up with each job, so that a task which has dropped io_lock can tell whether
 *	this is still the job that it was waiting for
 * @power_losses: the value of &nor25_chip.power_losses when the job began
 * @result: what the polls have shown so far
 * @start: when the job began, plus any time that it has spent suspended. If an erase
 *	that has been suspended is about to time out, this is reset to the current time, once.
 * @estimate: how long recent jobs of this kind have taken, which decides when to poll
 * @typical_ns: the job's typical duration in the datasheet
 * @busy_ns: when a poll last saw the job running, counted from @start
 * @block: the range that is being erased, if the job is an erase that can be suspended
 * @may_suspend_at: the earliest time for the next erase suspend, which lets the erase make
 *	progress first. It is NOR25_NEVER if the job cannot be suspended, if it is suspended now,
 *	if it is overdue, or if an earlier suspend did not work as it should.
 * @suspended_at: when erase suspend was last sent, or zero if it never was. Once it is set,
 *	a clear BUSY bit need not mean that the erase has ended, and the duration of the erase is
 *	not used for @estimate.
 * @resume_pending: erase suspend was sent, and no erase resume has followed yet
 * @in_doubt: a poll has read a status that the chip cannot have had
 *
 * Any task that holds io_lock may poll the job and update this structure. The task that started the
 * job acts on the result.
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
	bool resume_pending;
	bool in_doubt;
};

/**
 * struct nor25_transfer - one command that reads or programs the array
 * @needs: the feature flags that a part must have for this command
 * @opcode: the opcode
 * @opcode_lines: the bus width of the opcode
 * @addr_lines: the bus width of the address and of the dummy bytes
 * @data_lines: the bus width of the data
 * @dummy_bytes: the number of dummy bytes, including any mode byte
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
 * @dir: SPI_MEM_DATA_IN for reads, SPI_MEM_DATA_OUT for programs
 * @transfer: the command in use
 * @desc: the direct mapping for @transfer, which spi-mem emulates if the controller has none
 */
struct nor25_dirmap {
	enum spi_mem_data_dir dir;
	const struct nor25_transfer *transfer;
	struct spi_mem_dirmap_desc *desc;
};

/**
 * struct nor25_supply - the chip's power supply
 * @vcc: the regulator, or NULL if the board has none
 * @vcc_on: this driver has enabled @vcc
 * @may_be_off: the driver has allowed the power to go off, by disabling @vcc or because the
 *	board may cut it during system sleep
 */
struct nor25_supply {
	struct regulator *vcc;
	bool vcc_on;
	bool may_be_off;
};

/**
 * enum nor25_blocks_sync - what to do if the chip's block locks differ from the driver's record
 * @NOR25_BLOCKS_IN_SYNC: update the record, since another master has changed the locks. But
 *	if all blocks are locked, the chip has lost power, and the record is written back.
 * @NOR25_BLOCKS_RESTORE_NEEDED: write the record back to the chip, since a change of the
 *	locks was interrupted or the system has slept
 * @NOR25_BLOCKS_RESTORE_FAILED: like @NOR25_BLOCKS_RESTORE_NEEDED, but an attempt has failed
 */
enum nor25_blocks_sync {
	NOR25_BLOCKS_IN_SYNC,
	NOR25_BLOCKS_RESTORE_NEEDED,
	NOR25_BLOCKS_RESTORE_FAILED,
};

/**
 * struct nor25_blank - the record of erased sectors; see blank.c
 * @sectors: a bit for each 4 KiB that the driver has seen erased, and has not written since
 * @op_ns: the least time that a short SPI operation has taken; U32_MAX before the first erase
 * @check_ns: the least time that the check of a sector has taken; zero before the first
 */
struct nor25_blank {
	unsigned long *sectors;
	u32 op_ns;
	u32 check_ns;
};

/* Statistics for debugfs. The probe also repeats a step if @bus_errors has gone up. */
struct nor25_counts {
	u32 jobs[NOR25_JOBS];
	u32 skipped;			/* sectors that were checked, and not erased again */
	u32 polls;
	u32 suspends;
	u32 read_backs;
	u32 ignored;			/* jobs that failed their read-back */
	u32 timeouts;
	u32 bus_errors;
	u32 recoveries;
};

/* How often a step of the probe is tried if it meets bus errors, and the pause between tries. */
#define NOR25_PROBE_TRIES	6
#define NOR25_PROBE_PAUSE_MS	20

/*
 * A short program ends sooner than one of a whole page. So page programs have one poll
 * estimate for each 16 bytes of length, and every other kind of job has a single one.
 */
#define NOR25_ESTIMATE_BYTES	16
#define NOR25_POLL_ESTIMATES	(NOR25_PROGRAM + NOR25_PAGE_SIZE / NOR25_ESTIMATE_BYTES)

/* The members are grouped by the file that is responsible for them. */
struct nor25_chip {
	struct device *dev;
	struct spi_mem *mem;
	struct mutex io_lock;		/* serializes commands, and guards all below */
	struct nor25_board board;
	struct nor25_counts counts;

	/* state.c */
	enum nor25_state state;
	u32 power_losses;		/* times it gave no response or lost volatile bits */
	bool quiet;			/* do not log faults: relock_work is retrying */
	struct ratelimit_state faults;

	/* bus.c */
	u8 *buffer;			/* DMA-safe, for the data of one command */

	/* job.c */
	struct nor25_job_state job;
	struct nor25_poll_estimate *estimates;	/* NOR25_POLL_ESTIMATES of them */
	u32 timeout_us;			/* the timeout of the most recent job */

	/* timer.c */
	u32 late_ns;			/* how late recent sleeps have ended; needs no lock */

	/* controller.c */
	u32 board_hz;			/* the clock rate before the probe; zero if not set */
	u32 read_command;		/* read or fast read; used to verify data */

	/* identify.c */
	const struct nor25_manufacturer *manufacturer;
	const struct nor25_part *part;	/* points to @usable once the part is identified */
	struct nor25_part usable;	/* a copy of the table entry, less what fails here */
	u8 *sfdp;			/* NOR25_SFDP_SIZE bytes, or NULL if not read */
	u16 sfdp_size;			/* the bytes of @sfdp that hold tables; may be zero */
	u8 unique_id[NOR25_UNIQUE_ID_MAX];
	u8 unique_id_size;		/* zero if there is none, or if it cannot be read */

	/* status.c and status-update.c, and wp.c for the unlocks */
	struct nor25_wp wp;
	bool needs_wrsr2;		/* WRSR writes only the first status byte */
	bool logged_pending_restore;
	unsigned int futile_stores;	/* stored writes in a row that left a restore pending */

	/* blocks.c */
	bool by_blocks;			/* WPS is set: block locks apply, not the BP bits */
	enum nor25_blocks_sync blocks_sync;
	struct nor25_blocks blocks;

	/* mode.c */
	u32 features;			/* the part's features that may be used on this board */
	u32 untested;			/* features that have not passed their self-test yet */
	bool qpi;			/* commands go out with every phase on four lines */
	struct nor25_dirmap read;
	struct nor25_dirmap program;

	/* power.c */
	struct nor25_supply supply;

	/* lowering.c */
	struct nor25_lowering lowering;

	/* blank.c */
	struct nor25_blank blank;

	/* write.c */
	bool writing;			/* a write is in progress, and may drop io_lock */

	/* sysfs.c */
	bool verify_writes;
};

/**
 * nor25_chip_is() - test the state of the chip
 * @chip: the chip
 * @state: the state to test for
 *
 * Context: Any context. The caller holds io_lock, or the result may be out of date.
 * Return: true if the chip is in @state.
 */
static inline bool nor25_chip_is(const struct nor25_chip *chip, enum nor25_state state)
{
	return chip->state == state;
}

/**
 * nor25_chip_has_failed() - test whether an error has left the chip in need of a recovery
 * @chip: the chip
 *
 * Context: Any context. The caller holds io_lock, or the result may be out of date.
 * Return: true if the chip is NOR25_FAULTED or NOR25_STUCK.
 */
static inline bool nor25_chip_has_failed(const struct nor25_chip *chip)
{
	return nor25_chip_is(chip, NOR25_FAULTED) || nor25_chip_is(chip, NOR25_STUCK);
}

/**
 * nor25_clock_hz() - get the SPI clock rate that the driver requests
 * @chip: the chip
 *
 * Context: Any context.
 * Return: the rate in Hz, or zero if neither the board nor the controller gives one.
 */
static inline u32 nor25_clock_hz(const struct nor25_chip *chip)
{
	return chip->mem->spi->max_speed_hz;
}

/**
 * nor25_status_live() - get the status register as it was last read
 * @chip: the chip
 *
 * Context: The caller holds io_lock. Sends no command, and does not sleep.
 * Return: status bits S15..S0.
 */
static inline u16 nor25_status_live(const struct nor25_chip *chip)
{
	return chip->wp.bits.live;
}

/**
 * nor25_status_protected() - get the range that the status register protected when last read
 * @chip: the chip
 *
 * Context: The caller holds io_lock. Sends no command, and does not sleep.
 * Return: the range, which may be empty. It means nothing while WPS is set.
 */
static inline struct nor25_range nor25_status_protected(const struct nor25_chip *chip)
{
	return nor25_protect_decode(chip->part, chip->wp.bits.live);
}

/**
 * nor25_protection_text() - describe what the chip protects, for the log and for debugfs
 * @text: a buffer for the description
 * @chip: the chip
 *
 * Context: The caller holds io_lock, or is the probe. Sends no command, and does not sleep.
 * Return: the description, which is either in @text or a constant string.
 */
static inline const char *nor25_protection_text(char text[NOR25_RANGE_TEXT],
						const struct nor25_chip *chip)
{
	if (chip->by_blocks)
		return "by blocks (WPS)";

	return nor25_range_text(text, nor25_status_protected(chip));
}

/* state.c */
void nor25_update_state(struct nor25_chip *chip, enum nor25_event event);

/* status.c */
const char *nor25_wp_pin_disabled_by(const struct nor25_chip *chip);

/* mode.c */
int nor25_mode_try_quad_program(struct nor25_chip *chip);
int nor25_mode_drop(struct nor25_chip *chip, u32 feature);

/* recover.c */
int nor25_chip_check(struct nor25_chip *chip);
int nor25_chip_check_for_write(struct nor25_chip *chip);
int nor25_chip_recover(struct nor25_chip *chip);

/* wp.c */
int nor25_wp_retry_restore(struct nor25_chip *chip);
int nor25_wp_sync(struct nor25_chip *chip, struct nor25_range range);
u32 nor25_chip_locked_bytes(const struct nor25_chip *chip, struct nor25_range range);
int nor25_wp_request(struct nor25_chip *chip, const struct nor25_wp_request *request);
int nor25_wp_clear_wps(struct nor25_chip *chip);

/* lowering.c */
void nor25_lowering_update(struct nor25_chip *chip, enum nor25_lowering_event event);
bool nor25_relock_is_needed(const struct nor25_chip *chip);
s64 nor25_relock_due_ms(const struct nor25_chip *chip);

/* power.c */
int nor25_supply_on(struct nor25_chip *chip);
void nor25_supply_off(struct nor25_chip *chip);
int nor25_chip_enter_sleep(struct nor25_chip *chip, bool power_down);
int nor25_chip_suspend(struct nor25_chip *chip, bool power_down);
void nor25_chip_hand_over(struct nor25_chip *chip);

/* read.c */
int nor25_read_wait_unlocked(struct nor25_chip *chip, u32 addr);
int nor25_read(struct nor25_chip *chip, u32 addr, u8 *buf, u32 len, size_t *done);

/* erase.c */
int nor25_erase(struct nor25_chip *chip, u32 addr, u32 len, u32 *done);

/* write.c */
int nor25_write(struct nor25_chip *chip, u32 addr, const struct kvec *vecs, u32 len, size_t *done);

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
