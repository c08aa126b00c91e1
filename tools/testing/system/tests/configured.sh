# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154
# The driver with its Kconfig options set, and with OpenWrt's minor erase size. No test
# kernel has that member, so one that sysfs shows and NOR flash does not use stands in.

options=(CONFIG_MTD_SPI_NOR25_{ERASE_SIZE_64K,EXTRA_PARTS} CONFIG_MTD_SPI_NOR_USE_VARIABLE_ERASE
	HAVE_ERASESIZE_MINOR erasesize_minor=bitflip_threshold)

prepare_guest 6.12
build_modules "$kernel_dir" "$GUEST/configured" ARCH=um KCFLAGS="${options[*]/#/-D}"
guest_suite configured
