################################################################################
#
# spi-nor25
#
################################################################################

# SPDX-License-Identifier: GPL-2.0-only

# The source is the checkout that local.mk or the configuration names, or else the one
# that this file is in. The final "/." keeps the path from being a bare "/", which
# Buildroot rejects even while the package is off.
SPI_NOR25_ENCLOSING_CHECKOUT := $(abspath $(realpath $(pkgdir))/../../../../..)
SPI_NOR25_CHECKOUT = $(abspath $(or \
	$(call qstrip,$(SPI_NOR25_OVERRIDE_SRCDIR)), \
	$(call qstrip,$(BR2_PACKAGE_SPI_NOR25_CHECKOUT)), \
	$(SPI_NOR25_ENCLOSING_CHECKOUT)))
SPI_NOR25_SITE := $(patsubst /,/.,$(SPI_NOR25_CHECKOUT))

ifneq ($(wildcard $(SPI_NOR25_SITE)/drivers/mtd/spi-nor25/Kconfig),)
SPI_NOR25_VERSION := $(shell sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' $(SPI_NOR25_SITE)/dkms.conf)
else ifeq ($(BR2_PACKAGE_SPI_NOR25)$(BR_BUILDING),yy)
$(error The source of spi-nor25 is not in $(SPI_NOR25_CHECKOUT). Set \
	$(if $(SPI_NOR25_OVERRIDE_SRCDIR),SPI_NOR25_OVERRIDE_SRCDIR,BR2_PACKAGE_SPI_NOR25_CHECKOUT) \
	to the path of its checkout)
endif

SPI_NOR25_SITE_METHOD = local
SPI_NOR25_OVERRIDE_SRCDIR_RSYNC_EXCLUSIONS = --exclude=/build --exclude='*.o'
SPI_NOR25_LICENSE = GPL-2.0
SPI_NOR25_LICENSE_FILES = COPYING

SPI_NOR25_ERASE_SIZE = $(call qstrip,$(BR2_PACKAGE_SPI_NOR25_ERASE_SIZE))

define SPI_NOR25_LINUX_CONFIG_FIXUPS
	$(call KCONFIG_ENABLE_OPT,CONFIG_MTD)
	$(call KCONFIG_ENABLE_OPT,CONFIG_SPI)
	$(call KCONFIG_ENABLE_OPT,CONFIG_SPI_MEM)
	$(SPI_NOR25_BUILT_IN_CONFIG)
endef

ifeq ($(BR2_PACKAGE_SPI_NOR25_NOR25CTL),y)

define SPI_NOR25_BUILD_NOR25CTL
	$(TARGET_MAKE_ENV) $(MAKE) $(TARGET_CONFIGURE_OPTS) -C $(@D) nor25ctl
endef
SPI_NOR25_POST_BUILD_HOOKS += SPI_NOR25_BUILD_NOR25CTL

define SPI_NOR25_INSTALL_NOR25CTL
	$(INSTALL) -D -m 0755 $(@D)/build/nor25ctl $(TARGET_DIR)/usr/bin/nor25ctl
endef
SPI_NOR25_POST_INSTALL_TARGET_HOOKS += SPI_NOR25_INSTALL_NOR25CTL

endif

ifeq ($(BR2_PACKAGE_SPI_NOR25_BUILT_IN),y)

define SPI_NOR25_ADD_TO_KERNEL
	$(SPI_NOR25_SITE)/tools/packaging/add-to-kernel.sh \
		$(if $(BR2_PACKAGE_SPI_NOR25_SIMULATOR),--simulator) $(LINUX_DIR)
endef

# Not a Linux extension: those come before the board's own patches, and are left
# out of a kernel from LINUX_OVERRIDE_SRCDIR.
LINUX_POST_PATCH_HOOKS += SPI_NOR25_ADD_TO_KERNEL
# check-package TypoInPackageVariable
LINUX_POST_RSYNC_HOOKS += SPI_NOR25_ADD_TO_KERNEL

# The chip is probed before any module can load. Without its parser it would have
# no partitions, and the bootloader would be writable.
define SPI_NOR25_BUILT_IN_CONFIG
	$(call KCONFIG_SET_OPT,CONFIG_MTD,y)
	$(SED) '/^CONFIG_MTD_\(.*_PARTS\|BLOCK\)=/s/=m/=y/' $(LINUX_DIR)/.config
	$(call KCONFIG_SET_OPT,CONFIG_MTD_SPI_NOR25,y)
	$(call KCONFIG_SET_OPT,CONFIG_MTD_SPI_NOR25_NO_NEW_LOCKS,$(or $(BR2_PACKAGE_SPI_NOR25_NO_NEW_LOCKS),n))
	$(call KCONFIG_SET_OPT,CONFIG_MTD_SPI_NOR25_VOLATILE_PROTECTION,$(or $(BR2_PACKAGE_SPI_NOR25_VOLATILE_PROTECTION),n))
	$(call KCONFIG_SET_OPT,CONFIG_MTD_SPI_NOR25_EXTRA_PARTS,$(or $(BR2_PACKAGE_SPI_NOR25_EXTRA_PARTS),n))
	$(foreach size,DEFAULT 4K 32K 64K,
		$(call KCONFIG_DISABLE_OPT,CONFIG_MTD_SPI_NOR25_ERASE_SIZE_$(size)))
	$(call KCONFIG_SET_OPT,CONFIG_MTD_SPI_NOR25_ERASE_SIZE_$(or $(SPI_NOR25_ERASE_SIZE),DEFAULT),y)
	$(call KCONFIG_SET_OPT,CONFIG_SPI_NORSIM,$(or $(BR2_PACKAGE_SPI_NOR25_SIMULATOR),n))
endef

# Buildroot does not patch again a kernel that it has unpacked already.
SPI_NOR25_DEPENDENCIES += linux
define SPI_NOR25_BUILD_CMDS
	for symbol in MTD_SPI_NOR25 $(if $(BR2_PACKAGE_SPI_NOR25_SIMULATOR),SPI_NORSIM); do \
		grep -qx CONFIG_$$symbol=y $(LINUX_DIR)/.config || \
			{ echo "The kernel was built without CONFIG_$$symbol: run 'make linux-dirclean'."; exit 1; }; \
	done
endef

else

SPI_NOR25_MODULE_MAKE_OPTS = $(if $(BR2_PACKAGE_SPI_NOR25_SIMULATOR),CONFIG_SPI_NORSIM=m)

SPI_NOR25_PARAMETERS = \
	$(if $(BR2_PACKAGE_SPI_NOR25_NO_NEW_LOCKS),no_new_locks=1) \
	$(if $(BR2_PACKAGE_SPI_NOR25_VOLATILE_PROTECTION),volatile_protection=1) \
	$(if $(BR2_PACKAGE_SPI_NOR25_EXTRA_PARTS),extra_parts=1) \
	$(addprefix erase_size=,$(SPI_NOR25_ERASE_SIZE))

define SPI_NOR25_INSTALL_TARGET_CMDS
	$(@D)/tools/packaging/install-in-image.sh $(TARGET_DIR) /lib $(SPI_NOR25_PARAMETERS)
endef

# Before and after S10mdev and S11modules, which load the other modules.
define SPI_NOR25_INSTALL_INIT_SYSV
	ln -sf spi-nor25 $(TARGET_DIR)/etc/init.d/S09spi-nor25
	ln -sf spi-nor25 $(TARGET_DIR)/etc/init.d/S12spi-nor25
endef

$(eval $(kernel-module))

endif

$(eval $(generic-package))
