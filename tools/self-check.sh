#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Check the chips that spi-nor25 drives on this board, and print a report.
#
# usage: self-check.sh [--scratch /dev/mtdN]
#
# It only reads, unless it is given a scratch partition: that it erases and
# writes, with flash_erase from mtd-utils or busybox's flash_eraseall, and there
# it tries linux,quad-program. It never writes OTP memory or the status register.
# Of a chip that spi-nor drives, it says whether spi-nor25 would take it.
# The report holds neither what the flash stores nor its unique ID.

export LC_ALL=C PATH="$PATH:/usr/sbin:/sbin"
passed=0 failed=0 scratch='' owner=''

die() {
	echo "${0##*/}: $*" >&2
	exit 2
}

# check NAME COMMAND...
check() {
	title=$1
	shift
	read -r start _ </proc/uptime
	if "$@" >"$work/output" 2>&1; then
		verdict=ok passed=$((passed + 1))
	else
		verdict='not ok' failed=$((failed + 1))
	fi
	read -r end _ </proc/uptime
	echo "$verdict $title ($((${end%.*}000 + 1${end#*.}0 - ${start%.*}000 - 1${start#*.}0)) ms)"
	sed 's/^/# /' "$work/output"
}

# mtds_of DEVICE: print the names of its MTDs.
mtds_of() {
	for path in /sys/class/mtd/mtd*[0-9]; do
		case $(readlink -f "$path") in
		*/"$1"/mtd/*) echo "${path##*/}" ;;
		esac
	done
}

mtd_value() {
	cat "/sys/class/mtd/$1/$2"
}

is_in_use() {
	grep -qsE "^[0-9]+ [0-9]+ 31:${1#mtd} " /proc/[0-9]*/mountinfo ||
		grep -qsx "${1#mtd}" /sys/class/ubi/ubi*/mtd_num
}

# Pieces of an odd size start at odd addresses, and end inside pages. A board may
# have less room in /tmp than its flash has, so this keeps no copy.
reads_agree() {
	[ "$(dd if="/dev/${1}ro" bs=65536 2>/dev/null | wc -c)" -eq "$(mtd_value "$1" size)" ] &&
		whole=$(dd if="/dev/${1}ro" bs=65536 2>/dev/null | md5sum) &&
		[ "$(dd if="/dev/${1}ro" bs=1021 2>/dev/null | md5sum)" = "$whole" ]
}

erases() {
	if command -v flash_erase >/dev/null; then
		flash_erase -q "/dev/$1" 0 0
	else
		flash_eraseall -q "/dev/$1"
	fi && head -c "$(mtd_value "$1" size)" /dev/zero | tr '\0' '\377' | cmp - "/dev/${1}ro"
}

# programs MTD PIECE_SIZE
programs() {
	head -c "$(mtd_value "$1" size)" /dev/urandom >"$work/data"
	dd if="$work/data" of="/dev/$1" bs="$2" 2>"$work/dd" || { cat "$work/dd" && return 1; }
	cmp "$work/data" "/dev/${1}ro"
}

# Where the part can suspend an erase, this read makes it do so.
reads_during_erase() {
	block=$(mtd_value "$1" erasesize)
	last=$(($(mtd_value "$1" size) / block - 1))
	dd if="$work/data" of="$work/last" bs="$block" skip="$last" 2>/dev/null
	flash_erase -q "/dev/$1" 0 "$last" &
	result=0
	for _ in 1 2 3 4 5 6 7 8; do
		dd if="/dev/${1}ro" bs="$block" skip="$last" 2>/dev/null | cmp - "$work/last" || result=1
	done
	wait $! && return $result
}

check_scratch() {
	check "$1 erases" erases "$1"
	check "$1 programs whole pages" programs "$1" 4096
	if command -v flash_erase >/dev/null &&
		[ "$(mtd_value "$1" size)" -gt "$(mtd_value "$1" erasesize)" ]; then
		check "$1 reads during an erase" reads_during_erase "$1"
	fi
	check "$1 erases what was written" erases "$1"
	check "$1 programs across pages" programs "$1" 1021
	check "$1 is left blank" erases "$1"
}

# try_quad_program DEVICE MTD: a "no" is an answer, and no failure of the board.
try_quad_program() {
	switch=$driver/$1/spi-nor25/quad_program
	read -r before <"$switch"
	if ! echo 1 2>/dev/null >"$switch"; then
		echo "linux,quad-program: does not apply; it takes four lines each way, without QPI"
		return
	fi
	if programs "$2" 4096 >/dev/null 2>&1; then
		echo "linux,quad-program: works on this board"
		echo "$before" >"$switch"
	else
		echo "linux,quad-program: does NOT work on this board; leave it out"
		echo 0 >"$switch"
	fi
	check "$2 is left blank after that" erases "$2"
}

# faults DEVICE: the driver's counters that should stand still.
faults() {
	grep -E '^(ignored|timeouts|bus errors|recoveries):' "$debug/$1"
}

no_new_faults() {
	! faults "$1" | grep -vxF -f "$work/faults"
}

describe() {
	for file in spi-nor/partname spi-nor/manufacturer spi-nor/jedec_id \
		spi-nor25/status_mode spi-nor25/wp_pin spi-nor25/protection_scheme \
		spi-nor25/protected_range spi-nor25/stored_range; do
		echo "${file#*/}: $(cat "$driver/$1/$file" 2>&1)"
	done
	echo "controller: $(basename "$(readlink -f "$driver/$1/../../../driver")")"
	# An EN25Q40A keeps its unique ID from 80h on, past the tables that this holds.
	[ ! -e "$driver/$1/spi-nor/sfdp" ] || od -A x -t x1 -v "$driver/$1/spi-nor/sfdp" | sed 's/^/sfdp: /'
}

