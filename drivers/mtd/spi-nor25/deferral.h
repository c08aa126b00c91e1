/* SPDX-License-Identifier: GPL-2.0-only */
/* Keeps other drivers from binding to a chip while this driver's probe is deferred. */

#ifndef NOR25_DEFERRAL_H
#define NOR25_DEFERRAL_H

struct device;

int nor25_deferral_init(void);
void nor25_deferral_exit(void);
void nor25_deferral_reserve(struct device *dev, const char *reason);
void nor25_deferral_release(struct device *dev, int probe_result);

#endif
