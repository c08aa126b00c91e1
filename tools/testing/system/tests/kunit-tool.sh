# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The KUnit suites in a kernel tree, run by the kernel's own tool.

need python3 gcc make flex bison bc

test_runs_every_case() {
	local cases

	# Hard links, as the cache is on one filesystem: replace a file, never write to it.
	cp -al "$("$TOP/tools/testing/kernel/build.sh" --source 6.12)" linux
	"$TOP/tools/packaging/add-to-kernel.sh" linux
	manual testing kunit >commands
	(cd linux && sh -e ../commands)

	cases=$(cat "$TOP"/kunit/*-test.c | grep -cE '^\s(EACH_PART|KUNIT_CASE)')
	[ "$(grep -cE '^ {4}ok ' linux/.kunit/test.log)" = "$cases" ]
	echo "# $cases cases" >&3
}

check runs_every_case
