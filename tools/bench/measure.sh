# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2153
# Inside the guest: measure each $WORK on each $PART, on one $CLOCK, and write rows
# of "clock driver part work value..." for report.awk. Times are in nanoseconds.
#
# spi-nor's polls and new processes are what cost real time, so spi-nor does only
# the work that some table compares, at the erase size that is best for it.
set -eEu
trap '{ dmesg | tail -n 5; echo "${driver-} on ${part-}: line $LINENO failed: $BASH_COMMAND"; } >&2' ERR

# shellcheck source=tools/testing/guest/lib/board.sh
. "$TOP/tools/testing/guest/lib/board.sh"
# shellcheck source=tools/testing/guest/lib/clock.sh
. "$TOP/tools/testing/guest/lib/clock.sh"

# The parts whose figures are shown in milliseconds.
SHOWN=w25q40cl LARGE=w25q128jv
HALF_TICK_US=5000
# Newer spi-nor asks for a supply, and gets a dummy only on a board that has a name.
EXTRA='compatible = "linux,spi-nor25-bench";'
declare -A stats

row() {
	echo "$CLOCK $driver $part $*"
}

# Each spi-nor is a module of that name, so only one can be loaded.
load_spi_nor() {
	[ "${loaded-}" != "$driver" ] || return 0
	[ -z "${loaded-}" ] || rmmod spi-nor
	insmod "$GUEST/$driver.ko"
	loaded=$driver
}

# [DATA_LINES=4] [CONTROLLER=...] use DRIVER [CHIPS]: a new board, so that no driver
# meets another's status bits.
use() {
	local cs names=() properties='' HZ=50000000 WIDTH=${DATA_LINES:-4} COMPATIBLE=''

	[ "${in_use-}" != "$part $WIDTH ${CONTROLLER-} $*" ] || return 0
	in_use="$part $WIDTH ${CONTROLLER-} $*" driver=$1 module=spi-nor25
	remove_board
	case $driver in
	ours-quad) properties='linux,quad-program;' ;;
	ours-64k) properties='linux,erase-size = <65536>;' ;;
	spi-nor-*) module=spi-nor && load_spi_nor ;;
	esac

	[[ $part != w25p* ]] || HZ=25000000 WIDTH=1
	# spi-nor cannot identify a W25P, but can be told that it is an M25P.
	[[ $part/$module != w25p[12]0/spi-nor ]] || COMPATIBLE='"m25p20-nonjedec"'
	[[ $part/$module != w25p40/spi-nor ]] || COMPATIBLE='"m25p40-nonjedec"'

	for ((cs = 0; cs < ${2:-1}; cs++)); do
		names+=("$part")
		flash_node $cs "$properties"
	done >nodes
	controller "${names[*]}" "$(<nodes)"
	for ((cs = ${2:-1} - 1; cs >= 0; cs--)); do
		select_chip $cs
		bind_driver "$module"
	done
}

# probe [CONTENTS [TIME_PERCENT]]: bind again, so that the driver has learnt nothing.
probe() {
	unbind_driver
	case ${1-} in
	'') ;;
	full) noise "$CHIP/array" "$size" ;;
	blank) blank "$CHIP/array" "$size" ;;
	*) cp "$1" "$CHIP/array" ;;
	esac
	echo "${2:-100}" >"$CHIP/time_percent"
	bind_driver "$module"
}

read_stats() {
	local key count

	stats=()
	while read -r key count; do
		stats[$key]=$count
	done <"$CHIP/stats"
}

# [PHASE_US=5000] timed ARGUMENT...: run mtd-time that long after a tick. Set $took
# to what it prints, and $cost to that with the CPU's and the bus's time.
timed() {
	local cpu

	echo >"$CHIP/stats"
	echo "${PHASE_US:-$HALF_TICK_US}" >"$TIMERS/begin"
	mtd-time "$@" >output
	read -r cpu <"$TIMERS/busy_ns"
	read -r took <output
	read_stats
	cost="$took $cpu ${stats[bus_ns]}"
}

# timed_erase OFFSET LENGTH [READER_OFFSET GAP_US]: the driver first writes to each
# sector, so that it has no reason to leave an erase out, or to check for a blank block.
timed_erase() {
	mtd-time --dirty "$MTD" "$1" "$2"
	timed "$MTD" erase "$@"
}

# timed_erase_all DEVICE...: the same for whole chips, all at once.
timed_erase_all() {
	local device

	for device; do
		mtd-time --dirty "$device" 0 "$size"
	done
	timed --all "$@"
}

