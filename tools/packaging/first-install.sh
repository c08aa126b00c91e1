#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# At a first installation on a system that has fw_setenv, turn no_new_locks on.
# It runs before the rules are installed, and is the Debian package's preinst too.
#
# usage: [DPKG_ROOT=/another/root] [LIBDIR=/usr/lib] first-install.sh install [OLD_VERSION]
#        DPKG_ROOT=/another/root first-install.sh image    a new image, rules and all
set -eu

root=${DPKG_ROOT-}
setting=/etc/modprobe.d/spi-nor25-no-new-locks.conf

is_first() {
	[ "${1-}" != image ] || return 0
	[ "${1-}" = install ] && [ -z "${2-}" ] && [ ! -e "$root$setting" ] &&
		[ ! -e "$root${LIBDIR:-/usr/lib}/modprobe.d/spi-nor25.conf" ]
}

sign_of_fw_setenv() {
	for file in "$root"/etc/fw_env.config "$root"/lib*/libubootenv.so* \
		"$root"/usr/lib*/libubootenv.so* "$root"/usr/lib/*/libubootenv.so* \
		"$root"/usr/local/lib/libubootenv.so*; do
		if [ -e "$file" ]; then
			echo "${file#"$root"}"
			return
		fi
	done
}

found=$(sign_of_fw_setenv)
if is_first "$@" && [ -n "$found" ]; then
	mkdir -p "$root${setting%/*}"
	cat >"$root$setting" <<-END
		# fw_setenv locks the environment after each write. This keeps that lock from
		# being stored, where it would stop a later update half way.
		options spi-nor25 no_new_locks=1
	END
	echo "spi-nor25: found $found, so no_new_locks is turned on in $setting."
	echo "spi-nor25: to lock flash on purpose, write 0 to the chip's no_new_locks in sysfs first."
fi

#DEBHELPER#
