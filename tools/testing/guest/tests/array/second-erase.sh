# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# An erase is left out only if the driver has itself erased the block, has not written to it
# since, and reads it as blank now.

# shellcheck source=tools/testing/guest/lib/protection.sh
. "$TOP/tools/testing/guest/lib/protection.sh"

# erase_sends OFFSET LENGTH [COMMAND@ADDRESS...]: the erase succeeds by just these commands.
erase_sends() {
	clear_counters
	gives 0 erase "$1" "$2"
	same "$(awk '/^(20|52|d8|c7|60) / { printf "%s%s@%s", n++ ? " " : "", $1, $2 }' "$CHIP/log")" \
		"${*:3}" "the erase commands"
	cmp -n $(($2)) -i 0:$(($1)) <(seeded-bytes blank $(($2))) "$CHIP/array"
}

# erased_flash PART [PROPERTIES]: the driver has erased the second 64 KiB. They were blank
# before, which alone is no reason to leave the erase out.
erased_flash() {
	flash "$@"
	erase_sends 0x10000 0x10000 d8@010000
}

test_left_out() {
	erased_flash "$1"
	erase_sends 0x10000 0x10000
	erase_sends 0 0x20000 d8@000000
	at_rest
}

test_left_out_in_qpi() {
	erased_flash en25q40a 'linux,qpi;'
	erase_sends 0x10000 0x10000
}

# Zeros are written to the last byte of one sector and the first of the next. A write of FFh
# programs nothing, and counts all the same.
test_only_written_sectors_are_erased() {
	erased_flash w25q16cl
	gives 2 write 0x12fff 2
	erase_sends 0x10000 0x10000 20@012000 20@013000
	blank ones 1
	DATA=ones gives 1 write 0x1f000 1
	erase_sends 0x10000 0x10000 20@01f000
}

# Five sectors take 5 x 30 ms, which with the checks is more than the block's 150 ms.
test_block_erase_where_faster() {
	erased_flash w25q16cl
	gives '1 1 1 1 1' write 0x10000 1 write 0x11000 1 write 0x12000 1 write 0x18000 1 write 0x19000 1
	erase_sends 0x10000 0x10000 d8@010000
}

test_part_without_sectors() {
	erased_flash w25p40
	gives 1 write 0x1ffff 1
	erase_sends 0x10000 0x10000 d8@010000
}

test_chip_erase() {
	flash w25q40cl
	gives '0 1' erase 0 0x80000 write 0x23000 1
	counted op_c7 1
	erase_sends 0 0x80000 20@023000
}

# another_master_has_written ADDRESS
test_another_master_has_written() {
	erased_flash w25q16cl
	raw "06; 02 $1 7f"
	sleep 0.01
	erase_sends 0x10000 0x10000 d8@010000
}

bus_error() {
	fail_op 1 0
	gives EIO read 0 1
}

# On four lines QE is volatile, so the driver can see a loss of power.
power_loss() {
	put "$CHIP/power" cycle
	sleep 0.02
}

# forgotten_after COMMAND
test_forgotten_after() {
	erased_flash w25q16cl
	"$1"
	erase_sends 0x10000 0x10000 d8@010000
}

test_ignored_erase_does_not_count() {
	flash w25q16cl
	put "$CHIP/ignore_opcode" d8
	gives 0 erase 0x10000 0x10000
	put "$CHIP/ignore_opcode" 0
	erase_sends 0x10000 0x10000 d8@010000
}

# On one line no volatile bit shows a loss of power. Only the polls during the dip do.
test_erase_cut_by_a_dip_is_repeated() {
	WIDTH=1 flash w25q16cl
	clear_counters
	put "$CHIP/blank_when_cut" 1
	mtd-call "$MTD" erase 0x10000 0x10000 >result &
	sleep 0.1
	put "$CHIP/power" off
	sleep 0.1
	same "$(<"$CHIP/weak_sectors")" 0x010000-0x01ffff
	put "$CHIP/power" on
	wait $!
	same "$(<result)" 0
	counted op_d8 2
	same "$(<"$CHIP/weak_sectors")" none
}

# The chip loses its power after the call's first check, and the lines then read as blank.
test_chip_must_answer() {
	WIDTH=1 erased_flash w25q16cl
	raw '06; 02 010000 00'
	sleep 0.01
	put "$BUS/dip_us" 1000000
	put "$BUS/dip_op" 4
	gives ENXIO erase 0x10000 0x1000
	put "$CHIP/power" on
	sleep 0.02
	erase_sends 0x10000 0x1000 20@010000
}

test_protected() {
	erased_flash w25q16cl
	gives '0 EROFS' lock 0 0x20000 erase 0x10000 0x10000
}

# slow_bus HZ CONTROLLER_PROPERTIES: reading the block would take longer than its 150 ms.
test_slow_bus() {
	HZ=$1 WIDTH=1 CONTROLLER=${2-} erased_flash w25q16cl
	erase_sends 0x10000 0x10000 d8@010000
	counted op_03 0 op_0b 0
}

# At 2 MHz a sector is read in 16 ms, and erased in 30 ms.
test_middling_bus() {
	HZ=2000000 WIDTH=1 erased_flash w25q16cl
	erase_sends 0x10000 0x10000 d8@010000
	erase_sends 0x10000 0x1000
}

test_reader_gets_in() {
	flash w25q16cl
	gives 0 erase 0 0x200000
	mtd-call "$MTD" erase 0 0x200000 >result &
	sleep 0.05
	gives 16 read 0 16
	same "$(<result)" "" "the result of the erase, when the read has ended,"
	wait $!
	same "$(<result)" 0
}

each_part left_out
check left_out_in_qpi
check only_written_sectors_are_erased
check block_erase_where_faster
check part_without_sectors
check chip_erase
check another_master_has_written 010000
check another_master_has_written 01ffff
for event in bus_error power_loss suspend_and_resume power_cycle; do
	check forgotten_after $event
done
check ignored_erase_does_not_count
check erase_cut_by_a_dip_is_repeated
check chip_must_answer
check protected
check slow_bus 500000
check slow_bus 50000000 'linux,op-cost-ns = <2000000>;'
check middling_bus
check reader_gets_in
