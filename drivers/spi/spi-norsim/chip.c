// SPDX-License-Identifier: GPL-2.0-only
/*
 * A chip's state over time: its power, the programs, erases and status writes
 * that it times itself, and the status that shows them.
 */
#include <linux/device.h>
#include <linux/jhash.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/mm.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/time64.h>

#include "chip.h"

#define BUSY_CLEARS_FIRST_EVERY	100

/* Assumed: in the last eighth of an erase, counted in 256ths, every cell reads as erased. */
#define ERASE_READS_BLANK_FROM	224

struct norsim_chip *norsim_chip_create(struct device *dev, unsigned int cs,
				       const struct norsim_part *part)
{
	const char *name = dev_name(dev);
	struct norsim_chip *chip;
	unsigned int i;

	chip = kvzalloc(sizeof(*chip), GFP_KERNEL);
	if (!chip)
		return NULL;
	chip->array = norsim_array_create(part->size);
	if (!chip->array) {
		kvfree(chip);
		return NULL;
	}

	chip->part = part;
	chip->dev = dev;
	chip->cs = cs;
	chip->jedec_id = part->jedec_id;
	chip->traits = part->traits | norsim_default_traits();
	chip->status_nv = part->factory_status;
	chip->status = part->factory_status;
	norsim_set_all_locks(chip, true);
	chip->powered = true;
	chip->wp = 1;
	chip->time_percent = 100;
	prandom_seed_state(&chip->random, chip->seed);

	memset(chip->otp, 0xff, sizeof(chip->otp));
	memset(chip->sfdp, 0xff, sizeof(chip->sfdp));
	for (i = 0; i < ARRAY_SIZE(part->sfdp) && part->sfdp[i].len; i++)
		memcpy(chip->sfdp + part->sfdp[i].at, part->sfdp[i].bytes, part->sfdp[i].len);
	for (i = 0; i < part->uid_size; i++)
		chip->uid[i] = jhash(name, strlen(name), cs << 8 | i);
	return chip;
}

void norsim_chip_destroy(struct norsim_chip *chip)
{
	if (!chip)
		return;
	norsim_array_destroy(chip->array);
	kvfree(chip);
}

/* What a write of the bits @mask of @value makes of the status @old. */
u32 norsim_merge_status(const struct norsim_chip *chip, u32 old, u32 value, u32 mask)
{
	u32 changes = mask & chip->part->writable & ~chip->faults.status_stuck_mask;

	return (old & ~changes) | (value & changes) | (old & chip->part->one_time);
}

static u8 moved(const struct norsim_work *work, u32 i, u8 old, u8 bits)
{
	return work->kind == WORK_ERASE ? old | bits : old & (work->data[i] | ~bits);
}

/* Program or erase those @bits of byte @i that are not worn out. */
static void move_bits(struct norsim_chip *chip, const struct norsim_work *work, u32 i, u8 bits)
{
	const struct norsim_worn_cell *worn;
	u32 addr = work->addr + i;
	u8 old;

	if (work->in_otp) {
		chip->otp[addr] = moved(work, i, chip->otp[addr], bits);
		return;
	}

	worn = work->kind == WORK_ERASE ? &chip->faults.wont_erase : &chip->faults.wont_program;
	if (addr == worn->addr)
		bits &= ~worn->mask;
	old = norsim_array_get(chip->array, addr);
	norsim_array_set(chip->array, addr, moved(work, i, old, bits));
}

/* All at once, which is quick and gives the memory back. */
static void finish_erase(struct norsim_chip *chip, const struct norsim_work *work)
{
	const struct norsim_worn_cell *worn = &chip->faults.wont_erase;
	u8 stuck_low = worn->mask & ~norsim_array_get(chip->array, worn->addr);

	if (work->in_otp) {
		memset(chip->otp + work->addr, 0xff, work->len);
		return;
	}

	norsim_array_erase(chip->array, work->addr, work->len);
	if (worn->addr >= work->addr && worn->addr < work->addr + work->len)
		norsim_array_set(chip->array, worn->addr, ~stuck_low);
}

static void apply(struct norsim_chip *chip, const struct norsim_work *work)
{
	u32 mask = work->status_mask;
	u32 i;

	switch (work->kind) {
	case WORK_PROGRAM:
		for (i = 0; i < work->len; i++)
			move_bits(chip, work, i, 0xff);
		break;
	case WORK_ERASE:
		finish_erase(chip, work);
		break;
	case WORK_STATUS:
		chip->status_nv = norsim_merge_status(chip, chip->status_nv, work->status, mask);
		chip->status = norsim_merge_status(chip, chip->status, work->status, mask);
		break;
	case WORK_OTP_LOCK:
		chip->otp_lock = true;
		break;
	default:
		break;
	}
}

static bool erases_array(const struct norsim_work *work)
{
	return work->kind == WORK_ERASE && !work->in_otp;
}

