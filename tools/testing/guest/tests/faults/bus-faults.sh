# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# A bus error at each operation of a call in turn.

# shellcheck source=tools/testing/guest/lib/scenarios.sh
. "$TOP/tools/testing/guest/lib/scenarios.sh"

EIO=5
ETIMEDOUT=110

# at_each_operation PART SCENARIO REACHES_THE_CHIP [PROPERTY]
test_at_each_operation() {
	flash "$1" "${4:+linux,$4;}"
	put "$BUS/fail_late" "$3"
	# A controller may give up on what it has sent; that is no busy chip.
	put "$BUS/fail_errno" $(($3 ? ETIMEDOUT : EIO))
	sweep "$1" "$2" fail_op
}

# scenarios PART REACHES_THE_CHIP [PROPERTY]
scenarios() {
	local scenario all=(probe unbind read write write_and_read erase lock unlock sleep system_suspend)

	all+=(window_{open,write,erase})
	[[ $1 == w25p* ]] || all+=(otp_read otp_write otp_erase)
	[[ $1 == @(w25p*|en25*) ]] || all+=(suspend)
	for scenario in "${all[@]}"; do
		check at_each_operation "$1" "$scenario" "${@:2}"
	done
}

# second_erases PART REACHES_THE_CHIP [PROPERTY]
second_erases() {
	local scenario

	for scenario in erase_{written,twice,shared,weak}; do
		check at_each_operation "$1" "$scenario" "${@:2}"
	done
}

modprobe spi-nor25
if [ -n "$SOAK" ]; then
	for late in 0 1; do
		for part in "${PARTS[@]}"; do
			scenarios "$part" $late
			second_erases "$part" $late
		done
		scenarios en25q40a $late qpi
		second_erases en25q40a $late qpi
	done
else
	scenarios gd25q40c 0
	scenarios en25q40a 1 qpi
	check at_each_operation gd25q40c erase_weak 0
	check at_each_operation en25q40a erase_shared 1 qpi
fi