is_shown() {
	[ "$part $CLOCK" = "$SHOWN ideal" ]
}

measure_read() {
	for driver in ours spi-nor-64k; do
		use $driver
		probe full
		timed "$MTD" read 0 "$size"
		row read "$cost" "${stats[op_eb]-0}"
	done
}

# time_write WORK DATA [TIME_PERCENT]
time_write() {
	local length=$((size > 2097152 ? 2097152 : size))

	[[ $CLOCK == ideal || $part == "$SHOWN" ]] || length=131072
	probe blank "${3-}"
	timed "$MTD" write 0 "$length" <"$2"
	cmp -n "$length" "$2" "$CHIP/array" >&2
	row "$1" "$cost" "${stats[op_32]-0}" "$length" "${3:-100}"
}

measure_write() {
	use ours
	time_write write full
	if [ "$CLOCK" = ideal ]; then
		time_write padded padded
		time_write write-off-pace full 50
		time_write write-off-pace full 200
	fi
	if [[ $part != w25p* ]]; then
		use ours-quad
		time_write write full
		! is_shown || time_write padded padded
	fi
	use spi-nor-64k
	time_write write full
	! is_shown || time_write padded padded
}

time_range() {
	local length=$((size > 524288 ? 458752 : size - 65536))

	probe
	timed_erase 0 "$length"
	row range "$cost"
}

# Typical erase times are whole ticks, so it matters where in a tick one starts.
time_sectors() {
	local phase

	probe
	for phase in 1250 6250 3750 8750; do
		PHASE_US=$phase timed_erase 0 4096
		row sector "$cost"
	done
}

measure_erase() {
	use ours
	time_range
	[[ $part == w25p* ]] || time_sectors
	use spi-nor-64k
	time_range
	[[ $part != w25p* ]] || return 0
	use spi-nor-4k
	time_sectors
	! is_shown || time_range
}

# time_plans TIME_PERCENT COUNT: each kind of block, the whole chip, then seeded ranges.
time_plans() {
	local percent=$1 seeded=$2 erase_size blocks length first

	probe '' "$percent"
	read -r erase_size <"/sys/class/mtd/${MTD##*/}/erasesize"
	blocks=$((size / erase_size))
	for length in 4096 32768 65536 "$size" $((size - 65536)); do
		((length >= erase_size)) || continue
		timed_erase 0 "$length"
		row plan "$cost" 0 "$length" "$percent"
	done
	RANDOM=1
	while ((seeded--)); do
		first=$((RANDOM % blocks))
		length=$(((RANDOM % (blocks - first) + 1) * erase_size))
		first=$((first * erase_size))
		timed_erase "$first" "$length"
		row plan "$cost" "$first" "$length" "$percent"
	done
}

measure_plans() {
	local alone

	use ours
	time_plans 100 20
	time_plans 50 5
	time_plans 200 5
	probe
	timed_erase_all "$MTD"
	alone=$took
	use ours 8
	timed_erase_all /dev/mtd[0-7]
	row eight "$took" "$alone"
}

measure_reader() {
	local gap alone

	[[ $CLOCK == ideal || $part =~ ^(w25q|gd25q) ]] || return 0
	for driver in ours spi-nor-64k spi-nor-4k; do
		[ "$driver" = ours ] || is_shown || break
		use $driver
		probe full
		timed_erase 0 65536
		alone=$took
		for gap in 1009 137 1 0; do
			timed_erase 0 65536 65536 $gap
			row reader "$took" "$alone"
			[ "$driver" = ours ] || break
		done
	done
}

# Both drivers mount the same bytes, which this leaves in "formatted" and "filled".
make_jffs2_images() {
	probe blank 0
	flash_erase -q -j "$MTD" 0 0
	cp "$CHIP/array" formatted
	mount -t jffs2 "${MTD##*/}" mnt
	cp full mnt 2>message || [[ $(<message) == *'No space left'* ]]
	umount mnt
	cp "$CHIP/array" filled
}

measure_mount() {
	local image

	# JFFS2 needs five erase blocks.
	((size >= 5 * 65536)) || return 0
	for driver in spi-nor-64k ours-64k spi-nor-4k ours; do
		[[ $part != w25p* || $driver == *-64k ]] || break
		use $driver
		[ "$module" != spi-nor ] || make_jffs2_images
		for image in blank formatted filled; do
			probe $image
			timed --mount "${MTD##*/}" mnt
			row "mount-$image" "$took"
		done
	done
}

