# SPDX-License-Identifier: GPL-2.0-only
# The simulator and the tests are opt-in: set their symbols to m.

export CONFIG_MTD_SPI_NOR25 := m

subdir-ccflags-y += -I$(src)/include

nor25-top := $(dir $(lastword $(MAKEFILE_LIST)))
nor25-version := $(shell sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' $(nor25-top)dkms.conf)
subdir-ccflags-y += -DNOR25_VERSION=\"$(nor25-version)\"

include $(nor25-top)compat/probes.mk

obj-m					+= drivers/mtd/spi-nor25/
obj-$(CONFIG_SPI_NORSIM)		+= drivers/spi/spi-norsim/
obj-$(CONFIG_MTD_SPI_NOR25_KUNIT_TEST)	+= kunit/
obj-$(CONFIG_NOR25_GUEST)		+= tools/testing/guest/modules/
