// SPDX-License-Identifier: GPL-2.0-only
/* The command set, when the chip listens to it, and the commands that switch modes. */
#include <linux/kernel.h>

#include "chip.h"

static void write_enable(struct norsim_chip *chip)
{
	chip->wel = true;
	if (!norsim_50h_lasts(chip))
		chip->volatile_enabled = false;
	chip->enable_lost = false;
}

static void volatile_enable(struct norsim_chip *chip)
{
	chip->volatile_enabled = true;
	chip->enable_lost = false;
}

static void write_disable(struct norsim_chip *chip)
{
	chip->wel = false;
	/* Only the W25Q40CL's sheet promises this. */
	if (!norsim_50h_lasts(chip) || norsim_is(chip, FAM_W25Q40))
		chip->volatile_enabled = false;
	chip->otp_mode = false;
}

static void power_down(struct norsim_chip *chip)
{
	chip->asleep = true;
	chip->hpm = false;
	chip->quiet_until = chip->now + chip->part->wait_ns.sleep;
}

static void release(struct norsim_chip *chip)
{
	const struct norsim_waits *wait = &chip->part->wait_ns;

	if (chip->asleep)
		chip->quiet_until = chip->now + (chip->frame.len ? wait->wake_with_id : wait->wake);
	chip->asleep = false;
	chip->hpm = false;
	if (chip->parked.kind && norsim_shows(chip, TRAIT_WAKE_BLOCKS_RESUME))
		chip->resume_blocked = true;
}

static void enter_hpm(struct norsim_chip *chip)
{
	chip->hpm = true;
	chip->quiet_until = chip->now + chip->part->wait_ns.hpm;
}

static void set_wrap(struct norsim_chip *chip)
{
	u8 bits = chip->latch[3];

	if (!(chip->status & ST_QE) && norsim_shows(chip, TRAIT_WRAP_NEEDS_QE))
		norsim_ignore(chip);
	else if (chip->frame.len < 4)
		norsim_violate(chip, "command cut short");
	else
		chip->wrap = bits & BIT(4) ? 0 : 8 << ((bits >> 5) & 3);
}

static void enter_qpi(struct norsim_chip *chip)
{
	chip->qpi = true;
}

/* Also FFh on one line: the other three idle high, so the chip sees only ones. */
static void leave_qpi(struct norsim_chip *chip)
{
	if (!chip->frame.saw_zero)
		chip->qpi = false;
}

static void enter_otp(struct norsim_chip *chip)
{
	chip->otp_mode = true;
}

static void enable_reset(struct norsim_chip *chip)
{
	chip->reset_enabled = true;
}

static void soft_reset(struct norsim_chip *chip)
{
	const struct norsim_waits *wait = &chip->part->wait_ns;
	bool working = chip->work.kind || chip->parked.kind;
	u32 lock_down = chip->status & ST_SRP1;

	if (!chip->frame.reset_enabled) {
		norsim_ignore(chip);
		return;
	}
	if (working)
		norsim_violate(chip, "reset during a program, erase or status write");
	norsim_restart(chip);
	if (norsim_shows(chip, TRAIT_RESET_KEEPS_LOCK_DOWN))
		chip->status |= lock_down;
	chip->quiet_until = chip->now + (working ? wait->reset_working : wait->reset);
}

#define SHAPE(_addr_lines, _dummy, _data_lines) \
	.addr_lines = (_addr_lines), .dummy = (_dummy), .data_lines = (_data_lines)
#define READS_ARRAY	.begin = norsim_begin_array, .give = norsim_give_array
#define READS_STATUS	.begin = norsim_begin_status, .give = norsim_give_status
#define QUAD_IO		(CMD_ARRAY | CMD_MODE | CMD_QE)
#define ERASE		(CMD_WRITE | CMD_EXACT)
#define WRITES_LOCKS	.end = norsim_write_locks, .flags = CMD_WRITE | CMD_EXACT

