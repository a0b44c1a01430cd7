#include "fork.h"

#include <errno.h>
#include <sys/mman.h>

#include "fork_threads.h"
#include "host_wait.h"

/* How long a fork waits for other threads' calls to end. After that its child must do without. */
#define CALLS_PATIENCE (400 * MICROSECOND)
/* Freezing needs each thread to get the processor for a moment, which can take long under load. */
#define FREEZE_PATIENCE SECOND
/* How long a call waits for a fork. Its thread may hold a lock that the fork is waiting for. */
#define FORK_PATIENCE (100 * MILLISECOND)

static atomic_bool unwiped_flag;
atomic_bool *runtime_is_running = &unwiped_flag;

/* The process in which the runtime is whole; in any other, the gate stays shut. */
static pid_t owner;
static atomic_bool is_dormant;

/* Held to freeze or thaw, and to change forks. It is not held across the fork itself. */
static pthread_mutex_t transition = PTHREAD_MUTEX_INITIALIZER;
static atomic_int forks;

/* Forks by this thread that the handlers leave alone, as from a signal that interrupted the library. */
static THREAD_LOCAL int unprepared_forks;

static void await_other_callers(void)
{
	int64_t deadline = now() + CALLS_PATIENCE;
	while (others_are_in_go() && now() < deadline)
		nap(10 * MICROSECOND);
}

static void before_fork(void)
{
	if (gate_is_busy() || getpid() != owner) {
		unprepared_forks++;
		return;
	}
	int saved_errno = errno;
	this_host.is_inside = true;
	pthread_mutex_lock(&transition);
	forks++;
	*runtime_is_running = false;
	await_other_callers();
	/* A fork from a callback returns into Go in any event, so its child needs what threads it can get. */
	if ((!others_are_in_go() || is_in_go(this_host.caller)) && !freeze_runtime_threads(now() + FREEZE_PATIENCE))
		thaw_runtime_threads();
	pthread_mutex_unlock(&transition);
	errno = saved_errno;
}

static void after_fork_in_parent(void)
{
	if (unprepared_forks) {
		unprepared_forks--;
		return;
	}
	int saved_errno = errno;
	pthread_mutex_lock(&transition);
	if (others_are_in_go())
		thaw_runtime_threads();
	forks--;
	pthread_mutex_unlock(&transition);
	wake_sleepers(&forks);
	this_host.is_inside = false;
	errno = saved_errno;
}

/* The child judges by its own copy of memory, not by what the parent saw before the fork. That is why
 * the gate needs no fence: a thread that slipped through had first counted its call. */
static void after_fork_in_child(void)
{
	bool is_whole = inherit_runtime_threads() && !others_are_in_go() && !unprepared_forks;
	owner = is_whole ? getpid() : 0;
	is_dormant = true;
	*runtime_is_running = false;
	transition = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
	forks = 0;
	forget_other_callers();
	if (unprepared_forks)
		unprepared_forks--;
	else
		this_host.is_inside = false;
}

void watch_forks(void)
{
	/* _Fork and clone run no handlers, but the kernel clears this page in their children. */
	atomic_bool *flag = mmap(NULL, sizeof *flag, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	if (flag != MAP_FAILED) {
		madvise(flag, sizeof *flag, MADV_WIPEONFORK);
		runtime_is_running = flag;
	}
	*runtime_is_running = true;
	owner = getpid();
	pthread_atfork(before_fork, after_fork_in_parent, after_fork_in_child);
}

/* The holder may be in malloc, starting a thread, while this thread is in a malloc replacement. */
static bool lock_in_time(void)
{
	struct timespec deadline = as_timespec(read_clock(CLOCK_REALTIME) + 5 * FREEZE_PATIENCE);
	return pthread_mutex_timedlock(&transition, &deadline) == 0;
}

static bool lock_between_forks(int64_t patience)
{
	int64_t deadline = now() + patience;
	while (lock_in_time()) {
		int pending = forks;
		int64_t left = deadline - now();
		if (!pending || left <= 0)
			return true;
		pthread_mutex_unlock(&transition);
		nap_while(&forks, pending, left);
	}
	return false;
}

static enum gate_verdict admit(struct caller *caller)
{
	if (getpid() != owner)
		return GATE_FORKED;
	/* A fork is waiting for a call that has begun to end. */
	if (!lock_between_forks(is_in_go(caller) ? 0 : FORK_PATIENCE))
		return GATE_BUSY;
	count_calls(caller, +1);
	bool is_thawed = thaw_runtime_threads();
	if (is_thawed)
		is_dormant = false;
	else
		count_calls(caller, -1);
	*runtime_is_running = is_thawed && !forks;
	pthread_mutex_unlock(&transition);
	return is_thawed ? GATE_OPEN : GATE_FORKED;
}

enum gate_verdict admit_after_fork(struct caller *caller)
{
	int saved_errno = errno;
	enum gate_verdict verdict = admit(caller);
	errno = saved_errno;
	return verdict;
}

void readmit_after_fork(struct caller *caller)
{
	if (!owner)
		thaw_runtime_threads();
	else if (admit_after_fork(caller) == GATE_OPEN)
		count_calls(caller, -1);
}

bool runtime_is_dormant(void) { return is_dormant; }
