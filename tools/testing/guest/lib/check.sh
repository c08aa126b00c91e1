# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Inside the guest: run test cases and assert. See ../run.sh.

# shellcheck source=tools/testing/guest/lib/board.sh
. "$TOP/tools/testing/guest/lib/board.sh"

KERNEL_TROUBLE='WARNING:|BUG:|BUG |Oops|assert failed|possible .* locking|blocked for more'
LOCKDEP_EXCUSE=$TMPDIR/lockdep-excuse
# shellcheck disable=SC2034
TRACING=/sys/kernel/tracing

fail() {
	local frame=1

	while [[ ${BASH_SOURCE[frame]} == */check.sh ]]; do
		((++frame))
	done
	echo "${BASH_SOURCE[frame]##*/}:${BASH_LINENO[frame - 1]}: $*" >&2
	exit 1
}

# same ACTUAL EXPECTED [WHAT]
same() {
	[ "$1" = "$2" ] || fail "${3:-value} is '$1', expected '$2'"
}

# holds EXPRESSION: an arithmetic condition.
holds() {
	(($1)) || fail "does not hold: $1"
}

# contains TEXT PART
contains() {
	[[ $1 == *"$2"* ]] || fail "'$2' is not in: $1"
}

# fails_with TEXT COMMAND...: the command fails, and prints TEXT.
fails_with() {
	local text=$1 output
	shift

	output=$("$@" 2>&1) && fail "should have failed: $*"
	contains "$output" "$text"
}

# gives RESULTS [CALL OFFSET LENGTH]...: what mtd-call prints for $MTD.
gives() {
	[[ $* != *otp-erase* ]] || needs otp-erase
	same "$(mtd-call "$MTD" "${@:2}")" "$1" "the result of ${*:2}"
}

# sfdp_bytes OFFSET HEX: put those bytes into the chip's SFDP.
sfdp_bytes() {
	printf '%b' "${2//??/\\x&}" | dd of="$CHIP/sfdp" bs=1 seek=$(($1)) conv=notrunc status=none
}

# kernel_gives 'ERRNO RETLEN_OR_FAIL_ADDR' CALL OFFSET LENGTH: see guest-calls.c.
kernel_gives() {
	put /sys/kernel/debug/calls/mtd "${MTD#/dev/mtd} ${*:2}"
	same "$(</sys/kernel/debug/calls/mtd)" "$1" "the result of ${*:2}"
}

# works: a block can be erased, written and read, and the chip agrees.
works() {
	noise sample 700 "$RANDOM"
	DATA=sample gives "0 700" erase 65536 65536 write 65600 700
	cmp -n 700 -i 0:65600 sample "$CHIP/array"
	cmp -n 700 -i 0:65600 sample "$MTD"
}

# at_rest: the chip is as a boot ROM needs it.
at_rest() {
	state busy 0 wel 0 suspended 0 asleep 0 qpi 0 otp_mode 0 continuous 0
}

# seen OPCODE...: the chip got each of these commands at least once.
seen() {
	local opcode

	for opcode; do
		value "$CHIP/stats" "op_$opcode" >/run/value
		(($(</run/value) > 0)) || fail "the chip saw no ${opcode}h"
	done
}

# put FILE TEXT: a write to sysfs or debugfs that fails_with can watch.
put() {
	echo "$2" >"$1"
}

# logged TEXT: the kernel said so during this case.
logged() {
	contains "$(dmesg)" "$1"
}

# counted KEY EXPECTED..., state KEY EXPECTED...: the chip's own counters and state.
counted() {
	has_values "$CHIP/stats" "$@"
}

state() {
	has_values "$CHIP/state" "$@"
}

