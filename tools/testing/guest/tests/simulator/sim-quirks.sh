# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034,SC2153
# Each quirk of the simulated controller, seen through single spi-mem operations.

# shellcheck source=tools/testing/guest/lib/simulator.sh
. "$TOP/tools/testing/guest/lib/simulator.sh"
# shellcheck source=tools/testing/guest/lib/quirks.sh
. "$TOP/tools/testing/guest/lib/quirks.sh"

COMPATIBLE='"linux,guest-spi-mem"'

# The array starts 10 11 12 and so on, and the unique ID is a0 to a7.
prepare_chip() {
	bind_driver guest-spi-mem
	put "$CHIP/time_percent" 0
	printf '\x10\x11\x12\x13\x14\x15\x16\x17\x18\x19\x1a\x1b\x1c\x1d\x1e\x1f' >"$CHIP/array"
	printf '\xa0\xa1\xa2\xa3\xa4\xa5\xa6\xa7' >"$CHIP/unique_id"
	put "$CHIP/status" 0x200
}

# quirky QUIRK [PART [CONTROLLER_PROPERTIES]]
quirky() {
	with_quirks "$1" "${3-}"
	board "${2:-w25q40cl}"
	prepare_chip
}

# op OPERATION [HEX]: see guest-spi-mem.c.
op() {
	local got

	put "$SYSFS/op" "$1"
	read -r got <"$SYSFS/op"
	same "$got" "${2-$got}" "the answer to '$1'"
}

refused() {
	fails_with "" put "$SYSFS/op" "$1"
}

# clock_becomes ASKED REAL
clock_becomes() {
	put "$SYSFS/hz" "$1"
	op "exec 9f 1-1-1 - 0 r3" ef4013
	runs_at "$2"
}

test_ideal() {
	quirky none
	same "$(grep -c ' 1$' "$BUS/quirks")" 0 "the number of quirks"
	op "exec eb 1-4-4 000002 3 r4" 12131415
	op "exec 6b 1-1-4 000001 1 r2" 1112
	op "exec 4b 1-1-1 000000 1 r8" a0a1a2a3a4a5a6a7
	op "map 4b 1-1-1 000000 1 r8" a0a1a2a3a4a5a6a7
	op "exec 90 1-1-1 000000 0 r2" ef12
	op "exec ab 1-1-1 - 3 r1" 12
	op "exec 06 1-1-1 - 0 -"
	op "exec 32 1-1-4 000100 0 w2"
	answers "03 000100 r3" 0001ff
	clock_becomes 10000000 10000000
	clock_becomes 80000000 50000000
	remove_controller
}

test_unknown_name() {
	with_quirks clock-latched+clock-lached
	board w25q40cl
	logged 'unknown quirk "clock-lached"'
	[ ! -e "$BUS" ]
}

# The clock

test_clock_latched() {
	with_quirks clock-latched
	controller "w25q40cl w25q40cl" "$(flash_node 0) $(flash_node 1)"
	prepare_chip
	has_values "$BUS/quirks" clock-latched 1
	clock_becomes 10000000 10000000
	clock_becomes 50000000 10000000
	select_chip 1
	prepare_chip
	clock_becomes 20000000 20000000
	select_chip 0
	clock_becomes 50000000 50000000
}

test_prescaler_sticks() {
	quirky prescaler-sticks
	clock_becomes 50000000 50000000
	clock_becomes 25000000 25000000
	clock_becomes 50000000 25000000
	# Dividing by 2 and then by 3 leaves the bits of both: by 4.
	clock_becomes 17000000 12500000
}

test_setup_refuses_slower() {
	HZ=80000000 quirky setup-refuses-slower
	fails_with Invalid put "$SYSFS/hz" 25000000
	op "exec 9f 1-1-1 - 0 r3" ef4013
	runs_at 50000000
}

# Here spi_setup() succeeds. A kernel that knows a clock for each operation then refuses them all.
test_minimum_clock() {
	HZ=50000000 quirky minimum-clock
	clock_becomes 50000000 50000000
	put "$SYSFS/hz" 25000000
	put "$SYSFS/op" "exec 9f 1-1-1 - 0 r3" || :
	runs_at 50000000
	counted max_clock_hz 50000000
}

test_no_maximum_clock() {
	with_quirks no-maximum-clock 'linux,clock-hz = <12000000>;'
	controller w25q40cl "$(node_without_clock)"
	prepare_chip
	op "exec 9f 1-1-1 - 0 r3" ef4013
	runs_at 12000000
	clock_becomes 104000000 104000000
}

