# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Opt-in verification: every program and erase is read back.

noise data 600

verifying() {
	flash "$1" "linux,verify-writes; ${2-}"
	same "$(<"$SYSFS/spi-nor25/verify_writes")" 1
}

test_switch() {
	flash "$1"
	same "$(<"$SYSFS/spi-nor25/verify_writes")" 0
	printf '\x00' >"$CHIP/array"
	printf '\x5a' >byte
	DATA=byte gives 1 write 0 1
	put "$SYSFS/spi-nor25/verify_writes" 1
	DATA=byte gives EIO write 0 1
	fails_with Invalid put "$SYSFS/spi-nor25/verify_writes" 2
	put "$SYSFS/spi-nor25/verify_writes" 0
	DATA=byte gives 1 write 0 1
}
check switch w25q40cl

# dd_without_erase PART BYTE: over one zero in the second page.
test_dd_without_erase() {
	local page

	verifying "$1"
	works
	printf -v page '%512s' ''
	printf '%b' "${page// /\\x$2}" >image
	printf '\x00' | dd of="$CHIP/array" bs=1 seek=$((0x123)) conv=notrunc status=none
	fails_with "Input/output error" dd if=image of="$MTD"
	logged "verification failed at 0x000123"
	DATA=image gives "0 512" erase 0 65536 write 0 512
	cmp -n 512 image "$CHIP/array"
}
for part in w25q40cl gd25q40c en25q40a w25p10; do
	check dd_without_erase $part 5a
done
# No program need be sent for these bytes, and they are not on the chip either.
check dd_without_erase w25q40cl ff

test_cell_that_will_not_program() {
	verifying "$1"
	put "$CHIP/wont_program" "10155 10"
	gives EIO write 0x10003 600
	logged "verification failed at 0x010155"
	gives 600 write 0x20003 600
}
check cell_that_will_not_program w25q16cl
check cell_that_will_not_program en25q40a

# cell_that_will_not_erase PART LENGTH: the last byte of the erase.
test_cell_that_will_not_erase() {
	local last

	verifying "$1"
	printf -v last %06x $(($2 - 1))
	gives 1 write $(($2 - 1)) 1
	put "$CHIP/wont_erase" "$last 01"
	gives EIO erase 0 "$2"
	logged "verification failed at 0x$last"
	put "$CHIP/wont_erase" "0 0"
	gives 0 erase 0 "$2"
}
check cell_that_will_not_erase w25q40cl 4096
check cell_that_will_not_erase en25q40a 65536
check cell_that_will_not_erase w25q40cl 524288

# Replacing and deleting files makes JFFS2 program over nodes that are already there.
use_filesystem() {
	mkdir -p mnt
	mount -t "$1" "$2" mnt
	echo old >mnt/kept
	echo gone >mnt/deleted
	sync
	cp data mnt/kept
	rm mnt/deleted
	umount mnt
	mount -t "$1" "$2" mnt
	cmp data mnt/kept
	[ ! -e mnt/deleted ]
	same "$(dmesg | grep -iE 'verification|jffs2|error')" "" "what the kernel said"
}

test_jffs2() {
	verifying "$1" "$(partitions "fs 0 0x50000")"
	flash_erase -q -j "$MTD" 0 0
	use_filesystem jffs2 "${MTD##*/}"
}
check jffs2 w25q40cl
check jffs2 w25p40

# Before it erases a block of NOR flash, UBI programs zeros over its headers.
test_ubifs() {
	verifying "$1" 'linux,erase-size = <65536>;'
	ubiattach -p "$MTD" -d 0
	ubimkvol /dev/ubi0 -N data -m
	use_filesystem ubifs ubi0:data
	umount mnt
	clear_counters
	ubirmvol /dev/ubi0 -N data
	sleep 5
	# Only a few sectors of each block were written, so only those are erased.
	seen 20
	same "$(dmesg | grep -iE 'verification|error')" "" "what the kernel said"
}
check ubifs w25q16cl
