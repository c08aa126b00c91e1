/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * One simulated chip. Nothing here locks or reads a clock: the caller
 * serialises access and says what time it is.
 */
#ifndef NORSIM_CHIP_H
#define NORSIM_CHIP_H

#include <linux/bitops.h>
#include <linux/prandom.h>
#include <linux/types.h>

#include "array.h"
#include "part.h"

#define NORSIM_LOG_SIZE		1024
#define NORSIM_KEPT_RULES	8
#define NORSIM_TRAITS_TEXT	512

/* Where the EN25Q40A shows its OTP sector while in OTP mode. */
#define NORSIM_OTP_SECTOR	0x7f000

struct device;
struct norsim_chip;

#define CMD_MODE	BIT(0)	/* a mode byte follows the address */
#define CMD_ARRAY	BIT(1)	/* reads the array */
#define CMD_WRAPS	BIT(2)	/* obeys burst wrap */
#define CMD_QE		BIT(3)	/* needs QE, on parts that have it */
#define CMD_SLOW	BIT(4)	/* has the lower clock limit */
#define CMD_BUSY_OK	BIT(5)	/* heard while the chip is busy */
#define CMD_PROBE	BIT(6)	/* may be sent blindly, whatever the state */
#define CMD_NO_QPI	BIT(7)
#define CMD_WRITE	BIT(8)	/* held off for tPUW */
#define CMD_EXACT	BIT(9)	/* one clock too many cancels it */
#define CMD_LOOSE	BIT(10)	/* takes effect wherever /CS rises */

struct norsim_cmd {
	u8 opcode;
	u8 families;
	u8 addr_lines;		/* 0: no address */
	u8 dummy;		/* clocks, after any mode byte */
	u8 qpi_dummy;
	u8 data_lines;		/* 0: no data */
	u16 flags;
	/* The data phase starts; false makes the chip drop the command. */
	bool (*begin)(struct norsim_chip *chip);
	/* The next byte to send; NULL if data flows to the chip. */
	u8 (*give)(struct norsim_chip *chip);
	/* /CS has risen on a well-formed command. */
	void (*end)(struct norsim_chip *chip);
};

enum norsim_phase {
	PHASE_DEAF,
	PHASE_OPCODE,
	PHASE_ADDRESS,
	PHASE_MODE,
	PHASE_DUMMY,
	PHASE_DATA,
};

/* All that happens between /CS falling and rising. */
struct norsim_frame {
	enum norsim_phase phase;
	const struct norsim_cmd *cmd;
	u64 selected_at;
	u32 hz;			/* the fastest clock so far */
	u32 addr;
	u32 len;		/* data bytes so far */
	u32 clocks;
	u8 lines;		/* that the chip uses in this phase */
	u8 left;		/* address bytes or dummy clocks to go */
	u8 shift;		/* the byte on its way in or out */
	u8 bits;		/* how much of it has moved */
	u8 opcode;
	u8 opcode_lines;	/* 0 in continuous-read mode */
	u8 mode;
	u8 noise;		/* XORed into a status read */
	u8 host_byte;		/* what the host sent first */
	bool stray;		/* it sent that on other lines than the chip listens to */
	bool saw_zero;		/* it sent something other than FFh */
	bool has_opcode;
	bool judged;		/* already counted, as a violation or as ignored */
	bool reset_enabled;	/* the command before this one was 66h */
	bool quad_wired;
};

enum norsim_work_kind {
	WORK_NONE,
	WORK_PROGRAM,
	WORK_ERASE,
	WORK_STATUS,
	WORK_OTP_LOCK,
	WORK_SUSPENDING,
};

/* A self-timed operation. The cells change only when it ends. */
struct norsim_work {
	enum norsim_work_kind kind;
	bool in_otp;
	bool suspendable;
	bool busy_clears_first;
	bool doomed;		/* the power fails at @cut_at */
	u8 cut_at;		/* in 256ths of @total_ns */
	u32 status;
	u32 status_mask;	/* the bits of @status that are written */
	u32 addr;
	u32 len;
	u64 total_ns;
	u64 done_ns;
	u64 kept_ns;		/* @done_ns at the last suspend */
	u8 data[NORSIM_PAGE];
};

