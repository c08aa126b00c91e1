# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Inside the guest: run cases of other suites under other conditions. Source this,
# then those suites, whose cases are only noted; then call stop_borrowing.

BORROWED=()
REAL_CHECK=$(declare -f check)

check() {
	BORROWED+=("${*@Q}")
}

stop_borrowing() {
	eval "$REAL_CHECK"
}

# check_borrowed PATTERN...: run the noted cases whose name and arguments match.
check_borrowed() {
	local pattern call found

	for pattern; do
		found=false
		for call in "${BORROWED[@]}"; do
			# shellcheck disable=SC2053
			[[ "${call//\'/} " == $pattern' '* ]] || continue
			found=true
			eval "check $call"
		done
		$found || echo "not ok $SUITE: there is no case '$pattern' to borrow"
	done
}
