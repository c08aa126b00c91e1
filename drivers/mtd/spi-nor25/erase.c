// SPDX-License-Identifier: GPL-2.0-only
/* Erasing the array. */

#include "array.h"
#include "erase-plan.h"
#include "trace.h"

static int nor25_erase_block(struct nor25_array *array, enum nor25_job job, u32 addr, u32 size)
{
	struct nor25_chip *chip = array->chip;
	bool confirmed;
	int ret;

	ret = nor25_write_enable(&chip->waiter, job);
	if (ret)
		return ret;

	trace_nor25_erase(chip->state.dev, addr, size);
	ret = nor25_bus_erase(&chip->bus, job, addr);
	if (ret)
		return ret;

	ret = nor25_job_begin(&chip->waiter, job, size);
	if (ret)
		return ret;

	nor25_suspend_allow(array, nor25_range_at(addr, size));
	ret = nor25_verify_job(array, &confirmed);
	if (ret)
		return ret;

	if (!confirmed || array->verify_writes) {
		ret = nor25_verify_unconfirmed(array, addr, NULL, size);
		if (ret)
			return ret;
	}

	return nor25_verify_power(array);
}

/* Erases a range that is not protected. @done gets the bytes known to be erased. */
int nor25_erase(struct nor25_array *array, u32 addr, u32 len, u32 *done)
{
	struct nor25_chip *chip = array->chip;
	enum nor25_job job;
	u32 size;
	int ret;

	for (*done = 0; *done < len; *done += size) {
		if (*done && nor25_array_should_stop(array, addr + *done))
			return -EINTR;

		ret = nor25_erase_plan(chip->part, nor25_status_live(&chip->status), addr + *done,
				       len - *done);
		if (ret < 0)
			return ret;

		job = ret;
		size = nor25_erase_size(chip->part, job);
		ret = nor25_erase_block(array, job, addr + *done, size);
		if (ret)
			return ret;
	}

	return 0;
}
