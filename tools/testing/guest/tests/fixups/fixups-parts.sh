# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The kernel's spi-nor with our fixups: which chips they take, and I/O on them.

# shellcheck source=tools/testing/guest/lib/borrowing.sh
. "$TOP/tools/testing/guest/lib/borrowing.sh"
# shellcheck source=tools/testing/guest/tests/array/filesystems.sh
. "$TOP/tools/testing/guest/tests/array/filesystems.sh"
# shellcheck source=tools/testing/guest/tests/array/io.sh
. "$TOP/tools/testing/guest/tests/array/io.sh"
# shellcheck source=tools/testing/guest/tests/board/later-chips.sh
. "$TOP/tools/testing/guest/tests/board/later-chips.sh"
# shellcheck source=tools/testing/guest/tests/board/extra-parts.sh
. "$TOP/tools/testing/guest/tests/board/extra-parts.sh"
stop_borrowing
# shellcheck source=tools/testing/guest/lib/fixups.sh
. "$TOP/tools/testing/guest/lib/fixups.sh"

declare -A MAKER=([w25q40cl]=winbond [w25q16cl]=winbond [gd25q40c]=gigadevice [en25q40a]=esmt
	[w25q16jv-m]=winbond [w25p10]=nexflash [w25p20]=nexflash [w25p40]=nexflash)

