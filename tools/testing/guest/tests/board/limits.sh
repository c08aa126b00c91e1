# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Limits that the manual states. If one of these cases fails, the manual needs a change.

# shellcheck source=tools/testing/guest/lib/protection.sh
. "$TOP/tools/testing/guest/lib/protection.sh"

test_flash_erase_succeeds_on_a_lock() {
	flash w25q40cl
	noise pattern 4096
	cp pattern "$CHIP/array"
	gives 0 lock 0 0x10000
	flash_erase "$MTD" 0 1 2>errors
	contains "$(<errors)" 'Read-only file system'
	cmp -n 4096 pattern "$CHIP/array"
	fails_with 'Read-only file system' mtd_debug erase "$MTD" 0 4096
}

# during_long_erase BLOCKS COMMAND...: when it returns, that many of four blocks are erased.
during_long_erase() {
	noise "$CHIP/array" $((0x40000))
	clear_counters
	mtd-call "$MTD" erase 0 0x40000 >erased &
	sleep 0.01
	"${@:2}"
	counted op_d8 "$1"
	wait
}

test_only_reads_pass_a_long_erase() {
	needs parallel-ioctls
	flash w25q40cl
	during_long_erase 1 dd if="$MTD" of=/dev/null bs=4096 skip=112 count=1 status=none
	during_long_erase 4 dd if=/dev/zero of="$MTD" bs=4096 seek=112 count=1 status=none
	during_long_erase 4 flash_lock -i "$MTD" 0 1
}

test_volatile_drive_strength_is_lost() {
	board w25q16jv
	raw '50; 11 20'
	bind_driver
	status_is 0x20 status3
	put "$BUS/off_in_suspend" 1
	suspend_and_resume
	works
	status_is 0x60 status3
}

test_continuous_read_goes_unnoticed() {
	WIDTH=1 board w25q40cl
	noise pattern 524288
	cp pattern "$CHIP/array"
	bind_driver
	raw 'bb x2 00 00 00 a0 r1'
	state continuous 1
	DATA=back gives 4096 read 0 4096
	fails_with differ cmp -n 4096 pattern back
	put "$CHIP/violations" ""
}

test_block_locks_need_whole_blocks() {
	board w25q16jv
	put "$CHIP/status3" 0x64
	raw '06; 7e'
	bind_driver
	clear_counters
	contains "$(flash_erase -u "$MTD" 0x40000 16 2>&1)" 'Invalid argument'
	counted op_06 0
	printf '%s 0x40000 0x1000 0x1000\n' "$MTD" >env.config
	echo bootdelay=3 >env.default
	fails_with '' fw_setenv -c env.config -f env.default board first
	environment_at 0x40000
	set_variable board first
}

# locked_for_flashrom WIDTH: lock the first 256 KiB. A second device moves the clock while flashrom spins.
locked_for_flashrom() {
	controller 'w25q40cl none' "$(WIDTH=$1 flash_node 0)
		$(COMPATIBLE='"rohm,dh2228fv"' WIDTH=1 HZ=400 flash_node 1)"
	keep_clock_running 0.0005
	bind_driver
	gives 0 lock 0 0x40000
}

test_flashrom_gives_up_on_a_window() {
	locked_for_flashrom 1
	gives 0 unlock 0x10000 0x10000
	fails_with 'Failed to get WP status' flashrom -p "linux_mtd:dev=${MTD#/dev/mtd}" --wp-status
}

test_flashrom_calls_any_lock_hardware() {
	locked_for_flashrom 4
	contains "$(flashrom -p "linux_mtd:dev=${MTD#/dev/mtd}" --wp-status)" 'mode: hardware'
	shows status_mode software
}

check flash_erase_succeeds_on_a_lock
check only_reads_pass_a_long_erase
check volatile_drive_strength_is_lost
check continuous_read_goes_unnoticed
check block_locks_need_whole_blocks
check flashrom_gives_up_on_a_window
check flashrom_calls_any_lock_hardware
