// SPDX-License-Identifier: GPL-2.0-only
/* What each text file in debugfs shows and takes. */
#include <linux/bitops.h>
#include <linux/ctype.h>
#include <linux/hex.h>
#include <linux/kernel.h>
#include <linux/seq_file.h>
#include <linux/string.h>

#include "sim.h"

static u32 *number_of(struct norsim_node *node)
{
	void *base = node->chip ? (void *)node->chip : (void *)node->sim;

	return base + node->file->offset;
}

static void number_show(struct norsim_node *node, struct seq_file *s)
{
	seq_printf(s, node->file->hex ? "%02x\n" : "%u\n", *number_of(node));
}

static int number_store(struct norsim_node *node, char *text)
{
	u32 value;

	if (kstrtou32(text, node->file->hex ? 16 : 10, &value) || value > node->file->max)
		return -EINVAL;
	*number_of(node) = value;
	return 0;
}

static int fail_op_store(struct norsim_node *node, char *text)
{
	int ret = number_store(node, text);

	if (!ret)
		node->sim->failing = 0;
	return ret;
}

static void show_count(struct seq_file *s, const char *key, u64 value)
{
	seq_printf(s, "%s %llu\n", key, value);
}

static void bus_stats_show(struct norsim_node *node, struct seq_file *s)
{
	const struct norsim_bus_stats *stats = &node->sim->stats;

	show_count(s, "ops", stats->ops);
	show_count(s, "bus_ns", stats->bus_ns);
	show_count(s, "failed_ops", stats->failed_ops);
	show_count(s, "refused_buffers", stats->refused_buffers);
}

static int bus_stats_store(struct norsim_node *node, char *text)
{
	memset(&node->sim->stats, 0, sizeof(node->sim->stats));
	return 0;
}

static void quirks_show(struct norsim_node *node, struct seq_file *s)
{
	unsigned int quirk;

	for (quirk = 0; quirk < NORSIM_QUIRKS; quirk++)
		seq_printf(s, "%s %d\n", norsim_quirk_names[quirk], norsim_has(node->sim, quirk));
}

static void clock_hz_show(struct norsim_node *node, struct seq_file *s)
{
	seq_printf(s, "%u\n", node->sim->clock.hz);
}

static void long_wires_hz_show(struct norsim_node *node, struct seq_file *s)
{
	seq_printf(s, "%u\n", node->sim->clock.long_wires_hz);
}

static int long_wires_hz_store(struct norsim_node *node, char *text)
{
	return kstrtou32(text, 10, &node->sim->clock.long_wires_hz);
}

static void part_show(struct norsim_node *node, struct seq_file *s)
{
	seq_printf(s, "%s\n", node->chip->part->name);
}

static void jedec_id_show(struct norsim_node *node, struct seq_file *s)
{
	seq_printf(s, "%06x\n", node->chip->jedec_id);
}

/* Set the writable bits of @mask, live and stored, whatever would stop a command. */
static void force_status(struct norsim_chip *chip, u32 value, u32 mask)
{
	mask &= chip->part->writable;
	chip->status = (chip->status & ~mask) | (value & mask);
	chip->status_nv = (chip->status_nv & ~mask) | (value & mask);
}

static void status_show(struct norsim_node *node, struct seq_file *s)
{
	seq_printf(s, "0x%04x\n", (u16)norsim_status(node->chip));
}

static int status_store(struct norsim_node *node, char *text)
{
	u16 value;

	if (kstrtou16(text, 16, &value))
		return -EINVAL;
	force_status(node->chip, value, ST_BYTES_1_2);
	return 0;
}

static void status_nv_show(struct norsim_node *node, struct seq_file *s)
{
	seq_printf(s, "0x%04x\n", (u16)node->chip->status_nv);
}

static void status3_show(struct norsim_node *node, struct seq_file *s)
{
	seq_printf(s, "0x%02x\n", norsim_status(node->chip) >> 16);
}

