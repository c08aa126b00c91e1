# SPDX-License-Identifier: GPL-2.0-only
# Prints the figures as tables, in the manual's own markup, and draws the chart.

BEGIN {
	SHOWN = "w25q40cl"
	LARGE = "w25q128jv"
	# The targets of the everyday jobs are set for this part alone.
	EVERYDAY = "w25q16cl"
	TITLE_WIDTH = 41
	split("ideal coarse late", clocks)
}

function rule(count, width,    line, bar) {
	bar = "=================================================="
	for (line = substr(bar, 1, TITLE_WIDTH); count--;)
		line = line " " substr(bar, 1, width)
	return line
}

# A table's cells are separated by "|" until it is printed. With no row, it is not.
function add_row(title, cells) {
	rows[++nrows] = title cells
}

function print_row(row, width,    cells, count, i) {
	count = split(row, cells, "|")
	printf "%-" TITLE_WIDTH "s", cells[1]
	for (i = 2; i <= count; i++)
		printf " %" width "s", cells[i]
	print ""
}

function print_table(head, width,    cells, line, i) {
	if (!nrows)
		return
	line = rule(split(head, cells, "|") - 1, width)
	print line
	print_row(head, width)
	print line
	for (i = 1; i <= nrows; i++)
		print_row(rows[i], width)
	print line "\n"
	nrows = 0
}

function shown(clock, driver, name) {
	return get(clock, driver, SHOWN, name)
}

function part_row(part, title, clock, name, unit, format,    ours, quad, theirs) {
	ours = get(clock, "ours", part, name)
	quad = get(clock, "ours-quad", part, name)
	theirs = best_of_spi_nor(clock, part, name)
	if (ours != "")
		add_row(title, sprintf("|" format "|%s|" format, ours / unit,
				       quad == "" ? "same" : sprintf(format, quad / unit), theirs / unit))
}

function choice_row(title, clock, name, unit, format) {
	part_row(SHOWN, title, clock, name, unit, format)
}

function print_choices() {
	choice_row("Read 512 KiB", "ideal", "read", 1e6, "%.1f")
	choice_row("Write 512 KiB", "ideal", "write", 1e6, "%.0f")
	choice_row("Write it, coarse clock", "coarse", "write", 1e6, "%.0f")
	choice_row("Write it, late clock", "late", "write", 1e6, "%.0f")
	choice_row("Write it, half of it padding", "ideal", "padded", 1e6, "%.0f")
	choice_row("CPU time in the write, coarse clock", "coarse", "write cpu", 1e6, "%.0f")
	choice_row("CPU time in the write, late clock", "late", "write cpu", 1e6, "%.0f")
	choice_row("Erase 448 KiB", "ideal", "range", 1e6, "%.0f")
	choice_row("CPU time in the erase, coarse clock", "coarse", "range cpu", 1e6, "%.0f")
	choice_row("CPU time in the erase, late clock", "late", "range cpu", 1e6, "%.0f")
	choice_row("Worst 4 KiB read during an erase", "ideal", "latency", 1e6, "%.2f")
	choice_row("flashcp, 448 KiB", "ideal", "flashcp", 1e6, "%.0f")
	print_table("W25Q40CL, times in ms|Default|quad-program|spi-nor", 12)
}

function print_large(    small) {
	part_row(LARGE, "Read 16 MiB", "ideal", "read", 1e6, "%.0f")
	part_row(LARGE, "Write 2 MiB", "ideal", "write", 1e6, "%.0f")
	part_row(LARGE, "Erase 448 KiB", "ideal", "range", 1e6, "%.0f")
	part_row(LARGE, "flashcp, 15 MiB", "ideal", "flashcp", 1e6, "%.0f")
	small = get("ideal", "spi-nor-4k", LARGE, "flashcp")
	if (small != "")
		add_row("The same, spi-nor with 4 KiB blocks", sprintf("|||%.0f", small / 1e6))
	print_table("W25Q128JV, times in ms|Default|quad-program|spi-nor", 12)
}

function print_unlocks(    sectors, seconds) {
	for (sectors = 400; sectors <= 4000; sectors *= 10) {
		seconds = get("host", "ours", LARGE, "unlock-" sectors)
		if (seconds != "")
			add_row("Unlock " sectors " sectors, one by one",
				sprintf("|%.0f|%.0f", seconds * 1e3, seconds * 1e6 / sectors))
	}
	print_table("W25Q128JV, CPU time of the host|ms in all|us a sector", 12)
}

