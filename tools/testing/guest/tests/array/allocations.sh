# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The driver allocates nothing to read, write or erase, by the kernel's own tracepoints.

# Traces this shell, and only while it is in one of kernel_gives' calls.
watch_allocations() {
	local event

	put "$TRACING/tracing_on" 0
	put "$TRACING/trace" ""
	put "$TRACING/set_event_pid" $BASHPID
	for event in kmem/{kmalloc,kmem_cache_alloc,mm_page_alloc} spi_nor25; do
		put "$TRACING/events/$event/enable" 1
	done
}

# On the debug kernel, kmemleak adds a record of its own to each. The pages that
# must not fail are the simulator's, for the chip's array.
allocations() {
	grep -E ' (kmalloc|kmem_cache_alloc|mm_page_alloc): ' "$TRACING/trace" |
		grep -vE 'call_site=__alloc_object|mm_page_alloc: .*__GFP_NOFAIL' || :
}

erase_write_and_read() {
	kernel_gives "0 -1" erase 65536 65536
	sleep 0.1
	kernel_gives "0 700" write 65600 700
	sleep 0.1
	kernel_gives "0 70000" read 100 70000
	put /sys/kernel/debug/calls/writev "${MTD#/dev/mtd} -1 70000 68 600"
	same "$(</sys/kernel/debug/calls/mtd)" "0 668" "the result of writev"
	kernel_gives "0 -1" erase 65536 65536
	contains "$(<"$TRACING/trace")" "nor25_program: "
}

# none PART [CONTROLLER_PROPERTY [PROPERTY]]
test_none() {
	CONTROLLER=${2:+linux,$2;} flash "$1" "${3:+linux,$3; linux,power-down-delay-ms = <10>;}"
	watch_allocations
	erase_write_and_read
	same "$(allocations)" ""
}
each_part none
check none w25q40cl dirmap
check none w25q16cl poll-status
check none en25q40a strict-dma qpi

test_none_for_a_waiting_reader() {
	flash "$1"
	watch_allocations
	mtd-call "$MTD" erase 65536 65536 >result &
	sleep 0.01
	kernel_gives "0 20000" read 0 20000
	wait $!
	same "$(<result)" 0
	contains "$(<"$TRACING/trace")" "nor25_suspend: "
	same "$(allocations)" ""
}
check none_for_a_waiting_reader w25q40cl

# The layer below does, which also shows that the cases above can see an allocation.
test_spi_mem_allocates_for_plain_spi() {
	CONTROLLER="linux,no-mem-ops;" flash "$1"
	watch_allocations
	erase_write_and_read
	same "$(allocations | grep -o 'call_site=[a-z_]*' | sort -u)" call_site=spi_mem_exec_op
}
check spi_mem_allocates_for_plain_spi w25q40cl
