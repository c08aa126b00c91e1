# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# A lock that is lowered for a window always comes back, and wears the register little.

# shellcheck source=tools/testing/guest/lib/protection.sh
. "$TOP/tools/testing/guest/lib/protection.sh"

ALL='BP2 | BP1 | BP0'
BOOT='TB | BP1 | BP0'
HOUR=3600

# window_in STATUS PART: the second block is a window.
window_in() {
	WIDTH=1 flash_with "$@"
	gives 0 unlock 0x10000 0x10000
	clear_counters
}

stored_writes_at_most() {
	holds "$(value "$CHIP/stats" nv_status_writes) <= $1"
}

# rare_writes PART HOURS
test_rare_writes() {
	local n

	window_in "$ALL" "$1"
	for n in {1..20}; do
		gives 1 write $((0x10000 + n)) 1
		sleep 2
		statuses "$ALL"
		sleep $(($2 * HOUR - 2))
	done
}
check rare_writes en25q40a 24
check rare_writes w25p40 24
check rare_writes en25q40a 6

# logger PART awake|suspend|unlock: a line a minute, and then a pause.
test_logger() {
	local n unlock=()

	window_in "SRP0 | $ALL" "$1"
	[ "$2" != unlock ] || unlock=(unlock 0x10000 0x10000)
	for n in {0..99}; do
		gives "${unlock:+0 }8" "${unlock[@]}" write $((0x10000 + 8 * n)) 8
		[ "$2" != suspend ] || suspend_and_resume
		sleep 60
	done
	dmesg -C
	stored_writes_at_most 10

	sleep $((3 * HOUR - 60))
	statuses "SRP0 | $ALL"
	sleep $((3 * HOUR))
	gives 1 write 0x18000 1
	sleep 2
	statuses "SRP0 | $ALL"
}
for how in awake suspend unlock; do
	check logger en25q40a $how
	check logger w25p40 $how
done

# Writes go to three windows in turn, and come just too seldom to share a lowering.
test_several_windows() {
	local n

	window_in "$ALL" "$1"
	gives '0 0' unlock 0x70000 0x1000 unlock 0x50000 0x1000
	for n in {1..18}; do
		gives '1 1 1' write $((0x70000 + n)) 1 write $((0x50000 + n)) 1 write $((0x10000 + n)) 1
		sleep $((HOUR * 8 / 3))
	done
	stored_writes_at_most 60
}
check several_windows en25q40a

test_unlocking_again_writes_nothing() {
	window_in "SRP0 | $ALL" "$1"
	gives '0 0' unlock 0x10000 0x10000 unlock 0x18000 0x1000
	flash_unlock "$MTD" 0x10000 16
	no_status_write
}
check unlocking_again_writes_nothing en25q40a
check unlocking_again_writes_nothing w25q40cl

test_erase_with_unlock() {
	WIDTH=1 flash "$1"
	put "$CHIP/time_percent" 10
	noise old 524288
	cp old "$CHIP/array"
	flash_lock "$MTD"
	clear_counters
	flash_erase -q -u "$MTD" 0x10000 96
	sleep 2
	stored_writes_at_most 20
	statuses 'SRP0 | BP2 | BP1'
	blank erased 393216
	cmp -n 393216 -i 0:65536 erased "$CHIP/array"
	cmp -n 65536 old "$CHIP/array"
}
check erase_with_unlock en25q40a

# fail_in_a_window HOW: an erase fails, and so does the recovery after it.
fail_in_a_window() {
	mtd-call "$MTD" erase 0x10000 0x10000 >result &
	sleep 0.05
	state busy 1
	case $1 in
	bus) fail_op 1 0 4 ;;
	*) put "$CHIP/$1" 1 ;;
	esac
	wait $!
	contains "$(<result)" E
}

