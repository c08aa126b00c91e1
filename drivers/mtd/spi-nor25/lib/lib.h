/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Pure decisions: no I/O, no locks, no state but what the caller passes in.
 * The driver, the fixups for spi-nor and KUnit all compile these same files.
 */

#ifndef NOR25_LIB_H
#define NOR25_LIB_H

#include <linux/bitmap.h>
#include <linux/minmax.h>
#include <linux/mtd/spi-nor25.h>
#include <linux/sched.h>

static inline u32 nor25_rest_of_page(u32 addr, u32 len)
{
	return min(len, NOR25_PAGE_SIZE - addr % NOR25_PAGE_SIZE);
}

/* protect.c */

/* @end is exclusive. The empty range is always { 0, 0 }. */
struct nor25_range {
	u32 start;
	u32 end;
};

/* The two ranges that a chip can protect on either side of an impossible one. */
struct nor25_nearest {
	struct nor25_range less;
	struct nor25_range more;
};

/* Room for nor25_range_text(). */
#define NOR25_RANGE_TEXT	sizeof("0x000000-0x000000")

static inline struct nor25_range nor25_range_at(u32 start, u32 len)
{
	return (struct nor25_range){ start, start + len };
}

static inline struct nor25_range nor25_whole_chip(const struct nor25_part *part)
{
	return nor25_range_at(0, part->size);
}

static inline u32 nor25_range_size(struct nor25_range range)
{
	return range.end - range.start;
}

static inline bool nor25_range_covers(struct nor25_range outer, struct nor25_range inner)
{
	return !inner.end || (outer.start <= inner.start && inner.end <= outer.end);
}

static inline bool nor25_range_equals(struct nor25_range a, struct nor25_range b)
{
	return a.start == b.start && a.end == b.end;
}

static inline bool nor25_range_overlaps(struct nor25_range a, struct nor25_range b)
{
	return a.start < b.end && b.start < a.end;
}

struct nor25_range nor25_range_span(struct nor25_range a, struct nor25_range b);
struct nor25_range nor25_range_common(struct nor25_range a, struct nor25_range b);
bool nor25_range_join(struct nor25_range *range, struct nor25_range more);
const char *nor25_range_text(char text[NOR25_RANGE_TEXT], struct nor25_range range);
u16 nor25_protect_mask(const struct nor25_part *part);
struct nor25_range nor25_protect_decode(const struct nor25_part *part, u16 status);
int nor25_protect_encode(const struct nor25_part *part, struct nor25_range range);
bool nor25_protect_next(const struct nor25_part *part, struct nor25_range *range);
int nor25_protect_change(const struct nor25_part *part, u16 status, struct nor25_range request,
			 bool lock, struct nor25_nearest *nearest);

/* status-plan.c */

/* SRP0, which is in the same place on every part. */
#define NOR25_SRP0	BIT(7)

static inline u16 nor25_replace_bits(u16 value, u16 mask, u16 bits)
{
	return (value & ~mask) | (bits & mask);
}

/* QE or WPDIS: the bit that surely takes the /WP pin out of play, if the part has one. */
static inline u16 nor25_wp_off_bit(const struct nor25_part *part)
{
	if (part->features & NOR25_FIXED_QE)
		return 0;

	return part->status->quad_enable | part->status->wp_disable;
}

/* Whether no power cycle ends the freeze of a register that reads as @status. */
static inline bool nor25_is_frozen_for_good(const struct nor25_part *part, u16 status)
{
	return (status & part->status->srp1) && (status & NOR25_SRP0) &&
	       !(part->features & NOR25_SRL);
}

/* What would explain a register that is not as expected. Only nor25_status_expect() sets it. */
enum nor25_cause {
	NOR25_BY_ANYONE,
	NOR25_BY_OWN_WRITE,
	NOR25_BY_POWER_LOSS,
};

