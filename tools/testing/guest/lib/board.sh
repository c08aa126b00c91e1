# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034
# Inside the guest: build a board around simulated chips, and look at them.

# The parts that get every test. One stands for the JV family, whose others get what differs.
PARTS=(w25q40cl w25q16cl gd25q40c en25q40a w25p10 w25p20 w25p40 w25q16jv-m)
JV_PARTS=(w25q{16,32,64,128}jv{,-m})
ASKING='"linux,spi-nor25", "jedec,spi-nor"'
SIM=/sys/kernel/debug/spi-norsim
BUS=$SIM/norsim
CHIP=$BUS/cs0
BAD_KEYS=/run/bad-keys

# Starting a process is what costs real time in this guest, so do without.
sleep() {
	read -rt "$1" <>/run/never || :
}

# skip REASON: end this case without a verdict.
skip() {
	echo "$*"
	exit 77
}

# kernel_has FEATURE, needs FEATURE: tools/testing/kernel/lacks.sh lists them.
kernel_has() {
	[ ! -e "$GUEST/lacks/$1" ]
}

needs() {
	kernel_has "$1" || skip "$(<"$GUEST/lacks/$1")"
}

part_size() {
	case $1 in
	w25q16*) echo 2097152 ;;
	w25q32*) echo 4194304 ;;
	w25q64*) echo 8388608 ;;
	w25q128*) echo 16777216 ;;
	w25p10) echo 131072 ;;
	w25p20) echo 262144 ;;
	*) echo 524288 ;;
	esac
}

