# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2153
# The simulated chips' traits, each off and on; worn and absent chips.

# shellcheck source=tools/testing/guest/lib/simulator.sh
. "$TOP/tools/testing/guest/lib/simulator.sh"

DEFAULT_TRAITS=/sys/module/spi_norsim/parameters/traits

# afresh TRAITS [STATUS]
afresh() {
	put "$CHIP/power" cycle
	put "$CHIP/status" "${2:-0}"
	put "$CHIP/traits" "$1"
	sleep 0.01
}

# stores STATUS OPERATIONS
stores() {
	raw "$2"
	sleep 0.02
	status_is "$1" status_nv
}

test_lasting_50h() {
	chip "w25q16cl w25q40cl gd25q40c"
	stores 0x04 "50; 06; 01 04 00"

	afresh lasting-50h 0x80
	put "$CHIP/wp" 0
	raw "50; 04; 01 00 00"
	put "$CHIP/wp" 1
	answers "06; 01 04 00; 05 r1" 07
	sleep 0.02
	status_is 0x04
	status_is 0x80 status_nv
	stores 0x08 "06; 01 08 00"

	select_chip 1
	afresh lasting-50h
	stores 0 "50; 06; 01 04 00"
	stores 0x04 "50; 04; 06; 01 04 00"
	select_chip 2
	afresh lasting-50h
	stores 0x04 "50; 06; 01 04 00"
}

# suspended TRAITS
suspended() {
	afresh "$1"
	raw "06; d8 000000; 75"
	sleep 0.001
}

test_suspend_clears_wel() {
	chip w25q16cl
	suspended none
	answers "05 r1; 7a; 05 r1" 0203
	suspended suspend-clears-wel
	answers "05 r1; 7a; 05 r1" 0003
}

test_wake_blocks_resume() {
	chip w25q16cl
	suspended none
	answers "ab; 7a; 35 r1" 00
	suspended wake-blocks-resume
	answers "ab; 7a; 35 r1" 80
	answers "75; 7a; 35 r1" 00
}

test_suspended_and_asleep() {
	chip w25q64jv
	printf data >"$CHIP/array"
	suspended wake-blocks-resume
	raw b9
	raw "75; 7a"
	state asleep 1 suspended 1
	raw ab
	answers "7a; 7a; 35 r1" 82
	state asleep 0 busy 0
	answers "75; 7a; 35 r1" 02
	sleep 0.151
	answers "05 r1; 03 000000 r4" 00ffffffff
}

test_no_sus() {
	chip w25q16cl
	printf data >"$CHIP/array"
	suspended no-sus
	answers "05 r1; 35 r1; 03 010000 r1" 0200ff
	sleep 1
	state busy 0 suspended 1
	answers "7a; 05 r1; 35 r1" 0300
	sleep 0.151
	answers "05 r1; 03 000000 r4" 00ffffffff
}

test_wrap_needs_qe() {
	chip w25q16cl
	raw "77 x4 000000 00"
	state wrap 8
	afresh wrap-needs-qe
	raw "77 x4 000000 00"
	state wrap 0
	raw "50; 01 00 02; 77 x4 000000 00"
	state wrap 8
}

test_ids_once() {
	chip w25q16cl
	printf 12345678 >"$CHIP/unique_id"
	answers "9f r5; 4b 00000000 r9" ef4015ef40313233343536373831
	afresh ids-once
	answers "9f r5; 4b 00000000 r9" ef4015ffff313233343536373800
}

test_early_status() {
	chip "w25q16cl en25q40a"
	answers "06; 01 04 40; 05 r1; 35 r1" 0300
	afresh early-status
	answers "06; 01 04 40; 05 r1; 35 r1" 0740
	status_is 0 status_nv
	select_chip 1
	afresh early-status
	answers "3a; 06; 01 00; 05 r1" 83
}

test_second_status_byte() {
	chip w25q16cl
	afresh none 0x4200
	stores 0x4200 "06; 31 00"
	stores 0x0004 "06; 01 04"
	afresh keeps-second-byte 0x4200
	stores 0x4204 "06; 01 04"
	stores 0x0008 "06; 01 08 00"

	afresh drops-second-byte 0x4200
	stores 0x4204 "06; 01 04 00"
	stores 0x0204 "06; 31 02"
	stores 0x0204 "50; 31 40"
	status_is 0x4004

	afresh refuses-second-byte 0x4200
	stores 0x4200 "06; 01 04 00"
	stores 0x4204 "06; 01 04"
	stores 0x0204 "06; 31 02"
	breaks "06; 31 00 00" "wrong length"
}

test_strict_chip_erase() {
	chip w25q16cl
	afresh none 0x401c
	answers "06; c7; 05 r1" 1f
	afresh strict-chip-erase 0x401c
	breaks "06; c7" "chip erase"
	state busy 0
}

test_no_lock_down() {
	chip gd25q40c
	answers "50; 01 00 01; 50; 01 04 01; 05 r1; 35 r1" 0001
	afresh no-lock-down
	answers "50; 01 00 01; 50; 01 04 01; 05 r1; 35 r1" 0401
}

