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
			seen "$opcode"
		else
			counted "op_$opcode" 0
		fi
	done
}

test_lines() {
	WIDTH=$2 flash "$1"
	roundtrip "$(part_size "$1")"
	used "${@:3}"
}

for part in w25q40cl w25q16cl gd25q40c en25q40a w25q16jv-m; do
	check lines $part 1 03 02
	check lines $part 2 3b 02
	[ $part = en25q40a ] || check lines $part 4 6b 02
done
# It has no 6Bh, and its first EBh is checked by 03h.
check lines en25q40a 4 eb 02 03
for lines in 1 2 4; do
	for part in w25p10 w25p20 w25p40; do
		check lines $part $lines 03 02
	done
done

# plain_read PART MHZ OPCODE [PROPERTIES]: the other opcode does not work on this board.
test_plain_read() {
	HZ=${2}000000 WIDTH=1 board "$1" "${4-}"
	put "$CHIP/ignore_opcode" "$([ "$3" = 03 ] && echo 0b || echo 03)"
	bind_driver
	works
	used "$3" 02
}

check plain_read w25q40cl 25 03
check plain_read w25q40cl 50 03
check plain_read w25q40cl 25 0b 'm25p,fast-read;'
check plain_read w25q16cl 50 0b
check plain_read w25p40 33 0b

# The board's two widths and the controller's each have their say.
test_widths() {
	WIDTH=$2 TX_WIDTH=$3 CONTROLLER="linux,bus-width = <$4>;" flash "$1"
	clear_counters
	works
	used "$5" "$6"
}

check widths w25q40cl 4 1 4 6b 02
check widths w25q40cl 2 1 4 3b 02
check widths w25q40cl 4 2 4 6b 02
check widths w25q40cl 1 4 4 03 02
check widths w25q40cl 2 2 1 03 02
check widths gd25q40c 4 1 4 6b 02
check widths en25q40a 4 1 4 3b 02
check widths en25q40a 4 2 4 3b 02

test_fifo() {
	CONTROLLER="linux,fifo-size = <$2>; ${3:+linux,$3;}" flash "$1"
	noise data 1000
	blank expected 131072
	DATA=data gives "183" write 0xac 183
	DATA=data gives "1000" write 0x10ff 1000
	dd if=data of=expected bs=183 count=1 seek=$((0xac)) oflag=seek_bytes conv=notrunc
	dd if=data of=expected bs=1000 seek=$((0x10ff)) oflag=seek_bytes conv=notrunc
	cmp -n 131072 expected "$CHIP/array"
	DATA=back gives 131072 read 0 131072
	cmp expected back
}

for size in 16 32 64; do
	check fifo gd25q40c $size
	check fifo w25p10 $size no-mem-ops
	check fifo w25q40cl $size dirmap
done

test_fifo_shorter_than_unique_id() {
	CONTROLLER="linux,fifo-size = <8>;" flash "$1"
	logged "no unique ID"
	gives EOPNOTSUPP factory-read 0 16
	works
}
check fifo_shorter_than_unique_id gd25q40c

test_unique_id_in_pieces() {
	CONTROLLER="linux,fifo-size = <8>;" flash "$1"
	DATA=id gives 12 factory-read 0 12
	cmp id "$CHIP/unique_id"
}
check unique_id_in_pieces en25q40a

test_controller() {
	CONTROLLER="linux,$2; linux,strict-dma;" flash "$1"
	roundtrip 131072
	kernel_gives "0 20000" write 0x20000 20000
	kernel_gives "0 20000" read 0x20000 20000
	cmp -n 20000 -i 0:$((0x20000)) /dev/zero "$CHIP/array"
	[ -z "${3-}" ] || holds "$(value "$CHIP/stats" "$3") > 0"
	has_values "$BUS/stats" refused_buffers 0
}

check controller w25q40cl no-mem-ops
check controller en25q40a no-mem-ops
check controller gd25q40c dirmap dirmap_ops
check controller w25q16cl poll-status poll_status_calls

