# SPDX-License-Identifier: GPL-2.0-only

include $(TOPDIR)/rules.mk
include $(INCLUDE_DIR)/kernel.mk

# The source is the checkout that this feed is in. For a copy of the package, put the
# checkout's absolute path here, or into the environment.
SPI_NOR25_CHECKOUT?=$(realpath $(CURDIR)/../../../..)
CHECKOUT:=$(if $(wildcard $(SPI_NOR25_CHECKOUT)/drivers/mtd/spi-nor25/Kconfig),$(SPI_NOR25_CHECKOUT))

# Only the build stops. An error in OpenWrt's scan would drop the package from .config.
NO_SOURCE=The source of spi-nor25 is not in $(SPI_NOR25_CHECKOUT). \
	Set SPI_NOR25_CHECKOUT to the absolute path of its checkout.

PKG_NAME:=spi-nor25
PKG_VERSION:=$(if $(CHECKOUT),$(shell sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' $(CHECKOUT)/dkms.conf))
PKG_RELEASE:=1
PKG_LICENSE:=GPL-2.0-only
PKG_LICENSE_FILES:=COPYING

SOURCES:=$(addprefix $(CHECKOUT)/,COPYING Kbuild dkms.conf compat drivers include)
ERASE_SIZES:=4K 32K 64K

PKG_FILE_DEPENDS:=$(if $(CHECKOUT),$(SOURCES) $(CHECKOUT)/tools/packaging)
PKG_CONFIG_DEPENDS:= \
	CONFIG_PACKAGE_kmod-spi-norsim \
	CONFIG_KERNEL_MTD_SPI_NOR25 \
	CONFIG_KERNEL_MTD_SPI_NOR25_NO_NEW_LOCKS \
	CONFIG_KERNEL_MTD_SPI_NOR25_VOLATILE_PROTECTION \
	CONFIG_KERNEL_MTD_SPI_NOR25_EXTRA_PARTS \
	$(addprefix CONFIG_KERNEL_MTD_SPI_NOR25_ERASE_SIZE_,$(ERASE_SIZES))

include $(INCLUDE_DIR)/package.mk

PARAMETERS:= \
	$(if $(CONFIG_KERNEL_MTD_SPI_NOR25_NO_NEW_LOCKS),no_new_locks=1) \
	$(if $(CONFIG_KERNEL_MTD_SPI_NOR25_VOLATILE_PROTECTION),volatile_protection=1) \
	$(if $(CONFIG_KERNEL_MTD_SPI_NOR25_EXTRA_PARTS),extra_parts=1) \
	$(foreach size,$(ERASE_SIZES), \
		$(if $(CONFIG_KERNEL_MTD_SPI_NOR25_ERASE_SIZE_$(size)),erase_size=$(size)))

define KernelPackage/spi-nor25
  SUBMENU:=SPI Support
  TITLE:=Small SPI NOR flash with exact protection
  KCONFIG:=CONFIG_MTD=y CONFIG_SPI=y CONFIG_SPI_MASTER=y CONFIG_SPI_MEM=y
  ifndef CONFIG_KERNEL_MTD_SPI_NOR25
    FILES:=$(PKG_BUILD_DIR)/drivers/mtd/spi-nor25/spi-nor25.ko
    AUTOLOAD:=$(call AutoLoad,09,spi-nor25,1)
    MODPARAMS.spi-nor25:=$(strip $(PARAMETERS))
  endif
endef

define KernelPackage/spi-nor25/description
  A driver for small Winbond, GigaDevice, ESMT and NexFlash SPI NOR flash,
  with exact write protection and OTP. It leaves every other chip to the
  kernel's spi-nor.
endef

define KernelPackage/spi-nor25/config
  source "$(SOURCE)/Config.in"
endef

define KernelPackage/spi-norsim
  SUBMENU:=SPI Support
  TITLE:=Simulated SPI NOR flash chips
  KCONFIG:=CONFIG_MTD=y CONFIG_SPI=y CONFIG_SPI_MASTER=y CONFIG_SPI_MEM=y
  FILES:=$(PKG_BUILD_DIR)/drivers/spi/spi-norsim/spi-norsim.ko
endef

define KernelPackage/spi-norsim/description
  A virtual SPI controller with flash chips, for trying spi-nor25 without the
  hardware. Nothing loads it at boot.
endef

BUILD_MODULES=$(KERNEL_MAKE) $(PKG_JOBS) M="$(PKG_BUILD_DIR)" \
	$(if $(CONFIG_PACKAGE_kmod-spi-norsim),CONFIG_SPI_NORSIM=m)

define Build/Prepare
	$(if $(CHECKOUT),,@echo "$(NO_SOURCE)" >&2; exit 1)
	$(CP) $(SOURCES) $(PKG_BUILD_DIR)
endef

ifdef CONFIG_KERNEL_MTD_SPI_NOR25

# A feed cannot patch the kernel, and Kconfig drops an unknown symbol without a word.
define Build/Compile
	grep -qx CONFIG_MTD_SPI_NOR25=y $(LINUX_DIR)/.config || \
		{ echo "The kernel lacks spi-nor25: add the series of 'make driver-patch' to the target."; exit 1; }
	$(if $(CONFIG_PACKAGE_kmod-spi-norsim),+$(BUILD_MODULES) CONFIG_MTD_SPI_NOR25= modules)
endef

else

define Build/Compile
	+$(BUILD_MODULES) modules
	$(CHECKOUT)/tools/packaging/install-in-image.sh $(PKG_INSTALL_DIR) /lib
endef

define KernelPackage/spi-nor25/install
	$(INSTALL_DIR) $(1)/etc/init.d $(1)/lib/udev $(1)/usr/libexec
	$(INSTALL_BIN) ./files/spi-nor25.init $(1)/etc/init.d/spi-nor25
	$(INSTALL_BIN) $(PKG_INSTALL_DIR)/etc/init.d/spi-nor25 $(1)/usr/libexec/spi-nor25
	$(INSTALL_BIN) $(PKG_INSTALL_DIR)/lib/udev/spi-nor25-handover $(1)/lib/udev
endef

endif

$(eval $(call KernelPackage,spi-nor25))
$(eval $(call KernelPackage,spi-norsim))
