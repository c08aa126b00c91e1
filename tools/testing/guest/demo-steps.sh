# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2153
# Inside the guest: what "make demo" shows.
set -e

# shellcheck source=tools/testing/guest/lib/board.sh
. "$TOP/tools/testing/guest/lib/board.sh"

show() {
	printf '\n$ %s\n' "$1"
	eval "$1"
}

# The boot partition is a few blocks at address 0 that the part can lock; on a
# W25P that is the whole chip.
case $PART in
w25p*) layout='' boot=/dev/mtd0 data=mtd0 lock=all ;;
w25q64* | w25q128*) layout=' boot_size=0x40000' boot=/dev/mtd0 data=mtd1 lock=boot ;;
*) layout=' boot_size=0x10000' boot=/dev/mtd0 data=mtd1 lock=boot ;;
esac
noise boot.bin 40000
mkdir mnt
export TERM=dumb
rmmod spi-norsim
dmesg -C

show "modprobe spi-norsim part=$PART modalias=spi-nor25$layout"
show "modprobe spi-nor25; dmesg -ct"
show "nor25ctl"
show "flash_erase -q /dev/$data 0 0"

if (($(part_size "$PART") >= 524288)); then
	show "mount -t jffs2 $data mnt"
	show "echo 'Hello from the flash' >mnt/hello"
	show "umount mnt; mount -t jffs2 $data mnt"
	show "cat mnt/hello"
	show "umount mnt"
else
	printf '\nJFFS2 needs five erase blocks, and a %s has fewer.\n' "$PART"
fi

show "flashcp boot.bin $boot && cmp -n 40000 boot.bin $boot && echo verified"
show "nor25ctl protect --yes $lock"
show "! flashcp boot.bin $boot  # refused" || exit
show "dmesg -ct | tail -n 1"
show "cmp -n 40000 boot.bin $boot && echo intact"

printf '\nThe demo is over. "make shell" gives you a prompt in this kernel.\n'
touch /run/out/finished
