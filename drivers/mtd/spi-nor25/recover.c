// SPDX-License-Identifier: GPL-2.0-only
/*
 * Gets a chip in any state to answer single-line commands. At probe we do not
 * know whose chip it is, so nothing here writes to it or resets it.
 */

#include <linux/delay.h>

#include "nor25.h"

/* tRES1 is 3 us where it is printed. This covers the GD25Q40C, and other makers. */
#define WAKE_US		50

/* The longest status write on a part with one status byte, and a little more. */
#define ALL_ONES_US	(25 * USEC_PER_MSEC)

int nor25_wake(struct nor25 *nor)
{
	int err = nor25_bus_command(nor, NOR25_OP_WAKE);

	usleep_range(WAKE_US, WAKE_US + 10);
	nor->access.asleep = false;

	return err;
}

static int read_status(struct nor25 *nor)
{
	return nor25_bus_read_register(nor, SPINOR_OP_RDSR, 1);
}

/* Four undriven lines may each idle at its own level; then any command reads the same. */
static bool may_be_silence(struct nor25 *nor, int status)
{
	return status == 0x00 || status == 0xff ||
	       (nor->bus.qpi && status >> 4 == (status & 0xf) &&
		status == nor25_bus_read_register(nor, SPINOR_OP_RDID, 1));
}

/* Wakes the chip and lets its work finish. No answer at all is not an error. */
static int settle(struct nor25 *nor)
{
	int status = read_status(nor);

	if (may_be_silence(nor, status))
		status = nor25_wake(nor) ?: read_status(nor);
	if (status < 0 || !(status & SR_WIP) || may_be_silence(nor, status))
		return status;

	return nor25_wait_idle(nor);
}

/*
 * FFh is what an empty socket reads, but also a busy chip with every bit set.
 * That is over soon, unless CMP leaves the array open to an erase; and then
 * the second status byte answers.
 */
static int settle_all_ones(struct nor25 *nor)
{
	int status;

	usleep_range(ALL_ONES_US, ALL_ONES_US + 1000);
	status = read_status(nor);
	if (status == 0xff) {
		/* Others enter QPI on 35h, but not while they are busy or deaf. */
		status = nor25_bus_read_register(nor, SPINOR_OP_RDCR, 1);
		if (status < 0 || status == 0xff)
			return status;
	}

	return status < 0 ? status : nor25_wait_idle(nor);
}

/* To a chip that is not in QPI, each of these ends before its opcode does. */
static int leave_qpi(struct nor25 *nor)
{
	int status;

	nor->bus.qpi = true;
	status = settle(nor);
	/* In continuous read, the first only ends that. */
	if (status >= 0)
		status = nor25_bus_command(nor, NOR25_OP_MODE_RESET) ?:
			 nor25_bus_command(nor, NOR25_OP_MODE_RESET);
	nor->bus.qpi = false;

	return status;
}

static bool is_blank(int id, unsigned int bytes)
{
	return !id || id == GENMASK(8 * bytes - 1, 0);
}

static int read_jedec_id(struct nor25 *nor)
{
	int id = nor25_bus_read_register(nor, SPINOR_OP_RDID, 3);

	return is_blank(id, 3) ? 0 : id;
}

static int read_any_id(struct nor25 *nor)
{
	int id = read_jedec_id(nor);

	if (id)
		return id;

	id = nor25_bus_read_legacy_id(nor);
	if (id < 0 || is_blank(id, 2))
		return min(id, 0);

	/* A chip that was still waking up a moment ago must not pass for an old one. */
	return read_jedec_id(nor) ?: id;
}

static int id_after(struct nor25 *nor, int status)
{
	return status < 0 ? status : read_any_id(nor);
}

/* Returns the chip's ID, by 9Fh or else by 90h, or zero if nothing answers. */
int nor25_recover(struct nor25 *nor)
{
	int status = nor->bus.qpi ? leave_qpi(nor) : 0, id;

	if (status >= 0)
		status = nor25_bus_end_continuous_read(nor) ?: settle(nor);
	id = id_after(nor, status);

	if (!id && nor25_bus_can_qpi(nor))
		id = id_after(nor, leave_qpi(nor));
	if (!id && status == 0xff)
		id = id_after(nor, settle_all_ones(nor));
	/* It may have been in QPI with every status bit set. */
	if (!id && status == 0xff && nor25_bus_can_qpi(nor))
		id = id_after(nor, leave_qpi(nor));

	return id;
}