# overlay NODES: add devicetree source to the root node. Most cases repeat an
# earlier board, so each source is compiled once.
overlay() {
	local sources=() number=0

	[ ! -e /run/overlays ] || mapfile -d '' sources </run/overlays
	while ((number < ${#sources[@]})) && [[ ${sources[number]} != "$1" ]]; do
		((++number))
	done
	if ((number == ${#sources[@]})); then
		dtc -q -o "/run/overlay$number.dtb" - <<<"/dts-v1/; /plugin/; &{/} { $1 };" || return
		printf '%s\0' "$1" >>/run/overlays
	fi
	echo "/run/overlay$number.dtb" >/sys/kernel/debug/overlay/apply
}

remove_board() {
	echo >/sys/kernel/debug/overlay/remove_all
}

# flash_node CS [PROPERTIES]: print a flash node. $COMPATIBLE, $HZ, $WIDTH and
# $TX_WIDTH override the defaults: jedec,spi-nor at 25 MHz on four lines.
flash_node() {
	echo "flash@$1 {
		compatible = ${COMPATIBLE:-\"jedec,spi-nor\"};
		reg = <$1>;
		spi-max-frequency = <${HZ:-25000000}>;
		spi-rx-bus-width = <${WIDTH:-4}>;
		spi-tx-bus-width = <${TX_WIDTH:-${WIDTH:-4}}>;
		${2-}
	};"
}

# controller 'PART...' NODES: add a controller with those chips and child nodes,
# and no driver bound to them. $CONTROLLER holds more properties for it, and
# $EXTRA more nodes beside it.
controller() {
	[[ ${CONTROLLER-} != *poll-@(status|timeout)* ]] || needs poll-status
	echo 0 >/sys/bus/spi/drivers_autoprobe
	overlay "${EXTRA-} norsim {
		compatible = \"linux,spi-norsim\";
		linux,parts = \"${1// /\", \"}\";
		#address-cells = <1>;
		#size-cells = <0>;
		${CONTROLLER-}
		$2
	};"
	select_chip 0
}

# is_extra PART: spi-nor25 takes it only if it is asked to.
is_extra() {
	[[ $1 == w25q*jv* && $1 != w25q16jv ]]
}

# board PART [PROPERTIES]: a controller with one chip, not yet bound.
board() {
	local COMPATIBLE=${COMPATIBLE-}

	! is_extra "$1" || : "${COMPATIBLE:=$ASKING}"
	flash_node 0 "${2-}" >/run/node
	controller "$1" "$(</run/node)"
}

# select_chip CS: point $CHIP (the simulator's files), $DEVICE (the SPI
# device's name), $SYSFS (its directory) and $MTD (its first MTD) at a chip.
select_chip() {
	local devices=(/sys/devices/platform/"${BUS##*/}"/spi_master/spi*/spi*."$1")
	local mtds=("${devices[0]}"/mtd/mtd*)

	CHIP=$BUS/cs$1
	SYSFS=${devices[0]}
	DEVICE=${SYSFS##*/}
	MTD=/dev/${mtds[0]##*/}
}

# On old kernels a failed bind is always ENODEV, and only the log has the probe's error.
print_probe_error() {
	kernel_has bind-errno || case $(dmesg | tail -n 1) in
	*"failed with error -22") echo "Invalid argument" ;;
	*"failed with error -110") echo "Connection timed out" ;;
	esac
}

# bind_driver [DRIVER]: fails with the probe's error.
bind_driver() {
	local driver=${1:-spi-nor25}

	[ -d "/sys/bus/spi/drivers/$driver" ] || modprobe "$driver"
	echo "$DEVICE" >"/sys/bus/spi/drivers/$driver/bind" || { print_probe_error >&2; return 1; }
	select_chip "${DEVICE##*.}"
}

unbind_driver() {
	echo "$DEVICE" >"$SYSFS/driver/unbind"
}

# flash PART [PROPERTIES]: a board with one chip, bound to spi-nor25.
flash() {
	board "$@"
	bind_driver spi-nor25
}

# partitions 'LABEL OFFSET SIZE'...: print a partition table. The nodes of an
# overlay arrive last first, so it is printed backwards.
partitions() {
	local i label offset size

	echo 'partitions { compatible = "fixed-partitions"; #address-cells = <1>; #size-cells = <1>;'
	for ((i = $#; i; i--)); do
		read -r label offset size <<<"${!i}"
		printf 'partition@%x { label = "%s"; reg = <%d %d>; };\n' \
			"$offset" "$label" "$offset" "$size"
	done
	echo '};'
}

# absent_key FILE KEY: succeeds for an opcode that a chip has not seen, which its stats
# leave out. Any other key is a mistake. A failure inside $(...) is easily lost, so the
# mistake also goes into a file, for which "check" fails the case.
absent_key() {
	[[ $1 == */cs*/stats && -e $1 && $2 == op_[0-9a-f][0-9a-f] ]] && return
	echo "there is no key '$2' in $1" | tee -a "$BAD_KEYS" >&2
	return 1
}

# value FILE KEY: print a value from a file of "key value" lines.
value() {
	local key rest

	while read -r key rest; do
		[ "$key" != "$2" ] || { echo "$rest" && return; }
	done <"$1"
	absent_key "$1" "$2" && echo 0
}

# raw OPERATION...: talk to the chip behind the driver's back.
raw() {
	local operation

	for operation; do
		echo "$operation" >"$CHIP/raw"
	done
}

# noise FILE SIZE [SEED]: make a file of bytes that look random, and replay.
noise() {
	seeded-bytes "${3:-1}" "$2" >"$1"
}

# blank FILE SIZE
blank() {
	seeded-bytes blank "$2" >"$1"
}

# gpio_line: add a GPIO line, and set $LINE to the file with its level and $GPIO
# to its specifier, less the flags.
gpio_line() {
	needs gpio-sim
	modprobe gpio-sim
	overlay 'gpio-sim { compatible = "gpio-simulator";
		bank { gpio-controller; #gpio-cells = <2>; ngpios = <1>; phandle = <0x500>; }; };'
	LINE=$(echo /sys/devices/platform/gpio-sim/gpiochip*/sim_gpio0/value)
	GPIO="$(phandle_of gpio-sim/bank) 0"
}

# phandle_of PATH: for a node that an earlier overlay gave a phandle.
phandle_of() {
	echo "0x$(od -An -tx4 --endian=big /sys/firmware/devicetree*/base/"$1"/phandle | tr -d ' ')"
}
