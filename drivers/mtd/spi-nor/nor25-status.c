// SPDX-License-Identifier: GPL-2.0-only
/*
 * Access to the status register, as one value S15..S0. The core's helpers write back
 * whatever they have read, so one misread could set a one-time bit. Here a write has
 * zeros in those bits, which leaves them as they are. nor25-adapter.h says where the
 * words live, stored, wanted and frozen are explained.
 */

#include <linux/device.h>

#include "nor25-adapter.h"

#define NOR25_OP_WRSR2		0x31
#define NOR25_OP_VOLATILE_WREN	0x50
#define NOR25_OP_LEGACY_ID	0x90

int nor25_adapter_read_once(struct spi_nor *nor, const struct nor25_part *part, u16 *status)
{
	int ret;

	ret = spi_nor_read_sr(nor, nor->bouncebuf);
	if (ret)
		return ret;

	*status = nor->bouncebuf[0];
	if (part->status->bytes == 1)
		return 0;

	ret = spi_nor_read_cr(nor, nor->bouncebuf);
	if (ret)
		return ret;

	*status |= nor->bouncebuf[0] << 8;

	return 0;
}

/* Fails with -ENXIO unless the chip answers with the ID of @part. */
int nor25_adapter_check_id(struct spi_nor *nor, const struct nor25_part *part)
{
	bool jedec = part->id > U16_MAX;
	unsigned int len = jedec ? 3 : 2, i;
	struct spi_mem_op op =
		SPI_MEM_OP(SPI_MEM_OP_CMD(jedec ? SPINOR_OP_RDID : NOR25_OP_LEGACY_ID, 0),
			   SPI_MEM_OP_ADDR(jedec ? 0 : 3, 0, 0),
			   SPI_MEM_OP_NO_DUMMY,
			   SPI_MEM_OP_DATA_IN(len, nor->bouncebuf, 0));
	u32 id = 0;
	int ret;

	ret = spi_nor_read_any_reg(nor, &op, SNOR_PROTO_1_1_1);
	if (ret)
		return ret;

	for (i = 0; i < op.data.nbytes; i++)
		id = id << 8 | nor->bouncebuf[i];

	return id == part->id ? 0 : -ENXIO;
}

/*
 * Reads the register twice, and fails with -EIO if the values differ. A floating bus
 * can read as zero both times, so after a zero the chip must also give its ID.
 */
int nor25_adapter_read_status(struct spi_nor *nor, const struct nor25_part *part, u16 *status)
{
	u16 again;
	int ret;

	/* A bootloader may have left OTP mode on, where SRP0 shows the OTP lock. */
	if (part->otp.mode_opcode) {
		ret = spi_nor_write_disable(nor);
		if (ret)
			return ret;
	}

	ret = nor25_adapter_read_once(nor, part, status);
	if (!ret && !*status)
		ret = nor25_adapter_check_id(nor, part);
	if (ret)
		return ret;

	ret = nor25_adapter_read_once(nor, part, &again);
	if (ret)
		return ret;

	return *status == again ? 0 : -EIO;
}

/* The bits that the fixups write. SRP1 is not among them, so no misread can set it. */
static u16 nor25_adapter_settings(const struct nor25_part *part)
{
	return nor25_status_settings(part) & ~part->status->srp1;
}

static int nor25_adapter_send(struct spi_nor *nor, u8 enable_opcode, u8 opcode, u16 value, u8 len)
{
	struct spi_mem_op enable = SPI_MEM_OP(SPI_MEM_OP_CMD(enable_opcode, 0), SPI_MEM_OP_NO_ADDR,
					      SPI_MEM_OP_NO_DUMMY, SPI_MEM_OP_NO_DATA);
	struct spi_mem_op write = SPI_MEM_OP(SPI_MEM_OP_CMD(opcode, 0), SPI_MEM_OP_NO_ADDR,
					     SPI_MEM_OP_NO_DUMMY,
					     SPI_MEM_OP_DATA_OUT(len, nor->bouncebuf, 0));
	int ret;

	spi_nor_spimem_setup_op(nor, &enable, nor->reg_proto);
	spi_nor_spimem_setup_op(nor, &write, nor->reg_proto);
	nor->bouncebuf[0] = value;
	nor->bouncebuf[1] = value >> 8;

	ret = spi_mem_exec_op(nor->spimem, &enable);
	if (ret)
		return ret;

	ret = spi_mem_exec_op(nor->spimem, &write);
	if (ret)
		return ret;

	/* The caller reads the register back, so a refusal is not an error yet. */
	ret = spi_nor_wait_till_ready(nor);
	if (ret && ret != -EROFS)
		return ret;

	return spi_nor_write_disable(nor);
}

