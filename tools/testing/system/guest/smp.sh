# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Inside QEMU's 32-bit ARM, with two processors and high memory.

# shellcheck source=tools/testing/system/guest/concurrent.sh
. "$SYSTEM/guest/concurrent.sh"

test_machine() {
	same "$(uname -m)" armv7l
	has_two_cpus
	has_high_memory
	configured PREEMPT
}

seconds=5 calls=1000
[ -z "$SOAK" ] || seconds=60 calls=10000

ONLY='' check machine
check jffs2 w25q16cl spi-nor $seconds
check one_cpu_jffs2 w25q16cl spi-nor25 $seconds
check_concurrent $seconds $calls
[ -z "$SOAK" ] || check jffs2 w25q16cl spi-nor25 600
