// SPDX-License-Identifier: GPL-2.0-only
/*
 * Gets a chip in any mode to answer commands on one line. The proof is its ID: the
 * one answer that a data line which nobody drives cannot imitate. At probe it may
 * be any maker's chip, so nothing here writes to it or resets it.
 */

#include <linux/delay.h>
#include <linux/swab.h>

#include "../parts/parts.h"
#include "internal.h"

/* tRES1 is 3 us where it is printed. This covers the GD25Q40C, and other makers. */
#define NOR25_WAKE_US		50

/* The longest tPUW: a chip that has just got power ignores writes. */
#define NOR25_POWER_UP_US	(10 * USEC_PER_MSEC)

/* The longest status write on a part with one status byte, and a little more. */
#define NOR25_ALL_ONES_US	(25 * USEC_PER_MSEC)

static int nor25_id_read_jedec(struct nor25_chip *chip, u32 *id)
{
	u8 bytes[3];
	int ret;

	ret = nor25_bus_read_register(chip, SPINOR_OP_RDID, bytes, sizeof(bytes));
	if (ret)
		return ret;

	*id = bytes[0] << 16 | bytes[1] << 8 | bytes[2];

	return 0;
}

/* 90h gives the maker's code and the part's, by turns. */
static int nor25_id_read_legacy(struct nor25_chip *chip, u32 flags, u32 *id)
{
	const struct nor25_part *part;
	unsigned int i;
	u8 bytes[2];
	int ret;

	ret = nor25_bus_read_register(chip, NOR25_CMD_LEGACY_ID | flags, bytes, sizeof(bytes));
	if (ret)
		return ret;

	*id = nor25_floats_high(bytes, sizeof(bytes)) ? 0xffff : bytes[0] << 8 | bytes[1];

	/* AMD's controller skips a byte after the address, which turns the two round. */
	for (i = 0; (part = nor25_part_at(i, chip->board.extra_parts, NULL)); i++)
		if (part->id == swab16(*id))
			*id = part->id;

	return 0;
}

static bool nor25_is_idle_byte(u8 byte)
{
	return byte == 0x00 || byte == 0xff;
}

/* A line that nobody drives may drift from one level to the other, as in 7FFFFFh. */
static bool nor25_id_is_floating(u32 jedec_id)
{
	return nor25_is_idle_byte(jedec_id >> 8) ||
	       (nor25_is_idle_byte(jedec_id >> 16) && nor25_is_idle_byte(jedec_id));
}

/* Reads the ID of a chip that is not known yet. It is zero if nothing answers. */
int nor25_id_read_any(struct nor25_chip *chip, u32 *id)
{
	u32 legacy_id;
	int ret;

	ret = nor25_id_read_jedec(chip, id);
	if (ret || !nor25_id_is_floating(*id))
		return ret;

	*id = 0;
	ret = nor25_id_read_legacy(chip, NOR25_OPTIONAL, &legacy_id);
	if (ret == -EOPNOTSUPP)
		return 0;
	if (ret || legacy_id == 0 || legacy_id == 0xffff)
		return ret;

	/* A chip that was still waking up a moment ago must not pass for an old one. */
	ret = nor25_id_read_jedec(chip, id);
	if (!ret && nor25_id_is_floating(*id))
		*id = legacy_id;

	return ret;
}

/* Reports a fault, and returns -ENXIO, unless the chip answers with this ID. */
int nor25_check_id(struct nor25_chip *chip, u32 expected)
{
	u32 id;
	int ret;

	if (nor25_id_is_jedec(expected))
		ret = nor25_id_read_jedec(chip, &id);
	else
		ret = nor25_id_read_legacy(chip, 0, &id);
	if (ret)
		return ret;

	return id == expected ? 0 : nor25_report_no_response(chip, id);
}

void nor25_wait_power_up(struct nor25_chip *chip)
{
	nor25_sleep_us(chip, NOR25_POWER_UP_US);
}

/* Ends deep power-down. */
int nor25_release_power_down(struct nor25_chip *chip)
{
	int ret;

	ret = nor25_bus_command_if_supported(chip, NOR25_OP_RELEASE_POWER_DOWN);
	/* A command that the controller failed may have reached the chip all the same. */
	udelay(NOR25_WAKE_US);

	return ret;
}

/* Eight high clocks end it after a quad read, and 16 after a dual one. */
static int nor25_wake_end_continuous_read(struct nor25_chip *chip)
{
	int ret;

	/* The shorter goes first: after a quad read, 16 clocks would run into its data. */
	ret = nor25_bus_command_if_supported(chip, NOR25_OP_MODE_RESET);
	if (ret)
		return ret;

	return nor25_bus_command_if_supported(chip, NOR25_OP_MODE_RESET | NOR25_DATA_OUT);
}

