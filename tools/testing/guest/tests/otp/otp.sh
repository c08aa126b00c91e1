# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# User OTP and the unique ID, judged by what the chip holds.

# shellcheck source=tools/testing/guest/lib/protection.sh
. "$TOP/tools/testing/guest/lib/protection.sh"

declare -A ID_BYTES=([w25q40cl]=8 [w25q16cl]=8 [w25q16jv-m]=8 [gd25q40c]=16 [en25q40a]=12)

hex() {
	od -An -v -tx1 "$1" | tr -d ' \n'
}

# What flash_otp_dump prints, less the addresses and spaces.
dumped() {
	flash_otp_dump "$1" "$MTD" | sed -n 's/^0x[0-9a-f]*://p' | tr -d ' \n'
}

# otp_is FILE: and the chip is back in its normal mode.
otp_is() {
	cmp "$1" "$CHIP/otp"
	state otp_mode 0 wel 0
}

# life PART STATUS LOCK_BITS LOCKED_REGISTERS
test_life() {
	local size=${OTP_SIZE[$1]}

	noise array "$(part_size "$1")"
	noise first "$size" 2
	noise second "$size" 3
	blank blank "$size"
	board "$1"
	cp array "$CHIP/array"
	preset "$2"
	bind_driver

	flash_otp_write -u "$MTD" 0 <first
	otp_is first
	same "$(dumped -u)" "$(hex first)"
	if kernel_has otp-erase; then
		flash_otp_erase -u "$MTD" 0 "$size"
	else
		cp blank "$CHIP/otp"
	fi
	otp_is blank
	flash_otp_write -u "$MTD" 0 <second
	otp_is second
	no_status_write
	[[ $(flash_otp_info -u "$MTD") != *'[locked]'* ]]

	echo y | flash_otp_lock -u "$MTD" 0 "$size"
	statuses "$2 | $3"
	power_cycle
	state otp_locked "$4"
	[[ $(flash_otp_info -u "$MTD") == *'[locked]' ]]
	clear_counters
	fails_with 'Read-only file system' flash_otp_write -u "$MTD" 0 <first
	if kernel_has otp-erase; then
		fails_with 'Read-only file system' flash_otp_erase -u "$MTD" 0 "$size"
	fi
	DATA=back gives "0 $size" otp-lock 0 "$size" otp-read 0 "$size"
	counted op_06 0
	cmp second back
	otp_is second
	statuses "$2 | $3"
	cmp array "$CHIP/array"
}

# map PART OFFSET RAW_READ: where one byte lands, read with the datasheet's command.
test_map() {
	flash "$1"
	gives 1 otp-write "$2" 1
	raw "${3//,/ }"
	same "$(<"$CHIP/raw")" ff00ff
}

test_regions() {
	local info

	flash "$1"
	info=$(flash_otp_info -u "$MTD")
	contains "$info" "OTP user blocks on $MTD: $2"
	contains "$info" "$(printf 'offset = 0x%04x  size = %d bytes  [unlocked]' \
		$((($2 - 1) * OTP_REGION[$1])) "${OTP_REGION[$1]}")"
}

test_each_region_is_its_own() {
	flash "$1"
	noise old 768
	blank blank 256
	cp old "$CHIP/otp"
	gives '0 0' otp-erase 256 256 otp-lock 512 256
	statuses 'QE | LB3' LB3
	same "$(flash_otp_info -u "$MTD" | grep -o '\[.*' | tr -d '\n')" \
		'[unlocked][unlocked][locked]'

	# Only the end of each request is locked.
	gives 'EROFS EROFS' otp-write 500 13 otp-erase 0 768
	{ head -c 256 old && cat blank && tail -c 256 old; } >expected
	otp_is expected
	gives '12 0' otp-write 500 12 otp-lock 0 256
	statuses 'QE | LB3 | LB1' 'LB3 | LB1'
}

test_bounds() {
	local size=${OTP_SIZE[$1]} unit=${OTP_REGION[$1]} call

	flash "$1"
	noise old "$size"
	cp old "$CHIP/otp"
	clear_counters
	for call in otp-lock otp-erase; do
		gives 'EINVAL EINVAL EINVAL EINVAL EINVAL EINVAL' $call 0 $((unit - 1)) \
			$call 1 "$unit" $call 0 $((unit / 2)) $call "$size" "$unit" \
			$call 0 $((size + unit)) $call "$unit" $((0x100000000 - unit))
	done
	gives 'ENOSPC ENOSPC 0 0' otp-write $((size - 4)) 5 otp-write "$size" 1 \
		otp-read "$size" 1 otp-read 0x1000 1
	DATA=back gives 300 otp-read $((size - 300)) 4096
	cmp -i $((size - 300)):0 old back
	counted op_06 0
	otp_is old
	state otp_locked 0
}

