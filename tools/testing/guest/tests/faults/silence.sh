# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Idle lines pass neither for data nor for an ID, and an idle chip not for silence.

# shellcheck source=tools/testing/guest/lib/both-drivers.sh
. "$TOP/tools/testing/guest/lib/both-drivers.sh"

# idle_lines MASK: which of IO3..IO0 read high when nobody drives them.
idle_lines() {
	put "$BUS/idle_level" 0
	put "$BUS/pull_ups" "$1"
}

# with_data PART [PROPERTY] [DRIVER]
with_data() {
	board "$1" "${2:+linux,$2;}"
	printf 'some data' >"$CHIP/array"
	bind_driver "${3-}"
}

# reads_the_data [CALL]: the first read goes to a chip that is not listening.
reads_the_data() {
	DATA=back gives 9 "${1:-read}" 0 9
	[ "$(<back)" = 'some data' ] || fail "idle lines passed for data"
	only_broke '@(03|0b|3b|6b|eb|48|3a|04): *'
}

# after_a_power_cycle PART [DRIVER]
test_after_a_power_cycle() {
	local mask

	with_data "$1" '' "${2-}"
	for mask in 15 12 0; do
		idle_lines $mask
		put "$CHIP/power" cycle
		sleep 0.02
		reads_the_data
	done
	[ -n "${2-}" ] || status_is 0 status_nv
}

# after_a_reset PART OPERATIONS [PROPERTY]
test_after_a_reset() {
	local mask

	with_data "$1" "${3-}"
	for mask in 15 12 0; do
		idle_lines $mask
		raw "${2//,/ }"
		state qpi 0
		status_is 0
		reads_the_data
	done
}

# another_master PART LINES
test_another_master() {
	local mask

	WIDTH=$2 with_data "$1"
	for mask in 15 12 0; do
		idle_lines $mask
		raw b9
		reads_the_data
		raw '06; d8 010000'
		reads_the_data

		put "$CHIP/switched_away" 1
		[[ $(mtd-call "$MTD" read 0 9) == E* ]] || fail "silence was read with pull-ups $mask"
		put "$CHIP/switched_away" 0
		reads_the_data
	done
}

# changes_wake_the_chip PART MASK [PROPERTY]: something has put it to sleep between two calls.
test_changes_wake_the_chip() {
	local last=$(($(part_size "$1") - 0x10000))

	WIDTH=$(($# == 3 ? 4 : 1)) with_data "$1" "${3-}"
	idle_lines "$2"
	raw "${3:+x4 }b9"
	gives 0 erase 0 0x10000
	raw "${3:+x4 }b9"
	gives 2 write 1 2
	same "$(od -An -N4 -tx1 "$CHIP/array")" ' ff 00 00 ff'
	# A write spends no command on asking a chip whose status reads as it should.
	only_broke '@(06|02): *'
	raw "${3:+x4 }b9"
	gives 0 lock $last 0x10000
	holds "$(<"$CHIP/status_nv") & BP0"
}
for mask in 0 15; do
	check changes_wake_the_chip w25q16cl $mask
	check changes_wake_the_chip en25q40a $mask
	check changes_wake_the_chip w25p40 $mask
	check changes_wake_the_chip en25q40a $mask qpi
done

test_otp_of_a_sleeping_chip() {
	flash "$1"
	printf 'some data' >"$CHIP/otp"
	raw b9
	reads_the_data otp-read
}

test_data_that_looks_like_silence() {
	local digit log

	flash "$1"
	log=$(dmesg)
	for digit in f c 0; do
		idle_lines $((16#$digit))
		printf %b "\\x$digit$digit"{,,,} >"$CHIP/array"
		DATA=back gives 4 read 0 4
		cmp -n 4 back "$CHIP/array"
	done
	same "$(dmesg)" "$log" "the log"
}

# floating_id PART: the line drifts while nobody drives it.
test_floating_id() {
	local id

	WIDTH=1 board "$1"
	for id in 7fffff fffffe; do
		put "$CHIP/jedec_id" $id
		bind_driver
		same "$(<"$SYSFS/spi-nor/partname")" "$1"
		unbind_driver
	done
}

# The same line, on a chip that sleeps: before the probe, and before a read.
test_drifting_line() {
	WIDTH=1 board "$1"
	printf 'some data' >"$CHIP/array"
	put "$BUS/idle_drifts" 1
	raw b9
	bind_driver
	raw b9
	reads_the_data
}

# The first status byte is 00h, and after ABh the chip ignores 7Ah.
test_suspended_with_wel_clear() {
	local mask

	WIDTH=1 board "$1"
	put "$CHIP/traits" vendor-models
	for mask in 15 0; do
		idle_lines $mask
		printf data >"$CHIP/array"
		raw '06; d8 000000; 75'
		sleep 0.001
		state suspended 1 wel 0
		bind_driver
		at_rest
		raw '03 000000 r4'
		same "$(<"$CHIP/raw")" ffffffff
		unbind_driver
	done
}

# The log, or what the manual says of its line, must point the right way.
test_garbled_id() {
	local advice

	CONTROLLER='linux,long-wires-hz = <1000000>;' WIDTH=1 board "$1"
	fails_with "No such device" bind_driver
	advice=$(dmesg)
	[[ $advice != *"is not one of ours"* ]] ||
		advice+=$(sed -n '/is not one of ours/,/^$/p' "$TOP/Documentation/troubleshooting.rst")
	contains "$advice" wir
	contains "$advice" clock
}

for part in "${OTP_PARTS[@]}"; do
	check after_a_power_cycle "$part"
	check another_master "$part" 4
	check otp_of_a_sleeping_chip "$part"
done
check after_a_power_cycle w25q16cl spi-nor
check after_a_reset gd25q40c '66;99'
check after_a_reset w25q16jv-m '66;99'
check after_a_reset en25q40a 'x4,66;x4,99' qpi
each_part another_master 1
check another_master w25q16cl 2
for part in w25q16cl en25q40a w25p40; do
	check data_that_looks_like_silence $part
	check garbled_id $part
	check drifting_line $part
done
for part in w25p10 w25p20 w25p40; do
	check floating_id $part
done
for part in "${TWO_BYTE_PARTS[@]}"; do
	check suspended_with_wel_clear "$part"
done
