// SPDX-License-Identifier: GPL-2.0-only
/*
 * The debugfs tree and its two kinds of file, text and raw bytes.
 *
 * User memory is never touched under the lock: a page fault can lead to a
 * filesystem on the simulated flash.
 */
#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/seq_file.h>
#include <linux/sizes.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "sim.h"

#define TEXT_MAX	SZ_16K

static void lock_node(struct norsim_node *node)
{
	mutex_lock(&node->sim->lock);
	if (node->chip)
		norsim_advance(node->chip, norsim_now());
}

static void unlock_node(struct norsim_node *node)
{
	mutex_unlock(&node->sim->lock);
}

/*
 * A shell reads a line, seeks back and reads again. Counters that grew in
 * between would shift the text, so only a read from the start renews it.
 */
struct text_reader {
	struct norsim_node *node;
	char *text;
	size_t len;
};

static int text_show(struct seq_file *s, void *unused)
{
	struct text_reader *reader = s->private;
	struct norsim_node *node = reader->node;

	if (reader->text) {
		seq_write(s, reader->text, reader->len);
		return 0;
	}

	lock_node(node);
	node->file->show(node, s);
	unlock_node(node);
	if (!seq_has_overflowed(s) && s->count) {
		reader->text = kmemdup(s->buf, s->count, GFP_KERNEL);
		reader->len = s->count;
	}
	return 0;
}

static int text_open(struct inode *inode, struct file *file)
{
	struct text_reader *reader = kzalloc(sizeof(*reader), GFP_KERNEL);
	int ret;

	if (!reader)
		return -ENOMEM;
	reader->node = inode->i_private;
	ret = single_open(file, text_show, reader);
	if (ret)
		kfree(reader);
	return ret;
}

static ssize_t text_read(struct file *file, char __user *buf, size_t len, loff_t *pos)
{
	struct seq_file *s = file->private_data;
	struct text_reader *reader = s->private;

	if (!*pos) {
		mutex_lock(&s->lock);
		kfree(reader->text);
		reader->text = NULL;
		mutex_unlock(&s->lock);
	}
	return seq_read(file, buf, len, pos);
}

static int text_release(struct inode *inode, struct file *file)
{
	struct seq_file *s = file->private_data;
	struct text_reader *reader = s->private;

	kfree(reader->text);
	kfree(reader);
	return single_release(inode, file);
}

static ssize_t text_write(struct file *file, const char __user *buf, size_t len, loff_t *pos)
{
	struct norsim_node *node = file_inode(file)->i_private;
	char *text;
	int ret;

	if (!node->file->store)
		return -EACCES;
	if (len > TEXT_MAX)
		return -E2BIG;
	text = memdup_user_nul(buf, len);
	if (IS_ERR(text))
		return PTR_ERR(text);

	lock_node(node);
	ret = node->file->store(node, strim(text));
	unlock_node(node);
	kfree(text);
	if (ret)
		return ret;
	return len;
}

static const struct file_operations text_fops = {
	.owner = THIS_MODULE,
	.open = text_open,
	.read = text_read,
	.write = text_write,
	.llseek = seq_lseek,
	.release = text_release,
};

static ssize_t bytes_read(struct file *file, char __user *buf, size_t len, loff_t *pos)
{
	struct norsim_node *node = file->private_data;
	ssize_t ret;
	u8 *copy;

	if (*pos >= node->size || !len)
		return 0;
	len = min_t(size_t, len, node->size - *pos);
	copy = kvmalloc(len, GFP_KERNEL);
	if (!copy)
		return -ENOMEM;

	lock_node(node);
	if (node->data)
		memcpy(copy, node->data + *pos, len);
	else
		norsim_array_read(node->chip->array, *pos, copy, len);
	unlock_node(node);

	ret = -EFAULT;
	if (!copy_to_user(buf, copy, len)) {
		*pos += len;
		ret = len;
	}
	kvfree(copy);
	return ret;
}

