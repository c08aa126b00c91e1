// SPDX-License-Identifier: GPL-2.0-only
/* Programming the array. */

#include "array.h"
#include "trace.h"

/* Programs the start of @buf by one command. Returns how many bytes that was. */
static ssize_t nor25_write_command(struct nor25_array *array, u32 addr, const u8 *buf, u32 len)
{
	struct nor25_chip *chip = array->chip;
	bool confirmed;
	ssize_t sent;
	int ret;

	ret = nor25_write_enable(&chip->waiter, NOR25_PROGRAM);
	if (ret)
		return ret;

	sent = nor25_dirmap_program(&chip->mode.program, addr, buf, len);
	if (sent < 0)
		return sent;

	trace_nor25_program(chip->state.dev, addr, sent);
	ret = nor25_job_begin(&chip->waiter, NOR25_PROGRAM, sent);
	if (ret)
		return ret;

	ret = nor25_verify_job(array, &confirmed);
	if (ret)
		return ret;

	if (!confirmed) {
		ret = nor25_verify_unconfirmed(array, addr, buf, sent);
		if (ret)
			return ret;
	}

	return sent;
}

/* Programs within one page. @buf is not all FFh. */
static int nor25_write_commands(struct nor25_array *array, u32 addr, const u8 *buf, u32 len)
{
	const struct nor25_dirmap *map = &array->chip->mode.program;
	u32 start = 0, end = len;
	ssize_t sent;

	/* Programming FFh changes nothing. But some controllers send a short page byte by byte. */
	while (buf[start] == 0xff)
		start++;
	while (buf[end - 1] == 0xff)
		end--;
	if (end - start < len && nor25_dirmap_count_commands(map, addr + start, end - start) >
				 nor25_dirmap_count_commands(map, addr, len)) {
		start = 0;
		end = len;
	}

	for (; start < end; start += sent) {
		sent = nor25_write_command(array, addr + start, buf + start, end - start);
		if (sent < 0)
			return sent;
	}

	return 0;
}

static noinline_for_stack int nor25_write_on_trial(struct nor25_array *array, u32 addr,
						   const u8 *buf, u32 len)
{
	struct nor25_bus *bus = &array->chip->bus;
	u8 page[NOR25_PAGE_SIZE];
	int ret;

	ret = nor25_bus_read(bus, bus->read_command, round_down(addr, NOR25_PAGE_SIZE), page,
			     sizeof(page));
	if (ret)
		return ret;

	ret = nor25_write_commands(array, addr, buf, len);
	if (ret)
		return ret;

	return nor25_trial_program(array, page, addr, buf, len);
}

static int nor25_write_page(struct nor25_array *array, u32 addr, const u8 *buf, u32 len)
{
	const struct nor25_mode *mode = &array->chip->mode;

	if (nor25_mode_is_on_trial(mode, &mode->program))
		return nor25_write_on_trial(array, addr, buf, len);

	return nor25_write_commands(array, addr, buf, len);
}

/* Programs a range that is not protected. @done gets the bytes known to be on the flash. */
int nor25_write(struct nor25_array *array, u32 addr, const u8 *buf, u32 len, size_t *done)
{
	struct nor25_chip *chip = array->chip;
	u32 offset, count, last_page = 0;
	int ret;

	for (offset = 0; offset < len; offset += count) {
		if (offset && nor25_array_should_stop(array, addr + offset))
			break;

		count = nor25_rest_of_page(addr + offset, len - offset);
		if (memchr_inv(buf + offset, 0xff, count)) {
			ret = nor25_write_page(array, addr + offset, buf + offset, count);
			if (ret)
				goto out;
			last_page = offset;
		}

		if (array->verify_writes) {
			ret = nor25_verify_data(array, chip->bus.read_command, addr + offset,
						buf + offset, count);
			if (ret)
				goto out;
		}
	}

	ret = nor25_verify_power(array);
	if (!ret && offset < len)
		ret = -EINTR;
out:
	/*
	 * A chip that fell silent may have torn its last page. With volatile bits,
	 * the sign may instead be their loss, which could be from any page.
	 */
	if (ret == -ENXIO)
		offset = chip->status.bits.tracked ? 0 : last_page;
	*done = offset;

	return ret;
}
