#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# A shell in a kernel with a simulated chip. Its clock is the real one.
#
# usage: [PART=...] [DTS=FILE] [KERNEL=...] shell.sh [<COMMANDS]
#
# FILE is devicetree source that adds the chip's node to &spi0.
set -euo pipefail
# shellcheck source=tools/testing/guest/host.sh
. "$(dirname "$0")/host.sh"

# The node goes into the devicetree that the guest boots with, because an overlay would
# reverse the order of its partitions.
compile_devicetree() {
	dtc -q -o "$GUEST/base.dtb" - <<-END
		/include/ "$TOP/tools/testing/guest/base.dts"
		/ {
			spi0: norsim {
				compatible = "linux,spi-norsim";
				linux,parts = "$PART";
				#address-cells = <1>;
				#size-cells = <0>;
			};
		};
		/include/ "$(realpath -- "$DTS")"
	END
}

# Prints the guest's first commands, which load the driver.
print_set_up() {
	if [ -z "${DTS-}" ]; then
		echo "rmmod spi-norsim"
		echo "modprobe spi-norsim part=$PART modalias=spi-nor25"
	fi
	echo "modprobe spi-nor25"
	echo "[ -e /sys/class/mtd/mtd0 ] || echo 'The driver has taken no chip. See \"dmesg | tail\".'"
}

run_prompt() {
	cat >"$GUEST/shell.sh" <<-END
		$(print_set_up)
		echo 'The chip is a simulated $PART, and "nor25ctl" lists its MTD devices. You can write'
		echo 'in this directory, and read your own files at their usual paths. "exit" leaves.'
		PS1='guest:\w# ' exec setsid -wc bash --norc -i <>/dev/tty0 >&0 2>&0
	END
	CONSOLE=fd:0,fd:1 boot_guest "$GUEST/shell.sh" TERM="${TERM:-dumb}"
}

# The console would drop input that arrives before the guest's shell has started, so the
# commands and their results travel in files.
run_commands() {
	cat >"$GUEST/shell.sh" <<-END
		exec </dev/null >/run/out/stdout 2>/run/out/stderr
		{ $(print_set_up); } >&2
		bash "\$GUEST/commands"
		echo \$? >/run/out/status
	END
	printf '%s\n' "$commands" >"$GUEST/commands"
	touch "$GUEST"/out/{stdout,stderr}
	boot_guest "$GUEST/shell.sh" </dev/null >"$GUEST/console" 2>&1 || :
	cat "$GUEST/out/stdout"
	cat "$GUEST/out/stderr" >&2
	[ -s "$GUEST/out/status" ] || die "the guest stopped early:"$'\n'"$(tail -n 40 "$GUEST/console")"
	exit "$(<"$GUEST/out/status")"
}

check_part
: "${PART:=w25q16cl}"
[[ -z ${DTS-} || -f $DTS ]] || die "there is no file $DTS"
# Read the commands first, since a package's installation could consume them.
[ -t 0 ] || commands=$(cat)

prepare_guest "${KERNEL:-6.12}"
[ -z "${DTS-}" ] || compile_devicetree ||
	die "cannot compile $DTS, which must add a flash node to &spi0"
REAL_CLOCK=1 TIME_LIMIT=0
if [ -t 0 ]; then
	run_prompt
else
	run_commands
fi
