# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# On silicon, WEL and BUSY do not clear in the same instant. Either may be first.

# write PART TRAITS [CONTROLLER_PROPERTY]: enough pages for the rarer ending to come twice.
test_write() {
	CONTROLLER=${3:+linux,$3;} flash "$1"
	put "$CHIP/traits" "$2"
	noise data 65536
	clear_counters
	DATA=data gives 65536 write 0 65536
	cmp -n 65536 data "$CHIP/array"
	counted op_02 256
	at_rest
	same "$(dmesg -l err,warn)" "" "what was logged"
}

# Each program is the last of its call here, and some are over before the first poll.
test_short_writes() {
	local calls=() results=() page

	flash "$1"
	put "$CHIP/traits" "$2"
	put "$CHIP/time_percent" "$3"
	for ((page = 0; page < 210; page++)); do
		calls+=(write $((page * 16)) 16)
		results+=(16)
	done
	gives "${results[*]}" "${calls[@]}"
	cmp -n $((210 * 16)) /dev/zero "$CHIP/array"
	at_rest
}

# A chip that ignores a program leaves WEL set too, and must not pass for one that clears it late.
test_ignored_write() {
	flash "$1"
	put "$CHIP/traits" "$2"
	put "$CHIP/ignore_opcode" 02
	gives EIO write 0 16
	at_rest
}

for traits in early-wel-clear wel-clears-first busy-clears-first wel-clears-first,busy-clears-first; do
	check write w25q40cl $traits
	check write w25q40cl $traits poll-status
	check short_writes w25q16jv $traits 100
	check short_writes w25q16jv $traits 0
done
check write en25q40a busy-clears-first
check ignored_write w25q40cl wel-clears-first,busy-clears-first
