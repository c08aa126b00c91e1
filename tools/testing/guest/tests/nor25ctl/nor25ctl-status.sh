# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# "nor25ctl status", on chips whose status register was set behind the driver.

# shellcheck source=tools/testing/guest/lib/nor25ctl.sh
. "$TOP/tools/testing/guest/lib/nor25ctl.sh"

STATES='[.chips[0].partitions[] | "\(.name): \(.now), \(.at_power_up)"]'
WARNINGS='[.warnings[].id]'

# with_config TEXT ARGUMENT...: nor25ctl, where /etc/fw_env.config holds TEXT or, for none, is absent.
with_config() {
	rm -rf etc
	mkdir etc
	[ -z "$1" ] || echo "$1" >etc/fw_env.config
	exits 0 unshare -m sh -c 'mount --bind etc /etc && exec nor25ctl "$@"' sh "${@:2}"
}

# part PART STATUS KIB: by the datasheet, STATUS protects the last KIB.
test_part() {
	local size start

	size=$(part_size "$1")
	start=$((size - $3 * 1024))
	WIDTH=1 flash_with "$2" "$1"
	clear_counters
	ctl 0
	said "${1/%w25q16jv/w25q16}, " "$(printf 'Locked now: 0x%06x-0x%06x' $start $((size - 1)))"
	ctl 0 status --json
	json '.chips[0] | [.size, .protected, .stored[0].start, ([.otp[].size] | add // 0)]' \
		"[$size,[{\"start\":$start,\"size\":$(($3 * 1024))}],$start,${OTP_SIZE[$1]-0}]"
	no_status_write
}
for part in w25q40cl w25q16cl gd25q40c en25q40a w25p20 w25p40 w25q{16,32}jv{,-m}; do
	check part "$part" BP0 64
done
check part w25p10 'BP1|BP0' 128
for variant in '' -m; do
	check part "w25q64jv$variant" BP0 128
	check part "w25q128jv$variant" BP0 256
done

test_map() {
	product 'TB | BP1' 'linux,no-new-locks;'
	MTD=/dev/mtd1 gives 0 unlock 0 0x10000
	MTD=/dev/mtd1 gives 0 otp-lock 256 256
	ctl 0
	same "$OUT" "$DEVICE: winbond w25q128jv-m, 16 MiB, erase size 4 KiB

NAME    MTD   START         SIZE      MAP                     NOW     AT POWER-UP
u-boot  mtd0  0x000000   384 KiB  ro  |#                   |  locked  locked
env     mtd1  0x060000    64 KiB      | w                  |  window  locked
env2    mtd2  0x070000    64 KiB      |  #                 |  locked  locked
data    mtd3  0x080000  15.5 MiB      |   .................|  open    open

Locked now:   0x000000-0x07ffff
Windows:      0x060000-0x06ffff
At power-up:  0x000000-0x07ffff
OTP:          3 regions of 256 bytes; locked: 0x100-0x1ff

Root can change the lock. A program that can write to an MTD can unlock it, but
cannot add a lock."
	statuses 'LB2 | TB | BP1'
	ctl 0 --json
	json "$STATES" '["u-boot: locked, locked","env: window, locked","env2: locked, locked","data: open, open"]'
	json '[.chips[0].otp[].locked]' '[false,true,false]'

	exits 0 as_nobody
	said '| window locked' 'OTP: only root can see'
	exits 0 as_nobody --json
	json '.chips[0].otp' null
}
check map

test_gaps_nests_and_overlaps() {
	WIDTH=1 flash_with 'BP2 | BP0' w25q16cl "$(labelled '0x10000 0x10000 "a"' \
		'0xc0000 0x80000 "over"' \
		'0x100000 0x100000 "fw"; compatible = "fixed-partitions";
			#address-cells = <1>; #size-cells = <1>;
			fs { reg = <0x80000 0x80000>; }' '0x300000 0x1000 "beyond"')"
	ctl 0
	said '(gap) 0x000000 64 KiB |. | open open' '(gap) 0x020000 640 KiB' \
		'over mtd1 0x0c0000 512 KiB | ...### | partly locked partly locked' \
		'fs mtd3 0x180000 512 KiB | #####| locked locked'
	contains "$OUT" $'\n  fs '
	ctl 0 --json
	json '[.chips[0].partitions[] | [.start, .size]]' \
		'[[65536,65536],[786432,524288],[1048576,1048576],[1572864,524288],[0,0]]'
	json '[.chips[0].gaps[] | [.start, .size]]' '[[0,65536],[131072,655360]]'
	ctl 1 protect beyond
	said 'the kernel has disabled it'
}
check gaps_nests_and_overlaps

