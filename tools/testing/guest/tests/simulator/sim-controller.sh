# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2153
# The simulated controller, and the simulator's module parameters.

# shellcheck source=tools/testing/guest/lib/simulator.sh
. "$TOP/tools/testing/guest/lib/simulator.sh"

test_bus_time_and_log() {
	HZ=50000000 WIDTH=1 board w25q40cl
	bind_driver spi-nor
	clear_counters
	dd if="$MTD" of=/dev/null bs=1000 skip=1 count=1 status=none
	same "$(<"$CHIP/log")" "03 0003e8 1000 1-1-1"
	counted ops 1 bus_ns $((5000 + 1004 * 8 * 20)) max_clock_hz 50000000
}

test_bus_errors() {
	WIDTH=1 board w25q40cl
	bind_driver spi-nor
	clear_counters
	put "$BUS/fail_count" 2
	put "$BUS/fail_op" 2
	head -c 1 "$MTD" >/dev/null
	fails_with "Input/output" head -c 1 "$MTD"
	counted op_03 1
	put "$BUS/fail_late" 1
	fails_with "Input/output" head -c 1 "$MTD"
	counted op_03 2
	head -c 1 "$MTD" >/dev/null
	has_values "$BUS/stats" failed_ops 2
}

# chosen_error ERRNO MESSAGE
test_chosen_error() {
	WIDTH=1 board w25q40cl
	bind_driver spi-nor
	put "$BUS/fail_errno" "$1"
	put "$BUS/fail_op" 1
	fails_with "$2" head -c 1 "$MTD"
	head -c 1 "$MTD" >/dev/null
}

test_supply_dip() {
	WIDTH=1 board w25q40cl
	bind_driver spi-nor
	raw 06
	put "$BUS/dip_op" 2
	head -c 1 "$MTD" >/dev/null
	state wel 1
	head -c 1 "$MTD" >/dev/null
	state wel 0 powered 1
	same "$(<"$BUS/dip_op")" 0

	put "$BUS/dip_us" 50000
	put "$BUS/dip_op" 1
	head -c 1 "$MTD" >/dev/null
	state powered 0
	sleep 0.06
	head -c 1 "$MTD" >/dev/null
	state powered 1
}

# The kernel's spi-nor reads with 03h at whatever clock the board gives.
test_clock_limit() {
	HZ=50000000 WIDTH=1 board w25q16cl
	bind_driver spi-nor
	head -c 1 "$MTD" >/dev/null
	broke "03: clock above"
}

# The kernel's spi-nor never sends A3h.
test_high_performance_mode() {
	CONTROLLER='linux,clock-hz = <120000000>;' HZ=120000000 WIDTH=2 board gd25q40c
	[[ $(uname -r) != @(5.*|6.1.*) ]] || skip "this kernel's spi-nor does not know the part"
	bind_driver spi-nor
	head -c 1 "$MTD" >/dev/null
	broke "without A3h"
	raw "a3 000000"
	head -c 1 "$MTD" >/dev/null
}

test_quad_enable_needs_wiring() {
	controller w25q40cl "$(spidev_node 0)"
	bind_driver spidev
	raw 50
	printf '\1\0\2' >"/dev/spidev${DEVICE#spi}"
	broke "QE set"
}

test_fifo() {
	CONTROLLER='linux,fifo-size = <16>; linux,strict-dma;' WIDTH=1 board w25q40cl
	bind_driver spi-nor
	clear_counters
	dd if="$MTD" of=/dev/null bs=160 count=1 status=none
	counted op_03 10
}

# The kernel's spi-nor reads six ID bytes without asking.
test_fifo_exceeded() {
	CONTROLLER='linux,fifo-size = <4>;' board w25q40cl
	fails_with "" bind_driver spi-nor
	broke "9f: controller FIFO"
}

test_chips_outlive_the_controller() {
	quick_chip "w25q40cl none"
	raw "06; 02 000000 5a; b9"
	put /sys/bus/platform/drivers/spi-norsim/unbind norsim
	put /sys/bus/platform/drivers/spi-norsim/bind norsim
	state asleep 1
	raw ab
	answers "03 000000 r1" 5a

	exec 3<"$CHIP/array"
	put /sys/bus/platform/drivers/spi-norsim/unbind norsim
	remove_board
	[ ! -e "$BUS" ] || fail "the files outlived the device"
	fails_with "" head -c 1 <&3
}

# Module parameters

# with_parameters PARAMETER...: load the simulator again, until this case ends.
with_parameters() {
	trap 'rmmod spi-norsim; modprobe spi-norsim' EXIT
	put /sys/bus/spi/drivers_autoprobe 1
	rmmod spi-norsim
	modprobe spi-norsim "$@"
	CHIP=$SIM/spi-norsim.0/cs0
}

test_parameters() {
	printf bootcode >boot.img
	printf %s "$PWD" >/sys/module/firmware_class/parameters/path
	modprobe spi-nor
	with_parameters part=w25q16cl modalias=spi-nor name=firmware boot_size=0x10000 \
		image=boot.img
	contains "$(</proc/mtd)" 'mtd0: 00010000 00001000 "boot"'
	contains "$(</proc/mtd)" 'mtd1: 001f0000 00001000 "data"'
	same "$(head -c 8 /dev/mtd0)" bootcode
	counted violations 0
}

test_parameters_name_the_parts() {
	with_parameters part=w25p10,none,en25q40a
	same "$(cat /sys/bus/spi/devices/*/modalias)" $'spi:w25p10\nspi:en25q40a'
	rmmod spi-norsim
	fails_with Invalid modprobe spi-norsim part=w25q99
	logged 'unknown part "w25q99"'
	modprobe -a spidev
	modprobe spi-norsim part=gd25q40c modalias=spidev
	ls /dev/spidev*.0
}

test_parameters_name_the_quirks() {
	with_parameters part=w25q40cl quirks=clock-latched,read-restarts long_wires_hz=7 \
		missing_opcodes=0x35,0x9f modalias=spi-nor
	has_values "$SIM/spi-norsim.0/quirks" clock-latched 1 read-restarts 1 minimum-clock 0
	same "$(<"$SIM/spi-norsim.0/long_wires_hz")" 7
	modprobe spi-nor
	counted op_9f 0
	logged "failed with error"
	rmmod spi-norsim
	fails_with Invalid modprobe spi-norsim part=w25q40cl quirks=slow
	logged 'unknown quirk "slow"'
	modprobe spi-norsim
}

check bus_time_and_log
check bus_errors
check chosen_error 11 temporarily
check chosen_error 116 Stale
check supply_dip
check clock_limit
check high_performance_mode
check quad_enable_needs_wiring
check fifo
check fifo_exceeded
check chips_outlive_the_controller
check parameters
check parameters_name_the_parts
check parameters_name_the_quirks