/**
 * struct nor25_status_bits - all that the driver knows about the status register
 * @live: S15..S0, as last read
 * @stored: the settings that a power cycle would leave
 * @wanted: the settings that should be live between calls
 * @lowering: the bits of @wanted that are flipped for now, to write into a window
 * @expected: the settings that @live should show. They are @wanted with @lowering,
 *	      unless the chip has refused those. The difference is then owed.
 * @cause: what would explain it if @live shows others
 * @stored_unknown: a stored write broke off, so @stored must be written again
 *
 * The register has a live copy, which is in force, and a stored one, which
 * replaces it at power-up. A volatile write changes the live copy, and a stored
 * write both. Only the live copy can be read, so at probe it is taken for both.
 */
struct nor25_status_bits {
	u16 live;
	u16 stored;
	u16 wanted;
	u16 lowering;
	u16 expected;
	enum nor25_cause cause;
	bool stored_unknown;
};

/**
 * struct nor25_status_request - a change of the status register
 * @mask: the settings to change
 * @bits: their new values
 * @one_time: OTP lock bits to set, for good
 * @store: the change is to outlast a power cycle. On a part without volatile
 *	   writes, every change does.
 *
 * The empty request only makes the live copy what is wanted already.
 */
struct nor25_status_request {
	u16 mask;
	u16 bits;
	u16 one_time;
	bool store;
};

/* Where a change is to end. The members are as in the two structures above. */
struct nor25_status_goal {
	u16 stored;
	u16 wanted;
	u16 lowering;
	u16 one_time;
	bool store;
};

struct nor25_status_write {
	u16 value;
	bool store;
};

/**
 * struct nor25_status_plan - how to reach a goal
 * @writes: to be done in this order
 * @nwrites: how many of them; zero if the register is there already
 * @stores: the plan changes the stored copy, and not only the live one
 * @undo: puts the old value back, if the chip takes only a part of the writes
 * @stored: the stored settings after the writes
 * @wanted: the settings that should then be live. After a stored write they are
 *	    not yet: that takes a second plan.
 */
struct nor25_status_plan {
	struct nor25_status_write writes[3];
	unsigned int nwrites;
	bool stores;
	struct nor25_status_write undo;
	u16 stored;
	u16 wanted;
};

u16 nor25_status_settings(const struct nor25_part *part);
u16 nor25_status_target(const struct nor25_part *part, const struct nor25_status_goal *goal);
struct nor25_status_goal nor25_status_goal(const struct nor25_status_bits *bits,
					   const struct nor25_status_request *request);
int nor25_status_plan(const struct nor25_part *part, const struct nor25_status_bits *bits,
		      const struct nor25_status_goal *goal, struct nor25_status_plan *plan);
void nor25_status_record(struct nor25_status_bits *bits, const struct nor25_status_goal *goal,
			 const struct nor25_status_plan *plan);
bool nor25_status_is_owed(const struct nor25_part *part, const struct nor25_status_bits *bits);

/* locks.c */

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
 * struct nor25_unlocks - what unlocks have removed from one copy since the probe
 * @extents: sorted by address, and without overlaps
 * @spare: an array of the same size, in which the next state is built
 * @count: how many extents there are
 * @spelling: the copy's bits before the first of them
 * @took_srp0: an unlock has cleared the copy's SRP0
 */
struct nor25_unlocks {
	struct nor25_extent *extents;
	struct nor25_extent *spare;
	unsigned int count;
	u16 spelling;
	bool took_srp0;
};

#define nor25_for_each_extent(extent, unlocks) \
	for (extent = (unlocks)->extents; extent < (unlocks)->extents + (unlocks)->count; extent++)

/* A process's last unlock. @empty has a bit for each copy in which it found nothing locked. */
struct nor25_last_unlock {
	u64 caller;
	struct nor25_range range;
	u8 empty;
};

#define NOR25_LAST_UNLOCKS	16

/**
 * struct nor25_locks - the whole state of a chip's protection
 * @bits: the status register
 * @unlocks: for each copy of it
 * @memory: holds their arrays
 * @room: the length of each of those arrays
 * @last_unlocks: one for each process, the latest first
 */
struct nor25_locks {
	struct nor25_status_bits bits;
	struct nor25_unlocks unlocks[NOR25_COPIES];
	struct nor25_extent *memory;
	unsigned int room;
	struct nor25_last_unlock last_unlocks[NOR25_LAST_UNLOCKS];
};

