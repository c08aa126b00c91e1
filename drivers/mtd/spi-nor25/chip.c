// SPDX-License-Identifier: GPL-2.0-only
/* Puts the chip into the mode that we work in, and takes it out again. */

#include <linux/delay.h>

#include "nor25.h"

/* tDP is 3 us where it is printed. It is assumed for the GD25Q40C, as is tHPM. */
#define MODE_CHANGE_US	20

/* The longest tPUW: a chip that has just got power ignores writes. */
#define POWER_UP_US	(10 * USEC_PER_MSEC)

void nor25_chip_await_power_up(void)
{
	usleep_range(POWER_UP_US, POWER_UP_US + 1000);
}

/* Twice, since a program can be suspended within a suspended erase. */
static int finish_suspended(struct nor25 *nor)
{
	int rounds, err = nor25_status_read(nor);

	for (rounds = 2; !err && (nor->status.live & nor->part->status->suspended); rounds--) {
		if (!rounds)
			return nor25_fault(nor, -ETIMEDOUT,
					   "chip does not resume its suspended work");
		err = nor25_bus_command(nor, NOR25_OP_RESUME);
		udelay(1);
		err = err ?: min(nor25_wait_idle(nor), 0) ?: nor25_status_read(nor);
	}

	return err;
}

static bool quad_enabled(struct nor25 *nor)
{
	return !(nor->part->status->quad_enable & ~nor->status.live);
}

static bool uses_quad(struct nor25 *nor)
{
	return nor->bus.read.transfer->data_lines == 4 ||
	       nor->bus.program.transfer->data_lines == 4;
}

static bool lost_quad(struct nor25 *nor)
{
	return uses_quad(nor) && !quad_enabled(nor);
}

static bool is_as_left(struct nor25 *nor)
{
	struct nor25_status *status = &nor->status;

	return !(status->live & (SR_WIP | nor->part->status->suspended)) &&
	       !((status->live ^ status->volatile_bits) & status->volatile_mask) && !lost_quad(nor);
}

/* Whether the chip takes QE or not, only a bus error is a failure. */
static int enable_quad(struct nor25 *nor)
{
	u16 qe = nor->part->status->quad_enable;
	int err = -EPERM;

	if (nor->part->features & NOR25_VOLATILE_STATUS)
		err = nor25_status_change(nor, qe, qe, false);
	if (err == -EPERM && !nor->bus.in_doubt)
		err = nor25_status_change(nor, qe, qe, true);

	return nor->bus.in_doubt ? err : 0;
}

static int enter_qpi(struct nor25 *nor)
{
	int err = nor25_bus_command(nor, NOR25_OP_ENTER_QPI), id;

	nor->bus.qpi = true;
	id = err ?: nor25_bus_read_register(nor, SPINOR_OP_RDID, 3);
	if (id < 0 || id == nor->part->id)
		return min(id, 0);

	dev_warn(nor->dev, "chip does not answer in QPI; carrying on without\n");
	nor->board.qpi = false;

	return nor25_chip_park(nor);
}

/* Whatever the chosen way to read asks of the chip. */
static int prepare_reads(struct nor25 *nor, bool quad)
{
	u8 fast_io = nor->part->fixups.fast_io_opcode;
	int err = 0;

	if (quad && (nor->part->features & NOR25_BURST_WRAP))
		err = nor25_bus_end_wrap(nor);
	if (!err && fast_io && nor25_bus_can_use(nor, 2)) {
		err = nor25_bus_command_at(nor, fast_io, 0);
		udelay(MODE_CHANGE_US);
	}
	if (!err && nor->board.qpi)
		err = enter_qpi(nor);

	return err;
}

/*
 * Probe, resume and recovery all end here, with a chip that is idle and answers
 * on one line. A chip that has refused QE is not asked again.
 */
int nor25_chip_set_up(struct nor25 *nor)
{
	bool probing = !nor->bus.program.transfer;
	bool quad = nor25_bus_can_use(nor, 4);
	int err;

	nor->bus.in_doubt = false;
	/* 04h also ends OTP mode. */
	err = nor25_bus_command(nor, SPINOR_OP_WRDI) ?: finish_suspended(nor);
	if (!err && !probing && !is_as_left(nor)) {
		/* The power may have come back only just now, or after that read. */
		if (!nor->access.resuming)
			nor25_chip_await_power_up();
		err = nor25_status_read_after_id(nor);
	}

	err = err ?: nor25_status_restore_volatile(nor);
	if (!err && quad && (probing || lost_quad(nor)))
		err = enable_quad(nor);

	if (!err && quad && !quad_enabled(nor)) {
		quad = false;
		if (probing || uses_quad(nor))
			dev_warn(nor->dev, "cannot set QE (status %04Xh); using fewer lines\n",
				 nor->status.live);
	}

	/* Mapping may read the chip, to calibrate, so it comes last. */
	err = err ?: prepare_reads(nor, quad) ?: nor25_bus_select(nor, quad);
	nor->bus.in_doubt = err;

	return err;
}

