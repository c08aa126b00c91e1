# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2153
# The simulator against drivers that this project did not write.

# shellcheck source=tools/testing/guest/lib/simulator.sh
. "$TOP/tools/testing/guest/lib/simulator.sh"

# kernel_driver PART WIDTH READ_OPCODE [CONTROLLER_PROPERTY]
test_kernel_driver() {
	CONTROLLER=${4:+linux,$4;} WIDTH=$2 board "$1"
	noise "$CHIP/array" "$(part_size "$1")"
	if ! bind_driver spi-nor; then
		[[ $1 != w25q* && $(uname -r) == @(5.*|6.1.*) ]] || fail "spi-nor did not bind"
		skip "this kernel's spi-nor does not know the part"
	fi
	noise image 65536 2
	tail -c +65537 "$CHIP/array" | cat image - >expected
	put "$CHIP/time_percent" 10
	flashcp image "$MTD"
	cmp expected "$CHIP/array"
	cmp expected "$MTD"
	holds "$(value "$CHIP/stats" "op_$3") > 0"
	[ "${4-}" != dirmap ] || holds "$(value "$CHIP/stats" dirmap_ops) > 0"
}

test_kernel_driver_finds_no_w25p() {
	board "$1"
	fails_with "" bind_driver spi-nor
	logged "unrecognized JEDEC id"
}

# flashrom waits by spinning on the clock, and a simulated clock makes that
# take minutes. So a second device, with a very slow bus clock, keeps cutting in
# to push time along.
spidev() {
	controller "$1 none" "$(spidev_node 0) $(HZ=100 spidev_node 1)"
	keep_clock_running 0.0001
	bind_driver spidev
	FLASHROM=(flashrom -p "linux_spi:dev=/dev/spidev${DEVICE#spi},spispeed=25000")
}

test_flashrom() {
	local output
	local -A names=([w25q40cl]=W25Q40.V [w25q16cl]=W25Q16.V
		[gd25q40c]="GD25Q40(B)" [en25q40a]=EN25Q40)

	noise before "$(part_size "$1")"
	{ seeded-bytes 2 10000 && tail -c +10001 before; } >image
	spidev "$1"
	cat before >"$CHIP/array"
	output=$("${FLASHROM[@]}" -w image)
	contains "$output" "flash chip \"${names[$1]}\""
	contains "$output" VERIFIED
	cmp image "$CHIP/array"
}

# flashrom has no entry for these, but its probes do read the IDs.
test_flashrom_reads_w25p_id() {
	spidev "$1"
	contains "$("${FLASHROM[@]}" -V || :)" "id1 0xef, id2 0x$2"
}

for part in w25q40cl w25q16cl gd25q40c en25q40a; do
	check kernel_driver "$part" 1 03
	check flashrom "$part"
done
check kernel_driver w25q40cl 4 eb dirmap
check kernel_driver w25q16cl 2 3b no-mem-ops
check kernel_driver gd25q40c 2 bb poll-status
check kernel_driver en25q40a 4 eb no-mem-ops
check kernel_driver_finds_no_w25p w25p40
check flashrom_reads_w25p_id w25p20 11
