# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# no_new_locks: a board with libubootenv, from the first installation to going back.

# shellcheck source=tools/testing/guest/lib/protection.sh
. "$TOP/tools/testing/guest/lib/protection.sh"

SWITCH='linux,no-new-locks;'
PACKAGING=$TOP/tools/packaging

# The whole chip is rewritten, by flashcp and then through mtdblock.
update_works() {
	noise new 524288 2
	flashcp -v new "$MTD" >/dev/null
	cmp new "$CHIP/array"
	noise new 524288 3
	dd if=new of="/dev/mtdblock${MTD#/dev/mtd}" bs=64K conv=fsync status=none
	cmp new "$CHIP/array"
}

# A bootloader at 0, and its environment in the last block.
test_update_after_fw_setenv() {
	WIDTH=$2 flash "$1" "$SWITCH"
	put "$CHIP/time_percent" 1
	noise "$CHIP/array" 524288
	environment_at 0x70000
	set_variable slot a
	set_variable slot b
	holds "!($(<"$CHIP/status_nv") & ~QE)"
	same "$(dmesg | grep -c no_new_locks)" 1 "the number of lines that name the switch"
	update_works
}
check update_after_fw_setenv w25q40cl 1
check update_after_fw_setenv gd25q40c 4
check update_after_fw_setenv en25q40a 1

# Without the switch, the log at least says who has stored the lock.
test_new_lock_is_logged() {
	WIDTH=1 flash "$1"
	environment_at 0x70000
	set_variable slot a
	set_variable slot b
	statuses 'SRP0 | BP0'
	logged "fw_setenv has stored a new lock on 0x070000-0x07ffff"
	same "$(dmesg | grep -c no_new_locks)" 1 "the number of lines that name the switch"
}
check new_lock_is_logged w25q40cl

# lock_stays_as_it_was PART STATUS OFFSET: of the environment, beside the lock or at its edge.
test_lock_stays_as_it_was() {
	WIDTH=1 flash_with "$2" "$1" "$SWITCH"
	put "$CHIP/time_percent" 1
	environment_at "$3"
	set_variable slot a
	set_variable slot b
	statuses "$2"
}
check lock_stays_as_it_was w25q40cl 'CMP | BP1' 0x60000
check lock_stays_as_it_was en25q40a 'TB | BP2' 0x60000
check lock_stays_as_it_was w25q40cl 'TB | BP1' 0x10000
# Not the spelling that the driver would choose, and only half of the environment's block.
check lock_stays_as_it_was w25q40cl 'SRP0 | SEC | BP2 | BP0' 0x70000
check lock_stays_as_it_was w25p40 'SRP0 | BP0' 0x70000

test_only_puts_back() {
	WIDTH=1 flash_with 'TB | BP1' "$1" "$SWITCH"
	clear_counters
	gives '0 0 EOPNOTSUPP EOPNOTSUPP' lock 0 0x20000 lock 0x1000 1 lock 0 0x40000 lock 0x40000 1
	no_status_write
	gives '0 1 0' unlock 0 0x80000 write 0 1 lock 0 0x80000
	statuses 'TB | BP1'
}
check only_puts_back w25q40cl
check only_puts_back en25q40a

test_locking_on_purpose() {
	WIDTH=1 flash "$1" "$SWITCH linux,lock-range = <0 0x10000>;"
	shows no_new_locks 1 protected_range 0x000000-0x00ffff
	gives 'EOPNOTSUPP 0' lock 0 0x20000 otp-lock 0 256
	fails_with 'Invalid argument' choose no_new_locks off
	choose no_new_locks 0
	gives 0 lock 0 0x20000
	choose no_new_locks 1
	gives EOPNOTSUPP lock 0 0x40000
	statuses 'LB1 | SRP0 | TB | BP1'
}
check locking_on_purpose w25q40cl

# install_into ROOT: the rules, as "make install" and "make install-rules" leave them.
install_into() {
	make -s -C "$TOP" install-rules DESTDIR="$PWD/$1"
}

# new_root ROOT [FILE]
new_root() {
	rm -rf "$1"
	mkdir -p "$1/etc/modprobe.d"
	[ -z "${2-}" ] || install -D /dev/null "$1/$2"
}

test_from_installation_to_going_back() {
	new_root root etc/fw_env.config
	contains "$(install_into root)" "found /etc/fw_env.config, so no_new_locks is turned on"
	modprobe -r spi-nor25
	modprobe -C root/etc/modprobe.d spi-nor25
	trap 'rmmod spi-nor25' EXIT

	WIDTH=1 flash "$1"
	put "$CHIP/time_percent" 1
	shows no_new_locks 1
	environment_at 0x70000
	set_variable slot a
	update_works
	set_variable slot b
	same "$("$PACKAGING/debian/prerm" remove 2>&1)" "" "the warning"

	unbind_driver
	put "$CHIP/power" cycle
	sleep 0.02
	bind_driver spi-nor
	set_variable slot c
}
check from_installation_to_going_back w25q40cl

test_only_a_first_installation_turns_it_on() {
	local setting=root/etc/modprobe.d/spi-nor25-no-new-locks.conf

	new_root root
	same "$(install_into root)" "" "what was said"
	touch root/etc/fw_env.config
	same "$(install_into root)" "" "what the upgrade said"
	[ ! -e $setting ]

	new_root root usr/lib/arm-linux-gnueabihf/libubootenv.so.0
	DPKG_ROOT=root "$PACKAGING/first-install.sh" upgrade 0.1.0
	DPKG_ROOT=root "$PACKAGING/first-install.sh" install 0.1.0
	[ ! -e $setting ]
	contains "$(install_into root)" libubootenv
	echo 'options spi-nor25 no_new_locks=0' >$setting
	install_into root
	contains "$(<$setting)" =0
}
check only_a_first_installation_turns_it_on

test_removal_warns_of_a_lock() {
	local warning

	WIDTH=1 flash "$1" "$(partitions 'boot 0 0x70000' 'env 0x70000 0x10000')"
	flash_lock "$(partition env)"
	warning=$("$PACKAGING/debian/prerm" remove 2>&1)
	contains "$warning" "$DEVICE is locked at 0x070000-0x07ffff"
	eval "$(grep '^  *flash_unlock' <<<"$warning")"
	statuses 0
}
check removal_warns_of_a_lock w25q40cl
