#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Build a test kernel, unless it is cached, and print its build directory.
#
# usage: build.sh KERNEL[-FLAVOUR]
#        build.sh --source KERNEL      print the source directory instead
#
# KERNEL is 5.10, 6.1, 6.12, newest, or the path of a source tree. It is built
# as User-mode Linux, unless the flavour says otherwise:
#   debug    with KASAN, lockdep and kmemleak
#   headers  only as far as compiling a module needs
#   arm      32-bit, SMP and preemptible, for QEMU's virt and AST2600
#   s390     big-endian, for QEMU
#   races    x86-64 with lockdep and KCSAN, for QEMU
#   mips     32-bit and big-endian, only as far as compiling a module needs
set -euo pipefail
# shellcheck source=tools/common.sh
. "$(dirname "$0")/../../common.sh"
# shellcheck source=tools/testing/kernel/source.sh
. "$TOP/tools/testing/kernel/source.sh"

CONFIGS=$TOP/tools/testing/kernel

# Set $kernel and $flavour from $name. A directory's name may end in anything.
split_name() {
	kernel=$name flavour=
	if [[ ! -d $name && $name =~ (.*)-(debug|headers|arm|s390|races|mips)$ ]]; then
		kernel=${BASH_REMATCH[1]} flavour=${BASH_REMATCH[2]}
	fi
}

choose_user_mode() {
	options=(ARCH=um)
	targets=(all)
	fragments=("$CONFIGS/um.config")
	if grep -q UML_MAX_USERSPACE_ITERATIONS "$source/arch/um/Kconfig"; then
		fragments+=("$CONFIGS/um-newer.config")
	fi
	if grep -q allnoconfig_y "$source/init/Kconfig"; then
		fragments+=("$CONFIGS/um-older.config")
	fi
}

# Set make's $options and $targets, and the config $fragments.
choose_flavour() {
	choose_user_mode
	case $flavour in
	debug)
		fragments+=("$CONFIGS/debug.config")
		;;
	headers)
		targets=(modules_prepare)
		;;
	arm)
		need gcc-arm-linux-gnueabihf
		options=(ARCH=arm CROSS_COMPILE=arm-linux-gnueabihf-)
		targets=(zImage modules)
		fragments=("$CONFIGS"/{qemu,concurrent,arm}.config)
		;;
	s390)
		need gcc-s390x-linux-gnu
		options=(ARCH=s390 CROSS_COMPILE=s390x-linux-gnu-)
		targets=(bzImage modules)
		fragments=("$CONFIGS"/{qemu,s390}.config)
		;;
	races)
		need libelf-dev
		options=(ARCH=x86_64)
		targets=(bzImage modules)
		fragments=("$CONFIGS"/{qemu,concurrent,races}.config)
		;;
	mips)
		need gcc-mips-linux-gnu
		options=(ARCH=mips CROSS_COMPILE=mips-linux-gnu-)
		targets=(modules_prepare)
		fragments=("$CONFIGS/ath79.config")
		;;
	esac
}

# SPI depends on I/O memory, though its core uses none, and User-mode Linux
# had none before 5.14. A second definition of the symbol lifts that.
force_spi() {
	{
		cat "$source/Kconfig"
		printf 'config SPI\n\tdef_bool y\n'
	} >"$build/Kconfig"
	options+=(KBUILD_KCONFIG="$build/Kconfig")
}

# Without pahole, or installing it later would make each module's build warn.
kernel_make() {
	make -C "$source" O="$build" PAHOLE=false "${options[@]}" "$@" 2>&1
}

configure() {
	say "Building Linux $name in $build (once; it takes some minutes)"
	cat "${fragments[@]}" >"$build/fragment"
	kernel_make KCONFIG_ALLCONFIG="$build/fragment" allnoconfig >"$build/log" ||
		die "cannot configure Linux $name: $(tail "$build/log")"
}

show_progress() {
	local files=0 line

	while read -r line; do
		[[ $line == CC* ]] && ((++files % 100 == 0)) &&
			say "  $name: $files files compiled, $SECONDS s"
	done
	return 0
}

compile() {
	grep -q UML_IOMEM_EMULATION "$source/arch/um/Kconfig" || force_spi
	[ -e "$build/complete" ] || configure
	kernel_make -j"$(nproc)" "${targets[@]}" | tee -a "$build/log" | show_progress ||
		die "cannot build Linux $name: see $build/log"
	touch "$build/complete"
}

if [ "${1-}" = --source ]; then
	find_source "${2-}"
	echo "$source"
	exit
fi

name=${1-}
split_name
find_source "$kernel"
need_programs gcc make flex bison bc perl
! has_apt || need libc6-dev
choose_flavour
config_sum=$(cat "${fragments[@]}" | grep ^CONFIG | sha256sum | cut -c-12)
label=${kernel/*\/*/own}${flavour:+-$flavour}
build=$CACHE/kernel/$label-$version-$config_sum
mkdir -p "$build"
(
	flock 9
	# Somebody's own tree may have changed since.
	[[ -e $build/complete && $kernel != */* ]] || compile
) 9>"$build.lock"
echo "$build"
