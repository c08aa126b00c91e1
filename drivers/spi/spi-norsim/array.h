/* SPDX-License-Identifier: GPL-2.0-only */
/* The bytes of a chip's array. The caller keeps addresses in range, and may sleep. */
#ifndef NORSIM_ARRAY_H
#define NORSIM_ARRAY_H

#include <linux/types.h>

struct norsim_array;

struct norsim_array *norsim_array_create(u32 size);
void norsim_array_destroy(struct norsim_array *array);
u8 norsim_array_get(const struct norsim_array *array, u32 addr);
void norsim_array_set(struct norsim_array *array, u32 addr, u8 byte);
void norsim_array_read(const struct norsim_array *array, u32 addr, u8 *buf, u32 len);
bool norsim_array_is_blank(const struct norsim_array *array, u32 addr, u32 len);
void norsim_array_write(struct norsim_array *array, u32 addr, const u8 *buf, u32 len);
void norsim_array_erase(struct norsim_array *array, u32 addr, u32 len);

#endif
