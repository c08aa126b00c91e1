# SPDX-License-Identifier: GPL-2.0-only

obj-$(CONFIG_MTD_SPI_NOR25) += spi-nor25.o

# From the top down: a file calls only those that come after it.
spi-nor25-y := core.o deferral.o mtd.o sysfs.o debugfs.o call.o lifetime.o board.o
spi-nor25-y += $(addprefix chip/, probe.o otp.o otp-mode.o write.o erase.o blank.o read.o verify.o \
		power.o lowering.o wp.o recover.o blocks.o mode.o status-update.o status.o \
		identify.o controller.o wake.o job.o timer.o dirmap.o bus.o state.o)
spi-nor25-y += $(addprefix lib/, wp-log.o wp.o blocks.o wp-state.o extents.o lowering.o \
		status-plan.o protect.o erase-skip.o erase-plan.o otp-map.o poll.o sfdp.o floating.o)
spi-nor25-y += $(addprefix parts/, parts.o esmt.o gigadevice.o nexflash.o winbond.o)

# For the tracepoints, which the kernel's headers include again.
ccflags-y += -I$(src)
