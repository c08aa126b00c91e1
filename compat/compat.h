/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The source is written for the newest kernel, and this makes up for what older
 * ones lack. probes.mk sets the HAVE_ names. Each comment gives the release of
 * mainline that ends the need, for whoever drops support for those before it.
 */

#ifndef NOR25_COMPAT_H
#define NOR25_COMPAT_H

#include <linux/device.h>
#include <linux/mtd/spi-nor.h>
#include <linux/pm.h>
#include <linux/slab.h>
#include <linux/spi/spi-mem.h>

/*
 * Callbacks whose arguments became const. A cast would do for the compiler, but
 * not for a kernel with control-flow integrity.
 */

/* 5.13 */
#ifdef HAVE_CONST_OTP_WRITE
#define __otp_write_const	const
#else
#define __otp_write_const
#endif

/* 6.13 */
#ifdef HAVE_CONST_BIN_VISIBLE
#define __bin_visible_const	const
#else
#define __bin_visible_const
#endif

/* 6.16 */
#ifdef HAVE_CONST_BIN_READ
#define __bin_read_const	const
#else
#define __bin_read_const
#endif

/* 6.16 */
#ifdef HAVE_CONST_BIN_ATTRS
#define __bin_attrs_const	const
#else
#define __bin_attrs_const
#endif

/* 5.13 */
#ifndef SPINOR_OP_RSECR
#define SPINOR_OP_PSECR		0x42
#define SPINOR_OP_ESECR		0x44
#define SPINOR_OP_RSECR		0x48
#endif

/* 5.17. These mention their callbacks even without CONFIG_PM, so none is unused. */
#ifndef pm_sleep_ptr
#undef pm_ptr
#define pm_ptr(ptr)		(IS_ENABLED(CONFIG_PM) ? (ptr) : NULL)
#define pm_sleep_ptr(ptr)	(IS_ENABLED(CONFIG_PM_SLEEP) ? (ptr) : NULL)
#endif

#ifndef SYSTEM_SLEEP_PM_OPS
#define SYSTEM_SLEEP_PM_OPS(down, up)						\
	.suspend = pm_sleep_ptr(down), .resume = pm_sleep_ptr(up),		\
	.freeze = pm_sleep_ptr(down), .thaw = pm_sleep_ptr(up),			\
	.poweroff = pm_sleep_ptr(down), .restore = pm_sleep_ptr(up),
#endif

#ifndef RUNTIME_PM_OPS
#define RUNTIME_PM_OPS(down, up, idle)						\
	.runtime_suspend = (down), .runtime_resume = (up), .runtime_idle = (idle),
#endif

/* 6.0 */
#ifndef HAVE_DEVICE_FIND_ANY_CHILD
static inline int compat_match_any(struct device *dev, void *unused)
{
	return 1;
}

static inline struct device *device_find_any_child(struct device *parent)
{
	return device_find_child(parent, NULL, compat_match_any);
}
#endif

/* 6.2 */
#ifndef HAVE_DEVM_SPI_ALLOC_HOST
#define devm_spi_alloc_host	devm_spi_alloc_master
#endif

/* 6.3 */
#ifndef HAVE_SPI_GET_CHIPSELECT
static inline u8 spi_get_chipselect(const struct spi_device *spi, u8 index)
{
	return spi->chip_select;
}
#endif

/*
 * 5.14. No controller can poll before then, so nothing gets as far as asking.
 * A vendor kernel may declare the function all the same, hence the other name.
 */
#ifndef HAVE_SPI_MEM_POLL_STATUS
static inline int compat_poll_status(struct spi_mem *mem, const struct spi_mem_op *op,
				     u16 mask, u16 match, unsigned long initial_delay_us,
				     unsigned long polling_delay_us, u16 timeout_ms)
{
	return -EOPNOTSUPP;
}

#define spi_mem_poll_status	compat_poll_status
#endif

