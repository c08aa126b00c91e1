# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The bindings, their examples and dts/, against dt-schema and the kernel's bindings.

need dt-schema device-tree-compiler cpp
bindings=$TOP/Documentation/devicetree/bindings
linux=$("$TOP/tools/testing/kernel/build.sh" --source 6.12)

# Ours, and those of the kernel's that they or the examples refer to.
cp -r "$bindings" schemas
(cd "$linux/Documentation/devicetree/bindings" && cp --parents -t "$WORK/schemas" \
	mtd/mtd.yaml mtd/jedec,spi-nor.yaml mtd/partitions/*.yaml nvmem/nvmem*.yaml \
	nvmem/layouts/*.yaml spi/spi-controller.yaml {spi,memory-controllers}/*-props.yaml)
dt-mk-schema -j schemas >schema.json 2>ignored
[ ! -s ignored ] || die "$(<ignored)"

# These tools complain, but still exit with 0.
silent() {
	local output

	output=$("$@" 2>&1) && [ -z "$output" ] && return
	echo "$output"
	return 1
}

valid() {
	silent dt-validate -s schema.json "$1"
}

# board SOURCE: compile board.dtb, in which SOURCE may add to &spi0.
board() {
	silent dtc -@ -o board.dtb - <<-END
		/dts-v1/;
		/ {
			compatible = "linux,dummy-virt";
			model = "Example";
			#address-cells = <1>;
			#size-cells = <1>;
			spi0: spi {
				compatible = "linux,spi-norsim";
				linux,parts = "none";
				#address-cells = <1>;
				#size-cells = <0>;
			};
		};
		$1
	END
}

# flash COMPATIBLE [PROPERTIES]
flash() {
	board "&spi0 { flash@0 { compatible = \"$1\"; reg = <0>; ${2-} }; };"
}

test_binding() {
	local binding=(schemas/*/"linux,$1.yaml")

	silent dt-doc-validate -u schemas "${binding[0]}"
	dt-extract-example "${binding[0]}" | cpp -nostdinc -undef -x assembler-with-cpp |
		dtc -q -o example.dtb -
	valid example.dtb
}

# The kernel's own schema refuses our names and properties beside the fallback that U-Boot
# needs. The manual says to leave it out for dtbs_check.
without_fallback() {
	sed 's/, "jedec,spi-nor"//'
}

test_example() {
	board "$(without_fallback <"$TOP/dts/$1")"
	valid board.dtb
}

test_overlay() {
	board '&spi0 {
		spidev0: spidev@0 { compatible = "rohm,dh2228fv"; reg = <0>; };
		spidev1: spidev@1 { compatible = "rohm,dh2228fv"; reg = <1>; };
	};'
	ln -s "$TOP/dts" .
	silent sh -ec "$(manual raspberry-pi overlay)"
	fdtoverlay -i board.dtb -o merged.dtb spi-nor25.dtbo
	[ "$(fdtget merged.dtb /spi/spidev@0 status)" = disabled ]
	[ "$(fdtget merged.dtb /spi/flash@0 compatible)" = jedec,spi-nor ]
	valid merged.dtb
}

test_manual() {
	board "$(manual "$1" node | without_fallback)"
	valid board.dtb
}

test_refuses_mistakes() {
	flash winbond,w25p40 'linux,erase-size = <4096>;'
	refuses linux,erase-size valid board.dtb
	flash winbond,w25q40cl 'linux,qpi;'
	refuses linux,qpi valid board.dtb
	flash esmt,en25q40a 'linux,lock-range = <0>;'
	refuses linux,lock-range valid board.dtb
	flash gigadevice,gd25q40c 'linux,unlocked;'
	refuses linux,unlocked valid board.dtb
}

test_leaves_other_flash_alone() {
	flash 'winbond,w25q128", "jedec,spi-nor'
	valid board.dtb
}

# The kernel's own schema knows none of our names, so this asks ours alone.
test_fallback() {
	flash 'winbond,w25q16cl", "jedec,spi-nor' 'linux,unlock;'
	rm schemas/mtd/jedec,spi-nor.yaml
	silent dt-validate -s schemas board.dtb
}

test_covers_the_driver() {
	local driver=$TOP/drivers/mtd/spi-nor25 names name

	names=$(grep -ohP '"\Klinux,[a-z0-9-]+(?=")|\.(name|alias) = "\K[a-z]+[0-9]\w+' \
		"$driver"/*.c "$driver"/parts/*.c)
	for name in $names; do
		# No board can name the W25Q16CL's successors.
		[[ $name != @(w25q16|*jv) ]] || continue
		grep -qE "(^  $name:|- (\w+,)?$name)$" "$bindings/mtd/linux,spi-nor25.yaml" ||
			die "the binding lacks $name"
	done
}

check binding spi-nor25
check binding spi-norsim
for file in "$TOP"/dts/*.dtsi; do
	check example "${file##*/}"
done
check overlay
check manual getting-started
check manual factory
check refuses_mistakes
check leaves_other_flash_alone
check fallback
check covers_the_driver
