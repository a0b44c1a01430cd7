/* What loading and using the library leaves of the host's state. This program is not linked with it:
 * each test runs in a child that loads it afresh. */
#include <dlfcn.h>
#include <fcntl.h>
#include <pthread.h>
#include <setjmp.h>
#include <st.h>
#include <sys/resource.h>

#include "guest_check.h"

#define FUNCTION(library, name) ((__typeof__(name) *)dlsym(library, #name))

/* The figure in docs/process-safety.md */
enum { LEAST_ADDRESS_SPACE_MB = 1500 };

static char *own_path;

static void *load(const char *path)
{
	void *library = dlopen(path, RTLD_NOW);
	if (!library) {
		fprintf(stderr, "%s\n", dlerror());
		_exit(WRONG);
	}
	return library;
}

static void *load_libst(void) { return load(LIBRARY_DIRECTORY "/libst.so"); }

static void use(void *library, int times)
{
	for (int i = 0; i < times; i++) {
		st_obj_t *obj;
		st_sym_t sym;
		st_addr_t address;
		st_line_t line = 0;
		CHECK_EQ(FUNCTION(library, st_obj_open)(&obj, SUBJECT, ST_RDONLY)
				 ?: FUNCTION(library, st_external_name_sym)(obj, "sample_entry", &sym)
				 ?: FUNCTION(library, st_sym_value)(obj, sym, &address)
				 ?: FUNCTION(library, st_addr_to_line)(obj, address, &line)
				 ?: FUNCTION(library, st_obj_close)(obj),
			 0);
		CHECK_EQ(line, ENTRY_LINE);
	}
}

enum { ENOUGH_TO_COLLECT = 1000 };

static int load_and_use(void)
{
	use(load_libst(), ENOUGH_TO_COLLECT);
	return checks_outcome();
}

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

enum { LOW_FILE_LIMIT = 200 };

static void lower_file_limit(void)
{
	struct rlimit limit;
	getrlimit(RLIMIT_NOFILE, &limit);
	limit.rlim_cur = LOW_FILE_LIMIT;
	CHECK_EQ(setrlimit(RLIMIT_NOFILE, &limit), 0);
}

static int files_are_untouched(void)
{
	lower_file_limit();
	int descriptors = count_descriptors();
	void *library = load_libst();
	CHECK_EQ(sysconf(_SC_OPEN_MAX), LOW_FILE_LIMIT);
	use(library, ENOUGH_TO_COLLECT);
	st_obj_t *obj;
	CHECK_EQ(FUNCTION(library, st_obj_open)(&obj, SUBJECT, ST_RDONLY), 0);
	CHECK_EQ(sysconf(_SC_OPEN_MAX), LOW_FILE_LIMIT);
	CHECK_EQ(count_descriptors(), descriptors);
	return checks_outcome();
}

static int load_repeatedly(void)
{
	void *library = load_libst();
	use(library, 1);
	void *first = FUNCTION(library, st_obj_open);
	for (int i = 0; i < 100; i++) {
		CHECK_EQ(dlclose(library), 0);
		library = load(i % 2 ? LIBRARY_DIRECTORY "/libst.so" : LIBRARY_DIRECTORY "/libuwx.so");
		use(library, 1);
	}
	void *other = load(LIBRARY_DIRECTORY "/libuwx.so");
	CHECK(other == library && FUNCTION(other, st_obj_open) == first);
	return checks_outcome();
}

static int fork_straight_after_loading(void)
{
	load_libst();
	return in_child(load_and_use);
}

/* Each of these would end the process, or print, or start a collector, if Go saw it. */
static char *const go_settings[] = {"GOMEMLIMIT=nonsense", "GODEBUG=gctrace=1,inittrace=1,asyncpreemptoff=0", "GOGC=1",
				    "GOMAXPROCS=100000000", NULL};

static int run_with_go_settings(void)
{
	lower_file_limit();
	char preload[] = "LD_PRELOAD=" LIBRARY_DIRECTORY "/libst.so";
	char *environment[] = {go_settings[0], go_settings[1], go_settings[2], go_settings[3], preload, NULL};
#ifdef __SANITIZE_ADDRESS__ /* whose own library must be loaded first */
	environment[4] = NULL;
#endif
	execve(own_path, (char *[]){own_path, "again", NULL}, environment);
	return WRONG;
}

static int check_go_settings(void)
{
	CHECK_EQ(sysconf(_SC_OPEN_MAX), LOW_FILE_LIMIT);
	int complaints = dup(STDERR_FILENO), printed = fileno(tmpfile());
	dup2(printed, STDERR_FILENO);
	load_and_use();
	dup2(complaints, STDERR_FILENO);
	CHECK_EQ(lseek(printed, 0, SEEK_END), 0);
	for (int i = 0; go_settings[i]; i++)
		CHECK_STR(environ[i], go_settings[i]);
	return checks_outcome();
}

static int fit_in_address_space(void)
{
#ifndef __SANITIZE_ADDRESS__
	rlim_t most = (rlim_t)LEAST_ADDRESS_SPACE_MB << 20;
	CHECK_EQ(setrlimit(RLIMIT_AS, &(struct rlimit){most, most}), 0);
#endif
	return load_and_use();
}

int main(int argc, char **argv)
{
	if (argc > 1)
		return check_go_settings();
	own_path = argv[0];
	CHECK_EQ(in_child(handlers_set_before), RIGHT);
	CHECK_EQ(in_child(handlers_set_after), RIGHT);
	CHECK_EQ(in_child(actions_are_untouched), RIGHT);
	CHECK_EQ(in_child(fault_with_no_handler), KILLED_BY + SIGSEGV);
	CHECK_EQ(in_child(fault_with_one_shot_handler), KILLED_BY + SIGSEGV);
	CHECK_EQ(in_child(recover_from_fault), RIGHT);
	CHECK_EQ(in_child(blocked_signals_stay_pending), RIGHT);
	CHECK_EQ(in_child(files_are_untouched), RIGHT);
	CHECK_EQ(in_child(load_repeatedly), RIGHT);
	CHECK_EQ(in_child(fork_straight_after_loading), RIGHT);
	CHECK_EQ(in_child(run_with_go_settings), RIGHT);
	CHECK_EQ(in_child(fit_in_address_space), RIGHT);
	return check_summary();
}
