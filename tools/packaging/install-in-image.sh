#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Put what goes with the module into the root of an image: the modprobe and udev
# rules, the boot script that stands in for them, and the module's parameters.
#
# usage: install-in-image.sh ROOT LIBDIR [PARAMETER=VALUE...]
set -eu

here=$(dirname "$0")
usage='usage: install-in-image.sh ROOT LIBDIR [PARAMETER=VALUE...]'
root=${1:?$usage}
lib=${2:?$usage}
shift 2

"$here/install-rules.sh" "$root$lib"

# ids_for ARGUMENTS: those for which the udev rule runs the handover so. The boot
# script must go for the same chips.
ids_for() {
	sed -n "s/.*jedec_id}==\"\([^\"]*\)\".*handover $1\".*/\1/p" \
		"$root$lib/udev/rules.d/60-spi-nor25.rules"
}

ids=$(ids_for %k) extra_ids=$(ids_for '--if-asked %k')
: "${ids:?no JEDEC ID found in the udev rule}" "${extra_ids:?no extra part found in the udev rule}"

install -d "$root/etc/init.d" "$root/etc/modprobe.d"
sed "s,@IDS@,$ids,; s,@EXTRA_IDS@,$extra_ids,; s,@LIBDIR@,$lib," "$here/spi-nor25.init.in" \
	>"$root/etc/init.d/spi-nor25"
chmod 755 "$root/etc/init.d/spi-nor25"

# Under the name spi-nor25.conf, this would hide the softdep from kmod.
options=$root/etc/modprobe.d/spi-nor25-options.conf
rm -f "$options"
if [ $# -gt 0 ]; then
	echo "options spi-nor25 $*" >"$options"
	chmod 644 "$options"
fi
