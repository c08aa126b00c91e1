# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The modes of the status register, the /WP pin, and volatile protection.

# shellcheck source=tools/testing/guest/lib/protection.sh
. "$TOP/tools/testing/guest/lib/protection.sh"

test_hardware_mode() {
	local size

	size=$(part_size "$1")
	WIDTH=1 flash "$1"
	shows status_mode software wp_pin enabled
	put "$CHIP/wp" 0
	gives 0 lock 0 "$size"
	shows status_mode hardware
	allow_logging
	gives 'EPERM 0 1' unlock 0 "$size" lock 0 "$size" is-locked 0 "$size"
	logged "/WP must be low"
	state wel 0
	fails_with 'not permitted' choose status_mode software

	put "$CHIP/wp" 1
	choose status_mode software
	gives 0 unlock 0 "$size"
	choose status_mode hardware
	statuses SRP0
}

# wp_out_of_play PART BIT
test_wp_out_of_play() {
	flash_with "SRP0 | BP0 | $2" "$1"
	put "$CHIP/wp" 0
	shows status_mode hardware wp_pin "disabled by $2"
	gives 0 unlock 0 0x80000
	statuses "$2"
}

test_wp_is_a_data_line_in_qpi() {
	flash_with 'SRP0 | BP0' en25q40a 'linux,qpi;'
	state qpi 1
	shows wp_pin "disabled by QPI"
}

test_our_qe_stays_volatile() {
	flash "$1" 'no-wp;'
	statuses QE 0
	shows wp_pin "disabled by QE"
	gives 0 lock 0 0x10000
	statuses 'QE | TB | BP0' 'TB | BP0'
	gives 0 unlock 0 0x10000
	statuses QE 0
}

# rest_works: the driver is on two lines, and the chip is usable beyond its boot block.
rest_works() {
	clear_counters
	noise new 512
	DATA=new gives 'EROFS 0 512' write 0 1 erase 0x10000 0x10000 write 0x10000 512
	cmp -n 512 -i 0:65536 new "$CHIP/array"
	cmp -n 512 -i 0:65536 new "$MTD"
	counted op_eb 0 op_6b 0 op_32 0
	fails_with 'not permitted' flash_unlock "$MTD"
	statuses 'SRP0 | TB | BP0'
	shows wp_pin enabled
	logged "fewer lines"
}

# On this board the pin is IO2, and it may well idle low.
test_lock_never_freezes_a_quad_board() {
	flash "$1"
	put "$CHIP/wp" 0
	gives 0 lock 0 0x10000
	statuses 'QE | TB | BP0' 'TB | BP0'
	power_cycle
	gives 0 unlock 0 0x10000
	statuses QE 0
}

test_probe_finds_a_frozen_quad_board() {
	board "$1"
	preset 'SRP0 | TB | BP0'
	put "$CHIP/wp" 0
	bind_driver
	rest_works
}

test_power_cycle_mode() {
	flash "$1"
	gives 0 lock 0 0x10000
	choose status_mode power-cycle
	statuses 'QE | SRP1 | TB | BP0' 'TB | BP0'
	shows status_mode power-cycle
	allow_logging
	gives 'EPERM EPERM 0 0' unlock 0 0x10000 lock 0 0x20000 lock 0 0x10000 unlock 0x10000 1
	logged "frozen until a power cycle"
	fails_with 'not permitted' choose status_mode software
	choose status_mode power-cycle

	unbind_driver
	bind_driver
	shows status_mode power-cycle
	power_cycle
	shows status_mode software protected_range 0x000000-0x00ffff
	gives 0 unlock 0 0x10000
}

test_permanent_mode_needs_the_board() {
	WIDTH=1 flash "$1"
	allow_logging
	fails_with 'not permitted' choose status_mode permanent
	logged linux,allow-permanent-lock
	no_status_write
}

# What is live is what stays, QE and a volatile lock included.
test_permanent_mode() {
	flash "$1" 'linux,allow-permanent-lock;'
	choose volatile_protection 1
	gives 0 lock 0 0x10000
	choose status_mode permanent
	power_cycle
	statuses 'QE | SRP1 | SRP0 | TB | BP0'
	shows status_mode permanent
	allow_logging
	gives 'EPERM 0' unlock 0 0x10000 lock 0 0x10000
	logged "frozen for good"
}

test_one_byte_parts_have_two_modes() {
	flash "$1" 'linux,allow-permanent-lock;'
	fails_with 'Invalid argument' choose status_mode power-cycle
	fails_with 'Invalid argument' choose status_mode permanent
	no_status_write
	[ ! -e "$SYSFS/spi-nor25/volatile_protection" ]
}

put_exactly() {
	printf %b "$2" >"$TMPDIR/input"
	cat "$TMPDIR/input" >"$SYSFS/spi-nor25/$1"
}

test_input() {
	local text

	WIDTH=1 flash w25q40cl
	for text in '\n' hard hardwarex Hardware ' hardware' 'hardware ' 'hardware\n\n' \
		'hardware\0' 'hardware\nsoftware' 1; do
		fails_with 'Invalid argument' put_exactly status_mode "$text"
	done
	for text in '\n' 2 -1 01 10 y on '1 ' '1\0' '1\n\n'; do
		fails_with 'Invalid argument' put_exactly volatile_protection "$text"
	done
	no_status_write
	shows volatile_protection 0

	put_exactly status_mode hardware
	statuses SRP0
	put_exactly status_mode 'software\n'
	statuses 0
	put_exactly volatile_protection 1
	shows volatile_protection 1
	put_exactly volatile_protection '0\n'
	shows volatile_protection 0
}

