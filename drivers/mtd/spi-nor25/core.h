/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The driver's side towards Linux: the driver core, the MTD, sysfs and debugfs. A "call" is
 * one operation that uses the chip, such as an MTD write; call.c has the locking for it.
 */

#ifndef NOR25_CORE_H
#define NOR25_CORE_H

#include <linux/kref.h>
#include <linux/mtd/mtd.h>
#include <linux/workqueue.h>

#include "chip/chip.h"

/* The power state of the system. It decides in what state each call leaves the chip. */
enum nor25_system {
	NOR25_SYSTEM_RUNNING,
	NOR25_SYSTEM_SLEEPING,
	NOR25_SYSTEM_SHUTTING_DOWN,
};

/**
 * struct nor25_lifetime - the references to a &struct nor25; see lifetime.c
 * @kref: held by the bound driver, and by the MTD until its last user has gone
 * @users: counts those who have the MTD open, and the driver itself while it is bound
 * @controller: the module of the SPI controller's driver, to which each user holds a
 *	reference
 * @last_put: finishes the removal, if a user still had the MTD open at the unbind
 * @unregister_last: the MTD must be unregistered a second time when its last user has gone
 */
struct nor25_lifetime {
	struct kref kref;
	refcount_t users;
	struct module *controller;
	struct work_struct last_put;
	bool unregister_last;
};

/**
 * struct nor25 - the driver's data for one SPI device
 * @dev: the SPI device
 * @change_lock: serializes all calls except reads of the array. It is taken before the
 *	chip's io_lock, which also guards @calls, @system and @relock_due_ms.
 * @calls: the number of calls in progress: at most one that holds @change_lock, and one read
 * @system: the power state of the system
 * @relock_work: restores write protection that a call has left lowered, or that the chip has
 *	lost and an earlier attempt could not restore
 * @relock_due_ms: when @relock_work will run, in ms since boot; S64_MAX if it is not
 *	scheduled
 * @chip: the flash chip
 * @lifetime: keeps this structure allocated for users who still have the MTD open after an
 *	unbind
 * @mtd: the MTD device
 * @debugfs: the chip's file in debugfs
 */
struct nor25 {
	struct device *dev;
	struct mutex change_lock; /* serializes all calls except reads of the array */
	unsigned int calls;
	enum nor25_system system;
	struct delayed_work relock_work;
	s64 relock_due_ms;
	struct nor25_chip chip;
	struct nor25_lifetime lifetime;
	struct mtd_info mtd;
	struct dentry *debugfs;
};

static inline struct nor25 *nor25_from_dev(struct device *dev)
{
	return spi_mem_get_drvdata(dev_get_drvdata(dev));
}

/* Whether deep power-down is allowed, by the devicetree or by "auto" in power/control. */
static inline bool nor25_power_down_allowed(struct device *dev)
{
#ifdef CONFIG_PM
	return dev->power.runtime_auto;
#else
	return false;
#endif
}

/* board.c */
void nor25_board_read_name(struct nor25_board *board, struct device *dev);
int nor25_board_read(struct nor25_board *board, struct device *dev, const struct nor25_part *part);

/* lifetime.c */
int nor25_lifetime_init(void);
void nor25_lifetime_exit(void);
struct nor25 *devm_nor25_alloc(struct device *dev);
void nor25_lifetime_link_controller(struct nor25 *nor);
int nor25_lifetime_register(struct nor25 *nor, const struct mtd_partition *parts, int nparts);
void nor25_lifetime_unregister(struct nor25 *nor);

/* call.c */
void nor25_mutexes_lock(struct nor25 *nor);
void nor25_mutexes_unlock(struct nor25 *nor);
int nor25_call_begin_read(struct nor25 *nor, u32 addr);
void nor25_call_end_read(struct nor25 *nor);
int nor25_call_begin(struct nor25 *nor, int (*check)(struct nor25_chip *chip));
void nor25_call_end(struct nor25 *nor);
void nor25_call_schedule_relock(struct nor25 *nor);
void nor25_call_relock(struct work_struct *work);
int nor25_call_wp_request(struct nor25 *nor, const struct nor25_wp_request *request);

/* debugfs.c */
void nor25_debugfs_add(struct nor25 *nor, struct dentry *root);

/* sysfs.c */
extern const struct attribute_group *nor25_sysfs_groups[];

/* mtd.c */
int nor25_mtd_register(struct nor25 *nor);

#endif
