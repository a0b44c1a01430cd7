/* C that reads an object's tables without entering Go says so here, and a close waits for it. */
#ifndef LIBST_READERS_H
#define LIBST_READERS_H

#include <stdint.h>

#include "host_threads.h"

/* After true, and only then, gate_end_reading must follow. In between, the reader must first check
 * that subject is still on offer. False is for a thread that is inside the library, or new to it. */
static inline bool gate_begin_reading(uintptr_t subject)
{
	if (this_host.is_inside || !this_host.caller)
		return false;
	this_host.is_inside = true;
	atomic_exchange(&this_host.caller->reading, subject);
	return true;
}

static inline void gate_end_reading(void)
{
	atomic_store_explicit(&this_host.caller->reading, 0, memory_order_release);
	atomic_signal_fence(memory_order_seq_cst);
	this_host.is_inside = false;
}

/* Waits for the readers of a subject that is off offer. False means that one seems to have been
 * stopped, as by a signal handler, so that the subject's memory must stay. */
__attribute__((visibility("hidden"))) bool gate_await_readers(uintptr_t subject);

#endif