test_only_root_may_choose() {
	flash w25q40cl
	cd "$SYSFS/spi-nor25" || return
	same "$(stat -c '%n %a' -- * | tr '\n' ,)" "$(printf %s, 'available_ranges 444' \
		'lock_sets_srp0 444' 'no_new_locks 644' 'protected_range 644' \
		'protection_scheme 644' 'quad_program 644' 'status_mode 644' 'stored_qe 644' \
		'stored_range 444' 'unique_id 400' 'unlocked_window 444' 'verify_writes 644' \
		'volatile_protection 644' 'wp_pin 444')"
}

test_volatile_lock() {
	flash "$1"
	choose volatile_protection 1
	gives '0 EROFS' lock 0 0x10000 write 0 1
	statuses 'QE | TB | BP0' 0
	counted nv_status_writes 0
	power_cycle
	shows protected_range none volatile_protection 0
}

test_volatile_unlock() {
	WIDTH=1 flash_with 'SRP0 | TB | BP0' "$1"
	choose volatile_protection 1
	gives '0 1' unlock 0 0x10000 write 0 1
	statuses 0 'SRP0 | TB | BP0'
	counted nv_status_writes 0
	power_cycle
	gives EROFS write 1 1
}

test_volatile_lock_can_be_stored() {
	WIDTH=$2 flash "$1"
	choose volatile_protection 1
	gives 0 lock 0 0x10000
	choose volatile_protection 0
	gives 0 lock 0 0x10000
	status_is "(TB | BP0 | ($2 == 4 ? 0 : SRP0))" status_nv
}

test_frozen_volatile_lock_cannot_be_stored() {
	WIDTH=1 flash w25q40cl
	choose volatile_protection 1
	gives 0 lock 0 0x10000
	choose status_mode power-cycle
	gives 0 lock 0 0x10000
	choose volatile_protection 0
	gives EPERM lock 0 0x10000
	statuses 'SRP1 | TB | BP0' 0
}

test_stored_mode_keeps_a_lock_volatile() {
	WIDTH=1 flash w25q16cl 'linux,lock-range = <0x1f0000 0x10000>;'
	choose volatile_protection 1
	gives 0 lock 0x1e0000 0x20000
	choose volatile_protection 0
	choose status_mode software
	statuses BP1 BP0
}

# The stored copy cannot be read, so this is the price of not wearing it.
test_earlier_volatile_bits_pass_for_stored() {
	WIDTH=1 board w25q40cl
	raw '50; 01 a4 00'
	bind_driver
	gives 0 lock 0 0x10000
	statuses 'SRP0 | TB | BP0' 0
}

# The chip loses power, and then the system sleeps and wakes without using it.
sleep_without_power() {
	put "$CHIP/power" cycle
	"$@"
	suspend_and_resume
}

test_volatile_bits_return_after_resume() {
	flash "$1"
	choose volatile_protection 1
	gives 0 lock 0 0x10000
	choose status_mode power-cycle
	sleep_without_power statuses 0
	statuses 'QE | SRP1 | TB | BP0' 0
	counted nv_status_writes 0
}

# Boot code that runs before the resume has set SRP0. With our SRP1, that spells "for good".
test_resume_never_spells_permanent() {
	WIDTH=1 flash w25q40cl
	choose status_mode power-cycle
	sleep_without_power preset SRP0
	statuses SRP1 SRP0
}

each_part hardware_mode
check wp_out_of_play w25q40cl QE
check wp_out_of_play en25q40a WPDIS
check wp_is_a_data_line_in_qpi
for part in "${TWO_BYTE_PARTS[@]}"; do
	for name in our_qe_stays_volatile lock_never_freezes_a_quad_board \
		probe_finds_a_frozen_quad_board power_cycle_mode volatile_lock \
		volatile_unlock volatile_bits_return_after_resume; do
		check "$name" "$part"
	done
	[[ $part == *jv* ]] || check permanent_mode "$part"
done
check permanent_mode_needs_the_board w25q16cl
check one_byte_parts_have_two_modes en25q40a
check one_byte_parts_have_two_modes w25p40
check input
check only_root_may_choose
check volatile_lock_can_be_stored w25q40cl 1
check volatile_lock_can_be_stored gd25q40c 4
check frozen_volatile_lock_cannot_be_stored
check stored_mode_keeps_a_lock_volatile
check earlier_volatile_bits_pass_for_stored
check resume_never_spells_permanent

# chip_without_50h PART STATUS FILE TEXT [CALL OFFSET LENGTH]: an older one with the same ID.
test_chip_without_50h() {
	WIDTH=1 board "$1"
	preset "$2"
	put "$CHIP/ignore_opcode" 50
	bind_driver
	if (($# == 4)); then
		fails_with 'not supported' choose "$3" "$4"
	else
		choose "$3" "$4"
		gives 'EOPNOTSUPP EOPNOTSUPP' "${@:5}" "${@:5}"
	fi
	logged "ignores command 50h"
	[[ $(dmesg) != *"must be low"* ]]
	statuses "$2"
	shows unlocked_window none
}
for status in 'TB | BP2' 'SRP0 | TB | BP2'; do
	check chip_without_50h w25q16cl "$status" status_mode power-cycle
	check chip_without_50h w25q16cl "$status" volatile_protection 1 lock 0 0x100000
	check chip_without_50h w25q16cl "$status" volatile_protection 1 unlock 0x10000 0x10000
done
