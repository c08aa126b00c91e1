// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finds out, at probe, which of a part's features can be used through this SPI controller.
 * Most controller drivers have only been tested with the commands that the kernel's spi-nor
 * sends, so a command that spi_mem_supports_op() accepts may still not work.
 */

#include "internal.h"

/* Test reads are a whole 32-bit word, because some controllers treat shorter reads differently. */
#define NOR25_SAMPLE_BYTES	4

/*
 * Returns false if the controller refuses @hz. The rate is changed only when it must be,
 * because some controllers refuse a lower rate, and some never return to a higher one.
 */
static bool nor25_clock_set(struct nor25_chip *chip, u32 hz)
{
	struct spi_device *spi = chip->mem->spi;
	u32 old_hz = spi->max_speed_hz;

	if (hz == old_hz)
		return true;

	/* spi_setup() would accept a rate below the minimum, and every transfer would then fail. */
	if (hz < spi->controller->min_speed_hz && hz < old_hz)
		return false;

	spi->max_speed_hz = hz;
	if (spi_setup(spi)) {
		spi->max_speed_hz = old_hz;
		return false;
	}

	return true;
}

/* Restores the original clock rate, for the next driver that binds to the device. */
static void nor25_clock_restore(void *data)
{
	struct nor25_chip *chip = data;

	nor25_clock_set(chip, chip->board_hz);
}

int nor25_clock_init(struct nor25_chip *chip)
{
	chip->board_hz = nor25_clock_hz(chip);

	return devm_add_action_or_reset(chip->dev, nor25_clock_restore, chip);
}

/* Sets the lower of the board's rate and @limit_hz. Returns false if the controller refuses. */
bool nor25_clock_limit(struct nor25_chip *chip, u32 limit_hz)
{
	return nor25_clock_set(chip, min(chip->board_hz, limit_hz));
}

/* Returns -ENODEV if the controller lacks a command that is needed to drive the part safely. */
int nor25_controller_check(struct nor25_chip *chip)
{
	static const u32 commands[] = {
		SPINOR_OP_WREN, SPINOR_OP_WRDI, SPINOR_OP_PP | NOR25_PROGRAM_PHASES,
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(commands); i++)
		if (!nor25_bus_supports(chip, commands[i]))
			return nor25_bus_decline(chip, (u8)commands[i]);

	/*
	 * RDSR2 gives CMP, which is needed to decode the protected range, and SUS, which is
	 * needed to tell a suspended erase from a finished one.
	 */
	if (chip->part->status->bytes == 2 &&
	    !nor25_bus_supports(chip, SPINOR_OP_RDCR | NOR25_DATA_IN))
		return nor25_bus_decline(chip, SPINOR_OP_RDCR);

	if (!nor25_bus_supports(chip, NOR25_CMD_FAST_READ) &&
	    !nor25_bus_supports(chip, NOR25_CMD_SLOW_READ))
		return nor25_bus_decline(chip, SPINOR_OP_READ);

	return 0;
}

static void nor25_controller_limit_clock(struct nor25_chip *chip, const char *what, u32 limit_hz)
{
	bool accepted = nor25_clock_limit(chip, limit_hz);

	if (chip->board_hz > limit_hz)
		dev_warn(chip->dev, "spi-max-frequency is %u, but a %s takes at most %u; %s\n",
			 chip->board_hz, what, limit_hz,
			 accepted ? "slowing down" : "the controller will not slow down");
}

/*
 * Sets the board's clock rate, or the part's maximum if that is lower. If the chip was
 * identified at a lower rate, and its ID reads wrong at the new one, this goes back to the
 * lower rate.
 */
int nor25_controller_set_clock(struct nor25_chip *chip)
{
	const struct nor25_part *part = chip->part;
	u32 found_hz = nor25_clock_hz(chip), id;
	int ret;

	nor25_controller_limit_clock(chip, part->name, part->max_hz);
	if (nor25_clock_hz(chip) <= found_hz)
		return 0;

	ret = nor25_id_read_any(chip, &id);
	if (ret || id == part->id)
		return ret;

	dev_warn(chip->dev, "the ID is garbled at %u Hz; staying at %u: check the wiring, and lower the clock\n",
		 nor25_clock_hz(chip), found_hz);
	nor25_clock_limit(chip, found_hz);

	return 0;
}

/*
 * AMD's controller drops the first data byte after every address. The legacy ID command (90h)
 * shows that: it repeats the manufacturer ID and the device ID, which then arrive swapped.
 */
