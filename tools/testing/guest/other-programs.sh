# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The build machine's side of the suites that run U-Boot, SWUpdate or RAUC. Each function
# comes after prepare_guest.

# from_debian NAME: without apt, leave the reason for which "suite_needs NAME" skips a suite.
from_debian() {
	has_apt && return
	echo "the tests get $1 from Debian, and this machine has no apt" >"$GUEST/lacks/$1"
	return 1
}

prepare_u_boot() {
	local build

	from_debian u-boot || return 0
	build=$("$TOP/tools/testing/u-boot/build.sh") || exit
	ln -s "$build" "$GUEST/u-boot"
}

# Installing the updaters would start their services on this machine, so they are only
# unpacked. Their libraries are installed.
unpack_updaters() {
	local package

	say "Unpacking SWUpdate and RAUC"
	rm -f ./*.deb
	as_root apt-get -qq update || say "apt-get update failed; using the lists at hand"
	apt-get -qq -o APT::Sandbox::User="$(id -un)" download swupdate rauc || return
	for package in ./*.deb; do
		dpkg-deb --extract "$package" . && dpkg-deb --field "$package" Depends || return
	done >depends.new
	mv depends.new depends
}

prepare_updaters() {
	local updaters=$CACHE/updaters libraries

	from_debian updaters || return 0
	mkdir -p "$updaters"
	(
		flock 9
		cd "$updaters" && { [ -e depends ] || unpack_updaters; }
	) 9>"$updaters.lock" || die "cannot get SWUpdate and RAUC"
	mapfile -t libraries < <(grep -oP '(^|, )\Klib[^ ,]+' "$updaters/depends")
	# The package dbus-daemon has the program, and no service.
	need "${libraries[@]}" dbus-daemon openssl cpio
	ln -s "$updaters"/usr/bin/{swupdate,rauc} "$GUEST/bin"
}
