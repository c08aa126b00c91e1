# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The status register does what was asked, and nothing else.

# shellcheck source=tools/testing/guest/lib/both-drivers.sh
. "$TOP/tools/testing/guest/lib/both-drivers.sh"

FACTORY='SRP0 | TB | BP0'
RANGE='CMP | SEC | TB | BP2 | BP1 | BP0'

declare -A FIRST_OTP_LOCK=([w25q40cl]=LB1 [w25q16cl]=LB1 [w25q16jv-m]=LB1 [gd25q40c]=0x400)

stored_is() {
	status_is "($1)" status_nv
}

# Four lines

# IO2 idles low, and would pass for /WP.
test_lock_on_four_lines() {
	flash "$1"
	put "$CHIP/wp" 0
	gives 0 lock 0 0x10000
	stored_is 'TB | BP0'
	power_cycle
	gives 'EROFS 0 1' write 0 1 unlock 0 0x10000 write 0 1
	stored_is 0
	[[ $(dmesg) != *"/WP now holds"* ]]
}

test_factory_srp0_stays_and_no_qe_is_stored() {
	flash_with "$FACTORY" "$1"
	gives 0 lock 0x10000 0x10000
	stored_is 'SRP0 | TB | BP1'
}

test_no_hardware_mode_on_four_lines() {
	flash "$1"
	clear_counters
	fails_with 'not permitted' choose status_mode hardware
	logged /WP
	no_status_write
	shows status_mode software
}

# One or two lines

# wp_is_announced_once PART LINES
test_wp_is_announced_once() {
	local size log

	size=$(part_size "$1")
	WIDTH=$2 flash "$1"
	[[ $(dmesg) != *"/WP now holds"* ]]
	gives '0 0 0' lock 0 "$size" unlock 0 "$size" lock 0 "$size"
	holds "$(<"$CHIP/status_nv") & SRP0"
	log=$(dmesg)
	contains "$log" "/WP now holds"
	[[ $log != *"/WP now holds"*"/WP now holds"* ]] || fail "it was said twice"
}

test_no_wp_parameter() {
	modprobe -r spi-nor25
	modprobe spi-nor25 no_wp=1
	trap 'rmmod spi-nor25' EXIT
	WIDTH=1 flash "$1"
	put "$CHIP/wp" 0
	gives 0 lock 0x70000 0x10000
	statuses BP0
	fails_with 'not permitted' choose status_mode hardware
	power_cycle
	gives 0 unlock 0x70000 0x10000
	statuses 0
}

# Locking OTP is a stored write of the whole register.

test_otp_lock_after_a_volatile_unlock() {
	WIDTH=1 flash_with "$FACTORY" "$1"
	choose volatile_protection 1
	gives 0 unlock 0 0x10000
	unbind_driver
	bind_driver
	gives 0 otp-lock 0 "${OTP_REGION[$1]}"
	stored_is "$FACTORY | ${FIRST_OTP_LOCK[$1]}"
}

# The stored write takes QE away for a moment, and then /WP counts.
test_otp_lock_under_a_volatile_lock() {
	flash_with "$FACTORY" "$1"
	choose volatile_protection 1
	gives 0 lock 0 0x40000
	put "$CHIP/wp" 0
	if [ "$(mtd-call "$MTD" otp-lock 0 "${OTP_REGION[$1]}")" = 0 ]; then
		holds "$(<"$CHIP/status_nv") & ${FIRST_OTP_LOCK[$1]}"
		holds "($(<"$CHIP/status") & ($RANGE)) == (TB | BP1 | BP0)"
	fi
	holds "($(<"$CHIP/status_nv") & (SRP0 | $RANGE)) == ($FACTORY)"
}

# Chips and hosts that are not as expected

test_pending_50h() {
	WIDTH=1 board "$1"
	put "$CHIP/traits" vendor-models
	raw 50
	bind_driver
	gives 0 lock 0 0x10000
	stored_is "$FACTORY"
	raw 50
	gives 0 otp-lock 0 "${OTP_REGION[$1]}"
	stored_is "$FACTORY | ${FIRST_OTP_LOCK[$1]}"

	# This one is the driver's own, left over from a refused write.
	put "$CHIP/wp" 0
	choose volatile_protection 1
	gives EPERM lock 0 0x20000
	put "$CHIP/wp" 1
	choose volatile_protection 0
	gives 0 lock 0 0x20000
	stored_is "SRP0 | TB | BP1 | ${FIRST_OTP_LOCK[$1]}"
}

