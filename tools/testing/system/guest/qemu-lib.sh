# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034
# Inside QEMU: the guest tests' library, with boards made from module parameters.

GUEST_LIBRARIES=$TOP/tools/testing/guest/lib
GUEST_SUITES=$TOP/tools/testing/guest/tests

# shellcheck source=tools/testing/guest/lib/check.sh
. "$GUEST_LIBRARIES/check.sh"

BUS=$SIM/spi-norsim.0
PAUSE_BEFORE_CASE=0
KERNEL_TROUBLE+='|detected stall'

# board PART: a controller with one chip, not yet bound. With $BOOT_SIZE, it has
# a partition of that size and another for the rest.
board() {
	same "${2-}" "" "a devicetree property, which this board cannot have,"
	put /sys/bus/spi/drivers_autoprobe 0
	modprobe spi-norsim part="$1" modalias=spi-nor clock_hz="${HZ:-25000000}" \
		bus_width="${WIDTH:-4}" boot_size="${BOOT_SIZE:-0}"
	select_chip 0
}

remove_board() {
	[ ! -d /sys/module/spi_norsim ] || rmmod spi-norsim
}

use_erase_size() {
	modprobe spi-nor25
	put /sys/module/spi_nor25/parameters/erase_size "$1"
}

# suite_file NAME: print the path of a guest suite.
suite_file() {
	find "$GUEST_SUITES" -name "$1.sh"
}

report() {
	echo "# $*" >&3
}

# configured OPTION...: the running kernel has each.
configured() {
	local config option

	config=$(zcat /proc/config.gz)
	for option; do
		[[ $config == *$'\n'"CONFIG_$option=y"* ]] || fail "the kernel lacks CONFIG_$option"
	done
}

has_two_cpus() {
	same "$(</sys/devices/system/cpu/online)" 0-1 "the list of processors"
}

# Most pages of a file then have no lasting address in the kernel.
has_high_memory() {
	holds "$(awk '/^HighTotal:/ { print $2 }' /proc/meminfo) > 1024 * 1024"
}
