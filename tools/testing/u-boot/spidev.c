// SPDX-License-Identifier: GPL-2.0-only
/*
 * A SPI controller for U-Boot's sandbox. It passes each period of chip select
 * to a spidev of the Linux on which the sandbox runs, so that U-Boot's own
 * flash code talks to a simulated chip.
 */

#include <dm.h>
#include <spi.h>
#include <spi-mem.h>

#include "spidev-host.h"

/* By default, Linux's spidev takes at most 4096 bytes in a message. */
#define SPIDEV_MAX_DATA		2048U

struct spidev_priv {
	int fd;
};

static int spidev_transfer(struct udevice *bus, const struct spidev_phase *phases,
			   unsigned int count)
{
	struct spidev_priv *priv = dev_get_priv(bus);

	return spidev_host_transfer(priv->fd, phases, count);
}

static int spidev_exec_op(struct spi_slave *slave, const struct spi_mem_op *op)
{
	u8 opcode = op->cmd.opcode, address[4], dummy[8];
	bool reads = op->data.dir == SPI_MEM_DATA_IN;
	const struct spidev_phase phases[SPIDEV_MAX_PHASES] = {
		{ .out = &opcode, .len = 1, .lines = op->cmd.buswidth },
		{ .out = address, .len = op->addr.nbytes, .lines = op->addr.buswidth },
		{ .out = dummy, .len = op->dummy.nbytes, .lines = op->dummy.buswidth },
		{
			.out = reads ? NULL : op->data.buf.out,
			.in = reads ? op->data.buf.in : NULL,
			.len = op->data.nbytes,
			.lines = op->data.buswidth,
		},
	};
	unsigned int i;

	if (op->addr.nbytes > sizeof(address) || op->dummy.nbytes > sizeof(dummy))
		return -EINVAL;

	for (i = 0; i < op->addr.nbytes; i++)
		address[i] = op->addr.val >> 8 * (op->addr.nbytes - 1 - i);
	memset(dummy, 0xff, sizeof(dummy));

	return spidev_transfer(slave->dev->parent, phases, ARRAY_SIZE(phases));
}

static int spidev_adjust_op_size(struct spi_slave *slave, struct spi_mem_op *op)
{
	op->data.nbytes = min(op->data.nbytes, SPIDEV_MAX_DATA);
	return 0;
}

/* Only the command sspi comes here, and it sends a whole period at once. */
static int spidev_xfer(struct udevice *dev, unsigned int bitlen, const void *dout, void *din,
		       unsigned long flags)
{
	const struct spidev_phase phase = { .out = dout, .in = din, .len = bitlen / 8, .lines = 1 };

	if (bitlen % 8 || (flags & SPI_XFER_ONCE) != SPI_XFER_ONCE)
		return -EINVAL;

	return spidev_transfer(dev->parent, &phase, 1);
}

/* Linux has set the clock and the mode, from the same devicetree node. */
static int spidev_keep_setting(struct udevice *bus, uint value)
{
	return 0;
}

static int spidev_probe(struct udevice *bus)
{
	struct spidev_priv *priv = dev_get_priv(bus);

	priv->fd = spidev_host_open();
	return min(priv->fd, 0);
}

static const struct spi_controller_mem_ops spidev_mem_ops = {
	.adjust_op_size = spidev_adjust_op_size,
	.exec_op = spidev_exec_op,
};

static const struct dm_spi_ops spidev_ops = {
	.xfer = spidev_xfer,
	.set_speed = spidev_keep_setting,
	.set_mode = spidev_keep_setting,
	.mem_ops = &spidev_mem_ops,
};

static const struct udevice_id spidev_ids[] = {
	{ .compatible = "sandbox,spidev" },
	{ }
};

U_BOOT_DRIVER(spidev) = {
	.name = "spidev",
	.id = UCLASS_SPI,
	.of_match = spidev_ids,
	.ops = &spidev_ops,
	.probe = spidev_probe,
	.priv_auto = sizeof(struct spidev_priv),
};

/* The same without plain transfers, as U-Boot's drivers for most QSPI controllers are. */
static const struct dm_spi_ops spidev_mem_only_ops = {
	.set_speed = spidev_keep_setting,
	.set_mode = spidev_keep_setting,
	.mem_ops = &spidev_mem_ops,
};

static const struct udevice_id spidev_mem_only_ids[] = {
	{ .compatible = "sandbox,spidev-mem-only" },
	{ }
};

U_BOOT_DRIVER(spidev_mem_only) = {
	.name = "spidev_mem_only",
	.id = UCLASS_SPI,
	.of_match = spidev_mem_only_ids,
	.ops = &spidev_mem_only_ops,
	.probe = spidev_probe,
	.priv_auto = sizeof(struct spidev_priv),
};
