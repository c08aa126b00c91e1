# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# A controller that polls the status itself, logs each timeout, and may call it success.

# shellcheck source=tools/testing/guest/lib/quirks.sh
. "$TOP/tools/testing/guest/lib/quirks.sh"

timeouts() {
	dmesg | grep -c 'polling timed out' || :
}

# slow_chip PART QUIRKS PERCENT: of the typical times, and within the maximum ones.
test_slow_chip() {
	with_quirks "$2"
	flash "$1"
	put "$CHIP/time_percent" "$3"
	works
	at_rest
	gives "0 0 0" erase 0 65536 lock 0 524288 unlock 0 524288
	at_rest
	same "$(timeouts)" 0 "the number of timeouts"
}
for part in w25q40cl en25q40a w25p40; do
	check slow_chip $part poll-timeout-logged 100
	check slow_chip $part poll-timeout-logged+poll-timeout-succeeds 140
done
check slow_chip w25q40cl poll-timeout-logged+poll-timeout-succeeds 190

test_stuck_chip() {
	with_quirks "$2"
	flash "$1"
	put "$CHIP/stuck_busy" 1
	gives ETIMEDOUT "$3" 0 4096
	holds "$(timeouts) <= 1"
	put "$CHIP/stuck_busy" 0
	works
}
for call in write erase; do
	check stuck_chip w25q40cl poll-timeout-logged $call
	check stuck_chip w25q40cl poll-timeout-logged+poll-timeout-succeeds $call
done
