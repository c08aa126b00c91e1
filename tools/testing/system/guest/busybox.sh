# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# Inside a guest that has only busybox: run test_$CASE. The first error ends it.

BOOT_SCRIPT=/etc/init.d/spi-nor25
PART=w25q40cl
OTHER=/sys/bus/spi/devices/spi0.0
OURS=/sys/bus/spi/devices/spi0.1

# A W25X16 and $PART appear, and the drivers that are there get to try them.
start_controller() {
	echo 0 >/sys/bus/spi/drivers_autoprobe
	modprobe spi-norsim part="w25q16cl,$PART" modalias=spi-nor
	OTHER_CHIP=$(echo /sys/kernel/debug/spi-norsim/*/cs0)
	echo ef3015 >"$OTHER_CHIP/jedec_id"
	echo 1 >/sys/bus/spi/drivers_autoprobe
	echo "${OTHER##*/}" >/sys/bus/spi/drivers_probe
	echo "${OURS##*/}" >/sys/bus/spi/drivers_probe
}

# spi-nor has both chips.
start_with_spi_nor() {
	start_controller
	[ -d /sys/bus/spi/drivers/spi-nor ] || modprobe spi-nor
	our_chip_has spi-nor
}

# What the boot script of mdev does.
coldplug() {
	sort -u /sys/bus/spi/devices/*/modalias | xargs modprobe -abq
}

our_chip_has() {
	[ "$(basename "$(readlink $OURS/driver)")" = "$1" ]
	[ "$(basename "$(readlink $OTHER/driver)")" = spi-nor ]
}

# The control: if busybox ever learns softdep, this says so.
test_softdep_is_not_enough() {
	cp /lib/modprobe.d/spi-nor25.conf /etc/modprobe.d
	start_with_spi_nor
	modprobe spi-nor25
	our_chip_has spi-nor
}

test_loads_first() {
	start_controller
	$BOOT_SCRIPT start
	[ ! -d /sys/bus/spi/drivers/spi-nor ]
	coldplug
	our_chip_has spi-nor25
}

test_moves() {
	start_with_spi_nor
	cp /proc/mtd /run/before
	grep -q '^op_9f [1-9]' "$OTHER_CHIP/stats"
	echo >"$OTHER_CHIP/stats"

	$BOOT_SCRIPT start
	our_chip_has spi-nor25
	cmp /proc/mtd /run/before
	[ "$(grep -c '^op_9f [1-9]' "$OTHER_CHIP/stats")" = 0 ]

	$BOOT_SCRIPT stop
	our_chip_has spi-nor25
}

test_late_controller() {
	$BOOT_SCRIPT start
	start_with_spi_nor
	$BOOT_SCRIPT start
	our_chip_has spi-nor25
}

test_parameters() {
	start_controller
	$BOOT_SCRIPT start
	[ "$(cat $OURS/spi-nor25/no_new_locks)" = 1 ]
	[ "$(cat $OURS/mtd/mtd?/erasesize)" = 32768 ]
}

test_extra_part_stays() {
	PART=w25q32jv
	start_with_spi_nor
	$BOOT_SCRIPT start
	our_chip_has spi-nor
}

test_extra_part_moves() {
	PART=w25q32jv
	start_with_spi_nor
	$BOOT_SCRIPT start
	our_chip_has spi-nor25
}

# stays_until REASON COMMAND...: the chip moves only after COMMAND frees it.
stays_until() {
	if $BOOT_SCRIPT start 2>/run/why; then
		return 1
	fi
	grep "stays with spi-nor: $1" /run/why
	our_chip_has spi-nor
	shift
	"$@"
	$BOOT_SCRIPT start
	our_chip_has spi-nor25
}

test_mounted() {
	start_with_spi_nor
	mount -t jffs2 mtd1 /mnt
	stays_until 'mtd1 is mounted' umount /mnt
}

close_mtd() {
	exec 7<&-
}

test_open() {
	start_with_spi_nor
	exec 7</dev/mtd1
	stays_until 'mtd1 is open' close_mtd
}

test_override() {
	start_with_spi_nor
	echo spi-nor >$OURS/driver_override
	$BOOT_SCRIPT start
	our_chip_has spi-nor
}

"test_$CASE"