# on_lines PART WIDTH READ_OPCODE
test_on_lines() {
	WIDTH=$2 flash "$1"
	is_called "${MAKER[$1]}" "$1"
	same "$(<"/sys/class/mtd/${MTD##*/}/size")" "$(part_size "$1")" "the size"
	works
	seen "$3"
	if (($2 == 4)) && [[ " ${TWO_BYTE_PARTS[*]} " == *" $1 "* ]]; then
		statuses QE
	else
		no_status_write
	fi

	# JFFS2 needs five erase blocks, and these have two and four.
	[[ $1 != w25p[12]0 ]] || return 0
	write_jffs2
	grep -qa hello "$CHIP/array"
	power_cycle
	quiet_mount
}

# What a user can see of a chip, and what the chip holds after the same calls.
view() {
	bind_driver 2>/dev/null || { echo "no driver" && return; }
	grep -s . "$SYSFS"/spi-nor/{manufacturer,partname,jedec_id} || :
	cat "/sys/kernel/debug/spi-nor/$DEVICE"/{params,capabilities} "$CHIP/status_nv"
	mtd-call "$MTD" lock 0 65536 is-locked 0 1 otp-read 0 1 erase 0 65536 write 0 1
	unbind_driver
}

# as_before: nothing tells the fixups from the kernel's own module.
as_before() {
	local status

	read -r status <"$CHIP/status"
	view >with-fixups
	preset "$status"
	load_spi_nor stock
	trap 'load_spi_nor fixups' EXIT
	view >without
	diff without with-fixups
}

# unconfirmed PART OFFSET HEX: a chip with our ID, but this in its SFDP.
test_unconfirmed() {
	WIDTH=2 board "$1"
	sfdp_bytes "$2" "$3"
	as_before
}

test_a_name_confirms_nothing() {
	COMPATIBLE="\"winbond,$1\", \"jedec,spi-nor\"" board "$1"
	sfdp_bytes 0 ff
	as_before
	contains "$(<without)" s25fl004k
}

test_other_id() {
	WIDTH=4 board "$1"
	put "$CHIP/jedec_id" ef3013
	as_before
	contains "$(<without)" w25x40
}

test_controller_without_35h() {
	CONTROLLER='linux,missing-opcodes = [35];' board "$1"
	as_before
	contains "$(<without)" s25fl016k
}

# The fixups read SFDP in the first few operations after spi-nor's own ID.
test_bus_error_while_identifying() {
	local n

	board "$1"
	for ((n = 2; n <= 7; n++)); do
		fail_op $n 0
		! bind_driver 2>/dev/null || { is_called "${MAKER[$1]}" "$1" && unbind_driver; }
		fault_came
	done
	fail_op 2 0 2
	bind_driver
	logged "going on without the fixups"
}

# Nothing asks for it, or it is not the chip that was asked for.
test_extra_part_as_before() {
	COMPATIBLE=$2 board "$1"
	[ -z "${3-}" ] || sfdp_bytes "$3" "$4"
	as_before
	# Where spi-nor's own lock works, it leaves it to the chip to refuse the writes.
	only_broke '*protected area'
	[ -z "${3-}" ] || logged "SFDP does not confirm a $1"
}

# A die of 8 MiB answers as a W25Q128JV, and its SFDP is honest.
test_small_die() {
	board w25q64jv
	put "$CHIP/jedec_id" ef4018
	bind_driver
	logged "SFDP does not confirm a w25q128jv"
	same "$(<"/sys/class/mtd/${MTD##*/}/size")" $((8 << 20)) "the size"
}

test_extra_part_by_parameter() {
	trap 'put /sys/module/spi_nor/parameters/nor25_extra_parts 0' EXIT
	put /sys/module/spi_nor/parameters/nor25_extra_parts 1
	COMPATIBLE='"jedec,spi-nor"' WIDTH=4 flash "$1"
	is_called winbond "$1"
	same "$(<"/sys/class/mtd/${MTD##*/}/size")" "$(part_size "$1")" "the size"
	works
	gives '0 1 EROFS' lock 0 0x1000 is-locked 0 0x1000 write 0 1
	statuses 'QE | SEC | TB | BP0'
	only_broke '02: *protected area'
}

test_small_fifo() {
	CONTROLLER='linux,fifo-size = <16>; linux,strict-dma; linux,dirmap;' flash "$1"
	is_called "${MAKER[$1]}" "$1"
	works
}

# named PART COMPATIBLE [NAME]: what it is taken for, if anything.
test_named() {
	COMPATIBLE="\"${2/+/\", \"}\"" board "$1"
	if [ -n "${3-}" ]; then
		bind_driver
		is_called "${MAKER[$3]}" "$3"
	else
		fails_with 'No such device' bind_driver
		counted op_06 0
	fi
}

test_later_chip() {
	WIDTH=4 flash "$1"
	is_called winbond w25q16
	works
}

# A W25Q40CL answers 90h as a W25P40 does, and would lose QE to its status writes.
test_later_chip_is_no_w25p() {
	COMPATIBLE='"winbond,w25p40"' board w25q40cl
	put "$CHIP/jedec_id" ef5013
	sfdp_bytes 0 ff
	fails_with 'No such device' bind_driver
}

# chip_erase_veto PART STATUS: nothing is protected, yet the chip would ignore C7h.
test_chip_erase_veto() {
	flash_with "$2" "$1"
	blank blank 524288
	gives '1 0' write 0x70000 1 erase 0 0x80000
	cmp blank "$CHIP/array"
}

# spi-nor25 is asked first, whichever of the two is loaded.
test_both_installed() {
	local modules

	trap 'rm -r /run/modprobe.d; load_spi_nor fixups' EXIT
	cp -r "$GUEST/lib" .
	modules=(lib/modules/*)
	cp "$GUEST/fixups/spi-nor.ko" "${modules[0]}"
	install -D -t /run/modprobe.d "$TOP/tools/packaging/spi-nor25.conf"
	modprobe -r spi-nor spi-nor25

	board "$1"
	put /sys/bus/spi/drivers_autoprobe 1
	MODPROBE_OPTIONS="-d $PWD" modprobe spi-nor
	[ -e "/sys/bus/spi/drivers/spi-nor25/$DEVICE" ]

	put "$SYSFS/driver_override" spi-nor
	unbind_driver
	put /sys/bus/spi/drivers_probe "$DEVICE"
	[ -e "/sys/bus/spi/drivers/spi-nor/$DEVICE" ]
	is_called "${MAKER[$1]}" "$1"
}

# The SPI core announces a device by its first compatible alone, so jedec,spi-nor in
# second place loads nothing. Here the fixups are installed, and spi-nor25 is not.
test_loads_by_modalias() {
	local modules

	modules=installed/lib/modules/$(uname -r)
	if [ ! -d "$modules" ]; then
		mkdir -p "$modules"
		cp "$GUEST/fixups/spi-nor.ko" "$modules"
		touch "$modules"/modules.{order,builtin,builtin.modinfo}
		depmod -b installed
	fi
	COMPATIBLE="\"$2\", \"jedec,spi-nor\"" board "$1"
	rmmod spi-nor
	trap 'load_spi_nor fixups' EXIT
	put /sys/bus/spi/drivers_autoprobe 1
	MODPROBE_OPTIONS="-d $PWD/installed" modprobe "$(<"$SYSFS/modalias")"
	same "$(<"$SYSFS/spi-nor/partname")" "$1" "the name"
}

check loads_by_modalias w25q128jv linux,spi-nor25
for part in "${PARTS[@]}"; do
	is_extra "$part" || check loads_by_modalias "$part" "${MAKER[$part]/nexflash/winbond},$part"
done

for part in w25p10 w25p20 w25p40; do
	for width in 1 2 4; do
		check on_lines $part $width 03
	done
done
for part in "${OTP_PARTS[@]}"; do
	check on_lines "$part" 1 03
done
check on_lines w25q40cl 2 bb
check on_lines w25q40cl 4 eb
check on_lines w25q16cl 2 3b
check on_lines w25q16cl 4 6b
check on_lines gd25q40c 2 3b
check on_lines gd25q40c 4 6b
check on_lines en25q40a 2 bb
check on_lines en25q40a 4 eb

for part in "${OTP_PARTS[@]}"; do
	is_extra "$part" || check unconfirmed "$part" 0 ff
done
# Another size; no 6Bh; another maker's table; and 6Bh, as on the EN25Q40B.
check unconfirmed w25q40cl 0x86 7f
check unconfirmed w25q16cl 0x82 b1
check unconfirmed gd25q40c 0x10 c9
check unconfirmed en25q40a 0x32 f1
check a_name_confirms_nothing w25q40cl
check other_id w25q40cl
check controller_without_35h w25q16cl
check small_fifo gd25q40c
check bus_error_while_identifying w25q40cl
check extra_part_as_before w25q128jv '"jedec,spi-nor"'
check extra_part_as_before w25q32jv-m '"winbond,w25q32jv", "jedec,spi-nor"'
check extra_part_as_before w25q64jv "$ASKING" 6 01
check small_die
for part in w25q32jv w25q64jv-m w25q128jv; do
	check extra_part_by_parameter $part
done

check named w25p40 jedec,spi-nor
check named w25p40 winbond,w25p20
check named w25p20 nexflash,nx25p20+jedec,spi-nor w25p20
check named w25q40cl winbond,w25p40 w25q40cl
check later_chip_is_no_w25p
check later_chip w25q16jv
check_borrowed qe_is_fixed other_none successor
check chip_erase_veto gd25q40c 0x401c
check chip_erase_veto en25q40a TB

check_borrowed 'fifo * 16' 'controller * no-mem-ops' 'controller * dirmap' squashfs_in_a_partition
for part in "${OTP_PARTS[@]}" w25p40; do
	check jffs2_moves_between_drivers "$part" spi-nor spi-nor25
	check jffs2_moves_between_drivers "$part" spi-nor25 spi-nor
done
check both_installed w25q16cl
check both_installed w25p40
