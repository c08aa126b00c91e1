# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# A controller that programs 128 bytes at once, or else one.

# shellcheck source=tools/testing/guest/lib/quirks.sh
. "$TOP/tools/testing/guest/lib/quirks.sh"

# whole_page PART DRIVER BLANK_AT: leaving out a byte of FFh would cost 126 more commands.
test_whole_page() {
	local page

	with_quirks program-128-or-1
	WIDTH=1 board "$1"
	bind_driver "$2"
	printf -v page '%256s' ''
	printf '%s\xff%s' "${page::$3}" "${page:$3+1}" >data
	clear_counters
	DATA=data gives 256 write 0 256
	cmp -n 256 data "$CHIP/array"
	counted op_02 2
}
for blank_at in 0 127 128 255; do
	check whole_page w25q40cl spi-nor25 $blank_at
done
check whole_page w25q40cl spi-nor 255
check whole_page w25p40 spi-nor25 255
