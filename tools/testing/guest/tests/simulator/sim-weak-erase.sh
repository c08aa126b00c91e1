# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2153
# The simulated chips after an erase that was cut short, but left its block reading blank.

# shellcheck source=tools/testing/guest/lib/simulator.sh
. "$TOP/tools/testing/guest/lib/simulator.sh"

RULE="program into a weakly erased sector"
BLOCK=0x010000-0x01ffff

weak_are() {
	same "$(<"$CHIP/weak_sectors")" "$1" "the weak sectors"
}

# A chip with data in its first two blocks.
written_chip() {
	chip "$1"
	noise data 131072
	blank blank 65536
	cp data "$CHIP/array"
}

block_reads_blank() {
	cmp -s -n 65536 -i 0:65536 blank "$CHIP/array"
}

# finishes OPERATIONS: no program or erase here takes as long as this waits.
finishes() {
	raw "$1"
	sleep 6
	state busy 0
}

# Each of these ends the chip's work, and waits until it takes writes again.
cut_by_power() {
	put "$CHIP/power" cycle
	sleep 0.02
}

cut_by_reset() {
	breaks "66; 99" "reset during"
	sleep 0.02
}

# A dip needs an operation of the controller, which spidev sends.
cut_by_dip() {
	put "$BUS/dip_op" 1
	printf '\x05' >"/dev/spidev${DEVICE#spi}"
	sleep 0.02
	printf '\x05' >"/dev/spidev${DEVICE#spi}"
}

# late_cut PART HOW SECONDS [suspended]: SECONDS is 95% of the sheet's typical time for 64 KiB.
test_late_cut() {
	local seed

	controller "$1" "$(spidev_node 0)"
	bind_driver spidev
	noise data 131072
	blank blank 65536
	# By chance alone, only one cut in four reads blank.
	for seed in 1 2 3 4; do
		cp data "$CHIP/array"
		put "$CHIP/seed" $seed
		raw "06; d8 010000"
		sleep "$3"
		state busy 1
		if [ -n "${4-}" ]; then
			raw 75
			sleep 1
			state suspended 1
		fi
		weak_are none
		"cut_by_$2"
		block_reads_blank
		cmp -n 65536 data "$CHIP/array"
		weak_are $BLOCK
		finishes "06; 02 01ff00 5a"
		broke "$RULE"
		answers "03 01ff00 r1" 5a
		finishes "06; d8 010000"
		finishes "06; 02 01ff00 5a"
		counted violations 0
	done
}
check late_cut w25q40cl power 0.1425
check late_cut w25q16cl power 0.1425 suspended
check late_cut w25p10 power 0.665
check late_cut w25q16cl dip 0.1425
check late_cut gd25q40c dip 0.2375 suspended
check late_cut en25q40a reset 0.19
check late_cut gd25q40c reset 0.2375 suspended

# The sheet's typical chip erase takes a second.
test_late_cut_of_a_chip_erase() {
	written_chip w25q40cl
	raw "06; $1"
	sleep 0.95
	cut_by_power
	cmp "$CHIP/array" <(seeded-bytes blank 524288)
	weak_are 0x000000-0x07ffff
	finishes "06; 02 07ff00 00"
	broke "$RULE"
	finishes "06; $1"
	weak_are none
}
check late_cut_of_a_chip_erase c7
check late_cut_of_a_chip_erase 60

# early_cuts FORCED: set $blanks to how many of 16 cuts, a tenth of the way in, read blank.
early_cuts() {
	local seed

	blanks=0
	put "$CHIP/blank_when_cut" "$1"
	for seed in {1..16}; do
		cp data "$CHIP/array"
		put "$CHIP/weak_sectors" none
		put "$CHIP/seed" "$seed"
		raw "06; d8 010000"
		sleep 0.015
		cut_by_power
		if block_reads_blank; then
			weak_are $BLOCK
			((++blanks))
		else
			weak_are none
		fi
	done
}

test_early_cut() {
	local blanks

	written_chip w25q40cl
	early_cuts 0
	holds "$blanks > 0 && $blanks < 16"
	early_cuts 1
	same "$blanks" 16
}
check early_cut

test_cut_of_a_blank_block() {
	chip w25q40cl
	raw "06; 52 018000"
	cut_by_power
	weak_are 0x018000-0x01ffff
}
check cut_of_a_blank_block

test_only_a_finished_erase_mends_it() {
	written_chip w25q40cl
	put "$CHIP/weak_sectors" $BLOCK
	block_reads_blank
	cut_by_power
	cp data "$CHIP/array"
	weak_are $BLOCK

	raw "06; 20 011000; 75"
	sleep 1
	weak_are $BLOCK
	finishes 7a
	weak_are $'0x010000-0x010fff\n0x012000-0x01ffff'
	finishes "06; 02 00ff00 00"
	finishes "06; 02 011f00 00"
	finishes "06; 02 020000 00"
	counted violations 0
	for _ in 1 2; do
		finishes "06; 02 012000 00"
		broke "$RULE"
	done
}
check only_a_finished_erase_mends_it

# The security registers have addresses that the array has too.
test_otp_is_apart() {
	chip w25q40cl
	raw "06; 44 001000"
	cut_by_power
	weak_are none
	put "$CHIP/weak_sectors" 0x000000-0x00ffff
	finishes "06; 44 001000"
	finishes "06; 42 001000 00"
	counted violations 0
	weak_are 0x000000-0x00ffff
}
check otp_is_apart

test_cut_after_erases() {
	quick_chip w25q40cl
	put "$CHIP/cut_after_erases" 2
	raw "06; 20 000000; 06; 02 000000 00; 06; 02 000001 00"
	state powered 1
	raw "06; 20 003000"
	state powered 0
	weak_are 0x003000-0x003fff
}
check cut_after_erases

test_bad_ranges() {
	local range

	chip w25q40cl
	for range in '' all none- 0x1000 0x1000- 1-fff 0-1000 2000-fff 0-80fff 0-ffffffff; do
		fails_with "Invalid argument" put "$CHIP/weak_sectors" "$range"
	done
	weak_are none
}
check bad_ranges
