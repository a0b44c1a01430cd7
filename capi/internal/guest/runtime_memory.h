/* Where the runtime's memory lies.
 *
 * A fork pays as much for a page table as for sixty pages, and left to itself the runtime would scatter
 * its first pages over a dozen. Here it gets one mapping, whose used part takes two. */
#ifndef LIBST_RUNTIME_MEMORY_H
#define LIBST_RUNTIME_MEMORY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The addresses of two variables of the runtime's, which runtime_calls.go stores. */
extern uintptr_t runtime_heap_state, runtime_heap_seed;

/* To be called once, before the runtime starts. False means that there is no room. */
__attribute__((visibility("hidden"))) bool lay_out_runtime_memory(void);

/* Returns zeroed pages, beside the runtime's if they fit, or NULL. */
__attribute__((visibility("hidden"))) void *take_runtime_memory(size_t size);

#endif
