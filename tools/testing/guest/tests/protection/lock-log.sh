# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What the log says when a bootloader or an updater has changed a lock, or is likely to.

# shellcheck source=tools/testing/guest/lib/protection.sh
. "$TOP/tools/testing/guest/lib/protection.sh"

OPTION=CONFIG_SPI_FLASH_UNLOCK_ALL

# lines_with TEXT COUNT
lines_with() {
	same "$(dmesg | grep -cF "$1" || :)" "$2" "the number of lines with '$1'"
}

# The commands that U-Boot sends at its probe, if it was built with that option.
boot_with_unlock_all() {
	unbind_driver
	raw '06; 01 00'
	sleep 0.1
	dmesg -c >/dev/null
	bind_driver
}

# lock_range_is_restored PART LENGTH STATUS
test_lock_range_is_restored() {
	WIDTH=1 flash "$1" "no-wp; linux,lock-range = <0 $2>;"
	boot_with_unlock_all
	statuses "$3"
	lines_with "if this happens at every boot, build U-Boot without $OPTION" 1

	dmesg -c >/dev/null
	clear_counters
	power_cycle
	no_status_write
	lines_with $OPTION 0
}

# CMP alone protects the right range here, but would be reported as U-Boot's work at every boot.
test_whole_chip_is_stored_without_cmp() {
	WIDTH=1 flash_with CMP w25q16cl 'no-wp; linux,lock-range = <0 0x200000>;'
	gives 'EROFS EROFS' write 0 1 write 0x1fffff 1
	dmesg -c >/dev/null
	clear_counters
	power_cycle
	no_status_write
	lines_with $OPTION 0
}

test_inverted_lock_is_explained() {
	WIDTH=1 flash w25q16jv-m
	choose protected_range 0x000000-0x17ffff
	boot_with_unlock_all
	statuses CMP
	logged "locked by CMP alone, as a U-Boot with $OPTION"
	logged 'write the range that you want to protected_range'
	choose protected_range 0x000000-0x0fffff
	statuses 'SRP0 | TB | BP2 | BP0'
}

test_larger_lock_is_kept() {
	WIDTH=1 flash_with 'CMP | BP0' w25q16jv-m 'no-wp; linux,lock-range = <0 0x40000>;'
	statuses 'CMP | BP0'
	lines_with $OPTION 0
}

test_cmp_warns_once() {
	WIDTH=1 flash w25q16jv-m
	choose protected_range 0x000000-0x0fffff
	choose volatile_protection 1
	gives 0 lock 0 0x180000
	lines_with 'uses CMP' 0
	choose protected_range 0x000000-0x17ffff
	choose protected_range 0x000000-0x1bffff
	lines_with 'uses CMP' 1
	logged "the stored lock on 0x000000-0x17ffff uses CMP: a U-Boot with $OPTION"
}

test_removed_lock_is_named() {
	WIDTH=1 flash "$1" 'linux,no-new-locks; linux,lock-range = <0 0x40000>;'
	flash_unlock "$MTD" 0x30000 16
	lines_with 'removed the stored lock' 0
	flash_unlock "$MTD" 0x20000 16
	logged 'flash_unlock has removed the stored lock from 0x020000-0x03ffff, leaving 0x000000-0x01ffff'
	flash_unlock "$MTD"
	logged 'flash_unlock has removed the stored lock from 0x000000-0x01ffff, leaving none'
}

test_each_refusal_has_its_line() {
	local i

	WIDTH=1 flash w25q40cl 'linux,lock-range = <0 0x40000>;'
	flash_erase -q "$MTD" 0 64 2>/dev/null || :
	for ((i = 0; i < 12; i++)); do
		gives 'EINVAL EINVAL' lock 0 0x50000 erase 0x70001 0x1000
	done
	fails_with 'not permitted' choose status_mode permanent
	lines_with 'is protected' 10
	lines_with 'cannot lock 0x000000-0x04ffff exactly' 10
	lines_with 'cannot erase' 10
	lines_with 'permanent mode needs' 1
}

check lock_range_is_restored w25q16cl 0x40000 'TB | BP1 | BP0'
check lock_range_is_restored w25q16cl 0x180000 'CMP | BP2'
check lock_range_is_restored w25q16jv-m 0x180000 'CMP | BP2'
check lock_range_is_restored w25q128jv 0xc00000 'QE | CMP | BP2 | BP0'
check whole_chip_is_stored_without_cmp
check inverted_lock_is_explained
check larger_lock_is_kept
check cmp_warns_once
check removed_lock_is_named w25q40cl
check removed_lock_is_named en25q40a
check each_refusal_has_its_line
