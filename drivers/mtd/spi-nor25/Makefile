# SPDX-License-Identifier: GPL-2.0-only

obj-$(CONFIG_MTD_SPI_NOR25) += spi-nor25.o

# By layer, from the top down.
spi-nor25-y := core.o call.o power.o supply.o lifetime.o mtd.o mtd-otp.o sysfs.o debugfs.o
spi-nor25-y += write.o erase.o read.o trial.o verify.o lock.o window.o otp.o otp-mode.o
spi-nor25-y += chip.o mode.o controller.o identify.o
spi-nor25-y += status.o status-io.o contact.o wait.o suspend.o qpi.o id.o
spi-nor25-y += dirmap.o bus.o clock.o timer.o state.o board.o trace.o
spi-nor25-y += status-plan.o protect.o erase-plan.o otp-map.o pace.o
spi-nor25-y += parts.o esmt.o gigadevice.o nexflash.o winbond.o

CFLAGS_trace.o := -I$(src)
