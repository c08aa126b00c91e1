// SPDX-License-Identifier: GPL-2.0-only
/*
 * Calls that only the kernel can make, through debugfs:
 *
 * mtd: write "NUMBER read|write|erase OFFSET LENGTH", and read back the errno
 *	with retlen or fail_addr. The data is zeros, in vmalloc memory.
 *	"NUMBER get 0 1" opens a partition the way that older MTD cores do.
 *	Tracing is on for the call, and then as it was before.
 * writev: write "NUMBER OTHER OFFSET LENGTH...", with a length for each vector, and read the
 *	outcome from "mtd". Byte N of the data is N modulo 251. Unless OTHER is -1, the call
 *	goes to the concatenation of the two MTDs.
 * shutdown: write an SPI device's name, to do to it what a reboot does.
 */

#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/mtd/mtd.h>
#include <linux/mtd/concat.h>
#include <linux/slab.h>
#include <linux/spi/spi.h>
#include <linux/vmalloc.h>

#define LINE_SIZE	64
#define MAX_VECTORS	6

static char outcome[LINE_SIZE];

static int get_line(char line[LINE_SIZE], const char __user *buf, size_t len)
{
	if (len >= LINE_SIZE || copy_from_user(line, buf, len))
		return -EINVAL;
	line[len] = 0;
	strim(line);

	return 0;
}

static void call(struct mtd_info *mtd, const char *what, int offset, int len, u8 *data)
{
	struct erase_info erase = { .addr = offset, .len = len };
	struct mtd_info *master = mtd_get_master(mtd);
	size_t retlen = 0;
	int err;

	if (!strcmp(what, "get")) {
		err = master->_get_device(mtd);
		if (!err)
			master->_put_device(master);
		snprintf(outcome, LINE_SIZE, "%d 0\n", err);
		return;
	}

	if (!strcmp(what, "erase")) {
		err = mtd_erase(mtd, &erase);
		snprintf(outcome, LINE_SIZE, "%d %lld\n", err, (s64)erase.fail_addr);
		return;
	}

	if (!strcmp(what, "write"))
		err = mtd_write(mtd, offset, len, &retlen, data);
	else
		err = mtd_read(mtd, offset, len, &retlen, data);
	snprintf(outcome, LINE_SIZE, "%d %zu\n", err, retlen);
}

static ssize_t mtd_file_write(struct file *file, const char __user *buf, size_t len, loff_t *pos)
{
	char line[LINE_SIZE], what[8];
	int number, offset, length;
	bool was_tracing = tracing_is_on();
	struct mtd_info *mtd;
	u8 *data;

	if (get_line(line, buf, len) ||
	    sscanf(line, "%d %7s %i %i", &number, what, &offset, &length) != 4)
		return -EINVAL;

	mtd = get_mtd_device(NULL, number);
	if (IS_ERR(mtd))
		return PTR_ERR(mtd);

	data = vzalloc(length);
	tracing_on();
	if (data)
		call(mtd, what, offset, length, data);
	if (!was_tracing)
		tracing_off();
	put_mtd_device(mtd);
	vfree(data);

	return data ? len : -ENOMEM;
}

/* Each vector is allocated apart, so that KASAN sees a read beyond its end. */
static void call_writev(struct mtd_info *mtd, int offset, const int *lengths, int count)
{
	bool was_tracing = tracing_is_on();
	struct kvec vecs[MAX_VECTORS];
	int i, j, err, total = 0;
	size_t retlen;
	u8 *data;

	for (i = 0; i < count; i++) {
		data = kmalloc(lengths[i], GFP_KERNEL | __GFP_NOFAIL);
		for (j = 0; j < lengths[i]; j++)
			data[j] = total++ % 251;
		vecs[i] = (struct kvec){ data, lengths[i] };
	}

	tracing_on();
	err = mtd_writev(mtd, vecs, count, offset, &retlen);
	if (!was_tracing)
		tracing_off();
	snprintf(outcome, LINE_SIZE, "%d %zu\n", err, retlen);

	for (i = 0; i < count; i++)
		kfree(vecs[i].iov_base);
}

static ssize_t writev_write(struct file *file, const char __user *buf, size_t len, loff_t *pos)
{
	int numbers[2], offset, n[MAX_VECTORS], count, i;
	struct mtd_info *mtds[2], *concat;
	char line[LINE_SIZE];
	ssize_t ret = -ENODEV;

	if (get_line(line, buf, len))
		return -EINVAL;
	count = sscanf(line, "%d %d %i %i %i %i %i %i %i", &numbers[0], &numbers[1], &offset,
		       &n[0], &n[1], &n[2], &n[3], &n[4], &n[5]) - 3;
	if (count < 0)
		return -EINVAL;

	for (i = 0; i < 2; i++)
		mtds[i] = numbers[i] < 0 ? NULL : get_mtd_device(NULL, numbers[i]);
	if (!IS_ERR_OR_NULL(mtds[0]) && !IS_ERR(mtds[1])) {
		concat = mtds[1] ? mtd_concat_create(mtds, 2, "concat") : NULL;
		call_writev(concat ?: mtds[0], offset, n, count);
		if (concat)
			mtd_concat_destroy(concat);
		ret = len;
	}
	for (i = 0; i < 2; i++)
		if (!IS_ERR_OR_NULL(mtds[i]))
			put_mtd_device(mtds[i]);

	return ret;
}

static ssize_t mtd_file_read(struct file *file, char __user *buf, size_t len, loff_t *pos)
{
	return simple_read_from_buffer(buf, len, pos, outcome, strlen(outcome));
}

static ssize_t shutdown_write(struct file *file, const char __user *buf, size_t len, loff_t *pos)
{
	char name[LINE_SIZE];
	struct device *dev;

	dev = get_line(name, buf, len) ? NULL : bus_find_device_by_name(&spi_bus_type, NULL, name);
	if (!dev)
		return -ENODEV;

	device_lock(dev);
	if (dev->bus->shutdown)
		dev->bus->shutdown(dev);
	else
		dev->driver->shutdown(dev);
	device_unlock(dev);
	put_device(dev);

	return len;
}

static const struct file_operations mtd_fops = {
	.owner = THIS_MODULE,
	.read = mtd_file_read,
	.write = mtd_file_write,
};

static const struct file_operations writev_fops = {
	.owner = THIS_MODULE,
	.write = writev_write,
};

static const struct file_operations shutdown_fops = {
	.owner = THIS_MODULE,
	.write = shutdown_write,
};

static int __init calls_init(void)
{
	struct dentry *dir = debugfs_create_dir("calls", NULL);

	debugfs_create_file("mtd", 0600, dir, NULL, &mtd_fops);
	debugfs_create_file("writev", 0200, dir, NULL, &writev_fops);
	debugfs_create_file("shutdown", 0200, dir, NULL, &shutdown_fops);

	return 0;
}
module_init(calls_init);

MODULE_DESCRIPTION("Kernel-only calls for the guest tests");
MODULE_LICENSE("GPL");
