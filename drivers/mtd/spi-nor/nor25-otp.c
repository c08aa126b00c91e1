// SPDX-License-Identifier: GPL-2.0-only
/*
 * User OTP in security registers. The core has checked the bounds and the locks, and
 * passes flat offsets, which nor25_otp_address() converts. Every change is read back.
 */

#include <linux/device.h>
#include <linux/of.h>

#include "nor25-adapter.h"

/* The bcm-qspi controller serves any longer read from the main array, whatever its opcode. */
#define NOR25_OTP_READ_MAX	3

static const struct nor25_otp_layout *nor25_adapter_otp(struct spi_nor *nor)
{
	return &to_nor25_adapter(nor)->part->otp;
}

static int nor25_adapter_otp_read(struct spi_nor *nor, loff_t offset, size_t len, u8 *buf)
{
	len = min_t(size_t, len, NOR25_OTP_READ_MAX);

	return spi_nor_otp_read_secr(nor, nor25_otp_address(nor25_adapter_otp(nor), offset),
				     nor25_rest_of_page(offset, len), buf);
}

/* Checks that each zero bit of @data is zero in the chip or, if @data is NULL, that it is blank. */
static int nor25_adapter_otp_verify(struct spi_nor *nor, u32 offset, size_t len, const u8 *data)
{
	u8 found[NOR25_OTP_READ_MAX];
	size_t done, i;
	int got;

	for (done = 0; done < len; done += got) {
		got = nor25_adapter_otp_read(nor, offset + done, len - done, found);
		if (got < 0)
			return got;
		if (!got)
			return -EIO;

		for (i = 0; i < got; i++) {
			if (data ? found[i] & ~data[done + i] : found[i] != 0xff) {
				dev_err_ratelimited(nor->dev, "OTP verification failed at 0x%zx\n",
						    offset + done + i);
				return -EIO;
			}
		}
	}

	return 0;
}

static int nor25_adapter_otp_write(struct spi_nor *nor, loff_t offset, size_t len, const u8 *buf)
{
	int ret, written;

	written = spi_nor_otp_write_secr(nor, nor25_otp_address(nor25_adapter_otp(nor), offset),
					 nor25_rest_of_page(offset, len), buf);
	if (written < 0)
		return written;

	ret = spi_nor_write_disable(nor);
	if (ret)
		return ret;

	ret = nor25_adapter_otp_verify(nor, offset, written, buf);
	if (ret)
		return ret;

	return written;
}

static int nor25_adapter_otp_erase(struct spi_nor *nor, loff_t offset)
{
	const struct nor25_otp_layout *otp = nor25_adapter_otp(nor);
	int ret;

	ret = spi_nor_otp_erase_secr(nor, nor25_otp_address(otp, offset));
	if (ret)
		return ret;

	ret = spi_nor_write_disable(nor);
	if (ret)
		return ret;

	return nor25_adapter_otp_verify(nor, offset, otp->region_size, NULL);
}

static u16 nor25_adapter_otp_lock_bit(struct spi_nor *nor, unsigned int region)
{
	const struct nor25_otp_layout *otp = nor25_adapter_otp(nor);

	return nor25_otp_lock_bits(otp, region * otp->region_size, otp->region_size);
}

static int nor25_adapter_otp_lock(struct spi_nor *nor, unsigned int region)
{
	struct nor25_status_request request = {
		.one_time = nor25_adapter_otp_lock_bit(nor, region),
		.store = true,
	};

	return nor25_adapter_update_status(nor, &request);
}

/*
 * The MTD core makes an nvmem device of the OTP just before it adds the MTDs.
 * Without a user-otp node, that device would take the flash's own node: its
 * partitions would become cells, and the array's cells would be read from OTP.
 */
static bool nor25_adapter_nvmem_would_misbind(struct spi_nor *nor)
{
	struct device_node *flash = spi_nor_get_flash_node(nor), *otp;

	if (!flash || device_is_registered(&nor->mtd.dev) || mtd_has_partitions(&nor->mtd))
		return false;

	otp = of_get_compatible_child(flash, "user-otp");
	of_node_put(otp);

	return !otp;
}

static int nor25_adapter_otp_is_locked(struct spi_nor *nor, unsigned int region)
{
	u16 status;
	int ret;

	/* On -ENODATA the MTD core skips the nvmem device, and the OTP ioctls still work. */
	if (nor25_adapter_nvmem_would_misbind(nor))
		return -ENODATA;

	ret = nor25_adapter_read_status(nor, to_nor25_adapter(nor)->part, &status);
	if (ret)
		return ret;

	return !!(status & nor25_adapter_otp_lock_bit(nor, region));
}

const struct spi_nor_otp_ops nor25_adapter_otp_ops = {
	.read = nor25_adapter_otp_read,
	.write = nor25_adapter_otp_write,
	.erase = nor25_adapter_otp_erase,
	.lock = nor25_adapter_otp_lock,
	.is_locked = nor25_adapter_otp_is_locked,
};