static const struct norsim_cmd norsim_cmds[] = {
	/* Status */
	{ 0x05, FAM_ALL, SHAPE(0, 0, 1), READS_STATUS, .flags = CMD_BUSY_OK | CMD_PROBE },
	{ 0x35, FAM_TWO_BYTE, SHAPE(0, 0, 1), READS_STATUS, .flags = CMD_BUSY_OK | CMD_PROBE },
	{ 0x15, FAM_JV, SHAPE(0, 0, 1), READS_STATUS, .flags = CMD_BUSY_OK | CMD_PROBE },
	{ 0x06, FAM_ALL, .end = write_enable, .flags = CMD_WRITE },
	{ 0x04, FAM_ALL, .end = write_disable },
	{ 0x50, FAM_TWO_BYTE, .end = volatile_enable },
	{ 0x01, FAM_ALL, SHAPE(0, 0, 1), .end = norsim_write_status, .flags = CMD_WRITE },
	{ 0x31, FAM_TWO_BYTE, SHAPE(0, 0, 1), .end = norsim_write_status, .flags = CMD_WRITE },
	{ 0x11, FAM_JV, SHAPE(0, 0, 1), .end = norsim_write_status, .flags = CMD_WRITE },

	/* Block locks */
	{ 0x3d, FAM_JV, SHAPE(1, 0, 1), .give = norsim_give_lock },
	{ 0x36, FAM_JV, SHAPE(1, 0, 0), WRITES_LOCKS },
	{ 0x39, FAM_JV, SHAPE(1, 0, 0), WRITES_LOCKS },
	{ 0x7e, FAM_JV, WRITES_LOCKS },
	{ 0x98, FAM_JV, WRITES_LOCKS },

	/* Read */
	{ 0x03, FAM_ALL, SHAPE(1, 0, 1), READS_ARRAY, .flags = CMD_ARRAY | CMD_SLOW | CMD_NO_QPI },
	{ 0x0b, FAM_ALL, SHAPE(1, 8, 1), READS_ARRAY, .flags = CMD_ARRAY, .qpi_dummy = 6 },
	{ 0x3b, FAM_QUAD, SHAPE(1, 8, 2), READS_ARRAY, .flags = CMD_ARRAY | CMD_NO_QPI },
	{ 0x6b, FAM_TWO_BYTE, SHAPE(1, 8, 4), READS_ARRAY, .flags = CMD_ARRAY | CMD_QE },
	{ 0xbb, FAM_TWO_BYTE, SHAPE(2, 0, 2), READS_ARRAY, .flags = CMD_ARRAY | CMD_MODE },
	{ 0xbb, FAM_EN, SHAPE(2, 4, 2), READS_ARRAY, .flags = CMD_ARRAY | CMD_NO_QPI },
	{ 0xeb, FAM_QUAD, SHAPE(4, 4, 4), READS_ARRAY, .flags = QUAD_IO | CMD_WRAPS,
	  .qpi_dummy = 4 },
	{ 0xe7, FAM_W25Q16 | FAM_GD, SHAPE(4, 2, 4), READS_ARRAY, .flags = QUAD_IO | CMD_WRAPS },
	{ 0xe3, FAM_W25Q16, SHAPE(4, 0, 4), READS_ARRAY, .flags = QUAD_IO | CMD_SLOW },
	{ 0x77, FAM_TWO_BYTE, SHAPE(0, 0, 4), .end = set_wrap, .flags = CMD_LOOSE },

	/* Program and erase */
	{ 0x02, FAM_ALL, SHAPE(1, 0, 1), .end = norsim_program, .flags = CMD_WRITE },
	{ 0x32, FAM_QUAD, SHAPE(1, 0, 4), .end = norsim_program,
	  .flags = CMD_WRITE | CMD_QE | CMD_NO_QPI },
	{ 0x20, FAM_QUAD, SHAPE(1, 0, 0), .end = norsim_erase, .flags = ERASE },
	{ 0x52, FAM_QUAD, SHAPE(1, 0, 0), .end = norsim_erase, .flags = ERASE },
	{ 0xd8, FAM_ALL, SHAPE(1, 0, 0), .end = norsim_erase, .flags = ERASE },
	{ 0xc7, FAM_ALL, .end = norsim_erase_chip, .flags = ERASE },
	{ 0x60, FAM_QUAD, .end = norsim_erase_chip, .flags = ERASE },
	{ 0x75, FAM_TWO_BYTE, .end = norsim_suspend, .flags = CMD_BUSY_OK | CMD_PROBE },
	{ 0x7a, FAM_TWO_BYTE, .end = norsim_resume, .flags = CMD_BUSY_OK | CMD_PROBE },

	/* Identity. Whether there is a 9Fh is up to chip->jedec_id. */
	{ 0x9f, FAM_ALL, SHAPE(0, 0, 1), .give = norsim_give_jedec_id, .flags = CMD_PROBE },
	{ 0x90, FAM_ALL, SHAPE(1, 0, 1), .give = norsim_give_ids, .flags = CMD_PROBE },
	{ 0x92, FAM_W25Q, SHAPE(2, 0, 2), .give = norsim_give_ids, .flags = CMD_MODE },
	{ 0x94, FAM_W25Q, SHAPE(4, 4, 4), .give = norsim_give_ids, .flags = CMD_MODE | CMD_QE },
	{ 0x4b, FAM_TWO_BYTE, SHAPE(1, 8, 1), .begin = norsim_begin_uid, .give = norsim_give_uid },
	{ 0x5a, FAM_QUAD, SHAPE(1, 8, 1), .begin = norsim_begin_sfdp, .give = norsim_give_sfdp,
	  .qpi_dummy = 8 /* assumed */ },

	/* One-time memory */
	{ 0x48, FAM_TWO_BYTE, SHAPE(1, 8, 1), .begin = norsim_begin_security,
	  .give = norsim_give_security },
	{ 0x42, FAM_TWO_BYTE, SHAPE(1, 0, 1), .begin = norsim_begin_security,
	  .end = norsim_program_security, .flags = CMD_WRITE },
	{ 0x44, FAM_TWO_BYTE, SHAPE(1, 0, 0), .begin = norsim_begin_security,
	  .end = norsim_erase_security, .flags = ERASE },
	{ 0x3a, FAM_EN, .end = enter_otp },

	/* Modes */
	{ 0xb9, FAM_ALL, .end = power_down, .flags = CMD_EXACT },
	{ 0xab, FAM_ALL, SHAPE(0, 24, 1), .give = norsim_give_device_id, .end = release,
	  .flags = CMD_PROBE | CMD_LOOSE, .qpi_dummy = 6 },
	{ 0xa3, FAM_GD, SHAPE(0, 24, 0), .end = enter_hpm },
	{ 0x38, FAM_EN, .end = enter_qpi },
	{ 0xff, FAM_QUAD, .end = leave_qpi, .flags = CMD_PROBE | CMD_LOOSE },
	{ 0x66, FAM_GD | FAM_EN | FAM_JV, .end = enable_reset, .flags = CMD_BUSY_OK },
	{ 0x99, FAM_GD | FAM_EN | FAM_JV, .end = soft_reset, .flags = CMD_BUSY_OK },
};