# The test kernels lack CONFIG_MTD_PARTITIONED_MASTER, so this rearranges a copy of sysfs as
# that option does: the partitions lie within an MTD of the whole chip.
test_partitioned_master() {
	local copy mtd

	WIDTH=1 flash_with 'TB | BP0' w25q40cl "$(partitions 'boot 0 0x10000' 'data 0x20000 0x60000')"
	copy=drivers/spi-nor25/$DEVICE
	mkdir -p "$copy"/mtd/mtd0/mtd{1,2}
	cp -r "$SYSFS"/spi-nor{,25} "$copy"
	for mtd in 0 1; do
		cp "$SYSFS/mtd/mtd$mtd"/{name,size,offset,flags,erasesize} "$copy/mtd/mtd0/mtd$((mtd + 1))"
	done
	cp "$SYSFS"/mtd/mtd0/{flags,erasesize} "$copy/mtd/mtd0"
	echo whole >"$copy/mtd/mtd0/name"
	echo 524288 >"$copy/mtd/mtd0/size"
	exits 0 unshare -m sh -c 'mount --bind drivers /sys/bus/spi/drivers &&
		nor25ctl && nor25ctl protect -n mtd0 mtd1'
	said 'whole mtd0 0x000000 512 KiB' 'partly locked' 'would lock 0x000000-0x00ffff'
	contains "$OUT" $'\n  boot   mtd1'
	contains "$OUT" $'\n  (gap)        0x010000'
}
check partitioned_master

test_block_locks() {
	WIDTH=1 board w25q128jv-m "$PRODUCT"
	put "$CHIP/status3" 0x64
	put "$CHIP/block_locks" none
	raw '06; 36 000000' '06; 36 070000'
	same "$(<"$CHIP/block_locks")" $'0x000000-0x000fff\n0x070000-0x07ffff'
	bind_driver
	with_config '' --json
	json "$STATES" '["u-boot: partly locked, locked","env: open, locked","env2: locked, locked","data: open, locked"]'
	json "$WARNINGS" '["environment"]'
	ctl 0
	said 'Locked now: 0x000000-0x000fff, 0x070000-0x07ffff' 'WPS is set'
}
check block_locks

# who STATUS TEXT: bind again with that status, which must give TEXT.
who() {
	unbind_driver
	preset "$1"
	bind_driver
	ctl 0
	said "$2"
}

test_who_can_change_it() {
	WIDTH=1 flash w25q40cl
	who BP0 'Root can change the lock. A program that can write to an MTD can lock and unlock it too.'
	choose volatile_protection 1
	choose no_new_locks 1
	ctl 0
	said 'until the next boot, but cannot add a lock or change the stored one'
	who 'SRP0 | BP0' 'while the /WP pin is high, and nobody can while it is low'
	who 'QE | SRP0 | BP0' 'the chip ignores its /WP pin'
	who 'SRP1 | BP0' 'Nobody can change the lock until the chip loses power'
	who 'SRP1 | SRP0 | BP0' 'Nobody can ever change the lock'
	did_not_say 'A program'
}
check who_can_change_it

# environment STATUS OFFSET locks|open: the warning comes just where fw_setenv then does lock.
test_environment() {
	local warned

	WIDTH=1 flash_with "$1" w25q16cl 'no-wp;'
	environment_at "$2"
	with_config "# A comment"$'\n'"$(<env.config)" --json
	warned=$(jq -c "$WARNINGS" out)
	set_variable a 1
	if (($(<"$CHIP/status_nv") == ($1))); then
		same "$warned $3" '[] open'
	else
		same "$warned $3" '["environment"] locks'
	fi
}
check environment 0 0 locks
check environment 0 0x1f0000 locks
check environment 0 0x40000 open
check environment 'TB|BP0' 0x10000 locks
check environment 'TB|BP0' 0x20000 open
check environment 'TB|BP1' 0x10000 open

test_environment_cure() {
	WIDTH=1 flash w25q16cl "$(partitions 'data 0 0x1f0000' 'U-Boot-Env 0x1f0000 0x10000')"
	with_config ''
	said 'If U-Boot-Env holds a U-Boot environment, fw_setenv would lock it'
	with_config '/dev/mmcblk0 0x1000 0x1000'
	did_not_say Warning
	with_config $'/dev/mtd1\t-0x1000 1000\r'
	said 'the environment at 0x1ff000-0x1fffff'
	eval "${OUT##*$'\n'}"
	with_config ''
	did_not_say Warning
	MTD=/dev/mtd1 environment_at 0
	set_variable a 1
	statuses 0
}
check environment_cure

