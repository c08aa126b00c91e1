# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The flash or its controller goes away while it is in use.

CONTROLLER_DRIVER=/sys/bus/platform/drivers/spi-norsim

remove_flash() { unbind_driver; }
return_flash() { bind_driver; }
remove_controller() { put $CONTROLLER_DRIVER/unbind norsim; }
return_controller() { put $CONTROLLER_DRIVER/bind norsim && select_chip 0 && bind_driver; }

layout() {
	[ "$1" = whole ] || partitions "all 0 2097152"
}

test_open_file() {
	[ "$2" = whole ] || needs open-removal
	flash w25q16cl "label = \"mine\"; $(layout "$2")"
	exec 3<>"$MTD"
	while mtd-call - read 0 1048576 <&3 >result && [ "$(<result)" != ENODEV ]; do :; done &
	sleep 0.3
	"remove_$1"
	wait $!
	same "$(<result)" ENODEV
	same "$(mtd-call - write 0 1 erase 0 4096 lock 0 4096 is-locked 0 1 otp-read 0 1 <&3)" \
		"ENODEV ENODEV ENODEV ENODEV ENODEV"
	exec 3>&-
	mtds_go
	"return_$1"
	works
}

mount_jffs2() {
	mount -t jffs2 "${MTD##*/}" mnt
}

mount_ubifs() {
	ubiattach -p "$MTD" -d 0
	[ -e /dev/ubi0_0 ] || ubimkvol /dev/ubi0 -N data -m
	mount -t ubifs ubi0:data mnt
}

test_mounted() {
	[ "$2" = whole ] || needs open-removal
	flash w25q16cl "linux,erase-size = <32768>; $(layout "$2")"
	mkdir -p mnt
	noise data 5000
	"mount_$3"
	dd if=data of=mnt/kept conv=fsync
	"remove_$1"
	fails_with "" dd if=data of=mnt/lost conv=fsync
	umount mnt
	[ "$3" != ubifs ] || ubidetach -d 0
	mtds_go
	"return_$1"
	"mount_$3"
	cmp data mnt/kept
}

for what in flash controller; do
	for layout in whole partitioned; do
		check open_file $what $layout
		check mounted $what $layout jffs2
		check mounted $what $layout ubifs
	done
done

test_old_file_never_reaches_the_new_driver() {
	flash "$1"
	exec 3<>"$MTD"
	unbind_driver
	bind_driver
	# The old device lingers, under its old number, until it is closed.
	same "$MTD" /dev/mtd1
	same "$(mtd-call - write 0 1 <&3)" ENODEV
	counted op_06 0
	works
}
check old_file_never_reaches_the_new_driver w25q40cl

test_opened_by_an_older_core() {
	flash w25q16cl "$(layout partitioned)"
	kernel_gives '0 0' get 0 1
}
check opened_by_an_older_core

test_module_is_pinned_only_while_open() {
	flash "$1"
	fails_with "in use" rmmod spi-nor25 <"$MTD"
	rmmod spi-nor25
	at_rest
}
check module_is_pinned_only_while_open w25q40cl
