/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef NOR25_CHIP_H
#define NOR25_CHIP_H

#include "identify.h"
#include "mode.h"

/**
 * struct nor25_chip - one chip, in the layers that make it answer
 * @state: its condition
 * @bus: the link to it
 * @clock: the rate of that
 * @waiter: its times
 * @identity: what it is
 * @usable: its table entry, less what the controller rules out
 * @part: points to @usable
 * @status: its status register
 * @mode: the lines that it is used on
 * @recoveries: how often it was recovered from a fault
 */
struct nor25_chip {
	struct nor25_state state;
	struct nor25_bus bus;
	struct nor25_clock clock;
	struct nor25_waiter waiter;
	struct nor25_identity identity;
	struct nor25_part usable;
	const struct nor25_part *part;
	struct nor25_status status;
	struct nor25_mode mode;
	u32 recoveries;
};

void nor25_await_power_up(void);
int nor25_chip_identify(struct nor25_chip *chip, struct spi_mem *mem);
int nor25_chip_init(struct nor25_chip *chip, const struct nor25_board *board);
int nor25_chip_set_up(struct nor25_chip *chip, const struct nor25_board *board);

int nor25_chip_check(struct nor25_chip *chip);
int nor25_chip_recover(struct nor25_chip *chip);

int nor25_chip_learn_access(struct nor25_chip *chip);
int nor25_chip_change_status(struct nor25_chip *chip, const struct nor25_status_request *request);
int nor25_chip_park(struct nor25_chip *chip, bool may_sleep);
void nor25_chip_hand_over(struct nor25_chip *chip);

#endif
