// SPDX-License-Identifier: GPL-2.0-only
/* The bytes of a chip's array, kept so that erased ones take no memory. */
#include <linux/gfp.h>
#include <linux/kernel.h>
#include <linux/minmax.h>
#include <linux/mm.h>
#include <linux/overflow.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "array.h"

struct norsim_array {
	u32 count;
	u8 *pages[];		/* of memory, not of the flash; NULL: all FFh */
};

struct norsim_array *norsim_array_create(u32 size)
{
	u32 count = DIV_ROUND_UP(size, PAGE_SIZE);
	struct norsim_array *array;

	array = kvzalloc(struct_size(array, pages, count), GFP_KERNEL);
	if (array)
		array->count = count;
	return array;
}

void norsim_array_destroy(struct norsim_array *array)
{
	norsim_array_erase(array, 0, array->count * PAGE_SIZE);
	kvfree(array);
}

static u32 within_page(u32 addr, u32 len)
{
	return min_t(u32, len, PAGE_SIZE - offset_in_page(addr));
}

static u8 *writable_byte(struct norsim_array *array, u32 addr)
{
	u8 **page = &array->pages[addr >> PAGE_SHIFT];

	if (!*page) {
		/* A chip cannot report a failure, and reclaim must not write to this flash. */
		*page = (u8 *)__get_free_page(GFP_NOIO | __GFP_NOFAIL);
		memset(*page, 0xff, PAGE_SIZE);
	}
	return *page + offset_in_page(addr);
}

u8 norsim_array_get(const struct norsim_array *array, u32 addr)
{
	const u8 *page = array->pages[addr >> PAGE_SHIFT];

	return page ? page[offset_in_page(addr)] : 0xff;
}

void norsim_array_set(struct norsim_array *array, u32 addr, u8 byte)
{
	if (byte != norsim_array_get(array, addr))
		*writable_byte(array, addr) = byte;
}

void norsim_array_read(const struct norsim_array *array, u32 addr, u8 *buf, u32 len)
{
	u32 step;

	for (; len; addr += step, buf += step, len -= step) {
		const u8 *page = array->pages[addr >> PAGE_SHIFT];

		step = within_page(addr, len);
		if (page)
			memcpy(buf, page + offset_in_page(addr), step);
		else
			memset(buf, 0xff, step);
	}
}

bool norsim_array_is_blank(const struct norsim_array *array, u32 addr, u32 len)
{
	u32 step;

	for (; len; addr += step, len -= step) {
		const u8 *page = array->pages[addr >> PAGE_SHIFT];

		step = within_page(addr, len);
		if (page && memchr_inv(page + offset_in_page(addr), 0xff, step))
			return false;
	}
	return true;
}

void norsim_array_write(struct norsim_array *array, u32 addr, const u8 *buf, u32 len)
{
	u32 step;

	for (; len; addr += step, buf += step, len -= step) {
		step = within_page(addr, len);
		if (memchr_inv(buf, 0xff, step))
			memcpy(writable_byte(array, addr), buf, step);
		else
			norsim_array_erase(array, addr, step);
	}
}

void norsim_array_erase(struct norsim_array *array, u32 addr, u32 len)
{
	u32 step;

	for (; len; addr += step, len -= step) {
		u8 **page = &array->pages[addr >> PAGE_SHIFT];

		step = within_page(addr, len);
		if (step == PAGE_SIZE) {
			free_page((unsigned long)*page);
			*page = NULL;
		} else if (*page) {
			memset(*page + offset_in_page(addr), 0xff, step);
		}
	}
}
