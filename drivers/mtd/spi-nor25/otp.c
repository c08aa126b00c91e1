// SPDX-License-Identifier: GPL-2.0-only
/*
 * User OTP. Offsets are those of otp-map.c, and already checked. Callers have
 * just read the status, except for a read. Nothing here lets readers in, so
 * none can see the array with OTP laid over it.
 */

#include "nor25.h"
#include "trace.h"

static bool has_mode(struct nor25 *nor)
{
	return nor->part->otp.mode_opcode;
}

static u8 read_opcode(struct nor25 *nor)
{
	return has_mode(nor) ? SPINOR_OP_READ_FAST : SPINOR_OP_RSECR;
}

static int enter(struct nor25 *nor)
{
	return has_mode(nor) ? nor25_bus_command(nor, nor->part->otp.mode_opcode) : 0;
}

/* A chip in doubt may be busy and deaf to this; its recovery ends the mode instead. */
static int leave(struct nor25 *nor, int result)
{
	int err = nor->bus.in_doubt ? 0 : nor25_bus_command(nor, SPINOR_OP_WRDI);

	return result < 0 ? result : err ?: result;
}

/* In OTP mode, SRP0 shows the OTP lock. Read twice, as the status always is. */
static int read_locks(struct nor25 *nor)
{
	const struct nor25_otp_layout *otp = &nor->part->otp;
	u16 live = nor->status.live, locks = live;
	int err = 0;

	if (has_mode(nor)) {
		nor->status.live = ~0;
		err = nor25_status_read(nor);
		locks = nor->status.live;
		nor->status.live = live;
	}

	return err ?: locks & nor25_otp_lock_bits(otp, 0, nor25_otp_size(otp));
}

/* Returns the lock bits that are set. */
int nor25_otp_locked(struct nor25 *nor)
{
	return leave(nor, enter(nor) ?: read_locks(nor));
}

static int check_not_vetoed(struct nor25 *nor)
{
	if (!(nor->status.live & nor->part->otp.veto))
		return 0;

	dev_warn_ratelimited(nor->dev, "block protection stands in the way of OTP changes: unlock the whole chip first\n");

	return -EPERM;
}

static int check_writable(struct nor25 *nor, u32 offset, u32 len)
{
	int locks = nor25_otp_locked(nor);

	if (locks < 0)
		return locks;
	if (!(locks & nor25_otp_lock_bits(&nor->part->otp, offset, len)))
		return check_not_vetoed(nor);

	dev_warn_ratelimited(nor->dev, "cannot change %u bytes of OTP at 0x%x: locked for good\n",
			     len, offset);

	return -EROFS;
}

int nor25_otp_read(struct nor25 *nor, u32 offset, u8 *buf, u32 len)
{
	int err = enter(nor);

	while (!err && len) {
		u32 piece = nor25_rest_of_page(offset, len);

		err = nor25_bus_read_with(nor, read_opcode(nor),
					  nor25_otp_address(&nor->part->otp, offset), buf, piece);
		offset += piece;
		buf += piece;
		len -= piece;
	}

	return leave(nor, err);
}

/* A busy chip would miss the end of OTP mode, so one clear BUSY bit is not enough. */
static int wait_done(struct nor25 *nor, enum nor25_job job, u32 addr, u32 len)
{
	int err = nor25_wait_job(nor, job, addr, len, false);

	if (err >= 0)
		err = nor25_wait_idle(nor);

	return min(err, 0);
}

/* Mistakes here are for good, so every change is read back. */
static int finish(struct nor25 *nor, enum nor25_job job, u32 addr, const u8 *data, u32 len)
{
	return wait_done(nor, job, addr, len) ?:
	       nor25_verify(nor, read_opcode(nor), addr, data, len);
}

static int program_some(struct nor25 *nor, u32 offset, const u8 *buf, u32 len)
{
	u8 opcode = has_mode(nor) ? SPINOR_OP_PP : SPINOR_OP_PSECR;
	u32 addr = nor25_otp_address(&nor->part->otp, offset);
	int sent = nor25_begin_job(nor, NOR25_PROGRAM) ?:
		   nor25_bus_program_with(nor, opcode, addr, buf, nor25_rest_of_page(offset, len));

	return sent < 0 ? sent : finish(nor, NOR25_PROGRAM, addr, buf, sent) ?: sent;
}

int nor25_otp_write(struct nor25 *nor, u32 offset, const u8 *buf, u32 len, size_t *done)
{
	int err = check_writable(nor, offset, len);

	while (!err && *done < len) {
		int sent = leave(nor, enter(nor) ?:
				 program_some(nor, offset + *done, buf + *done, len - *done));

		if (sent < 0)
			return sent;
		*done += sent;
	}

	return err;
}

static int erase_region(struct nor25 *nor, u32 offset)
{
	const struct nor25_otp_layout *otp = &nor->part->otp;
	u32 addr = nor25_otp_address(otp, offset);

	return nor25_begin_job(nor, NOR25_ERASE_4K) ?:
	       nor25_bus_command_at(nor, has_mode(nor) ? SPINOR_OP_BE_4K : SPINOR_OP_ESECR, addr) ?:
	       finish(nor, NOR25_ERASE_4K, addr, NULL, otp->region_size);
}

int nor25_otp_erase(struct nor25 *nor, u32 offset, u32 len)
{
	int err = check_writable(nor, offset, len);
	u32 end = offset + len;

	for (; !err && offset < end; offset += nor->part->otp.region_size)
		err = leave(nor, enter(nor) ?: erase_region(nor, offset));

	return err;
}

/* The only status write that is ever sent in OTP mode: any such write locks. */
static int lock_in_mode(struct nor25 *nor, u16 bits)
{
	u16 value = (nor->status.live & nor25_status_settings(nor->part)) | bits;
	int locks;

	trace_nor25_write_status(nor->dev, value, true);
	locks = nor25_begin_job(nor, NOR25_WRITE_STATUS) ?:
		nor25_bus_write_status(nor, value, nor->part->status->bytes) ?:
		wait_done(nor, NOR25_WRITE_STATUS, 0, 0) ?: read_locks(nor);
	if (locks < 0)
		return locks;

	return locks & bits ? 0 : -EPERM;
}

int nor25_otp_lock(struct nor25 *nor, u32 offset, u32 len)
{
	u16 bits = nor25_otp_lock_bits(&nor->part->otp, offset, len);
	int err, locks = nor25_otp_locked(nor);

	if (locks < 0 || !(bits & ~locks))
		return min(locks, 0);

	err = check_not_vetoed(nor);
	if (err)
		return err;

	if (has_mode(nor))
		err = leave(nor, enter(nor) ?: lock_in_mode(nor, bits));
	else
		err = nor25_status_set_one_time(nor, bits);

	return nor25_chip_after_status_change(nor, err);
}
