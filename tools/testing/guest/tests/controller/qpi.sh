# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# linux,qpi on controllers that get widths wrong: writes work, and no chip is stranded.

# shellcheck source=tools/testing/guest/lib/quirks.sh
. "$TOP/tools/testing/guest/lib/quirks.sh"

leave_by_unbind() { unbind_driver; }
leave_by_reboot() { put /sys/kernel/debug/calls/shutdown "$DEVICE"; }

# qpi_board QUIRK|OPCODE: the controller has that quirk, or lacks that opcode.
qpi_board() {
	if ((${#1} == 2)); then
		with_quirks none "linux,missing-opcodes = [$1];"
	else
		with_quirks "$1"
	fi
	flash en25q40a 'linux,qpi; linux,power-down-delay-ms = <50>;'
}

test_used_where_it_works() {
	qpi_board "$1"
	works
	state qpi 1
	contains "$(<"$CHIP/log")" "02 010040 192 4-4-4"
}
check used_where_it_works none
check used_where_it_works dummy-holds-level

test_not_stranded() {
	qpi_board "$1"
	works
	sleep 0.1
	works
	suspend_and_resume
	works
	"leave_by_$2"
	at_rest
	# Finding out takes a command that the controller garbles.
	[ "$1" = none ] || forgive_violations
	counted nv_status_writes 0
}
for controller in none width-from-data width-needs-address opcode-on-one-line \
	no-wide-address dummy-of-8-clocks ff 38; do
	check not_stranded $controller unbind
	check not_stranded $controller reboot
done