/*
 * Always writes the whole register. On a part with two status bytes, a one-byte WRSR
 * can clear QE and CMP. A part with one byte ignores a two-byte WRSR.
 */
static int nor25_adapter_write(struct spi_nor *nor, u8 enable_opcode, u16 value)
{
	struct nor25_adapter *adapter = to_nor25_adapter(nor);
	int ret;

	if (!adapter->needs_wrsr2)
		return nor25_adapter_send(nor, enable_opcode, SPINOR_OP_WRSR, value,
					  adapter->part->status->bytes);

	ret = nor25_adapter_send(nor, enable_opcode, SPINOR_OP_WRSR, value, 1);
	if (ret)
		return ret;

	return nor25_adapter_send(nor, enable_opcode, NOR25_OP_WRSR2, value >> 8, 1);
}

/*
 * A volatile WREN from a bootloader may still be pending, and would make the next WRSR
 * volatile, even after WREN. A volatile write that changes nothing consumes it.
 */
static int nor25_adapter_end_volatile_enable(struct spi_nor *nor, u16 live)
{
	int ret;

	if (!(to_nor25_adapter(nor)->part->features & NOR25_VOLATILE_STATUS))
		return 0;

	ret = spi_nor_write_disable(nor);
	if (ret)
		return ret;

	ret = nor25_adapter_write(nor, NOR25_OP_VOLATILE_WREN, live);

	/* If the controller cannot send volatile WREN, none can be pending. */
	return nor25_is_unsupported(ret) ? 0 : ret;
}

/* Stores @value. @live holds the settings before the write, and receives those read after it. */
static int nor25_adapter_store_once(struct spi_nor *nor, u16 *live, u16 value)
{
	const struct nor25_part *part = to_nor25_adapter(nor)->part;
	int ret;

	ret = nor25_adapter_end_volatile_enable(nor, *live & nor25_adapter_settings(part));
	if (ret)
		return ret;

	ret = nor25_adapter_write(nor, SPINOR_OP_WREN, value);
	if (ret)
		return ret;

	ret = nor25_adapter_read_status(nor, part, live);
	*live &= nor25_adapter_settings(part) | value;

	return ret;
}

/*
 * Tests whether the chip has WRSR2, by using it to invert the volatile CMP bit and to
 * set it back. Only a chip on which CMP changes is sent WRSR2 from then on.
 */
static int nor25_adapter_test_wrsr2(struct spi_nor *nor, u16 live)
{
	struct nor25_adapter *adapter = to_nor25_adapter(nor);
	const struct nor25_part *part = adapter->part;
	u16 status, cmp = part->status->complement;
	int ret, undone;

	live &= nor25_adapter_settings(part);
	ret = nor25_adapter_send(nor, NOR25_OP_VOLATILE_WREN, NOR25_OP_WRSR2, (live ^ cmp) >> 8, 1);
	if (nor25_is_unsupported(ret))
		return 0;
	if (!ret)
		ret = nor25_adapter_read_status(nor, part, &status);

	/* Set CMP back even after an error, or the next lock would store the inverted bit. */
	undone = nor25_adapter_send(nor, NOR25_OP_VOLATILE_WREN, NOR25_OP_WRSR2, live >> 8, 1);
	if (ret)
		return ret;

	adapter->needs_wrsr2 = (status ^ live) & cmp;

	return undone;
}

