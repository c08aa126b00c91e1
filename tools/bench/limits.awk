# SPDX-License-Identifier: GPL-2.0-only
# The least time that a job can take, in nanoseconds: the chip's typical time,
# plus the clocks and the controller's cost of the commands that must be sent.
# Nothing is allowed for learning that the chip has finished.

function add_part(name, kib, mhz, lines, page_ms, ms_4k, ms_32k, ms_64k, chip_ms) {
	parts[++nparts] = name
	size[name] = kib * 1024
	clock_ns[name] = 1000 / mhz
	width[name] = lines
	page_ns[name] = page_ms * 1e6
	erase_ns[name, 4096] = ms_4k * 1e6
	erase_ns[name, 32768] = ms_32k * 1e6
	erase_ns[name, 65536] = ms_64k * 1e6
	erase_ns[name, size[name]] = chip_ms * 1e6
}

BEGIN {
	OP_NS = 5000
	add_part("w25q40cl", 512, 50, 4, 0.4, 30, 120, 150, 1000)
	add_part("w25q16cl", 2048, 50, 4, 0.7, 30, 120, 150, 3000)
	add_part("gd25q40c", 512, 50, 4, 0.6, 45, 150, 250, 2500)
	add_part("en25q40a", 512, 50, 4, 0.8, 30, 100, 200, 1500)
	add_part("w25p10", 128, 25, 1, 2, 0, 0, 700, 3000)
	add_part("w25p20", 256, 25, 1, 2, 0, 0, 700, 3000)
	add_part("w25p40", 512, 25, 1, 2, 0, 0, 700, 5000)
	add_part("w25q128jv", 16384, 50, 4, 0.4, 45, 120, 150, 40000)
}

# EBh has 20 clocks before its data; 6Bh and 0Bh have 40.
function read_limit(part, by_eb) {
	return OP_NS + clock_ns[part] * ((by_eb ? 20 : 40) + size[part] * 8 / width[part])
}

# For each page, 06h and the program command: 32h on four lines, or 02h on one.
function write_limit(part, by_32, bytes, percent,    clocks) {
	clocks = 8 + 32 + 256 * 8 / (by_32 ? 4 : 1)
	return bytes / 256 * (2 * OP_NS + clock_ns[part] * clocks + page_ns[part] * percent / 100)
}

# Tries every way to cover the range, from its end backwards. Chip time only.
function erase_limit(part, percent, start, bytes,    best, at, i, blocks, block, cost) {
	split("4096 32768 65536 " size[part], blocks)
	best[start + bytes] = 0
	for (at = start + bytes - 4096; at >= start; at -= 4096) {
		best[at] = 1e18
		for (i in blocks) {
			block = blocks[i] + 0
			if (!erase_ns[part, block] || at % block || at + block > start + bytes)
				continue
			cost = erase_ns[part, block] + best[at + block]
			if (cost < best[at])
				best[at] = cost
		}
	}
	return best[start] * percent / 100
}
