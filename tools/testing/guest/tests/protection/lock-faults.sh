# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Status writes on a chip or a bus that misbehaves.

# shellcheck source=tools/testing/guest/lib/protection.sh
. "$TOP/tools/testing/guest/lib/protection.sh"

# partial_write PART STUCK_BIT WP: the old protection comes back, even with /WP low.
test_partial_write() {
	WIDTH=1 flash_with 'TB | BP0' "$1"
	put "$CHIP/wp" "$3"
	put "$CHIP/status_stuck_mask" "${!2}"
	gives 'EIO 1' lock 0 0x60000 is-locked 0 0x10000
	statuses 'TB | BP0'
	state wel 0
}

test_partial_write_keeps_quad() {
	flash_with 'TB | BP0' w25q40cl
	choose volatile_protection "$1"
	put "$CHIP/wp" 0
	put "$CHIP/status_stuck_mask" "$CMP"
	gives EIO lock 0 0x60000
	statuses 'QE | TB | BP0' 'TB | BP0'
}

# ignored_command PART OPCODE
test_ignored_command() {
	flash "$1"
	put "$CHIP/ignore_opcode" "$2"
	allow_logging
	gives 'EIO 0' lock 0x70000 0x10000 is-locked 0x70000 1
	logged "ignored the write"
	status_is 0 status_nv
	state wel 0
}

# one_bad_read PART BITS: one wrong read changes nothing that is written, or reported.
test_one_bad_read() {
	WIDTH=1 flash "$1"
	put "$CHIP/corrupt_status" "$2 1"
	gives 0 is-locked 0x70000 1
	put "$CHIP/corrupt_status" "$2 1"
	gives 0 lock 0x70000 0x10000
	statuses 'SRP0 | BP0'
}

# no_one_time_bit_is_set PART BITS: however long the reads lie about one-time bits, none gets set.
test_no_one_time_bit_is_set() {
	local reads stored

	flash "$1"
	for reads in 2 3 4 1000; do
		put "$CHIP/corrupt_status" "$2 $reads"
		mtd-call "$MTD" lock 0 0x10000 lock 0 0x20000 unlock 0 0x20000 otp-write 0 1
		put "$CHIP/corrupt_status" "$2 $reads"
		choose status_mode hardware || :
		put "$CHIP/corrupt_status" "$2 $reads"
		unbind_driver
		bind_driver
		read -r stored <"$CHIP/status_nv"
		holds "($stored & 0x3d00) == 0"
		state otp_locked 0
	done
	put "$CHIP/corrupt_status" '0 0'
	holds "$(value "$CHIP/stats" nv_status_writes) > 0"
}

test_busy_bit_misread() {
	WIDTH=1 flash w25q40cl
	put "$CHIP/time_percent" 300
	mtd-call "$MTD" lock 0 0x10000 >result &
	sleep 0.01
	state busy 1
	put "$CHIP/corrupt_status" '1 1'
	wait $!
	same "$(<result)" 0
	statuses 'SRP0 | TB | BP0'
}

# each_fault SET_UP CALL JUDGE: fail each operation of CALL in turn, after the chip has it.
each_fault() {
	local n

	put "$CHIP/time_percent" 1
	for ((n = 1; ; n++)); do
		"$1"
		fail_op $n 1
		"$2" 2>/dev/null || :
		fault_came || break
		"$3"
	done
	holds "$n > 8"
}

live_is_one_of() {
	local live status

	read -r live <"$CHIP/status"
	for status; do
		((live != (status))) || return 0
	done
	fail "operation $n: status is $live, expected one of: $*"
}

start_afresh() {
	blank_register
	choose volatile_protection 1
}

# After a volatile write that broke off, the stored bits are still known.
test_bus_error_in_a_volatile_write() {
	WIDTH=1 flash w25q40cl
	each_fault start_afresh volatile_hardware_mode stores_hardware_mode
}

volatile_hardware_mode() {
	choose status_mode hardware
}

stores_hardware_mode() {
	choose volatile_protection 0
	choose status_mode hardware
	statuses SRP0
}

