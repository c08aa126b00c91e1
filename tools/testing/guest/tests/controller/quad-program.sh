# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Quad program, 32h: only where the board asks for it, and on trial at first.

# shellcheck source=tools/testing/guest/lib/quirks.sh
. "$TOP/tools/testing/guest/lib/quirks.sh"

quad_program_is() {
	same "$(<"$SYSFS/spi-nor25/quad_program")" "$1" quad_program
}

# asked PART property|sysfs
asked() {
	if [ "$2" = property ]; then
		flash "$1" 'linux,quad-program;'
	else
		flash "$1"
		put "$SYSFS/spi-nor25/quad_program" 1
	fi
	quad_program_is 1
	noise data 600
}

trial_fails() {
	DATA=data gives EIO write 0x1000 600
	logged "quad program"
	quad_program_is 0
	# Garbage can fill the page of the trial, and no other.
	counted op_32 1
	cmp -n 512 -i $((0x1100)):0 "$CHIP/array" <(seeded-bytes blank 512)
	forgive_violations

	clear_counters
	works
	counted op_32 0
}

test_not_by_default() {
	flash "$1"
	quad_program_is 0
	works
	counted op_32 0
}
check not_by_default w25q40cl
check not_by_default en25q40a

test_trial_passes() {
	asked "$@"
	works
	quad_program_is 1
	seen 32
	counted op_02 0

	# Once proved, nothing is read back.
	clear_counters
	DATA=data gives 600 write 0 600
	cmp -n 600 data "$CHIP/array"
	counted op_32 3 op_03 0 op_0b 0 op_3b 0 op_6b 0 op_eb 0
}
for part in w25q40cl w25q16cl gd25q40c en25q40a w25q16jv-m; do
	check trial_passes $part property
done
check trial_passes w25q40cl sysfs

test_trial_fails() {
	with_quirks data-out-on-one-line
	asked "$@"
	trial_fails
}
check trial_fails w25q16cl property
check trial_fails en25q40a property
check trial_fails gd25q40c sysfs

# first_write_proves_nothing PART OLD NEW: a page of OLD bytes ends up the same on any bus.
test_first_write_proves_nothing() {
	local page

	with_quirks data-out-on-one-line
	asked "$1" property
	printf -v page '%256s' ''
	printf '%b' "${page// /\\x$2}" >"$CHIP/array"
	printf '%b' "${page// /\\x$3}" >first
	DATA=first gives 256 write 0 256
	clear_counters
	trial_fails
}
check first_write_proves_nothing w25q40cl ff ff
check first_write_proves_nothing w25q40cl 00 00

# Programming only clears bits, so the page rightly differs from the data.
test_trial_over_old_data() {
	asked "$1" property
	printf '\x0f\x0f' >"$CHIP/array"
	printf '\x35\x53' >data
	DATA=data gives 2 write 0 2
	cmp -n 2 "$CHIP/array" <(printf '\x05\x03')
	quad_program_is 1
}
check trial_over_old_data w25q40cl

test_switched_off() {
	asked "$1" property
	fails_with Invalid put "$SYSFS/spi-nor25/quad_program" 2
	put "$SYSFS/spi-nor25/quad_program" 0
	quad_program_is 0
	works
	counted op_32 0
}
check switched_off w25q40cl

test_without_four_lines_out() {
	TX_WIDTH=$2 flash "$1" 'linux,quad-program;'
	quad_program_is 0
	fails_with "not supported" put "$SYSFS/spi-nor25/quad_program" 1
	works
	counted op_32 0
}
check without_four_lines_out w25q40cl 1
check without_four_lines_out en25q40a 2
