# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The real SWUpdate and RAUC, on a product that lacks a part of the recommended set-up.
# The suite "life" has them with all of it.

# shellcheck source=tools/testing/guest/lib/updaters.sh
. "$TOP/tools/testing/guest/lib/updaters.sh"

suite_needs updaters || return 0

# Only 256 KiB are locked, so the new bootloader reaches into every locked block.
SMALL_LOCK='s/lock-range = <0x0 0x80000>/lock-range = <0x0 0x40000>/'

# swupdate_without_hook PART SED_SCRIPT
swupdate_without_hook() {
	product_board "$@"
	bind_driver
	factory_files
	fw_setenv --defenv env.txt bootcount 0
	statuses "UNLOCKED | SRP0 | TB | BP1 | BP0"
	clear_counters
	noise u-boot.img 200000
	NO_HOOK=1 swupdate_bundle u-boot
	swupdate_install
	has_image u-boot u-boot.img
}

test_swupdate_leaves_the_stored_lock() {
	swupdate_without_hook "$1" "$SMALL_LOCK"
	counted nv_status_writes 0
	holds "!($(<"$CHIP/status") & (BP2 | BP1 | BP0))"
	status_is "(SRP0 | TB | BP1 | BP0)" status_nv
	unbind_driver
	statuses "SRP0 | TB | BP1 | BP0"
}

test_swupdate_removes_the_stored_lock_and_is_named() {
	swupdate_without_hook "$1" "$SMALL_LOCK; /volatile-protection/d"
	statuses 0
	logged "swupdate has removed the stored lock from 0x000000-0x03ffff"
}

# The blocks that the image covers are a window, since the factory data stays locked.
test_check_shows_a_missing_hook() {
	product "$1"
	new_image u-boot.img u-boot 4
	NO_HOOK=1 swupdate_bundle u-boot
	swupdate_install
	has_image u-boot u-boot.img
	shows unlocked_window 0x000000-0x01ffff
	fails_with "partly locked" replay updating check
	flash_lock /dev/mtd0
	replay updating check
	statuses "$LOCKED"
	counted nv_status_writes 0
}

# refused TEXT UPDATER: its update of the bootloader fails with that text, and changes nothing.
refused() {
	cp u-boot.img old.img
	new_image u-boot.img u-boot 4
	"$2_bundle" u-boot
	fails_with "$1" "$2_install"
	has_image u-boot old.img
	statuses "$LOCKED"
}

test_rauc_needs_its_hook() {
	product "$1"
	NO_HOOK=1 refused "failed to run flashcp" rauc
}

test_low_wp_stops() {
	product "$1"
	put "$CHIP/wp" 0
	refused "$3" "$2"
	logged /WP
}

test_no_wp_lets_the_update_through() {
	product "$1" 's/linux,no-new-locks;/& no-wp;/'
	put "$CHIP/wp" 0
	new_image u-boot.img u-boot 4
	swupdate_bundle u-boot
	swupdate_install
	has_image u-boot u-boot.img
	statuses "LOCKED & ~SRP0"
}

# The reason for the manual's --blacklist.
test_swupdate_formats_a_blank_partition() {
	product "$1"
	swupdate_bundle u-boot
	REWRITE+="; s/--blacklist '[^']*'//" swupdate_install
	same "$(contents root-b | head -c 4 || :)" 'UBI#'
}

check swupdate_leaves_the_stored_lock w25q16cl
check swupdate_removes_the_stored_lock_and_is_named w25q16cl
check check_shows_a_missing_hook w25q16cl
check rauc_needs_its_hook w25q16cl
check low_wp_stops w25q16cl swupdate failed
check low_wp_stops w25q16cl rauc hook
check no_wp_lets_the_update_through w25q16cl
check swupdate_formats_a_blank_partition w25q16cl
