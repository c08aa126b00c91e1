# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Inside the guest: for cases that the kernel's spi-nor must pass as well.

# shellcheck source=tools/testing/guest/lib/protection.sh
. "$TOP/tools/testing/guest/lib/protection.sh"

# under_both NAME PART [ARGUMENT...]: check it, and again with spi-nor as a last argument.
under_both() {
	check "$@"
	check "$@" spi-nor
}

# only_broke PATTERN: what the driver could not know broke no other rule than these.
only_broke() {
	local rule

	while read -r rule; do
		# shellcheck disable=SC2053
		[[ $rule == $1 ]] || fail "a rule was broken: $rule"
	done <"$CHIP/violations"
	put "$CHIP/violations" ""
}
