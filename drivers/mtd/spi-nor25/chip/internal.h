/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Declarations for the files of this folder. The files are listed in layers: each calls only
 * into those that are listed before it. Unless it says otherwise, a function here that sends
 * commands needs io_lock held, and may sleep. chip.h defines "job", "live", "stored" and
 * "frozen".
 */

#ifndef NOR25_INTERNAL_H
#define NOR25_INTERNAL_H

#include <linux/sched/signal.h>

#include "chip.h"

/* The opcodes that <linux/mtd/spi-nor.h> lacks. */
#define NOR25_OP_WRSR2			0x31
#define NOR25_OP_ENTER_QPI		0x38
#define NOR25_OP_VOLATILE_WREN		0x50
#define NOR25_OP_ERASE_SUSPEND		0x75
#define NOR25_OP_ERASE_RESUME		0x7a
#define NOR25_OP_LEGACY_ID		0x90
#define NOR25_OP_RELEASE_POWER_DOWN	0xab
#define NOR25_OP_POWER_DOWN		0xb9
#define NOR25_OP_MODE_RESET		0xff

/*
 * A command is an opcode, ORed with flags for the phases that follow it. Fast read, for
 * example, is SPINOR_OP_READ_FAST | NOR25_ADDRESS | NOR25_DUMMY | NOR25_DATA_IN.
 */
#define NOR25_ADDRESS		BIT(8)
#define NOR25_DUMMY		BIT(9)
#define NOR25_DATA_IN		BIT(10)
#define NOR25_DATA_OUT		BIT(11)

/*
 * The driver can do without this command. If the controller rejects it, the caller gets
 * -EOPNOTSUPP, nothing is logged, and the chip is not marked as faulted.
 */
#define NOR25_OPTIONAL		BIT(12)

/* The phases of a fast read and of a page program, which other commands share. */
#define NOR25_READ_PHASES	(NOR25_ADDRESS | NOR25_DUMMY | NOR25_DATA_IN)
#define NOR25_PROGRAM_PHASES	(NOR25_ADDRESS | NOR25_DATA_OUT)

#define NOR25_CMD_FAST_READ	(SPINOR_OP_READ_FAST | NOR25_READ_PHASES)
#define NOR25_CMD_SLOW_READ	(SPINOR_OP_READ | NOR25_ADDRESS | NOR25_DATA_IN)
#define NOR25_CMD_LEGACY_ID	(NOR25_OP_LEGACY_ID | NOR25_ADDRESS | NOR25_DATA_IN)

/* The size of @chip->buffer: one page of memory, which is what filesystems read at a time. */
#define NOR25_BUFFER_SIZE	SZ_4K

/* A time that never comes. */
#define NOR25_NEVER		KTIME_MAX

/* tSUS in Winbond's datasheets: the time from an erase suspend until BUSY is clear. */
#define NOR25_ERASE_SUSPEND_US	20

/* An erase runs at least this long before each suspend. The W25Q JV parts' SFDP requires it. */
#define NOR25_ERASE_MIN_RUN_US	512U

/**
 * enum nor25_outcome - how the chip responded to a change of the status register
 * @NOR25_ACCEPTED: the register reads back as requested
 * @NOR25_REFUSED: the register has not changed
 * @NOR25_PARTLY_WRITTEN: only some bits changed, and the driver has written the old value
 *	again
 * @NOR25_NOT_FROZEN: SRP1 was set but did not freeze the register, and the driver has
 *	written the old value again
 * @NOR25_UNSUPPORTED: the controller cannot send WRSR
 */
enum nor25_outcome {
	NOR25_ACCEPTED,
	NOR25_REFUSED,
	NOR25_PARTLY_WRITTEN,
	NOR25_NOT_FROZEN,
	NOR25_UNSUPPORTED,
};

/* The writes that the status register accepts: none, only stored ones, or volatile ones too. */
enum nor25_status_access {
	NOR25_ACCESS_NONE,
	NOR25_ACCESS_STORED,
	NOR25_ACCESS_BOTH,
};

/*
 * An ID is three bytes from RDID or, on a part without RDID, two bytes from the legacy
 * manufacturer/device ID command (90h).
 */
