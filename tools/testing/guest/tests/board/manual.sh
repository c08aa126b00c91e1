# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The manual's pages for whole jobs, command by command, judged by the chip.

# shellcheck source=tools/testing/guest/lib/protection.sh
. "$TOP/tools/testing/guest/lib/protection.sh"
# shellcheck source=tools/testing/guest/lib/manual.sh
. "$TOP/tools/testing/guest/lib/manual.sh"

# follow PAGE BLOCK...: the guest's user is root already.
follow() {
	local block

	for block in "${@:2}"; do
		manual "$1" "$block"
	done >commands
	sed -i 's/\bsudo //' commands
	sh -ex commands
}

test_raspberry_pi() {
	WIDTH=1 flash "$1" 'label = "flash";'
	follow raspberry-pi pi-mount
	grep -qa hello "$CHIP/array"
}

# new_board PART [PROPERTIES]
new_board() {
	WIDTH=1 flash "$@"
	noise image.bin 400000
}

# Without the serial number, whose OTP erase old kernels lack.
provision() {
	new_board "$@"
	follow factory image lock
	power_cycle
}

bootloader_is_locked() {
	power_cycle
	gives 'EROFS 1' write 0x3ffff 1 write 0x7ffff 1
}

test_factory() {
	needs otp-erase
	new_board "$@"
	follow factory image serial lock
	cmp -n 400000 image.bin "$CHIP/array"
	same "$(head -c 25 "$CHIP/otp" | tail -c 9)" SN-000123
	state otp_locked 1
	bootloader_is_locked
}

test_factory_keeps_no_new_locks() {
	provision w25q40cl 'linux,no-new-locks;'
	gives EOPNOTSUPP lock 0x40000 0x40000
	gives 1 write 0x7ffff 1
}

test_factory_stops_at_a_bad_chip() {
	needs otp-erase
	new_board w25q40cl
	put "$CHIP/ignore_opcode" 42
	fails_with flash_otp_write follow factory image serial lock
	state otp_locked 0
}

test_update() {
	provision "$@"
	noise u-boot.bin 200000 2
	clear_counters
	follow updating update
	counted nv_status_writes 0
	cmp -n 200000 u-boot.bin "$CHIP/array"
	bootloader_is_locked
}

test_update_around_the_lock() {
	provision "$1"
	{ head -c 262144 "$CHIP/array" && seeded-bytes 2 200000; } >image.bin
	follow updating unchanged
	cmp -n 462144 image.bin "$CHIP/array"
	bootloader_is_locked
}

test_unlock_from_u_boot() {
	local bytes

	provision "$1"
	unbind_driver
	manual updating u-boot | while read -r _ _ _ bytes; do
		raw "$bytes"
	done
	raw '06; 20 000000'
	sleep 0.1
	cmp -n 4096 "$CHIP/array" <(seeded-bytes blank 4096)
	bind_driver
	bootloader_is_locked
}

test_back_to_spi_nor() {
	WIDTH=1 flash "$1" "$(partitions 'boot 0 0x10000' 'env 0x10000 0x10000' 'data 0x20000 0x60000' |
		sed 's/"env";/& read-only;/')"
	gives 0 lock 0 0x10000
	follow uninstalling unlock
	statuses 0
	unbind_driver
	bind_driver spi-nor
	gives 1 write 0 1
	cmp -n 1 /dev/zero "$CHIP/array"
}

check raspberry_pi w25q16cl
check factory w25q40cl
check factory w25q128jv 'linux,no-new-locks;'
check factory_keeps_no_new_locks
check factory_stops_at_a_bad_chip
check update w25q40cl
check update w25q128jv 'linux,no-new-locks;'
check update_around_the_lock w25q40cl
check unlock_from_u_boot w25q40cl
check unlock_from_u_boot w25q16jv
check back_to_spi_nor w25q40cl
