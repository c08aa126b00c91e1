/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef NOR25CTL_OTP_H
#define NOR25CTL_OTP_H

#include <mtd/mtd-abi.h>

#include "chip.h"

/* @error is an errno, and says why the regions are not known. */
struct otp {
	struct otp_info *regions;
	int count;
	int error;
};

struct otp otp_read(const struct chip *chip);

#endif
