# SPDX-License-Identifier: GPL-2.0-only

obj-$(CONFIG_MTD_SPI_NOR25_KUNIT_TEST) += spi-nor25-kunit.o

ccflags-y += -DNOR25_KUNIT

spi-nor25-kunit-y := driver.o datasheets.o
spi-nor25-kunit-y += protect-test.o status-plan-test.o erase-plan-test.o otp-map-test.o poll-test.o
spi-nor25-kunit-y += blocks-test.o lowering-test.o extents-test.o sfdp-test.o floating-test.o
spi-nor25-kunit-y += wp-harness.o wp-oracle.o wp-test.o wp-single-test.o
