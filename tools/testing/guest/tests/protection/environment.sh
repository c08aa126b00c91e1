# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# libubootenv's fw_setenv, which unlocks, erases, writes and locks each copy.

# shellcheck source=tools/testing/guest/lib/both-drivers.sh
. "$TOP/tools/testing/guest/lib/both-drivers.sh"

BLOCK=0x10000

# store_ten_values DRIVER OFFSET COPIES: each call adds one to those that it finds.
store_ten_values() {
	local expected=bootdelay=3 n

	put "$CHIP/time_percent" 1
	for ((n = 0; n < $3; n++)); do
		printf '%s 0x%x 0x200 %s\n' "$MTD" $(($2 + n * BLOCK)) $BLOCK
	done >env.config
	echo "$expected" >env.default

	for n in {0..9}; do
		fw_setenv -c env.config -f env.default "value$n" "$n"
		expected+=$'\n'"value$n=$n"
		((n % 3 == 0)) || continue
		unbind_driver
		put "$CHIP/power" cycle
		sleep 0.02
		bind_driver "$1"
	done
	same "$(fw_printenv -c env.config)" "$expected"
	grep -qa value9=9 "$CHIP/array"
}

# at PART PLACE COPIES [DRIVER]
test_at() {
	local size offset=0

	size=$(part_size "$1")
	[ "$2" != middle ] || offset=$((size / 2 - BLOCK))
	[ "$2" != top ] || offset=$((size - $3 * BLOCK))
	WIDTH=1 board "$1"
	bind_driver "${4-}"
	store_ten_values "${4-}" $offset "$3"
}

# in_a_locked_boot_area PART COPIES: the W25P parts can lock their bottom only with all else.
test_in_a_locked_boot_area() {
	local status='SRP0 | TB | BP1 | BP0' offset=$BLOCK

	[[ $1 != w25p* ]] || status='SRP0 | BP2 | BP1 | BP0'
	[ "$1" != w25p10 ] || offset=$(((2 - $2) * BLOCK))
	WIDTH=1 flash_with "$status" "$1"
	store_ten_values spi-nor25 $offset "$2"
	statuses "$status"
	gives 'EROFS EROFS' write 0 1 write $offset 1
	[[ $1 == @(w25p*|en25*) ]] || counted nv_status_writes 0
}

# with_the_pin_low PART LINES [PROPERTY]: as IO2 it idles low, or the board ties it there.
test_with_the_pin_low() {
	WIDTH=$2 flash "$1" "${3:+$3;}"
	put "$CHIP/wp" 0
	store_ten_values spi-nor25 $(($(part_size "$1") - 2 * BLOCK)) 2
}

# on_an_older_relative [PROPERTY]: it has the W25Q16CL's ID, and no volatile status.
test_on_an_older_relative() {
	WIDTH=1 board w25q16cl "${1:+$1;}"
	put "$CHIP/ignore_opcode" 50
	bind_driver
	store_ten_values spi-nor25 0x1e0000 2
}
check on_an_older_relative
check on_an_older_relative no-wp

for copies in 1 2; do
	for place in bottom middle top; do
		under_both at w25q16cl $place $copies
	done
	check in_a_locked_boot_area w25q16cl $copies
done
for part in w25q40cl gd25q40c en25q40a w25p10 w25p20 w25p40; do
	check at $part top 2
	check in_a_locked_boot_area $part 2
done
for part in w25q40cl gd25q40c en25q40a; do
	check at $part bottom 2
done
check with_the_pin_low w25q16cl 4
check with_the_pin_low en25q40a 4
check with_the_pin_low w25p40 1 no-wp
