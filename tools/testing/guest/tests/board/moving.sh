# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034
# What a board can notice when it moves from the kernel's spi-nor, as spi-nor.rst lists it.

# shellcheck source=tools/testing/guest/lib/protection.sh
. "$TOP/tools/testing/guest/lib/protection.sh"

WIDTH=1

# A bootloader locks the first 64 KiB of a W25Q16JV in the volatile bits, with this second byte.
volatile_lock() {
	board w25q16jv
	raw "50; 01 24 $1"
}

hand_over() {
	bind_driver spi-nor
	modprobe spi-nor25
	"$TOP/tools/packaging/spi-nor25-handover" "$DEVICE"
	select_chip 0
	[ "$SYSFS/driver" -ef /sys/bus/spi/drivers/spi-nor25 ]
}

# The second byte 03h has SRL, which freezes the register.
test_handover_ends_volatile_lock() {
	needs spi-nor-reset
	volatile_lock "$1"
	hand_over
	counted op_99 1
	shows protected_range none status_mode software
	logged 'that ends a volatile lock'
}

test_first_driver_keeps_volatile_lock() {
	volatile_lock 02
	bind_driver
	shows protected_range 0x000000-0x00ffff
}

test_handover_locks_every_block() {
	needs spi-nor-reset
	board w25q16jv
	put "$CHIP/status3" 0x64
	raw '06; 98'
	hand_over
	shows protection_scheme blocks protected_range 0x000000-0x1fffff
	logged 'with WPS set it locks every block'
}

test_handover_resets_no_other_part() {
	board "$1"
	hand_over
	counted op_99 0
}

# reboot DRIVER RESETS STATUS_AFTER
test_reboot() {
	[ "$1" = spi-nor25 ] || needs spi-nor-reset
	volatile_lock 03
	bind_driver "$1"
	put /sys/kernel/debug/calls/shutdown "$DEVICE"
	counted op_99 "$2"
	statuses "$3" QE
}

# The reset comes while no driver is bound, as a bootloader's does.
test_reset_ends_power_cycle_mode() {
	flash "$1" 'no-wp;'
	gives 0 lock 0 0x10000
	choose status_mode power-cycle
	gives EPERM unlock 0 0x10000
	unbind_driver
	raw '66; 99'
	sleep 0.1
	bind_driver
	gives 0 unlock 0 0x10000
}

lockable_by_spi_nor() {
	board w25q128jv-m "no-wp; ${1-}"
	bind_driver spi-nor
}

# The chip can protect 512 KiB or 1 MiB, and nothing between.
test_inexact_lock() {
	lockable_by_spi_nor
	gives '0 1 0' lock 0 0xc0000 is-locked 0 0x80000 is-locked 0x80000 0x1000
	gives 0 unlock 0 0x1000000
	unbind_driver
	bind_driver
	gives EINVAL lock 0 0xc0000
	shows protected_range none
}

test_no_new_locks() {
	lockable_by_spi_nor 'linux,no-new-locks;'
	gives '0 1 0' lock 0 0x80000 is-locked 0 0x80000 unlock 0 0x1000000
	unbind_driver
	bind_driver
	gives EOPNOTSUPP lock 0 0x80000
}

check handover_ends_volatile_lock 02
check handover_ends_volatile_lock 03
check first_driver_keeps_volatile_lock
check handover_locks_every_block
check handover_resets_no_other_part w25q40cl
check reboot spi-nor 1 0x200
check reboot spi-nor25 0 0x324
check reset_ends_power_cycle_mode w25q16jv
check reset_ends_power_cycle_mode gd25q40c
check inexact_lock
check no_new_locks
