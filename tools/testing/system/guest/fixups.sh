# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Inside the guest: spi-nor with the fixups, their KUnit suites and spi-nor25 are all built in.

# shellcheck source=tools/testing/guest/lib/check.sh
. "$TOP/tools/testing/guest/lib/check.sh"

built_in_kunit() {
	local results

	results=$(<"/sys/kernel/debug/kunit/spi-nor25-$1/results")
	[[ $results != *'not ok'* ]] || fail "$results"
	contains "$results" $'\n'"ok 1 spi-nor25-$1"
}

built_in_drivers() {
	WIDTH=1 board w25q40cl
	put /sys/bus/spi/drivers_probe "$DEVICE"
	[ "$SYSFS/driver" -ef /sys/bus/spi/drivers/spi-nor25 ]

	put "$SYSFS/driver_override" spi-nor
	unbind_driver
	bind_driver spi-nor
	same "$(<"$SYSFS/spi-nor/partname")" w25q40cl
	gives 0 lock 0 0x1000
	status_is 0xe4 status_nv
}

test_built_in() {
	"built_in_$2" "${@:3}"
}

check built_in "$KERNEL" kunit protect
check built_in "$KERNEL" kunit otp-map
check built_in "$KERNEL" drivers
end_suite
