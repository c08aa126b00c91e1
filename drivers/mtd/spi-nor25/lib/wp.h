/* SPDX-License-Identifier: GPL-2.0-only */
/* The model of write protection: requests, and what they make of its state. */

#ifndef NOR25_LIB_WP_H
#define NOR25_LIB_WP_H

#include <linux/bitmap.h>
#include <linux/sched.h>

#include "status.h"

/* wp.c */

/* How the status register itself is protected: its SRP1 and SRP0. */
enum nor25_srp_mode {
	NOR25_SRP_SOFTWARE,
	NOR25_SRP_HARDWARE,
	NOR25_SRP_POWER_CYCLE,
	NOR25_SRP_PERMANENT,
	NOR25_SRP_MODES
};

/* A part without volatile writes has only the first, and that lasts. */
enum nor25_copy {
	NOR25_LIVE,
	NOR25_STORED,
	NOR25_COPIES
};

/* Stands for every process in a search, and for an unknown one in a record. */
#define NOR25_ANY_CALLER	0

/* Identifies the calling process. Its ID alone may be used again by a later one. */
static inline u64 nor25_caller(void)
{
	return current->group_leader->start_time * PID_MAX_LIMIT + current->tgid;
}

/**
 * struct nor25_extent - bytes that were protected until an unlock, and are still unlocked
 * @range: those bytes
 * @requested: the range that the unlock named. Unlocks of neighbouring ranges of the same
 *	       size share the extent. If it is empty, any range may have been named.
 * @caller: the process that unlocked them
 * @by_volatile: the unlock was a volatile one
 */
struct nor25_extent {
	struct nor25_range range;
	struct nor25_range requested;
	u64 caller;
	bool by_volatile;
};

/**
 * struct nor25_extent_list - what unlocks have removed from one copy since the probe
 * @extents: sorted by address, and without overlaps
 * @spare: an array of the same size, in which the next state is built
 * @count: how many extents there are
 * @bp_encoding: the copy's bits before the first of them
 * @cleared_srp0: an unlock has cleared the copy's SRP0
 */
struct nor25_extent_list {
	struct nor25_extent *extents;
	struct nor25_extent *spare;
	unsigned int count;
	u16 bp_encoding;
	bool cleared_srp0;
};

#define nor25_for_each_extent(extent, unlocked) \
	for (extent = (unlocked)->extents; extent < (unlocked)->extents + (unlocked)->count; extent++)

/* A process's last unlock. @nothing_locked has a bit for each copy in which it found nothing locked. */
struct nor25_last_unlock {
	u64 caller;
	struct nor25_range range;
	u8 nothing_locked;
};

#define NOR25_LAST_UNLOCKS	16

/**
 * struct nor25_wp - the whole state of a chip's protection
 * @bits: the status register
 * @unlocked: for each copy of it
 * @memory: holds their arrays
 * @room: the length of each of those arrays
 * @last_unlocks: one for each process, the latest first
 */
struct nor25_wp {
	struct nor25_status_bits bits;
	struct nor25_extent_list unlocked[NOR25_COPIES];
	struct nor25_extent *memory;
	unsigned int room;
	struct nor25_last_unlock last_unlocks[NOR25_LAST_UNLOCKS];
};

/**
 * struct nor25_wp_rules - what the board and its owner allow
 * @volatile_only: changes last only until the chip loses power
 * @no_new_locks: a lock only puts back what an unlock took
 * @no_wp: /WP must not hold the register
 * @four_lines: the node has four data lines
 * @store_qe: QE may be stored on fewer
 * @allow_permanent: the register may be frozen for good
 * @no_windows: the caller cannot lower the protection for a write
 */
struct nor25_wp_rules {
	bool volatile_only;
	bool no_new_locks;
	bool no_wp;
	bool four_lines;
	bool store_qe;
	bool allow_permanent;
	bool no_windows;
};

