/* SPDX-License-Identifier: GPL-2.0-only */
/* Linux's view of a chip. */

#ifndef NOR25_CORE_H
#define NOR25_CORE_H

#include <linux/kref.h>
#include <linux/mtd/mtd.h>
#include <linux/workqueue.h>

#include "chip/chip.h"

/* What the system is doing, which decides how each call leaves the chip. */
enum nor25_system {
	NOR25_SYSTEM_RUNNING,
	NOR25_SYSTEM_SLEEPING,
	NOR25_SYSTEM_SHUTTING_DOWN,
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
 * @change_lock: lets one call run at a time, reads of the array aside. It is taken
 *		 before the chip's io_lock, which guards @calls and @system too.
 * @calls: how many are under way: at most one that holds @change_lock, and one reader
 * @system: what the system is doing
 * @relock_work: raises protection that a call has left lowered, and retries a restore
 * @relock_due_ms: when it will run, in ms since the boot; S64_MAX if it is not scheduled
 * @chip: the chip
 * @lifetime: keeps this structure for users who stay after an unbind
 * @mtd: its MTD
 * @debugfs: its report
 */
struct nor25 {
	struct device *dev;
	struct mutex change_lock; /* see above */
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

/* Whether the board or the user has allowed deep power-down. */
static inline bool nor25_may_sleep(struct device *dev)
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
void nor25_lock(struct nor25 *nor);
void nor25_unlock(struct nor25 *nor);
int nor25_call_begin_read(struct nor25 *nor, u32 addr);
void nor25_call_end_read(struct nor25 *nor);
int nor25_call_begin(struct nor25 *nor);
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
