// SPDX-License-Identifier: GPL-2.0-only
/* Stands in for an I2C EEPROM: an nvmem provider that names itself as at24 does. */

#include <linux/device.h>
#include <linux/module.h>
#include <linux/nvmem-provider.h>

static struct nvmem_device *nvmem;
static struct device *parent;

static int eeprom_read(void *priv, unsigned int offset, void *data, size_t len)
{
	memset(data, 0xff, len);

	return 0;
}

static int __init eeprom_init(void)
{
	struct nvmem_config config = {
		.name = "0-0050",
		.id = NVMEM_DEVID_AUTO,
		.owner = THIS_MODULE,
		.size = 256,
		.reg_read = eeprom_read,
	};

	parent = root_device_register("eeprom");
	if (IS_ERR(parent))
		return PTR_ERR(parent);

	config.dev = parent;
	nvmem = nvmem_register(&config);
	if (IS_ERR(nvmem))
		root_device_unregister(parent);

	return PTR_ERR_OR_ZERO(nvmem);
}
module_init(eeprom_init);

static void __exit eeprom_exit(void)
{
	nvmem_unregister(nvmem);
	root_device_unregister(parent);
}
module_exit(eeprom_exit);

MODULE_DESCRIPTION("An nvmem provider for the guest tests");
MODULE_LICENSE("GPL");
