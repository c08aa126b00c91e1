# SPDX-License-Identifier: GPL-2.0-only
# Print what the adapter uses of spi-nor's private interface and a kernel lacks. The
# uses are read from the adapter's source, so there is no list to keep up. A compiler
# would need a configured kernel, which a bare source tree is not.
#
# usage: awk -f fixups-interface.awk [all=1] KERNEL_HEADER... adapter=1 ADAPTER_FILE...
#
# With all=1 it prints every use. The system test fixups-interface has the compiler
# confirm that none is left out.

BEGIN {
	SPI_NOR = "^(spi_nor|flash_info|sfdp_|SPI_?NOR_|SNOR_|SFDP_|BFPT_|SR[0-9]?_|SECT_)"
	NAME = "^[A-Za-z_]"
}

# Returns the line without its comments, strings and character constants.
function code_of(line,    code, opener) {
	while (line != "") {
		if (in_comment) {
			if (!match(line, /\*\//))
				break
			in_comment = 0
		} else if (match(line, /\/\*|\/\/|"([^"\\]|\\.)*"|'([^'\\]|\\.)'/)) {
			opener = substr(line, RSTART, 2)
			code = code substr(line, 1, RSTART - 1) " "
			if (opener == "//")
				break
			in_comment = opener == "/*"
		} else {
			return code line
		}
		line = substr(line, RSTART + RLENGTH)
	}
	return code
}

function add_tokens(code) {
	while (match(code, /[A-Za-z0-9_]+|->|==|[^ \t\\]/)) {
		token[++tokens] = substr(code, RSTART, RLENGTH)
		code = substr(code, RSTART + RLENGTH)
	}
}

# nor25-compat.h chooses its code by the macros of spi-nor. Of any other
# condition, both branches are read.
function follow_condition(directive, macro) {
	if (directive ~ /^#if/) {
		decided[++level] = adapter && directive ~ /def$/ && macro ~ SPI_NOR
		is_off[level] = decided[level] && (macro in declared) == (directive == "#ifndef")
		skipping += is_off[level]
	} else if (directive == "#else" && decided[level]) {
		skipping += is_off[level] ? -1 : 1
		is_off[level] = !is_off[level]
	} else if (directive == "#endif") {
		skipping -= is_off[level--]
	}
}

{
	if (adapter && !adapter_start)
		adapter_start = tokens + 1
	$0 = code_of($0)
	if ($1 ~ /^#/) {
		follow_condition($1, $2)
		in_directive = 1
		in_macro = $1 == "#define"
		if (in_macro && !skipping) {
			sub(/\(.*/, "", $2)
			declared[$2]
		}
	}
	if (!skipping && (!in_directive || (adapter && in_macro)))
		add_tokens($0)
	in_directive = in_directive && /\\$/
}

# Returns the place of the bracket that closes the one at i, and sets "items" to
# the length of the list between them.
function closing(i,    depth, start) {
	items = 1
	for (start = i; i <= tokens; i++) {
		if (token[i] ~ /^[[({]/)
			depth++
		else if (token[i] ~ /^[])}]/ && !--depth)
			break
		else if (token[i] == "," && depth == 1)
			items++
	}
	if (i == start + 1 || (i == start + 2 && token[i - 1] == "void"))
		items = 0
	return i
}

# Describes the list in the brackets at i.
function arguments(i) {
	closing(i)
	return items (items == 1 ? " argument" : " arguments")
}

# A function's shape leaves out the types of its parameters, which kernels spell differently.
function shape(result, list) {
	return (token[result] == "void" ? "void" : "a result") " from " arguments(list)
}

function declare_member(member, i, end,    stars) {
	declared[member]
	if (token[i] == "const")
		i++
	if (token[i] != "struct")
		return
	type[member] = token[i + 1]
	for (; i < end; i++)
		stars += token[i] == "*" || token[i] == "["
	is_pointer[member] = stars == 1
}

function declare_struct(name, i,    start, end) {
	declared["struct " name]
	end = closing(i)
	for (start = ++i; i < end; i++) {
		if (token[i] == "(" && token[i + 1] == "*") {
			declared[name "." token[i + 2]]
			shape_of[name "." token[i + 2]] = shape(i - 1, i + 4)
			i = closing(i + 4)
		} else if (token[i] ~ NAME && token[i + 1] ~ /^[;,:[]/) {
			declare_member(name "." token[i], start, i + 2)
		} else if (token[i] == ";") {
			start = i + 1
		}
	}
}

# In the adapter only a definition counts, lest a use outside any function pass for one.
function read_declarations(    i, end) {
	for (i = 1; i <= tokens; i++) {
		if (token[i] == "{" && token[i - 2] == "struct") {
			declare_struct(token[i - 1], i)
		} else if (token[i] == "{" && (token[i - 1] == "enum" || token[i - 2] == "enum")) {
			for (end = closing(i); i < end; i++)
				declared[token[i - 1]]
			declared[token[end - 1]]
		} else if (token[i] == "(" && (i < adapter_start || token[closing(i) + 1] == "{")) {
			declared[token[i - 1]]
			shape_of[token[i - 1]] = shape(i - 2, i)
		} else if (token[i] == ";" && i < adapter_start && token[i - 2] != "struct") {
			declared[token[i - 1]]
		}
		if (token[i] ~ /^[({]/)
			i = closing(i)
	}
}

function report(text) {
	if (!reported[text]++)
		print text
}

function use(name) {
	if (all || !(name in declared))
		report(name)
}

function use_member(struct, name) {
	if (struct ~ SPI_NOR && ("struct " struct) in declared)
		use(struct "." name)
	return struct "." name
}

# Follows a->b.c from the variable or function at i. Returns the place after it, and
# sets "last_member", and "last_type" to the struct that it yields.
function follow(i) {
	last_member = ""
	last_type = type[token[i++]]
	while (token[i] ~ /^([[(.]|->)$/) {
		if (token[i] ~ /^[[(]/) {
			i = closing(i) + 1
		} else {
			last_member = use_member(last_type, token[i + 1])
			last_type = type[last_member]
			i += 2
		}
	}
	return i
}

# A member can keep its name and change its type. The value assigned to it, at i, tells.
function check_value(member, i) {
	if (member !~ SPI_NOR || !(member in declared))
		return
	if (token[i] == "&") {
		follow(i + 1)
		if (last_type != "" && !(is_pointer[member] && type[member] == last_type))
			report(member ", as a pointer to one struct " last_type)
		return
	}
	for (; i <= tokens && token[i] !~ /^[;,}]/; i++) {
		if (token[i] == "(")
			i = closing(i)
		else if (token[i] in shape_of && token[i + 1] != "(" &&
			 shape_of[member] != shape_of[token[i]])
			report(member ", as a function that returns " shape_of[token[i]])
	}
}

function read_initializer(struct, i,    end) {
	for (end = closing(i++); i < end; i++) {
		if (token[i] == "." && token[i - 1] ~ /^[{,]/)
			check_value(use_member(struct, token[i + 1]), i + 3)
		else if (token[i] ~ /^[({]/)
			i = closing(i)
	}
}

# What follows "struct NAME": a variable or a function of that type, or a compound literal.
function read_variable(struct, i) {
	if (struct ~ SPI_NOR)
		use("struct " struct)
	while (token[i] == "*" || token[i] == "const")
		i++
	if (token[i] ~ NAME)
		type[token[i++]] = struct
	if (token[i] ~ /^[=)]$/ && token[i + 1] == "{")
		read_initializer(struct, i + 1)
}

function read_name(name, i) {
	use(name)
	if (name in shape_of && token[i + 1] == "(" && shape_of[name] !~ " " arguments(i + 1))
		report(name ", as a function of " arguments(i + 1))
}

function read_uses(    i, end) {
	for (i = adapter_start; i <= tokens; i++) {
		if (token[i] !~ NAME || token[i - 1] == "." || token[i - 1] == "->")
			continue
		if (token[i - 1] == "struct") {
			read_variable(token[i], i + 1)
			continue
		}
		if (token[i] ~ SPI_NOR)
			read_name(token[i], i)
		end = follow(i)
		if (token[end] == "=")
			check_value(last_member, end + 1)
	}
}

END {
	read_declarations()
	read_uses()
}
