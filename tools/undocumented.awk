# SPDX-License-Identifier: GPL-2.0-only
# Fails unless each function that the header of a folder offers to other folders has
# kernel-doc with a Context section. kernel-doc itself only checks the comments that exist.
#
# usage: awk -f undocumented.awk FILE...

/^ \* nor25_[a-z0-9_]*\(\) - / { described = substr($2, 1, length($2) - 2) }
/^ \* Context:/ { documented[described] = 1 }
/\*\// { described = "" }

FILENAME ~ /\/(chip\/chip|lib\/[a-z]*|parts\/parts)\.h$/ && /^[a-z]/ &&
match($0, /nor25_[a-z0-9_]*\(/) {
	offered[substr($0, RSTART, RLENGTH - 1)] = FILENAME
}

END {
	for (name in offered) {
		if (!(name in documented)) {
			print offered[name] ": " name "() lacks kernel-doc with a Context section"
			failed = 1
		}
	}
	exit failed
}
