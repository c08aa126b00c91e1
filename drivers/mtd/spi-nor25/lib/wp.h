/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The model of write protection.
 *
 * The BP bits of the status register protect one range, at the top or bottom of the
 * chip, in one of a few sizes. The register has a "live" (volatile) and a "stored"
 * (non-volatile) copy, each with its own range.
 *
 * An unlock removes bytes from the range, and is recorded as an extent. A later lock of
 * those bytes undoes it. A lock of exactly an unlock's range may relock less than it
 * requests: with 0-64 KiB locked, unlocking and locking 0-100 KiB gives 0-64 KiB again.
 * Any other lock is a "new" lock, and is refused unless the chip can protect exactly the
 * result.
 *
 * If the chip cannot protect exactly what an unlock leaves, the BP bits stay as they are,
 * and the unlocked bytes are a "window". To write there, the driver reduces the chip's
 * range for a while, which is called "lowering". So a byte is "protected" if the BP bits
 * cover it, and "locked" if it is also outside every window. A "frozen" register is one
 * that SRP1, or SRP0 with a low /WP, has made read-only.
 *
 * For example, on a W25Q40CL:
 *
 *   Call                  BP bits protect    Window
 *   lock   0-128 KiB      0-128 KiB          none
 *   unlock 64-68 KiB      0-128 KiB          64-68 KiB
 *   write at 64 KiB       0-64 KiB, briefly  64-68 KiB
 *   write at 96 KiB       (fails with -EROFS)
 *   lock   64-68 KiB      0-128 KiB          none
 */

#ifndef NOR25_LIB_WP_H
#define NOR25_LIB_WP_H

#include <linux/bitmap.h>
#include <linux/device.h>
#include <linux/ratelimit.h>
#include <linux/sched.h>

#include "status.h"

/* wp.c */

/* How the status register itself is protected, as selected by SRP1 and SRP0. */
enum nor25_srp_mode {
	NOR25_SRP_SOFTWARE,
	NOR25_SRP_HARDWARE,
	NOR25_SRP_POWER_CYCLE,
	NOR25_SRP_PERMANENT,
	NOR25_SRP_MODES
};

/*
 * The copies of the status register. For a part without volatile writes only NOR25_LIVE
 * is used, and it then survives a power cycle.
 */
enum nor25_copy {
	NOR25_LIVE,
	NOR25_STORED,
	NOR25_COPIES
};

/* As an argument, this matches every process. In an extent, it means an unknown process. */
#define NOR25_ANY_CALLER	0

/**
 * nor25_caller() - identify the calling process
 *
 * The start time is included because a later process may reuse the PID.
 *
 * Context: Process context. Does not sleep.
 * Return: a number that is the same for all threads of the process.
 */
static inline u64 nor25_caller(void)
{
	return current->group_leader->start_time * PID_MAX_LIMIT + current->tgid;
}

/**
 * struct nor25_extent - bytes that were protected until an unlock, and are still unlocked
 * @range: those bytes
 * @requested: the range that the unlock requested, by which a later lock is recognized as
 *	its undo. Only the size and the alignment must agree, so unlocks of 0-4K and 4-8K can
 *	share an extent. An empty range means that the requests have been forgotten, and that
 *	any lock within the extent counts as an undo.
 * @caller: the process that unlocked the bytes, from nor25_caller()
 * @by_volatile: the unlock was made with &nor25_wp_rules.volatile_only set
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
 * @spare: an array of the same size, in which the next list is built
 * @count: the number of extents
 * @bp_encoding: the copy's status bits before the first of these unlocks, so that
 *	undoing them can bring back the same BP encoding
 * @cleared_srp0: an unlock has cleared the copy's SRP0, so undoing it sets SRP0 again
 */
struct nor25_extent_list {
	struct nor25_extent *extents;
	struct nor25_extent *spare;
	unsigned int count;
	u16 bp_encoding;
	bool cleared_srp0;
};

/**
 * nor25_extents_end() - the end of a list, for a loop over its extents
 * @list: the list
 *
 * Context: Any context.
 * Return: the address just past the last extent.
 */
static inline const struct nor25_extent *nor25_extents_end(const struct nor25_extent_list *list)
{
	return list->extents + list->count;
}

/**
 * struct nor25_last_unlock - the most recent unlock of one process
 * @caller: the process, from nor25_caller()
 * @range: the range that it requested
 * @nothing_locked: a bit for each copy in which no byte of @range was locked
 *
 * It is packed because each chip holds an array of them, of which padding would be a third.
 */
