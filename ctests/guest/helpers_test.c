/* The threads that share a call's work come and go, on busy cores and with forks between.
 * The argument is the number of rounds. */
#include <dlfcn.h>
#include <sched.h>

#include "guest_lookup.h"

enum { WARM_UP = 100, ROUNDS_PER_FORK = 10, ALLOWED_KB = 12 << 10 };

static int rounds;
static atomic_int helpers_made;
static __thread bool is_calling;

/* The course of test_helper_during_fork. */
static _Atomic enum stage { IDLE, CALLING, MAKING_HELPER, FORKING, CALLED } stage;

static void await_stage(enum stage least)
{
	while (stage < least)
		usleep(100);
}

#ifndef __SANITIZE_ADDRESS__ /* which has a pthread_create of its own */
int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*function)(void *), void *argument)
{
	helpers_made += is_calling;
	if (is_calling && stage == CALLING) {
		stage = MAKING_HELPER;
		await_stage(FORKING);
	}
	return ((__typeof__(pthread_create) *)dlsym(RTLD_NEXT, "pthread_create"))(thread, attributes, function, argument);
}
#endif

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

static bool makes_helpers(void)
{
#ifdef __SANITIZE_ADDRESS__ /* as far as this program can see */
	return false;
#endif
	cpu_set_t processors;
	return sched_getaffinity(0, sizeof processors, &processors) == 0 && CPU_COUNT(&processors) > 1;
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
	if (makes_helpers())
		CHECK(helpers_made >= rounds);
#ifndef __SANITIZE_ADDRESS__ /* which holds freed memory back */
	CHECK(highest - level <= ALLOWED_KB);
#endif
}

static double fork_held_for;

static void hold_fork_until_called(void)
{
	if (stage != MAKING_HELPER)
		return;
	double began = seconds_now();
	stage = FORKING;
	await_stage(CALLED);
	fork_held_for = seconds_now() - began;
}

/* Registered before the library's handler, this one runs after it. */
static void register_first(void) { pthread_atfork(hold_fork_until_called, NULL, NULL); }
__attribute__((section(".preinit_array"), used)) static void (*const before_libraries)(void) = register_first;

static int prepare_during_fork(void)
{
	st_obj_t *obj = open_object(LARGE_SUBJECT);
	is_calling = true;
	stage = CALLING;
	int status = stx_obj_prepare(obj);
	stage = CALLED;
	return status ?: st_obj_close(obj);
}

/* A fork waits for the call, so its helper must not wait for the fork, as a new call does for 100 ms. */
static void test_helper_during_fork(void)
{
	const double new_calls_wait = 0.1;
	fork_held_for = new_calls_wait;
	for (int tries = 0; tries < 20 && fork_held_for >= new_calls_wait; tries++) {
		struct crew caller = {.work = prepare_during_fork, .size = 1, .stop = true};
		start_crew(&caller);
		await_stage(MAKING_HELPER);
		CHECK_EQ(in_child(call), RIGHT);
		CHECK_EQ(stop_crew(&caller), 0);
		stage = IDLE;
	}
	CHECK(fork_held_for < new_calls_wait);
}

static void test_small_file_needs_no_helper(void)
{
	is_calling = true;
	SUCCEEDS(use_file(SUBJECT));
	is_calling = false;
	CHECK_EQ(helpers_made, 0);
}

int main(int argc, char **argv)
{
	rounds = repetitions(argc, argv, 150);
	test_small_file_needs_no_helper();
	if (makes_helpers())
		test_helper_during_fork();
	struct crew busy = {.work = spin, .size = 2};
	start_crew(&busy);
	test_rounds(1, 1 + busy.size);
	test_rounds(16, 1 + busy.size);
	stop_crew(&busy);
	return check_summary();
}
