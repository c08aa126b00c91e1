// SPDX-License-Identifier: GPL-2.0-only
/*
 * SPI NOR flash simulator: the platform driver, and how long chips live.
 *
 * Unbinding a controller does not unsolder its chips. They are made at the
 * first probe and stay until the platform device or this module goes away.
 */
#include <linux/debugfs.h>
#include <linux/firmware.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/slab.h>

#include "sim.h"

/* The driver core keeps nothing for an unbound device, so remember them here. */
static LIST_HEAD(norsim_list);
static DEFINE_MUTEX(norsim_list_lock);
static struct dentry *norsim_root;

static int read_config(struct norsim *sim)
{
	struct device *dev = sim->dev;

	sim->bus_width = NORSIM_DEFAULT_WIDTH;
	sim->clock_hz = NORSIM_DEFAULT_HZ;
	sim->op_cost_ns = NORSIM_DEFAULT_COST_NS;
	device_property_read_u32(dev, "linux,bus-width", &sim->bus_width);
	device_property_read_u32(dev, "linux,clock-hz", &sim->clock_hz);
	device_property_read_u32(dev, "linux,fifo-size", &sim->fifo_size);
	device_property_read_u32(dev, "linux,op-cost-ns", &sim->op_cost_ns);
	sim->strict_dma = device_property_read_bool(dev, "linux,strict-dma");

	if (sim->bus_width != 1 && sim->bus_width != 2 && sim->bus_width != 4)
		return dev_err_probe(dev, -EINVAL, "bus width %u is not 1, 2 or 4\n",
				     sim->bus_width);
	if (!sim->clock_hz)
		return dev_err_probe(dev, -EINVAL, "the clock cannot be 0 Hz\n");
	return norsim_read_quirks(sim);
}

static int add_chips(struct norsim *sim)
{
	const char *names[NORSIM_MAX_CHIPS];
	struct device *dev = sim->dev;
	int count, cs;

	count = device_property_string_array_count(dev, "linux,parts");
	if (count < 1 || count > NORSIM_MAX_CHIPS)
		return dev_err_probe(dev, -EINVAL, "linux,parts must name 1 to %d parts\n",
				     NORSIM_MAX_CHIPS);
	count = device_property_read_string_array(dev, "linux,parts", names, count);
	if (count < 0)
		return count;

	sim->num_cs = count;
	sim->replies = kvcalloc(count, sizeof(*sim->replies), GFP_KERNEL);
	if (!sim->replies)
		return -ENOMEM;

	for (cs = 0; cs < count; cs++) {
		const struct norsim_part *part = norsim_find_part(names[cs]);

		if (!strcmp(names[cs], "none"))
			continue;
		if (!part)
			return dev_err_probe(dev, -EINVAL, "unknown part \"%s\"\n", names[cs]);
		sim->chips[cs] = norsim_chip_create(dev, cs, part);
		if (!sim->chips[cs])
			return -ENOMEM;
	}
	return 0;
}

static int load_image(struct norsim *sim)
{
	struct norsim_chip *chip = sim->chips[0];
	const struct firmware *image;
	const char *name;
	int ret;

	if (device_property_read_string(sim->dev, "firmware-name", &name))
		return 0;
	ret = request_firmware(&image, name, sim->dev);
	if (ret)
		return dev_err_probe(sim->dev, ret, "cannot load image \"%s\"\n", name);

	if (chip && image->size <= chip->part->size)
		norsim_array_write(chip->array, 0, image->data, image->size);
	else
		ret = dev_err_probe(sim->dev, -EFBIG, "image \"%s\" does not fit cs0\n", name);
	release_firmware(image);
	return ret;
}

static void destroy(struct norsim *sim)
{
	unsigned int cs;

	norsim_debugfs_remove(sim);
	for (cs = 0; cs < sim->num_cs; cs++)
		norsim_chip_destroy(sim->chips[cs]);
	kvfree(sim->replies);
	mutex_destroy(&sim->lock);
	put_device(sim->dev);
	kfree(sim);
}

static struct norsim *create(struct device *dev)
{
	struct norsim *sim;
	int ret;

	sim = kzalloc(sizeof(*sim), GFP_KERNEL);
	if (!sim)
		return ERR_PTR(-ENOMEM);