struct norsim_stats {
	u64 ignored;
	u64 ops;
	u64 bus_ns;
	u64 busy_ns;
	u64 nv_status_writes;
	u64 nv_status3_writes;
	u64 volatile_status_writes;
	u64 last_status_write_bytes;
	u64 block_lock_writes;
	u64 programmed_bytes;
	u64 suspends;
	u64 min_resume_to_suspend_ns;
	u64 dirmap_ops;
	u64 poll_status_calls;
	u64 max_clock_hz;
	u64 opcodes[256];
};

struct norsim_log_entry {
	u32 addr;
	u32 len;
	u8 opcode;
	u8 lines[3];
};

/* The bits of one byte of the array that no longer change. */
struct norsim_worn_cell {
	u32 addr;
	u8 mask;
};

struct norsim_faults {
	struct norsim_worn_cell wont_program;
	struct norsim_worn_cell wont_erase;
	u32 switched_away;
	u32 cut_after;
	u32 cut_after_erases;
	u32 blank_when_cut;
	u32 stuck_busy;
	u32 min_run_us;
	u32 ignore_opcode;
	u32 status_stuck_mask;
	u32 corrupt_mask;
	u32 corrupt_reads;
};

struct norsim_chip {
	const struct norsim_part *part;
	struct device *dev;
	unsigned int cs;
	u64 now;

	/* What survives a power cut */
	struct norsim_array *array;
	DECLARE_BITMAP(weak, NORSIM_SIZE_MAX / NORSIM_SECTOR);
	u8 otp[NORSIM_OTP_MAX];
	u8 sfdp[NORSIM_SFDP_SIZE];
	u8 uid[NORSIM_UID_MAX];
	u32 jedec_id;
	u32 status_nv;
	bool otp_lock;		/* the EN25Q40A's, which is outside its status */

	/* What does not */
	u32 status;		/* the writable and the fixed bits only */
	DECLARE_BITMAP(locked, NORSIM_SIZE_MAX / NORSIM_SECTOR);
	bool powered;
	bool wel;
	bool stale_wel;		/* the next 05h shows a WEL that enables nothing */
	bool volatile_enabled;
	bool reset_enabled;
	bool enable_lost;	/* a fault swallowed 06h or 50h */
	bool resume_blocked;
	bool asleep;
	bool qpi;
	bool otp_mode;
	bool hpm;
	u8 wrap;		/* burst length; 0: off */
	const struct norsim_cmd *continuous;
	u64 quiet_until;	/* no command before this */
	u64 writable_at;
	u64 suspendable_at;
	u64 resumed_at;		/* 0: not since the last suspend or restart */
	struct norsim_work work;
	struct norsim_work parked;	/* the suspended operation */
	struct norsim_frame frame;
	u8 latch[NORSIM_PAGE];		/* data taken in this frame */

	/* Set from outside */
	u32 traits;
	u32 programs;		/* since @traits was set */
	u32 wp;
	u32 time_percent;
	u32 seed;
	struct rnd_state random;
	struct norsim_faults faults;

	/* The record */
	struct norsim_stats stats;
	u64 violations;
	char broken[NORSIM_KEPT_RULES][96];
	struct norsim_log_entry log[NORSIM_LOG_SIZE];
	u64 logged;
};

/* A run of bytes on one set of lines. Without @tx the host drives nothing. */
struct norsim_burst {
	const u8 *tx;
	u8 *rx;
	u32 len;
	u32 hz;			/* 0: takes no time */
	u8 lines;
	u8 idle;		/* IO3..IO0 as the host reads them when undriven */
};

static inline bool norsim_is(const struct norsim_chip *chip, u32 families)
{
	return chip->part->family & families;
}

static inline bool norsim_shows(const struct norsim_chip *chip, u32 traits)
{
	return chip->traits & traits;
}

/* The address of this command in the array, which has no use for the high bits. */
static inline u32 norsim_address(const struct norsim_chip *chip)
{
	return chip->frame.addr & (chip->part->size - 1);
}

/* wire.c */
u64 norsim_burst_ns(const struct norsim_burst *burst);
bool norsim_answers(const struct norsim_chip *chip);
u8 norsim_idle_byte(const struct norsim_burst *burst);
void norsim_begin_frame(struct norsim_chip *chip, bool quad_wired);
void norsim_select(struct norsim_chip *chip, u64 now, bool quad_wired);
void norsim_shift(struct norsim_chip *chip, const struct norsim_burst *burst);
void norsim_deselect(struct norsim_chip *chip);

