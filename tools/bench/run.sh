#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Measure our driver and the kernel's spi-nor on the same simulated chips, print
# the tables, and draw the manual's chart.
#
# usage: [KERNEL=newest] [PART=w25q40cl] [CLOCK=coarse,late] [WORK=write,erase] run.sh
#
# PART, CLOCK and WORK narrow the run, and then the chart is left alone.
set -euo pipefail
# shellcheck source=tools/testing/guest/host.sh
. "$(dirname "$0")/../testing/guest/host.sh"

CLOCKS=ideal,coarse,late
WORKS=read,write,erase,plans,reader,mount,commands,log,slow
MEASURED=w25q40cl,w25q16cl,gd25q40c,en25q40a,w25p10,w25p20,w25p40,w25q128jv

# check_choice NAME CHOSEN ALL: both are lists with commas.
check_choice() {
	local choice

	for choice in ${2//,/ }; do
		[[ ,$3, == *,"$choice",* ]] || die "no $1 '$choice': choose from $3"
	done
}

# measure CLOCK
measure() {
	local options=()

	[ "$1" != coarse ] || options=(highres=off)
	say "Measuring on the $1 clock"
	boot_guest "$TOP/tools/bench/measure.sh" "${options[@]}" CLOCK="$1" PART="$PART" \
		WORK="$WORK" </dev/null >"$GUEST/$1.log" 2>&1 || :
}

chart=$TOP/Documentation/performance.svg
[ -z "${PART-}${CLOCK-}${WORK-}" ] || chart=
check_part
check_choice clock "${CLOCK:=$CLOCKS}" $CLOCKS
check_choice work "${WORK:=$WORKS}" $WORKS
check_choice part "${PART:=$MEASURED}" $MEASURED

prepare_guest "${KERNEL:-newest}"
release=$(<"$kernel_dir/include/config/kernel.release")
cp "$GUEST/lib/modules/$release/spi-nor.ko" "$GUEST/spi-nor-4k.ko"
build_spi_nor_64k

for clock in ${CLOCK//,/ }; do
	while [ "$(jobs -rp | wc -l)" -ge "$(nproc)" ]; do
		wait -n
	done
	measure "$clock" &
done
wait
for clock in ${CLOCK//,/ }; do
	[ -e "$GUEST/out/$clock.done" ] || die "the $clock clock failed: $(tail "$GUEST/$clock.log")"
done

cd "$TOP/tools/bench"
awk -v chart="$chart" -v release="$release" -f limits.awk -f figures.awk -f chart.awk \
	-f report.awk "$GUEST"/out/*.rows
