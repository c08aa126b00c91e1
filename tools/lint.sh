#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# checkpatch on all C, kernel-doc on the driver, shellcheck on all scripts, W=1 on four
# kernels, sparse on the driver, the simulator and nor25ctl, Sphinx on the manual and groff on
# the manual page. Any warning fails.
set -euo pipefail
# shellcheck source=tools/testing/guest/host.sh
. "$(dirname "$0")/testing/guest/host.sh"

need git sparse shellcheck rsync python3-sphinx groff-base
cd "$TOP"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

files() {
	git ls-files -z --cached --others --exclude-standard -- "$@"
}

scripts=$(tools/testing/kernel/build.sh --source 6.12)/scripts

say "kernel-doc"
mapfile -d '' sources < <(files 'drivers/mtd/*.[ch]' 'include/*.h')
"$scripts/kernel-doc" -none -Wall -Werror "${sources[@]}"
awk -f tools/undocumented.awk "${sources[@]}"

say "checkpatch"
checkpatch=("$scripts/checkpatch.pl"
	--strict --no-tree --quiet --no-summary --terse --show-types --file)
stand_ins=(tools/nor25ctl/include tools/testing/system/nor25ctl/kernel-stubs.h)
array_macros=(tools/nor25ctl/layout.h tools/testing/system/nor25ctl/properties.c)
files '*.[ch]' ':!compat/compat.h' "${stand_ins[@]/#/:!}" "${array_macros[@]/#/:!}" |
	xargs -0 -n 8 -P "$(nproc)" "${checkpatch[@]}"
# Its macros stand in for the kernel's, and must take the same arguments.
"${checkpatch[@]}" --ignore MACRO_ARG_REUSE compat/compat.h
# So do these, in programs. They also define the very macros that checkpatch asks for.
files "${stand_ins[@]}" | xargs -0 "${checkpatch[@]}" \
	--ignore MACRO_ARG_REUSE,MACRO_ARG_UNUSED,PREFER_DEFINED_ATTRIBUTE_MACRO,BIT_MACRO,ARRAY_SIZE
# A macro that loops over an array, or picks from one, has to name it twice.
"${checkpatch[@]}" --ignore MACRO_ARG_REUSE,MACRO_ARG_PRECEDENCE "${array_macros[@]}"

say "sparse and groff, on nor25ctl"
make -s -C tools/nor25ctl sparse
groff -man -ww -z tools/nor25ctl/nor25ctl.8 2>&1 | tee "$scratch/warnings"
[ ! -s "$scratch/warnings" ] || die "groff is not silent"

say "shellcheck"
files '*.sh' '*.init' '*.init.in' .ci/run tools/packaging/{spi-nor25-handover,debian/p*rm} |
	xargs -0 shellcheck -x

for kernel in 5.10-headers 6.1-headers 6.12 newest-headers; do
	say "W=1, on Linux ${kernel%-headers}"
	kernel_dir=$(tools/testing/kernel/build.sh "$kernel")
	tools/testing/kernel/compile.sh "$kernel_dir" "$scratch/$kernel" ARCH=um
done

# Debian 12's sparse is too old for the newest kernels.
for kernel in ${KERNEL:-6.12}; do
	say "sparse and W=1, on Linux $kernel"
	kernel_dir=$(tools/testing/kernel/build.sh "$kernel")
	# sparse does not see the end of a guard(), which the kernel's inline helpers for
	# driver_override use. deferral.c takes no spinlock of its own.
	build_modules "$kernel_dir" "$scratch" ARCH=um CONFIG_SPI_NORSIM=m W=1 C=2 \
		KCFLAGS=-Werror 2>&1 | sed '/deferral\.c:.* context imbalance /d' |
		tee "$scratch/warnings"
	[ ! -s "$scratch/warnings" ] || die "the build is not silent"

	# What sparse says of the kernel's own files in that module does not count.
	(build_fixups "$kernel_dir" "$scratch" ARCH=um W=1 C=2 KCFLAGS=-Werror) \
		2>"$scratch/warnings" || die "$(<"$scratch/warnings")"
	! grep -E '/nor25-|/spi-nor25/[a-z0-9-]+\.[ch]' "$scratch/warnings" ||
		die "the build of the fixups is not silent"
done

say "Sphinx"
sphinx-build -q -W -n -C -D project=spi-nor25 -D highlight_language=none \
	-d "$scratch/trees" Documentation "${MANUAL:-$scratch/html}"
