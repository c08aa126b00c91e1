#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Measure our driver and the kernel's spi-nor on the same simulated chips, print
# the tables, and draw the manual's chart.
#
# usage: [KERNEL=newest] [PART=w25q40cl] [CLOCK=coarse,late] [WORK=write,erase]
#        [ROWS=file] run.sh
#
# PART, CLOCK and WORK narrow the run, and then the chart is left alone. ROWS names
# a file in which to keep the raw figures.
set -euo pipefail
shopt -s inherit_errexit
# shellcheck source=tools/testing/guest/host.sh
. "$(dirname "$0")/../testing/guest/host.sh"

CLOCKS=ideal,coarse,late
WORKS=read,write,erase,plans,reader,mount,commands,log,slow,everyday,unlocks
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

# host_seconds SECTORS ROUNDS: the CPU time that this machine spends on unlocks.sh.
host_seconds() {
	local TIMEFORMAT='%3U %3S' log=$GUEST/unlocks.log

	{ time boot_guest "$TOP/tools/bench/unlocks.sh" SECTORS="$1" ROUNDS="$2" \
		</dev/null >"$log" 2>&1 || :; } 2>&1 | awk '{ print $1 + $2 }'
	grep -qa "^$2 rounds done" "$log" || die "the unlocks failed: $(tail "$log")"
}

# Computing takes no simulated time, so this is measured from outside, less a guest that
# does no round. It runs alone, since a neighbour on the other processor would slow it.
measure_unlocks() {
	local sectors rounds idle busy

	say "Measuring the host's CPU time"
	for sectors in 400 4000; do
		rounds=$((40000 / sectors))
		idle=$(host_seconds $sectors 0)
		busy=$(host_seconds $sectors $rounds)
		echo "host ours w25q128jv unlock-$sectors $busy $idle $rounds"
	done >"$GUEST/out/host.rows"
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

[[ ,$WORK, != *,unlocks,* || ,$PART, != *,w25q128jv,* ]] || measure_unlocks

[ -z "${ROWS-}" ] || cat "$GUEST"/out/*.rows >"$ROWS"
cd "$TOP/tools/bench"
awk -v chart="$chart" -v release="$release" -f limits.awk -f figures.awk -f chart.awk \
	-f report.awk "$GUEST"/out/*.rows
