# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Shared by the scripts that run on the build machine.

TOP=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
CACHE=${SPI_NOR25_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/spi-nor25}
PATH=$PATH:/usr/sbin:/sbin
export TOP CACHE

# A calling make must not pass its variables on to the kernel's.
unset MAKEFLAGS MAKELEVEL MFLAGS

say() {
	echo "$*" >&2
}

die() {
	say "${0##*/}: $*"
	exit 1
}

as_root() {
	if [ "$(id -u)" = 0 ]; then
		"$@"
	else
		sudo "$@"
	fi
}

has_apt() {
	command -v dpkg-query >/dev/null && command -v apt-get >/dev/null
}

# need PACKAGE...: install those of the Debian packages that are missing.
need() {
	local package missing=()

	has_apt || die "this needs Debian 12, to install: $*"
	for package; do
		[ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] ||
			missing+=("$package")
	done
	[ ${#missing[@]} -gt 0 ] || return 0

	say "Installing ${missing[*]}"
	mkdir -p "$CACHE"
	(
		flock 9
		as_root apt-get -qq update || say "apt-get update failed; using the lists at hand"
		as_root env DEBIAN_FRONTEND=noninteractive apt-get -qq -y \
			-o DPkg::Lock::Timeout=600 --no-install-recommends \
			install "${missing[@]}" >"$CACHE/apt.log"
	) 9>"$CACHE/apt.lock" || die "cannot install ${missing[*]}: see $CACHE/apt.log"
}

# need_programs PROGRAM[:PACKAGE]...: on any distribution. Where one is missing,
# Debian installs its package, which by default has the program's name.
need_programs() {
	local entry programs=() packages=()

	for entry; do
		command -v "${entry%:*}" >/dev/null && continue
		programs+=("${entry%:*}")
		packages+=("${entry#*:}")
	done
	[ ${#programs[@]} -gt 0 ] || return 0

	has_apt || die "please install these programs: ${programs[*]}"
	need "${packages[@]}"
}

# copy_module_sources DIRECTORY: bring a copy of what Kbuild needs up to date.
copy_module_sources() (
	cd "$TOP" &&
		rsync -rRc --delete --include='*/' --exclude='*.mod.c' --include='*.[ch]' \
			--include=Makefile --include=Kbuild --include='*.mk' \
			--include=dkms.conf --exclude='*' \
			Kbuild dkms.conf compat drivers include kunit tools/testing/guest/modules "$1"
)
