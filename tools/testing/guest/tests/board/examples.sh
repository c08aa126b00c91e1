# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The files of dts/, as they are written, on a simulated controller.

# example FILE PART: the file's &spi0 is a controller with that chip.
example() {
	dtc -q -o board.dtb - <<-END
		/dts-v1/;
		/ { spi0: norsim { compatible = "linux,spi-norsim"; linux,parts = "$2"; }; };
		/include/ "$TOP/dts/$1"
	END
	add_board board.dtb
}

# add_board DTB: add the root's children to the running devicetree.
add_board() {
	echo 0 >/sys/bus/spi/drivers_autoprobe
	overlay "$(dtc -q -I dtb -O dts "$1" | sed '1,/^\/ {/d; $d')"
	select_chip 0
}

mtd_named() {
	echo "/dev/$(grep "\"$1\"" /proc/mtd | cut -d: -f1)"
}

# Sorted by name, since the nodes of an overlay arrive last first.
layout() {
	sed '1d; s/^[^ ]* //' /proc/mtd | sort -k3 | xargs
}

keeps_a_file() {
	mkdir -p mnt
	mount -t jffs2 "mtd:$1" mnt
	echo hello >mnt/file
	umount mnt
	mount -t jffs2 "mtd:$1" mnt
	same "$(<mnt/file)" hello
}

test_quad_board() {
	example quad-board.dtsi w25q16cl
	bind_driver
	logged 'read 1-1-4, program 1-1-1, 50000 kHz'
	same "$(layout)" '00040000 00001000 bootloader 001b0000 00001000 data 00010000 00001000 environment'
	keeps_a_file data
}

test_quad_board_locks_its_bootloader() {
	example quad-board.dtsi w25q16cl
	noise image 262144
	cp image "$CHIP/array"
	bind_driver
	flash_erase -q "$(mtd_named bootloader)" 0 0 || :
	cmp -n 262144 image "$CHIP/array"

	flash_unlock "$(mtd_named bootloader)"
	flash_erase -q "$(mtd_named bootloader)" 0 0
	blank image 262144
	cmp -n 262144 image "$CHIP/array"
}

# cell PROVIDER NAME: read an nvmem cell from where its node says it is.
cell() {
	local provider=(/sys/bus/nvmem/devices/*"$1"*) offset size

	read -r offset size < <(od -An -tu4 --endian=big "${provider[0]}/of_node/$2"@*/reg)
	dd if="${provider[0]}/nvmem" bs=1 skip="$offset" count="$size" status=none
}

test_quad_board_cells() {
	needs otp-nvmem
	example quad-board.dtsi w25q16cl
	noise otp 768
	cp otp "$CHIP/otp"
	bind_driver
	cell user-otp mac-address | cmp - <(head -c 6 otp)
	cell user-otp serial-number | cmp - <(tail -c +257 otp | head -c 16)
	cell factory-otp unique-id | cmp - "$CHIP/unique_id"
}

test_w25p_board() {
	example w25p-board.dtsi w25p40
	bind_driver
	same "$(layout)" '00010000 00010000 calibration 00070000 00010000 data'
	# BP0 for the top 64 KiB, and SRP so that /WP holds it.
	status_is 0x84
	keeps_a_file data
}

# The overlay goes onto a tree with the labels that a Raspberry Pi has.
test_raspberry_pi() {
	dtc -q -@ -o pi.dtb - <<-END
		/dts-v1/;
		/ { spi0: norsim {
			compatible = "linux,spi-norsim";
			linux,parts = "$1", "none";
			status = "disabled";
			#address-cells = <1>;
			#size-cells = <0>;
			spidev0: spidev@0 { compatible = "rohm,dh2228fv"; reg = <0>; };
			spidev1: spidev@1 { compatible = "rohm,dh2228fv"; reg = <1>; };
		}; };
	END
	dtc -q -@ -o pi.dtbo "$TOP/dts/rpi-spi-nor25-overlay.dts"
	fdtoverlay -i pi.dtb -o board.dtb pi.dtbo
	fdtput -r board.dtb /__symbols__
	add_board board.dtb
	bind_driver
	same "$(<"$SYSFS/spi-nor/partname")" "$1"
	same "$(</sys/class/mtd/mtd0/name)" flash
	keeps_a_file flash
}

# The Pi's firmware reads these: "!" and "=" follow the value, and a bare offset takes it.
test_raspberry_pi_ce1_follows_its_value() {
	dtc -q -@ -o pi.dtbo "$TOP/dts/rpi-spi-nor25-overlay.dts"
	same "$(fdtget -t bx pi.dtbo /__overrides__ ce1 | xargs printf '\\x%s' | xargs -0 printf |
		grep -aoE '[-+!=][01][-+!=][01]|reg:[0-9=]*' | xargs)" '!0=1 reg:0'
}

check raspberry_pi_ce1_follows_its_value
check quad_board
check quad_board_locks_its_bootloader
check quad_board_cells
check w25p_board
check raspberry_pi w25q16cl
check raspberry_pi w25p40
