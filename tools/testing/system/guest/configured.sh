# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Inside the guest: the module that tests/configured.sh has built.

# shellcheck source=tools/testing/guest/lib/check.sh
. "$TOP/tools/testing/guest/lib/check.sh"

test_defaults_from_kconfig() {
	COMPATIBLE='"jedec,spi-nor"' flash w25q128jv
	same "$(</sys/class/mtd/mtd0/erasesize)" 65536 "the erase size"
}

# minor_erase_size PART SIZE RESULT
test_minor_erase_size() {
	flash "$1"
	same "$(</sys/class/mtd/mtd0/bitflip_threshold)" "$2" "the minor erase size"
	gives "2 $3 EINVAL" write 0xfff 2 erase 0x1000 0x1000 erase 0x800 0x1000
	[ "$3" != 0 ] || same "$(od -An -tx1 -j 4095 -N 2 "$CHIP/array")" ' 00 ff'
}

modprobe mtd
insmod "$GUEST/configured/spi-nor25.ko"
check defaults_from_kconfig
check minor_erase_size w25q40cl 4096 0
check minor_erase_size w25p40 0 EINVAL
end_suite
