# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Several programs lock and unlock one chip, and none undoes what another has done.
# Each command here is a process of its own, and so is each call of "gives".

# shellcheck source=tools/testing/guest/lib/protection.sh
. "$TOP/tools/testing/guest/lib/protection.sh"

ALL='BP2 | BP1 | BP0'
BOOT='TB | BP1 | BP0'
SWITCH='linux,no-new-locks;'

# all_locked PART range|blocks [PROPERTIES]: with no_new_locks.
all_locked() {
	WIDTH=1 board "$1" "$SWITCH ${3-}"
	put "$CHIP/time_percent" 1
	if [ "$2" = blocks ]; then
		put "$CHIP/status3" 0x64
		put "$CHIP/block_locks" all
	else
		preset "$(<"$CHIP/status") | $ALL"
	fi
	bind_driver
}

# chip_has range|blocks STATUS LOCKS...: by the scheme, its two registers or its block locks.
chip_has() {
	if [ "$1" = blocks ]; then
		same "$(xargs <"$CHIP/block_locks")" "${*:3}" "what the chip has locked"
	else
		statuses "$2"
	fi
}

# small_environment_at OFFSET: in one 4 KiB sector of $MTD.
small_environment_at() {
	environment_at "$1"
	printf '%s 0x%x 0x1000 0x1000\n' "$MTD" "$1" >env.config
}

# update_after_unlock_and_fw_setenv PART SCHEME OFFSET
test_update_after_unlock_and_fw_setenv() {
	all_locked "$1" "$2"
	flash_unlock "$MTD"
	small_environment_at "$3"
	set_variable slot a
	chip_has "$2" QE none

	# The image ends in data, so that all of it is erased, but is quick to program.
	noise part 65536 2
	blank gap $(($(part_size "$1") - 131072))
	cat part gap part >image
	flashcp -v image "$MTD" >/dev/null
	cmp image "$CHIP/array"
}
check update_after_unlock_and_fw_setenv w25q32jv range 0x3f8000
check update_after_unlock_and_fw_setenv w25q16jv blocks 0x1f8000
check update_after_unlock_and_fw_setenv w25q16jv blocks 0x40000

# lock_after_unlock_and_fw_setenv PART SCHEME OFFSET STATUS
test_lock_after_unlock_and_fw_setenv() {
	all_locked "$1" "$2"
	flash_unlock "$MTD"
	environment_at "$3"
	set_variable slot a
	flash_lock "$MTD"
	chip_has "$2" "${4-}" 0x000000-0x1fffff
}
check lock_after_unlock_and_fw_setenv w25q40cl range 0x70000 "$ALL"
check lock_after_unlock_and_fw_setenv en25q40a range 0x10000 "$ALL"
check lock_after_unlock_and_fw_setenv w25q16jv blocks 0x10000

# unlock_twice_and_lock PART SCHEME: by a script, and then by one program.
test_unlock_twice_and_lock() {
	all_locked "$1" "$2"
	flash_unlock "$MTD" 0x40000 $(($(part_size "$1") / 4096 - 64))
	flash_unlock "$MTD" 0 64
	flash_unlock "$MTD" 0 64
	chip_has "$2" 0 none
	flash_lock "$MTD" 0 64
	chip_has "$2" "$BOOT" 0x000000-0x03ffff

	gives '0 0 0' unlock 0 0x40000 unlock 0 0x40000 lock 0 0x40000
	chip_has "$2" "$BOOT" 0x000000-0x03ffff
}
check unlock_twice_and_lock w25q40cl range
check unlock_twice_and_lock en25q40a range
check unlock_twice_and_lock w25q16jv-m blocks

# An updater that links libubootenv makes all of these calls itself.
test_one_program_unlocks_and_saves() {
	all_locked "$1" "$2"
	gives '0 0 EOPNOTSUPP EOPNOTSUPP 1' unlock 0 0x200000 unlock 0x1f0000 0x10000 \
		lock 0x1f0000 0x10000 lock 0x1f0000 0x10000 write 0x1f0000 1
	chip_has "$2" 0 none
}
check one_program_unlocks_and_saves w25q16cl range
check one_program_unlocks_and_saves w25q16jv-m blocks

# Other programs unlock between the two calls of a pair, which a long read keeps apart.
test_pair_outlasts_other_unlocks() {
	local n

	all_locked "$1" "$2"
	flash_unlock "$MTD"
	mtd-call "$MTD" unlock 0x1f0000 0x10000 read 0 0x200000 lock 0x1f0000 0x10000 >result &
	sleep 0.01
	for n in {1..10}; do
		flash_unlock "$MTD" $((n * 0x10000)) 16
	done
	kill -0 $!
	wait $!
	same "$(<result)" '0 2097152 EOPNOTSUPP'
	chip_has "$2" 0 none
}
check pair_outlasts_other_unlocks w25q16cl range

