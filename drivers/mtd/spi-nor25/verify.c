// SPDX-License-Identifier: GPL-2.0-only
/* Making sure that a program or an erase has taken place, before it is called a success. */

#include "array.h"

void nor25_verify_set_writes(struct nor25_array *array, bool on)
{
	WRITE_ONCE(array->verify_writes, on);
}

/*
 * Fails with -ENXIO if the chip is silent, or has lost volatile bits: then its
 * power has dipped, and may have torn a job.
 */
int nor25_verify_power(struct nor25_array *array)
{
	int ret;

	ret = nor25_chip_check(array->chip);

	return ret == -ESTALE ? nor25_state_lost_power(&array->chip->state) : ret;
}

/*
 * For the starter of a job on the array: lets readers in until it has ended, and
 * collects the outcome. A reader's bus error is not the job's, but a loss of power
 * that a reader has found is. On success the chip is ready.
 */
int nor25_verify_job(struct nor25_array *array, bool *confirmed)
{
	struct nor25_chip *chip = array->chip;
	const struct nor25_job_state *job = &chip->waiter.job;
	u32 outages = chip->state.outages, serial = job->serial;
	int ret;

	array->writing = job->kind == NOR25_PROGRAM;
	ret = nor25_job_finish_sharing(&chip->waiter);
	array->writing = false;
	if (ret)
		return ret;
	if (nor25_state_is(&chip->state, NOR25_STUCK))
		return -ETIMEDOUT;

	*confirmed = job->serial == serial && job->confirmed;
	ret = nor25_chip_recover(chip);
	if (chip->state.outages != outages)
		return nor25_state_lost_power(&chip->state);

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
int nor25_verify_data(struct nor25_array *array, u32 command, u32 addr, const u8 *data, u32 len)
{
	struct nor25_bus *bus = &array->chip->bus;
	bool exact = array->verify_writes;
	u32 done, i;
	ssize_t count;
	int ret;

	/* Silence would read as zeros, or as blank. */
	ret = nor25_verify_power(array);
	if (ret)
		return ret;

	array->read_backs++;
	for (done = 0; done < len; done += count) {
		count = nor25_bus_read_to_buffer(bus, command, addr + done,
						 nor25_rest_of_page(addr + done, len - done));
		if (count < 0)
			return count;

		for (i = 0; i < count; i++) {
			const u8 *expected = data ? data + done + i : NULL;

			if (!nor25_verify_byte(bus->buffer[i], expected, exact))
				goto mismatch;
		}
	}

	return 0;

mismatch:
	array->ignored++;
	if (exact)
		nor25_state_fault(bus->state,
				  "verification failed at 0x%06x: read %02Xh, not %02Xh",
				  addr + done + i, bus->buffer[i], data ? data[done + i] : 0xff);
	else
		nor25_state_fault(bus->state, "chip ignored the %s at 0x%06x",
				  data ? "write" : "erase", addr + done + i);

	return -EIO;
}

/* For a job on the array that the chip has not confirmed: see &struct nor25_job_state. */
int nor25_verify_unconfirmed(struct nor25_array *array, u32 addr, const u8 *data, u32 len)
{
	struct nor25_bus *bus = &array->chip->bus;
	int ret;

	ret = nor25_verify_data(array, bus->read_command, addr, data, len);
	if (ret)
		return ret;

	/* A chip that ignored a job which had nothing to change still has WEL set. */
	return nor25_bus_command(bus, SPINOR_OP_WRDI);
}
