// SPDX-License-Identifier: GPL-2.0-only
/*
 * When a probe returns -EPROBE_DEFER, the driver core goes straight on to the next
 * driver that matches. That is spi-nor, which may not wait for the same things, and
 * would take the chip with another erase size and without the board's lock.
 *
 * The only way to stop that is the device's driver_override. So it names this driver
 * for as long as the probe is deferred, unless the user has set it.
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

/* The devices that wait, and those that have waited and must now be offered to other drivers. */
static LIST_HEAD(nor25_reserved);
static LIST_HEAD(nor25_declined);

/* This guards both lists. It is taken inside a device's lock. */
static DEFINE_MUTEX(nor25_reservations_lock);

static void nor25_reservation_add(struct list_head *list, struct nor25_reservation *reservation)
{
	mutex_lock(&nor25_reservations_lock);
	list_add_tail(&reservation->node, list);
	mutex_unlock(&nor25_reservations_lock);
}

/* Takes the reservation of @dev off @list, or any if @dev is NULL. Returns NULL for none. */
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

/* The caller holds the device's lock. What the user has written meanwhile is left alone. */
static void nor25_reservation_clear_override(struct nor25_reservation *reservation)
{
	if (reservation->driver &&
	    device_match_driver_override(reservation->dev, reservation->driver) > 0)
		device_set_driver_override(reservation->dev, "");
}

/* A driver that was registered before this one has had no chance while the override was set. */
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
 * @reason: what the probe waits for. The first of a row of deferrals logs it.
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
 * @probe_result: what this probe is about to return. Unless it is 0, other drivers are asked.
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

/* Forgets a waiting device that has gone, or that the user has given to another driver. */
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

/* The driver is unregistered by now. Its waiting devices stay deferred, for any driver to take. */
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
