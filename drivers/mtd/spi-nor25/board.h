/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef NOR25_BOARD_H
#define NOR25_BOARD_H

#include <linux/device.h>

#include "protect.h"

/**
 * struct nor25_board - what the board asks for; see Documentation/devicetree.rst
 * @erase_size: linux,erase-size, or the default
 * @lock_range: linux,lock-range, or the empty range
 * @unlock: linux,unlock
 * @no_wp: no-wp, or the module parameter
 * @four_lines: /WP is wired as a data line, and the part can use it as one
 * @store_qe: linux,store-qe
 * @allow_permanent: linux,allow-permanent-lock
 * @power_down: linux,power-down-delay-ms is there
 * @power_down_ms: its value
 * @no_suspend: linux,no-erase-suspend, or broken-flash-reset
 * @quad_program: linux,quad-program
 * @verify_writes: linux,verify-writes
 * @qpi: linux,qpi
 * @broken_reset: broken-flash-reset
 */
struct nor25_board {
	u32 erase_size;
	struct nor25_range lock_range;
	bool unlock;
	bool no_wp;
	bool four_lines;
	bool store_qe;
	bool allow_permanent;
	bool power_down;
	u32 power_down_ms;
	bool no_suspend;
	bool quad_program;
	bool verify_writes;
	bool qpi;
	bool broken_reset;
};

const struct nor25_part *nor25_board_part(struct device *dev);
bool nor25_board_expects_no_id(struct device *dev);
int nor25_board_read(struct nor25_board *board, struct device *dev, const struct nor25_part *part);

#endif
