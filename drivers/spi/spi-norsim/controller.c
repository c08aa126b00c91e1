// SPDX-License-Identifier: GPL-2.0-only
/* The SPI controller: turns messages and spi-mem operations into bus operations. */
#include <linux/delay.h>
#include <linux/property.h>

#include "sim.h"

#define MAX_ADDRESS_BYTES	8

static int check_message(struct spi_message *msg)
{
	struct spi_transfer *xfer;
	u8 opcode = 0;
	int ret;

	list_for_each_entry(xfer, &msg->transfers, transfer_list) {
		if (list_is_first(&xfer->transfer_list, &msg->transfers) &&
		    xfer->tx_buf && xfer->len)
			opcode = *(const u8 *)xfer->tx_buf;
		ret = norsim_check_data(msg->spi, opcode, xfer->tx_buf, xfer->len) ?:
		      norsim_check_data(msg->spi, opcode, xfer->rx_buf, xfer->len);
		if (ret)
			return ret;
	}
	return norsim_check_clocks(msg->spi, opcode);
}

static u32 delay_ns(struct spi_delay *delay, struct spi_transfer *xfer)
{
	int ns = spi_delay_to_ns(delay, xfer);

	return max(ns, 0);
}

static int run_message(struct spi_message *msg)
{
	struct spi_transfer *xfer;
	struct norsim_op op;

	norsim_op_begin(&op, msg->spi, norsim_of(msg->spi)->op_cost_ns);
	list_for_each_entry(xfer, &msg->transfers, transfer_list) {
		norsim_op_shift(&op, xfer->tx_buf, xfer->rx_buf, xfer->len,
				xfer->tx_buf ? xfer->tx_nbits : xfer->rx_nbits, xfer->speed_hz);
		norsim_op_pause(&op, delay_ns(&xfer->delay, xfer), false);
		if (xfer->cs_change && !list_is_last(&xfer->transfer_list, &msg->transfers))
			norsim_op_pause(&op, delay_ns(&xfer->cs_change_delay, xfer), true);
		if (!op.error)
			msg->actual_length += xfer->len;
	}
	return norsim_op_end(&op);
}

static int norsim_transfer_one_message(struct spi_controller *ctlr, struct spi_message *msg)
{
	msg->status = check_message(msg) ?: run_message(msg);
	spi_finalize_current_message(ctlr);
	return 0;
}

static size_t norsim_max_transfer_size(struct spi_device *spi)
{
	return norsim_of(spi)->fifo_size ?: SIZE_MAX;
}

static void shift_dummy(struct norsim_op *op, const struct spi_mem_op *mop, u32 hz)
{
	unsigned int i;

	if (!norsim_has(op->sim, QUIRK_DUMMY_HOLDS_LEVEL)) {
		norsim_op_shift(op, NULL, NULL, mop->dummy.nbytes, mop->dummy.buswidth, hz);
		return;
	}
	for (i = 0; i < mop->dummy.nbytes; i++) {
		u8 level = norsim_held_level(mop);

		norsim_op_shift(op, &level, NULL, 1, mop->dummy.buswidth, hz);
	}
}

static int run_command(struct spi_device *spi, const struct spi_mem_op *mop, u32 cost_ns)
{
	bool reads = mop->data.dir == SPI_MEM_DATA_IN;
	u8 opcode = mop->cmd.opcode, addr[MAX_ADDRESS_BYTES];
	struct norsim_op op;
	unsigned int i;
	u32 hz = 0;

#ifdef SPI_MEM_OP_MAX_FREQ
	hz = mop->max_freq;
#endif
	for (i = 0; i < mop->addr.nbytes; i++)
		addr[i] = mop->addr.val >> (8 * (mop->addr.nbytes - 1 - i));

	norsim_op_begin(&op, spi, cost_ns);
	norsim_op_shift(&op, &opcode, NULL, 1, mop->cmd.buswidth, hz);
	norsim_op_shift(&op, addr, NULL, mop->addr.nbytes, mop->addr.buswidth, hz);
	shift_dummy(&op, mop, hz);
	norsim_op_shift(&op, reads ? NULL : mop->data.buf.out, reads ? mop->data.buf.in : NULL,
			mop->data.nbytes, mop->data.buswidth, hz);
	return norsim_op_end(&op);
}

