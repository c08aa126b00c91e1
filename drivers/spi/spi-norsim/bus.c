// SPDX-License-Identifier: GPL-2.0-only
/*
 * One operation on the bus: its clock rate, its time, its injected failures,
 * its counters.
 *
 * The time is read once, at the start. The chip then runs ahead on computed
 * times, and the caller is held until the real clock has caught up.
 */
#include <linux/delay.h>
#include <linux/irqflags.h>
#include <linux/kernel.h>
#include <linux/ktime.h>
#include <linux/mm.h>
#include <linux/sched.h>
#include <linux/sched/task_stack.h>

#include "sim.h"

/* Under user-mode Linux's time travel, the clock is free to read only with interrupts off. */
u64 norsim_now(void)
{
	unsigned long flags;
	u64 now;

	local_irq_save(flags);
	now = ktime_get_ns();
	local_irq_restore(flags);
	return now;
}

static void spend(u64 ns)
{
	while (ns) {
		u32 step = min_t(u64, ns, NSEC_PER_MSEC);

		udelay(step / 1000);
		if (step % 1000)
			ndelay(step % 1000);
		ns -= step;
		if (ns)
			cond_resched();
	}
}

/*
 * udelay() returns early if its loop was calibrated on a slower or busier processor. The chip
 * would then get ahead of the clock, and its next work would seem to hang until the clock had
 * caught up. The last microsecond is left out, since the clock may be that coarse.
 */
static void catch_up(u64 end)
{
	u64 now;

	while ((now = norsim_now()) + NSEC_PER_USEC < end)
		spend(end - now);
}

static bool can_dma(const void *buf)
{
	return !is_vmalloc_addr(buf) && !object_is_on_stack(buf) && virt_addr_valid(buf);
}

/* Without its clocks a real controller times out, or hangs the processor's bus. */
int norsim_check_clocks(struct spi_device *spi, u8 opcode)
{
	struct norsim_chip *chip = norsim_chip_of(spi);
	struct norsim *sim = norsim_of(spi);
	bool stopped;

	mutex_lock(&sim->lock);
	stopped = sim->clock.stopped;
	if (stopped && chip)
		norsim_count_violation(chip, opcode, "the controller's clocks have stopped");
	mutex_unlock(&sim->lock);
	return stopped ? -ETIMEDOUT : 0;
}

/* Would the controller take this buffer? */
int norsim_check_data(struct spi_device *spi, u8 opcode, const void *buf, size_t len)
{
	struct norsim_chip *chip = norsim_chip_of(spi);
	struct norsim *sim = norsim_of(spi);
	bool too_long, no_dma;

	if (!buf || !len)
		return 0;
	too_long = sim->fifo_size && len > sim->fifo_size;
	no_dma = sim->strict_dma && !can_dma(buf);
	if (!too_long && !no_dma)
		return 0;

	mutex_lock(&sim->lock);
	sim->stats.refused_buffers += no_dma;
	if (chip)
		norsim_count_violation(chip, opcode, no_dma ? "buffer cannot be used for DMA" :
							      "controller FIFO exceeded");
	mutex_unlock(&sim->lock);
	return no_dma ? -EINVAL : -EMSGSIZE;
}

u8 norsim_idle_lines(const struct norsim *sim)
{
	return sim->idle_level ? 0xf : sim->pull_ups;
}

/* All chips share one supply. The caller holds the lock. */
void norsim_switch_supply(struct norsim *sim, bool on, u64 when)
{
	unsigned int cs;

	for (cs = 0; cs < sim->num_cs; cs++) {
		if (!sim->chips[cs])
			continue;
		norsim_advance(sim->chips[cs], when);
		if (on)
			norsim_power_on(sim->chips[cs]);
		else
			norsim_power_off(sim->chips[cs]);
	}
}

/* A dip's end is caught up with by the next operation. */
static void run_dip(struct norsim *sim, u64 now)
{
	if (sim->dip_op && !--sim->dip_op) {
		norsim_switch_supply(sim, false, now);
		sim->dip_ends = now + (u64)sim->dip_us * NSEC_PER_USEC;
	}
	if (sim->dip_ends && sim->dip_ends <= now) {
		norsim_switch_supply(sim, true, sim->dip_ends);
		sim->dip_ends = 0;
	}
}

static bool should_fail(struct norsim *sim)
{
	if (sim->fail_op && !--sim->fail_op)
		sim->failing = sim->fail_count;
	if (!sim->failing)
		return false;
	sim->failing--;
	sim->stats.failed_ops++;
	return true;
}

static void select_chip(struct norsim_op *op)
{
	norsim_select(op->chip, op->start + op->ns, op->spi->mode & (SPI_TX_QUAD | SPI_RX_QUAD));
}

