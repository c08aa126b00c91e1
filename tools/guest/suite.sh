# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Inside the guest: run the cases of tests/$SUITE.sh.

# shellcheck source=tools/guest/lib.sh
. "$TOP/tools/guest/lib.sh"
# shellcheck source=/dev/null
. "$TOP/tools/guest/tests/$SUITE.sh"
end_suite
