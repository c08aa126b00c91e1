// SPDX-License-Identifier: GPL-2.0-only
/*
 * mtd_device_unregister() does not wait for open files. So struct nor25 stays allocated after
 * an unbind, and its MTD operations fail with -ENODEV, until the MTD's last user has gone.
 */

#include <linux/module.h>
#include <linux/slab.h>

#include "core.h"

/* The module has its own workqueue, so that its exit can wait for all last_put work. */
static struct workqueue_struct *nor25_workqueue;

int __init nor25_lifetime_init(void)
{
	nor25_workqueue = alloc_ordered_workqueue("spi-nor25", 0);

	return nor25_workqueue ? 0 : -ENOMEM;
}

void nor25_lifetime_exit(void)
{
	destroy_workqueue(nor25_workqueue);

	/*
	 * A task that has just dropped the last reference to this module may still be running
	 * in nor25_put_device(). put_mtd_device() holds mtd_table_mutex around that callback.
	 * The lookup below finds nothing, and serves only to wait for that mutex. mtdblock
	 * holds a mutex of its own instead, and unregistering the MTD has already waited for
	 * that one.
	 */
	get_mtd_device(NULL, -1);
}

static void nor25_free(struct kref *kref)
{
	struct nor25 *nor = container_of(kref, struct nor25, lifetime.kref);

	kfree(nor->mtd.name);
	kfree(nor);
}

static void nor25_put(void *data)
{
	struct nor25 *nor = data;

	kref_put(&nor->lifetime.kref, nor25_free);
}

/* Allocates a struct nor25 with one reference, which is dropped when the driver is unbound. */
struct nor25 *devm_nor25_alloc(struct device *dev)
{
	struct nor25 *nor = kzalloc(sizeof(*nor), GFP_KERNEL);

	if (!nor)
		return NULL;

	kref_init(&nor->lifetime.kref);
	if (devm_add_action_or_reset(dev, nor25_put, nor))
		return NULL;

	return nor;
}

/*
 * Some controller drivers stop their clocks before they remove their SPI devices, but this
 * driver still sends commands in its remove callback. A device link makes the driver core
 * unbind this driver before the controller's.
 */
void nor25_lifetime_link_controller(struct nor25 *nor)
{
	struct device *host = to_spi_device(nor->dev)->controller->dev.parent;

	while (host && !host->driver)
		host = host->parent;
	if (!host)
		return;

	nor->lifetime.controller = host->driver->owner;
	if (!device_link_add(nor->dev, host, DL_FLAG_AUTOREMOVE_CONSUMER))
		dev_warn(nor->dev, "cannot link to the controller: unbind the flash before it\n");
}

/*
 * Older MTD cores refuse to unregister a partition that is open. The partition then still
 * points to struct nor25 and into this module, so both are pinned for good.
 */
static void nor25_unregister_mtd(struct nor25 *nor)
{
	if (mtd_device_unregister(&nor->mtd)) {
		kref_get(&nor->lifetime.kref);
		__module_get(THIS_MODULE);
	}
}

static void nor25_last_put(struct work_struct *work)
{
	struct nor25 *nor = container_of(work, struct nor25, lifetime.last_put);

	if (nor->lifetime.unregister_last)
		nor25_unregister_mtd(nor);
	nor25_put(nor);
}

/*
 * The caller may hold mtd_table_mutex, which unregistering the MTD takes too. So the last user
 * leaves the cleanup to a work item.
 */
static void nor25_put_user(struct nor25 *nor)
{
	if (refcount_dec_and_test(&nor->lifetime.users))
		queue_work(nor25_workqueue, &nor->lifetime.last_put);
}

/* Older MTD cores pass the partition here, and newer ones the whole chip. */
static int nor25_get_device(struct mtd_info *mtd)
{
	struct nor25 *nor = mtd_get_master(mtd)->priv;

	if (!refcount_inc_not_zero(&nor->lifetime.users))
		return -ENODEV;

	if (!try_module_get(nor->lifetime.controller)) {
		nor25_put_user(nor);
		return -ENODEV;
	}

	/* The MTD core drops its module reference before it calls nor25_put_device(). */
	__module_get(THIS_MODULE);

	return 0;
}

static void nor25_put_device(struct mtd_info *mtd)
{
	struct nor25 *nor = mtd_get_master(mtd)->priv;

	module_put(nor->lifetime.controller);
	nor25_put_user(nor);
	/* nor25_lifetime_exit() keeps the module's text until this function has returned. */
	module_put(THIS_MODULE);
}

/* Drops the count in @users that the driver itself holds while it is bound. */
static void nor25_put_driver(struct nor25 *nor)
{
	if (refcount_dec_and_test(&nor->lifetime.users))
		nor25_last_put(&nor->lifetime.last_put);
}

int nor25_lifetime_register(struct nor25 *nor, const struct mtd_partition *parts, int nparts)
{
	int ret;

	kref_get(&nor->lifetime.kref);
	refcount_set(&nor->lifetime.users, 1);
	INIT_WORK(&nor->lifetime.last_put, nor25_last_put);
	nor->mtd._get_device = nor25_get_device;
	nor->mtd._put_device = nor25_put_device;

	ret = mtd_device_register(&nor->mtd, parts, nparts);
	if (ret)
		nor25_put_driver(nor);

	return ret;
}

/*
 * Detaches the MTD devices that are still in use from the SPI device. That may be removed
 * next, and in Linux 6.1 sysfs warns about a device that outlives its parent.
 */
static void nor25_orphan_children(struct device *dev)
{
	struct device *child;
	int ret = 0;

	while (!ret && (child = device_find_any_child(dev))) {
		/*
		 * The uevent of the move would take the devicetree's lock and the PM list's
		 * lock in the wrong order.
		 */
		dev_set_uevent_suppress(child, true);
		ret = device_move(child, NULL, DPM_ORDER_NONE);
		dev_set_uevent_suppress(child, false);
		put_device(child);
	}
}

/*
 * Unregistering notifies the MTD's users, and mtdblock then writes back its cached block. So
 * this function must be called while the driver still accepts calls.
 *
 * The MTD core keeps a partition until its last user has gone. But it would clear the struct
 * device of an unpartitioned chip at once, even while UBI's devices are its children. An extra
 * reference prevents that, and nor25_last_put() drops it by unregistering the MTD a second
 * time.
 */
void nor25_lifetime_unregister(struct nor25 *nor)
{
	struct nor25_lifetime *lifetime = &nor->lifetime;
	struct mtd_info *mtd = &nor->mtd;

	lifetime->unregister_last = device_is_registered(&mtd->dev) &&
				    !IS_ENABLED(CONFIG_MTD_PARTITIONED_MASTER);
	if (lifetime->unregister_last) {
#ifdef HAVE_MTD_REFCNT
		kref_get(&mtd->refcnt);
#endif
		mtd_device_unregister(mtd);
#ifdef HAVE_OTP_NVMEM
		mtd->otp_user_nvmem = NULL;
		mtd->otp_factory_nvmem = NULL;
#endif
	} else {
		nor25_unregister_mtd(nor);
	}

	/*
	 * The MTD can still be opened at this point. So finding that it has no user, and
	 * refusing all later ones, must be one atomic step. Otherwise a user could open it in
	 * between, and its device would not be detached from the SPI device.
	 */
	if (refcount_dec_if_one(&lifetime->users)) {
		nor25_last_put(&lifetime->last_put);
		return;
	}

	nor25_orphan_children(nor->dev);
	nor25_put_driver(nor);
}
