# SPDX-License-Identifier: GPL-2.0-only
# Gathers the rows of measure.sh into figure[clock, driver, part, name].

function add(name, value) {
	figure[$1, $2, $3, name] += value
}

function worst(name, value) {
	if (value > figure[$1, $2, $3, name])
		figure[$1, $2, $3, name] = value
}

# These return "" for what was not measured.
function get(clock, driver, part, name) {
	return (clock, driver, part, name) in figure ? figure[clock, driver, part, name] : ""
}

function ratio(a, b) {
	return a == "" || b == "" ? "" : a / b
}

# spi-nor's figure at the erase size that suits it better.
function best_of_spi_nor(clock, part, name,    small, large) {
	small = get(clock, "spi-nor-4k", part, name)
	large = get(clock, "spi-nor-64k", part, name)
	return large == "" || (small != "" && small < large) ? small : large
}

{ measured[$3] = 1 }

$4 == "sleep" {
	add("mean", $5)
	add("most", $6)
}

$4 ~ /^(read|write|padded|range|sector|erased|flashcp)$|^(mount|jffs2|log|slow)-/ { add($4, $5) }
$4 ~ /^(write|range|sector)$/ { add($4 " cpu", $6) }
$4 ~ /^(write|range|plan)$/ { worst($4 " bus", 100 * $7 / $5) }

$4 == "read" { worst("read/limit", $5 / read_limit($3, $8)) }

# The opt-in is held to the limit of 32h even if the driver fell back.
$4 ~ /^write/ { worst($4 "/limit", $5 / write_limit($3, $8 || $2 == "ours-quad", $9, $10)) }

$4 == "plan" {
	worst($10 == 100 ? "plan/limit" : "plan-off-pace/limit", $5 / erase_limit($3, $10, $8, $9))
}

$4 == "reader" {
	worst("latency", $6)
	worst("slowdown", $5 / $8)
}

$4 ~ /^everyday-/ {
	add($4, $5)
	add($4 " erases", $6)
}

$4 ~ /^unlock-/ { add($4, ($5 - $6) / $7) }

$4 == "eight" { worst("eight", $5 / $6) }