test_bus_error_never_mixes_ranges() {
	WIDTH=1 flash w25q40cl 'no-wp;'
	each_fault volatile_boot_lock lock_more old_or_new_range
}

volatile_boot_lock() {
	start_afresh
	gives 0 lock 0 0x10000
	choose volatile_protection 0
}

lock_more() {
	mtd-call "$MTD" lock 0 0x20000 >/dev/null
}

# Whichever it was, asking for the first stored value again must store it.
old_or_new_range() {
	live_is_one_of 'TB | BP0' 'TB | BP1'
	gives 0 unlock 0 0x80000
	statuses 0
}

# The stored boot lock is hidden by a volatile unlock, and a new lock breaks off.
test_bus_error_keeps_a_hidden_lock() {
	WIDTH=1 flash w25q40cl 'no-wp;'
	each_fault hide_boot_lock lock_more stores_old_or_new_range
}

hide_boot_lock() {
	unbind_driver
	preset 'TB | BP0'
	bind_driver
	choose volatile_protection 1
	gives 0 unlock 0 0x80000
	choose volatile_protection 0
}

stores_old_or_new_range() {
	local stored

	choose status_mode software
	stored=$(<"$CHIP/status_nv")
	holds "$stored == (TB | BP0) || $stored == (TB | BP1)"
	unbind_driver
	statuses "$stored"
	bind_driver
}

# The power goes before each operation of a stored lock in turn.
test_power_loss_keeps_a_volatile_lock() {
	local n range unstored=0

	WIDTH=1 flash w25q40cl 'no-wp;'
	put "$CHIP/time_percent" 1
	put "$BUS/idle_level" 0
	put "$BUS/dip_us" 1000
	for ((n = 1; ; n++)); do
		volatile_boot_lock
		put "$BUS/dip_op" $n
		lock_more
		(($(<"$BUS/dip_op") == 0)) || break
		sleep 0.02
		range=$(<"$SYSFS/spi-nor25/protected_range")
		(($(<"$CHIP/status_nv") == 0)) || continue
		((++unstored))
		[[ $(dmesg -c) == *"is lost"* ]] || same "$range" 0x000000-0x00ffff
	done
	put "$BUS/dip_op" 0
	holds "$unstored > 4"
	put "$CHIP/violations" ""
}

test_bus_error_at_probe_stores_no_qe() {
	flash w25q40cl 'no-wp;'
	each_fault unbind_driver bind_driver stores_no_qe
}

stores_no_qe() {
	[ -e "$SYSFS/driver" ] || bind_driver
	gives '0 0' lock 0 0x10000 unlock 0 0x10000
	statuses QE 0
}

test_bus_error_never_stores_srp0_without_qe() {
	flash w25q40cl
	each_fault blank_register lock_more shrink_the_lock
}

blank_register() {
	unbind_driver
	preset 0
	bind_driver
}

shrink_the_lock() {
	gives 0 unlock 0x10000 0x10000
	holds "($(<"$CHIP/status_nv") & (SRP0 | QE)) != SRP0"
}

for wp in 1 0; do
	check partial_write w25q40cl CMP $wp
	check partial_write gd25q40c BP1 $wp
	check partial_write en25q40a BP2 $wp
done
check partial_write w25q40cl SRP0 1
check partial_write_keeps_quad 0
check partial_write_keeps_quad 1
for part in w25q40cl en25q40a w25p40; do
	check ignored_command "$part" 01
	check ignored_command "$part" 06
done
check one_bad_read w25q40cl 0x4200
check one_bad_read gd25q40c 0x001c
check one_bad_read en25q40a 0x007c
for part in "${TWO_BYTE_PARTS[@]}"; do
	check no_one_time_bit_is_set "$part" 0x3c00
done
check no_one_time_bit_is_set w25q16cl 0x0100
check no_one_time_bit_is_set en25q40a 0x0080
check busy_bit_misread
check bus_error_in_a_volatile_write
check bus_error_never_mixes_ranges
check bus_error_keeps_a_hidden_lock
check power_loss_keeps_a_volatile_lock
check bus_error_at_probe_stores_no_qe
check bus_error_never_stores_srp0_without_qe
