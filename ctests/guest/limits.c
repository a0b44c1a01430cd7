/* Loading and calling where threads, memory or the environment are lacking. */
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <pthread.h>
#include <stddef.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unwind.h>

#include "guest_dlopen.h"

static void forbid_threads(unsigned verdict)
{
	struct sock_filter filter[] = {BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
				       BPF_JUMP(BPF_JMP | BPF_JEQ, SYS_clone, 2, 0),
				       BPF_JUMP(BPF_JMP | BPF_JEQ, SYS_clone3, 1, 0),
				       BPF_STMT(BPF_RET, SECCOMP_RET_ALLOW),
				       BPF_STMT(BPF_RET, verdict)};
	struct sock_fprog program = {sizeof filter / sizeof *filter, filter};
	CHECK_EQ(prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) ?: prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &program), 0);
}

static int load_without_threads(void)
{
	forbid_threads(SECCOMP_RET_ERRNO | EAGAIN);
	return load_and_use();
}

static int call_in_deadly_sandbox(void)
{
	load_libst();
	forbid_threads(SECCOMP_RET_KILL_PROCESS);
	return load_and_use();
}

static void *call_without_threads(void *library)
{
	forbid_threads(SECCOMP_RET_KILL_PROCESS);
	use(library, 100);
	return NULL;
}

static int many_callers_without_threads(void)
{
	pthread_t callers[16];
	for (int i = 0; i < 16; i++)
		CHECK_EQ(pthread_create(&callers[i], NULL, call_without_threads, load_libst()), 0);
	for (int i = 0; i < 16; i++)
		pthread_join(callers[i], NULL);
	return checks_outcome();
}

static int variables;

/* The auxiliary vector follows the environment, so Go would take what is left of that for it. */
static int load_with_emptied_environment(void)
{
	for (int i = 0; i < variables && environ[i]; i++)
		environ[i] = NULL;
	return load_and_use();
}

static int start_deferred(void)
{
	setenv("ST_START", "deferred", 1);
	long before = memory_figure("VmSize");
	load_libst();
	CHECK(memory_figure("VmSize") - before < 64 << 10);
	return in_child(load_and_use) ?: load_and_use();
}

#ifndef __SANITIZE_ADDRESS__ /* which has no use for limits on memory, and has its own malloc */
static __typeof__(_UNW_STACK_TRACE) *print_trace;
static FILE *trace;

static void prepare_trace(void)
{
	print_trace = FUNCTION(load_libst(), _UNW_STACK_TRACE);
	trace = tmpfile();
	setvbuf(trace, NULL, _IONBF, 0);
}

static bool trace_holds(const char *text)
{
	static char printed[8192];
	return print_trace(trace) == _UNW_OK && pread(fileno(trace), printed, sizeof printed - 1, 0) > 0 && strstr(printed, text);
}

static int resource, megabytes;

static int try_to_open(void *library)
{
	st_obj_t *obj;
	return FUNCTION(library, st_obj_open)(&obj, SUBJECT, ST_RDONLY);
}

/* Gives REFUSED if the library had to wait for the limit to be lifted. */
static int load_under_limit(void)
{
	struct rlimit former;
	getrlimit(resource, &former);
	CHECK_EQ(setrlimit(resource, &(struct rlimit){(rlim_t)megabytes << 20, former.rlim_max}), 0);
	prepare_trace();
	int status = try_to_open(load_libst());
	CHECK(status == 0 || status == ENOMEM);
	CHECK(trace_holds(status == 0 ? " main + 0x" : " ?? + 0x") && trace_holds("/limits]"));
	CHECK_EQ(setrlimit(resource, &former), 0);
	use(load_libst(), 1);
	return checks_outcome() ?: status == 0 ? RIGHT : REFUSED;
}

static void test_limits(int kind, int step, int enough)
{
	int outcome = REFUSED, refusals = 0;
	resource = kind;
	for (megabytes = step; megabytes <= enough && (outcome == RIGHT || outcome == REFUSED); megabytes += step)
		refusals += (outcome = in_child(load_under_limit)) == REFUSED;
	CHECK_EQ(outcome, RIGHT);
	CHECK(refusals > 0);
}

static void on_abort(int number) { _exit(number == SIGABRT && trace_holds(" main + 0x") ? RIGHT : WRONG); }

static void *do_nothing(void *argument) { return argument; }

/* Once there have been threads, malloc aborts with its lock held. */
static int crash_inside_malloc(void)
{
	pthread_t thread;
	CHECK_EQ(pthread_create(&thread, NULL, do_nothing, NULL) ?: pthread_join(thread, NULL), 0);
	signal(SIGABRT, on_abort);
	close(STDERR_FILENO);
	char *volatile block = malloc(5000), *volatile next = malloc(5000);
	free(block);
	free(block);
	return next ? WRONG : REFUSED;
}

static int crash_in_child(void) { return prepare_trace(), in_child(crash_inside_malloc); }
static int crash_before_start(void) { return setenv("ST_START", "deferred", 1), prepare_trace(), crash_inside_malloc(); }
#endif

int main(void)
{
	if (prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, NULL) != 0 && errno == EFAULT) {
		CHECK_EQ(in_child(load_without_threads), RIGHT);
		CHECK_EQ(in_child(call_in_deadly_sandbox), RIGHT);
		CHECK_EQ(in_child(many_callers_without_threads), RIGHT);
	} else {
		check_skip("the kernel has no seccomp filters");
	}
	for (variables = 1; variables <= 2; variables++)
		CHECK_EQ(in_child(load_with_emptied_environment), RIGHT);
	CHECK_EQ(in_child(start_deferred), RIGHT);
#ifndef __SANITIZE_ADDRESS__
	test_limits(RLIMIT_AS, 50, 1500);
	test_limits(RLIMIT_DATA, 10, 150);
	CHECK_EQ(in_child(crash_in_child), RIGHT);
	CHECK_EQ(in_child(crash_before_start), RIGHT);
#endif
	return check_summary();
}
