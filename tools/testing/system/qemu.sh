# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# QEMU guests that run cases as a guest suite does, with the simulator.

need cpio kmod rsync squashfs-tools
ROOT=$WORK/root
MODULES=$WORK/modules

# choose_machine ARCH: for one of Debian's architectures, set the $qemu command,
# its $console, the prefix $cross of the compiler, and the kernel's $kernel_arch.
choose_machine() {
	case $1 in
	armhf)
		need qemu-system-arm gcc-arm-linux-gnueabihf libc6-dev-armhf-cross
		# "highmem" is about devices above 4 GiB, which these kernels cannot reach.
		qemu=(qemu-system-arm -M 'virt,highmem=off' -cpu cortex-a15 -smp 2 -m 2G)
		console=ttyAMA0 cross=arm-linux-gnueabihf- kernel_arch=arm
		;;
	s390x)
		need qemu-system-misc gcc-s390x-linux-gnu libc6-dev-s390x-cross
		qemu=(qemu-system-s390x -m 512M)
		console=ttysclp0 cross=s390x-linux-gnu- kernel_arch=s390
		;;
	amd64)
		need qemu-system-x86 gcc libc6-dev
		# Without ACPI the kernel finds one processor in each socket.
		qemu=(qemu-system-x86_64 -smp '2,sockets=2' -m 1G)
		console=ttyS0 cross='' kernel_arch=x86_64
		;;
	esac
}

add_userland() {
	local userland

	userland=$(unpacked "$1" bash-static busybox-static diffutils mtd-utils libc6 libgcc-s1)
	rsync -a --exclude={/usr/share,gconv} "$userland/" "$ROOT"
	ln -s bash-static "$ROOT/bin/bash"
	build_programs "$ROOT/bin" "${cross}gcc"
	mkdir -p "$ROOT"/{busybox,dev,proc,run,sys}
	install "$SYSTEM/guest/qemu-init.sh" "$ROOT/init"
	# The KUnit suite counts the cases in the sources.
	rsync -rm --include={'*/','*.sh','*-test.c'} --exclude='*' "$TOP/" "$ROOT/source"
}

# Files that do not compress, so that each read of them is a read of the flash.
add_samples() {
	mkdir -p "$ROOT/samples/tree"
	head -c 65536 /dev/urandom >"$ROOT/samples/tree/file"
	mksquashfs "$ROOT"/samples/{tree,squashfs} -b 4096 -quiet -no-progress
}

# prepare_qemu ARCH KERNEL_DIR [MAKE_ARGUMENT...]: fill $ROOT. The guest gets our
# modules, and those that are in $MODULES already.
prepare_qemu() {
	local release

	choose_machine "$1"
	add_userland "$1"
	add_samples
	build_modules "$2" "$MODULES" ARCH="$kernel_arch" CROSS_COMPILE="$cross" \
		CONFIG_SPI_NORSIM=m "${@:3}"
	release=$(cut -d'"' -f2 "$2/include/generated/utsrelease.h")
	touch "$MODULES"/modules.{order,builtin,builtin.modinfo}
	mkdir -p "$ROOT/lib/modules"
	mv "$MODULES" "$ROOT/lib/modules/$release"
	depmod -b "$ROOT" "$release"
}

# add_kernel_modules KERNEL_DIR: of a kernel from build.sh.
add_kernel_modules() {
	mkdir -p "$MODULES"
	sed "s|^|$1/|; s/\.k\?o$/.ko/" "$1/modules.order" | xargs cp -t "$MODULES"
}

# qemu_suite IMAGE [KERNEL_ARGUMENT...]: run the cases of guest/$SUITE.sh. An oops
# ends the guest, since the task that died may have left the chip taken.
qemu_suite() {
	local arguments=("console=$console" loglevel=1 oops=panic panic=-1 "SUITE=$SUITE"
		"ONLY=$ONLY" "VERBOSE=${VERBOSE-}" "SOAK=${SOAK-}" "SEED=${SEED-}"
		TOP=/source "SYSTEM=/source${SYSTEM#"$TOP"}" "${@:2}")

	(cd "$ROOT" && find . | cpio --quiet -o -H newc -R 0:0) >initramfs
	timeout --foreground "${TIME_LIMIT:-3600}" "${qemu[@]}" -nographic -nic none -no-reboot \
		-kernel "$1" -initrd initramfs -append "${arguments[*]}" 2>&1 |
		sed -u 's/\r//g' | tee console.log | sed -unE '/^(ok|not ok|skip|#) /p' || :
	grep -aq "^end $SUITE" console.log && return
	# Dumps would crowd out the lines that say why.
	grep -avE '^(ok|not ok|skip|#) |Register r|( [0-9a-f]{8}){4}' console.log |
		tail -n 50 | sed 's/^/# /'
	return 1
}
