# SPDX-License-Identifier: GPL-2.0-only
# "make help" lists the targets. Kbuild describes the modules.

KDIR ?= /lib/modules/$(shell uname -r)/build
LIBDIR ?= /usr/lib

# The release that KDIR was built for, which need not be the one that is running.
RELEASE = $(shell cut -d'"' -f2 "$(KDIR)/include/generated/utsrelease.h")

nor25ctl_make = $(MAKE) --no-print-directory -C tools/nor25ctl

export DTS KERNEL PART VERBOSE

modules:
	@test -d "$(KDIR)" || { echo "No kernel headers in $(KDIR): install them, or set KDIR." >&2; exit 1; }
	$(MAKE) -C "$(KDIR)" M="$(CURDIR)" modules

clean:
	rm -f build/nor25ctl build/.nor25ctl.cmd
	$(MAKE) -C "$(KDIR)" M="$(CURDIR)" clean

# Distributions' headers lack the System.map without which kbuild skips depmod.
install: modules
	$(MAKE) -C "$(KDIR)" M="$(CURDIR)" $(if $(DESTDIR),INSTALL_MOD_PATH="$(abspath $(DESTDIR))") \
		modules_install
	$(if $(DESTDIR)$(INSTALL_MOD_PATH),,depmod "$(RELEASE)")
	$(MAKE) install-rules DESTDIR="$(or $(DESTDIR),$(INSTALL_MOD_PATH))"
	@if $(nor25ctl_make) can-build 2>/dev/null; then \
		$(MAKE) install-nor25ctl DESTDIR="$(or $(DESTDIR),$(INSTALL_MOD_PATH))"; \
	else \
		echo "The module is installed, but not nor25ctl: no compiler here builds programs" \
			"for the target. Set CC or CROSS_COMPILE, and run 'make install-nor25ctl'." >&2; \
	fi

install-rules:
	DPKG_ROOT="$(DESTDIR)" LIBDIR="$(LIBDIR)" tools/packaging/first-install.sh install
	tools/packaging/install-rules.sh "$(DESTDIR)$(LIBDIR)"

nor25ctl:
	+@$(nor25ctl_make)

# This builds elsewhere, so that "sudo make install" leaves no build/ that only root can write.
install-nor25ctl:
	+@objects=$$(mktemp -d) && trap 'rm -rf "$$objects"' EXIT && \
		$(nor25ctl_make) O="$$objects" \
		DESTDIR="$(if $(DESTDIR),$$(realpath -m "$(DESTDIR)"))" install

fixups:
	@KSRC="$(KSRC)" KDIR="$(KDIR)" tools/packaging/fixups.sh module

patch:
	@KSRC="$(KSRC)" KDIR="$(KDIR)" tools/packaging/fixups.sh patch

driver-patch:
	@KSRC="$(KSRC)" tools/packaging/driver-patch.sh

deb:
	@tools/packaging/deb.sh build

demo:
	@tools/testing/guest/demo.sh

shell:
	@tools/testing/guest/shell.sh

test:
	@tools/testing/guest/run.sh $(TEST)

test-kernels:
	@status=0; for kernel in 5.10 6.1; do \
		echo "Linux $$kernel"; \
		KERNEL=$$kernel tools/testing/guest/run.sh $(TEST) || status=1; \
	done; exit $$status

test-system:
	@tools/testing/system/run.sh $(TEST)

# Longest first, so that no processor idles at the end.
soak:
	@SOAK=1 KERNEL=$(or $(KERNEL),6.12-debug) TIME_LIMIT=14400 tools/testing/guest/run.sh \
		$(or $(TEST),otp-dips supply-dips bus-faults lock-sequences power-cuts random)

bench:
	@tools/bench/run.sh

lint:
	@tools/lint.sh

help:
	@echo 'make [KDIR=...]       build spi-nor25.ko; ARCH and CROSS_COMPILE pass through'
	@echo 'make install [KDIR=...] [DESTDIR=...]  install it, its modprobe and udev rules, and nor25ctl'
	@echo 'make install-rules    only those rules, to go with DKMS'
	@echo 'make nor25ctl         build/nor25ctl; CROSS_COMPILE, CC, CFLAGS and LDFLAGS pass through'
	@echo 'make install-nor25ctl [DESTDIR=...] [PREFIX=/usr]  only that, with its manual page'
	@echo 'make fixups KSRC=... [KDIR=...]  spi-nor.ko from that source, with our parts'
	@echo 'make patch KSRC=...   the same as a patch series, in build/patches/'
	@echo 'make driver-patch KSRC=...  the driver itself as a series, in build/driver-patches/'
	@echo 'make deb [DEB_HOST_ARCH=...]  a DKMS package and one of nor25ctl, in build/'
	@echo 'make demo [PART=...]  boot a kernel with a simulated chip, and use it'
	@echo 'make shell [PART=...] [DTS=...]  a prompt in that kernel, or the commands on standard input'
	@echo 'make test [TEST=suite[/case]|@folder] [PART=...]  KUnit and the guest tests'
	@echo 'make test-kernels     those tests on 5.10 and 6.1, which CI only compiles against'
	@echo 'make test-system [TEST=name]  packages, built-in kernels, udev, devicetree, other machines'
	@echo 'make soak             the long fault and random tests, on the debug kernel'
	@echo 'make bench            compare with the limit and with spi-nor'
	@echo 'make lint             checkpatch, sparse, shellcheck, Sphinx, and W=1 on four kernels'
	@echo
	@echo 'demo, shell and test take KERNEL=5.10|6.1|6.12|6.12-debug|newest|/path/to/source'

.PHONY: modules clean install install-rules nor25ctl install-nor25ctl fixups patch driver-patch \
	deb demo shell test test-kernels test-system soak bench lint help
