# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Locks through whole sequences of calls, as boards run them.

# shellcheck source=tools/testing/guest/lib/protection.sh
. "$TOP/tools/testing/guest/lib/protection.sh"

ALL='BP2 | BP1 | BP0'
BOOT='TB | BP1 | BP0'
LAYOUT=('boot 0 0x10000' 'env 0x10000 0x10000' 'kernel 0x20000 0x10000' 'data 0x30000 0x50000')

mkdir -p mnt

# All is locked, and the data partition is unlocked and mounted.
with_data_mounted() {
	WIDTH=1 flash_with "$ALL" "$1" "$(partitions "${LAYOUT[@]}")"
	put "$CHIP/time_percent" 2
	flash_unlock "$(partition data)"
	mount -t jffs2 "$(basename "$(partition data)")" mnt
}

test_two_partitions_stay_writable() {
	with_data_mounted "$1"
	echo one >mnt/one
	MTD=$(partition env) environment_at 0
	set_variable slot a
	echo two >mnt/two
	flash_unlock "$(partition env)"
	same "$(<"$SYSFS/spi-nor25/unlocked_window")" $'0x010000-0x01ffff\n0x030000-0x07ffff'
	echo three >mnt/three
	set_variable slot b
	grep -qa three "$CHIP/array"
	MTD=$(partition kernel) gives EROFS write 0 1
	umount mnt
	unbind_driver
	statuses "$ALL"
}
check two_partitions_stay_writable w25q40cl
check two_partitions_stay_writable en25q40a

test_unlocking_every_partition() {
	local name

	WIDTH=1 flash_with "SRP0 | $ALL" "$1" "$(partitions "${LAYOUT[@]}")"
	for name in "${@:2}"; do
		flash_unlock "$(partition "$name")"
	done
	shows unlocked_window none
	statuses 0
}
for part in w25q40cl w25p40; do
	check unlocking_every_partition $part env kernel boot data
	check unlocking_every_partition $part data kernel env boot
done

# Its lock pairs with its own unlock, which found nothing locked. So it undoes no other.
test_fw_setenv_after_unlocking_every_partition() {
	local name

	WIDTH=1 flash_with "$ALL" "$1" "$(partitions "${LAYOUT[@]}")"
	choose no_new_locks "$2"
	for name in boot env kernel data; do
		flash_unlock "$(partition $name)"
	done
	statuses 0
	MTD=$(partition env) environment_at 0
	set_variable slot a
	MTD=$(partition boot) gives 1 write 0 1
	power_cycle
	statuses 0
}
for part in w25q40cl en25q40a; do
	check fw_setenv_after_unlocking_every_partition $part 1
	check fw_setenv_after_unlocking_every_partition $part 0
done

test_every_other_sector_is_a_window() {
	local sector calls=()

	WIDTH=1 flash_with "$ALL" "$1"
	for ((sector = 1; sector < 126; sector += 2)); do
		calls+=(unlock $((sector * 4096)) 4096)
	done
	[[ $(mtd-call "$MTD" "${calls[@]}") != *E* ]]
	same "$(wc -l <"$SYSFS/spi-nor25/unlocked_window")" 63 "the number of windows"
	gives '1 EROFS 1' write 0x1000 1 write 0x2000 1 write 0x7d000 1
	statuses "$ALL"
}
check every_other_sector_is_a_window w25q40cl

# volatile_unlock_then_fw_setenv PART LINES OFFSET: of the environment.
test_volatile_unlock_then_fw_setenv() {
	WIDTH=$2 flash_with "$BOOT" "$1"
	choose volatile_protection 1
	flash_unlock "$MTD"
	choose volatile_protection 0
	environment_at "$3"
	set_variable slot a
	status_is "($BOOT)" status_nv
}
for offset in 0x10000 0x50000 0x70000; do
	check volatile_unlock_then_fw_setenv w25q40cl 1 $offset
done
check volatile_unlock_then_fw_setenv gd25q40c 4 0x50000

test_volatile_lock_then_fw_setenv() {
	WIDTH=1 flash "$1" 'no-wp;'
	choose volatile_protection 1
	gives 0 lock 0 0x20000
	choose volatile_protection 0
	environment_at 0x10000
	set_variable slot a
	statuses 'TB | BP1' 0
}
check volatile_lock_then_fw_setenv w25q40cl

test_lock_is_stored_after_a_volatile_trial() {
	WIDTH=1 flash "$1"
	choose volatile_protection 1
	gives '0 0' lock 0 0x10000 unlock 0 0x10000
	choose volatile_protection 0
	gives 0 lock 0 0x10000
	statuses 'SRP0 | TB | BP0'
}
check lock_is_stored_after_a_volatile_trial w25q40cl

