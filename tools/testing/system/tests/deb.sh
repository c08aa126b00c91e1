# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2016
# The package: lintian, installing it, and using it on Debian's own kernel.

# shellcheck source=tools/testing/system/install.sh
. "$SYSTEM/install.sh"
need debhelper dh-dkms

test_lintian() {
	need lintian
	"$TOP/tools/packaging/deb.sh" "$WORK" | xargs lintian --fail-on error,warning
}

test_cross() {
	need qemu-user
	DEB_HOST_ARCH=armhf "$TOP/tools/packaging/deb.sh" "$WORK"
	dpkg-deb -f nor25ctl_*_armhf.deb Depends | grep -E '^libc6(:armhf)? '
	dpkg-deb -x nor25ctl_*_armhf.deb cross
	qemu-arm -L /usr/arm-linux-gnueabihf cross/usr/bin/nor25ctl --version
}

# add_program ROOT PROGRAM: copy one of this machine's, with its libraries.
add_program() {
	ldd "$2" | grep -o '/[^ ]*' | xargs cp -L --parents -t "$1" "$2"
}

test_linux() {
	local root=$WORK/root-$1

	need qemu-system-x86 mtd-utils
	manual getting-started deb >commands
	manual uninstalling remove-deb >removal
	on_debian "$1" '
		echo "APT::Get::Assume-Yes true; APT::Install-Recommends false;" >/etc/apt/apt.conf.d/99test
		touch /etc/fw_env.config
		. /mnt/commands
		modprobe -c | grep -x "options spi_nor25 no_new_locks=1"
		installed spi-nor25
		has_rules
		[ "$(nor25ctl --version)" = "nor25ctl $(dpkg-query -Wf \${Version} spi-nor25-dkms)" ]
		dpkg -L nor25ctl | grep /man8/nor25ctl.8
		dpkg -L spi-nor25-dkms | tar -cf /mnt/installed.tar /usr/lib/modules --no-recursion -T -
		. /mnt/removal
		[ -z "$(find /usr/lib/{modules/,udev,modprobe.d} /usr/src /etc/modprobe.d -name "*spi-nor25*")" ]'

	mkdir -p "$root"/{bin,sbin}
	tar -xf installed.tar -C "$root"
	ln -s usr/lib "$root/lib"
	cp "$(unpacked amd64 busybox-static)/usr/bin/busybox" "$root/bin"
	add_program "$root" /sbin/modprobe
	add_program "$root" /usr/sbin/flash_erase
	add_program "$root" /usr/bin/flock
	cp "$SYSTEM/guest/debian.sh" "$root/test"
	manual getting-started try-it >"$root/try-it"
	manual getting-started first-mount >"$root/first-mount"
	run_qemu "$root" x86_64 -m 512M -kernel "$kernel_root/boot/vmlinuz-$release" \
		-append 'console=ttyS0 panic=-1'
	has console.log "Linux version $release"
	has console.log 'spi-nor25 spi0.0: w25q16cl, 2048 KiB'
}

check lintian
check cross
check linux 6.1
check linux 6.12
