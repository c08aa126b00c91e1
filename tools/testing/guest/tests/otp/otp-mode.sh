# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The EN25Q40A's OTP mode, which hides the last sector and makes any status write a lock.

# shellcheck source=tools/testing/guest/lib/protection.sh
. "$TOP/tools/testing/guest/lib/protection.sh"

# A chip whose OTP and last sector both hold data.
full_chip() {
	noise array 524288
	noise otp 512 2
	board en25q40a "${1-}"
	cp array "$CHIP/array"
	cp otp "$CHIP/otp"
}

test_block_protection_stands_in_the_way() {
	full_chip
	preset "$1"
	bind_driver
	allow_logging
	DATA=back gives 512 otp-read 0 512
	gives 'EPERM EPERM EPERM' otp-write 0 1 otp-erase 0 512 otp-lock 0 512
	logged "block protection stands in the way"
	counted op_06 0
	statuses "$1"
	cmp otp back
	cmp otp "$CHIP/otp"
	gives '0 0 0' unlock 0 0x80000 otp-erase 0 512 otp-lock 0 512
	state otp_locked 1 otp_mode 0
}

test_srp_is_not_the_otp_lock() {
	flash_with SRP0 en25q40a
	contains "$(flash_otp_info -u "$MTD")" '[unlocked]'
	gives '1 0' otp-write 0 1 unlock 0 0x80000
	state otp_locked 0
	gives 0 otp-lock 0 512
	shows status_mode software
	statuses 0
}

# factory_blank [PROPERTY]: nothing shows the mode here, yet each change must work.
test_factory_blank() {
	flash en25q40a "${1:+$1;}"
	blank array 524288
	noise otp 512
	gives 0 otp-erase 0 512
	counted op_02 0
	DATA=otp gives 512 otp-write 0 512
	cmp otp "$CHIP/otp"
	gives '0 0 0' otp-erase 0 512 otp-lock 0 512 otp-lock 0 512
	cmp -n 512 array "$CHIP/otp"
	state otp_locked 1 otp_mode 0 wel 0
	statuses 0
	cmp array "$CHIP/array"
}

# This cannot be seen coming. The write stops after one command, and nothing is erased.
test_missed_mode_over_a_blank_sector() {
	flash en25q40a
	put "$CHIP/ignore_opcode" 3a
	gives EIO otp-write 0 512
	counted op_02 1 op_20 0
	logged "the write may have gone to the sector at 0x07f000"
}

test_missed_mode_shows_srp0_as_the_lock() {
	full_chip
	preset SRP0
	bind_driver
	put "$CHIP/ignore_opcode" 3a
	gives EIO otp-lock 0 512
	statuses SRP0
}

# The board's lock is a status write, which must wait until the mode has ended.
test_probe_finds_otp_mode() {
	WIDTH=1 full_chip 'linux,lock-range = <0 0x10000>;'
	raw '3a; 06'
	bind_driver
	state otp_mode 0 otp_locked 0
	statuses 'SRP0 | TB | BP0'
	cmp array "$MTD"
}

# bus_errors CALL LATE COUNT: each operation of the call fails in turn.
test_bus_errors() {
	local n result

	[ "$1" != otp-erase ] || needs otp-erase
	full_chip
	bind_driver
	put "$CHIP/time_percent" 1
	for ((n = 1; ; n++)); do
		fail_op $n "$2" "$3"
		result=$(mtd-call "$MTD" "$1" 0 "$([ "$1" = otp-write ] && echo 8 || echo 512)")
		fault_came || break
		same "$result" EIO "the result when operation $n fails"
		state otp_mode 0
		statuses 0
		[ "$1" = otp-lock ] || state otp_locked 0
	done
	holds "$n > 3"
	cmp array "$CHIP/array"
}

# The bus stays dead for longer than the driver tries, so the next call must end the mode.
test_dead_bus() {
	full_chip
	bind_driver
	fail_op 2 0 1000
	gives EIO otp-read 0 512
	state otp_mode 1
	fail_op 0 0
	gives 0 lock 0 0x10000
	state otp_mode 0 otp_locked 0
	cmp array "$MTD"
}

test_stuck_chip() {
	full_chip
	bind_driver
	put "$CHIP/stuck_busy" 1
	gives ETIMEDOUT otp-erase 0 512
	put "$CHIP/stuck_busy" 0
	cmp array "$MTD"
	state otp_mode 0 otp_locked 0
}

# busy_bit_misread CALL TIME_PERCENT: a busy chip would not hear the end of the mode.
test_busy_bit_misread() {
	[ "$1" != otp-erase ] || needs otp-erase
	flash en25q40a
	put "$CHIP/time_percent" "$2"
	mtd-call "$MTD" "$1" 0 512 >result &
	sleep 0.01
	state busy 1 otp_mode 1
	put "$CHIP/corrupt_status" '1 1'
	wait $!
	state otp_mode 0 busy 0
	same "$(<result)" 0
}

test_others_wait_for_the_mode_to_end() {
	needs otp-erase
	WIDTH=1 full_chip
	bind_driver
	mtd-call "$MTD" otp-erase 0 512 >erased &
	sleep 0.005
	state otp_mode 1
	DATA=back mtd-call "$MTD" read 0x7f000 4096 &
	choose status_mode hardware &
	sleep 0.005
	state otp_mode 1
	wait
	same "$(<erased)" 0
	cmp -i 0x7f000:0 array back
	state otp_mode 0 otp_locked 0
	statuses SRP0
}

otp_traffic() {
	local rounds=0

	until [ -e finished ]; do
		DATA=otp gives '0 512 512' otp-erase 0 512 otp-write 0 512 otp-read 0 512
		cmp otp "$CHIP/otp"
		rounds=$((rounds + 1))
	done
	holds "$rounds > 3"
}

# The filesystem has only the last 40 KiB, so it soon goes through every sector.
test_filesystem_on_the_last_sector() {
	local traffic round

	needs otp-erase
	flash en25q40a "linux,erase-size = <4096>; $(partitions 'fs 0x76000 0xa000')"
	noise otp 512
	rm -f finished
	mkdir -p mnt
	mount -t jffs2 "${MTD#/dev/}" mnt
	otp_traffic &
	traffic=$!
	for ((round = 1; round <= 24; round++)); do
		noise mnt/file 3000 $round
		[[ $(<"$CHIP/log") != *'02 07f'[2-9a-f]* ]] || touch reached
	done
	touch finished
	wait $traffic
	umount mnt

	[ -e reached ] || fail "the filesystem never wrote to the last sector"
	mount -t jffs2 "${MTD#/dev/}" mnt
	noise expected 3000 24
	cmp expected mnt/file
	noise expected 512
	cmp expected "$CHIP/otp"
	[[ $(dmesg) != *@(CRC|Magic)* ]]
	state otp_mode 0 otp_locked 0
}

check block_protection_stands_in_the_way 0x24
check block_protection_stands_in_the_way TB
check srp_is_not_the_otp_lock
check factory_blank
check factory_blank linux,qpi
check missed_mode_over_a_blank_sector
check missed_mode_shows_srp0_as_the_lock
check probe_finds_otp_mode
for call in otp-read otp-write otp-erase otp-lock; do
	check bus_errors "$call" 0 2
	check bus_errors "$call" 1 1
done
check dead_bus
check stuck_chip
check busy_bit_misread otp-lock 1000
check busy_bit_misread otp-erase 100
check others_wait_for_the_mode_to_end
check filesystem_on_the_last_sector
