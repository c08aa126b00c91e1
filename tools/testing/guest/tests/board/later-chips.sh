# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Later chips with the W25Q16CL's ID are no worse off than under spi-nor.

# shellcheck source=tools/testing/guest/lib/both-drivers.sh
. "$TOP/tools/testing/guest/lib/both-drivers.sh"

# full_speed PART MHZ [DRIVER]
test_full_speed() {
	CONTROLLER='linux,clock-hz = <133000000>;' HZ=${2}000000 board "$1"
	bind_driver "${3-}"
	clear_counters
	works
	counted max_clock_hz "${2}000000"
}

test_older_chip_is_still_slowed() {
	CONTROLLER='linux,clock-hz = <133000000>;' HZ=104000000 flash "$1"
	# It takes its SFDP to know the chip, and that is read at the board's rate.
	only_broke '@(9f|5a): clock above*'
	clear_counters
	works
	counted max_clock_hz 50000000
	same "$(<"$SYSFS/spi-nor/partname")" w25q16cl
}

test_name() {
	local log

	flash "$1"
	same "$(<"$SYSFS/spi-nor/partname")" w25q16
	log=$(dmesg)
	[[ ${log,,} == *w25q16* && ${log,,} != *w25q16cl* ]] || fail "the log says: $log"
}

# longest_times PART [DRIVER]: slow operations keep spi-nor's constant polling cheap.
test_longest_times() {
	CONTROLLER='linux,op-cost-ns = <2000000>;' board "$1"
	bind_driver "${2-}"
	blank blank 2097152
	noise "$CHIP/array" 2097152
	put "$CHIP/time_percent" 500
	gives 0 erase 0 2097152
	cmp blank "$CHIP/array"
}

# The chip's own SFDP table allows 14 times the typical erase.
test_slow_blocks() {
	flash "$1"
	noise "$CHIP/array" 131072
	blank blank 102400
	put "$CHIP/time_percent" 1300
	gives 0 erase 0 102400
	cmp -n 102400 blank "$CHIP/array"
}

test_probe_in_the_longest_erase() {
	board "$1"
	put "$CHIP/time_percent" 500
	raw '06; c7'
	bind_driver
	counted busy_ns 25000000000
}

# second_byte_needs_31h PART TRAIT
test_second_byte_needs_31h() {
	board "$1"
	put "$CHIP/traits" "vendor-models,$2"
	bind_driver
	statuses QE 0
	works
	seen 31 6b
	gives '0 0' lock 0 0x1f0000 otp-lock 0 256
	statuses 'QE | LB1 | CMP | BP0' 'LB1 | CMP | BP0'
	gives '0 1' unlock 0x20000 0x1000 write 0x20000 1
	statuses 'QE | LB1 | CMP | BP0' 'LB1 | CMP | BP0'
	gives 0 unlock 0 0x200000
	choose stored_qe 1
	statuses 'QE | LB1'
}

# qe_is_fixed PART LINES
test_qe_is_fixed() {
	WIDTH=$2 board "$1" 'no-wp;'
	preset QE
	put "$CHIP/status_stuck_mask" "$QE"
	bind_driver
	works
	gives 0 lock 0 0x10000
	statuses 'QE | TB | BP0'
	gives 0 unlock 0 0x10000
	statuses QE
}

# Nothing is protected, yet this chip would ignore a chip erase.
test_other_none() {
	WIDTH=1 flash_with 'CMP | BP2 | BP1 | BP0' "$1"
	gives '1 0' write 0 1 erase 0 2097152
	raw '03 000000 r1'
	same "$(<"$CHIP/raw")" ff
}

under_both full_speed w25q16jv 104
under_both full_speed w25q16jv 133
check older_chip_is_still_slowed w25q16cl
check name w25q16jv
under_both longest_times w25q16jv
check slow_blocks w25q16jv
check probe_in_the_longest_erase w25q16jv
check second_byte_needs_31h w25q16jv drops-second-byte
check second_byte_needs_31h w25q16jv refuses-second-byte
check qe_is_fixed w25q16jv 1
check qe_is_fixed w25q16jv 4
check other_none w25q16jv
