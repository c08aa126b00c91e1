# SPDX-License-Identifier: GPL-2.0-only
# Decides SPI_NOR25_NO_NEW_LOCKS = "auto" for the module, once the image has all its packages.

inherit spi-nor25-options

spi_nor25_guard_fw_setenv() {
	if [ "${SPI_NOR25_NO_NEW_LOCKS}" = auto ] &&
		[ -e "${IMAGE_ROOTFS}${nonarch_base_libdir}/modprobe.d/spi-nor25.conf" ]; then
		DPKG_ROOT="${IMAGE_ROOTFS}" "${SPI_NOR25_SOURCE}/tools/packaging/first-install.sh" image
	fi
}
spi_nor25_guard_fw_setenv[vardepsexclude] = "SPI_NOR25_SOURCE"

ROOTFS_POSTPROCESS_COMMAND:append = " spi_nor25_guard_fw_setenv;"
