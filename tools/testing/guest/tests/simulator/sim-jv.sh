# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2153
# The simulated W25Q JV parts against values copied from their datasheets.

# shellcheck source=tools/testing/guest/lib/simulator.sh
. "$TOP/tools/testing/guest/lib/simulator.sh"

declare -A SIZE=([w25q16jv]=0x200000 [w25q32jv]=0x400000 [w25q64jv]=0x800000
	[w25q128jv]=0x1000000)

# locked RANGE...
locked() {
	local ranges

	mapfile -t ranges <"$CHIP/block_locks"
	same "${ranges[*]}" "$*" block_locks
}

power_cycle() {
	put "$CHIP/power" cycle
	sleep 0.005
}

# identity PART JEDEC DEVICE STATUS DENSITY CHIP_ERASE: the last two as SFDP has them.
test_identity() {
	local size=${SIZE[${1%-m}]} last

	chip "$1"
	answers "9f r3" "$2"
	answers "90 000000 r2; 92 x2 000000 f0 r4; ab 000000 r2" "ef$3ef$3ef$3$3$3"
	answers "05 r1; 35 r1; 15 r1" "$4"
	answers "5a 000000 00 r17" 53464450050100ff00050110800000ffff
	answers "5a 000080 00 r16" "e520f9ffffffff${5}44eb086b083b42bb"
	answers "5a 000090 00 r16" feffffffffff0000ffff40eb0c200f52
	answers "5a 0000a0 00 r16" "10d800003602a60082ea14${6}e9637633"
	answers "5a 0000b0 00 r17" 7a757a75f7a2d55c19f74dffe930f880ff
	breaks "5a 000100 00 r1" "SFDP address"
	same "$(stat -c %s "$CHIP/array")" $((size))
	printf -v last %06x $((size - 1))
	locked "0x000000-0x$last"
}

test_unique_id_repeats() {
	chip w25q64jv
	printf 12345678 >"$CHIP/unique_id"
	answers "4b 00000000 r10" 31323334353637383132
	put "$CHIP/traits" vendor-models
	answers "9f r4; 4b 00000000 r10" ef4017ff31323334353637383132
	put "$CHIP/traits" short-unique-id
	answers "4b 00000000 r10" 3132333435363738ffff
}

test_another_identity() {
	chip w25q128jv
	put "$CHIP/jedec_id" ef8018
	printf 'SFDP\x0a' >"$CHIP/sfdp"
	power_cycle
	answers "9f r3; 5a 000004 00 r2" ef80180a01
}

test_smaller_than_its_id() {
	local erase

	quick_chip w25q64jv
	put "$CHIP/jedec_id" ef4018
	answers "9f r3; 5a 000084 00 r4" ef4018ffffff03
	for erase in 20 52 d8; do
		answers "06; 02 800000 5aa5; 03 000000 r2" 5aa5
		answers "03 800000 r2; 03 7fffff r2; eb x4 800001 f0 0000 r1" 5aa5ff5aa5
		answers "06; $erase 800000; 03 000000 r2" ffff
	done
}

test_starting_traits() {
	chip w25q32jv
	same "$(<"$CHIP/traits")" lasting-50h,suspend-clears-wel,wrap-needs-qe,ids-once,early-status
}

# The longest list that the file can show.
test_every_trait_at_once() {
	local rest

	printf -v rest ,%s drops-second-byte refuses-second-byte no-lock-down instant-status \
		early-wel-clear short-unique-id wp-despite-qe block-lock-keeps-wel \
		block-lock-needs-wps no-block-lock-in-suspend reset-keeps-lock-down \
		otp-lock-always-stored unlisted-selects-all undefined-bits-set aligned-quad-reads \
		no-sus wel-clears-first busy-clears-first
	chip w25q32jv
	put "$CHIP/traits" "vendor-models$rest"
	contains "$(<"$CHIP/traits")" "strict-chip-erase$rest"
}

