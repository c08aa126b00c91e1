// SPDX-License-Identifier: GPL-2.0-only
/* Making sure that a program or an erase has taken place, before it is called a success. */

#include "internal.h"

/*
 * For the task that began a job on the array, after nor25_job_wait_unlocked(). Readers may
 * have used the chip meanwhile. A reader's bus error does not fail the job, but a loss of
 * power that a reader has found does. @begun is a copy of the job from before that wait.
 * On success the chip is ready.
 */
int nor25_verify_job(struct nor25_chip *chip, const struct nor25_job_state *begun,
		     enum nor25_job_result *result)
{
	int ret;

	if (nor25_chip_is(chip, NOR25_STUCK))
		return -ETIMEDOUT;

	ret = nor25_chip_recover(chip);
	*result = chip->job.serial == begun->serial ? chip->job.result : NOR25_JOB_UNVERIFIED;

	return chip->power_losses != begun->power_losses ? nor25_report_lost_power(chip) : ret;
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

	ret = nor25_chip_check_power(chip);
	if (ret)
		return ret;

	return nor25_verify_bytes(chip, command, addr, data, len);
}

/* For a job on the array that the chip has not confirmed: see &enum nor25_job_result. */
int nor25_verify_read_back(struct nor25_chip *chip, u32 addr, const u8 *data, u32 len)
{
	int ret;

	ret = nor25_verify_data(chip, chip->read_command, addr, data, len);
	if (ret)
		return ret;

	/* A chip that ignored a job which had nothing to change still has WEL set. */
	return nor25_bus_command(chip, SPINOR_OP_WRDI);
}
