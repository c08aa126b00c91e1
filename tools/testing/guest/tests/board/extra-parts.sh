# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The JV parts that are taken only on request, their look-alikes, and moving a board over.

# shellcheck source=tools/testing/guest/lib/protection.sh
. "$TOP/tools/testing/guest/lib/protection.sh"

PLAIN='"jedec,spi-nor"'

ask_for_all() {
	modprobe spi-nor25
	trap 'put /sys/module/spi_nor25/parameters/extra_parts 0' EXIT
	put /sys/module/spi_nor25/parameters/extra_parts 1
}

# left_to_spi_nor MESSAGE OPCODES: it got no other command than these.
left_to_spi_nor() {
	fails_with "No such device" bind_driver
	logged "$1"
	same "$(grep ^op_ "$CHIP/stats" | grep -vE "^op_($2) ")" "" "sent"
	bind_driver spi-nor
	cmp -n 4096 "$MTD" "$CHIP/array"
}

# not_asked_for PART [NAME]: boards name these chips today, so a name asks for nothing.
test_not_asked_for() {
	COMPATIBLE="${2:+\"winbond,$2\", }$PLAIN" WIDTH=1 board "$1"
	left_to_spi_nor "is not one of ours" 'ff|9f'
}

test_only_the_node_that_asks() {
	controller "w25q32jv w25q32jv" "$(COMPATIBLE=$ASKING flash_node 0) $(flash_node 1)"
	bind_driver
	select_chip 1
	fails_with "No such device" bind_driver
}

