# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2153
# The simulated chips against values copied from the datasheets.

# shellcheck source=tools/testing/guest/lib/simulator.sh
. "$TOP/tools/testing/guest/lib/simulator.sh"

# identity PART JEDEC MAKER DEVICE
test_identity() {
	chip "$1"
	answers "9f r3" "$2"
	answers "90 000000 r4" "$3$4$3$4"
	answers "90 000001 r2" "$4$3"
	answers "ab 000000 r2" "$4$4"
}

test_sfdp_and_unique_id() {
	local id

	chip "w25q16cl gd25q40c en25q40a"
	answers "5a 000000 00 r16" 53464450010100ffef000104800000ff
	answers "5a 000080 00 r16" e520f1ffffffff0044eb086b083b80bb
	id=$(od -An -tx1 "$CHIP/unique_id")
	answers "4b ffffffff r8" "${id// /}"
	answers "92 x2 000000 f0 r2" ef14
	select_chip 1
	answers "5a 000060 00 r12" 003600279ef97764fcebffff
	id=$(od -An -tx1 "$CHIP/unique_id")
	answers "4b 000000 00 r16" "${id// /}"
	breaks "4b ffffffff r16" "address other than 0"
	select_chip 2
	answers "5a 000030 00 r12" e520b1ffffff3f0044eb00ff
	id=$(od -An -tx1 "$CHIP/unique_id")
	answers "5a 000080 00 r12" "${id// /}"
	fails_with differ cmp -n 8 "$BUS"/cs[01]/unique_id
}

test_lines_and_dummy_clocks() {
	quick_chip w25q16cl
	raw "06; 02 000010 12345678"
	breaks "6b 000010 00 x4 r4" "QE clear"
	put "$CHIP/status" 0x0200
	answers "3b 000010 00 x2 r4" 12345678
	answers "6b 000010 00 x4 r4" 12345678
	answers "bb x2 000010 00 r4" 12345678
	answers "eb x4 000010 00 0000 r4" 12345678
	answers "e7 x4 000010 00 00 r4" 12345678
	answers "e3 x4 000010 00 r4" 12345678
	answers "eb x4 000010 00 00 r4" ff123456
	answers "0b 000010 r4" ff123456
	# IO1 carries bits 7, 5, 3 and 1 of each byte.
	answers "3b 000010 00 r2" 1416
	broke "wrong number of lines"
	breaks "e7 x4 000011 00 00 r1" unaligned
	put "$BUS/idle_level" 0
	answers "0b 000010 r2" 0012
}

test_program() {
	quick_chip "$1"
	breaks "02 000000 00" "without WEL"
	breaks "06; 02 0000fe 112233" wraps
	answers "03 0000fe r3" 1122ff
	answers "03 000000 r2" 33ff
	raw "06; 02 000000 0f"
	answers "03 000000 r1" 03
	state wel 0
	breaks "06; d8 000000 00" "too long"
	breaks "d8 0000" "cut short"
	answers "03 000000 r1" 03
	raw "d8 000000"
	answers "03 000000 r1" ff
}