const struct norsim_cmd *norsim_find_cmd(const struct norsim_chip *chip, u8 opcode)
{
	const struct norsim_cmd *cmd;

	if (opcode == 0x9f && !chip->jedec_id)
		return NULL;
	if (opcode == 0x31 && !norsim_is(chip, FAM_JV) && !norsim_shows(chip, TRAITS_THAT_NEED_31H))
		return NULL;
	for (cmd = norsim_cmds; cmd < norsim_cmds + ARRAY_SIZE(norsim_cmds); cmd++)
		if (cmd->opcode == opcode && norsim_is(chip, cmd->families))
			return cmd;
	return NULL;
}

static bool refuse(struct norsim_chip *chip, const char *rule)
{
	if (chip->frame.cmd->flags & CMD_PROBE)
		return norsim_ignore(chip);
	return norsim_violate(chip, rule);
}

/* A whole opcode has arrived. Does the chip go on listening? */
bool norsim_admit(struct norsim_chip *chip)
{
	struct norsim_frame *f = &chip->frame;
	const struct norsim_cmd *cmd = norsim_find_cmd(chip, f->opcode);

	f->cmd = cmd;
	chip->stats.opcodes[f->opcode]++;

	f->reset_enabled = chip->reset_enabled;
	chip->reset_enabled = false;
	/* WEL lags by a moment only, so a host that has moved on never sees it. */
	if (!cmd || cmd->give != norsim_give_status)
		chip->stale_wel = false;
	if (norsim_is(chip, FAM_GD) && !(cmd && cmd->end == norsim_write_status))
		chip->volatile_enabled = false;

	if (!cmd || (f->opcode == 0xff && !chip->qpi))
		return norsim_ignore(chip);
	if (f->opcode == chip->faults.ignore_opcode) {
		if (cmd->end == write_enable || cmd->end == volatile_enable)
			chip->enable_lost = true;
		return norsim_ignore(chip);
	}

	if (norsim_too_soon(chip, chip->quiet_until)) {
		if (f->opcode == 0xff)
			return norsim_ignore(chip);
		return norsim_violate(chip, "command too soon after B9h, ABh, A3h or a reset");
	}
	if (chip->asleep && cmd->end != release)
		return refuse(chip, "command in deep power-down");
	if (chip->work.kind && !(cmd->flags & CMD_BUSY_OK))
		return refuse(chip, "command while busy");
	if (chip->qpi && cmd->flags & CMD_NO_QPI)
		return norsim_violate(chip, "command not available in QPI mode");
	if (cmd->flags & CMD_QE && chip->part->writable & ST_QE & ~chip->status)
		return norsim_violate(chip, "quad command with QE clear");
	if (cmd->flags & CMD_WRITE && norsim_too_soon(chip, chip->writable_at))
		return norsim_violate(chip, "write too soon after power-up");
	return true;
}

