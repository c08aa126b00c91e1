#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Build U-Boot's sandbox from Debian's source package, unless it is cached, and print the
# directory that has these programs:
#
#   default      with CONFIG_SPI_FLASH_UNLOCK_ALL, as U-Boot's own defaults have it
#   recommended  with the options that Documentation/factory.rst gives
#   small        the same, with the environments where a chip of 512 KiB has room for them
set -euo pipefail
# shellcheck source=tools/common.sh
. "$(dirname "$0")/../../common.sh"
# shellcheck source=tools/testing/kernel/source.sh
. "$TOP/tools/testing/kernel/source.sh"
# shellcheck source=tools/testing/guest/lib/manual.sh
. "$TOP/tools/testing/guest/lib/manual.sh"

HERE=$TOP/tools/testing/u-boot

# upstream_tarball DIRECTORY: download the source package's upstream tarball there, and print it
# uncompressed. apt checks it against the signed index. "apt-get source" would also want its
# detached signature, which not every mirror has.
upstream_tarball() {
	local uri file checksum

	read -r uri file _ checksum < <(private_apt apt-get source --print-uris u-boot |
		grep -E '\.orig\.tar\.[a-z0-9]+ ')
	/usr/lib/apt/apt-helper -qq -o APT::Sandbox::User="$(id -un)" \
		download-file "${uri//\'/}" "$1/$file" "$checksum" >&2 &&
		/usr/lib/apt/apt-helper cat-file "$1/$file"
}

# fetch_u_boot SUITE: unpack its U-Boot, and print a name for that.
fetch_u_boot() (
	apt=$(mktemp -d)
	trap 'rm -rf "$apt"' EXIT

	read_suites deb-src "$1"
	release=$(private_apt apt-cache showsrc u-boot | sed -n 's/^Version: \(.*\)-.*/\1/p' |
		sort -V | tail -n 1)
	[ -n "$release" ] || exit
	name_source "u-boot-$release"
	unpack upstream_tarball "$apt" && echo "$version"
)

# The files of the tree are hard links into the cache. "sed -i" replaces a file, so the
# cached source stays as it is.
adapt_tree() {
	cp "$HERE"/spidev{.c,-host.h} drivers/spi
	cc -O2 -Wall -Wextra -Werror -fPIC -c "$HERE/spidev-host.c" \
		-o drivers/spi/spidev-host.o_shipped
	sed -i '$a obj-y += spidev.o spidev-host.o' drivers/spi/Makefile
	# The sandbox board does not look for its environment in a SPI flash.
	sed -i 's/^\tENVL_NOWHERE,/\tENVL_SPI_FLASH,/' board/sandbox/sandbox.c
	# U-Boot does not know the EN25Q40A.
	manual factory u-boot-id | sed -i '/^#ifdef CONFIG_SPI_FLASH_EON/r /dev/stdin' \
		drivers/mtd/spi/spi-nor-ids.c
	# Its RAM is a new mapping, so it is zero already. To clear it takes a guest a second.
	sed -i '/memset(state->ram_buf,/s/state->ram_size/0/' arch/sandbox/cpu/start.c
	# mkimage and the other tools would double the time, and need more libraries.
	sed -i d tools/Makefile
}

# variant NAME: with the options on standard input. It reuses the objects of the one before.
variant() {
	cat "$HERE/sandbox.config" - >fragment
	{
		make KCONFIG_ALLCONFIG=fragment allnoconfig &&
			make -j"$(nproc)" KCFLAGS=-g0 DTC=dtc CONFIG_PYLIBFDT= u-boot
	} >>"$build/log" 2>&1 || die "cannot build U-Boot: see $build/log"
	strip -o "$build/$1" u-boot
}

compile() {
	say "Building U-Boot in $build (once; it takes about a minute)"
	tree=$(mktemp -d "$build/tree.XXXXXX")
	trap 'rm -rf "$tree"' EXIT
	cp -al "$source/." "$tree"
	cd "$tree"
	adapt_tree
	variant default <<<CONFIG_SPI_FLASH_UNLOCK_ALL=y
	variant recommended <<<"$options"
	variant small <<<"$options"$'\nCONFIG_ENV_OFFSET=0x20000\nCONFIG_ENV_OFFSET_REDUND=0x30000'
	touch "$build/complete"
}

need gcc make flex bison bc libc6-dev device-tree-compiler
recorded_source u-boot fetch_u_boot trixie || die "cannot get U-Boot's source"
options=$(manual factory u-boot-config)
sum=$({ cat "$HERE"/* && echo "$options" && manual factory u-boot-id; } | sha256sum | cut -c-12)
build=$CACHE/u-boot/${version#u-boot-}-$sum
mkdir -p "$build"
(
	flock 9
	[ -e "$build/complete" ] || compile
) 9>"$build.lock"
echo "$build"
