# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# "nor25ctl protect", judged by the status register of the chip and by what it lets be programmed.

# shellcheck source=tools/testing/guest/lib/nor25ctl.sh
. "$TOP/tools/testing/guest/lib/nor25ctl.sh"
# shellcheck source=tools/testing/guest/lib/manual.sh
. "$TOP/tools/testing/guest/lib/manual.sh"

# From the datasheets: the first 512 KiB of a W25Q128JV.
FIRST_512K='TB | BP1'

# Each range of the datasheet in turn, straight from the one before; in a short run, every sixth.
test_ranges() {
	local size ranges i step=6

	[ -z "${SOAK-}" ] || step=1
	size=$(part_size "$1")
	mapfile -t ranges < <(ranges_of "$1")
	WIDTH=1 flash "$1"
	for ((i = ${SEED:-1} % step % ${#ranges[@]}; i < ${#ranges[@]}; i += step)); do
		ctl 0 protect --yes "${ranges[i]}"
		said "${ranges[i]} is locked, now and after a power cycle"
		unbind_driver
		put "$CHIP/power" cycle
		sleep 0.02
		chip_protects $((${ranges[i]%-*})) $((${ranges[i]#*-})) "$size"
		bind_driver
	done

	ctl 0 protect --yes all
	poke 0 ff
	poke $((size - 1)) ff
	put "$CHIP/violations" ''
	ctl 0 protect none
	if [[ $1 == *jv ]]; then statuses QE; else statuses 0; fi
}
for part in "${ALL_PARTS[@]}"; do
	check ranges "$part"
done

# Neither a read-only partition nor the board's rules for the MTD's calls stand in the way.
test_by_name() {
	local words

	product 0 'no-wp; linux,no-new-locks; linux,volatile-protection;'
	ln -sf /dev/mtd1 /run/link
	for words in 'u-boot env env2' 'env2 u-boot env env' u-boot,env,env2 mtd0,mtd1,mtd2 0+512k \
		"$DEVICE "{'u-boot env env2',0x000000-0x07FFFF,'mtd0 /dev/mtd1 env2'} \
		'env2 /dev/mtd0ro /dev/mtdblock1' 'u-boot /run/link env2'; do
		# shellcheck disable=SC2086
		ctl 0 protect $words
		statuses "$FIRST_512K"
		said 'env2 mtd2 0x070000 64 KiB | # | locked locked' '| open open'
		ctl 0 protect none
		statuses 0
	done
}
check by_name

# refused STATUS TEXT ARGUMENT...: nothing is written to the chip.
refused() {
	clear_counters
	ctl "$1" protect "${@:3}"
	same "$OUT" ''
	said "$2"
	no_status_write
}

test_nearest() {
	product 0 'no-wp;'
	refused 1 'u-boot ends at 384 KiB; this chip can lock 256 or 512 KiB, which is u-boot, env and env2' u-boot
	refused 1 'env is at neither end of the chip; this chip can lock the first 512 KiB' env
	refused 1 'env2 and data are the last 15936 KiB; this chip can lock the last 15.5 MiB, which is data, or 15.75 MiB, which is part of u-boot, env, env2 and data' env2 data
	said "nor25ctl protect $DEVICE 0x040000-0xffffff"
	refused 1 'between u-boot and env2 there is env' u-boot env2
	# The command that it suggests works.
	${ERR##*$'\n'}
	statuses "$FIRST_512K"
}
check nearest

test_wrong_words() {
	product "$FIRST_512K"
	refused 2 "no partition 'uboot', only u-boot, env, env2 and data" uboot
	refused 2 "no partition ''" ''
	refused 2 "no partition '512k'" 512k
	said 'a range is FIRST-LAST or START+SIZE'
	refused 2 "'0-512k' includes its second address: did you mean 0x000000-0x07ffff?" 0-512k
	refused 2 "'8k-4k' holds no bytes" 8k-4k
	refused 2 "'0+0' holds no bytes" 0+0
	refused 1 "'0+4g' runs past the end of the chip" 0+4g
	refused 2 "'none' must stand alone" none env
	refused 2 "'mtd0' could be the chip or a partition" mtd0 mtd1 mtd2
	refused 2 "no chip or partition 'mtd9'" mtd9 all
	refused 2 "no chip or partition 'spi99.0'" spi99.0 all
	refused 2 'needs the names' "$DEVICE"
}
check wrong_words

# Taken for the chip, each first word would leave the bootloader open, or lock all of the data.
test_partition_is_not_the_chip() {
	WIDTH=1 flash_with 'BP1' w25q16cl "no-wp;
		$(partitions 'data 0 0x1e0000' 'u-boot 0x1e0000 0x10000' 'env 0x1f0000 0x10000')"
	refused 2 "'/dev/mtd1' could be the chip or a partition" /dev/mtd1 env
	refused 2 "'env' could be the chip or a partition" env none
	refused 2 "'mtd1' could be the chip or a partition" mtd1 all
	refused 2 "'mtd1' could be the chip or a partition" mtd1 0+64k
	said "put $DEVICE first"
}
check partition_is_not_the_chip

test_mtd_of_the_whole_chip() {
	WIDTH=1 flash w25q16cl 'no-wp; label = "firmware";'
	ctl 0 protect /dev/mtd0 0+64k
	statuses 'TB | BP0'
	ctl 0 protect firmware none
	statuses 0
}
check mtd_of_the_whole_chip

# /proc/mtd shows 256 KiB as 00040000. As an octal number that is 16 KiB, which the chip can lock.
test_leading_zeros() {
	product 0 'no-wp;'
	refused 2 "'0+00040000' has a number that starts with 0" 0+00040000
	refused 2 "'077700000+32k' has a number that starts with 0" 077700000+32k
	ctl 0 protect 0+0x00040000
	statuses 'TB | BP0'
}
check leading_zeros

test_odd_names() {
	WIDTH=1 flash w25q40cl "no-wp; $(labelled '0 0x1000 "none"' '0x1000 0x1000 "mtd0"' \
		'0x2000 0x2000 "-a b\x1b"' '0x70000 0x8000 "twin"' '0x78000 0x8000 "twin"' \
		'0 0x80000 "all"')"
	refused 2 "'none' is also the name of a partition" none
	refused 2 "'mtd0' could mean two partitions" mtd0
	refused 2 "'twin' could mean two partitions" twin
	ctl 0 protect /dev/mtd0
	statuses 'SEC | TB | BP0'
	ctl 0 protect /dev/mtd4
	statuses 'SEC | BP2'
	ctl 0 protect -- "$DEVICE" none /dev/mtd1 $'-a b\e'
	statuses 'SEC | TB | BP1 | BP0'
	ctl 0 protect all
	statuses BP2
	ctl 0 protect range:none
	statuses 0

	refused 1 'nor25ctl protect' /dev/mtd1
	${ERR##*$'\n'}
	statuses 'SEC | TB | BP1'
}
check odd_names

test_several_chips() {
	two_chips
	refused 2 "several chips: put $FIRST or $SECOND before 'all'" all
	refused 2 "both $FIRST and $SECOND have a partition 'data'" data
	refused 2 "no partition 'boot', only fpga and data" "$SECOND" boot
	refused 2 "no partition 'kernel' on $FIRST or $SECOND" kernel
	ctl 0 protect fpga
	statuses 'TB | BP1'
	select_chip 0
	statuses 0
	ctl 0 protect "$FIRST" data
	statuses 'CMP | TB | BP0'
	said 'Warning: The stored lock uses the CMP bit'
}
check several_chips

test_no_chip() {
	ctl 1 protect all
	said 'drives no chip'
	board w25q16cl
	bind_driver spi-nor
	ctl 1 protect "$DEVICE" all
	said "$DEVICE is driven by spi-nor, not by spi-nor25"
	ctl 1 protect /dev/mtd0 all
	said '/dev/mtd0 is not on a chip that spi-nor25 drives'
}
check no_chip

# answer STATUS TEXT ARGUMENTS: type TEXT at a terminal.
answer() {
	mkdir -p /dev/pts
	mountpoint -q /dev/pts || mount -t devpts devpts /dev/pts
	SHELL=/bin/sh exits "$1" script -qec "nor25ctl protect $3" /dev/null <<<"$2"
}

test_asks_before_srp0() {
	product
	refused 1 'This lock sets SRP0' 0+512k <<<y
	said 'standard input is not a terminal, so give --yes'
	answer 1 n 0+512k
	said 'Go ahead? [y/N]' 'nothing was changed'
	answer 1 '' 0+512k
	answer 1 yellow 0+512k
	no_status_write
	answer 0 y 0+512k
	statuses "SRP0 | $FIRST_512K"

	# Once it is set, there is nothing to ask.
	ctl 0 protect 0+256k
	statuses 'SRP0 | TB | BP0'
}
check asks_before_srp0

# A power cycle would end this SRP0, so storing it is still the step that cannot be taken back.
test_asks_before_storing_srp0() {
	product 0 'linux,volatile-protection;'
	MTD=/dev/mtd3 gives 0 lock 0xf00000 0x80000
	statuses 'SRP0 | BP1' 0
	refused 1 'This lock sets SRP0' 0xf80000+512k
}
check asks_before_storing_srp0

test_does_not_ask_on_four_lines() {
	WIDTH=4 product
	ctl 0 protect 0+512k
	statuses "QE | $FIRST_512K" "$FIRST_512K"
}
check does_not_ask_on_four_lines

test_asks_before_a_filesystem() {
	WIDTH=1 flash w25q16cl "no-wp; linux,erase-size = <32768>;
		$(partitions 'boot 0 0x40000' 'log 0x40000 0x40000' 'ubi 0x100000 0x100000')"
	put "$CHIP/time_percent" 1
	mkdir -p 'my log'
	mount -t jffs2 mtd:log 'my log'
	trap 'umount "my log"' EXIT
	ubiattach -m 2 -d 0
	# Both erase in the background for a while.
	sleep 10
	refused 1 "log is mounted for writing on '$PWD/my log'" boot log
	refused 1 'ubi is attached to UBI as ubi0' ubi
	ctl 0 protect boot
	statuses 'TB | BP1 | BP0'

	mount -o remount,ro 'my log'
	ctl 0 protect boot log
	statuses 'TB | BP2'
	ctl 0 protect --yes ubi
	statuses 'BP2 | BP0'
	ctl 0 protect none
}
check asks_before_a_filesystem

test_dry_run_and_other_users() {
	product
	clear_counters
	exits 0 as_nobody protect --dry-run u-boot env env2
	said 'Nothing was changed. This would lock 0x000000-0x07ffff.' '| locked locked' 'sets SRP0'
	ctl 0 protect -ny all
	ctl 1 protect -n u-boot
	exits 1 as_nobody protect all
	said 'only root may do that'
	did_not_say SRP0
	no_status_write
	statuses 0
}
check dry_run_and_other_users

test_frozen() {
	product "SRP0 | $FIRST_512K"
	put "$CHIP/wp" 0
	ctl 1 protect none
	said 'is frozen: SRP0 is set, and the /WP pin is low'
	statuses "SRP0 | $FIRST_512K"
	put "$CHIP/violations" ''
	ctl 0 protect --dry-run none
	said 'may refuse this while the /WP pin is low'

	put "$CHIP/wp" 1
	choose status_mode power-cycle
	refused 1 'is frozen until the chip loses power' none
	refused 1 'is frozen until the chip loses power' --dry-run none
	# Asking for what it has already is no error.
	ctl 0 protect u-boot env env2
}
check frozen

test_frozen_for_good() {
	WIDTH=1 flash_with 'SRP1 | SRP0 | BP0' w25q40cl
	refused 1 'is frozen for good' none
}
check frozen_for_good

test_stores_a_volatile_lock_and_closes_windows() {
	product 0 'no-wp; linux,volatile-protection;'
	MTD=/dev/mtd3 gives '0 0' lock 0 0xf80000 unlock 0x100000 4096
	statuses "CMP | $FIRST_512K" 0
	ctl 0 protect data
	statuses "CMP | $FIRST_512K"
	MTD=/dev/mtd3 gives EROFS write 0x100000 1
}
check stores_a_volatile_lock_and_closes_windows

# The driver takes the lock that it finds for a stored one, and so has nothing to write.
test_volatile_lock_of_the_bootloader() {
	WIDTH=1 board w25q128jv-m "no-wp; $PRODUCT"
	raw '50; 01 28 00'
	bind_driver
	ctl 0 protect u-boot env env2
	statuses "$FIRST_512K" 0
	did_not_say 'now and after a power cycle'
	said 'was locked already' "ask for 'none' first"

	ctl 0 protect "$DEVICE" none
	ctl 0 protect u-boot env env2
	statuses "$FIRST_512K"
	said 'now and after a power cycle'
}
check volatile_lock_of_the_bootloader

test_block_locks() {
	WIDTH=1 board w25q128jv-m "no-wp; $PRODUCT"
	put "$CHIP/status3" 0x64
	put "$CHIP/block_locks" none
	bind_driver
	refused 1 'has WPS set, so it stores no lock' u-boot env env2
	same "$(<"$CHIP/block_locks")" none
	ctl 0 protect all
	same "$(<"$CHIP/block_locks")" 0x000000-0xffffff

	refused 1 'To clear WPS' none
	eval "${ERR##*$'\n'}"
	ctl 0 protect u-boot env env2
	statuses "$FIRST_512K"
	status_is 0x60 status3_nv
}
check block_locks

test_worn_register() {
	product 0 'no-wp;'
	put "$CHIP/status_stuck_mask" 8
	ctl 1 protect 0+512k
	said 'did not take the lock: Input/output error'
	statuses 0
}
check worn_register

test_lost_output() {
	product 0 'no-wp;'
	exits 1 sh -c 'nor25ctl protect 0+512k >/dev/full'
	said 'the lock is stored, but cannot be shown'
	statuses "$FIRST_512K"
}
check lost_output

# Each transcript of the manual is what its commands print, but for blank lines and indentation.
test_manual() {
	local block line

	WIDTH=1 flash w25q128jv "linux,no-new-locks; $(labelled '0 0x60000 "u-boot"; read-only' \
		'0x60000 0x20000 "env"' '0x80000 0xf80000 "data"')"
	for block in plan proposal node refusal protect status json; do
		manual nor25ctl $block >expected
		grep '^\$ ' expected | while read -r line; do
			echo "$line"
			eval "${line#\$ }" </dev/null 2>&1 || :
		done >actual
		diff -bB expected actual
	done
	statuses "QE | SRP0 | $FIRST_512K"
}
check manual
