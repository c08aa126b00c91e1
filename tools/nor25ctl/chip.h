/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef NOR25CTL_CHIP_H
#define NOR25CTL_CHIP_H

#include "layout.h"
#include "locks.h"

/* The values of the attribute status_mode. */
enum status_mode {
	MODE_SOFTWARE,
	MODE_HARDWARE,
	MODE_POWER_CYCLE,
	MODE_PERMANENT,
	MODES
};

extern const char *const status_mode_names[MODES];

/**
 * struct chip - a chip that spi-nor25 drives
 * @device: the name of the SPI device, such as "spi0.0"
 * @attributes: the directory with the driver's sysfs attributes
 * @manufacturer: the attribute of that name
 * @layout: the part and its MTDs
 * @error: why the chip could not be read, or NULL
 * @locks: what it protects
 * @by_blocks: WPS is set, so block locks protect it and not the status register's range
 * @mode: what guards the status register
 * @wp_pin: the attribute of that name
 * @no_new_locks: likewise
 * @volatile_protection: likewise; false on a part without volatile status bits
 * @lock_sets_srp0: likewise
 *
 * The members from @locks on are valid only after chip_read_protection().
 */
struct chip {
	const char *device;
	const char *attributes;
	const char *manufacturer;
	struct layout layout;
	const char *error;

	struct locks locks;
	bool by_blocks;
	enum status_mode mode;
	const char *wp_pin;
	bool no_new_locks;
	bool volatile_protection;
	bool lock_sets_srp0;
};

struct chips {
	struct chip *items;
	size_t count;
};

struct chips chips_find(void);
bool chip_has_volatile_bits(const struct chip *chip);
bool chip_read_protection(struct chip *chip);
bool chip_is_frozen(const struct chip *chip);
bool chip_ignores_wp(const struct chip *chip);
void chip_print_map(const struct chip *chip, const struct locks *locks);

#endif
