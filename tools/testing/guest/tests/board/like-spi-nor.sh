# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What users of the kernel's spi-nor rely on is the same under spi-nor25.

# mtd_view: every MTD's number, name, geometry and place in sysfs.
mtd_view() {
	local mtd

	cat /proc/mtd
	for mtd in /sys/class/mtd/mtd*[0-9]; do
		readlink -f "$mtd" "$mtd/of_node"
		(cd "$mtd" && grep -s . name type flags size erasesize writesize numeraseregions offset) || :
	done
}

# same_under_both VIEW: that function prints the same under either driver.
same_under_both() {
	bind_driver spi-nor 2>/dev/null || skip "this kernel's spi-nor does not know the part"
	"$1" >theirs
	unbind_driver
	bind_driver spi-nor25
	"$1" >ours
	diff theirs ours
}

test_name() {
	board "$1"
	same_under_both mtd_view
	contains "$(</proc/mtd)" "\"$DEVICE\""
}

test_label() {
	board w25q16cl 'label = "firmware";'
	same_under_both mtd_view
	contains "$(</proc/mtd)" '"firmware"'
}

test_partitions() {
	board w25q16cl "$(partitions 'boot 0 65536' 'odd 65536 6000' 'data 131072 262144')"
	same_under_both mtd_view
	same "$(grep -c ^mtd /proc/mtd)" 3
}

test_platform_data() {
	echo 0 >/sys/bus/spi/drivers_autoprobe
	rmmod spi-norsim
	modprobe spi-norsim part=w25q16cl modalias=spi-nor name=firmware "boot_size=$1"
	trap 'rmmod spi-norsim && modprobe spi-norsim' EXIT
	select_chip() {
		SYSFS=$(echo /sys/bus/spi/devices/*)
		DEVICE=${SYSFS##*/}
	}
	select_chip
	same_under_both mtd_view
	contains "$(</proc/mtd)" "\"$2\""
	no_rule_broken
}

# For a part that it knows only by SFDP, spi-nor shows six bytes of ID.
sysfs_view() {
	cut -c-6 "$SYSFS/spi-nor/jedec_id"
	stat -c %a "$SYSFS/spi-nor/jedec_id"
	# spi-nor hides the W25Q16CL's table, which is older than JESD216.
	[ "$part" = w25q16cl ] || od -An -tx1 "$SYSFS/spi-nor/sfdp"
}

test_sysfs() {
	local part=$1

	needs spi-nor-sysfs
	board "$1"
	same_under_both sysfs_view
	same "$(head -c 4 "$SYSFS/spi-nor/sfdp")" SFDP
	same "$(<"$SYSFS/spi-nor/partname")" "$1"
	same "$(<"$SYSFS/spi-nor/manufacturer")" "$2"
}

test_filesystem() {
	board "$1"
	bind_driver spi-nor 2>/dev/null || skip "this kernel's spi-nor does not know the part"
	noise file 50000
	mkdir -p mnt
	mount -t jffs2 mtd0 mnt
	cp file mnt
	umount mnt
	unbind_driver
	bind_driver spi-nor25
	mount -t jffs2 mtd0 mnt
	cmp file mnt/file
}

for part in w25q40cl w25q16cl gd25q40c en25q40a w25q16jv-m; do
	check name $part
	check filesystem $part
done
check label
check partitions
check platform_data 0 firmware
check platform_data 0x40000 data
check sysfs w25q40cl winbond
check sysfs w25q16cl winbond
check sysfs gd25q40c gigadevice
check sysfs en25q40a esmt