static int nor25_controller_skips_byte(struct nor25_chip *chip, bool *skips)
{
	u8 maker = chip->part->id >> (nor25_id_is_jedec(chip->part->id) ? 16 : 8), answer[2];
	int ret;

	*skips = false;
	ret = nor25_bus_read_register(chip, NOR25_CMD_LEGACY_ID | NOR25_OPTIONAL, answer,
				      sizeof(answer));
	if (ret)
		return ret == -EOPNOTSUPP ? 0 : ret;

	*skips = answer[0] != maker && answer[1] == maker;

	return 0;
}

/*
 * Chooses between read (03h) and fast read (0Bh). As under spi-nor, a devicetree node gets
 * read unless it requests fast read, which fails on some boards. But fast read is also used if
 * the clock is too fast for read, or if the controller lacks read or would drop its first
 * byte.
 */
int nor25_controller_choose_read(struct nor25_chip *chip)
{
	u32 slow_hz = chip->part->slow_read_hz, hz = nor25_clock_hz(chip);
	bool fast = chip->board.fast_read || !hz || hz > slow_hz ||
		    !nor25_bus_supports(chip, NOR25_CMD_SLOW_READ);
	ssize_t ret = 0;

	if (!fast)
		ret = nor25_controller_skips_byte(chip, &fast);
	if (ret)
		return ret;

	/* Try fast read once: wpcm-fiu claims to support it, and then rejects it. */
	if (fast) {
		ret = nor25_bus_read_to_buffer(chip, NOR25_CMD_FAST_READ | NOR25_OPTIONAL, 0, 1);
		if (ret != -EOPNOTSUPP)
			return ret < 0 ? ret : 0;
	}

	chip->read_command = NOR25_CMD_SLOW_READ;
	if (hz > slow_hz)
		nor25_controller_limit_clock(chip, "read by 03h", slow_hz);

	return 0;
}

/*
 * Some controllers treat any read command with an address as a read of the array, whatever its
 * opcode. To detect them, compare the response to the legacy ID command (90h) with the start
 * of the array. @passes is set if the two differ.
 */
int nor25_controller_passes_opcodes(struct nor25_chip *chip, bool *passes)
{
	u8 answer[NOR25_SAMPLE_BYTES], array[NOR25_SAMPLE_BYTES];
	ssize_t count;
	int ret;

	/* The unique ID is read by such a command too, and has already passed the same test. */
	*passes = chip->unique_id_size;
	if (*passes)
		return 0;

	count = nor25_bus_read_to_buffer(chip, NOR25_CMD_LEGACY_ID | NOR25_OPTIONAL, 0,
					 sizeof(answer));
	if (count == -EOPNOTSUPP)
		return 0;
	if (count < 0)
		return count;

	memcpy(answer, chip->buffer, count);
	ret = nor25_bus_read(chip, chip->read_command, 0, array, count);
	if (ret)
		return ret;

	*passes = memcmp(answer, array, count);

	return 0;
}

static int nor25_controller_reaches_otp(struct nor25_chip *chip, bool *reaches)
{
	u8 mode_opcode = chip->part->otp.mode_opcode;

	/* A part with an OTP mode reads its OTP with the ordinary read command, which works. */
	if (mode_opcode) {
		*reaches = nor25_bus_supports(chip, mode_opcode);
		return 0;
	}

	*reaches = nor25_bus_supports(chip, SPINOR_OP_RSECR | NOR25_READ_PHASES);
	if (!*reaches)
		return 0;

	return nor25_controller_passes_opcodes(chip, reaches);
}

/* Removes the erase sizes and features that the controller cannot use from @chip->usable. */
int nor25_controller_trim_part(struct nor25_chip *chip)
{
	struct nor25_part *part = &chip->usable;
	enum nor25_job job;
	bool reaches_otp;
	int ret;

	for (job = NOR25_ERASE_4K; job <= NOR25_ERASE_CHIP; job++)
		if (!nor25_bus_supports(chip, nor25_erase_command(job)))
			part->times[job].typical_us = 0;

	if (!nor25_bus_supports(chip, NOR25_OP_VOLATILE_WREN))
		part->features &= ~NOR25_VOLATILE_STATUS;

	if (!part->otp.regions)
		return 0;

	ret = nor25_controller_reaches_otp(chip, &reaches_otp);
	if (ret)
		return ret;

	if (!reaches_otp) {
		dev_warn(chip->dev, "no user OTP: the controller's reads do not reach it\n");
		part->otp.regions = 0;
	}

	return 0;
}