has_values() {
	local file=$1 key rest
	local -A values
	shift

	while read -r key rest; do
		values[$key]=$rest
	done <"$file"
	while (($#)); do
		[ -n "${values[$1]+set}" ] || absent_key "$file" "$1" || fail "cannot compare $1"
		same "${values[$1]-0}" "$2" "$1"
		shift 2
	done
}

clear_counters() {
	echo >"$CHIP/stats"
}

# status_is VALUE [FILE]: the chip's status register.
status_is() {
	local actual

	read -r actual <"$CHIP/${2:-status}"
	((actual == $1)) || fail "${2:-status} is $actual, expected $1"
}

# A real suspend, turned back once the devices are down.
suspend_and_resume() {
	put /sys/power/pm_test devices
	put /sys/power/state freeze
}

# keep_clock_running PAUSE: until the case ends, write a byte to the spidev on
# chip select 1 every PAUSE seconds, for programs that spin on the clock.
keep_clock_running() {
	select_chip 1
	bind_driver spidev
	# Both are real-time tasks, so that the scheduler grants no long turns.
	put /proc/sys/kernel/sched_rt_runtime_us -1
	# Timers are coarse until the first tick.
	sleep 0.02
	chrt -f -p 1 $BASHPID
	chrt -f 2 bash -c "exec 3<> <(:); while printf x; do read -rt $1 -u 3; done" \
		>"/dev/spidev${DEVICE#spi}" &
	trap 'kill $! && wait $! || :' EXIT
	select_chip 0
}

# mtds_go: within a second, every MTD is unregistered.
mtds_go() {
	local tries mtds

	for ((tries = 0; tries < 100; tries++)); do
		mtds=(/sys/class/mtd/mtd[0-9]*)
		[ -e "${mtds[0]}" ] || return 0
		sleep 0.01
	done
	return 1
}

no_rule_broken() {
	local stats CHIP

	for stats in "$SIM"/*/cs*/stats; do
		[ -e "$stats" ] || continue
		# The usual answer, without the cost of a subshell.
		[[ $'\n'$(<"$stats")$'\n' != *$'\nviolations 0\n'* ]] || continue
		CHIP=${stats%/*}
		(counted violations 0) || { cat "$CHIP/violations" && return 1; }
	done
}

# Drivers go first, so that what they send on the way out is judged too.
end_case() {
	local type directory device status=0

	while read -r _ directory type _; do
		[[ $type != @(jffs2|ubifs|squashfs) ]] || umount "$directory" || status=1
	done <<<"$(</proc/mounts)"
	[ ! -e /sys/class/ubi/ubi0 ] || ubidetach -d 0 || status=1
	# An MTD that outlived its driver goes a moment after its last user.
	sleep 0.01
	for device in /sys/bus/spi/devices/*; do
		[ ! -e "$device/driver" ] || echo "${device##*/}" >"$device/driver/unbind"
	done
	# Its devicetree node must last as long as an MTD does.
	mtds_go || :
	no_rule_broken || status=1
	remove_board || status=1
	return $status
}

take_kernel_log() {
	dmesg -c
}

# check NAME [ARGUMENT...]: run test_NAME in a subshell that stops at the first
# error. It passes if it also broke no datasheet rule and the kernel is quiet.
check() {
	local name="$SUITE/$*" output=$TMPDIR/case.log status log

	# shellcheck disable=SC2053
	[[ ${name// /-} == *${ONLY-}* && (-z ${PART-} || " $* " == *" $PART "*) ]] || return 0
	# Lets the log's rate limits lapse. On a simulated clock it takes no time.
	sleep "${PAUSE_BEFORE_CASE:-5.1}"
	(
		set -eE -o pipefail
		shopt -s inherit_errexit
		trap 'echo "${BASH_SOURCE##*/}:$LINENO: failed: $BASH_COMMAND" >&2' ERR
		"test_$1" "${@:2}"
	) >"$output" 2>&1
	status=$?
	end_case >>"$output" 2>&1 || status=1
	if [ -e "$BAD_KEYS" ]; then
		cat "$BAD_KEYS" >>"$output"
		rm "$BAD_KEYS"
		status=1
	fi
	log=$(take_kernel_log)
	[[ ! $log =~ $KERNEL_TROUBLE ]] || status=1

	case $status in
	0) echo "ok ${name// /-}" ;;
	77) echo "skip ${name// /-}: $(tail -n 1 "$output")" ;;
	*) echo "not ok ${name// /-}" ;;
	esac
	if ((status == 0 || status == 77)); then
		[ -z "${VERBOSE-}" ] || sed 's/^/# /' "$output"
	else
		# Stack traces and dumps would crowd out the lines that say why.
		{ tail -n 30 "$output" && grep -vE '\] \? |( ffffffff){8}' <<<"$log" | tail -n 100; } |
			sed 's/^/# /'
	fi
}

# each_part NAME [ARGUMENT...]: check NAME on each of $PARTS.
each_part() {
	local part

	for part in "${PARTS[@]}"; do
		check "$1" "$part" "${@:2}"
	done
}

# Prints what kmemleak has found, except for two leaks of the kernel's own. JFFS2 loses an
# empty block of node references whenever the first write to an erase block fails. The driver
# core loses the message of dev_err_probe() if a bind through sysfs is deferred and another
# driver then takes the device, since only a device on its list of deferred probes has it freed.
leaks() {
	awk -v RS='unreferenced object' '
		NR == 1 { next }
		/\(size 240\)/ && /bytes\):\n +00 00 00 00 00 00 00 00 fe ff ff ff/ { next }
		/comm "spi-nor25-hando"/ && /spi-nor25: canno\n/ { next }
		{ print }' /sys/kernel/debug/kmemleak
}

test_no_leak() {
	# kmemleak reports only what is five seconds old, and unchanged in two scans.
	sleep 6
	echo scan >/sys/kernel/debug/kmemleak
	echo scan >/sys/kernel/debug/kmemleak
	same "$(leaks)" "" "kmemleak"
}

test_no_lock_fault() {
	[ ! -e "$LOCKDEP_EXCUSE" ] || skip "$(<"$LOCKDEP_EXCUSE")"
	contains "$(tr -d ' ' </proc/lockdep_stats)" debug_locks:1
}

end_suite() {
	[ ! -e /sys/kernel/debug/kmemleak ] || ONLY='' PART='' check no_leak
	[ ! -e /proc/lockdep_stats ] || ONLY='' PART='' check no_lock_fault
	echo "end $SUITE"
}

dmesg -c >/dev/null
