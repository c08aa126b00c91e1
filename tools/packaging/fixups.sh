#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Put our parts into the kernel's own spi-nor. Only "add" changes a kernel tree.
#
# usage: KSRC=... KDIR=... fixups.sh module   make build/fixups/spi-nor.ko
#        KSRC=... fixups.sh patch             write a series to build/patches/
#        fixups.sh add KERNEL_SOURCE          as add-to-kernel.sh --fixups
#        fixups.sh fits KERNEL_SOURCE         only check that it has all that they need
#        fixups.sh uses KERNEL_SOURCE         list what that check looks for
#
# $BUILD names another directory than build/.
set -eu

top=$(cd "$(dirname "$0")/../.." && pwd)
build=${BUILD:-$top/build}
core=drivers/mtd/spi-nor
tables=drivers/mtd/spi-nor25
# shellcheck source=tools/packaging/series.sh
. "$top/tools/packaging/series.sh"

series_of() {
	sed -n 's/^\(VERSION\|PATCHLEVEL\) = //p' "$1/Makefile" | paste -sd.
}

# The parts without a JEDEC ID are not "jedec,spi-nor", so they bind by name.
legacy_ids() {
	awk -F'"' '
		/^\t\t\.(name|alias) = / { names = names " {\"" $2 "\"}," }
		/^\t\t\.id = 0x....,/ { print "\t" substr(names, 2) " /* spi-nor25 */" }
		/^\t}/ { names = "" }' "$top/$tables"/parts/*.c
}

# hooked_core TREE: print its core.c with our lines, in place of any earlier ones.
hooked_core() {
	IDS=$(legacy_ids) awk '
		/nor25.adapter|\/\* spi-nor25 \*\// { next }
		/^[a-z]/ { top_level = $0 }
		top_level ~ /spi_nor_detect\(/ && /^\t\t\tinfo = &spi_nor_generic_flash;/ { fallback = 1 }
		{ print }
		/^#include "core.h"/ { print "#include \"nor25-adapter.h\""; hooks++ }
		fallback && /^\t}/ { print "\tinfo = nor25_adapter_match(nor, info);"; fallback = 0; hooks++ }
		top_level ~ /spi_nor_dev_ids\[\]/ && /"m25p128-nonjedec"/ { print ENVIRON["IDS"]; hooks++ }
		END { exit hooks != 3 }' "$1/$core/core.c"
}

# with_line FILE ANCHOR LINE: print FILE with LINE before the first that starts with ANCHOR.
with_line() {
	awk -v anchor="$2" -v line="$3" '
		$0 == line { next }
		!found && index($0, anchor) == 1 { print line; found = 1 }
		{ print }
		END { exit !found }' "$1"
}

hooked_makefile() {
	# shellcheck disable=SC2016
	with_line "$1/$core/Makefile" 'obj-$(CONFIG_MTD_SPI_NOR)' 'include $(src)/Makefile.nor25'
}

hooked_kconfig() {
	with_line "$1/$core/Kconfig" "source \"$core/controllers/" "source \"$core/nor25-tests/Kconfig\""
}

# read_interface TREE [all=1]: the headers go first, since the other files use their types.
read_interface() (
	cd "$1"
	shift
	for header in include/linux/mtd/spi-nor.h "$core"/*.h; do
		case $header in
		*/nor25-*) ;;
		*) set -- "$@" "$header" ;;
		esac
	done
	LC_ALL=C awk -f "$top/tools/packaging/fixups-interface.awk" "$@" \
		adapter=1 "$top/$core"/nor25-*.h "$top/$core"/nor25-*.c
)

# Version numbers would not do: stable and vendor kernels carry backports.
missing_interface() {
	# The adapter does not call this, but our line in core.c follows the core's call.
	grep -q spi_nor_check_sfdp_signature "$1/$core/core.h" || echo spi_nor_check_sfdp_signature
	read_interface "$1"
}

check_tree() {
	[ -n "$1" ] || die "set KSRC to the kernel's source tree"
	for file in $core/core.c include/linux/mtd/spi-nor.h; do
		[ -f "$1/$file" ] || die "$1 is not a kernel source tree: it has no $file"
	done
}

check_source() {
	check_tree "$1"
	missing=$(missing_interface "$1")
	[ -z "$missing" ] || die "use spi-nor25.ko with $1, whose spi-nor lacks what the fixups need:
$(echo "$missing" | LC_ALL=C sort | sed 's/^/  /')"
	for hooked in hooked_core hooked_makefile hooked_kconfig; do
		$hooked "$1" >/dev/null || die "$1/$core has been changed where the fixups hook in"
	done
}

# update FILE COMMAND...: make FILE what COMMAND prints, unless it is that already.
# A tree may be made of hard links to another, so replace files; never write to one.
update() {
	target=$1
	shift
	mkdir -p "${target%/*}"
	"$@" >"$target.new"
	if cmp -s "$target.new" "$target"; then
		rm "$target.new"
	else
		mv "$target.new" "$target"
	fi
}

