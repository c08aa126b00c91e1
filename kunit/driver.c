// SPDX-License-Identifier: GPL-2.0-only
/* The code under test. The driver exports nothing, so it is compiled again here. */

#include <linux/module.h>

#include "../drivers/mtd/spi-nor25/lib/blocks.c"
#include "../drivers/mtd/spi-nor25/lib/erase-plan.c"
#include "../drivers/mtd/spi-nor25/lib/erase-skip.c"
#include "../drivers/mtd/spi-nor25/lib/wp-state.c"
#include "../drivers/mtd/spi-nor25/lib/wp.c"
#include "../drivers/mtd/spi-nor25/lib/lowering.c"
#include "../drivers/mtd/spi-nor25/lib/otp-map.c"
#include "../drivers/mtd/spi-nor25/lib/poll.c"
#include "../drivers/mtd/spi-nor25/lib/protect.c"
#include "../drivers/mtd/spi-nor25/lib/sfdp.c"
#include "../drivers/mtd/spi-nor25/lib/floating.c"
#include "../drivers/mtd/spi-nor25/lib/status-plan.c"
#include "../drivers/mtd/spi-nor25/lib/extents.c"

#include "../drivers/mtd/spi-nor25/parts/esmt.c"
#include "../drivers/mtd/spi-nor25/parts/gigadevice.c"
#include "../drivers/mtd/spi-nor25/parts/nexflash.c"
#include "../drivers/mtd/spi-nor25/parts/winbond.c"

MODULE_DESCRIPTION("KUnit tests for spi-nor25");
MODULE_LICENSE("GPL");
