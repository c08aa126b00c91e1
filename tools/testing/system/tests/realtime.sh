# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154
# Urgent reads on PREEMPT_RT: Debian's own kernel for 32-bit ARM.

# shellcheck source=tools/testing/system/qemu.sh
. "$SYSTEM/qemu.sh"
need qemu-user libc6-armhf-cross xz-utils

debian_kernel 6.12 armhf rt-armmp
echo "# Linux $release"
mkdir "$MODULES"
for module in spi-nor jffs2 zlib_deflate; do
	xzcat "$(find "$kernel_root/usr/lib/modules" -name $module.ko.xz)" >"$MODULES/$module.ko"
done

# Debian's modpost knows the device tables of its own architecture only.
kbuild=linux-kbuild-${release%-rt-armmp}
cat >"$kernel_root/modpost" <<END
#!/bin/sh
exec qemu-arm -L /usr/arm-linux-gnueabihf \\
	"$(unpacked armhf "$kbuild")/usr/lib/$kbuild/scripts/mod/modpost.real-lsb-32" "\$@"
END
chmod +x "$kernel_root/modpost"

prepare_qemu armhf "$kernel_root/usr/src/linux-headers-$release" MODPOST="$kernel_root/modpost"
qemu_suite "$kernel_root/boot/vmlinuz-$release"
