# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The JV's locks for each block, which protect while WPS is set.

# shellcheck source=tools/testing/guest/lib/protection.sh
. "$TOP/tools/testing/guest/lib/protection.sh"
# shellcheck source=tools/testing/guest/lib/scenarios.sh
. "$TOP/tools/testing/guest/lib/scenarios.sh"

# wps_board PART all|none [PROPERTIES]: WPS is stored, and a bootloader has left those locks.
wps_board() {
	board "$1" "${3-}"
	put "$CHIP/status3" 0x64
	put "$CHIP/block_locks" "$2"
}

wps_flash() {
	wps_board "$@"
	bind_driver
}

# locks_are RANGE...: those of the chip itself. WPS is never written.
locks_are() {
	same "$(<"$CHIP/block_locks")" "$(printf '%s\n' "$@")" "what the chip has locked"
	counted op_11 0
}

shows_locks() {
	same "$(<"$SYSFS/spi-nor25/protected_range")" "$(printf '%s\n' "$@")" protected_range
	locks_are "$@"
}

# with_the_tools PART [TRAITS]
test_with_the_tools() {
	local size last

	size=$(part_size "$1")
	printf -v last 0x%06x $((size - 1))
	wps_board "$1" all
	put "$CHIP/traits" "${2:-none}"
	bind_driver
	contains "$(flash_lock -i "$MTD" || :)" 'status: locked'
	gives EROFS write 0x20000 1
	flash_unlock "$MTD" 0x10000 32
	flash_unlock "$MTD" 0x3000 1
	flash_unlock "$MTD" $((size - 0x2000)) 1
	locks_are 0x000000-0x002fff 0x004000-0x00ffff \
		"$(printf 0x030000-0x%06x $((size - 0x2001)))" "$(printf 0x%06x $((size - 0x1000)))-$last"
	contains "$(flash_lock -i "$MTD" 0x3000 1 || :)" 'status: unlocked'
	gives '1 0 1 1' is-locked 0 0x3000 is-locked 0 0x4000 write 0x3fff 1 write $((size - 0x2000)) 1
	gives 'EROFS EROFS' write 0x4000 1 erase 0x30000 0x1000
	works

	flash_lock "$MTD"
	locks_are "0x000000-$last"
	flash_unlock "$MTD"
	locks_are none
	state wel 0
	counted nv_status_writes 0
	# Only spi-nor leaves it to the chip to refuse a write.
	[[ $SUITE != fixups-* ]] || put "$CHIP/violations" ''
}

test_exact_or_refused() {
	wps_flash w25q16jv none
	gives 'EINVAL EINVAL' lock 0x20000 0x1000 lock 0 0x11000
	logged '0x020000-0x02ffff has one lock'
	locks_are none
	gives '0 0 EINVAL' lock 0x20000 0x10000 lock 0x21000 0x1000 unlock 0x21000 0x1000
	locks_are 0x020000-0x02ffff
}

test_range_bits_mean_nothing() {
	wps_board w25q16jv none
	preset 'QE | BP2 | BP1 | BP0'
	bind_driver
	gives 0 is-locked 0 1
	works
	gives '0 0' lock 0 0x1000 unlock 0 0x200000
	statuses 'QE | BP2 | BP1 | BP0'
}

test_locks_mean_nothing_without_wps() {
	flash w25q16jv 'no-wp;'
	locks_are 0x000000-0x1fffff
	gives 0 is-locked 0 1
	works
	gives 0 lock 0 0x10000
	statuses 'QE | TB | BP0'
	counted block_lock_writes 0
}

test_no_new_locks() {
	wps_board w25q16jv none 'linux,no-new-locks;'
	raw '06; 36 020000'
	bind_driver
	environment_at 0x10000
	set_variable a 1
	environment_at 0x20000
	set_variable b 2
	gives 'EOPNOTSUPP 0 0' lock 0 0x10000 unlock 0x10000 0x30000 lock 0x10000 0x30000
	locks_are 0x020000-0x02ffff
}

