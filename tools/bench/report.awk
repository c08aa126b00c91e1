# SPDX-License-Identifier: GPL-2.0-only
# Turns the rows of measure.sh into tables, in the manual's own markup.

function worst(work, value) {
	if (value > result[$1, $2, work])
		result[$1, $2, work] = value
}

{ measured[$2] = 1 }

$3 == "read" {
	worst("read", $4 / read_limit($2))
	took[$1, $2, "read"] = $4
}

$3 == "write" {
	worst($4 == 100 ? "write" : "write off pace", $5 / write_limit($2, $4, OP_NS))
}

$3 == "write" && $4 == 100 {
	worst("write bare", $5 / write_limit($2, 100, 0))
	worst("write bus", 100 * $6 / $5)
	took[$1, $2, "write"] = $5
}

$3 == "padded" {
	worst("padded", $4 / took[$1, $2, "write"])
	took[$1, $2, "padded"] = $4
}

$3 == "erase" {
	worst($4 == 100 ? "erase" : "erase off pace", $7 / erase_limit($2, $4, $5, $6))
	worst("erase bus", 100 * $8 / $7)
}

$3 == "erase" && $4 == 100 && $5 == 0 && $6 == size[$2] - 65536 {
	took[$1, $2, "erase"] = $7
}

$3 == "reader" {
	worst("slowdown", $6 / $5)
	worst("latency", $7 / 1e6)
}

$3 == "eight" { worst("eight", $5 / $4) }
$3 == "erased" || $3 == "leftovers" { worst($3, $4) }
$3 == "command" { took[$1, $2, $4] = $5 }

function rule(first, count, each,    line, bar) {
	bar = "========================================"
	for (line = substr(bar, 1, first); count--;)
		line = line " " substr(bar, 1, each)
	print line
}

function target_row(title, work, target, format, only,    i, value, text, line) {
	line = sprintf("%-34s %8s", title, target ? target : "none")
	for (i = 1; i <= nparts; i++) {
		value = result["ours", parts[i], work]
		text = sprintf(format, value)
		if (target && value > target && parts[i] ~ only) {
			text = text "!"
			missed++
		}
		if (parts[i] in measured)
			line = line sprintf(" %8s", text)
	}
	print line
}

function print_targets(    i, columns, line) {
	line = sprintf("%-34s %8s", "Work", "At most")
	for (i = 1; i <= nparts; i++) {
		if (!(parts[i] in measured))
			continue
		line = line sprintf(" %8s", parts[i])
		columns++
		result["ours", parts[i], "versus"] = \
			took["ours", parts[i], "write"] / took["spi-nor-4k", parts[i], "write"]
	}
	rule(34, columns + 1, 8)
	print line
	rule(34, columns + 1, 8)
	target_row("Read, x limit", "read", 1.01, "%.3f")
	target_row("Write, x limit", "write", 1.03, "%.3f")
	target_row("Write, x limit without the 5 us", "write bare", 0, "%.3f")
	target_row("Write, x spi-nor", "versus", 1, "%.5f")
	target_row("Half-padded write, x full", "padded", 0.52, "%.3f")
	target_row("Erase, x cheapest plan", "erase", 1.02, "%.3f")
	target_row("Write, half or twice the times", "write off pace", 1.05, "%.3f")
	target_row("Erase, half or twice the times", "erase off pace", 1.05, "%.3f")
	target_row("Bus held in an erase, %", "erase bus", 1, "%.2f")
	target_row("Bus held in a write, %", "write bus", 15, "%.1f")
	target_row("4 KiB read in an erase, ms", "latency", 1, "%.2f", "^(w25q|gd25q)")
	target_row("Erase under a reader, x alone", "slowdown", 2.5, "%.2f")
	target_row("Eight chips, x one", "eight", 1.1, "%.3f")
	rule(34, columns + 1, 8)
	print "\nTargets missed (marked !): " missed + 0
}

function versus_row(title, work, limit, format,    i, drivers, key, value, line) {
	split("ours ours-64k spi-nor-4k spi-nor-64k", drivers)
	line = sprintf("%-30s %14s", title, limit ? sprintf("%.1f", limit / 1e6) : "")
	for (i = 1; i <= 4; i++) {
		key = drivers[i] SUBSEP PART SUBSEP work
		if (format)
			value = key in result ? sprintf(format, result[key]) : ""
		else
			value = key in took ? sprintf("%.1f", took[key] / 1e6) : ""
		line = line sprintf(" %14s", value)
	}
	print line
}

function print_versus() {
	print ""
	rule(30, 5, 14)
	printf "%-30s %14s %14s %14s %14s %14s\n", "W25Q40CL, in ms", "Limit", "Ours 4 KiB",
		"Ours 64 KiB", "spi-nor 4 KiB", "spi-nor 64 KiB"
	rule(30, 5, 14)
	versus_row("Read 512 KiB", "read", read_limit(PART))
	versus_row("Write 512 KiB", "write", write_limit(PART, 100, OP_NS))
	versus_row("Write it half padded", "padded", write_limit(PART, 100, OP_NS) / 2)
	versus_row("Erase 448 KiB", "erase", erase_limit(PART, 100, 0, 458752))
	versus_row("Bus held in an erase, %", "erase bus", 0, "%.2f")
	versus_row("4 KiB read in an erase", "latency", 0, "%.2f")
	versus_row("flashcp, 448 KiB", "flashcp")
	versus_row("flash_erase -j", "flash_erase")
	versus_row("JFFS2, write 128 KiB", "jffs2-fill")
	versus_row("JFFS2, rewrite it 8 times", "jffs2-rewrite")
	versus_row("KiB that JFFS2 erased in that", "erased", 0, "%d")
	versus_row("KiB left for the next mount", "leftovers", 0, "%d")
	rule(30, 5, 14)
}

function took_group(title, work, limit) {
	bar_group(title, limit, took["ours", PART, work], took["spi-nor-4k", PART, work],
		  took["spi-nor-64k", PART, work])
}

function draw_chart() {
	begin_chart("Simulated W25Q40CL, four lines at 50 MHz. Shorter is better.", 4)
	took_group("Erase 448 KiB", "erase", erase_limit(PART, 100, 0, 458752))
	took_group("Write 512 KiB", "write", write_limit(PART, 100, OP_NS))
	took_group("Write 512 KiB that is half padding", "padded", write_limit(PART, 100, OP_NS) / 2)
	bar_group("Worst 4 KiB read during a 64 KiB erase", OP_NS + clock_ns[PART] * (20 + 8192),
		  1e6 * result["ours", PART, "latency"], 1e6 * result["spi-nor-4k", PART, "latency"],
		  1e6 * result["spi-nor-64k", PART, "latency"])
	end_chart()
}

END {
	PART = "w25q40cl"
	print_targets()
	if (PART in measured) {
		print_versus()
		draw_chart()
	}
}
