# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Inside QEMU, on PREEMPT_RT: an urgent read never waits for a task that only computes.

# shellcheck source=tools/testing/system/guest/concurrent.sh
. "$SYSTEM/guest/concurrent.sh"

test_machine() {
	same "$(</sys/kernel/realtime)" 1 /sys/kernel/realtime
	has_two_cpus
	has_high_memory
}

# The scheduler would give ordinary tasks a turn each second, and hide the fault.
let_ordinary_tasks_starve() {
	put /sys/kernel/debug/sched/fair_server/cpu0/runtime 0
	put /proc/sys/kernel/sched_rt_runtime_us -1
}

# read_behind CALL PART DRIVER [OFFSET]: see urgent-read.c.
test_read_behind() {
	local result

	let_ordinary_tasks_starve
	board "$2"
	noise "$CHIP/array" $BLOCK
	# spi-nor cannot lock our parts, but can a GD25Q16, whose status bits are the same.
	[ "$1 $3" != "lock spi-nor" ] || put "$CHIP/jedec_id" c84015
	use_erase_size 4K
	bind_driver "$3"
	result=$(urgent-read "$MTD" "$1" "${4:-0}")
	report "$result"
	# There is at least one call for each of the 40 reads, and a call erases two sectors.
	[ "$1" != erase ] || holds "$(value "$CHIP/stats" op_20) >= 40 * 2"
	[[ "$*" != "erase w25q40cl spi-nor25" ]] || holds "$(value "$CHIP/stats" suspends) > 0"
}

ONLY='' check machine
for driver in spi-nor spi-nor25; do
	check read_behind write w25q40cl $driver
	check read_behind erase w25q40cl $driver
	# In the block that is being erased, where a suspend is of no use.
	check read_behind erase w25q40cl $driver 0x40000
	check read_behind write en25q40a $driver
	check read_behind erase en25q40a $driver
	check read_behind lock w25q16cl $driver
	check read_behind read w25q40cl $driver
done
check read_behind lock en25q40a spi-nor25
check read_behind otp-erase w25q16cl spi-nor25

modprobe jffs2
check jffs2 w25q16cl spi-nor 10
check jffs2 w25q16cl spi-nor25 10
check jffs2 en25q40a spi-nor25 10
