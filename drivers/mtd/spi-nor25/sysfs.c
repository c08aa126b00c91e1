// SPDX-License-Identifier: GPL-2.0-only
/*
 * The sysfs attributes, as described in Documentation/ABI/testing/sysfs-driver-spi-nor25. See
 * chip/chip.h for the terms "live", "stored", "window" and "lowering".
 */

#include <linux/ctype.h>
#include <linux/fs.h>
#include <linux/hex.h>
#include <linux/sysfs.h>

#include "core.h"

static const char *const nor25_srp_mode_names[NOR25_SRP_MODES] = {
	[NOR25_SRP_SOFTWARE] = "software",
	[NOR25_SRP_HARDWARE] = "hardware",
	[NOR25_SRP_POWER_CYCLE] = "power-cycle",
	[NOR25_SRP_PERMANENT] = "permanent",
};

/* Returns the index of the word that equals the input, less one trailing newline, or -EINVAL. */
static int nor25_match_word(const char *const *words, size_t nwords, const char *buf, size_t count)
{
	if (strlen(buf) != count)
		return -EINVAL;

	return __sysfs_match_string(words, nwords, buf);
}

/* Stricter than kstrtobool(), which looks at the first character only. */
static int nor25_parse_switch(const char *buf, size_t count, bool *on)
{
	static const char *const digits[] = { "0", "1" };
	int ret;

	ret = nor25_match_word(digits, ARRAY_SIZE(digits), buf, count);
	if (ret < 0)
		return ret;

	*on = ret;

	return 0;
}

/* Parses "0" or "1", and calls @set between nor25_call_begin() and nor25_call_end(). */
static ssize_t nor25_store_switch(struct device *dev, const char *buf, size_t count,
				  int (*set)(struct nor25 *nor, bool on))
{
	struct nor25 *nor = nor25_from_dev(dev);
	bool on;
	int ret;

	ret = nor25_parse_switch(buf, count, &on);
	if (ret)
		return ret;

	ret = nor25_call_begin(nor, nor25_chip_check);
	if (ret)
		return ret;

	ret = set(nor, on);
	nor25_call_end(nor);

	return ret ? ret : count;
}

/*
 * Parses "0x" and hex digits at *@text, and moves *@text past them. Returns the address, or
 * -EINVAL unless there is one that is below @size.
 */
static int nor25_parse_address(const char **text, u32 size)
{
	const char *digit = *text + strlen("0x");
	u32 addr = 0;

	if (strncasecmp(*text, "0x", 2) || !isxdigit(*digit))
		return -EINVAL;

	for (; isxdigit(*digit) && addr < size; digit++)
		addr = addr * 16 + hex_to_bin(*digit);
	*text = digit;

	return addr < size ? addr : -EINVAL;
}

/* Parses what nor25_emit_range() prints, in either case, and with any number of digits. */
static int nor25_parse_range(const char *buf, size_t count, u32 size, struct nor25_range *range)
{
	const char *end = buf + count - (count && buf[count - 1] == '\n');
	int first, last;

	*range = (struct nor25_range){};
	if (end == buf + strlen("none") && !strncasecmp(buf, "none", end - buf))
		return 0;

	first = nor25_parse_address(&buf, size);
	if (first < 0 || *buf++ != '-')
		return -EINVAL;

	last = nor25_parse_address(&buf, size);
	if (last < first || buf != end)
		return -EINVAL;

	*range = nor25_range_at(first, last - first + 1);

	return 0;
}

static int nor25_emit_range(char *buf, int at, struct nor25_range range)
{
	char text[NOR25_RANGE_TEXT];

	return sysfs_emit_at(buf, at, "%s\n", nor25_range_text(text, range));
}

static ssize_t protection_scheme_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct nor25 *nor = nor25_from_dev(dev);
	bool by_blocks;
	int ret;

	ret = nor25_call_begin(nor, nor25_chip_check);
	if (ret)
		return ret;

	ret = nor25_wp_sync(&nor->chip, (struct nor25_range){});
	by_blocks = nor->chip.by_blocks;
	nor25_call_end(nor);

	return ret ?: sysfs_emit(buf, "%s\n", by_blocks ? "blocks" : "range");
}

static ssize_t protection_scheme_store(struct device *dev, struct device_attribute *attr,
				       const char *buf, size_t count)
{
	static const char *const range[] = { "range" };
	struct nor25 *nor = nor25_from_dev(dev);
	int ret;

	ret = nor25_match_word(range, ARRAY_SIZE(range), buf, count);
	if (ret < 0)
		return ret;

	ret = nor25_call_begin(nor, nor25_chip_check);
	if (ret)
		return ret;

	ret = nor25_wp_clear_wps(&nor->chip);
	nor25_call_end(nor);

	return ret ? ret : count;
}
static DEVICE_ATTR_RW(protection_scheme);

