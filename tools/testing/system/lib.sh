# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Run the cases of a system test, on the build machine. See run.sh.

# shellcheck source=tools/testing/guest/host.sh
. "$(dirname "${BASH_SOURCE[0]}")/../guest/host.sh"
SYSTEM=$TOP/tools/testing/system
# shellcheck source=tools/testing/system/debian.sh
. "$SYSTEM/debian.sh"
# shellcheck source=tools/testing/guest/lib/manual.sh
. "$TOP/tools/testing/guest/lib/manual.sh"

# check NAME [ARGUMENT...]: run test_NAME in a subshell that stops at the first
# error. What it writes to descriptor 3 is shown even if it passes.
check() {
	local name="$SUITE/$*" status

	name=${name// /-}
	[[ $name == "$ONLY"* ]] || return 0
	set +e
	(
		set -eE
		trap 'echo "${BASH_SOURCE##*/}:$LINENO: failed: $BASH_COMMAND" >&2' ERR
		"test_$1" "${@:2}"
	) 3>&1 >"$WORK/case.log" 2>&1
	status=$?
	set -e
	if ((status)); then
		echo "not ok $name"
		tail -n 40 "$WORK/case.log" | sed 's/^/# /'
	else
		echo "ok $name"
		[ -z "${VERBOSE-}" ] || sed 's/^/# /' "$WORK/case.log"
	fi
}

# has FILE TEXT
has() {
	grep -aqF -- "$2" "$1" || die "'$2' is not in $1"
}

# refuses TEXT COMMAND...: the command fails, and prints TEXT.
refuses() {
	! "${@:2}" >"$WORK/refusal" 2>&1 || die "should have failed: ${*:2}"
	cat "$WORK/refusal"
	has "$WORK/refusal" "$1"
}

# switch_kernel KERNEL OPTION...: after prepare_guest KERNEL, boot that variant
# of it instead, without the modules that it has built in.
switch_kernel() {
	local modules=("$GUEST"/lib/modules/*) module

	kernel_dir=$("$TOP/tools/testing/kernel/variant.sh" "$@")
	cp "$kernel_dir"/modules.builtin* "${modules[0]}"
	while read -r module; do
		rm -f "${modules[0]}/${module##*/}"
	done <"$kernel_dir/modules.builtin"
	depmod -b "$GUEST" "${modules[0]##*/}"
}

# guest_suite FILE [KERNEL_ARGUMENT...]: run the cases of guest/FILE.sh.
guest_suite() {
	local log=$WORK/guest.log

	LOGLEVEL=4 boot_guest "$SYSTEM/guest/$1.sh" SUITE="$SUITE" ONLY="$ONLY" \
		VERBOSE="${VERBOSE-}" "${@:2}" >"$log" 2>&1 || :
	grep -aE '^(ok|not ok|#) ' "$log" || :
	grep -aq "^end $SUITE" "$log" || die "the guest did not finish: $(tail -n 40 "$log")"
}

# run_qemu ROOT ARCHITECTURE ARGUMENT...: boot with the directory ROOT as the
# initramfs. Its /test must reach its end; the console is kept in console.log.
run_qemu() {
	need cpio
	mkdir -p "$1"/{dev,proc,sys,run,tmp,mnt}
	install "$SYSTEM/guest/busybox-init.sh" "$1/init"
	install "$TOP/tools/self-check.sh" "$1"
	(cd "$1" && find . | cpio --quiet -o -H newc -R 0:0) >initramfs
	timeout --foreground 600 "qemu-system-$2" -nographic -nic none -no-reboot \
		-initrd initramfs "${@:3}" | tr -d '\r' | tee console.log
	has console.log 'The test reached its end.'
	! grep -aE 'WARNING:|BUG:|Oops' console.log || die "the kernel complained"
}

# source_of KERNEL: print its source directory.
source_of() {
	"$TOP/tools/testing/kernel/build.sh" --source "$1"
}
