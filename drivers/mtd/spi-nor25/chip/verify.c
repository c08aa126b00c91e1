// SPDX-License-Identifier: GPL-2.0-only
/*
 * Verifying that a job (here a program or an erase) has taken place before it is reported
 * as a success. The chip itself gives no error for a command that it ignores.
 */

#include "internal.h"

/*
 * Gets the @result of a job on the array. The task that started the job calls this after
 * nor25_job_wait_unlocked(), and passes as @begun a copy of chip->job from before that
 * wait.
 *
 * Readers may have used the chip meanwhile. A reader's bus error does not fail the job: the
 * chip is recovered, and at worst the job is unverified. But if a reader has found a loss
 * of power, this returns -ENXIO. On success the chip is NOR25_READY.
 */
int nor25_job_collect_result(struct nor25_chip *chip, const struct nor25_job_state *begun,
			     enum nor25_job_result *result)
{
	int ret;

	if (nor25_chip_is(chip, NOR25_STUCK))
		return -ETIMEDOUT;

	ret = nor25_chip_recover(chip);
	*result = chip->job.serial == begun->serial ? chip->job.result : NOR25_JOB_UNVERIFIED;

	return chip->power_losses != begun->power_losses ? nor25_report_lost_power(chip) : ret;
}

/*
 * Checks one byte that was read back; a NULL @data means erased. A program can only clear
 * bits, so zeros from an earlier write may remain. They are accepted unless @exact is set.
 */
static bool nor25_verify_byte(u8 found, const u8 *data, bool exact)
{
	if (!data)
		return found == 0xff;

	return exact ? found == *data : !(found & ~*data);
}

/*
 * Reads @len bytes back with the read command @command. Fails with -EIO unless @data is on
 * the flash or, if @data is NULL, the bytes are erased.
 */
int nor25_verify_bytes(struct nor25_chip *chip, u32 command, u32 addr, const u8 *data, u32 len)
{
	bool exact = chip->verify_writes;
	u32 done, i;
	ssize_t count;

	chip->counts.read_backs++;
	for (done = 0; done < len; done += count) {
		/* A read of a security register wraps at the end of a page, so stop there. */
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
	chip->job.result = NOR25_JOB_MISMATCH;
	if (exact)
		nor25_report_fault(chip,
				   "verification failed at 0x%06x: read %02Xh, not %02Xh",
				   addr + done + i, chip->buffer[i], data ? data[done + i] : 0xff);
	else
		nor25_report_fault(chip, "chip ignored the %s at 0x%06x",
				   data ? "write" : "erase", addr + done + i);

	return -EIO;
}

/*
 * Like nor25_verify_bytes(), but first checks that the chip responds and has not lost
 * power. A floating bus reads as zeros or as ones, which would pass for programmed or
 * erased data.
 */
int nor25_check_and_verify(struct nor25_chip *chip, u32 command, u32 addr, const u8 *data, u32 len)
{
	int ret;

	ret = nor25_chip_check_power(chip);
	if (ret)
		return ret;

	return nor25_verify_bytes(chip, command, addr, data, len);
}