command_time() {
	local work=$1 start=${EPOCHREALTIME/./}
	shift

	"$@"
	row "$work" $(((${EPOCHREALTIME/./} - start) * 1000))
}

# A quarter of the chip in each round; after a few, JFFS2 has to collect garbage.
use_jffs2() {
	local round

	mount -t jffs2 "${MTD##*/}" mnt
	for round; do
		noise mnt/a $((size / 8)) "$round"
		noise mnt/b $((size / 8)) $((round + 100))
	done
	umount mnt
}

measure_commands() {
	case $part in
	"$SHOWN") head -c 448K full >firmware ;;
	"$LARGE") head -c 15M full >firmware ;;
	*) return 0 ;;
	esac
	for driver in ours ours-64k ours-quad spi-nor-64k spi-nor-4k; do
		use $driver
		probe full
		command_time flashcp flashcp firmware "$MTD"
		[[ $driver != ours-quad && $part == "$SHOWN" ]] || continue
		flash_erase -q -j "$MTD" 0 0
		command_time jffs2-fill use_jffs2 1
		echo >"$CHIP/stats"
		command_time jffs2-rewrite use_jffs2 {2..9}
		# How much JFFS2 erases in the background depends on who gets the CPU.
		read_stats
		row erased $((4 * ${stats[op_20]-0} + 64 * ${stats[op_d8]-0}))
	done
}

# small_work WORK: where the operations around each call or page are what counts.
small_work() {
	local DATA_LINES

	[[ $part =~ w25q40cl|en25q40a ]] || return 0
	for DATA_LINES in 1 4; do
		for driver in ours-64k spi-nor-64k; do
			use $driver
			"time_$1"
			row "$1-$DATA_LINES" "$took"
		done
	done
}

time_log() {
	probe blank 0
	flash_erase -q -j "$MTD" 0 0
	probe
	mount -t jffs2 "${MTD##*/}" mnt
	timed --log mnt/log
	umount mnt
}

time_slow() {
	probe blank
	timed "$MTD" write 0 65536 <full
	cmp -n 65536 full "$CHIP/array" >&2
}

erase_commands() {
	read_stats
	echo $((${stats[op_20]-0} + ${stats[op_52]-0} + ${stats[op_d8]-0} + ${stats[op_c7]-0} +
		${stats[op_60]-0}))
}

# after_flash_erase WORK COMMAND...: time flash_erase of a full chip and the command
# together, and count the erase commands of both.
after_flash_erase() {
	local work=$1 start
	shift

	probe full
	echo >"$CHIP/stats"
	start=${EPOCHREALTIME/./}
	flash_erase -q "$MTD" 0 0
	"$@"
	took=$(((${EPOCHREALTIME/./} - start) * 1000))
	row "$work" "$took" "$(erase_commands)"
}

write_to_new_jffs2() {
	mount -t jffs2 "${MTD##*/}" mnt
	noise mnt/a 1048576
	umount mnt
}

# Jobs in which a driver can leave work out, on the plainest of boards.
measure_everyday() {
	local DATA_LINES=1

	[[ $part == w25q16cl || $part == "$LARGE" ]] || return 0
	head -c 1536K full >firmware
	for driver in ours spi-nor-64k; do
		use $driver
		after_flash_erase everyday-flashcp flashcp firmware "$MTD"
	done
	for driver in ours spi-nor-4k; do
		use $driver
		after_flash_erase everyday-jffs2 write_to_new_jffs2
		[ "$part" != "$LARGE" ] || continue
		time_log
		row everyday-log "${took#* }" "$(erase_commands)"
	done
}

measure_log() {
	small_work log
}

measure_slow() {
	CONTROLLER='linux,op-cost-ns = <1000000>;' small_work slow
}

mkdir mnt
modprobe spi-nor25 extra_parts=1
[ "$CLOCK" != late ] || echo 1 >"$TIMERS/late"

{
	echo "$CLOCK - - sleep $(mtd-time --sleep)"
	for part in ${PART//,/ }; do
		size=$(part_size "$part")
		noise full "$size"
		half=$((size > 2097152 ? 1048576 : size / 2))
		{ seeded-bytes 1 $half && seeded-bytes blank $half; } >padded
		for work in ${WORK//,/ }; do
			# run.sh measures that from outside.
			[ "$work" != unlocks ] || continue
			[[ $CLOCK == ideal || $work =~ write|erase|reader ]] || continue
			"measure_$work"
		done
	done
} >"/run/out/$CLOCK.rows"
touch "/run/out/$CLOCK.done"