static int run_mem_op(struct spi_device *spi, const struct spi_mem_op *asked, u32 cost_ns)
{
	struct norsim *sim = norsim_of(spi);
	struct spi_mem_op rest = *asked;
	int ret;

	if (asked->addr.nbytes > MAX_ADDRESS_BYTES)
		return -EINVAL;
	ret = norsim_check_clocks(spi, asked->cmd.opcode);
	if (ret)
		return ret;
	ret = norsim_check_data(spi, asked->cmd.opcode, asked->data.buf.out, asked->data.nbytes);
	if (ret)
		return ret;

	norsim_distort_op(sim, &rest);
	do {
		struct spi_mem_op command = rest;

		command.data.nbytes = norsim_bytes_in_command(sim, &rest);
		ret = run_command(spi, &command, cost_ns);
		rest.addr.val += command.data.nbytes;
		rest.data.buf.in += command.data.nbytes;
		rest.data.nbytes -= command.data.nbytes;
	} while (!ret && rest.data.nbytes);
	return ret;
}

static bool norsim_supports_op(struct spi_mem *mem, const struct spi_mem_op *op)
{
	return spi_mem_default_supports_op(mem, op) && norsim_takes_op(norsim_of(mem->spi), op);
}

static int norsim_exec_op(struct spi_mem *mem, const struct spi_mem_op *op)
{
	struct norsim *sim = norsim_of(mem->spi);

	if (norsim_fails_op(sim, op))
		return -EINVAL;
	return run_mem_op(mem->spi, op, sim->op_cost_ns);
}

static int norsim_adjust_op_size(struct spi_mem *mem, struct spi_mem_op *op)
{
	op->data.nbytes = min_t(size_t, op->data.nbytes, norsim_max_transfer_size(mem->spi));
	norsim_shorten_op(norsim_of(mem->spi), op);
	return 0;
}

static struct spi_mem_op dirmap_template(const struct spi_mem_dirmap_desc *desc)
{
	return desc->info.primary_op_tmpl;
}

static int norsim_dirmap_create(struct spi_mem_dirmap_desc *desc)
{
	struct spi_mem_op op = dirmap_template(desc);

	if (norsim_has(norsim_of(desc->mem->spi), QUIRK_MAPPING_READS_ARRAY))
		return op.data.dir == SPI_MEM_DATA_IN ? 0 : -EOPNOTSUPP;
	return spi_mem_supports_op(desc->mem, &op) ? 0 : -EOPNOTSUPP;
}

static ssize_t run_dirmap(struct spi_mem_dirmap_desc *desc, struct spi_mem_op *op,
			  u64 offs, size_t len)
{
	struct norsim_chip *chip = norsim_chip_of(desc->mem->spi);
	struct norsim *sim = norsim_of(desc->mem->spi);
	int ret;

	if (offs >= desc->info.length)
		return -EINVAL;
	op->addr.val = desc->info.offset + offs;
	op->data.nbytes = min_t(u64, len, desc->info.length - offs);
	if (norsim_has(sim, QUIRK_MAPPING_READS_ARRAY))
		norsim_read_through_window(op);
	else
		norsim_adjust_op_size(desc->mem, op);

	mutex_lock(&sim->lock);
	if (chip)
		chip->stats.dirmap_ops++;
	mutex_unlock(&sim->lock);

	ret = run_mem_op(desc->mem->spi, op, sim->op_cost_ns);
	if (ret)
		return ret;
	return op->data.nbytes;
}

static ssize_t norsim_dirmap_read(struct spi_mem_dirmap_desc *desc, u64 offs, size_t len,
				  void *buf)
{
	struct spi_mem_op op = dirmap_template(desc);

	op.data.buf.in = buf;
	return run_dirmap(desc, &op, offs, len);
}

