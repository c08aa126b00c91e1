# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# "nor25ctl plan", whose nodes are booted here, and the command line as a whole.

# shellcheck source=tools/testing/guest/lib/nor25ctl.sh
. "$TOP/tools/testing/guest/lib/nor25ctl.sh"

EXAMPLE='384k(u-boot)ro,128k(env),-(data)'

# boot_node PART: bind to a new chip that has the last output for its node.
boot_node() {
	local complaints

	complaints=$(dtc -Wno-unique_unit_address -o node.dtb - 2>&1 <<-END
		/dts-v1/;
		/plugin/;
		&{/} { spi0: spi { compatible = "linux,spi-norsim"; linux,parts = "$1"; }; };
		$OUT
	END
	)
	same "$complaints" '' "what dtc says"
	put /sys/bus/spi/drivers_autoprobe 0
	put /sys/kernel/debug/overlay/apply "$PWD/node.dtb"
	BUS=$SIM/spi
	select_chip 0
	bind_driver
}

# mtds_are 'OFFSET SIZE rw|ro NAME'...: in any order, since an overlay reverses it.
mtds_are() {
	local mtd found=() access=(ro rw)

	for mtd in "$SYSFS"/mtd/mtd*[0-9]; do
		found+=("$(<"$mtd/offset") $(<"$mtd/size") ${access[!!($(<"$mtd/flags") & 0x400)]} $(<"$mtd/name")")
	done
	same "$(printf '%q\n' "${found[@]}" | sort)" "$(printf '%q\n' "$@" | sort)" "the MTDs"
}

# stored_lock_is FIRST LAST SIZE: as the chip shows after a power cycle, with no driver.
stored_lock_is() {
	unbind_driver
	put "$CHIP/power" cycle
	sleep 0.02
	chip_protects "$@"
}

