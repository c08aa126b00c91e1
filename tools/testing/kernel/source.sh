# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Where the source of a test kernel comes from. See build.sh. U-Boot's comes the same way.

# unpack COMMAND...: make $source from the uncompressed tarball that COMMAND prints.
unpack() {
	mkdir -p "$CACHE/source"
	(
		flock 9
		[ ! -d "$source" ] || exit 0
		say "Unpacking $source"
		mkdir -p "$source.new"
		"$@" | tar -x -C "$source.new" --strip-components=1 && mv "$source.new" "$source"
	) 9>"$source.lock"
}

# name_source DEBIAN_VERSION
name_source() {
	version=${1//[~+]/_}
	source=$CACHE/source/$version
}

# installed_source SERIES: for those that Debian 12 has.
installed_source() {
	need "linux-source-$1" xz-utils
	name_source "$(dpkg-query -W -f '${Version}' "linux-source-$1")"
	unpack xzcat "/usr/src/linux-source-$1.tar.xz"
}

# private_apt PROGRAM ARGUMENT...: with the lists in $apt, not the machine's.
private_apt() {
	"$1" -qq -o Dir::Etc::SourceList="$apt/sources.list" -o Dir::Etc::SourceParts=- \
		-o Dir::State::Lists="$apt/lists" -o Dir::State::Status=/dev/null \
		-o Dir::Cache="$apt" -o Acquire::Languages=none \
		-o APT::Sandbox::User="$(id -un)" "${@:2}"
}

# The address of the archive from which this machine gets Debian.
debian_mirror() {
	# shellcheck disable=SC2016
	apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p
}

# read_suites deb|deb-src SUITE...
read_suites() {
	local keyring=/usr/share/keyrings/debian-archive-keyring.gpg mirror suite

	mirror=$(debian_mirror)
	if [ -z "$mirror" ]; then
		as_root apt-get -qq update >&2
		mirror=$(debian_mirror)
	fi
	for suite in "${@:2}"; do
		echo "$1 [signed-by=$keyring] $mirror $suite main"
	done >"$apt/sources.list"
	mkdir -p "$apt/lists/partial"
	private_apt apt-get update >&2
}

# tarball_of PACKAGE
tarball_of() {
	(cd "$apt" && private_apt apt-get download "$1" >&2) &&
		dpkg-deb --fsys-tarfile "$apt/$1"_*.deb | tar -xO "./usr/src/$1.tar.xz" | xzcat
}

# fetch_source SUITE...: unpack the highest series that they have, and print its version.
fetch_source() (
	apt=$(mktemp -d)
	trap 'rm -rf "$apt"' EXIT

	read_suites deb "$@"
	package=$(private_apt apt-cache pkgnames linux-source- | sort -V | tail -n 1)
	[ -n "$package" ] || exit
	name_source "$(private_apt apt-cache show --no-all-versions "$package" |
		sed -n 's/^Version: //p')"
	unpack tarball_of "$package" && echo "$version"
)

# recorded_source NAME COMMAND...: set $source to what COMMAND has unpacked from Debian's
# archive. The archive is asked once in 30 days, and its silence is no obstacle.
recorded_source() {
	local record=$CACHE/source/$1.version

	need debian-archive-keyring xz-utils
	mkdir -p "$CACHE/source"
	(
		flock 9
		[ -z "$(find "$record" -mtime -30 2>/dev/null)" ] ||
			[ ! -d "$CACHE/source/$(<"$record")" ] || exit 0
		say "Looking for the source of '$1' in Debian's archive"
		if "${@:2}" >"$record.new"; then
			mv "$record.new" "$record"
		fi
		touch -c "$record"
	) 9>"$record.lock"
	[ -s "$record" ] && name_source "$(<"$record")"
}

# archived_source NAME SUITE...: for the kernels that only other releases of Debian have.
archived_source() {
	recorded_source "$1" fetch_source "${@:2}" ||
		die "cannot get Linux ($1): set KERNEL to the path of a source tree"
}

# own_source PATH
own_source() {
	[ -f "$1/arch/um/Kconfig" ] || die "$1 is not a kernel source tree"
	source=$(realpath "$1")
	version=$(cksum <<<"$source" | cut -d' ' -f1)
}

# find_source KERNEL: set $source, and $version to a name for it.
find_source() {
	case $1 in
	*/*) own_source "$1" ;;
	5.10) archived_source 5.10 bullseye ;;
	6.1 | 6.12) installed_source "$1" ;;
	newest) archived_source newest trixie-backports sid ;;
	*) die "no test kernel '$1': choose 5.10, 6.1, 6.12, newest, or a path with a /" ;;
	esac
}
