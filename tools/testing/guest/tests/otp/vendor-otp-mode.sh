# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The otp-mode suite, on chips that behave as their vendors' models do.

put /sys/module/spi_norsim/parameters/traits vendor-models
# shellcheck source=tools/testing/guest/tests/otp/otp-mode.sh
. "$TOP/tools/testing/guest/tests/otp/otp-mode.sh"
