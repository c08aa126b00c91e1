# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Inside the guest: run the cases of $SUITE.sh, from whichever folder of tests/ has it.

# shellcheck source=tools/testing/guest/lib/check.sh
. "$TOP/tools/testing/guest/lib/check.sh"
# shellcheck source=/dev/null
. "$(find "$TOP/tools/testing/guest/tests" -name "$SUITE.sh")"
end_suite
