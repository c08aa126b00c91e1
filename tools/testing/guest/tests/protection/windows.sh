# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# An unlock that the chip cannot express opens a window in the protected range.

# shellcheck source=tools/testing/guest/lib/protection.sh
. "$TOP/tools/testing/guest/lib/protection.sh"

ALL='BP2 | BP1 | BP0'
BOOT='TB | BP1 | BP0'
WINDOW=(0x10000 0x10000)

# unchanged: both copies of the status are as they were before the window.
unchanged() {
	statuses "$live" "$stored"
}

# with_window STATUS PART [PROPERTIES]: the second block is open.
with_window() {
	flash_with "$@"
	put "$CHIP/time_percent" 10
	live=$(($(<"$CHIP/status") & ~0x2000)) stored=$1
	clear_counters
	gives 0 unlock "${WINDOW[@]}"
	shows unlocked_window 0x010000-0x01ffff
	unchanged
}

# lock_comes_back PART: with the call, or soon after where that takes a stored write.
lock_comes_back() {
	[[ $1 != @(w25p*|en25*) ]] || sleep 2
	unchanged
}

is_closed() {
	shows unlocked_window none
	gives '1 EROFS EROFS' is-locked "${WINDOW[@]}" write 0x18000 1 erase "${WINDOW[@]}"
	unchanged
}

# life PART LINES [PROPERTY]
test_life() {
	local size

	size=$(part_size "$1")
	WIDTH=$2 with_window "SRP0 | $ALL" "$1" "${3:+linux,$3;}"
	logged "until the driver is unbound"
	noise old "$size"
	cp old "$CHIP/array"

	clear_counters
	gives '1 1 0 0 0 0 EROFS EROFS EROFS EROFS 16' is-locked 0 0x10000 is-locked 0xffff 1 \
		is-locked 0x10000 1 is-locked 0x1ffff 1 is-locked 0xffff 2 is-locked 0 "$size" \
		write 0xffff 1 write 0xffff 2 erase 0 0x20000 erase 0 "$size" read 0x10000 16
	[ "$1" = w25p10 ] || gives '1 EROFS EROFS EROFS' is-locked 0x20000 1 \
		write 0x20000 1 write 0x1ffff 2 erase 0x10000 0x20000
	counted op_01 0 op_06 0

	DATA=old gives '0 65536' erase "${WINDOW[@]}" write "${WINDOW[@]}"
	cmp -n 65536 -i 0:65536 old "$CHIP/array"
	cmp -n 65536 old "$CHIP/array"
	cmp -i 131072 old "$CHIP/array"
	lock_comes_back "$1"
	state busy 0 wel 0

	gives 0 lock "${WINDOW[@]}"
	is_closed
	[[ $1 == @(w25p*|en25*) ]] || counted nv_status_writes 0
}

# A driver that lowered the protection for each page would wear these parts out.
test_wear_of_one_call() {
	WIDTH=1 with_window "$ALL" "$1"
	clear_counters
	gives 4096 write 0x10000 4096
	sleep 2
	counted nv_status_writes 2
}

test_edges_are_exact_to_the_byte() {
	WIDTH=1 flash_with "$BOOT" "$1"
	gives '0 1 0 0 1' unlock 0x18001 0x1000 \
		is-locked 0x18000 1 is-locked 0x18001 1 is-locked 0x19000 1 is-locked 0x19001 1
	shows unlocked_window 0x018001-0x019000
	gives 'EROFS 1 1 EROFS EROFS EROFS' write 0x18000 1 write 0x18001 1 write 0x19000 1 \
		write 0x19001 1 erase 0x18000 0x1000 erase 0x19000 0x1000
	raw '03 018000 r3; 03 018fff r3'
	same "$(<"$CHIP/raw")" ff00ffff00ff
	sleep 2
	statuses "$BOOT"
}

test_reaches_into_open_flash() {
	WIDTH=1 flash_with "$BOOT" "$1"
	gives '0 2 0 EROFS' unlock 0x30000 0x20000 write 0x3ffff 2 erase 0x50000 0x10000 \
		write 0x2ffff 2
	raw '03 03fffe r4'
	same "$(<"$CHIP/raw")" ff0000ff
	sleep 2
	statuses "$BOOT"
}

# The chip would take any write now; the driver must not.
test_others_stay_out_meanwhile() {
	WIDTH=1 with_window "$ALL" "$1"
	put "$CHIP/time_percent" 100
	mtd-call "$MTD" erase "${WINDOW[@]}" >result &
	sleep 0.05
	state busy 1
	[[ $1 == @(w25p*|en25*) ]] || status_is "($ALL)" status_nv
	gives '1 EROFS EROFS' is-locked 0 1 write 0 1 write 0x20000 1
	wait $!
	same "$(<result)" 0
	counted programmed_bytes 0
	lock_comes_back "$1"
}

