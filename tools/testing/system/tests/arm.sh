# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# 32-bit ARM: a controller driver and a chip model that are not ours, and the memory used.

need qemu-system-arm device-tree-compiler rsync
cross=(ARCH=arm CROSS_COMPILE=arm-linux-gnueabihf-)
kernel=$("$TOP/tools/testing/kernel/build.sh" 6.12-arm)
build_modules "$kernel" "$WORK/root" "${cross[@]}"

# jffs2_on_aspeed LINES_OUT: the controller accepts data out on four lines, and sends it on one.
test_jffs2_on_aspeed() {
	local source=$kernel/source userland

	userland=$(unpacked armhf busybox-static mtd-utils libc6 libgcc-s1)
	mkdir -p root/{bin,sbin,lib}
	cp "$userland/usr/bin/busybox" root/bin
	cp "$userland/usr/sbin/flash_erase" root/sbin
	cp "$userland"/usr/lib/arm-linux-gnueabihf/{ld-linux-armhf.so.3,libc.so.6,libgcc_s.so.1} root/lib
	cp "$kernel/drivers/mtd/spi-nor/spi-nor.ko" root
	cp "$SYSTEM/guest/arm.sh" root/test
	cpp -nostdinc -undef -x assembler-with-cpp -DTX_WIDTH="$1" -I "$source/arch/arm/boot/dts" \
		-I "$source/include" "$SYSTEM/guest/ast2600.dts" | dtc -q -o board.dtb -

	run_qemu root arm -M ast2600-evb,spi-model=s25fl016k -m 2G -dtb board.dtb \
		-kernel "$kernel/arch/arm/boot/zImage" -append 'earlycon=uart8250,mmio32,0x1e784000
		keep_bootcon vmalloc=800M maxcpus=1 panic=-1 printk.time=0 slab_debug=U,kmalloc-*'
	grep -aE 'spi-nor spi.*probe with driver spi-nor failed' console.log
	has console.log 'using fewer lines'
	grep -am1 'w25q16cl, 2048 KiB.* read 1-1-[12], program 1-1-1,' console.log | sed 's/^/# /' >&3
}

# at_most BYTES LIMIT WHAT
at_most() {
	echo "# $3: $1 bytes, of at most $2" >&3
	(($1 <= $2))
}

# From the last boot above.
test_memory_for_each_chip() {
	grep -a '^allocated ' console.log | tee allocations
	has allocations nor25_alloc
	at_most "$(awk '{ sum += $2 * $3 } END { print sum }' allocations)" \
		$((8 * 1024)) "memory for a chip"
}

check jffs2_on_aspeed 1
check jffs2_on_aspeed 4
check memory_for_each_chip
