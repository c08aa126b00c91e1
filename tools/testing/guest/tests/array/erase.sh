# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Erase sizes, and the commands that cover a range.

PARAMETER=/sys/module/spi_nor25/parameters/erase_size

erase_size_is() {
	same "$(<"/sys/class/mtd/${MTD##*/}/erasesize")" "$1" "the erase size"
}

test_default_size() {
	flash "$1"
	case $1 in
	w25p*) erase_size_is 65536 ;;
	*) erase_size_is 4096 ;;
	esac
}
each_part default_size

test_size_by_property() {
	flash "$1" "linux,erase-size = <$2>;"
	erase_size_is "$2"
	clear_counters
	gives "EINVAL EINVAL" erase $(($2 / 2)) "$2" erase 0 $(($2 / 2))
	logged "the erase size is $2"
	counted op_06 0
}
check size_by_property gd25q40c 4096
check size_by_property gd25q40c 32768
check size_by_property gd25q40c 65536

test_impossible_size() {
	board "$1" "linux,erase-size = <$2>;"
	fails_with "Invalid argument" bind_driver
	same "$(dmesg | grep -c "linux,erase-size is $2,")" 1
	counted op_01 0
}
check impossible_size w25q40cl 8192
check impossible_size w25q40cl 0
check impossible_size w25q40cl 524288
check impossible_size w25p40 4096

test_size_by_parameter() {
	local text

	controller "w25q40cl w25q40cl w25p40" \
		"$(flash_node 0) $(flash_node 1 'linux,erase-size = <65536>;') $(flash_node 2)"
	modprobe spi-nor25
	trap 'put $PARAMETER 0' EXIT
	# The last four are 0 or 4096 after an overflow of 64 bits.
	for text in 1234 128K -1 K 4Kb '' 16E 18014398509481988K 18446744073709555712 0x10000000000001000; do
		fails_with "Invalid argument" put $PARAMETER "$text"
	done
	for text in 32768 0x8000 32k 32K; do
		put $PARAMETER 0
		put $PARAMETER $text
		same "$(<$PARAMETER)" 32768
	done
	bind_driver
	erase_size_is 32768
	for cs in 1 2; do
		select_chip $cs
		bind_driver
		erase_size_is 65536
	done
	logged "erase_size is 32768, but a w25p40"
}
check size_by_parameter

# plan PART STATUS OFFSET LENGTH COMMAND...: worked out by hand from the sheets.
test_plan() {
	local size sent

	size=$(part_size "$1")
	WIDTH=1 board "$1"
	put "$CHIP/status" "$2"
	noise expected "$size"
	cp expected "$CHIP/array"
	bind_driver
	gives 0 erase "$3" "$4"

	sent=$(awk '/^(20|52|d8|c7|60) / { printf "%s%s@%s", n++ ? " " : "", $1, $2 }' "$CHIP/log")
	same "${sent/c7@*/c7}" "${*:5}" "the plan"
	seeded-bytes blank "$4" |
		dd of=expected bs=64k seek=$(($3)) oflag=seek_bytes conv=notrunc
	cmp expected "$CHIP/array"
}

blocks_64k() {
	local block

	for ((block = 0; block < $1; block++)); do
		printf 'd8@%02x0000 ' $block
	done
}

# shellcheck disable=SC2046
{
	check plan w25q40cl 0 0xf000 0x12000 20@00f000 d8@010000 20@020000
	check plan w25q16cl 0 0x7000 0x19000 20@007000 52@008000 d8@010000
	check plan w25q40cl 0 0 0x80000 c7
	check plan w25q16cl 0 0 0x200000 c7
	check plan w25q16jv-m 0 0 0x200000 $(blocks_64k 32)
	check plan w25q128jv 0 0xfe7000 0x19000 20@fe7000 52@fe8000 d8@ff0000
	check plan en25q40a 0 0 0x80000 c7
	check plan en25q40a 0x20 0 0x80000 $(blocks_64k 8)
	check plan gd25q40c 0 0 0x80000 $(blocks_64k 8)
	check plan w25p10 0 0 0x20000 $(blocks_64k 2)
	check plan w25p20 0 0 0x40000 $(blocks_64k 4)
	check plan w25p40 0 0 0x80000 c7
}

test_never_widened() {
	flash "$1"
	clear_counters
	gives EINVAL erase 0xf000 0x12000
	counted op_06 0 op_d8 0
}
check never_widened w25p40
