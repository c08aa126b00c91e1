#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Run the guest tests, each suite in a User-mode Linux of its own.
#
# usage: [KERNEL=6.12] [PART=w25q40cl] [VERBOSE=1] [SOAK=1] [SEED=1]
#        run.sh [SUITE[/CASE] | @FOLDER | -SUITE]...
#
# @FOLDER stands for every suite in that folder of tests/. -SUITE leaves out the suites
# that match it, as a pattern.
#
# A suite is a file anywhere below tests/. It defines functions test_NAME, and runs
# each with "check NAME ARGUMENT...". lib/check.sh has the assertions, and lib/board.sh
# makes boards: "board w25q40cl; bind_driver spi-nor" sets $MTD and $CHIP.
set -euo pipefail
# shellcheck source=tools/testing/guest/host.sh
. "$(dirname "$0")/host.sh"
# shellcheck source=tools/testing/guest/other-programs.sh
. "$TOP/tools/testing/guest/other-programs.sh"

TESTS=$TOP/tools/testing/guest/tests
DURATIONS=$CACHE/durations

suite_file() {
	find "$TESTS" -name "$1.sh"
}

# A suite counts only if it reaches its end mark. RAUC mounts a loop device that it has open
# for writing, which a kernel allows by default, and ours only with that last argument.
run_suite() {
	local suite=${1%%/*} log=$GUEST/${1//\//.}.log start=$SECONDS

	LOGLEVEL=4 boot_guest "$TOP/tools/testing/guest/suite.sh" SUITE="$suite" ONLY="$1" \
		PART="${PART-}" VERBOSE="${VERBOSE-}" SOAK="${SOAK-}" SEED="${SEED-}" \
		bdev_allow_write_mounted=1 </dev/null >"$log.raw" 2>&1 || :
	{
		grep -aE '^(ok|not ok|skip|#) ' "$log.raw" || :
		grep -aq "^end $suite" "$log.raw" || {
			echo "not ok $suite: the guest did not finish"
			tail -n 60 "$log.raw" | sed 's/^/# /'
		}
		echo "# $suite took $((SECONDS - start)) s"
	} >"$log"
	cat "$log"
	[[ $1 == */* || -n ${PART-}${SOAK-} ]] || echo $((SECONDS - start)) >"$DURATIONS/$suite"
}

# suites_in FOLDER
suites_in() {
	[ -d "$TESTS/$1" ] || die "no folder '$1' in tools/testing/guest/tests"
	find "$TESTS/$1" -name '*.sh' -printf '%f\n' | sed 's/\.sh$//'
}

# expand ARGUMENT...: print one selection a line. If none adds any, start from all suites.
expand() {
	local argument selected='' left_out=''

	for argument; do
		case $argument in
		@*) selected+=" $(suites_in "${argument#@}")" || exit ;;
		-*) left_out+="|${argument#-}" ;;
		*) selected+=" $argument" ;;
		esac
	done
	tr ' ' '\n' <<<"${selected:-$(suites_in .)}" | while read -r argument; do
		[[ $argument == @($left_out) ]] || echo "$argument"
	done
}

# Longest first, so that no processor idles at the end. A suite that has not run
# on this machine yet is judged by its size, and goes before all that have.
longest_first() {
	local selection suite file

	while read -r selection; do
		suite=${selection%%/*} file=$(suite_file "$suite")
		echo "$(cat "$DURATIONS/$suite" 2>/dev/null || wc -c <"$file") $selection"
	done | sort -k1,1rn -k2 -u | cut -d' ' -f2
}

# These kernels have every feature. If lacks.sh misses one, its cases would skip unnoticed.
check_nothing_lacks() {
	[[ ${KERNEL:-6.12} != @(6.12|newest)?(-debug) || -z $(ls "$GUEST/lacks") ]] ||
		die "tools/testing/kernel/lacks.sh must be out of date: $(cat "$GUEST"/lacks/*)"
}

# any_uses LIBRARY SELECTION...: one of those suites reads that file of lib/.
any_uses() {
	local selection

	for selection in "${@:2}"; do
		! grep -qF "guest/lib/$1.sh" "$(suite_file "${selection%%/*}")" || return 0
	done
	return 1
}

mkdir -p "$DURATIONS"
for selection; do
	suite=${selection#-}
	[[ $selection == @* || -n $(suite_file "${suite%%/*}") ]] ||
		die "no suite '${suite%%/*}' in tools/testing/guest/tests"
done
# A plain list keeps its order.
if [[ $# = 0 || " $*" == *" "[@-]* ]]; then
	selections=$(expand "$@" | longest_first)
	[ -n "$selections" ] || die "that leaves no suite to run"
	# shellcheck disable=SC2086
	set -- $selections
fi

check_part
need_programs flashrom fw_setenv:libubootenv-tool mksquashfs:squashfs-tools
prepare_guest "${KERNEL:-6.12}"
check_nothing_lacks
# Without their module the fixups' suites fail, and the others still run.
[[ " $*" != *" fixups-"* ]] || (build_fixups "$kernel_dir" "$GUEST/fixups" ARCH=um) || :
[[ " $* " != *" "@(extra-parts|life)[\ /]* ]] || build_spi_nor_64k
! any_uses u-boot "$@" || prepare_u_boot
! any_uses updaters "$@" || prepare_updaters
for selection; do
	while [ "$(jobs -rp | wc -l)" -ge "$(nproc)" ]; do
		wait -n
	done
	run_suite "$selection" &
done
wait

awk '/^ok / { passed++ } /^not ok / { failed++ } /^skip / { skipped++ }
END {
	if (!passed && !failed && !skipped)
		print "No test matches that selection."
	printf "%d passed, %d failed%s\n", passed, failed, skipped ? ", " skipped " skipped" : ""
	exit failed || !passed
}' "$GUEST"/*.log
