// SPDX-License-Identifier: GPL-2.0-only
/*
 * Programming the array. Each page program is one job; job.c waits for it.
 *
 * A chip gives no error for a program that it ignores. So a page counts as written only if
 * the chip was seen busy with it and then cleared WEL, or if it has been read back.
 */

#include "internal.h"
#include "trace.h"

/**
 * struct nor25_write_call - the state of one call of nor25_write()
 * @addr: where the write starts
 * @vecs: its data
 * @page: a copy of the data for the page that is being written, at its offset in the page
 * @unverified: the bytes that must still be read back
 * @seen_busy: the chip has shown BUSY for a page, and so has responded during this call
 */
struct nor25_write_call {
	u32 addr;
	const struct kvec *vecs;
	u8 page[NOR25_PAGE_SIZE];
	struct nor25_range unverified;
	bool seen_busy;
};

/* Returns the caller's data for @addr, and limits *@len to what that vector has of it. */
static const u8 *nor25_write_source(const struct nor25_write_call *call, u32 addr, u32 *len)
{
	const struct kvec *vec = call->vecs;
	size_t offset = addr - call->addr;

	for (; offset >= vec->iov_len; vec++)
		offset -= vec->iov_len;
	*len = min_t(size_t, *len, vec->iov_len - offset);

	return vec->iov_base + offset;
}

/* Returns the data for @addr, which must be in the page that is being written. */
static u8 *nor25_write_data(struct nor25_write_call *call, u32 addr)
{
	return call->page + addr % NOR25_PAGE_SIZE;
}

/* Collects the data for @len bytes within one page, so that one command can program them. */
static const u8 *nor25_write_gather(struct nor25_write_call *call, u32 addr, u32 len)
{
	const u8 *source;
	u32 done, count;

	for (done = 0; done < len; done += count) {
		count = len - done;
		source = nor25_write_source(call, addr + done, &count);
		memcpy(nor25_write_data(call, addr + done), source, count);
	}

	return nor25_write_data(call, addr);
}

/* Whether programming @data over @old shows both a 0 and a 1 on each of the four lines. */
static bool nor25_data_tests_all_lines(const u8 *old, const u8 *data, u32 len)
{
	u8 ones = 0, zeros = 0;
	u32 i;

	for (i = 0; i < len; i++) {
		ones |= old[i] & data[i];
		zeros |= old[i] & ~data[i];
	}

	return ((ones | ones >> 4) & (zeros | zeros >> 4) & 0xf) == 0xf;
}

/**
 * nor25_self_test_program() - check a page that was written by an untested quad page program
 * @chip: the chip
 * @page: what the whole page held before; this function overwrites it
 * @addr: where @data was programmed
 * @data: the data
 * @len: its length
 *
 * Some controllers accept a quad page program (32h), but send its data on one line. The
 * chip then programs garbage, which can spill over the whole page, so all of the page is
 * compared. If it is wrong, the driver stops using quad page programs.
 *
 * Context: The caller must hold io_lock. May sleep.
 * Return: 0; -EIO if the page is wrong; or an errno from the controller,
 * nor25_chip_check_power() or nor25_mode_drop().
 */
static int nor25_self_test_program(struct nor25_chip *chip, u8 page[NOR25_PAGE_SIZE], u32 addr,
				   const u8 *data, u32 len)
{
	u32 page_addr = round_down(addr, NOR25_PAGE_SIZE), offset = addr - page_addr, i;
	bool conclusive = nor25_data_tests_all_lines(page + offset, data, len);
	u32 matched;
	int ret;

	for (i = 0; i < len; i++)
		page[offset + i] &= data[i];

	ret = nor25_bus_compare(chip, chip->read_command, page_addr, page, NOR25_PAGE_SIZE,
				&matched);
	if (ret)
		return ret;

	ret = nor25_chip_check_power(chip);
	if (ret)
		return ret;

	if (matched == NOR25_PAGE_SIZE) {
		if (conclusive)
			chip->untested &= ~NOR25_PROGRAM_1_1_4;
		return 0;
	}

	dev_err(chip->dev, "quad program has garbled the page at 0x%06x; using 02h: remove linux,quad-program\n",
		page_addr);
	ret = nor25_mode_drop(chip, NOR25_PROGRAM_1_1_4);

	return ret ? ret : -EIO;
}

