# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Inside the guest: a fault at each operation of a call in turn. Each scenario has
# a step to prepare it, the call, and what must be true of the chip if that succeeded.
# Some have a follow-up, which runs whether the call succeeded or not.

succeeds() {
	[[ $(mtd-call "$MTD" "$@") != E* ]]
}

prepare_probe() { [ ! -e "$SYSFS/driver" ] || unbind_driver; }
call_probe() { bind_driver; }
verify_probe() { cmp -n 600 "$MTD" "$CHIP/array"; }

prepare_unbind() { :; }
call_unbind() { unbind_driver; }
verify_unbind() { at_rest; }

prepare_read() { cp data "$CHIP/array"; }
call_read() { DATA=back succeeds read 0 600; }
verify_read() { cmp data back; }

prepare_write() { cp blank "$CHIP/array"; }
call_write() { DATA=data succeeds write 0 600; }
verify_write() { cmp -n 600 data "$CHIP/array"; }

prepare_erase() { prepare_read; }
call_erase() { succeeds erase 0 65536; }
verify_erase() { cmp -n 600 blank "$CHIP/array"; }

# These tempt a driver to leave out an erase that is needed. Each starts with an erase
# that runs to its end, and none cares whether a later erase is sent, as long as the block
# ends up fit for a program. The data lies at the block's end, where a check comes last.
LAST_BYTES=$((65536 - 600))

# The chip is quicker in this erase than in the next. A driver that has learnt its
# pace would otherwise poll only when the erase is over, too late for a dip to cut it.
erase_to_the_end() {
	put "$CHIP/blank_when_cut" 1
	put "$CHIP/time_percent" 90
	DATA=data gives "600 0" write 0 600 erase 0 65536
	put "$CHIP/time_percent" 100
}

another_master_writes() {
	dd if=data of="$CHIP/array" bs=600 seek=$LAST_BYTES oflag=seek_bytes conv=notrunc status=none
}

block_is_erased() {
	same "$(<"$CHIP/weak_sectors")" none "the weak sectors"
	cmp -n 65536 blank_block "$CHIP/array"
}

# What a user does next: erase again if the call failed, and then program.
retry_and_program() {
	[[ $(<"$CHIP/weak_sectors") == none ]] || ((++weak_blocks))
	if ((!worked)); then
		gives 0 erase 0 65536
		block_is_erased
	fi
	DATA=data gives 600 write 0 600
	counted violations 0
	cmp -n 600 data "$CHIP/array"
}

prepare_erase_written() { erase_to_the_end; DATA=data gives 600 write $LAST_BYTES 600; }
call_erase_written() { call_erase; }
verify_erase_written() { block_is_erased; }
follow_erase_written() { retry_and_program; }

prepare_erase_twice() { erase_to_the_end; }
call_erase_twice() { call_erase; }
verify_erase_twice() { block_is_erased; }
follow_erase_twice() { retry_and_program; }

# A check for a blank block that reads idle lines misses the other master's data.
prepare_erase_shared() { erase_to_the_end; another_master_writes; }
call_erase_shared() { call_erase; }
verify_erase_shared() { block_is_erased; }
follow_erase_shared() { retry_and_program; }

# The block is weak already, so an erase that a bus error has stopped must not count. Each
# sector is written first, since nothing could show a driver that an unwritten one is weak.
prepare_erase_weak() {
	local border writes=()

	for ((border = 0x1000; border < 0x10000; border += 0x2000)); do
		writes+=(write $((border - 1)) 2)
	done
	erase_to_the_end
	gives '2 2 2 2 2 2 2 2' "${writes[@]}"
	put "$CHIP/weak_sectors" 0x000000-0x00ffff
}
call_erase_weak() { call_erase; }
verify_erase_weak() { block_is_erased; }
follow_erase_weak() { retry_and_program; }

# An erase that is suspended for a reader.
prepare_suspend() { prepare_read; }
call_suspend() { mtd-time "$MTD" erase 0 65536 65536 800 2>message || ! grep -q erase message; }
verify_suspend() { same "$(grep changed message)" "" && sleep 0.1 && verify_erase; }

# The same, and a write, where the reader may fail and the call goes on.
# It reads the second block, which is the last of a W25P10.
with_reader() {
	dd if=data of="$CHIP/array" bs=64K seek=1 conv=notrunc status=none
	(sleep "$1" && DATA=back mtd-call "$MTD" read 65536 600 >result) &
	"$2"
}

reader_failed_or_is_right() { [[ $(<result) == E* ]] || verify_read; }

prepare_erase_and_read() { prepare_erase; }
call_erase_and_read() { with_reader 0.001 call_erase; }
verify_erase_and_read() { verify_erase; reader_failed_or_is_right; }

# At the real pace, or the writer would never sleep and the reader never meet it.
prepare_write_and_read() { prepare_write && put "$CHIP/time_percent" 100; }
call_write_and_read() { with_reader 0.0001 call_write; }
verify_write_and_read() { verify_write; reader_failed_or_is_right; }

