# SPDX-License-Identifier: GPL-2.0-only

obj-$(CONFIG_MTD_SPI_NOR25_KUNIT_TEST) += spi-nor25-kunit.o

ccflags-y += -DNOR25_KUNIT

spi-nor25-kunit-y := driver.o datasheets.o
spi-nor25-kunit-y += protect-test.o status-plan-test.o erase-plan-test.o otp-map-test.o pace-test.o
spi-nor25-kunit-y += blocks-test.o lowering-test.o unlocks-test.o sfdp-test.o silence-test.o
spi-nor25-kunit-y += locks-bench.o locks-oracle.o locks-test.o locks-single-test.o
