/* The threads that share a call's work come and go, on busy cores and with forks between.
 * The argument is the number of rounds. */
#include <dlfcn.h>
#include <sched.h>

#include "guest_lookup.h"

enum { WARM_UP = 100, ROUNDS_PER_FORK = 10, ALLOWED_KB = 12 << 10 };

static int rounds;
static atomic_int helpers_made;
static __thread bool is_calling;

#ifndef __SANITIZE_ADDRESS__ /* which has a pthread_create of its own */
int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*function)(void *), void *argument)
{
	helpers_made += is_calling;
	return ((__typeof__(pthread_create) *)dlsym(RTLD_NEXT, "pthread_create"))(thread, attributes, function, argument);
}
#endif

/* Preparing an object is work for several threads. */
static int call(void)
{
	is_calling = true;
	int status = open_look_up_close();
	is_calling = false;
	return outcome_for(status);
}

static int spin(void) { return 0; }

static bool comes_to_rest(int own_threads)
{
	/* The kernel lists a thread for a moment after it has been joined. */
	for (int naps = 0; count_threads() != own_threads && naps < 5000; naps++)
		usleep(1000);
	return count_threads() == own_threads;
}

static void test_rounds(int callers, int own_threads)
{
	int failures = 0, descriptors = count_descriptors();
	long level = 0, highest = 0;
	helpers_made = 0;
	for (int round = 1; round <= rounds && !failures; round++) {
		failures += callers == 1 ? call() : on_threads(callers, call);
		failures += !comes_to_rest(own_threads);
		if (round % ROUNDS_PER_FORK == 0)
			failures += in_child(call) != RIGHT;
		long resident = round >= WARM_UP ? memory_figure("VmRSS") : 0;
		level = level ?: resident;
		highest = resident > highest ? resident : highest;
	}
	printf("%d calling: %d helpers, +%ld KB, ", callers, helpers_made, highest - level);
	fflush(stdout);
	CHECK_EQ(failures, 0);
	CHECK_EQ(count_descriptors(), descriptors);
#ifndef __SANITIZE_ADDRESS__ /* which also holds freed memory back */
	cpu_set_t processors;
	if (sched_getaffinity(0, sizeof processors, &processors) == 0 && CPU_COUNT(&processors) > 1)
		CHECK(helpers_made >= rounds);
	CHECK(highest - level <= ALLOWED_KB);
#endif
}

int main(int argc, char **argv)
{
	rounds = repetitions(argc, argv, 150);
	struct crew busy = {.work = spin, .size = 2};
	start_crew(&busy);
	test_rounds(1, 1 + busy.size);
	test_rounds(16, 1 + busy.size);
	stop_crew(&busy);
	return check_summary();
}
