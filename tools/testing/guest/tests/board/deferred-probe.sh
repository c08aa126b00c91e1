# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# A probe that must wait, or that meets bus errors, while spi-nor stands ready to take the chip.

# shellcheck source=tools/testing/guest/lib/protection.sh
. "$TOP/tools/testing/guest/lib/protection.sh"
# shellcheck source=tools/testing/guest/lib/quirks.sh
. "$TOP/tools/testing/guest/lib/quirks.sh"

# What spi-nor would ignore.
PROPERTIES='linux,erase-size = <65536>; linux,lock-range = <0 0x10000>;'

# load_in_order DRIVER...: the driver core asks them in that order.
load_in_order() {
	modprobe -r spi-nor spi-nor25
	modprobe -a "$@" guest-supply
}

# Offers the device to every driver, as at boot.
probe() {
	put /sys/bus/spi/drivers_autoprobe 1
	put /sys/bus/spi/drivers_probe "$DEVICE"
	select_chip 0
}

driver_is() {
	local link

	link=$(readlink "$SYSFS/driver") || link=none
	same "${link##*/}" "$1" "the driver"
}

override_is() {
	same "$(<"$SYSFS/driver_override")" "$1" "driver_override"
}

is_as_the_board_asks() {
	driver_is spi-nor25
	same "$(<"/sys/class/mtd/${MTD##*/}/erasesize")" 65536 "the erase size"
	holds "($(<"$CHIP/status_nv") & ~SRP0) == (TB | BP0)"
	override_is "${1-}"
	at_rest
}

# board_with_late_supply PART: fw_devlink knows nothing of a disabled node, so our probe does run.
board_with_late_supply() {
	overlay 'vcc { compatible = "linux,guest-supply"; status = "disabled"; phandle = <0x600>; };'
	WIDTH=1 board "$1" "$PROPERTIES vcc-supply = <$(phandle_of vcc)>;"
}

supply_arrives() {
	put "$CHIP/power" on
	overlay 'vcc { status = "okay"; };'
	sleep 1
	select_chip 0
}

# Any driver that binds has the deferred probes tried again.
another_device_binds() {
	overlay "other$1 { compatible = \"regulator-fixed\"; regulator-name = \"other\"; };"
	sleep 1
	select_chip 0
}

# late_supply on|off: whether the chip has power meanwhile.
test_late_supply() {
	load_in_order spi-nor25 spi-nor
	board_with_late_supply w25q16cl
	put "$CHIP/power" "$1"
	probe
	another_device_binds 1
	driver_is none
	counted op_06 0
	same "$(dmesg | grep -c "$DEVICE: waiting for vcc-supply")" 1 "the number of notices"
	supply_arrives
	is_as_the_board_asks
}
check late_supply on
check late_supply off

test_spi_nor_loads_during_the_wait() {
	load_in_order spi-nor25
	board_with_late_supply w25q16cl
	probe
	modprobe spi-nor
	driver_is none
	supply_arrives
	is_as_the_board_asks
}
check spi_nor_loads_during_the_wait

# other_chip_after_the_wait DRIVER...: it has no power until then, so nobody can tell whose it is.
test_other_chip_after_the_wait() {
	load_in_order "$@"
	board_with_late_supply w25q16jv
	put "$CHIP/jedec_id" c22015
	put "$CHIP/power" off
	probe
	driver_is none
	supply_arrives
	driver_is spi-nor
	override_is ''
}
check other_chip_after_the_wait spi-nor25 spi-nor
check other_chip_after_the_wait spi-nor spi-nor25

# The regulator's driver may never come, so this driver must not hold on to another maker's
# chip. An older spi-nor then binds at once; a newer one waits for the regulator itself.
test_other_chip_that_answers_does_not_wait() {
	load_in_order spi-nor25 spi-nor
	board_with_late_supply w25q16jv
	put "$CHIP/jedec_id" c22015
	probe
	override_is ''
	[ -e "$SYSFS/driver" ] || supply_arrives
	driver_is spi-nor
}
check other_chip_that_answers_does_not_wait

test_override_of_the_user_stays() {
	load_in_order spi-nor25 spi-nor
	board_with_late_supply w25q16cl
	put "$SYSFS/driver_override" spi-nor25
	probe
	supply_arrives
	is_as_the_board_asks spi-nor25
}
check override_of_the_user_stays

test_user_overrides_during_the_wait() {
	load_in_order spi-nor25 spi-nor
	board_with_late_supply w25q16cl
	probe
	driver_is none
	put "$SYSFS/driver_override" spi-nor
	[ "$1" = stays ] || rmmod spi-nor25
	supply_arrives
	driver_is spi-nor
	override_is spi-nor
}
check user_overrides_during_the_wait stays
check user_overrides_during_the_wait unloaded

test_unloaded_during_the_wait() {
	load_in_order spi-nor25 spi-nor
	board_with_late_supply w25q16cl
	probe
	driver_is none
	rmmod spi-nor25
	override_is ''
	supply_arrives
	driver_is spi-nor
}
check unloaded_during_the_wait

test_device_goes_during_the_wait() {
	load_in_order spi-nor25 spi-nor
	board_with_late_supply w25q16cl
	probe
	driver_is none
	remove_controller
	put /sys/bus/platform/drivers/spi-norsim/bind norsim
	supply_arrives
	is_as_the_board_asks
	rmmod spi-nor25
}
check device_goes_during_the_wait

# handover ID DRIVER: the script moves a chip that a built-in spi-nor has taken first.
test_handover() {
	load_in_order spi-nor spi-nor25
	board_with_late_supply w25q16jv
	put "$CHIP/jedec_id" "$1"
	probe
	[ -e "/sys/bus/spi/drivers/spi-nor/$DEVICE" ] || skip "this spi-nor waits for vcc-supply"
	if [ "$2" = spi-nor ]; then
		fails_with "is back with spi-nor" "$TOP/tools/packaging/spi-nor25-handover" "$DEVICE"
		driver_is spi-nor
		return
	fi
	"$TOP/tools/packaging/spi-nor25-handover" "$DEVICE"
	driver_is none
	supply_arrives
	driver_is spi-nor25
	override_is ''
	gives EROFS write 0 1
}
check handover ef4015 spi-nor25
check handover c22015 spi-nor

# bus_error PART REACHES_THE_CHIP COUNT: so many errors in a row, from each operation in turn.
test_bus_error() {
	local n

	load_in_order spi-nor25 spi-nor
	board "$1" "$PROPERTIES"
	put "$CHIP/time_percent" 1
	for ((n = 1; ; n++)); do
		echo "operation $n"
		put "$CHIP/status" 0
		fail_op $n "$2" "$3"
		probe
		fault_came || break
		is_as_the_board_asks
		unbind_driver
	done
	holds "$n > 20"
}
check bus_error w25q16cl 0 1
check bus_error w25q16cl 1 1
check bus_error w25q16jv-m 1 4

test_bus_error_on_another_chip() {
	load_in_order spi-nor25 spi-nor
	WIDTH=1 board w25q16jv
	put "$CHIP/jedec_id" c22015
	fail_op 1 0 2
	probe
	driver_is spi-nor
	override_is ''
}
check bus_error_on_another_chip

test_bus_is_down() {
	load_in_order spi-nor25 spi-nor
	board w25q16cl "$PROPERTIES"
	fail_op 6 0 1000
	probe
	driver_is none
	logged "waiting for the SPI controller"
	put "$BUS/fail_op" 0
	put "$BUS/fail_count" 1
	another_device_binds 1
	is_as_the_board_asks
}
check bus_is_down

# Plays a controller that answers RDID, but fails a later command of each try of our probe.
fail_every_try() {
	local tries

	for ((tries = 0; tries < $1; tries++)); do
		fail_op 6 0
		while (($(<"$BUS/fail_op"))); do sleep 0.002; done
	done
}

# same_error_every_time DRIVER [PROPERTIES]
test_same_error_every_time() {
	load_in_order spi-nor25 spi-nor
	WIDTH=1 board w25q16cl "${2:+$PROPERTIES}"
	fail_every_try 3 &
	sleep 0.001
	probe
	kill $! 2>/dev/null || :
	wait
	driver_is "$1"
	same "$(dmesg | grep -c 'bus error -5')" 3 "the number of errors"
	counted op_06 0
}
check same_error_every_time spi-nor
check same_error_every_time none with-a-lock
