// SPDX-License-Identifier: GPL-2.0-only
/* Programming and erasing the array. */

#include "nor25.h"
#include "trace.h"

#define VERIFY_BYTES	64

/* Between two commands, readers get half as long as the first took, or this. */
#define MIN_READ_NS	(200 * NSEC_PER_USEC)

/*
 * Checks that the zeros of @data are on the flash or, without @data, that it is
 * blank. @opcode is a read shaped like 0Bh.
 */
int nor25_verify(struct nor25 *nor, u8 opcode, u32 addr, const u8 *data, u32 len)
{
	u8 found[VERIFY_BYTES];
	int err = nor25_chip_check_alive(nor);
	u32 i;

	if (err)
		return err;

	nor->counters.read_backs++;
	for (i = 0; i < len; i++) {
		u32 at = i % VERIFY_BYTES;

		if (!at) {
			err = nor25_bus_read_with(nor, opcode, addr + i, found,
						  min_t(u32, len - i, VERIFY_BYTES));
			if (err)
				return err;
		}
		if (data ? found[at] & ~data[i] : found[at] != 0xff) {
			nor->counters.ignored++;
			return nor25_fault(nor, -EIO, "chip ignored the %s at 0x%06x",
					   data ? "write" : "erase", addr + i);
		}
	}

	return 0;
}

/* Waits for a job, and reads back only if the chip was never seen doing it. */
static int finish(struct nor25 *nor, enum nor25_job job, u32 addr, const u8 *data, u32 len)
{
	bool suspendable = job < NOR25_ERASE_CHIP && nor->part->status->suspended &&
			   !nor->board.no_suspend;
	int err = nor25_wait_job(nor, job, addr, len, suspendable);

	if (err != NOR25_UNCONFIRMED)
		return err;

	return nor25_verify(nor, SPINOR_OP_READ_FAST, addr, data, len) ?:
	       nor25_bus_command(nor, SPINOR_OP_WRDI);
}

static int let_readers_in(struct nor25 *nor)
{
	struct nor25_range nothing = {};

	nor25_access_serve_readers(nor, nothing, max_t(s64, nor->last_job_ns / 2, MIN_READ_NS));

	return nor25_chip_carry_on(nor);
}

static int check_writable(struct nor25 *nor, u32 addr, u32 len)
{
	struct nor25_range range = { addr, addr + len };
	char text[NOR25_RANGE_TEXT];
	int err = nor25_chip_refresh(nor);

	if (err || !nor25_range_overlaps(range, nor25_protected(nor)))
		return err;

	dev_warn_ratelimited(nor->dev, "cannot change %u bytes at 0x%06x: %s is protected\n",
			     len, addr, nor25_range_text(text, nor25_protected(nor)));

	return -EROFS;
}

/* Programs the start of @buf, which is not FFh, by one command; returns how many bytes. */
static int program_some(struct nor25 *nor, u32 addr, const u8 *buf, u32 len)
{
	int sent;

	len = nor25_rest_of_page(addr, len);
	while (buf[len - 1] == 0xff)
		len--;

	sent = let_readers_in(nor) ?: nor25_begin_job(nor, NOR25_PROGRAM) ?:
	       nor25_bus_program(nor, addr, buf, len);
	if (sent < 0)
		return sent;

	trace_nor25_program(nor->dev, addr, sent);

	return finish(nor, NOR25_PROGRAM, addr, buf, sent) ?: sent;
}

/* @done counts the bytes that are known to be on the flash. */
int nor25_array_write(struct nor25 *nor, u32 addr, const u8 *buf, u32 len, size_t *done)
{
	int err = check_writable(nor, addr, len);
	u32 last = 0;

	while (!err) {
		/* Programming FFh changes nothing. */
		const u8 *next = memchr_inv(buf + *done, 0xff, len - *done);
		int sent;

		*done = next ? next - buf : len;
		if (!next) {
			err = nor25_chip_check_alive(nor);
			break;
		}

		sent = program_some(nor, addr + *done, next, len - *done);
		err = min(sent, 0);
		if (!err) {
			last = *done;
			*done += sent;
		}
	}

	/* A silent chip may have torn its last page, and one that lost our bits any page. */
	if (err == -ENXIO)
		*done = nor->status.volatile_mask ? 0 : last;

	return err;
}

/* Erases the start of the range by one command; returns how many bytes. */
static int erase_some(struct nor25 *nor, u32 addr, u32 len)
{
	static const u8 opcodes[] = { SPINOR_OP_BE_4K, SPINOR_OP_BE_32K, SPINOR_OP_SE };
	int job = nor25_erase_plan(nor->part, nor->status.live, addr, len);
	int err = min(job, 0) ?: let_readers_in(nor) ?: nor25_begin_job(nor, job);

	if (err)
		return err;

	len = nor25_erase_size(nor->part, job);
	trace_nor25_erase(nor->dev, addr, len);
	err = job == NOR25_ERASE_CHIP ? nor25_bus_command(nor, SPINOR_OP_CHIP_ERASE) :
					nor25_bus_command_at(nor, opcodes[job], addr);

	return err ?: finish(nor, job, addr, NULL, len) ?: nor25_chip_carry_on(nor) ?:
	       nor25_chip_check_alive(nor) ?: len;
}

/* @done counts the bytes that are known to be erased. */
int nor25_array_erase(struct nor25 *nor, u32 addr, u32 len, u32 *done)
{
	int err = check_writable(nor, addr, len);

	if (err)
		return err;

	while (*done < len) {
		int erased = erase_some(nor, addr + *done, len - *done);

		if (erased < 0)
			return erased;
		*done += erased;
	}

	return 0;
}