/* Stores @value over @old. If the chip accepts only some of the bits, stores @old again. */
static int nor25_adapter_store(struct spi_nor *nor, u16 old, u16 value)
{
	struct nor25_adapter *adapter = to_nor25_adapter(nor);
	u16 live = old;
	int ret;

	ret = nor25_adapter_store_once(nor, &live, value);
	if (ret || live == value)
		return ret;

	if ((adapter->part->features & NOR25_MAY_NEED_31H) && !adapter->needs_wrsr2) {
		ret = nor25_adapter_test_wrsr2(nor, live);
		if (!ret && adapter->needs_wrsr2)
			ret = nor25_adapter_store_once(nor, &live, value);
		if (ret || live == value)
			return ret;
	}

	if (live == old && (old & SR_SRWD)) {
		dev_warn_ratelimited(nor->dev, "status register is frozen: SRP0 is set, so /WP must be low\n");
		return -EPERM;
	}

	dev_err_ratelimited(nor->dev, "status register took %04Xh as %04Xh\n", value, live);
	if (live != old)
		nor25_adapter_store_once(nor, &live, old);

	return -EIO;
}

static int nor25_adapter_write_goal(struct spi_nor *nor, const struct nor25_status_goal *goal)
{
	struct nor25_adapter *adapter = to_nor25_adapter(nor);
	struct nor25_status_bits *bits = &adapter->wp.bits;
	u16 settings = nor25_adapter_settings(adapter->part), old = bits->live & settings;
	struct nor25_status_plan plan;
	unsigned int i;
	int ret;

	if (nor25_status_plan(&adapter->usable, bits, goal, &plan)) {
		dev_warn_ratelimited(nor->dev, "status register is frozen by SRP1\n");
		return -EPERM;
	}

	nor25_status_set_cause(bits, NOR25_CAUSE_OWN_WRITE);
	for (i = 0; i < plan.nwrites; i++) {
		ret = nor25_adapter_store(nor, old, plan.writes[i].value);
		if (ret)
			return ret;

		old = plan.writes[i].value & settings;
	}
	nor25_status_record(bits, goal, &plan);
	bits->live = nor25_replace_bits(bits->live, settings, old);
	nor25_status_set_cause(bits, NOR25_CAUSE_EXTERNAL);

	return 0;
}

/* Reads the register, and restores any wanted bits that an interrupted write has changed. */
int nor25_adapter_sync(struct spi_nor *nor)
{
	struct nor25_adapter *adapter = to_nor25_adapter(nor);
	struct nor25_wp *wp = &adapter->wp;
	struct nor25_status_goal wanted;
	int ret;

	ret = nor25_adapter_read_status(nor, adapter->part, &wp->bits.live);
	if (ret)
		return ret;

	/* The chip is busy, or it is absent and the bus reads as all ones. */
	if (wp->bits.live & SR_WIP)
		return -EBUSY;

	nor25_wp_adopt_changes(&adapter->usable, wp);
	wanted = nor25_status_goal(&wp->bits, NULL);
	ret = nor25_adapter_write_goal(nor, &wanted);
	if (ret != -EPERM)
		return ret;

	nor25_wp_accept_failed_restore(&adapter->usable, wp, 0);

	return 0;
}

/*
 * Changes the register to @goal. The caller must have just called nor25_adapter_sync().
 * Returns -EPERM if the register is frozen. After any failure the old value stays
 * wanted, so it is restored now or by a later sync.
 */
int nor25_adapter_set_status(struct spi_nor *nor, const struct nor25_status_goal *goal)
{
	int ret;

	ret = nor25_adapter_write_goal(nor, goal);
	if (ret) {
		/* The write that failed may have reached the chip all the same. */
		spi_nor_wait_till_ready(nor);
		nor25_adapter_sync(nor);
	}

	return ret;
}

/*
 * Stores the bits of @request and keeps the rest. One-time bits that are set already
 * are skipped.
 */
int nor25_adapter_update_status(struct spi_nor *nor, const struct nor25_status_request *request)
{
	const struct nor25_status_bits *bits = &to_nor25_adapter(nor)->wp.bits;
	struct nor25_status_goal goal;
	int ret;

	ret = nor25_adapter_sync(nor);
	if (ret)
		return ret;

	goal = nor25_status_goal(bits, request);
	goal.one_time &= ~bits->live;

	return nor25_adapter_set_status(nor, &goal);
}
