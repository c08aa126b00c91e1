# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Inside the guest: a board with a chip for each driver.

# shellcheck source=tools/testing/guest/lib/check.sh
. "$TOP/tools/testing/guest/lib/check.sh"

CONTROLLER_DRIVER=/sys/bus/platform/drivers/spi-norsim

# two_chips [PART [PROPERTIES]]: a W25X16 labelled "other" on chip select 0, and
# PART, labelled "ours", on 1. Both are jedec,spi-nor. The controller is not
# bound yet. The nodes of an overlay arrive last first.
two_chips() {
	controller "w25q16cl ${1:-w25q40cl}" \
		"$(flash_node 1 "label = \"ours\"; ${2-}") $(COMPATIBLE='' flash_node 0 'label = "other";')"
	put "$BUS/cs0/jedec_id" ef3015
	put "$CONTROLLER_DRIVER/unbind" norsim
	put /sys/bus/spi/drivers_autoprobe 1
}

# The SPI devices appear, as they do at boot.
start_controller() {
	put "$CONTROLLER_DRIVER/bind" norsim
	select_chip 1
}

# drivers_are DRIVER...: by chip select; "none" is no driver.
drivers_are() {
	local device drivers=() link

	for device in /sys/bus/spi/devices/*; do
		link=$(readlink "$device/driver") || link=none
		drivers+=("${link##*/}")
	done
	same "${drivers[*]}" "$*" "the drivers"
}

# mtds_are NAME...: from mtd0 up.
mtds_are() {
	same "$(sed '1d; s/.* //' /proc/mtd | xargs)" "$*" "the MTDs"
}

unload_drivers() {
	local module

	for module in spi_nor25 spi_nor; do
		[ ! -e "/sys/module/$module/refcnt" ] || rmmod "$module"
	done
}