static ssize_t protected_range_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct nor25 *nor = nor25_from_dev(dev);
	const struct nor25_chip *chip = &nor->chip;
	struct nor25_range range = {};
	int len = 0, ret;

	ret = nor25_call_begin(nor, nor25_chip_check);
	if (ret)
		return ret;

	ret = nor25_wp_sync(&nor->chip, nor25_whole_chip(chip->part));
	if (chip->by_blocks)
		while (nor25_blocks_next_locked(chip->part, &chip->blocks, &range))
			len += nor25_emit_range(buf, len, range);
	else
		range = nor25_protect_decode(chip->part,
					     nor25_status_live(chip) ^ chip->wp.bits.lowering);
	nor25_call_end(nor);

	return ret ?: len ?: nor25_emit_range(buf, 0, range);
}

static ssize_t protected_range_store(struct device *dev, struct device_attribute *attr,
				     const char *buf, size_t count)
{
	struct nor25_wp_request request = { .kind = NOR25_WP_SET_RANGE };
	struct nor25 *nor = nor25_from_dev(dev);
	int ret;

	ret = nor25_parse_range(buf, count, nor->chip.part->size, &request.range);
	if (ret)
		return ret;

	ret = nor25_call_wp_request(nor, &request);

	return ret ? ret : count;
}
static DEVICE_ATTR_RW(protected_range);

static ssize_t stored_range_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct nor25 *nor = nor25_from_dev(dev);
	const struct nor25_chip *chip = &nor->chip;
	struct nor25_range range;
	int ret;

	ret = nor25_call_begin(nor, nor25_chip_check);
	if (ret)
		return ret;

	/* With WPS set, a power-up locks every block. */
	ret = nor25_wp_sync(&nor->chip, (struct nor25_range){});
	range = chip->by_blocks ? nor25_whole_chip(chip->part) :
				  nor25_protect_decode(chip->part, chip->wp.bits.stored);
	nor25_call_end(nor);

	return ret ?: nor25_emit_range(buf, 0, range);
}
static DEVICE_ATTR_RO(stored_range);

static ssize_t available_ranges_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct nor25_range range = {};
	int len = 0;

	while (nor25_protect_next(nor25_from_dev(dev)->chip.part, &range))
		len += nor25_emit_range(buf, len, range);

	return len;
}
static DEVICE_ATTR_RO(available_ranges);

static ssize_t status_mode_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct nor25 *nor = nor25_from_dev(dev);
	enum nor25_srp_mode mode;
	u16 live;
	int ret;

	ret = nor25_call_begin(nor, nor25_chip_check);
	if (ret)
		return ret;

	live = nor25_status_live(&nor->chip);
	nor25_call_end(nor);

	if (nor25_is_frozen_permanently(nor->chip.part, live))
		mode = NOR25_SRP_PERMANENT;
	else if (live & nor->chip.part->status->srp1)
		mode = NOR25_SRP_POWER_CYCLE;
	else
		mode = live & NOR25_SRP0 ? NOR25_SRP_HARDWARE : NOR25_SRP_SOFTWARE;

	return sysfs_emit(buf, "%s\n", nor25_srp_mode_names[mode]);
}

static ssize_t status_mode_store(struct device *dev, struct device_attribute *attr,
				 const char *buf, size_t count)
{
	struct nor25_wp_request request = { .kind = NOR25_WP_SET_MODE };
	int ret;

	ret = nor25_match_word(nor25_srp_mode_names, NOR25_SRP_MODES, buf, count);
	if (ret < 0)
		return ret;

	request.mode = ret;
	ret = nor25_call_wp_request(nor25_from_dev(dev), &request);

	return ret ? ret : count;
}
static DEVICE_ATTR_RW(status_mode);

static ssize_t wp_pin_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct nor25 *nor = nor25_from_dev(dev);
	const char *disabled_by;
	int ret;

	ret = nor25_call_begin(nor, nor25_chip_check);
	if (ret)
		return ret;

	disabled_by = nor25_wp_pin_disabled_by(&nor->chip);
	nor25_call_end(nor);
	if (disabled_by)
		return sysfs_emit(buf, "disabled by %s\n", disabled_by);
	if (nor->chip.part->features & NOR25_FIXED_QE)
		return sysfs_emit(buf, "unknown\n");

	return sysfs_emit(buf, "enabled\n");
}
static DEVICE_ATTR_RO(wp_pin);

static ssize_t lock_sets_srp0_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct nor25_chip *chip = &nor25_from_dev(dev)->chip;

	return sysfs_emit(buf, "%d\n",
			  nor25_locks_set_srp0(&chip->board.rules) && !READ_ONCE(chip->by_blocks));
}
static DEVICE_ATTR_RO(lock_sets_srp0);

