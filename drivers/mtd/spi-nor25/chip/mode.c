// SPDX-License-Identifier: GPL-2.0-only
/*
 * Chooses among single, dual, quad and QPI transfers, and configures the chip for them. chip.h
 * defines "stored" and "frozen".
 *
 * In QPI mode the opcode goes on four lines too. Many controllers accept such an operation,
 * but send part of it on one line. The driver could then neither write to the chip nor take it
 * out of QPI, so the controller is tested before the chip enters QPI.
 */

#include <linux/delay.h>

#include "internal.h"

/* tHPM, the time that the GD25Q40C takes to enter high performance mode. The value is assumed. */
#define NOR25_FAST_IO_US	20

#define NOR25_QUAD_FEATURES	(NOR25_READ_1_1_4 | NOR25_READ_1_4_4 | NOR25_PROGRAM_1_1_4)

/*
 * Sent on four lines, these bytes take eight clocks, in which IO0 carries the opcode of WREN
 * (06h) and the other lines stay high. So a chip that is not in QPI sets WEL only if the
 * controller has really sent all four bytes on four lines.
 */
static const u8 nor25_quad_wren[] = { 0xee, 0xee, 0xef, 0xfe };

/* Sends @op, and tells whether that has set WEL. Leaves WEL clear. */
static int nor25_qpi_sets_wel(struct nor25_chip *chip, const struct spi_mem_op *op, bool *wel)
{
	u8 status;
	int ret;

	ret = nor25_bus_exec_op(chip, op, NOR25_OPTIONAL);
	if (ret)
		return ret;

	ret = nor25_bus_read_register(chip, SPINOR_OP_RDSR, &status, 1);
	if (ret)
		return ret;

	*wel = status & SR_WEL;

	return nor25_bus_command(chip, SPINOR_OP_WRDI);
}

/* Sends nor25_quad_wren as an opcode, @addr_bytes of address, and the rest as data. */
static int nor25_qpi_test_phases(struct nor25_chip *chip, unsigned int addr_bytes, bool *passed)
{
	unsigned int data_bytes = sizeof(nor25_quad_wren) - 1 - addr_bytes, i;
	struct spi_mem_op op = { .cmd = SPI_MEM_OP_CMD(nor25_quad_wren[0], 4) };

	if (addr_bytes) {
		op.addr.nbytes = addr_bytes;
		op.addr.buswidth = 4;
		for (i = 1; i <= addr_bytes; i++)
			op.addr.val = op.addr.val << 8 | nor25_quad_wren[i];
	}
	if (data_bytes) {
		memcpy(chip->buffer, nor25_quad_wren + 1 + addr_bytes, data_bytes);
		op.data.dir = SPI_MEM_DATA_OUT;
		op.data.nbytes = data_bytes;
		op.data.buswidth = 4;
		op.data.buf.out = chip->buffer;
	}

	return nor25_qpi_sets_wel(chip, &op, passed);
}

static int nor25_qpi_test_shapes(struct nor25_chip *chip, bool *passed)
{
	/* These address lengths give the phases of an erase, a status write and a program. */
	static const u8 addr_bytes[] = { 3, 0, 2 };
	struct spi_mem_op op = { .cmd = SPI_MEM_OP_CMD(SPINOR_OP_WREN, 4) };
	unsigned int i;
	bool wel;
	int ret;

	/*
	 * On four lines, WREN takes only two clocks, and the chip ignores it. If it sets WEL,
	 * the controller has sent the opcode on one line.
	 */
	ret = nor25_qpi_sets_wel(chip, &op, &wel);
	if (ret)
		return ret;

	*passed = !wel;
	for (i = 0; *passed && i < ARRAY_SIZE(addr_bytes); i++) {
		ret = nor25_qpi_test_phases(chip, addr_bytes[i], passed);
		if (ret)
			return ret;
	}

	return 0;
}

/*
 * Tests whether the controller really sends every phase of a command on four lines. The chip
 * must be idle and not in QPI, with WEL clear.
 */
static int nor25_qpi_test_controller(struct nor25_chip *chip, bool *passed)
{
	int ret;

	*passed = false;
	if (!nor25_bus_supports(chip, NOR25_OP_ENTER_QPI) ||
	    !nor25_bus_supports(chip, NOR25_OP_MODE_RESET))
		return 0;

	ret = nor25_qpi_test_shapes(chip, passed);
	if (ret == -EOPNOTSUPP) {
		*passed = false;
		return 0;
	}

	return ret;
}

/* No boot ROM can read a chip that is in QPI, so this is also called before every suspend. */
int nor25_qpi_leave(struct nor25_chip *chip)
{
	int ret;

	if (!chip->qpi)
		return 0;

	ret = nor25_bus_command(chip, NOR25_OP_MODE_RESET);
	if (ret)
		return ret;

	chip->qpi = false;

	return 0;
}

