/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef NOR25_CORE_H
#define NOR25_CORE_H

#include <linux/kref.h>
#include <linux/mtd/mtd.h>
#include <linux/workqueue.h>

#include "array.h"
#include "lock.h"

/* What the system is doing, which decides how each call leaves the chip. */
enum nor25_system {
	NOR25_SYSTEM_RUNNING,
	NOR25_SYSTEM_SLEEPING,
	NOR25_SYSTEM_SHUTTING_DOWN,
};

/**
 * struct nor25_power - the chip's supply
 * @vcc: its regulator, or NULL
 * @vcc_on: the driver has enabled that
 * @may_be_off: it was left to go off, by @vcc or by the board's own means
 * @system: what the system is doing
 */
struct nor25_power {
	struct regulator *vcc;
	bool vcc_on;
	bool may_be_off;
	enum nor25_system system;
};

/**
 * struct nor25_lifetime - who keeps a &struct nor25 alive, for lifetime.c
 * @kref: held by the bound driver, and by the MTD until its last user has gone
 * @users: those who have the MTD open, and the driver while it is bound
 * @controller: the module of the controller's driver, which each user holds
 * @last_put: finishes the removal when a user is the last to go
 * @unregister_last: that includes unregistering the MTD
 */
struct nor25_lifetime {
	struct kref kref;
	refcount_t users;
	struct module *controller;
	struct work_struct last_put;
	bool unregister_last;
};

/**
 * struct nor25 - one chip, as Linux sees it
 * @dev: its SPI device
 * @board: what the board asks for
 * @change_lock: lets one call run at a time, reads of the array aside. It is
 *		 taken before the bus, which guards @chip, @array, @lock and @power.
 * @calls: how many are under way: one that changes the chip, and a reader
 * @chip: the chip
 * @array: its memory
 * @lock: its protection
 * @power: its supply
 * @lifetime: keeps this structure for users who stay after an unbind
 * @mtd: its MTD
 * @debugfs: its report
 */
struct nor25 {
	struct device *dev;
	struct nor25_board board;
	struct mutex change_lock; /* see above */
	unsigned int calls;
	struct nor25_chip chip;
	struct nor25_array array;
	struct nor25_lock lock;
	struct nor25_power power;
	struct nor25_lifetime lifetime;
	struct mtd_info mtd;
	struct dentry *debugfs;
};

static inline struct nor25 *nor25_from_dev(struct device *dev)
{
	return spi_mem_get_drvdata(dev_get_drvdata(dev));
}

/* supply.c */
int nor25_supply_init(struct nor25 *nor);
int nor25_supply_keep(struct nor25 *nor);
int nor25_supply_on(struct nor25 *nor);
void nor25_supply_off(struct nor25 *nor);

/* call.c */
void nor25_take_chip(struct nor25 *nor);
void nor25_give_chip(struct nor25 *nor);
int nor25_put_to_sleep(struct nor25 *nor);
int nor25_call_begin_read(struct nor25 *nor, u32 addr, u32 len);
void nor25_call_end_read(struct nor25 *nor);
int nor25_call_begin(struct nor25 *nor);
int nor25_call_begin_checked(struct nor25 *nor);
void nor25_call_end(struct nor25 *nor);

/* power.c */
extern const struct dev_pm_ops nor25_pm_ops;

void nor25_runtime_pm_enable(struct nor25 *nor);
void nor25_runtime_pm_disable(struct nor25 *nor);

/* lifetime.c */
int nor25_lifetime_init(void);
void nor25_lifetime_exit(void);
struct nor25 *devm_nor25_alloc(struct device *dev);
void nor25_lifetime_link_controller(struct nor25 *nor);
int nor25_lifetime_register(struct nor25 *nor, const struct mtd_partition *parts, int nparts);
void nor25_lifetime_unregister(struct nor25 *nor);

/* mtd.c and mtd-otp.c */
int nor25_mtd_register(struct nor25 *nor);
void nor25_mtd_add_otp(struct nor25 *nor);

/* sysfs.c and debugfs.c */
extern const struct attribute_group *nor25_sysfs_groups[];

void nor25_debugfs_add(struct nor25 *nor, struct dentry *root);

#endif
