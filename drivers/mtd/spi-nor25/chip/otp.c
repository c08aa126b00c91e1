// SPDX-License-Identifier: GPL-2.0-only
/*
 * User OTP. A part has either security registers, which have commands of their own, or an
 * OTP mode, in which the OTP area overlays one sector and takes the array's commands (see
 * otp-mode.c). Nothing here drops io_lock, so no reader of the array can see that overlay.
 *
 * A "job" is a program, an erase or a status write. Offsets count from the start of the
 * user OTP area, and the callers have checked their bounds.
 */

#include "internal.h"

static bool nor25_otp_has_mode(const struct nor25_chip *chip)
{
	return chip->part->otp.mode_opcode;
}

static u32 nor25_otp_read_command(const struct nor25_chip *chip)
{
	if (nor25_otp_has_mode(chip))
		return chip->read_command;

	return SPINOR_OP_RSECR | NOR25_READ_PHASES;
}

static u32 nor25_otp_program_command(const struct nor25_chip *chip)
{
	return (nor25_otp_has_mode(chip) ? SPINOR_OP_PP : SPINOR_OP_PSECR) | NOR25_PROGRAM_PHASES;
}

static u32 nor25_otp_erase_command(const struct nor25_chip *chip)
{
	return (nor25_otp_has_mode(chip) ? SPINOR_OP_BE_4K : SPINOR_OP_ESECR) | NOR25_ADDRESS;
}

/**
 * nor25_otp_read_locks() - find out which OTP regions are locked
 * @chip: the chip, which has just passed nor25_chip_check() or been recovered
 * @locks: returns the lock bits that are set, at their positions in the status register
 *
 * Context: The caller must hold change_lock and io_lock. May sleep.
 * Return: 0. Only on a part with an OTP mode: an errno from nor25_chip_check_power(), or
 * the SPI controller's errno.
 */
int nor25_otp_read_locks(struct nor25_chip *chip, u16 *locks)
{
	const struct nor25_otp_layout *otp = &chip->part->otp;
	u16 status = nor25_status_live(chip);
	int ret;

	lockdep_assert_held(&chip->io_lock);

	if (nor25_otp_has_mode(chip)) {
		ret = nor25_otp_mode_read_status(chip, &status);
		if (ret)
			return ret;
	}
	*locks = status & nor25_otp_lock_bits(otp, 0, nor25_otp_size(otp));

	return 0;
}

/*
 * Sends WREN, except in OTP mode. There WEL is set already, and another WREN would hide a
 * brown-out that has ended the mode, so that the change would hit the array.
 */
static int nor25_otp_write_enable(struct nor25_chip *chip, enum nor25_job job)
{
	return nor25_otp_has_mode(chip) ? 0 : nor25_write_enable(chip, job);
}

/* Waits for a program of @data, or for an erase if @data is NULL, and reads the result back. */
static int nor25_otp_finish_job(struct nor25_chip *chip, enum nor25_job job, u32 addr,
				const u8 *data, u32 len)
{
	int ret;

	ret = nor25_job_begin_and_wait(chip, job, len);
	if (ret)
		return ret;

	if (nor25_otp_has_mode(chip))
		return nor25_otp_mode_verify(chip, job, addr, data, len);

	return nor25_check_and_verify(chip, nor25_otp_read_command(chip), addr, data, len);
}

/* Clears WEL and ends OTP mode after a successful change. After a fault, the recovery does so. */
static int nor25_otp_finish_change(struct nor25_chip *chip)
{
	if (nor25_otp_has_mode(chip))
		return nor25_otp_mode_leave(chip);

	return nor25_bus_command(chip, SPINOR_OP_WRDI);
}

/* Some parts ignore every change of OTP while a BP bit is set. */
static int nor25_otp_check_bp_clear(struct nor25_chip *chip)
{
	/* A BP bit also counts while it is cleared only temporarily, or its restore is pending. */
	if (!((nor25_status_live(chip) | chip->wp.bits.wanted) & chip->part->otp.veto))
		return 0;

	dev_warn_ratelimited(chip->dev, "block protection stands in the way of OTP changes: unlock the whole chip first\n");

	return -EPERM;
}

