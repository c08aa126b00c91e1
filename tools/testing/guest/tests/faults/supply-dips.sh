# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The flash loses its supply, and soon has it back.

# shellcheck source=tools/testing/guest/lib/protection.sh
. "$TOP/tools/testing/guest/lib/protection.sh"
# shellcheck source=tools/testing/guest/lib/scenarios.sh
. "$TOP/tools/testing/guest/lib/scenarios.sh"

ENXIO=-6

dip() {
	put "$CHIP/power" cycle
}

# dips_last MICROSECONDS: on a line that idles low, where a dead chip looks idle.
dips_last() {
	put "$BUS/idle_level" 0
	put "$BUS/dip_us" "$1"
}

# Commands go astray until the driver can know; nothing else may break a rule.
excuse_quad_commands() {
	same "$(grep -v QE "$CHIP/violations")" "" "the other broken rules"
	put "$CHIP/violations" ""
}

# The volatile QE is gone, and nobody told the driver.
test_while_idle() {
	flash "$1"
	dip
	sleep 0.02
	works
	counted nv_status_writes 0
}
check while_idle gd25q40c

# For tPUW the chip would refuse the write that puts QE and the lock back.
test_just_before_a_call() {
	flash "$1"
	choose volatile_protection 1
	gives 0 lock 0 0x10000
	dip
	gives EROFS write 0 1
	statuses 'QE | TB | BP0' 0
	counted nv_status_writes 0
}
for part in "${TWO_BYTE_PARTS[@]}"; do
	check just_before_a_call "$part"
done

erase_fails_by_a_dip() {
	mtd-call "$MTD" erase 65536 65536 >result &
	sleep 0.01
	state busy 1
	dip
	wait $!
	same "$(<result)" ENXIO
	logged "lost power"
	works
}

test_in_an_erase() {
	flash "$1"
	erase_fails_by_a_dip
}
check in_an_erase w25q40cl

# The dip sets bits here, where it clears QE elsewhere.
test_in_an_erase_under_a_volatile_unlock() {
	WIDTH=1 flash_with 'TB | BP0' "$1"
	choose volatile_protection 1
	gives 0 unlock 0 0x10000
	erase_fails_by_a_dip
	statuses 0 'TB | BP0'
}
check in_an_erase_under_a_volatile_unlock w25q40cl

test_before_a_read() {
	flash "$1"
	works
	dip
	sleep 0.02
	DATA=back gives 700 read 65600 700
	cmp sample back
	counted violations 1
	excuse_quad_commands
	cmp -n 700 -i 0:65600 sample "$MTD"
}
check before_a_read w25q16cl

# Tears the first of two pages while a reader waits.
tear_a_page_before_a_queued_read() {
	put "$CHIP/time_percent" 1000
	noise pattern 4096
	cp pattern "$CHIP/array"
	kernel_gives "$ENXIO 0" write 65536 512 &
	WRITER=$!
	sleep 0.002
	DATA=back mtd-call "$MTD" read 0 4096 >result &
	sleep 0.001
	state busy 1
	counted op_6b 0
	dip
}

# The reader must not take the idle lines for data, and the writer must learn of the dip.
test_before_a_queued_read() {
	flash "$1"
	tear_a_page_before_a_queued_read
	wait $WRITER
	wait
	same "$(<result)" 4096
	cmp pattern back
	excuse_quad_commands
	cmp -n 4096 pattern "$MTD"
}
check before_a_queued_read w25q16cl

# The recovery from the reader's bus error must not cover up the torn page.
test_before_a_queued_read_that_fails() {
	flash "$1"
	tear_a_page_before_a_queued_read
	# After the two polls that find the chip idle.
	fail_op 3 0
	wait $WRITER
	wait
	same "$(<result)" EIO
	logged "in command 6Bh"
}
check before_a_queued_read_that_fails w25q16cl

# On one line the programs go on working, so nothing tells which page was torn.
test_in_a_write() {
	TX_WIDTH=1 flash "$1"
	kernel_gives "$ENXIO 0" write 0 40000 &
	sleep 0.005
	dip
	wait $!
	put "$CHIP/violations" ""
}
check in_a_write w25q16cl

