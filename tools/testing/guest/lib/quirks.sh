# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034
# Inside the guest: shared by the suites whose controller behaves like a real one.

# with_quirks QUIRK[+QUIRK...] [PROPERTIES]: for the next controller. "none" has none.
with_quirks() {
	CONTROLLER=${2-}
	[ "$1" = none ] || CONTROLLER+=" linux,quirks = \"${1//+/\", \"}\";"
}

# node_without_clock: as "flash_node 0", with no spi-max-frequency.
node_without_clock() {
	local node

	node=$(HZ=0 flash_node 0)
	echo "${node/spi-max-frequency = <0>;/}"
}

# runs_at HZ: the clock of the controller's last operation.
runs_at() {
	same "$(<"$BUS/clock_hz")" "$1" "the clock"
}

# For what a controller does to a sound operation, which no driver can help.
forgive_violations() {
	put "$CHIP/violations" ""
}

remove_controller() {
	put /sys/bus/platform/drivers/spi-norsim/unbind norsim
}
