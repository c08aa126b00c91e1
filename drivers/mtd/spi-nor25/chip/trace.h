/* SPDX-License-Identifier: GPL-2.0-only */

#undef TRACE_SYSTEM
#define TRACE_SYSTEM spi_nor25

#if !defined(NOR25_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define NOR25_TRACE_H

#include <linux/device.h>
#include <linux/tracepoint.h>

/*
 * The device name is a fixed array, because the arguments of __assign_str() differ between the
 * supported kernels.
 */
#define NOR25_TRACE_NAME	16

DECLARE_EVENT_CLASS(nor25_range,
		    TP_PROTO(struct device *dev, u32 addr, u32 len),
		    TP_ARGS(dev, addr, len),
		    TP_STRUCT__entry(__array(char, name, NOR25_TRACE_NAME)
				     __field(u32, addr)
				     __field(u32, len)),
		    TP_fast_assign(strscpy(__entry->name, dev_name(dev), NOR25_TRACE_NAME);
				   __entry->addr = addr;
				   __entry->len = len;),
		    TP_printk("%s addr=0x%06x len=%u", __entry->name, __entry->addr, __entry->len));

DEFINE_EVENT(nor25_range, nor25_erase,
	     TP_PROTO(struct device *dev, u32 addr, u32 len),
	     TP_ARGS(dev, addr, len));

DEFINE_EVENT(nor25_range, nor25_program,
	     TP_PROTO(struct device *dev, u32 addr, u32 len),
	     TP_ARGS(dev, addr, len));

DEFINE_EVENT(nor25_range, nor25_suspend,
	     TP_PROTO(struct device *dev, u32 addr, u32 len),
	     TP_ARGS(dev, addr, len));

TRACE_EVENT(nor25_write_status,
	    TP_PROTO(struct device *dev, u16 status, bool stored),
	    TP_ARGS(dev, status, stored),
	    TP_STRUCT__entry(__array(char, name, NOR25_TRACE_NAME)
			     __field(u16, status)
			     __field(bool, stored)),
	    TP_fast_assign(strscpy(__entry->name, dev_name(dev), NOR25_TRACE_NAME);
			   __entry->status = status;
			   __entry->stored = stored;),
	    TP_printk("%s status=0x%04x %s", __entry->name, __entry->status,
		      __entry->stored ? "non-volatile" : "volatile"));

#endif

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH chip
#undef TRACE_INCLUDE_FILE
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>
