# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Random calls from four threads, against a model.

# four_threads PART COUNT [PROPERTY]
test_four_threads() {
	local quirks=()

	[ "$1" != en25q40a ] || quirks=(otp-needs-unlock)
	kernel_has otp-erase || quirks+=(no-otp-erase)
	flash "$1" "${3:+linux,$3;}"
	put "$CHIP/time_percent" 20
	random-ops "$MTD" "$SYSFS" "$CHIP" "$2" "${SEED:-1}" "${quirks[@]}" >window_calls
	holds "$(<window_calls) > 0"
	seen b9 01
	[[ $1 == @(w25p*|en25*) ]] || holds "$(value "$CHIP/stats" suspends) > 0"
}

count=1500
[ -z "$SOAK" ] || count=100000
check four_threads w25q40cl $count
check four_threads en25q40a $count qpi
[ -z "$SOAK" ] || count=10000
check four_threads gd25q40c $count
check four_threads w25p40 $count
