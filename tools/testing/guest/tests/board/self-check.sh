# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# tools/self-check.sh, judged by what the chip saw.

self_check() {
	sh "$TOP/tools/self-check.sh" "$@"
}

# used_chip PART: "boot" on mtd0 and 64 KiB of "scratch" on mtd1, both full.
used_chip() {
	BOOT=$(($(part_size "$1") - 65536))
	board "$1" "$(partitions "boot 0 $BOOT" "scratch $BOOT 65536")"
	noise image "$(part_size "$1")"
	cp image "$CHIP/array"
	bind_driver
	clear_counters
}

wrote_nothing() {
	counted op_06 0 op_50 0 programmed_bytes 0
}

test_only_reads() {
	local report

	used_chip "$1"
	report=$(self_check)
	echo "$report"
	wrote_nothing
	contains "$report" "partname: $1"
	contains "$report" 'ok mtd1 reads the same twice'
	contains "$report" '5 passed, 0 failed'
	[ ! -e "$SYSFS/spi-nor25/unique_id" ] ||
		[[ ${report// /} != *"$(<"$SYSFS/spi-nor25/unique_id")"* ]] || fail "it shows the unique ID"
}

test_writes_only_the_scratch_partition() {
	used_chip "$1"
	self_check --scratch /dev/mtd1
	blank blank 65536
	head -c "$BOOT" image | cat - blank | cmp - "$CHIP/array"
	holds "$(value "$CHIP/stats" programmed_bytes) > 2 * 65000"
	counted op_01 0 op_42 0 op_44 0 op_3a 0
}

test_suspends_an_erase() {
	used_chip w25q40cl
	contains "$(self_check --scratch /dev/mtd1)" $'\nok mtd1 reads during an erase'
	holds "$(value "$CHIP/stats" suspends) > 0"
}

# A chip that drops one command is what the script is there to find.
test_finds_a_dropped_command() {
	used_chip w25q40cl
	put "$CHIP/ignore_opcode" "$1"
	fails_with "not ok ${2/chip/$DEVICE} $3" self_check --scratch /dev/mtd1
}

test_finds_a_bus_fault() {
	used_chip w25q40cl
	put "$BUS/fail_op" 100
	fails_with "not ok $DEVICE had no fault" self_check
}

test_reports_a_board_without_our_chip() {
	board w25q40cl
	fails_with "$DEVICE: spi:spi-nor, no driver" self_check
	bind_driver spi-nor
	fails_with 'not ok spi-nor25 drives a chip' self_check
	fails_with 'not an MTD of spi-nor25' self_check --scratch /dev/mtd0
}

# forecast PART VERDICT [OFFSET HEX]: from under spi-nor, and then the driver agrees.
test_forecast() {
	local report

	needs spi-nor-sysfs
	board "$1"
	[ -z "${3-}" ] || sfdp_bytes "$3" "$4"
	bind_driver spi-nor 2>/dev/null || skip "this kernel's spi-nor does not know the part"
	report=$(self_check | grep "^$DEVICE: ID" || :)
	contains "$report" "would $2"
	! is_extra "$1" || [ "$2" = stay ] || contains "$report" extra_parts=1
	unbind_driver
	if [ "$2" = stay ]; then
		fails_with 'No such device' bind_driver
	else
		bind_driver
	fi
}

test_refuses_a_bad_scratch_partition() {
	flash w25q16cl "$(partitions 'boot 0 65536' 'data 65536 1048576' | sed 's/"boot";/& read-only;/')"
	mkdir -p mnt
	mount -r -t jffs2 mtd:data mnt
	clear_counters
	fails_with 'is read-only' self_check --scratch /dev/mtd0
	fails_with 'is in use' self_check --scratch /dev/mtd1
	fails_with 'not an MTD' self_check --scratch /dev/mtd2
	fails_with 'not an MTD' self_check --scratch ''
	fails_with usage self_check /dev/mtd1
	fails_with usage self_check --scratch
	contains "$(self_check)" 'skip mtd1'
	wrote_nothing
}

test_refuses_a_partition_that_holds_others() {
	local inner

	inner=$(partitions 'inner 0 65536' | sed 's/^partitions {//; $d' | tr '\n' ' ')
	flash w25q40cl "$(partitions 'outer 0 131072' | sed "s/reg = <0 131072>;/& $inner/")"
	clear_counters
	fails_with 'holds partitions' self_check --scratch /dev/mtd0
	wrote_nothing
}

check only_reads gd25q40c
check only_reads en25q40a
check only_reads w25p10
each_part writes_only_the_scratch_partition
check suspends_an_erase
check finds_a_dropped_command 02 mtd1 programs
# flash_erase hides this one: it tries again in small blocks.
check finds_a_dropped_command d8 chip had
check finds_a_bus_fault
check reports_a_board_without_our_chip
for part in "${JV_PARTS[@]}" w25q40cl gd25q40c en25q40a; do
	check forecast "$part" be
done
check forecast w25q128jv be 4 0a0100ff00080117
check forecast w25q128jv stay 4 000100ff00000109
check forecast w25q64jv stay 0xba 2d
check forecast gd25q40c stay 4 05
check only_reads w25q128jv
check refuses_a_bad_scratch_partition
check refuses_a_partition_that_holds_others
