# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The build machine's side of a User-mode Linux guest: prepare it and boot it.

# shellcheck source=tools/common.sh
. "$(dirname "${BASH_SOURCE[0]}")/../../common.sh"

# build_modules KERNEL_DIR DESTINATION [MAKE_ARGUMENT...]
# Objects stay in the cache, so the checkout stays clean and kernels do not mix.
build_modules() {
	local kernel=$1 destination=$2 objects
	shift 2

	objects=$CACHE/modules/${kernel##*/}-$(cksum <<<"$TOP $*" | cut -d' ' -f1)
	mkdir -p "$objects" "$destination"
	destination=$(realpath "$destination")
	(
		flock 9
		copy_module_sources "$objects" &&
			make -s -C "$kernel" M="$objects" -j"$(nproc)" PAHOLE=false "$@" modules >&2 &&
			cd "$objects" &&
			sed "s/\.k\?o$/.ko/" modules.order | xargs cp -t "$destination"
	) 9>"$objects.lock" || die "cannot build the modules"
}

# build_programs DESTINATION [COMPILER]: they are kept in the cache, by checksum.
build_programs() {
	local sources=$TOP/tools/testing/guest/programs cc=${2:-cc} source cached static=(-static)

	# A static program starts sooner, but not every distribution can link one.
	[ -e "$("$cc" -print-file-name=libc.a)" ] || static=()
	mkdir -p "$CACHE/programs" "$1"
	for source in "$sources"/*.c; do
		cached=$CACHE/programs/$cc-$(cat "$source" "$sources"/*.h | sha256sum | cut -c-16)
		if [ ! -e "$cached" ]; then
			"$cc" -O2 -Wall -Wextra -Werror "${static[@]}" -pthread "$source" -o "$cached.$$" || exit
			mv "$cached.$$" "$cached"
		fi
		cp "$cached" "$1/$(basename "$source" .c)"
	done
}

# build_nor25ctl DESTINATION: it is static if the other programs are.
build_nor25ctl() {
	local objects link=-static

	[ -e "$(cc -print-file-name=libc.a)" ] || link=''
	objects=$CACHE/programs/nor25ctl-$(cksum <<<"$TOP" | cut -d' ' -f1)
	mkdir -p "$objects" "$1"
	(
		flock 9
		make -s -C "$TOP/tools/nor25ctl" O="$objects" CC=cc CFLAGS='-O2 -Werror' \
			LDFLAGS="$link" >/dev/null && cp "$objects/nor25ctl" "$1"
	) 9>"$objects.lock" || die "cannot build nor25ctl"
}

# listed_as_unfit KERNEL_SOURCE: the table in kernels.rst says that the fixups refuse this
# release. Such a row starts with releases, as in "5.10, 6.1", or with "Before 6.6".
listed_as_unfit() {
	awk -F '  +' '
		function number(release, part) {
			split(release, part, ".")
			return part[1] * 1000 + part[2]
		}
		NR == FNR && sub(/^VERSION = /, "") { own += $0 * 1000 }
		NR == FNR && sub(/^PATCHLEVEL = /, "") { own += $0 }
		NR == FNR || !own || $NF !~ /^Refused/ { next }
		sub(/^Before /, "") { listed += own < number($1); next }
		{ for (i = split($1, releases, ", "); i; i--) listed += own == number(releases[i]) }
		END { exit !listed }' "$1/Makefile" "$TOP/Documentation/kernels.rst"
}

# build_fixups KERNEL_DIR DESTINATION [MAKE_ARGUMENT...]: the kernel's spi-nor.ko with our
# fixups. If they do not fit, it fails, unless the manual says that they do not. It then
# makes the file "unfit" instead, which alone lets their suites skip.
build_fixups() {
	local kernel=$1 destination=$2 script=$TOP/tools/packaging/fixups.sh objects refusal
	shift 2

	mkdir -p "$destination"
	if ! refusal=$("$script" fits "$kernel/source" 2>&1); then
		listed_as_unfit "$kernel/source" || die "$refusal"$'\n'"Make the fixups fit this" \
			"kernel, or list it as refused in Documentation/kernels.rst."
		touch "$destination/unfit"
		return
	fi
	objects=$CACHE/modules/${kernel##*/}-fixups-$(cksum <<<"$TOP $*" | cut -d' ' -f1)
	mkdir -p "$objects"
	(
		flock 9
		KSRC=$kernel/source KDIR=$kernel BUILD=$objects \
			"$script" module -s -j"$(nproc)" PAHOLE=false "$@" >/dev/null &&
			cp "$objects/fixups/spi-nor.ko" "$destination"
	) 9>"$objects.lock" || die "cannot build spi-nor with the fixups"
}