# times PART SECONDS: of a chip erase, whose maximum is five times that.
test_times() {
	local operation

	chip "$1"
	for operation in 0100:10000 3100:10000 1160:10000 020000000000:400 420010000000:400 \
		20000000:45000 44001000:45000 52000000:120000 d8000000:150000 "60:${2}000000"; do
		clear_counters
		raw "06; ${operation%:*}"
		sleep "$2.1"
		counted busy_ns "${operation#*:}000"
	done
	put "$CHIP/time_percent" 500
	raw "06; c7"
	sleep $(($2 * 5 - 1))
	state busy 1
	sleep 1.1
	state busy 0
}

test_waits() {
	chip w25q32jv
	breaks "b9; ab" "too soon"
	answers "05 r1; 15 r1" ffff
	breaks "3d 000000 r1" "deep power-down"
	breaks 66 "deep power-down"
	breaks "ab; 15 r1" "too soon"
	breaks "66; 99; 05 r1" "too soon"
	put "$CHIP/power" cycle
	sleep 0.004
	breaks 06 power-up
	sleep 0.001
	answers "06; 05 r1" 02
}

# Status

test_fixed_qe() {
	quick_chip w25q16jv
	raw "06; 01 00 00; 06; 31 00; 50; 31 00"
	status_is 0x0200
	put "$CHIP/status" 0
	power_cycle
	status_is 0x0200
	status_is 0x0200 status_nv
	answers "94 x4 000000 f0 0000 r2" ef14
}

test_writable_qe() {
	quick_chip w25q16jv-m
	breaks "6b 000000 00 x4 r1" "QE clear"
	breaks "06; 32 000000 x4 00" "QE clear"
	raw "04; 50; 31 02; 06; 32 000000 x4 12"
	answers "6b 000000 00 x4 r1" 12
	status_is 0 status_nv
	raw "06; 31 02"
	status_is 0x0200 status_nv
	raw "06; 01 00 00"
	status_is 0
}

# Only a real device has wiring, so this goes through spidev, on one line.
test_qe_on_one_line() {
	local cs

	controller "w25q32jv w25q32jv-m" "$(spidev_node 0) $(spidev_node 1)"
	for cs in 0 1; do
		select_chip $cs
		bind_driver spidev
		printf '\x50' >"/dev/spidev${DEVICE#spi}"
		printf '\x31\x02' >"/dev/spidev${DEVICE#spi}"
		status_is 0x0200
	done
	broke "QE set"
}

test_each_status_byte() {
	quick_chip w25q64jv-m
	put "$CHIP/traits" none
	raw "06; 31 42; 06; 01 04"
	answers "05 r2; 35 r2; 15 r2" 040442426060
	raw "06; 11 ff"
	same "$(<"$CHIP/status3") $(<"$CHIP/status3_nv")" "0x64 0x64"
	same "$(<"$CHIP/status") $(<"$CHIP/status_nv")" "0x4204 0x4204"
	raw "06; 01 00 00"
	answers "05 r1; 35 r1; 15 r1" 000064
	counted nv_status_writes 4 nv_status3_writes 1
	breaks "11 00" "without WEL"
	breaks "06; 11 00 00" "wrong length"
	breaks "06; 31 00 00" "wrong length"
	breaks "06; 01 00 00 00" "wrong length"
	raw "06; 01 ff ff"
	status_is 0x7bfc
	status_is 0x64 status3
}

test_volatile_third_byte() {
	chip w25q128jv
	answers "50; 11 04; 05 r1; 15 r1" 0004
	status_is 0x60 status3_nv
	counted volatile_status_writes 1 nv_status3_writes 0
	raw "66; 05 r1; 99"
	status_is 0x04 status3
	raw "66; 99"
	status_is 0x60 status3
	raw "50; 11 04"
	power_cycle
	status_is 0x60 status3

	put "$CHIP/traits" none
	answers "06; 11 24; 05 r1; 15 r1" 0360
	sleep 0.011
	power_cycle
	answers "15 r1" 24
}

