# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# A dip of the supply before each operation of an OTP change on the EN25Q40A.
# It ends OTP mode unseen, and uncovers the array's last sector and SRP0.
# All of it, with SOAK=1, needs the longer time limit of "make soak TEST=otp-dips".

# shellcheck source=tools/testing/guest/lib/protection.sh
. "$TOP/tools/testing/guest/lib/protection.sh"

# The write crosses a page, so it takes two commands.
declare -A RANGES=([write]='240 40' [erase]='0 512' [lock]='0 512')

# filled FILE SIZE blank|part|full SEED
filled() {
	local -A bytes=([blank]=0 [part]=64 [full]=$2)

	noise "$1" "${bytes[$3]}" "$4"
	blank rest $(($2 - bytes[$3]))
	cat rest >>"$1"
}

# make_files CALL SECTOR OTP: the array, and the OTP before and after the call.
make_files() {
	noise array $((0x7f000))
	filled sector 4096 "$2" 2
	cat sector >>array
	filled before 512 "$3" 3
	cp before after
	case $1 in
	write) dd if=/dev/zero of=after bs=40 seek=6 count=1 conv=notrunc status=none ;;
	erase) blank after 512 ;;
	esac
}

# new_board KIND IDLE_LEVEL MICROSECONDS: sets $status to the chip's.
new_board() {
	case $1 in
	fifo) CONTROLLER='linux,fifo-size = <256>;' board en25q40a ;;
	slow) CONTROLLER='linux,op-cost-ns = <120000>;' board en25q40a ;;
	qpi) board en25q40a 'linux,qpi;' ;;
	*) board en25q40a ;;
	esac
	status=0
	[ "$1" != srp0 ] || status=SRP0
	preset "$status"
	[ "$1" != no_3ah ] || put "$CHIP/ignore_opcode" 3a
	cp array "$CHIP/array"
	put "$CHIP/time_percent" 5
	put "$BUS/idle_level" "$2"
	put "$BUS/dip_us" "$3"
}

# excuse_the_dip KIND: that the chip drops a write after it is just what keeps the
# array whole. It also ends QPI before the driver can know.
excuse_the_dip() {
	local rule

	while read -r rule; do
		[[ $1:$rule != qpi:*'opcode on the wrong number of lines' ]] || continue
		[[ $rule == *@(without WEL|too soon after power-up)* ]] || fail "broken: $rule"
	done <"$CHIP/violations"
	put "$CHIP/violations" ""
}

# at_each_operation CALL KIND SECTOR OTP IDLE_LEVEL MICROSECONDS
test_at_each_operation() {
	local n left=0 result status escaped

	[ "$1" != erase ] || needs otp-erase
	make_files "$1" "$3" "$4"
	new_board "$2" "$5" "$6"
	# A cp in each round would be a quarter of the time that this takes.
	escaped=$(od -An -v -tx1 -w512 before)
	for ((n = 1; !left; n++)); do
		printf '%b' "${escaped// /\\x}" >"$CHIP/otp"
		((n > 1)) || cmp before "$CHIP/otp"
		# A driver that has learnt the pace polls less, and the count would slip.
		bind_driver
		put "$BUS/dip_op" $n
		# shellcheck disable=SC2086
		mtd-call "$MTD" "otp-$1" ${RANGES[$1]} >answer
		read -r result <answer
		read -r left <"$BUS/dip_op"
		put "$BUS/dip_op" 0
		echo "operation $n: $result"
		sleep 0.02

		cmp array "$CHIP/array"
		status_is "$status" status_nv
		state otp_mode 0 wel 0
		[ "$1" = lock ] || state otp_locked 0
		[ "$result" != EROFS ] || fail "the OTP was taken for locked"
		if [[ $result != E* ]]; then
			cmp after "$CHIP/otp"
			[ "$1" != lock ] || state otp_locked 1
		elif ((left)) && [ "$2" != no_3ah ]; then
			fail "it failed with no dip"
		fi

		((left)) || excuse_the_dip "$2"
		unbind_driver
		# Only a new chip is unlocked again.
		if ((!left)) && [[ $(<"$CHIP/state") == *'otp_locked 1'* ]]; then
			no_rule_broken
			mtds_go
			remove_board
			new_board "$2" "$5" "$6"
		fi
	done
	holds "$n > 10"
}

# each_dip CALL KIND SECTOR OTP: in a dip of 0 us, no operation goes unanswered.
each_dip() {
	local dip

	for dip in '1 0' {0,1}' '{20,2000}; do
		# shellcheck disable=SC2086
		check at_each_operation "$@" $dip
	done
}

if [ -n "$SOAK" ]; then
	for call in write erase lock; do
		for kind in plain fifo slow; do
			for sector in blank part full; do
				for otp in blank part full; do
					each_dip "$call" "$kind" "$sector" "$otp"
				done
			done
		done
		for kind in qpi srp0; do
			each_dip "$call" "$kind" blank blank
			each_dip "$call" "$kind" full full
		done
		each_dip "$call" no_3ah full full
	done
else
	check at_each_operation write slow part part 0 20
	check at_each_operation write qpi blank blank 0 2000
	check at_each_operation erase fifo full full 1 0
	check at_each_operation erase plain blank full 1 20
	check at_each_operation lock slow full part 0 20
	check at_each_operation lock srp0 blank blank 1 0
fi