/* The mode byte says whether the next frame starts with an opcode. */
void norsim_take_mode(struct norsim_chip *chip)
{
	const struct norsim_frame *f = &chip->frame;
	u8 high = f->mode >> 4, low = f->mode & 0xf;
	bool stay;

	if (!(f->cmd->flags & CMD_ARRAY)) {
		if (high != 0xf)
			norsim_violate(chip, "mode byte of an ID read is not Fxh");
		return;
	}

	/* The JV sheets ask for Fxh. Their SFDP adds Axh for continuous reads, and 00h to leave. */
	if (norsim_is(chip, FAM_JV) && high != 0xf && high != 0xa && (f->has_opcode || f->mode))
		norsim_violate(chip, "mode byte of a read is not Fxh");

	if (norsim_is(chip, FAM_GD))
		stay = high == 0xa;
	else if (norsim_is(chip, FAM_EN))
		stay = (high ^ low) == 0xf;
	else
		stay = (high & 0x3) == 0x2;
	chip->continuous = stay ? f->cmd : NULL;
}

/* A frame in continuous-read mode ended before its mode byte. Some parts act on that. */
static void finish_short_continuous(struct norsim_chip *chip)
{
	struct norsim_frame *f = &chip->frame;
	bool one_quad_byte = f->clocks == 2 && !f->stray;

	if (norsim_is(chip, FAM_GD) && f->clocks >= 8 && !f->saw_zero)
		chip->continuous = NULL;

	if (norsim_is(chip, FAM_EN) && one_quad_byte) {
		f->reset_enabled = chip->reset_enabled;
		chip->reset_enabled = f->host_byte == 0x66;
		if (f->host_byte == 0x99)
			soft_reset(chip);
		else if (f->host_byte == 0xff && chip->qpi)
			chip->continuous = NULL;
	}
	norsim_ignore(chip);
}

static void check_clock(struct norsim_chip *chip)
{
	const struct norsim_part *part = chip->part;
	const struct norsim_frame *f = &chip->frame;

	if (f->hz > (f->cmd->flags & CMD_SLOW ? part->slow_read_hz : part->max_hz))
		norsim_violate(chip, "clock above the limit of this command");
	if (part->no_hpm_hz && f->cmd->addr_lines > 1 && f->hz > part->no_hpm_hz && !chip->hpm)
		norsim_violate(chip, "fast dual or quad I/O without A3h");
}

/* /CS has risen on a command that the chip was listening to. */
void norsim_finish(struct norsim_chip *chip)
{
	const struct norsim_frame *f = &chip->frame;
	const struct norsim_cmd *cmd = f->cmd;

	if (!f->has_opcode && f->phase < PHASE_DUMMY) {
		finish_short_continuous(chip);
		return;
	}

	if (cmd->end) {
		if (cmd->flags & CMD_LOOSE)
			cmd->end(chip);
		else if (f->phase != PHASE_DATA || f->bits)
			norsim_violate(chip, "command cut short");
		else if (cmd->flags & CMD_EXACT && f->len)
			norsim_violate(chip, "command too long");
		else
			cmd->end(chip);
	}
	check_clock(chip);
}
