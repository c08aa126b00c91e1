# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The whole life of the manual's product, with the real U-Boot, SWUpdate, RAUC and flashrom.
# After each step, the simulated chip must have the right lock, data and count of stored
# status writes. Two of the parts run only with SOAK=1 or PART=...

# shellcheck source=tools/testing/guest/lib/updaters.sh
. "$TOP/tools/testing/guest/lib/updaters.sh"
# shellcheck source=tools/testing/guest/lib/u-boot.sh
. "$TOP/tools/testing/guest/lib/u-boot.sh"

suite_needs u-boot updaters || return 0

# The file "expected" is what the whole chip should hold.

# expect LABEL FILE
expect() {
	dd if="$2" of=expected bs=64K seek=$((${OFFSET[$1]} >> 16)) conv=notrunc status=none
}

# accept LABEL...: these partitions may have changed, in a way that the caller checks.
accept() {
	local label

	for label; do
		contents "$label" >partition.bin
		expect "$label" partition.bin
	done
}

# after STEP STATUS STORED_WRITES: the status is both the live and the stored one.
after() {
	echo "after $1"
	statuses "$2"
	counted nv_status_writes "$3"
	cmp expected "$CHIP/array"
	clear_counters
}

# variable_is NAME VALUE: in the environment that fw_printenv chooses, and in the chip.
variable_is() {
	same "$(fw_printenv "$1")" "$1=$2"
	accept env-a env-b
	holds "$({ contents env-a && contents env-b; } | tr '\0' '\n' | grep -cax "$1=$2") > 0"
}