static inline bool nor25_id_is_jedec(u32 id)
{
	return id > U16_MAX;
}

/* Whether the last read of the status register showed the settings that it should have. */
static inline bool nor25_status_is_as_expected(const struct nor25_chip *chip)
{
	return (nor25_status_live(chip) & nor25_status_settings(chip->part)) ==
	       chip->wp.bits.expected;
}

static inline bool nor25_job_is_running(const struct nor25_chip *chip)
{
	return chip->job.result == NOR25_JOB_RUNNING;
}

/* Whether the live or the stored status bits are still to be restored to their proper value. */
static inline bool nor25_status_restore_pending(const struct nor25_chip *chip)
{
	const struct nor25_status_bits *bits = &chip->wp.bits;

	return bits->stored_unknown || nor25_status_live_restore_pending(chip->part, bits);
}

/*
 * Whether the live status bits should differ from the stored ones. If they do, a loss of power
 * can be detected, because it resets the live bits to the stored ones.
 */
static inline bool nor25_status_copies_differ(const struct nor25_chip *chip)
{
	return chip->wp.bits.expected != chip->wp.bits.stored;
}

/* How long an erase must run before each suspend, or the chip may make no progress. */
static inline s64 nor25_erase_min_run_ns(const struct nor25_chip *chip)
{
	u32 sfdp_us = chip->sfdp_size ? nor25_sfdp_resume_to_suspend_us(chip->sfdp) : 0;

	return (s64)max(sfdp_us, NOR25_ERASE_MIN_RUN_US) * NSEC_PER_USEC;
}

/*
 * Some controllers accept quad I/O read (EBh) or quad page program (32h), but send them
 * wrongly. So the data of those commands is checked with plain reads until they have been seen
 * to work.
 */
static inline bool nor25_needs_self_test(const struct nor25_chip *chip,
					 const struct nor25_dirmap *map)
{
	return map->transfer->needs & chip->untested;
}

/*
 * Whether a write or an erase of @len bytes, which has reached @addr, should stop there
 * with -EINTR because of a fatal signal. A filesystem could not cope with -EINTR. It
 * changes one erase block at a time, which is never more than 64 KiB, so requests of up to
 * that size are never stopped.
 */
static inline bool nor25_should_stop(const struct nor25_chip *chip, u32 addr, u32 len)
{
	return len > SZ_64K && IS_ALIGNED(addr, chip->board.erase_size) &&
	       !(current->flags & PF_KTHREAD) && fatal_signal_pending(current);
}

/* state.c */
__printf(2, 3) void nor25_report_fault(struct nor25_chip *chip, const char *format, ...);
int nor25_report_lost_power(struct nor25_chip *chip);
int nor25_report_no_response(struct nor25_chip *chip, u32 id);

/* bus.c */
int nor25_bus_init(struct nor25_chip *chip);
int nor25_bus_report_error(struct nor25_chip *chip, u8 opcode, int err);
void nor25_bus_build(const struct nor25_chip *chip, struct spi_mem_op *op, u32 command,
		     u32 addr, u32 len);
bool nor25_bus_supports(const struct nor25_chip *chip, u32 command);
int nor25_bus_decline(const struct nor25_chip *chip, u8 opcode);
int nor25_bus_exec_op(struct nor25_chip *chip, const struct spi_mem_op *op, u32 flags);
ssize_t nor25_bus_max_data(struct nor25_chip *chip, u32 command, u32 addr, u32 len);
int nor25_bus_command(struct nor25_chip *chip, u32 command);
int nor25_bus_command_if_supported(struct nor25_chip *chip, u32 command);
int nor25_bus_command_at(struct nor25_chip *chip, u32 command, u32 addr);
int nor25_bus_read_register(struct nor25_chip *chip, u32 command, u8 *value, u32 len);
int nor25_bus_write_register(struct nor25_chip *chip, u32 command, const u8 *value, u32 len);
ssize_t nor25_bus_read_to_buffer(struct nor25_chip *chip, u32 command, u32 addr, u32 len);
int nor25_bus_read(struct nor25_chip *chip, u32 command, u32 addr, u8 *buf, u32 len);
int nor25_bus_compare(struct nor25_chip *chip, u32 command, u32 addr, const u8 *expected, u32 len,
		      u32 *matched);
