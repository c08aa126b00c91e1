# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# MEMLOCK, MEMUNLOCK and MEMISLOCKED, and what a board can ask for at probe.

# shellcheck source=tools/testing/guest/lib/protection.sh
. "$TOP/tools/testing/guest/lib/protection.sh"

test_adds_and_takes_away() {
	WIDTH=1 flash "$1"
	gives '0 0' lock 0 0x10000 lock 0x10000 0x10000
	statuses 'SRP0 | TB | BP1'
	gives '0 0 1 1 0' lock 0x8000 0x38000 unlock 0x10000 0x30000 \
		is-locked 0 0x10000 is-locked 5 1 is-locked 0 0x10001
	statuses 'SRP0 | TB | BP0'
	gives '0 0' unlock 0 0x10000 is-locked 0 1
	statuses 0
	state wel 0
}

test_nothing_is_rounded() {
	WIDTH=1 flash_with 'TB | BP1' w25q40cl
	allow_logging
	gives 'EINVAL EINVAL EINVAL' lock 0 0x30000 lock 0x70000 0x10000 lock 0 0x3ffff
	no_status_write
	statuses 'TB | BP1'
	logged "cannot lock 0x000000-0x02ffff exactly"
	logged "protect are 0x000000-0x01ffff and 0x000000-0x03ffff"
	same "$(dmesg | grep -c 'exactly')" 3 "log lines"
}

test_refusals_are_rate_limited() {
	local calls=() i

	flash w25p40
	allow_logging
	for ((i = 0; i < 50; i++)); do
		calls+=(lock 0 0x10000)
	done
	mtd-call "$MTD" "${calls[@]}"
	same "$(dmesg | grep -c 'exactly')" 10 "log lines"
	no_status_write
}

test_through_partitions() {
	WIDTH=1 flash en25q40a "$(partitions 'boot 0 0x20000' 'env 0x20000 0x10000' \
		'data 0x30000 0x40000' 'keys 0x70000 0x10000')"
	MTD=$(partition env) gives EINVAL lock 0 0x10000
	no_status_write
	MTD=$(partition keys) gives '0 1 EROFS' lock 0 0x10000 is-locked 0 0x10000 write 0 1
	statuses 'SRP0 | BP0'
	MTD=$(partition data) gives '0 1' is-locked 0x3ffff 1 write 0x3ffff 1
	MTD=$(partition keys) gives 0 unlock 0 0x10000
	statuses 0
}

# The request starts in open flash, and only its end is protected.
test_refused_before_any_change() {
	local size block=0x10000

	size=$(part_size "$1")
	board "$1"
	noise old "$size"
	cp old "$CHIP/array"
	preset "$2"
	bind_driver
	gives 'EROFS EROFS EROFS' write $((size - block - 512)) 513 \
		erase $((size - 2 * block)) $((2 * block)) erase 0 "$size"
	cmp old "$CHIP/array"
	counted op_06 0
	status_is "$2" status_nv
}

test_sees_a_change_behind_its_back() {
	WIDTH=1 flash w25q16cl
	gives 1 write 0 1
	preset 'TB | BP0'
	gives 'EROFS 1' write 1 1 is-locked 0 0x10000
}

# keeps_other_bits PART BITS BYTES
test_keeps_other_bits() {
	local size

	size=$(part_size "$1")
	flash_with "$2" "$1"
	gives 0 lock $((size - 0x10000)) 0x10000
	statuses "$2 | BP0"
	counted last_status_write_bytes "$3"
	state wel 0
	gives 0 unlock 0 "$size"
	statuses "$2"
	counted last_status_write_bytes "$3"
}

# The other spelling of the same range stays, too.
test_no_change_is_no_write() {
	WIDTH=1 flash_with 'SRP0 | CMP | BP1 | BP0' "$1"
	gives '0 0 0' lock 0 0x40000 lock 0x1000 0x1000 unlock 0x40000 0x40000
	unbind_driver
	preset 0
	bind_driver
	gives '0 0' unlock 0 0x80000 unlock 0x1000 0x1000
	no_status_write
}

test_cmp_comes_last() {
	WIDTH=1 flash w25q40cl
	gives 0 lock 0 0x60000
	statuses 'SRP0 | CMP | BP1'
	gives 0 unlock 0x40000 0x20000
	statuses 'SRP0 | TB | BP1 | BP0'
}