static ssize_t norsim_dirmap_write(struct spi_mem_dirmap_desc *desc, u64 offs, size_t len,
				   const void *buf)
{
	struct spi_mem_op op = dirmap_template(desc);

	op.data.buf.out = buf;
	return run_dirmap(desc, &op, offs, len);
}

/* The SPI core keeps the bus locked while the controller polls, so this is bus time too. */
static void sleep_on_bus(struct spi_device *spi, unsigned long us)
{
	struct norsim_chip *chip = norsim_chip_of(spi);
	struct norsim *sim = norsim_of(spi);
	u64 start = norsim_now(), ns;

	usleep_range(us, us + 1);
	ns = norsim_now() - start;

	mutex_lock(&sim->lock);
	sim->stats.bus_ns += ns;
	if (chip)
		chip->stats.bus_ns += ns;
	mutex_unlock(&sim->lock);
}

static int poll_timed_out(struct norsim *sim)
{
	if (norsim_has(sim, QUIRK_POLL_TIMEOUT_LOGGED))
		dev_err(sim->dev, "status polling timed out\n");
	return norsim_has(sim, QUIRK_POLL_TIMEOUT_SUCCEEDS) ? 0 : -ETIMEDOUT;
}

static int __maybe_unused
norsim_poll_status(struct spi_mem *mem, const struct spi_mem_op *op, u16 mask, u16 match,
		   unsigned long initial_delay_us, unsigned long polling_rate_us,
		   unsigned long timeout_ms)
{
	struct norsim_chip *chip = norsim_chip_of(mem->spi);
	struct norsim *sim = norsim_of(mem->spi);
	const u8 *bytes = op->data.buf.in;
	u32 cost_ns = sim->op_cost_ns;
	u64 deadline;

	if (!spi_mem_supports_op(mem, op))
		return -EOPNOTSUPP;

	mutex_lock(&sim->lock);
	if (chip)
		chip->stats.poll_status_calls++;
	mutex_unlock(&sim->lock);

	if (initial_delay_us)
		sleep_on_bus(mem->spi, initial_delay_us);
	deadline = norsim_now() + (u64)timeout_ms * NSEC_PER_MSEC;

	for (;;) {
		bool last = norsim_now() >= deadline;
		int ret = run_mem_op(mem->spi, op, cost_ns);
		u16 status;

		if (ret)
			return ret;
		status = op->data.nbytes > 1 ? bytes[0] << 8 | bytes[1] : bytes[0];
		if ((status & mask) == match)
			return 0;
		if (last)
			return poll_timed_out(sim);

		/* Hardware repeats the read without being set up again. */
		cost_ns = 0;
		sleep_on_bus(mem->spi, polling_rate_us ?: 1);
	}
}

static void offer_polling(struct norsim *sim)
{
#ifdef HAVE_SPI_MEM_POLL_STATUS
	sim->mem_ops.poll_status = norsim_poll_status;
#else
	dev_warn(sim->dev, "this kernel lets no controller poll the status\n");
#endif
}

static void offer_mem_caps(struct spi_controller *ctlr)
{
#ifdef SPI_MEM_OP_MAX_FREQ
	static const struct spi_controller_mem_caps caps = { .per_op_freq = true };

	ctlr->mem_caps = &caps;
#endif
}

static void offer_mem_ops(struct norsim *sim, struct spi_controller *ctlr)
{
	struct spi_controller_mem_ops *ops = &sim->mem_ops;

	ops->supports_op = norsim_supports_op;
	ops->exec_op = norsim_exec_op;
	ops->adjust_op_size = norsim_adjust_op_size;
	if (device_property_read_bool(sim->dev, "linux,dirmap") ||
	    norsim_has(sim, QUIRK_MAPPING_READS_ARRAY)) {
		ops->dirmap_create = norsim_dirmap_create;
		ops->dirmap_read = norsim_dirmap_read;
		ops->dirmap_write = norsim_dirmap_write;
	}
	if (device_property_read_bool(sim->dev, "linux,poll-status") ||
	    norsim_has(sim, QUIRK_POLL_TIMEOUT_LOGGED) ||
	    norsim_has(sim, QUIRK_POLL_TIMEOUT_SUCCEEDS))
		offer_polling(sim);
	ctlr->mem_ops = ops;
	offer_mem_caps(ctlr);
}