static int nor25_otp_check_writable(struct nor25_chip *chip, u32 command, u32 offset, u32 len)
{
	u16 locks;
	int ret;

	if (!nor25_bus_supports(chip, command))
		return -EOPNOTSUPP;

	ret = nor25_otp_read_locks(chip, &locks);
	if (ret)
		return ret;

	if (locks & nor25_otp_lock_bits(&chip->part->otp, offset, len)) {
		dev_warn_ratelimited(chip->dev, "cannot change %u bytes of OTP at 0x%x: locked for good\n",
				     len, offset);
		return -EROFS;
	}

	return nor25_otp_check_bp_clear(chip);
}

static int nor25_otp_read_once(struct nor25_chip *chip, u32 offset, u8 *buf, u32 len)
{
	bool may_be_floating = false;
	u32 done, count, addr;
	int ret;

	if (nor25_otp_has_mode(chip)) {
		ret = nor25_otp_mode_enter(chip);
		if (ret)
			return ret;
	}

	for (done = 0; done < len; done += count) {
		count = nor25_rest_of_page(offset + done, len - done);
		addr = nor25_otp_address(&chip->part->otp, offset + done);
		ret = nor25_bus_read(chip, nor25_otp_read_command(chip), addr, buf + done, count);
		if (ret)
			return ret;

		may_be_floating |= nor25_may_be_floating(buf + done, count);
	}

	if (nor25_otp_has_mode(chip))
		return nor25_otp_mode_leave(chip);

	return may_be_floating ? nor25_chip_check_power(chip) : 0;
}

/**
 * nor25_otp_read() - read from the user OTP area
 * @chip: the chip, which has just passed nor25_chip_check() or been recovered
 * @offset: where to read
 * @buf: the buffer for the data
 * @len: how many bytes to read
 *
 * If the chip does not respond or has lost power, this recovers it and tries once more.
 *
 * Context: The caller must hold change_lock and io_lock. May sleep.
 * Return: 0, an errno from nor25_chip_check_power() or nor25_chip_recover(), or the SPI
 * controller's errno.
 */
int nor25_otp_read(struct nor25_chip *chip, u32 offset, u8 *buf, u32 len)
{
	int ret;

	lockdep_assert_held(&chip->io_lock);

	ret = nor25_otp_read_once(chip, offset, buf, len);
	if (ret != -ENXIO)
		return ret;

	ret = nor25_chip_recover(chip);
	if (ret)
		return ret;

	return nor25_otp_read_once(chip, offset, buf, len);
}

/* Programs as much of @len as one command allows. Returns the number of bytes, or an errno. */
static ssize_t nor25_otp_program(struct nor25_chip *chip, u32 offset, const u8 *buf, u32 len)
{
	u32 addr = nor25_otp_address(&chip->part->otp, offset);
	ssize_t sent;
	int ret;

	ret = nor25_otp_write_enable(chip, NOR25_PROGRAM);
	if (ret)
		return ret;

	sent = nor25_bus_program(chip, nor25_otp_program_command(chip), addr, buf,
				 nor25_rest_of_page(offset, len));
	if (sent < 0)
		return sent;

	ret = nor25_otp_finish_job(chip, NOR25_PROGRAM, addr, buf, sent);

	return ret ? ret : sent;
}

/**
 * nor25_otp_write() - program bytes of the user OTP area, and read them back
 * @chip: the chip, which has just passed nor25_chip_check() or been recovered
 * @offset: where to write
 * @buf: the data
 * @len: its length
 * @done: returns how many bytes were written; not set if the call fails before the first
 *   program
 *
 * Context: The caller must hold change_lock and io_lock. May sleep.
 * Return: 0; -EROFS if a region is locked; -EPERM if BP bits forbid OTP changes;
 * -EOPNOTSUPP if the controller lacks the command; -EIO if the read-back fails or the chip
 * missed OTP mode; -ENXIO if it does not respond or has lost power; -ETIMEDOUT if it stays
 * busy; or the SPI controller's errno.
 */
