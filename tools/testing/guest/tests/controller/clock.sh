# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The clock: changed only to get under a part's limit, or to get an answer at all.

# shellcheck source=tools/testing/guest/lib/quirks.sh
. "$TOP/tools/testing/guest/lib/quirks.sh"

test_board_rate_is_kept() {
	with_quirks "$2"
	HZ=$3 flash "$1"
	works
	runs_at "$3"
}
check board_rate_is_kept w25q40cl clock-latched 50000000
check board_rate_is_kept gd25q40c prescaler-sticks 50000000
check board_rate_is_kept w25p40 clock-latched 40000000
check board_rate_is_kept en25q40a setup-refuses-slower 50000000
check board_rate_is_kept w25q16cl minimum-clock 50000000

# Until the part is known, so is its limit: identification itself is too fast.
too_fast() {
	with_quirks "$2" 'linux,clock-hz = <80000000>;'
	HZ=80000000 flash "$1"
	forgive_violations
}

test_lowered_to_the_limit() {
	too_fast "$1" none
	works
	runs_at "$2"
}
check lowered_to_the_limit w25q16cl 50000000
check lowered_to_the_limit w25p40 40000000

test_carries_on_if_refused() {
	too_fast "$@"
	works
	runs_at 80000000
	unbind_driver
	forgive_violations
}
check carries_on_if_refused w25q16cl setup-refuses-slower
check carries_on_if_refused w25q16cl minimum-clock

test_no_rate_given() {
	with_quirks no-maximum-clock 'linux,clock-hz = <12000000>;'
	controller "$1" "$(node_without_clock)"
	bind_driver "$2"
	works
	runs_at 12000000
	counted max_clock_hz 12000000
}
check no_rate_given w25q40cl spi-nor
check no_rate_given w25q40cl spi-nor25
check no_rate_given w25p40 spi-nor25

# One clock late, this ID starts with E4h, whose parity no maker's code has.
test_slower_if_nothing_valid_answers() {
	with_quirks none 'linux,long-wires-hz = <30000000>;'
	HZ=50000000 flash "$1"
	works
	holds "$(<"$BUS/clock_hz") <= 30000000"
}
check slower_if_nothing_valid_answers gd25q40c

spi_nor_runs_at() {
	bind_driver spi-nor
	gives 16 read 0 16
	runs_at "$1"
}

# The chip passes for a Macronix.
test_stranger_keeps_its_rate() {
	with_quirks "$1"
	HZ=50000000 WIDTH=1 board w25q40cl
	put "$CHIP/jedec_id" c22013
	fails_with "No such device" bind_driver
	spi_nor_runs_at 50000000
}
for quirk in none clock-latched prescaler-sticks setup-refuses-slower minimum-clock; do
	check stranger_keeps_its_rate $quirk
done

test_silent_chip_keeps_its_rate() {
	if [ "$1" = given ]; then
		HZ=50000000 WIDTH=1 board w25q40cl
	else
		with_quirks no-maximum-clock
		controller w25q40cl "$(WIDTH=1 node_without_clock)"
	fi
	put "$CHIP/power" off
	fails_with "No such device" bind_driver
	put "$CHIP/power" on
	sleep 0.02
	spi_nor_runs_at 50000000
}
check silent_chip_keeps_its_rate given
check silent_chip_keeps_its_rate default
