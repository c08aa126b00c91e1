# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The probe line, the module's version, the tracepoints and the debugfs report.

test_probe_line() {
	board w25q16cl
	put "$CHIP/status" 0x0024
	bind_driver
	same "$(dmesg -t | grep ^spi-nor25)" "spi-nor25 $DEVICE: w25q16cl, 2048 KiB, erase 4 KiB, \
read 1-1-4, program 1-1-1, 25000 kHz, protected 0x000000-0x00ffff"
}
check probe_line

test_module_version() {
	board w25q16cl
	bind_driver
	same "PACKAGE_VERSION=\"$(cat /sys/module/spi_nor25/version)\"" \
		"$(grep ^PACKAGE_VERSION= "$TOP/dkms.conf")"
}
check module_version

test_tracepoints() {
	local trace

	WIDTH=1 flash w25q40cl
	put "$TRACING/events/spi_nor25/enable" 1
	mtd-time "$MTD" erase 0x20000 4096 0 100000
	gives "10 0" write 0x120 10 lock 0x70000 0x10000
	put "$TRACING/events/spi_nor25/enable" 0
	trace=$(<"$TRACING/trace")
	contains "$trace" "nor25_erase: $DEVICE addr=0x020000 len=4096"
	contains "$trace" "nor25_suspend: $DEVICE addr=0x020000 len=4096"
	contains "$trace" "nor25_program: $DEVICE addr=0x000120 len=10"
	contains "$trace" "nor25_write_status: $DEVICE status=0x0084 non-volatile"
}
check tracepoints

test_report() {
	local report

	board w25q40cl
	put "$CHIP/status" 0x4844
	bind_driver
	gives "0 300" erase 0x7f000 4096 write 0x7f000 300
	report=$(<"/sys/kernel/debug/spi-nor25/$DEVICE")
	contains "$report" "status: 4a44 BUSY=0 WEL=0 BP=1 TB=0 SEC=1 CMP=1 SRP0=0 SRP1=0 QE=1 SUS=0 LB=1"
	contains "$report" "protected: 0x000000-0x07efff"
	contains "$report" $'erases: 4K=1 32K=0 64K=0 chip=0\nprograms: 2\n'

	put "$CHIP/power" off
	report=$(<"/sys/kernel/debug/spi-nor25/$DEVICE")
	contains "$report" "error -6"
	contains "$report" "part: w25q40cl"
}
check report
