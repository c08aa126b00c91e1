# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The owner's say over the stored lock: protected_range, stored_range, protection_scheme and
# linux,volatile-protection. The status values are from the datasheets' protection tables.

# shellcheck source=tools/testing/guest/lib/protection.sh
. "$TOP/tools/testing/guest/lib/protection.sh"

# The lower 256 KiB of a W25Q16 or a W25Q40, and all but the top 64 KiB of a W25Q16.
LOW_256K='TB | BP1 | BP0'
ALL_BUT_64K='CMP | BP0'

# Each range that the part lists can follow the one before, and is what the chip then protects.
test_every_range() {
	local range first last size

	size=$(part_size "$1")
	WIDTH=1 flash "$1"
	for range in $(<"$SYSFS/spi-nor25/available_ranges"); do
		first=$((${range%-*})) last=$((${range#*-}))
		choose protected_range "$range"
		shows protected_range "$range" stored_range "$range" status_mode hardware
		statuses "$(<"$CHIP/status_nv")"
		gives 'EROFS EROFS' write $first 1 write $last 1
		((!first)) || gives 1 write $((first - 1)) 1
		((last == size - 1)) || gives 1 write $((last + 1)) 1
	done
	choose protected_range none
	statuses 0
	shows protected_range none stored_range none
}

test_across_partitions() {
	WIDTH=1 flash w25q16cl "linux,no-new-locks; linux,volatile-protection; $(
		partitions 'u-boot 0 0x60000' 'env 0x60000 0x10000' 'env2 0x70000 0x10000' |
			sed 's/"u-boot";/& read-only;/')"
	shows lock_sets_srp0 1
	choose protected_range 0x000000-0x07ffff
	statuses 'SRP0 | TB | BP2'
	clear_counters
	choose protected_range 0x000000-0x07ffff
	no_status_write
	choose protected_range none
	statuses 0
}

# no_srp0 LINES STATUS [PROPERTIES]
test_no_srp0() {
	WIDTH=$1 flash w25q16cl "${3-}"
	shows lock_sets_srp0 0
	choose protected_range 0x000000-0x03ffff
	statuses "$2 | $LOW_256K" "$LOW_256K"
}

write_text() {
	printf '%b' "$2" >/run/text
	dd if=/run/text of="$SYSFS/spi-nor25/$1" bs=4096 status=none
}

test_as_people_type() {
	local text

	WIDTH=1 flash w25q16cl 'no-wp;'
	for text in 0x0-0x3ffff '0X000000-0X03FFFF\n' 0x00000000000-0x00000003fFfF; do
		write_text protected_range "$text"
		statuses "$LOW_256K"
		write_text protected_range NONE
		statuses 0
	done
}

test_anything_else() {
	local text

	WIDTH=1 flash_with "$LOW_256K" w25q16cl
	clear_counters
	for text in '\n' all 'none ' nonesuch 'none\0' 0x0 0x0- -0xffff 0x-0xffff 0x0-0x 0-65535 0-ffff \
		' 0x0-0xffff' '0x0 - 0xffff' '0x0-0xffff ' '0x0-0xffff\n\n' '0x0-0xffff\0' \
		0x0-0xffffg 0x0--0xffff 0x0-0xffff-0x1ffff '0x0-0xffff\n0x1f0000-0x1fffff\n' \
		0xffff-0x0 0x1-0x0 0x0-0x200000 0x0-0x3fffff 0x0-0x10000ffff 0x100000000-0xffff \
		0x0-0xffffffffffffffffffff 0x0-0x10000 0x10000-0x1ffff 0x0-0x5ffff; do
		fails_with 'Invalid argument' write_text protected_range "$text"
	done
	no_status_write
	statuses "$LOW_256K"
	logged 'the nearest that the chip can protect are 0x000000-0x03ffff and 0x000000-0x07ffff'
}

test_forgets_windows_and_unlocks() {
	WIDTH=1 flash "$1" 'linux,no-new-locks;'
	choose protected_range 0x000000-0x07ffff
	gives '0 0 1' unlock 0x70000 0x10000 unlock 0x10000 0x10000 write 0x10000 1
	shows unlocked_window 0x010000-0x01ffff

	choose protected_range 0x000000-0x07ffff
	shows unlocked_window none stored_range 0x000000-0x07ffff
	gives EROFS write 0x10001 1

	gives 0 unlock 0 0x80000
	choose protected_range none
	gives EOPNOTSUPP lock 0 0x80000
	statuses 0
}

# The chip goes from one range to the other by a single stored write.
test_no_gap_between_two_ranges() {
	WIDTH=1 flash_with "SRP0 | $LOW_256K" w25q16cl
	put "$TRACING/trace" ''
	put "$TRACING/events/spi_nor25/nor25_write_status/enable" 1
	clear_counters
	choose protected_range 0x000000-0x1effff
	put "$TRACING/events/spi_nor25/nor25_write_status/enable" 0
	statuses "SRP0 | $ALL_BUT_64K"
	counted nv_status_writes 1 op_01 2
	same "$(grep -ci -e 00ac -e 4084 "$TRACING/trace")" 2 "the writes of the old or the new value"
}

test_frozen() {
	WIDTH=1 flash_with "SRP0 | $LOW_256K" w25q16cl
	put "$CHIP/wp" 0
	fails_with 'not permitted' choose protected_range none
	logged '/WP must be low'
	choose protected_range 0x000000-0x03ffff
	shows protected_range 0x000000-0x03ffff stored_range 0x000000-0x03ffff
	statuses "SRP0 | $LOW_256K"
}

test_stored_range_follows_a_lowering() {
	WIDTH=1 flash en25q40a
	choose protected_range 0x000000-0x07ffff
	gives '0 1' unlock 0x10000 0x1000 write 0x10000 1
	shows protected_range 0x000000-0x07ffff stored_range 0x020000-0x07ffff
	sleep 2
	shows stored_range 0x000000-0x07ffff
}

# volatile_from_the_start PART [PROPERTY]: without the property, by the module parameter.
test_volatile_from_the_start() {
	local parameter=/sys/module/spi_nor25/parameters/volatile_protection

	modprobe spi-nor25
	trap 'put /sys/module/spi_nor25/parameters/volatile_protection 0' EXIT
	[ -n "${2-}" ] || put $parameter 1
	WIDTH=1 flash "$1" "no-wp; linux,no-new-locks; linux,lock-range = <0 0x40000>; ${2-}"
	shows volatile_protection 1
	statuses "$LOW_256K"

	clear_counters
	gives '0 0 1' unlock 0 0x20000 unlock 0x20000 0x20000 write 0 1
	statuses 0 "$LOW_256K"
	shows protected_range none stored_range 0x000000-0x03ffff
	gives EOPNOTSUPP lock 0 0x80000
	power_cycle
	statuses "$LOW_256K"
	counted nv_status_writes 0
	[[ $(dmesg) != *'removed the stored lock'* ]] || fail "the log names a removal"
}

test_no_volatile_writes() {
	WIDTH=1 flash "$1" 'linux,volatile-protection;'
	logged 'so unlocks are stored; linux,lock-range restores'
	gives 0 lock 0x70000 0x10000
	statuses 'SRP0 | BP0'
}

# wps_flash PART THIRD_BYTE [STATUS]
wps_flash() {
	WIDTH=1 board "$1"
	preset "${3:-0}"
	put "$CHIP/status3" "$2"
	put "$CHIP/block_locks" all
	bind_driver
}

third_byte_is() {
	status_is "$1" status3
	status_is "$1" status3_nv
}

test_range_of_blocks() {
	wps_flash w25q16jv-m 0x64
	choose no_new_locks 1
	choose protected_range 0x020000-0x05ffff
	same "$(<"$CHIP/block_locks")" 0x020000-0x05ffff
	shows stored_range 0x000000-0x1fffff lock_sets_srp0 0
	fails_with 'Invalid argument' choose protected_range 0x020000-0x020fff
	same "$(<"$CHIP/block_locks")" 0x020000-0x05ffff
	choose protected_range none
	same "$(<"$CHIP/block_locks")" none
	gives EOPNOTSUPP lock 0x20000 0x40000
	counted nv_status_writes 0
}

# clear_wps PART THIRD_BYTE [TRAITS]: the drive strength stays, and the range then protects.
test_clear_wps() {
	wps_flash "$1" "$2" "$LOW_256K"
	put "$CHIP/traits" "${3:-none}"
	raw 50
	choose protection_scheme range
	third_byte_is $(($2 & ~4))
	shows protection_scheme range
	gives 'EROFS 1' write 0 1 write 0x1f0000 1
	choose protection_scheme range
	counted nv_status_writes 1
	power_cycle
	shows protection_scheme range
}

test_wps_is_never_set() {
	local text

	WIDTH=1 flash "$1"
	for text in blocks Range 'range ' 1; do
		fails_with 'Invalid argument' choose protection_scheme "$text"
	done
	choose protection_scheme range
	counted op_11 0
}

test_wps_stays_if_refused() {
	wps_flash w25q16jv-m 0x64 SRP0
	put "$CHIP/wp" 0
	fails_with 'not permitted' choose protection_scheme range
	put "$CHIP/wp" 1
	choose status_mode software
	put "$CHIP/ignore_opcode" 11
	fails_with 'Input/output error' choose protection_scheme range
	third_byte_is 0x64
	shows protection_scheme blocks
	gives EROFS write 0 1
}

# Wherever the bus fails, only WPS may change, and success means that it has.
test_clear_wps_with_bus_errors() {
	local n result

	wps_flash w25q16jv-m 0x24
	for ((n = 1; ; n++)); do
		put "$CHIP/status3" 0x24
		shows protection_scheme blocks
		fail_op $n "$1"
		result=0x20
		choose protection_scheme range 2>/dev/null || result=$(($(<"$CHIP/status3_nv") & 4 | 0x20))
		fault_came || break
		third_byte_is "$result"
		statuses 0
	done
	holds "n > 10"
}

each_part every_range
check every_range w25q128jv-m
check across_partitions
check no_srp0 4 QE
check no_srp0 1 0 'no-wp;'
check as_people_type
check anything_else
check forgets_windows_and_unlocks w25q40cl
check forgets_windows_and_unlocks en25q40a
check no_gap_between_two_ranges
check frozen
check stored_range_follows_a_lowering
check volatile_from_the_start w25q40cl 'linux,volatile-protection;'
check volatile_from_the_start w25q16cl
check no_volatile_writes en25q40a
check no_volatile_writes w25p40
check range_of_blocks
check clear_wps w25q16jv-m 0x24
check clear_wps w25q16jv-m 0x64 lasting-50h
check clear_wps w25q16jv 0x04 undefined-bits-set
check clear_wps w25q16jv 0x64 block-lock-needs-wps
check wps_is_never_set w25q16jv
check wps_is_never_set en25q40a
check wps_stays_if_refused
check clear_wps_with_bus_errors 0
check clear_wps_with_bus_errors 1
