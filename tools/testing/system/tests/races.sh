# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The concurrent cases under lockdep and KCSAN, on x86-64.

# shellcheck source=tools/testing/system/qemu.sh
. "$SYSTEM/qemu.sh"

kernel=$("$TOP/tools/testing/kernel/build.sh" 6.12-races)
add_kernel_modules "$kernel"
prepare_qemu amd64 "$kernel"
# On a busy machine the guest fails to measure its TSC, which is this machine's,
# and falls back on ticks. Those are too coarse for the simulator's rules.
khz=$(awk '/^cpu MHz/ { print int($4 * 1000); exit }' /proc/cpuinfo)
qemu_suite "$kernel/arch/x86/boot/bzImage" tsc=reliable tsc_early_khz="$khz"
