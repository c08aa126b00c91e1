// SPDX-License-Identifier: GPL-2.0-only
/*
 * Sends single commands through spi-mem. internal.h describes how a command is encoded. An
 * error from the controller (a "bus error") marks the chip as faulted.
 */

#include <linux/slab.h>

#include "internal.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

#define NOR25_ADDRESS_BYTES	3

/* A fast read has eight dummy clocks on one line, and six in QPI mode. */
#define NOR25_DUMMY_BYTES	1
#define NOR25_QPI_DUMMY_BYTES	3

static void nor25_bus_free_buffer(void *buffer)
{
	kfree(buffer);
}

int nor25_bus_init(struct nor25_chip *chip)
{
	chip->read_command = NOR25_CMD_FAST_READ;

	/* devm_kmalloc()'s header would double the size of the allocation. */
	chip->buffer = kmalloc(NOR25_BUFFER_SIZE, GFP_KERNEL);
	if (!chip->buffer)
		return -ENOMEM;

	return devm_add_action_or_reset(chip->dev, nor25_bus_free_buffer, chip->buffer);
}

/*
 * Reports that the controller has failed with @err, and returns the errno to pass on. Every
 * bus error comes through here. The errnos below have a special meaning inside this driver,
 * which callers act on. If the controller returns one of them, it is replaced by -EIO.
 */
int nor25_bus_report_error(struct nor25_chip *chip, u8 opcode, int err)
{
	chip->counts.bus_errors++;
	nor25_report_fault(chip, "bus error %d in command %02Xh", err, opcode);

	switch (err) {
	case -EAGAIN:		/* The read mode has changed, so read the data again. */
	case -ENODEV:		/* The chip is another driver's, or we are unbound. */
	case -ENXIO:		/* The chip does not answer, or has lost power. */
	case -EOPNOTSUPP:	/* The controller lacks an optional command. */
	case -EPROBE_DEFER:	/* A regulator or a GPIO is not there yet. */
	case -EROFS:		/* The range is protected, and nothing was sent. */
	case -ESTALE:		/* The status register is not as we left it. */
		return -EIO;
	default:
		return err;
	}
}

/*
 * Fills in @op for @command. All phases have the same bus width, and the data is in
 * @chip->buffer.
 */
void nor25_bus_build(const struct nor25_chip *chip, struct spi_mem_op *op, u32 command,
		     u32 addr, u32 len)
{
	u8 lines = chip->qpi ? 4 : 1;

	*op = (struct spi_mem_op){ .cmd = SPI_MEM_OP_CMD((u8)command, lines) };
	if (command & NOR25_ADDRESS) {
		op->addr.nbytes = NOR25_ADDRESS_BYTES;
		op->addr.buswidth = lines;
		op->addr.val = addr;
	}
	if (command & NOR25_DUMMY) {
		op->dummy.nbytes = chip->qpi ? NOR25_QPI_DUMMY_BYTES : NOR25_DUMMY_BYTES;
		op->dummy.buswidth = lines;
	}
	if (command & (NOR25_DATA_IN | NOR25_DATA_OUT)) {
		op->data.dir = command & NOR25_DATA_IN ? SPI_MEM_DATA_IN : SPI_MEM_DATA_OUT;
		op->data.nbytes = len;
		op->data.buswidth = lines;
		op->data.buf.in = chip->buffer;
	}
}

bool nor25_bus_supports(const struct nor25_chip *chip, u32 command)
{
	struct spi_mem_op op;

	nor25_bus_build(chip, &op, command, 0, 1);

	return spi_mem_supports_op(chip->mem, &op);
}

/*
 * Logs that the probe cannot go on because the controller lacks @opcode, and returns -ENODEV.
 * This is not logged as an error, because spi-nor may manage without that command.
 */
int nor25_bus_decline(const struct nor25_chip *chip, u8 opcode)
{
	dev_info(chip->dev, "the controller lacks command %02Xh; leaving the chip to other drivers\n",
		 opcode);

	return -ENODEV;
}

static int nor25_bus_failed(struct nor25_chip *chip, u32 command, int err)
{
	bool refused = err == -EOPNOTSUPP || err == -ENOTSUPP || err == -EINVAL;

	if (refused && (command & NOR25_OPTIONAL))
		return -EOPNOTSUPP;

	return nor25_bus_report_error(chip, (u8)command, err);
}

/* Executes an operation that the caller has built. Of @flags, only NOR25_OPTIONAL is used. */
int nor25_bus_exec_op(struct nor25_chip *chip, const struct spi_mem_op *op, u32 flags)
{
	int ret;

	ret = spi_mem_exec_op(chip->mem, op);
	if (ret)
		return nor25_bus_failed(chip, op->cmd.opcode | (flags & NOR25_OPTIONAL), ret);

	return 0;
}

static int nor25_bus_exec(struct nor25_chip *chip, u32 command, u32 addr, u32 len)
{
	struct spi_mem_op op;

	nor25_bus_build(chip, &op, command, addr, len);

	return nor25_bus_exec_op(chip, &op, command);
}

/* Returns how many of @len bytes the controller can transfer in one command, or an errno. */
ssize_t nor25_bus_max_data(struct nor25_chip *chip, u32 command, u32 addr, u32 len)
{
	struct spi_mem_op op;
	int ret;

	nor25_bus_build(chip, &op, command, addr, len);
	ret = spi_mem_adjust_op_size(chip->mem, &op);
	if (!ret && !op.data.nbytes)
		ret = -EMSGSIZE;
	if (ret)
		return nor25_bus_failed(chip, command, ret);

	return op.data.nbytes;
}