# no_lock_down PART FILE VALUE: SRP1 does nothing, or cannot be set at all.
test_no_lock_down() {
	WIDTH=1 flash_with "$FACTORY" "$1"
	put "$CHIP/$2" "$3"
	fails_with 'write error' choose status_mode power-cycle
	statuses "$FACTORY"
	shows status_mode hardware
}

test_host_is_held_up() {
	local size

	size=$(part_size "$1")
	WIDTH=1 flash "$1" 'no-wp;'
	put "$CHIP/traits" instant-status
	if [[ $1 != @(w25p*|en25*) ]]; then
		choose volatile_protection 1
		gives 0 lock 0 "$size"
		choose volatile_protection 0
	fi
	gives 0 lock 0 "$size"
	power_cycle
	gives '1 0' is-locked 0 "$size" unlock 0 "$size"
	statuses 0
}

# missed_3ah PART LAST_SECTOR CALL...: a blank last sector looks just like blank OTP.
test_missed_3ah() {
	local call

	board "$1"
	"$2" array 524288
	cp array "$CHIP/array"
	bind_driver
	put "$CHIP/ignore_opcode" 3a
	for call in "${@:3}"; do
		[[ $(mtd-call "$MTD" "$call" 0 512) == E* ]] || fail "$call succeeded"
		cmp array "$CHIP/array"
		statuses 0
		state otp_locked 0
	done
}

# Stored QE and WPDIS

# As for an FPGA that loads itself on four lines.
test_stored_qe() {
	flash_with BP0 "$1"
	noise image 4096
	flashcp image "$MTD"
	shows stored_qe 0
	stored_is BP0
	choose stored_qe 1
	gives '0 0' lock 0 "$(part_size "$1")" unlock 0 "$(part_size "$1")"
	power_cycle
	statuses QE
	shows stored_qe 1

	gives 0 lock 0 0x10000
	choose stored_qe 0
	shows stored_qe 0
	statuses 'QE | TB | BP0' 'TB | BP0'
	cmp -n 4096 image "$MTD"
	[ ! -e "$SYSFS/spi-nor25/stored_wpdis" ]
}

# /WP and /HOLD may be tied to a rail here.
test_stored_qe_on_two_lines() {
	WIDTH=2 flash_with 'QE | BP0' "$1"
	shows stored_qe 1
	choose stored_qe 0
	statuses BP0
	clear_counters
	fails_with 'not permitted' choose stored_qe 1
	fails_with 'Invalid argument' choose stored_qe 2
	no_status_write
}

# board_stores_qe PART LINES
test_board_stores_qe() {
	WIDTH=$2 flash_with BP0 "$1" 'linux,store-qe;'
	statuses 'QE | BP0'
	shows stored_qe 1
	(($2 == 4)) || only_broke '*QE set while*'
	clear_counters
	power_cycle
	counted nv_status_writes 0
}

test_stored_wpdis() {
	WIDTH=1 flash_with "$FACTORY" "$1"
	shows stored_wpdis 0
	choose stored_wpdis 1
	power_cycle
	statuses "WPDIS | $FACTORY"
	shows stored_wpdis 1 wp_pin "disabled by WPDIS"
	choose stored_wpdis 0
	put "$CHIP/wp" 0
	fails_with 'not permitted' choose stored_wpdis 1
	statuses "$FACTORY"
	[ ! -e "$SYSFS/spi-nor25/stored_qe" ]
}

test_nothing_to_store() {
	flash "$1"
	[[ ! -e $SYSFS/spi-nor25/stored_qe && ! -e $SYSFS/spi-nor25/stored_wpdis ]]
}

for part in "${OTP_PARTS[@]}"; do
	check lock_on_four_lines "$part"
	check factory_srp0_stays_and_no_qe_is_stored "$part"
	check no_hardware_mode_on_four_lines "$part"
done
check wp_is_announced_once w25q16cl 1
check wp_is_announced_once en25q40a 2
check wp_is_announced_once w25p10 1
check no_wp_parameter w25q40cl
check no_wp_parameter w25p40
for part in "${TWO_BYTE_PARTS[@]}"; do
	for name in otp_lock_after_a_volatile_unlock otp_lock_under_a_volatile_lock pending_50h \
		stored_qe stored_qe_on_two_lines; do
		check "$name" "$part"
	done
	check board_stores_qe "$part" 4
done
check no_lock_down gd25q40c traits no-lock-down
check no_lock_down gd25q40c status_stuck_mask 0100
each_part host_is_held_up
check missed_3ah en25q40a noise otp-erase otp-write otp-lock
check missed_3ah en25q40a blank otp-lock
check board_stores_qe w25q16cl 1
check stored_wpdis en25q40a
check nothing_to_store w25p40