test_unprinted_pattern_is_not_repeated() {
	WIDTH=1 flash_with 'SRP0 | CMP | BP2' w25q40cl
	shows protected_range none
	gives '1 0' write 0 1 unlock 0 0x80000
	statuses 0
}

# other_none PART STATUS: nothing is protected, yet the chip would ignore a chip erase.
test_other_none() {
	WIDTH=1 flash_with "$2" "$1"
	shows protected_range none
	gives '1 0 0' write 0 1 erase 0 0x80000 unlock 0 0x10000
	counted op_c7 0 op_01 0
	blank blank 524288
	cmp blank "$CHIP/array"
	gives 0 unlock 0 0x80000
	statuses 0
}

test_no_wp() {
	WIDTH=1 flash "$1" 'no-wp;'
	put "$CHIP/wp" 0
	gives 0 lock 0x70000 0x10000
	statuses BP0
	fails_with 'not permitted' choose status_mode hardware
	gives 0 unlock 0 0x80000
	statuses 0
}

# at_probe PART PROPERTIES BEFORE AFTER; a second probe has nothing left to write.
at_probe() {
	WIDTH=1 flash_with "$3" "$1" "$2"
	statuses "$4"
	clear_counters
	power_cycle
	statuses "$4"
	no_status_write
}

test_probe_leaves_protection() {
	at_probe "$1" '' 'SRP0 | BP1 | BP0' 'SRP0 | BP1 | BP0'
}

test_board_locks() {
	at_probe w25q16cl 'linux,lock-range = <0 0x4000>;' 0 'SRP0 | SEC | TB | BP1 | BP0'
}

test_board_adds() {
	at_probe w25q40cl 'linux,lock-range = <0 0x10000>;' 'TB | BP1' 'SRP0 | TB | BP1'
}

test_board_unlocks() {
	at_probe "$1" 'linux,unlock;' 'SRP0 | BP1 | BP0' 0
}

test_board_sets_exactly() {
	at_probe en25q40a 'linux,unlock; linux,lock-range = <0 0x10000>;' \
		'SRP0 | BP1' 'SRP0 | TB | BP0'
}

test_board_locks_without_wp() {
	at_probe w25p20 'no-wp; linux,lock-range = <0x20000 0x20000>;' 0 BP1
}

test_board_asks_the_impossible() {
	allow_logging
	at_probe w25p40 'linux,unlock; linux,lock-range = <0 0x10000>;' BP0 BP0
	logged "linux,lock-range 0x000000-0x00ffff"
	gives 1 write 0 1
}

test_board_range_is_not_in_the_chip() {
	board w25p20 "linux,lock-range = <${1//,/ }>;"
	fails_with 'Invalid argument' bind_driver
	logged linux,lock-range
	no_status_write
}

test_board_meets_a_frozen_register() {
	allow_logging
	WIDTH=1 board gd25q40c 'linux,unlock;'
	preset 'SRP0 | BP0'
	put "$CHIP/wp" 0
	bind_driver
	logged "/WP must be low"
	statuses 'SRP0 | BP0'
	gives 1 write 0 1
}

for part in "${OTP_PARTS[@]}"; do
	check adds_and_takes_away "$part"
done
check nothing_is_rounded
check refusals_are_rate_limited
check through_partitions
for part in "${OTP_PARTS[@]}" w25p20 w25p40; do
	check refused_before_any_change "$part" BP0
done
check refused_before_any_change w25p10 0x0c
check sees_a_change_behind_its_back
check keeps_other_bits w25q40cl 0x2a00 2
check keeps_other_bits w25q16cl 0x1200 2
check keeps_other_bits gd25q40c 0x0600 2
check keeps_other_bits en25q40a WPDIS 1
check keeps_other_bits w25p20 0 1
check keeps_other_bits w25p40 0 1
check no_change_is_no_write w25q40cl
check no_change_is_no_write gd25q40c
check cmp_comes_last
check unprinted_pattern_is_not_repeated
check other_none gd25q40c 0x401c
check other_none en25q40a TB
for part in w25q40cl en25q40a w25p40; do
	check no_wp "$part"
	check probe_leaves_protection "$part"
	check board_unlocks "$part"
done
check board_locks
check board_adds
check board_sets_exactly
check board_locks_without_wp
check board_asks_the_impossible
for range in 0x30000,0x20000 0x10000,0xffff0000 0,0 0; do
	check board_range_is_not_in_the_chip "$range"
done
check board_meets_a_frozen_register
