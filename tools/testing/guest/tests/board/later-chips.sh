# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Later chips with the W25Q16CL's ID, and where the JV's status register differs from its.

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

# A W25Q16DV: a table of nine words, a QE that can be cleared, and no third status byte.
test_chip_between_the_two() {
	board w25q16jv-m
	put "$CHIP/jedec_id" ef4015
	sfdp_bytes 0 53464450000100ff00000109800000ff
	bind_driver
	same "$(<"$SYSFS/spi-nor/partname")" w25q16
	works
	statuses QE 0
	counted op_15 0 op_3d 0
}

test_name_of_the_older_chip() {
	COMPATIBLE='"winbond,w25q16cl"' flash "$1"
	same "$(<"$SYSFS/spi-nor/partname")" w25q16
}

test_never_permanent() {
	WIDTH=1 flash "$1" 'linux,allow-permanent-lock;'
	fails_with 'not supported' choose status_mode permanent
	logged 'a power cycle would end it'
	no_status_write
}

# On older chips these two bits spell "for good".
test_srl_with_srp0() {
	WIDTH=1 board "$1"
	raw '50; 01 a4 03'
	bind_driver
	shows status_mode power-cycle
	gives EPERM unlock 0 0x10000
	logged 'frozen until a power cycle'
	put "$BUS/off_in_suspend" 1
	suspend_and_resume
	status_is '(QE | SRP1 | SRP0 | TB | BP0)'
	power_cycle
	shows status_mode software protected_range none
}

# pin_with_a_fixed_qe PART TRAIT RESULT: the datasheet allows either reading.
test_pin_with_a_fixed_qe() {
	WIDTH=1 board "$1"
	put "$CHIP/traits" "$2"
	bind_driver
	shows wp_pin unknown stored_qe 1
	gives 0 lock 0 0x10000
	statuses 'QE | SRP0 | TB | BP0'
	logged 'SRP0 is set and QE is fixed'
	put "$CHIP/wp" 0
	gives "$3 $3" unlock 0x1000 0x1000 unlock 0 0x10000
}

test_every_srp0_is_warned_of() {
	WIDTH=1 flash "$1"
	choose status_mode hardware
	statuses 'QE | SRP0'
	unbind_driver
	bind_driver
	same "$(dmesg | grep -c 'SRP0 is set and QE is fixed')" 2 "the number of warnings"
}

test_fixed_qe_cannot_be_cleared() {
	WIDTH=1 flash "$1" 'linux,store-qe;'
	choose stored_qe 1
	fails_with 'not supported' choose stored_qe 0
	no_status_write
}

# The stored write wipes the volatile lock, which a low /WP could then keep out.
test_volatile_lock_beside_a_fixed_qe() {
	WIDTH=1 board "$1"
	put "$CHIP/traits" wp-despite-qe
	bind_driver
	choose volatile_protection 1
	gives 0 lock 0 0x10000
	choose status_mode software
	choose volatile_protection 0
	put "$CHIP/wp" 0
	choose status_mode hardware || :
	holds "($(<"$CHIP/status") & (QE | TB | BP0)) == (QE | TB | BP0)"
}

under_both full_speed w25q16jv 104
under_both full_speed w25q16jv 133
check older_chip_is_still_slowed w25q16cl
check name w25q16jv
under_both longest_times w25q16jv
check slow_blocks w25q16jv
check probe_in_the_longest_erase w25q16jv
check second_byte_needs_31h w25q16jv-m drops-second-byte
check second_byte_needs_31h w25q16jv-m refuses-second-byte
check qe_is_fixed w25q16jv 1
check qe_is_fixed w25q16jv 4
check other_none w25q16jv
check chip_between_the_two
check name_of_the_older_chip w25q16jv
check never_permanent w25q16jv
check never_permanent w25q128jv-m
check srl_with_srp0 w25q16jv
check pin_with_a_fixed_qe w25q16jv none 0
check pin_with_a_fixed_qe w25q16jv wp-despite-qe EPERM
check every_srp0_is_warned_of w25q16jv
check fixed_qe_cannot_be_cleared w25q16jv
check volatile_lock_beside_a_fixed_qe w25q16jv