/*
 * Tests reads in QPI with two responses that are known: RDID, which has no address, and the
 * SFDP signature, which has an address and dummy clocks.
 */
static int nor25_qpi_test_reads(struct nor25_chip *chip, u32 id, bool *passed)
{
	const u8 id_bytes[] = { id >> 16, id >> 8, id };
	struct spi_mem_op op;
	u8 answer[3];
	int ret;

	*passed = false;
	ret = nor25_bus_read_register(chip, SPINOR_OP_RDID | NOR25_OPTIONAL, answer,
				      sizeof(answer));
	if (ret || memcmp(answer, id_bytes, sizeof(answer)))
		return ret;

	/*
	 * RDSFDP has eight dummy clocks in QPI too, which is four bytes. Start at address 1,
	 * because some controllers get an odd address wrong.
	 */
	nor25_bus_build(chip, &op, SPINOR_OP_RDSFDP | NOR25_READ_PHASES, 1, 3);
	op.dummy.nbytes = 4;
	ret = nor25_bus_exec_op(chip, &op, NOR25_OPTIONAL);
	if (ret)
		return ret;

	*passed = !memcmp(chip->buffer, "FDP", 3);

	return 0;
}

/* Enters QPI, and stays in it only if reads come back right. */
static int nor25_qpi_enter(struct nor25_chip *chip, bool *entered)
{
	int ret;

	ret = nor25_bus_command(chip, NOR25_OP_ENTER_QPI);
	/* Assume QPI even after a bus error, since the command may still have reached the chip. */
	chip->qpi = true;
	if (ret)
		return ret;

	ret = nor25_qpi_test_reads(chip, chip->part->id, entered);
	if (ret && ret != -EOPNOTSUPP)
		return ret;

	return *entered ? 0 : nor25_qpi_leave(chip);
}

/* The most data lines that a read or a program would use. */
static unsigned int nor25_mode_lines(const struct nor25_chip *chip)
{
	return max(nor25_dirmap_fastest(chip, &chip->read, chip->features)->data_lines,
		   nor25_dirmap_fastest(chip, &chip->program, chip->features)->data_lines);
}

int nor25_mode_init(struct nor25_chip *chip)
{
	int ret;

	chip->untested = NOR25_READ_1_4_4 | NOR25_PROGRAM_1_1_4;
	chip->features = chip->part->features & ~NOR25_QPI;
	if (!chip->board.quad_program)
		chip->features &= ~NOR25_PROGRAM_1_1_4;
	if (chip->read_command == NOR25_CMD_FAST_READ)
		chip->features |= NOR25_FAST_READ;

	ret = nor25_dirmap_init(chip, &chip->read, SPI_MEM_DATA_IN);
	if (ret)
		return ret;

	return nor25_dirmap_init(chip, &chip->program, SPI_MEM_DATA_OUT);
}

/* For a board with linux,qpi: allows QPI if it is safe, and otherwise logs why it is not. */
int nor25_mode_allow_qpi(struct nor25_chip *chip)
{
	const char *obstacle;
	bool passed = false;
	int ret;

	if (!(chip->part->features & NOR25_QPI)) {
		obstacle = "the part has no QPI";
	} else if (chip->board.broken_reset) {
		obstacle = "the node has broken-flash-reset";
	} else if (!(chip->features & NOR25_FAST_READ) ||
		   !nor25_dirmap_fastest(chip, &chip->read, NOR25_QPI)->needs ||
		   !nor25_dirmap_fastest(chip, &chip->program, NOR25_QPI)->needs) {
		obstacle = "the bus cannot do 4-4-4";
	} else {
		obstacle = "the controller does not send every command on four lines";
		ret = nor25_qpi_test_controller(chip, &passed);
		if (ret)
			return ret;
	}

	if (passed)
		chip->features |= NOR25_QPI;
	else
		dev_warn(chip->dev, "linux,qpi refused: %s\n", obstacle);

	return 0;
}

/* Whether four lines are to be used, and the last status read showed QE clear. */
bool nor25_mode_lacks_qe(const struct nor25_chip *chip)
{
	u16 qe = chip->part->status->quad_enable;

	return (qe & ~nor25_status_live(chip)) && nor25_mode_lines(chip) == 4;
}

