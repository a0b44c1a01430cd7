/* When to collect garbage; collect.go tells why the runtime is not left to decide. */
#ifndef LIBST_COLLECT_H
#define LIBST_COLLECT_H

/* A thread looks at the clock once in so many calls, and at the heap if the clock has ticked. */
enum { CALLS_PER_LOOK = 8 };

/* To be called inside the gate. */
__attribute__((visibility("hidden"))) void collect_if_due(void);

#endif
