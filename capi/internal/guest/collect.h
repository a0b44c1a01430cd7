/* When to collect garbage; collect.go tells why the runtime is not left to decide. */
#ifndef LIBST_COLLECT_H
#define LIBST_COLLECT_H

#include <stdbool.h>

/* A thread looks at the clock once in so many calls, and at the heap if the clock has ticked. */
enum { CALLS_PER_LOOK = 8 };

/* To be called inside the gate. */
void collect_if_due(void);

/* Has the current call look at the clock as it ends and, if urgent, at the heap in any event. */
void look_at_heap_soon(bool is_urgent);

#endif
