// SPDX-License-Identifier: GPL-2.0-only
/*
 * Maps the user OTP regions into one flat space of offsets. Boards keep data at these
 * offsets permanently, so the mapping must never change.
 */

#include <linux/minmax.h>

#include "lib.h"

/**
 * nor25_otp_address() - convert an OTP offset to the address that the chip expects
 * @otp: the layout of the OTP area
 * @offset: an offset within the OTP area
 *
 * Context: Any context.
 * Return: the address.
 */
u32 nor25_otp_address(const struct nor25_otp_layout *otp, u32 offset)
{
	return otp->base + offset / otp->region_size * otp->stride + offset % otp->region_size;
}

/**
 * nor25_otp_lock_bits() - find the lock bits for a range of OTP
 * @otp: the layout of the OTP area
 * @offset: the start of the range
 * @len: its length, at least 1
 *
 * Context: Any context.
 * Return: the status bits that lock any byte of the range.
 */
u16 nor25_otp_lock_bits(const struct nor25_otp_layout *otp, u32 offset, u32 len)
{
	return otp->first_lock *
	       GENMASK((offset + len - 1) / otp->region_size, offset / otp->region_size);
}

/**
 * nor25_otp_clip() - limit an unchecked range to an area
 * @size: the size of the area
 * @offset: the start of the range; may be any value
 * @len: its length; may be any value
 *
 * Context: Any context.
 * Return: how many bytes from @offset lie in the area, or zero if @offset is outside it.
 */
u32 nor25_otp_clip(u32 size, loff_t offset, size_t len)
{
	return offset < 0 || offset >= size ? 0 : min_t(u64, len, size - offset);
}

/**
 * nor25_otp_whole_regions() - check that a range consists of whole OTP regions
 * @otp: the layout of the OTP area
 * @offset: the start of the range; may be any value
 * @len: its length; may be any value
 *
 * Context: Any context.
 * Return: true if it is one or more whole regions, all within the OTP area.
 */
bool nor25_otp_whole_regions(const struct nor25_otp_layout *otp, loff_t offset, size_t len)
{
	return len && nor25_otp_clip(nor25_otp_size(otp), offset, len) == len &&
	       !((u32)offset % otp->region_size) && !(len % otp->region_size);
}
