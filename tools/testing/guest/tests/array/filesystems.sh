# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Real filesystems, partitions, and the kernel's own MTD tests.

mkdir -p mnt tree/directory
noise tree/big 50000
echo hello >tree/directory/small

quiet_mount() {
	mount -t jffs2 "${MTD##*/}" mnt
	diff -r tree mnt
	umount mnt
	same "$(dmesg | grep jffs2)" "" "what JFFS2 said"
}

write_jffs2() {
	flash_erase -q -j "$MTD" 0 0
	mount -t jffs2 "${MTD##*/}" mnt
	cp -r tree/. mnt
	umount mnt
}

test_jffs2() {
	flash "$1"
	write_jffs2
	grep -qa hello "$CHIP/array"
	unbind_driver
	put "$CHIP/power" cycle
	sleep 0.02
	bind_driver
	quiet_mount
}
for part in w25q40cl w25q16cl gd25q40c en25q40a w25p40 w25q16jv-m; do
	check jffs2 $part
done

test_jffs2_moves_between_drivers() {
	board "$1"
	bind_driver "$2"
	put "$CHIP/time_percent" 5
	write_jffs2
	unbind_driver
	bind_driver "$3"
	quiet_mount
}
check jffs2_moves_between_drivers w25q40cl spi-nor spi-nor25
check jffs2_moves_between_drivers w25q40cl spi-nor25 spi-nor

test_jffs2_images_for_two_erase_sizes() {
	local cs sizes=(65536 4096)

	controller "w25q40cl w25q40cl" "$(flash_node 0 'linux,erase-size = <65536>;') $(flash_node 1)"
	for cs in 0 1; do
		select_chip $cs
		bind_driver
	done
	select_chip 0
	mkfs.jffs2 -r tree -e "${sizes[0]}" -p -o image
	flashcp image "$MTD"
	quiet_mount
	# mkfs.jffs2 cannot make blocks as small as 4 KiB.
	select_chip 1
	same "$(<"/sys/class/mtd/${MTD##*/}/erasesize")" "${sizes[1]}"
	write_jffs2
	quiet_mount
}
check jffs2_images_for_two_erase_sizes

test_ubifs_on_a_strict_controller() {
	CONTROLLER="linux,strict-dma;" flash "$1" "linux,erase-size = <$2>;"
	ubiformat -qy "$MTD"
	ubiattach -p "$MTD" -d 0
	ubimkvol /dev/ubi0 -N data -m
	mount -t ubifs ubi0:data mnt
	cp -r tree/. mnt
	gives "256 256 0 8" otp-write 0 256 otp-read 0 256 otp-erase 0 256 factory-read 0 8
	umount mnt
	ubidetach -d 0
	ubiattach -p "$MTD" -d 0
	mount -t ubifs ubi0:data mnt
	diff -r tree mnt
	has_values "$BUS/stats" refused_buffers 0
}
check ubifs_on_a_strict_controller w25q16cl 32768
check ubifs_on_a_strict_controller w25q16cl 65536
check ubifs_on_a_strict_controller w25q16jv-m 65536

test_squashfs_in_a_partition() {
	flash "$1" "$(partitions "boot 0 0x40000" "root 0x40000 0x1c0000")"
	same "$(</sys/class/mtd/mtd1/name) $(</sys/class/mtd/mtd1/size)" "root 1835008"
	mksquashfs tree image -noappend -quiet -no-progress -processors 1 -mem 64M
	flashcp image /dev/mtd1
	cmp -n "$(stat -c %s image)" -i 0:$((0x40000)) image "$CHIP/array"
	cmp -n $((0x40000)) "$CHIP/array" <(seeded-bytes blank 0x40000)
	mount -t squashfs -o ro /dev/mtdblock1 mnt
	diff -r tree mnt
}
check squashfs_in_a_partition w25q16cl

test_kernel_mtd_test() {
	flash "$1" "linux,erase-size = <65536>; $(partitions "test 0 0x20000")"
	modprobe "mtd_$2" dev=0 "${@:3}"
	rmmod "mtd_$2"
	logged "mtd_$2: finished"
	same "$(dmesg | grep -i error)" ""
}
for part in w25q40cl en25q40a w25p10; do
	check kernel_mtd_test $part readtest
	check kernel_mtd_test $part speedtest
	check kernel_mtd_test $part stresstest count=100
done
