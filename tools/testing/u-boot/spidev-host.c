// SPDX-License-Identifier: GPL-2.0-only
/* The half of U-Boot's spidev driver that calls Linux. See spidev.c. */

#include <errno.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>
#include <linux/spi/spidev.h>

#include "spidev-host.h"

/*
 * U-Boot polls a busy chip without a pause. On a simulated clock a pause costs
 * no real time, while each poll does.
 */
#define PAUSE_US	1000

/* Open the device that $SPIDEV names. Return its descriptor, or a negative errno. */
int spidev_host_open(void)
{
	const char *path = getenv("SPIDEV");
	int fd;

	if (!path)
		return -ENODEV;

	fd = open(path, O_RDWR);
	return fd < 0 ? -errno : fd;
}

/* Send the phases in one period of chip select. Return 0, or a negative errno. */
int spidev_host_transfer(int fd, const struct spidev_phase *phases, unsigned int count)
{
	struct spi_ioc_transfer transfers[SPIDEV_MAX_PHASES] = {};
	unsigned int i, used = 0;

	for (i = 0; i < count; i++) {
		if (!phases[i].len)
			continue;

		transfers[used++] = (struct spi_ioc_transfer) {
			.tx_buf = (uintptr_t)phases[i].out,
			.rx_buf = (uintptr_t)phases[i].in,
			.len = phases[i].len,
			.tx_nbits = phases[i].lines,
			.rx_nbits = phases[i].lines,
		};
	}

	if (ioctl(fd, SPI_IOC_MESSAGE(used), transfers) < 0)
		return -errno;

	usleep(PAUSE_US);
	return 0;
}
