# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034
# Inside the guest: shared by the suites for the kernel's spi-nor with our fixups.
# Source it after the suites that a suite borrows from: see borrowing.sh.

# shellcheck source=tools/testing/guest/lib/protection.sh
. "$TOP/tools/testing/guest/lib/protection.sh"

if [ ! -e "$GUEST/fixups/spi-nor.ko" ]; then
	if [ -e "$GUEST/fixups/unfit" ]; then
		echo "skip $SUITE: the fixups are not for Linux $(uname -r)"
	else
		echo "not ok $SUITE: the fixups were not built; the start of this run says why"
	fi
	end_suite
	exit
fi

# load_spi_nor stock|fixups
load_spi_nor() {
	[ ! -d /sys/module/spi_nor ] || rmmod spi-nor
	if [ "$1" = stock ]; then
		modprobe spi-nor
	else
		insmod "$GUEST/fixups/spi-nor.ko"
	fi
}

load_spi_nor fixups

# On four lines spi-nor stores QE, which spi-nor25's cases do not expect.
WIDTH=1

# The helpers of board.sh, with other defaults.
eval "plain_$(declare -f board); plain_$(declare -f bind_driver)"

# spi-nor finds a W25P only by its name. And it polls without a pause, which
# costs real time here, so the chip is quick.
board() {
	local COMPATIBLE=${COMPATIBLE-}

	[[ -n $COMPATIBLE || $1 != w25p* ]] || COMPATIBLE="\"winbond,$1\""
	plain_board "$@"
	put "$CHIP/time_percent" 1
}

bind_driver() {
	plain_bind_driver "${1:-spi-nor}"
}

flash() {
	board "$@"
	bind_driver spi-nor
}

# is_called MANUFACTURER PART
is_called() {
	same "$(<"$SYSFS/spi-nor/manufacturer") $(<"$SYSFS/spi-nor/partname")" "$*" "the name"
}

# spi-nor has none of spi-nor25's files, but MEMISLOCKED can stand in for this one.
shows() {
	same "$1" protected_range "the file"
	gives 1 is-locked $((${2%-*})) $((${2#*-} + 1 - ${2%-*}))
}
