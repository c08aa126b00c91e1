# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The KUnit suites of kunit/. Each of their cases is reported as a check.

declare -A verdicts details
cases=()

# A case's line follows those of its parameters, and is indented less. This
# reads the kernel log, since KUnit's copy in debugfs can be cut short.
read_results() {
	local suite line detail='' name

	while IFS= read -r line; do
		if [[ $line =~ Subtest:\ spi-nor25-(.*) ]]; then
			suite=${BASH_REMATCH[1]}
		elif [[ $line =~ ^\ {4}(ok|not\ ok)\ [0-9]+\ (-\ )?([a-z0-9_]+)(.*) ]]; then
			name="$suite ${BASH_REMATCH[3]}"
			cases+=("$name")
			verdicts[$name]=${BASH_REMATCH[1]}${BASH_REMATCH[4]}
			details[$name]=$detail
			detail=''
		else
			detail+=$line$'\n'
		fi
	done <kunit.log
}

test_case() {
	echo "${details[$*]}"
	same "${verdicts[$*]}" ok
}

# Guards against a case that never ran, or that the parsing above missed.
test_every_case_ran() {
	((${#cases[@]})) || fail "KUnit ran nothing: the kernel needs kunit.enable=1"
	same ${#cases[@]} "$(cat "$TOP"/kunit/*-test.c |
		grep -cE '^\s(EACH_PART|KUNIT_CASE)')" cases
	[[ ! $(<kunit.log) =~ $KERNEL_TROUBLE ]] || fail "$(<kunit.log)"
}

modprobe spi-nor25-kunit
# Busybox's dmesg cannot leave the times out.
dmesg -c | sed 's/^\[[ 0-9.]*\] //' >kunit.log
read_results
for name in "${cases[@]}"; do
	check case "${name% *}" "${name#* }"
done
check every_case_ran