# back_after_a_fault PART HOW: no call follows.
test_back_after_a_fault() {
	window_in "$ALL" "$1"
	fail_in_a_window "$2"
	sleep 60
	put "$CHIP/stuck_busy" 0
	put "$CHIP/switched_away" 0
	sleep 5
	statuses "$ALL"
}
for part in en25q40a w25p40 w25q40cl; do
	for how in bus stuck_busy switched_away; do
		check back_after_a_fault $part $how
	done
done

test_back_once_wp_is_high() {
	window_in "SRP0 | $ALL" "$1"
	gives 1 write 0x10000 1
	put "$CHIP/wp" 0
	sleep 600
	logged "protection is owed"
	put "$CHIP/wp" 1
	sleep 5
	statuses "SRP0 | $ALL"
	counted nv_status_writes 2
}
check back_once_wp_is_high en25q40a

test_volatile_lock_is_back_after_a_long_outage() {
	WIDTH=1 flash "$1" 'no-wp;'
	choose volatile_protection 1
	gives 0 lock 0 0x40000
	put "$CHIP/power" off
	gives ENXIO is-locked 0 1
	put "$CHIP/power" on
	sleep 5
	statuses "$BOOT" 0
}
check volatile_lock_is_back_after_a_long_outage w25q40cl

# The long hold has ended, but its timer is late.
test_back_after_a_fault_at_the_end_of_a_hold() {
	local n

	window_in "$ALL" "$1"
	for n in {1..6}; do
		sleep 60
		gives 1 write $((0x10000 + n)) 1
	done
	sleep $((HOUR * 5 / 2 + 1))
	holds "$(<"$CHIP/status") != ($ALL)"
	fail_in_a_window bus
	sleep 5
	statuses "$ALL"
}
check back_after_a_fault_at_the_end_of_a_hold en25q40a

test_back_after_one_spoilt_write() {
	window_in "$ALL" "$1"
	gives 1 write 0x10000 1
	put "$CHIP/status_stuck_mask" 3c
	sleep 1.5
	counted nv_status_writes 2
	put "$CHIP/status_stuck_mask" 0
	sleep 5
	statuses "$ALL"
}
check back_after_one_spoilt_write en25q40a

test_writes_that_fail_to_verify() {
	local n

	window_in "$ALL" "$1" 'linux,verify-writes;'
	put "$CHIP/wont_program" '10000 01'
	for n in {1..40}; do
		gives EIO write 0x10000 1
		sleep 60
	done
	stored_writes_at_most 10
	sleep $((3 * HOUR))
	statuses "$ALL"
}
check writes_that_fail_to_verify en25q40a

test_retries_spare_a_worn_register() {
	window_in "$ALL" "$1"
	gives 1 write 0x10000 1
	put "$CHIP/status_stuck_mask" 3c
	sleep $((24 * HOUR))
	stored_writes_at_most 30
	put "$CHIP/status_stuck_mask" 0
	sleep $((3 * HOUR))
	statuses "$ALL"
}
check retries_spare_a_worn_register en25q40a

test_dead_chip_does_not_flood_the_log() {
	window_in "$ALL" "$1"
	gives 1 write 0x10000 1
	dmesg -C
	put "$CHIP/switched_away" 1
	sleep 600
	logged "does not answer"
	holds "$(dmesg | wc -l) <= 5"
	put "$CHIP/switched_away" 0
	sleep 5
	statuses "$ALL"
}
check dead_chip_does_not_flood_the_log en25q40a

# larger_lock_is_kept PART HOW: another master locks everything while our lock is lowered.
test_larger_lock_is_kept() {
	window_in "$BOOT" "$1"
	gives 1 write 0x10000 1
	raw '06; 01 9c'
	sleep 0.1
	case $2 in
	suspend) suspend_and_resume ;;
	unbind) unbind_driver ;;
	call) gives 1 is-locked 0 1 ;;
	esac
	sleep 3
	statuses "SRP0 | $ALL"
}
for how in timer suspend unbind call; do
	check larger_lock_is_kept en25q40a $how
done
