# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The power fails under a filesystem, again and again.

# UBI takes two of its own locks in both orders when it moves a block. Lockdep
# reports that once, and then stops.
pass_over_ubi_lock_order() {
	grep -qF 'rlock(&ubi->fm_eba_sem)' kernel.log || return 0
	sed -i '/WARNING: possible circular locking/d' kernel.log
	echo "UBI's own lock order has stopped lockdep" >"$LOCKDEP_EXCUSE"
}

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
	power-cuts "$1" "$DEVICE" "$CHIP" "$4" "${SEED:-1}"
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
