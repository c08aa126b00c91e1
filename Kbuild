# SPDX-License-Identifier: GPL-2.0-only
# The simulator and the KUnit suites are opt-in: set their symbols to m.

obj-$(CONFIG_SPI_NORSIM)	+= drivers/spi/spi-norsim/
obj-$(CONFIG_NOR25_GUEST)	+= tools/guest/modules/
