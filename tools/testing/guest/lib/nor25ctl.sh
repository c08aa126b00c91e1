# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034
# Inside the guest: shared by the suites of nor25ctl.

# shellcheck source=tools/testing/guest/lib/ranges.sh
. "$TOP/tools/testing/guest/lib/ranges.sh"

# The guest's console is a terminal, on which a question would wait for ever.
exec </dev/null

ALL_PARTS=(w25q40cl w25q16cl gd25q40c en25q40a w25p10 w25p20 w25p40 "${JV_PARTS[@]}")

# The two variants of a JV have one datasheet, and the same ranges.
for part in w25q16jv-m w25q32jv w25q64jv-m w25q128jv; do
	for variant in "${part%-m}" "${part%-m}-m"; do
		TOP_KIB[$variant]=${TOP_KIB[$part]} BOTTOM_KIB[$variant]=${TOP_KIB[$part]}
	done
done

# exits STATUS COMMAND...: run it, and leave what it printed in $OUT and $ERR. $SAID has both,
# with each run of spaces and newlines as one space.
exits() {
	local status=0 words

	"${@:2}" >out 2>err || status=$?
	OUT=$(<out) ERR=$(<err)
	read -rd '' -a words <<<"$OUT $ERR" || :
	SAID=${words[*]}
	((status == $1)) || fail "'${*:2}' gave $status, expected $1: $OUT $ERR"
}

# ctl STATUS ARGUMENT...
ctl() {
	exits "$1" nor25ctl "${@:2}"
}

# said TEXT..., did_not_say TEXT
said() {
	local text

	for text; do
		contains "$SAID" "$text"
	done
}

did_not_say() {
	[[ $SAID != *"$1"* ]] || fail "'$1' is in: $SAID"
}

printed_only_text() {
	same "$(tr -d '[:print:]\n\t' <<<"$OUT$ERR" | od -An -tx1)" '' "what is not text"
}

# json FILTER EXPECTED: what jq makes of the last output.
json() {
	same "$(jq -c "$1" out)" "$2" "$1"
}

# as_nobody ARGUMENT...: nor25ctl, from a copy that another user can reach.
as_nobody() {
	cp "$GUEST/bin/nor25ctl" /run/nor25ctl
	setpriv --reuid=65534 --regid=65534 --clear-groups /run/nor25ctl "$@"
}

# labelled 'OFFSET SIZE LABEL'...: print a partition table. LABEL is devicetree source.
labelled() {
	local i label offset size

	echo 'partitions { compatible = "fixed-partitions"; #address-cells = <1>; #size-cells = <1>;'
	for ((i = $#; i; i--)); do
		read -rd '' offset size label <<<"${!i}" || :
		echo "partition-$i { reg = <$offset $size>; label = $label; };"
	done
	echo '};'
}

# A W25Q128JV can lock the first 256 or 512 KiB, but not the 384 KiB of u-boot.
PRODUCT=$(labelled '0 0x60000 "u-boot"; read-only' '0x60000 0x10000 "env"' \
	'0x70000 0x10000 "env2"' '0x80000 0xf80000 "data"')

# product [STATUS [PROPERTIES]]: the M variant, whose QE is clear.
product() {
	WIDTH=${WIDTH:-1} flash_with "${1:-0}" w25q128jv-m "${2-} $PRODUCT"
}

# two_chips: a W25Q40CL with "boot" and "data", and a W25Q16CL with "fpga" and "data".
two_chips() {
	controller 'w25q40cl w25q16cl' "
		$(WIDTH=1 flash_node 0 "no-wp; $(partitions 'boot 0 0x10000' 'data 0x10000 0x70000')")
		$(WIDTH=1 flash_node 1 "no-wp; $(partitions 'fpga 0 0x20000' 'data 0x20000 0x1e0000')")"
	bind_driver
	FIRST=$DEVICE
	select_chip 1
	bind_driver
	SECOND=$DEVICE
}