/* Reads the first status byte. @no_response says that undriven lines would read the same. */
static int nor25_wake_read_status(struct nor25_chip *chip, u8 *status, bool *no_response)
{
	u8 maker;
	int ret;

	ret = nor25_bus_read_register(chip, SPINOR_OP_RDSR, status, 1);
	if (ret)
		return ret;

	*no_response = *status == 0x00 || nor25_floats_high(status, 1);
	if (*no_response || !(chip->qpi ? *status >> 4 == (*status & 0xf) : *status & SR_WIP))
		return 0;

	/* Four lines may idle at different levels, or one rise slowly. Any command reads so. */
	ret = nor25_bus_read_register(chip, SPINOR_OP_RDID, &maker, 1);
	if (ret)
		return ret;

	*no_response = maker == *status;

	return 0;
}

/* Wakes the chip, and lets its job end. No answer at all is not an error. */
static int nor25_wake_and_wait(struct nor25_chip *chip, u8 *status)
{
	bool no_response;
	int ret;

	ret = nor25_wake_read_status(chip, status, &no_response);
	if (ret)
		return ret;

	if (no_response) {
		ret = nor25_release_power_down(chip);
		if (ret)
			return ret;

		ret = nor25_wake_read_status(chip, status, &no_response);
		if (ret)
			return ret;
	}

	if (no_response || !(*status & SR_WIP))
		return 0;

	return nor25_wait_till_ready(chip);
}

/* To a chip that is not in QPI, each of these commands ends before its opcode does. */
static int nor25_wake_leave_qpi(struct nor25_chip *chip)
{
	u8 status;
	int ret = 0;

	chip->qpi = true;
	if (!nor25_bus_supports(chip, NOR25_OP_MODE_RESET) ||
	    !nor25_bus_supports(chip, SPINOR_OP_RDSR | NOR25_DATA_IN))
		goto out;

	ret = nor25_wake_and_wait(chip, &status);
	if (ret)
		goto out;

	/* Twice, since in continuous read the first only ends that. */
	ret = nor25_bus_command(chip, NOR25_OP_MODE_RESET);
	if (ret)
		goto out;

	ret = nor25_bus_command(chip, NOR25_OP_MODE_RESET);
out:
	chip->qpi = false;

	return ret;
}

/*
 * FFh is what an empty socket reads, but also a busy chip with every status bit
 * set. Such a chip is all protected, so its job is a status write, which is
 * short. The exception is CMP=1, and then the second status byte answers.
 */
static int nor25_wake_wait_all_ones(struct nor25_chip *chip)
{
	u8 status, again;
	int ret;

	nor25_sleep_us(chip, NOR25_ALL_ONES_US);
	ret = nor25_bus_read_register(chip, SPINOR_OP_RDSR, &status, 1);
	if (ret)
		return ret;

	if (nor25_floats_high(&status, 1)) {
		/* Other makers' chips enter QPI on 35h, but not while they are busy or deaf. */
		ret = nor25_bus_read_register(chip, SPINOR_OP_RDCR | NOR25_OPTIONAL, &status, 1);
		if (ret || nor25_floats_high(&status, 1))
			return ret == -EOPNOTSUPP ? 0 : ret;

		/* Noise on an empty socket must not start a wait of minutes. */
		ret = nor25_bus_read_register(chip, SPINOR_OP_RDCR, &again, 1);
		if (ret || again != status)
			return ret;
	}

	return nor25_wait_till_ready(chip);
}

/**
 * nor25_wake_and_read_id() - leave the chip awake, idle, and listening on one line
 * @chip: the chip
 * @id: gets the chip's ID, or zero if nothing answers
 *
 * Return: 0, a bus error, or -ETIMEDOUT if the chip stays busy.
 */
int nor25_wake_and_read_id(struct nor25_chip *chip, u32 *id)
{
	u8 status;
	int ret;

	if (chip->qpi) {
		ret = nor25_wake_leave_qpi(chip);
		if (ret)
			return ret;
	}

	ret = nor25_wake_end_continuous_read(chip);
	if (ret)
		return ret;

	/* ABh only if need be: after it, some chips will not resume a suspended erase. */
	ret = nor25_id_read_any(chip, id);
	if (ret || *id)
		return ret;

	ret = nor25_wake_and_wait(chip, &status);
	if (ret)
		return ret;

	ret = nor25_id_read_any(chip, id);
	if (ret || *id)
		return ret;

	/* Earlier software may have left it in QPI. */
	ret = nor25_wake_leave_qpi(chip);
	if (ret)
		return ret;

	ret = nor25_id_read_any(chip, id);
	if (ret || *id || !nor25_floats_high(&status, 1))
		return ret;

	/* It may be busy with every status bit set, in QPI or not. */
	ret = nor25_wake_wait_all_ones(chip);
	if (ret)
		return ret;

	ret = nor25_wake_leave_qpi(chip);
	if (ret)
		return ret;

	return nor25_id_read_any(chip, id);
}
