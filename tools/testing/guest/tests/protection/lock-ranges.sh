# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# All ranges of the datasheets, each shown on the chip itself.

# shellcheck source=tools/testing/guest/lib/ranges.sh
. "$TOP/tools/testing/guest/lib/ranges.sh"

test_every_range() {
	local size range first last calls results count=0

	size=$(part_size "$1")
	WIDTH=1 flash "$1"
	for range in $(ranges_of "$1"); do
		first=$((${range%-*})) last=$((${range#*-}))
		calls="unlock 0 $size lock $first $((last + 1 - first))"
		calls+=" is-locked $first $((last + 1 - first)) write $first 1 write $last 1"
		results='0 0 1 EROFS EROFS'
		if ((first)); then
			calls+=" is-locked $((first - 1)) 2 write $((first - 1)) 2"
			results+=' 0 EROFS'
		elif ((last + 1 < size)); then
			calls+=" is-locked $last 2 write $last 2"
			results+=' 0 EROFS'
		fi
		clear_counters
		# shellcheck disable=SC2086
		gives "$results" $calls
		counted op_02 0
		shows protected_range "$range"
		chip_protects $first $last "$size"
		count=$((count + 1))
	done
	same $count "$2" "the number of ranges"
	same "$(<"$SYSFS/spi-nor25/available_ranges")" "$(ranges_of "$1")"
}

check every_range w25q40cl 27
check every_range w25q16cl 35
check every_range gd25q40c 27
check every_range en25q40a 11
check every_range w25p10 1
check every_range w25p20 3
check every_range w25p40 4
check every_range w25q16jv-m 35
check every_range w25q32jv 39
check every_range w25q64jv-m 39
check every_range w25q128jv 39
