# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# "make shell": at its prompt, with piped commands, and with a devicetree node.

# shellcheck source=tools/testing/guest/lib/transcript.sh
. "$TOP/tools/testing/guest/lib/transcript.sh"

CHIP='/sys/kernel/debug/spi-norsim/*/cs0'

fail() {
	die "$@"
}

# shell COMMANDS [VARIABLE=VALUE...]
shell() {
	make -sC "$TOP" shell "${@:2}" <<<"$1"
}

test_piped_commands() {
	shell $'cat /sys/class/mtd/mtd0/size\necho complaint >&2\necho last' PART=w25p20 >out 2>err
	[ "$(<out)" = $'262144\nlast' ]
	has err complaint
	refuses 'Error 3' shell 'exit 3'
	refuses 'the guest stopped early' shell power-off
}

# The keys are sent once the prompt is there, as a person would do.
test_prompt() {
	local tries=600

	: >screen
	{
		until grep -q 'guest:.*# ' screen || ! ((tries--)); do
			sleep 0.5
		done
		echo 'cat /sys/class/mtd/mtd0/size; exit'
	} | timeout 400 script -qefc "make -sC '$TOP' shell" screen
	has screen 2097152
}

test_manual() {
	build_nor25ctl build
	PROMPT='$ ' REWRITE="s|make -s|make -sC $TOP|; s|DTS=|&$WORK/|" replay simulator shell
}

# The W25P's datasheet: BP0 locks the top 64 KiB of a W25P40.
test_node() {
	shell "cat /sys/class/mtd/mtd{0,1}/name; echo \$((\$(cat $CHIP/status_nv) & 0x1c))" \
		PART=w25p40 DTS=dts/w25p-board.dtsi >out
	[ "$(<out)" = $'data\ncalibration\n4' ]
}

# A volatile lock is gone after the manual's power cycle, and the data is still there.
test_power_cycle() {
	shell "printf data >/dev/mtd0
		echo 1 >/sys/class/mtd/mtd0/device/spi-nor25/volatile_protection
		flash_lock /dev/mtd0
		echo live \$((\$(cat $CHIP/status) & 0x1c ? 1 : 0))
		$(manual simulator power-cycle)
		echo live \$((\$(cat $CHIP/status) & 0x1c ? 1 : 0))
		head -c 4 /dev/mtd0" >out
	[ "$(<out)" = $'live 1\ncycle\nlive 0\ndata' ]
}

test_bad_input() {
	refuses 'there is no file missing.dtsi' shell : DTS=missing.dtsi
	echo '&qspi { };' >other.dtsi
	refuses 'must add a flash node to &spi0' shell : DTS="$WORK/other.dtsi"
	echo '&spi0 { };' >empty.dtsi
	refuses 'The driver has taken no chip' shell nor25ctl DTS="$WORK/empty.dtsi"
}

# On a busy machine the guest miscalibrates udelay(), which then returns early; "lpj" does the
# same. The read takes 671 ms of bus time, and the chip must not be left that far in the future.
test_short_delays() {
	prepare_guest "${KERNEL:-6.12}"
	cat >"$GUEST/commands" <<-'END'
		rmmod spi-norsim
		modprobe spi-norsim part=w25q16cl bus_width=1 clock_hz=25000000
		modprobe spi-nor25
		dd if=/dev/mtd0 of=/dev/null bs=64K
		dd if=/dev/zero of=/dev/mtd0 bs=4K count=1 &&
			cmp -n 4096 /dev/zero /sys/kernel/debug/spi-norsim/*/cs0/array &&
			echo 'The data is on the chip.'
	END
	REAL_CLOCK=1 boot_guest "$GUEST/commands" lpj=10000 </dev/null 2>&1 | tee console.log || :
	has console.log 'The data is on the chip.'
}

check piped_commands
check prompt
check manual
check node
check power_cycle
check bad_input
check short_delays
