# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The kernel's spi-nor with our fixups: OTP, and the nvmem device that comes with it.

# shellcheck source=tools/testing/guest/lib/borrowing.sh
. "$TOP/tools/testing/guest/lib/borrowing.sh"
# shellcheck source=tools/testing/guest/tests/otp/otp.sh
. "$TOP/tools/testing/guest/tests/otp/otp.sh"
# shellcheck source=tools/testing/guest/tests/board/old-boards.sh
. "$TOP/tools/testing/guest/tests/board/old-boards.sh"
stop_borrowing
# shellcheck source=tools/testing/guest/lib/fixups.sh
. "$TOP/tools/testing/guest/lib/fixups.sh"

# moves PART FIRST_DRIVER SECOND_DRIVER: the contents, and the lock of the last region.
test_moves() {
	local size=${OTP_SIZE[$1]} unit=${OTP_REGION[$1]} info

	noise secret "$size"
	CONTROLLER='linux,fifo-size = <100>; linux,strict-dma; linux,dirmap;' WIDTH=4 board "$1"
	bind_driver "$2"
	DATA=secret gives "$size 0" otp-write 0 "$size" otp-lock $((size - unit)) "$unit"
	otp_is secret
	info=$(flash_otp_info -u "$MTD")
	contains "$info" '[locked]'
	unbind_driver
	bind_driver "$3"
	same "$(flash_otp_info -u "$MTD")" "$info"
	DATA=back gives "$size EROFS" otp-read 0 "$size" otp-erase 0 "$size"
	cmp secret back
}

test_controller() {
	CONTROLLER="linux,quirks = \"$2\";" flash "$1"
	noise secret 768
	DATA=secret gives 768 otp-write 0 768
	otp_is secret
	DATA=back gives 768 otp-read 0 768
	cmp secret back
}

test_absent() {
	flash "$1"
	gives 'EOPNOTSUPP EOPNOTSUPP' otp-read 0 1 otp-lock 0 512
	counted op_3a 0 op_01 0
}

# Without its nvmem device, the OTP still answers through a partition.
test_through_a_partition() {
	flash "$1" "$(partitions 'boot 0 0x10000')"
	MTD=$(partition boot) gives 1 otp-write 0 1
	same "$(od -An -N2 -tx1 "$CHIP/otp")" ' 00 ff'
}

test_cell() {
	EXTRA='consumer { compatible = "linux,guest-nvmem";
		nvmem-cells = <&mac>; nvmem-cell-names = "mac"; };' \
		board "$1" 'otp { compatible = "user-otp";
		#address-cells = <1>; #size-cells = <1>; mac: mac@0 { reg = <0 6>; }; };'
	printf '\x02\x00\x5e\x10\x20\x30' >"$CHIP/otp"
	bind_driver
	modprobe guest-nvmem
	modprobe -r guest-nvmem
	logged "mac is 02005e102030."
}

check_borrowed {life,map,regions}' [wg]*' none 'writes_only_clear_bits w*' \
	'lock_needs_the_status_register w*' 'ignored_command [wg]*'
for part in "${TWO_BYTE_PARTS[@]}"; do
	check moves "$part" spi-nor spi-nor25
	check moves "$part" spi-nor25 spi-nor
done
check controller w25q16cl aligned-reads-from-array
check absent en25q40a
check_borrowed {overlapping_partitions,mac_address_in_the_array}' w25q16cl spi-nor'
check through_a_partition w25q16cl
check cell gd25q40c