test_status_files() {
	chip "w25q16jv w25q16cl"
	raw "50; 11 20"
	put "$CHIP/status" 0x04
	status_is 0x20 status3
	status_is 0x60 status3_nv
	raw "50; 01 08"
	put "$CHIP/status3" 0xff
	status_is 0x64 status3
	status_is 0x64 status3_nv
	status_is 0x0208
	status_is 0x0204 status_nv
	fails_with Invalid put "$CHIP/status3" 0x100
	fails_with Invalid put "$CHIP/block_locks" some

	put "$CHIP/status_stuck_mask" 040000
	put "$CHIP/corrupt_status" "200000 1"
	answers "50; 11 00; 05 r1; 15 r1; 15 r1" 082404

	select_chip 1
	put "$CHIP/status3" 0x64
	put "$CHIP/block_locks" all
	status_is 0 status3
	locked none
	answers "15 r1; 3d 000000 r1; 06; 98; 11 00; 05 r1" ffff02
	counted ignored 4
}

test_undefined_bits() {
	chip w25q32jv
	put "$CHIP/traits" undefined-bits-set
	answers "05 r1; 35 r1; 15 r1; 3d 000000 r1; 06; 98; 3d 000000 r1" 0006fbfffe
	status_is 0x60 status3
}

test_srl() {
	local srp

	quick_chip w25q32jv
	for srp in 00 80; do
		raw "06; 01 $srp 01" "66; 99" "06; 01 04 00; 06; 31 00; 06; 11 04; 04"
		status_is "0x03$srp"
		status_is 0x60 status3
		power_cycle
		status_is "0x02$srp"
		status_is "0x02$srp" status_nv
	done

	raw "50; 31 01; 66; 99"
	status_is 0x0280
	put "$CHIP/traits" reset-keeps-lock-down
	raw "50; 31 01; 66; 99"
	status_is 0x0380
	power_cycle
	status_is 0x0280
}

# wp_pin PART TRAITS STATUS ANSWER: to writes of BP0 and WPS with /WP low.
test_wp_pin() {
	quick_chip "$1"
	put "$CHIP/traits" "$2"
	put "$CHIP/status" "$3"
	put "$CHIP/wp" 0
	answers "06; 01 84; 06; 11 64; 04; 05 r1; 15 r1" "$4"
	put "$CHIP/wp" 1
	answers "06; 01 88; 05 r1" 88
}

test_security_registers() {
	quick_chip w25q128jv
	put "$CHIP/status3" 0x64
	raw "06; 42 0030ff 12" "06; 42 003000 34" "06; 42 001000 56" "06; 44 001000"
	answers "48 0030ff 00 r2; 48 001000 00 r1" 1234ff
	breaks "48 000000 00 r1" "no security register"
	raw "06; 31 20; 06; 31 00"
	state otp_locked 4
	breaks "06; 44 003000" locked
	breaks "06; 42 003001 00" locked

	raw "04; 50; 31 08"
	state otp_locked 5
	power_cycle
	state otp_locked 4
	put "$CHIP/traits" otp-lock-always-stored
	raw "50; 31 48"
	status_is 0x2a00 status_nv
}

# Protection

# protects SIZE STATUS FIRST END: exactly that range resists a program.
protects() {
	local at status operations="" expected=""

	printf -v status %x "$2"
	put "$CHIP/status" "$status"
	for at in 0 $(($3 - 1)) "$3" $(($4 - 1)) "$4" $(($1 - 1)); do
		((at >= 0 && at < $1)) || continue
		printf -v operations "%s06; 02 %06x ff; 05 r1; " "$operations" "$at"
		# A refused program leaves WEL set.
		printf -v expected %s%02x "$expected" $(($2 & 0xff | (at >= $3 && at < $4) * 2))
	done
	answers "${operations}04" "$expected"
	put "$CHIP/violations" ""
}

# rows PART KIB...: the density column for SEC=0, BP=000 to 111, and then for SEC=1.
test_rows() {
	local size=$((SIZE[$1])) row=0 kib bits bytes

	quick_chip "$1"
	for kib in "${@:2}"; do
		bits=$(((row & 8) << 3 | (row & 7) << 2))
		((++row))
		if [ "$kib" = - ]; then
			put "$CHIP/status" 0
			printf -v bits %02x $bits
			breaks "06; 01 $bits 00" "does not list"
			breaks "06; 31 40" "does not list"
			continue
		fi
		raw "$(printf '06; 01 %02x 00; 06; 31 40' "$bits")"
		counted violations 0
		bytes=$((kib * 1024))
		protects $size "$bits" $((size - bytes)) $size
		protects $size $((bits | 0x20)) 0 $bytes
		protects $size $((bits | 0x4000)) 0 $((size - bytes))
		protects $size $((bits | 0x4020)) $bytes $size
	done
}

