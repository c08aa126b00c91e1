#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Build the DKMS package and that of nor25ctl, and print their paths.
#
# usage: [DEB_HOST_ARCH=arm64] deb.sh OUTPUT_DIRECTORY
set -euo pipefail
# shellcheck source=tools/common.sh
. "$(dirname "$0")/../common.sh"

output=${1:?usage: deb.sh OUTPUT_DIRECTORY}
need build-essential debhelper dh-dkms rsync
arch=${DEB_HOST_ARCH:-$(dpkg --print-architecture)}
options=(--build=binary --no-sign --host-arch "$arch")
if [ "$arch" != "$(dpkg --print-architecture)" ]; then
	need "crossbuild-essential-$arch"
	# dpkg would ask for the target's own libc6-dev, where the cross compiler brings a copy.
	options+=(--no-check-builddeps)
fi

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$output" "$work/source"
output=$(realpath "$output")

cd "$TOP"
rsync -rRp --chmod=u+w,go-w,a+rX --exclude='*.mod.c' --include='*/' --include='*.[ch]' \
	--include=Makefile --exclude='*' drivers include "$work/source"
cp -r --parents Kbuild Makefile dkms.conf compat dts tools/packaging tools/self-check.sh \
	tools/nor25ctl "$work/source"
cp -r tools/packaging/debian "$work/source"
cp tools/packaging/first-install.sh "$work/source/debian/preinst"

cd "$work/source"
version=$(sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' dkms.conf)
cat >debian/changelog <<END
spi-nor25 ($version) unstable; urgency=medium

  * Package version $version of the driver.

 -- $(sed -n 's/^Maintainer: //p' debian/control)  $(date -R -d "@${SOURCE_DATE_EPOCH:-$(date +%s)}")
END
dpkg-buildpackage "${options[@]}" >"$work/log" 2>&1 ||
	die "cannot build the package: $(tail -n 20 "$work/log")"

for package in "spi-nor25-dkms_${version}_all.deb" "nor25ctl_${version}_$arch.deb"; do
	cp "$work/$package" "$output"
	echo "$output/$package"
done
