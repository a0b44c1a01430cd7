/* A program that would collide with a careless static library, or be changed by it. */
#define _GNU_SOURCE
#include <pthread.h>
#include <st.h>
#include <stdio.h>

/* Names that the library uses inside. */
int gate_enter, crosscall2, x_cgo_init, __wrap_pthread_create;

static st_status_t early_status = -1;

__attribute__((constructor(101))) static void call_before_main(void)
{
	st_obj_t *obj;
	if ((early_status = st_obj_open(&obj, "/proc/self/exe", ST_RDONLY)) == 0)
		early_status = st_obj_close(obj);
}

static void *call_from_thread(void *status)
{
	st_object_type_t type;
	*(st_status_t *)status = st_object_type("/proc/self/exe", &type);
	return NULL;
}

int main(void)
{
	/* Wrapped, this thread would count as one of Go's, and the stack would have no real bounds. */
	pthread_t thread;
	pthread_attr_t attributes;
	st_status_t thread_status = -1;
	size_t stack_size;
	if (pthread_create(&thread, NULL, call_from_thread, &thread_status) || pthread_join(thread, NULL) ||
	    pthread_getattr_np(pthread_self(), &attributes) || pthread_attr_getstacksize(&attributes, &stack_size))
		return 1;
	printf("constructor %d, thread %d, stack %s\n", early_status, thread_status,
	       stack_size < (size_t)1 << 60 ? "bounded" : "unbounded");
	return 0;
}