test_unlisted_pattern() {
	quick_chip w25q32jv
	protects $((0x400000)) $((0x78)) 0 $((0x8000))
	put "$CHIP/traits" unlisted-selects-all
	protects $((0x400000)) $((0x78)) 0 $((0x400000))
	protects $((0x400000)) $((0x4078)) 0 0
	protects $((0x400000)) $((0x74)) 0 $((0x8000))
}

test_chip_erase() {
	quick_chip w25q16jv
	put "$CHIP/status" 0x44
	breaks "06; c7" protected
	breaks "06; d8 1f0000" protected
	put "$CHIP/status" 0x401c
	answers "06; 02 000000 00; 06; c7; 03 000000 r1" ff
}

# lock_map PART LAST: the top byte of the address of the last block.
test_lock_map() {
	local before

	printf -v before %02x $((0x$2 - 1))
	chip "$1"
	raw "06; 98"
	locked none
	raw "06; 36 00f123; 06; 36 02abcd; 06; 36 ${before}ffff; 06; 36 ${2}1fff"
	locked 0x00f000-0x00ffff 0x020000-0x02ffff "0x${before}0000-0x${before}ffff" \
		"0x${2}1000-0x${2}1fff"
	answers "3d 00efff r1; 3d 00f000 r1; 3d 010000 r1; 3d 020000 r2; 3d 030000 r1" 000100010100
	raw "06; 36 010000; 06; 39 ${before}0000; 06; 39 ${2}1000"
	locked 0x00f000-0x02ffff
	raw "06; 7e; 06; 39 000000; 06; 39 ${2}ffff"
	locked "0x001000-0x${2}efff"
	counted block_lock_writes 11 busy_ns 0
}

test_locks_protect() {
	local operation

	quick_chip w25q32jv
	raw "06; 02 000000 00; 06; 02 008000 00; 06; 02 009000 00; 06; 02 010000 00"
	put "$CHIP/status3" 0x64
	for operation in "02 200000 00" "32 200000 x4 00" "20 200000" "52 200000" "d8 200000" c7; do
		breaks "06; $operation" protected
	done

	# With WPS set the BP bits count for nothing, even to a strict chip.
	put "$CHIP/status" 0x1c
	put "$CHIP/traits" strict-chip-erase
	raw "06; 98; 06; 36 009000"
	for operation in "20 009000" "52 008000" "d8 000000" c7; do
		breaks "06; $operation" protected
	done
	answers "03 000000 r1; 03 008000 r1; 03 009000 r1; 03 010000 r1" 00000000
	raw "06; 52 000000; 06; 20 008000; 06; d8 010000"
	answers "03 000000 r1; 03 008000 r1; 03 009000 r1; 03 010000 r1" ffff00ff
	answers "06; 39 009000; 06; c7; 03 009000 r1" ff
}

test_locks_return() {
	chip w25q16jv
	put "$CHIP/block_locks" none
	raw b9 ab "50; 11 04; 50; 11 00"
	locked none
	raw "66; 99"
	locked 0x000000-0x1fffff
	put "$CHIP/block_locks" none
	power_cycle
	locked 0x000000-0x1fffff
	raw "06; 98"
	put "$CHIP/block_locks" all
	locked 0x000000-0x1fffff
}

test_lock_rules() {
	local operation

	chip w25q16jv
	for operation in "36 010000" "39 010000" 7e 98; do
		breaks "$operation" "without WEL"
		breaks "06; $operation 00; 04" "too long"
	done
	breaks "06; 39 0100; 04" "cut short"
	breaks "50; 98; 66; 99" "without WEL"
	raw "06; 20 000000"
	breaks 98 "while busy"
	breaks "3d 000000 r1" "while busy"
	sleep 0.05
	locked 0x000000-0x1fffff
	counted block_lock_writes 0

	# Neither SRL nor /WP guards them, and address bits above the size do not count.
	put "$CHIP/status" 0x0180
	put "$CHIP/wp" 0
	answers "06; 39 e10000; 3d 010000 r1; 3d 210000 r1" 0000
}

