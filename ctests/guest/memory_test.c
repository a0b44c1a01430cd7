/* Memory and descriptors come back. The argument is the number of cycles. */
#include <sys/resource.h>

#include "guest_lookup.h"

enum { WARM_UP = 100, MANY_OBJECTS = 5000, ALLOWED_KB = 10 << 10 };

static int cycles;

static int cycle_through_both_interfaces(void)
{
	st_obj_t *obj = open_object(SUBJECT);
	st_addr_t address;
	int status = entry_address(obj, &address) ?: st_obj_close(obj) ?: open_look_up_close();
	struct uwx_env *env = uwx_init();
	struct uwx_symbol_cache *cache = NULL;
	int line = uwx_line(env, &cache, SUBJECT, address);
	uwx_release_symbol_cache(env, cache);
	uwx_free(env);
	return status ?: line != ENTRY_LINE;
}

static int cycle_on_a_new_thread(void) { return on_threads(1, open_look_up_close); }

static void test_cycles(const char *name, int (*cycle)(void))
{
	int failures = 0, descriptors = count_descriptors();
	long level = 0, highest = 0;
	for (int i = 1; i <= cycles; i++) {
		failures += cycle() != 0;
		long resident = i % WARM_UP == 0 ? memory_figure("VmRSS") : 0;
		level = level ?: resident;
		highest = resident > highest ? resident : highest;
	}
	printf("%s +%ld KB, ", name, highest - level);
	fflush(stdout);
	CHECK_EQ(failures, 0);
	CHECK_EQ(count_descriptors(), descriptors);
#ifndef __SANITIZE_ADDRESS__ /* which holds freed memory back */
	CHECK(highest - level <= ALLOWED_KB);
#endif
}

static int cycle_in_child(void)
{
	test_cycles("child", cycle_through_both_interfaces);
	return checks_outcome();
}

static int cycle_on_threads(void)
{
	test_cycles("threads", cycle_on_a_new_thread);
	return checks_outcome();
}

/* No call follows the close, so the close itself must collect. */
static int close_many_objects(void)
{
	st_objlist_t *list = NULL;
	long before = memory_figure("RssAnon");
	for (int i = 0; i < MANY_OBJECTS; i++)
		require(st_objlist_append(&list, open_object(SUBJECT)), "st_objlist_append");
	long taken = memory_figure("RssAnon") - before;
	SUCCEEDS(st_objlist_close(list));
	long kept = memory_figure("RssAnon") - before;
	printf("%ld of %ld KB kept after closing, ", kept, taken);
	fflush(stdout);
#ifndef __SANITIZE_ADDRESS__
	CHECK(kept < taken / 8);
#endif
	return checks_outcome();
}

/* Each caller has at least 128 KB of the Go heap for a stack, so these outgrow its first 64 MB. */
enum { CROWD = 800 };

/* Callers that wait for their turn in Go, if each kept looking at the clock, would each wake over 1,500 times. */
enum { MOST_SLEEPS = 500 };

static pthread_barrier_t crowd_has_called;

static void *call_in_crowd(void *failures)
{
	*(atomic_int *)failures += use_file(SUBJECT) != 0;
	pthread_barrier_wait(&crowd_has_called);
	*(atomic_int *)failures += use_file(SUBJECT) != 0;
	return NULL;
}

static int outgrow_first_arena(void)
{
	static pthread_t threads[CROWD];
	atomic_int failures = 0;
	pthread_attr_t attributes;
	pthread_attr_init(&attributes);
	pthread_attr_setstacksize(&attributes, 256 << 10);
	pthread_barrier_init(&crowd_has_called, NULL, CROWD);
	for (int i = 0; i < CROWD; i++)
		require(pthread_create(&threads[i], &attributes, call_in_crowd, &failures), "pthread_create");
	for (int i = 0; i < CROWD; i++)
		pthread_join(threads[i], NULL);
	CHECK_EQ(failures, 0);
	struct rusage usage;
	getrusage(RUSAGE_SELF, &usage);
	printf("%ld sleeps a caller in a crowd, ", usage.ru_nvcsw / CROWD);
	fflush(stdout);
	CHECK(usage.ru_nvcsw / CROWD <= MOST_SLEEPS);
	SUCCEEDS(make_garbage());
	CHECK_EQ(in_child(make_garbage), 0);
	return checks_outcome();
}

int main(int argc, char **argv)
{
	cycles = repetitions(argc, argv, 2000);
	SUCCEEDS(open_look_up_close());
	CHECK_EQ(in_child(close_many_objects), RIGHT);
	CHECK_EQ(in_child(outgrow_first_arena), RIGHT);
	CHECK_EQ(in_child(cycle_in_child), RIGHT);
	CHECK_EQ(in_child(cycle_on_threads), RIGHT);
	test_cycles("parent", cycle_through_both_interfaces);
	return check_summary();
}
