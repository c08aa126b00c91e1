# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# A controller that lacks an opcode costs the feature that needs it, and no more.

# shellcheck source=tools/testing/guest/lib/exercise.sh
. "$TOP/tools/testing/guest/lib/exercise.sh"

# without PART OPCODE [PROPERTIES]
without() {
	with_quirks none "linux,missing-opcodes = [$2];"
	board "$1" "${3-}"
}

no_error_line() {
	same "$(dmesg -l emerg,alert,crit,err)" "" "what was logged as an error"
}

# costs PART OPCODE [STEP]: every other step of the exercise is right.
test_costs() {
	local -A result
	local step

	[ "$2" != 44 ] || needs otp-erase
	without "$1" "$2" "$(exercise_partitions "$1")"
	exercise spi-nor25 used result
	for step in "${STEPS[@]}"; do
		if [[ $step == "${3-}" || $1:$step == w25p*:@(otp|id) ]]; then
			[[ ${result[$step]} == @(absent|failed) ]] || fail "$step is ${result[$step]}"
		else
			same "${result[$step]}" right "$step"
		fi
	done
	[ -n "${3-}" ] || no_error_line
	at_rest
}
for opcode in ff ab 90 5a 50 77 03 0b 6b 52; do
	check costs w25q40cl $opcode
done
check costs w25q40cl 4b id
check costs w25q40cl 48 otp
check costs w25q40cl 42 otp
check costs w25q40cl 44 otp
check costs gd25q40c a3
check costs en25q40a 35
check costs en25q40a eb
check costs en25q40a 0b
check costs en25q40a 3a otp
check costs en25q40a 01 lock

test_whole_chip_is_erased() {
	without "$@"
	bind_driver
	noise "$CHIP/array" 524288
	gives 0 erase 0 524288
	cmp "$CHIP/array" <(seeded-bytes blank 524288)
}
check whole_chip_is_erased w25q40cl c7
check whole_chip_is_erased w25q40cl "c7 d8"
check whole_chip_is_erased en25q40a "c7 d8 52"
check whole_chip_is_erased w25p40 c7

# To the other size that spi-nor uses.
test_smallest_block_grows() {
	without "$1" 20
	bind_driver
	same "$(<"/sys/class/mtd/${MTD##*/}/erasesize")" 65536 "the erase size"
	works
}
check smallest_block_grows w25q40cl

test_reads_wait_for_an_erase() {
	without "$@"
	bind_driver
	noise "$CHIP/array" 131072
	mtd-time "$MTD" erase 0 65536 65536 20000
	cmp -n 65536 "$CHIP/array" <(seeded-bytes blank 65536)
	counted suspends 0
	at_rest
}
check reads_wait_for_an_erase w25q40cl 75
check reads_wait_for_an_erase w25q40cl 7a

test_never_sleeps() {
	without "$1" "$2" 'linux,power-down-delay-ms = <10>;'
	bind_driver
	sleep 0.1
	state asleep 0
	works
	no_error_line
}
check never_sleeps w25q40cl b9
check never_sleeps w25q40cl ab

test_quad_program_is_not_used() {
	without "$1" 32 'linux,quad-program;'
	bind_driver
	works
	same "$(<"$SYSFS/spi-nor25/quad_program")" 0
}
check quad_program_is_not_used w25q40cl

test_left_to_spi_nor() {
	without "$@"
	fails_with "No such device" bind_driver
	no_error_line
	counted op_06 0 op_50 0 op_01 0
}
check left_to_spi_nor w25q40cl 35
check left_to_spi_nor gd25q40c 35
check left_to_spi_nor gd25q40c 5a
check left_to_spi_nor w25p40 90
# By 90h alone, a W25Q40CL would pass for a W25P40.
check left_to_spi_nor w25q40cl 9f
check left_to_spi_nor en25q40a 02
check left_to_spi_nor en25q40a 05

test_spi_nor_takes_over() {
	with_quirks fixed-opcodes
	WIDTH=1 board w25q40cl
	[ -z "${1-}" ] || put "$CHIP/jedec_id" "$1"
	fails_with "No such device" bind_driver
	no_error_line
	bind_driver spi-nor
	put "$CHIP/time_percent" 0
	works
}
check spi_nor_takes_over
check spi_nor_takes_over c22013
