# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154
# The module on an image that has busybox alone, as the packages for Buildroot,
# Yocto and OpenWrt make one. Each case of guest/busybox.sh gets a boot of its own.

# make_image PARAMETER...
make_image() {
	rm -rf image
	mkdir -p image/{bin,dev,lib,mnt,proc,run,sys}
	cp "$busybox" image/bin
	cp -r "$GUEST/lib/modules" image/lib
	install "$SYSTEM/guest/busybox-init.sh" image/init
	install "$SYSTEM/guest/busybox.sh" image/test
	"$TOP/tools/packaging/install-in-image.sh" "$WORK/image" /lib "$@"
}

# boot CASE PARAMETER...
boot() {
	make_image "${@:2}"
	timeout --foreground -k 5 120 "$kernel_dir/linux" mem=128M uml_dir="$GUEST" \
		time-travel=inf-cpu con=null con0=null,fd:1 panic=-1 rootfstype=hostfs \
		rootflags="$WORK/image" rw init=/init END=poweroff CASE="$1" 2>&1 |
		tee console.log || :
	has console.log 'The test reached its end.'
	! grep -aE 'WARNING:|BUG:|Oops' console.log || die "the kernel complained"
}

test_spi_nor_module() {
	boot "$@"
}

test_spi_nor_built_in() {
	boot "$@"
}

# What the Yocto layer does to a finished image.
test_image_guard() {
	local setting=image/etc/modprobe.d/spi-nor25-no-new-locks.conf

	make_image
	DPKG_ROOT=image LIBDIR=/lib "$TOP/tools/packaging/first-install.sh" image
	[ ! -e $setting ]
	touch image/lib/libubootenv.so.0
	DPKG_ROOT=image LIBDIR=/lib "$TOP/tools/packaging/first-install.sh" image
	has $setting 'options spi-nor25 no_new_locks=1'
}

busybox=$(unpacked amd64 busybox-static)/usr/bin/busybox
prepare_guest 6.12
check image_guard
check spi_nor_module softdep_is_not_enough
check spi_nor_module loads_first
check spi_nor_module moves
check spi_nor_module parameters no_new_locks=1 erase_size=32K

switch_kernel 6.12 CONFIG_MTD_SPI_NOR=y
check spi_nor_built_in moves
check spi_nor_built_in late_controller
check spi_nor_built_in parameters no_new_locks=1 erase_size=32K
check spi_nor_built_in extra_part_stays
check spi_nor_built_in extra_part_moves extra_parts=1
check spi_nor_built_in mounted
check spi_nor_built_in open
check spi_nor_built_in override
