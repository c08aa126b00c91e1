# SPDX-License-Identifier: GPL-2.0-only
# The version and the sources that the module and nor25ctl share.

LICENSE = "GPL-2.0-only"
LIC_FILES_CHKSUM = "file://COPYING;md5=b234ee4d69f5fce4486a80fdaf4a4263"

def spi_nor25_version(d):
    import re

    source = d.getVar('SPI_NOR25_SOURCE') or ''
    if not os.path.isabs(source) or not os.path.exists(source + '/drivers/mtd/spi-nor25/Kconfig'):
        bb.fatal('The source of spi-nor25 is not in "%s". '
                 'Set SPI_NOR25_SOURCE to the absolute path of its checkout.' % source)

    path = source + '/dkms.conf'
    bb.parse.mark_dependency(d, path)
    with open(path) as dkms:
        return re.search('PACKAGE_VERSION="(.*)"', dkms.read()).group(1)

PV := "${@spi_nor25_version(d)}"

FILESEXTRAPATHS:prepend := "${SPI_NOR25_SOURCE}:"
SRC_URI = " \
    file://COPYING;subdir=${BP} \
    file://dkms.conf;subdir=${BP} \
    file://drivers;subdir=${BP} \
    file://include;subdir=${BP} \
"