test_locks_and_wel() {
	local operation

	chip w25q16jv
	for operation in "36 010000" "39 010000" 7e 98; do
		put "$CHIP/traits" none
		answers "06; $operation; 05 r1" 00
		put "$CHIP/traits" block-lock-keeps-wel
		answers "06; $operation; 05 r1" 02
	done
}

test_locks_need_wps() {
	chip w25q16jv
	put "$CHIP/traits" block-lock-needs-wps
	answers "06; 98; 05 r1; 3d 000000 r1" 0201
	put "$CHIP/status3" 0x04
	answers "98; 05 r1; 3d 000000 r1" 0000
}

test_erase_suspend() {
	local operation

	chip w25q64jv
	put "$CHIP/status3" 0x64
	raw "06; 39 010000; 06; 02 010000 00"
	sleep 0.001
	raw "06; d8 010000; 75"
	sleep 0.001
	answers "05 r1; 35 r1; 15 r1" 008264
	raw "06; 39 020000; 06; 36 010000"
	for operation in "01 00" "31 02" "11 60" "20 020000" "52 020000" "d8 020000" c7 \
		"44 001000"; do
		breaks "06; $operation" suspend
	done
	raw "06; 02 020000 5a"
	sleep 0.001
	put "$CHIP/traits" no-block-lock-in-suspend
	answers "06; 36 020000; 3d 020000 r1" 00
	breaks "ab; 7a; 75" "too soon"
	sleep 0.151
	answers "03 010000 r1; 03 020000 r1" ff5a
}

test_program_suspend() {
	local operation

	chip w25q64jv
	raw "06; 02 000000 00; 75"
	sleep 0.001
	for operation in "11 60" "02 010000 00" "32 010000 x4 00" "42 001000 00"; do
		breaks "06; $operation" suspend
	done
	answers "06; 20 010000; 05 r1" 03
	sleep 0.046
	breaks "66; 99" reset
	state suspended 0
	raw "06; c7; 75"
	state suspended 0 busy 1
}

# Reads, and the array

test_reads() {
	quick_chip w25q128jv
	raw "06; 02 fffffc 12345678; 06; 02 000000 9a"
	answers "03 fffffd r4; 0b fffffd 00 r4" 3456789a3456789a
	answers "3b fffffd 00 x2 r2; bb x2 fffffd f0 r2" 34563456
	answers "6b fffffd 00 x4 r2; eb x4 fffffd ff 0000 r2" 34563456
	answers "e7 x4 fffffc f0 00 r1; e3 x4 fffff0 f0 r1" ffff
	answers "77 x4 000000 00; eb x4 ffffff f0 0000 r2; 66; 99" 78ff
	breaks "eb x4 fffffc 00 0000 r1" "mode byte"
	breaks "bb x2 fffffc 50 r1" "mode byte"
	answers "eb x4 fffffc a5 0000 r1; x4 fffffd 00 0000 r1; 05 r1" 123400

	put "$CHIP/traits" aligned-quad-reads
	answers "6b fffffc 00 x4 r1; 3b fffffd 00 x2 r1" 1234
	breaks "6b fffffd 00 x4 r1" unaligned
	answers "eb x4 fffffe f0 0000 r1" 12
	broke unaligned
}

# clock HZ OPCODE [RULE]
test_clock() {
	CONTROLLER='linux,clock-hz = <200000000>;' controller w25q64jv "$(HZ=$1 spidev_node 0)"
	bind_driver spidev
	printf %b "\\x$2\\0\\0\\0\\0" >"/dev/spidev${DEVICE#spi}"
	counted max_clock_hz "$1"
	[ -z "${3-}" ] || broke "$3"
}

free_kib() {
	local free

	free=$(value /proc/meminfo MemFree:)
	echo "${free% kB}"
}

