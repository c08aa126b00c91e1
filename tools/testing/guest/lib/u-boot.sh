# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Inside the guest: U-Boot's sandbox on the simulated chip. See tools/testing/u-boot/.
#
# $U_BOOT names the build, by default "recommended". $U_BOOT_SPI is the compatible of its
# controller. No Linux driver may be bound to the chip.

# shellcheck source=tools/testing/guest/lib/transcript.sh
. "$TOP/tools/testing/guest/lib/transcript.sh"

# with_spidev COMMAND...: $SPIDEV is the chip while the command runs.
with_spidev() {
	local status=0

	put "$SYSFS/driver_override" spidev
	bind_driver spidev
	SPIDEV=/dev/spidev${DEVICE#spi} "$@" || status=$?
	unbind_driver
	put "$SYSFS/driver_override" ''
	return $status
}

# U-Boot gets the devicetree that Linux has, with its own controller and power switch.
share_devicetree() {
	{
		dtc -q -I fs -O dts /sys/firmware/devicetree*/base
		echo "/ {
			aliases { spi0 = \"/norsim\"; };
			norsim { compatible = \"${U_BOOT_SPI:-sandbox,spidev}\"; };
			reset { compatible = \"sandbox,reset\"; };
		};"
	} | dtc -q -o u-boot.dtb -
}

# sandbox ARGUMENT...: U-Boot would wait at its prompt for ever, so it finds "poweroff" there.
sandbox() {
	share_devicetree
	with_spidev "$GUEST/u-boot/${U_BOOT:-recommended}" --fdt u-boot.dtb "$@" \
		< <(yes poweroff || :) 2>&1 | tr -d '\r'
}

# u_boot COMMANDS: start U-Boot, run them at its prompt, and print only what they print.
u_boot() {
	sandbox --command "echo PROMPT; $1" | sed '1,/^PROMPT$/d'
}

# replay_in_u_boot FILE PAGE BLOCK...: load the file, and then run the blocks in one session.
replay_in_u_boot() {
	local commands=() outputs=() script output

	read_transcript '=> ' "${@:2}"
	script=$(printf ' && %s' "${commands[@]}")
	output=$(u_boot "setenv loadaddr 100000; load hostfs - \$loadaddr $1$script") ||
		fail "U-Boot failed: $output"
	printed_as_shown "$output" "$(printf %s $'... bytes read ...\n' "${outputs[@]}")" "$script"
}
