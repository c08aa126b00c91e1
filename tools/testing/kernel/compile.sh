#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Compile the driver, the simulator and the KUnit suites at W=1, in a new
# directory. Any warning fails. It links no module, so the kernel's headers do.
#
# usage: compile.sh KERNEL_DIR DIRECTORY [MAKE_ARGUMENT...]
set -euo pipefail
# shellcheck source=tools/common.sh
. "$(dirname "$0")/../../common.sh"

[ $# -ge 2 ] || die "usage: ${0##*/} KERNEL_DIR DIRECTORY [MAKE_ARGUMENT...]"
mkdir "$2"
objects=$(realpath "$2")
copy_module_sources "$objects"

# User-mode 5.10 names an include directory that it does not have.
make -s -C "$1" M="$objects" -j"$(nproc)" W=1 KCFLAGS='-Werror -Wno-missing-include-dirs' \
	PAHOLE=false CONFIG_SPI_NORSIM=m CONFIG_MTD_SPI_NOR25_KUNIT_TEST=m "${@:3}" \
	drivers/mtd/spi-nor25/ drivers/spi/spi-norsim/ kunit/ 2>&1 |
	tee "$objects/warnings" >&2
[ ! -s "$objects/warnings" ] || die "the build is not silent"
for module in drivers/mtd/spi-nor25/spi-nor25 drivers/spi/spi-norsim/spi-norsim \
	kunit/spi-nor25-kunit; do
	[ -e "$objects/$module.o" ] || die "kbuild did not make $module.o"
done
