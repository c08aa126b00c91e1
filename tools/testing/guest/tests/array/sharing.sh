# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Readers and other devices during long work, judged by the order of commands.

patterned() {
	flash "$@"
	noise pattern 131072
	cp pattern "$CHIP/array"
	clear_counters
}

# commands PATTERN: those in the chip's log, on one line, with repeats folded.
commands() {
	cut -c-2 "$CHIP/log" | grep -E "$1" | uniq | tr '\n' ' '
}

first_block_is_blank() {
	cmp -n 65536 "$CHIP/array" <(seeded-bytes blank 65536)
}

test_read_suspends_erase() {
	patterned "$1"
	mtd-time "$MTD" erase 0 65536 65536 20000
	contains "$(commands 'd8|75|7a|6b')" "d8 75 6b 7a 75 6b 7a "
	first_block_is_blank
	at_rest
}

test_erase_ends_under_constant_reads() {
	patterned "$1"
	mtd-time "$MTD" erase 0 65536 65536 0
	holds "$(value "$CHIP/stats" suspends) > 100"
	first_block_is_blank
}

for part in w25q40cl w25q16cl gd25q40c w25q16jv-m; do
	check read_suspends_erase $part
	check erase_ends_under_constant_reads $part
done

test_read_of_the_block_waits() {
	patterned "$1"
	mtd-time "$MTD" erase 0 65536 0xf800 1000
	counted op_75 0
}
check read_of_the_block_waits w25q40cl

# It waits without the bus, so that a reader of another block still gets in.
test_read_of_the_block_holds_up_no_other() {
	needs parallel-ioctls
	patterned "$1"
	mtd-call "$MTD" erase 0 65536 >erased &
	sleep 0.01
	DATA=same_block mtd-call "$MTD" read 0 4096 >result &
	sleep 0.01
	# Not mtd-call: the kernel makes its ioctls wait for the erase.
	dd if="$MTD" of=other_block bs=4096 skip=16 count=1 status=none
	state busy 1
	wait
	same "$(<erased) $(<result)" "0 4096"
	cmp -n 4096 -i 65536:0 pattern other_block
	cmp same_block <(seeded-bytes blank 4096)
}
check read_of_the_block_holds_up_no_other w25q40cl

# What lies before the block is read in a suspend, and the rest after the erase.
test_read_into_the_block() {
	needs parallel-ioctls
	patterned "$1"
	mtd-call "$MTD" erase 65536 65536 >erased &
	sleep 0.01
	DATA=back gives 4096 read 0xfc00 4096
	wait
	counted suspends 1
	cmp -n 1024 -i 0xfc00:0 pattern back
	cmp -i 1024:0 back <(seeded-bytes blank 3072)
}
check read_into_the_block w25q40cl

# Each of the reader's operations fails in turn: its polls, 75h, the read and 7Ah.
test_error_of_a_reader_is_its_own() {
	local n

	needs parallel-ioctls
	patterned "$1"
	for ((n = 1; n <= $2; n++)); do
		cp pattern "$CHIP/array"
		unbind_driver
		bind_driver
		mtd-call "$MTD" erase 0 65536 >erased &
		# The eraser sleeps through the first half.
		sleep 0.01
		put "$BUS/fail_op" $n
		gives EIO read 65536 4096
		wait
		same "$(<erased)" 0 "the result of the erase"
		first_block_is_blank
		at_rest
	done
}
check error_of_a_reader_is_its_own w25q40cl 6
check error_of_a_reader_is_its_own en25q40a 6

test_chip_erase_is_not_suspended() {
	patterned "$1"
	mtd-time "$MTD" erase 0 524288 65536 1000
	counted op_c7 1 op_75 0
}
check chip_erase_is_not_suspended w25q40cl

test_reads_between_erases() {
	patterned "$1" "${3:+linux,$3;}"
	mtd-time "$MTD" erase 0x10000 0x30000 0 1000
	contains "$(commands "d8|75|$2")" "d8 $2 d8 $2 d8 "
}
check reads_between_erases en25q40a eb
check reads_between_erases w25p40 03
check reads_between_erases w25q40cl 6b no-erase-suspend

test_reads_between_pages() {
	patterned "$1"
	mtd-time "$MTD" write 0x20000 4096 0 0 <pattern
	contains "$(commands '02|6b')" "02 6b 02 6b 02 6b "
	cmp -n 4096 -i 0:$((0x20000)) pattern "$CHIP/array"
}
check reads_between_pages w25q40cl

# A relative without suspend: reads wait, and nothing else changes.
test_suspend_ignored() {
	patterned "$1"
	put "$CHIP/ignore_opcode" 75
	mtd-time "$MTD" erase 0 65536 65536 1000
	counted op_75 1
	first_block_is_blank
}
check suspend_ignored w25q16cl

# BUSY is clear in a suspended chip too, which must not pass for a finished erase.
test_resume_ignored() {
	patterned "$1"
	put "$CHIP/ignore_opcode" 7a
	fails_with "erase: Connection timed out" mtd-time "$MTD" erase 0 65536 0x40000 5000000
	put "$CHIP/ignore_opcode" 0
	works
	first_block_is_blank
}
check resume_ignored w25q16cl

# 540 ms of erase is within the limit of 620 ms, but not with the readers' share.
test_suspended_time_is_not_counted() {
	patterned "$1"
	put "$CHIP/time_percent" 1800
	mtd-time "$MTD" erase 0 4096 65536 0 >figures
	holds "$(cut -d' ' -f1 figures) > 620000000"
	counted busy_ns 540000000
}
check suspended_time_is_not_counted w25q40cl

test_second_device_is_served() {
	needs parallel-ioctls
	CONTROLLER=${2:+linux,$2;} controller "$1 w25q16cl" "$(flash_node 0) $(flash_node 1)"
	bind_driver
	select_chip 1
	bind_driver
	mtd-call /dev/mtd0 erase 0 524288 &
	sleep 0.1
	works
	has_values "$BUS/cs0/state" busy 1
	wait $!
}
check second_device_is_served w25q40cl
check second_device_is_served w25p40 poll-status