/*
 * After 6.12, and in its later stable releases. Until then an SPI device has its own
 * driver_override, guarded by the device's lock, which the caller must hold. Some
 * kernels have the driver core's helpers before SPI uses them, hence the other names.
 */
#ifdef HAVE_SPI_DRIVER_OVERRIDE
static inline int compat_set_override(struct device *dev, const char *name)
{
	struct spi_device *spi = to_spi_device(dev);
	const char *copy = NULL;

	if (*name) {
		copy = kstrdup(name, GFP_KERNEL);
		if (!copy)
			return -ENOMEM;
	}
	kfree(spi->driver_override);
	spi->driver_override = copy;

	return 0;
}

static inline int compat_match_override(struct device *dev, const struct device_driver *driver)
{
	const char *name = to_spi_device(dev)->driver_override;

	return name ? !strcmp(name, driver->name) : -1;
}

#define device_set_driver_override	compat_set_override
#define device_match_driver_override	compat_match_override
#define device_has_driver_override(dev)	(!!to_spi_device(dev)->driver_override)
#endif

/* After 7.0. Until then a direct mapping has one template. */
#ifndef HAVE_DIRMAP_PRIMARY_OP
#define primary_op_tmpl		op_tmpl
#endif

#ifdef NOR25_KUNIT
#include <kunit/test.h>
#include <linux/module.h>

/* 5.19 */
#ifndef KUNIT_ASSERT_NOT_NULL
#define KUNIT_ASSERT_NOT_NULL		KUNIT_ASSERT_NOT_ERR_OR_NULL
#define KUNIT_ASSERT_NOT_NULL_MSG	KUNIT_ASSERT_NOT_ERR_OR_NULL_MSG
#endif

/* 5.14 */
#ifndef HAVE_KUNIT_KCALLOC
#define kunit_kcalloc(test, n, size, gfp)	kunit_kzalloc(test, array_size(n, size), gfp)
#endif

/* 5.11. One case runs all its parameters, which it gets through priv. */
#ifndef KUNIT_CASE_PARAM
#define KUNIT_PARAM_DESC_SIZE	128
#define param_value		priv

struct compat_param_case {
	char name[64];
	void (*run)(struct kunit *test);
	const void *(*next)(const void *prev, char *desc);
};

static inline void compat_run_params(struct kunit *test)
{
	const struct compat_param_case *param_case = (const void *)test->name;
	char desc[KUNIT_PARAM_DESC_SIZE];
	const void *param = NULL;

	while ((param = param_case->next(param, desc))) {
		kunit_info(test, "%s\n", desc);
		test->param_value = (void *)param;
		param_case->run(test);
	}
}

#define KUNIT_CASE_PARAM(function, generator) {					\
	.run_case = compat_run_params,						\
	.name = (const char *)&(const struct compat_param_case){		\
		__stringify(function), function, generator			\
	}									\
}

#define KUNIT_ARRAY_PARAM(name, array, describe)				\
static const void *name##_gen_params(const void *prev, char *desc)		\
{										\
	typeof(&(array)[0]) param = prev ? prev + sizeof(*param) : (array);	\
	bool more = param < (array) + ARRAY_SIZE(array);			\
										\
	if (more)								\
		describe(param, desc);						\
	return more ? param : NULL;						\
}

/* KUnit of that age also warns if the two sides of a comparison differ in type. */
#undef __typecheck
#define __typecheck(...)	1
#endif

/*
 * 6.0. Until then each suite brings a module_init(), and a module can have only
 * one. Ours list themselves among the module's parameters instead.
 */
#ifdef kunit_test_suites_for_module
static const struct kernel_param_ops compat_suite_ops __maybe_unused;

#undef kunit_test_suite
#define kunit_test_suite(suite)	module_param_cb(suite, &compat_suite_ops, &(suite), 0)

int __weak init_module(void)
{
	unsigned int i;

	for (i = 0; i < THIS_MODULE->num_kp; i++)
		kunit_run_tests(THIS_MODULE->kp[i].arg);

	return 0;
}
#endif
#endif /* NOR25_KUNIT */

#endif
