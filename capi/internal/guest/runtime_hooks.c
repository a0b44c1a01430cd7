/* The linker's --wrap, in runtime_hooks.go, sends these calls of the Go runtime's here. */
#include "runtime_hooks.h"

#include "fork_threads.h"
#include "host_faults.h"
#include "host_startup.h"
#include "host_threads.h"

int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*function)(void *), void *argument)
{
	return runtime_is_launched() ? start_runtime_thread(function, argument) : launch_runtime(function, argument);
}

/* Go asks for a host thread's stack bounds at its first call, and at every call from another stack
 * than that one. glibc's answer takes malloc and, on the main thread, reading /proc/self/maps: too
 * much for a crash handler, and slow for a fiber. Bounds that take in every stack end the asking.
 * They only serve to turn an overflow from a fault into a fatal error. */
int __wrap_pthread_getattr_np(pthread_t thread, pthread_attr_t *attributes)
{
	return pthread_attr_setstack(attributes, (void *)4096, (size_t)1 << 62);
}

/* A thread's first free would cost it a malloc arena of 64 MB, and may wait for a lock of the host's. */
void __wrap_free(void *block)
{
	if (!is_own_start_block(block))
		__real_free(block);
}

/* Go's one key tells it when a host thread ends. */
int __wrap_pthread_key_create(pthread_key_t *key, void (*destructor)(void *))
{
	return __real_pthread_key_create(key, gated_thread_exit(destructor));
}

/* At start-up Go would take five signals and change the flags of every other handler. */
int __wrap_sigaction(int number, const struct sigaction *action, struct sigaction *former)
{
	if (!action || runtime_is_ready())
		return __real_sigaction(number, action, former);
	return number == SIGSEGV || number == SIGBUS ? share_fault_signal(number, action) : 0;
}