int nor25_bus_command(struct nor25_chip *chip, u32 command)
{
	return nor25_bus_exec(chip, command, 0, 0);
}

/*
 * Sends a command that the driver can do without, and returns 0 if the controller rejects it.
 * If the command has a data phase, that is one byte of FFh.
 */
int nor25_bus_command_if_supported(struct nor25_chip *chip, u32 command)
{
	int ret;

	chip->buffer[0] = 0xff;
	ret = nor25_bus_exec(chip, command | NOR25_OPTIONAL, 0, 1);

	return ret == -EOPNOTSUPP ? 0 : ret;
}

int nor25_bus_command_at(struct nor25_chip *chip, u32 command, u32 addr)
{
	return nor25_bus_exec(chip, command | NOR25_ADDRESS, addr, 0);
}

/* Reads @len bytes with a single command. If the command has an address, zero is sent. */
int nor25_bus_read_register(struct nor25_chip *chip, u32 command, u8 *value, u32 len)
{
	int ret;

	ret = nor25_bus_exec(chip, command | NOR25_DATA_IN, 0, len);
	if (ret)
		return ret;

	memcpy(value, chip->buffer, len);

	return 0;
}

int nor25_bus_write_register(struct nor25_chip *chip, u32 command, const u8 *value, u32 len)
{
	memcpy(chip->buffer, value, len);

	return nor25_bus_exec(chip, command | NOR25_DATA_OUT, 0, len);
}

/*
 * Reads up to @len bytes into @chip->buffer with one command, and returns how many it has
 * read. This bypasses the direct mapping, so it never returns data that the controller has
 * prefetched.
 */
ssize_t nor25_bus_read_to_buffer(struct nor25_chip *chip, u32 command, u32 addr, u32 len)
{
	ssize_t count;
	int ret;

	count = nor25_bus_max_data(chip, command, addr, min_t(u32, len, NOR25_BUFFER_SIZE));
	if (count < 0)
		return count;

	ret = nor25_bus_exec(chip, command, addr, count);
	if (ret)
		return ret;

	return count;
}

/* Reads all @len bytes. No command crosses a page boundary, since security registers wrap there. */
int nor25_bus_read(struct nor25_chip *chip, u32 command, u32 addr, u8 *buf, u32 len)
{
	ssize_t count;

	while (len) {
		count = nor25_bus_read_to_buffer(chip, command, addr,
						 nor25_rest_of_page(addr, len));
		if (count < 0)
			return count;

		memcpy(buf, chip->buffer, count);
		addr += count;
		buf += count;
		len -= count;
	}

	return 0;
}

/* Reads with @command, and sets @matched to the number of leading bytes that equal @expected. */
int nor25_bus_compare(struct nor25_chip *chip, u32 command, u32 addr, const u8 *expected, u32 len,
		      u32 *matched)
{
	ssize_t count, i;

	for (*matched = 0; *matched < len;) {
		count = nor25_bus_read_to_buffer(chip, command, addr + *matched, len - *matched);
		if (count < 0)
			return count;

		for (i = 0; i < count; i++, ++*matched)
			if (chip->buffer[i] != expected[*matched])
				return 0;
	}

	return 0;
}

/* Sends one program command, and returns how many bytes fitted into it. */
ssize_t nor25_bus_program(struct nor25_chip *chip, u32 command, u32 addr, const u8 *buf, u32 len)
{
	ssize_t count;
	int ret;

	count = nor25_bus_max_data(chip, command, addr, len);
	if (count < 0)
		return count;

	memcpy(chip->buffer, buf, count);
	ret = nor25_bus_exec(chip, command, addr, count);
	if (ret)
		return ret;

	return count;
}

u32 nor25_erase_command(enum nor25_job job)
{
	static const u32 commands[] = {
		[NOR25_ERASE_4K] = SPINOR_OP_BE_4K | NOR25_ADDRESS,
		[NOR25_ERASE_32K] = SPINOR_OP_BE_32K | NOR25_ADDRESS,
		[NOR25_ERASE_64K] = SPINOR_OP_SE | NOR25_ADDRESS,
		[NOR25_ERASE_CHIP] = SPINOR_OP_CHIP_ERASE,
	};

	return commands[job];
}

int nor25_bus_erase(struct nor25_chip *chip, enum nor25_job job, u32 addr)
{
	return nor25_bus_exec(chip, nor25_erase_command(job), addr, 0);
}

bool nor25_bus_can_poll(const struct nor25_chip *chip)
{
#ifdef HAVE_SPI_MEM_POLL_STATUS
	const struct spi_controller_mem_ops *ops = chip->mem->spi->controller->mem_ops;

	return ops && ops->poll_status;
#else
	return false;
#endif
}

/*
 * Lets the controller poll RDSR until BUSY clears. A timeout returns 0 too, so the caller must
 * read the status itself afterwards.
 */
int nor25_bus_poll_ready(struct nor25_chip *chip, u32 interval_us, u16 timeout_ms)
{
	struct spi_mem_op op;
	int ret;

	nor25_bus_build(chip, &op, SPINOR_OP_RDSR | NOR25_DATA_IN, 0, 1);
	ret = spi_mem_poll_status(chip->mem, &op, SR_WIP, 0, 0, interval_us, timeout_ms);
	if (ret && ret != -ETIMEDOUT)
		return nor25_bus_report_error(chip, SPINOR_OP_RDSR, ret);

	return 0;
}
