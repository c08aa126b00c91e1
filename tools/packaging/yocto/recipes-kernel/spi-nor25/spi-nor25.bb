# SPDX-License-Identifier: GPL-2.0-only

SUMMARY = "Driver for small SPI NOR flash chips"
DESCRIPTION = "An MTD driver for small Winbond, GigaDevice, ESMT and NexFlash parts, \
with exact write protection and OTP. It leaves every other chip to the kernel's spi-nor."
SECTION = "kernel"

inherit module spi-nor25-options
require spi-nor25-source.inc

SRC_URI += " \
    file://Kbuild;subdir=${BP} \
    file://compat;subdir=${BP} \
    file://tools/packaging;subdir=${BP} \
"

EXTRA_OEMAKE += "-C ${STAGING_KERNEL_DIR} M=${S}"
EXTRA_OEMAKE += "${@oe.utils.conditional('SPI_NOR25_SIMULATOR', '1', 'CONFIG_SPI_NORSIM=m', '', d)}"
MAKE_TARGETS = "modules"

SPI_NOR25_PARAMETERS = " \
    ${@oe.utils.conditional('SPI_NOR25_NO_NEW_LOCKS', '1', 'no_new_locks=1', '', d)} \
    ${@oe.utils.conditional('SPI_NOR25_VOLATILE_PROTECTION', '1', 'volatile_protection=1', '', d)} \
    ${@oe.utils.conditional('SPI_NOR25_EXTRA_PARTS', '1', 'extra_parts=1', '', d)} \
    ${@oe.utils.conditional('SPI_NOR25_ERASE_SIZE', 'default', '', 'erase_size=${SPI_NOR25_ERASE_SIZE}', d)} \
"

do_configure() {
	for symbol in MTD SPI_MEM; do
		grep -q "^CONFIG_$symbol=" "${STAGING_KERNEL_BUILDDIR}/.config" ||
			bbfatal "spi-nor25 needs a kernel with CONFIG_$symbol"
	done
}

do_install:append() {
	"${S}/tools/packaging/install-in-image.sh" "${D}" "${nonarch_base_libdir}" ${SPI_NOR25_PARAMETERS}

	# Before and after S04mdev and S06modutils.sh, which load the other modules.
	# update-rc.d would give the script only one place.
	install -d "${D}${sysconfdir}/rcS.d"
	ln -s ../init.d/spi-nor25 "${D}${sysconfdir}/rcS.d/S03spi-nor25"
	ln -s ../init.d/spi-nor25 "${D}${sysconfdir}/rcS.d/S07spi-nor25"
}

FILES:${PN} += "${sysconfdir} ${nonarch_base_libdir}/modprobe.d ${nonarch_base_libdir}/udev"

RRECOMMENDS:${PN} += "nor25ctl"
