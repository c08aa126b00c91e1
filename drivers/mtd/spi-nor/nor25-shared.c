// SPDX-License-Identifier: GPL-2.0-only
/* spi-nor25 exports no symbols, so its part tables and lib/ are compiled in here as well. */

#define NOR25_PARAM_PREFIX	"nor25_"

#include "../spi-nor25/lib/blocks.c"
#include "../spi-nor25/lib/wp-log.c"
#include "../spi-nor25/lib/wp-state.c"
#include "../spi-nor25/lib/wp.c"
#include "../spi-nor25/lib/otp-map.c"
#include "../spi-nor25/lib/protect.c"
#include "../spi-nor25/lib/sfdp.c"
#include "../spi-nor25/lib/floating.c"
#include "../spi-nor25/lib/status-plan.c"
#include "../spi-nor25/lib/extents.c"

#include "../spi-nor25/parts/esmt.c"
#include "../spi-nor25/parts/gigadevice.c"
#include "../spi-nor25/parts/nexflash.c"
#include "../spi-nor25/parts/parts.c"
#include "../spi-nor25/parts/winbond.c"