/**
 * struct nor25_lock_rules - what the board and its owner allow
 * @volatile_only: changes last only until the chip loses power
 * @no_new_locks: a lock only puts back what an unlock took
 * @no_wp: /WP must not hold the register
 * @four_lines: the node has four data lines
 * @store_qe: QE may be stored on fewer
 * @allow_permanent: the register may be frozen for good
 * @no_windows: the caller cannot lower the protection for a write
 */
struct nor25_lock_rules {
	bool volatile_only;
	bool no_new_locks;
	bool no_wp;
	bool four_lines;
	bool store_qe;
	bool allow_permanent;
	bool no_windows;
};

enum nor25_lock_kind {
	NOR25_LOCK,		/* the range */
	NOR25_UNLOCK,		/* the range */
	NOR25_LOCK_FOR_BOARD,	/* the range, if any; with "on", all else is unlocked */
	NOR25_SET_MODE,		/* the mode */
	NOR25_STORE_WP_OFF,	/* QE or WPDIS, as "on" says */
};

struct nor25_lock_request {
	enum nor25_lock_kind kind;
	struct nor25_range range;
	enum nor25_srp_mode mode;
	bool on;
	u64 caller;
};

/* Whether @request goes to the block locks while WPS is set. */
static inline bool nor25_is_for_blocks(const struct nor25_lock_request *request)
{
	return request->kind != NOR25_SET_MODE && request->kind != NOR25_STORE_WP_OFF;
}

/* Room for a line of the log. */
#define NOR25_NOTE_SIZE	160

/**
 * struct nor25_decision - a request, and what it comes to
 * @part: the chip
 * @rules: what the board and its owner allow
 * @locks: the state before the request
 * @request: the request
 * @copies: it reaches the live copy and, if this is two, the stored one
 * @empty: a bit for each copy in which this unlock, or the unlock that this lock pairs with,
 *	   has found nothing locked
 * @bits: the new settings of each copy
 * @unlocks: the new record of each copy
 * @goal: where the status register must be taken for that
 * @must_write: the chip must be written. That holds even after a refusal, if that puts
 *		back what the caller had unlocked.
 * @needs_window: the unlock works only if the register takes writes, which is not known yet
 * @stores_new_lock: bytes will be locked after a power cycle that were not before
 * @selects_hardware: a new lock has set SRP0
 * @meets_no_new_locks: that switch is why the request is refused
 * @note: a line for the log, or the empty string
 *
 * The caller fills in the first four members, and leaves the others zero.
 */
struct nor25_decision {
	const struct nor25_part *part;
	const struct nor25_lock_rules *rules;
	const struct nor25_locks *locks;
	struct nor25_lock_request request;
	unsigned int copies;
	u8 empty;
	u16 bits[NOR25_COPIES];
	struct nor25_unlocks unlocks[NOR25_COPIES];
	struct nor25_status_goal goal;
	bool must_write;
	bool needs_window;
	bool stores_new_lock;
	bool selects_hardware;
	bool meets_no_new_locks;
	char note[NOR25_NOTE_SIZE];
};

#define NOR25_ALL_EMPTY	(BIT(NOR25_LIVE) | BIT(NOR25_STORED))

/* Gives a decision its line for the log, and evaluates to @err. */
#define nor25_say(d, err, ...)	(snprintf((d)->note, NOR25_NOTE_SIZE, __VA_ARGS__), (err))

struct nor25_blocks;
int nor25_locks_decide(struct nor25_decision *d, struct nor25_blocks *blocks);

/* unlocks.c */

int nor25_unlocks_reserve(struct nor25_locks *locks);
void nor25_unlocks_free(void *locks);
u32 nor25_unlocks_count(const struct nor25_unlocks *unlocks, struct nor25_range range, u64 caller);
bool nor25_unlocks_requested(const struct nor25_unlocks *unlocks, struct nor25_range range);
void nor25_unlocks_add(struct nor25_unlocks *to, const struct nor25_unlocks *from,
		       struct nor25_extent new);