shared_files() {
	printf '%s\n' include/linux/mtd/spi-nor25.h $tables/parts/parts.h
	(cd "$top" && ls "$tables"/lib/*.h)
	sed -n "s|^#include \"../spi-nor25/\(.*\)\"|$tables/\1|p" "$top/$core/nor25-shared.c"
}

adapter_files() {
	(cd "$top" && ls "$core"/nor25-*.[ch] "$core/Makefile.nor25")
}

test_files() {
	for name in datasheets.c datasheets.h otp-map-test.c protect-test.c; do
		echo "$core/nor25-tests/$name"
	done
}

add_to() {
	for file in $(shared_files) $(adapter_files) $core/nor25-tests/Kconfig; do
		update "$1/$file" cat "$top/$file"
	done
	for file in $(test_files); do
		update "$1/$file" sed "s|\.\./$tables/|../../spi-nor25/|" "$top/kunit/${file##*/}"
	done
	update "$1/$core/core.c" hooked_core "$1"
	update "$1/$core/Makefile" hooked_makefile "$1"
	update "$1/$core/Kconfig" hooked_kconfig "$1"
}

# copy_core DIRECTORY: the kernel's spi-nor, as it is in $KSRC.
copy_core() {
	mkdir -p "$1/$core"
	for file in "$KSRC/$core"/*.[ch] "$KSRC/$core/Makefile" "$KSRC/$core/Kconfig"; do
		cat "$file" >"$1/$core/${file##*/}"
	done
}

check_headers() {
	config=${KDIR-}/include/config/auto.conf
	[ -f "$config" ] || die "set KDIR to the kernel's build directory or headers"
	code=$(sed -n 's/^#define LINUX_VERSION_CODE //p' "$KDIR/include/generated/uapi/linux/version.h")
	built=$((code >> 16)).$((code >> 8 & 255))
	[ "$built" = "$(series_of "$KSRC")" ] ||
		die "KSRC is Linux $(series_of "$KSRC"), but KDIR is $built"
	grep -qx CONFIG_MTD_SPI_NOR=m "$config" ||
		die "spi-nor is not a module in that kernel: use add-to-kernel.sh --fixups, or make patch"
}

# Arguments go on to kbuild. Objects stay, so that only what changed is compiled again.
make_module() {
	check_headers
	copy_core "$scratch"
	add_to "$scratch"
	# shellcheck disable=SC2016
	printf '%s\n' 'include $(src)/Makefile' 'obj-m := spi-nor.o' \
		'ccflags-y += -I$(src)/../../../include' >"$scratch/$core/Kbuild"

	mkdir -p "$build/fixups"
	objects=$(cd "$build/fixups" && pwd)/objects
	(cd "$scratch" && find . -type f) | while read -r file; do
		update "$objects/$file" cat "$scratch/$file"
	done
	rm -f "$build/fixups/spi-nor.ko"
	make -C "$KDIR" M="$objects/$core" "$@" modules >&2
	cp "$objects/$core/spi-nor.ko" "$build/fixups"
	echo "$build/fixups/spi-nor.ko"
}

# shellcheck disable=SC2046
make_patches() {
	[ ! -e "$KSRC/include/linux/mtd/spi-nor25.h" ] ||
		die "$KSRC has files of spi-nor25 already: update it with add-to-kernel.sh --fixups"
	copy_core "$scratch/a"
	copy_core "$scratch/b"
	add_to "$scratch/b"
	begin_series "$build/patches" 3 'mtd: spi-nor'

	write_patch 'add the part tables of spi-nor25' $(shared_files) <<-END
		They describe small Winbond, GigaDevice, ESMT and NexFlash parts, and
		come with the arithmetic for their protection ranges and OTP addresses.
		The next patch uses them.
	END
	write_patch 'add fixups for the parts of spi-nor25' \
		$core/Makefile $core/core.c $(adapter_files) <<-END
		These parts get their real names, all their protection ranges and, where
		it is in security registers, their OTP. Unlike chips share their IDs, so
		SFDP must confirm a part, and any other chip is driven as before. A part
		without a JEDEC ID must be named by the board.

		Tested on simulated chips only.
	END
	write_patch 'test the ranges of spi-nor25 with KUnit' \
		$core/Kconfig $core/nor25-tests/Kconfig $(test_files) <<-END
		Check the protection ranges against the rows of the datasheets and a
		bitmap model, and the OTP map against the addresses in the datasheets.
	END
	end_series
}

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

case ${1-} in
module)
	shift
	check_source "${KSRC-}"
	make_module "$@"
	;;
patch)
	check_source "${KSRC-}"
	make_patches
	;;
add)
	check_source "${2-}"
	add_to "$2"
	;;
fits)
	check_source "${2-}"
	;;
uses)
	check_tree "${2-}"
	read_interface "$2" all=1
	;;
*)
	die "usage: ${0##*/} module | patch | add KERNEL_SOURCE | fits KERNEL_SOURCE | uses KERNEL_SOURCE"
	;;
esac
