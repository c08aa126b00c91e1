#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# For each feature that some test needs and a kernel lacks, write a file that
# says so. This asks the kernel's source, never the driver or its probes.
#
# usage: lacks.sh KERNEL_DIR DIRECTORY
set -euo pipefail

kernel=$1 directory=$2
mkdir "$directory"

# feature NAME FILE TEXT DESCRIPTION
feature() {
	grep -qsF "$3" "$kernel/$2" || echo "this kernel has no $4" >"$directory/$1"
}

feature otp-erase source/include/uapi/mtd/mtd-abi.h OTPERASE 'OTP erase'
feature otp-nvmem source/drivers/mtd/mtdcore.c user-otp 'nvmem providers for OTP'
feature poll-status source/drivers/spi/spi-mem.c poll_status 'status polling by the controller'
feature spi-nor-sysfs source/drivers/mtd/spi-nor/sysfs.c jedec_id 'sysfs files for spi-nor'
feature bind-errno source/include/linux/device.h device_driver_attach 'errno for a failed bind'
feature parallel-ioctls source/drivers/mtd/mtdchar.c chrdev_lock \
	'way to open or control an MTD during an ioctl'
feature keeps-locks source/drivers/mtd/spi-nor/Kconfig SWP_KEEP 'spi-nor that leaves a lock alone at probe'
feature spi-nor-reset source/drivers/mtd/spi-nor/core.c soft_reset 'spi-nor that resets a chip'
feature gpio-sim .config CONFIG_GPIO_SIM= 'GPIO simulator'
feature open-removal source/drivers/mtd/mtdcore.c mtd_device_release \
	'way to remove a partition that is open'