enum nor25_wp_request_kind {
	NOR25_WP_LOCK,		/* the range */
	NOR25_WP_UNLOCK,		/* the range */
	NOR25_WP_LOCK_FOR_BOARD,	/* the range, if any; with "on", all else is unlocked */
	NOR25_WP_SET_MODE,		/* the mode */
	NOR25_WP_STORE_PIN_DISABLE,	/* QE or WPDIS, as "on" says */
};

struct nor25_wp_request {
	enum nor25_wp_request_kind kind;
	struct nor25_range range;
	enum nor25_srp_mode mode;
	bool on;
	u64 caller;
};

/* Whether @request goes to the block locks while WPS is set. */
static inline bool nor25_is_for_blocks(const struct nor25_wp_request *request)
{
	return request->kind != NOR25_WP_SET_MODE && request->kind != NOR25_WP_STORE_PIN_DISABLE;
}

/* Room for a line of the log. */
#define NOR25_MESSAGE_SIZE	160

/**
 * struct nor25_wp_decision - a request, and what it comes to
 * @part: the chip
 * @rules: what the board and its owner allow
 * @wp: the state before the request
 * @request: the request
 * @ncopies: it reaches the live copy and, if this is two, the stored one
 * @nothing_locked: a bit for each copy in which this unlock, or the unlock that this lock pairs with,
 *	   has found nothing locked
 * @bits: the new settings of each copy
 * @unlocked: the new record of each copy
 * @goal: where the status register must be taken for that
 * @must_write: the chip must be written. That holds even after a refusal, if that puts
 *		back what the caller had unlocked.
 * @needs_write_test: the unlock works only if the register takes writes, which is not known yet
 * @stores_new_lock: bytes will be locked after a power cycle that were not before
 * @sets_srp0: a new lock has set SRP0
 * @hit_no_new_locks: that switch is why the request is refused
 * @message: a line for the log, or the empty string
 *
 * The caller fills in the first four members, and leaves the others zero.
 */
struct nor25_wp_decision {
	const struct nor25_part *part;
	const struct nor25_wp_rules *rules;
	const struct nor25_wp *wp;
	struct nor25_wp_request request;
	unsigned int ncopies;
	u8 nothing_locked;
	u16 bits[NOR25_COPIES];
	struct nor25_extent_list unlocked[NOR25_COPIES];
	struct nor25_status_goal goal;
	bool must_write;
	bool needs_write_test;
	bool stores_new_lock;
	bool sets_srp0;
	bool hit_no_new_locks;
	char message[NOR25_MESSAGE_SIZE];
};

#define NOR25_BOTH_COPIES	(BIT(NOR25_LIVE) | BIT(NOR25_STORED))

/* Gives a decision its line for the log, and evaluates to @err. */
#define nor25_set_message(d, err, ...)	(snprintf((d)->message, NOR25_MESSAGE_SIZE, __VA_ARGS__), (err))

struct nor25_blocks;
int nor25_wp_decide(struct nor25_wp_decision *d, struct nor25_blocks *blocks);

/* extents.c */

int nor25_extents_reserve(struct nor25_wp *wp);
void nor25_extents_free(void *wp);
u32 nor25_extents_bytes(const struct nor25_extent_list *unlocked, struct nor25_range range, u64 caller);
bool nor25_extents_match_unlock(const struct nor25_extent_list *unlocked, struct nor25_range range);
void nor25_extents_add(struct nor25_extent_list *to, const struct nor25_extent_list *from,
		       struct nor25_extent new);
void nor25_extents_remove(struct nor25_extent_list *to, const struct nor25_extent_list *from,
			  struct nor25_range range, u64 caller);
const struct nor25_last_unlock *nor25_last_unlock_find(const struct nor25_wp *wp,
						       const struct nor25_wp_request *request);
void nor25_wp_commit(struct nor25_wp *wp, const struct nor25_wp_decision *d);

