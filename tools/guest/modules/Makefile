# SPDX-License-Identifier: GPL-2.0-only
obj-m += guest-overlay.o
obj-m += guest-calls.o