/* Cells read as erased well before the erase is complete. */
static bool cut_looks_blank(const struct norsim_chip *chip, const struct norsim_work *work,
			    u8 progress, u32 dice)
{
	if (erases_array(work) &&
	    (chip->faults.blank_when_cut || progress >= ERASE_READS_BLANK_FROM))
		return true;
	return work->kind == WORK_ERASE && dice % 4 == 0;
}

/* Leave @work as it is when it stops after @progress 256ths. */
static void tear(struct norsim_chip *chip, struct norsim_work *work, u8 progress)
{
	u32 dice = prandom_u32_state(&chip->random);
	u32 i;

	if (work->kind == WORK_STATUS || work->kind == WORK_OTP_LOCK) {
		if ((u8)dice < progress)
			apply(chip, work);
	} else if (cut_looks_blank(chip, work, progress, dice)) {
		apply(chip, work);
	} else {
		for (i = 0; i < work->len; i++) {
			dice = prandom_u32_state(&chip->random);
			if ((u8)dice < progress)
				move_bits(chip, work, i, 0xff);
			else if (dice & BIT(8))
				move_bits(chip, work, i, dice >> 16);
		}
	}
	if (erases_array(work))
		norsim_mark_weak(chip, work->addr, work->len);
	work->kind = WORK_NONE;
}

static void abort_work(struct norsim_chip *chip, struct norsim_work *work)
{
	if (work->kind && work->kind != WORK_SUSPENDING)
		tear(chip, work, div64_u64(work->done_ns * 255, work->total_ns ?: 1));
	work->kind = WORK_NONE;
}

static void abort_all_work(struct norsim_chip *chip)
{
	abort_work(chip, &chip->work);
	abort_work(chip, &chip->parked);
}

static bool wel_falls_early(const struct norsim_chip *chip)
{
	const struct norsim_work *work = &chip->work;

	if (work->busy_clears_first)
		return false;
	if (norsim_shows(chip, TRAIT_EARLY_WEL_CLEAR))
		return true;
	/* The lead is assumed. An eighth is long enough for steady polling to see. */
	if (norsim_shows(chip, TRAIT_WEL_CLEARS_FIRST) && work->kind == WORK_PROGRAM &&
	    work->total_ns - work->done_ns <= work->total_ns / 8)
		return true;
	/* These sheets let WEL fall at any time before BUSY does. */
	return norsim_is(chip, FAM_GD | FAM_EN) && work->len && work->done_ns > work->total_ns / 2;
}

/* Go on for @passed nanoseconds. Returns false if the power is due to fail. */
static bool work_for(struct norsim_chip *chip, u64 passed)
{
	struct norsim_work *work = &chip->work;
	u64 end;

	if (!work->kind)
		return true;

	end = work->doomed ? (work->total_ns * work->cut_at) >> 8 : work->total_ns;
	passed = min(passed, end - work->done_ns);
	work->done_ns += passed;

	if (work->kind == WORK_SUSPENDING) {
		if (work->done_ns < end)
			return true;
		work->kind = WORK_NONE;
		if (norsim_shows(chip, TRAIT_SUSPEND_CLEARS_WEL))
			chip->wel = false;
		return true;
	}

	chip->stats.busy_ns += passed;
	if (wel_falls_early(chip))
		chip->wel = false;
	if (work->done_ns < end)
		return true;

	if (work->doomed) {
		tear(chip, work, work->cut_at);
		return false;
	}
	if (!chip->faults.stuck_busy) {
		apply(chip, work);
		if (erases_array(work))
			norsim_clear_weak(chip, work->addr, work->len);
		work->kind = WORK_NONE;
		chip->wel = false;
		chip->stale_wel = work->busy_clears_first;
	}
	return true;
}

/* Forget all volatile state, as at a reset or a loss of power. */
void norsim_restart(struct norsim_chip *chip)
{
	abort_all_work(chip);
	chip->status = chip->status_nv;
	norsim_set_all_locks(chip, true);
	chip->wel = false;
	chip->stale_wel = false;
	chip->volatile_enabled = false;
	chip->reset_enabled = false;
	chip->enable_lost = false;
	chip->resume_blocked = false;
	chip->asleep = false;
	chip->qpi = false;
	chip->otp_mode = false;
	chip->hpm = false;
	chip->wrap = 0;
	chip->continuous = NULL;
	chip->quiet_until = 0;
	chip->suspendable_at = 0;
	chip->resumed_at = 0;
}

void norsim_power_off(struct norsim_chip *chip)
{
	norsim_restart(chip);
	chip->powered = false;
	chip->frame.phase = PHASE_DEAF;
}

void norsim_power_on(struct norsim_chip *chip)
{
	if (chip->powered)
		return;

	/* Lock-down lasts until power-up. SRP0 makes SRP1 last for ever, but not SRL. */
	if (!(chip->status_nv & ST_SRP0) || norsim_is(chip, FAM_JV))
		chip->status_nv &= ~ST_SRP1;
	chip->status = chip->status_nv;
	chip->powered = true;
	chip->writable_at = chip->now + chip->part->wait_ns.power_up;
}