# Out of QPI, the chip does not answer; these pull-ups make that read as a lock.
# The call recovers it, as after any power cycle between two calls.
test_in_qpi() {
	flash "$1" 'linux,qpi;'
	put "$BUS/idle_level" 0
	put "$BUS/pull_ups" 12
	dip
	sleep 0.02
	gives '0 0' is-locked 0x70000 1 is-locked 0x70000 1
}
check in_qpi en25q40a

# A dead chip's status, all zeros, must not be written back along with QE.
test_in_a_wake_up() {
	flash_with 'TB | BP0' "$1" 'linux,power-down-delay-ms = <1>;'
	sleep 0.1
	state asleep 1
	dips_last 200
	put "$BUS/dip_op" 1
	gives EROFS write 0 1
	statuses 'QE | TB | BP0' 'TB | BP0'
}
check in_a_wake_up w25q40cl

# What went astray before the driver could know is no fault of its own.
after_the_dip() {
	put "$CHIP/violations" ""
	sleep 0.02
	succeeds is-locked 0 1
	holds "!($(<"$CHIP/status_nv") & QE)"
}

back_on_four_lines() {
	after_the_dip
	holds "$(<"$CHIP/status") & QE"
	# A driver that has learnt the pace polls too late for a dip to tear anything.
	unbind_driver
	bind_driver
}

# at_each_operation PART SCENARIO MICROSECONDS
# While QE is volatile, every dip leaves a trace: no call may claim what is not so.
test_at_each_operation() {
	flash "$1" 'no-wp;'
	dips_last "$3"
	PERCENT=100 sweep "$1" "$2" dip_op back_on_four_lines
}

# An unlocked chip's status, all zeros, is also what a dead one shows.
test_at_each_operation_on_one_line() {
	WIDTH=1 flash "$1"
	dips_last "$3"
	sweep "$1" "$2" dip_op after_the_dip
}
check at_each_operation_on_one_line w25q40cl unlock 200
check at_each_operation_on_one_line w25p10 unlock 200
check at_each_operation_on_one_line w25q40cl is_locked 20
check at_each_operation_on_one_line w25q40cl window_write 200

test_at_each_operation_under_a_volatile_unlock() {
	WIDTH=1 flash_with 'TB | BP0' w25q40cl
	choose volatile_protection 1
	gives 0 unlock 0 0x10000
	dips_last "$1"
	PERCENT=100 sweep w25q40cl erase dip_op after_the_dip
}
check at_each_operation_under_a_volatile_unlock 20

# Pages are read back together here, so a dip may come long before its page is looked at.
test_at_each_operation_on_a_slow_bus() {
	CONTROLLER='linux,op-cost-ns = <1000000>;' WIDTH=1 flash "$1"
	dips_last "$2"
	PERCENT=100 sweep "$1" write dip_op after_the_dip
}
check at_each_operation_on_a_slow_bus w25q40cl 40
check at_each_operation_on_a_slow_bus en25q40a 2500

# at_each_operation_of_a_second_erase PART SCENARIO MICROSECONDS
# The lines idle high, as blank flash reads. The driver stays bound, and so keeps whatever
# it knows about the block.
test_at_each_operation_of_a_second_erase() {
	flash "$1" 'no-wp;'
	put "$BUS/dip_us" "$3"
	sweep "$1" "$2" dip_op after_the_dip
	# In erase_twice a driver may rightly send no erase, and then none is cut.
	[ "$2" = erase_twice ] || holds "$weak_blocks > 0"
}

parts=(gd25q40c) lengths=(40) second_erases=(erase_{written,shared})
[ -z "$SOAK" ] || second_erases+=(erase_twice)
[ -z "$SOAK" ] || parts=("${TWO_BYTE_PARTS[@]}") lengths=(0 15 40 200)
for part in "${parts[@]}"; do
	for scenario in read {write,erase}{,_and_read} lock unlock otp_{write,erase} \
		window_{write,erase}; do
		for length in "${lengths[@]}"; do
			check at_each_operation "$part" "$scenario" "$length"
		done
	done
	for scenario in "${second_erases[@]}"; do
		for length in "${lengths[@]}"; do
			check at_each_operation_of_a_second_erase "$part" "$scenario" "$length"
		done
	done
done