ssize_t nor25_bus_program(struct nor25_chip *chip, u32 command, u32 addr, const u8 *buf, u32 len);
u32 nor25_erase_command(enum nor25_job job);
int nor25_bus_erase(struct nor25_chip *chip, enum nor25_job job, u32 addr);
bool nor25_bus_can_poll(const struct nor25_chip *chip);
int nor25_bus_poll_ready(struct nor25_chip *chip, u32 interval_us, u16 timeout_ms);

/* dirmap.c */
int nor25_dirmap_init(struct nor25_chip *chip, struct nor25_dirmap *map, enum spi_mem_data_dir dir);
const struct nor25_transfer *nor25_dirmap_fastest(const struct nor25_chip *chip,
						  const struct nor25_dirmap *map, u32 features);
int nor25_dirmap_select(struct nor25_chip *chip, struct nor25_dirmap *map, u32 features);
ssize_t nor25_dirmap_read(struct nor25_chip *chip, u32 addr, u8 *buf, u32 len);
u32 nor25_dirmap_count_programs(const struct nor25_chip *chip, u32 addr, u32 len);
ssize_t nor25_dirmap_program(struct nor25_chip *chip, u32 addr, const u8 *buf, u32 len);

/* timer.c */
s64 nor25_timer_margin(const struct nor25_chip *chip);
void nor25_timer_sleep_then_spin(struct nor25_chip *chip, ktime_t sleep_until, ktime_t until);
void nor25_timer_wait_until(struct nor25_chip *chip, ktime_t until);
void nor25_sleep_us(struct nor25_chip *chip, u32 us);

/* job.c */
void nor25_timeout_init(struct nor25_chip *chip);
int nor25_write_enable(struct nor25_chip *chip, enum nor25_job job);
int nor25_wait_till_ready(struct nor25_chip *chip);
int nor25_job_begin(struct nor25_chip *chip, enum nor25_job kind, u32 len);
int nor25_job_read_sus(struct nor25_chip *chip, bool *suspended);
int nor25_job_send_resume(struct nor25_chip *chip);
int nor25_job_poll(struct nor25_chip *chip);
int nor25_job_wait(struct nor25_chip *chip);
int nor25_job_wait_unlocked(struct nor25_chip *chip);
int nor25_job_begin_and_wait(struct nor25_chip *chip, enum nor25_job kind, u32 len);

/* wake.c */
int nor25_id_read_any(struct nor25_chip *chip, u32 *id);
int nor25_check_id(struct nor25_chip *chip, u32 expected);
void nor25_wait_power_up(struct nor25_chip *chip);
int nor25_release_power_down(struct nor25_chip *chip);
int nor25_wake_and_read_id(struct nor25_chip *chip, u32 *id);

/* controller.c */
int nor25_clock_init(struct nor25_chip *chip);
bool nor25_clock_limit(struct nor25_chip *chip, u32 limit_hz);
int nor25_controller_check(struct nor25_chip *chip);
int nor25_controller_set_clock(struct nor25_chip *chip);
int nor25_controller_choose_read(struct nor25_chip *chip);
int nor25_controller_passes_opcodes(struct nor25_chip *chip, bool *passes);
int nor25_controller_trim_part(struct nor25_chip *chip);

/* identify.c */
int nor25_identify(struct nor25_chip *chip);
int nor25_identify_check_size(struct nor25_chip *chip);
int nor25_identify_unique_id(struct nor25_chip *chip);

/* status.c */
int nor25_status_read_once(struct nor25_chip *chip, u16 *value);
int nor25_status_read_raw(struct nor25_chip *chip, u16 *value);
int nor25_status_read(struct nor25_chip *chip);
bool nor25_wp_pin_may_freeze(const struct nor25_chip *chip);
int nor25_status_write_and_read(struct nor25_chip *chip, const struct nor25_status_write *write,
				enum nor25_outcome *outcome);
