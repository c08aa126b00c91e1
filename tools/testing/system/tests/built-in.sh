# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154
# The driver added to a kernel tree, and built in.

add=$TOP/tools/packaging/add-to-kernel.sh
firmware=$CACHE/root-image
mapfile -t root_options < <(manual root-on-flash config)
root_kernel=(6.12 "${root_options[@]}" CONFIG_SPI_NORSIM=y
	'CONFIG_EXTRA_FIRMWARE="root.jffs2"' "CONFIG_EXTRA_FIRMWARE_DIR=\"$firmware\"")

# The image is linked into the kernel, so it is replaced only if it differs.
make_root_image() {
	mkdir -p root/{bin,dev,proc,sys} "$firmware"
	cp "$(unpacked amd64 busybox-static)/usr/bin/busybox" root/bin
	install "$SYSTEM/guest/busybox-init.sh" root/init
	cat >root/test <<-'END'
		grep ' / jffs2 rw' /proc/mounts
		readlink /sys/bus/spi/devices/*/driver | grep '/spi-nor25$'
		[ -z "$(cat /proc/modules)" ]
		echo "written at run time" >/note
		sync
		echo 3 >/proc/sys/vm/drop_caches
		grep -aq 'written at run time' /note
		grep -x 'violations 0' /sys/kernel/debug/spi-norsim/*/cs0/stats
		grep '^programmed_bytes [1-9]' /sys/kernel/debug/spi-norsim/*/cs0/stats
	END
	sh -ec "$(manual root-on-flash image) --faketime"
	cmp -s root.jffs2 "$firmware/root.jffs2" || cp root.jffs2 "$firmware"
}

# On the few files that it edits, as hard links to the ones it must not change.
test_adds_to_a_tree() {
	local source files=(drivers/{mtd,spi}/{Kconfig,Makefile} drivers/mtd/spi-nor/core.c)

	source=$("$TOP/tools/testing/kernel/build.sh" --source "$1")
	mkdir "original-$1"
	(cd "$source" && cp --parents "${files[@]}" "$WORK/original-$1")
	cp -al "original-$1" "tree-$1"
	refuses 'not a kernel source tree' "$add" .

	manual getting-started add-to-kernel >commands
	(cd "$TOP" && KERNEL_SOURCE=$WORK/tree-$1 sh -e "$WORK/commands")
	grep -A1 SPI_NOR25 "tree-$1/drivers/mtd/Makefile" | grep -F '+= spi-nor/'
	[ ! -e "tree-$1/drivers/spi/spi-norsim" ]

	"$add" --simulator "tree-$1"
	has "tree-$1/drivers/spi/Kconfig" spi-norsim/Kconfig
	cp -al "tree-$1" "once-$1"
	"$add" --simulator "tree-$1"
	[ -z "$(find "tree-$1" -type f -links 1)" ]

	echo stale >"once-$1/drivers/mtd/spi-nor25/core.c"
	"$add" "tree-$1"
	cmp {"tree-$1","$TOP"}/drivers/mtd/spi-nor25/core.c
	has "once-$1/drivers/mtd/spi-nor25/core.c" stale
	for file in "${files[@]}"; do
		cmp {"original-$1","$source"}/"$file"
	done
}

# The files of the first layout lay side by side, in both the driver and the fixups.
test_leaves_nothing_stale() {
	local source tree file

	source=$("$TOP/tools/testing/kernel/build.sh" --source 6.12)
	for tree in fresh updated; do
		mkdir $tree
		(cd "$source" && cp -r --parents Makefile drivers/{mtd,spi}/{Kconfig,Makefile} \
			drivers/mtd/spi-nor include/linux/mtd/spi-nor.h "$WORK/$tree")
		"$add" --fixups $tree
		"$add" --simulator $tree
	done
	for file in mtd/spi-nor25/{queue.c,protect.h,winbond.c,kunit/old-test.c} spi/spi-norsim/work.c; do
		echo stale >"updated/drivers/$file"
	done
	echo stale >updated/drivers/mtd/spi-nor/nor25-shared.c

	"$add" --simulator updated
	diff -r fresh updated
}

test_root_on_flash() {
	local options

	read -ra options < <(manual root-on-flash command-line)
	timeout --foreground -k 5 300 "$kernel_dir/linux" mem=128M uml_dir="$GUEST" \
		time-travel=inf-cpu con=null con0=null,fd:1 panic=-1 init=/init END=poweroff \
		spi_norsim.part=w25q16cl spi_norsim.image=root.jffs2 spi_norsim.name=flash \
		'mtdparts=flash:-(rootfs)' "${options[@]}" 2>&1 | tee console.log || :
	has console.log 'w25q16cl, 2048 KiB, erase 64 KiB'
	has console.log 'Mounted root (jffs2 filesystem)'
	has console.log 'The test reached its end.'
}

check adds_to_a_tree 6.1
check adds_to_a_tree 6.12
check leaves_nothing_stale

prepare_guest 6.12
make_root_image
switch_kernel "${root_kernel[@]}"
check root_on_flash
guest_suite link-order SPI_NOR=m

switch_kernel "${root_kernel[@]}" CONFIG_MTD_SPI_NOR=y
guest_suite link-order SPI_NOR=y
