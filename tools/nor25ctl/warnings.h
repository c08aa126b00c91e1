/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef NOR25CTL_WARNINGS_H
#define NOR25CTL_WARNINGS_H

#include "chip.h"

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