/* For a controller that is about to be registered. */
static void start_clock(struct norsim *sim, struct spi_controller *ctlr)
{
	if (!norsim_has(sim, QUIRK_NO_MAXIMUM_CLOCK) &&
	    !norsim_has(sim, QUIRK_SETUP_REFUSES_SLOWER))
		ctlr->max_speed_hz = sim->clock_hz;
	if (norsim_has(sim, QUIRK_MINIMUM_CLOCK))
		ctlr->min_speed_hz = sim->clock_hz;

	mutex_lock(&sim->lock);
	sim->clock.latched_cs = -1;
	sim->clock.prescaler = 0;
	sim->clock.stopped = false;
	mutex_unlock(&sim->lock);
}

static void stop_clock(void *data)
{
	struct norsim *sim = data;

	mutex_lock(&sim->lock);
	sim->clock.stopped = true;
	mutex_unlock(&sim->lock);
}

static int setup_clock(struct spi_device *spi)
{
	struct norsim *sim = norsim_of(spi);

	if (!norsim_has(sim, QUIRK_SETUP_REFUSES_SLOWER))
		return 0;
	if (spi->max_speed_hz && spi->max_speed_hz < sim->clock_hz) {
		dev_err(&spi->dev, "the controller runs only at %u Hz\n", sim->clock_hz);
		return -EINVAL;
	}
	spi->max_speed_hz = sim->clock_hz;
	return 0;
}

static int norsim_setup(struct spi_device *spi)
{
	/* The chips latch on the rising edge, which rules out modes 1 and 2. */
	if (!(spi->mode & SPI_CPOL) != !(spi->mode & SPI_CPHA))
		return -EINVAL;
	return setup_clock(spi);
}

/* The controller goes away when the platform device is unbound. */
struct spi_controller *norsim_add_controller(struct norsim *sim)
{
	struct spi_controller *ctlr;
	int ret;

	ctlr = devm_spi_alloc_host(sim->dev, 0);
	if (!ctlr)
		return ERR_PTR(-ENOMEM);

	spi_controller_set_devdata(ctlr, sim);
	ctlr->dev.of_node = sim->dev->of_node;
	/* Newer cores share our software node with it, and then release that twice. */
	if (!ctlr->dev.of_node)
		ctlr->dev.fwnode = NULL;
	ctlr->bus_num = -1;
	ctlr->num_chipselect = sim->num_cs;
	start_clock(sim, ctlr);
	ctlr->bits_per_word_mask = SPI_BPW_MASK(8);
	ctlr->mode_bits = SPI_CPOL | SPI_CPHA;
	if (sim->bus_width >= 2)
		ctlr->mode_bits |= SPI_TX_DUAL | SPI_RX_DUAL;
	if (sim->bus_width >= 4)
		ctlr->mode_bits |= SPI_TX_QUAD | SPI_RX_QUAD;
	ctlr->setup = norsim_setup;
	ctlr->transfer_one_message = norsim_transfer_one_message;
	ctlr->max_transfer_size = norsim_max_transfer_size;
	if (!device_property_read_bool(sim->dev, "linux,no-mem-ops"))
		offer_mem_ops(sim, ctlr);

	ret = devm_spi_register_controller(sim->dev, ctlr);
	/* Like a .remove, this runs before the controller and its children are unregistered. */
	if (!ret && norsim_has(sim, QUIRK_CLOCKS_STOP_EARLY))
		ret = devm_add_action_or_reset(sim->dev, stop_clock, sim);
	return ret ? ERR_PTR(ret) : ctlr;
}
