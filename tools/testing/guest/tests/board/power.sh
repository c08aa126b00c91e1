# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Deep power-down, system suspend, the chips' own modes, and leaving the chip.

test_awake_by_default() {
	flash "$1"
	works
	sleep 10
	counted op_b9 0
	same "$(<"$SYSFS/power/control")" on
}
check awake_by_default w25q40cl

test_user_allows_sleep() {
	flash "$1"
	put "$SYSFS/power/autosuspend_delay_ms" 500
	put "$SYSFS/power/control" auto
	sleep 1
	state asleep 1
	works
	sleep 0.3
	state asleep 0
	sleep 1
	state asleep 1
	put "$SYSFS/power/control" on
	state asleep 0
	works
}
each_part user_allows_sleep

test_board_allows_sleep() {
	flash "$1" "linux,power-down-delay-ms = <$2>;"
	sleep 0.1
	state asleep 1
	works
	sleep 0.1
	state asleep 1
}
check board_allows_sleep w25q16cl 20
check board_allows_sleep w25p10 0

test_high_performance_mode() {
	HZ=120000000 WIDTH=$2 CONTROLLER="linux,clock-hz = <120000000>;" \
		flash "$1" "linux,power-down-delay-ms = <500>;"
	state hpm "$3"
	sleep 1
	state asleep 1 hpm 0
	works
	state hpm "$3"
	unbind_driver
	state hpm 0
}
check high_performance_mode gd25q40c 4 1
check high_performance_mode gd25q40c 2 1
check high_performance_mode gd25q40c 1 0

test_qpi() {
	flash "$1" "linux,qpi; linux,power-down-delay-ms = <500>;"
	logged "read 4-4-4, program 4-4-4"
	# Data that has no FFh at the ends of its first page, which would not be sent.
	RANDOM=1
	works
	state qpi 1
	contains "$(<"$CHIP/log")" "02 010040 192 4-4-4"
	DATA=sample gives "300 0" otp-write 0 300 lock 0 65536
	cmp -n 300 sample "$CHIP/otp"
	status_is 0x24
	sleep 1
	state asleep 1 qpi 0
	works
	state qpi 1
}
check qpi en25q40a

test_qpi_refused() {
	WIDTH=$2 flash "$1" "linux,qpi; ${3:+$3;}"
	logged "linux,qpi refused"
	works
	counted op_38 0
}
check qpi_refused en25q40a 4 broken-flash-reset
check qpi_refused en25q40a 2
check qpi_refused w25q40cl 4

test_qpi_ignored() {
	board "$1" "linux,qpi;"
	put "$CHIP/ignore_opcode" 38
	bind_driver
	logged "does not answer in QPI"
	works
}
check qpi_ignored en25q40a

# system_suspend PART LOSES_POWER [PROPERTY...]
test_system_suspend() {
	local before

	flash "$1" "${3:+linux,$3;} ${4:+linux,$4-delay-ms = <5000>;}"
	put "$BUS/off_in_suspend" "$2"
	works
	before=$(<"$CHIP/state")$(<"$CHIP/status")
	suspend_and_resume
	same "$(<"$CHIP/state")$(<"$CHIP/status")" "$before" "the chip's state"
	works
	counted nv_status_writes 0 op_b9 "$(($# == 4))"
}
each_part system_suspend 1
check system_suspend w25q40cl 0
check system_suspend en25q40a 1 qpi
check system_suspend en25q40a 0 qpi power-down

# The board has given the flash to another master, and a read has found it gone.
test_absent_chip_allows_suspend() {
	WIDTH=1 board "$1"
	bind_driver "${2-}"
	put "$CHIP/switched_away" 1
	mtd-call "$MTD" read 0 16
	suspend_and_resume
	put "$CHIP/switched_away" 0
	works
}
check absent_chip_allows_suspend w25q40cl
check absent_chip_allows_suspend w25q40cl spi-nor

test_qpi_is_left_for_suspend() {
	flash "$1" "linux,qpi;"
	clear_counters
	suspend_and_resume
	contains "$(head -n 1 "$CHIP/log")" "ff 000000 0 4"
}
check qpi_is_left_for_suspend en25q40a

# While the power was off, /WP went low: QE cannot be set again.
test_resume_on_fewer_lines() {
	board "$1"
	put "$CHIP/status" 0x80
	bind_driver
	put "$CHIP/wp" 0
	put "$BUS/off_in_suspend" 1
	suspend_and_resume
	clear_counters
	works
	seen 3b 02
}
check resume_on_fewer_lines w25q40cl

test_nothing_wears() {
	local round

	board "$1"
	put "$BUS/off_in_suspend" 1
	for ((round = 0; round < 20; round++)); do
		bind_driver
		suspend_and_resume
		gives 0 unlock 0 "$(part_size "$1")"
		unbind_driver
	done
	counted nv_status_writes 0
}
check nothing_wears w25q40cl
check nothing_wears gd25q40c
check nothing_wears en25q40a
check nothing_wears w25p40

# flash_with_supply PART: a regulator switches the GPIO $LINE.
flash_with_supply() {
	gpio_line
	overlay "vcc { compatible = \"regulator-fixed\"; regulator-name = \"flash\";
		gpio = <$GPIO 0>; enable-active-high; phandle = <0x600>; };"
	same "$(<"$LINE")" 0
	flash "$1" "vcc-supply = <$(phandle_of vcc)>;"
}

test_vcc_supply() {
	flash_with_supply "$1"
	same "$(<"$LINE")" 1

	put "$TRACING/events/regulator/enable" 1
	suspend_and_resume
	put "$TRACING/events/regulator/enable" 0
	contains "$(<"$TRACING/trace")" "regulator_disable: name=flash"
	same "$(<"$LINE")" 1
	works
	unbind_driver
	same "$(<"$LINE")" 0
}
check vcc_supply w25q40cl

# The suspend turns back at once. The JV's datasheet asks for 100 us without power.
test_supply_stays_off_for_tpwd() {
	flash_with_supply "$1"
	put "$TRACING/trace_clock" mono
	put "$TRACING/events/regulator/enable" 1
	put /sys/module/suspend/parameters/pm_test_delay 0
	suspend_and_resume
	put /sys/module/suspend/parameters/pm_test_delay 5
	put "$TRACING/events/regulator/enable" 0
	holds "$(awk '/regulator_disable_complete: name=flash/ { off = $(NF - 2) }
		/regulator_enable: name=flash/ && off { printf "%.0f", ($(NF - 2) - off) * 1e6 }' \
		"$TRACING/trace") >= 100"
}
check supply_stays_off_for_tpwd w25q128jv

shut_down() {
	put /sys/kernel/debug/calls/shutdown "$DEVICE"
}

# left_ready PART unbind_driver|shut_down asleep|erasing [PROPERTY]
test_left_ready() {
	flash "$1" "linux,power-down-delay-ms = <10>; ${4:+linux,$4;}"
	printf boot >"$CHIP/array"
	sleep 0.1
	state asleep 1
	if [ "$3" = erasing ]; then
		mtd-call "$MTD" erase 65536 65536 >result &
		sleep 0.05
		state busy 1
	fi
	"$2"
	at_rest
	wait
	[ "$3" != erasing ] || same "$(<result)" 0
	sleep 1
	raw '03 00 00 00 r4'
	same "$(<"$CHIP/raw")" 626f6f74
}

for how in unbind_driver shut_down; do
	for doing in asleep erasing; do
		check left_ready w25q16cl $how $doing
		check left_ready gd25q40c $how $doing
		check left_ready w25p20 $how $doing
		check left_ready en25q40a $how $doing qpi
	done
done