/* Sets QE, by a volatile write if possible. If the chip refuses, quad commands are not used. */
static int nor25_mode_enable_quad(struct nor25_chip *chip)
{
	u16 qe = chip->part->status->quad_enable;
	struct nor25_status_request request = { .mask = qe, .bits = qe };
	enum nor25_outcome outcome = NOR25_REFUSED;
	bool may_store = true;
	int ret;

	if (chip->part->features & NOR25_VOLATILE_STATUS) {
		ret = nor25_status_update(chip, &request, &outcome);
		/*
		 * A chip also refuses writes just after power-up. Wait and try again, so as
		 * not to store QE needlessly.
		 */
		if (!ret && outcome == NOR25_REFUSED) {
			nor25_wait_power_up(chip);
			ret = nor25_status_update(chip, &request, &outcome);
		}
		if (ret)
			return ret;

		/*
		 * With SRP0 set, the refusal may have come from /WP. That pin may float on
		 * such a board, and let a stored write through by chance, so do not try one.
		 */
		may_store = !(nor25_status_live(chip) & NOR25_SRP0);
	}

	if (outcome == NOR25_REFUSED && may_store) {
		request.store = true;
		ret = nor25_status_update(chip, &request, &outcome);
		if (ret)
			return ret;
	}

	if (outcome != NOR25_ACCEPTED) {
		dev_warn(chip->dev,
			 "cannot set QE (status %04Xh); using fewer lines\n",
			 nor25_status_live(chip));
		chip->features &= ~NOR25_QUAD_FEATURES;
	}

	return 0;
}

static int nor25_mode_enter_qpi(struct nor25_chip *chip)
{
	bool entered;
	int ret;

	ret = nor25_qpi_enter(chip, &entered);
	if (ret || entered)
		return ret;

	dev_warn(chip->dev, "chip does not answer in QPI as it should; carrying on without\n");
	chip->features &= ~NOR25_QPI;

	return 0;
}

static int nor25_mode_select_dirmaps(struct nor25_chip *chip)
{
	int ret;

	ret = nor25_dirmap_select(chip, &chip->read, chip->features);
	if (ret)
		return ret;

	return nor25_dirmap_select(chip, &chip->program, chip->features);
}

/*
 * Sets QE, high performance mode and QPI as far as they are needed, and creates the direct
 * mappings. The chip must be idle and not in QPI, and its status must just have been read.
 */
int nor25_mode_enter(struct nor25_chip *chip)
{
	const struct nor25_part *part = chip->part;
	int ret;

	if (nor25_mode_lacks_qe(chip)) {
		ret = nor25_mode_enable_quad(chip);
		if (ret)
			return ret;
	}

	if (part->fixups.fast_io_opcode && nor25_mode_lines(chip) > 1) {
		ret = nor25_bus_command_if_supported(chip,
						     part->fixups.fast_io_opcode | NOR25_ADDRESS);
		udelay(NOR25_FAST_IO_US);
		if (ret)
			return ret;
	}

	if (chip->features & NOR25_QPI) {
		ret = nor25_mode_enter_qpi(chip);
		if (ret)
			return ret;
	}

	/* A controller may read the chip to calibrate a mapping, so this comes last. */
	return nor25_mode_select_dirmaps(chip);
}

/* Undoes nor25_mode_enter(), for a boot ROM or another driver. */
int nor25_mode_leave(struct nor25_chip *chip)
{
	const struct nor25_part *part = chip->part;
	struct nor25_status_request qe_as_stored = {
		.mask = part->status->quad_enable,
		.bits = chip->wp.bits.stored,
	};
	enum nor25_outcome outcome;
	int ret;

	ret = nor25_qpi_leave(chip);
	if (ret)
		return ret;

	/* A frozen register keeps its QE, which is no error. */
	ret = nor25_status_update(chip, &qe_as_stored, &outcome);
	if (ret)
		return ret;

	/* Release from power-down (ABh) also ends high performance mode. */
	if (part->fixups.fast_io_opcode)
		return nor25_release_power_down(chip);

	return 0;
}

/**
 * nor25_mode_try_quad_program() - start using quad page program (32h)
 * @chip: the chip, which must be NOR25_READY
 *
 * The command starts out untested, so writes read their data back until it has been seen to work.
 *
 * Context: The caller holds io_lock. May sleep.
 * Return: 0; -EOPNOTSUPP if the chip is not already used on four lines, if it is in QPI, or
 *	if the part or the controller lacks the command; or a bus error.
 */
int nor25_mode_try_quad_program(struct nor25_chip *chip)
{
	u32 features = chip->features | (chip->part->features & NOR25_PROGRAM_1_1_4);

	lockdep_assert_held(&chip->io_lock);

	if (nor25_mode_lines(chip) != 4 ||
	    nor25_dirmap_fastest(chip, &chip->program, features)->needs != NOR25_PROGRAM_1_1_4)
		return -EOPNOTSUPP;

	chip->features = features;
	chip->untested |= NOR25_PROGRAM_1_1_4;

	return nor25_mode_select_dirmaps(chip);
}

/**
 * nor25_mode_drop() - stop using a read or program command, and switch to the next best
 * @chip: the chip
 * @feature: the feature flag of the command, such as NOR25_PROGRAM_1_1_4
 *
 * Context: The caller holds io_lock. May sleep.
 * Return: 0, or a bus error if the new direct mapping cannot be created.
 */
int nor25_mode_drop(struct nor25_chip *chip, u32 feature)
{
	lockdep_assert_held(&chip->io_lock);

	chip->features &= ~feature;

	return nor25_mode_select_dirmaps(chip);
}