test_power_cut_leaves_the_lock() {
	WIDTH=1 with_window "SRP0 | $BOOT" "$1"
	put "$CHIP/cut_after" 1
	[[ $(mtd-call "$MTD" erase "${WINDOW[@]}") == E* ]]
	state powered 0
	power_cycle
	is_closed
	counted nv_status_writes 0
}

test_unbind_closes_it() {
	WIDTH=1 with_window "$ALL" "$1"
	gives 1 write 0x10000 1
	unbind_driver
	unchanged
	bind_driver
	is_closed
}

test_outlasts_a_system_suspend() {
	with_window "$BOOT" "$1"
	put "$BUS/off_in_suspend" 1
	suspend_and_resume
	unchanged
	gives '1 EROFS' write 0x10000 1 write 0xffff 1
	lock_comes_back "$1"
}

test_in_a_volatile_lock() {
	WIDTH=1 flash_with 'TB | BP0' "$1" 'no-wp;'
	choose volatile_protection 1
	gives 0 lock 0 0x40000
	choose volatile_protection 0
	gives '0 1 EROFS' unlock "${WINDOW[@]}" write 0x10000 1 write 0x20000 1
	statuses "$BOOT" 'TB | BP0'
}

test_wp_forbids_it() {
	WIDTH=1 flash_with "SRP0 | $ALL" "$1"
	live="SRP0 | $ALL" stored=$live
	put "$CHIP/wp" 0
	gives EPERM unlock "${WINDOW[@]}"
	is_closed

	put "$CHIP/wp" 1
	gives 0 unlock "${WINDOW[@]}"
	put "$CHIP/wp" 0
	[[ $(mtd-call "$MTD" write 0x10000 1) == @(EPERM|EROFS) ]]
	counted programmed_bytes 0
	unchanged
	at_rest
}

test_lock_down_forbids_it() {
	WIDTH=1 flash_with "$ALL" "$1"
	live="SRP1 | $ALL" stored=$ALL
	choose status_mode power-cycle
	gives EPERM unlock "${WINDOW[@]}"
	is_closed
}

test_several_at_a_time() {
	WIDTH=1 with_window "$ALL" "$1"
	gives '0 2' unlock 0x20000 0x10000 write 0x1ffff 2
	shows unlocked_window 0x010000-0x02ffff
	gives '0 0 1 1' unlock 0x50000 0x10000 is-locked 0x10000 1 write 0x10000 1 write 0x50000 1
	gives '0 EROFS' lock 0x18000 0x1000 write 0x18000 1
	same "$(xargs <"$SYSFS/spi-nor25/unlocked_window")" \
		'0x010000-0x017fff 0x019000-0x02ffff 0x050000-0x05ffff'
	unchanged
}

test_other_locks_and_unlocks() {
	WIDTH=1 with_window "$BOOT" "$1" 'no-wp;'
	gives 'EINVAL 1' lock 0x40000 0x1000 write 0x10000 1
	lock_comes_back "$1"
	gives '0 1' unlock 0 0x80000 write 0 1
	statuses 0
	shows unlocked_window none
	# What the chip can express needs no window, and the old one does not come back.
	gives '0 0 EROFS' lock 0 0x40000 unlock 0x20000 0x20000 write 0x10001 1
	statuses 'TB | BP1'
	shows unlocked_window none
}

test_through_a_partition() {
	WIDTH=1 flash_with "$BOOT" "$1" "$(partitions 'spl 0 0x10000' 'env 0x10000 0x10000')"
	MTD=$(partition env) gives '0 0 1' unlock 0 0x10000 is-locked 0 0x10000 write 0 1
	shows unlocked_window 0x010000-0x01ffff
	MTD=$(partition spl) gives '1 EROFS' is-locked 0 0x10000 write 0xffff 1
	statuses "$BOOT"
}

each_part life 1
for part in "${OTP_PARTS[@]}" w25p40; do
	check unbind_closes_it "$part"
	check wp_forbids_it "$part"
done
for part in "${OTP_PARTS[@]}"; do
	check life "$part" 4
done
check life en25q40a 4 qpi
for part in "${TWO_BYTE_PARTS[@]}"; do
	check power_cut_leaves_the_lock "$part"
	check lock_down_forbids_it "$part"
done
for part in en25q40a w25p40; do
	check wear_of_one_call "$part"
done
for part in w25q40cl en25q40a; do
	for name in edges_are_exact_to_the_byte reaches_into_open_flash others_stay_out_meanwhile \
		outlasts_a_system_suspend several_at_a_time other_locks_and_unlocks; do
		check "$name" "$part"
	done
done
check in_a_volatile_lock gd25q40c
check through_a_partition w25q16cl