# Microseconds for a status write, a two-byte program, and each erase.
test_times() {
	local operation times
	local -A typical=(
		[w25q40cl]="10000 20 30000 120000 150000 1000000"
		[w25q16cl]="10000 35 30000 120000 150000 3000000"
		[w25q16jv-m]="10000 400 45000 120000 150000 5000000"
		[gd25q40c]="5000 600 45000 150000 250000 2500000"
		[en25q40a]="2000 800 30000 100000 200000 1500000"
		[w25p10]="10000 2000 0 0 700000 3000000"
		[w25p20]="10000 2000 0 0 700000 3000000"
		[w25p40]="10000 2000 0 0 700000 5000000"
	)

	chip "$1"
	times="${typical[$1]} "
	for operation in 0100 020000000000 20000000 52000000 d8000000 c7; do
		clear_counters
		raw "06; $operation"
		sleep 6
		counted busy_ns $((${times%% *} * 1000))
		times=${times#* }
	done
}

test_busy() {
	chip w25q40cl
	raw "06; 20 000000"
	answers "05 r1" 03
	answers "9f r3" ffffff
	counted ignored 1 violations 0
	breaks "03 000000 r1" "while busy"
	sleep 0.03
	answers "05 r1" 00
}

# protects SIZE STATUS FIRST LAST: exactly that range resists a program.
protects() {
	local at address

	put "$CHIP/status" "$2"
	for at in $(($3 - 1)) $(($3)) $(($4)) $(($4 + 1)); do
		((at >= 0 && at < $1)) || continue
		printf -v address %06x "$at"
		raw "06; 02 $address ff"
		if ((at >= $3 && at <= $4)); then broke protected; else counted violations 0; fi
	done
}

test_protection() {
	local cs

	chip "w25q40cl w25q16cl gd25q40c en25q40a w25p10 w25p20 w25p40"
	for cs in "$BUS"/cs*; do
		put "$cs/time_percent" 0
	done
	protects 0x80000 0x0004 0x70000 0x7ffff
	protects 0x80000 0x0078 0x00000 0x07fff
	protects 0x80000 0x4044 0x00000 0x7efff
	breaks "06; c7" protected
	breaks "06; 01 10 40" "does not list"
	select_chip 1
	protects 0x200000 0x0014 0x100000 0x1fffff
	protects 0x200000 0x0058 0x000000 0x1fffff
	protects 0x200000 0x4068 0x002000 0x1fffff
	select_chip 2
	protects 0x80000 0x4024 0x10000 0x7ffff
	put "$CHIP/status" 0x401c
	breaks "06; c7" "chip erase"
	select_chip 3
	protects 0x80000 0x10 0x20000 0x7ffff
	protects 0x80000 0x74 0x00000 0x6ffff
	put "$CHIP/status" 0x20
	breaks "06; 60" "chip erase"
	select_chip 4
	protects 0x20000 0x0c 0x00000 0x1ffff
	select_chip 5
	protects 0x40000 0x14 0x30000 0x3ffff
	select_chip 6
	protects 0x80000 0x0c 0x40000 0x7ffff
	breaks "06; d8 001000" "low address bits"
}

test_two_status_bytes() {
	quick_chip "$1"
	raw "06; 01 04 42"
	status_is 0x4204 status_nv
	raw "06; 01 04"
	status_is 0x0004
	breaks "06; 01 00 00 00" "wrong length"
	raw "04; 50; 01 00 02"
	status_is 0x0200
	status_is 0x0004 status_nv

	put "$CHIP/status" 0x0080
	put "$CHIP/wp" 0
	raw "06; 01 00 00"
	status_is 0x0082
	put "$CHIP/status" 0x0280
	raw "01 00 01; 06; 01 00 00; 04"
	status_is 0x0100
	put "$CHIP/power" cycle
	status_is 0x0000
	breaks 06 power-up
}

test_one_status_byte() {
	quick_chip "$1"
	breaks "06; 01 04 00" "wrong length"
	raw "01 ff"
	status_is "$2"
	answers "35 r1" ff
}

test_suspend() {
	chip w25q40cl
	raw "06; d8 010000"
	breaks "75; 7a" "resume while busy"
	sleep 1
	state busy 0 suspended 1
	answers "35 r1" 80
	answers "03 00fffe r2" ffff
	breaks "03 00ffff r2" suspended
	breaks "06; 20 000000" suspend
	raw "06; 02 000000 5a"
	sleep 0.001
	breaks "7a; 75" "too soon"
	state busy 1 suspended 0
	sleep 0.15
	answers "03 000000 r1" 5a
	counted suspends 1 busy_ns 150017500
	raw "06; c7; 75"
	state suspended 0
}

# Of a 150 ms erase, a run of 60 ms is kept and one of 40 ms is lost.
test_short_runs_are_lost() {
	local run

	chip w25q40cl
	put "$CHIP/min_run_us" 50000
	raw "06; d8 010000"
	for run in 0.06 0.04; do
		sleep $run
		raw 75
		sleep 0.001
		raw 7a
	done
	sleep 0.085
	state busy 1
	sleep 0.01
	state busy 0
}

# run_for SECONDS: resume, and suspend again.
run_for() {
	raw 7a
	sleep "$1"
	raw 75
	sleep 0.001
}

# shortest_run_is MICROSECONDS: a sleep can last a little longer than asked.
shortest_run_is() {
	local ns

	ns=$(value "$CHIP/stats" min_resume_to_suspend_ns)
	holds "$ns >= $1 * 1000 && $ns < ($1 + 200) * 1000"
}

test_resume_to_suspend() {
	chip "w25q64jv gd25q40c"
	raw "7a; 06; d8 010000; 75"
	sleep 0.001
	counted suspends 1 min_resume_to_suspend_ns 0
	run_for 0.003
	shortest_run_is 3000
	run_for 0.001
	run_for 0.002
	shortest_run_is 1000
	clear_counters
	counted min_resume_to_suspend_ns 0

	# Neither a 75h that is refused nor a 7Ah that is ignored counts.
	breaks "7a; 75" "too soon"
	sleep 0.002
	run_for 0.002
	shortest_run_is 4000

	select_chip 1
	raw "06; d8 010000; 75"
	sleep 0.001
	raw "7a; 75"
	counted min_resume_to_suspend_ns 1
}

# Of an erase of 22.5 ms, runs of 400 us do nothing, and 44 of 512 us do all.
test_insists_on_512_us() {
	local i

	chip w25q64jv
	put "$CHIP/min_run_us" 512
	put "$CHIP/time_percent" 50
	raw "06; 20 010000; 75"
	sleep 0.001
	for ((i = 0; i < 100; i++)); do
		run_for 0.0004
	done
	state suspended 1
	for ((i = 0; i < 30; i++)); do
		run_for 0.000512
	done
	state suspended 1
	for ((i = 0; i < 14; i++)); do
		run_for 0.000512
	done
	state suspended 0 busy 0
}

test_gd25q40c_modes() {
	chip gd25q40c
	breaks "50; 05 r1; 01 00 02" "without WEL"
	raw "a3 000000"
	answers "35 r1" 20
	raw ab
	state hpm 0
	raw "06; 20 000000; 75"
	sleep 0.001
	breaks "06; 02 010000 00" suspend
	breaks "66; 99" reset
	state suspended 0 wel 0
}

test_deep_power_down() {
	chip "$1"
	breaks "b9; ab" "too soon"
	answers "05 r1" ff
	breaks 06 "deep power-down"
	breaks "ab; 05 r1" "too soon"
	answers "05 r1" 00
}

# continuous_read PART STAYS LEAVES: two mode bytes.
test_continuous_read() {
	quick_chip "$1"
	put "$CHIP/status" 0x0200
	raw "06; 02 000000 12345678"
	answers "eb x4 000000 $2 0000 r1" 12
	answers "x4 000002 $2 0000 r1" 56
	answers "x4 000001 $3 0000 r1" 34
	state continuous 0
	raw "eb x4 000000 $2 0000 r1" ff
	state continuous 0
	raw "eb x4 000000 $2 0000 r1"
	breaks 06 continuous-read
	state wel 0
}

test_dual_continuous_read() {
	chip "w25q40cl gd25q40c"
	raw "bb x2 000000 a0 r1" ff
	state continuous 1
	raw ffff
	state continuous 0
	select_chip 1
	raw "bb x2 000000 a0 r1" ff
	state continuous 0
}

test_burst_wrap() {
	quick_chip "$1"
	put "$CHIP/status" 0x0200
	raw "06; 02 000000 000102030405060708" "77 x4 000000 00"
	answers "eb x4 000006 00 0000 r4" 06070001
	answers "0b 000006 00 r3" 060708
	raw "77 x4 000000 60"
	state wrap 64
	raw "77 ff"
	state wrap 0
}

test_qpi() {
	quick_chip en25q40a
	raw 38 "x4 06; x4 02 000000 1234"
	answers "9f r3" ffffff
	answers "x4 9f r3" 1c3013
	answers "x4 0b 000000 000000 r2" 1234
	breaks "x4 03 000000 r1" QPI
	breaks 06 "wrong number of lines"
	raw "x4 eb 000000 a5 0000 r1" "x4 ff"
	state continuous 0 qpi 1
	raw "x4 ff"
	state qpi 0
	raw 38 "x4 eb 000000 a5 0000 r1" "x4 66; x4 99"
	state continuous 0 qpi 0
	raw 38 ff
	state qpi 0
}

test_security_registers() {
	quick_chip "w25q40cl gd25q40c"
	raw "06; 42 0020ff 12" "06; 42 002000 34" "06; 42 001000 56" "06; 44 001000"
	answers "48 0020ff 00 r2" 1234
	answers "48 001000 00 r1" ff
	breaks "48 000000 00 r1" "no security register"
	raw "06; 01 00 10" "06; 01 00 00"
	state otp_locked 2
	breaks "06; 44 002000" locked
	select_chip 1
	put "$CHIP/time_percent" 0
	raw "06; 42 000300 12"
	answers "48 000300 00 r1" 12
	raw "06; 44 000000"
	answers "48 000300 00 r1" ff
	raw "06; 01 00 04"
	breaks "06; 42 000100 00" locked
}

test_otp_mode() {
	quick_chip en25q40a
	raw "3a; 06; 02 07f1ff 12"
	answers "03 07f1ff r1" 12
	breaks "06; d8 000000" "OTP mode"
	put "$CHIP/status" 0x04
	breaks "06; 20 07f000" "BP bits"
	put "$CHIP/status" 0
	raw "06; 01 00"
	answers "05 r1" 80
	breaks "06; 20 07f000" locked
	raw 04
	answers "05 r1; 03 07f1ff r1" 00ff
	state otp_locked 1
}

# Faults

# cut_page SEED: print a page of zeros whose program lost power.
cut_page() {
	local zeros

	printf -v zeros %0512d 0
	raw "06; 20 000000"
	put "$CHIP/seed" "$1"
	put "$CHIP/cut_after" 2
	raw "06; 02 000100 $zeros; 06; 02 000000 $zeros; 06; 03 000000 r1"
	state powered 0
	put "$CHIP/power" on
	sleep 0.01
	answers "03 000100 r256" "$zeros"
	raw "03 000000 r256"
	cat "$CHIP/raw"
}

test_power_cut() {
	local first

	quick_chip w25q40cl
	first=$(cut_page 1)
	[[ $first == *00* && $first == *[1-9a-e]* ]] || fail "not partly programmed: $first"
	same "$(cut_page 1)" "$first"
	[ "$(cut_page 2)" != "$first" ] || fail "the seed changes nothing"

	put "$CHIP/time_percent" 100
	noise before 524288
	cat before >"$CHIP/array"
	raw "06; d8 000000"
	sleep 0.07
	put "$CHIP/power" cycle
	fails_with differ cmp before "$CHIP/array"
	cmp -i 65536 before "$CHIP/array"
}

test_chip_faults() {
	quick_chip w25q40cl
	put "$CHIP/stuck_busy" 1
	raw "06; 02 000000 00"
	answers "05 r1" 03
	put "$CHIP/stuck_busy" 0
	answers "05 r1" 00

	put "$CHIP/ignore_opcode" 20
	answers "06; 20 000000; 05 r1; 03 000000 r1; 04" 0200
	put "$CHIP/ignore_opcode" 50
	raw "50; 01 00 02"
	status_is 0

	put "$CHIP/status_stuck_mask" 0200
	raw "06; 01 04 02"
	status_is 0x0004
	put "$CHIP/corrupt_status" "0800 2"
	answers "05 r1; 35 r1; 35 r1; 35 r1" 04080800

	put "$CHIP/jedec_id" c22013
	answers "9f r3" c22013
}

test_bad_input_changes_nothing() {
	local text

	chip w25q40cl
	for text in "06; zz" "06 x3" "06 r" "06 123" "06; 03 r4097"; do
		fails_with Invalid put "$CHIP/raw" "$text"
	done
	fails_with Invalid put "$CHIP/wp" 2
	fails_with Invalid put "$CHIP/power" maybe
	fails_with Invalid put "$CHIP/corrupt_status" 1
	fails_with "No space" dd if=/dev/zero of="$CHIP/otp" bs=1k count=1
	counted op_06 0
}

check identity w25q40cl ef4013 ef 12
check identity w25q16cl ef4015 ef 14
check identity gd25q40c c84013 c8 12
check identity en25q40a 1c3013 1c 12
check identity w25p10 ffffff ef 10
check identity w25p20 ffffff ef 11
check identity w25p40 ffffff ef 12
check sfdp_and_unique_id
check lines_and_dummy_clocks
each_part program
each_part times
check busy
check protection
for part in w25q40cl w25q16cl gd25q40c; do
	check two_status_bytes "$part"
	check burst_wrap "$part"
done
check one_status_byte en25q40a 0xfc
check one_status_byte w25p40 0x9c
check suspend
check short_runs_are_lost
check gd25q40c_modes
each_part deep_power_down
check continuous_read w25q40cl 20 b0
check continuous_read gd25q40c a0 20
check continuous_read en25q40a 5a a0
check dual_continuous_read
check qpi
check security_registers
check otp_mode

check power_cut
check chip_faults
check bad_input_changes_nothing
check resume_to_suspend
check insists_on_512_us
