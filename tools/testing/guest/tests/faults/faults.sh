# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Chips that ignore commands, stay busy or lose power, and wild arguments.

EIO=-5
ENXIO=-6
ETIMEDOUT=-110

test_ignored_write() {
	WIDTH=1 flash "$1"
	put "$CHIP/ignore_opcode" "$2"
	kernel_gives "$EIO 0" write 0x100 600
	logged "chip ignored the write at 0x000100"
	at_rest
	put "$CHIP/ignore_opcode" 0
	works
}
each_part ignored_write 02
check ignored_write w25q40cl 06

test_ignored_erase() {
	flash "$1"
	printf x | dd of="$CHIP/array" bs=1 seek=$((0x1ffff)) conv=notrunc
	put "$CHIP/ignore_opcode" "$2"
	kernel_gives "$EIO $(($5))" erase "$3" "$4"
	logged "chip ignored the erase at 0x01ffff"
	at_rest
	put "$CHIP/ignore_opcode" 0
	works
}
check ignored_erase w25q40cl d8 0xf000 0x12000 0x10000
check ignored_erase gd25q40c 20 0x1e000 0x2000 0x1f000
check ignored_erase en25q40a c7 0 0x80000 0
check ignored_erase w25p20 06 0x10000 0x10000 0x10000

# So quick that it is never seen busy, as when the caller is preempted.
test_never_seen_busy() {
	flash "$1"
	put "$CHIP/time_percent" 0
	works
	at_rest
}
each_part never_seen_busy

test_stuck_busy() {
	flash "$1"
	put "$CHIP/stuck_busy" 1
	kernel_gives "$ETIMEDOUT 0" write 0 600
	kernel_gives "$ETIMEDOUT 0" read 0 600
	logged "still busy"
	put "$CHIP/stuck_busy" 0
	works

	put "$CHIP/stuck_busy" 1
	kernel_gives "$ETIMEDOUT 65536" erase 65536 65536
	gives ETIMEDOUT is-locked 0 65536
	put "$CHIP/stuck_busy" 0
	works
}
each_part stuck_busy

# Times at the sheet's maximum are no fault.
test_slowest_chip() {
	flash "$1"
	put "$CHIP/time_percent" "$2"
	gives "$3" "${@:4}"
}
check slowest_chip w25q40cl 1000 0 erase 0 4096
check slowest_chip w25q16cl 429 256 write 0 256
check slowest_chip en25q40a 3334 0 erase 0 4096
check slowest_chip w25p40 200 0 erase 0 524288

power_returns() {
	put "$CHIP/power" on
	sleep 0.02
}

test_power_fails_in_a_write() {
	flash "$1"
	put "$CHIP/cut_after" 3
	kernel_gives "$ETIMEDOUT 384" write 0x80 2000
	cmp -n 384 -i 0:128 /dev/zero "$CHIP/array"
	power_returns
	works
}
check power_fails_in_a_write w25q40cl
check power_fails_in_a_write w25p10

# A line that idles low reads as an idle chip full of zeros.
test_dead_chip_on_a_low_line() {
	WIDTH=1 flash "$1"
	put "$BUS/idle_level" 0
	put "$CHIP/cut_after" 2
	kernel_gives "$ENXIO 65536" erase 0 131072
	power_returns
	works
	put "$CHIP/power" off
	kernel_gives "$ENXIO 0" write 0 100
	logged "does not answer"
	power_returns
	gives 0 lock 0 "$(part_size "$1")"
	put "$CHIP/power" off
	gives ENXIO unlock 0 "$(part_size "$1")"
	power_returns
	gives '1 0' is-locked 0 1 unlock 0 "$(part_size "$1")"
	works
}
check dead_chip_on_a_low_line en25q40a
check dead_chip_on_a_low_line w25p10

test_power_fails_on_a_low_line() {
	WIDTH=1 flash "$1"
	put "$BUS/idle_level" 0
	put "$CHIP/cut_after" 2
	kernel_gives "$ENXIO 256" write 0 "$2"
	power_returns
	works
}
check power_fails_on_a_low_line w25q40cl 512
check power_fails_on_a_low_line w25q40cl 1024

# The next page would go to a busy chip, which would then seem to be at work on it.
test_busy_misread_in_a_write() {
	WIDTH=1 flash "$1"
	put "$CHIP/time_percent" 200
	noise data 512
	DATA=data mtd-call "$MTD" write 0 512 >result &
	until [ "$(value "$CHIP/state" busy)" = 1 ]; do sleep 0.0002; done
	put "$CHIP/corrupt_status" '3 1'
	wait $!
	same "$(<result)" 512
	cmp -n 512 data "$CHIP/array"
}
check busy_misread_in_a_write w25p40

test_retlen_after_a_bus_error() {
	flash "$1"
	put "$BUS/fail_op" 3
	kernel_gives "$EIO 8192" read 0 20000
	works
}
check retlen_after_a_bus_error w25q40cl

test_wild_arguments() {
	local size call wrap=0xffffffffffff0000

	size=$(part_size "$1")
	flash "$1"
	clear_counters
	for call in erase erase32 lock unlock is-locked; do
		gives "0 EINVAL EINVAL EINVAL EINVAL EINVAL" "$call" 0 0 "$call" "$size" 65536 \
			"$call" 65536 "$size" "$call" 0xffff0000 0x20000 \
			"$call" 65536 0xffff0000 "$call" 0xffffffff 0xffffffff
	done
	gives "EINVAL EINVAL EINVAL" erase $wrap 0x20000 erase 65536 $wrap erase 0x100000000 65536
	gives "EINVAL EINVAL EINVAL 0 0" erase 1 65536 erase 0 65537 lock 1 65536 \
		unlock 1 65536 is-locked 1 1
	gives "0 0 0 ENOSPC 1" read 0 0 write 0 0 read "$size" 1 write "$size" 1 \
		read $((size - 1)) 2

	if [[ $1 == w25p* ]]; then
		gives "EOPNOTSUPP EOPNOTSUPP" otp-lock 0 256 factory-read 0 8
	else
		for call in otp-erase otp-lock; do
			gives "0 EINVAL EINVAL EINVAL EINVAL EINVAL" "$call" 0 0 "$call" 1 256 \
				"$call" 0 255 "$call" 1024 1024 "$call" 0xfffffc00 0x800 \
				"$call" 0 0xfffffc00
		done
		gives "0 ENOSPC 0 0" otp-read 1024 1 otp-write 1024 1 otp-write 0 0 \
			factory-read 16 1
	fi
	counted op_06 0 op_50 0
}
each_part wild_arguments
