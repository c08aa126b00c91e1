# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Inside the guest: the ranges of the datasheets, and the proof that a chip protects one.

# shellcheck source=tools/testing/guest/lib/protection.sh
. "$TOP/tools/testing/guest/lib/protection.sh"

# The sizes in KiB that each part can protect at its top and at its bottom, "all" aside.
declare -A TOP_KIB=(
	[w25q40cl]='4 8 16 32 64 128 256 384 448 480 496 504 508'
	[w25q16cl]='4 8 16 32 64 128 256 512 1024 1536 1792 1920 1984 2016 2032 2040 2044'
	[w25q16jv-m]='4 8 16 32 64 128 256 512 1024 1536 1792 1920 1984 2016 2032 2040 2044'
	[w25q32jv]='4 8 16 32 64 128 256 512 1024 2048 3072 3584 3840 3968 4032 4064 4080 4088 4092'
	[w25q64jv-m]='4 8 16 32 128 256 512 1024 2048 4096 6144 7168 7680 7936 8064 8160 8176 8184 8188'
	[w25q128jv]='4 8 16 32 256 512 1024 2048 4096 8192 12288 14336 15360 15872 16128 16352 16368
		16376 16380'
	[gd25q40c]='4 8 16 32 64 128 256 384 448 480 496 504 508'
	[en25q40a]='64 128 256 384 448'
	[w25p10]=''
	[w25p20]='64 128'
	[w25p40]='64 128 256'
)
declare -A BOTTOM_KIB
for part in "${!TOP_KIB[@]}"; do
	[[ $part == w25p* ]] || BOTTOM_KIB[$part]=${TOP_KIB[$part]}
done

# ranges_of PART: print each as its first and last byte, in the order of sysfs.
ranges_of() {
	local size kib

	size=$(part_size "$1")
	{
		for kib in ${BOTTOM_KIB[$1]-} $((size / 1024)); do
			printf '0x%06x-0x%06x\n' 0 $((kib * 1024 - 1))
		done
		for kib in ${TOP_KIB[$1]}; do
			printf '0x%06x-0x%06x\n' $((size - kib * 1024)) $((size - 1))
		done
	} | sort
}

# poke ADDRESS EXPECTED: program a zero there, past the driver, and read it back.
poke() {
	local address byte

	printf -v address %06x "$1"
	raw "06; 02 $address 00" "04; 0b $address 00 r1"
	read -r byte <"$CHIP/raw"
	same "$byte" "$2" "the byte at $address"
}

# chip_protects FIRST LAST SIZE
chip_protects() {
	local status

	put "$CHIP/time_percent" 0
	counted violations 0
	poke "$1" ff
	poke "$2" ff
	(($1 == 0)) || poke $(($1 - 1)) 00
	(($2 + 1 == $3)) || poke $(($2 + 1)) 00
	counted violations 2
	contains "$(<"$CHIP/violations")" "protected area"
	put "$CHIP/violations" ''

	# A blank chip for the next range.
	read -r status <"$CHIP/status"
	preset 0
	raw '06; c7' '05 r1'
	preset "$status"
	put "$CHIP/time_percent" 100
}