int nor25_otp_write(struct nor25_chip *chip, u32 offset, const u8 *buf, u32 len, size_t *done)
{
	bool unsure = false;
	ssize_t sent;
	int ret;

	lockdep_assert_held(&chip->io_lock);

	ret = nor25_otp_check_writable(chip, nor25_otp_program_command(chip), offset, len);
	if (!ret && nor25_otp_has_mode(chip))
		ret = nor25_otp_mode_begin(chip, NOR25_PROGRAM, &unsure);
	if (ret)
		return ret;

	for (*done = 0; *done < len; *done += sent) {
		sent = nor25_otp_program(chip, offset + *done, buf + *done, len - *done);
		if (sent < 0)
			return sent;

		/*
		 * The OTP area and the sector were both blank, so OTP mode could not be
		 * confirmed. With data written they should differ, so test again.
		 */
		if (unsure)
			ret = nor25_otp_mode_begin(chip, NOR25_PROGRAM, &unsure);
		if (ret)
			return ret;
	}

	return nor25_otp_finish_change(chip);
}

/**
 * nor25_otp_erase() - erase regions of the user OTP area, and read them back
 * @chip: the chip, which has just passed nor25_chip_check() or been recovered
 * @offset: the start of the first region
 * @len: the length, in bytes, of a whole number of regions
 *
 * Context: The caller must hold change_lock and io_lock. May sleep.
 * Return: 0, or the same errnos as nor25_otp_write().
 */
int nor25_otp_erase(struct nor25_chip *chip, u32 offset, u32 len)
{
	u32 size = chip->part->otp.region_size, end = offset + len;
	bool unsure = false;
	int ret;

	lockdep_assert_held(&chip->io_lock);

	ret = nor25_otp_check_writable(chip, nor25_otp_erase_command(chip), offset, len);
	if (!ret && nor25_otp_has_mode(chip))
		ret = nor25_otp_mode_begin(chip, NOR25_ERASE_4K, &unsure);
	if (ret)
		return ret;

	for (; offset < end; offset += size) {
		u32 addr = nor25_otp_address(&chip->part->otp, offset);

		ret = nor25_otp_write_enable(chip, NOR25_ERASE_4K);
		if (ret)
			return ret;

		ret = nor25_bus_command_at(chip, nor25_otp_erase_command(chip), addr);
		if (ret)
			return ret;

		ret = nor25_otp_finish_job(chip, NOR25_ERASE_4K, addr, NULL, size);
		if (ret)
			return ret;
	}

	return nor25_otp_finish_change(chip);
}

/**
 * nor25_otp_lock() - lock regions of the user OTP area permanently
 * @chip: the chip, which has just passed nor25_chip_check() or been recovered
 * @offset: the start of the first region
 * @len: the length, in bytes, of a whole number of regions
 *
 * Context: The caller must hold change_lock and io_lock. May sleep.
 * Return: 0, also if the regions were locked already; -EPERM if BP bits forbid OTP changes,
 * or SRP0 or SRP1 locks the status register; -EOPNOTSUPP if the controller lacks WRSR; -EIO
 * if the chip ignored the write or missed OTP mode; -ENXIO if it does not respond or has
 * lost power; -ETIMEDOUT if it stays busy; or the SPI controller's errno.
 */
int nor25_otp_lock(struct nor25_chip *chip, u32 offset, u32 len)
{
	struct nor25_status_request request = {
		.one_time = nor25_otp_lock_bits(&chip->part->otp, offset, len),
		.store = true,
	};
	bool is_locked;
	u16 locks;
	int ret;

	lockdep_assert_held(&chip->io_lock);

	ret = nor25_otp_read_locks(chip, &locks);
	if (ret)
		return ret;

	is_locked = !(request.one_time & ~locks);
	if (!is_locked) {
		ret = nor25_otp_check_bp_clear(chip);
		if (ret)
			return ret;
	}

	if (nor25_otp_has_mode(chip))
		return nor25_otp_mode_lock(chip, is_locked);

	if (is_locked)
		return 0;

	return nor25_chip_set_status(chip, nor25_status_goal(&chip->wp.bits, &request));
}
