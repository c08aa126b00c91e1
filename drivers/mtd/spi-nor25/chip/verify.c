// SPDX-License-Identifier: GPL-2.0-only
/* Making sure that a program or an erase has taken place, before it is called a success. */

#include "internal.h"

/*
 * Fails with -ENXIO if the chip is silent, or has lost volatile bits: then its
 * power has dipped, and may have torn a job.
 */
int nor25_verify_power(struct nor25_chip *chip)
{
	int ret;

	ret = nor25_chip_check(chip);

	return ret == -ESTALE ? nor25_report_lost_power(chip) : ret;
}

/* The same at the end of a write. If a dip would leave no trace, the ID says all that can be. */
int nor25_verify_power_after_write(struct nor25_chip *chip)
{
	if (nor25_status_has_volatile_bits(chip) || chip->by_blocks || chip->qpi)
		return nor25_verify_power(chip);

	return nor25_id_expect(chip, chip->part->id);
}

/*
 * For the starter of a job on the array: lets go of the bus until it has ended, and
 * collects the outcome. A reader's bus error is not the job's, but a loss of power
 * that a reader has found is. On success the chip is ready.
 */
int nor25_await_job_sharing(struct nor25_chip *chip, bool *confirmed)
{
	const struct nor25_job_state *job = &chip->job;
	u32 outages = chip->outages, serial = job->serial;
	int ret;

	chip->writing = job->kind == NOR25_PROGRAM;
	ret = nor25_job_finish_sharing(chip);
	chip->writing = false;
	if (ret)
		return ret;
	if (nor25_chip_is(chip, NOR25_STUCK))
		return -ETIMEDOUT;

	*confirmed = job->serial == serial && job->confirmed;
	ret = nor25_chip_recover(chip);
	if (chip->outages != outages)
		return nor25_report_lost_power(chip);

	return ret;
}

/* A program only clears bits, so unless it is @exact, a byte may have more zeros than @data. */
static bool nor25_verify_byte(u8 found, const u8 *data, bool exact)
{
	if (!data)
		return found == 0xff;

	return exact ? found == *data : !(found & ~*data);
}

/*
 * Reads back by @command. Fails with -EIO unless @data is on the flash or, if
 * @data is NULL, the flash is blank.
 */
int nor25_verify_bytes(struct nor25_chip *chip, u32 command, u32 addr, const u8 *data, u32 len)
{
	bool exact = chip->verify_writes;
	u32 done, i;
	ssize_t count;

	chip->counts.read_backs++;
	for (done = 0; done < len; done += count) {
		/* Security registers wrap at a page. */
		count = command == chip->read_command ? len - done :
			nor25_rest_of_page(addr + done, len - done);
		count = nor25_bus_read_to_buffer(chip, command, addr + done, count);
		if (count < 0)
			return count;

		for (i = 0; i < count; i++) {
			const u8 *expected = data ? data + done + i : NULL;

			if (!nor25_verify_byte(chip->buffer[i], expected, exact))
				goto mismatch;
		}
	}

	return 0;

mismatch:
	chip->counts.ignored++;
	if (exact)
		nor25_report_fault(chip,
				   "verification failed at 0x%06x: read %02Xh, not %02Xh",
				   addr + done + i, chip->buffer[i], data ? data[done + i] : 0xff);
	else
		nor25_report_fault(chip, "chip ignored the %s at 0x%06x",
				   data ? "write" : "erase", addr + done + i);

	return -EIO;
}

/* As nor25_verify_bytes(), but first rules out silence, which would read as zeros or as blank. */
int nor25_verify_data(struct nor25_chip *chip, u32 command, u32 addr, const u8 *data, u32 len)
{
	int ret;

	ret = nor25_verify_power(chip);
	if (ret)
		return ret;

	return nor25_verify_bytes(chip, command, addr, data, len);
}

/* For a job on the array that the chip has not confirmed: see &struct nor25_job_state. */
int nor25_verify_unconfirmed(struct nor25_chip *chip, u32 addr, const u8 *data, u32 len)
{
	int ret;

	ret = nor25_verify_data(chip, chip->read_command, addr, data, len);
	if (ret)
		return ret;

	/* A chip that ignored a job which had nothing to change still has WEL set. */
	return nor25_bus_command(chip, SPINOR_OP_WRDI);
}
