// SPDX-License-Identifier: GPL-2.0-only
/*
 * The controller's quirks: which are on, and what they do to a spi-mem
 * operation: refuse it, shorten it, or send another.
 */
#include <linux/kernel.h>
#include <linux/log2.h>
#include <linux/property.h>
#include <linux/string.h>

#include "sim.h"

#define OP_READ		0x03
#define OP_FAST_READ	0x0b
#define OP_READ_SFDP	0x5a
#define OP_READ_ID	0x9f

#define SHORT_COMMAND	7	/* bytes, from the opcode to the end of the data */
#define PROGRAM_BUFFER	128
#define DMA_UNIT	16

const char * const norsim_quirk_names[NORSIM_QUIRKS] = {
	[QUIRK_CLOCK_LATCHED]		 = "clock-latched",
	[QUIRK_PRESCALER_STICKS]	 = "prescaler-sticks",
	[QUIRK_SETUP_REFUSES_SLOWER]	 = "setup-refuses-slower",
	[QUIRK_MINIMUM_CLOCK]		 = "minimum-clock",
	[QUIRK_NO_MAXIMUM_CLOCK]	 = "no-maximum-clock",
	[QUIRK_CLOCKS_STOP_EARLY]	 = "clocks-stop-early",
	[QUIRK_FIXED_OPCODES]		 = "fixed-opcodes",
	[QUIRK_NO_WIDE_ADDRESS]		 = "no-wide-address",
	[QUIRK_FAST_READ_FAILS]		 = "fast-read-fails",
	[QUIRK_FOUR_DATA_BYTES]		 = "four-data-bytes",
	[QUIRK_SEVEN_BYTE_COMMANDS]	 = "seven-byte-commands",
	[QUIRK_PROGRAM_128_OR_1]	 = "program-128-or-1",
	[QUIRK_READ_16_OR_1]		 = "read-16-or-1",
	[QUIRK_DATA_OUT_ON_ONE_LINE]	 = "data-out-on-one-line",
	[QUIRK_UNALIGNED_IN_ON_ONE_LINE] = "unaligned-in-on-one-line",
	[QUIRK_WIDTH_FROM_DATA]		 = "width-from-data",
	[QUIRK_WIDTH_NEEDS_ADDRESS]	 = "width-needs-address",
	[QUIRK_OPCODE_ON_ONE_LINE]	 = "opcode-on-one-line",
	[QUIRK_DUMMY_OF_8_CLOCKS]	 = "dummy-of-8-clocks",
	[QUIRK_DUMMY_HOLDS_LEVEL]	 = "dummy-holds-level",
	[QUIRK_DUMMY_NEEDS_ADDRESS]	 = "dummy-needs-address",
	[QUIRK_BYTE_AFTER_ADDRESS]	 = "byte-after-address",
	[QUIRK_ALIGNED_READS_FROM_ARRAY] = "aligned-reads-from-array",
	[QUIRK_ALL_READS_FROM_ARRAY]	 = "all-reads-from-array",
	[QUIRK_MAPPING_READS_ARRAY]	 = "mapping-reads-array",
	[QUIRK_READ_RESTARTS]		 = "read-restarts",
	[QUIRK_POLL_TIMEOUT_LOGGED]	 = "poll-timeout-logged",
	[QUIRK_POLL_TIMEOUT_SUCCEEDS]	 = "poll-timeout-succeeds",
};

static int read_switches(struct norsim *sim)
{
	const char *names[NORSIM_QUIRKS];
	struct device *dev = sim->dev;
	int count, i;

	if (!device_property_present(dev, "linux,quirks"))
		return 0;
	count = device_property_string_array_count(dev, "linux,quirks");
	if (count < 1 || count > NORSIM_QUIRKS)
		return dev_err_probe(dev, -EINVAL, "linux,quirks must name 1 to %d quirks\n",
				     NORSIM_QUIRKS);
	count = device_property_read_string_array(dev, "linux,quirks", names, count);
	if (count < 0)
		return count;

	for (i = 0; i < count; i++) {
		int quirk = match_string(norsim_quirk_names, NORSIM_QUIRKS, names[i]);

		if (quirk < 0)
			return dev_err_probe(dev, -EINVAL, "unknown quirk \"%s\"\n", names[i]);
		__set_bit(quirk, sim->quirks.on);
	}
	return 0;
}