/* Reads back the bytes in @call->unverified, if any, and empties that range if they are right. */
static int nor25_write_read_back(struct nor25_chip *chip, struct nor25_write_call *call)
{
	struct nor25_range unverified = call->unverified;
	const u8 *source;
	u32 addr, len;
	int ret;

	if (!unverified.end)
		return 0;

	/*
	 * If the last page was done before the first poll, only one RDSR has shown BUSY
	 * clear. Confirm that, since a busy chip would ignore the read.
	 */
	ret = chip->job.result == NOR25_JOB_DONE_BEFORE_POLL ? nor25_wait_till_ready(chip) : 0;
	if (ret)
		return ret;

	/* A floating bus would pass for programmed data, so the chip must first answer. */
	ret = nor25_chip_check_power(chip);
	for (addr = unverified.start; !ret && addr < unverified.end; addr += len) {
		len = unverified.end - addr;
		source = nor25_write_source(call, addr, &len);
		ret = nor25_verify_bytes(chip, chip->read_command, addr, source, len);
	}

	/*
	 * Clear WEL. If the chip has ignored a program whose data was already there, the
	 * read-back passes but WEL is still set.
	 */
	if (!ret)
		ret = nor25_bus_command(chip, SPINOR_OP_WRDI);
	if (!ret)
		call->unverified = (struct nor25_range){};

	return ret;
}

/* Programs as much of @len as one SPI operation allows. Returns the byte count, or an errno. */
static ssize_t nor25_write_one_op(struct nor25_chip *chip, struct nor25_write_call *call, u32 addr,
				  u32 len)
{
	struct nor25_job_state begun;
	enum nor25_job_result result;
	ssize_t sent;
	int ret;

	ret = nor25_write_enable(chip, NOR25_PROGRAM);
	if (ret)
		return ret;

	sent = nor25_dirmap_program(chip, addr, nor25_write_data(call, addr), len);
	if (sent < 0)
		return sent;

	trace_nor25_program(chip->dev, addr, sent);
	ret = nor25_job_begin(chip, NOR25_PROGRAM, sent);
	if (ret)
		return ret;

	/* io_lock is dropped during this wait, so that readers get in between two pages. */
	begun = chip->job;
	call->seen_busy |= nor25_job_is_running(chip);
	chip->writing = true;
	ret = nor25_job_wait_unlocked(chip);
	chip->writing = false;
	if (ret)
		return ret;

	ret = nor25_job_collect_result(chip, &begun, &result);
	if (ret)
		return ret;

	/*
	 * If the previous page is unverified, only one RDSR has shown it to be done. If
	 * that was a misread, the chip has ignored this page, and any BUSY that we saw
	 * belonged to the previous one. So this page must be read back too.
	 */
	if (call->unverified.end)
		call->unverified.end = addr + sent;
	else if (result != NOR25_JOB_CONFIRMED)
		call->unverified = nor25_range_at(addr, sent);

	/*
	 * Pages that were done before the first poll are normal on a slow SPI bus, so they
	 * are collected and read back together. After any other result, read back at once
	 * whatever is unverified.
	 */
	if (result != NOR25_JOB_DONE_BEFORE_POLL ||
	    nor25_range_size(call->unverified) >= NOR25_BUFFER_SIZE)
		ret = nor25_write_read_back(chip, call);

	return ret ? ret : sent;
}

/* Programs @len bytes within one page. At least one of them must differ from FFh. */
static int nor25_write_page(struct nor25_chip *chip, struct nor25_write_call *call, u32 addr,
			    u32 len)
{
	const u8 *buf = nor25_write_data(call, addr);
	u32 start = 0, end = len;
	ssize_t sent;

	/*
	 * Programming FFh changes nothing, so trim it from both ends. Undo that if the
	 * trimmed data needs more commands: some controllers send a partial page byte by
	 * byte.
	 */
	while (buf[start] == 0xff)
		start++;
	while (buf[end - 1] == 0xff)
		end--;
	if (nor25_dirmap_count_programs(chip, addr + start, end - start) >
	    nor25_dirmap_count_programs(chip, addr, len)) {
		start = 0;
		end = len;
	}

	for (; start < end; start += sent) {
		sent = nor25_write_one_op(chip, call, addr + start, end - start);
		if (sent < 0)
			return sent;
	}

	return 0;
}

static int nor25_write_with_self_test(struct nor25_chip *chip, struct nor25_write_call *call,
				      u32 addr, u32 len)
{
	u8 page[NOR25_PAGE_SIZE];
	int ret;

	ret = nor25_bus_read(chip, chip->read_command, round_down(addr, NOR25_PAGE_SIZE), page,
			     sizeof(page));
	if (ret)
		return ret;

	ret = nor25_write_page(chip, call, addr, len);
	if (ret)
		return ret;

	/*
	 * Leave the read-back to the self-test, which can tell that a difference is the
	 * controller's fault. An unverified page may still be running, so wait for it
	 * first.
	 */
	ret = call->unverified.end ? nor25_wait_till_ready(chip) : 0;
	if (ret)
		return ret;

	ret = nor25_self_test_program(chip, page, addr, nor25_write_data(call, addr), len);
	if (!ret)
		call->unverified = (struct nor25_range){};

	return ret;
}

/* Fails with -ENXIO if the chip has lost power during a write, as far as that can be seen. */
static int nor25_write_check_power(struct nor25_chip *chip)
{
	/*
	 * A brown-out can be seen only if it resets something: live status bits that differ
	 * from the stored ones, unlocked blocks, or QPI mode. If there is nothing of that
	 * kind, just check that the chip answers RDID.
	 */
	if (!nor25_status_copies_differ(chip) && !chip->by_blocks && !chip->qpi)
		return nor25_check_id(chip, chip->part->id);

	return nor25_chip_check_power(chip);
}

