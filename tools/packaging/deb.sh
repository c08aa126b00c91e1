#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Build the DKMS package, and print its path.
#
# usage: deb.sh OUTPUT_DIRECTORY
set -euo pipefail
# shellcheck source=tools/common.sh
. "$(dirname "$0")/../common.sh"

output=${1:?usage: deb.sh OUTPUT_DIRECTORY}
need build-essential debhelper dh-dkms rsync

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$output" "$work/source"
output=$(realpath "$output")

cd "$TOP"
rsync -rRp --chmod=u+w,go-w,a+rX --exclude='*.mod.c' --include='*/' --include='*.[ch]' \
	--include=Makefile --exclude='*' drivers include "$work/source"
cp -r --parents Kbuild Makefile dkms.conf compat dts tools/packaging tools/self-check.sh \
	"$work/source"
cp -r tools/packaging/debian "$work/source"
cp tools/packaging/first-install.sh "$work/source/debian/preinst"

cd "$work/source"
version=$(sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' dkms.conf)
cat >debian/changelog <<END
spi-nor25 ($version) unstable; urgency=medium

  * Package version $version of the driver.

 -- $(sed -n 's/^Maintainer: //p' debian/control)  $(date -R -d "@${SOURCE_DATE_EPOCH:-$(date +%s)}")
END
dpkg-buildpackage --build=binary --no-sign >"$work/log" 2>&1 ||
	die "cannot build the package: $(tail -n 20 "$work/log")"

cp "$work/spi-nor25-dkms_${version}_all.deb" "$output"
echo "$output/spi-nor25-dkms_${version}_all.deb"
