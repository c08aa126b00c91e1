/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Pure decisions: no I/O, no locks, no state but what the caller passes in.
 * The driver, the fixups for spi-nor and KUnit all compile these same files.
 */

#ifndef NOR25_LIB_H
#define NOR25_LIB_H

#include <linux/minmax.h>
#include <linux/mtd/spi-nor25.h>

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

static inline u32 nor25_range_size(struct nor25_range range)
{
	return range.end - range.start;
}

static inline bool nor25_range_covers(struct nor25_range outer, struct nor25_range inner)
{
	return !inner.end || (outer.start <= inner.start && inner.end <= outer.end);
}

static inline bool nor25_range_overlaps(struct nor25_range a, struct nor25_range b)
{
	return a.start < b.end && b.start < a.end;
}

struct nor25_range nor25_range_common(struct nor25_range a, struct nor25_range b);
bool nor25_range_join(struct nor25_range *range, struct nor25_range more);
bool nor25_range_remove(struct nor25_range *range, struct nor25_range part);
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

/**
 * struct nor25_status_bits - all that the driver knows about the status register
 * @live: S15..S0, as last read
 * @tracked: mask of the settings whose stored or wanted value may differ from @live
 * @stored: for those, what a power cycle would leave
 * @wanted: for those, what @live should be
 * @stored_unknown: a stored write broke off while the two copies differed. The next
 *		    request to store is written, even if it seems to change nothing.
 *
 * The register has a live copy, which is in force, and a stored one, which
 * replaces it at power-up. A volatile write changes the live copy, and a stored
 * write both. Only the live copy can be read. So the driver remembers where it
 * has made the two differ, and takes every other setting to be stored as it reads.
 *
 * For example, once the driver has set a volatile QE, @tracked has QE, @stored
 * has it clear and @wanted has it set. If @live then shows it clear, the chip has
 * lost power, and the recovery writes @wanted again.
 */
struct nor25_status_bits {
	u16 live;
	u16 tracked;
	u16 stored;
	u16 wanted;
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

struct nor25_status_write {
	u16 value;
	bool store;
};

/**
 * struct nor25_status_plan - how to carry out a request
 * @writes: to be done in this order
 * @nwrites: how many of them; zero if the register is as requested
 * @stores: the plan changes the stored copy, and not only the live one
 * @undo: puts the old value back, if the chip takes only a part of the writes
 * @stored: the stored settings after the writes
 * @wanted: the settings that should then be live. After a stored write they are
 *	    not yet: that takes the empty request.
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
u16 nor25_status_stored(const struct nor25_part *part, const struct nor25_status_bits *bits);
u16 nor25_status_wanted(const struct nor25_part *part, const struct nor25_status_bits *bits);
int nor25_status_plan(const struct nor25_part *part, const struct nor25_status_bits *bits,
		      const struct nor25_status_request *request, struct nor25_status_plan *plan);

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
