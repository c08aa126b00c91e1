# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Where a kernel lacks a feature, only that feature goes. Other kernels run none of these.

test_otp_without_erase() {
	flash "$1"
	noise sample 200
	DATA=sample gives 200 otp-write 0 200
	clear_counters
	same "$(mtd-call "$MTD" otp-erase 0 256)" ENOTTY
	counted op_06 0
	cmp -n 200 sample "$CHIP/otp"
}
kernel_has otp-erase || check otp_without_erase w25q40cl

# The partition outlives this case, so it comes last.
test_open_partition_stays_behind() {
	flash "$1" "$(partitions 'all 0 0x80000')"
	exec 3<>"$MTD"
	unbind_driver
	clear_counters
	same "$(mtd-call - read 0 1 write 0 1 erase 0 4096 <&3)" "ENODEV ENODEV ENODEV"
	exec 3>&-
	counted op_06 0
	fails_with "No such device" cat "$MTD"
	fails_with "in use" rmmod spi-nor25
	bind_driver
	same "$MTD" /dev/mtd1
	works
}
kernel_has open-removal || check open_partition_stays_behind w25q40cl
