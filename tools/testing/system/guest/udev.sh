# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Inside the guest: Debian's udev, unpacked in $UDEV, with our rules installed.
# $SPI_NOR is y or m, as in the kernel's configuration.

# shellcheck source=tools/testing/system/guest/two-chips.sh
. "$TOP/tools/testing/system/guest/two-chips.sh"

# The root is read-only, and udev looks for everything in /usr/lib.
install_udev() {
	mkdir /run/host-lib /run/lib
	mount --bind /usr/lib /run/host-lib
	ln -s /run/host-lib/* /run/lib
	rm -f /run/lib/{udev,modules,modprobe.d}
	cp -a "$UDEV/usr/lib/udev" /run/lib
	ln -s "$GUEST/lib/modules" /run/lib
	mount --bind /run/lib /usr/lib
	"$TOP/tools/packaging/install-rules.sh" /usr/lib
	PATH=$UDEV/usr/bin:$PATH
	ln -s "$UDEV/usr/bin/udevadm" /run/systemd-udevd
}

# As at boot, with no record of an earlier case's devices.
start_udev() {
	rm -rf /run/udev/data
	/run/systemd-udevd --daemon --resolve-names=never
	trap 'udevadm settle && udevadm control --exit' EXIT
	udevadm control --ping
}

# What a distribution does at boot, for the devices that are there already.
coldplug() {
	udevadm trigger --action=add --subsystem-match=spi --subsystem-match=mtd
	udevadm settle
}

# boot_board [PART [PROPERTIES]]: two chips, as udev finds them.
boot_board() {
	unload_drivers
	two_chips "$@"
	start_controller
}

test_modules_load_in_order() {
	boot_board
	start_udev
	coldplug
	drivers_are spi-nor spi-nor25
	mtds_are ours other
	[[ $(dmesg) != *'spi-nor spi'?.1* ]] || fail "spi-nor had our chip"
}

test_coldplug() {
	boot_board "$1" "$(partitions 'boot 0 65536' 'data 65536 65536')"
	drivers_are spi-nor spi-nor
	cp /proc/mtd before
	echo >"$BUS/cs0/stats"
	start_udev
	coldplug
	drivers_are spi-nor spi-nor25
	cmp before /proc/mtd
	CHIP=$BUS/cs0 counted op_9f 0
}

test_hotplug() {
	unload_drivers
	two_chips
	start_udev
	start_controller
	udevadm settle
	drivers_are spi-nor spi-nor25
	mtds_are other ours
}

# spi-nor fails on it, so it is the modalias alone that does this.
test_w25p() {
	boot_board w25p40
	drivers_are spi-nor none
	start_udev
	coldplug
	drivers_are spi-nor spi-nor25
}

test_compatible_that_only_spi_nor_has() {
	COMPATIBLE='"s25fl008k"' boot_board
	drivers_are spi-nor spi-nor
	start_udev
	coldplug
	drivers_are spi-nor spi-nor25
}

test_two_of_ours_keep_their_numbers() {
	unload_drivers
	two_chips
	put "$BUS/cs0/jedec_id" ef4015
	start_controller
	start_udev
	coldplug
	drivers_are spi-nor25 spi-nor25
	mtds_are other ours
}

# stays_until REASON COMMAND...: the chip is taken only after COMMAND frees it.
stays_until() {
	start_udev
	coldplug
	drivers_are spi-nor spi-nor
	logged "$DEVICE stays with spi-nor: $1"
	"${@:2}"
	coldplug
	drivers_are spi-nor spi-nor25
}

test_mounted() {
	boot_board w25q40cl "$(partitions 'boot 0 65536' 'data 65536 458752')"
	mkdir -p mnt
	mount -t jffs2 mtd:data mnt
	stays_until 'mtd2 is mounted' umount mnt
}

test_ubi() {
	boot_board
	ubiattach -m 1
	stays_until 'mtd1 is attached to UBI' ubidetach -m 1
}

test_open() {
	boot_board
	sleep 3600 <>"/dev/$1" &
	holder=$!
	sleep 1
	stays_until 'mtd1 is open' end_holder
}

end_holder() {
	kill "$holder"
	wait "$holder" || :
}

test_nvmem_consumer() {
	EXTRA='consumer { compatible = "regulator-fixed"; regulator-name = "c"; nvmem-cells = <&mac>; };' \
		boot_board w25q40cl 'partitions {
			compatible = "fixed-partitions"; #address-cells = <1>; #size-cells = <1>;
			partition@0 {
				compatible = "nvmem-cells"; reg = <0 65536>;
				#address-cells = <1>; #size-cells = <1>;
				mac: mac@0 { reg = <0 6>; };
			};
		};'
	start_udev
	coldplug
	drivers_are spi-nor spi-nor
	logged "$DEVICE stays with spi-nor: another device depends on it"
}

test_other_chip_in_use() {
	boot_board
	exec 7</dev/mtd0
	start_udev
	coldplug
	drivers_are spi-nor spi-nor25
}

# The same ID, but a later SFDP revision: another chip. It goes back once, and stays there.
test_refused() {
	unload_drivers
	two_chips gd25q40c
	printf '\5' | dd of="$BUS/cs1/sfdp" bs=1 seek=4 conv=notrunc status=none
	start_controller
	start_udev
	coldplug
	coldplug
	drivers_are spi-nor spi-nor
	mtds_are other ours
	same "$(dmesg | grep -c "$DEVICE is back with spi-nor")" 1 "the number of tries"
}

test_override() {
	boot_board
	put "$SYSFS/driver_override" spi-nor
	start_udev
	coldplug
	drivers_are spi-nor spi-nor
}

test_blacklist() {
	boot_board
	put /usr/lib/modprobe.d/local.conf 'blacklist spi-nor25'
	start_udev
	coldplug
	rm /usr/lib/modprobe.d/local.conf
	drivers_are spi-nor spi-nor
	logged 'spi-nor25 does not load'
}

never_unbound() {
	same "$(dmesg | grep -c "spi-nor25[ -].*$DEVICE.*spi-nor\|spi-nor25 $DEVICE")" 0 'lines about it'
	drivers_are spi-nor spi-nor
}

# extra_part PART DRIVER [COMPATIBLE [PARAMETER]]
test_extra_part() {
	COMPATIBLE=${3-} boot_board "$1"
	put /usr/lib/modprobe.d/local.conf "${4:+options spi-nor25 $4}"
	start_udev
	coldplug
	rm /usr/lib/modprobe.d/local.conf
	drivers_are spi-nor "$2"
	[ "$2" = spi-nor25 ] || never_unbound
}

# Nothing but this node's own alias loads a driver, and spi-nor25 declines the chip.
test_clone_that_is_asked_for() {
	unload_drivers
	COMPATIBLE=$ASKING board w25q128jv
	sfdp_bytes 6 01
	put "$CONTROLLER_DRIVER/unbind" norsim
	put /sys/bus/spi/drivers_autoprobe 1
	put "$CONTROLLER_DRIVER/bind" norsim
	start_udev
	coldplug
	drivers_are spi-nor
	logged 'SFDP does not confirm a w25q128jv'
}

borrow_and_return() {
	put "$BUS/cs1/switched_away" 0
	put /sys/bus/spi/drivers/spi-nor/bind "$DEVICE"
	udevadm settle
	put /sys/bus/spi/drivers/spi-nor/unbind "$DEVICE"
	udevadm settle
	drivers_are spi-nor none
}

# A BMC gets a host's flash through a mux, long after the probe that found nothing.
test_bound_by_hand() {
	unload_drivers
	two_chips
	put "$BUS/cs1/switched_away" 1
	start_controller
	start_udev
	coldplug
	drivers_are spi-nor none
	borrow_and_return
	borrow_and_return
}

# The line is the manual's, with this device's name.
test_kept_by_a_rule() {
	boot_board
	sed -n "s/^  \(ACTION.*\)spi0\.0/\1$DEVICE/p" "$TOP/Documentation/spi-nor.rst" \
		>/usr/lib/udev/rules.d/50-keep.rules
	start_udev
	coldplug
	rm /usr/lib/udev/rules.d/50-keep.rules
	drivers_are spi-nor spi-nor
	put /sys/bus/spi/drivers/spi-nor/unbind "$DEVICE"
	borrow_and_return
}

install_udev
check clone_that_is_asked_for
check kept_by_a_rule
if [ "$SPI_NOR" = m ]; then
	check modules_load_in_order
else
	for part in w25q40cl w25q16cl gd25q40c en25q40a; do
		check coldplug $part
	done
	check hotplug
	check w25p
	check compatible_that_only_spi_nor_has
	check two_of_ours_keep_their_numbers
	check mounted
	check ubi
	check open mtd1
	check open mtdblock1
	check nvmem_consumer
	check other_chip_in_use
	check refused
	check override
	check blacklist
	check bound_by_hand
	check extra_part w25q128jv spi-nor
	check extra_part w25q128jv spi-nor25 '' extra_parts=1
	check extra_part w25q32jv-m spi-nor25 "$ASKING"
fi
end_suite
