/* The C half of helpers.go. */
#ifndef LIBST_HELPERS_H
#define LIBST_HELPERS_H

#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>

/* To be called as the library is loaded. */
void note_sandbox(void);

/* Reports whether trying to make a thread is sure to end in a thread or an error. */
bool may_start_helpers(void);

/* Starts a thread that passes job to go_help. */
bool start_helper(pthread_t *thread, uintptr_t job);
void join_helper(pthread_t thread);

#endif
