# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Inside the guest: $ROUNDS times, unlock $SECTORS sectors of a locked W25Q128JV one by
# one, as flash_erase -u does, and then lock the chip again.
set -eu

# shellcheck source=tools/testing/guest/lib/board.sh
. "$TOP/tools/testing/guest/lib/board.sh"

board w25q128jv 'linux,no-new-locks;'
echo 0x021c >"$CHIP/status"
echo 0 >"$CHIP/time_percent"
bind_driver

calls=()
for ((sector = 1; sector <= SECTORS; sector++)); do
	calls+=(unlock $((sector * 4096)) 4096)
done
for ((round = 0; round < ROUNDS; round++)); do
	[[ $(mtd-call "$MTD" "${calls[@]}" lock 0 0x1000000) != *E* ]] || exit
done
echo "$round rounds done"