test_cmp() {
	WIDTH=1 flash_with 'CMP | BP0' w25q40cl
	ctl 0
	said 'The stored lock uses the CMP bit' 'without CONFIG_SPI_FLASH_UNLOCK_ALL'
	# This part loses CMP with U-Boot's write of one status byte, and ends up open.
	said 'or all open'
	raw '06; 01 00'
	sleep 0.1
	statuses 0
	who 'BP1 | BP0' 'Locked now: 0x040000-0x07ffff'
	did_not_say Warning
}
check cmp

test_not_stored() {
	WIDTH=1 flash w25q40cl "no-wp; linux,volatile-protection;
		$(labelled '0 0x10000 "my boot"' '0x10000 0x70000 "data"')"
	flash_lock /dev/mtd0
	statuses 'TB | BP0' 0
	ctl 0 --json
	json "$STATES" '["my boot: locked, open","data: open, open"]'
	json "$WARNINGS" '["not-stored"]'
	eval "$(jq -r '.warnings[0].command' out)"
	statuses 'TB | BP0'

	flash_unlock /dev/mtd0
	statuses 0 'TB | BP0'
	ctl 0
	said '| open locked'
	did_not_say Warning
}
check not_stored

# A part without volatile status bits has its stored lock lowered for a write into a window.
test_lowered() {
	WIDTH=1 flash_with 'TB | BP0' en25q40a 'no-wp;'
	gives '0 1' unlock 0 4096 write 0 1
	statuses 0
	ctl 0 --json
	json "$WARNINGS" '["lowered"]'
	said 'only the driver guards'
	eval "$(jq -r '.warnings[0].command' out)"
	statuses 'TB | BP0'
}
check lowered

# under_spi_nor PART CURE
test_under_spi_nor() {
	needs spi-nor-sysfs
	WIDTH=1 board "$1"
	bind_driver spi-nor
	ctl 1
	said 'drives no chip' "$DEVICE looks like a $1, but the kernel's spi-nor drives it" "$2"
	ctl 1 --json
	json "[.chips, $WARNINGS]" '[[],["spi-nor"]]'
	ctl 1 status "$DEVICE"
	said "$DEVICE is driven by spi-nor" 'nor25ctl without arguments'
}
check under_spi_nor w25q16cl spi-nor25-handover
check under_spi_nor w25q128jv extra_parts=1

# A W25Q128FV has the JV's ID, and a shorter SFDP table.
test_another_chip_under_spi_nor() {
	WIDTH=1 board w25q128jv
	sfdp_bytes 0x04 00
	sfdp_bytes 0x09 00
	sfdp_bytes 0x0b 09
	bind_driver spi-nor
	ctl 1
	did_not_say Warning
}
check another_chip_under_spi_nor

test_several_chips() {
	local word

	two_chips
	ctl 0 --json
	json '[.chips[].part]' '["w25q40cl","w25q16cl"]'
	for word in "$SECOND" mtd2 /dev/mtd3 fpga; do
		ctl 0 status "$word" --json
		json '[.chips[].device]' "[\"$SECOND\"]"
	done
	ctl 2 status data
	said "both $FIRST and $SECOND"
	ctl 2 status mtd4
	said "no chip or partition 'mtd4'; spi-nor25 drives $FIRST and $SECOND"

	# One that does not answer hides no other.
	select_chip 0
	put "$CHIP/switched_away" 1
	ctl 1
	said "$FIRST: cannot read" 'fpga mtd2'
	ctl 1 --json
	json '[.chips[].error | type]' '["string","null"]'
	put "$CHIP/switched_away" 0
}
check several_chips

test_no_chip() {
	ctl 1
	same "$OUT" ''
	said 'spi-nor25 drives no chip'
	ctl 1 --json
	json . '{"chips":[],"warnings":[]}'
}
check no_chip

test_odd_names() {
	WIDTH=1 flash w25q40cl "$(labelled '0 0x1000 "a \"b\" \\"' '0x1000 0x1000 "\x1b[2J\n"' \
		'0x2000 0x1000 "\xc3\xa9\xff\xed\xa0\x80\xc2\x9b"' '0x3000 0x1000 ""' \
		"0x4000 0x1000 \"%s'\"")"
	ctl 0
	said "'a \"b\" \\' mtd0" "\$'\\x1b[2J\\x0a' mtd1" "'' mtd3" "\$'%s\\'' mtd4"
	printed_only_text

	ctl 0 --json
	iconv -f UTF-8 -t UTF-16 out >/dev/null
	same "$(jq -ac '[.chips[0].partitions[].name]' out)" \
		'["a \"b\" \\","\u001b[2J\n","\u00e9\ufffd\ufffd\ufffd\ufffd\u009b","","%s'\''"]'
	json '.chips[0].partitions[2].name_hex' '"c3a9ffeda080c29b"'
}
check odd_names