static int status3_store(struct norsim_node *node, char *text)
{
	u8 value;

	if (kstrtou8(text, 16, &value))
		return -EINVAL;
	force_status(node->chip, value << 16, ST_BYTE_3);
	return 0;
}

static void status3_nv_show(struct norsim_node *node, struct seq_file *s)
{
	seq_printf(s, "0x%02x\n", node->chip->status_nv >> 16);
}

/* Show the sectors whose bits are set in @map, as merged ranges. */
static void show_sectors(struct norsim_node *node, struct seq_file *s, const unsigned long *map)
{
	u32 sectors = node->chip->part->size / NORSIM_SECTOR;
	u32 first = find_first_bit(map, sectors), end;

	if (first >= sectors)
		seq_puts(s, "none\n");
	for (; first < sectors; first = find_next_bit(map, sectors, end)) {
		end = find_next_zero_bit(map, sectors, first);
		seq_printf(s, "0x%06x-0x%06x\n", first * NORSIM_SECTOR, end * NORSIM_SECTOR - 1);
	}
}

static void block_locks_show(struct norsim_node *node, struct seq_file *s)
{
	show_sectors(node, s, node->chip->locked);
}

static int block_locks_store(struct norsim_node *node, char *text)
{
	bool all = !strcmp(text, "all");

	if (!all && strcmp(text, "none"))
		return -EINVAL;
	norsim_set_all_locks(node->chip, all);
	return 0;
}

static void weak_sectors_show(struct norsim_node *node, struct seq_file *s)
{
	show_sectors(node, s, node->chip->weak);
}

static int weak_sectors_store(struct norsim_node *node, char *text)
{
	struct norsim_chip *chip = node->chip;
	const char *start = strsep(&text, "-");
	u32 first, last;

	if (!text && !strcmp(start, "none")) {
		norsim_clear_weak(chip, 0, chip->part->size);
		return 0;
	}
	if (!text || kstrtou32(start, 16, &first) || kstrtou32(text, 16, &last))
		return -EINVAL;
	if (first > last || last >= chip->part->size ||
	    first % NORSIM_SECTOR || (last + 1) % NORSIM_SECTOR)
		return -EINVAL;
	norsim_array_erase(chip->array, first, last + 1 - first);
	norsim_mark_weak(chip, first, last + 1 - first);
	return 0;
}

static void state_show(struct norsim_node *node, struct seq_file *s)
{
	const struct norsim_chip *chip = node->chip;

	show_count(s, "busy", chip->work.kind != WORK_NONE);
	show_count(s, "wel", chip->wel);
	show_count(s, "suspended", chip->parked.kind != WORK_NONE);
	show_count(s, "asleep", chip->asleep);
	show_count(s, "qpi", chip->qpi);
	show_count(s, "otp_mode", chip->otp_mode);
	show_count(s, "otp_locked", norsim_otp_locks(chip));
	show_count(s, "continuous", !!chip->continuous);
	show_count(s, "wrap", chip->wrap);
	show_count(s, "hpm", chip->hpm);
	show_count(s, "powered", chip->powered);
}

static void stats_show(struct norsim_node *node, struct seq_file *s)
{
	const struct norsim_stats *stats = &node->chip->stats;
	unsigned int opcode;

	show_count(s, "violations", node->chip->violations);
	show_count(s, "ignored", stats->ignored);
	show_count(s, "ops", stats->ops);
	show_count(s, "bus_ns", stats->bus_ns);
	show_count(s, "busy_ns", stats->busy_ns);
	show_count(s, "nv_status_writes", stats->nv_status_writes);
	show_count(s, "nv_status3_writes", stats->nv_status3_writes);
	show_count(s, "volatile_status_writes", stats->volatile_status_writes);
	show_count(s, "last_status_write_bytes", stats->last_status_write_bytes);
	show_count(s, "block_lock_writes", stats->block_lock_writes);
	show_count(s, "programmed_bytes", stats->programmed_bytes);
	show_count(s, "suspends", stats->suspends);
	show_count(s, "min_resume_to_suspend_ns", stats->min_resume_to_suspend_ns);
	show_count(s, "dirmap_ops", stats->dirmap_ops);
	show_count(s, "poll_status_calls", stats->poll_status_calls);
	show_count(s, "max_clock_hz", stats->max_clock_hz);
	for (opcode = 0; opcode < ARRAY_SIZE(stats->opcodes); opcode++)
		if (stats->opcodes[opcode])
			seq_printf(s, "op_%02x %llu\n", opcode, stats->opcodes[opcode]);
}

