# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Debian packages, unpacked into the cache instead of installed.

# apt_for ARCH: set $apt to options for lists of our own, which leave this
# machine's architectures alone and are never more than a day old.
apt_for() {
	local state=$CACHE/debian/apt-$1

	apt=(-o "APT::Architecture=$1" -o "APT::Architectures=$1" -o "Dir::State=$state"
		-o "Dir::State::status=$state/status" -o "Dir::Cache=$state"
		-o "APT::Sandbox::User=$(id -un)" -o Acquire::Languages=none)
	mkdir -p "$state/lists/partial"
	(
		flock 9
		[ -z "$(find "$state" -maxdepth 1 -name status -mtime 0)" ] || exit 0
		: >>"$state/status"
		apt-get "${apt[@]}" -qq update >&2 || say "apt-get update failed; using the lists at hand"
		touch "$state/status"
	) 9>"$state.lock"
}

# unpacked ARCH PACKAGE...: print a directory with the files of those packages.
unpacked() {
	local apt files root deb

	apt_for "$1"
	shift
	files=$(cd / && apt-get "${apt[@]}" download --print-uris "$@" | cut -d' ' -f2 | sort)
	root=$CACHE/debian/$1-$(sha256sum <<<"$files" | cut -c-12)
	(
		flock 9
		[ ! -d "$root" ] || exit 0
		say "Unpacking $*"
		rm -rf "$root.new"
		mkdir -p "$root.new"/{debs,usr/{bin,sbin,lib}}
		cd "$root.new/debs" || exit
		ln -s usr/{bin,sbin,lib} ..
		apt-get "${apt[@]}" -qq download "$@" >&2
		for deb in *.deb; do
			dpkg-deb --fsys-tarfile "$deb" | tar -x --keep-directory-symlink -C ..
		done
		rm -r "$root.new/debs"
		mv "$root.new" "$root"
	) 9>"$root.lock"
	echo "$root"
}

# linux_needed_by PACKAGE PATTERN: its dependencies that are called linux-PATTERN.
linux_needed_by() {
	apt-cache "${apt[@]}" depends "$1" | sed -n "s/^ *Depends: \(linux-$2\)$/\1/p"
}

# newest_release SERIES FLAVOUR: the highest that has headers. A metapackage can
# name a release that has left the archive.
newest_release() {
	apt-cache "${apt[@]}" search --names-only "^linux-headers-${1//./\\.}\.[0-9]" |
		sed -En "s/^linux-headers-([0-9.]+(-[0-9]+|\+deb[0-9]+)-$2) .*/\1/p" |
		sort -V | tail -n 1 | grep . || die "Debian has no headers of Linux $1 for $2"
}

# debian_kernel SERIES [ARCH FLAVOUR]: set $release to Debian's newest kernel of that
# series, by default for amd64, and $kernel_root to a directory with its image,
# modules and headers.
debian_kernel() {
	local arch=${2:-amd64} apt image headers common kbuild

	apt_for "$arch"
	release=$(newest_release "$1" "${3:-amd64}")
	headers=linux-headers-$release
	common=$(linux_needed_by "$headers" 'headers-.*')
	kbuild=$(linux_needed_by "$headers" 'kbuild-.*')
	# A signed image comes later than its headers, and only for some architectures.
	image=linux-image-$release-unsigned
	apt-cache "${apt[@]}" pkgnames "$image" | grep -qxF "$image" || image=${image%-unsigned}

	if [ "$arch" = amd64 ]; then
		kernel_root=$(unpacked amd64 "$image" "$headers" "$common" "$kbuild")
		return
	fi

	# These headers are used where they lie, with programs that run on this machine.
	kernel_root=$(unpacked "$arch" "$image" "$headers" "$common")
	ln -sfn "$(unpacked amd64 "$kbuild")/usr/lib/$kbuild" "$kernel_root/usr/lib/$kbuild"
	echo "include $kernel_root/usr/src/$common/Makefile" >"$kernel_root/usr/src/$headers/Makefile"
}
