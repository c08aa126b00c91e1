// SPDX-License-Identifier: GPL-2.0-only
/*
 * When a probe returns -EPROBE_DEFER, the driver core goes straight on to the next driver that
 * matches. That is spi-nor, which may not wait for the same resources. It would bind to the
 * chip, and ignore linux,erase-size and linux,lock-range.
 *
 * The only way to prevent that is the device's driver_override. So this file sets it to this
 * driver's name for as long as the probe is deferred, unless the user has already set it.
 */

#include <linux/list.h>
#include <linux/mutex.h>
#include <linux/slab.h>
#include <linux/spi/spi.h>
#include <linux/workqueue.h>

#include "deferral.h"

/**
 * struct nor25_reservation - a device whose probe is deferred
 * @node: in nor25_reserved or in nor25_declined
 * @dev: the SPI device, with a reference held
 * @driver: this driver if it has set driver_override, and NULL if the user has
 */
struct nor25_reservation {
	struct list_head node;
	struct device *dev;
	const struct device_driver *driver;
};

/*
 * nor25_reserved holds the devices whose probe is deferred. nor25_declined holds those whose
 * probe was deferred and has then failed; they must still be offered to other drivers.
 */
static LIST_HEAD(nor25_reserved);
static LIST_HEAD(nor25_declined);

/* This mutex guards both lists. It nests inside the device lock. */
static DEFINE_MUTEX(nor25_reservations_lock);

static void nor25_reservation_add(struct list_head *list, struct nor25_reservation *reservation)
{
	mutex_lock(&nor25_reservations_lock);
	list_add_tail(&reservation->node, list);
	mutex_unlock(&nor25_reservations_lock);
}

/*
 * Removes the reservation of @dev from @list, or the first one if @dev is NULL. Returns it, or
 * NULL if there is none.
 */
static struct nor25_reservation *nor25_reservation_take(struct list_head *list, struct device *dev)
{
	struct nor25_reservation *reservation, *found = NULL;

	mutex_lock(&nor25_reservations_lock);
	list_for_each_entry(reservation, list, node) {
		if (!dev || reservation->dev == dev) {
			list_del(&reservation->node);
			found = reservation;
			break;
		}
	}
	mutex_unlock(&nor25_reservations_lock);

	return found;
}

static void nor25_reservation_free(struct nor25_reservation *reservation)
{
	put_device(reservation->dev);
	kfree(reservation);
}

/*
 * Clears driver_override if this driver set it, and the user has not changed it since. The
 * caller holds the device lock.
 */
static void nor25_reservation_clear_override(struct nor25_reservation *reservation)
{
	if (reservation->driver &&
	    device_match_driver_override(reservation->dev, reservation->driver) > 0)
		device_set_driver_override(reservation->dev, "");
}

/*
 * The driver core does not go back to drivers that come before this one in its list, and the
 * override has kept them from matching. So start the search for a driver again.
 */
static void nor25_offer_declined(struct work_struct *work)
{
	struct nor25_reservation *reservation;

	while ((reservation = nor25_reservation_take(&nor25_declined, NULL))) {
		if (device_attach(reservation->dev) <= 0)
			dev_dbg(reservation->dev, "no other driver has taken the chip\n");
		nor25_reservation_free(reservation);
	}
}

static DECLARE_WORK(nor25_offer_work, nor25_offer_declined);

/**
 * nor25_deferral_reserve() - keep other drivers off a device until our next probe of it
 * @dev: the SPI device, whose probe is about to return -EPROBE_DEFER
 * @reason: what the probe waits for. Only the first deferral logs it.
 *
 * Context: The driver's probe, which holds the device's lock.
 */
void nor25_deferral_reserve(struct device *dev, const char *reason)
{
	struct nor25_reservation *reservation = nor25_reservation_take(&nor25_reserved, dev);

	if (!reservation) {
		reservation = kzalloc(sizeof(*reservation), GFP_KERNEL);
		if (!reservation)
			return;

		reservation->dev = get_device(dev);
		dev_notice(dev, "waiting for %s; no other driver gets the chip meanwhile\n",
			   reason);
	}

	if (!device_has_driver_override(dev) && !device_set_driver_override(dev, dev->driver->name))
		reservation->driver = dev->driver;
	nor25_reservation_add(&nor25_reserved, reservation);
}

/**
 * nor25_deferral_release() - undo nor25_deferral_reserve(), if an earlier probe called it
 * @dev: the SPI device
 * @probe_result: what this probe is about to return. Unless it is 0, the device is then
 *		  offered to other drivers.
 *
 * Context: The driver's probe, which holds the device's lock.
 */
void nor25_deferral_release(struct device *dev, int probe_result)
{
	struct nor25_reservation *reservation = nor25_reservation_take(&nor25_reserved, dev);

	if (!reservation)
		return;

	nor25_reservation_clear_override(reservation);
	if (probe_result && reservation->driver) {
		nor25_reservation_add(&nor25_declined, reservation);
		schedule_work(&nor25_offer_work);
	} else {
		nor25_reservation_free(reservation);
	}
}

/* Drops the reservation of a device that is removed, or that the user binds to another driver. */
static int nor25_deferral_notify(struct notifier_block *block, unsigned long event, void *dev)
{
	struct nor25_reservation *reservation;

	if (event != BUS_NOTIFY_REMOVED_DEVICE && event != BUS_NOTIFY_BOUND_DRIVER)
		return NOTIFY_DONE;

	reservation = nor25_reservation_take(&nor25_reserved, dev);
	if (reservation)
		nor25_reservation_free(reservation);

	return NOTIFY_OK;
}

static struct notifier_block nor25_deferral_notifier = { .notifier_call = nor25_deferral_notify };

int __init nor25_deferral_init(void)
{
	return bus_register_notifier(&spi_bus_type, &nor25_deferral_notifier);
}

/* The driver is already unregistered. Its devices stay deferred, and any driver may bind them. */
void nor25_deferral_exit(void)
{
	struct nor25_reservation *reservation;

	flush_work(&nor25_offer_work);
	bus_unregister_notifier(&spi_bus_type, &nor25_deferral_notifier);

	while ((reservation = nor25_reservation_take(&nor25_reserved, NULL))) {
		device_lock(reservation->dev);
		nor25_reservation_clear_override(reservation);
		device_unlock(reservation->dev);
		nor25_reservation_free(reservation);
	}
}
