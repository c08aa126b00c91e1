#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Run the guest tests, each suite in a User-mode Linux of its own.
#
# usage: [KERNEL=6.12] [PART=w25q40cl] [VERBOSE=1] [SOAK=1] [SEED=1]
#        run.sh [SUITE[/CASE]...]
#
# A suite is a file anywhere below tests/. It defines functions test_NAME, and runs
# each with "check NAME ARGUMENT...". lib/check.sh has the assertions, and lib/board.sh
# makes boards: "board w25q40cl; bind_driver spi-nor" sets $MTD and $CHIP.
set -euo pipefail
# shellcheck source=tools/testing/guest/host.sh
. "$(dirname "$0")/host.sh"

DURATIONS=$CACHE/durations

suite_file() {
	find "$TOP/tools/testing/guest/tests" -name "$1.sh"
}

# A suite counts only if it reaches its end mark.
run_suite() {
	local suite=${1%%/*} log=$GUEST/${1//\//.}.log start=$SECONDS

	LOGLEVEL=4 boot_guest "$TOP/tools/testing/guest/suite.sh" SUITE="$suite" ONLY="$1" \
		PART="${PART-}" VERBOSE="${VERBOSE-}" SOAK="${SOAK-}" SEED="${SEED-}" \
		</dev/null >"$log.raw" 2>&1 || :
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

# Longest first, so that no processor idles at the end. A suite that has not run
# on this machine yet is judged by its size, and goes before all that have.
all_suites() {
	local file suite

	suite_file '*' | while read -r file; do
		suite=$(basename "$file" .sh)
		echo "$(cat "$DURATIONS/$suite" 2>/dev/null || wc -c <"$file") $suite"
	done | sort -rn | cut -d' ' -f2
}

mkdir -p "$DURATIONS"
# shellcheck disable=SC2046
[ $# -gt 0 ] || set -- $(all_suites)
for selection; do
	[ -e "$(suite_file "${selection%%/*}")" ] ||
		die "no suite '${selection%%/*}' in tools/testing/guest/tests"
done

check_part
need_programs flashrom fw_setenv:libubootenv-tool mksquashfs:squashfs-tools
prepare_guest "${KERNEL:-6.12}"
[[ " $*" != *" fixups-"* ]] || build_fixups "$kernel_dir" "$GUEST/fixups" ARCH=um
[[ " $*" != *" extra-parts"* ]] || build_spi_nor_64k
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