function erase_size_row(title, name, unit, format,    drivers, i, cells) {
	split("ours spi-nor-4k ours-64k spi-nor-64k", drivers)
	for (i = 1; i in drivers; i++)
		cells = cells "|" sprintf(format, shown("ideal", drivers[i], name) / unit)
	if (shown("ideal", "ours", name) != "")
		add_row(title, cells)
}

function print_erase_sizes() {
	erase_size_row("flashcp, 448 KiB", "flashcp", 1e6, "%.0f")
	erase_size_row("JFFS2, mount when full", "mount-filled", 1e6, "%.2f")
	erase_size_row("JFFS2, mount when formatted", "mount-formatted", 1e6, "%.2f")
	erase_size_row("JFFS2, write 128 KiB", "jffs2-fill", 1e6, "%.0f")
	erase_size_row("JFFS2, rewrite it 8 times", "jffs2-rewrite", 1e6, "%.0f")
	erase_size_row("KiB that JFFS2 erased in that", "erased", 1, "%d")
	print_table("W25Q40CL by erase size, times in ms|Ours 4K|spi-nor 4K|Ours 64K|spi-nor 64K", 11)
}

# Each everyday job is measured under only one spi-nor, at the erase size that the row names.
function everyday_row(part, title, name, format,    ours, theirs) {
	ours = get("ideal", "ours", part, name)
	theirs = best_of_spi_nor("ideal", part, name)
	if (ours != "")
		add_row(title, sprintf("|" format "|" format "|%.3f|%d|%d", ours / 1e6, theirs / 1e6,
				       ours / theirs, get("ideal", "ours", part, name " erases"),
				       best_of_spi_nor("ideal", part, name " erases")))
}

function print_everyday(part) {
	everyday_row(part, "flash_erase, flashcp 1.5 MiB; spi-nor 64K", "everyday-flashcp", "%.0f")
	everyday_row(part, "flash_erase, 1 MiB to JFFS2; both 4K", "everyday-jffs2", "%.0f")
	everyday_row(part, "Median write to a JFFS2 log; both 4K", "everyday-log", "%.3f")
	print_table(toupper(part) " on one line, times in ms|Ours|spi-nor|x spi-nor|Our erases|Its erases",
		    10)
}

# JFFS2 reads each erase block, so the two drivers are compared at the same size.
function mount_ratio(part, name,    small, large) {
	small = ratio(get("ideal", "ours", part, name), get("ideal", "spi-nor-4k", part, name))
	large = ratio(get("ideal", "ours-64k", part, name), get("ideal", "spi-nor-64k", part, name))
	return small != "" && small > large ? small : large
}

function judged(how, clock, part, name,    ours) {
	ours = get(clock, "ours", part, name)
	if (how == "versus")
		return ratio(ours, best_of_spi_nor(clock, part, name))
	if (how == "everyday")
		return part == EVERYDAY ? judged("versus", clock, part, name) : ""
	if (how == "quad")
		return get(clock, "ours-quad", part, name)
	if (how == "at 64K")
		return ratio(get(clock, "ours-64k", part, name), get(clock, "spi-nor-64k", part, name))
	if (how == "mount")
		return mount_ratio(part, name)
	if (how == "of write")
		return ratio(ours, get(clock, "ours", part, "write"))
	if (how == "suspended")
		return part ~ /^(w25q|gd25q)/ ? ratio(ours, 1e6) : ""
	return ours
}

function target(title, most, format, how, clock, name,    i, value, cells, any, verdict) {
	verdict = "met"
	for (i = 1; i <= nparts; i++) {
		if (!(parts[i] in measured))
			continue
		value = judged(how, clock, parts[i], name)
		cells = cells "|" (value == "" ? "n/a" : sprintf(format, value))
		if (value == "")
			continue
		any = 1
		if (value > most) {
			cells = cells "!"
			verdict = "MISSED"
		}
	}
	if (!any)
		return
	add_row(title, "|" most "|" verdict cells)
	verdicts[verdict]++
}

function target_on_each_clock(title, most, format, how, name,    i) {
	for (i = 1; i in clocks; i++)
		target(title ", " clocks[i], most, format, how, clocks[i], name)
}

function print_targets(title,    i, head) {
	head = title "|At most|Verdict"
	for (i = 1; i <= nparts; i++)
		if (parts[i] in measured)
			head = head "|" parts[i]
	print_table(head, 9)
}

