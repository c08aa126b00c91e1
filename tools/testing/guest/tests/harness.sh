# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The assertions of lib/ themselves: a mistake in a case must not make it pass.

test_inner() {
	board w25q40cl
	eval "$1"
}

# verdict_is VERDICT COMMAND: of a case that runs COMMAND.
verdict_is() {
	mkdir -p inner
	[[ $(ONLY='' PART='' TMPDIR=$PWD/inner check inner "$2") == "$1 $SUITE/inner"* ]] ||
		fail "the verdict is not '$1' on: $2"
}

# shellcheck disable=SC2016
test_known_keys() {
	verdict_is ok 'counted suspends 0 op_d8 0; state busy 0'
	verdict_is ok 'same "$(value "$CHIP/stats" op_d8)" 0'
}

# shellcheck disable=SC2016
test_mistyped_keys() {
	verdict_is 'not ok' 'counted suspend 0'
	verdict_is 'not ok' 'counted op_D8 0'
	verdict_is 'not ok' 'state op_d8 0'
	verdict_is 'not ok' 'state bussy 0'
	verdict_is 'not ok' 'has_values "$BUS/stats" op_d8 0'
	verdict_is 'not ok' 'holds "$(value "$CHIP/stats" suspend) + 0 == 0"'
	verdict_is 'not ok' ': "$(value "$BUS/cs7/stats" op_d8)"'
}

check known_keys
check mistyped_keys