# prepare_guest KERNEL: set $kernel_dir, and fill the new directory $GUEST with
# the modules, the programs and the devicetree.
prepare_guest() {
	local modules

	need_programs dtc:device-tree-compiler flash_erase:mtd-utils depmod:kmod rsync cc:gcc \
		{flock,taskset,dmesg,setpriv,unshare}:util-linux mount script:bsdutils jq
	kernel_dir=$("$TOP/tools/testing/kernel/build.sh" "$1") || exit
	mkdir -p "$CACHE/guest"
	GUEST=$(mktemp -d "$CACHE/guest/XXXXXX")
	trap 'rm -rf "$GUEST"' EXIT

	modules=$GUEST/lib/modules/$(<"$kernel_dir/include/config/kernel.release")
	build_modules "$kernel_dir" "$modules" ARCH=um \
		CONFIG_SPI_NORSIM=m CONFIG_MTD_SPI_NOR25_KUNIT_TEST=m CONFIG_NOR25_GUEST=m
	sed "s|^|$kernel_dir/|; s/\.k\?o$/.ko/" "$kernel_dir/modules.order" |
		xargs cp -t "$modules"
	cp "$kernel_dir"/modules.builtin* "$modules"
	touch "$modules/modules.order"
	depmod -b "$GUEST" "${modules##*/}"

	build_programs "$GUEST/bin"
	build_nor25ctl "$GUEST/bin"
	"$TOP/tools/testing/kernel/lacks.sh" "$kernel_dir" "$GUEST/lacks"
	mkdir "$GUEST/out"
	dtc -q -o "$GUEST/base.dtb" "$TOP/tools/testing/guest/base.dts"
}

# build_spi_nor_64k: after prepare_guest. spi-nor's erase size is fixed when it is compiled.
build_spi_nor_64k() {
	local objects=$CACHE/modules/${kernel_dir##*/}-spi-nor-64k

	if [ ! -e "$objects/spi-nor.ko" ]; then
		mkdir -p "$objects"
		cp -r "$kernel_dir/source/drivers/mtd/spi-nor/." "$objects"
		echo '#undef CONFIG_MTD_SPI_NOR_USE_4K_SECTORS' >"$objects/64k.h"
		make -s -C "$kernel_dir" M="$objects" ARCH=um -j"$(nproc)" PAHOLE=false \
			KCFLAGS="-include $objects/64k.h" modules
	fi
	cp "$objects/spi-nor.ko" "$GUEST/spi-nor-64k.ko"
}

# claim_cpu: set $cpu to the least used processor. A guest and its processes
# take turns, and run several times faster if they all stay on one.
claim_cpu() {
	local range cpus=() share claim

	for range in $(taskset -cp $$ | sed 's/.*: //; s/,/ /g'); do
		mapfile -t -O ${#cpus[@]} cpus < <(seq "${range%-*}" "${range#*-}")
	done
	for ((share = 0; ; share++)); do
		for cpu in "${cpus[@]}"; do
			exec {claim}>"$CACHE/guest/cpu$cpu.$share"
			flock -n $claim && return
			exec {claim}>&-
		done
	done
}

# boot_guest SCRIPT [KERNEL_ARGUMENT...]: run SCRIPT in the guest, on a
# simulated clock. An argument NAME=VALUE reaches it as a variable. The guest
# sees this machine's files read-only, and may write to $GUEST/out.
boot_guest() (
	local script=$1 clock=(time-travel=inf-cpu) cpu
	shift

	claim_cpu
	[ -z "${REAL_CLOCK-}" ] || clock=()
	timeout --foreground -k 5 "${TIME_LIMIT:-900}" taskset -c "$cpu" "$kernel_dir/linux" \
		mem=512M rootfstype=hostfs ro dtb="$GUEST/base.dtb" uml_dir="$GUEST" \
		"${clock[@]}" con=null con0="${CONSOLE:-null,fd:1}" \
		loglevel="${LOGLEVEL:-1}" panic=-1 kunit.enable=1 kunit.autorun=1 seccomp=auto \
		init="$TOP/tools/testing/guest/init.sh" \
		TOP="$TOP" GUEST="$GUEST" SCRIPT="$script" "$@"
)

# $PART, if it is set, must be a part.
check_part() {
	# shellcheck source=tools/testing/guest/lib/board.sh
	. "$TOP/tools/testing/guest/lib/board.sh"
	PART=${PART:+${PART,,}}
	PART=${PART/nx25p/w25p}
	[[ -z $PART || " ${PARTS[*]} ${JV_PARTS[*]} " == *" $PART "* ]] ||
		die "no part '$PART': choose from" \
			"$(printf '%s\n' "${PARTS[@]}" "${JV_PARTS[@]}" | sort -uV | paste -sd' ')"
}
