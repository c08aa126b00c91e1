// SPDX-License-Identifier: GPL-2.0-only
/*
 * Write protection, following the model in lib/wp.h of spi-nor25. There are no windows
 * here, because the core has no hook from which to lower the protection for a write.
 */

#include <linux/device.h>
#include <linux/moduleparam.h>
#include <linux/property.h>
#include <linux/spi/spi.h>

#include "nor25-adapter.h"

static bool nor25_no_wp;
module_param(nor25_no_wp, bool, 0644);
MODULE_PARM_DESC(nor25_no_wp, "Locks on the parts from spi-nor25 never set SRP0, as with no-wp");

static bool nor25_no_new_locks;
module_param(nor25_no_new_locks, bool, 0644);
MODULE_PARM_DESC(nor25_no_new_locks, "Locks on the parts from spi-nor25 only put back what an unlock took");

static struct nor25_wp_rules nor25_adapter_rules(struct spi_nor *nor)
{
	return (struct nor25_wp_rules){
		.no_new_locks = READ_ONCE(nor25_no_new_locks) ||
				device_property_read_bool(nor->dev, "linux,no-new-locks"),
		.no_wp = READ_ONCE(nor25_no_wp) || (nor->flags & SNOR_F_NO_WP),
		.four_lines = nor->spimem->spi->mode & (SPI_RX_QUAD | SPI_TX_QUAD),
		.no_windows = true,
	};
}

/* Reads the status register and, if WPS is set, the block locks. @by_blocks receives WPS. */
static int nor25_adapter_read_locks(struct spi_nor *nor, bool *by_blocks)
{
	int ret;

	ret = nor25_adapter_sync(nor);
	if (ret)
		return ret;

	ret = nor25_adapter_read_wps(nor, by_blocks);
	if (ret || !*by_blocks)
		return ret;

	return nor25_adapter_read_blocks(nor);
}

static int nor25_adapter_request(struct spi_nor *nor, enum nor25_wp_request_kind kind,
				 u32 start, u32 len)
{
	struct nor25_adapter *adapter = to_nor25_adapter(nor);
	struct nor25_wp_rules rules = nor25_adapter_rules(nor);
	struct nor25_wp_decision d = {
		&adapter->usable, &rules, &adapter->wp,
		{ .kind = kind, .range = nor25_range_at(start, len), .caller = nor25_caller() },
	};
	struct nor25_blocks blocks;
	bool by_blocks;
	int ret, refusal;

	ret = nor25_adapter_read_locks(nor, &by_blocks);
	if (!ret && len != adapter->part->size)
		ret = nor25_extents_reserve(&adapter->wp);
	if (ret)
		return ret;

	blocks = adapter->blocks;
	refusal = nor25_wp_decide(&d, by_blocks ? &blocks : NULL);
	if (d.must_apply) {
		ret = by_blocks ? nor25_adapter_change_blocks(nor, &blocks) :
				  nor25_adapter_set_status(nor, &d.goal);
		if (ret)
			return ret;

		nor25_wp_commit(&adapter->wp, &d);
	}
	nor25_wp_log_result(nor->dev, &adapter->wp, &d);

	return refusal;
}

static int nor25_adapter_lock(struct spi_nor *nor, loff_t ofs, u64 len)
{
	return nor25_adapter_request(nor, NOR25_WP_LOCK, ofs, len);
}

static int nor25_adapter_unlock(struct spi_nor *nor, loff_t ofs, u64 len)
{
	return nor25_adapter_request(nor, NOR25_WP_UNLOCK, ofs, len);
}

/*
 * The fixups do not refuse writes themselves; only the chip does. So report the live
 * bits, and not the wanted ones, which differ while a restore is pending.
 */
static int nor25_adapter_is_locked(struct spi_nor *nor, loff_t ofs, u64 len)
{
	struct nor25_adapter *adapter = to_nor25_adapter(nor);
	struct nor25_range range = nor25_range_at(ofs, len);
	bool by_blocks;
	int ret;

	ret = nor25_adapter_read_locks(nor, &by_blocks);
	if (ret)
		return ret;
	if (by_blocks)
		return nor25_blocks_locked_bytes(adapter->part, &adapter->blocks, range) == len;

	return nor25_range_covers(nor25_protect_decode(adapter->part, adapter->wp.bits.live),
				  range);
}

const struct spi_nor_locking_ops nor25_adapter_locking_ops = {
	.lock = nor25_adapter_lock,
	.unlock = nor25_adapter_unlock,
	.is_locked = nor25_adapter_is_locked,
};

/*
 * The core polls this after each program and erase. A chip that has ignored the command
 * is idle with WEL still set. If it also has any protection in force, report -EROFS.
 * Otherwise report it as ready, as the core would.
 */
int nor25_adapter_ready(struct spi_nor *nor)
{
	const struct nor25_part *part = to_nor25_adapter(nor)->part;
	bool by_blocks;
	u16 status;
	int ret;

	ret = spi_nor_sr_ready(nor);
	if (ret <= 0 || !(nor->bouncebuf[0] & SR_WEL))
		return ret;

	ret = nor25_adapter_read_once(nor, part, &status);
	if (ret)
		return ret;

	ret = nor25_adapter_read_wps(nor, &by_blocks);
	if (ret)
		return ret;
	if (!(status & SR_WEL) || !(by_blocks || nor25_protect_decode(part, status).end))
		return 1;

	ret = spi_nor_write_disable(nor);
	if (ret)
		return ret;

	return -EROFS;
}
