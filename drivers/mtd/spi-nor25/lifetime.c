// SPDX-License-Identifier: GPL-2.0-only
/* Keeps the MTD, and our memory, for users who stay after the driver has gone. */

#include <linux/module.h>
#include <linux/slab.h>

#include "nor25.h"

static struct workqueue_struct *leftovers;

int __init nor25_lifetime_init(void)
{
	leftovers = alloc_ordered_workqueue("spi-nor25", 0);

	return leftovers ? 0 : -ENOMEM;
}

void nor25_lifetime_exit(void)
{
	destroy_workqueue(leftovers);
}

struct nor25 *nor25_alloc(void)
{
	struct nor25 *nor = kzalloc(sizeof(*nor), GFP_KERNEL);

	if (nor)
		kref_init(&nor->kref);

	return nor;
}

static void release(struct kref *kref)
{
	struct nor25 *nor = container_of(kref, struct nor25, kref);

	kfree(nor->mtd.name);
	kfree(nor);
}

void nor25_put(struct nor25 *nor)
{
	kref_put(&nor->kref, release);
}

/* Early 6.1 keeps a partition that is open registered. We must then stay for good. */
static void unregister(struct nor25 *nor)
{
	if (mtd_device_unregister(&nor->mtd)) {
		kref_get(&nor->kref);
		__module_get(THIS_MODULE);
	}
}

static void last_user_left(struct work_struct *work)
{
	struct nor25 *nor = container_of(work, struct nor25, last_user_left);

	if (nor->unregister_last)
		unregister(nor);
	nor25_put(nor);
}

/* Older MTD cores pass the partition here. */
static int user_comes(struct mtd_info *mtd)
{
	struct nor25 *nor = mtd_get_master(mtd)->priv;

	if (!refcount_inc_not_zero(&nor->users))
		return -ENODEV;

	/* The core drops its own hold on the module before it calls user_leaves(). */
	__module_get(THIS_MODULE);

	return 0;
}

/* May be called under the lock that unregistering takes. */
static void user_leaves(struct mtd_info *mtd)
{
	struct nor25 *nor = mtd_get_master(mtd)->priv;

	if (refcount_dec_and_test(&nor->users))
		queue_work(leftovers, &nor->last_user_left);
	module_put(THIS_MODULE);
}

static void driver_leaves(struct nor25 *nor)
{
	if (refcount_dec_and_test(&nor->users))
		last_user_left(&nor->last_user_left);
}

int nor25_publish(struct nor25 *nor, const struct mtd_partition *parts, int nparts)
{
	int err;

	kref_get(&nor->kref);
	refcount_set(&nor->users, 1);
	INIT_WORK(&nor->last_user_left, last_user_left);
	nor->mtd._get_device = user_comes;
	nor->mtd._put_device = user_leaves;

	err = mtd_device_register(&nor->mtd, parts, nparts);
	if (err)
		driver_leaves(nor);

	return err;
}

/* The SPI device may go next, and in 6.1 sysfs warns of any that outlive their parent. */
static void disown_children(struct device *dev)
{
	struct device *child;
	int err = 0;

	while (!err && (child = device_find_any_child(dev))) {
		/* Its uevent would take the devicetree's lock and the PM list's the wrong way. */
		dev_set_uevent_suppress(child, true);
		err = device_move(child, NULL, DPM_ORDER_NONE);
		dev_set_uevent_suppress(child, false);
		put_device(child);
	}
}

/*
 * The MTD core keeps a partition until its last user leaves. But it wipes the
 * device of an unpartitioned chip at once, even with UBI's devices below it. So
 * we do the waiting for that one.
 */
void nor25_withdraw(struct nor25 *nor)
{
	if (refcount_read(&nor->users) > 1)
		disown_children(nor->dev);

	nor->unregister_last = device_is_registered(&nor->mtd.dev) &&
			       !IS_ENABLED(CONFIG_MTD_PARTITIONED_MASTER);
	if (!nor->unregister_last)
		unregister(nor);
	driver_leaves(nor);
}
