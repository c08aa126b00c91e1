#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# A prompt in a kernel with a simulated chip. Its clock is the real one.
set -euo pipefail
# shellcheck source=tools/testing/guest/host.sh
. "$(dirname "$0")/host.sh"

check_part
prepare_guest "${KERNEL:-6.12}"
cat >"$GUEST/shell.sh" <<END
rmmod spi-norsim
modprobe spi-norsim part=${PART:=w25q16cl} modalias=spi-nor25
modprobe spi-nor25
echo 'A simulated $PART is /dev/mtd0. You can write in this directory, and read your own files'
echo 'at their usual paths. "exit" leaves.'
PS1='guest:\w# ' exec setsid -wc bash --norc -i <>/dev/tty0 >&0 2>&0
END
REAL_CLOCK=1 CONSOLE=fd:0,fd:1 TIME_LIMIT=0 boot_guest "$GUEST/shell.sh" TERM="${TERM:-dumb}"
