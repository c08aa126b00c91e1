# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154
# nor25ctl under the sanitizers, with other compilers, and on busybox alone.
# The guest suites in the folder nor25ctl test it on chips.

TOOL=$TOP/tools/nor25ctl
DRIVER=$TOP/drivers/mtd/spi-nor25
PLAN=(plan --part w25q128jv --lock u-boot '260k(u-boot)ro,128k(env),1000@1m(odd),5g(data)')

# kernel_functions FILE NAME...: print their definitions, from the kernel's source.
kernel_functions() {
	local name

	for name in "${@:2}"; do
		sed -n "/^[a-z].*[ *]$name(/,/^}/p" "$linux/$1" | grep . || die "no $name() in $1"
	done
}

# The program frees nothing, so leaks do not count, and each seed gets a process of its own.
test_properties() {
	local linux seed seeds=4 sources=() source
	local flags=(-O1 -g '-fsanitize=address,undefined' -fno-sanitize-recover=all -D_GNU_SOURCE)

	[ -z "${SOAK-}" ] || seeds=100
	linux=$(source_of 6.12)
	{
		kernel_functions lib/kstrtox.c _parse_integer_fixup_radix _parse_integer_limit
		kernel_functions lib/vsprintf.c simple_strntoull simple_strtoull
		kernel_functions lib/cmdline.c memparse
		grep -v '^#include' "$linux/drivers/mtd/parsers/cmdlinepart.c"
	} >kernel.c
	cc "${flags[@]}" -w -I. -c "$SYSTEM/nor25ctl/judge.c"

	for source in layout locks map mtdparts node part request resize text util word; do
		sources+=("$TOOL/$source.c")
	done
	cc "${flags[@]}" -Wall -Wextra -Werror -I"$TOOL" -I"$TOOL/include" -I"$TOP/include" \
		-I"$DRIVER" -o properties "$SYSTEM/nor25ctl/properties.c" judge.o "${sources[@]}" \
		"$DRIVER"/lib/protect.c "$DRIVER"/parts/*.c

	for ((seed = ${SEED:-1}; seed < ${SEED:-1} + seeds; seed++)); do
		echo "seed $seed"
		ASAN_OPTIONS=detect_leaks=0 ./properties $seed 20000
	done
}

# build DIRECTORY MAKE_ARGUMENT...
build() {
	make -s -C "$TOP" nor25ctl O="$WORK/$1" CFLAGS='-O2 -Werror' "${@:2}"
}

# plans_alike COMMAND...: that build of the program says what the native one does.
plans_alike() {
	build native
	refuses 'smallest change' native/nor25ctl "${PLAN[@]}"
	cp refusal expected
	refuses 'smallest change' "$@" "${PLAN[@]}"
	cmp refusal expected
}

# cross ARCH TRIPLET QEMU: one is 32-bit and the other big-endian.
test_cross() {
	need "gcc-$2" "libc6-dev-$1-cross" qemu-user
	build "$1" CROSS_COMPILE="$2-" LDFLAGS=-static
	plans_alike "qemu-$3" "$1/nor25ctl"
}

# OpenWrt's C library. Debian's wrapper for it leaves out the kernel's headers.
test_musl() {
	need musl-tools
	mkdir -p headers
	ln -sf /usr/include/{linux,mtd,asm-generic,"$(cc -print-multiarch)"/asm} headers
	build musl CC=musl-gcc CPPFLAGS="-idirafter $WORK/headers" LDFLAGS=-static
	plans_alike musl/nor25ctl
}

test_busybox() {
	prepare_guest 6.12
	mkdir -p image/{bin,dev,lib,proc,sys}
	cp "$(unpacked amd64 busybox-static)/usr/bin/busybox" "$GUEST/bin/nor25ctl" image/bin
	cp -r "$GUEST/lib/modules" image/lib
	install "$SYSTEM/guest/busybox-init.sh" image/init
	cat >image/test <<-'END'
		modprobe spi-norsim part=w25q16cl modalias=spi-nor25 boot_size=0x40000
		modprobe spi-nor25
		nor25ctl protect boot
		grep -x 0x002c /sys/kernel/debug/spi-norsim/*/cs0/status_nv
		nor25ctl | grep '^boot .* locked  *locked$'
		nor25ctl | grep '^OTP: *3 regions of 256 bytes; locked: none'
	END
	timeout --foreground -k 5 120 "$kernel_dir/linux" mem=128M uml_dir="$GUEST" \
		time-travel=inf-cpu con=null con0=null,fd:1 panic=-1 rootfstype=hostfs \
		rootflags="$WORK/image" rw init=/init END=poweroff 2>&1 | tee console.log || :
	has console.log 'The test reached its end.'
}

check properties
check cross armhf arm-linux-gnueabihf arm
check cross s390x s390x-linux-gnu s390x
check musl
check busybox