int nor25_status_store_third_byte(struct nor25_chip *chip, u8 old, u8 new);
int nor25_status_test_volatile(struct nor25_chip *chip, bool *accepted);
int nor25_status_test_wrsr2(struct nor25_chip *chip, bool *found);
int nor25_status_test_access(struct nor25_chip *chip, enum nor25_status_access *access);

/* status-update.c */
int nor25_status_set(struct nor25_chip *chip, const struct nor25_status_goal *goal,
		     enum nor25_outcome *outcome);
int nor25_status_update(struct nor25_chip *chip, const struct nor25_status_request *request,
			enum nor25_outcome *outcome);
int nor25_status_restore(struct nor25_chip *chip);
int nor25_status_outcome_to_errno(const struct nor25_chip *chip, enum nor25_outcome outcome);

/* mode.c */
int nor25_qpi_leave(struct nor25_chip *chip);
int nor25_mode_init(struct nor25_chip *chip);
int nor25_mode_allow_qpi(struct nor25_chip *chip);
bool nor25_mode_lacks_qe(const struct nor25_chip *chip);
int nor25_mode_enter(struct nor25_chip *chip);
int nor25_mode_leave(struct nor25_chip *chip);

/* blocks.c */
void nor25_blocks_mark_for_restore(struct nor25_chip *chip);
int nor25_blocks_probe(struct nor25_chip *chip);
int nor25_blocks_check_power(struct nor25_chip *chip);
int nor25_blocks_check_range(struct nor25_chip *chip, struct nor25_range range);
int nor25_blocks_change(struct nor25_chip *chip, const struct nor25_blocks *goal);
int nor25_blocks_clear_wps(struct nor25_chip *chip);
int nor25_blocks_restore(struct nor25_chip *chip);

/* recover.c */
int nor25_finish_suspended_erase(struct nor25_chip *chip);
int nor25_chip_check_power(struct nor25_chip *chip);
int nor25_chip_quiesce(struct nor25_chip *chip);
int nor25_chip_configure(struct nor25_chip *chip);
bool nor25_chip_is_as_expected(const struct nor25_chip *chip);

/* wp.c */
int nor25_chip_set_status(struct nor25_chip *chip, struct nor25_status_goal goal);
int nor25_wp_apply_board(struct nor25_chip *chip);

/* lowering.c */
int nor25_array_change_begin(struct nor25_chip *chip, struct nor25_range range);
int nor25_array_change_end(struct nor25_chip *chip, struct nor25_range range, int result);

/* power.c */
int nor25_supply_enable(struct nor25_chip *chip);
int nor25_supply_init(struct nor25_chip *chip);

/* verify.c */
int nor25_job_collect_result(struct nor25_chip *chip, const struct nor25_job_state *begun,
			     enum nor25_job_result *result);
int nor25_verify_bytes(struct nor25_chip *chip, u32 command, u32 addr, const u8 *data, u32 len);
int nor25_check_and_verify(struct nor25_chip *chip, u32 command, u32 addr, const u8 *data, u32 len);

/* read.c */
int nor25_self_test_at_probe(struct nor25_chip *chip);

/* blank.c */
int nor25_blank_init(struct nor25_chip *chip);
void nor25_blank_add(struct nor25_chip *chip, struct nor25_range range);
void nor25_blank_remove(struct nor25_chip *chip, struct nor25_range range);
void nor25_blank_note_op_time(struct nor25_chip *chip, s64 ns);
struct nor25_erased nor25_blank_for_plan(struct nor25_chip *chip);
int nor25_blank_check_unlocked(struct nor25_chip *chip, struct nor25_range range);

/* otp-mode.c */
int nor25_otp_mode_enter(struct nor25_chip *chip);
int nor25_otp_mode_leave(struct nor25_chip *chip);
int nor25_otp_mode_read_status(struct nor25_chip *chip, u16 *status);
int nor25_otp_mode_begin(struct nor25_chip *chip, enum nor25_job job, bool *unsure);
int nor25_otp_mode_verify(struct nor25_chip *chip, enum nor25_job job, u32 addr, const u8 *data,
			  u32 len);
int nor25_otp_mode_lock(struct nor25_chip *chip, bool reads_locked);

#endif
