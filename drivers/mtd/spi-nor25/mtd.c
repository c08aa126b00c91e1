// SPDX-License-Identifier: GPL-2.0-only
/*
 * The MTD operations. The MTD core checks that a request is within the array, but not that it
 * is aligned. For OTP requests it checks neither.
 */

#include <linux/leds.h>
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

		ret = nor25_call_begin_read(nor, addr);
		if (ret)
			return ret;

		ret = nor25_read(&nor->chip, addr, buf + *retlen, rest, &done);
		nor25_call_end_read(nor);
		*retlen += done;
		if (ret)
			return ret;
	}

	return 0;
}

static int nor25_mtd_write_vectors(struct nor25 *nor, loff_t to, const struct kvec *vecs,
				   size_t len, size_t *retlen)
{
	int ret;

	*retlen = 0;
	if (!len)
		return 0;

	ret = nor25_call_begin(nor, nor25_chip_check_for_write);
	if (ret)
		return ret;

	ret = nor25_write(&nor->chip, to, vecs, len, retlen);
	nor25_call_end(nor);

	return ret;
}

static int nor25_mtd_write(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen,
			   const u8 *buf)
{
	const struct kvec vec = { (void *)buf, len };

	return nor25_mtd_write_vectors(mtd->priv, to, &vec, len, retlen);
}

/*
 * JFFS2 passes the header and the data of a node as two vectors, which then share one page
 * program. Unlike mtd_write(), mtd_writev() leaves the bounds check and the LED to the driver.
 * The driver is not told which partition the call is for, so it can check only the chip's end.
 */
static int nor25_mtd_writev(struct mtd_info *mtd, const struct kvec *vecs, unsigned long count,
			    loff_t to, size_t *retlen)
{
	unsigned long i;
	size_t len = 0;

	if (to < 0 || to > mtd->size)
		return -EINVAL;

	for (i = 0; i < count; len += vecs[i++].iov_len)
		if (vecs[i].iov_len > mtd->size - to - len)
			return -EINVAL;

	ledtrig_mtd_activity();

	return nor25_mtd_write_vectors(mtd->priv, to, vecs, len, retlen);
}

static int nor25_mtd_erase(struct mtd_info *mtd, struct erase_info *erase)
{
	struct nor25 *nor = mtd->priv;
	u32 done = 0;
	int ret;

	ret = nor25_call_begin(nor, nor25_chip_check);
	if (!ret) {
		ret = nor25_erase(&nor->chip, erase->addr, erase->len, &done);
		nor25_call_end(nor);
	}
	if (ret && done < erase->len)
		erase->fail_addr = erase->addr + done;

	return ret;
}

static int nor25_mtd_lock(struct mtd_info *mtd, loff_t from, u64 len)
{
	struct nor25_wp_request request = {
		.kind = NOR25_WP_LOCK,
		.range = nor25_range_at(from, len),
		.caller = nor25_caller(),
	};

	return nor25_call_wp_request(mtd->priv, &request);
}

static int nor25_mtd_unlock(struct mtd_info *mtd, loff_t from, u64 len)
{
	struct nor25_wp_request request = {
		.kind = NOR25_WP_UNLOCK,
		.range = nor25_range_at(from, len),
		.caller = nor25_caller(),
	};

	return nor25_call_wp_request(mtd->priv, &request);
}

static int nor25_mtd_is_locked(struct mtd_info *mtd, loff_t from, u64 len)
{
	struct nor25_range range = nor25_range_at(from, len);
	struct nor25 *nor = mtd->priv;
	int ret;

	ret = nor25_call_begin(nor, nor25_chip_check);
	if (ret)
		return ret;

	ret = nor25_wp_sync(&nor->chip, range) ?: nor25_chip_locked_bytes(&nor->chip, range) == len;
	nor25_call_end(nor);

	return ret;
}

static int nor25_user_otp_info(struct mtd_info *mtd, size_t len, size_t *retlen,
			       struct otp_info *info)
{
	struct nor25 *nor = mtd->priv;
	const struct nor25_otp_layout *otp = &nor->chip.part->otp;
	unsigned int i;
	u16 locks;
	int ret;

	if (len < otp->regions * sizeof(*info))
		return -ENOSPC;

	ret = nor25_call_begin(nor, nor25_chip_check);
	if (ret)
		return ret;

	ret = nor25_otp_read_locks(&nor->chip, &locks);
	nor25_call_end(nor);
	if (ret)
		return ret;

	for (i = 0; i < otp->regions; i++) {
		info[i].start = i * otp->region_size;
		info[i].length = otp->region_size;
		info[i].locked = !!(locks & nor25_otp_lock_bits(otp, info[i].start, 1));
	}
	*retlen = otp->regions * sizeof(*info);

	return 0;
}

static int nor25_user_otp_read(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen,
			       u8 *buf)
{
	struct nor25 *nor = mtd->priv;
	int ret;

	len = nor25_otp_clip(nor25_otp_size(&nor->chip.part->otp), from, len);
	if (!len)
		return 0;

	ret = nor25_call_begin(nor, NULL);
	if (ret)
		return ret;

	ret = nor25_otp_read(&nor->chip, from, buf, len);
	nor25_call_end(nor);
	if (ret)
		return ret;

	*retlen = len;

	return 0;
}