/*
 * If the write of a node fails with a retlen of 0, JFFS2 reuses the space, although it may be
 * partly programmed. So the node's header, which is the first vector, is verified early, and
 * counts in retlen even if a later page fails. Returns the offset at which to do that, which
 * is the first page boundary after the header. If at most one page follows that boundary,
 * there is no early check, and this returns @len.
 */
static u32 nor25_write_checkpoint(const struct nor25_write_call *call, u32 len)
{
	u32 offset = round_up(call->addr + call->vecs[0].iov_len, NOR25_PAGE_SIZE) - call->addr;

	return offset + NOR25_PAGE_SIZE < len ? offset : len;
}

/* Makes sure that all pages so far are on the flash. */
static int nor25_write_confirm(struct nor25_chip *chip, struct nor25_write_call *call)
{
	return nor25_write_read_back(chip, call) ?: nor25_write_check_power(chip);
}

static int nor25_write_pages(struct nor25_chip *chip, struct nor25_write_call *call, u32 len,
			     size_t *done)
{
	u32 addr = call->addr, offset, count, last_page = 0, confirmed = 0;
	u32 checkpoint = nor25_write_checkpoint(call, len);
	const u8 *data;
	int ret;

	call->unverified = (struct nor25_range){};
	for (offset = 0; offset < len; offset += count) {
		if (offset && nor25_should_stop(chip, addr + offset, len))
			break;

		if (offset == checkpoint) {
			ret = nor25_write_confirm(chip, call);
			if (ret)
				goto out;
			confirmed = offset;
		}

		count = nor25_rest_of_page(addr + offset, len - offset);
		data = nor25_write_gather(call, addr + offset, count);
		if (memchr_inv(data, 0xff, count)) {
			if (nor25_needs_self_test(chip, &chip->program))
				ret = nor25_write_with_self_test(chip, call, addr + offset, count);
			else
				ret = nor25_write_page(chip, call, addr + offset, count);
			if (ret)
				goto out;
			if (!call->unverified.end)
				last_page = offset;
		}

		if (chip->verify_writes) {
			ret = nor25_write_read_back(chip, call) ?:
			      nor25_check_and_verify(chip, chip->read_command, addr + offset,
						     data, count);
			if (ret)
				goto out;
		}
	}

	ret = nor25_write_confirm(chip, call);
	if (!ret && offset < len)
		ret = -EINTR;
out:
	if (call->unverified.end)
		offset = max(round_down(call->unverified.start, NOR25_PAGE_SIZE), addr) - addr;
	/*
	 * A chip that stopped responding may have lost power during the last page that seemed
	 * to succeed, so do not count that page. If volatile status bits are in use, -ENXIO
	 * may also mean that a brown-out has reset them during any earlier page. Then trust
	 * only @confirmed, the bytes that were verified at the checkpoint.
	 */
	if (ret == -ENXIO)
		offset = nor25_status_copies_differ(chip) ? 0 : last_page;
	*done = max(offset, confirmed);

	return ret;
}

/**
 * nor25_write() - program a range of the array
 * @chip: the chip, which has just passed nor25_chip_check_for_write() or been recovered
 * @addr: where to write
 * @vecs: the data, in one or more pieces
 * @len: the sum of their lengths
 * @done: returns how many bytes from @addr are known to be on the flash
 *
 * Context: The caller must hold change_lock and io_lock. Sleeps, and drops and retakes
 * io_lock while each page program runs.
 * Return: 0; -EROFS if a byte of the range is locked; -EINTR after a fatal signal; -EIO if
 * the data did not reach the flash; -ENXIO if the chip does not respond or has lost power;
 * -ETIMEDOUT if it stays busy; -EPERM or -EOPNOTSUPP from nor25_array_change_begin() or
 * nor25_array_change_end(); or the SPI controller's errno.
 */
int nor25_write(struct nor25_chip *chip, u32 addr, const struct kvec *vecs, u32 len, size_t *done)
{
	struct nor25_range range = nor25_range_at(addr, len);
	struct nor25_write_call call = { .addr = addr, .vecs = vecs };
	bool was_zero = !nor25_status_live(chip);
	int ret;

	lockdep_assert_held(&chip->io_lock);

	*done = 0;
	nor25_blank_remove(chip, range);
	ret = nor25_array_change_begin(chip, range) ?: nor25_write_pages(chip, &call, len, done);

	/*
	 * nor25_chip_check_for_write() skips RDID if the status is zero, so the chip may
	 * have been in deep power-down since before this call. Wake it, and try once more.
	 */
	if (ret == -ENXIO && was_zero && !call.seen_busy)
		ret = nor25_chip_recover(chip) ?: nor25_array_change_begin(chip, range) ?:
		      nor25_write_pages(chip, &call, len, done);

	return nor25_array_change_end(chip, range, ret);
}
