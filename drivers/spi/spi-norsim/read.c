// SPDX-License-Identifier: GPL-2.0-only
/* The commands that send data. frame.len counts the bytes already sent. */
#include <linux/hash.h>
#include <linux/minmax.h>
#include <linux/sizes.h>

#include "chip.h"

/* The EN25Q40A keeps its unique ID here in the SFDP space. */
#define SFDP_UID	0x80

/* The address bits that this read needs clear. */
static u32 alignment_bits(const struct norsim_chip *chip)
{
	const struct norsim_cmd *cmd = chip->frame.cmd;

	if (cmd->opcode == 0xe3)
		return 0xf;
	if (cmd->data_lines == 4 && norsim_shows(chip, TRAIT_ALIGNED_QUAD_READS))
		return 0x3;
	return cmd->opcode == 0xe7 ? 0x1 : 0;
}

bool norsim_begin_array(struct norsim_chip *chip)
{
	struct norsim_frame *f = &chip->frame;
	u32 low_bits = alignment_bits(chip);

	if (f->addr & low_bits) {
		norsim_violate(chip, "word read at an unaligned address");
		f->addr &= ~low_bits;
	}
	if (chip->part->size == SZ_128K && f->addr >= SZ_128K)
		norsim_violate(chip, "unused address bits are not zero");
	return true;
}

static u32 array_address(const struct norsim_chip *chip)
{
	const struct norsim_frame *f = &chip->frame;
	u32 addr = f->addr + f->len;

	if (chip->wrap && f->cmd->flags & CMD_WRAPS)
		addr = (f->addr & ~(chip->wrap - 1)) | (addr & (chip->wrap - 1));
	return addr & (chip->part->size - 1);
}

u8 norsim_give_array(struct norsim_chip *chip)
{
	u32 addr = array_address(chip);

	if (chip->otp_mode && addr >= NORSIM_OTP_SECTOR) {
		addr -= NORSIM_OTP_SECTOR;
		return addr < chip->part->otp_size ? chip->otp[addr] : 0xff;
	}
	if (norsim_hits_parked(chip, addr, 1)) {
		norsim_violate(chip, "read of the suspended page or block");
		return norsim_array_get(chip->array, addr) ^ (hash_32(addr, 8) | 1);
	}
	return norsim_array_get(chip->array, addr);
}

/* Send up to @len plain bytes at once. Returns 0 if they need norsim_give_array(). */
u32 norsim_copy_array(struct norsim_chip *chip, u8 *buf, u32 len)
{
	u32 addr = array_address(chip);

	len = min(len, chip->part->size - addr);
	if (chip->wrap || chip->otp_mode || norsim_hits_parked(chip, addr, len))
		return 0;
	norsim_array_read(chip->array, addr, buf, len);
	chip->frame.len += len;
	return len;
}

static u8 status_byte(const struct norsim_chip *chip, u32 status)
{
	if (chip->frame.opcode == 0x15)
		return status >> 16;
	return chip->frame.opcode == 0x35 ? status >> 8 : status;
}

bool norsim_begin_status(struct norsim_chip *chip)
{
	struct norsim_faults *faults = &chip->faults;
	u8 noise = status_byte(chip, faults->corrupt_mask);

	if (noise && faults->corrupt_reads) {
		faults->corrupt_reads--;
		chip->frame.noise = noise;
	}
	return true;
}

u8 norsim_give_status(struct norsim_chip *chip)
{
	u32 status = norsim_status(chip);

	if (norsim_shows(chip, TRAIT_UNDEFINED_BITS_SET))
		status |= chip->part->reserved;
	if (chip->stale_wel && chip->frame.opcode == 0x05) {
		chip->stale_wel = false;
		status |= ST_WEL;
	}
	return status_byte(chip, status) ^ chip->frame.noise;
}

/* Only bit 0 has a meaning. */
u8 norsim_give_lock(struct norsim_chip *chip)
{
	u8 rest = norsim_shows(chip, TRAIT_UNDEFINED_BITS_SET) ? 0xfe : 0x00;

	return rest | norsim_is_locked(chip, norsim_address(chip), 1);
}

/* Assumed: 9Fh and 4Bh repeat, as the other IDs do. If not, the last bit stays on the line. */
static u8 id_byte(const struct norsim_chip *chip, const u8 *id, u32 size)
{
	if (chip->frame.len >= size && norsim_shows(chip, TRAIT_IDS_ONCE))
		return id[size - 1] & 1 ? 0xff : 0x00;
	return id[chip->frame.len % size];
}

u8 norsim_give_jedec_id(struct norsim_chip *chip)
{
	const u8 id[] = { chip->jedec_id >> 16, chip->jedec_id >> 8, chip->jedec_id };

	return id_byte(chip, id, sizeof(id));
}

u8 norsim_give_ids(struct norsim_chip *chip)
{
	const struct norsim_frame *f = &chip->frame;

	return (f->addr + f->len) & 1 ? chip->part->device_id : chip->part->maker_id;
}

u8 norsim_give_device_id(struct norsim_chip *chip)
{
	return chip->part->device_id;
}

/* Winbond has four dummy bytes here, but GigaDevice an address and one. */
bool norsim_begin_uid(struct norsim_chip *chip)
{
	if (norsim_is(chip, FAM_GD) && chip->frame.addr)
		return norsim_violate(chip, "unique ID read at an address other than 0");
	return true;
}

u8 norsim_give_uid(struct norsim_chip *chip)
{
	u32 sent = chip->frame.len;

	if (sent >= 8 && norsim_shows(chip, TRAIT_SHORT_UNIQUE_ID))
		return 0xff;
	/* Silicon repeats it, whatever Winbond's model does. */
	if (norsim_is(chip, FAM_JV))
		return chip->uid[sent % chip->part->uid_size];
	return id_byte(chip, chip->uid, chip->part->uid_size);
}

bool norsim_begin_sfdp(struct norsim_chip *chip)
{
	if (norsim_is(chip, FAM_JV) && chip->frame.addr >= NORSIM_SFDP_SIZE)
		norsim_violate(chip, "SFDP address above FFh");
	return true;
}

u8 norsim_give_sfdp(struct norsim_chip *chip)
{
	u32 addr = (chip->frame.addr + chip->frame.len) % NORSIM_SFDP_SIZE;

	if (norsim_is(chip, FAM_EN) && addr >= SFDP_UID && addr < SFDP_UID + chip->part->uid_size)
		return chip->uid[addr - SFDP_UID];
	return chip->sfdp[addr];
}

/* Where the addressed register starts in chip->otp; past the end if there is none. */
u32 norsim_security_offset(const struct norsim_chip *chip)
{
	u32 base = chip->frame.addr & ~(NORSIM_PAGE - 1);

	if (norsim_is(chip, FAM_GD))
		return base;
	if (!base || base % SZ_4K)
		return NORSIM_OTP_MAX;
	return (base / SZ_4K - 1) * NORSIM_PAGE;
}

bool norsim_begin_security(struct norsim_chip *chip)
{
	if (norsim_security_offset(chip) >= chip->part->otp_size)
		return norsim_violate(chip, "no security register at this address");
	return true;
}

u8 norsim_give_security(struct norsim_chip *chip)
{
	const struct norsim_frame *f = &chip->frame;

	return chip->otp[norsim_security_offset(chip) + (f->addr + f->len) % NORSIM_PAGE];
}
