# SPDX-License-Identifier: GPL-2.0-only
# Asks the kernel's headers what they offer, and puts compat.h in front of every
# source file. Version numbers would not do: stable and vendor kernels carry backports.

compat-dir := $(dir $(lastword $(MAKEFILE_LIST)))

# $(call compat-probe,NAME,HEADER,PATTERN): define HAVE_NAME if the header matches.
# The header is searched as one line, so a match may span several.
compat-probe = $(shell grep -Eqsz '$(3)' $(srctree)/include/$(2) && echo -DHAVE_$(1))

compat-flags := \
	$(call compat-probe,DIRMAP_PRIMARY_OP,linux/spi/spi-mem.h,primary_op_tmpl;) \
	$(call compat-probe,SPI_MEM_POLL_STATUS,linux/spi/spi-mem.h,\*poll_status) \
	$(call compat-probe,SPI_GET_CHIPSELECT,linux/spi/spi.h,spi_get_chipselect) \
	$(call compat-probe,SPI_DRIVER_OVERRIDE,linux/spi/spi.h,\*driver_override;) \
	$(call compat-probe,DEVM_SPI_ALLOC_HOST,linux/spi/spi.h,devm_spi_alloc_host) \
	$(call compat-probe,OTP_ERASE,linux/mtd/mtd.h,\*_erase_user_prot_reg) \
	$(call compat-probe,OTP_NVMEM,linux/mtd/mtd.h,otp_user_nvmem;) \
	$(call compat-probe,ERASESIZE_MINOR,linux/mtd/mtd.h,erasesize_minor;) \
	$(call compat-probe,MTD_REFCNT,linux/mtd/mtd.h,struct kref refcnt;) \
	$(call compat-probe,CONST_OTP_WRITE,linux/mtd/mtd.h,\*_write_user_prot_reg[^;]*const) \
	$(call compat-probe,DEVICE_FIND_ANY_CHILD,linux/device.h,device_find_any_child) \
	$(call compat-probe,CONST_BIN_READ,linux/sysfs.h,\*read\W[^;]*const struct bin_attr) \
	$(call compat-probe,CONST_BIN_VISIBLE,linux/sysfs.h,\*is_bin_visible[^;]*const struct) \
	$(call compat-probe,CONST_BIN_ATTRS,linux/sysfs.h,\*const \*bin_attrs;) \
	$(call compat-probe,KUNIT_KCALLOC,kunit/test.h,kunit_kcalloc)

# The headers in linux/ are found only if the kernel has none of that name.
subdir-ccflags-y += $(compat-flags) -include $(compat-dir)compat.h -idirafter $(compat-dir)
