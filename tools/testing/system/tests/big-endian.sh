# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# KUnit and each kind of call on each kind of part, on a big-endian machine: s390.

# shellcheck source=tools/testing/system/qemu.sh
. "$SYSTEM/qemu.sh"

kernel=$("$TOP/tools/testing/kernel/build.sh" 6.12-s390)
prepare_qemu s390x "$kernel" CONFIG_MTD_SPI_NOR25_KUNIT_TEST=m
qemu_suite "$kernel/arch/s390/boot/bzImage" kunit.enable=1
