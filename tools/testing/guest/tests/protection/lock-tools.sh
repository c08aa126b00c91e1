# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Protection through mtd-utils, flashrom and fw_setenv.

# shellcheck source=tools/testing/guest/lib/protection.sh
. "$TOP/tools/testing/guest/lib/protection.sh"

# reports STATE [OFFSET BLOCKS]: what flash_lock -i says.
reports() {
	contains "$(flash_lock -i "$MTD" "${@:2}")" "Lock status: $1"
}

test_flash_lock() {
	WIDTH=1 flash "$1"
	reports unlocked
	flash_lock "$MTD"
	reports locked
	shows protected_range "$(printf 0x000000-0x%06x $(($(part_size "$1") - 1)))"
	holds "$(<"$CHIP/status_nv") & SRP0"
	flash_unlock "$MTD"
	reports unlocked
	status_is 0 status_nv
}

test_bootloader_protected_everything() {
	local size

	size=$(part_size "$1")
	noise old "$size"
	noise new 4096 2
	board "$1" 'linux,erase-size = <0x10000>;'
	cp old "$CHIP/array"
	preset 'BP2 | BP1 | BP0'
	bind_driver
	# This flash_erase reports each block's error, but may still exit with 0.
	contains "$(flash_erase "$MTD" 0 0 2>&1 || :)" 'Read-only file system'
	fails_with 'Read-only file system' flashcp new "$MTD"
	cmp old "$CHIP/array"

	flash_unlock "$MTD"
	flash_erase -q -j "$MTD" 0 0
	mkdir -p mnt
	mount -t jffs2 "${MTD#/dev/}" mnt
	cp new mnt/file
	umount mnt
	mount -t jffs2 "${MTD#/dev/}" mnt
	cmp new mnt/file
}

test_complement_of_nothing() {
	board "$1"
	noise old 4096
	blank blank 4096
	cp old "$CHIP/array"
	preset 'CMP | QE'
	bind_driver
	reports locked
	flash_unlock "$MTD"
	flash_erase -q "$MTD" 0 1
	cmp -n 4096 blank "$CHIP/array"
	statuses QE
}

test_partition() {
	local boot env

	WIDTH=1 flash "$1" "$(partitions 'boot 0 0x40000' 'env 0x40000 0x10000')"
	boot=$(partition boot) env=$(partition env)
	fails_with 'Invalid argument' flash_lock "$env"
	if [ "$1" = w25p40 ]; then
		fails_with 'Invalid argument' flash_lock "$boot"
		no_status_write
		return
	fi
	no_status_write
	flash_lock "$boot"
	statuses 'SRP0 | TB | BP1 | BP0'
	MTD=$boot gives 'EROFS EROFS' write 0 1 write 0x3ffff 1
	MTD=$env gives 1 write 0 1
}

test_quad_reads() {
	board "$1"
	noise old 8192
	cp old "$CHIP/array"
	preset QE
	bind_driver
	flash_lock "$MTD" 0 16
	cmp -n 8192 old "$MTD"
	statuses 'QE | TB | BP0'
	flash_unlock "$MTD"
	clear_counters
	cmp -n 8192 old "$MTD"
	statuses QE
	holds "$(value "$CHIP/stats" op_6b) > 0"
}

test_flashrom() {
	local size top

	size=$(part_size "$1")
	printf -v top 0x%08x $((size - 0x10000))
	board_for_flashrom "$1"
	preset 'SRP0 | BP0'
	bind_driver
	contains "$(rom --wp-status)" "start=$top length=0x00010000"
	# Without the range, flashrom refuses before it asks the driver.
	rom --wp-disable --wp-range=0,0
	statuses 0
	contains "$(rom --wp-status)" "start=0x00000000 length=0x00000000"

	blank image $((size - 8192))
	noise new 8192
	cat new >>image
	contains "$(rom -w image)" VERIFIED
	cmp image "$CHIP/array"

	rom --wp-range="$top,0x10000" --wp-enable
	statuses 'SRP0 | BP0'
	fails_with 'Failed to apply' rom --wp-range=0x10000,0x10000 --wp-enable
	statuses 0
}

# fw_setenv PART ENV_OFFSET STATUS_AFTER: it unlocks, erases, writes and locks.
test_fw_setenv() {
	local name

	WIDTH=1 flash "$1"
	printf '%s 0x%x 0x1000 0x10000\n' "$MTD" "$2" >env.config
	echo bootdelay=3 >env.default
	for name in first second; do
		fw_setenv -c env.config -f env.default board $name
		same "$(fw_printenv -c env.config board)" board=$name
		grep -qa board=$name "$CHIP/array"
		statuses "$3"
	done
	gives '1 1' write 0 1 write $(($2 - 1)) 1
}

each_part flash_lock
for part in w25q16cl en25q40a w25p40; do
	check bootloader_protected_everything "$part"
done
for part in "${TWO_BYTE_PARTS[@]}"; do
	check complement_of_nothing "$part"
	check quad_reads "$part"
done
for part in w25q16cl en25q40a w25p40; do
	check partition "$part"
done
check flashrom w25q40cl
check fw_setenv w25q40cl 0x40000 0
check fw_setenv w25p40 0x40000 0
check fw_setenv en25q40a 0x70000 0x84
