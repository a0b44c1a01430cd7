/* What loading and using the library leaves of the host's signal handlers, masks and stacks. */
#include <pthread.h>
#include <setjmp.h>
#include <sys/resource.h>

#include "guest_dlopen.h"

static volatile sig_atomic_t received[NSIG];

static void count_signal(int number) { received[number]++; }

static const int catchable[] = {SIGHUP, SIGINT, SIGQUIT, SIGILL,  SIGTRAP, SIGABRT, SIGBUS,  SIGFPE,   SIGUSR1, SIGSEGV,
				SIGPIPE, SIGALRM, SIGTERM, SIGCHLD, SIGURG,  SIGPROF, SIGWINCH, SIGSYS};
enum { CATCHABLE_COUNT = sizeof catchable / sizeof *catchable };

static void catch_all(void)
{
	for (int i = 0; i < CATCHABLE_COUNT; i++)
		signal(catchable[i], count_signal);
}

static int raise_all(void)
{
	for (int i = 0; i < CATCHABLE_COUNT; i++) {
		raise(catchable[i]);
		CHECK_EQ(received[catchable[i]], 1);
	}
	return checks_outcome();
}

static int handlers_set_before(void)
{
	catch_all();
	return load_and_use() ?: raise_all();
}

static int handlers_set_after(void)
{
	void *library = load_libst();
	catch_all();
	use(library, ENOUGH_TO_COLLECT);
	return raise_all();
}

static int actions_are_untouched(void)
{
	struct sigaction before[NSIG] = {0}, after;
	signal(SIGALRM, count_signal);
	for (int number = 1; number < NSIG; number++)
		sigaction(number, NULL, &before[number]);
	load_libst();
	for (int number = 1; number < NSIG; number++)
		if (sigaction(number, NULL, &after) == 0)
			CHECK(after.sa_handler == before[number].sa_handler && after.sa_flags == before[number].sa_flags);
	load_and_use();
	for (int number = 1; number < NSIG; number++)
		if (number != SIGSEGV && number != SIGBUS && sigaction(number, NULL, &after) == 0)
			CHECK(after.sa_handler == before[number].sa_handler && after.sa_flags == before[number].sa_flags);
	return checks_outcome();
}

static void fault(void)
{
	static int *volatile nowhere;
	setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
	*nowhere = 1;
}

static int fault_with_no_handler(void)
{
	signal(SIGSEGV, SIG_DFL);
	load_and_use();
	fault();
	return WRONG;
}

static void check_mask_once(int number)
{
	sigset_t mask;
	pthread_sigmask(SIG_SETMASK, NULL, &mask);
	if (received[number]++ || !sigismember(&mask, SIGUSR1) || !sigismember(&mask, number) || sigismember(&mask, SIGUSR2))
		_exit(WRONG);
}

static int fault_with_one_shot_handler(void)
{
	struct sigaction action = {.sa_handler = check_mask_once, .sa_flags = SA_RESETHAND};
	sigaddset(&action.sa_mask, SIGUSR1);
	sigaction(SIGSEGV, &action, NULL);
	load_and_use();
	fault();
	return WRONG;
}

static sigjmp_buf before_fault;

static void escape(int number) { siglongjmp(before_fault, number); }

static int recover_from_fault(void)
{
	signal(SIGSEGV, escape);
	load_and_use();
	if (sigsetjmp(before_fault, true) == SIGSEGV)
		return load_and_use();
	fault();
	return WRONG;
}

static size_t handlers_need;

static void use_much_stack(int number)
{
	volatile char frame[handlers_need];
	for (size_t i = sizeof frame; i > 0; i -= 256)
		frame[i - 1] = number;
	received[number]++;
}

static void catch_with_much_stack(int flags, size_t need)
{
	handlers_need = need;
	sigaction(SIGSEGV, &(struct sigaction){.sa_handler = use_much_stack, .sa_flags = flags}, NULL);
}

static int survive_sent_fault(void) { return load_and_use() ?: raise(SIGSEGV) ?: received[SIGSEGV] == 1 ? load_and_use() : WRONG; }

/* The handler did not ask for the signal stack, which is too small for it. */
static int handler_keeps_its_threads_stack(void)
{
	static char small[64 << 10];
	sigaltstack(&(stack_t){.ss_sp = small, .ss_size = sizeof small}, NULL);
	catch_with_much_stack(0, 2 << 20);
	return survive_sent_fault();
}

static int handler_gets_a_megabyte(void)
{
	sigaltstack(&(stack_t){.ss_flags = SS_DISABLE}, NULL);
	catch_with_much_stack(SA_ONSTACK, 1 << 20);
	return survive_sent_fault();
}

static int handler_gets_a_megabyte_during_calls(void)
{
	catch_with_much_stack(0, 1 << 20);
	void *library = load_libst();
	timer_t timer;
	CHECK_EQ(timer_create(CLOCK_MONOTONIC, &(struct sigevent){.sigev_notify = SIGEV_SIGNAL, .sigev_signo = SIGSEGV}, &timer), 0);
	use(library, 1);
	for (int sent = 0; sent < 100; sent++) {
		timer_settime(timer, 0, &(struct itimerspec){.it_value.tv_nsec = 20000 + 3000 * sent}, NULL);
		while (received[SIGSEGV] == sent)
			use(library, 1);
	}
	return checks_outcome();
}

static void *use_on_thread(void *library)
{
	use(library, ENOUGH_TO_COLLECT);
	return NULL;
}

/* A thread that unblocked SIGCHLD even for a moment would take it and throw it away. */
static int blocked_signals_stay_pending(void)
{
	sigset_t blocked, now;
	sigemptyset(&blocked);
	sigaddset(&blocked, SIGCHLD);
	sigaddset(&blocked, SIGPROF);
	sigprocmask(SIG_BLOCK, &blocked, NULL);
	kill(getpid(), SIGCHLD);
	kill(getpid(), SIGPROF);
	load_and_use();
	pthread_t thread;
	CHECK_EQ(pthread_create(&thread, NULL, use_on_thread, load_libst()) ?: pthread_join(thread, NULL), 0);
	sigpending(&now);
	CHECK(sigismember(&now, SIGCHLD) && sigismember(&now, SIGPROF));
	sigprocmask(SIG_BLOCK, NULL, &now);
	for (int number = 1; number < NSIG; number++)
		CHECK_EQ(sigismember(&now, number) == 1, sigismember(&blocked, number) == 1);
	return checks_outcome();
}

int main(void)
{
	CHECK_EQ(in_child(handlers_set_before), RIGHT);
	CHECK_EQ(in_child(handlers_set_after), RIGHT);
	CHECK_EQ(in_child(actions_are_untouched), RIGHT);
	CHECK_EQ(in_child(fault_with_no_handler), KILLED_BY + SIGSEGV);
	CHECK_EQ(in_child(fault_with_one_shot_handler), KILLED_BY + SIGSEGV);
	CHECK_EQ(in_child(recover_from_fault), RIGHT);
	CHECK_EQ(in_child(handler_keeps_its_threads_stack), RIGHT);
	CHECK_EQ(in_child(handler_gets_a_megabyte), RIGHT);
	CHECK_EQ(in_child(handler_gets_a_megabyte_during_calls), RIGHT);
	CHECK_EQ(in_child(blocked_signals_stay_pending), RIGHT);
	return check_summary();
}