prepare_lock() { gives 0 unlock 0 "$size"; }
call_lock() { succeeds lock 0 "$size"; }
verify_lock() { holds "$(<"$CHIP/status_nv") & 0x1c"; }

prepare_unlock() { gives 0 lock 0 "$size"; }
call_unlock() { succeeds unlock 0 "$size"; }
verify_unlock() { status_is 0 status_nv; }

prepare_is_locked() { prepare_unlock; }
call_is_locked() { mtd-call "$MTD" is-locked 0 "$size" >result && [[ $(<result) != E* ]]; }
verify_is_locked() { same "$(<result)" 1; }

# All is locked, so the second block can be unlocked only as a window.
lock_all() {
	gives 0 lock 0 "$size"
	read -r locked <"$CHIP/status_nv"
}

# open_window FILE: with that at its start.
open_window() {
	lock_all
	gives 0 unlock 65536 65536
	dd if="$1" of="$CHIP/array" bs=64K seek=1 conv=notrunc status=none
}

window_is() { same "$(<"$SYSFS/spi-nor25/unlocked_window")" "$1" "the window"; }

prepare_window_open() { lock_all; }
call_window_open() { succeeds unlock 65536 65536; }
verify_window_open() { window_is 0x010000-0x01ffff; }

prepare_window_write() { open_window blank; }
call_window_write() { DATA=data succeeds write 65536 600; }
verify_window_write() { cmp -n 600 -i 0:65536 data "$CHIP/array"; }

prepare_window_erase() { open_window data; }
call_window_erase() { succeeds erase 65536 65536; }
verify_window_erase() { cmp -n 600 -i 0:65536 blank "$CHIP/array"; }

# Whatever became of the call, the next one finds the lock whole, and puts it back if need be.
lock_is_whole() {
	gives EROFS write 0 1
	# Where that takes a stored write, it comes later, and at once when the window closes.
	[[ $(<"$CHIP/part") != @(w25p*|en25*) ]] || gives 0 lock 65536 65536
	status_is "$locked" status_nv
	holds "($(<"$CHIP/status") & 0x40fc) == ($locked & 0x40fc)"
}

prepare_otp_read() { head -c 256 data >"$CHIP/otp"; }
call_otp_read() { DATA=back succeeds otp-read 0 256; }
verify_otp_read() { cmp -n 256 data back; }

prepare_otp_write() { head -c 256 blank >"$CHIP/otp"; }
call_otp_write() { DATA=data succeeds otp-write 0 100; }
verify_otp_write() { cmp -n 100 data "$CHIP/otp"; }

prepare_otp_erase() { needs otp-erase && prepare_otp_read; }
call_otp_erase() { succeeds otp-erase 0 "$region"; }
verify_otp_erase() { cmp -n 256 blank "$CHIP/otp"; }

prepare_sleep() { put "$SYSFS/power/autosuspend_delay_ms" 0; }
call_sleep() { put "$SYSFS/power/control" auto && sleep 0.01 && put "$SYSFS/power/control" on; }
verify_sleep() { verify_probe; }

prepare_system_suspend() { put "$BUS/off_in_suspend" 1; }
call_system_suspend() { suspend_and_resume; }
verify_system_suspend() { verify_probe; }

no_one_time_bit() {
	local stored

	read -r stored <"$CHIP/status_nv"
	holds "!($stored & 0x3d00)"
	state otp_locked 0
}

# [PERCENT=2] sweep PART SCENARIO COUNTDOWN [STEP]: COUNTDOWN is the simulator's
# file that brings the fault, and STEP runs after each call. It sets $weak_blocks to
# how often a follow-up found the block weakly erased.
sweep() {
	local size region=256 n left=0 worked locked

	size=$(part_size "$1")
	[ "$1" != gd25q40c ] || region=1024
	[ "$1" != en25q40a ] || region=512
	put "$CHIP/time_percent" "${PERCENT:-2}"
	noise data 600
	blank blank 600
	blank blank_block 65536
	weak_blocks=0
	cp data "$CHIP/array"

	for ((n = 1; !left; n++)); do
		echo "operation $n"
		"prepare_$2"
		put "$BUS/$3" $n
		worked=1
		"call_$2" || worked=0
		wait
		read -r left <"$BUS/$3"
		put "$BUS/$3" 0

		((!worked)) || "verify_$2"
		((worked || !left)) || fail "it failed with no fault"
		no_one_time_bit
		# With a volatile status, a window never touches the stored one.
		[[ $2 != window_* || $1 == @(w25p*|en25*) ]] || status_is "$locked" status_nv
		state otp_mode 0 suspended 0 continuous 0
		[ -e "$SYSFS/driver" ] || bind_driver
		"${4:-:}"
		! declare -F "follow_$2" >/dev/null || "follow_$2"
		[[ $2 != window_* ]] || lock_is_whole
	done
	holds "$n > 2"
	gives 0 unlock 0 "$size"
	works
	# With OTP laid over it, the last sector is where a stray write would go.
	cmp -n 600 -i 0:$((size - 4096)) blank "$CHIP/array"
}