test_clocks_stop_early() {
	quirky clocks-stop-early w25q40cl "${1:+linux,$1;}"
	unbind_driver
	counted op_05 1 violations 0
	bind_driver guest-spi-mem
	remove_controller
	broke "05: the controller's clocks have stopped"
	counted op_05 1
	put /sys/bus/platform/drivers/spi-norsim/bind norsim
	select_chip 0
	prepare_chip
	op "exec 9f 1-1-1 - 0 r3" ef4013
}

test_long_wires() {
	quirky none w25q40cl "linux,long-wires-hz = <20000000>; ${1:+linux,$1;}"
	op "exec 9f 1-1-1 - 0 r3" f7a009
	op "exec 3b 1-1-2 000000 1 r3" c40444
	op "exec 6b 1-1-4 000001 1 r3" f11121
	clock_becomes 20000000 20000000
	put "$BUS/long_wires_hz" 0
	clock_becomes 50000000 50000000
}

# What it takes

test_fixed_opcodes() {
	local opcode

	quirky fixed-opcodes
	for opcode in ff ab 35 4b 50 52 75 c7 90 b9; do
		refused "exec $opcode 1-1-1 - 0 -"
	done
	refused "exec 3b 1-1-2 000000 1 r1"
	counted ops 0
	op "exec 0b 1-1-1 000000 1 r2" 1011
}

test_missing_opcodes() {
	quirky none w25q40cl 'linux,missing-opcodes = [35 4b];'
	refused "exec 35 1-1-1 - 0 r1"
	refused "exec 4b 1-1-1 000000 1 r8"
	counted ops 0
	op "exec 05 1-1-1 - 0 r1" 00
}

test_no_wide_address() {
	quirky no-wide-address
	refused "exec eb 1-4-4 000000 3 r1"
	refused "exec ff 4-4-4 - 0 -"
	op "exec 6b 1-1-4 000000 1 r1" 10
}

test_fast_read_fails() {
	quirky fast-read-fails w25q40cl 'linux,dirmap;'
	fails_with Invalid put "$SYSFS/op" "exec 0b 1-1-1 000000 1 r1"
	op "exec 03 1-1-1 000000 0 r1" 10
	op "map 0b 1-1-1 000000 1 r1" 10
}

test_four_data_bytes() {
	quirky four-data-bytes
	refused "exec 03 1-1-1 000000 0 r5"
	op "adjust 03 1-1-1 000000 0 r5" 10111213
	op "exec 9f 1-1-1 - 0 r6" ef4013ef4013
}

test_seven_byte_commands() {
	quirky seven-byte-commands
	op "adjust 4b 1-1-1 000000 1 r8" a0a1
	fails_with Invalid put "$SYSFS/op" "exec 4b 1-1-1 000000 1 r8"
	refused "exec 4b 1-1-1 - 4 r8"
	op "exec 0b 1-1-1 000000 1 r8" 1011121314151617
	op "map 6b 1-1-4 000000 1 r8" 1011121314151617
}

test_program_128_or_1() {
	quirky program-128-or-1
	raw 06
	op "adjust 02 1-1-1 000100 0 w256"
	counted programmed_bytes 128
	raw 06
	op "adjust 02 1-1-1 000200 0 w127" 00
	raw 06
	op "exec 02 1-1-1 000300 0 w2" 0001
	answers "03 000300 r2" 00ff
}

test_read_16_or_1() {
	quirky read-16-or-1
	op "adjust 03 1-1-1 000010 0 r40"
	op "adjust 03 1-1-1 000010 0 r15"
	op "adjust 03 1-1-1 000014 0 r40"
	same "$(tail -n 3 "$CHIP/log" | cut -d' ' -f3 | xargs)" "32 1 1"
}

# Lines

# The chip takes each bit on IO0 for four, with the other lines high.
test_data_out_on_one_line() {
	quirky data-out-on-one-line
	raw 06
	op "exec 32 1-1-4 000100 0 w2"
	broke "32: wrong number of lines"
	answers "03 000100 r9" eeeeeeeeeeeeeeefff
}

test_unaligned_in_on_one_line() {
	quirky unaligned-in-on-one-line
	op "exec 6b 1-1-4 000004 1 r4" 14151617
	op "exec 0b 1-1-1 000001 1 r1" 11
	# IO1 alone, of the nibbles of 11 12 13 14.
	op "exec 6b 1-1-4 000001 1 r1" 14
	broke "6b: wrong number of lines"
}

# widths QUIRK 06H 9FH 0BH: 1 for each that reaches an EN25Q40A in QPI as it was meant.
test_widths() {
	local got

	quirky "$1" en25q40a
	raw 38
	op "exec 06 4-4-4 - 0 -"
	state wel "$2"
	op "exec 9f 4-4-4 - 0 r3"
	read -r got <"$SYSFS/op"
	same "$([ "$got" = 1c3013 ] && echo 1 || echo 0)" "$3" "whether 9Fh worked"
	op "exec 0b 4-4-4 000000 3 r2"
	read -r got <"$SYSFS/op"
	same "$([ "$got" = 1011 ] && echo 1 || echo 0)" "$4" "whether 0Bh worked"
	forgive_violations
}

