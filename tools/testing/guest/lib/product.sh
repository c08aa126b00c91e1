# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034
# Inside the guest: the product of Documentation/factory.rst, on each of three parts.

# shellcheck source=tools/testing/guest/lib/protection.sh
. "$TOP/tools/testing/guest/lib/protection.sh"
# shellcheck source=tools/testing/guest/lib/transcript.sh
. "$TOP/tools/testing/guest/lib/transcript.sh"

declare -A OFFSET SIZE

# The driver stores a new lock in two writes: the range, and then SRP0.
WRITES_PER_LOCK=2

# suite_needs NAME...: fail, and say why, if ../other-programs.sh could not get one of them.
suite_needs() {
	local name

	for name; do
		[ -e "$GUEST/lacks/$name" ] || continue
		echo "skip $SUITE: $(<"$GUEST/lacks/$name")"
		return 1
	done
}

# The tools look for their settings in /etc, which is the build machine's and read-only. The
# guest's own also keeps every name service but the files out of play.
own_etc() {
	[ ! -d /run/etc ] || return 0
	mkdir -p /run/etc
	cp -a /etc/ld.so.cache /run/etc
	[ ! -d /etc/alternatives ] || cp -a /etc/alternatives /run/etc
	mount --bind /run/etc /etc
	printf '%s: files\n' passwd group hosts >/etc/nsswitch.conf
	echo root:x:0:0::/:/bin/sh >/etc/passwd
	echo root:x:0: >/etc/group
}

# fit_to PART: set $REWRITE to fit the manual to the part. $LOCKED and $UNLOCKED are the status
# with the product's lock and with none, by the datasheet's table.
fit_to() {
	case $1 in
	w25q128jv)
		LOCKED=$((QE | SRP0 | TB | BP1)) UNLOCKED=$QE REWRITE=
		;;
	w25q16cl)
		LOCKED=$((SRP0 | TB | BP2)) UNLOCKED=0
		REWRITE='s/0x600000/0x80000/; s/0x6a0000/0x120000/
			s/0xca0000 0x360000/0x1a0000 0x60000/; s/0x1000000/0x200000/'
		;;
	en25q40a)
		# Two blocks hold too little for JFFS2, so the erase size is a sector.
		LOCKED=$((SRP0 | TB | BP1)) UNLOCKED=0 U_BOOT=small
		REWRITE='s/0x0 0x70000/0x0 0x10000/; s/0x70000 /0x10000 /; s/0x80000 /0x20000 /
			s/0x90000 /0x30000 /; s/0xa0000 0x600000/0x40000 0x10000/
			s/0x6a0000 0x600000/0x50000 0x10000/; s/0xca0000 0x360000/0x60000 0x20000/
			s/0x0 0x80000/0x0 0x20000/; s/7ffff/1ffff/; s/6ffff/ffff/
			s/erase-size = <0x10000>/erase-size = <0x1000>/; s/ 256/ 512/'
		;;
	esac
}

# product_board PART [SED_SCRIPT]: a blank chip under the manual's node, as the script changes
# it, and no driver yet. Chip select 1 is for keep_clock_running.
product_board() {
	local node label offset size table=()

	fit_to "$1"
	node=$(manual factory node | sed -e "$REWRITE" -e "${2-}")
	while read -r label offset size; do
		OFFSET[$label]=$((offset)) SIZE[$label]=$((size))
		table+=("$label $offset $size")
	done < <(sed -n 's/.*label = "\(.*\)"; reg = <\(.*\)>.*/\1 \2/p' <<<"$node")
	controller "$1 none" "$(sed '1d; /partitions {/,$d' <<<"$node")
		$(partitions "${table[@]}") };
		$(COMPATIBLE='"rohm,dh2228fv"' WIDTH=1 HZ=400 flash_node 1)"
	own_etc
	manual factory fw-env-config >/etc/fw_env.config
}

# new_image FILE LABEL SEED: three quarters as long as the partition, up to 96 KiB.
new_image() {
	noise "$1" $(((${SIZE[$2]} < 0x20000 ? ${SIZE[$2]} : 0x20000) * 3 / 4)) "$3"
}

# The boot command stands in for one that starts Linux from the first root in BOOT_ORDER.
factory_files() {
	new_image u-boot.img u-boot 1
	new_image factory.img factory 2
	new_image root.img root-a 3
	cat >env.txt <<-'END'
		bootcmd=for root in $BOOT_ORDER; do echo "Booting root $root"; poweroff; done
		BOOT_ORDER=A B
		upgrade_available=1
	END
}

# product PART [SED_SCRIPT]: a provisioned board, with Linux running. It has no serial number,
# since old kernels cannot erase OTP.
product() {
	product_board "$@"
	bind_driver
	factory_files
	replay factory unlock images lock
	power_cycle
	clear_counters
}

# contents LABEL: print a partition, from the simulated chip itself.
contents() {
	dd if="$CHIP/array" bs=64K skip=$((${OFFSET[$1]} >> 16)) count=$((${SIZE[$1]} >> 16)) \
		status=none
}

# has_image LABEL FILE: the partition begins with the file.
has_image() {
	cmp -n "$(wc -c <"$2")" -i "0:${OFFSET[$1]}" "$2" "$CHIP/array" ||
		fail "$1 does not hold $2"
}

# switch_on: whether Linux has shut down or not, the chip has been without power.
switch_on() {
	[ ! -e "$SYSFS/driver" ] || unbind_driver
	put "$CHIP/power" off
	put "$CHIP/power" on
	sleep 0.02
}

# As a reboot does. A warning in it must not be lost.
forget_kernel_log() {
	local log

	log=$(take_kernel_log)
	[[ ! $log =~ $KERNEL_TROUBLE ]] || fail "the kernel logged a warning: $log"
}

# with_clock_running COMMAND...: for flashrom, which waits by spinning on the clock.
with_clock_running() {
	(
		keep_clock_running 0.0005
		"$@"
	)
	put /sys/bus/spi/drivers/spidev/unbind "${DEVICE%.*}.1"
}