static int stats_store(struct norsim_node *node, char *text)
{
	memset(&node->chip->stats, 0, sizeof(node->chip->stats));
	node->chip->logged = 0;
	return 0;
}

static void violations_show(struct norsim_node *node, struct seq_file *s)
{
	unsigned int i;

	for (i = 0; i < NORSIM_KEPT_RULES && i < node->chip->violations; i++)
		seq_printf(s, "%s\n", node->chip->broken[i]);
}

static int violations_store(struct norsim_node *node, char *text)
{
	node->chip->violations = 0;
	return 0;
}

static void log_show(struct norsim_node *node, struct seq_file *s)
{
	const struct norsim_chip *chip = node->chip;
	u64 i = chip->logged - min_t(u64, chip->logged, NORSIM_LOG_SIZE);

	for (; i < chip->logged; i++) {
		const struct norsim_log_entry *e = &chip->log[i % NORSIM_LOG_SIZE];

		seq_printf(s, "%02x %06x %u %u-%u-%u\n", e->opcode, e->addr, e->len,
			   e->lines[0], e->lines[1], e->lines[2]);
	}
}

static void power_show(struct norsim_node *node, struct seq_file *s)
{
	seq_puts(s, node->chip->powered ? "on\n" : "off\n");
}

static int power_store(struct norsim_node *node, char *text)
{
	bool off = !strcmp(text, "off"), on = !strcmp(text, "on"), cycle = !strcmp(text, "cycle");

	if (!off && !on && !cycle)
		return -EINVAL;
	if (off || cycle)
		norsim_power_off(node->chip);
	if (on || cycle)
		norsim_power_on(node->chip);
	return 0;
}

static int seed_store(struct norsim_node *node, char *text)
{
	int ret = number_store(node, text);

	if (!ret)
		prandom_seed_state(&node->chip->random, node->chip->seed);
	return ret;
}

static void corrupt_status_show(struct norsim_node *node, struct seq_file *s)
{
	const struct norsim_faults *faults = &node->chip->faults;

	seq_printf(s, "%04x %u\n", faults->corrupt_mask, faults->corrupt_reads);
}

static int corrupt_status_store(struct norsim_node *node, char *text)
{
	const char *first = strsep(&text, " ");
	u32 mask, reads;

	if (!text || kstrtou32(first, 16, &mask) || mask > 0xffffff ||
	    kstrtou32(skip_spaces(text), 10, &reads))
		return -EINVAL;
	node->chip->faults.corrupt_mask = mask;
	node->chip->faults.corrupt_reads = reads;
	return 0;
}

static void traits_show(struct norsim_node *node, struct seq_file *s)
{
	char text[NORSIM_TRAITS_TEXT];

	norsim_print_traits(text, node->chip->traits);
	seq_puts(s, text);
}

static int traits_store(struct norsim_node *node, char *text)
{
	int ret = norsim_parse_traits(text, &node->chip->traits);

	if (!ret)
		node->chip->programs = 0;
	return ret;
}

static struct norsim_worn_cell *worn_cell_of(struct norsim_node *node)
{
	return (void *)node->chip + node->file->offset;
}

