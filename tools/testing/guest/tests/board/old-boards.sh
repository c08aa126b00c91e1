# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Devicetrees and board files that were written for the kernel's spi-nor.

# shellcheck source=tools/testing/guest/lib/both-drivers.sh
. "$TOP/tools/testing/guest/lib/both-drivers.sh"

# overlapping_partitions PART [DRIVER]: directly under the flash node.
test_overlapping_partitions() {
	WIDTH=1 board "$1" '#address-cells = <1>; #size-cells = <1>;
		partition@00 { label = "all"; reg = <0 0x20000>; };
		partition@0 { label = "boot"; reg = <0 0x10000>; };'
	bind_driver "${2-}"
	contains "$(</proc/mtd)" '"boot"'
	MTD=$(partition all) works
}

# mac_address_in_the_array PART [DRIVER]
test_mac_address_in_the_array() {
	[ -d /sys/bus/nvmem-layout ] || skip "this kernel has no nvmem layouts"
	WIDTH=1 EXTRA='consumer { compatible = "linux,guest-nvmem";
		nvmem-cells = <&mac>; nvmem-cell-names = "mac-address"; };' \
		board "$1" 'nvmem-layout { compatible = "fixed-layout";
		#address-cells = <1>; #size-cells = <1>; mac: mac@2 { reg = <2 6>; }; };'
	printf '..\x02\x01\x5e\x10\x20\x30' >"$CHIP/array"
	bind_driver "${2-}"
	modprobe guest-nvmem
	rmmod guest-nvmem
	logged "mac-address is 02015e102030."
}

# m25p80_in_the_devicetree PART [DRIVER]
test_m25p80_in_the_devicetree() {
	WIDTH=1 COMPATIBLE='"m25p80"' board "$1"
	bind_driver "${2-}"
	works
}

# m25p80_in_a_board_file PART [DRIVER]
test_m25p80_in_a_board_file() {
	local driver=${2:-spi-nor25}

	modprobe -r spi-nor spi-nor25 spi-norsim
	trap 'rmmod spi-norsim && modprobe spi-norsim' EXIT
	put /sys/bus/spi/drivers_autoprobe 1
	modprobe "$driver"
	modprobe spi-norsim part="$1" modalias=m25p80 bus_width=1 clock_hz=25000000
	[ /sys/class/mtd/mtd0/device/driver -ef "/sys/bus/spi/drivers/$driver" ]
	MTD=/dev/mtd0 CHIP=$SIM/spi-norsim.0/cs0 works
	no_rule_broken
}

# The names under which spi-nor asks the chip for its ID. It takes the others on trust.
old_names() {
	modinfo -b "$GUEST" -F alias spi-nor | sed -n '/nonjedec\|mr25h/d; s/^spi://p'
}

# every_old_name PART [DRIVER]: eight chips at a time.
test_every_old_name() {
	local names cs

	mapfile -t names < <(old_names)
	holds "${#names[@]} > 30"
	while ((${#names[@]})); do
		for ((cs = 0; cs < 8; cs++)); do
			WIDTH=1 COMPATIBLE="\"vendor,${names[cs]-spi-nor}\"" flash_node $cs
		done >nodes
		controller "$1 $1 $1 $1 $1 $1 $1 $1" "$(<nodes)"
		for ((cs = 0; cs < 8; cs++)); do
			select_chip $cs
			bind_driver "${2-}" || fail "no driver for ${names[cs]}"
			unbind_driver
		done
		no_rule_broken
		remove_board
		names=("${names[@]:8}")
	done
}

# foreign_chip WHEN FIRST_DRIVER SECOND_DRIVER: it appears before or after they load.
test_foreign_chip() {
	modprobe -r spi-nor spi-nor25
	HZ=50000000 WIDTH=1 COMPATIBLE='"m25p80"' board w25q16jv 'm25p,fast-read;'
	put "$CHIP/jedec_id" c22015
	[ "$1" = after ] || put /sys/bus/spi/drivers_autoprobe 1
	modprobe "$2"
	modprobe "$3"
	[ "$1" = before ] || put /sys/bus/spi/drivers_probe "$DEVICE"

	[ "$SYSFS/driver" -ef /sys/bus/spi/drivers/spi-nor ]
	[ "$2" = spi-nor ] || logged "ID C22015 is not one of ours"
	counted op_06 0 op_50 0 op_01 0 op_b9 0 op_99 0
	select_chip 0
	clear_counters
	works
	counted max_clock_hz 50000000
}

for part in "${PARTS[@]}"; do
	is_extra "$part" || check m25p80_in_the_devicetree "$part"
done
check m25p80_in_the_devicetree w25q16cl spi-nor
for name in overlapping_partitions mac_address_in_the_array; do
	for part in "${OTP_PARTS[@]}" w25p40; do
		check "$name" "$part"
	done
	check "$name" w25q16cl spi-nor
done
under_both m25p80_in_a_board_file w25q16cl
check m25p80_in_a_board_file w25p40
under_both every_old_name w25q40cl
for when in before after; do
	check foreign_chip $when spi-nor25 spi-nor
	check foreign_chip $when spi-nor spi-nor25
done
