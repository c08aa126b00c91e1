# SPDX-License-Identifier: GPL-2.0-only
obj-$(CONFIG_SPI_NORSIM) += spi-norsim.o

# From the top down: a file calls only those after it.
spi-norsim-y := main.o board.o debugfs.o files.o
spi-norsim-y += controller.o quirks.o bus.o
spi-norsim-y += wire.o commands.o write.o read.o chip.o
spi-norsim-y += protect.o weak.o rules.o traits.o parts.o array.o
