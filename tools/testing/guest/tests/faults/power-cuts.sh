# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The power fails under a filesystem, again and again, and at each operation of an erase.

# shellcheck source=tools/testing/guest/lib/scenarios.sh
. "$TOP/tools/testing/guest/lib/scenarios.sh"

# UBI takes two of its own locks in both orders when it moves a block. Lockdep
# reports that once, and then stops.
pass_over_ubi_lock_order() {
	grep -qF 'rlock(&ubi->fm_eba_sem)' kernel.log || return 0
	sed -i '/WARNING: possible circular locking/d' kernel.log
	echo "UBI's own lock order has stopped lockdep" >"$LOCKDEP_EXCUSE"
}

# under FILESYSTEM PART ERASE_SIZE CUTS [erases]
test_under() {
	local watcher

	flash "$2" "linux,erase-size = <$3>;"
	if [ "$1" = ubifs ]; then
		ubiattach -p "$MTD" -d 0 -O 192
		ubimkvol /dev/ubi0 -N data -m
		ubidetach -d 0
	fi
	mkdir -p mnt
	# So many cuts overrun the kernel's log.
	dmesg -w >kernel.log &
	watcher=$!
	power-cuts "$1" "$DEVICE" "$CHIP" "$4" "${SEED:-1}" "${@:5}"
	sleep 1
	kill $watcher
	dmesg -C
	pass_over_ubi_lock_order
	! grep -E -A20 "$KERNEL_TROUBLE" kernel.log || fail "the kernel complained"
}

count=20
[ -z "$SOAK" ] || count=1000
check under jffs2 w25q40cl 4096 $count
check under ubifs w25q16cl 32768 $count

count=6
[ -z "$SOAK" ] || count=200
check under jffs2 w25q40cl 4096 $count erases
check under ubifs w25q16cl 32768 $count erases

power_returns() {
	put "$CHIP/power" on
	sleep 0.02
}

# in_a_second_erase PART SCENARIO IDLE_LEVEL: the power stays off until the call has ended.
# On one line no volatile bit is set, so only the chip's silence shows the cut.
test_in_a_second_erase() {
	WIDTH=1 flash "$1"
	put "$BUS/idle_level" "$3"
	put "$BUS/dip_us" 1000000000
	sweep "$1" "$2" dip_op power_returns
	# In erase_twice a driver may rightly send no erase, and then none is cut.
	[ "$2" = erase_twice ] || holds "$weak_blocks > 0"
}
if [ -n "$SOAK" ]; then
	for scenario in erase_{written,twice,shared}; do
		each_part in_a_second_erase "$scenario" 0
		each_part in_a_second_erase "$scenario" 1
	done
else
	check in_a_second_erase w25q16cl erase_written 0
	check in_a_second_erase w25q16cl erase_shared 1
fi

# Each of these cuts the power, and brings it back.
cut_while_idle() {
	put "$CHIP/power" off
	power_returns
}

cut_in_a_system_suspend() {
	put "$BUS/off_in_suspend" 1
	suspend_and_resume
}

# The driver has erased the block and has not written to it. Since then another master
# has lost power in an erase of it. The loss of the volatile QE shows that power cut.
test_between_two_erases() {
	flash w25q16cl 'no-wp;'
	noise data 600
	blank blank_block 65536
	erase_to_the_end
	put "$CHIP/weak_sectors" 0x000000-0x00ffff
	"cut_$1"
	gives 0 erase 0 65536
	block_is_erased
}
check between_two_erases while_idle
check between_two_erases in_a_system_suspend