test_others_change_them() {
	wps_flash w25q16jv none
	raw '06; 36 050000'
	gives '1 0' is-locked 0x50000 0x10000 is-locked 0x60000 1
	raw '06; 39 050000' '06; 36 000000'
	gives '1 1' write 0x50000 1 is-locked 0 0x1000
	locks_are 0x000000-0x000fff
}

test_sysfs() {
	wps_flash w25q16jv all
	logged 'protected by blocks'
	shows protection_scheme blocks unlocked_window none
	gives 0 unlock 0x1000 0x2f000
	shows_locks 0x000000-0x000fff 0x030000-0x1fffff
	gives 0 unlock 0 0x200000
	shows_locks none
	put "$CHIP/status3" 0x60
	shows protection_scheme range
	logged 'WPS is no longer set'
	put "$CHIP/status3" 0x64
	put "$CHIP/block_locks" all
	gives EROFS write 0 1
	shows protection_scheme blocks
}

test_refused_before_any_byte_changes() {
	wps_flash w25q16jv all
	gives 0 unlock 0x10000 0x10000
	clear_counters
	gives 'EROFS EROFS' write 0x1ff00 0x200 erase 0x10000 0x20000
	logged '0x020000-0x1fffff is protected'
	counted op_06 0
}

test_no_mode_guards_them() {
	WIDTH=1 wps_flash w25q16jv-m all
	fails_with 'not supported' choose status_mode power-cycle
	fails_with 'not supported' choose status_mode hardware
	choose status_mode software
	no_status_write
}

test_frozen_register_does_not_stop_them() {
	wps_board w25q16jv all
	preset 'QE | SRP1'
	bind_driver
	gives 0 unlock 0x10000 0x10000
	works
}

test_board_properties() {
	wps_flash w25q128jv all 'linux,unlock; linux,lock-range = <0x1000 0x2f000>;'
	locks_are 0x001000-0x02ffff
}

lose_power_while_idle() { put "$CHIP/power" cycle; }
lose_power_asleep() { put "$BUS/off_in_suspend" 1 && suspend_and_resume; }
lose_power_by_a_reset() { raw '66; 99' && sleep 0.001; }

# come_back PART HOW: under a mounted filesystem, and with a bootloader's unlock.
test_come_back() {
	wps_board "$1" all "$(partitions 'boot 0 0x40000' 'data 0x40000 0x20000')"
	raw '06; 39 003000'
	bind_driver
	flash_unlock "$(partition data)"
	mkdir -p mnt
	mount -t jffs2 mtd:data mnt
	sleep 10
	"lose_power_$2"
	echo hello >mnt/file
	grep -qa hello "$CHIP/array"
	locks_are 0x000000-0x002fff 0x004000-0x03ffff 0x060000-0x1fffff
}

# The board resumes through a bootloader, which unlocks everything. The driver does
# not look at the locks as it suspends, so that can as well be played before.
test_bootloader_on_the_way_back() {
	wps_flash w25q16jv none 'linux,lock-range = <0 0x20000>;'
	raw '06; 98'
	suspend_and_resume
	locks_are 0x000000-0x01ffff
}

test_owed_unlock() {
	wps_flash w25q16jv none
	put "$CHIP/ignore_opcode" 39
	lose_power_while_idle
	gives '0 1' is-locked 0 1 read 0 1
	logged 'protection is owed'
	put "$CHIP/ignore_opcode" 0
	works
	locks_are none
}

test_misread_wps() {
	wps_flash w25q16jv none
	put "$CHIP/corrupt_status" '40000 1'
	[[ $(mtd-call "$MTD" lock 0 0x10000) != E* ]] || gives 0 lock 0 0x10000
	locks_are 0x000000-0x00ffff
	counted nv_status_writes 0
}

test_ignored_unlock_at_probe() {
	wps_board w25q16jv all 'linux,unlock;'
	put "$CHIP/ignore_opcode" 39
	bind_driver
	gives '1 1' is-locked 0 0x200000 read 0 1
}

test_volatile_wps_is_not_put_back() {
	board w25q16jv
	raw '50; 11 64'
	bind_driver
	lose_power_asleep
	logged 'WPS is no longer set'
	gives 0 is-locked 0 1
	status_is 0x60 status3
}

