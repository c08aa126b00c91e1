# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The manual's own commands, for the guests and for the build machine.

# manual PAGE NAME: print the literal block after the comment ".. tested: NAME".
manual() {
	awk -v mark=".. tested: $2" '
		!found { at = index($0, mark); found = at && substr($0, at) == mark; next }
		match($0, /[^ ]/) && RSTART > at { print substr($0, at + 2); printed = 1; next }
		printed && NF { exit }
		END { exit !printed }' "$TOP/Documentation/$1.rst" && return
	echo "no block '$2' in $1.rst" >&2
	return 1
}
