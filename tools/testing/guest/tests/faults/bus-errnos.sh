# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# A controller may fail with any errno, also with one that means something else to the driver.

# shellcheck source=tools/testing/guest/lib/protection.sh
. "$TOP/tools/testing/guest/lib/protection.sh"

declare -A NUMBER=([ENXIO]=6 [EAGAIN]=11 [ENOMEM]=12 [EBUSY]=16 [ENODEV]=19 [EINVAL]=22 [EROFS]=30
	[EOPNOTSUPP]=95 [ETIMEDOUT]=110 [ESTALE]=116 [EREMOTEIO]=121)

# errno CONTROLLERS USERS: the first operation of each kind of call fails.
test_errno() {
	local call

	# Without spi-mem operations, since the SPI core itself acts on their EOPNOTSUPP.
	CONTROLLER='linux,no-mem-ops;' flash w25q40cl
	put "$BUS/fail_errno" "${NUMBER[$1]}"
	clear_counters
	for call in 'read 0 16' 'write 0 16' 'erase 0 4096' 'lock 0 0x10000' 'otp-read 0 16'; do
		fail_op 1 0
		# shellcheck disable=SC2086
		gives "$2" $call
	done
	logged "bus error -${NUMBER[$1]} "
	counted op_02 0 op_20 0 nv_status_writes 0
	at_rest
	works
}
for errno in EAGAIN ESTALE ENXIO ENODEV EROFS EOPNOTSUPP; do
	check errno $errno EIO
done
for errno in ETIMEDOUT EBUSY EINVAL ENOMEM EREMOTEIO; do
	check errno $errno $errno
done

# This controller shifts the data of EBh, and fails the plain read that would have shown it.
test_quad_read_is_never_unchecked() {
	CONTROLLER='linux,quirks = "dummy-of-8-clocks";' flash en25q40a
	noise data 600
	cp data "$CHIP/array"
	put "$BUS/fail_errno" "${NUMBER[EAGAIN]}"
	fail_op 2 0
	gives EIO read 0 600
	DATA=back gives 600 read 0 600
	cmp data back
	put "$CHIP/violations" ""
}
check quad_read_is_never_unchecked