test_clock() {
	HZ=133000000 CONTROLLER="linux,clock-hz = <133000000>;" flash "$1"
	# The chip is identified at the board's rate.
	same "$(grep -vE '^(ff|05|ab|9f|90|5a): clock above' "$CHIP/violations")" ""
	put "$CHIP/violations" ""
	clear_counters
	works
	counted max_clock_hz "$2"
	same "$(dmesg | grep -c "spi-max-frequency is 133000000")" 1
}

check clock w25q40cl 104000000
check clock w25q16cl 50000000
check clock gd25q40c 120000000
check clock en25q40a 104000000
check clock w25p40 40000000

# Only the bytes from the first to the last that is not FFh, in each page.
test_blank_bytes_are_skipped() {
	flash "$1"
	blank image 1024
	printf 'a\377b' | dd of=image bs=1 seek=$((0x110)) conv=notrunc
	printf 'c' | dd of=image bs=1 seek=$((0x3ff)) conv=notrunc
	clear_counters
	DATA=image gives 1024 write 0 1024
	same "$(grep ^02 "$CHIP/log")" $'02 000110 3 1-1-1\n02 0003ff 1 1-1-1'
	cmp -n 1024 image "$CHIP/array"
}
check blank_bytes_are_skipped w25q40cl

test_usual_write_reads_nothing_back() {
	flash "$1"
	clear_counters
	gives "4096 0" write 0 4096 erase 0 4096
	counted op_02 16 op_06 17 op_03 0 op_6b 0
}
check usual_write_reads_nothing_back w25q16cl

# operations_in_a_short_write PART LINES BESIDE: beside 06h, 02h and the polls of 05h.
test_operations_in_a_short_write() {
	WIDTH=$2 flash "$1"
	gives 60 write 0 60
	clear_counters
	gives 60 write 256 60
	holds "$(value "$CHIP/stats" ops) - $(value "$CHIP/stats" op_05) - 2 == $3"
}
check operations_in_a_short_write w25q40cl 1 2
check operations_in_a_short_write w25q40cl 4 2
check operations_in_a_short_write en25q40a 1 1

slow_bus() {
	CONTROLLER='linux,op-cost-ns = <1000000>;' WIDTH=1 flash "$1"
	noise data 16384
	clear_counters
}

# Each page is over before its first poll, so all are read back, sixteen at a time.
test_slow_bus() {
	slow_bus "$1"
	DATA=data gives 16384 write 0 16384
	cmp -n 16384 data "$CHIP/array"
	counted op_02 64 op_03 4
	holds "$(value "$CHIP/stats" ops) < 64 * 7 / 2"
}
check slow_bus w25q40cl
check slow_bus en25q40a

# page_lost_on_a_slow_bus PART PAGE RETLEN: one byte of that page does not take.
test_page_lost_on_a_slow_bus() {
	slow_bus "$1"
	put "$CHIP/wont_program" "$(printf %x $(($2 * 256))) ff"
	kernel_gives "-5 $3" write 0 16384
	logged "$(printf 'chip ignored the write at 0x%06x' $(($2 * 256)))"
}
check page_lost_on_a_slow_bus w25q40cl 0 0
check page_lost_on_a_slow_bus w25q40cl 31 4096
check page_lost_on_a_slow_bus en25q40a 63 12288

test_qe_is_volatile() {
	flash "$1"
	status_is "$2"
	status_is 0 status_nv
	counted nv_status_writes 0 volatile_status_writes 1
	unbind_driver
	status_is 0
}
check qe_is_volatile w25q40cl 0x0200
check qe_is_volatile w25q16cl 0x0200
check qe_is_volatile gd25q40c 0x2200

test_no_qe_without_quad_wiring() {
	WIDTH=2 flash "$1"
	counted op_01 0
}
check no_qe_without_quad_wiring w25q40cl
check no_qe_without_quad_wiring gd25q40c

test_qe_without_volatile_writes() {
	board "$1"
	put "$CHIP/ignore_opcode" 50
	bind_driver
	status_is 0x0200 status_nv
	counted nv_status_writes 1
	works
	seen 6b
}
check qe_without_volatile_writes w25q16cl

test_qe_that_will_not_set() {
	board "$1"
	put "$CHIP/status_stuck_mask" 0200
	bind_driver
	logged "cannot set QE"
	clear_counters
	works
	used 3b 02
}
check qe_that_will_not_set w25q16cl
