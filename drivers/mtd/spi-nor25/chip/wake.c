// SPDX-License-Identifier: GPL-2.0-only
/*
 * Brings a chip from any mode (deep power-down, continuous read, QPI, or busy) to where it
 * responds to commands on one line. Success is judged by reading the ID, since that is the one
 * response that a floating bus cannot imitate. At probe the chip may be from any manufacturer,
 * so nothing here writes to it or resets it.
 */

#include <linux/delay.h>
#include <linux/swab.h>

#include "../parts/parts.h"
#include "internal.h"

/*
 * The wait after release from power-down. tRES1 is 3 us in the datasheets that give it. The
 * margin is for the GD25Q40C, and for other manufacturers' chips.
 */
#define NOR25_WAKE_US		50

/* The longest tPUW of any part. A chip ignores writes for this long after power-up. */
#define NOR25_POWER_UP_US	(10 * USEC_PER_MSEC)

/*
 * A little more than the longest status write (tW) of the parts with one status byte. Parts
 * with two need no fixed wait, since RDSR2 shows that they are present.
 */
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

/* The legacy ID command (90h) returns the manufacturer ID and the device ID alternately. */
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

	/* AMD's controller drops the first byte after the address, which swaps the two IDs. */
	for (i = 0; (part = nor25_part_at(i, chip->board.extra_parts, NULL)); i++)
		if (part->id == swab16(*id))
			*id = part->id;

	return 0;
}

static bool nor25_is_idle_byte(u8 byte)
{
	return byte == 0x00 || byte == 0xff;
}

/*
 * Whether a floating bus could read as @jedec_id. An undriven line may drift from one level to
 * the other during the read, and give an ID such as 7FFFFFh.
 */
static bool nor25_id_is_floating(u32 jedec_id)
{
	return nor25_is_idle_byte(jedec_id >> 8) ||
	       (nor25_is_idle_byte(jedec_id >> 16) && nor25_is_idle_byte(jedec_id));
}

/* Reads the ID by RDID or, failing that, by 90h. @id is set to zero if there is no response. */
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

	/* Try RDID again, in case the chip has it and was only still waking up the first time. */
	ret = nor25_id_read_jedec(chip, id);
	if (!ret && nor25_id_is_floating(*id))
		*id = legacy_id;

	return ret;
}

/* Reads the ID. If it is not @expected, this marks the chip as faulted and returns -ENXIO. */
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
	/* Wait even after a bus error, since the command may still have reached the chip. */
	udelay(NOR25_WAKE_US);

	return ret;
}

/*
 * Ends continuous read mode. That takes eight clocks with IO0 high (FFh) after a quad I/O
 * read, and 16 (FFFFh) after a dual I/O read.
 */
static int nor25_wake_end_continuous_read(struct nor25_chip *chip)
{
	int ret;

	/* Send FFh first: in quad mode, the chip would drive its data during the end of FFFFh. */
	ret = nor25_bus_command_if_supported(chip, NOR25_OP_MODE_RESET);
	if (ret)
		return ret;

	return nor25_bus_command_if_supported(chip, NOR25_OP_MODE_RESET | NOR25_DATA_OUT);
}

/* Sends RDSR. @no_response is set if a floating bus could have given the same @status. */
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

	/*
	 * The value could still come from a floating bus: in QPI the four lines may idle at
	 * different levels, and a single line may rise slowly. If so, every command reads the
	 * same, so compare it with the first byte of RDID.
	 */
	ret = nor25_bus_read_register(chip, SPINOR_OP_RDID, &maker, 1);
	if (ret)
		return ret;

	*no_response = maker == *status;

	return 0;
}

/*
 * Releases the chip from power-down if it does not respond, and waits for any program or erase
 * to end. Returns 0 also if there is still no response.
 */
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

/*
 * Takes the chip out of QPI, in case it is in that mode. This does no harm to a chip that is
 * not: each of these commands is over in fewer than eight clocks, so such a chip sees no whole
 * opcode.
 */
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

	/* Send FFh twice: if the chip is in continuous read mode, the first only ends that. */
	ret = nor25_bus_command(chip, NOR25_OP_MODE_RESET);
	if (ret)
		goto out;

	ret = nor25_bus_command(chip, NOR25_OP_MODE_RESET);
out:
	chip->qpi = false;

	return ret;
}

/*
 * A status of FFh is what an empty socket reads, but also a busy chip with every status bit
 * set. With all BP bits set the whole array is protected, so the chip can only be busy with a
 * status write, and a short wait is enough. The exception is CMP=1, with which nothing is
 * protected, and a long erase may be running. A chip that has CMP responds to RDSR2, which
 * tells it from an empty socket.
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
		/*
		 * On some other manufacturers' chips, the opcode of RDSR2 (35h) enters QPI. It
		 * is safe here, because a chip whose status reads FFh is busy or ignores
		 * commands.
		 */
		ret = nor25_bus_read_register(chip, SPINOR_OP_RDCR | NOR25_OPTIONAL, &status, 1);
		if (ret || nor25_floats_high(&status, 1))
			return ret == -EOPNOTSUPP ? 0 : ret;

		/*
		 * Read it twice, so that noise on an empty socket does not start a wait of
		 * minutes.
		 */
		ret = nor25_bus_read_register(chip, SPINOR_OP_RDCR, &again, 1);
		if (ret || again != status)
			return ret;
	}

	return nor25_wait_till_ready(chip);
}

/**
 * nor25_wake_and_read_id() - make the chip answer with its ID, on one line
 * @chip: the chip
 * @id: set to the chip's ID, or to zero if there is no response
 *
 * The steps go from the least intrusive to the most, and stop as soon as the ID can be read.
 * The chip may still be busy then.
 *
 * Context: The caller holds io_lock. May sleep.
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

	/*
	 * Try the ID before release from power-down (ABh). After that command, some chips no
	 * longer resume a suspended erase.
	 */
	ret = nor25_id_read_any(chip, id);
	if (ret || *id)
		return ret;

	ret = nor25_wake_and_wait(chip, &status);
	if (ret)
		return ret;

	ret = nor25_id_read_any(chip, id);
	if (ret || *id)
		return ret;

	/* A bootloader or an earlier kernel may have left the chip in QPI. */
	ret = nor25_wake_leave_qpi(chip);
	if (ret)
		return ret;

	ret = nor25_id_read_any(chip, id);
	if (ret || *id || !nor25_floats_high(&status, 1))
		return ret;

	/* The status read FFh, so the chip may be busy with every status bit set, in QPI or not. */
	ret = nor25_wake_wait_all_ones(chip);
	if (ret)
		return ret;

	ret = nor25_wake_leave_qpi(chip);
	if (ret)
		return ret;

	return nor25_id_read_any(chip, id);
}
