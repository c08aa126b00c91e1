/* SPDX-License-Identifier: GPL-2.0-only */
/* One virtual controller with its chips. */
#ifndef NORSIM_SIM_H
#define NORSIM_SIM_H

#include <linux/list.h>
#include <linux/mutex.h>
#include <linux/spi/spi.h>
#include <linux/spi/spi-mem.h>

#include "chip.h"
#include "quirks.h"

#define NORSIM_NAME		"spi-norsim"
#define NORSIM_MAX_CHIPS	8
#define NORSIM_RAW_MAX		4096

#define NORSIM_DEFAULT_WIDTH	4
#define NORSIM_DEFAULT_HZ	50000000
#define NORSIM_DEFAULT_COST_NS	5000

struct dentry;
struct seq_file;

struct norsim_bus_stats {
	u64 ops;
	u64 bus_ns;
	u64 failed_ops;
	u64 refused_buffers;
};

/* What the last write to a chip's "raw" file read back. */
struct norsim_reply {
	u32 len;
	u8 bytes[NORSIM_RAW_MAX];
};

/* Lives as long as its platform device, bound or not. */
struct norsim {
	struct device *dev;
	struct list_head link;
	struct dentry *dir;
	struct list_head nodes;		/* behind the files in @dir */

	u32 bus_width;
	u32 clock_hz;
	u32 fifo_size;
	u32 op_cost_ns;
	bool strict_dma;
	struct norsim_quirks quirks;
	struct spi_controller_mem_ops mem_ops;
	unsigned int num_cs;

	struct mutex lock;		/* for all below, and the chips */
	struct norsim_chip *chips[NORSIM_MAX_CHIPS];	/* NULL: an empty socket */
	struct norsim_reply *replies;	/* one for each chip select */
	struct norsim_clock clock;
	u32 idle_level;
	u32 pull_ups;
	u32 idle_drifts;
	u32 fail_errno;
	u32 fail_op;
	u32 fail_count;
	u32 fail_late;
	u32 dip_op;
	u32 dip_us;
	u32 off_in_suspend;
	u32 failing;			/* operations left in this run of failures */
	u64 dip_ends;			/* 0: no dip is under way */
	struct norsim_bus_stats stats;
};

/* One operation on the bus, from norsim_op_begin() to norsim_op_end(). */
struct norsim_op {
	struct norsim *sim;
	struct spi_device *spi;
	struct norsim_chip *chip;	/* NULL: nothing hears it */
	u64 start;
	u64 ns;				/* how long it has taken so far */
	int error;
	bool reading;			/* in the last transfer */
	u8 last_in;			/* the last byte of that, for long wires */
};

/* A text file in debugfs. Both hooks run under the lock, with the chip up to date. */
struct norsim_node;
struct norsim_file {
	const char *name;
	void (*show)(struct norsim_node *node, struct seq_file *s);
	int (*store)(struct norsim_node *node, char *text);
	/* For a file that is one u32 in the chip, or else in the controller */
	size_t offset;
	u32 max;
	bool hex;
};

struct norsim_node {
	struct list_head link;
	struct norsim *sim;
	struct norsim_chip *chip;	/* NULL for a file of the controller */
	const struct norsim_file *file;
	/* For a file of raw bytes */
	u8 *data;			/* NULL for the array */
	size_t size;
};

static inline struct norsim *norsim_of(const struct spi_device *spi)
{
	return spi_controller_get_devdata(spi->controller);
}

static inline struct norsim_chip *norsim_chip_of(struct spi_device *spi)
{
	return norsim_of(spi)->chips[spi_get_chipselect(spi, 0)];
}

static inline bool norsim_has(const struct norsim *sim, enum norsim_quirk quirk)
{
	return test_bit(quirk, sim->quirks.on);
}

/* board.c */
int norsim_board_init(void);
void norsim_board_exit(void);
int norsim_board_populate(struct norsim *sim, struct spi_controller *ctlr);

/* debugfs.c */
int norsim_debugfs_add(struct norsim *sim, struct dentry *root);
void norsim_debugfs_remove(struct norsim *sim);

/* files.c: both lists end with an entry that has no name */
extern const struct norsim_file norsim_controller_files[];
extern const struct norsim_file norsim_chip_files[];

/* controller.c */
struct spi_controller *norsim_add_controller(struct norsim *sim);

/* quirks.c */
extern const char * const norsim_quirk_names[NORSIM_QUIRKS];
int norsim_read_quirks(struct norsim *sim);
bool norsim_takes_op(const struct norsim *sim, const struct spi_mem_op *op);
void norsim_shorten_op(const struct norsim *sim, struct spi_mem_op *op);
bool norsim_fails_op(const struct norsim *sim, const struct spi_mem_op *op);
void norsim_read_through_window(struct spi_mem_op *op);
void norsim_distort_op(const struct norsim *sim, struct spi_mem_op *op);
u32 norsim_bytes_in_command(const struct norsim *sim, const struct spi_mem_op *op);
u8 norsim_held_level(const struct spi_mem_op *op);

/* bus.c */
u64 norsim_now(void);
void norsim_switch_supply(struct norsim *sim, bool on, u64 when);
u8 norsim_idle_lines(const struct norsim *sim);
int norsim_check_clocks(struct spi_device *spi, u8 opcode);
int norsim_check_data(struct spi_device *spi, u8 opcode, const void *buf, size_t len);
void norsim_op_begin(struct norsim_op *op, struct spi_device *spi, u32 cost_ns);
void norsim_op_shift(struct norsim_op *op, const void *tx, void *rx, u32 len, u8 lines, u32 hz);
void norsim_op_pause(struct norsim_op *op, u32 ns, bool deselect);
int norsim_op_end(struct norsim_op *op);

#endif
