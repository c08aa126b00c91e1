# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The recovery suite, on chips that behave as their vendors' models do.

put /sys/module/spi_norsim/parameters/traits vendor-models
# No trait concerns the states that only other parts have.
[ -n "$SOAK" ] || PART=${PART:-w25q16cl}
# shellcheck source=tools/testing/guest/tests/faults/recovery.sh
. "$TOP/tools/testing/guest/tests/faults/recovery.sh"
