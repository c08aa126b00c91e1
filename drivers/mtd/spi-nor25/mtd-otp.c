// SPDX-License-Identifier: GPL-2.0-only
/* The MTD's OTP operations, for which the MTD core checks no bounds at all. */

#include "nor25.h"

static int nor25_user_info(struct mtd_info *mtd, size_t len, size_t *retlen, struct otp_info *info)
{
	struct nor25 *nor = mtd->priv;
	const struct nor25_otp_layout *otp = &nor->part->otp;
	int i, locks;

	if (len < otp->regions * sizeof(*info))
		return -ENOSPC;

	locks = nor25_begin_inspected(nor) ?: nor25_end(nor, nor25_otp_locked(nor));
	if (locks < 0)
		return locks;

	for (i = 0; i < otp->regions; i++) {
		info[i].start = i * otp->region_size;
		info[i].length = otp->region_size;
		info[i].locked = !!(locks & nor25_otp_lock_bits(otp, info[i].start, 1));
	}
	*retlen = otp->regions * sizeof(*info);

	return 0;
}

static int nor25_user_read(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen, u8 *buf)
{
	struct nor25 *nor = mtd->priv;
	int err;

	len = nor25_otp_clip(nor25_otp_size(&nor->part->otp), from, len);
	if (!len)
		return 0;

	err = nor25_begin(nor) ?: nor25_end(nor, nor25_otp_read(nor, from, buf, len));
	if (!err)
		*retlen = len;

	return err;
}

static int nor25_user_write(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen,
			    const u8 *buf)
{
	struct nor25 *nor = mtd->priv;

	/* Half a key is worse than none. */
	if (nor25_otp_clip(nor25_otp_size(&nor->part->otp), to, len) != len)
		return -ENOSPC;

	return nor25_begin_inspected(nor) ?:
	       nor25_end(nor, nor25_otp_write(nor, to, buf, len, retlen));
}

static int on_regions(struct nor25 *nor, loff_t from, size_t len,
		      int (*action)(struct nor25 *nor, u32 offset, u32 len))
{
	if (!nor25_otp_whole_regions(&nor->part->otp, from, len))
		return -EINVAL;

	return nor25_begin_inspected(nor) ?: nor25_end(nor, action(nor, from, len));
}

static int nor25_user_erase(struct mtd_info *mtd, loff_t from, size_t len)
{
	return on_regions(mtd->priv, from, len, nor25_otp_erase);
}

static int nor25_user_lock(struct mtd_info *mtd, loff_t from, size_t len)
{
	return on_regions(mtd->priv, from, len, nor25_otp_lock);
}

static int nor25_factory_info(struct mtd_info *mtd, size_t len, size_t *retlen,
			      struct otp_info *info)
{
	struct nor25 *nor = mtd->priv;

	if (len < sizeof(*info))
		return -ENOSPC;

	*info = (struct otp_info){ .length = nor->unique_id_size, .locked = 1 };
	*retlen = sizeof(*info);

	return 0;
}

static int nor25_factory_read(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen,
			      u8 *buf)
{
	struct nor25 *nor = mtd->priv;

	*retlen = nor25_otp_clip(nor->unique_id_size, from, len);
	if (*retlen)
		memcpy(buf, nor->unique_id + from, *retlen);

	return 0;
}

void nor25_mtd_add_otp(struct nor25 *nor)
{
	struct mtd_info *mtd = &nor->mtd;

	if (nor->part->otp.regions) {
		mtd->_get_user_prot_info = nor25_user_info;
		mtd->_read_user_prot_reg = nor25_user_read;
		mtd->_write_user_prot_reg = nor25_user_write;
		mtd->_erase_user_prot_reg = nor25_user_erase;
		mtd->_lock_user_prot_reg = nor25_user_lock;
	}
	if (nor->unique_id_size) {
		mtd->_get_fact_prot_info = nor25_factory_info;
		mtd->_read_fact_prot_reg = nor25_factory_read;
	}
}
