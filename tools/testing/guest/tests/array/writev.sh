# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# mtd_writev(), by which JFFS2 writes the header and the data of a node.

# shellcheck source=tools/testing/guest/lib/protection.sh
. "$TOP/tools/testing/guest/lib/protection.sh"

CALLS=/sys/kernel/debug/calls

# writev_gives 'ERRNO RETLEN' OFFSET LENGTH...: on $MTD, joined with MTD number $JOINED if set.
writev_gives() {
	put $CALLS/writev "${MTD#/dev/mtd} ${JOINED:--1} ${*:2}"
	same "$(<$CALLS/mtd)" "$1" "the result of writev ${*:2}"
}

# data_is_at ADDRESS LENGTH [SKIP]: the chip has that much of the data, between blank bytes.
data_is_at() {
	local i escapes='\xff'

	for ((i = ${3:-0}; i < ${3:-0} + $2; i++)); do
		printf -v escapes '%s\\x%02x' "$escapes" $((i % 251))
	done
	printf '%b' "$escapes\\xff" >expected
	cmp -n $(($2 + 2)) -i 0:$(($1 - 1)) expected "$CHIP/array"
}

# one_program_for_each_page PART PROGRAMS OFFSET LENGTH...
test_one_program_for_each_page() {
	local lengths=${*:4}

	WIDTH=1 flash "$1"
	clear_counters
	writev_gives "0 $((${lengths// /+}))" "${@:3}"
	counted op_02 "$2"
	data_is_at "$3" $((${lengths// /+}))
}

test_one_set_of_checks() {
	local ops

	WIDTH=1 flash w25q16cl
	clear_counters
	writev_gives '0 128' 0x100 128
	ops=$(($(value "$CHIP/stats" ops) - $(value "$CHIP/stats" op_05)))
	clear_counters
	writev_gives '0 128' 0x200 68 60
	same $(($(value "$CHIP/stats" ops) - $(value "$CHIP/stats" op_05))) $ops "the commands but polls"
}

# read_back HZ [PROPERTY]: on a slow bus, and on request, the data is read back.
test_read_back() {
	HZ=$1 WIDTH=1 flash w25q16cl "${2-}"
	writev_gives '0 768' 0x1f0 68 0 700
	data_is_at 0x1f0 768
	put "$CHIP/ignore_opcode" 02
	writev_gives '-5 0' 0x1000 68 60
}

test_empty_and_out_of_bounds() {
	WIDTH=1 flash w25q40cl
	clear_counters
	writev_gives '0 0' 0x100
	writev_gives '0 0' 0x100 0 0
	writev_gives '-22 0' 0x7ff80 68 61
	writev_gives '-22 0' 0x80100 1
	writev_gives '-22 0' -1 1
	counted op_06 0
	writev_gives '0 128' 0x7ff80 68 60
}

test_locked_data_stops_the_header_too() {
	WIDTH=1 flash_with BP0 w25q40cl
	writev_gives '-30 0' $((0x70000 - 68)) 68 60
	counted op_02 0
}

# retlen_after_a_power_cut LINES: the power fails in the third program, after the two that hold the
# header. With a retlen of 0, JFFS2 would write its next node over this one.
test_retlen_after_a_power_cut() {
	WIDTH=$1 flash w25q40cl
	put "$BUS/idle_level" 0
	put "$CHIP/cut_after" 3
	writev_gives '-6 320' 0x1c0 68 900
	put "$CHIP/power" on
	sleep 0.02
	writev_gives '0 968' 0x1c0 68 900
	data_is_at 0x1c0 968
}

test_partitions_and_concat() {
	WIDTH=1 flash w25q40cl "$(partitions 'a 0x10000 0x10000' 'b 0x40000 0x10000')"
	MTD=$(partition b)
	writev_gives '0 128' 0x8000 68 60
	data_is_at 0x48000 128

	JOINED=${MTD#/dev/mtd}
	MTD=$(partition a)
	writev_gives '0 368' $((0x10000 - 100)) 68 300
	data_is_at $((0x20000 - 100)) 100
	data_is_at 0x40000 268 100
}

# A node of 68 + 60 bytes that does not cross a page is one program.
test_jffs2_node() {
	WIDTH=1 flash w25q16cl
	flash_erase -q -j "$MTD" 0 0
	mkdir -p mnt
	mount -t jffs2 "${MTD#/dev/}" mnt
	: >mnt/log
	clear_counters
	noise line 60
	cat line >>mnt/log
	grep -qE '^02 [0-9a-f]+ (12[0-9]) ' "$CHIP/log" || fail "no program has the node: $(<"$CHIP/log")"
	umount mnt
	mount -t jffs2 "${MTD#/dev/}" mnt
	cmp line mnt/log
}

each_part one_program_for_each_page 1 0x100 68 60
check one_program_for_each_page w25q16cl 2 0x1c0 68 60
check one_program_for_each_page w25q16cl 5 0x1ff 0 1 1 0 700 68
check one_set_of_checks
check read_back 100000
check read_back 25000000 'linux,verify-writes;'
check empty_and_out_of_bounds
check locked_data_stops_the_header_too
check retlen_after_a_power_cut 1
check retlen_after_a_power_cut 4
check partitions_and_concat
check jffs2_node
