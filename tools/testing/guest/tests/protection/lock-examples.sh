# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The examples of Documentation/protection.rst, judged by what they print and by the chip.

# shellcheck source=tools/testing/guest/lib/protection.sh
. "$TOP/tools/testing/guest/lib/protection.sh"
# shellcheck source=tools/testing/guest/lib/transcript.sh
. "$TOP/tools/testing/guest/lib/transcript.sh"

# example BLOCK LIVE [STORED]: some commands are meant to fail, and the page shows how.
test_example() {
	local commands=() outputs=() i

	WIDTH=1 flash w25q40cl
	cd /sys/class/mtd/mtd0/device/spi-nor25 || return
	read_transcript '# ' protection "$1"
	for i in "${!commands[@]}"; do
		printed_as_shown "$(sh -c "${commands[i]}" 2>&1 || :)" "${outputs[i]}" "${commands[i]}"
	done
	statuses "${@:2}"
}

test_every_example_is_run() {
	same "$(sed -n 's/^\.\. tested: //p' "$TOP/Documentation/protection.rst" | sort)" \
		"$(sed -n 's/^check example \([^ ]*\).*/\1/p' "${BASH_SOURCE[0]}" | sort)"
}

check example set-range 0xac
check example flash-lock 0x4084
check example rule-1 0xa8 0xac
check example rule-2 0xac
check example rule-3 0xa8
check example rule-4 0
check example rule-4-undo 0xa4
check example rule-8 0x12c 0xac
check example power-cycle 0x124 0xa4
check every_example_is_run