# Dummy clocks

# 24 clocks in place of 6 pass over nine bytes.
test_dummy_of_8_clocks() {
	quirky dummy-of-8-clocks
	op "exec eb 1-4-4 000000 3 r2" 191a
	op "exec 6b 1-1-4 000000 1 r2" 1011
}

# dummy_holds_level PART OPERATION_WITHOUT_DATA ENTERS
test_dummy_holds_level() {
	quirky dummy-holds-level "$1"
	op "exec $2 r1"
	state continuous "$3"
	raw "ff ff"
}

test_dummy_needs_address() {
	quirky dummy-needs-address
	op "exec ab 1-1-1 - 3 r4" ffffff12
	op "exec 0b 1-1-1 000000 1 r1" 10
}

test_byte_after_address() {
	quirky byte-after-address
	op "exec 90 1-1-1 000000 0 r2" 12ef
	op "exec 03 1-1-1 000000 0 r2" 1112
	op "exec 0b 1-1-1 000000 1 r2" 1011
}

# Reads

test_aligned_reads_from_array() {
	quirky aligned-reads-from-array
	op "exec 4b 1-1-1 000000 1 r4" 10111213
	op "exec 4b 1-1-1 000000 1 r3" a0a1a2
	op "exec 48 1-1-1 001001 1 r4" ffffffff
	op "exec 5a 1-1-1 000000 1 r4" 53464450
	op "exec 6b 1-1-4 000000 1 r4" 10111213
	counted op_4b 1 op_48 1 op_6b 1
}

test_all_reads_from_array() {
	quirky all-reads-from-array
	op "exec 4b 1-1-1 000000 1 r3" 101112
	op "exec 5a 1-1-1 000001 1 r1" 11
	op "exec 90 1-1-1 000000 0 r2" 1011
	op "exec 9f 1-1-1 - 0 r3" ef4013
}

test_mapping_reads_array() {
	quirky mapping-reads-array
	op "map 4b 1-1-1 000000 1 r2" 1011
	op "exec 4b 1-1-1 000000 1 r2" a0a1
}

test_read_restarts() {
	quirky read-restarts
	op "exec 4b 1-1-1 000000 1 r8" a0a1a2a3a0a1a2a3
	clear_counters
	op "exec 03 1-1-1 000001 0 r7" 11121314151617
	same "$(<"$CHIP/log")" $'03 000001 4 1-1-1\n03 000005 2 1-1-1\n03 000007 1 1-1-1'
}

# Status polling

stay_busy() {
	put "$CHIP/stuck_busy" 1
	raw "06; 20 000000"
}

test_poll_timeout_logged() {
	quirky poll-timeout-logged
	op "poll 05 1-1-1 - 0 r1" 00
	same "$(dmesg | grep -c 'polling timed out')" 0 "the number of messages"
	stay_busy
	fails_with "timed out" put "$SYSFS/op" "poll 05 1-1-1 - 0 r1"
	logged "status polling timed out"
}

test_poll_timeout_succeeds() {
	quirky poll-timeout-succeeds
	stay_busy
	op "poll 05 1-1-1 - 0 r1" 03
}

check ideal
check unknown_name
check clock_latched
check prescaler_sticks
check setup_refuses_slower
check minimum_clock
check no_maximum_clock
check clocks_stop_early
check clocks_stop_early no-mem-ops
check long_wires
check long_wires no-mem-ops
check fixed_opcodes
check missing_opcodes
check no_wide_address
check fast_read_fails
check four_data_bytes
check seven_byte_commands
check program_128_or_1
check read_16_or_1
check data_out_on_one_line
check unaligned_in_on_one_line
check widths none 1 1 1
check widths width-from-data 0 1 1
check widths width-needs-address 0 0 1
check widths opcode-on-one-line 0 0 0
check dummy_of_8_clocks
check dummy_holds_level w25q40cl "eb 1-4-4 000002 3" 1
check dummy_holds_level w25q40cl "eb 1-4-4 000003 3" 0
check dummy_holds_level w25q40cl "bb 1-2-2 000006 1" 1
check dummy_holds_level gd25q40c "eb 1-4-4 00000a 3" 1
check dummy_holds_level gd25q40c "eb 1-4-4 000002 3" 0
check dummy_holds_level en25q40a "eb 1-4-4 00000a 3" 0
check dummy_needs_address
check byte_after_address
check aligned_reads_from_array
check all_reads_from_array
check mapping_reads_array
check read_restarts
check poll_timeout_logged
check poll_timeout_succeeds
