// SPDX-License-Identifier: GPL-2.0-only
/* The MTD device. The MTD core has checked bounds, but not alignment. */

#include <linux/module.h>
#include <linux/slab.h>
#include <linux/spi/flash.h>

#include "core.h"

static int nor25_mtd_read(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen, u8 *buf)
{
	struct nor25 *nor = mtd->priv;
	size_t done;
	int ret;

	for (*retlen = 0; *retlen < len; cond_resched()) {
		u32 addr = from + *retlen, rest = len - *retlen;

		ret = nor25_call_begin_read(nor, addr, rest);
		if (ret)
			return ret;

		ret = nor25_read(&nor->array, addr, buf + *retlen, rest, &done);
		nor25_call_end_read(nor);
		*retlen += done;
		if (ret)
			return ret;
	}

	return 0;
}

/* Returns @result or, if that is zero, whether the protection is back in place. */
static int nor25_mtd_end_change(struct nor25 *nor, int result)
{
	int ret;

	ret = nor25_window_end_change(&nor->lock.window);
	nor25_call_end(nor);

	return result ? result : ret;
}

/* Begins a call that writes or erases @range. On success nor25_mtd_end_change() must follow. */
static int nor25_mtd_begin_change(struct nor25 *nor, struct nor25_range range)
{
	int ret;

	ret = nor25_call_begin_checked(nor);
	if (ret)
		return ret;

	ret = nor25_window_begin_change(&nor->lock.window, range);
	if (ret)
		return nor25_mtd_end_change(nor, ret);

	return 0;
}

static int nor25_mtd_write(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen,
			   const u8 *buf)
{
	struct nor25 *nor = mtd->priv;
	int ret;

	*retlen = 0;
	if (!len)
		return 0;

	ret = nor25_mtd_begin_change(nor, nor25_range_at(to, len));
	if (ret)
		return ret;

	ret = nor25_write(&nor->array, to, buf, len, retlen);

	return nor25_mtd_end_change(nor, ret);
}

static int nor25_mtd_erase_range(struct nor25 *nor, u32 addr, u32 len, u32 *done)
{
	int ret;

	ret = nor25_mtd_begin_change(nor, nor25_range_at(addr, len));
	if (ret)
		return ret;

	ret = nor25_erase(&nor->array, addr, len, done);

	return nor25_mtd_end_change(nor, ret);
}

static int nor25_mtd_erase(struct mtd_info *mtd, struct erase_info *erase)
{
	u32 done = 0;
	int ret;

	if (!IS_ALIGNED(erase->addr | erase->len, mtd->erasesize))
		return -EINVAL;

	ret = nor25_mtd_erase_range(mtd->priv, erase->addr, erase->len, &done);
	if (ret)
		erase->fail_addr = erase->addr + done;

	return ret;
}

static int nor25_mtd_lock(struct mtd_info *mtd, loff_t from, u64 len)
{
	struct nor25 *nor = mtd->priv;
	int ret;

	ret = nor25_call_begin_checked(nor);
	if (ret)
		return ret;

	ret = nor25_lock_range(&nor->lock, nor25_range_at(from, len));
	nor25_call_end(nor);

	return ret;
}

static int nor25_mtd_unlock(struct mtd_info *mtd, loff_t from, u64 len)
{
	struct nor25 *nor = mtd->priv;
	int ret;

	ret = nor25_call_begin_checked(nor);
	if (ret)
		return ret;

	ret = nor25_unlock_range(&nor->lock, nor25_range_at(from, len));
	nor25_call_end(nor);

	return ret;
}

static int nor25_mtd_is_locked(struct mtd_info *mtd, loff_t from, u64 len)
{
	struct nor25 *nor = mtd->priv;
	bool locked;
	int ret;

	ret = nor25_call_begin_checked(nor);
	if (ret)
		return ret;

	locked = nor25_is_locked(&nor->lock, nor25_range_at(from, len));
	nor25_call_end(nor);

	return locked;
}

int nor25_mtd_register(struct nor25 *nor)
{
	const struct flash_platform_data *data = dev_get_platdata(nor->dev);
	struct device_node *node = dev_of_node(nor->dev);
	struct mtd_info *mtd = &nor->mtd;
	int ret;

	/* The same name as under spi-nor, in a copy that can outlive the device. */
	mtd_set_of_node(mtd, node);
	if (data && data->name)
		mtd->name = data->name;
	if (!mtd->name)
		mtd->name = spi_mem_get_name(nor->chip.bus.mem);
	mtd->name = kstrdup(mtd->name, GFP_KERNEL);
	if (!mtd->name)
		return -ENOMEM;

	mtd->priv = nor;
	mtd->owner = THIS_MODULE;
	mtd->dev.parent = nor->dev;
	mtd->type = MTD_NORFLASH;
	mtd->flags = MTD_CAP_NORFLASH;
	mtd->size = nor->chip.part->size;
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

	/*
	 * The MTD core gives each OTP area an nvmem device. One that has no node of
	 * its own takes its parent's, and then claims the partitions and the cells
	 * of the array. So the parent has no node while they are registered.
	 */
	nor->dev->of_node = NULL;
	ret = nor25_lifetime_register(nor, data ? data->parts : NULL, data ? data->nr_parts : 0);
	nor->dev->of_node = node;

	return ret;
}
