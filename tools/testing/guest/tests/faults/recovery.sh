# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Probe from every state that earlier software can leave behind.

# Each of these enters a state, and checks that it did.
enter_busy() {
	raw '06; d8 00 00 00'
	state busy 1
	erased=65536
}

enter_chip_erase() {
	raw '06; c7'
	state busy 1
	erased=$size
}

# Every bit of the first status byte is set, as with no chip at all.
enter_busy_all_ones() {
	put "$CHIP/status" 0x40fc
	enter_busy
}

enter_suspended() {
	enter_busy
	raw 75
	sleep 0.001
	state suspended 1 busy 0
}

enter_suspended_and_programming() {
	enter_suspended
	raw '06; 02 01 00 00 ff'
	state busy 1
}

enter_asleep() {
	raw b9
	state asleep 1
}

enter_write_enabled() {
	raw 06
	state wel 1
}

enter_volatile_write_enabled() {
	raw 50
}

enter_dual_continuous() {
	raw 'bb x2 00 00 00 a0 r4'
	holds "$(value "$CHIP/state" continuous)"
}

enter_quad_continuous() {
	[ "$part" = en25q40a ] || put "$CHIP/status" 0x0200
	raw 'eb x4 00 00 00 a5 00 00 r4'
	holds "$(value "$CHIP/state" continuous)"
}

enter_wrap() {
	put "$CHIP/status" 0x0200
	raw '77 x4 00 00 00 00'
	state wrap 8
}

enter_otp_mode() {
	raw 3a
	state otp_mode 1
}

enter_otp_erase() {
	raw '3a; 06; 20 07 f0 00'
	state otp_mode 1 busy 1
}

enter_qpi() {
	raw 38
	state qpi 1
}

enter_qpi_continuous() {
	raw '38; x4 eb 00 00 00 a5 00 00 r4'
	state qpi 1
	holds "$(value "$CHIP/state" continuous)"
}

enter_qpi_asleep() {
	raw '38; x4 b9'
	state qpi 1 asleep 1
}

enter_qpi_busy() {
	raw '38; x4 06; x4 d8 00 00 00'
	state qpi 1 busy 1
	erased=65536
}

# The status reads 33h: the same on each line in both clocks, as silence is.
enter_qpi_busy_even() {
	put "$CHIP/status" 0x30
	raw '38; x4 06; x4 d8 07 00 00'
	state qpi 1 busy 1
	seeded-bytes blank 65536 | dd of=expected bs=64k seek=7 conv=notrunc
}

enter_qpi_otp_mode() {
	raw '38; x4 3a'
	state qpi 1 otp_mode 1
}

# from PART LINES PULL_UPS STATE
test_from() {
	local part=$1 erased=0 size

	size=$(part_size "$part")
	WIDTH=$2 board "$part"
	put "$BUS/idle_level" 0
	put "$BUS/pull_ups" "$3"
	noise expected "$size"
	cp expected "$CHIP/array"
	"enter_$4"
	bind_driver

	same "$(<"$SYSFS/spi-nor/partname")" "$part"
	at_rest
	state otp_locked 0
	counted op_99 0 nv_status_writes 0
	((!erased)) || seeded-bytes blank "$erased" | dd of=expected bs=64k conv=notrunc
	cmp expected "$CHIP/array"
	cmp expected "$MTD"
}

from_each() {
	local part lines state

	for part in $1; do
		for lines in $2; do
			for state in "${@:3}"; do
				check from "$part" "$lines" 15 "$state"
			done
		done
	done
}

modprobe spi-nor25
from_each "${PARTS[*]}" "1 4" busy asleep write_enabled
from_each "w25q40cl w25q16cl gd25q40c w25q16jv-m" "1 4" suspended volatile_write_enabled \
	dual_continuous quad_continuous wrap busy_all_ones
from_each "w25q40cl w25q16cl w25q16jv-m" "1 4" suspended_and_programming
from_each "w25q40cl w25p40" 1 chip_erase
from_each en25q40a "1 4" quad_continuous otp_mode otp_erase qpi qpi_continuous
# Waking it, or seeing it busy, takes all four lines.
from_each en25q40a 4 qpi_asleep qpi_busy qpi_otp_mode
for part in "${PARTS[@]}"; do
	check from "$part" 4 0 asleep
done
check from w25q40cl 4 0 busy
for pull_ups in 0 12 13; do
	for state in qpi_busy qpi_busy_even qpi_asleep qpi_continuous; do
		check from en25q40a 4 $pull_ups $state
	done
done

test_busy_for_ever() {
	board "$1"
	put "$CHIP/stuck_busy" 1
	enter_busy
	fails_with "timed out" bind_driver
	logged "still busy"
	put "$CHIP/stuck_busy" 0
	bind_driver
}
check busy_for_ever w25q40cl

# The line starts pulled to reset; the driver must drive it the other way.
test_reset_line_is_released() {
	gpio_line
	board "$1" "reset-gpios = <$GPIO 1>;"
	same "$(<"$LINE")" 0
	enter_busy
	bind_driver
	same "$(<"$LINE")" 1
	works
}
check reset_line_is_released w25q40cl