void nor25_unlocks_remove(struct nor25_unlocks *to, const struct nor25_unlocks *from,
			  struct nor25_range range, u64 caller);
const struct nor25_last_unlock *nor25_last_unlock_find(const struct nor25_locks *locks,
						       const struct nor25_lock_request *request);
void nor25_unlocks_commit(struct nor25_locks *locks, const struct nor25_decision *d);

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

/* lock-state.c */

u32 nor25_locks_count(const struct nor25_part *part, const struct nor25_locks *locks,
		      struct nor25_range range);
bool nor25_locks_next_window(const struct nor25_part *part, const struct nor25_locks *locks,
			     struct nor25_range *window);
void nor25_status_expect(struct nor25_status_bits *bits, enum nor25_cause cause);
void nor25_locks_init(const struct nor25_part *part, struct nor25_locks *locks, u16 live);
void nor25_locks_notice(const struct nor25_part *part, struct nor25_locks *locks);
void nor25_locks_give_in(const struct nor25_part *part, struct nor25_locks *locks, u16 hopeless);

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
 * @taken: an unlock has made it so, and no lock has put that back
 * @asked: the range of the last unlock that took a block, until that is locked back
 * @caller: the process that made that unlock
 * @by_caller: the blocks of @taken that it has taken
 */
struct nor25_blocks {
	DECLARE_BITMAP(unlocked, NOR25_MAX_BLOCKS);
	DECLARE_BITMAP(taken, NOR25_MAX_BLOCKS);
	struct nor25_range asked;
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
u32 nor25_blocks_count(const struct nor25_part *part, const struct nor25_blocks *blocks,
		       struct nor25_range range);
bool nor25_blocks_next_locked(const struct nor25_part *part, const struct nor25_blocks *blocks,
			      struct nor25_range *range);
int nor25_blocks_decide(struct nor25_decision *d, struct nor25_blocks *blocks);

/* sfdp.c */

u16 nor25_sfdp_size(const u8 sfdp[NOR25_SFDP_SIZE]);
u32 nor25_sfdp_word(const u8 sfdp[NOR25_SFDP_SIZE], unsigned int number);
bool nor25_sfdp_asks_for_31h(const u8 sfdp[NOR25_SFDP_SIZE]);
u32 nor25_sfdp_array_size(const u8 sfdp[NOR25_SFDP_SIZE]);
u32 nor25_sfdp_resume_to_suspend_us(const u8 sfdp[NOR25_SFDP_SIZE]);

/* erase-plan.c */

u32 nor25_erase_size(const struct nor25_part *part, enum nor25_job job);
bool nor25_has_erase_block(const struct nor25_part *part, u32 size);
int nor25_erase_plan(const struct nor25_part *part, u16 status, u32 addr, u32 len);

/* otp-map.c */

static inline u32 nor25_otp_size(const struct nor25_otp_layout *otp)
{
	return otp->regions * otp->region_size;
}

u32 nor25_otp_address(const struct nor25_otp_layout *otp, u32 offset);
u16 nor25_otp_lock_bits(const struct nor25_otp_layout *otp, u32 offset, u32 len);
u32 nor25_otp_clip(u32 size, loff_t offset, size_t len);
bool nor25_otp_whole_regions(const struct nor25_otp_layout *otp, loff_t offset, size_t len);

/* pace.c */

/**
 * struct nor25_pace - what one kind of job has taught us; all zero at first
 * @ran_ns: how long the next can be expected to run
 * @took_ns: when the last was seen finished
 */
struct nor25_pace {
	u64 ran_ns;
	u64 took_ns;
};

u64 nor25_pace_next_poll(const struct nor25_pace *pace, u64 typical_ns, u64 elapsed_ns);
u64 nor25_pace_expected(const struct nor25_pace *pace, u64 typical_ns);
bool nor25_pace_end_is_due(const struct nor25_pace *pace, u64 elapsed_ns);
void nor25_pace_learn(struct nor25_pace *pace, u64 typical_ns, u64 busy_ns, u64 done_ns);

/* silence.c */

bool nor25_floats_high(const u8 *buf, u32 len);
bool nor25_may_be_silence(const u8 *buf, u32 len);

#endif
