/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef NOR25_BUS_H
#define NOR25_BUS_H

#include <linux/minmax.h>
#include <linux/mtd/spi-nor.h>
#include <linux/mtd/spi-nor25.h>
#include <linux/mutex.h>
#include <linux/spi/spi-mem.h>

#include "state.h"

/* The opcodes that <linux/mtd/spi-nor.h> lacks. */
#define NOR25_OP_WRSR2		0x31
#define NOR25_OP_ENTER_QPI	0x38
#define NOR25_OP_VOLATILE_WREN	0x50
#define NOR25_OP_SUSPEND	0x75
#define NOR25_OP_RESUME		0x7a
#define NOR25_OP_LEGACY_ID	0x90
#define NOR25_OP_WAKE		0xab
#define NOR25_OP_SLEEP		0xb9
#define NOR25_OP_MODE_RESET	0xff

/*
 * A command is an opcode, ORed with the phases that follow it: 0Bh, for example,
 * is SPINOR_OP_READ_FAST | NOR25_ADDRESS | NOR25_DUMMY | NOR25_DATA_IN.
 */
#define NOR25_ADDRESS		BIT(8)
#define NOR25_DUMMY		BIT(9)
#define NOR25_DATA_IN		BIT(10)
#define NOR25_DATA_OUT		BIT(11)

/* A controller that refuses such a command has not failed: it gives -EOPNOTSUPP, quietly. */
#define NOR25_OPTIONAL		BIT(12)

#define NOR25_LIKE_FAST_READ	(NOR25_ADDRESS | NOR25_DUMMY | NOR25_DATA_IN)
#define NOR25_LIKE_PROGRAM	(NOR25_ADDRESS | NOR25_DATA_OUT)

#define NOR25_CMD_FAST_READ	(SPINOR_OP_READ_FAST | NOR25_LIKE_FAST_READ)
#define NOR25_CMD_SLOW_READ	(SPINOR_OP_READ | NOR25_ADDRESS | NOR25_DATA_IN)
#define NOR25_CMD_LEGACY_ID	(NOR25_OP_LEGACY_ID | NOR25_ADDRESS | NOR25_DATA_IN)

#define NOR25_BUFFER_SIZE	SZ_4K

/**
 * struct nor25_bus - the link to the chip
 * @lock: guards the bus, and all that the driver knows about the chip
 * @mem: the spi-mem device
 * @state: is told of every bus error
 * @buffer: DMA-safe memory of NOR25_BUFFER_SIZE, for the data of one command
 * @read_command: the plain read, which data is checked by: 0Bh, or else 03h
 * @qpi: commands go out with every phase on four lines
 * @errors: operations that the controller failed
 */
struct nor25_bus {
	struct mutex lock; /* see above */
	struct spi_mem *mem;
	struct nor25_state *state;
	u8 *buffer;
	u32 read_command;
	bool qpi;
	u32 errors;
};

static inline u32 nor25_rest_of_page(u32 addr, u32 len)
{
	return min(len, NOR25_PAGE_SIZE - addr % NOR25_PAGE_SIZE);
}

bool nor25_floats_high(const u8 *buf, u32 len);

int nor25_bus_init(struct nor25_bus *bus, struct spi_mem *mem, struct nor25_state *state);
void nor25_bus_set_qpi(struct nor25_bus *bus, bool qpi);
void nor25_bus_use_slow_read(struct nor25_bus *bus);
void nor25_bus_report_error(struct nor25_bus *bus, u8 opcode, int err);

void nor25_bus_build(const struct nor25_bus *bus, struct spi_mem_op *op, u32 command, u32 addr,
		     u32 len);
bool nor25_bus_supports(const struct nor25_bus *bus, u32 command);
int nor25_bus_decline(const struct nor25_bus *bus, u8 opcode);
int nor25_bus_exec_op(struct nor25_bus *bus, const struct spi_mem_op *op, u32 flags);
ssize_t nor25_bus_max_data(struct nor25_bus *bus, u32 command, u32 addr, u32 len);

int nor25_bus_command(struct nor25_bus *bus, u32 command);
int nor25_bus_command_if_supported(struct nor25_bus *bus, u32 command);
int nor25_bus_command_at(struct nor25_bus *bus, u32 command, u32 addr);
int nor25_bus_read_register(struct nor25_bus *bus, u32 command, u8 *value, u32 len);
int nor25_bus_write_register(struct nor25_bus *bus, u32 command, const u8 *value, u32 len);
ssize_t nor25_bus_read_to_buffer(struct nor25_bus *bus, u32 command, u32 addr, u32 len);
int nor25_bus_read(struct nor25_bus *bus, u32 command, u32 addr, u8 *buf, u32 len);
int nor25_bus_compare(struct nor25_bus *bus, u32 command, u32 addr, const u8 *expected, u32 len,
		      u32 *matched);
ssize_t nor25_bus_program(struct nor25_bus *bus, u32 command, u32 addr, const u8 *buf, u32 len);
u32 nor25_erase_command(enum nor25_job job);
int nor25_bus_erase(struct nor25_bus *bus, enum nor25_job job, u32 addr);

bool nor25_bus_can_poll(const struct nor25_bus *bus);
int nor25_bus_poll_ready(struct nor25_bus *bus, u32 interval_us, u16 timeout_ms);

#endif
