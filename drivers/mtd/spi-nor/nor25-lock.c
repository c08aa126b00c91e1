// SPDX-License-Identifier: GPL-2.0-only
/* Block protection, by the model of spi-nor25. The core has no hook for its windows. */

#include <linux/device.h>
#include <linux/moduleparam.h>
#include <linux/property.h>
#include <linux/sched.h>
#include <linux/spi/spi.h>

#include "nor25-adapter.h"

static bool nor25_no_wp;
module_param(nor25_no_wp, bool, 0644);
MODULE_PARM_DESC(nor25_no_wp, "Locks on the parts from spi-nor25 never set SRP0, as with no-wp");

static bool nor25_no_new_locks;
module_param(nor25_no_new_locks, bool, 0644);
MODULE_PARM_DESC(nor25_no_new_locks, "Locks on the parts from spi-nor25 only put back what an unlock took");

static struct nor25_lock_rules nor25_adapter_rules(struct spi_nor *nor)
{
	return (struct nor25_lock_rules){
		.no_new_locks = READ_ONCE(nor25_no_new_locks) ||
				device_property_read_bool(nor->dev, "linux,no-new-locks"),
		.no_wp = READ_ONCE(nor25_no_wp) || (nor->flags & SNOR_F_NO_WP),
		.four_lines = nor->spimem->spi->mode & (SPI_RX_QUAD | SPI_TX_QUAD),
		.no_windows = true,
	};
}

void nor25_adapter_warn_of_srp0(struct spi_nor *nor)
{
	struct nor25_adapter *adapter = to_nor25_adapter(nor);

	if ((adapter->stored_only.features & NOR25_FIXED_QE) &&
	    (adapter->locks.bits.live & NOR25_SRP0))
		dev_warn_ratelimited(nor->dev, "SRP0 is set and QE is fixed: a low /WP may freeze the lock, or guard nothing\n");
}

static void nor25_adapter_tell(struct spi_nor *nor, struct nor25_range range,
			       const struct nor25_lock_result *result)
{
	struct nor25_adapter *adapter = to_nor25_adapter(nor);
	const struct nor25_status_layout *layout = adapter->part->status;
	char text[NOR25_RANGE_TEXT];

	if (result->stores_new_lock && !adapter->told_about_new_lock) {
		dev_notice(nor->dev, "%s has stored a new lock on %s (nor25_no_new_locks prevents this)\n",
			   current->comm, nor25_range_text(text, range));
		adapter->told_about_new_lock = true;
	}

	if (result->selects_hardware && !adapter->told_about_wp &&
	    !(result->goal.wanted & (layout->quad_enable | layout->wp_disable))) {
		dev_info(nor->dev, "SRP0 is set: /WP now holds the lock\n");
		adapter->told_about_wp = true;
	}
}

/* Every fw_setenv meets no_new_locks, so that is said once. */
static void nor25_adapter_log_note(struct spi_nor *nor, const char *note, bool meets_no_new_locks)
{
	struct nor25_adapter *adapter = to_nor25_adapter(nor);

	if (note[0] && !(meets_no_new_locks && adapter->told_about_no_new_locks))
		dev_warn_ratelimited(nor->dev, "%s\n", note);
	adapter->told_about_no_new_locks |= meets_no_new_locks;
}

static int nor25_adapter_decide_and_write(struct spi_nor *nor,
					  const struct nor25_lock_request *request,
					  struct nor25_lock_result *result)
{
	struct nor25_adapter *adapter = to_nor25_adapter(nor);
	struct nor25_lock_rules rules = nor25_adapter_rules(nor);
	bool had_srp0 = adapter->locks.bits.live & NOR25_SRP0;
	int ret;

	ret = nor25_locks_decide(&adapter->stored_only, &rules, &adapter->locks, request, result);
	nor25_adapter_log_note(nor, result->note, result->meets_no_new_locks);
	if (ret)
		return ret;

	ret = nor25_adapter_reach(nor, &result->goal);
	if (ret)
		return ret;

	swap(adapter->locks.unlocks, result->unlocks);
	nor25_adapter_tell(nor, request->range, result);
	if (!had_srp0)
		nor25_adapter_warn_of_srp0(nor);

	return 0;
}

static int nor25_adapter_lock_by_blocks(struct spi_nor *nor,
					const struct nor25_lock_request *request)
{
	struct nor25_adapter *adapter = to_nor25_adapter(nor);
	struct nor25_lock_rules rules = nor25_adapter_rules(nor);
	struct nor25_blocks goal = adapter->blocks;
	char note[NOR25_NOTE_SIZE];
	int ret;

	ret = nor25_blocks_decide(adapter->part, &rules, request, &goal, note);
	nor25_adapter_log_note(nor, note, ret == -EOPNOTSUPP);

	return ret ? ret : nor25_adapter_change_blocks(nor, &goal);
}

/* Reads what protects the chip now: the status register or, @by_blocks, the block locks. */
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

static int nor25_adapter_request(struct spi_nor *nor, enum nor25_lock_kind kind, u32 start, u32 len)
{
	struct nor25_lock_request request = { kind, nor25_range_at(start, len) };
	unsigned int room = nor25_unlocks_room(&to_nor25_adapter(nor)->locks);
	struct nor25_lock_result result;
	bool by_blocks;
	int ret;

	ret = nor25_adapter_read_locks(nor, &by_blocks);
	if (ret)
		return ret;
	if (by_blocks)
		return nor25_adapter_lock_by_blocks(nor, &request);

	result.unlocks.taken = devm_kmalloc_array(nor->dev, room, sizeof(*result.unlocks.taken),
						  GFP_NOIO);
	if (!result.unlocks.taken)
		return -ENOMEM;

	ret = nor25_adapter_decide_and_write(nor, &request, &result);
	if (result.unlocks.taken)
		devm_kfree(nor->dev, result.unlocks.taken);

	return ret;
}

static int nor25_adapter_lock(struct spi_nor *nor, loff_t ofs, u64 len)
{
	return nor25_adapter_request(nor, NOR25_LOCK, ofs, len);
}

static int nor25_adapter_unlock(struct spi_nor *nor, loff_t ofs, u64 len)
{
	return nor25_adapter_request(nor, NOR25_UNLOCK, ofs, len);
}

/* Only the chip refuses writes here, so this goes by the chip, and not by what is owed. */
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
		return nor25_blocks_count(adapter->part, &adapter->blocks, range) == len;

	return nor25_range_covers(nor25_protect_decode(adapter->part, adapter->locks.bits.live),
				  range);
}

const struct spi_nor_locking_ops nor25_adapter_locking_ops = {
	.lock = nor25_adapter_lock,
	.unlock = nor25_adapter_unlock,
	.is_locked = nor25_adapter_is_locked,
};

/*
 * The core asks this after each program and erase. One that the chip ignored has
 * left WEL set. Without a lock to explain that, the core's own rule stands.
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
