# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Inside QEMU's s390: KUnit, and cases of the guest suites on each kind of part.

test_machine() {
	same "$(printf '\x12\x34' | od -An -tx2)" ' 1234' "a word"
}

# identify PART ID: from the datasheets. The W25P parts have only the ID of 90h.
test_identify() {
	flash "$1"
	found "$1"
	same "$(<"$SYSFS/spi-nor/jedec_id")" "$2" "the ID"
}

# Every byte of these addresses differs from the others, and the write crosses pages.
test_read_write_erase() {
	local size

	size=$(part_size "$1")
	noise expected "$size"
	noise new 700 2
	board "$1"
	cp expected "$CHIP/array"
	bind_driver

	DATA=back gives 5000 read 0x012345 5000
	cmp -n 5000 -i 0:0x012345 back expected
	DATA=new gives '0 700' erase 0x010000 0x10000 write 0x0123c5 700
	{
		head -c $((0x010000)) expected
		seeded-bytes blank 0x23c5
		cat new
		seeded-bytes blank $((0x10000 - 0x23c5 - 700))
		tail -c $((size - 0x020000)) expected
	} | cmp - "$CHIP/array"
}

ONLY='' check machine
# shellcheck source=/dev/null
. "$(suite_file kunit)"

# shellcheck source=/dev/null
. "$GUEST_LIBRARIES/borrowing.sh"
for suite in identify lock-ranges otp; do
	# shellcheck source=/dev/null
	. "$(suite_file $suite)"
done
stop_borrowing

use_erase_size 4K
put /sys/module/spi_nor25/parameters/extra_parts 1
check identify w25q40cl ef4013
check identify w25q16cl ef4015
check identify gd25q40c c84013
check identify en25q40a 1c3013
check identify w25p10 ef10
check identify w25p20 ef11
check identify w25p40 ef12
check identify w25q16jv-m ef7015
each_part read_write_erase
check_borrowed every_range life map regions unique_id none
