# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Inside QEMU: cases in which several tasks use one chip at once.
#
# A task is a function that does one round of its work. The filesystem is on the
# second partition. The first has a block to lock, and one to erase and write.

BLOCK=65536
SAMPLE=/samples/tree/file
NEW_FILE_SIZE=20000
# Before a case ends, each task does this many rounds, however slow the machine.
LEAST_ROUNDS=3
mkdir -p mnt
# Or each drop of the cache is logged.
put /proc/sys/vm/drop_caches 4

drop_cache() {
	put /proc/sys/vm/drop_caches 1
}

reader() {
	drop_cache
	cmp $SAMPLE mnt/file
}

second_reader() {
	reader
}

# Old files make way for new ones, so in a long run the filesystem collects garbage.
writer() {
	local file=mnt/new$(($1 % 3))

	noise new $NEW_FILE_SIZE "$1"
	dd if=new of=$file bs=$NEW_FILE_SIZE conv=fsync status=none
	drop_cache
	cmp new $file
}

eraser() {
	flash_erase -q /dev/mtd0 $BLOCK $((BLOCK / $(</sys/class/mtd/mtd0/erasesize)))
	cmp -i $BLOCK:0 /dev/mtd0 blank_block
	noise pages 4096 "$1"
	mtd_debug write /dev/mtd0 $BLOCK 4096 pages >/dev/null
	cmp -n 4096 -i $BLOCK:0 /dev/mtd0 pages
}

locker() {
	gives '0 1 EROFS 0 0' lock 0 $BLOCK is-locked 0 $BLOCK write 0 1 \
		unlock 0 $BLOCK is-locked 0 $BLOCK
	sleep 0.1
}

observer() {
	cat "$SYSFS"/spi-nor{,25}/* "/sys/kernel/debug/spi-nor25/$DEVICE" >observed
	sleep 0.1
}

# repeat TASK: until the file "stop" appears. The file TASK.rounds has the count.
repeat() {
	local round=0

	trap ': >stop' EXIT
	until [ -e stop ] && ((round >= LEAST_ROUNDS)); do
		"$1" $((++round))
	done
	echo $round >"$1.rounds"
}

start_tasks() {
	local task

	rm -f stop ./*.rounds
	tasks=()
	trap ': >stop; wait' EXIT
	for task; do
		repeat "$task" &
		tasks+=($!)
	done
}

stop_tasks() {
	local task

	: >stop
	for task in "${tasks[@]}"; do
		wait "$task"
	done
}

rounds() {
	if [ -e "$1.rounds" ]; then cat "$1.rounds"; else echo 0; fi
}

# suspends_are_right DRIVER: some where they can be, which shows that reads met
# erases, and otherwise none.
suspends_are_right() {
	local suspends

	suspends=$(value "$CHIP/stats" suspends)
	if [[ $1 == spi-nor25 && $(<"$CHIP/part") != en25q40a ]]; then
		((suspends > 0))
	else
		((suspends == 0))
	fi
}

# at_once DRIVER SECONDS TASK...: run those, and the tasks beside the filesystem.
at_once() {
	local end=$((SECONDS + $2)) start=$SECONDS beside=(eraser) suspends written reads

	# spi-nor cannot lock these parts.
	[ "$1" = spi-nor ] || beside+=(locker observer)
	blank blank_block $BLOCK
	put "$CHIP/time_percent" 100
	clear_counters
	start_tasks "${@:3}" "${beside[@]}"
	until [ -e stop ] || ((SECONDS >= end + 300)); do
		# On a slow machine it can take longer until a read meets an erase.
		((SECONDS >= end)) && suspends_are_right "$1" && break
		sleep 0.5
	done
	stop_tasks

	suspends=$(value "$CHIP/stats" suspends)
	written=$(($(rounds writer) * NEW_FILE_SIZE))
	reads=$(($(rounds reader) + $(rounds second_reader)))
	report "in $((SECONDS - start)) s: $written bytes of files written," \
		"$((reads * $(stat -c %s $SAMPLE) + written)) read and compared;" \
		"$(rounds eraser) erases, $(rounds locker) locks, $suspends suspends"
	suspends_are_right "$1"
}

# partitioned PART DRIVER ERASE_SIZE: spi-nor has its own idea of the size.
partitioned() {
	BOOT_SIZE=$((2 * BLOCK)) board "$1"
	use_erase_size "$3"
	bind_driver "$2"
	put "$CHIP/time_percent" 1
}

# still_there MOUNT_ARGUMENT...: a new mount finds the sample and the last file written.
still_there() {
	umount mnt
	mount "$@" mnt
	cmp $SAMPLE mnt/file
	cmp new "mnt/new$(($(rounds writer) % 3))"
}

never_logged() {
	! dmesg | grep -iE "$1" || fail "the kernel logged that"
}

# jffs2 PART DRIVER SECONDS
test_jffs2() {
	partitioned "$1" "$2" 32K
	flash_erase -q -j /dev/mtd1 0 0
	mount -t jffs2 mtd1 mnt
	cp $SAMPLE mnt
	at_once "$2" "$3" reader second_reader writer
	still_there -t jffs2 mtd1
	# JFFS2 passes over a node that reads back wrong, and only says so.
	never_logged 'jffs2: .*(crc|error|warning|magic)'
}

# There a reader's mapping is at the same address as the writer's.
test_one_cpu_jffs2() {
	taskset -p 1 $BASHPID
	test_jffs2 "$@"
}

# ubifs PART SECONDS
test_ubifs() {
	partitioned "$1" spi-nor25 32K
	ubiformat -qy /dev/mtd1
	ubiattach -m 1 -d 0
	ubimkvol /dev/ubi0 -N data -m
	mount -t ubifs ubi0:data mnt
	cp $SAMPLE mnt
	sync
	at_once spi-nor25 "$2" reader second_reader writer
	still_there -t ubifs ubi0:data
	never_logged 'ubi.* (error|warning)'
}

# squashfs PART SECONDS
test_squashfs() {
	partitioned "$1" spi-nor25 4K
	flashcp /samples/squashfs /dev/mtd1
	mount -t squashfs -o ro /dev/mtdblock1 mnt
	at_once spi-nor25 "$2" reader second_reader
}

# random PART COUNT
test_random() {
	local quirks=()

	[ "$1" != en25q40a ] || quirks=(otp-needs-unlock)
	use_erase_size 4K
	flash "$1"
	start_tasks observer
	random-ops "$MTD" "$SYSFS" "$CHIP" "$2" "${SEED:-1}" "${quirks[@]}" >window_calls
	stop_tasks
	report "$(<window_calls) calls into a window, $(value "$CHIP/stats" suspends) suspends"
	suspends_are_right spi-nor25
}

# check_concurrent SECONDS CALLS: on a part that suspends erases, and on one that
# cannot. Only the first is large enough for UBIFS.
check_concurrent() {
	local part

	for part in w25q16cl en25q40a; do
		check jffs2 $part spi-nor25 "$1"
		check squashfs $part "$1"
		check random $part "$2"
	done
	check ubifs w25q16cl "$1"
}
