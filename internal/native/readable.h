/* Asking the kernel whether memory can be read, where a fault must not happen. */
#ifndef LIBST_NATIVE_READABLE_H
#define LIBST_NATIVE_READABLE_H

#include <errno.h>
#include <linux/futex.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/syscall.h>
#include <unistd.h>

/* Reports whether the page that holds address can be read. The futex call compares one word and
 * wakes nobody. It leaves errno alone and is safe in a signal handler. */
static inline bool page_is_readable(uintptr_t address)
{
	int saved_errno = errno;
	uintptr_t word = address & ~(uintptr_t)3;
	bool readable = syscall(SYS_futex, word, FUTEX_CMP_REQUEUE_PRIVATE, 0, 0L, word, 0) >= 0 || errno == EAGAIN;
	errno = saved_errno;
	return readable;
}

#endif