	sim->dev = get_device(dev);
	sim->idle_level = 1;
	sim->fail_count = 1;
	sim->fail_errno = EIO;
	mutex_init(&sim->lock);
	INIT_LIST_HEAD(&sim->nodes);

	ret = read_config(sim) ?: add_chips(sim) ?: load_image(sim) ?:
	      norsim_debugfs_add(sim, norsim_root);
	if (ret) {
		destroy(sim);
		return ERR_PTR(ret);
	}

	mutex_lock(&norsim_list_lock);
	list_add(&sim->link, &norsim_list);
	mutex_unlock(&norsim_list_lock);
	return sim;
}

static struct norsim *find(const struct device *dev, bool unlink)
{
	struct norsim *sim, *found = NULL;

	mutex_lock(&norsim_list_lock);
	list_for_each_entry(sim, &norsim_list, link)
		if (sim->dev == dev)
			found = sim;
	if (found && unlink)
		list_del(&found->link);
	mutex_unlock(&norsim_list_lock);
	return found;
}

static int norsim_probe(struct platform_device *pdev)
{
	struct norsim *sim = find(&pdev->dev, false) ?: create(&pdev->dev);
	struct spi_controller *ctlr;

	if (IS_ERR(sim))
		return PTR_ERR(sim);
	ctlr = norsim_add_controller(sim);
	if (IS_ERR(ctlr))
		return PTR_ERR(ctlr);
	return pdev->dev.of_node ? 0 : norsim_board_populate(sim, ctlr);
}

static int norsim_device_event(struct notifier_block *nb, unsigned long event, void *dev)
{
	struct norsim *sim = event == BUS_NOTIFY_REMOVED_DEVICE ? find(dev, true) : NULL;

	if (sim)
		destroy(sim);
	return NOTIFY_DONE;
}

static struct notifier_block norsim_notifier = {
	.notifier_call = norsim_device_event,
};

static const struct of_device_id norsim_of_match[] = {
	{ .compatible = "linux,spi-norsim" },
	{ }
};
MODULE_DEVICE_TABLE(of, norsim_of_match);

/* This runs after the flash drivers have suspended, and before they resume. */
static int norsim_system_resume(struct device *dev)
{
	struct norsim *sim = find(dev, false);

	mutex_lock(&sim->lock);
	if (sim->off_in_suspend) {
		norsim_switch_supply(sim, false, norsim_now());
		norsim_switch_supply(sim, true, norsim_now());
	}
	mutex_unlock(&sim->lock);
	return 0;
}

/* Spelt out, as kernels differ on whether DEFINE_SIMPLE_DEV_PM_OPS() says "static". */
static const struct dev_pm_ops norsim_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(NULL, norsim_system_resume)
};

static struct platform_driver norsim_driver = {
	.probe = norsim_probe,
	.driver = {
		.name = NORSIM_NAME,
		.of_match_table = norsim_of_match,
		.pm = pm_sleep_ptr(&norsim_pm_ops),
	},
};

/* With the driver gone and the notifier too, nothing else touches the list. */
static void forget_all(void)
{
	struct norsim *sim, *next;

	bus_unregister_notifier(&platform_bus_type, &norsim_notifier);
	list_for_each_entry_safe(sim, next, &norsim_list, link) {
		list_del(&sim->link);
		destroy(sim);
	}
	debugfs_remove(norsim_root);
}

static int __init norsim_init(void)
{
	int ret;

	ret = bus_register_notifier(&platform_bus_type, &norsim_notifier);
	if (ret)
		return ret;
	norsim_root = debugfs_create_dir(NORSIM_NAME, NULL);

	ret = platform_driver_register(&norsim_driver);
	if (ret)
		goto forget;
	ret = norsim_board_init();
	if (ret)
		goto unregister;
	return 0;

unregister:
	platform_driver_unregister(&norsim_driver);
forget:
	forget_all();
	return ret;
}
module_init(norsim_init);

static void __exit norsim_exit(void)
{
	norsim_board_exit();
	platform_driver_unregister(&norsim_driver);
	forget_all();
}
module_exit(norsim_exit);

MODULE_DESCRIPTION("SPI NOR flash simulator");
MODULE_LICENSE("GPL");