static int read_missing_opcodes(struct norsim *sim)
{
	struct device *dev = sim->dev;
	u8 opcodes[256];
	int count, ret;

	if (!device_property_present(dev, "linux,missing-opcodes"))
		return 0;
	count = device_property_count_u8(dev, "linux,missing-opcodes");
	if (count < 1 || count > sizeof(opcodes))
		return dev_err_probe(dev, -EINVAL,
				     "linux,missing-opcodes must hold 1 to 256 bytes\n");
	ret = device_property_read_u8_array(dev, "linux,missing-opcodes", opcodes, count);
	if (ret)
		return ret;

	while (count--)
		__set_bit(opcodes[count], sim->quirks.missing_opcodes);
	return 0;
}

int norsim_read_quirks(struct norsim *sim)
{
	int ret;

	device_property_read_u32(sim->dev, "linux,long-wires-hz", &sim->clock.long_wires_hz);
	ret = read_switches(sim);
	if (ret)
		return ret;
	return read_missing_opcodes(sim);
}

/* These go by the direction alone, since the template of a mapping has no length. */
static bool reads_at_address(const struct spi_mem_op *op)
{
	return op->addr.nbytes && op->data.dir == SPI_MEM_DATA_IN;
}

static bool writes_at_address(const struct spi_mem_op *op)
{
	return op->addr.nbytes && op->data.dir == SPI_MEM_DATA_OUT;
}

static bool is_wide_before_data(const struct spi_mem_op *op)
{
	return op->cmd.buswidth > 1 || (op->addr.nbytes && op->addr.buswidth > 1) ||
	       (op->dummy.nbytes && op->dummy.buswidth > 1);
}

static bool is_wide(const struct spi_mem_op *op)
{
	return is_wide_before_data(op) || (op->data.nbytes && op->data.buswidth > 1);
}

static bool is_in_fixed_list(const struct spi_mem_op *op)
{
	static const u8 opcodes[] = {
		0x01, 0x02, 0x03, 0x04, 0x05, 0x06, 0x0b, 0x20, 0x5a, 0x9f, 0xd8,
	};

	return memchr(opcodes, op->cmd.opcode, sizeof(opcodes)) && !is_wide(op);
}

/* Reads and programs have engines of their own. All else goes through a shift register. */
static bool is_short_command(const struct norsim *sim, const struct spi_mem_op *op)
{
	u8 opcode = op->cmd.opcode;

	if (!norsim_has(sim, QUIRK_SEVEN_BYTE_COMMANDS) || writes_at_address(op))
		return false;
	if (!reads_at_address(op))
		return true;
	return op->data.buswidth == 1 && opcode != OP_READ && opcode != OP_FAST_READ;
}

static int room_in_short_command(const struct spi_mem_op *op)
{
	return SHORT_COMMAND - 1 - op->addr.nbytes - op->dummy.nbytes;
}

static bool fits_short_command(const struct spi_mem_op *op)
{
	/* With an address, it can be split. */
	int needed = reads_at_address(op) ? 1 : op->data.nbytes;

	return !is_wide(op) && needed <= room_in_short_command(op);
}

bool norsim_takes_op(const struct norsim *sim, const struct spi_mem_op *op)
{
	u8 opcode = op->cmd.opcode;

	if (test_bit(opcode, sim->quirks.missing_opcodes))
		return false;
	if (norsim_has(sim, QUIRK_FIXED_OPCODES) && !is_in_fixed_list(op))
		return false;
	if (norsim_has(sim, QUIRK_NO_WIDE_ADDRESS) && is_wide_before_data(op))
		return false;
	if (norsim_has(sim, QUIRK_FOUR_DATA_BYTES) && op->data.nbytes > 4 &&
	    !(opcode == OP_READ_ID && op->data.nbytes == 6))
		return false;
	if (norsim_has(sim, QUIRK_SEVEN_BYTE_COMMANDS) && op->cmd.buswidth > 1)
		return false;
	return !is_short_command(sim, op) || fits_short_command(op);
}

/* DMA moves whole, aligned units. Anything else is read a byte at a time. */
static u32 bytes_by_dma_or_one(const struct spi_mem_op *op)
{
	if (!IS_ALIGNED(op->addr.val, DMA_UNIT) || op->data.nbytes < DMA_UNIT)
		return 1;
	return round_down(op->data.nbytes, DMA_UNIT);
}

void norsim_shorten_op(const struct norsim *sim, struct spi_mem_op *op)
{
	if (!op->data.nbytes)
		return;
	if (norsim_has(sim, QUIRK_FOUR_DATA_BYTES))
		op->data.nbytes = min(op->data.nbytes, 4U);
	if (norsim_has(sim, QUIRK_PROGRAM_128_OR_1) && writes_at_address(op))
		op->data.nbytes = op->data.nbytes >= PROGRAM_BUFFER ? PROGRAM_BUFFER : 1;
	if (norsim_has(sim, QUIRK_READ_16_OR_1) && reads_at_address(op) &&
	    !is_short_command(sim, op))
		op->data.nbytes = bytes_by_dma_or_one(op);
	if (is_short_command(sim, op) && room_in_short_command(op) > 0)
		op->data.nbytes = min_t(u32, op->data.nbytes, room_in_short_command(op));
}

