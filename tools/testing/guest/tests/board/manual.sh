# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The manual's pages for whole jobs, command by command, judged by the chip.

# shellcheck source=tools/testing/guest/lib/product.sh
. "$TOP/tools/testing/guest/lib/product.sh"

test_raspberry_pi() {
	WIDTH=1 flash "$1" 'label = "flash";'
	REWRITE="s/spi0\.0/$DEVICE/" replay raspberry-pi pi-check pi-mount
	grep -qa hello "$CHIP/array"
}

test_why_erofs() {
	WIDTH=1 board "$1" "$(partitions 'u-boot 0 0x40000' 'env 0x40000 0x40000' 'data 0x80000 0x180000')"
	noise "$CHIP/array" 600000
	preset "TB | BP2"
	bind_driver
	replay troubleshooting erofs
	counted op_d8 0
	replay troubleshooting erofs-once
	cmp -n 65536 -i 0:$((0x40000)) <(seeded-bytes blank 65536) "$CHIP/array"
	statuses "TB | BP2"
	replay troubleshooting erofs-for-good
	statuses "SRP0 | TB | BP1 | BP0"
}

test_erofs_from_ubi() {
	flash "$1" "linux,erase-size = <65536>; $(partitions 'u-boot 0 0x40000' 'data 0x40000 0x1c0000')"
	ubiformat -qy /dev/mtd1
	ubiattach -m 1
	ubimkvol /dev/ubi0 -N data -m
	mount -t ubifs -o sync ubi0:data /mnt
	nor25ctl protect --yes all
	fails_with 'Read-only file system' put /mnt/file refused
	nor25ctl protect none
	fails_with 'Read-only file system' put /mnt/file refused

	replay troubleshooting erofs-ubi
	put /mnt/file 'written after the cure'
	umount /mnt
	ubidetach -m 1
	grep -qa 'written after the cure' "$CHIP/array"
}

# The suites in the folder "product" take the same pages through U-Boot and the updaters.
test_factory() {
	needs otp-erase
	product_board "$1"
	bind_driver
	factory_files
	replay factory unlock images serial serial-lock lock
	has_image u-boot u-boot.img
	has_image factory factory.img
	has_image root-a root.img
	same "$(head -c 25 "$CHIP/otp" | tail -c 9)" SN-000123
	statuses "LOCKED | LB1"
}

test_factory_stops_at_a_bad_chip() {
	needs otp-erase
	product_board "$1"
	bind_driver
	put "$CHIP/ignore_opcode" 42
	fails_with flash_otp_write replay factory unlock serial serial-lock
	state otp_locked 0
}

# The lock is of 256 KiB, so the unlock of the bootloader's partition takes all of it.
test_update_without_the_property() {
	product_board "$1" '/volatile-protection/d; s/0x0 0x80000/0x0 0x40000/'
	bind_driver
	clear_counters
	new_image u-boot.img u-boot 4
	choose volatile_protection 1
	replay updating flashcp
	has_image u-boot u-boot.img
	statuses "SRP0 | TB | BP1 | BP0"
	counted nv_status_writes 0
}

test_update_around_the_lock() {
	WIDTH=1 board "$1" 'linux,lock-range = <0 0x80000>;'
	noise "$CHIP/array" 600000
	bind_driver
	{ head -c 524288 "$CHIP/array" && seeded-bytes 2 200000; } >image.bin
	replay updating unchanged
	cmp -n 724288 image.bin "$CHIP/array"
	statuses "SRP0 | TB | BP2"
}

# One chip has its lock in a read-only partition, and the other has WPS set.
test_back_to_spi_nor() {
	local cs table

	table=$(partitions 'boot 0 0x10000' 'data 0x10000 0x70000')
	table=${table/\"boot\";/\"boot\"; read-only;}
	controller "w25q40cl w25q16jv-m" "$(WIDTH=1 flash_node 0 "$table")
		$(COMPATIBLE=$ASKING WIDTH=1 flash_node 1)"
	preset "SRP0 | TB | BP0"
	bind_driver
	select_chip 1
	put "$CHIP/status3" 0x64
	preset BP0
	bind_driver

	replay uninstalling unlock
	same "$(<"$CHIP/status3_nv")" 0x60
	for cs in 1 0; do
		select_chip $cs
		statuses 0
		unbind_driver
	done
	bind_driver spi-nor
	MTD=$(partition data) gives 1 write 0 1
	cmp -n 1 -i 0:65536 /dev/zero "$CHIP/array"
}

check raspberry_pi w25q16cl
check why_erofs w25q16cl
check erofs_from_ubi w25q16cl
check factory w25q128jv
check factory_stops_at_a_bad_chip w25q16cl
check update_without_the_property w25q16cl
check update_around_the_lock w25q16cl
check back_to_spi_nor w25q40cl
