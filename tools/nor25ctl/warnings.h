/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef NOR25CTL_WARNINGS_H
#define NOR25CTL_WARNINGS_H

#include "chip.h"

/* U-Boot writes one status byte. A JV then keeps CMP, and the older parts clear it. */
#define CMP_DANGER \
	"A default U-Boot clears the BP bits, which leaves the chip all locked or all open, depending on the part."
#define CMP_CURE "Build U-Boot without CONFIG_SPI_FLASH_UNLOCK_ALL."

/**
 * struct warning - something that deserves attention
 * @id: a word by which scripts know this kind of warning
 * @device: the SPI device that it is about
 * @text: what is wrong
 * @cure: what to do about it
 * @command: a command that belongs to the cure, or NULL
 */
struct warning {
	const char *id;
	const char *device;
	const char *text;
	const char *cure;
	const char *command;
};

struct warnings {
	struct warning *items;
	size_t count;
};

void warnings_about_chip(struct warnings *warnings, const struct chip *chip);
void warnings_about_spi_nor(struct warnings *warnings);
void warnings_print(const struct warnings *warnings, size_t first);

#endif
