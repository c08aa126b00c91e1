# SPDX-License-Identifier: GPL-2.0-only
# Builds $(O)/nor25ctl. CROSS_COMPILE, CC, CPPFLAGS, CFLAGS and LDFLAGS work as usual, and so do
# DESTDIR and PREFIX for "install".

top := ../..
driver := $(top)/drivers/mtd/spi-nor25

O := $(top)/build
PREFIX ?= /usr
BINDIR ?= $(PREFIX)/bin
MANDIR ?= $(PREFIX)/share/man
CFLAGS ?= -O2
ifeq ($(origin CC),default)
CC := $(if $(CROSS_COMPILE),$(CROSS_COMPILE)gcc,cc)
endif

version := $(shell sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' $(top)/dkms.conf)

# include/ stands in for the kernel's headers, so that the driver's own files compile here.
shared := $(driver)/lib/protect.c $(driver)/lib/erase-plan.c $(sort $(wildcard $(driver)/parts/*.c))
sources := $(sort $(wildcard *.c)) $(shared)
headers := $(wildcard *.h include/linux/*.h $(top)/include/linux/mtd/*.h $(driver)/lib/*.h \
	$(driver)/parts/*.h)
flags := -std=gnu11 -Wall -Wextra -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 \
	-DNOR25_VERSION=\"$(version)\" -Iinclude -I$(top)/include -I$(driver)
compile = $(CC) $(flags) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS)

$(O)/nor25ctl: $(sources) $(headers) $(O)/.nor25ctl.cmd
	@echo '  CC      $(abspath $@)'
	@$(compile) -o $@ $(sources)

# This file changes with the compiler, its flags and the version, so that the program does too.
$(O)/.nor25ctl.cmd: export command = $(compile)
$(O)/.nor25ctl.cmd: FORCE
	@mkdir -p $(O)
	@printf '%s\n' "$$command" | cmp -s - $@ || printf '%s\n' "$$command" >$@

install: $(O)/nor25ctl
	install -d "$(DESTDIR)$(BINDIR)" "$(DESTDIR)$(MANDIR)/man8"
	install -m 755 $< "$(DESTDIR)$(BINDIR)"
	install -m 644 nor25ctl.8 "$(DESTDIR)$(MANDIR)/man8"

# A compiler that is meant only for kernels has no C library, and fails here. With LLVM, kbuild
# takes the target from ARCH alone, which says nothing to the compiler of programs.
can-build:
	@test -z "$(and $(LLVM),$(ARCH))" || test "$(CC)" != cc
	@probe=$$(mktemp) && trap 'rm -f "$$probe"' EXIT && \
		printf '#include <stdio.h>\n#include <mtd/mtd-abi.h>\nint main(void) { return 0; }\n' | \
		$(compile) -x c -o "$$probe" - 2>/dev/null

sparse:
	@sparse -Wsparse-error $(filter-out -W%,$(flags)) -I/usr/include/$$($(CC) -print-multiarch) \
		$(sources)

.PHONY: install can-build sparse FORCE
