# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The rest of a board's kernel: regulators, other drivers, and their order.

# shellcheck source=tools/testing/guest/lib/quirks.sh
. "$TOP/tools/testing/guest/lib/quirks.sh"

CONTROLLER_DRIVER=/sys/bus/platform/drivers/spi-norsim
SUPPLY=/sys/module/guest_supply/parameters

modprobe -a guest-supply guest-radio

# supply [PROPERTY]: add a regulator, and set $VCC to the flash's property for it.
supply() {
	overlay "vcc { compatible = \"linux,guest-supply\"; ${1:+regulator-$1;} phandle = <0x600>; };"
	VCC="vcc-supply = <$(phandle_of vcc)>;"
}

supply_is() {
	same "$(<$SUPPLY/on)" "$1" "whether the supply is on"
}

stranger() {
	WIDTH=1 board w25q16jv "${1-}"
	put "$CHIP/jedec_id" c22015
}

driver_is() {
	same "$(basename "$(readlink "$SYSFS/driver")")" "$1" "the driver"
}

# The flash's device is made anew, as at boot.
restart_controller() {
	remove_controller
	put $CONTROLLER_DRIVER/bind norsim
	select_chip 0
}

# declined_chip_keeps_its_supply Y|N [PROPERTY]: the supply stays as it was.
test_declined_chip_keeps_its_supply() {
	supply "${2-}"
	stranger "$VCC"
	supply_is "$1"
	fails_with "No such device" bind_driver
	logged "is not one of ours"
	supply_is "$1"
}
check declined_chip_keeps_its_supply Y boot-on
check declined_chip_keeps_its_supply N

