# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2153
# Inside the guest: shared by the suites that test the simulator, without spi-nor25.

# A chip with no driver, and one that finishes its work at once.
chip() {
	controller "$1" ""
}

quick_chip() {
	chip "$1"
	put "$CHIP/time_percent" 0
}

# answers OPERATION HEX
answers() {
	local got

	raw "$1"
	read -r got <"$CHIP/raw"
	same "$got" "$2" "the answer to '$1'"
}

# broke RULE: that rule, and no other, was broken once since the last call.
broke() {
	local rule

	counted violations 1
	read -r rule <"$CHIP/violations"
	contains "$rule" "$1"
	put "$CHIP/violations" ""
}

# breaks OPERATIONS RULE
breaks() {
	raw "$1"
	broke "$2"
}

spidev_node() {
	COMPATIBLE='"rohm,dh2228fv"' WIDTH=1 flash_node "$1"
}
