/* The linker's --wrap, in runtime_hooks.go, sends two of the Go runtime's calls here. The __real_
 * names are weak so that the static library also links without it. */
#include "runtime_hooks.h"

#include <errno.h>
#include <pthread.h>
#include <stdlib.h>

extern __typeof__(pthread_create) __real_pthread_create __attribute__((weak));
extern __typeof__(pthread_getattr_np) __real_pthread_getattr_np __attribute__((weak));

atomic_bool runtime_launched;
__thread volatile bool runtime_thread __attribute__((tls_model("initial-exec")));

__attribute__((constructor)) static void note_launch(void) { runtime_launched = true; }

struct thread_start {
	void *(*function)(void *);
	void *argument;
};

static void *run_runtime_thread(void *data)
{
	runtime_thread = true;
	struct thread_start start = *(struct thread_start *)data;
	free(data);
	return start.function(start.argument);
}

int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*function)(void *), void *argument)
{
	struct thread_start *start = malloc(sizeof *start);
	if (!start)
		return EAGAIN;
	*start = (struct thread_start){function, argument};
	int error = __real_pthread_create(thread, attributes, run_runtime_thread, start);
	if (error)
		free(start);
	return error;
}

/* Go asks for a host thread's stack bounds at its first call, and at every call from another stack
 * than that one. glibc's answer takes malloc and, on the main thread, reading /proc/self/maps: too
 * much for a crash handler, and slow for a fiber. Bounds that take in every stack end the asking.
 * They only serve to turn an overflow from a fault into a fatal error. */
int __wrap_pthread_getattr_np(pthread_t thread, pthread_attr_t *attributes)
{
	if (runtime_thread)
		return __real_pthread_getattr_np(thread, attributes);
	return pthread_attr_setstack(attributes, (void *)4096, (size_t)1 << 62);
}