static int nor25_user_otp_write(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen,
				__otp_write_const u8 *buf)
{
	struct nor25 *nor = mtd->priv;
	int ret;

	/* Refuse a write that does not fit, rather than cut it: half a key in OTP is useless. */
	if (nor25_otp_clip(nor25_otp_size(&nor->chip.part->otp), to, len) != len)
		return -ENOSPC;

	ret = nor25_call_begin(nor, nor25_chip_check);
	if (ret)
		return ret;

	ret = nor25_otp_write(&nor->chip, to, buf, len, retlen);
	nor25_call_end(nor);

	return ret;
}

static int nor25_otp_change_regions(struct nor25 *nor, loff_t from, size_t len,
				    int (*change)(struct nor25_chip *chip, u32 offset, u32 len))
{
	int ret;

	if (!nor25_otp_whole_regions(&nor->chip.part->otp, from, len))
		return -EINVAL;

	ret = nor25_call_begin(nor, nor25_chip_check);
	if (ret)
		return ret;

	ret = change(&nor->chip, from, len);
	nor25_call_end(nor);

	return ret;
}

static int __maybe_unused nor25_user_otp_erase(struct mtd_info *mtd, loff_t from, size_t len)
{
	return nor25_otp_change_regions(mtd->priv, from, len, nor25_otp_erase);
}

static int nor25_user_otp_lock(struct mtd_info *mtd, loff_t from, size_t len)
{
	return nor25_otp_change_regions(mtd->priv, from, len, nor25_otp_lock);
}

static int nor25_factory_otp_info(struct mtd_info *mtd, size_t len, size_t *retlen,
				  struct otp_info *info)
{
	struct nor25 *nor = mtd->priv;

	if (len < sizeof(*info))
		return -ENOSPC;

	*info = (struct otp_info){ .length = nor->chip.unique_id_size, .locked = 1 };
	*retlen = sizeof(*info);

	return 0;
}

static int nor25_factory_otp_read(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen,
				  u8 *buf)
{
	struct nor25 *nor = mtd->priv;

	*retlen = nor25_otp_clip(nor->chip.unique_id_size, from, len);
	if (*retlen)
		memcpy(buf, nor->chip.unique_id + from, *retlen);

	return 0;
}

static void nor25_mtd_add_otp(struct nor25 *nor)
{
	struct mtd_info *mtd = &nor->mtd;

	if (nor->chip.part->otp.regions) {
		mtd->_get_user_prot_info = nor25_user_otp_info;
		mtd->_read_user_prot_reg = nor25_user_otp_read;
		mtd->_write_user_prot_reg = nor25_user_otp_write;
#ifdef HAVE_OTP_ERASE
		mtd->_erase_user_prot_reg = nor25_user_otp_erase;
#endif
		mtd->_lock_user_prot_reg = nor25_user_otp_lock;
	}
	if (nor->chip.unique_id_size) {
		mtd->_get_fact_prot_info = nor25_factory_otp_info;
		mtd->_read_fact_prot_reg = nor25_factory_otp_read;
	}
}

int nor25_mtd_register(struct nor25 *nor)
{
	const struct flash_platform_data *data = dev_get_platdata(nor->dev);
	struct device_node *node = dev_of_node(nor->dev);
	struct mtd_info *mtd = &nor->mtd;
	int ret;

	/* Use the name that spi-nor would. Copy it, since the MTD can outlive the SPI device. */
	mtd_set_of_node(mtd, node);
	if (data && data->name)
		mtd->name = data->name;
	if (!mtd->name)
		mtd->name = spi_mem_get_name(nor->chip.mem);
	mtd->name = kstrdup(mtd->name, GFP_KERNEL);
	if (!mtd->name)
		return -ENOMEM;

	mtd->priv = nor;
	mtd->owner = THIS_MODULE;
	mtd->dev.parent = nor->dev;
	mtd->type = MTD_NORFLASH;
	mtd->flags = MTD_CAP_NORFLASH;
	mtd->size = nor->chip.part->size;
	mtd->erasesize = nor->chip.board.erase_size;
#ifdef HAVE_ERASESIZE_MINOR
	if (nor->chip.board.min_erase_size < mtd->erasesize)
		mtd->erasesize_minor = nor->chip.board.min_erase_size;
#endif
	mtd->writesize = 1;
	mtd->writebufsize = NOR25_PAGE_SIZE;
	mtd->_read = nor25_mtd_read;
	mtd->_write = nor25_mtd_write;
	mtd->_writev = nor25_mtd_writev;
	mtd->_erase = nor25_mtd_erase;
	mtd->_lock = nor25_mtd_lock;
	mtd->_unlock = nor25_mtd_unlock;
	mtd->_is_locked = nor25_mtd_is_locked;
	nor25_mtd_add_otp(nor);

	/*
	 * The MTD core registers an nvmem device for each OTP area. An nvmem device without a
	 * devicetree node of its own uses its parent's, and would then claim the partitions
	 * and the nvmem cells of the array. So hide the SPI device's node during the
	 * registration. The drawback is that an overlay which is removed at that moment does
	 * not find the SPI device.
	 */
	if (mtd->_get_user_prot_info || mtd->_get_fact_prot_info)
		nor->dev->of_node = NULL;
	ret = nor25_lifetime_register(nor, data ? data->parts : NULL, data ? data->nr_parts : 0);
	nor->dev->of_node = node;

	return ret;
}
