# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Run a transcript of the manual, and compare what it prints.
#
# A line that starts with the prompt is a command, and the lines after it are its output. In
# those, "..." stands for any text. $REWRITE is a sed script that fits the page to a board.

# shellcheck source=tools/testing/guest/lib/manual.sh
. "$TOP/tools/testing/guest/lib/manual.sh"

# read_transcript PROMPT PAGE BLOCK...: fill the caller's arrays "commands" and "outputs".
read_transcript() {
	local block text line

	for block in "${@:3}"; do
		text=$(manual "$2" "$block" | sed "${REWRITE-}") || fail "cannot read the manual"
		while IFS= read -r line; do
			if [[ $line == "$1"* ]]; then
				commands+=("${line#"$1"}")
				outputs+=("")
			else
				outputs[-1]+=$line$'\n'
			fi
		done <<<"$text"
	done
}

# printed_as_shown OUTPUT SHOWN COMMAND
printed_as_shown() {
	local pattern=${2//[][*?\\()]/?}

	pattern=${pattern//$'...\n'/*}
	pattern=${pattern//.../*}
	# shellcheck disable=SC2053
	[[ $1 == ${pattern%$'\n'} ]] || fail "'$3' printed '$1', but the manual shows '$2'"
}

# replay PAGE BLOCK...: each command succeeds, and prints what the page shows. The prompt is
# root's, unless $PROMPT is set.
replay() {
	local commands=() outputs=() i output

	read_transcript "${PROMPT:-# }" "$@"
	for i in "${!commands[@]}"; do
		output=$(sh -c "${commands[i]}" 2>&1) || fail "'${commands[i]}' failed: $output"
		printed_as_shown "$output" "${outputs[i]}" "${commands[i]}"
	done
}
