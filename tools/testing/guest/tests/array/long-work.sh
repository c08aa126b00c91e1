# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Long writes and erases: who may cut them short, and what goes on meanwhile.

# shellcheck source=tools/testing/guest/lib/clock.sh
. "$TOP/tools/testing/guest/lib/clock.sh"

CALLS=/sys/kernel/debug/calls/mtd
EINTR=4

mkdir -p mnt
noise pattern 524288
blank erased 524288

# look FILE KEY: set $found, with no subshell, so that no other task runs meanwhile.
look() {
	value "$1" "$2" >looked
	read -r found <looked
}

# signal_after SIGNAL KEY COUNT: signal the last background job once the chip's
# counter has passed COUNT, and wait for it. $at_signal is the counter then.
signal_after() {
	local tries=0

	until look "$CHIP/stats" "$2" && ((found > $3)); do
		((++tries < 2000)) || fail "$2 stays at $found"
		sleep 0.002
	done
	at_signal=$found
	kill "-$1" $!
	wait $! 2>/dev/null || :
}

# holds_until OFFSET BEFORE AFTER: the chip has one file's bytes, and then the other's.
holds_until() {
	cmp -n "$1" "$2" "$CHIP/array"
	cmp -i "$1" "$3" "$CHIP/array"
}

test_kill_ends_erase() {
	local error fail_addr

	flash "$1"
	cp pattern "$CHIP/array"
	put $CALLS "0 erase 0 0x70000" &
	signal_after KILL op_d8 1
	read -r error fail_addr <$CALLS
	same "$error $fail_addr" "-$EINTR $((at_signal * 65536))" "errno and fail_addr"
	counted op_d8 "$at_signal"
	at_rest
	holds_until "$fail_addr" erased pattern
}
check kill_ends_erase w25q40cl
check kill_ends_erase w25p40

# end_of_block OFFSET: a write stops only there, since a filesystem's never goes further.
end_of_block() {
	echo $((($1 / 4096 + 1) * 4096))
}

test_kill_ends_write() {
	local error retlen

	flash "$1"
	put $CALLS "0 write 0 0x40000" &
	signal_after KILL programmed_bytes 5000
	read -r error retlen <$CALLS
	same "$error" "-$EINTR" errno
	same "$retlen" "$(end_of_block "$at_signal")" retlen
	at_rest
	holds_until "$retlen" /dev/zero erased
}
check kill_ends_write w25q40cl
check kill_ends_write en25q40a

# The way that flashcp and dd take.
test_kill_ends_write_to_the_device() {
	flash "$1"
	mtd-call "$MTD" write 0 0x40000 &
	signal_after KILL programmed_bytes 5000
	look "$CHIP/stats" programmed_bytes
	same "$found" "$(end_of_block "$at_signal")" "what was programmed"
	at_rest
	holds_until "$found" /dev/zero erased
}
check kill_ends_write_to_the_device w25q40cl

# An environment, or a filesystem's block where this chip is joined to one with larger blocks.
test_kill_spares_64k() {
	flash "$1"
	cp pattern "$CHIP/array"
	put $CALLS "0 erase 0x1000 0x10000" &
	signal_after KILL op_20 1
	same "$(<$CALLS)" "0 -1" "errno and fail_addr"
	put $CALLS "0 write 0x1000 0x10000" &
	signal_after KILL programmed_bytes 5000
	same "$(<$CALLS)" "0 65536" "errno and retlen"
	cmp -n 65536 -i 0:4096 /dev/zero "$CHIP/array"
}
check kill_spares_64k w25q40cl

test_sigterm_spares_an_environment() {
	flash "$1"
	DATA=pattern mtd-call "$MTD" write 0x70000 0x10000 &
	signal_after TERM programmed_bytes 5000
	cmp -n 65536 -i 0:$((0x70000)) pattern "$CHIP/array"
}
check sigterm_spares_an_environment w25q40cl

test_caught_signal_ends_nothing() {
	flash "$1"
	cp pattern "$CHIP/array"
	(trap : USR1 && put $CALLS "0 erase 0 0x70000") &
	signal_after USR1 op_d8 1
	same "$(<$CALLS)" "0 -1" "errno and fail_addr"
	holds_until $((0x70000)) erased pattern
}
check caught_signal_ends_nothing w25q40cl

test_killed_kernel_thread_finishes() {
	flash "$1"
	cp pattern "$CHIP/array"
	modprobe guest-killed-thread number=0 erase_length=0x70000 write_length=0x40000
	rmmod guest-killed-thread
	cmp -n $((0x40000)) /dev/zero "$CHIP/array"
	cmp -n $((0x30000)) -i $((0x40000)) erased "$CHIP/array"
}
check killed_kernel_thread_finishes w25q40cl

