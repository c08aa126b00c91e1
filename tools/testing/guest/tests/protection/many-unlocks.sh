# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Thousands of unlocks, as flash_erase -u and SWUpdate make them. "make bench" times them.

# shellcheck source=tools/testing/guest/lib/protection.sh
. "$TOP/tools/testing/guest/lib/protection.sh"

ALL='QE | BP2 | BP1 | BP0'

# each_sector CALL FIRST STEP COUNT: by one process. All must succeed.
each_sector() {
	local n calls=()

	for ((n = 0; n < $4; n++)); do
		calls+=("$1" $((($2 + n * $3) * 4096)) 4096)
	done
	[[ $(mtd-call "$MTD" "${calls[@]}") != *E* ]]
}

# allocations_in COMMAND...: print those that the driver makes meanwhile.
allocations_in() {
	put "$TRACING/trace" ""
	put "$TRACING/events/kmem/enable" 1
	"$@"
	put "$TRACING/events/kmem/enable" 0
	grep -E ' kmalloc(_node)?: call_site=_*(nor25|kvmalloc|devm_kmalloc)' "$TRACING/trace" || :
}

test_erase_with_unlock() {
	flash_with "$ALL" "$1" 'linux,no-new-locks;'
	put "$CHIP/time_percent" 0
	flash_erase -q -u "$MTD" 0x100000 2048
	shows unlocked_window 0x100000-0x8fffff
	counted op_20 2048
	same "$(allocations_in flash_lock "$MTD")" ""
	shows unlocked_window none
	statuses "$ALL"
}
check erase_with_unlock w25q128jv

test_whole_chip_needs_no_memory() {
	flash_with "$ALL" "$1" 'linux,no-new-locks;'
	[ -n "$(allocations_in each_sector unlock 1 2 8)" ] || fail "no allocation can be seen"
	each_sector unlock 17 2 500
	same "$(allocations_in flash_unlock "$MTD")" ""
	statuses QE
	same "$(allocations_in flash_lock "$MTD")" ""
	statuses "$ALL"
}
check whole_chip_needs_no_memory w25q128jv

# Merging forgets neither that each sector can be locked back, nor that other locks are exact.
test_sectors_are_locked_back() {
	WIDTH=1 flash_with 'BP2 | BP1 | BP0' "$1"
	each_sector unlock 0 1 128
	statuses 0
	gives EINVAL lock 0 0x30000
	each_sector lock 0 1 128
	statuses 'BP2 | BP1 | BP0'
	shows unlocked_window none
}
check sectors_are_locked_back w25q40cl
check sectors_are_locked_back en25q40a
