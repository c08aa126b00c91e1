# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The check that the fixups fit a kernel: it names what is missing, it overlooks nothing,
# and its refusal cannot pass for a skip.

core=drivers/mtd/spi-nor
public=include/linux/mtd/spi-nor.h
fixups=$TOP/tools/packaging/fixups.sh

# fresh_tree KERNEL: copy what the check reads to the directory "tree".
fresh_tree() {
	rm -rf tree
	mkdir tree
	(cd "$(source_of "$1")" && cp -r --parents Makefile $core $public "$WORK/tree")
}

# names LINE...: the check refuses the tree for exactly these.
names() {
	refuses 'lacks what the fixups need' "$fixups" fits tree
	diff <(printf '%s\n' "$@" | sort) <(sed -n 's/^  //p' refusal | sort)
}

# These are the changes that are expected of Linux 7.4.
test_names_what_is_gone() {
	fresh_tree "$1"
	"$fixups" fits tree
	sed -i '/^\tu32\t*flags;/d' tree/$public
	sed -i -E '/SNOR_F_(HAS_16BIT_SR|NO_READ_CR|NO_OP_CHIP_ERASE)|spi_nor_read_sr\(/d
		/^struct spi_nor_manufacturer/,/^}/s/spi_nor_fixups \*/spi_nor_fixup */' tree/$core/core.h
	echo '/* spi_nor_read_sr() and SNOR_F_NO_READ_CR are gone. */' >>tree/$core/core.h
	names spi_nor.flags SNOR_F_{HAS_16BIT_SR,NO_READ_CR,NO_OP_CHIP_ERASE} spi_nor_read_sr \
		'spi_nor_manufacturer.fixups, as a pointer to one struct spi_nor_fixups'
}

test_names_what_has_changed() {
	fresh_tree 6.12
	sed -i -E 's/int (\(\*late_init\))/void \1/
		s/(\(\*quad_enable\)\(struct spi_nor \*nor)/\1, bool on/
		s/(spi_nor_read_cr\(struct spi_nor \*nor)/\1, int die/
		/^struct spi_nor_manufacturer/,/^}/s/\*fixups/*const *fixups/' tree/$core/core.h
	names 'spi_nor_fixups.late_init, as a function that returns a result from 1 argument' \
		'spi_nor_flash_parameter.quad_enable, as a function that returns a result from 1 argument' \
		'spi_nor_read_cr, as a function of 2 arguments' \
		'spi_nor_manufacturer.fixups, as a pointer to one struct spi_nor_fixups'
}

# hide_unlisted LIST HEADER...: rename all that the headers declare and LIST does not name.
hide_unlisted() {
	# shellcheck disable=SC2016
	perl -0777 -e '
		%used = map { $_ => 1 } split /\n/, <>;
		$text{$ARGV} = $_ while <>;
		for (values %text) {
			s{/\*.*?\*/}{}gs;
			$hide{$_} = !$used{$_} for /^#define\s+([A-Z]\w+)/mg, /^\t([A-Z]\w+)\s*[=,]/mg,
				/^[a-z][^(\n]*?(\w+)\(/mg;
			$hide{$_} = !$used{"struct $_"} for /^struct (sfdp_\w+|spi_nor_\w+) \{/mg;
			s{^struct (\w+) \{.*?^\}}{
				($struct, $body) = ($1, $&);
				$body =~ s/(?<=\(\*)\w+|\w+(?=;|\[)/$used{"$struct.$&"} ? $& : "hidden_$&"/ger
			}gmse;
		}
		for $file (keys %text) {
			open $out, ">", $file;
			print $out $text{$file} =~ s/\w+/$hide{$&} ? "hidden_$&" : $&/ger;
		}' "$@"
}

# compile_with_only LIST: compile the adapter against headers that offer nothing else.
compile_with_only() {
	local objects

	fresh_tree 6.12
	"$fixups" add tree
	hide_unlisted "$1" tree/$public tree/$core/{core,sfdp}.h
	objects=$(cd tree/$core && echo nor25-*.c | sed 's/\.c\b/.o/g')
	echo "obj-m := $objects" >tree/$core/Kbuild
	# shellcheck disable=SC2086
	make -sk -C "$("$TOP/tools/testing/kernel/build.sh" 6.12)" M="$WORK/tree/$core" ARCH=um \
		-j"$(nproc)" KCFLAGS="-Werror -I$WORK/tree/include -include $WORK/tree/$public" $objects
}

# The compiler is the witness: the adapter builds with nothing but what the check looks for.
test_overlooks_nothing() {
	"$fixups" uses "$(source_of 6.12)" >listed
	# nor25-compat.h only asks whether this is there.
	echo SNOR_ID >>listed
	compile_with_only listed

	# The control is a list that is too short.
	grep -vx -e spi_nor.bouncebuf -e SNOR_F_NO_WP listed >shorter
	refuses 'no member named' compile_with_only shorter
	has refusal SNOR_F_NO_WP
}

# unfit_kernel RELEASE: make "kernel" a kernel of that release which the fixups do not fit.
unfit_kernel() {
	fresh_tree 6.12
	sed -i "s/^VERSION = .*/VERSION = ${1%.*}/; s/^PATCHLEVEL = .*/PATCHLEVEL = ${1#*.}/" tree/Makefile
	sed -i /SNOR_F_NO_WP/d tree/$core/core.h
	rm -rf kernel built
	mkdir kernel
	ln -s ../tree kernel/source
}

build_for_tests() (
	build_fixups "$WORK/kernel" built
)

test_may_skip() {
	unfit_kernel "$1"
	build_for_tests
	[ -e built/unfit ]
}

test_must_fail() {
	unfit_kernel "$1"
	refuses SNOR_F_NO_WP build_for_tests
	[ ! -e built/unfit ]
}

check names_what_is_gone 6.12
check names_what_is_gone newest
check names_what_has_changed
check overlooks_nothing
for release in 5.10 5.15 6.1 6.5; do
	check may_skip $release
done
for release in 6.6 6.12 7.3 8.0; do
	check must_fail $release
done
