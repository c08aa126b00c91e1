// SPDX-License-Identifier: GPL-2.0-only
/* One debugfs file for each chip, with its state and counters, to paste into a bug report. */

#include <linux/debugfs.h>
#include <linux/seq_file.h>

#include "core.h"

static void nor25_show_bit(struct seq_file *s, const char *name, u16 status, u16 mask)
{
	if (mask)
		seq_printf(s, " %s=%x", name, (status & mask) >> __ffs(mask));
}

static void nor25_show_status(struct seq_file *s, const struct nor25_chip *chip)
{
	const struct nor25_status_layout *layout = chip->part->status;
	const struct nor25_otp_layout *otp = &chip->part->otp;
	u16 status = nor25_status_live(chip);
	char text[NOR25_RANGE_TEXT];

	seq_printf(s, "status: %04x", status);
	nor25_show_bit(s, "BUSY", status, SR_WIP);
	nor25_show_bit(s, "WEL", status, SR_WEL);
	nor25_show_bit(s, "BP", status, SR_BP2 | SR_BP1 | SR_BP0);
	nor25_show_bit(s, "TB", status, layout->bottom);
	nor25_show_bit(s, "SEC", status, layout->sectors);
	nor25_show_bit(s, "CMP", status, layout->complement);
	nor25_show_bit(s, "SRP0", status, SR_SRWD);
	nor25_show_bit(s, "SRP1", status, layout->srp1);
	nor25_show_bit(s, "QE", status, layout->quad_enable);
	nor25_show_bit(s, "WPDIS", status, layout->wp_disable);
	nor25_show_bit(s, "SUS", status, layout->suspended);
	if (otp->regions && !otp->mode_opcode)
		nor25_show_bit(s, "LB", status, nor25_otp_lock_bits(otp, 0, nor25_otp_size(otp)));
	seq_printf(s, "\nstored: %04x\nwanted: %04x\nprotected: %s\n", chip->wp.bits.stored,
		   chip->wp.bits.wanted, nor25_protection_text(text, chip));
}

static void nor25_show_counters(struct seq_file *s, const struct nor25_chip *chip)
{
	const u32 *jobs = chip->counts.jobs;

	seq_printf(s, "erases: 4K=%u 32K=%u 64K=%u chip=%u\n", jobs[NOR25_ERASE_4K],
		   jobs[NOR25_ERASE_32K], jobs[NOR25_ERASE_64K], jobs[NOR25_ERASE_CHIP]);
	seq_printf(s, "programs: %u\nstatus writes: %u\n", jobs[NOR25_PROGRAM],
		   jobs[NOR25_WRITE_STATUS]);
	seq_printf(s, "polls: %u\nsuspends: %u\nread-backs: %u\nignored: %u\n", chip->counts.polls,
		   chip->counts.suspends, chip->counts.read_backs, chip->counts.ignored);
	seq_printf(s, "timeouts: %u\nbus errors: %u\nrecoveries: %u\n", chip->counts.timeouts,
		   chip->counts.bus_errors, chip->counts.recoveries);
	seq_printf(s, "sectors not erased again: %u\n", chip->counts.skipped);
}

static int nor25_report_show(struct seq_file *s, void *unused)
{
	struct nor25 *nor = s->private;
	const struct nor25_chip *chip = &nor->chip;
	int ret;

	/* The report is most needed for a chip that does not answer, so go on after an error. */
	ret = nor25_call_begin(nor, nor25_chip_check);
	if (ret)
		seq_printf(s, "error %d: the status is the last one known\n", ret);
	else
		nor25_call_end(nor);

	nor25_mutexes_lock(nor);
	seq_printf(s, "part: %s\nid: %x\nclock: %u\nerase size: %u\n", chip->part->name,
		   chip->part->id, nor25_clock_hz(chip), nor->chip.board.erase_size);
	seq_printf(s, "read: %02Xh\nprogram: %02Xh\nqpi: %d\n", chip->read.transfer->opcode,
		   chip->program.transfer->opcode, chip->qpi);
	nor25_show_status(s, chip);
	nor25_show_counters(s, &nor->chip);
	nor25_mutexes_unlock(nor);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(nor25_report);

void nor25_debugfs_add(struct nor25 *nor, struct dentry *root)
{
	nor->debugfs = debugfs_create_file(dev_name(nor->dev), 0400, root, nor, &nor25_report_fops);
}