# The kernel switches off a supply that no driver holds, half a minute after boot.
test_supply_from_boot_is_held() {
	supply boot-on
	flash "$1" "$VCC"
	grep -qx 1 /sys/devices/platform/vcc/regulator/*/num_users
}
check supply_from_boot_is_held w25q40cl

test_supply_fails_at_resume() {
	supply
	flash "$1" "$VCC"
	trap 'put $SUPPLY/broken N' EXIT
	put $SUPPLY/broken Y
	suspend_and_resume
	clear_counters
	gives "EREMOTEIO EREMOTEIO" read 0 16 write 0 16
	logged "cannot enable vcc-supply"
	counted ops 0
	supply_is N

	put $SUPPLY/broken N
	put "$CHIP/power" cycle
	works
	supply_is Y
}
check supply_fails_at_resume w25q40cl

# The manual's way to keep it on, also for spi-nor after us.
test_supply_always_on() {
	supply always-on
	flash "$1" "$VCC"
	trap 'put $SUPPLY/broken N' EXIT
	# Once off, it would stay off.
	put $SUPPLY/broken Y
	suspend_and_resume
	works
	unbind_driver
	supply_is Y
}
check supply_always_on w25q40cl

# radio_board PART DRIVER [PROPERTIES]: the radio sleeps after the flash, and wakes before it.
radio_board() {
	board "$1" "${3-}"
	printf radio! >"$CHIP/array"
	overlay 'radio { compatible = "linux,guest-radio"; };'
	restart_controller
	bind_driver "$2"
}

radio_reads() {
	suspend_and_resume
	logged "in suspend: error 0, data 726164696f21"
	logged "in resume: error 0, data 726164696f21"
	works
}

test_radio_reads_in_suspend() {
	radio_board "$1" "$2"
	radio_reads
}
check radio_reads_in_suspend w25q40cl spi-nor
check radio_reads_in_suspend w25q40cl spi-nor25

# After the radio's read, the chip is again as the system's sleep needs it.
test_sleep_is_as_deep_after_the_radio() {
	supply
	radio_board "$1" spi-nor25 "$VCC linux,qpi; linux,power-down-delay-ms = <60000>;"
	put "$BUS/off_in_suspend" 1
	put "$TRACING/trace" ""
	put "$TRACING/events/regulator/regulator_disable/enable" 1
	radio_reads
	put "$TRACING/events/regulator/regulator_disable/enable" 0
	# For the flash's own suspend, and after each of the two reads.
	counted op_b9 3
	same "$(grep -c regulator_disable: "$TRACING/trace")" 3 "the number of switch-offs"
	supply_is Y
}
check sleep_is_as_deep_after_the_radio en25q40a

# Every operation fails from the radio's first read on.
test_supply_goes_off_after_a_failed_read() {
	supply
	radio_board "$1" spi-nor25 "$VCC"
	put "$TRACING/trace" ""
	put "$TRACING/events/regulator/regulator_disable/enable" 1
	put "$BUS/fail_count" 1000
	put "$BUS/fail_op" 1
	suspend_and_resume
	put "$TRACING/events/regulator/regulator_disable/enable" 0
	logged "in suspend: error -5"
	same "$(grep -c regulator_disable: "$TRACING/trace")" 3 "the number of switch-offs"
	unbind_driver
}
check supply_goes_off_after_a_failed_read w25q40cl

# asynchronous CHIP DRIVER WHO_ASKS WHAT_COMES_LAST
test_asynchronous() {
	local everyone=/sys/module/module/parameters/async_probe option=async_probe

	modprobe -r spi-nor spi-nor25
	if [ "$3" = everyone ]; then
		[ -e $everyone ] || skip "this kernel has no module.async_probe"
		trap 'put /sys/module/module/parameters/async_probe 0' EXIT
		put $everyone 1
		option=
	fi
	if [ "$1" = stranger ]; then stranger; else WIDTH=1 board "$1"; fi

	[ "$4" = device ] || put /sys/bus/spi/drivers_autoprobe 1
	# As a real-time task, modprobe loads both before any worker gets to probe.
	chrt -f -p 10 $BASHPID
	modprobe spi-nor25 $option
	modprobe spi-nor
	if [ "$4" = device ]; then
		put /sys/bus/spi/drivers_autoprobe 1
		restart_controller
	fi
	sleep 2
	driver_is "$2"
}
for who in ours everyone; do
	for last in device drivers; do
		check asynchronous w25q40cl spi-nor25 $who $last
		check asynchronous stranger spi-nor $who $last
	done
done

# Each nvmem device takes a number, and the manual says which names that moves.
test_eeprom_name() {
	needs otp-nvmem
	board "$1"
	bind_driver "$2"
	modprobe guest-eeprom
	trap 'rmmod guest-eeprom' EXIT
	same "$(cd /sys/bus/nvmem/devices && echo 0-0050*)" "$3" "the EEPROM's name"
	contains "$(<"$TOP/Documentation/spi-nor.rst")" "$3"
}
check eeprom_name w25q40cl spi-nor 0-00501
check eeprom_name w25q40cl spi-nor25 0-00503
check eeprom_name w25p40 spi-nor25 0-00501

test_no_suspend_with_a_broken_reset() {
	flash "$1" 'broken-flash-reset;'
	mtd-time "$MTD" erase 0 65536 65536 1000
	counted op_d8 1 op_75 0
}
check no_suspend_with_a_broken_reset w25q16cl

# mtdblock_at_unbind DRIVER whole|partitioned flash|controller
test_mtdblock_at_unbind() {
	local layout='' block

	[ "$2" = whole ] || layout=$(partitions 'all 0 0x80000')
	board w25q40cl "$layout"
	bind_driver "$1"
	noise sample 512
	block=/dev/mtdblock${MTD#/dev/mtd}
	exec 5<>"$block"
	dd if=sample of="$block" oflag=direct bs=512 status=none
	fails_with differ cmp -n 512 sample "$CHIP/array"

	if [ "$3" = flash ]; then unbind_driver; else remove_controller; fi
	cmp -n 512 sample "$CHIP/array"
	exec 5>&-
	mtds_go
}
for driver in spi-nor spi-nor25; do
	check mtdblock_at_unbind $driver whole flash
	check mtdblock_at_unbind $driver partitioned flash
	check mtdblock_at_unbind $driver whole controller
done

# write_after_shutdown PART DRIVER [PROPERTIES]: the chip is fit for a boot ROM after each call.
test_write_after_shutdown() {
	local status

	board "$1" "${3:+linux,$3; linux,power-down-delay-ms = <1>;}"
	bind_driver "$2"
	put /sys/kernel/debug/calls/shutdown "$DEVICE"
	read -r status <"$CHIP/status"
	kernel_gives "0 -1" erase 0 65536
	kernel_gives "0 16" write 0 16
	kernel_gives "0 16" read 0 16
	cmp -n 16 /dev/zero "$CHIP/array"
	sleep 1
	at_rest
	status_is "$status"
	[ "$2" = spi-nor ] || counted nv_status_writes 0
}
check write_after_shutdown w25q40cl spi-nor
check write_after_shutdown w25q40cl spi-nor25
check write_after_shutdown en25q40a spi-nor25 qpi

# A W25P that ignores 90h has no ID at all. A lower clock would stick on this controller.
test_chip_without_an_id() {
	modprobe spi-nor25
	with_quirks prescaler-sticks 'linux,clock-hz = <40000000>;'
	WIDTH=1 HZ=40000000 COMPATIBLE="\"$1\", \"jedec,spi-nor\"" board w25p40
	put "$CHIP/ignore_opcode" 90
	fails_with "No such device" bind_driver
	same "$(dmesg | grep spi-nor25)" "" "what the driver said"
	bind_driver spi-nor
	gives 16 read 0 16
	runs_at 40000000
	# spi-nor does not know that it is talking to a W25P.
	forgive_violations
}
check chip_without_an_id everspin,mr25h40
check chip_without_an_id m25p40-nonjedec
