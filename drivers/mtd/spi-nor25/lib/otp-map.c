// SPDX-License-Identifier: GPL-2.0-only
/*
 * User OTP as one flat space. Boards keep data at these offsets for good, so
 * the map must never change.
 */

#include <linux/minmax.h>

#include "lib.h"

u32 nor25_otp_address(const struct nor25_otp_layout *otp, u32 offset)
{
	return otp->base + offset / otp->region_size * otp->stride + offset % otp->region_size;
}

/* The status bits that lock any of these bytes. */
u16 nor25_otp_lock_bits(const struct nor25_otp_layout *otp, u32 offset, u32 len)
{
	return otp->first_lock *
	       GENMASK((offset + len - 1) / otp->region_size, offset / otp->region_size);
}

/* How many of @len bytes at @offset lie within @size. Neither can be trusted. */
u32 nor25_otp_clip(u32 size, loff_t offset, size_t len)
{
	return offset < 0 || offset >= size ? 0 : min_t(u64, len, size - offset);
}

bool nor25_otp_whole_regions(const struct nor25_otp_layout *otp, loff_t offset, size_t len)
{
	return len && nor25_otp_clip(nor25_otp_size(otp), offset, len) == len &&
	       !((u32)offset % otp->region_size) && !(len % otp->region_size);
}
