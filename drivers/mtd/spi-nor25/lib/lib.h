/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Logic that sends no command, takes no locks, and keeps no state but what the caller passes
 * in. The driver, the fixups for spi-nor and the KUnit tests all compile these same
 * files. A "job" is a program, an erase or a status write.
 */

#ifndef NOR25_LIB_H
#define NOR25_LIB_H

#include <linux/minmax.h>
#include <linux/mtd/spi-nor25.h>

#include "erase.h"
#include "wp.h"

/**
 * nor25_rest_of_page() - limit a length to the end of the page
 * @addr: the start address
 * @len: the length
 *
 * Context: Any context.
 * Return: how many of the @len bytes lie in the page of @addr.
 */
static inline u32 nor25_rest_of_page(u32 addr, u32 len)
{
	return min(len, NOR25_PAGE_SIZE - addr % NOR25_PAGE_SIZE);
}

/* sfdp.c */

u16 nor25_sfdp_size(const u8 sfdp[NOR25_SFDP_SIZE]);
u32 nor25_sfdp_word(const u8 sfdp[NOR25_SFDP_SIZE], unsigned int number);
bool nor25_sfdp_requires_wrsr2(const u8 sfdp[NOR25_SFDP_SIZE]);
u32 nor25_sfdp_array_size(const u8 sfdp[NOR25_SFDP_SIZE]);
u32 nor25_sfdp_resume_to_suspend_us(const u8 sfdp[NOR25_SFDP_SIZE]);

/* erase-skip.c */

/**
 * struct nor25_erased - the sectors whose erase may be left out
 * @sectors: a bit for each 4 KiB of the array, set if that is known to be erased
 * @check_us: how long it takes to read one such sector, to see that it is still blank
 */
struct nor25_erased {
	const unsigned long *sectors;
	u32 check_us;
};

int nor25_erase_plan_skipping(const struct nor25_part *part, u16 status,
			      const struct nor25_erased *erased, u32 addr, u32 len, bool *skip);

/* otp-map.c */

/**
 * nor25_otp_size() - the size of the user OTP area
 * @otp: the layout of the OTP area
 *
 * Context: Any context.
 * Return: the size in bytes, or zero if the part has none.
 */
static inline u32 nor25_otp_size(const struct nor25_otp_layout *otp)
{
	return otp->regions * otp->region_size;
}

u32 nor25_otp_address(const struct nor25_otp_layout *otp, u32 offset);
u16 nor25_otp_lock_bits(const struct nor25_otp_layout *otp, u32 offset, u32 len);
u32 nor25_otp_clip(u32 size, loff_t offset, size_t len);
bool nor25_otp_whole_regions(const struct nor25_otp_layout *otp, loff_t offset, size_t len);

/* poll.c */

/**
 * struct nor25_poll_estimate - the measured timing of one kind of job; all zero at first
 * @duration_ns: how long the next job is expected to run
 * @last_done_ns: how long after its start the last job was seen to be finished
 */
struct nor25_poll_estimate {
	u64 duration_ns;
	u64 last_done_ns;
};

u64 nor25_poll_next(const struct nor25_poll_estimate *estimate, u64 typical_ns, u64 elapsed_ns);
u64 nor25_poll_expected_end(const struct nor25_poll_estimate *estimate, u64 typical_ns);
bool nor25_poll_end_is_expected(const struct nor25_poll_estimate *estimate, u64 elapsed_ns);
void nor25_poll_update_estimate(struct nor25_poll_estimate *estimate, u64 typical_ns,
				u64 busy_ns, u64 done_ns);

/* floating.c */

bool nor25_floats_high(const u8 *buf, u32 len);
bool nor25_may_be_floating(const u8 *buf, u32 len);

#endif