struct nor25_last_unlock {
	u64 caller;
	struct nor25_range range;
	u8 nothing_locked;
} __packed;

#define NOR25_LAST_UNLOCKS	16

/**
 * struct nor25_wp - the whole state of a chip's protection
 * @bits: what is known about the status register
 * @unlocked: the unlocked extents of each copy of the register
 * @memory: the one allocation that holds all the arrays of @unlocked
 * @capacity: the capacity of each of those arrays, in extents
 * @last_unlocks: one entry for each process, the most recent first
 * @logged: a bit for each message of wp-log.c that is printed only once
 */
struct nor25_wp {
	struct nor25_status_bits bits;
	struct nor25_extent_list unlocked[NOR25_COPIES];
	struct nor25_extent *memory;
	unsigned int capacity;
	struct nor25_last_unlock last_unlocks[NOR25_LAST_UNLOCKS];
	unsigned long logged;
};

/**
 * struct nor25_wp_rules - what the board and its owner allow
 * @volatile_only: locks and unlocks change only the live copy
 * @no_new_locks: a lock may only undo an earlier unlock
 * @no_wp: SRP0 must not be set, because a low /WP would then freeze the register
 * @four_lines: the device is wired with four data lines
 * @store_qe: QE may be stored even with fewer than four lines
 * @allow_permanent: the register may be frozen permanently
 * @no_windows: an unlock that would need a window is refused. The adapter for spi-nor
 *	sets this, because spi-nor cannot lower the protection for a write.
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

/**
 * nor25_locks_set_srp0() - whether a new lock also sets SRP0, so that /WP can guard it
 * @rules: what the board and its owner allow
 *
 * On four lines it does not: /WP guards nothing as a data line, and if it idles low it could
 * freeze the register permanently.
 *
 * Context: Any context.
 * Return: true if it does.
 */
static inline bool nor25_locks_set_srp0(const struct nor25_wp_rules *rules)
{
	return !rules->four_lines && !rules->no_wp;
}

enum nor25_wp_request_kind {
	NOR25_WP_LOCK,			/* lock @range */
	NOR25_WP_UNLOCK,		/* unlock @range */
	NOR25_WP_LOCK_FOR_BOARD,	/* unlock all if @on, then lock @range, if any */
	NOR25_WP_SET_RANGE,		/* unlock all, then lock @range, if any */
	NOR25_WP_SET_MODE,		/* set SRP1 and SRP0 to @mode */
	NOR25_WP_STORE_PIN_DISABLE,	/* store @on in QE or WPDIS */
};

struct nor25_wp_request {
	enum nor25_wp_request_kind kind;
	struct nor25_range range;
	enum nor25_srp_mode mode;
	bool on;
	u64 caller;
};

/**
 * nor25_is_for_blocks() - whether a request concerns the block locks while WPS is set
 * @request: the request
 *
 * Context: Any context.
 * Return: true for a lock or an unlock, false if it always goes to the status register.
 */
static inline bool nor25_is_for_blocks(const struct nor25_wp_request *request)
{
	return request->kind != NOR25_WP_SET_MODE && request->kind != NOR25_WP_STORE_PIN_DISABLE;
}

/* The size of the buffer for a log message. */
#define NOR25_MESSAGE_SIZE	160

/**
 * struct nor25_wp_decision - a request, and the result of nor25_wp_decide()
 * @part: the description of the chip
 * @rules: what the board and its owner allow
 * @wp: the state before the request
 * @request: the request
 * @ncopies: 1 if the request changes only the live copy, 2 if the stored one as well
 * @nothing_locked: bit N is set if this process's latest unlocks of this range, counting
 *	this request, have found nothing locked in copy N. Its lock then has no unlock of its
 *	own to undo there.
 * @old_bits: the status bits of each copy before the request
 * @bits: the new status bits of each copy
 * @unlocked: the new extents of each copy
 * @goal: @bits in the form that nor25_status_plan() takes
 * @must_apply: the caller must apply the result. This is set on success, even if no bit
 *	changes, and also by a refused lock that undoes the caller's own unlock.
 * @needs_write_test: the unlock opens a window, so the caller must first test that the
 *	status register accepts writes
 * @stores_new_lock: a new lock, not an undo, extends the range that survives a power cycle
 * @sets_srp0: a new lock has set SRP0
 * @hit_no_new_locks: the request is refused because of &nor25_wp_rules.no_new_locks
 * @message: a line for the log, or the empty string
 * @message_limit: the rate limit for this kind of @message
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
	u16 old_bits[NOR25_COPIES];
	u16 bits[NOR25_COPIES];
	struct nor25_extent_list unlocked[NOR25_COPIES];
	struct nor25_status_goal goal;
	bool must_apply;
	bool needs_write_test;
	bool stores_new_lock;
	bool sets_srp0;
	bool hit_no_new_locks;
	char message[NOR25_MESSAGE_SIZE];
	struct ratelimit_state *message_limit;
};

#define NOR25_BOTH_COPIES	(BIT(NOR25_LIVE) | BIT(NOR25_STORED))

/*
 * Sets the log message of a decision, and evaluates to @err. As with dev_warn_ratelimited(),
 * each call site has its own rate limit, so that one kind of message cannot hide another.
 */
