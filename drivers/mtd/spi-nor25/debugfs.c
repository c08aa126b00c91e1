// SPDX-License-Identifier: GPL-2.0-only
/* One file for each chip, made for pasting into a bug report. */

#include <linux/debugfs.h>
#include <linux/seq_file.h>

#include "nor25.h"

static void show_bit(struct seq_file *s, const char *name, u16 status, u16 mask)
{
	if (mask)
		seq_printf(s, " %s=%x", name, (status & mask) >> __ffs(mask));
}

static void show_status(struct seq_file *s, struct nor25 *nor)
{
	const struct nor25_status_layout *layout = nor->part->status;
	const struct nor25_otp_layout *otp = &nor->part->otp;
	u16 status = nor->status.live;
	char text[NOR25_RANGE_TEXT];

	seq_printf(s, "status: %04x", status);
	show_bit(s, "BUSY", status, SR_WIP);
	show_bit(s, "WEL", status, SR_WEL);
	show_bit(s, "BP", status, SR_BP2 | SR_BP1 | SR_BP0);
	show_bit(s, "TB", status, layout->bottom);
	show_bit(s, "SEC", status, layout->sectors);
	show_bit(s, "CMP", status, layout->complement);
	show_bit(s, "SRP0", status, SR_SRWD);
	show_bit(s, "SRP1", status, layout->srp1);
	show_bit(s, "QE", status, layout->quad_enable);
	show_bit(s, "WPDIS", status, layout->wp_disable);
	show_bit(s, "SUS", status, layout->suspended);
	if (otp->regions && !otp->mode_opcode)
		show_bit(s, "LB", status, nor25_otp_lock_bits(otp, 0, nor25_otp_size(otp)));
	seq_printf(s, "\nvolatile bits: %04x\nprotected: %s\n", nor->status.volatile_mask,
		   nor25_range_text(text, nor25_protected(nor)));
}

static int report_show(struct seq_file *s, void *unused)
{
	struct nor25 *nor = s->private;
	const struct nor25_counters *count = &nor->counters;
	int err = nor25_begin_inspected(nor) ?: nor25_end(nor, 0);

	/* A chip that does not answer is what reports are about. */
	if (err)
		seq_printf(s, "error %d: the status is the last one known\n", err);

	nor25_access_take(nor, NULL);
	seq_printf(s, "part: %s\nid: %x\nclock: %u\nerase size: %u\n", nor->part->name,
		   nor->part->id, nor->bus.mem->spi->max_speed_hz, nor->board.erase_size);
	seq_printf(s, "read: %02Xh\nprogram: %02Xh\nqpi: %d\n", nor->bus.read.transfer->opcode,
		   nor->bus.program.transfer->opcode, nor->bus.qpi);
	show_status(s, nor);
	seq_printf(s, "erases: 4K=%u 32K=%u 64K=%u chip=%u\nprograms: %u\nstatus writes: %u\n",
		   count->jobs[NOR25_ERASE_4K], count->jobs[NOR25_ERASE_32K],
		   count->jobs[NOR25_ERASE_64K], count->jobs[NOR25_ERASE_CHIP],
		   count->jobs[NOR25_PROGRAM], count->jobs[NOR25_WRITE_STATUS]);
	seq_printf(s, "polls: %u\nsuspends: %u\nread-backs: %u\nignored: %u\n", count->polls,
		   count->suspends, count->read_backs, count->ignored);
	seq_printf(s, "timeouts: %u\nbus errors: %u\nrecoveries: %u\n", count->timeouts,
		   count->bus_errors, count->recoveries);
	nor25_access_give(nor);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(report);

void nor25_debugfs_add(struct nor25 *nor, struct dentry *root)
{
	nor->debugfs = debugfs_create_file(dev_name(nor->dev), 0400, root, nor, &report_fops);
}
