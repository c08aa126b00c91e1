#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Copy the driver into a kernel source tree, and hook it into Kconfig and kbuild.
# With --fixups, add our parts to the tree's own spi-nor instead of the driver.
# Running it again updates the copy, and touches only the files that changed. The
# driver and the fixups share files, so in a tree that has both, both are updated.
#
# usage: add-to-kernel.sh [--fixups] [--simulator] KERNEL_SOURCE
set -eu

top=$(cd "$(dirname "$0")/../.." && pwd)
driver=drivers/mtd/spi-nor25

die() {
	echo "${0##*/}: $*" >&2
	exit 1
}

# copy FILE DESTINATION: the tests' way to the driver's source is shorter in a kernel tree.
# A tree may be made of hard links to another, so replace files; never write to one.
copy() {
	sed "s|^#include \"\.\./$driver/|#include \"../|" "$top/$1" >"$scratch"
	cmp -s "$scratch" "$kernel/$2" || install -D -m 644 "$scratch" "$kernel/$2"
}

# sources_in DIRECTORY: relative to it, at any depth.
sources_in() {
	(cd "$1" && find . -name '*.[ch]' ! -name '*.mod.c')
}

# copy_directory DIRECTORY [DESTINATION]
copy_directory() {
	for file in $(sources_in "$top/$1") Kconfig Makefile; do
		copy "$1/$file" "${2:-$1}/$file"
	done
	copy compat/in-tree.mk "${2:-$1}/Kbuild"
	for file in compat.h probes.mk linux/hex.h; do
		copy "compat/$file" "${2:-$1}/compat/$file"
	done
}

# remove_stale DIRECTORY: the sources there that only an earlier release had.
remove_stale() {
	for file in $(sources_in "$kernel/$1"); do
		case $file in
		*/compat/*) ;;
		./kunit/*) [ -e "$top/$file" ] || rm "$kernel/$1/$file" ;;
		*) [ -e "$top/$1/$file" ] || rm "$kernel/$1/$file" ;;
		esac
	done
}

# insert FILE ANCHOR LINE: put LINE before the line that starts with ANCHOR.
insert() {
	grep -qxF "$3" "$kernel/$1" || sed -i "\\|^$2|i $3" "$kernel/$1"
	grep -qxF "$3" "$kernel/$1" || die "cannot find the place in $1 for: $3"
}

add_driver() {
	copy_directory $driver
	copy include/linux/mtd/spi-nor25.h include/linux/mtd/spi-nor25.h
	insert drivers/mtd/Kconfig 'source "drivers/mtd/spi-nor/' "source \"$driver/Kconfig\""

	copy_directory kunit $driver/kunit
	copy kunit/.kunitconfig $driver/kunit/.kunitconfig
	insert drivers/mtd/Kconfig 'source "drivers/mtd/spi-nor/' "source \"$driver/kunit/Kconfig\""
	insert drivers/mtd/Makefile 'obj-.(CONFIG_MTD_SPI_NOR)' \
		"obj-\$(CONFIG_MTD_SPI_NOR25_KUNIT_TEST) += spi-nor25/kunit/"

	# Link order is probe order, and spi-nor would take our chips too.
	insert drivers/mtd/Makefile 'obj-.(CONFIG_MTD_SPI_NOR)' \
		"obj-\$(CONFIG_MTD_SPI_NOR25)$tab+= spi-nor25/"
	echo "Added the driver: set CONFIG_MTD_SPI_NOR25."
}

fixups=false
simulator=false
while [ $# -gt 1 ]; do
	case $1 in
	--fixups) fixups=true ;;
	--simulator) simulator=true ;;
	*) break ;;
	esac
	shift
done
[ $# = 1 ] || die "usage: ${0##*/} [--fixups] [--simulator] KERNEL_SOURCE"
kernel=$1
[ -f "$kernel/drivers/mtd/spi-nor/core.c" ] || die "$kernel is not a kernel source tree"
tab=$(printf '\t')
scratch=$(mktemp)
trap 'rm -f "$scratch"' EXIT

if $fixups || [ -e "$kernel/drivers/mtd/spi-nor/nor25-adapter.c" ]; then
	"$top/tools/packaging/fixups.sh" add "$kernel"
	echo "Added the fixups: they come with CONFIG_MTD_SPI_NOR."
fi
if ! $fixups || [ -e "$kernel/$driver/Kconfig" ]; then
	add_driver
fi
remove_stale $driver

if $simulator; then
	copy_directory drivers/spi/spi-norsim
	remove_stale drivers/spi/spi-norsim
	insert drivers/spi/Kconfig 'endif # SPI_MASTER' 'source "drivers/spi/spi-norsim/Kconfig"'
	insert drivers/spi/Makefile 'obj-.(CONFIG_SPI_SPIDEV)' \
		"obj-\$(CONFIG_SPI_NORSIM)$tab$tab+= spi-norsim/"
	echo "Added the simulator: set CONFIG_SPI_NORSIM."
fi
