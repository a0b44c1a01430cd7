/* What the library adds to its host's fork and start: host_costs LIBRARY OBJECT */
#include <dlfcn.h>
#include <pthread.h>
#include <st.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { RUNS = 301 };

static const char *library_path, *object_path;
static void *library;
static double *from_child;

static double microseconds(void)
{
	struct timespec time;
	clock_gettime(CLOCK_MONOTONIC, &time);
	return time.tv_sec * 1e6 + time.tv_nsec / 1e3;
}

static void load(void)
{
	if (!(library = dlopen(library_path, RTLD_NOW)))
		abort();
}

static void call(void)
{
	st_object_type_t type;
	if (((__typeof__(st_object_type) *)dlsym(library, "st_object_type"))(object_path, &type) != 0)
		abort();
}

static void nothing(void) {}

/* Prepare handlers run in reverse order, so these two enclose the library's. */
static double handlers_began, handlers_ended;
static void before_handlers(void) { handlers_began = microseconds(); }
static void after_handlers(void) { handlers_ended = microseconds(); }

static double time_fork(void (*in_child)(void))
{
	double began = microseconds();
	pid_t child = fork();
	if (child == 0) {
		began = microseconds();
		in_child();
		*from_child = microseconds() - began;
		_exit(0);
	}
	double taken = microseconds() - began;
	int status;
	if (waitpid(child, &status, 0) != child || status != 0)
		abort();
	return taken;
}

static double idle_fork(void) { return time_fork(nothing); }
static double fork_after_call(void) { return call(), idle_fork(); }
static double handler_after_call(void) { return fork_after_call(), handlers_ended - handlers_began; }
static double childs_first_call(void) { return time_fork(call), *from_child; }
static double loading(void) { return time_fork(load), *from_child; }

static int ascending(const void *a, const void *b) { return (*(double *)a > *(double *)b) - (*(double *)a < *(double *)b); }

static double report(const char *what, double (*measure)(void), double baseline)
{
	double times[RUNS];
	for (int i = 0; i < RUNS; i++)
		times[i] = measure();
	qsort(times, RUNS, sizeof *times, ascending);
	printf("%-40s median %6.0f us, 99th percentile %6.0f us", what, times[RUNS / 2], times[RUNS * 99 / 100]);
	printf(baseline ? ", %.1f times a bare fork\n" : "\n", times[RUNS / 2] / baseline);
	return times[RUNS / 2];
}

int main(int argc, char **argv)
{
	if (argc != 3)
		return 2;
	library_path = argv[1];
	object_path = argv[2];
	from_child = mmap(NULL, sizeof *from_child, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	double bare = report("fork without the library", idle_fork, 0);
	report("dlopen, until the runtime is ready", loading, 0);
	pthread_atfork(after_handlers, NULL, NULL);
	load();
	pthread_atfork(before_handlers, NULL, NULL);
	report("fork with no call since the last", idle_fork, bare);
	report("fork after a call", fork_after_call, bare);
	report("  of which the library's handler", handler_after_call, 0);
	report("a child's first call", childs_first_call, 0);
	return 0;
}