/* Takes the lock, which norsim_op_end() drops. */
void norsim_op_begin(struct norsim_op *op, struct spi_device *spi, u32 cost_ns)
{
	struct norsim *sim = norsim_of(spi);

	mutex_lock(&sim->lock);
	*op = (struct norsim_op) {
		.sim = sim,
		.spi = spi,
		.start = norsim_now(),
		.ns = cost_ns,
		.error = should_fail(sim) ? -(int)sim->fail_errno : 0,
	};
	run_dip(sim, op->start);
	if (!op->error || sim->fail_late)
		op->chip = norsim_chip_of(spi);
	if (op->chip)
		select_chip(op);
}

static u32 wanted_rate(struct spi_device *spi, u32 limit)
{
	struct norsim *sim = norsim_of(spi);
	u32 hz = min_not_zero(limit, spi->max_speed_hz);

	if (hz && norsim_has(sim, QUIRK_NO_MAXIMUM_CLOCK))
		return hz;
	return min_not_zero(hz, sim->clock_hz);
}

/* Set the clock for a transfer with this @limit of its own, or 0. The caller holds the lock. */
static u32 set_clock(struct spi_device *spi, u32 limit)
{
	struct norsim *sim = norsim_of(spi);
	struct norsim_clock *clock = &sim->clock;
	int cs = spi_get_chipselect(spi, 0);
	u32 hz = wanted_rate(spi, limit);

	if (norsim_has(sim, QUIRK_CLOCK_LATCHED) && clock->latched_cs == cs)
		return clock->hz;
	clock->latched_cs = cs;

	if (norsim_has(sim, QUIRK_SETUP_REFUSES_SLOWER) || norsim_has(sim, QUIRK_MINIMUM_CLOCK))
		hz = sim->clock_hz;
	if (norsim_has(sim, QUIRK_PRESCALER_STICKS)) {
		/* The new value is ORed into the register, which is never cleared. */
		clock->prescaler |= DIV_ROUND_UP(sim->clock_hz, hz) - 1;
		hz = sim->clock_hz / (clock->prescaler + 1);
	}
	clock->hz = hz;
	return hz;
}

/* Each sample sees what the chip sent a clock earlier. */
static void arrive_late(struct norsim_op *op, const struct norsim_burst *burst)
{
	u32 i;

	for (i = 0; i < burst->len; i++) {
		u8 sent = burst->rx[i];

		burst->rx[i] = op->last_in << (8 - burst->lines) | sent >> burst->lines;
		op->last_in = sent;
	}
}

/* @hz is the caller's own limit, or 0. */
void norsim_op_shift(struct norsim_op *op, const void *tx, void *rx, u32 len, u8 lines, u32 hz)
{
	struct norsim *sim = op->sim;
	struct norsim_burst burst = {
		.tx = tx,
		.rx = rx,
		.len = len,
		.lines = lines ?: 1,
		.idle = norsim_idle_lines(sim),
	};

	if (!len || (op->error && !sim->fail_late))
		return;

	burst.hz = set_clock(op->spi, hz);
	op->ns += norsim_burst_ns(&burst);
	if (op->chip) {
		if (burst.hz > op->chip->stats.max_clock_hz)
			op->chip->stats.max_clock_hz = burst.hz;
		norsim_shift(op->chip, &burst);
	} else if (rx) {
		memset(rx, norsim_idle_byte(&burst), len);
	}

	/* A weak pull-up is too slow for the first bit. */
	if (rx && sim->idle_drifts && !op->reading && !(op->chip && norsim_answers(op->chip)))
		burst.rx[0] &= ~BIT(7);

	if (!op->reading)
		op->last_in = norsim_idle_byte(&burst);
	op->reading = rx;
	if (rx && sim->clock.long_wires_hz && burst.hz > sim->clock.long_wires_hz)
		arrive_late(op, &burst);
}

/* Stop the clock for @ns, with /CS high meanwhile if @deselect. */
void norsim_op_pause(struct norsim_op *op, u32 ns, bool deselect)
{
	op->ns += ns;
	if (!op->chip)
		return;

	if (deselect) {
		norsim_deselect(op->chip);
		select_chip(op);
	} else {
		norsim_advance(op->chip, op->start + op->ns);
	}
}

int norsim_op_end(struct norsim_op *op)
{
	struct norsim_chip *addressed = norsim_chip_of(op->spi);
	struct norsim *sim = op->sim;

	if (op->chip)
		norsim_deselect(op->chip);
	if (addressed) {
		addressed->stats.ops++;
		addressed->stats.bus_ns += op->ns;
	}
	sim->stats.ops++;
	sim->stats.bus_ns += op->ns;
	spend(op->ns);
	catch_up(op->start + op->ns);
	mutex_unlock(&sim->lock);
	return op->error;
}
