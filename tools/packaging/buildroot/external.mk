# SPDX-License-Identifier: GPL-2.0-only
include $(BR2_EXTERNAL_SPI_NOR25_PATH)/package/spi-nor25/spi-nor25.mk
