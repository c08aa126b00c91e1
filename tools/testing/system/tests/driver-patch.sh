# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The built-in driver as a series of patches.

need git patch

# make_series KERNEL: as the manual says, into build/driver-patches.
make_series() {
	manual getting-started driver-patch >commands
	(cd "$TOP" && KERNEL_SOURCE=$(source_of "$1") BUILD=$WORK/build sh -e "$WORK/commands")
}

# small_tree KERNEL DIRECTORY: as much of its source as the series touches.
small_tree() {
	mkdir "$2"
	(cd "$(source_of "$1")" &&
		cp --parents drivers/mtd/{Kconfig,Makefile,spi-nor/core.c} "$WORK/$2")
}

test_applies() {
	local patch

	make_series "$1"
	small_tree "$1" "added-$1"
	cp -r "added-$1" "patched-$1"
	cp -r "added-$1" "git-$1"
	"$TOP/tools/packaging/add-to-kernel.sh" "added-$1"

	for patch in build/driver-patches/*; do
		patch -d "patched-$1" -p1 --fuzz=0 <"$patch"
	done
	diff -r "added-$1" "patched-$1"

	export GIT_{AUTHOR,COMMITTER}_{NAME,EMAIL}=test
	(cd "git-$1" && git init -q && git add . && git commit -qm start &&
		git am --whitespace=error ../build/driver-patches/*)
	diff -r -x .git "added-$1" "git-$1"
}

# The macros of compat.h stand in for the kernel's, and must take the same arguments.
# ENOTSUPP is never returned, only recognised: older controllers refuse with it.
test_checkpatch() {
	make_series 6.12
	"$(source_of 6.12)/scripts/checkpatch.pl" --strict --no-tree \
		--ignore MACRO_ARG_REUSE,ENOTSUPP build/driver-patches/*
}

# From the test kernel's objects. kbuild compiles a file again if its command
# differs, and that names the source. The tree is hard links, which patch replaces.
test_builds_at_every_step() {
	local original base patch

	make_series 6.12
	original=$(source_of 6.12)
	base=$("$TOP/tools/testing/kernel/build.sh" 6.12)
	cp -al "$original" linux
	cp -a "$base" objects
	find objects -name '.*.cmd' \
		-exec sed -i "s|$original|$WORK/linux|g; s|$base|$WORK/objects|g" {} +

	for patch in build/driver-patches/*; do
		patch -d linux -p1 <"$patch"
		linux/scripts/config --file objects/.config -e MTD_SPI_NOR25 -m MTD_SPI_NOR25_KUNIT_TEST
		make -s -C linux O="$WORK/objects" ARCH=um PAHOLE=false \
			-j"$(nproc)" olddefconfig all 2>&1 | tee log
		! grep -E 'drivers/mtd/.*warning' log || die "${patch##*/} brings a warning"
	done
	has objects/System.map nor25_probe
	[ -e objects/drivers/mtd/spi-nor25/kunit/spi-nor25-kunit.ko ]
}

test_refusals() {
	refuses 'set KSRC' make -C "$TOP" driver-patch
	refuses 'not a kernel source tree' make -C "$TOP" driver-patch KSRC="$WORK"
	small_tree 6.12 has-it
	"$TOP/tools/packaging/add-to-kernel.sh" has-it
	refuses 'has files of spi-nor25 already' make -C "$TOP" driver-patch KSRC="$WORK/has-it"
}

check refusals
check checkpatch
for kernel in ${KERNEL:-5.10 6.12 newest}; do
	check applies "$kernel"
done
check builds_at_every_step