/* commands.c */
const struct norsim_cmd *norsim_find_cmd(const struct norsim_chip *chip, u8 opcode);
bool norsim_admit(struct norsim_chip *chip);
void norsim_take_mode(struct norsim_chip *chip);
void norsim_finish(struct norsim_chip *chip);

/* write.c */
bool norsim_50h_lasts(const struct norsim_chip *chip);
void norsim_write_status(struct norsim_chip *chip);
void norsim_write_locks(struct norsim_chip *chip);
void norsim_program(struct norsim_chip *chip);
void norsim_erase(struct norsim_chip *chip);
void norsim_erase_chip(struct norsim_chip *chip);
void norsim_program_security(struct norsim_chip *chip);
void norsim_erase_security(struct norsim_chip *chip);

/* read.c */
bool norsim_begin_array(struct norsim_chip *chip);
bool norsim_begin_status(struct norsim_chip *chip);
bool norsim_begin_sfdp(struct norsim_chip *chip);
bool norsim_begin_uid(struct norsim_chip *chip);
bool norsim_begin_security(struct norsim_chip *chip);
u32 norsim_security_offset(const struct norsim_chip *chip);
u32 norsim_copy_array(struct norsim_chip *chip, u8 *buf, u32 len);
u8 norsim_give_array(struct norsim_chip *chip);
u8 norsim_give_status(struct norsim_chip *chip);
u8 norsim_give_lock(struct norsim_chip *chip);
u8 norsim_give_jedec_id(struct norsim_chip *chip);
u8 norsim_give_ids(struct norsim_chip *chip);
u8 norsim_give_device_id(struct norsim_chip *chip);
u8 norsim_give_uid(struct norsim_chip *chip);
u8 norsim_give_sfdp(struct norsim_chip *chip);
u8 norsim_give_security(struct norsim_chip *chip);

/* chip.c */
struct norsim_chip *norsim_chip_create(struct device *dev, unsigned int cs,
				       const struct norsim_part *part);
void norsim_chip_destroy(struct norsim_chip *chip);
u32 norsim_merge_status(const struct norsim_chip *chip, u32 old, u32 value, u32 mask);
void norsim_restart(struct norsim_chip *chip);
void norsim_power_off(struct norsim_chip *chip);
void norsim_power_on(struct norsim_chip *chip);
void norsim_advance(struct norsim_chip *chip, u64 now);
struct norsim_work *norsim_start(struct norsim_chip *chip, enum norsim_work_kind kind, u64 ns);
bool norsim_hits_parked(const struct norsim_chip *chip, u32 addr, u32 len);
void norsim_suspend(struct norsim_chip *chip);
void norsim_resume(struct norsim_chip *chip);
u32 norsim_status(const struct norsim_chip *chip);
unsigned int norsim_otp_locks(const struct norsim_chip *chip);

/* protect.c */
bool norsim_pattern_is_listed(const struct norsim_part *part, u32 status);
bool norsim_is_locked(const struct norsim_chip *chip, u32 addr, u32 len);
bool norsim_is_protected(const struct norsim_chip *chip, u32 addr, u32 len);
void norsim_set_lock(struct norsim_chip *chip, u32 addr, bool locked);
void norsim_set_all_locks(struct norsim_chip *chip, bool locked);

/* weak.c */
void norsim_mark_weak(struct norsim_chip *chip, u32 addr, u32 len);
void norsim_clear_weak(struct norsim_chip *chip, u32 addr, u32 len);
bool norsim_is_weak(const struct norsim_chip *chip, u32 addr);

/* rules.c */
bool norsim_too_soon(const struct norsim_chip *chip, u64 allowed_at);
void norsim_count_violation(struct norsim_chip *chip, u8 opcode, const char *rule);
bool norsim_violate(struct norsim_chip *chip, const char *rule);
bool norsim_ignore(struct norsim_chip *chip);

/* traits.c */
int norsim_parse_traits(char *text, u32 *traits);
int norsim_print_traits(char buf[NORSIM_TRAITS_TEXT], u32 traits);
u32 norsim_default_traits(void);

#endif
