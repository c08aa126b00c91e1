// SPDX-License-Identifier: GPL-2.0-only
/*
 * User OTP. A part has either security registers, with commands of their own,
 * or an OTP mode, in which OTP overlays a sector and takes the array's commands.
 * Nothing here lets go of the bus, so no reader can see that overlay.
 *
 * Callers have just checked the chip.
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

	return SPINOR_OP_RSECR | NOR25_LIKE_FAST_READ;
}

static u32 nor25_otp_program_command(const struct nor25_chip *chip)
{
	return (nor25_otp_has_mode(chip) ? SPINOR_OP_PP : SPINOR_OP_PSECR) | NOR25_LIKE_PROGRAM;
}

static u32 nor25_otp_erase_command(const struct nor25_chip *chip)
{
	return (nor25_otp_has_mode(chip) ? SPINOR_OP_BE_4K : SPINOR_OP_ESECR) | NOR25_ADDRESS;
}

/* Gets the lock bits that are set. */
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

/* In OTP mode WEL is set already, and a fresh 06h would hide a dip. */
static int nor25_otp_write_enable(struct nor25_chip *chip, enum nor25_job job)
{
	return nor25_otp_has_mode(chip) ? 0 : nor25_write_enable(chip, job);
}

/* Waits for a program of @data, or an erase, and reads it back. */
static int nor25_otp_finish_job(struct nor25_chip *chip, enum nor25_job job, u32 addr,
				const u8 *data, u32 len)
{
	int ret;

	ret = nor25_job_begin_and_wait(chip, job, len);
	if (ret)
		return ret;

	if (nor25_otp_has_mode(chip))
		return nor25_otp_mode_verify(chip, job, addr, data, len);

	return nor25_verify_data(chip, nor25_otp_read_command(chip), addr, data, len);
}

/* Ends a change that went well. After a fault, the recovery ends OTP mode and clears WEL. */
static int nor25_otp_finish_change(struct nor25_chip *chip)
{
	if (nor25_otp_has_mode(chip))
		return nor25_otp_mode_leave(chip);

	return nor25_bus_command(chip, SPINOR_OP_WRDI);
}

static int nor25_otp_check_bp_clear(struct nor25_chip *chip)
{
	/* A lock counts also while it is lowered, or owed. */
	if (!((nor25_status_live(chip) | chip->wp.bits.wanted) & chip->part->otp.veto))
		return 0;

	nor25_log_refusal(chip,
			  "block protection stands in the way of OTP changes: unlock the whole chip first");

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
		nor25_log_refusal(chip,
				  "cannot change %u bytes of OTP at 0x%x: locked for good",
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

/* As in nor25_read(), a chip that was silent gets a second chance. */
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

/* Programs by one command, and returns how many bytes. */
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

		/* Now there may be data to tell OTP from the sector by. */
		if (unsure)
			ret = nor25_otp_mode_begin(chip, NOR25_PROGRAM, &unsure);
		if (ret)
			return ret;
	}

	return nor25_otp_finish_change(chip);
}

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

	return is_locked ? 0 : nor25_chip_update_status(chip, &request);
}