# at_its_top PART: the last block works, and is not the first one over again.
at_its_top() {
	local top=$(($(part_size "$1") - 65536))

	same "$(<"/sys/class/mtd/${MTD##*/}/size")" $((top + 65536)) "the size"
	noise sample 700
	DATA=sample gives '0 700' erase $top 65536 write $((top + 64833)) 700
	cmp -n 700 -i 0:$((top + 64833)) sample "$CHIP/array"
	cmp -n 700 -i 0:$((top + 64833)) sample "$MTD"
	cmp -n 65536 "$CHIP/array" <(seeded-bytes blank 65536)
}

# asked_for PART ID LINES READ_OPCODE
test_asked_for() {
	local top=$(($(part_size "$1") - 65536))

	ask_for_all
	CONTROLLER='linux,clock-hz = <133000000>;' HZ=133000000 COMPATIBLE=$PLAIN WIDTH=$3 \
		board "$1" 'linux,power-down-delay-ms = <20>;'
	put "$CHIP/traits" aligned-quad-reads,undefined-bits-set,early-wel-clear
	bind_driver
	same "$(cat "$SYSFS"/spi-nor/{partname,jedec_id})" "$1"$'\n'"$2"
	shows protection_scheme range unique_id "$(od -An -tx1 "$CHIP/unique_id" | tr -d ' ')"
	at_its_top "$1"
	seen "$4"
	counted max_clock_hz 133000000 nv_status_writes 0

	mtd-time "$MTD" erase 0 65536 $top 20000
	seen 75 7a
	DATA=sample gives '0 256 0' lock $((top + 0xf000)) 0x1000 otp-write 512 256 otp-lock 512 256
	cmp -n 256 -i 0:512 sample "$CHIP/otp"
	holds "($(<"$CHIP/status_nv") & ~QE & ~SRP0) == (LB3 | SEC | BP0)"
	sleep 0.1
	state asleep 1
	gives EROFS write $((top + 0xffff)) 1
}

# lookalike PART OFFSET HEX: those bytes of its SFDP are not a JV's.
test_lookalike() {
	WIDTH=1 board "$1"
	if [ "$2" = blank ]; then
		blank "$CHIP/sfdp" 256
	else
		sfdp_bytes "$2" "$3"
	fi
	left_to_spi_nor "SFDP does not confirm a $1; leaving it" 'ff|9f|5a'
}

test_chip_with_ecc() {
	WIDTH=1 board w25q128jv-m
	put "$CHIP/jedec_id" ef8018
	left_to_spi_nor "ID EF8018 is not one of ours" 'ff|9f'
}

# A W25Q128RV: revision 1.10 with 23 words, half its size, and 31h for the second byte.
test_successor() {
	board w25q128jv "no-wp;"
	sfdp_bytes 4 0a0100ff00080117
	sfdp_bytes 0x87 03
	sfdp_bytes 0xba 6d
	put "$CHIP/traits" refuses-second-byte
	bind_driver
	at_its_top w25q128jv
	gives 0 lock 0 0xfc0000
	statuses 'QE | CMP | BP0'
	same "$(grep '^01 ' "$CHIP/log" | cut -d' ' -f3 | sort -u)" 1 "the length of each 01h"
}

# A chip with a Q part's ID and table, whose QE is clear all the same.
test_qe_that_is_not_fixed() {
	board w25q64jv-m
	put "$CHIP/jedec_id" ef4017
	bind_driver
	works
	shows wp_pin 'disabled by QE' stored_qe 0
	unbind_driver
	statuses 0
}

test_probe_in_the_longest_erase() {
	board w25q128jv
	put "$CHIP/time_percent" 500
	raw '06; c7'
	bind_driver
	counted busy_ns 200000000000
}

# empty_socket PULL_UPS: the simulated clock counts only the driver's own waits.
test_empty_socket() {
	local start

	ask_for_all
	board none
	put "$BUS/idle_level" 0
	put "$BUS/pull_ups" "$1"
	start=${EPOCHREALTIME/./}
	fails_with "No such device" bind_driver
	holds "${EPOCHREALTIME/./} - $start < 100000"
}

test_probe_does_not_grow() {
	local ops

	flash w25q16jv-m
	ops=$(value "$CHIP/stats" ops)
	unbind_driver
	remove_board
	flash w25q128jv-m
	counted ops "$ops"
}

mtd_layout() {
	cat /proc/mtd
	grep . /sys/class/mtd/mtd*[0-9]/{offset,flags,writesize}
}

mount_both() {
	mkdir -p jffs2 ubifs
	mount -t jffs2 mtd:log jffs2
	ubiattach -p "$(partition data)" -d 0
	[ -e /sys/class/ubi/ubi0_0 ] || ubimkvol /dev/ubi0 -N data -m
	mount -t ubifs ubi0:data ubifs
}

unmount_both() {
	umount jffs2 ubifs
	ubidetach -d 0
}

# moves PART FROM TO
test_moves() {
	local size driver

	size=$(part_size "$1")
	board "$1" "$(partitions 'boot 0 0x40000' "log $((size - 0x20000)) 0x20000")"
	put "$CHIP/time_percent" 1
	noise file 30000
	mkdir -p jffs2
	for driver in "$2" "$3"; do
		bind_driver "$driver"
		mtd_layout >"$driver.layout"
		mount -t jffs2 mtd:log jffs2
		cp file "jffs2/$driver"
		cmp file "jffs2/$2"
		umount jffs2
		unbind_driver
	done
	diff "$2.layout" "$3.layout"
}

# ubifs_moves PART FROM TO: UBIFS needs 64 KiB blocks, which spi-nor has only if built so.
test_ubifs_moves() {
	local driver

	modprobe -r spi-nor
	trap 'rmmod spi-nor' EXIT
	insmod "$GUEST/spi-nor-64k.ko"
	board "$1" "linux,erase-size = <65536>;
		$(partitions 'log 0 0x80000' "data $(($(part_size "$1") - 0x200000)) 0x200000")"
	put "$CHIP/time_percent" 0
	noise file 30000
	for driver in "$2" "$3"; do
		bind_driver "$driver"
		mtd_layout >"$driver.layout"
		mount_both
		tee {jffs2,ubifs}/"$driver" <file >/dev/null
		cmp file "jffs2/$2"
		cmp file "ubifs/$2"
		unmount_both
		unbind_driver
	done
	diff "$2.layout" "$3.layout"
}

# lock_moves PART OFFSET LENGTH: what one driver has locked, the other reads and unlocks.
test_lock_moves() {
	local size range

	size=$(part_size "$1")
	printf -v range 0x%06x-0x%06x "$2" $(($2 + $3 - 1))
	WIDTH=1 board "$1"
	bind_driver spi-nor
	[ "$(mtd-call "$MTD" lock "$2" "$3")" = 0 ] || skip "this kernel's spi-nor cannot lock that"
	unbind_driver
	bind_driver
	shows protected_range "$range"
	gives '1 EROFS 0 0' is-locked "$2" "$3" write "$2" 1 unlock 0 "$size" lock "$2" "$3"
	unbind_driver
	bind_driver spi-nor
	! kernel_has keeps-locks || gives 1 is-locked "$2" "$3"
	gives 0 unlock 0 "$size"
	holds "!($(<"$CHIP/status") & (CMP | BP2 | BP1 | BP0))"
}

for part in "${JV_PARTS[@]}"; do
	! is_extra "$part" || check not_asked_for "$part"
done
check not_asked_for w25q128jv w25q128jv
check not_asked_for w25q32jv w25q32
check only_the_node_that_asks

check asked_for w25q16jv-m ef7015 2 3b
check asked_for w25q32jv ef4016 1 0b
check asked_for w25q32jv-m ef7016 4 6b
check asked_for w25q64jv ef4017 2 3b
check asked_for w25q64jv-m ef7017 1 0b
check asked_for w25q128jv ef4018 4 6b
check asked_for w25q128jv-m ef7018 4 6b

# A BV; an FV; and clones with two tables, with theirs at 30h, and with QE as S6.
check lookalike w25q64jv blank
check lookalike w25q128jv 4 000100ff00000109
check lookalike w25q128jv 6 01
check lookalike w25q32jv 0x0c 30
check lookalike w25q64jv-m 0xba 2d
check chip_with_ecc
check successor
check qe_that_is_not_fixed

check probe_in_the_longest_erase
for pull_ups in 0 12 15; do
	check empty_socket $pull_ups
done
check probe_does_not_grow

for part in w25q32jv w25q64jv-m w25q128jv; do
	check moves $part spi-nor spi-nor25
	check moves $part spi-nor25 spi-nor
done
check ubifs_moves w25q128jv spi-nor spi-nor25
check ubifs_moves w25q128jv spi-nor25 spi-nor
check lock_moves w25q128jv 0 0x40000
check lock_moves w25q128jv 0xc00000 0x400000
check lock_moves w25q32jv-m 0 0x400000
check lock_moves w25q16jv-m 0x1f0000 0x10000
