# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Reading, writing and erasing, on every part and kind of controller.

# roundtrip SIZE: erase, write and read back, judged by the chip's own array.
roundtrip() {
	noise old "$1" 1
	noise new "$1" 2
	blank blank "$1"
	cp old "$CHIP/array"
	clear_counters
	flash_erase -q "$MTD" 0 0
	cmp -n "$1" blank "$CHIP/array"
	DATA=new gives "$1" write 0 "$1"
	cmp -n "$1" new "$CHIP/array"
	DATA=back gives "$1" read 0 "$1"
	cmp new back
}

# used READ PROGRAM: these opcodes moved the data, and no others.
used() {
	local opcode

	for opcode in 03 0b 3b bb 6b eb 02 32; do
		if [[ " $* " == *" $opcode "* ]]; then
			holds "$(value "$CHIP/stats" "op_$opcode") > 0"
		else
			counted "op_$opcode" 0
		fi
	done
}

test_lines() {
	WIDTH=$2 flash "$1"
	roundtrip "$(part_size "$1")"
	used "$3" "$4"
}

for part in w25q40cl w25q16cl gd25q40c en25q40a; do
	check lines $part 1 0b 02
	check lines $part 2 bb 02
	check lines $part 4 eb 32
done
for lines in 1 2 4; do
	for part in w25p10 w25p20 w25p40; do
		check lines $part $lines 0b 02
	done
done
