# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2016
# DKMS from a clone, against Debian's headers.

# shellcheck source=tools/testing/system/install.sh
. "$SYSTEM/install.sh"

test_linux() {
	manual getting-started dkms >commands
	manual uninstalling remove-dkms >removal
	on_debian "$1" '
		. /mnt/commands
		installed spi-nor25
		installed spi-norsim
		has_rules
		. /mnt/removal
		[ -z "$(find /usr/lib/modules/ -name "spi-nor25.ko*")" ]'
}

check linux 6.1
check linux 6.12