# The live copy lost the range to another unlock, and cannot hold it alone.
test_lock_goes_back_to_the_stored_copy_alone() {
	WIDTH=1 flash_with "$ALL" "$1"
	choose volatile_protection 1
	gives 0 unlock 0 0x80000
	choose volatile_protection 0
	gives '0 0' unlock 0x40000 0x20000 unlock 0 0x80000
	statuses 0
	gives '0 0' lock 0x40000 0x20000 is-locked 0x40000 1
	logged "only what its unlock took is locked again"
	statuses 0 'BP1 | BP0'
}
check lock_goes_back_to_the_stored_copy_alone gd25q40c

# fw_setenv_with_wp_tied_low PART STATUS: the environment is inside the lock, or at its edge.
test_fw_setenv_with_wp_tied_low() {
	WIDTH=1 flash_with "$2" "$1"
	put "$CHIP/wp" 0
	environment_at 0x10000
	set_variable slot a
	set_variable slot b
	statuses "$2"
}
for part in w25q40cl en25q40a; do
	check fw_setenv_with_wp_tied_low $part "$BOOT"
	check fw_setenv_with_wp_tied_low $part 'TB | BP1'
done

# A stored write replaces the live copy, and its SRP0 lets no volatile write follow.
test_volatile_unlock_becomes_a_window() {
	WIDTH=1 flash_with 'SRP0 | TB | BP0' "$1"
	choose volatile_protection 1
	gives 0 unlock 0 0x80000
	choose volatile_protection 0
	put "$CHIP/wp" 0
	gives '0 EPERM' lock 0x10000 0x70000 write 0 1
	logged "is lost"
	statuses 'SRP0 | BP2'
	put "$CHIP/wp" 1
	gives '1 EROFS' write 0 1 write 0x10000 1
	statuses 'SRP0 | BP2'
}
check volatile_unlock_becomes_a_window w25q40cl

test_unlock_over_the_edge_is_locked_back() {
	WIDTH=1 flash_with "$BOOT" "$1"
	gives '0 0 EROFS 1' unlock 0x30000 0x20000 lock 0x30000 0x20000 write 0x30000 1 write 0x40000 1
	logged "only what its unlock took is locked again"
	statuses "$BOOT"
}
check unlock_over_the_edge_is_locked_back w25q40cl

# The bootloader has set a volatile lock and lock-down.
test_bootloader_bits_outlast_a_suspend() {
	WIDTH=1 board "$1"
	raw '50; 01 2c 01'
	bind_driver
	put "$BUS/off_in_suspend" 1
	suspend_and_resume
	statuses "SRP1 | $BOOT" 0
	put "$CHIP/power" cycle
	gives EROFS write 0 1
	statuses "SRP1 | $BOOT" 0
}
check bootloader_bits_outlast_a_suspend w25q40cl
check bootloader_bits_outlast_a_suspend gd25q40c

# /WP falls while the protection is lowered, so that it cannot be put back.
test_owed_protection() {
	WIDTH=1 flash_with "SRP0 | $BOOT" "$1"
	gives 0 unlock 0x10000 0x10000
	mtd-call "$MTD" erase 0x10000 0x10000 &
	sleep 0.02
	put "$CHIP/wp" 0
	wait $!
	sleep 2
	gives 'EROFS EROFS 1' write 0 1 write 0x20000 1 is-locked 0 0x10000
	counted programmed_bytes 0
	same "$(dmesg | grep -c 'protection is owed')" 1 "the number of lines"

	put "$CHIP/wp" 1
	gives 1 is-locked 0 1
	statuses "SRP0 | $BOOT"
	logged "no longer owed"
}
check owed_protection w25q40cl
check owed_protection en25q40a

# A bus error at each operation of a lock that changes both status bytes, and then a retry.
test_fault_between_two_status_bytes() {
	local n

	board w25q16jv-m 'no-wp;'
	put "$CHIP/traits" vendor-models,drops-second-byte
	put "$CHIP/time_percent" 1
	for ((n = 1; ; n++)); do
		preset 'QE | TB | BP0'
		bind_driver
		fail_op $n "$1"
		mtd-call "$MTD" lock 0x10000 0x1e0000
		fault_came || break
		gives '1 0' is-locked 0 0x10000 lock 0x10000 0x1e0000
		statuses 'QE | CMP | BP0'
		unbind_driver
	done
	holds "$n > 20"
}
check fault_between_two_status_bytes 1

# The chip got its power shortly before the probe, which meets the end of tPUW at each step.
test_no_qe_is_stored_after_power_up() {
	local us

	board "$1"
	modprobe spi-nor25
	for ((us = 1000; us <= 1900; us += 30)); do
		put "$CHIP/power" cycle
		sleep "0.$(printf %06d $us)"
		bind_driver
		statuses QE 0
		unbind_driver
	done
	# No driver can know that it is too soon.
	put "$CHIP/violations" ""
}
check no_qe_is_stored_after_power_up gd25q40c

