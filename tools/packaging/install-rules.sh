#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Install the modprobe and udev files that get our chips from spi-nor.
#
# usage: install-rules.sh LIBDIR
set -eu

here=$(dirname "$0")
lib=${1:?usage: install-rules.sh LIBDIR}

# ids_of 0|1: from the part tables, so that a new part is still one entry; with 1, those
# of the extra parts. For a chip that it knows only by SFDP, spi-nor shows more bytes.
ids_of() {
	awk -v wanted="$1" '
		/^\t\t\.is_extra = true,/ { extra = 1 }
		/^\t\t\.id = 0x......,/ { id = substr($3, 3, 6) }
		/^\t}/ { if (id != "" && extra == wanted) print id "*"; id = ""; extra = 0 }
		' extra=0 "$here"/../../drivers/mtd/spi-nor25/parts/*.c | sort -u | paste -sd'|'
}

ids=$(ids_of 0) extra_ids=$(ids_of 1)
: "${ids:?no JEDEC ID found in the part tables}" "${extra_ids:?no extra part found in the tables}"

install -d "$lib/modprobe.d" "$lib/udev/rules.d"
install -m 644 "$here/spi-nor25.conf" "$lib/modprobe.d"
install -m 755 "$here/spi-nor25-handover" "$lib/udev"
sed "s/@IDS@/$ids/; s/@EXTRA_IDS@/$extra_ids/" "$here/60-spi-nor25.rules.in" \
	>"$lib/udev/rules.d/60-spi-nor25.rules"
chmod 644 "$lib/udev/rules.d/60-spi-nor25.rules"
