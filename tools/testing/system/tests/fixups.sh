# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The three ways to get the fixups into the kernel's spi-nor.

# shellcheck source=tools/testing/system/install.sh
. "$SYSTEM/install.sh"

need git patch
core=drivers/mtd/spi-nor
add=$TOP/tools/packaging/add-to-kernel.sh

# small_tree KERNEL DIRECTORY: as much of its source as the fixups look at.
small_tree() {
	mkdir "$2"
	(cd "$(source_of "$1")" && cp -r --parents Makefile $core drivers/mtd/{Kconfig,Makefile} \
		include/linux/mtd/spi-nor.h "$WORK/$2")
}

# follow NAME KERNEL_SOURCE [KERNEL_BUILD]: run that block of the manual.
follow() {
	manual fixups "$1" >commands
	(cd "$TOP" && KERNEL_SOURCE=$2 KERNEL_BUILD=${3-} BUILD=$WORK/build ARCH=um \
		sh -e "$WORK/commands")
}

test_module() {
	local source kernel

	source=$(source_of "$1")
	kernel=$("$TOP/tools/testing/kernel/build.sh" "$1")
	rm -rf build
	touch started
	follow module "$source" "$kernel"
	has build/fixups/spi-nor.ko w25q40cl
	[ "$(modinfo -F name build/fixups/spi-nor.ko)" = spi_nor ]
	[ -z "$(find "$source/$core" "$source/include/linux/mtd" "$kernel" -type f -newer started)" ]
}

# shellcheck disable=SC2016
test_debian_headers() {
	{ manual fixups module && manual fixups install; } >commands
	small_tree 6.12 debian-source
	on_debian 6.12 '
		KERNEL_SOURCE=/mnt/debian-source KERNEL_BUILD=/usr/src/linux-headers-$(uname -r)
		. /mnt/commands
		installed spi-nor
		grep -aq w25q40cl "$(modinfo -k "$(uname -r)" -n spi-nor)"'
}

test_tree() {
	small_tree "$1" "original-$1"
	cp -al "original-$1" "tree-$1"
	follow add "$WORK/tree-$1"
	diff -r "original-$1/$core" "$(source_of "$1")/$core"
	diff -r "original-$1" "tree-$1" >changes || :
	[ "$(grep -c '^> ' changes) $(grep -c '^< ' changes)" = '7 0' ]

	cp -al "tree-$1" "once-$1"
	"$add" --fixups "tree-$1"
	[ -z "$(find "tree-$1" -type f -links 1)" ]
}

test_patches() {
	local source patch

	source=$(source_of "$1")
	follow patch "$source"
	# ENOTSUPP is never returned, only recognised: older controllers refuse with it.
	"$source/scripts/checkpatch.pl" --strict --no-tree --ignore ENOTSUPP build/patches/*.patch

	small_tree "$1" "added-$1"
	cp -r "added-$1" "patched-$1"
	cp -r "added-$1" "git-$1"
	"$add" --fixups "added-$1"
	for patch in build/patches/*.patch; do
		patch -d "patched-$1" -p1 --fuzz=0 <"$patch"
	done
	diff -r "added-$1" "patched-$1"

	export GIT_{AUTHOR,COMMITTER}_{NAME,EMAIL}=test
	(cd "git-$1" && git init -q && git add . && git commit -qm start && git am ../build/patches/*)
	diff -r -x .git "added-$1" "git-$1"
}

# One kernel with both drivers, and with the KUnit suites that come with the fixups.
built_in() (
	prepare_guest "$1"
	FIXUPS=1 switch_kernel "$1" CONFIG_MTD_SPI_NOR{,25,_NOR25_KUNIT_TEST}=y
	guest_suite fixups KERNEL="$1"
)

test_refusals() {
	local kernel

	kernel=$("$TOP/tools/testing/kernel/build.sh" 6.12)
	refuses 'set KSRC' make -C "$TOP" patch
	refuses 'not a kernel source tree' make -C "$TOP" fixups KSRC="$kernel"

	small_tree 6.12 other
	sed -i 's/^VERSION = .*/VERSION = 7/; s/^PATCHLEVEL = .*/PATCHLEVEL = 3/' other/Makefile
	refuses 'but KDIR is 6.12' make -C "$TOP" fixups KSRC="$WORK/other" KDIR="$kernel"

	sed -i 's/spi_nor_detect/vendor_detect/' other/$core/core.c
	refuses 'has been changed' "$add" --fixups other
	[ -z "$(find other -name '*nor25*')" ]
}

# lacks KERNEL HOOK...: each way in names them, and changes nothing.
test_lacks() {
	local tree=$WORK/old-$1 hook

	small_tree "$1" "old-$1"
	for hook in "${@:2}"; do
		refuses "$hook" "$add" --fixups "$tree"
		refuses "$hook" make -C "$TOP" patch KSRC="$tree"
		refuses "$hook" make -C "$TOP" fixups KSRC="$tree"
	done
	diff -r "$tree/$core" "$(source_of "$1")/$core"
}

test_goes_by_hooks_alone() {
	small_tree 6.12 vendor
	sed -i 's/^VERSION = .*/VERSION = 5/; s/^PATCHLEVEL = .*/PATCHLEVEL = 4/' vendor/Makefile
	"$add" --fixups vendor

	sed -i '/(\*ready)/d' vendor/$core/core.h
	refuses spi_nor_flash_parameter.ready "$add" --fixups vendor
	[ "$(grep -c '^  ' refusal)" = 1 ]
}

check refusals
check lacks 5.10 late_init ready spi_nor_otp_ops
check lacks 6.1 spi_nor_check_sfdp_signature SNOR_F_NO_WP
check goes_by_hooks_alone
check debian_headers
for kernel in ${KERNEL:-6.12 newest}; do
	check tree "$kernel"
	check patches "$kernel"
	check module "$kernel"
	[[ $SUITE/built_in != "$ONLY"* ]] || built_in "$kernel"
done
