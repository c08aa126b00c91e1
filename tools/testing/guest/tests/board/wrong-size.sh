# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Chips whose SFDP gives another size than their ID.

HALF=$((8 << 20))

# A die of 8 MiB that answers as a W25Q128JV. Its SFDP is honest.
small_die() {
	WIDTH=1 board w25q64jv
	put "$CHIP/jedec_id" ef4018
}

# A real W25Q128JV, but for the size in its SFDP.
large_die() {
	WIDTH=1 board w25q128jv
	sfdp_bytes 0x87 "${1:-03}"
}

with_the_table_of_an_rv() {
	sfdp_bytes 4 0a0100ff00080117
	sfdp_bytes 0xba 6d
}

# data_at ADDRESS...: the same 4 KiB at each.
data_at() {
	local address

	noise data 4096
	for address; do
		dd if=data of="$CHIP/array" bs=4096 seek=$((address / 4096)) conv=notrunc status=none
	done
}

refused() {
	fails_with "No such device" bind_driver
	logged "SFDP gives 8192 KiB, but the ID is that of a w25q128jv with 16384 KiB"
	logged "$1; leaving it to other drivers"
	counted op_06 0 op_50 0
}

is_whole() {
	bind_driver
	logged "but the ID is that of a w25q128jv"
	counted op_06 0
	same "$(<"/sys/class/mtd/${MTD##*/}/size")" $((2 * HALF)) "the size"
	gives 1 write $((2 * HALF - 1)) 1
	cmp -n 1 -i 0:$((2 * HALF - 1)) /dev/zero "$CHIP/array"
}

test_small_die() {
	small_die
	[ "$1" = jv ] || with_the_table_of_an_rv
	data_at "$2"
	refused "its two halves read the same"
}
check small_die jv 0
check small_die jv 0x7f0000
check small_die rv 0

test_blank_small_die() {
	small_die
	refused "it looks blank, so reads cannot tell its size"
}
check blank_small_die

test_halves_differ() {
	large_die
	data_at "$1"
	is_whole
}
check halves_differ 0
check halves_differ 0xfe0000

test_blank_rv() {
	large_die
	with_the_table_of_an_rv
	is_whole
}
check blank_rv

# Two slots hold the same image, and differ only in the middle of a block.
test_rv_with_two_like_images() {
	large_die
	with_the_table_of_an_rv
	data_at 0 $HALF $((HALF + 0x25000))
	is_whole
}
check rv_with_two_like_images

test_sfdp_gives_more() {
	large_die 0f
	is_whole
}
check sfdp_gives_more

test_sizes_agree() {
	flash "$1"
	[[ $(dmesg) != *'SFDP gives'* ]] || fail "the driver has warned of the size"
}
each_part sizes_agree