test_instant_status() {
	chip w25p40
	answers "06; 01 04; 05 r1" 03
	afresh instant-status
	answers "06; 01 04; 05 r1" 04
	answers "06; d8 000000; 05 r1" 07
}

test_names() {
	trap 'put $DEFAULT_TRAITS none' EXIT
	same "$(<$DEFAULT_TRAITS)" none
	put $DEFAULT_TRAITS no-lock-down,ids-once
	chip w25q40cl
	same "$(<"$CHIP/traits")" ids-once,no-lock-down
	fails_with Invalid put "$CHIP/traits" early-status,early
	fails_with Invalid put $DEFAULT_TRAITS ids-once,
	same "$(<"$CHIP/traits") $(<$DEFAULT_TRAITS)" "ids-once,no-lock-down ids-once,no-lock-down"
	put "$CHIP/traits" vendor-models
	same "$(<"$CHIP/traits")" "$(printf %s, lasting-50h suspend-clears-wel wake-blocks-resume \
		wrap-needs-qe ids-once early-status keeps-second-byte)strict-chip-erase"
}

test_early_wel_clear() {
	chip w25q16cl
	raw "06; 20 000000"
	sleep 0.029
	answers "05 r1" 03
	afresh early-wel-clear
	answers "06; 05 r1; 20 000000; 05 r1" 0201
	sleep 0.031
	answers "05 r1; 06; 01 04 00; 05 r1" 0001
	sleep 0.011
	answers "05 r1" 04
}

# A program takes 40 ms here, and an erase 45 ms.
test_wel_clears_first() {
	chip w25q64jv
	afresh wel-clears-first
	raw "06; 20 000000"
	sleep 0.044
	answers "05 r1" 03
	sleep 0.002

	put "$CHIP/time_percent" 10000
	raw "06; 02 000000 5a"
	sleep 0.034
	answers "05 r1" 03
	sleep 0.002
	answers "05 r1" 01
	sleep 0.005
	answers "05 r1; 03 000000 r1" 005a
}

# plain_programs COUNT: each ends with WEL clear.
plain_programs() {
	local i

	for ((i = 0; i < $1; i++)); do
		answers "06; 02 000000 ff; 05 r1" 00
	done
}

test_busy_clears_first() {
	quick_chip w25q64jv
	plain_programs 100
	afresh busy-clears-first
	plain_programs 99
	answers "06; 20 000000; 05 r1" 00
	answers "06; 02 000000 5a; 35 r1; 05 r1; 05 r1; 03 000000 r1" 0202005a

	plain_programs 99
	breaks "06; 02 000001 5a; 02 000002 5a" "without WEL"
	answers "05 r1" 00

	plain_programs 50
	afresh wel-clears-first,busy-clears-first
	plain_programs 99
	put "$CHIP/time_percent" 10000
	raw "06; 02 000003 5a"
	sleep 0.038
	answers "05 r1" 03
	sleep 0.003
	answers "05 r2" 0200
}

test_short_unique_id() {
	chip gd25q40c
	printf 0123456789abcdef >"$CHIP/unique_id"
	answers "4b 000000 00 r10" 30313233343536373839
	afresh short-unique-id
	answers "4b 000000 00 r18" 3031323334353637ffffffffffffffffffff
}

test_floating_id() {
	chip w25p40
	put "$CHIP/jedec_id" 7fffff
	answers "9f r3; 90 000000 r2" 7fffffef12
}

test_switched_away() {
	WIDTH=1 board w25q16cl
	bind_driver spi-nor
	printf data >"$CHIP/array"
	put "$CHIP/switched_away" 1
	clear_counters
	DATA=back gives 4 read 0 4
	same "$(<back)" $'\xff\xff\xff\xff'
	same "$(<"$CHIP/log")" ""
	answers "03 000000 r2" 6461
	put "$CHIP/switched_away" 0
	DATA=back gives 4 read 0 4
	same "$(<back)" data
}

test_worn_cells() {
	quick_chip w25q40cl
	put "$CHIP/wont_program" "1001 10"
	put "$CHIP/wont_erase" "1002 81"
	answers "06; 02 001000 00000000; 03 001000 r4" 00100000
	answers "06; 20 001000; 03 001000 r4" ffff7eff
	fails_with Invalid put "$CHIP/wont_erase" "80000 01"
	fails_with Invalid put "$CHIP/wont_erase" 1002
	same "$(<"$CHIP/wont_erase")" "001002 81"
	put "$CHIP/wont_erase" "0 0"
	answers "06; 20 001000; 03 001000 r4" ffffffff
}

for name in lasting_50h suspend_clears_wel wake_blocks_resume wrap_needs_qe ids_once \
	early_status second_status_byte strict_chip_erase no_lock_down instant_status names \
	early_wel_clear short_unique_id floating_id switched_away worn_cells no_sus \
	wel_clears_first busy_clears_first suspended_and_asleep; do
	check "$name"
done
