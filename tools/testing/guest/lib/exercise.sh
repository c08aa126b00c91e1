# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Inside the guest: run mtd-exercise on a chip under one driver, and collect its verdicts.

# shellcheck source=tools/testing/guest/lib/quirks.sh
. "$TOP/tools/testing/guest/lib/quirks.sh"

STEPS=(first-read write read otp id lock erase jffs2)

kernel_has otp-erase || export NO_OTP_ERASE=1

# What a chip holds at probe, as far as mtd-exercise looks. On a blank one, a
# shifted or misdirected read cannot be told from a good one.
declare -A CONTENTS
printf -v spaces '%16384s' ''
CONTENTS[blank]=${spaces// /$'\xff'}
CONTENTS[used]=$(seeded-bytes 1 17000 | tr -d '\0\n' | head -c 16384)

# exercise_partitions PART: the whole chip, and enough erase blocks for JFFS2.
exercise_partitions() {
	local size=0x8000

	[[ $1 != w25p* ]] || size=0x50000
	partitions "all 0 0" "fs 0x20000 $size"
}

# exercise DRIVER CONTENTS ARRAY: fill ARRAY with the verdict of each step.
exercise() {
	local -n verdicts=$3
	local step verdict

	printf %s "${CONTENTS[$2]}" >"$CHIP/array"
	[ ! -s "$CHIP/otp" ] || printf %s "${CONTENTS[$2]:5000:512}" >"$CHIP/otp"
	for step in "${STEPS[@]}"; do
		verdicts["$step"]=unbound
	done
	if bind_driver "$1" 2>probe-error; then
		mtd-exercise "$CHIP" "$MTD" "/dev/mtd$((${MTD#/dev/mtd} + 1))" >result
		while read -r step verdict; do
			verdicts["$step"]=$verdict
		done <result
		unbind_driver
		sleep 0.01
	fi
	printf '%s' "$1, $2 chip:"
	for step in "${STEPS[@]}"; do
		printf ' %s' "$step=${verdicts[$step]}"
	done
	echo
}
