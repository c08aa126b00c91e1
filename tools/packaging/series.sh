# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2154
# Writes a patch series, for fixups.sh and driver-patch.sh. They set $top and
# $scratch, and put the kernel's files in $scratch/a and the changed ones in $scratch/b.

die() {
	echo "${0##*/}: $*" >&2
	exit 1
}

# Whoever makes the series signs it off; without a name in git, the project does.
author() {
	if name=$(git config user.name 2>/dev/null) && email=$(git config user.email); then
		echo "$name <$email>"
	else
		sed -n 's/^Maintainer: //p' "$top/tools/packaging/debian/control"
	fi
}

# begin_series DIRECTORY COUNT SUBSYSTEM: in place of any earlier one there.
begin_series() {
	series_directory=$1 series_count=$2 series_subsystem=$3 series_number=0
	mkdir -p "$1"
	rm -f "$1"/000?-"$(file_name "$3: ")"*.patch
}

file_name() {
	echo "$1" | tr -cs 'A-Za-z0-9\n' -
}

# take_change FILE: print its change, and make it in a, from which the next patch starts.
take_change() {
	old=a/$1
	[ -e "$scratch/$old" ] || old=/dev/null
	(cd "$scratch" && diff -up --label "$old" --label "b/$1" "$old" "b/$1") || [ $? = 1 ]
	install -D -m 644 "$scratch/b/$1" "$scratch/a/$1"
}

# write_patch SUBJECT FILE...: the description comes from standard input.
write_patch() {
	series_number=$((series_number + 1))
	subject="$series_subsystem: $1"
	patch=$series_directory/000$series_number-$(file_name "$subject").patch
	shift
	{
		echo "From: $(author)"
		echo "Date: $(date -R -d "@${SOURCE_DATE_EPOCH:-$(date +%s)}")"
		printf 'Subject: [PATCH %s/%s] %s\n\n' "$series_number" "$series_count" "$subject"
		cat
		printf '\nUpstream-Status: Pending\nSigned-off-by: %s\n---\n' "$(author)"
		for file; do
			take_change "$file"
		done
	} >"$patch"
	echo "$patch"
}

end_series() {
	diff -rq "$scratch/a" "$scratch/b" >&2 || die "the series leaves out those files"
}
