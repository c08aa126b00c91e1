# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Inside QEMU's x86-64, with lockdep and KCSAN.

# shellcheck source=tools/testing/system/guest/concurrent.sh
. "$SYSTEM/guest/concurrent.sh"

KCSAN=/sys/kernel/debug/kcsan

# Less the reports of races that are the kernel's own: those with none of our
# functions in either stack, and those in its lockless clock, which runtime PM reads
# for us. A report lies between two rules.
take_kernel_log() {
	dmesg -c | awk '
		/BUG: KCSAN/ { inside = 1; ours = 0; clock = /ktime_get_mono_fast_ns/; text = "" }
		!inside { if (!/=====/) print; next }
		{ text = text $0 "\n" }
		/\[spi_nor(25|sim)\]/ { ours = !clock }
		/=====/ { inside = 0; if (ours) printf "%s", text }
		END { if (inside) printf "%s", text }'
}

test_machine() {
	local module

	has_two_cpus
	contains "$(</sys/devices/system/clocksource/clocksource0/current_clocksource)" tsc
	configured PREEMPT PROVE_LOCKING DEBUG_ATOMIC_SLEEP KCSAN
	for module in spi-nor25 spi-norsim; do
		grep -q __tsan_write /lib/modules/*/$module.ko
	done
}

test_kcsan_watched() {
	same "$(value $KCSAN enabled:)" 1 "KCSAN's switch"
	holds "$(value $KCSAN setup_watchpoints:) > 0"
	report "KCSAN set $(value $KCSAN setup_watchpoints:) watchpoints," \
		"and saw $(value $KCSAN data_races:) races"
}

seconds=10 calls=600
[ -z "$SOAK" ] || seconds=120 calls=6000

ONLY='' check machine
# Watch four times as many accesses as by default.
put /sys/module/kcsan/parameters/skip_watch 1000
put $KCSAN on
check_concurrent $seconds $calls
ONLY='' check kcsan_watched
