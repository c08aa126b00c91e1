# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034
# Inside the guest: load modules/guest-clock.c, whose files are then in $TIMERS.

TIMERS=/sys/kernel/debug/clock

modprobe guest-clock tick_get_device="0x$(sed -n '/ tick_get_device$/ { s/ .*//p; q }' /proc/kallsyms)"