# boot ROOT: from power-on through U-Boot, which counts the boot and chooses that root.
boot() {
	local count

	switch_on
	forget_kernel_log
	count=$(u_boot 'printenv bootcount')
	contains "$(sandbox)" "Booting root $1"
	bind_driver
	variable_is bootcount $((${count#*=} + 1))
	ROOT=$1
}

# plain_boot ROOT: with nothing to change, neither U-Boot nor Linux writes a status.
plain_boot() {
	switch_on
	counted nv_status_writes 0
	clear_counters
	boot "$1"
	counted op_01 0 op_31 0 op_11 0
	replay factory first-boot
	after "a boot" "$LOCKED" 0
}

# cut_power_in UPDATER FILE: the chip loses its power among the pages of that image. Up to
# 100 programs and erases come first, since the updater also writes the environment.
cut_power_in() {
	put "$CHIP/cut_after" $((100 + $(wc -c <"$2") / 256 / 3))
	! ("$1_install") >cut.log 2>&1 || fail "$1 succeeded without power"
	state powered 0
	switch_on
}

# is_half_written LABEL FILE: the partition begins as the file does, and lacks its end.
is_half_written() {
	cmp -n 4096 -i "0:${OFFSET[$1]}" "$2" "$CHIP/array"
	! (has_image "$1" "$2") >/dev/null 2>&1 || fail "the power cut came too late"
	accept "$1"
}

# with_data COMMAND...: the data partition is mounted on the directory "data" meanwhile.
with_data() {
	mkdir -p data
	mount -t jffs2 mtd:data data
	"$@"
	umount data
	accept data
}

provisioned_images() {
	expect u-boot u-boot.img
	expect factory factory.img
	expect root-a root.img
	variable_is bootcount 0
	with_data put data/log "$1"
}

provision() {
	blank expected "$(part_size "$1")"
	bind_driver
	after "the first probe" "$LOCKED" $WRITES_PER_LOCK
	replay factory unlock
	after "the factory's unlock" "$UNLOCKED" 1

	factory_files
	replay factory images
	provisioned_images new
	after "the images" "$UNLOCKED" 0

	if kernel_has otp-erase; then
		replay factory serial serial-lock
		# The EN25Q40A shows its OTP lock only in OTP mode.
		[ "$1" = en25q40a ] || LOCKED=$((LOCKED | LB1)) UNLOCKED=$((UNLOCKED | LB1))
		after "the serial number" "$UNLOCKED" 1
	fi
	replay factory lock
	after "the factory's lock" "$LOCKED" $WRITES_PER_LOCK
}

set_a_variable() {
	fw_setenv bootcount 0
	fw_setenv owner Ada
	variable_is owner Ada
	after fw_setenv "$LOCKED" 0

	plain_boot A
	variable_is bootcount 1
	variable_is owner Ada
}

# update_root UPDATER LABEL ROOT: the first try meets a power cut, and the old root boots.
update_root() {
	new_image root.img "$2" $((++seed))
	"$1_bundle" "$2"
	cut_power_in "$1" root.img
	is_half_written "$2" root.img
	accept env-a env-b
	after "a power cut in $1's update of $2" "$LOCKED" 0
	plain_boot "$ROOT"

	"$1_install"
	expect "$2" root.img
	accept env-a env-b
	after "$1's update of $2" "$LOCKED" 0
	plain_boot "$3"
}

new_bootloader() {
	new_image u-boot.img u-boot $((++seed))
}

# bootloader_updated_by NAME
bootloader_updated_by() {
	replay updating check
	expect u-boot u-boot.img
	after "$1's update of the bootloader" "$LOCKED" "$WRITES_PER_UPDATE"
	plain_boot "$ROOT"
}

update_bootloader() {
	new_bootloader
	"$1_bundle" u-boot
	"$1_install"
	accept env-a env-b
	bootloader_updated_by "$1"
}

update_by_hand() {
	new_bootloader
	replay updating flashcp
	bootloader_updated_by flashcp

	noise factory.img "${SIZE[factory]}" $((++seed))
	with_clock_running replay updating flashrom check
	expect factory factory.img
	# The EN25Q40A can protect its bootloader alone, so this needs no window and no test write.
	after "flashrom's update of the factory data" "$LOCKED" $((WRITES_PER_UPDATE ? 2 : 0))
	plain_boot "$ROOT"
}

# With both locked partitions unlocked, no window holds the chip's lock in place. On the
# EN25Q40A, the first unlock makes a window, and the second is stored.
cut_power_while_unlocked() {
	local status=$LOCKED writes=0

	((STATUS_AFTER_CUT == LOCKED)) || status=$UNLOCKED writes=2
	flash_unlock /dev/mtd0
	flash_unlock /dev/mtd1
	holds "!($(<"$CHIP/status") & (BP2 | BP1 | BP0))"
	put "$CHIP/power" off
	switch_on
	after "a power cut with everything unlocked" "$status" "$writes"
	boot "$ROOT"
	after "the boot after that" "$LOCKED" $((status == LOCKED ? 0 : WRITES_PER_LOCK))
}

# Only a part with volatile status bits is still locked afterwards.
cut_bootloader_update() {
	new_bootloader
	"$1_bundle" u-boot
	cut_power_in "$1" u-boot.img
	is_half_written u-boot u-boot.img
	accept env-a env-b
	after "a power cut in $1's update of the bootloader" \
		"$STATUS_AFTER_CUT" "$WRITES_BEFORE_CUT"
}

# A part that the power cut has left unlocked is locked again at the next boot.
boot_after_repair() {
	boot "$ROOT"
	after "the boot after the repair" "$LOCKED" $((STATUS_AFTER_CUT != LOCKED))
}

repair_from_u_boot() {
	local blocks=(sf-update)

	((STATUS_AFTER_CUT != LOCKED)) || blocks=(sspi-volatile sf-update)
	replay_in_u_boot u-boot.img updating "${blocks[@]}"
	switch_on
	expect u-boot u-boot.img
	after "the repair from U-Boot" "$STATUS_AFTER_CUT" 0
	boot_after_repair
}

# On a locked chip, flashrom stores an unlock, and then the old status.
repair_with_a_programmer() {
	expect u-boot u-boot.img
	cp expected image.bin
	REWRITE+="; s/spidev0.0/spidev${DEVICE#spi}/" \
		with_spidev with_clock_running replay updating programmer
	after "the repair with a programmer" "$STATUS_AFTER_CUT" \
		$((STATUS_AFTER_CUT == LOCKED ? 2 : 0))
	boot_after_repair
}

# The factory writes all the images anew, and the serial number stays.
provision_again() {
	with_data grep -qx new data/log
	factory_files
	noise factory.img "${SIZE[factory]}" $((++seed))
	replay factory unlock images lock
	provisioned_images repaired
	after "the second provisioning" "$LOCKED" $((1 + WRITES_PER_LOCK))
	plain_boot A
	kernel_has otp-erase || return 0
	same "$(head -c 25 "$CHIP/otp" | tail -c 9)" SN-000123
	state otp_locked 1
}

# spi-nor's erase size must be the one that the data partition was made with.
back_to_spi_nor() {
	replay uninstalling unlock
	after "the last unlock" "$UNLOCKED" 1
	switch_on
	contains "$(sandbox)" "Booting root A"
	accept env-a env-b

	! [ -d /sys/module/spi_nor ] || rmmod spi-nor
	[ "$1" = en25q40a ] || insmod "$GUEST/spi-nor-64k.ko"
	if ! bind_driver spi-nor; then
		[[ $1 = en25q40a && $(uname -r) == @(5.*|6.1.*) ]] || fail "spi-nor did not bind"
		skip "this kernel's spi-nor does not know the part, so the last step is left out"
	fi
	with_data grep -qx repaired data/log
	new_bootloader
	flashcp u-boot.img /dev/mtd0
	expect u-boot u-boot.img
	after "an update under spi-nor" "$UNLOCKED" 0
}

test_whole() {
	local seed=10 ROOT

	product_board "$1"
	provision "$1"
	if [ "$1" = en25q40a ]; then
		# Without volatile bits, all three writes of a window are stored: one shows that /WP
		# allows it, one clears the BP bits, and one sets them again.
		WRITES_PER_UPDATE=3 WRITES_BEFORE_CUT=2 STATUS_AFTER_CUT=$SRP0
	else
		WRITES_PER_UPDATE=0 WRITES_BEFORE_CUT=0 STATUS_AFTER_CUT=$LOCKED
	fi
	plain_boot A
	plain_boot A
	set_a_variable

	update_root swupdate root-b B
	update_bootloader swupdate
	update_root rauc root-a A
	update_bootloader rauc
	update_by_hand

	cut_power_while_unlocked
	cut_bootloader_update swupdate
	repair_from_u_boot
	cut_bootloader_update rauc
	repair_with_a_programmer

	provision_again
	back_to_spi_nor "$1"
}

check whole w25q16cl
if [ -n "${SOAK-}${PART-}" ]; then
	check whole w25q128jv
	check whole en25q40a
fi
