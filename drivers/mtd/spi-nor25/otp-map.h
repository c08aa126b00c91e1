/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef NOR25_OTP_MAP_H
#define NOR25_OTP_MAP_H

#include <linux/mtd/spi-nor25.h>

static inline u32 nor25_otp_size(const struct nor25_otp_layout *otp)
{
	return otp->regions * otp->region_size;
}

u32 nor25_otp_address(const struct nor25_otp_layout *otp, u32 offset);
u16 nor25_otp_lock_bits(const struct nor25_otp_layout *otp, u32 offset, u32 len);
u32 nor25_otp_clip(u32 size, loff_t offset, size_t len);
bool nor25_otp_whole_regions(const struct nor25_otp_layout *otp, loff_t offset, size_t len);

#endif
