# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The power fails under a filesystem, again and again.

test_under() {
	flash "$2" "linux,erase-size = <$3>;"
	if [ "$1" = ubifs ]; then
		ubiattach -p "$MTD" -d 0 -O 192
		ubimkvol /dev/ubi0 -N data -m
		ubidetach -d 0
	fi
	mkdir -p mnt
	power-cuts "$1" "$DEVICE" "$CHIP" "$4" "${SEED:-1}"
}

count=20
[ -z "$SOAK" ] || count=1000
check under jffs2 w25q40cl 4096 $count
check under ubifs w25q16cl 32768 $count