static ssize_t bytes_write(struct file *file, const char __user *buf, size_t len, loff_t *pos)
{
	struct norsim_node *node = file->private_data;
	u8 *copy;

	/* Undo the O_TRUNC of "cat image >array". */
	i_size_write(file_inode(file), node->size);

	if (*pos >= node->size)
		return -ENOSPC;
	len = min_t(size_t, len, node->size - *pos);
	copy = vmemdup_user(buf, len);
	if (IS_ERR(copy))
		return PTR_ERR(copy);

	lock_node(node);
	if (node->data)
		memcpy(node->data + *pos, copy, len);
	else
		norsim_array_write(node->chip->array, *pos, copy, len);
	unlock_node(node);

	kvfree(copy);
	*pos += len;
	return len;
}

static loff_t bytes_llseek(struct file *file, loff_t offset, int whence)
{
	struct norsim_node *node = file->private_data;

	return fixed_size_llseek(file, offset, whence, node->size);
}

static const struct file_operations bytes_fops = {
	.owner = THIS_MODULE,
	.open = simple_open,
	.read = bytes_read,
	.write = bytes_write,
	.llseek = bytes_llseek,
};

static struct norsim_node *new_node(struct norsim *sim, struct norsim_chip *chip)
{
	struct norsim_node *node = kzalloc(sizeof(*node), GFP_KERNEL);

	if (node) {
		node->sim = sim;
		node->chip = chip;
		list_add(&node->link, &sim->nodes);
	}
	return node;
}

static int add_texts(struct norsim *sim, struct norsim_chip *chip, struct dentry *dir,
		     const struct norsim_file *file)
{
	for (; file->name; file++) {
		struct norsim_node *node = new_node(sim, chip);

		if (!node)
			return -ENOMEM;
		node->file = file;
		debugfs_create_file(file->name, file->store ? 0600 : 0400, dir, node, &text_fops);
	}
	return 0;
}

static int add_bytes(struct norsim *sim, struct norsim_chip *chip, struct dentry *dir,
		     const char *name, u8 *data, size_t size)
{
	struct norsim_node *node = new_node(sim, chip);

	if (!node)
		return -ENOMEM;
	node->data = data;
	node->size = size;
	debugfs_create_file_size(name, 0600, dir, node, &bytes_fops, size);
	return 0;
}

static int add_chip(struct norsim *sim, struct norsim_chip *chip)
{
	const struct norsim_part *part = chip->part;
	size_t sfdp_size = part->sfdp[0].len ? NORSIM_SFDP_SIZE : 0;
	struct dentry *dir;
	char name[16];

	snprintf(name, sizeof(name), "cs%u", chip->cs);
	dir = debugfs_create_dir(name, sim->dir);
	return add_texts(sim, chip, dir, norsim_chip_files) ?:
	       add_bytes(sim, chip, dir, "array", NULL, part->size) ?:
	       add_bytes(sim, chip, dir, "otp", chip->otp, part->otp_size) ?:
	       add_bytes(sim, chip, dir, "unique_id", chip->uid, part->uid_size) ?:
	       add_bytes(sim, chip, dir, "sfdp", chip->sfdp, sfdp_size);
}

int norsim_debugfs_add(struct norsim *sim, struct dentry *root)
{
	unsigned int cs;
	int ret;

	sim->dir = debugfs_create_dir(dev_name(sim->dev), root);
	ret = add_texts(sim, NULL, sim->dir, norsim_controller_files);
	for (cs = 0; !ret && cs < sim->num_cs; cs++)
		if (sim->chips[cs])
			ret = add_chip(sim, sim->chips[cs]);
	return ret;
}

void norsim_debugfs_remove(struct norsim *sim)
{
	struct norsim_node *node, *next;

	/* This waits for calls in progress, and fails later ones on open files. */
	debugfs_remove(sim->dir);
	list_for_each_entry_safe(node, next, &sim->nodes, link)
		kfree(node);
}
