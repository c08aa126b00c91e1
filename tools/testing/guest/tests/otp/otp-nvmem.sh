# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# nvmem cells in both OTP areas, read by a consumer driver.

# shellcheck source=tools/testing/guest/lib/protection.sh
. "$TOP/tools/testing/guest/lib/protection.sh"
# shellcheck source=tools/testing/guest/lib/transcript.sh
. "$TOP/tools/testing/guest/lib/transcript.sh"

# The example of Documentation/otp.rst, as written there.
example() {
	sed -n '/^ *otp-1 {/,/^  };/p' "$TOP/Documentation/otp.rst" | sed '$d'
}

CONSUMER='consumer {
	compatible = "linux,guest-nvmem";
	nvmem-cells = <&mac_address>, <&serial_number>, <&flash_id>;
	nvmem-cell-names = "mac-address", "serial-number", "flash-id";
};'

# provisioned PART [NODES]: the factory follows the manual, and the board boots again.
provisioned() {
	needs otp-nvmem
	EXTRA=$CONSUMER flash "$1" "$(example) ${2-}"
	REWRITE="s/ 256/ ${OTP_REGION[$1]}/" replay factory serial serial-lock
	holds "$(value "$CHIP/state" otp_locked) & 1"
	power_cycle
	modprobe guest-nvmem
	modprobe -r guest-nvmem
}

test_cells() {
	provisioned "$1" "${2:+$(partitions 'boot 0 0x10000' 'data 0x10000 0x10000')}"
	logged "mac-address is 02005e102030."
	logged "serial-number is 534e2d303030313233."
	logged "flash-id is $(od -An -N8 -tx1 "$CHIP/unique_id" | tr -d ' ')."
	cmp "$CHIP/otp" "$SYSFS"/user-otp*/nvmem
	cmp "$CHIP/unique_id" "$SYSFS"/factory-otp*/nvmem
	state otp_mode 0
}

test_network_stack() {
	provisioned "$1"
	logged "of_get_mac_address() gives 02:00:5e:10:20:30"
}

for part in "${OTP_PARTS[@]}"; do
	check cells "$part"
done
check cells w25q16cl partitioned
check network_stack w25q40cl
check network_stack en25q40a