#define nor25_set_message(decision, err, ...) ({					\
	static DEFINE_RATELIMIT_STATE(_limit, DEFAULT_RATELIMIT_INTERVAL,		\
				      DEFAULT_RATELIMIT_BURST);				\
	struct nor25_wp_decision *_d = (decision);					\
											\
	snprintf(_d->message, sizeof(_d->message), __VA_ARGS__);			\
	_d->message_limit = &_limit;							\
	(err);										\
})

struct nor25_blocks;
int nor25_wp_decide(struct nor25_wp_decision *d, struct nor25_blocks *blocks);

/* wp-log.c */

void nor25_wp_log_srp0(struct device *dev, const struct nor25_part *part, u16 status);
void nor25_wp_log_result(struct device *dev, struct nor25_wp *wp,
			 const struct nor25_wp_decision *d);

/* extents.c */

int nor25_extents_reserve(struct nor25_wp *wp);
void nor25_extents_free(void *wp);
u32 nor25_extents_bytes(const struct nor25_extent_list *unlocked, struct nor25_range range,
			u64 caller);
bool nor25_extents_match_unlock(const struct nor25_extent_list *unlocked, struct nor25_range range);
void nor25_extents_add(struct nor25_extent_list *to, const struct nor25_extent_list *from,
		       struct nor25_extent new);
void nor25_extents_remove(struct nor25_extent_list *to, const struct nor25_extent_list *from,
			  struct nor25_range range, u64 caller);
const struct nor25_last_unlock *nor25_last_unlock_find(const struct nor25_wp *wp,
						       const struct nor25_wp_request *request);
void nor25_wp_commit(struct nor25_wp *wp, const struct nor25_wp_decision *d);

/* lowering.c */

/*
 * How long the protection stays lowered once the wear budget is used up; see lowering.c.
 * The manual promises that the lock is back within three hours, and a kernel timer can fire
 * an eighth late, so this is two and a half.
 */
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
void nor25_wp_accept_failed_restore(const struct nor25_part *part, struct nor25_wp *wp,
				    u16 unsupported);

/* blocks.c */

#define NOR25_OP_WRSR3		0x11
#define NOR25_OP_RDSR3		0x15
#define NOR25_OP_LOCK_BLOCK	0x36
#define NOR25_OP_UNLOCK_BLOCK	0x39
#define NOR25_OP_READ_LOCK	0x3d

/* WPS is in the answer to RDSR3, and the lock bit in the answer to read block lock (3Dh). */
#define NOR25_WPS		BIT(2)
#define NOR25_BLOCK_LOCKED	BIT(0)

/* In the first and the last 64 KiB, each 4 KiB sector has a lock and counts as a block. */
#define NOR25_MAX_BLOCKS	(SZ_16M / SZ_64K - 2 + 2 * SZ_64K / SZ_4K)

/**
 * struct nor25_blocks - the state of a chip's block locks, with a bit for each block
 * @unlocked: the blocks that the chip leaves writable. At power-up there are none.
 * @by_unlock: the blocks that an unlock request has unlocked, and no lock has locked again
 * @requested: the range of the last unlock that changed a block, until a lock overlaps it
 * @caller: the process that made that unlock
 * @by_caller: the blocks of @by_unlock that @caller has unlocked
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

/**
 * nor25_blocks_equal() - compare two sets of block locks
 * @a: one set
 * @b: another set
 *
 * Context: Any context.
 * Return: true if the same blocks are unlocked in both, whoever unlocked them.
 */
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