# The stored lock comes back, and the volatile unlock for an update stays.
test_fw_setenv_keeps_a_volatile_unlock() {
	all_locked "$1" range
	choose volatile_protection 1
	flash_unlock "$MTD"
	choose volatile_protection 0
	environment_at 0x70000
	set_variable slot a
	statuses 0 "$ALL"
}
check fw_setenv_keeps_a_volatile_unlock w25q40cl

# Without the switch, the pair's lock is a new one, and so is exact or refused.
test_pair_is_a_new_lock() {
	WIDTH=1 flash_with "$ALL" "$1"
	flash_unlock "$MTD" 0x20000 96
	flash_unlock "$MTD" 0 16
	flash_unlock "$MTD" 0x10000 16
	gives '0 EINVAL' unlock 0x10000 0x10000 lock 0x10000 0x10000
	statuses 0
	gives '0 0' unlock 0 0x10000 lock 0 0x10000
	statuses 'SRP0 | TB | BP0'
}
check pair_is_a_new_lock w25q40cl

# flashrom unlocks everything, and then asks for twice the lock.
test_flashrom_is_refused() {
	board_for_flashrom "$1" "$SWITCH"
	preset 'QE | SRP0 | TB | BP2 | BP0'
	bind_driver
	fails_with 'not supported' rom --wp-enable --wp-range=0,0x800000
	statuses 'QE | SRP0 | TB | BP2 | BP0'
	logged "but for what this program had unlocked"
}
check flashrom_is_refused w25q128jv

# flashrom unlocks everything again before it locks everything, and that finds nothing locked.
test_flashrom_locks_all_again() {
	board_for_flashrom "$1" "$SWITCH"
	preset "$ALL"
	bind_driver
	rom --wp-disable --wp-range=0,0
	statuses 0
	rom --wp-enable --wp-range="0,$(part_size "$1")"
	statuses "$ALL"
}
check flashrom_locks_all_again w25q40cl

# Only the lower half is locked, and another program unlocks the upper half of that.
test_refusal_puts_back_only_its_own() {
	all_locked "$1" "$2"
	flash_unlock "$MTD" 0x100000 256
	unbind_driver
	# spi-nor resets a JV as it lets go, which locks every block.
	sleep 0.001
	[ "$2" != blocks ] || raw '06; 39 1'{0..7}0000
	bind_driver
	flash_unlock "$MTD" 0x80000 128
	gives EOPNOTSUPP lock 0 0x180000
	gives '0 EOPNOTSUPP' unlock 0 0x200000 lock 0 0x180000
	chip_has "$2" 'TB | BP2' 0x000000-0x07ffff

	# Nor does it put back anything outside the lock's range.
	gives '0 EOPNOTSUPP' unlock 0 0x200000 lock 0x100000 0x100000
	chip_has "$2" 0 none
}
check refusal_puts_back_only_its_own w25q16cl range
check refusal_puts_back_only_its_own w25q16jv-m blocks

test_refusal_keeps_a_window() {
	WIDTH=1 flash_with "$BOOT" "$1" "$SWITCH"
	flash_unlock "$MTD" 0x10000 16
	gives '0 EOPNOTSUPP' unlock 0 0x80000 lock 0 0x60000
	statuses "$BOOT"
	shows unlocked_window 0x010000-0x01ffff
}
check refusal_keeps_a_window w25q40cl
check refusal_keeps_a_window en25q40a

# whole_update PART SCHEME: the job for which all of the above is needed.
test_whole_update() {
	local size table firmware env data

	size=$(part_size "$1")
	table=$(partitions "firmware 0 $size" 'boot 0 0x10000' 'env 0x10000 0x10000' \
		"data 0x20000 $((size - 0x20000))")
	all_locked "$1" "$2" "${table/partition@0/boot@0}"
	firmware=$(partition firmware) env=$(partition env) data=$(partition data)
	noise "$CHIP/array" "$size"
	mkdir -p root mnt
	noise root/file 3000 2
	noise head 131072 3
	mkfs.jffs2 -n -r root -e 0x10000 --pad=$((size - 0x20000)) | cat head - >image

	flash_unlock "$firmware"
	MTD=$env environment_at 0
	set_variable slot b
	flashcp -v image "$firmware" >/dev/null
	flash_lock "$firmware"
	power_cycle

	cmp image "$CHIP/array"
	chip_has "$2" "$ALL" 0x000000-0x1fffff
	MTD=$(partition boot) gives 1 is-locked 0 0x10000
	mount -t jffs2 -o ro "${data##*/}" mnt
	cmp root/file mnt/file
	cmp image "$CHIP/array"
}
for part in w25q40cl gd25q40c en25q40a w25p40; do
	check whole_update $part range
done
check whole_update w25q16jv-m blocks
