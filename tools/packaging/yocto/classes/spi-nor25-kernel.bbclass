# SPDX-License-Identifier: GPL-2.0-only
# Builds the driver into the kernel. Name it in KERNEL_CLASSES.

inherit spi-nor25-options

# By content and not by path, so that a change to the driver rebuilds the kernel.
def spi_nor25_inputs(d):
    names = ('compat', 'drivers', 'include', 'kunit', 'tools/packaging/add-to-kernel.sh')
    return ' '.join('%s/%s:True' % (d.getVar('SPI_NOR25_SOURCE'), name) for name in names)

do_add_spi_nor25() {
	"${SPI_NOR25_SOURCE}/tools/packaging/add-to-kernel.sh" \
		${@oe.utils.conditional('SPI_NOR25_SIMULATOR', '1', '--simulator', '', d)} "${S}"
}
do_add_spi_nor25[file-checksums] = "${@spi_nor25_inputs(d)}"
do_add_spi_nor25[vardepsexclude] = "SPI_NOR25_SOURCE"
addtask add_spi_nor25 after do_patch do_symlink_kernsrc before do_kernel_configme do_configure

spi_nor25_set() {
	"${S}/scripts/config" --file "${B}/.config" --set-val "$1" "$2"
}

# One kernel serves every image, so "auto" has to assume that one has libubootenv.
do_configure:append() {
	for symbol in MTD SPI MTD_SPI_NOR25; do
		spi_nor25_set $symbol y
	done
	# The chip is probed before any module can load. Without its parser it would have
	# no partitions, and the bootloader would be writable.
	sed -i '/^CONFIG_MTD_\(.*_PARTS\|BLOCK\)=/s/=m/=y/' "${B}/.config"
	spi_nor25_set MTD_SPI_NOR25_NO_NEW_LOCKS ${@oe.utils.conditional('SPI_NOR25_NO_NEW_LOCKS', '0', 'n', 'y', d)}
	spi_nor25_set MTD_SPI_NOR25_VOLATILE_PROTECTION ${@oe.utils.conditional('SPI_NOR25_VOLATILE_PROTECTION', '1', 'y', 'n', d)}
	spi_nor25_set MTD_SPI_NOR25_EXTRA_PARTS ${@oe.utils.conditional('SPI_NOR25_EXTRA_PARTS', '1', 'y', 'n', d)}
	for size in DEFAULT 4K 32K 64K; do
		spi_nor25_set MTD_SPI_NOR25_ERASE_SIZE_$size n
	done
	spi_nor25_set MTD_SPI_NOR25_ERASE_SIZE_${@d.getVar('SPI_NOR25_ERASE_SIZE').upper()} y
	spi_nor25_set SPI_NORSIM ${@oe.utils.conditional('SPI_NOR25_SIMULATOR', '1', 'y', 'n', d)}

	${KERNEL_CONFIG_COMMAND}
	grep -qx CONFIG_MTD_SPI_NOR25=y "${B}/.config" || bbfatal "Kconfig did not take CONFIG_MTD_SPI_NOR25=y"
}
