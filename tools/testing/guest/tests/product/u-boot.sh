# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The real U-Boot on the simulated chip: what it does to a lock, and the manual's commands.

# shellcheck source=tools/testing/guest/lib/product.sh
. "$TOP/tools/testing/guest/lib/product.sh"
# shellcheck source=tools/testing/guest/lib/u-boot.sh
. "$TOP/tools/testing/guest/lib/u-boot.sh"

suite_needs u-boot || return 0

# In the third status byte of a JV.
WPS=0x04

# The lower 12 MiB of a W25Q128JV are all but its upper quarter.
LOWER_12M=$((QE | CMP | SRP0 | BP2 | BP0))

default_u_boot_boots() {
	switch_on
	clear_counters
	U_BOOT=default sandbox >u-boot.log
}

test_default_erases_the_lock() {
	product "$1"
	default_u_boot_boots
	statuses "$UNLOCKED"
	counted nv_status_writes 1
	forget_kernel_log
	bind_driver
	statuses "$LOCKED"
	counted nv_status_writes $((1 + WRITES_PER_LOCK))
	fails_with "printed '1'" replay factory first-boot
}

# U-Boot clears only the first status byte, and CMP alone locks everything.
default_locks_everything() {
	statuses "$LOWER_12M"
	logged "uses CMP"
	default_u_boot_boots
	statuses "QE | CMP"
	forget_kernel_log
	bind_driver
	logged CONFIG_SPI_FLASH_UNLOCK_ALL
}

test_lock_range_mends_cmp() {
	product_board "$1" 's/0x0 0x80000/0x0 0xc00000/'
	bind_driver
	default_locks_everything
	statuses "$LOWER_12M"
}

test_log_names_the_cure_for_cmp() {
	product_board "$1" /lock-range/d
	bind_driver
	choose protected_range 0x0-0xbfffff
	default_locks_everything
	statuses "QE | CMP"
	logged protected_range
	choose protected_range 0x0-0xbfffff
	statuses "$LOWER_12M"
}

# quad_board [SED_SCRIPT]
quad_board() {
	sed -n -e "${1-}" -e '/flash@0/,/^\t};/p' "$TOP/dts/quad-board.dtsi" >node
	controller w25q16cl "$(<node)"
}

# U-Boot reads on four lines, for which it stores QE.
test_quad_board() {
	quad_board
	noise image 65536
	cat image >"$CHIP/array"
	bind_driver
	switch_on
	u_boot 'sf probe && sf read 100000 0 10000 && save hostfs - 100000 read.bin 10000'
	cmp image read.bin
	seen 6b
	statuses "QE | TB | BP1 | BP0"
}

test_quad_board_needs_the_fallback() {
	quad_board 's/, "jedec,spi-nor"//'
	fails_with "(error -19)" u_boot 'sf probe'
}

# locked_chip PART STATUS: it holds an old bootloader, and u-boot.img is a new one.
locked_chip() {
	WIDTH=${WIDTH:-1} board "$1"
	noise old.img 100000
	noise u-boot.img 100000 2
	cat old.img >"$CHIP/array"
	preset "$2"
}

# updates BLOCK...: those blocks of the manual and then "sf update" write the new bootloader.
updates() {
	replay_in_u_boot u-boot.img updating "$@" sf-update
	cmp -n 100000 u-boot.img "$CHIP/array"
}

# The manual warns of this: "sf update" succeeds, and nothing has changed.
update_is_lost() {
	replay_in_u_boot u-boot.img updating sf-update
	cmp -n 100000 old.img "$CHIP/array"
	chip_refused_writes
}

chip_refused_writes() {
	grep -qE 'protected|locked' "$CHIP/violations"
	put "$CHIP/violations" ''
}

test_sspi_volatile() {
	locked_chip "$1" "$2"
	updates sspi-volatile
	counted nv_status_writes 0
	status_is "($2)" status_nv
}

test_sspi_on_four_lines() {
	WIDTH=4 locked_chip "$1" "QE | TB | BP2"
	REWRITE=s/010000/010002/ updates sspi-volatile
	statuses QE "QE | TB | BP2"
}

