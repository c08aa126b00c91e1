/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef NOR25_ARRAY_H
#define NOR25_ARRAY_H

#include <linux/sched/signal.h>

#include "chip.h"

/* What a reader gets at a time while it holds up a write or an erase. */
#define NOR25_SHORT_TURN	SZ_4K

/**
 * struct nor25_array - the memory array, for the files named below
 * @chip: the chip, whose bus every caller holds
 * @board: what the board asks for
 * @verify_writes: every job is read back and compared; set through verify.c
 * @writing: a write has let go of the bus between two of its pages
 * @suspends: erase suspends, counted by suspend.c
 * @read_backs: jobs that were read back, counted by verify.c
 * @ignored: those of them that had not been done, counted by verify.c
 */
struct nor25_array {
	struct nor25_chip *chip;
	const struct nor25_board *board;
	bool verify_writes;
	bool writing;
	u32 suspends;
	u32 read_backs;
	u32 ignored;
};

/*
 * Whether a write or an erase that has got as far as @addr should end there, for
 * a fatal signal. It does so only between two erase blocks: a filesystem, which
 * could not take the error, never spans two in one call.
 */
static inline bool nor25_array_should_stop(const struct nor25_array *array, u32 addr)
{
	return IS_ALIGNED(addr, array->board->erase_size) && !(current->flags & PF_KTHREAD) &&
	       fatal_signal_pending(current);
}

/* write.c */
int nor25_write(struct nor25_array *array, u32 addr, const u8 *buf, u32 len, size_t *done);

/* erase.c */
int nor25_erase(struct nor25_array *array, u32 addr, u32 len, u32 *done);

/* read.c */
bool nor25_read_may_be_silence(const u8 *buf, u32 len);
int nor25_read(struct nor25_array *array, u32 addr, u8 *buf, u32 len, size_t *done);

/* suspend.c */
void nor25_suspend_allow(struct nor25_array *array, struct nor25_range block);
int nor25_suspend_wait_for_block(struct nor25_array *array, u32 addr, u32 len);
int nor25_suspend_or_finish(struct nor25_array *array, u32 addr, u32 len);
int nor25_suspend_end(struct nor25_array *array);

/* trial.c */
int nor25_trial_at_probe(struct nor25_array *array);
int nor25_trial_read(struct nor25_array *array, u32 addr, const u8 *buf, u32 len);
int nor25_trial_program(struct nor25_array *array, u8 page[NOR25_PAGE_SIZE], u32 addr,
			const u8 *data, u32 len);

/* verify.c */
void nor25_verify_set_writes(struct nor25_array *array, bool on);
int nor25_verify_power(struct nor25_array *array);
int nor25_verify_job(struct nor25_array *array, bool *confirmed);
int nor25_verify_data(struct nor25_array *array, u32 command, u32 addr, const u8 *data, u32 len);
int nor25_verify_unconfirmed(struct nor25_array *array, u32 addr, const u8 *data, u32 len);

#endif
