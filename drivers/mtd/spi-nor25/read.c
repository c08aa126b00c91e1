// SPDX-License-Identifier: GPL-2.0-only
/* Reading the array, also while another task is changing it. */

#include "array.h"

/* A long read lets others have the chip, and the bus, this often. */
#define NOR25_LONG_TURN		SZ_64K

/* A chip can fall silent in the middle of a command, so an idle tail this long counts too. */
#define NOR25_IDLE_TAIL		512U

static noinline bool nor25_read_has_idle_tail(const u8 *buf, u32 len)
{
	u32 tail_len = min(len, NOR25_IDLE_TAIL);
	const u8 *tail = buf + len - tail_len;

	return !memchr_inv(tail, tail[0], tail_len) || nor25_floats_high(tail, tail_len);
}

/* Whether lines that nobody drives, each at its own level, would have read as @buf. */
bool nor25_read_may_be_silence(const u8 *buf, u32 len)
{
	u8 last = buf[len - 1];

	/* Most data is ruled out by its last byte. */
	if (last >> 4 != (last & 0xf) && (last | BIT(7) | BIT(0)) != 0xff)
		return false;

	return nor25_read_has_idle_tail(buf, len);
}

/* Reads by one command, and returns how many bytes that was. */
static ssize_t nor25_read_command(struct nor25_array *array, u32 addr, u8 *buf, u32 len)
{
	struct nor25_mode *mode = &array->chip->mode;
	ssize_t count;
	int ret;

	count = nor25_dirmap_read(&mode->read, addr, buf, len);
	if (count < 0 || !nor25_mode_is_on_trial(mode, &mode->read))
		return count;

	ret = nor25_trial_read(array, addr, buf, count);
	if (ret == -EAGAIN)
		return nor25_dirmap_read(&mode->read, addr, buf, len);

	return ret ? ret : count;
}

/* @done gets the number of bytes that are good. */
static int nor25_read_once(struct nor25_array *array, u32 addr, u8 *buf, u32 len, size_t *done)
{
	bool may_be_silence = false;
	ssize_t count;
	u32 offset;
	int ret;

	for (offset = 0; offset < len; offset += count) {
		count = nor25_read_command(array, addr + offset, buf + offset, len - offset);
		if (count < 0) {
			if (count != -ENXIO)
				*done = offset;
			return count;
		}

		may_be_silence |= nor25_read_may_be_silence(buf + offset, count);
	}

	if (may_be_silence) {
		ret = nor25_verify_power(array);
		if (ret)
			return ret;
	}
	*done = len;

	return 0;
}

/**
 * nor25_read() - read the start of a range, for one turn on the bus
 * @array: the array, whose chip is ready, but may be at work on another task's job
 * @addr: where to read
 * @buf: gets the data
 * @len: how much is wanted
 * @done: gets the number of bytes that are good
 *
 * Return: 0, or an errno with the chip left for a recovery, which also resumes an erase.
 */
int nor25_read(struct nor25_array *array, u32 addr, u8 *buf, u32 len, size_t *done)
{
	struct nor25_chip *chip = array->chip;
	int ret;

	*done = 0;
	ret = nor25_suspend_or_finish(array, addr, len);
	if (ret)
		return ret;

	if (array->writing || nor25_state_is(&chip->state, NOR25_ERASE_SUSPENDED))
		len = min_t(u32, len, NOR25_SHORT_TURN);
	else
		len = min_t(u32, len, NOR25_LONG_TURN);

	ret = nor25_read_once(array, addr, buf, len, done);
	if (!ret)
		return nor25_suspend_end(array);
	if (ret != -ENXIO)
		return ret;

	/* A chip that was silent gets a second chance. */
	ret = nor25_chip_recover(chip);
	if (ret)
		return ret;

	return nor25_read_once(array, addr, buf, len, done);
}
