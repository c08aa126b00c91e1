# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2016
# kbuild by itself, make and make install, against Debian's headers.

# shellcheck source=tools/testing/system/install.sh
. "$SYSTEM/install.sh"

# The objects of the first build serve the others; each links the module anew.
test_linux() {
	manual getting-started make-install >commands
	manual uninstalling remove-files >removal
	on_debian "$1" '
		headers=/usr/src/linux-headers-$(uname -r) module=drivers/mtd/spi-nor25/spi-nor25.ko
		make -C "$headers" M=$PWD 2>&1 | tee /tmp/log
		if grep -i warning: /tmp/log; then exit 1; fi
		rm $module
		make KDIR="$headers"
		[ "$(find . -name "*.ko")" = ./$module ]

		make install DESTDIR=/tmp/stage
		find /tmp/stage -name "spi-nor25.ko*" | grep "/lib/modules/$(uname -r)/"
		[ -e /tmp/stage/usr/lib/modprobe.d/spi-nor25.conf ]
		[ -z "$(find /usr/lib/modules/ -name "spi-nor25.ko*")" ]
		/tmp/stage/usr/bin/nor25ctl --version
		[ -e /tmp/stage/usr/share/man/man8/nor25ctl.8 ]
		[ ! -e build ]

		# This hides the C library from the compiler of programs, and not from kbuild.
		make install DESTDIR=/tmp/bare CPPFLAGS=-nostdinc 2>&1 | tee /tmp/log
		grep "installed, but not nor25ctl" /tmp/log
		find /tmp/bare -name "spi-nor25.ko*" | grep .
		[ ! -e /tmp/bare/usr/bin ]

		rm $module
		. /mnt/commands
		installed spi-nor25
		has_rules
		nor25ctl --version
		. /mnt/removal
		[ -z "$(find /usr/lib/{modules/,udev,modprobe.d} -name "*spi-nor25*" -type f)" ]'
}

check linux 6.1
check linux 6.12
