// SPDX-License-Identifier: GPL-2.0-only
/* Asks which regions of user OTP are locked. Only the MTD's device tells, so this needs root. */

#include <errno.h>
#include <fcntl.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "otp.h"

static int read_regions(int fd, struct otp *otp)
{
	int mode = MTD_OTP_USER, count;

	/* Some controllers cannot reach the OTP, and the driver then leaves it out. */
	if (ioctl(fd, OTPSELECT, &mode) || ioctl(fd, OTPGETREGIONCOUNT, &count))
		return errno == EOPNOTSUPP ? 0 : errno;

	otp->regions = grow(NULL, count, sizeof(*otp->regions));
	if (ioctl(fd, OTPGETREGIONINFO, otp->regions))
		return errno;

	otp->count = count;

	return 0;
}

struct otp otp_read(const struct chip *chip)
{
	struct otp otp = {};
	int fd;

	if (!chip->layout.part->otp.regions)
		return otp;
	if (!chip->layout.count)
		return (struct otp){ .error = ENODEV };

	/* Every partition shows the same OTP. */
	fd = open(format("/dev/mtd%d", chip->layout.partitions[0].mtd), O_RDONLY);
	if (fd < 0)
		return (struct otp){ .error = errno };

	otp.error = read_regions(fd, &otp);
	close(fd);

	return otp;
}
