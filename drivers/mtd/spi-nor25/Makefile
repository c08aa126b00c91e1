# SPDX-License-Identifier: GPL-2.0-only

obj-$(CONFIG_MTD_SPI_NOR25) += spi-nor25.o

# By layer, from the top down.
spi-nor25-y := core.o board.o power.o mtd.o mtd-otp.o lifetime.o sysfs.o debugfs.o
spi-nor25-y += array.o lock.o otp.o chip.o identify.o recover.o status.o
spi-nor25-y += wait.o access.o
spi-nor25-y += bus.o trace.o
spi-nor25-y += protect.o erase-plan.o otp-map.o pace.o
spi-nor25-y += parts.o esmt.o gigadevice.o nexflash.o winbond.o

# The chip sets the pace, not the CPU. But not every architecture takes -Os in a
# kernel that was built without it: PowerPC then lacks helpers that GCC calls.
ccflags-$(CONFIG_ARM) += -Os

CFLAGS_trace.o := -I$(src)