static int regain_contact(struct nor25 *nor)
{
	nor->access.stuck = false;
	nor->counters.recoveries++;

	return min(nor25_recover(nor), 0) ?: nor25_check_id(nor);
}

/* Wakes the chip, and restores it if its state is in doubt. */
int nor25_chip_ready(struct nor25 *nor)
{
	int err;

	if (!nor->access.asleep && !nor->bus.in_doubt)
		return 0;

	err = nor->access.asleep ? nor25_wake(nor) : 0;
	if (!err && nor->bus.in_doubt)
		err = regain_contact(nor);

	return err ?: nor25_chip_set_up(nor);
}

/* Reads the status, and restores a chip that is not as we left it. */
int nor25_chip_refresh(struct nor25 *nor)
{
	int err = nor25_chip_ready(nor) ?: nor25_status_read(nor);

	if (err)
		return err;

	nor->bus.in_doubt = !is_as_left(nor);

	return nor25_chip_ready(nor);
}

/* The same, where all rests on the status. */
int nor25_chip_inspect(struct nor25 *nor)
{
	int err = nor25_chip_refresh(nor);

	if (err || !nor25_status_may_be_silence(nor))
		return err;

	return nor25_check_id(nor) ?: nor25_chip_refresh(nor);
}

/* Fails if the chip is silent. A volatile bit of ours also shows a past loss of power. */
int nor25_chip_check_alive(struct nor25 *nor)
{
	u16 ours = nor->status.volatile_mask;
	int err;

	if (!ours)
		return nor25_check_id(nor);

	err = ours & nor->status.volatile_bits ? nor25_status_read(nor) :
						 nor25_status_read_after_id(nor);
	if (err || is_as_left(nor))
		return err;

	return nor25_fault(nor, -ENXIO, "chip has lost power");
}

/* Recovers from a reader's fault in mid-call, but does not cover up a loss of power. */
int nor25_chip_carry_on(struct nor25 *nor)
{
	if (!nor->bus.in_doubt)
		return 0;

	return regain_contact(nor) ?: nor25_chip_check_alive(nor) ?: nor25_chip_set_up(nor);
}

/* Says why a status change failed, and puts back the volatile bits that it cleared. */
int nor25_chip_after_status_change(struct nor25 *nor, int err)
{
	u16 live = nor->status.live;
	const char *why = "not frozen, yet the chip ignored the write";

	if (nor->bus.in_doubt)
		return err;

	if (err == -EPERM) {
		if (live & nor->part->status->srp1)
			why = live & SR_SRWD ? "frozen for good" : "frozen until a power cycle";
		else if ((live & SR_SRWD) && !nor25_status_wp_pin(nor))
			why = "frozen: SRP0 is set, so /WP must be low";
		else
			err = -EIO;
		dev_err_ratelimited(nor->dev, "status register (%04Xh) is %s\n", live, why);
	}

	/* With SRP0 now set and /WP low, this cannot bring QE back. */
	nor25_status_restore_volatile(nor);
	nor->bus.in_doubt |= lost_quad(nor);

	return nor25_chip_ready(nor) ?: err;
}

/* Leaves QPI, which no boot ROM speaks. */
int nor25_chip_park(struct nor25 *nor)
{
	int err = nor->bus.qpi ? nor25_bus_command(nor, NOR25_OP_MODE_RESET) : 0;

	if (!err)
		nor->bus.qpi = false;

	return err;
}

int nor25_chip_sleep(struct nor25 *nor)
{
	int err = nor25_chip_park(nor);

	if (err)
		return err;

	nor->access.asleep = true;
	err = nor25_bus_command(nor, NOR25_OP_SLEEP);
	udelay(MODE_CHANGE_US);

	return err;
}

/* Leaves the chip for a boot ROM or another driver, without our QE and fast mode. */
int nor25_chip_hand_back(struct nor25 *nor)
{
	int err = nor25_chip_refresh(nor) ?: nor25_chip_park(nor);
	/* Only now: after a failed probe, the refresh may have been the first to set it. */
	u16 our_qe = nor->status.volatile_mask & nor->part->status->quad_enable;

	if (!err && our_qe) {
		err = nor25_status_change(nor, our_qe, 0, false);
		if (!nor->bus.in_doubt)
			err = 0;
	}
	if (!err && nor->part->fixups.fast_io_opcode)
		err = nor25_wake(nor);

	return err;
}
