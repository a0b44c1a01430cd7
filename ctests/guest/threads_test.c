/* Many threads, small stacks, fibers, and signal handlers that interrupt the library. */
#include <limits.h>
#include <sys/mman.h>
#include <ucontext.h>

#include "guest_lookup.h"

/* The figure in docs/process-safety.md */
enum { LEAST_STACK = 16 << 10 };

static st_obj_t *shared;
static pthread_barrier_t all_alive;

static int share_cold_object(void)
{
	pthread_barrier_wait(&all_alive);
	int status = 0;
	for (int i = 0; i < 200 && status == 0; i++)
		status = look_up(shared) ?: look_up_in_batch(shared);
	return status ?: open_look_up_close();
}

static void test_one_object_for_many_threads(void)
{
	enum { THREADS = 48 };
	shared = open_object(SUBJECT);
	pthread_barrier_init(&all_alive, NULL, THREADS);
	struct crew crew = {.work = share_cold_object, .size = THREADS, .stop = true};
	start_crew(&crew);
	CHECK_EQ(stop_crew(&crew), 0);
}

static void *work_on_thread(void *status)
{
	*(int *)status = make_garbage();
	return NULL;
}

static int use_small_thread(void)
{
	pthread_attr_t attributes;
	pthread_t thread;
	int status;
	pthread_attr_init(&attributes);
	pthread_attr_setstacksize(&attributes, LEAST_STACK > PTHREAD_STACK_MIN ? LEAST_STACK : PTHREAD_STACK_MIN);
	return pthread_create(&thread, &attributes, work_on_thread, &status) ?: pthread_join(thread, NULL) ?: outcome_for(status);
}

#ifndef __SANITIZE_ADDRESS__ /* which does not follow swapcontext */
static ucontext_t scheduler, fibers[2];
static int fiber_failures;

static void run_fiber(int index)
{
	for (;; swapcontext(&fibers[index], &scheduler))
		fiber_failures += open_look_up_close() != 0;
}

/* Returns the lowest address of the stack, above a guard and filled with JUNK. */
static char *make_fiber(int index)
{
	size_t guard = sysconf(_SC_PAGESIZE);
	char *stack = (char *)mmap(NULL, guard + LEAST_STACK, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) + guard;
	require(mprotect(stack, LEAST_STACK, PROT_READ | PROT_WRITE), "mprotect");
	getcontext(&fibers[index]);
	fibers[index].uc_stack = (stack_t){.ss_sp = memset(stack, JUNK, LEAST_STACK), .ss_size = LEAST_STACK};
	makecontext(&fibers[index], (void (*)(void))run_fiber, 1, index);
	return fibers[index].uc_stack.ss_sp;
}

static void switch_to_fiber(int index) { swapcontext(&scheduler, &fibers[index]); }

static int use_fibers(void)
{
	char *stack = make_fiber(0);
	make_fiber(1);
	for (int i = 0; i < 600; i++) {
		switch_to_fiber(i % 2);
		fiber_failures += look_up(shared) != 0;
	}
	printf("%zu bytes of a fiber's stack used, ", LEAST_STACK - strspn(stack, (char[]){JUNK, 0}));
	fflush(stdout);
	return fiber_failures ? WRONG : RIGHT;
}
#endif

static atomic_int answered, refused, misanswered, on_strange_thread;
static __thread bool is_hosts;

static void on_alarm(int number)
{
	volatile char large_frame[40 << 10];
	for (size_t i = 0; i < sizeof large_frame; i += 64)
		large_frame[i] = number;
	if (!is_hosts) {
		on_strange_thread++;
		return;
	}
	int status = look_up(shared);
	++*(status == 0 ? &answered : status == EDEADLK ? &refused : &misanswered);
}

static void set_alarm_blocked(int how)
{
	sigset_t set;
	sigemptyset(&set);
	sigaddset(&set, SIGPROF);
	pthread_sigmask(how, &set, NULL);
}

/* The first signal may well arrive during the thread's first call. */
static int work_under_signals(void)
{
	is_hosts = true;
	set_alarm_blocked(SIG_UNBLOCK);
	int status = 0;
	for (int i = 0; i < 20 && status == 0; i++)
		status = open_look_up_close();
	set_alarm_blocked(SIG_BLOCK);
	return status;
}

/* The handler lacks SA_ONSTACK, so it runs on whichever stack it interrupts. */
static int survive_handlers(void)
{
	SUCCEEDS(look_up(shared));
	signal(SIGPROF, on_alarm);
	set_alarm_blocked(SIG_BLOCK);
	timer_t timer;
	require(timer_create(CLOCK_MONOTONIC, &(struct sigevent){.sigev_notify = SIGEV_SIGNAL, .sigev_signo = SIGPROF}, &timer), "timer");
	timer_settime(timer, 0, &(struct itimerspec){{0, 300000}, {0, 300000}}, NULL);
	for (int round = 0; round < 20 || (round < 2000 && !(answered && refused)); round++)
		CHECK_EQ(on_threads(2, work_under_signals), 0);
	CHECK(answered > 0 && refused > 0);
	CHECK_EQ(misanswered, 0);
	CHECK_EQ(on_strange_thread, 0);
	return checks_outcome();
}

int main(void)
{
	test_one_object_for_many_threads();
	CHECK_EQ(use_small_thread(), RIGHT);
	CHECK_EQ(in_child(use_small_thread), RIGHT);
#ifndef __SANITIZE_ADDRESS__
	CHECK_EQ(in_child(use_fibers), RIGHT);
#endif
	CHECK_EQ(in_child(survive_handlers), RIGHT);
	return check_summary();
}
