# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The kernel's spi-nor with our fixups: block protection.

# shellcheck source=tools/testing/guest/lib/borrowing.sh
. "$TOP/tools/testing/guest/lib/borrowing.sh"
# shellcheck source=tools/testing/guest/tests/protection/lock.sh
. "$TOP/tools/testing/guest/tests/protection/lock.sh"
# shellcheck source=tools/testing/guest/tests/protection/lock-ranges.sh
. "$TOP/tools/testing/guest/tests/protection/lock-ranges.sh"
# shellcheck source=tools/testing/guest/tests/protection/lock-tools.sh
. "$TOP/tools/testing/guest/tests/protection/lock-tools.sh"
# shellcheck source=tools/testing/guest/tests/protection/environment.sh
. "$TOP/tools/testing/guest/tests/protection/environment.sh"
# shellcheck source=tools/testing/guest/tests/protection/lock-sequences.sh
. "$TOP/tools/testing/guest/tests/protection/lock-sequences.sh"
# shellcheck source=tools/testing/guest/tests/protection/no-new-locks.sh
. "$TOP/tools/testing/guest/tests/protection/no-new-locks.sh"
# shellcheck source=tools/testing/guest/tests/protection/block-locks.sh
. "$TOP/tools/testing/guest/tests/protection/block-locks.sh"
# shellcheck source=tools/testing/guest/tests/protection/updates.sh
. "$TOP/tools/testing/guest/tests/protection/updates.sh"
stop_borrowing
# shellcheck source=tools/testing/guest/lib/fixups.sh
. "$TOP/tools/testing/guest/lib/fixups.sh"