# Four chips of 16 MiB, each filled and erased. Freed pages take a while to show as free.
test_memory() {
	local before cs

	noise image 16777216
	blank erased 16777216
	before=$(free_kib)
	chip "w25q128jv w25q128jv w25q128jv w25q128jv"
	holds "$before - $(free_kib) < 8192"
	for cs in 0 1 2 3; do
		select_chip $cs
		put "$CHIP/time_percent" 0
		cat image >"$CHIP/array"
		cmp image "$CHIP/array"
		raw "06; c7"
		cmp erased "$CHIP/array"
	done
	holds "$before - $(free_kib) < 40960"
	rm image erased
}

test_cut_chip_erase() {
	chip w25q128jv
	noise before 65536
	cat before >"$CHIP/array"
	put "$CHIP/time_percent" 500
	raw "06; c7"
	sleep 100
	power_cycle
	fails_with differ cmp -n 65536 before "$CHIP/array"
	answers "05 r1; 03 ffffff r1" 00ff
}

test_spi_nor() {
	HZ=133000000 CONTROLLER='linux,clock-hz = <133000000>;' board "$1" "m25p,fast-read;"
	if ! bind_driver spi-nor; then
		[[ $1 == *-m && $(uname -r) == 5.* ]] || fail "spi-nor did not bind"
		skip "this kernel's spi-nor does not know the part"
	fi
	same "$(<"/sys/class/mtd/${MTD##*/}/size")" $((SIZE[${1%-m}]))
	works
	counted max_clock_hz 133000000

	# For the other IDs it parses the table, and sets QE as that says.
	[[ $1 != @(w25q32jv|w25q64jv*) ]] || return 0
	# Linux 5.10 lists EF4018 without quad reads, and so parses no table for it.
	[[ $1 != w25q128jv || $(uname -r) != 5.* ]] || return 0
	seen eb
	status_is 0x0200
	! kernel_has spi-nor-sysfs || cmp -n 192 "$SYSFS/spi-nor/sfdp" "$CHIP/sfdp"
}

check identity w25q16jv ef4015 14 000260 00 b3
check identity w25q32jv ef4016 15 000260 01 c2
check identity w25q64jv ef4017 16 000260 03 c4
check identity w25q128jv ef4018 17 000260 07 c9
check identity w25q16jv-m ef7015 14 000060 00 b3
check identity w25q32jv-m ef7016 15 000060 01 c2
check identity w25q64jv-m ef7017 16 000060 03 c4
check identity w25q128jv-m ef7018 17 000060 07 c9
check times w25q16jv 5
check times w25q32jv-m 10
check times w25q64jv 20
check times w25q128jv-m 40
check wp_pin w25q16jv none 0x0280 8464
check wp_pin w25q16jv wp-despite-qe 0x0280 8060
check wp_pin w25q16jv wp-despite-qe 0x0200 8460
check wp_pin w25q16jv-m none 0x0080 8060
check wp_pin w25q16jv-m wp-despite-qe 0x0280 8464
check rows w25q16jv 0 64 128 256 512 1024 2048 2048 0 4 8 16 32 32 2048 2048
check rows w25q32jv 0 64 128 256 512 1024 2048 4096 0 4 8 16 32 32 - 4096
check rows w25q64jv 0 128 256 512 1024 2048 4096 8192 0 4 8 16 32 32 - 8192
check rows w25q128jv 0 256 512 1024 2048 4096 8192 16384 0 4 8 16 32 32 - 16384
check lock_map w25q16jv 1f
check lock_map w25q32jv-m 3f
check lock_map w25q64jv-m 7f
check lock_map w25q128jv ff
check clock 50000000 03
check clock 51000000 03 clock
check clock 133000000 0b
check clock 134000000 0b clock
for name in unique_id_repeats another_identity starting_traits every_trait_at_once waits \
	fixed_qe writable_qe qe_on_one_line each_status_byte volatile_third_byte status_files \
	undefined_bits srl security_registers unlisted_pattern chip_erase locks_protect \
	locks_return lock_rules locks_and_wel locks_need_wps erase_suspend program_suspend \
	reads memory cut_chip_erase smaller_than_its_id; do
	check "$name"
done
for part in w25q{16,32,64,128}jv{,-m}; do
	check spi_nor "$part"
done
