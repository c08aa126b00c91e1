# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Erase suspend on chips that are particular about it, and the switch that turns it off.

# shellcheck source=tools/testing/guest/lib/both-drivers.sh
. "$TOP/tools/testing/guest/lib/both-drivers.sh"

fill() {
	noise pattern 131072
	cp pattern "$CHIP/array"
}

first_block_is_erased() {
	at_rest
	cmp -n 65536 "$CHIP/array" <(seeded-bytes blank 65536)
}

suspend_an_erase() {
	raw '06; d8 000000; 75'
	sleep 0.001
	state suspended 1 busy 0
}

# first_w25q16 [TRAIT]: it has the W25Q16CL's ID, but neither SFDP nor a SUS bit.
first_w25q16() {
	WIDTH=1 board w25q16cl
	put "$CHIP/traits" "no-sus${1:+,$1}"
	blank "$CHIP/sfdp" 256
	fill
}

test_no_sus_read() {
	first_w25q16 "$@"
	bind_driver
	clear_counters
	mtd-time "$MTD" erase 0 65536 65536 1000
	first_block_is_erased
	counted op_75 1 op_7a 1
	works
}
check no_sus_read
check no_sus_read suspend-clears-wel

# Each of the reader's first operations fails in turn, among them the suspend and the resume.
test_no_sus_bus_error() {
	local n

	needs parallel-ioctls
	first_w25q16 suspend-clears-wel
	for ((n = 1; n <= 10; n++)); do
		echo "operation $n"
		fill
		bind_driver
		mtd-call "$MTD" erase 0 65536 >erased &
		sleep 0.01
		fail_op $n "$1"
		gives EIO read 65536 4096
		wait
		same "$(<erased)" 0 "the result of the erase"
		first_block_is_erased
		unbind_driver
	done
}
check no_sus_bus_error 0
check no_sus_bus_error 1

test_no_sus_and_resume_ignored() {
	first_w25q16 suspend-clears-wel
	bind_driver
	put "$CHIP/ignore_opcode" 7a
	fails_with "erase: Input/output error" mtd-time "$MTD" erase 0 65536 65536 5000000
	only_broke '*suspended*'
	put "$CHIP/ignore_opcode" 0
	unbind_driver
	first_block_is_erased
}
check no_sus_and_resume_ignored

test_no_sus_at_probe() {
	first_w25q16
	suspend_an_erase
	bind_driver
	first_block_is_erased
	works
}
check no_sus_at_probe

# no_sus_at_the_end unbind|shutdown
test_no_sus_at_the_end() {
	first_w25q16
	bind_driver
	gives 0 erase 65536 65536
	suspend_an_erase
	if [ "$1" = unbind ]; then unbind_driver; else put /sys/kernel/debug/calls/shutdown "$DEVICE"; fi
	first_block_is_erased
}
check no_sus_at_the_end unbind
check no_sus_at_the_end shutdown

# resume_to_suspend PART MICROSECONDS [BYTE]: BYTE is the third of SFDP word 12.
test_resume_to_suspend() {
	local total worst

	CONTROLLER='linux,clock-hz = <50000000>;' HZ=50000000 board "$1"
	[ -z "${3-}" ] || sfdp_bytes 0xae "$3"
	put "$CHIP/min_run_us" "$2"
	fill
	bind_driver
	mtd-time "$MTD" erase 0 65536 65536 0 >figures
	read -r total worst _ <figures
	echo "erase $total ns, worst read $worst ns"
	first_block_is_erased
	holds "$(value "$CHIP/stats" min_resume_to_suspend_ns) >= $2 * 1000"
	holds "$total < 300000000 && $worst <= 1500000"
}
check resume_to_suspend w25q128jv 512
check resume_to_suspend w25q128jv 1024 f6
check resume_to_suspend w25q40cl 512

test_suspended_and_asleep() {
	board "$1"
	put "$CHIP/traits" vendor-models
	fill
	[ "$2" = probe ] || { bind_driver && gives 0 erase 65536 65536; }
	suspend_an_erase
	raw b9
	state asleep 1
	if [ "$2" = probe ]; then bind_driver; else gives 16 read 65536 16; fi
	# A read cannot know beforehand that something has put the chip to sleep.
	[ "$2" = probe ] || only_broke '6b: *power-down*'
	first_block_is_erased
	works
}
check suspended_and_asleep w25q16cl probe
check suspended_and_asleep w25q128jv probe
check suspended_and_asleep w25q128jv call

test_parameter() {
	modprobe -r spi-nor25
	modprobe spi-nor25 no_erase_suspend=1
	trap 'put /sys/module/spi_nor25/parameters/no_erase_suspend 0' EXIT
	flash "$1"
	fill
	mtd-time "$MTD" erase 0 65536 65536 1000
	counted op_d8 1 op_75 0
	first_block_is_erased
}
check parameter w25q16jv
