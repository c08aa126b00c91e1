# SPDX-License-Identifier: GPL-2.0-only
obj-m += guest-overlay.o
obj-m += guest-calls.o
obj-m += guest-nvmem.o
obj-m += guest-spi-mem.o
obj-m += guest-clock.o
obj-m += guest-radio.o
obj-m += guest-eeprom.o
obj-m += guest-supply.o
obj-m += guest-killed-thread.o

# of_overlay_fdt_apply() gained an argument after 6.1.
CFLAGS_guest-overlay.o := $(shell grep -A1 of_overlay_fdt_apply $(srctree)/include/linux/of.h | \
				  grep -q target_base && echo -DOVERLAY_TAKES_BASE)

# Before 5.13 of_get_mac_address() has another form, and OTP no nvmem cells for it.
CFLAGS_guest-nvmem.o := $(shell grep -q 'int of_get_mac_address' $(srctree)/include/linux/of_net.h && \
				echo -DMAC_ADDRESS_TAKES_BUFFER)