test_ignored_command() {
	wps_flash w25q16jv all
	gives 0 unlock 0x10000 0x10000
	put "$CHIP/ignore_opcode" 39
	gives 'EIO 1' unlock 0x20000 0x20000 is-locked 0x20000 0x20000
	put "$CHIP/ignore_opcode" 36
	gives 'EIO 0' lock 0x10000 0x10000 is-locked 0x10000 0x10000
	works
}

# controller_lacks OPCODE
test_controller_lacks() {
	CONTROLLER="linux,missing-opcodes = [$1];" wps_board w25q16jv none
	case $1 in
	15) bind_driver && logged 'taking WPS for clear' ;;
	36) bind_driver && gives EOPNOTSUPP lock 0 0x1000 ;;
	3d) fails_with 'No such device' bind_driver && logged 'lacks command 3Dh' && return ;;
	esac
	works
}

# A chip with the JV's table that answers none of these commands.
test_chip_without_them() {
	board w25q16jv
	cp "$CHIP/sfdp" table
	remove_board
	board w25q16cl
	cp table "$CHIP/sfdp"
	bind_driver
	logged 'taking WPS for clear'
	works
	gives '0 1' lock 0 0x10000 is-locked 0 0x10000
	holds "($(<"$CHIP/status_nv") & 0x7c) == (TB | BP0)"
}

# A fault at each operation of a call, but for the reads of locks in the middle of a row.
# fault_in CALL COUNTDOWN LOCKS_BEFORE LOCKS_AFTER
fault_in() {
	local n result left=0

	for ((n = 1; !left; n++)); do
		gives '0 0' lock 0 0x200000 unlock 0x10000 0x10000
		put "$BUS/$2" $n
		# shellcheck disable=SC2086
		result=$(mtd-call "$MTD" $1)
		read -r left <"$BUS/$2"
		put "$BUS/$2" 0
		put "$CHIP/violations" ''
		sleep 0.02
		gives 0 is-locked 0 0x200000
		# shellcheck disable=SC2086
		if [[ $result == E* ]]; then locks_are $3; else locks_are $4; fi
		((n % 72 < 8 || n % 72 > 60)) || ((n += 12))
	done
	holds "$n > 130"
}

# at_each_operation COUNTDOWN [IDLE_LEVEL]
test_at_each_operation() {
	local before='0x000000-0x00ffff 0x020000-0x1fffff'

	wps_flash w25q16jv all
	put "$BUS/idle_level" "${2:-1}"
	put "$BUS/dip_us" 40
	put "$BUS/fail_late" 1
	fault_in 'unlock 0x20000 0x20000' "$1" "$before" '0x000000-0x00ffff 0x040000-0x1fffff'
}

after_the_dip() {
	put "$CHIP/violations" ''
	sleep 0.02
	gives 0 is-locked 0 1
	locks_are none
}

# The dip sets the locks, which is the only trace that it leaves on this part.
test_dip_in() {
	WIDTH=1 wps_flash w25q16jv none
	put "$BUS/idle_level" 0
	put "$BUS/dip_us" 40
	PERCENT=100 sweep w25q16jv "$1" dip_op after_the_dip
}

check with_the_tools w25q16jv
check with_the_tools w25q32jv-m block-lock-keeps-wel,undefined-bits-set
check with_the_tools w25q64jv block-lock-needs-wps
check with_the_tools w25q128jv
for name in exact_or_refused range_bits_mean_nothing locks_mean_nothing_without_wps no_new_locks \
	others_change_them sysfs refused_before_any_byte_changes no_mode_guards_them \
	frozen_register_does_not_stop_them board_properties volatile_wps_is_not_put_back \
	ignored_command chip_without_them bootloader_on_the_way_back owed_unlock misread_wps \
	ignored_unlock_at_probe; do
	check $name
done
check come_back w25q16jv while_idle
check come_back w25q16jv by_a_reset
check come_back w25q16jv-m asleep
for opcode in 15 36 3d; do
	check controller_lacks $opcode
done
check at_each_operation fail_op
check at_each_operation dip_op 0
check dip_in write
check dip_in erase
