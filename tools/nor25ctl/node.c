// SPDX-License-Identifier: GPL-2.0-only
/* Writes a layout and its lock as devicetree source. */

#include "node.h"

/* A name appears nowhere but in this string, where dtc turns each escape back into its byte. */
static void print_label(FILE *out, const char *name)
{
	fputs("\t\t\t\tlabel = \"", out);
	for (const u8 *p = (const u8 *)name; *p; p++) {
		if (*p == '"' || *p == '\\')
			fprintf(out, "\\%c", *p);
		else if (*p < ' ' || *p > '~')
			fprintf(out, "\\x%02x", *p);
		else
			fputc(*p, out);
	}
	fputs("\";\n", out);
}

/* Two nodes of one name would be merged, so a second one at the same address gets a number. */
static const char *node_name(const struct layout *layout, const struct partition *partition)
{
	for_each_partition(p, layout)
		if (p->mtd < partition->mtd && p->range.start == partition->range.start)
			return format("partition-%d", partition->mtd);

	return "partition";
}

static void print_partitions(FILE *out, const struct layout *layout)
{
	fputs("\n\t\tpartitions {\n"
	      "\t\t\tcompatible = \"fixed-partitions\";\n"
	      "\t\t\t#address-cells = <1>;\n"
	      "\t\t\t#size-cells = <1>;\n", out);

	for_each_partition(p, layout) {
		fprintf(out, "\n\t\t\t%s@%x {\n", node_name(layout, p), p->range.start);
		print_label(out, p->name);
		fprintf(out, "\t\t\t\treg = <0x%x 0x%x>;\n", p->range.start,
			nor25_range_size(p->range));
		if (p->read_only)
			fputs("\t\t\t\tread-only;\n", out);
		if (p->keep_locked)
			fputs("\t\t\t\tlock;\n", out);
		fputs("\t\t\t};\n", out);
	}
	fputs("\t\t};\n", out);
}

static void print_lock(FILE *out, const struct nor25_part *part, struct nor25_range lock)
{
	if (lock.end) {
		fputs("\n\t\t/*\n"
		      "\t\t * Build U-Boot without CONFIG_SPI_FLASH_UNLOCK_ALL.\n"
		      "\t\t * If the board ties /WP low, add no-wp, or this lock\n"
		      "\t\t * can never be changed.\n"
		      "\t\t */\n", out);
		fprintf(out, "\t\tlinux,lock-range = <0x%x 0x%x>;\n", lock.start,
			nor25_range_size(lock));
	}

	fputs("\t\tlinux,no-new-locks;\n", out);
	if (lock.end && (part->features & NOR25_VOLATILE_STATUS))
		fputs("\t\tlinux,volatile-protection;\n", out);
}

/*
 * "linux,spi-nor25" gets the driver every one of its parts, and U-Boot needs "jedec,spi-nor".
 * Every part works at 25 MHz.
 */
void node_print(FILE *out, const struct layout *layout, struct nor25_range lock)
{
	fprintf(out, "/* A %s. Change &spi0, reg and the clock to suit the board. */\n",
		layout->part->name);
	fputs("&spi0 {\n"
	      "\t#address-cells = <1>;\n"
	      "\t#size-cells = <0>;\n"
	      "\n\tflash@0 {\n"
	      "\t\tcompatible = \"linux,spi-nor25\", \"jedec,spi-nor\";\n"
	      "\t\treg = <0>;\n"
	      "\t\tspi-max-frequency = <25000000>;\n"
	      "\t\t/* A filesystem must keep the erase size that it was made with. */\n", out);
	fprintf(out, "\t\tlinux,erase-size = <%u>;\n", layout->erase_size);
	print_lock(out, layout->part, lock);
	print_partitions(out, layout);
	fputs("\t};\n};\n", out);
}