test_no_hardware_mode_without_the_pin() {
	WIDTH=1 flash_with "$2" "$1"
	fails_with 'not permitted' choose status_mode hardware
	logged "with $2 stored"
	statuses "$2"
}
check no_hardware_mode_without_the_pin w25q40cl QE
check no_hardware_mode_without_the_pin en25q40a WPDIS

test_freezing_ends_the_windows() {
	WIDTH=1 flash_with "$BOOT" "$1"
	gives 0 unlock 0x10000 0x10000
	choose status_mode power-cycle
	gives '1 EROFS' is-locked 0x10000 1 write 0x10000 1
	shows unlocked_window none
}
check freezing_ends_the_windows w25q40cl

test_board_range_wins() {
	WIDTH=1 flash_with BP0 "$1" 'linux,lock-range = <0 0x40000>;'
	statuses "SRP0 | $BOOT"
	logged "the lock on 0x070000-0x07ffff gives way to linux,lock-range"
}
check board_range_wins w25q40cl
check board_range_wins en25q40a

# lock_is_back_at_once PART HOW: on a part where it would stay lowered for a while.
test_lock_is_back_at_once() {
	WIDTH=1 flash_with "$ALL" "$1"
	gives '0 1' unlock 0x10000 0x10000 write 0x10000 1
	holds "$(<"$CHIP/status") != ($ALL)"
	gives EROFS write 0 1
	case $2 in
	lock) gives 0 lock 0x10000 0x10000 ;;
	unbind) unbind_driver ;;
	suspend) suspend_and_resume ;;
	shutdown) put /sys/kernel/debug/calls/shutdown "$DEVICE" ;;
	esac
	statuses "$ALL"
}
for how in lock unbind suspend shutdown; do
	check lock_is_back_at_once en25q40a $how
done

test_lock_is_back_from_deep_power_down() {
	WIDTH=1 flash_with "$ALL" "$1" 'linux,power-down-delay-ms = <10>;'
	gives '0 1' unlock 0x10000 0x10000 write 0x10000 1
	sleep 2
	statuses "$ALL"
	state asleep 1
}
check lock_is_back_from_deep_power_down w25p40

test_lock_is_back_after_a_bus_error() {
	WIDTH=1 flash_with "$ALL" "$1" 'linux,power-down-delay-ms = <10>;'
	gives '0 1' unlock 0x10000 0x10000 write 0x10000 1
	sleep 0.1
	fail_op 1 0 2
	sleep 10
	fault_came
	statuses "$ALL"
}
check lock_is_back_after_a_bus_error en25q40a

# misread_in_a_window PART BIT: one read of the status is wrong, at each point of the call in turn.
test_misread_in_a_window() {
	local us

	WIDTH=1 CONTROLLER='linux,op-cost-ns = <1500000>;' flash_with 'TB | BP1' "$1"
	put "$CHIP/time_percent" 1
	# As a real-time task, this one gets the CPU in the middle of each slow operation.
	chrt -f -p 1 $BASHPID
	for ((us = 500; us < 100000; us += 1500)); do
		chrt -o 0 mtd-call "$MTD" unlock 0 0x10000 write 0 1 lock 0 0x10000 &
		sleep "0.$(printf %06d $us)"
		put "$CHIP/corrupt_status" "${!2} 1"
		wait $!
		put "$CHIP/corrupt_status" '0 0'
		unbind_driver
		statuses 'TB | BP1'
		bind_driver
	done
}
check misread_in_a_window w25q40cl TB
check misread_in_a_window en25q40a BP1

# log_in_a_window PART DAYS: a line a minute.
test_log_in_a_window() {
	local minute

	with_data_mounted "$1"
	# Waiting for a pipe that stays empty starts no process, as sleep would.
	rm -f empty
	mkfifo empty
	for ((minute = 0; minute < $2 * 24 * 60; minute++)); do
		((minute % 240)) || : >mnt/log
		echo "$minute: a line of a log file, of some sixty characters in all" >>mnt/log
		read -rt 60 <>empty || :
	done
	holds "$SECONDS >= $minute * 60"
	contains "$(<mnt/log)" "$((minute - 1)): a line"
	echo "$(value "$CHIP/stats" nv_status_writes) stored status writes"
	holds "$(value "$CHIP/stats" nv_status_writes) < 100"
}
check log_in_a_window en25q40a 1
check log_in_a_window w25p40 1
[ -z "$SOAK" ] || check log_in_a_window en25q40a 365

# walk PART LINES STEPS: see lock-walk.c.
test_walk() {
	WIDTH=$2 flash "$1"
	put "$CHIP/time_percent" 2
	put "$BUS/off_in_suspend" 1
	lock-walk "$MTD" "$SYSFS" "$CHIP" "$3" "${SEED:-1}"
}
steps=1000
[ -z "$SOAK" ] || steps=20000
check walk w25q40cl 1 $steps
check walk gd25q40c 4 $steps
check walk en25q40a 1 $steps