/* Is this one of those that norsim_takes_op() accepts, and that fail all the same? */
bool norsim_fails_op(const struct norsim *sim, const struct spi_mem_op *op)
{
	if (norsim_has(sim, QUIRK_FAST_READ_FAILS) && op->cmd.opcode == OP_FAST_READ)
		return true;
	return is_short_command(sim, op) && (int)op->data.nbytes > room_in_short_command(op);
}

static void use_one_line(struct spi_mem_op *op)
{
	op->cmd.buswidth = 1;
	op->addr.buswidth = 1;
	op->dummy.buswidth = 1;
	op->data.buswidth = 1;
}

/* A memory window has a read command of its own, whatever was asked. */
void norsim_read_through_window(struct spi_mem_op *op)
{
	op->cmd.opcode = OP_FAST_READ;
	op->addr.nbytes = 3;
	op->dummy.nbytes = 1;
	use_one_line(op);
}

static bool is_whole_words(const struct spi_mem_op *op)
{
	return IS_ALIGNED(op->addr.val, 4) && IS_ALIGNED((uintptr_t)op->data.buf.in, 4) &&
	       op->data.nbytes >= 4;
}

static bool goes_through_window(const struct norsim *sim, const struct spi_mem_op *op)
{
	if (norsim_has(sim, QUIRK_ALL_READS_FROM_ARRAY))
		return true;
	return norsim_has(sim, QUIRK_ALIGNED_READS_FROM_ARRAY) && is_whole_words(op) &&
	       op->addr.nbytes == 3 && op->dummy.nbytes <= 1 && op->data.buswidth == 1 &&
	       op->cmd.opcode != OP_READ_SFDP;
}

static void distort_read(const struct norsim *sim, struct spi_mem_op *op)
{
	if (goes_through_window(sim, op))
		norsim_read_through_window(op);
	if (norsim_has(sim, QUIRK_UNALIGNED_IN_ON_ONE_LINE) && !is_whole_words(op))
		use_one_line(op);
	if (norsim_has(sim, QUIRK_BYTE_AFTER_ADDRESS)) {
		op->dummy.nbytes = 1;
		op->dummy.buswidth = op->addr.buswidth;
	}
}

static void distort_write(const struct norsim *sim, struct spi_mem_op *op)
{
	if (norsim_has(sim, QUIRK_DATA_OUT_ON_ONE_LINE))
		op->data.buswidth = 1;
	/* A caller that did not ask for the size loses the rest, and is not told. */
	if (norsim_has(sim, QUIRK_PROGRAM_128_OR_1) && op->data.nbytes != PROGRAM_BUFFER)
		op->data.nbytes = min(op->data.nbytes, 1U);
}

/* Turn @op into what goes on the wires. */
void norsim_distort_op(const struct norsim *sim, struct spi_mem_op *op)
{
	if (reads_at_address(op))
		distort_read(sim, op);
	if (writes_at_address(op))
		distort_write(sim, op);

	if (norsim_has(sim, QUIRK_WIDTH_FROM_DATA) && op->data.buswidth <= 1)
		use_one_line(op);
	if (norsim_has(sim, QUIRK_WIDTH_NEEDS_ADDRESS) && !(op->addr.nbytes && op->data.nbytes))
		use_one_line(op);
	if (norsim_has(sim, QUIRK_OPCODE_ON_ONE_LINE))
		op->cmd.buswidth = 1;

	if (norsim_has(sim, QUIRK_DUMMY_NEEDS_ADDRESS) && !op->addr.nbytes)
		op->dummy.nbytes = 0;
	if (norsim_has(sim, QUIRK_DUMMY_OF_8_CLOCKS))
		op->dummy.nbytes *= op->dummy.buswidth;
}

/* How much of @op's data one command moves. The next starts over, at a later address. */
u32 norsim_bytes_in_command(const struct norsim *sim, const struct spi_mem_op *op)
{
	if (norsim_has(sim, QUIRK_READ_RESTARTS) && reads_at_address(op) && op->data.nbytes)
		return rounddown_pow_of_two(min(op->data.nbytes, 4U));
	return op->data.nbytes;
}

/* The dummy byte that the chip sees if each line stays where the address left it. */
u8 norsim_held_level(const struct spi_mem_op *op)
{
	u8 last = op->addr.nbytes ? op->addr.val : op->cmd.opcode;
	u8 mask = BIT(op->dummy.buswidth) - 1;

	return (last & mask) * (0xff / mask);
}
