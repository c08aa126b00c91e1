#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Install the modprobe and udev files that get our chips from spi-nor.
#
# usage: install-rules.sh LIBDIR
set -eu

here=$(dirname "$0")
lib=${1:?usage: install-rules.sh LIBDIR}

# From the part tables, so that a new part is still one entry. For a chip that
# it knows only by SFDP, spi-nor shows more bytes after the ID.
ids=$(sed -n 's/^[[:space:]]*\.id = 0x\([0-9a-f]\{6\}\),.*/\1*/p' \
	"$here"/../../drivers/mtd/spi-nor25/parts/*.c | sort -u | paste -sd'|')
: "${ids:?no JEDEC ID found in the part tables}"

install -d "$lib/modprobe.d" "$lib/udev/rules.d"
install -m 644 "$here/spi-nor25.conf" "$lib/modprobe.d"
install -m 755 "$here/spi-nor25-handover" "$lib/udev"
sed "s/@IDS@/$ids/" "$here/60-spi-nor25.rules.in" >"$lib/udev/rules.d/60-spi-nor25.rules"
chmod 644 "$lib/udev/rules.d/60-spi-nor25.rules"
