/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The headers of U-Boot and of the C library cannot be used in one file. This
 * is all that passes between the two halves of the spidev driver.
 */
#ifndef SPIDEV_HOST_H
#define SPIDEV_HOST_H

/* The opcode, the address, the dummy bytes and the data. */
#define SPIDEV_MAX_PHASES	4

/* Bytes that travel on the same number of lines. One of the buffers may be NULL. */
struct spidev_phase {
	const void *out;
	void *in;
	unsigned int len;
	unsigned int lines;
};

int spidev_host_open(void);
int spidev_host_transfer(int fd, const struct spidev_phase *phases, unsigned int count);

#endif