# In place of spi-nor25's, which also expects that no write to protected flash is sent.
test_every_range() {
	local size range first last before after count=0

	size=$(part_size "$1")
	flash "$1"
	for range in $(ranges_of "$1"); do
		first=$((${range%-*})) last=$((${range#*-}))
		before=$((first ? first - 1 : 0)) after=$((last + 1 < size ? last + 1 : last))
		put "$CHIP/time_percent" 1
		gives "0 0 1 $((before == first)) $((after == last))" unlock 0 "$size" \
			lock $first $((last + 1 - first)) is-locked $first $((last + 1 - first)) \
			is-locked $before 1 is-locked $after 1
		status_is "$(<"$CHIP/status")" status_nv
		chip_protects $first $last "$size"
		count=$((count + 1))
	done
	same $count "$2" "the number of ranges"
}

test_inexact_unlock() {
	flash_with 'TB | BP1' "$1"
	gives 'EINVAL EINVAL' unlock 0 0x10000 unlock 0x18000 0x8000
	no_status_write
	logged "cannot unlock 0x000000-0x00ffff exactly"
}

# The core sends them all the same, and the chip ignores them.
test_protected_writes_fail() {
	local size top

	size=$(part_size "$1")
	top=$((size - 0x10000))
	flash_with BP0 "$1"
	noise old "$size"
	cp old "$CHIP/array"
	gives 'EROFS EROFS EROFS' write $top 1 erase $top 0x10000 erase 0 "$size"
	cmp old "$CHIP/array"
	state wel 0
	only_broke '*protect*'
	gives '0 1' erase 0 0x10000 write $((top - 1)) 1
	same "$(od -An -N1 -tx1 "$CHIP/array")$(od -An -j$((top - 1)) -N1 -tx1 "$CHIP/array")" ' ff 00'
}

# only_the_range PART WIDTH STATUS BYTES [PROPERTY]: no SRP0, so a low pin freezes nothing.
test_only_the_range() {
	WIDTH=$2 flash_with "$3" "$1" "${5:+$5;}"
	put "$CHIP/wp" 0
	gives 0 lock 0 0x10000
	statuses "$3 | TB | BP0"
	counted last_status_write_bytes "$4"
	power_cycle
	gives 0 unlock 0 0x10000
	statuses "$3"
}

test_no_wp_parameter() {
	trap 'put /sys/module/spi_nor/parameters/nor25_no_wp 0' EXIT
	put /sys/module/spi_nor/parameters/nor25_no_wp 1
	test_only_the_range "$1" 1 0 2
}

test_frozen() {
	flash_with "$2 | TB | BP0" "$1"
	put "$CHIP/wp" 0
	gives 'EPERM EPERM 0' unlock 0 0x10000 lock 0 0x20000 lock 0 0x1000
	statuses "$2 | TB | BP0"
	state wel 0
	logged "status register is frozen"
}

# SRP0 must not freeze in a range that nobody asked for.
test_half_taken() {
	flash "$1"
	put "$CHIP/wp" 0
	put "$CHIP/status_stuck_mask" 20
	gives EIO lock 0 0x10000
	statuses 0
}

# A read that shows SRP1 and the OTP locks by mistake must not be written back.
test_bad_read() {
	local reads

	flash "$1"
	for reads in 1 2; do
		put "$CHIP/corrupt_status" "3800 $reads"
		mtd-call "$MTD" lock 0 0x10000 unlock 0 0x10000
		statuses 0
	done
}

# A bootloader's 50h, which on Winbond's models outlasts 04h and 06h.
test_pending_50h() {
	flash "$1" 'no-wp;'
	put "$CHIP/traits" vendor-models
	raw 50
	gives 0 lock 0 0x10000
	raw 50
	gives 0 otp-lock 0 256
	statuses 'TB | BP0 | LB1'
}

# needs_31h PART TRAIT
test_needs_31h() {
	WIDTH=4 board "$1"
	put "$CHIP/traits" "vendor-models,$2"
	bind_driver
	statuses QE
	works
	gives '0 0' lock 0 0x1f0000 otp-lock 0 256
	statuses 'QE | LB1 | CMP | BP0'
	gives 0 unlock 0 0x200000
	statuses 'QE | LB1'
}

# On one line, it is the first lock that finds out.
test_lock_needs_31h() {
	flash "$1"
	put "$CHIP/traits" "vendor-models,$2"
	gives 0 lock 0 0x1f0000
	statuses 'SRP0 | CMP | BP0'
}

test_otp_mode_left_on() {
	flash "$1"
	raw 3a
	gives 0 lock 0 0x10000
	state otp_mode 0 otp_locked 0
	statuses 'SRP0 | TB | BP0'
}

# The block cannot be unlocked alone, so nothing is stored, and fw_setenv must say so.
test_environment_in_a_locked_range() {
	flash_with 'TB | BP1 | BP0' "$1"
	echo "$MTD 0x10000 0x200 0x10000" >env.config
	echo bootdelay=3 >env.default
	fails_with 'rror' fw_setenv -c env.config -f env.default value 1
	statuses 'TB | BP1 | BP0'
	counted programmed_bytes 0
	only_broke '*protected area*'
}

# A block that was locked before fw_setenv is locked after it.
test_relock() {
	flash_with 'SRP0 | TB | BP1' "$1"
	gives '0 0' unlock 0x10000 0x10000 lock 0x10000 0x10000
	statuses 'SRP0 | TB | BP1'
}

# Two partitions at the bottom, each unlocked and then locked.
test_lock_after_a_needless_unlock() {
	flash "$1"
	gives '0 0 0 0' unlock 0 0x10000 lock 0 0x10000 unlock 0x10000 0x30000 lock 0x10000 0x30000
	statuses 'SRP0 | TB | BP1 | BP0'
}

# A chip without power, on a line that idles low, reads as unlocked.
test_silence_is_no_status() {
	flash_with 'TB | BP0' "$1"
	put "$BUS/idle_level" 0
	put "$CHIP/power" off
	gives 'ENXIO ENXIO' unlock 0 0x10000 lock 0x70000 0x10000
	put "$CHIP/power" on
	sleep 0.02
	gives 1 is-locked 0 0x10000
	statuses 'TB | BP0'
}

# with_no_new_locks COMMAND...
with_no_new_locks() {
	put /sys/module/spi_nor/parameters/nor25_no_new_locks 1
	"$@"
	put /sys/module/spi_nor/parameters/nor25_no_new_locks 0
}

test_silent_about_a_pin_out_of_play() {
	flash_with "$2" "$1"
	gives 0 lock 0 0x10000
	[[ $(dmesg) != *"/WP now holds"* ]]
}

# moves PART LENGTH: a lock at the top is the same bits under either driver.
test_moves() {
	local size start driver other status=''

	size=$(part_size "$1")
	start=$((size - $2))
	board "$1"
	for driver in spi-nor spi-nor25; do
		bind_driver $driver
		gives 0 lock $start "$2"
		same "$(<"$CHIP/status_nv")" "${status:=$(<"$CHIP/status_nv")}" "the status"
		unbind_driver
		other=spi-nor25
		[ $driver = spi-nor ] || other=spi-nor
		bind_driver $other
		gives '1 0 0' is-locked $start "$2" is-locked $((start - 1)) 1 unlock $start "$2"
		statuses 0
		unbind_driver
	done
}

check_borrowed every_range flash_lock flashrom fw_setenv adds_and_takes_away cmp_comes_last \
	no_change_is_no_write probe_leaves_protection nothing_is_rounded refusals_are_rate_limited \
	complement_of_nothing
WIDTH=4 check_borrowed 'quad_reads w25q16cl' 'quad_reads gd25q40c'
check inexact_unlock w25q40cl
for part in "${OTP_PARTS[@]}" w25p40; do
	check protected_writes_fail "$part"
done
check only_the_range w25q16cl 4 'QE | LB2' 2
check only_the_range en25q40a 4 0 1
check only_the_range en25q40a 1 WPDIS 1 no-wp
check no_wp_parameter gd25q40c
check frozen w25q40cl SRP0
check frozen en25q40a SRP0
check frozen w25q16cl 'SRP1 | SRP0'
check half_taken w25q40cl
check bad_read w25q16cl
check pending_50h w25q16cl
check otp_mode_left_on en25q40a
for trait in drops-second-byte refuses-second-byte; do
	check needs_31h w25q16jv-m $trait
	check lock_needs_31h w25q16jv-m $trait
done
# Two copies at an end would be locked together, and the outer could not be unlocked alone.
with_no_new_locks check_borrowed 'at w25q16cl * 2 spi-nor' 'at en25q40a top' 'at w25p20'
check_borrowed 'at w25q16cl * 1 spi-nor' update_after_fw_setenv new_lock_is_logged \
	lock_stays_as_it_was only_puts_back fault_between_two_status_bytes
check silence_is_no_status w25q40cl
check lock_after_a_needless_unlock w25q40cl
check silent_about_a_pin_out_of_play w25q40cl QE
check silent_about_a_pin_out_of_play en25q40a WPDIS
check environment_in_a_locked_range w25q16cl
check relock w25q40cl
check moves w25q16cl 0x1fc000
check moves gd25q40c 0x2000
check moves en25q40a 0x60000
check moves w25p20 0x10000
check_borrowed with_the_tools exact_or_refused range_bits_mean_nothing no_new_locks \
	locks_mean_nothing_without_wps others_change_them ignored_command chip_without_them \
	misread_wps
check_borrowed update_after_unlock_and_fw_setenv lock_after_unlock_and_fw_setenv \
	unlock_twice_and_lock one_program_unlocks_and_saves flashrom_is_refused \
	flashrom_locks_all_again refusal_puts_back_only_its_own whole_update