static void worn_cell_show(struct norsim_node *node, struct seq_file *s)
{
	const struct norsim_worn_cell *worn = worn_cell_of(node);

	seq_printf(s, "%06x %02x\n", worn->addr, worn->mask);
}

static int worn_cell_store(struct norsim_node *node, char *text)
{
	const char *first = strsep(&text, " ");
	struct norsim_worn_cell worn;

	if (!text || kstrtou32(first, 16, &worn.addr) ||
	    kstrtou8(skip_spaces(text), 16, &worn.mask) || worn.addr >= node->chip->part->size)
		return -EINVAL;
	*worn_cell_of(node) = worn;
	return 0;
}

/* The "raw" file takes operations written as text, and sends them past the controller. */
struct raw_run {
	struct norsim_chip *chip;	/* NULL while only checking the text */
	struct norsim_reply *reply;
	u32 read;
	u8 lines;
	u8 idle;
};

static void raw_shift(struct raw_run *run, const u8 *tx, u8 *rx, u32 len)
{
	const struct norsim_burst burst = {
		.tx = tx,
		.rx = rx,
		.len = len,
		.lines = run->lines,
		.idle = run->idle,
	};

	if (run->chip)
		norsim_shift(run->chip, &burst);
}

static int word_number(const char *word, size_t len, u32 *value)
{
	char digits[8];

	if (len > sizeof(digits))
		return -EINVAL;
	memcpy(digits, word + 1, len - 1);
	digits[len - 1] = '\0';
	return kstrtou32(digits, 10, value);
}

static int run_word(struct raw_run *run, const char *word, size_t len)
{
	u8 byte;
	u32 n;

	if (*word == 'x') {
		if (word_number(word, len, &n) || (n != 1 && n != 2 && n != 4))
			return -EINVAL;
		run->lines = n;
	} else if (*word == 'r') {
		if (word_number(word, len, &n) || n > NORSIM_RAW_MAX - run->read)
			return -EINVAL;
		raw_shift(run, NULL, run->reply->bytes + run->read, n);
		run->read += n;
	} else {
		for (; len; word += 2, len -= 2) {
			if (len < 2 || hex2bin(&byte, word, 1))
				return -EINVAL;
			raw_shift(run, &byte, NULL, 1);
		}
	}
	return 0;
}

/* Run the operation at *@text, and leave that at the ';' or the end. */
static int run_operation(struct raw_run *run, const char **text)
{
	run->lines = 1;
	/* Whoever came before the driver is trusted to know the wiring. */
	if (run->chip) {
		norsim_advance(run->chip, run->chip->now);
		norsim_begin_frame(run->chip, true);
	}

	for (*text = skip_spaces(*text); **text && **text != ';'; *text = skip_spaces(*text)) {
		size_t len = strcspn(*text, "; \t\n");
		int ret = run_word(run, *text, len);

		if (ret)
			return ret;
		*text += len;
	}

	if (run->chip)
		norsim_deselect(run->chip);
	return 0;
}

static int run_text(struct raw_run *run, const char *text)
{
	int ret;

	run->read = 0;
	do {
		ret = run_operation(run, &text);
	} while (!ret && *text++);
	return ret;
}

static int raw_store(struct norsim_node *node, char *text)
{
	struct raw_run run = {
		.reply = &node->sim->replies[node->chip->cs],
		.idle = norsim_idle_lines(node->sim),
	};
	int ret;

	/* A dry run first, so that a typing error sends nothing. */
	ret = run_text(&run, text);
	if (ret)
		return ret;

	run.chip = node->chip;
	run_text(&run, text);
	if (run.read)
		run.reply->len = run.read;
	/* A shell cannot time microseconds: take tDP, tRES and the like as waited out. */
	run.chip->quiet_until = 0;
	return 0;
}

static void raw_show(struct norsim_node *node, struct seq_file *s)
{
	const struct norsim_reply *reply = &node->sim->replies[node->chip->cs];
	u32 i;

	for (i = 0; i < reply->len; i++)
		seq_printf(s, "%02x", reply->bytes[i]);
	seq_putc(s, '\n');
}