# node PART RANGE: a layout with a partition for that range of the datasheet.
test_node() {
	local size first=$((${2%-*})) last=$((${2#*-})) layout mtds

	size=$(part_size "$1")
	mtds=("$first $((last + 1 - first)) rw locked")
	if ((first)); then
		layout="$first(rest),-(locked)" mtds+=("0 $first rw rest")
	elif ((last + 1 < size)); then
		layout="$((last + 1))(locked),-(rest)" mtds+=("$((last + 1)) $((size - last - 1)) rw rest")
	else
		layout='-(locked)'
	fi
	ctl 0 plan --part "$1" --lock locked "$layout"
	boot_node "$1"
	mtds_are "${mtds[@]}"
	stored_lock_is $first $last "$size"
}

# Of each part's ranges, the first, the last and one that the seed picks; in a soak, all.
RANDOM=${SEED:-1}
for part in "${ALL_PARTS[@]}"; do
	mapfile -t ranges < <(ranges_of "$part")
	count=${#ranges[@]} pick=$((RANDOM % ${#ranges[@]}))
	for i in "${!ranges[@]}"; do
		[[ -z ${SOAK-} ]] && ((i && i != pick && i != count - 1)) && continue
		check node "$part" "${ranges[i]}"
	done
done

# With a partition for each 4 KiB that a lock can end at, the groups are the datasheet's ranges.
test_groups() {
	local size border last=0 layout='' borders=() kib

	size=$(part_size "$1")
	for kib in ${TOP_KIB[$1]}; do
		borders+=($((kib * 1024)) $((size - kib * 1024)))
	done
	for border in $(printf '%s\n' "${borders[@]}" | sort -nu); do
		layout+="$((border - last)),"
		last=$border
	done
	ctl 0 plan --part "$1" "$layout-"
	same "$(awk '/ --lock / { print $1 }' out)" "$(ranges_of "$1")" "the list of groups"
}
for part in "${ALL_PARTS[@]}"; do
	check groups "$part"
done

test_example() {
	ctl 0 plan --part w25q128jv "$EXAMPLE"
	said 'u-boot mtd0 0x000000 384 KiB ro |. |' '512 KiB --lock u-boot,env' \
		'15.5 MiB --lock data (sets CMP)'
	did_not_say Warning

	ctl 1 plan --part w25q128jv --lock u-boot "$EXAMPLE"
	same "$OUT" ''
	said 'u-boot ends at 384 KiB; this chip can lock 256 or 512 KiB, which is u-boot and env' \
		"u-boot from 384 KiB to 512 KiB" "'512k(u-boot)ro,128k(env),-(data)'"

	ctl 0 plan --part w25q128jv --lock u-boot,env "$EXAMPLE"
	contains "$OUT" '"jedec,spi-nor"'
	boot_node w25q128jv
	mtds_are '0 393216 ro u-boot' '393216 131072 rw env' '524288 16252928 rw data'
	shows no_new_locks 1 volatile_protection 1
	stored_lock_is 0 0x7ffff 16777216
}
check example

# proposes PART NAMES LAYOUT PROPOSAL...: each proposal is made, and can then be locked.
proposes() {
	local proposal

	ctl 1 plan --part "$1" --lock "$2" "$3"
	same "$(sed -n "s/^  '\(.*\)'$/\1/p" err)" "$(printf '%s\n' "${@:4}")" "the proposal"
	for proposal in "${@:4}"; do
		ctl 0 plan --part "$1" --lock "$2" "$proposal"
	done
}

test_proposals() {
	proposes w25q16cl a 'nor:260k(a),64k(b),-(c)' \
		'nor:256k(a),64k(b),-(c)' 'nor:512k(a),64k(b),-(c)'
	proposes w25q16cl c '1m(a),824k(b),200k(c)lk' '968k(a),824k(b),256k(c)lk'
	proposes w25p40 b '320k(a),-(b)' '256k(a),-(b)'
	# A gap gives the space if it can, and a gap within the group is closed.
	proposes w25q16cl a '200k(a),1m@1m(b)' '256k(a),1m@1m(b)'
	proposes w25q16cl a,b '384k(a),64k@448k(b),-(c)' '448k(a),64k(b),-(c)'
	proposes w25q16cl b '1m(a),960k(b)' '1m(a),1m(b)'
	proposes w25q16cl a '256k@4k(a)' '256k(a)' '512k(a)'
	ctl 1 plan --part w25q16cl --lock a '256k@4k(a)'
	said 'keeps every size'
	# A partition around others grows with them.
	proposes w25q16cl a '192k(a),1856k(fw),64k@192k(k),-(fs)' '256k(a),1792k(fw),64k@256k(k),-(fs)'

	proposes w25q16cl b '64k(a),64k(b),-(c)'
	said 'b is at neither end of the chip; this chip can lock the first 128 KiB, which is a and b' \
		'Put b at either end'
	proposes w25q16cl a,c '64k(a),64k(b),128k(c),-(d)'
	said 'between a and c there is b'
	proposes w25p40 a '64k(a),-(b)'
	said 'which is the whole chip' 'Put a at the top'

	# With this erase size, a partition of 32 KiB would be read-only.
	ctl 1 plan --part w25q16cl --erase-size 64k --lock a '36k(a),-(b)'
	said "'64k(a),-(b)'"
}
check proposals

test_odd_names() {
	local names=('my "boot"' 'back\slash' $'\e[2J\n\t' $'\xff\xfeé' '*/ }; //' '' all twin twin 'a,b')
	local name layout='' mtds=()

	for name in "${names[@]}"; do
		layout+="4k($name),"
		mtds+=("$((${#mtds[@]} * 4096)) 4096 rw $name")
	done
	layout+='8k@0(over)'
	ctl 0 plan --part w25q40cl --lock 'my "boot",back\slash' "$layout"
	printed_only_text
	said "\$'\\x1b[2J\\x0a\\x09'"
	boot_node w25q40cl
	# The shell drops the newline that ends a file, but no name here ends in one.
	mtds_are "${mtds[@]}" '0 8192 rw over'
	stored_lock_is 0 0x1fff 524288

	ctl 2 plan --part w25q40cl --lock twin "$layout"
	said "'twin' could mean two partitions: write /dev/mtd7 or /dev/mtd8"
	ctl 2 plan --part w25q40cl --lock all "$layout"
	said '/dev/mtd6 for that, or else range:all'
	ctl 0 plan --part w25q40cl --lock range:all "$layout"
	said 'linux,lock-range = <0x0 0x80000>;'
	ctl 0 plan --part w25q40cl --lock a,b '4k(a,b),4k(a),8k(b)'
	said 'linux,lock-range = <0x0 0x1000>;'
}
check odd_names

test_spellings() {
	local layout expected

	ctl 0 plan --part w25q128jv "$EXAMPLE"
	expected=$OUT
	for layout in {,mtdparts=,mtdparts=mtdparts=,cmdlinepart.mtdparts=}{,spi0.0:,a:b:}"$EXAMPLE" \
		" mtdparts=\"nor0:$EXAMPLE\""$'\r\n' '384K@0(u-boot)ro,0x20000@0X60000(env),15872k(data)'; do
		ctl 0 plan --part winbond,W25Q128JV "$layout"
		same "$OUT" "$expected" "the plan for $layout"
	done
	ctl 0 plan "nand:-(ubi);nor:$EXAMPLE" --device=nor --part=w25q128jv
	same "$OUT" "$expected"
	for layout in - -ro '-(x)' -@0; do
		ctl 0 plan --part nx25p10 "$layout"
		said 'mtd0 0x000000 128 KiB'
	done
}
check spellings

test_warnings() {
	ctl 0 plan --part w25q40cl '010k(a),6k(b),64k@64k(c),64k@96k(d),1m(e),4k(f)'
	said 'reads 010k as an octal number, which makes it 8 KiB' \
		'b is not aligned to the erase size of 4 KiB: it ends at 0x003800' \
		'(gap) 0x003800 50 KiB' 'c and d overlap at 0x018000-0x01ffff' \
		'e runs past the end of the chip, so it is cut from 1 MiB to 352 KiB' 'f is left out'
	ctl 0 plan --part w25q40cl --lock a '384k(a),-(b)'
	said 'This lock sets CMP'
	ctl 0 plan --part en25q40a --lock a '384k(a),-(b)'
	did_not_say CMP
	did_not_say volatile
}
check warnings

# The kernel has the last word on the smallest partition for each filesystem.
test_filesystems() {
	local mtd

	ctl 0 plan --part w25q16cl --erase-size 32k --lock none '128k(j4),160k(j5),640k(u20),672k(u21)'
	said 'JFFS2 needs 5 erase blocks, or 160 KiB, so it will not fit in j4.' \
		'UBIFS needs 21 erase blocks, or 672 KiB, so it will not fit in j4, j5 or u20.'
	boot_node w25q16cl
	put "$CHIP/time_percent" 1
	mkdir -p mnt
	fails_with '' mount -t jffs2 mtd:j4 mnt
	logged 'Too few erase blocks'
	mount -t jffs2 mtd:j5 mnt
	umount mnt

	for mtd in u20 u21; do
		ubiattach -p "$(partition $mtd)" -d 0
		ubimkvol /dev/ubi0 -N data -m
		[ $mtd = u20 ] || break
		fails_with '' mount -t ubifs ubi0:data mnt
		logged 'too few LEBs (16), min. is 17'
		ubidetach -d 0
	done
	mount -t ubifs ubi0:data mnt
}
check filesystems

# wrong TEXT ARGUMENT...
wrong() {
	ctl 2 "${@:2}"
	same "$OUT" ''
	said "nor25ctl: " "$1"
}

test_wrong_calls() {
	local plan=(plan --part w25q16cl)

	wrong "no command 'lock'" lock
	wrong "no option '--jsno'" --jsno
	wrong "no option '-x'" status -x
	wrong 'status has no option --yes' status -y
	wrong "'--part' needs a value" plan --part
	wrong '--part is given twice' "${plan[@]}" --part w25p10 -
	wrong "'b' is one word too many" status a b
	wrong 'needs the names of partitions' protect
	wrong 'plan needs --part' plan -
	wrong "no part 'w25q256'; the parts are en25q40a," plan --part w25q256 -
	wrong "no erase size '4k', only 64k" plan --part w25p40 --erase-size 4k -
	wrong 'needs a layout' "${plan[@]}"
	wrong "one layout, but got 'env' and '4k(u-boot),-(env)'; --lock takes its names with commas" \
		"${plan[@]}" --lock u-boot env '4k(u-boot),-(env)'
	wrong 'layout is empty' "${plan[@]}" mtdparts=
	wrong "'1.5m(a)', has a stray '.5m(a)': a size is a whole" "${plan[@]}" '1.5m(a)'
	wrong "stray 'iB(a)': a unit is a single letter" "${plan[@]}" '64KiB(a)'
	wrong "partition 2 of the layout, ' 4k(b)', starts with a space" "${plan[@]}" '4k(a), 4k(b)'
	wrong "stray 'rw'" "${plan[@]}" '4k(a)rw'
	wrong "lacks the ')'" "${plan[@]}" '4k(a'
	wrong 'size of zero' "${plan[@]}" '0(a)'
	wrong 'too large' "${plan[@]}" '16E(a)'
	wrong 'must be the last' "${plan[@]}" '-(a),4k(b)'
	wrong 'between two devices' "${plan[@]}" 'a:4k;'
	wrong 'choose a or b with --device' "${plan[@]}" 'a:-;b:-'
	wrong "no device 'c', only a and b" "${plan[@]}" --device c 'a:-;b:-'
	wrong "no partition 'uboot', only u-boot and env" "${plan[@]}" --lock uboot '4k(u-boot),-(env)'
	ctl 1 "${plan[@]}" '-(a)slc'
	said 'a has the flag slc'
	ctl 1 "${plan[@]}" '4k@2m(a)'
	said 'beyond the end'
}
check wrong_calls

# The help and the manual page name the same options.
test_help_and_version() {
	local option

	ctl 0 --version
	same "$OUT" "nor25ctl $(sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' "$TOP/dkms.conf")"
	ctl 0 protect --help
	said 'usage: nor25ctl' --erase-size
	while read -r option; do
		grep -qF -- "${option//-/\\-}" "$TOP/tools/nor25ctl/nor25ctl.8"
	done < <(grep -o -- '--[a-z-]*' out | sort -u)
}
check help_and_version

test_lost_output() {
	exits 1 sh -c 'nor25ctl --help >/dev/full'
	said 'cannot write to standard output: No space left on device'
	exits 1 sh -c 'nor25ctl plan --part w25p10 --lock all - >&-'
	said 'cannot write to standard output: Bad file descriptor'
}
check lost_output
