# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Filesystems and random calls at once, on 32-bit ARM with two processors and high memory.

# shellcheck source=tools/testing/system/qemu.sh
. "$SYSTEM/qemu.sh"

kernel=$("$TOP/tools/testing/kernel/build.sh" 6.12-arm)
add_kernel_modules "$kernel"
prepare_qemu armhf "$kernel"
qemu_suite "$kernel/arch/arm/boot/zImage"
