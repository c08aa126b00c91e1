// SPDX-License-Identifier: GPL-2.0-only
/*
 * Who has the chip. One caller owns it at a time, and the rest queue in order.
 * A reader need not wait for its turn: the owner does the read for it, whenever
 * the chip can answer. So only the owner ever talks to the chip.
 */

#include <linux/ktime.h>

#include "nor25.h"

/* Short, so that neither the owner's work nor the next reader waits long. */
#define SERVED_AT_ONCE	SZ_4K

#define IDLE_TAIL	16U

void nor25_access_init(struct nor25 *nor)
{
	spin_lock_init(&nor->access.lock);
	INIT_LIST_HEAD(&nor->access.queue);
	init_waitqueue_head(&nor->access.reader_came);
}

/* Takes the chip if it is free, and otherwise queues @request, if there is one. */
static bool take_or_queue(struct nor25_access *access, struct nor25_request *request)
{
	bool was_free;

	spin_lock(&access->lock);
	was_free = !access->taken;
	access->taken = true;
	if (!was_free && request)
		list_add_tail(&request->node, &access->queue);
	spin_unlock(&access->lock);

	return was_free;
}

bool nor25_access_try_take(struct nor25 *nor)
{
	return take_or_queue(&nor->access, NULL);
}

/*
 * Returns true once the chip is ours. With a @read, it returns false if the
 * owner has finished that for us meanwhile, or failed to.
 */
bool nor25_access_take(struct nor25 *nor, struct nor25_request *read)
{
	struct nor25_request turn = {};
	struct nor25_request *request = read ?: &turn;

	request->granted = false;
	init_completion(&request->done);
	if (take_or_queue(&nor->access, request))
		return true;

	if (read)
		wake_up(&nor->access.reader_came);
	wait_for_completion(&request->done);

	return request->granted;
}

void nor25_access_give(struct nor25 *nor)
{
	struct nor25_access *access = &nor->access;
	struct nor25_request *next;

	spin_lock(&access->lock);
	next = list_first_entry_or_null(&access->queue, struct nor25_request, node);
	if (next)
		list_del(&next->node);
	else
		access->taken = false;
	spin_unlock(&access->lock);

	if (next) {
		next->granted = true;
		complete(&next->done);
	}
}

/* A chip that has lost power, and our volatile QE with it, leaves the lines idle. */
static int check_answered(struct nor25 *nor, const u8 *buf, u32 len)
{
	u16 qe = nor->status.volatile_mask & nor->part->status->quad_enable;
	u32 tail = min(len, IDLE_TAIL);
	int high;

	if (!qe || memchr_inv(buf + len - tail, buf[len - 1], tail))
		return 0;

	high = nor25_bus_read_register(nor, SPINOR_OP_RDCR, 1);
	if (high < 0 || (high != 0xff && (high << 8 & qe)))
		return min(high, 0);

	return nor25_fault(nor, -ENXIO, "chip has lost power");
}

/* The owner reads up to @most bytes of @request, and advances it. */
int nor25_access_read(struct nor25 *nor, struct nor25_request *request, u32 most)
{
	u32 done = 0;
	int err = 0;

	most = min(most, request->len);
	while (!err && done < most) {
		int moved = nor25_bus_read(nor, request->addr + done, request->buf + done,
					   most - done);

		err = min(moved, 0);
		done += max(moved, 0);
	}
	if (!err) {
		err = check_answered(nor, request->buf, done);
		if (err)
			return err;
	}

	request->addr += done;
	request->buf += done;
	request->len -= done;

	return err;
}

/* Only the owner takes requests off the queue, so the result stays valid for it. */
static struct nor25_request *first_reader(struct nor25_access *access, struct nor25_range avoid)
{
	struct nor25_request *request, *found = NULL;

	spin_lock(&access->lock);
	list_for_each_entry(request, &access->queue, node) {
		struct nor25_range wanted = { request->addr, request->addr + request->len };

		if (request->buf && !nor25_range_overlaps(wanted, avoid)) {
			found = request;
			break;
		}
	}
	spin_unlock(&access->lock);

	return found;
}

bool nor25_access_reader_waits(struct nor25 *nor, struct nor25_range avoid)
{
	return first_reader(&nor->access, avoid);
}

/* The owner reads for those who wait, in turns, until @budget_ns is spent. */
void nor25_access_serve_readers(struct nor25 *nor, struct nor25_range avoid, s64 budget_ns)
{
	struct nor25_access *access = &nor->access;
	struct nor25_request *request = first_reader(access, avoid);
	ktime_t end;

	if (!request)
		return;

	end = ktime_get() + budget_ns;
	while (request && !nor->bus.in_doubt) {
		bool finished;

		request->err = nor25_access_read(nor, request, SERVED_AT_ONCE);
		finished = request->err || !request->len;

		spin_lock(&access->lock);
		list_del(&request->node);
		if (!finished)
			list_add_tail(&request->node, &access->queue);
		spin_unlock(&access->lock);

		if (finished)
			complete(&request->done);

		request = ktime_get() < end ? first_reader(access, avoid) : NULL;
	}
}
