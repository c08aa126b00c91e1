# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The controller's driver goes away.

# shellcheck source=tools/testing/guest/lib/quirks.sh
. "$TOP/tools/testing/guest/lib/quirks.sh"

test_controller_module_is_held() {
	trap 'modprobe spi-norsim' EXIT
	board w25q40cl "${2:+$(partitions "all 0 524288")}"
	bind_driver "$1"
	fails_with "in use" rmmod spi-norsim <"$MTD"
	rmmod spi-norsim
}
for driver in spi-nor spi-nor25; do
	check controller_module_is_held $driver
	check controller_module_is_held $driver partitioned
done

test_module_is_released_after_unbind() {
	flash "$1"
	exec 3<"$MTD"
	unbind_driver
	exec 3<&-
	sleep 0.01
	same "$(</sys/module/spi_norsim/refcnt)" 0 "the number of users"
}
check module_is_released_after_unbind w25q40cl

# nothing_is_sent_without_clocks PART DRIVER [open]
test_nothing_is_sent_without_clocks() {
	with_quirks clocks-stop-early
	board "$1"
	bind_driver "$2"
	put "$CHIP/time_percent" 1
	works
	[ -z "${3-}" ] || exec 3<"$MTD"
	remove_controller
	exec 3<&-
	sleep 0.01
	counted violations 0
	at_rest
}
check nothing_is_sent_without_clocks w25q40cl spi-nor
for part in w25q40cl gd25q40c en25q40a w25p40; do
	check nothing_is_sent_without_clocks $part spi-nor25
done
check nothing_is_sent_without_clocks w25q40cl spi-nor25 open