/* No timer runs: whoever looks at the chip first brings it up to the present. */
void norsim_advance(struct norsim_chip *chip, u64 now)
{
	u64 passed = now > chip->now ? now - chip->now : 0;

	chip->now += passed;
	if (!work_for(chip, passed))
		norsim_power_off(chip);
}

static bool counts_down_to_zero(u32 *count)
{
	return *count && !--*count;
}

/* Go busy for the typical time @ns. The caller fills in what the work does. */
struct norsim_work *norsim_start(struct norsim_chip *chip, enum norsim_work_kind kind, u64 ns)
{
	struct norsim_work *work = &chip->work;

	*work = (struct norsim_work) {
		.kind = kind,
		.total_ns = div_u64(ns * chip->time_percent, 100),
	};
	if (kind == WORK_PROGRAM && norsim_shows(chip, TRAIT_BUSY_CLEARS_FIRST))
		work->busy_clears_first = ++chip->programs % BUSY_CLEARS_FIRST_EVERY == 0;
	if (kind == WORK_PROGRAM || kind == WORK_ERASE)
		work->doomed = counts_down_to_zero(&chip->faults.cut_after);
	if (kind == WORK_ERASE && counts_down_to_zero(&chip->faults.cut_after_erases))
		work->doomed = true;
	if (work->doomed)
		work->cut_at = prandom_u32_state(&chip->random);
	return work;
}

/* Does this range of the array overlap the suspended page or block? */
bool norsim_hits_parked(const struct norsim_chip *chip, u32 addr, u32 len)
{
	const struct norsim_work *parked = &chip->parked;

	return parked->kind && addr < parked->addr + parked->len && parked->addr < addr + len;
}

static void record_time_since_resume(struct norsim_chip *chip)
{
	u64 *shortest = &chip->stats.min_resume_to_suspend_ns;
	/* No time at all must not read as no suspend at all. */
	u64 ns = max_t(u64, chip->now - chip->resumed_at, 1);

	if (chip->resumed_at)
		*shortest = min_not_zero(*shortest, ns);
	chip->resumed_at = 0;
}

void norsim_suspend(struct norsim_chip *chip)
{
	chip->resume_blocked = false;
	if (!chip->work.kind || !chip->work.suspendable || chip->parked.kind) {
		norsim_ignore(chip);
		return;
	}
	if (norsim_too_soon(chip, chip->suspendable_at)) {
		norsim_violate(chip, "suspend too soon after resume");
		return;
	}

	if (chip->work.done_ns - chip->work.kept_ns < (u64)chip->faults.min_run_us * NSEC_PER_USEC)
		chip->work.done_ns = chip->work.kept_ns;
	chip->work.kept_ns = chip->work.done_ns;

	chip->parked = chip->work;
	chip->work = (struct norsim_work) {
		.kind = WORK_SUSPENDING,
		.total_ns = chip->part->wait_ns.suspend,
	};
	chip->stats.suspends++;
	record_time_since_resume(chip);
}

void norsim_resume(struct norsim_chip *chip)
{
	if (!chip->parked.kind || chip->resume_blocked) {
		norsim_ignore(chip);
		return;
	}
	if (chip->work.kind) {
		norsim_violate(chip, "resume while busy");
		return;
	}

	chip->work = chip->parked;
	chip->parked.kind = WORK_NONE;
	if (norsim_shows(chip, TRAIT_SUSPEND_CLEARS_WEL))
		chip->wel = true;
	chip->resumed_at = chip->now;
	chip->suspendable_at = chip->now + chip->part->wait_ns.resume;
}

/* S23..S0 as 05h, 35h and 15h show them. */
u32 norsim_status(const struct norsim_chip *chip)
{
	const struct norsim_work *work = &chip->work;
	bool early = norsim_shows(chip, TRAIT_EARLY_STATUS);
	bool otp_lock = chip->otp_lock || (early && work->kind == WORK_OTP_LOCK);
	u32 status = chip->status;

	if (early && work->kind == WORK_STATUS)
		status = norsim_merge_status(chip, status, work->status, work->status_mask);
	if (chip->otp_mode)
		status = (status & ~ST_SRP0) | (otp_lock ? ST_SRP0 : 0);
	if (work->kind)
		status |= ST_BUSY;
	if (chip->wel)
		status |= ST_WEL;
	if (chip->hpm)
		status |= ST_HPF;
	if (chip->parked.kind && !norsim_shows(chip, TRAIT_NO_SUS))
		status |= ST_SUS;
	return status;
}

/* One bit for each locked register, in the order of chip->otp. */
unsigned int norsim_otp_locks(const struct norsim_chip *chip)
{
	if (norsim_is(chip, FAM_W25Q))
		return (chip->status >> 11) & 0x7;
	if (norsim_is(chip, FAM_GD))
		return chip->status & chip->part->one_time ? 0xf : 0;
	return chip->otp_lock;
}
