# SPDX-License-Identifier: GPL-2.0-only
# The options that the module, the built-in driver and the image share.

# 1, 0, or auto: on in an image that has libubootenv.
SPI_NOR25_NO_NEW_LOCKS ??= "auto"
# 1 keeps locks and unlocks from changing the stored lock.
SPI_NOR25_VOLATILE_PROTECTION ??= "0"
# 1 takes the Winbond JV parts too.
SPI_NOR25_EXTRA_PARTS ??= "0"
# 4K, 32K, 64K, or default: as the kernel's spi-nor.
SPI_NOR25_ERASE_SIZE ??= "default"
# 1 adds the simulator spi-norsim, as a module or built in like the driver.
SPI_NOR25_SIMULATOR ??= "0"

python () {
    choices = {
        'SPI_NOR25_NO_NEW_LOCKS': ('auto', '0', '1'),
        'SPI_NOR25_VOLATILE_PROTECTION': ('0', '1'),
        'SPI_NOR25_EXTRA_PARTS': ('0', '1'),
        'SPI_NOR25_ERASE_SIZE': ('default', '4K', '32K', '64K'),
        'SPI_NOR25_SIMULATOR': ('0', '1'),
    }
    for name, values in choices.items():
        if d.getVar(name) not in values:
            bb.fatal('%s is "%s": choose from %s' % (name, d.getVar(name), ', '.join(values)))
}