/* Parses "0" or "1" into a member of &struct nor25_wp_rules. This sends no command. */
static ssize_t nor25_store_rule(struct nor25 *nor, bool *rule, const char *buf, size_t count)
{
	bool on;
	int ret;

	ret = nor25_parse_switch(buf, count, &on);
	if (ret)
		return ret;

	nor25_mutexes_lock(nor);
	WRITE_ONCE(*rule, on);
	nor25_mutexes_unlock(nor);

	return count;
}

static ssize_t volatile_protection_show(struct device *dev, struct device_attribute *attr,
					char *buf)
{
	struct nor25 *nor = nor25_from_dev(dev);

	return sysfs_emit(buf, "%d\n", READ_ONCE(nor->chip.board.rules.volatile_only));
}

static ssize_t volatile_protection_store(struct device *dev, struct device_attribute *attr,
					 const char *buf, size_t count)
{
	struct nor25 *nor = nor25_from_dev(dev);

	return nor25_store_rule(nor, &nor->chip.board.rules.volatile_only, buf, count);
}
static DEVICE_ATTR_RW(volatile_protection);

static ssize_t no_new_locks_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct nor25 *nor = nor25_from_dev(dev);

	return sysfs_emit(buf, "%d\n", READ_ONCE(nor->chip.board.rules.no_new_locks));
}

static ssize_t no_new_locks_store(struct device *dev, struct device_attribute *attr,
				  const char *buf, size_t count)
{
	struct nor25 *nor = nor25_from_dev(dev);

	return nor25_store_rule(nor, &nor->chip.board.rules.no_new_locks, buf, count);
}
static DEVICE_ATTR_RW(no_new_locks);

static ssize_t unlocked_window_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct nor25 *nor = nor25_from_dev(dev);
	struct nor25_range window = {};
	int len = 0;

	nor25_mutexes_lock(nor);
	while (!nor->chip.by_blocks && len + NOR25_RANGE_TEXT < PAGE_SIZE &&
	       nor25_wp_next_window(nor->chip.part, &nor->chip.wp, &window))
		len += nor25_emit_range(buf, len, window);
	nor25_mutexes_unlock(nor);

	return len ? len : nor25_emit_range(buf, 0, window);
}
static DEVICE_ATTR_RO(unlocked_window);

/* No part has both QE and WPDIS, so the same functions serve stored_qe and stored_wpdis. */
static u16 nor25_qe_or_wpdis_mask(const struct nor25 *nor)
{
	return nor->chip.part->status->quad_enable | nor->chip.part->status->wp_disable;
}

static ssize_t stored_qe_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct nor25 *nor = nor25_from_dev(dev);
	u16 stored;
	int ret;

	ret = nor25_call_begin(nor, nor25_chip_check);
	if (ret)
		return ret;

	stored = nor->chip.wp.bits.stored;
	nor25_call_end(nor);

	return sysfs_emit(buf, "%d\n", !!(stored & nor25_qe_or_wpdis_mask(nor)));
}

static int nor25_store_qe_or_wpdis(struct nor25 *nor, bool on)
{
	struct nor25_wp_request request = { .kind = NOR25_WP_STORE_PIN_DISABLE, .on = on };
	int ret;

	ret = nor25_wp_request(&nor->chip, &request);

	/*
	 * Quad transfers need QE. If the chip has no volatile status writes, the driver has
	 * had to store QE again at once, so the request to clear it has had no effect.
	 */
	if (!ret && !on && (nor->chip.wp.bits.stored & nor25_qe_or_wpdis_mask(nor)))
		return -EOPNOTSUPP;

	return ret;
}

static ssize_t stored_qe_store(struct device *dev, struct device_attribute *attr,
			       const char *buf, size_t count)
{
	return nor25_store_switch(dev, buf, count, nor25_store_qe_or_wpdis);
}
static DEVICE_ATTR_RW(stored_qe);

static struct device_attribute dev_attr_stored_wpdis =
	__ATTR(stored_wpdis, 0644, stored_qe_show, stored_qe_store);

static ssize_t verify_writes_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%d\n", READ_ONCE(nor25_from_dev(dev)->chip.verify_writes));
}

static int nor25_set_verify_writes(struct nor25 *nor, bool on)
{
	WRITE_ONCE(nor->chip.verify_writes, on);

	return 0;
}

static ssize_t verify_writes_store(struct device *dev, struct device_attribute *attr,
				   const char *buf, size_t count)
{
	return nor25_store_switch(dev, buf, count, nor25_set_verify_writes);
}
static DEVICE_ATTR_RW(verify_writes);

