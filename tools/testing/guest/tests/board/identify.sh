# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Which chips the driver takes, and which it leaves alone.

found() {
	same "$(<"$SYSFS/spi-nor/partname")" "$1" "the part"
	same "$(<"/sys/class/mtd/${MTD##*/}/size")" "$(part_size "$1")" "the size"
}

# refused MESSAGE: -ENODEV, said once, and only commands that no chip minds.
refused() {
	fails_with "No such device" bind_driver
	same "$(dmesg | grep -c "spi-nor25 $DEVICE")" 1 "the number of messages"
	logged "$1"
	[ ! -e "$CHIP/stats" ] ||
		same "$(grep ^op_ "$CHIP/stats" | grep -vE '^op_(ff|05|ab|9f|90|5a) ')" "" "sent"
}

test_generic() {
	flash "$1"
	found "$1"
}
each_part generic

test_named() {
	COMPATIBLE="\"$2,${3:-$1}\"" flash "$1"
	found "$1"
}
check named w25q40cl winbond
check named w25q16cl winbond
check named gd25q40c gigadevice
check named en25q40a esmt
for size in 10 20 40; do
	check named w25p$size winbond
	check named w25p$size nexflash nx25p$size
done

test_by_modalias() {
	put /sys/bus/spi/drivers_autoprobe 1
	modprobe spi-nor25
	rmmod spi-norsim
	trap 'rmmod spi-norsim; modprobe spi-norsim' EXIT
	modprobe spi-norsim part="$1" modalias="$2"
	same "$(cat /sys/class/mtd/mtd0/device/spi-nor/partname)" "$1"
	no_rule_broken
}
check by_modalias gd25q40c gd25q40c
check by_modalias w25p20 nx25p20
check by_modalias w25p10 spi-nor

test_unknown_chip_goes_to_spi_nor() {
	WIDTH=1 board w25q16jv
	put "$CHIP/jedec_id" c22015
	refused "ID C22015 is not one of ours"
	bind_driver spi-nor
	cmp -n 4096 "$MTD" "$CHIP/array"
}
check unknown_chip_goes_to_spi_nor

# change_sfdp OFFSET BYTE, or "blank"
change_sfdp() {
	if [ "$1" = blank ]; then
		blank "$CHIP/sfdp" 256
	else
		sfdp_bytes "$@"
	fi
}

test_lookalike() {
	board "$1"
	change_sfdp "${@:2}"
	refused "SFDP does not confirm a $1"
}
check lookalike gd25q40c blank
check lookalike gd25q40c 0x32 91
check lookalike gd25q40c 0x04 06
check lookalike en25q40a blank
check lookalike en25q40a 0x32 f1
check lookalike en25q40a 0x3b 6b

test_name_does_not_outweigh_sfdp() {
	COMPATIBLE="\"$2,$1\", \"jedec,spi-nor\"" board "$1"
	change_sfdp "${@:3}"
	refused "SFDP does not confirm a $1; leaving it"
}
check name_does_not_outweigh_sfdp gd25q40c gigadevice 0x32 91
check name_does_not_outweigh_sfdp en25q40a esmt 0x3b 6b

test_without_sfdp() {
	COMPATIBLE=${2:+\"board,flash\", \"$2,$1\", \"jedec,spi-nor\"} board "$1"
	change_sfdp blank
	bind_driver
	found "$1"
	[ ! -e "$SYSFS/spi-nor/sfdp" ]
}
check without_sfdp gd25q40c gigadevice
check without_sfdp en25q40a esmt
check without_sfdp w25q40cl

test_name_contradicted() {
	COMPATIBLE="\"winbond,$2\", \"jedec,spi-nor\"" board "$1"
	refused "compatible names a $2"
}
check name_contradicted w25q16cl w25q40cl
check name_contradicted w25q40cl w25p40
check name_contradicted w25p40 w25q40cl

test_no_chip() {
	local start

	modprobe spi-nor25
	board none
	put "$BUS/idle_level" 0
	put "$BUS/pull_ups" "$1"
	start=${EPOCHREALTIME/./}
	refused "no chip answers"
	# The simulated clock counts only the driver's own waits.
	holds "${EPOCHREALTIME/./} - $start < 100000"
}
for pull_ups in 0 12 13 14 15; do
	check no_chip $pull_ups
done

test_malformed_property() {
	board w25q40cl "linux,$1 = <1 2 3>;"
	fails_with "Invalid argument" bind_driver
	logged "linux,$1 must hold"
}
check malformed_property erase-size
check malformed_property lock-range
check malformed_property power-down-delay-ms
