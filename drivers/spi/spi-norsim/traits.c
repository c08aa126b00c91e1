// SPDX-License-Identifier: GPL-2.0-only
/* The names of the traits, and those that every new chip starts with. */
#include <linux/kernel.h>
#include <linux/moduleparam.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "chip.h"

static const struct {
	const char *name;
	u32 bits;
} trait_names[] = {
	{ "lasting-50h", TRAIT_LASTING_50H },
	{ "suspend-clears-wel", TRAIT_SUSPEND_CLEARS_WEL },
	{ "wake-blocks-resume", TRAIT_WAKE_BLOCKS_RESUME },
	{ "wrap-needs-qe", TRAIT_WRAP_NEEDS_QE },
	{ "ids-once", TRAIT_IDS_ONCE },
	{ "early-status", TRAIT_EARLY_STATUS },
	{ "keeps-second-byte", TRAIT_KEEPS_SECOND_BYTE },
	{ "strict-chip-erase", TRAIT_STRICT_CHIP_ERASE },
	{ "drops-second-byte", TRAIT_DROPS_SECOND_BYTE },
	{ "refuses-second-byte", TRAIT_REFUSES_SECOND_BYTE },
	{ "no-lock-down", TRAIT_NO_LOCK_DOWN },
	{ "instant-status", TRAIT_INSTANT_STATUS },
	{ "early-wel-clear", TRAIT_EARLY_WEL_CLEAR },
	{ "short-unique-id", TRAIT_SHORT_UNIQUE_ID },
	{ "wp-despite-qe", TRAIT_WP_DESPITE_QE },
	{ "block-lock-keeps-wel", TRAIT_BLOCK_LOCK_KEEPS_WEL },
	{ "block-lock-needs-wps", TRAIT_BLOCK_LOCK_NEEDS_WPS },
	{ "no-block-lock-in-suspend", TRAIT_NO_BLOCK_LOCK_IN_SUSPEND },
	{ "reset-keeps-lock-down", TRAIT_RESET_KEEPS_LOCK_DOWN },
	{ "otp-lock-always-stored", TRAIT_OTP_LOCK_ALWAYS_STORED },
	{ "unlisted-selects-all", TRAIT_UNLISTED_SELECTS_ALL },
	{ "undefined-bits-set", TRAIT_UNDEFINED_BITS_SET },
	{ "aligned-quad-reads", TRAIT_ALIGNED_QUAD_READS },
	{ "no-sus", TRAIT_NO_SUS },
	{ "wel-clears-first", TRAIT_WEL_CLEARS_FIRST },
	{ "busy-clears-first", TRAIT_BUSY_CLEARS_FIRST },
	{ "vendor-models", TRAITS_OF_VENDOR_MODELS },
	{ "none", 0 },
};

static int add_trait(const char *name, u32 *traits)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(trait_names); i++) {
		if (!strcmp(name, trait_names[i].name)) {
			*traits |= trait_names[i].bits;
			return 0;
		}
	}
	return -EINVAL;
}

/* @text is a list with commas, and is cut up. A wrong name leaves @traits as it was. */
int norsim_parse_traits(char *text, u32 *traits)
{
	u32 found = 0;
	int ret;

	while (text) {
		ret = add_trait(strim(strsep(&text, ",")), &found);
		if (ret)
			return ret;
	}
	*traits = found;
	return 0;
}

int norsim_print_traits(char buf[NORSIM_TRAITS_TEXT], u32 traits)
{
	unsigned int i;
	int len = 0;

	for (i = 0; i < ARRAY_SIZE(trait_names); i++) {
		if (!(traits & trait_names[i].bits))
			continue;
		traits &= ~trait_names[i].bits;
		len += scnprintf(buf + len, NORSIM_TRAITS_TEXT - len, "%s%s", len ? "," : "",
				 trait_names[i].name);
	}
	return len + scnprintf(buf + len, NORSIM_TRAITS_TEXT - len, "%s\n", len ? "" : "none");
}

static u32 default_traits;

u32 norsim_default_traits(void)
{
	return default_traits;
}

static int set_default(const char *text, const struct kernel_param *param)
{
	char *copy = kstrdup(text, GFP_KERNEL);
	int ret;

	if (!copy)
		return -ENOMEM;
	ret = norsim_parse_traits(copy, &default_traits);
	kfree(copy);
	return ret;
}

static int get_default(char *buf, const struct kernel_param *param)
{
	return norsim_print_traits(buf, default_traits);
}

static const struct kernel_param_ops default_ops = {
	.set = set_default,
	.get = get_default,
};
module_param_cb(traits, &default_ops, NULL, 0644);
MODULE_PARM_DESC(traits, "Traits of every new chip, such as vendor-models (default: none)");