static ssize_t quad_program_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct nor25 *nor = nor25_from_dev(dev);
	bool on;

	nor25_mutexes_lock(nor);
	on = nor->chip.program.transfer->opcode == SPINOR_OP_PP_1_1_4;
	nor25_mutexes_unlock(nor);

	return sysfs_emit(buf, "%d\n", on);
}

static int nor25_set_quad_program(struct nor25 *nor, bool on)
{
	if (on)
		return nor25_mode_try_quad_program(&nor->chip);

	return nor25_mode_drop(&nor->chip, NOR25_PROGRAM_1_1_4);
}

static ssize_t quad_program_store(struct device *dev, struct device_attribute *attr,
				  const char *buf, size_t count)
{
	return nor25_store_switch(dev, buf, count, nor25_set_quad_program);
}
static DEVICE_ATTR_RW(quad_program);

static ssize_t unique_id_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct nor25_chip *chip = &nor25_from_dev(dev)->chip;

	return sysfs_emit(buf, "%*phN\n", chip->unique_id_size, chip->unique_id);
}
static DEVICE_ATTR_ADMIN_RO(unique_id);

static ssize_t manufacturer_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", nor25_from_dev(dev)->chip.manufacturer->name);
}
static DEVICE_ATTR_RO(manufacturer);

static ssize_t partname_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", nor25_from_dev(dev)->chip.part->name);
}
static DEVICE_ATTR_RO(partname);

static ssize_t jedec_id_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%x\n", nor25_from_dev(dev)->chip.part->id);
}
static DEVICE_ATTR_RO(jedec_id);

static ssize_t sfdp_read(struct file *file, struct kobject *kobj,
			 __bin_read_const struct bin_attribute *attr, char *buf, loff_t offset,
			 size_t count)
{
	const struct nor25_chip *chip = &nor25_from_dev(kobj_to_dev(kobj))->chip;

	return memory_read_from_buffer(buf, count, &offset, chip->sfdp, chip->sfdp_size);
}
static BIN_ATTR_RO(sfdp, 0);

static umode_t nor25_attr_is_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	struct nor25 *nor = nor25_from_dev(kobj_to_dev(kobj));

	if (attr == &dev_attr_unique_id.attr && !nor->chip.unique_id_size)
		return 0;
	if (attr == &dev_attr_volatile_protection.attr &&
	    !(nor->chip.part->features & NOR25_VOLATILE_STATUS))
		return 0;
	if (attr == &dev_attr_stored_qe.attr && !nor->chip.part->status->quad_enable)
		return 0;
	if (attr == &dev_attr_stored_wpdis.attr && !nor->chip.part->status->wp_disable)
		return 0;

	return attr->mode;
}

static umode_t nor25_sfdp_is_visible(struct kobject *kobj,
				     __bin_visible_const struct bin_attribute *attr, int index)
{
	return nor25_from_dev(kobj_to_dev(kobj))->chip.sfdp_size ? attr->attr.mode : 0;
}

static struct attribute *nor25_attrs[] = {
	&dev_attr_protection_scheme.attr,
	&dev_attr_protected_range.attr,
	&dev_attr_stored_range.attr,
	&dev_attr_available_ranges.attr,
	&dev_attr_status_mode.attr,
	&dev_attr_wp_pin.attr,
	&dev_attr_lock_sets_srp0.attr,
	&dev_attr_volatile_protection.attr,
	&dev_attr_no_new_locks.attr,
	&dev_attr_unlocked_window.attr,
	&dev_attr_stored_qe.attr,
	&dev_attr_stored_wpdis.attr,
	&dev_attr_verify_writes.attr,
	&dev_attr_quad_program.attr,
	&dev_attr_unique_id.attr,
	NULL
};

static const struct attribute_group nor25_group = {
	.name = "spi-nor25",
	.attrs = nor25_attrs,
	.is_visible = nor25_attr_is_visible,
};

static struct attribute *nor25_spi_nor_attrs[] = {
	&dev_attr_manufacturer.attr,
	&dev_attr_partname.attr,
	&dev_attr_jedec_id.attr,
	NULL
};

static __bin_attrs_const struct bin_attribute *nor25_spi_nor_bin_attrs[] = {
	&bin_attr_sfdp,
	NULL
};

/* The attributes that the kernel's spi-nor has, so that programs which read them keep working. */
static const struct attribute_group nor25_spi_nor_group = {
	.name = "spi-nor",
	.attrs = nor25_spi_nor_attrs,
	.bin_attrs = nor25_spi_nor_bin_attrs,
	.is_bin_visible = nor25_sfdp_is_visible,
};

const struct attribute_group *nor25_sysfs_groups[] = {
	&nor25_group,
	&nor25_spi_nor_group,
	NULL
};
