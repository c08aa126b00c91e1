#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Write what add-to-kernel.sh would do to a kernel as a series of patches, in
# build/driver-patches/. $BUILD names another directory than build/.
#
# usage: KSRC=... driver-patch.sh
# shellcheck disable=SC2046,SC2086
set -eu

top=$(cd "$(dirname "$0")/../.." && pwd)
driver=drivers/mtd/spi-nor25
hooks='drivers/mtd/Kconfig drivers/mtd/Makefile'
# shellcheck source=tools/packaging/series.sh
. "$top/tools/packaging/series.sh"

# copy_kernel DIRECTORY: as much of $KSRC as add-to-kernel.sh looks at.
copy_kernel() {
	for file in $hooks drivers/mtd/spi-nor/core.c; do
		install -D -m 644 "$KSRC/$file" "$1/$file"
	done
}

# new_files PATH...: the files there that no earlier patch has added.
new_files() {
	(cd "$scratch/b" && find "$@" -type f) | LC_ALL=C sort | while read -r file; do
		[ -e "$scratch/a/$file" ] || echo "$file"
	done
}

[ -n "${KSRC-}" ] || die "set KSRC to the kernel's source tree"
[ -f "$KSRC/drivers/mtd/spi-nor/core.c" ] || die "$KSRC is not a kernel source tree"
[ ! -e "$KSRC/include/linux/mtd/spi-nor25.h" ] ||
	die "$KSRC has files of spi-nor25 already: update it with add-to-kernel.sh"

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
copy_kernel "$scratch/a"
copy_kernel "$scratch/b"
"$top/tools/packaging/add-to-kernel.sh" "$scratch/b" >/dev/null

# Kconfig must not name the tests before they are there.
cp -r "$scratch/b" "$scratch/whole"
rm -r "$scratch/b/$driver/kunit"
sed -i '\|spi-nor25/kunit/|d' "$scratch/b/drivers/mtd/Kconfig" "$scratch/b/drivers/mtd/Makefile"

begin_series "${BUILD:-$top/build}/driver-patches" 4 'mtd: spi-nor25'

write_patch 'add the part tables' $(new_files include $driver/lib $driver/parts) <<-END
	They describe small Winbond, GigaDevice, ESMT and NexFlash parts, and
	come with the decisions that need no chip: protection ranges, status
	writes, erase plans and OTP addresses. The next patches use them.
END

write_patch 'add the code that talks to the chip' $(new_files $driver/chip) <<-END
	Identify a chip, recover it from whatever mode it was left in, and read,
	write, erase and lock it through spi-mem. The next patch builds it.
END

write_patch 'add the driver' $hooks $(new_files $driver) <<-END
	Each chip becomes an MTD with exact write protection, OTP, and an error
	for every write that the chip ignored. The driver is linked before
	spi-nor, so it is asked first, and declines every chip but its own.

	Tested on simulated chips only.
END

cp -rT "$scratch/whole" "$scratch/b"
write_patch 'add KUnit tests' $hooks $(new_files $driver/kunit) <<-END
	Check the protection ranges, status writes, erase plans, OTP map and poll
	timing against the datasheets. The tests need no flash chip.
END

end_series
