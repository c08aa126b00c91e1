# SPDX-License-Identifier: GPL-2.0-only

SUMMARY = "Show and set the write protection of SPI NOR flash"
DESCRIPTION = "Shows which partitions of a chip are locked under the spi-nor25 driver, \
and locks them by name."
SECTION = "console/utils"

require spi-nor25-source.inc

SRC_URI += "file://tools/nor25ctl;subdir=${BP}"

EXTRA_OEMAKE = "-C ${S}/tools/nor25ctl BINDIR=${bindir} MANDIR=${mandir}"

do_configure[noexec] = "1"

do_compile() {
	oe_runmake
}

do_install() {
	oe_runmake DESTDIR=${D} install
}