# kill_inside BYTES COMMAND...: kill it that far into its writes. The one in hand goes on.
kill_inside() {
	put "$CHIP/time_percent" 100
	clear_counters
	dmesg -C
	"${@:2}" &
	signal_after KILL programmed_bytes "$1"
	look "$CHIP/stats" programmed_bytes
	holds "$found > $at_signal + 256"
	same "$(dmesg)" "" "the kernel's log"
}

test_kill_inside_jffs2() {
	local size

	flash "$1" "linux,erase-size = <65536>;"
	put "$CHIP/time_percent" 1
	flash_erase -q -j "$MTD" 0 0
	mount -t jffs2 mtd0 mnt
	kill_inside 9000 dd if=pattern of=mnt/file bs=64K count=1
	umount mnt
	mount -t jffs2 mtd0 mnt
	# The kernel itself stops after the page in hand.
	size=$(stat -c %s mnt/file)
	holds "$size >= 3 * 4096 && $size % 4096 == 0"
	cmp -n "$size" pattern mnt/file
	same "$(dmesg)" "" "the kernel's log"
}
check kill_inside_jffs2 w25q40cl

ubi_volume() {
	flash "$1" "linux,erase-size = <65536>;"
	put "$CHIP/time_percent" 1
	ubiformat -qy "$MTD"
	ubiattach -p "$MTD" -d 0
	ubimkvol /dev/ubi0 -N data -m
}

# UBI writes a whole erase block with one call, and turns read-only on an error.
test_kill_inside_ubi() {
	ubi_volume "$1"
	# The two copies of the volume table come first, at 22,016 bytes each.
	kill_inside 55000 ubiupdatevol /dev/ubi0_0 --size=65000 pattern
	same "$(</sys/class/ubi/ubi0/ro_mode)" 0 ro_mode
	cmp -n 65000 pattern /dev/ubi0_0
}
check kill_inside_ubi w25q16cl

test_kill_inside_ubifs() {
	ubi_volume "$1"
	mount -t ubifs ubi0:data mnt
	kill_inside 9000 dd if=pattern of=mnt/file bs=64K count=1 conv=fsync
	umount mnt
	mount -t ubifs ubi0:data mnt
	cmp -n 65536 pattern mnt/file
}
check kill_inside_ubifs w25q16cl

# The chip loses each run that is shorter than MICROSECONDS. The longer of the two
# is more than the whole erase, which can then end only if it is left alone.
test_erase_ends_on_a_chip_that_needs_long_runs() {
	flash "$1"
	cp pattern "$CHIP/array"
	put "$CHIP/min_run_us" "$2"
	mtd-time "$MTD" erase 0 4096 65536 0
	seen 75
	at_rest
	holds_until 4096 erased pattern
}
check erase_ends_on_a_chip_that_needs_long_runs w25q40cl 3000
check erase_ends_on_a_chip_that_needs_long_runs w25q40cl 1000000
check erase_ends_on_a_chip_that_needs_long_runs gd25q40c 1000000

# A page is shorter than a tick, so the writer cannot sleep. At most ticks, this task
# should all the same get to use the second chip while the first works on a page.
test_write_shares_cpu_and_bus_on_a_coarse_clock() {
	local tick before shared=0

	put "$TIMERS/coarse" 1
	trap 'put "$TIMERS/coarse" 0' EXIT
	CONTROLLER=${2:+linux,$2;} controller "$1 $1" "$(flash_node 0) $(flash_node 1)"
	bind_driver
	select_chip 1
	bind_driver
	select_chip 0
	# A tick must not be a whole number of pages, or each would find the same phase.
	put "$CHIP/time_percent" 300

	mtd-call /dev/mtd0 write 0 0x10000 >result &
	# As a real-time task, it has the CPU as soon as the writer offers it.
	chrt -f -p 1 $BASHPID
	for ((tick = 0; tick < 10; tick++)); do
		sleep 0.001
		look "$CHIP/stats" programmed_bytes
		before=$found
		put $CALLS "1 read 0 16"
		look "$CHIP/stats" programmed_bytes
		((found == before)) || continue
		look "$CHIP/state" busy
		shared=$((shared + found))
	done
	wait $!
	same "$(<result) $(<$CALLS)" "65536 0 16" "the results of the write and the read"
	holds "$shared >= 5"
	holds "$(value "$CHIP/stats" bus_ns) < $(value "$CHIP/stats" busy_ns) / 5"
	holds_until 65536 /dev/zero erased
}
check write_shares_cpu_and_bus_on_a_coarse_clock w25q40cl
check write_shares_cpu_and_bus_on_a_coarse_clock w25q40cl poll-status