# sfdp_has DIRECTORY OFFSET=PATTERN...: those bytes of the table that spi-nor shows, in hex.
sfdp_has() {
	table=$1/spi-nor/sfdp
	shift
	for byte; do
		od -An -t x1 -j $((${byte%=*})) -N 1 "$table" 2>/dev/null |
			grep -qE "^ *(${byte#*=})\$" || return
	done
}

# forecast DIRECTORY: what spi-nor25 would make of a chip that spi-nor has.
forecast() {
	id=$(cut -c-6 "$1/spi-nor/jedec_id" 2>/dev/null)
	verdict='would be taken'
	case $id in
	'') echo "cannot tell, as this kernel's spi-nor shows no ID" && return ;;
	ef4013 | ef4015) echo "ID $id $verdict" && return ;;
	c84013) signs='4=00 6=01 0x0b=09 0x10=c8 0x32=f1' ;;
	1c3013) signs='4=00 0x0b=09 0x32=b1 0x3b=ff' ;;
	ef401[678] | ef701[5678])
		signs='4=0[5-9a-f]|[^0]. 5=01 6=00 0x0b=[^0]. 0x0c=80 0x0d=00 0x0e=00 0xba=[4-7c-f].'
		verdict="$verdict, with extra_parts=1 or \"linux,spi-nor25\" in its node"
		;;
	*) echo "ID $id would stay with spi-nor" && return ;;
	esac

	set -f
	# shellcheck disable=SC2086
	if [ ! -e "$1/spi-nor/sfdp" ]; then
		echo "ID $id $verdict, if its SFDP confirms the part; spi-nor has not read that"
	elif sfdp_has "$1" $signs; then
		echo "ID $id $verdict"
	else
		echo "ID $id would stay with spi-nor: its SFDP is another chip's"
	fi
	set +f
}

check_chip() {
	printf '\n== %s\n' "$1"
	describe "$1"
	[ ! -e "$debug/$1" ] || faults "$1" >"$work/faults"
	check "$1 answers" grep -q . "$driver/$1/spi-nor25/protected_range"
	for mtd in $(mtds_of "$1"); do
		grep "^$mtd:" /proc/mtd
		if is_in_use "$mtd"; then
			echo "skip $mtd: it is in use, so it may change between two reads"
		else
			check "$mtd reads the same twice" reads_agree "$mtd"
		fi
		[ "$mtd" != "$scratch" ] || check_scratch "$mtd"
	done
	if [ -e "$debug/$1" ]; then
		check "$1 had no fault" no_new_faults "$1"
		cat "$debug/$1"
	else
		echo "skip counters: mount debugfs on /sys/kernel/debug to get them"
	fi
	[ "$1" != "$owner" ] || try_quad_program "$1" "$scratch"
}

# A slip of one digit must not cost a bootloader or a filesystem.
accept_scratch() {
	scratch=${1#/dev/}
	for device in $devices; do
		! mtds_of "$device" | grep -qxF "$scratch" || owner=$device
	done
	[ -n "$owner" ] || die "$1 is not an MTD of spi-nor25"
	[ $(($(mtd_value "$scratch" flags) & 0x400)) != 0 ] || die "$1 is read-only"
	! is_in_use "$scratch" || die "$1 is in use"
	for path in "/sys/class/mtd/$scratch"/mtd[0-9]*/offset; do
		[ ! -e "$path" ] || die "$1 holds partitions: name one of those"
	done
	command -v flash_erase >/dev/null || command -v flash_eraseall >/dev/null ||
		die "--scratch needs flash_erase: install mtd-utils"
}

driver=/sys/bus/spi/drivers/spi-nor25
debug=/sys/kernel/debug/spi-nor25
devices=$(cd "$driver" 2>/dev/null && for path in spi*; do [ ! -e "$path" ] || echo "$path"; done)

[ "$(id -u)" = 0 ] || die "run this as root"
case $#:${1-} in
0:) ;;
2:--scratch) accept_scratch "$2" ;;
*) die "usage: ${0##*/} [--scratch /dev/mtdN]" ;;
esac
work=$(mktemp -d) || exit 2
trap 'rm -rf "$work"' EXIT
trap 'exit 2' INT TERM

echo "spi-nor25 self-check"
echo "kernel: $(uname -srvm)"
[ ! -e /proc/device-tree/model ] || echo "board: $(tr -d '\0' </proc/device-tree/model)"
for path in /sys/bus/spi/devices/*; do
	[ -e "$path" ] || continue
	bound=$(readlink "$path/driver") || bound='no driver'
	echo "${path##*/}: $(cat "$path/modalias"), ${bound##*/}"
	[ "${bound##*/}" != spi-nor ] || echo "${path##*/}: $(forecast "$path")"
done
check "spi-nor25 drives a chip" test -n "$devices"
for device in $devices; do
	check_chip "$device"
done

printf '\n== Kernel log\n'
dmesg | grep -E 'spi-nor(25)?[ -]' | tail -n 40
printf '\n%d passed, %d failed\n' "$passed" "$failed"
[ "$failed" = 0 ]
