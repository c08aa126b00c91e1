// SPDX-License-Identifier: GPL-2.0-only
/* The files of Documentation/ABI/testing/sysfs-driver-spi-nor25. */

#include <linux/fs.h>
#include <linux/sysfs.h>

#include "nor25.h"

static const char *const mode_names[NOR25_MODES] = {
	[NOR25_MODE_SOFTWARE] = "software",
	[NOR25_MODE_HARDWARE] = "hardware",
	[NOR25_MODE_POWER_CYCLE] = "power-cycle",
	[NOR25_MODE_PERMANENT] = "permanent",
};

static int emit_range(char *buf, int at, struct nor25_range range)
{
	char text[NOR25_RANGE_TEXT];

	return sysfs_emit_at(buf, at, "%s\n", nor25_range_text(text, range));
}

static ssize_t protected_range_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct nor25 *nor = nor25_from_dev(dev);

	return nor25_begin_inspected(nor) ?:
	       nor25_end(nor, emit_range(buf, 0, nor25_protected(nor)));
}
static DEVICE_ATTR_RO(protected_range);

static ssize_t available_ranges_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct nor25_range range = {};
	int len = 0;

	while (nor25_protect_next(nor25_from_dev(dev)->part, &range))
		len += emit_range(buf, len, range);

	return len;
}
static DEVICE_ATTR_RO(available_ranges);

static ssize_t status_mode_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct nor25 *nor = nor25_from_dev(dev);

	return nor25_begin_inspected(nor) ?:
	       nor25_end(nor, sysfs_emit(buf, "%s\n", mode_names[nor25_lock_mode(nor)]));
}

/* Finds the whole input among @words, with or without one newline. */
static int match(const char *const *words, size_t nwords, const char *buf, size_t count)
{
	return strlen(buf) == count ? __sysfs_match_string(words, nwords, buf) : -EINVAL;
}

static ssize_t status_mode_store(struct device *dev, struct device_attribute *attr,
				 const char *buf, size_t count)
{
	int mode = match(mode_names, NOR25_MODES, buf, count);
	struct nor25 *nor = nor25_from_dev(dev);

	if (mode < 0)
		return mode;

	return nor25_begin_inspected(nor) ?:
	       nor25_end(nor, nor25_lock_set_mode(nor, mode)) ?: count;
}
static DEVICE_ATTR_RW(status_mode);

static int emit_wp_pin(struct nor25 *nor, char *buf)
{
	const char *bit = nor25_status_wp_pin(nor);

	return bit ? sysfs_emit(buf, "disabled by %s\n", bit) : sysfs_emit(buf, "enabled\n");
}

static ssize_t wp_pin_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct nor25 *nor = nor25_from_dev(dev);

	return nor25_begin_inspected(nor) ?: nor25_end(nor, emit_wp_pin(nor, buf));
}
static DEVICE_ATTR_RO(wp_pin);

static ssize_t volatile_protection_show(struct device *dev, struct device_attribute *attr,
					char *buf)
{
	return sysfs_emit(buf, "%d\n", READ_ONCE(nor25_from_dev(dev)->status.volatile_locks));
}

static ssize_t volatile_protection_store(struct device *dev, struct device_attribute *attr,
					 const char *buf, size_t count)
{
	static const char *const digits[] = { "0", "1" };
	int on = match(digits, ARRAY_SIZE(digits), buf, count);
	struct nor25 *nor = nor25_from_dev(dev);

	if (on < 0)
		return on;

	nor25_access_take(nor, NULL);
	WRITE_ONCE(nor->status.volatile_locks, on);
	nor25_access_give(nor);

	return count;
}
static DEVICE_ATTR_RW(volatile_protection);

static ssize_t unique_id_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct nor25 *nor = nor25_from_dev(dev);

	return sysfs_emit(buf, "%*phN\n", nor->unique_id_size, nor->unique_id);
}
static DEVICE_ATTR_ADMIN_RO(unique_id);

static ssize_t manufacturer_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", nor25_from_dev(dev)->manufacturer->name);
}
static DEVICE_ATTR_RO(manufacturer);

static ssize_t partname_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", nor25_from_dev(dev)->part->name);
}
static DEVICE_ATTR_RO(partname);

static ssize_t jedec_id_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%x\n", nor25_from_dev(dev)->part->id);
}
static DEVICE_ATTR_RO(jedec_id);

static ssize_t sfdp_read(struct file *file, struct kobject *kobj, struct bin_attribute *attr,
			 char *buf, loff_t offset, size_t count)
{
	struct nor25 *nor = nor25_from_dev(kobj_to_dev(kobj));

	return memory_read_from_buffer(buf, count, &offset, nor->sfdp, nor->sfdp_size);
}
static BIN_ATTR_RO(sfdp, 0);

static umode_t file_mode(struct kobject *kobj, struct attribute *attr, int index)
{
	struct nor25 *nor = nor25_from_dev(kobj_to_dev(kobj));

	if (attr == &dev_attr_unique_id.attr && !nor->unique_id_size)
		return 0;
	if (attr == &dev_attr_volatile_protection.attr &&
	    !(nor->part->features & NOR25_VOLATILE_STATUS))
		return 0;

	return attr->mode;
}

static umode_t sfdp_mode(struct kobject *kobj, struct bin_attribute *attr, int index)
{
	return nor25_from_dev(kobj_to_dev(kobj))->sfdp_size ? attr->attr.mode : 0;
}

static struct attribute *own_files[] = {
	&dev_attr_protected_range.attr,
	&dev_attr_available_ranges.attr,
	&dev_attr_status_mode.attr,
	&dev_attr_wp_pin.attr,
	&dev_attr_volatile_protection.attr,
	&dev_attr_unique_id.attr,
	NULL
};

static const struct attribute_group own_group = {
	.name = "spi-nor25",
	.attrs = own_files,
	.is_visible = file_mode,
};

static struct attribute *spi_nor_files[] = {
	&dev_attr_manufacturer.attr,
	&dev_attr_partname.attr,
	&dev_attr_jedec_id.attr,
	NULL
};

static struct bin_attribute *spi_nor_binary_files[] = {
	&bin_attr_sfdp,
	NULL
};

/* What the kernel's spi-nor shows, so that its users notice no change. */
static const struct attribute_group spi_nor_group = {
	.name = "spi-nor",
	.attrs = spi_nor_files,
	.bin_attrs = spi_nor_binary_files,
	.is_bin_visible = sfdp_mode,
};

const struct attribute_group *nor25_sysfs_groups[] = {
	&own_group,
	&spi_nor_group,
	NULL
};