test_sspi_stored() {
	locked_chip "$1" "SRP0 | TB | BP1"
	update_is_lost
	updates sspi-stored
	statuses 0
}

# U-Boot's flash code knows no W25P, but its node does not call for that code.
test_sspi_on_a_w25p() {
	COMPATIBLE='"winbond,w25p40"' locked_chip "$1" "SRP0 | BP2"
	replay_in_u_boot u-boot.img updating sspi-stored
	statuses 0
}

test_sspi_on_an_unknown_chip() {
	locked_chip "$1" "TB | BP1"
	fails_with "unrecognized JEDEC id bytes" replay_in_u_boot u-boot.img updating sspi-volatile
	statuses "TB | BP1"
	remove_board
	COMPATIBLE="\"$2,$1\"" locked_chip "$1" "TB | BP1"
	replay_in_u_boot u-boot.img updating sspi-volatile
	statuses 0 "TB | BP1"
}

store_wps() {
	put "$CHIP/status3" "$(printf 0x%x $(($(<"$CHIP/status3") | WPS)))"
	switch_on
}

test_sspi_blocks() {
	locked_chip "$1" QE
	store_wps
	update_is_lost
	updates sspi-blocks
	same "$(<"$CHIP/block_locks")" none
}

test_sspi_31h() {
	locked_chip "$1" "CMP | BP0"
	put "$CHIP/traits" refuses-second-byte
	updates sspi-31h
	statuses 0 "CMP | BP0"
}

test_spi_mem_only() {
	local U_BOOT_SPI=sandbox,spidev-mem-only

	product "$1"
	switch_on
	new_image u-boot.img u-boot 4
	fails_with "Error -38 during SPI transaction" \
		replay_in_u_boot u-boot.img updating sspi-volatile
	statuses "$LOCKED"
	replay_in_u_boot u-boot.img updating sf-protect sf-update
	has_image u-boot u-boot.img
	switch_on
	bind_driver
	statuses "$LOCKED"
	counted nv_status_writes $((1 + WRITES_PER_LOCK))
}

test_sf_protect_cannot_clear_cmp() {
	locked_chip "$1" "$LOWER_12M"
	u_boot 'sf probe && sf protect unlock 0 0x1000000'
	statuses "QE | CMP"
}

# On a controller without sspi, for a chip that U-Boot cannot unlock.
test_unlock_in_linux_first() {
	local U_BOOT_SPI=sandbox,spidev-mem-only

	product "$1"
	replay factory unlock
	switch_on
	new_image u-boot.img u-boot 4
	replay_in_u_boot u-boot.img updating sf-update
	has_image u-boot u-boot.img
	bind_driver
	statuses "$LOCKED"
}

test_saves_once_wps_is_cleared() {
	product_board "$1"
	store_wps
	contains "$(u_boot 'setenv owner Ada && saveenv')" OK
	same "$(grep -ca owner=Ada "$CHIP/array")" 0
	chip_refused_writes

	bind_driver
	choose protection_scheme range
	switch_on
	holds "!($(<"$CHIP/status3") & WPS)"
	u_boot 'setenv owner Ada && saveenv'
	bind_driver
	same "$(fw_printenv owner)" owner=Ada
	statuses "$LOCKED"
}

check default_erases_the_lock w25q16cl
check default_erases_the_lock w25q128jv
check lock_range_mends_cmp w25q128jv
check log_names_the_cure_for_cmp w25q128jv
check quad_board
check quad_board_needs_the_fallback
check sspi_volatile w25q16cl 'SRP0|TB|BP2'
check sspi_volatile w25q128jv LOWER_12M
check sspi_on_four_lines w25q16cl
check sspi_stored en25q40a
check sspi_on_a_w25p w25p40
check sspi_on_an_unknown_chip w25q40cl winbond
check sspi_on_an_unknown_chip gd25q40c gigadevice
check sspi_blocks w25q128jv
check sspi_31h w25q16jv-m
check spi_mem_only w25q16cl
check spi_mem_only w25q128jv
check sf_protect_cannot_clear_cmp w25q128jv
check unlock_in_linux_first en25q40a
check saves_once_wps_is_cleared w25q128jv