#define OF_SIM(member, _max)	.offset = offsetof(struct norsim, member), .max = (_max)
#define OF_CHIP(member, _max)	.offset = offsetof(struct norsim_chip, member), .max = (_max)

const struct norsim_file norsim_controller_files[] = {
	{ "stats", bus_stats_show, bus_stats_store },
	{ "idle_level", number_show, number_store, OF_SIM(idle_level, 1) },
	{ "pull_ups", number_show, number_store, OF_SIM(pull_ups, 0xf) },
	{ "idle_drifts", number_show, number_store, OF_SIM(idle_drifts, 1) },
	{ "fail_errno", number_show, number_store, OF_SIM(fail_errno, EHWPOISON) },
	{ "fail_op", number_show, fail_op_store, OF_SIM(fail_op, U32_MAX) },
	{ "fail_count", number_show, number_store, OF_SIM(fail_count, U32_MAX) },
	{ "fail_late", number_show, number_store, OF_SIM(fail_late, 1) },
	{ "dip_op", number_show, number_store, OF_SIM(dip_op, U32_MAX) },
	{ "dip_us", number_show, number_store, OF_SIM(dip_us, U32_MAX) },
	{ "off_in_suspend", number_show, number_store, OF_SIM(off_in_suspend, 1) },
	{ "quirks", quirks_show },
	{ "clock_hz", clock_hz_show },
	{ "long_wires_hz", long_wires_hz_show, long_wires_hz_store },
	{ }
};

const struct norsim_file norsim_chip_files[] = {
	{ "part", part_show },
	{ "jedec_id", jedec_id_show, number_store, OF_CHIP(jedec_id, 0xffffff), .hex = true },
	{ "status", status_show, status_store },
	{ "status_nv", status_nv_show },
	{ "status3", status3_show, status3_store },
	{ "status3_nv", status3_nv_show },
	{ "block_locks", block_locks_show, block_locks_store },
	{ "wp", number_show, number_store, OF_CHIP(wp, 1) },
	{ "time_percent", number_show, number_store, OF_CHIP(time_percent, 1000000) },
	{ "state", state_show },
	{ "stats", stats_show, stats_store },
	{ "violations", violations_show, violations_store },
	{ "log", log_show },
	{ "raw", raw_show, raw_store },
	{ "power", power_show, power_store },
	{ "seed", number_show, seed_store, OF_CHIP(seed, U32_MAX) },
	{ "cut_after", number_show, number_store, OF_CHIP(faults.cut_after, U32_MAX) },
	{ "cut_after_erases", number_show, number_store,
	  OF_CHIP(faults.cut_after_erases, U32_MAX) },
	{ "blank_when_cut", number_show, number_store, OF_CHIP(faults.blank_when_cut, 1) },
	{ "weak_sectors", weak_sectors_show, weak_sectors_store },
	{ "stuck_busy", number_show, number_store, OF_CHIP(faults.stuck_busy, 1) },
	{ "min_run_us", number_show, number_store, OF_CHIP(faults.min_run_us, U32_MAX) },
	{ "ignore_opcode", number_show, number_store, OF_CHIP(faults.ignore_opcode, 0xff),
	  .hex = true },
	{ "status_stuck_mask", number_show, number_store,
	  OF_CHIP(faults.status_stuck_mask, 0xffffff), .hex = true },
	{ "corrupt_status", corrupt_status_show, corrupt_status_store },
	{ "switched_away", number_show, number_store, OF_CHIP(faults.switched_away, 1) },
	{ "wont_program", worn_cell_show, worn_cell_store, OF_CHIP(faults.wont_program, 0) },
	{ "wont_erase", worn_cell_show, worn_cell_store, OF_CHIP(faults.wont_erase, 0) },
	{ "traits", traits_show, traits_store },
	{ }
};
