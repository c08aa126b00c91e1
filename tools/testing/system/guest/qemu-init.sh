#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Process 1 of a guest from qemu.sh: run the cases of $SUITE.sh, and end the machine.

export PATH=/usr/sbin:/usr/bin:/busybox LC_ALL=C TMPDIR=/run/tmp

/bin/busybox mount -t proc proc /proc
/bin/busybox --install -s /busybox
mount -t sysfs sysfs /sys
mount -t debugfs debugfs /sys/kernel/debug
mount -t devtmpfs devtmpfs /dev
ln -s /proc/self/fd /dev/fd
mkdir /run/tmp
mkfifo /run/never
# The firmware may have left a line unfinished.
echo

# What a case writes to descriptor 3 is shown even if it passes.
cd /run/tmp && bash -c '. "$SYSTEM/guest/qemu-lib.sh"; . "$SYSTEM/guest/$SUITE.sh"; end_suite' 3>&1

# This waits until the console has sent everything.
stty onlcr
reboot -f
