// SPDX-License-Identifier: GPL-2.0-only
/* The MTD device. The MTD core has checked bounds, but not alignment. */

#include <linux/module.h>
#include <linux/slab.h>
#include <linux/spi/flash.h>

#include "nor25.h"

/* A long read lets others have the chip, and the bus, this often. */
#define READ_TURN	SZ_64K

static int nor25_mtd_read(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen, u8 *buf)
{
	struct nor25_request request = { .addr = from, .len = len, .buf = buf };
	struct nor25 *nor = mtd->priv;
	int err = 0;

	while (!err && request.len) {
		if (nor25_access_take(nor, &request))
			err = nor25_begin_taken(nor) ?:
			      nor25_end(nor, nor25_access_read(nor, &request, READ_TURN));
		else
			err = request.err;
		cond_resched();
	}
	*retlen = len - request.len;

	return err;
}

static int nor25_mtd_write(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen,
			   const u8 *buf)
{
	struct nor25 *nor = mtd->priv;

	*retlen = 0;
	if (!len)
		return 0;

	return nor25_begin(nor) ?: nor25_end(nor, nor25_array_write(nor, to, buf, len, retlen));
}

static int nor25_mtd_erase(struct mtd_info *mtd, struct erase_info *erase)
{
	struct nor25 *nor = mtd->priv;
	u32 done = 0;
	int err;

	if (!IS_ALIGNED(erase->addr | erase->len, mtd->erasesize))
		return -EINVAL;

	err = nor25_begin(nor) ?:
	      nor25_end(nor, nor25_array_erase(nor, erase->addr, erase->len, &done));
	if (err)
		erase->fail_addr = erase->addr + done;

	return err;
}

static int change_lock(struct nor25 *nor, u32 from, u32 len, bool lock)
{
	struct nor25_range range = { from, from + len };

	return nor25_begin_inspected(nor) ?: nor25_end(nor, nor25_lock_change(nor, range, lock));
}

static int nor25_mtd_lock(struct mtd_info *mtd, loff_t from, u64 len)
{
	return change_lock(mtd->priv, from, len, true);
}

static int nor25_mtd_unlock(struct mtd_info *mtd, loff_t from, u64 len)
{
	return change_lock(mtd->priv, from, len, false);
}

static int nor25_mtd_is_locked(struct mtd_info *mtd, loff_t from, u64 len)
{
	struct nor25_range range = { from, from + len };
	struct nor25 *nor = mtd->priv;

	return nor25_begin_inspected(nor) ?:
	       nor25_end(nor, nor25_range_covers(nor25_protected(nor), range));
}

int nor25_mtd_register(struct nor25 *nor)
{
	const struct flash_platform_data *data = dev_get_platdata(nor->dev);
	struct mtd_info *mtd = &nor->mtd;

	/* The same name as under spi-nor, in a copy that can outlive the device. */
	mtd_set_of_node(mtd, dev_of_node(nor->dev));
	if (data && data->name)
		mtd->name = data->name;
	mtd->name = kstrdup(mtd->name ?: nor->bus.mem->name, GFP_KERNEL);
	if (!mtd->name)
		return -ENOMEM;

	mtd->priv = nor;
	mtd->owner = THIS_MODULE;
	mtd->dev.parent = nor->dev;
	mtd->type = MTD_NORFLASH;
	mtd->flags = MTD_CAP_NORFLASH;
	mtd->size = nor->part->size;
	mtd->erasesize = nor->board.erase_size;
	mtd->writesize = 1;
	mtd->writebufsize = NOR25_PAGE_SIZE;
	mtd->_read = nor25_mtd_read;
	mtd->_write = nor25_mtd_write;
	mtd->_erase = nor25_mtd_erase;
	mtd->_lock = nor25_mtd_lock;
	mtd->_unlock = nor25_mtd_unlock;
	mtd->_is_locked = nor25_mtd_is_locked;
	nor25_mtd_add_otp(nor);

	return nor25_publish(nor, data ? data->parts : NULL, data ? data->nr_parts : 0);
}