/* lowering.c */

/* A timer of this length may be an eighth late, and still ends within three hours. */
#define NOR25_LONG_HOLD_MS	(150 * 60 * MSEC_PER_SEC)

enum nor25_lowering_event {
	NOR25_LOWERING_WRITE,
	NOR25_LOWERING_TIMER,
	NOR25_LOWERING_SUSPEND,
	NOR25_LOWERING_SHUTDOWN,
};

/**
 * struct nor25_lowering - the state of nor25_lowering_decide(); all zero at first
 * @hold_ms: how long the protection stays lowered after each write
 * @until_ms: when that time ends
 * @full_at_ms: when the token bucket will be full again
 */
struct nor25_lowering {
	s64 hold_ms;
	s64 until_ms;
	s64 full_at_ms;
};

bool nor25_lowering_decide(struct nor25_lowering *lowering, enum nor25_lowering_event event,
			   s64 now_ms);

/* wp-state.c */

u32 nor25_wp_locked_bytes(const struct nor25_part *part, const struct nor25_wp *wp,
			  struct nor25_range range);
bool nor25_wp_next_window(const struct nor25_part *part, const struct nor25_wp *wp,
			  struct nor25_range *window);
void nor25_status_set_cause(struct nor25_status_bits *bits, enum nor25_cause cause);
void nor25_wp_init(const struct nor25_part *part, struct nor25_wp *wp, u16 live);
void nor25_wp_adopt_changes(const struct nor25_part *part, struct nor25_wp *wp);
void nor25_wp_restore_failed(const struct nor25_part *part, struct nor25_wp *wp, u16 unsupported);

/* blocks.c */

#define NOR25_OP_RDSR3		0x15
#define NOR25_OP_LOCK_BLOCK	0x36
#define NOR25_OP_UNLOCK_BLOCK	0x39
#define NOR25_OP_READ_LOCK	0x3d

/* The bits that count in the answers to 15h and to 3Dh. */
#define NOR25_WPS		BIT(2)
#define NOR25_BLOCK_LOCKED	BIT(0)

/* In the first and the last 64 KiB, each sector counts as a block. */
#define NOR25_MAX_BLOCKS	(SZ_16M / SZ_64K - 2 + 2 * SZ_64K / SZ_4K)

/**
 * struct nor25_blocks - the state of a chip's block locks, with a bit for each block
 * @unlocked: the chip lets it be changed. At power-up, none is.
 * @by_unlock: an unlock has made it so, and no lock has put that back
 * @requested: the range of the last unlock that took a block, until that is locked back
 * @caller: the process that made that unlock
 * @by_caller: the blocks of @by_unlock that it has taken
 */
struct nor25_blocks {
	DECLARE_BITMAP(unlocked, NOR25_MAX_BLOCKS);
	DECLARE_BITMAP(by_unlock, NOR25_MAX_BLOCKS);
	struct nor25_range requested;
	u64 caller;
	DECLARE_BITMAP(by_caller, NOR25_MAX_BLOCKS);
};

/* The bytes that share one lock, and its bit in &struct nor25_blocks. */
struct nor25_block {
	struct nor25_range range;
	unsigned int bit;
};

static inline bool nor25_blocks_equal(const struct nor25_blocks *a, const struct nor25_blocks *b)
{
	return bitmap_equal(a->unlocked, b->unlocked, NOR25_MAX_BLOCKS);
}

bool nor25_block_next(const struct nor25_part *part, struct nor25_range range,
		      struct nor25_block *block);
u32 nor25_blocks_locked_bytes(const struct nor25_part *part, const struct nor25_blocks *blocks,
			      struct nor25_range range);
bool nor25_blocks_next_locked(const struct nor25_part *part, const struct nor25_blocks *blocks,
			      struct nor25_range *range);
int nor25_blocks_decide(struct nor25_wp_decision *d, struct nor25_blocks *blocks);

#endif
