# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034
# Inside the guest: shared by the protection and OTP suites.

TWO_BYTE_PARTS=(w25q40cl w25q16cl gd25q40c w25q16jv-m)
OTP_PARTS=("${TWO_BYTE_PARTS[@]}" en25q40a)

# Status bits, as in the datasheets. On the EN25Q40A, TB is BP3 and SEC is WPDIS.
BP0=0x04 BP1=0x08 BP2=0x10 TB=0x20 SEC=0x40 WPDIS=0x40 SRP0=0x80
SRP1=0x100 QE=0x200 LB1=0x800 LB2=0x1000 LB3=0x2000 CMP=0x4000

declare -A OTP_SIZE=([w25q40cl]=768 [w25q16cl]=768 [gd25q40c]=1024 [en25q40a]=512)
declare -A OTP_REGION=([w25q40cl]=256 [w25q16cl]=256 [gd25q40c]=1024 [en25q40a]=512)

for part in "${JV_PARTS[@]}"; do
	OTP_SIZE[$part]=768 OTP_REGION[$part]=256
done

# preset STATUS: as a bootloader would have left it.
preset() {
	printf '0x%04x\n' $(($1)) >"$CHIP/status"
}

# flash_with STATUS PART [PROPERTIES]: bind to a chip that has that status.
flash_with() {
	board "${@:2}"
	preset "$1"
	bind_driver
}

# statuses LIVE [STORED]: both copies of the register. S13 is a flag on the GD25Q40C.
statuses() {
	local part live

	read -r part <"$CHIP/part"
	read -r live <"$CHIP/status"
	[ "$part" != gd25q40c ] || live=$((live & ~0x2000))
	((live == ($1))) || fail "status is $(printf 0x%04x "$live"), expected $1"
	status_is "(${2:-$1})" status_nv
}

no_status_write() {
	counted op_01 0
}

# shows FILE TEXT..., choose FILE TEXT: the driver's own sysfs files.
shows() {
	local text

	while (($#)); do
		read -r text <"$SYSFS/spi-nor25/$1"
		same "$text" "$2" "$1"
		shift 2
	done
}

choose() {
	put "$SYSFS/spi-nor25/$1" "$2"
}

# Lets the driver's rate limits run out, so that its next lines are printed.
allow_logging() {
	sleep 6
}

# As if the board were switched off and on.
power_cycle() {
	unbind_driver
	put "$CHIP/power" cycle
	sleep 0.02
	bind_driver
}

# fail_op N LATE [COUNT]: the Nth operation from now fails, before or after the chip has it.
fail_op() {
	put "$BUS/fail_late" "$2"
	put "$BUS/fail_count" "${3:-1}"
	put "$BUS/fail_op" "$1"
}

# Whether that failure came. If not, it is called off.
fault_came() {
	local left

	read -r left <"$BUS/fail_op"
	fail_op 0 0
	((!left))
}

# partition LABEL: print its device.
partition() {
	local directory name

	for directory in "$SYSFS"/mtd/mtd*[0-9]; do
		read -r name <"$directory/name"
		[ "$name" != "$1" ] || echo "/dev/${directory##*/}"
	done
}

# environment_at OFFSET: configure libubootenv for one block of $MTD.
environment_at() {
	printf '%s 0x%x 0x1000 0x10000\n' "$MTD" "$1" >env.config
	echo bootdelay=3 >env.default
}

# set_variable NAME VALUE: by fw_setenv, which unlocks, erases, writes and locks.
set_variable() {
	fw_setenv -c env.config -f env.default "$1" "$2"
	same "$(fw_printenv -c env.config "$1")" "$1=$2"
	grep -qa "$1=$2" "$CHIP/array"
}

# board_for_flashrom PART [PROPERTIES]: flashrom waits by spinning on the clock, which a
# simulated clock makes endless. So a real-time task keeps cutting in with slow transfers
# to a second device.
board_for_flashrom() {
	controller "$1 none" "$(COMPATIBLE=$ASKING WIDTH=1 flash_node 0 "${2-}")
		$(COMPATIBLE='"rohm,dh2228fv"' WIDTH=1 HZ=400 flash_node 1)"
	keep_clock_running 0.0005
}

rom() {
	flashrom -p "linux_mtd:dev=${MTD#/dev/mtd}" "$@"
}
