# SPDX-License-Identifier: GPL-2.0-only

include $(TOPDIR)/rules.mk

# The source is the checkout that this feed is in. For a copy of the package, put the
# checkout's absolute path here, or into the environment.
SPI_NOR25_CHECKOUT?=$(realpath $(CURDIR)/../../../..)
CHECKOUT:=$(if $(wildcard $(SPI_NOR25_CHECKOUT)/drivers/mtd/spi-nor25/Kconfig),$(SPI_NOR25_CHECKOUT))

# Only the build stops. An error in OpenWrt's scan would drop the package from .config.
NO_SOURCE=The source of spi-nor25 is not in $(SPI_NOR25_CHECKOUT). \
	Set SPI_NOR25_CHECKOUT to the absolute path of its checkout.

PKG_NAME:=nor25ctl
PKG_VERSION:=$(if $(CHECKOUT),$(shell sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' $(CHECKOUT)/dkms.conf))
PKG_RELEASE:=1
PKG_LICENSE:=GPL-2.0-only
PKG_LICENSE_FILES:=COPYING

SOURCES:=$(addprefix $(CHECKOUT)/,COPYING dkms.conf drivers include)

PKG_FILE_DEPENDS:=$(if $(CHECKOUT),$(SOURCES) $(CHECKOUT)/tools/nor25ctl)

include $(INCLUDE_DIR)/package.mk

define Package/nor25ctl
  SECTION:=utils
  CATEGORY:=Utilities
  TITLE:=Show and set the write protection of SPI NOR flash
  DEFAULT:=y if PACKAGE_kmod-spi-nor25
endef

define Package/nor25ctl/description
  Shows which partitions of a chip are locked under the spi-nor25 driver, and
  locks them by name.
endef

define Build/Prepare
	$(if $(CHECKOUT),,@echo "$(NO_SOURCE)" >&2; exit 1)
	$(INSTALL_DIR) $(PKG_BUILD_DIR)/tools
	$(CP) $(SOURCES) $(PKG_BUILD_DIR)
	$(CP) $(CHECKOUT)/tools/nor25ctl $(PKG_BUILD_DIR)/tools
endef

MAKE_PATH:=tools/nor25ctl

define Package/nor25ctl/install
	$(INSTALL_DIR) $(1)/usr/bin
	$(INSTALL_BIN) $(PKG_BUILD_DIR)/build/nor25ctl $(1)/usr/bin
endef

$(eval $(call BuildPackage,nor25ctl))