test_writes_only_clear_bits() {
	flash "$1"
	printf '\x0f\xff\x55' >first
	printf '\xf1\x12\xff' >second
	DATA=first gives 3 otp-write 255 3
	DATA=second gives 3 otp-write 255 3
	contains "$(hex "$CHIP/otp")" ff011255ff
}

# small_fifo PART [PROPERTY]
test_small_fifo() {
	local size=${OTP_SIZE[$1]}

	CONTROLLER='linux,fifo-size = <16>; linux,strict-dma; linux,dirmap;' flash "$1" "${2:+$2;}"
	noise new $((size - 7))
	DATA=new gives $((size - 7)) otp-write 7 $((size - 7))
	cmp -i 0:7 new "$CHIP/otp"
	DATA=back gives "$((size - 7)) 0" otp-read 7 "$size" otp-lock 0 "$size"
	cmp new back
	holds "$(value "$CHIP/state" otp_locked)"
	shows unique_id "$(hex "$CHIP/unique_id")"
}

test_unique_id() {
	local id

	flash "$1"
	id=$(hex "$CHIP/unique_id")
	same $((${#id} / 2)) "${ID_BYTES[$1]}" "the length"
	shows unique_id "$id"
	same "$(dumped -f)" "$id"
	contains "$(flash_otp_info -f "$MTD")" " ${ID_BYTES[$1]} bytes  [locked]"
	DATA=back gives "$((ID_BYTES[$1] - 3))" factory-read 3 100
	same "$(hex back)" "${id:6}"
	gives '0 EROFS' factory-read "${ID_BYTES[$1]}" 1 factory-write 0 1
}

test_none() {
	flash "$1"
	clear_counters
	gives 'EOPNOTSUPP EOPNOTSUPP EOPNOTSUPP EOPNOTSUPP EOPNOTSUPP' otp-read 0 1 otp-write 0 1 \
		otp-erase 0 256 otp-lock 0 256 factory-read 0 1
	fails_with 'not supported' flash_otp_info -u "$MTD"
	[ ! -e "$SYSFS/spi-nor25/unique_id" ]
	counted ops 0
}

test_lock_keeps_volatile_bits_volatile() {
	flash "$1"
	choose volatile_protection 1
	gives '0 0' lock 0 0x10000 otp-lock 0 "${OTP_REGION[$1]}"
	statuses "QE | TB | BP0 | $2" "$2"
}

test_lock_needs_the_status_register() {
	WIDTH=1 flash_with SRP0 "$1"
	put "$CHIP/wp" 0
	allow_logging
	gives '1 EPERM' otp-write 0 1 otp-lock 0 "${OTP_REGION[$1]}"
	logged "/WP must be low"
	state otp_locked 0 otp_mode 0 wel 0
	statuses SRP0
}

# ignored_command PART OPCODE CALL
test_ignored_command() {
	local size=${OTP_SIZE[$1]}

	flash "$1"
	noise old "$size"
	cp old "$CHIP/otp"
	put "$CHIP/ignore_opcode" "$2"
	gives EIO "$3" 0 "$size"
	otp_is old
	state otp_locked 0
}

check life w25q40cl 0x42a4 0x3800 7
check life w25q16cl 0x42a4 0x3800 7
check life w25q16jv-m 0x42a4 0x3800 7
check life w25q128jv 0x42a4 0x3800 7
check life gd25q40c 0x42a4 0x0400 15
check life en25q40a 0x00c0 0 1
check map w25q40cl 0x001 48,001000,00,r3
check map w25q40cl 0x181 48,002080,00,r3
check map w25q16cl 0x2fe 48,0030fd,00,r3
check map w25q128jv 0x2fe 48,0030fd,00,r3
check map gd25q40c 0x381 48,000380,00,r3
check map en25q40a 0x181 '3a;0b,07f180,00,r3;04'
check regions w25q40cl 3
check regions w25q16cl 3
check regions gd25q40c 1
check regions en25q40a 1
check each_region_is_its_own w25q40cl
check each_region_is_its_own w25q16cl
check each_region_is_its_own w25q16jv-m
for part in "${OTP_PARTS[@]}"; do
	check bounds "$part"
	check small_fifo "$part"
	check unique_id "$part"
done
check small_fifo en25q40a linux,qpi
for part in w25p10 w25p20 w25p40; do
	check none "$part"
done
check lock_keeps_volatile_bits_volatile w25q16cl LB1
check lock_keeps_volatile_bits_volatile gd25q40c 0x400
for part in w25q40cl en25q40a; do
	check writes_only_clear_bits "$part"
	check lock_needs_the_status_register "$part"
	check ignored_command "$part" 01 otp-lock
	check ignored_command "$part" 06 otp-write
done
check ignored_command gd25q40c 42 otp-write
check ignored_command gd25q40c 44 otp-erase
check ignored_command en25q40a 20 otp-erase
