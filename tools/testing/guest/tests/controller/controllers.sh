# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Both drivers on each kind of controller, on 1, 2 and 4 lines. Wherever the kernel's
# spi-nor is right, spi-nor25 is right, and it never gives wrong data with success.
# Each quirk meets the parts that it can hurt; with SOAK=1, all that can hold JFFS2.

# shellcheck source=tools/testing/guest/lib/exercise.sh
. "$TOP/tools/testing/guest/lib/exercise.sh"

modprobe -a spi-nor spi-nor25

# may_lack QUIRKS PART: the steps that spi-nor25 may refuse there, or "probe".
may_lack() {
	LACKS=
	[[ $2 != w25p* ]] || LACKS="otp id"
	# No 35h, no 90h, no SFDP to confirm the part, or no ID.
	[[ $1:$2 != @(fixed-opcodes:[wg]|all-reads-from-array:@(w25p|gd|en)|long-wires:)* ]] ||
		LACKS+=" probe"
	[[ $1 != @(fixed-opcodes|*-reads-from-array) ]] || LACKS+=" otp id"
	# 4Bh has no address to go on from.
	[[ $1:$2 != *@(read-restarts|four-data-bytes|seven-byte-commands)*:[wg]* ]] ||
		LACKS+=" id"
}

# These garble even a sound operation, so trying one breaks the chip's rules.
garbles() {
	[[ $1 == *@(width-|opcode-on-one-line|unaligned-in|dummy-of-8|read-restarts|long-wires)* ]]
}

# judge OURS THEIRS: two arrays of verdicts.
judge() {
	local -n ours=$1 theirs=$2
	local step

	for step in "${STEPS[@]}"; do
		case ${ours[$step]} in
		right) ;;
		wrong) fail "$1: $step gave wrong data with success" ;;
		unbound) contains "$LACKS" probe ;;
		*)
			[ "${theirs[$step]}" != right ] || fail "$1: only spi-nor can $step"
			[[ " $LACKS " == *" $step "* ]] || fail "$1: $step is ${ours[$step]}"
			;;
		esac
	done
}

# exercise_ours QUIRKS CONTENTS ARRAY
exercise_ours() {
	local error

	exercise spi-nor25 "${@:2}"
	# Any other error would keep the chip from spi-nor too.
	! read -r error <probe-error || contains "$error" "No such device"
	at_rest
	state otp_locked 0
	! garbles "$1" || forgive_violations
	counted violations 0
}

# three_chips QUIRKS PART [qpi]: on 1, 2 and 4 lines.
three_chips() {
	local rate=40000000 cs properties nodes=

	# With only 03h, and a clock that cannot be lowered, the board must be slow.
	[[ $1 != *minimum-clock*fast-read-fails* ]] || rate=25000000
	properties="${3:+linux,$3;} $(exercise_partitions "$2")"
	for cs in 0 1 2; do
		nodes+=$(HZ=$rate WIDTH=$((1 << cs)) flash_node $cs "$properties")
	done
	if [ "$1" = long-wires ]; then
		with_quirks none "linux,long-wires-hz = <30000000>;"
	else
		with_quirks "$1" "linux,clock-hz = <$rate>;"
	fi
	controller "$2 $2 $2" "$nodes"
}

# on QUIRKS PART [qpi]
# shellcheck disable=SC2034
test_on() {
	local -A on_blank on_used spi_nor
	local cs

	three_chips "$@"
	may_lack "$@"
	for cs in 0 1 2; do
		[[ $cs == 2 || -z ${3-} ]] || continue
		echo "$((1 << cs)) lines"
		select_chip $cs
		exercise_ours "$1" blank on_blank
		exercise_ours "$1" used on_used

		# It polls without sleeping, which takes real time.
		put "$CHIP/time_percent" 0
		exercise spi-nor used spi_nor
		forgive_violations
		[[ $1:$2 != none:w25q* ]] || same "${spi_nor[jffs2]}" right "JFFS2 on spi-nor"

		judge on_blank spi_nor
		judge on_used spi_nor
	done
}

# row QUIRKS PART...: "qpi" is an EN25Q40A with linux,qpi.
row() {
	local part parts=("${@:2}")

	[ -z "${SOAK-}" ] || parts=(w25q40cl w25q16cl gd25q40c en25q40a qpi w25p40)
	for part in "${parts[@]}"; do
		if [ "$part" = qpi ]; then
			check on "$1" en25q40a qpi
		else
			check on "$1" "$part"
		fi
	done
}

row none w25q40cl qpi

row clock-latched w25q40cl
row prescaler-sticks gd25q40c
row setup-refuses-slower w25q40cl
row minimum-clock w25q16cl
row no-maximum-clock+clocks-stop-early w25q40cl
row long-wires w25q40cl

row fixed-opcodes w25q40cl en25q40a w25p40
row fast-read-fails en25q40a w25p40

row unaligned-in-on-one-line w25q40cl
row width-from-data qpi
row opcode-on-one-line qpi

row dummy-of-8-clocks w25q16cl en25q40a qpi
row dummy-holds-level gd25q40c en25q40a
row byte-after-address w25q40cl w25p40

row aligned-reads-from-array w25q40cl gd25q40c en25q40a
row all-reads-from-array w25q16cl en25q40a w25p40
row read-restarts w25q40cl gd25q40c en25q40a

# Quirks that go together: aspeed-smc, npcm-fiu, wpcm-fiu, mtk-nor and stm32-qspi.
row data-out-on-one-line+no-wide-address+dummy-needs-address gd25q40c qpi
row data-out-on-one-line+width-needs-address+dummy-needs-address w25q16cl qpi
row minimum-clock+fast-read-fails+four-data-bytes+mapping-reads-array w25q40cl en25q40a
row setup-refuses-slower+seven-byte-commands+program-128-or-1+read-16-or-1 gd25q40c w25p40
row dummy-holds-level+poll-timeout-logged+poll-timeout-succeeds w25q40cl