function print_against_spi_nor() {
	target_on_each_clock("Write", 1.02, "%.3f", "versus", "write")
	target_on_each_clock("Erase a range", 1.02, "%.3f", "versus", "range")
	target_on_each_clock("Erase 4 KiB", 1.02, "%.3f", "versus", "sector")
	target("CPU time in a write, late", 0.5, "%.3f", "versus", "late", "write cpu")
	target_on_each_clock("CPU time to erase a range", 0.1, "%.3f", "versus", "range cpu")
	target_on_each_clock("CPU time to erase 4 KiB", 0.1, "%.3f", "versus", "sector cpu")
	target("JFFS2 mount, full", 1.05, "%.3f", "mount", "ideal", "mount-filled")
	target("JFFS2 mount, formatted", 1.05, "%.3f", "mount", "ideal", "mount-formatted")
	target("JFFS2 mount, blank", 1.05, "%.3f", "mount", "ideal", "mount-blank")
	target("JFFS2 log, one line", 1.15, "%.3f", "at 64K", "ideal", "log-1")
	target("JFFS2 log, four lines", 1.15, "%.3f", "at 64K", "ideal", "log-4")
	target("Write at 1 ms an operation, one line", 1.4, "%.3f", "at 64K", "ideal", "slow-1")
	target("Write at 1 ms an operation, four lines", 1.4, "%.3f", "at 64K", "ideal", "slow-4")
	target("flash_erase, then flashcp", 0.75, "%.3f", "everyday", "ideal", "everyday-flashcp")
	target("flash_erase, then JFFS2", 0.55, "%.3f", "everyday", "ideal", "everyday-jffs2")
	target("JFFS2 log, median write", 1, "%.3f", "everyday", "ideal", "everyday-log")
	target("Write, ideal: never slower", 1, "%.5f", "versus", "ideal", "write")
	print_targets("As a multiple of spi-nor's")
}

function print_against_limits() {
	target("Read, x limit", 1.01, "%.3f", "", "ideal", "read/limit")
	target("Write, x limit", 1.03, "%.3f", "", "ideal", "write/limit")
	target_on_each_clock("Write with quad-program, x limit", 1.05, "%.3f", "quad", "write/limit")
	target("Half-padded write, x full", 0.52, "%.3f", "of write", "ideal", "padded")
	target("Erase, x cheapest plan", 1.02, "%.3f", "", "ideal", "plan/limit")
	target("Write at half or twice the times, x limit", 1.05, "%.3f", "", "ideal",
	       "write-off-pace/limit")
	target("Erase at half or twice the times, x limit", 1.05, "%.3f", "", "ideal",
	       "plan-off-pace/limit")
	target("Bus held in an erase, %", 1, "%.2f", "", "ideal", "plan bus")
	target("Bus held in a write, %", 15, "%.1f", "", "ideal", "write bus")
	target("4 KiB read in an erase, ms, ideal", 1, "%.2f", "suspended", "ideal", "latency")
	target("4 KiB read in an erase, ms, coarse", 1.5, "%.2f", "suspended", "coarse", "latency")
	target("4 KiB read in an erase, ms, late", 1.5, "%.2f", "suspended", "late", "latency")
	target("Erase under a reader, x alone", 2.5, "%.2f", "", "ideal", "slowdown")
	target("Eight chips, x one", 1.1, "%.3f", "", "ideal", "eight")
	print_targets("On its own")
}

function print_notes(    i) {
	printf "- Targets met: %d. Missed, on the parts marked \"!\": %d.\n",
		verdicts["met"], verdicts["MISSED"]
	printf "- Measured on Linux %s.\n", release
	for (i = 1; i in clocks; i++)
		if (get(clocks[i], "-", "-", "mean") != "")
			printf "- On the %s clock, a 400 µs sleep ended %.0f µs late on average, %.0f at most.\n",
				clocks[i], get(clocks[i], "-", "-", "mean") / 1e3,
				get(clocks[i], "-", "-", "most") / 1e3
}

function group(title, clock, name) {
	bar_group(title, shown(clock, "ours", name), shown(clock, "ours-quad", name),
		  shown(clock, "spi-nor-4k", name), shown(clock, "spi-nor-64k", name))
}

function draw_chart() {
	begin_chart("Simulated W25Q40CL, four lines at 50 MHz. Shorter is better.", 5, 15)
	group("Erase 448 KiB", "ideal", "range")
	group("Write 512 KiB", "ideal", "write")
	group("Write 512 KiB that is half padding", "ideal", "padded")
	group("CPU time to write 512 KiB, with late wake-ups", "late", "write cpu")
	group("Worst 4 KiB read during a 64 KiB erase", "ideal", "latency")
	end_chart()
}

END {
	print_choices()
	print_erase_sizes()
	print_large()
	print_everyday(EVERYDAY)
	print_everyday(LARGE)
	print_unlocks()
	print_against_spi_nor()
	print_against_limits()
	print_notes()
	if (chart)
		draw_chart()
}
