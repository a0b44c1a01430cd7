/* The process that the tests look into. `subject MODE [ARGUMENT]` brings its threads to rest, and each
 * prints a line first: its ID, its name, and what backtrace says of its callers. Then comes "ready". */
#include <dlfcn.h>
#include <execinfo.h>
#include <fcntl.h>
#include <link.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <sys/prctl.h>
#include <sys/sendfile.h>
#include <unistd.h>

#include "generated_code.h"

#define OWN_FRAME      __attribute__((noinline))
#define NO_TAIL_CALL() __asm__ volatile("")

static sem_t resting;
static int started;
static const char *argument;

static void *announce(void *ends_in_core)
{
	while (started--)
		while (sem_wait(&resting) != 0)
			continue;
	puts("ready");
	fflush(stdout);
	if (ends_in_core) {
		usleep(300000);
		abort();
	}
	return NULL;
}

static OWN_FRAME void rest(void)
{
	enum { MAX_FRAMES = 1024 };
	void *ips[MAX_FRAMES];
	char name[16];
	int count = backtrace(ips, MAX_FRAMES);
	prctl(PR_GET_NAME, name);
	flockfile(stdout);
	printf("%d %s", gettid(), name);
	for (int i = 1; i < count; i++)
		printf(" %p", ips[i]);
	putchar('\n');
	funlockfile(stdout);
	sem_post(&resting);
	while (argument)
		pause();
}

struct start {
	const char *name;
	void (*body)(void);
};

static void *run(void *start)
{
	prctl(PR_SET_NAME, ((struct start *)start)->name);
	((struct start *)start)->body();
	return NULL;
}

static void start_thread(const char *name, void (*body)(void))
{
	pthread_t thread;
	pthread_attr_t attributes;
	struct start *start = malloc(sizeof *start);
	*start = (struct start){name, body};
	pthread_attr_init(&attributes);
	pthread_attr_setstacksize(&attributes, 1 << 20);
	if (pthread_create(&thread, &attributes, run, start) != 0)
		exit(3);
	started++;
}

static inline __attribute__((always_inline)) void inner(void)
{
	rest(); /* inner line */
	NO_TAIL_CALL();
}

static OWN_FRAME void outer(void)
{
	inner(); /* outer line */
	NO_TAIL_CALL();
}

static OWN_FRAME void descend(int depth)
{
	volatile char room[1000];
	room[0] = depth;
	depth ? descend(depth - 1) : rest();
	(void)room[0];
}

static void go_deep(void) { descend(300); }

static void on_signal(int signal)
{
	signal == SIGUSR1 ? (void)raise(SIGUSR2) : outer();
	NO_TAIL_CALL();
}

static OWN_FRAME void enter_handlers(void)
{
	sigaction(SIGUSR1, &(struct sigaction){.sa_handler = on_signal}, NULL);
	sigaction(SIGUSR2, &(struct sigaction){.sa_handler = on_signal, .sa_flags = SA_ONSTACK}, NULL);
	raise(SIGUSR1);
	NO_TAIL_CALL();
}

static void enter_other_stack(void)
{
	static char stack[1 << 18];
	sigaltstack(&(stack_t){.ss_sp = stack, .ss_size = sizeof stack}, NULL);
	enter_handlers();
}

static void enter_generated(void)
{
	static struct generated code;
	generate(&code, page_for_code(), 48);
	if (strcmp(argument, "registered") == 0)
		__register_frame(code.rules);
	code.call(rest);
	NO_TAIL_CALL();
}

static void wait_for_child(void)
{
	pid_t parent = getpid();
	if (vfork() == 0) {
		sem_post(&resting);
		while (getppid() == parent)
			usleep(20000);
		_exit(0);
	}
}

/* Any stop ends these calls with EINTR, unless the tracer sees to it. */
static void wait_for_events(void)
{
	int poller = epoll_create1(0);
	sem_post(&resting);
	exit(10 + epoll_wait(poller, &(struct epoll_event){0}, 1, -1));
}

static void (*plugin_call)(void (*)(void));

static void enter_plugin(void)
{
	plugin_call(rest);
	NO_TAIL_CALL();
}

/* As programs do that want huge pages for their code. */
static int move_plugins_code(struct dl_phdr_info *module, size_t size, void *unused)
{
	for (int i = 0; i < module->dlpi_phnum && strcmp(module->dlpi_name, argument) == 0; i++) {
		const ElfW(Phdr) *segment = &module->dlpi_phdr[i];
		if (segment->p_type != PT_LOAD || !(segment->p_flags & PF_X))
			continue;
		char *start = (char *)((module->dlpi_addr + segment->p_vaddr) & -getpagesize());
		size_t length = module->dlpi_addr + segment->p_vaddr + segment->p_memsz - (uintptr_t)start;
		char *copy = mmap(NULL, length, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
		mprotect(memcpy(copy, start, length), length, PROT_READ | PROT_EXEC);
		if (mremap(copy, length, length, MREMAP_MAYMOVE | MREMAP_FIXED, start) != start)
			exit(4);
	}
	return 0;
}

static void load_plugin(const char *mode)
{
	char nameless[32];
	if (strcmp(mode, "nameless") == 0) {
		int copy = memfd_create("plugin", 0);
		sendfile(copy, open(argument, O_RDONLY), NULL, 1 << 30);
		snprintf(nameless, sizeof nameless, "/proc/self/fd/%d", copy);
	}
#ifndef NO_PLUGINS
	plugin_call = (void (*)(void (*)(void)))dlsym(dlopen(strcmp(mode, "nameless") ? argument : nameless, RTLD_NOW), "plugin_call");
#endif
	if (strcmp(mode, "moved") == 0)
		dl_iterate_phdr(move_plugins_code, NULL);
	start_thread("plugin", enter_plugin);
}

int main(int count, char **arguments)
{
	const char *mode = arguments[1];
	argument = count > 2 ? arguments[2] : "0";
	prctl(PR_SET_PTRACER, PR_SET_PTRACER_ANY);
	prctl(PR_SET_NAME, "main");
	sem_init(&resting, 0, 0);
	if (strcmp(mode, "threads") == 0 || strcmp(mode, "abort") == 0) {
		start_thread("altstack", enter_other_stack);
		start_thread("deep", go_deep);
		for (int i = atoi(argument); i > 0; i--)
			start_thread("idle", outer);
	} else if (strcmp(mode, "generated") == 0) {
		start_thread("generated", enter_generated);
	} else if (strcmp(mode, "vfork") == 0) {
		start_thread("vfork", wait_for_child);
	} else if (strcmp(mode, "epoll") == 0) {
		start_thread("epoll", wait_for_events);
	} else if (strcmp(mode, "headless") == 0) {
		start_thread("idle", outer);
		announce(NULL);
		pthread_exit(NULL);
	} else {
		load_plugin(mode);
	}
	started++;
	pthread_t announcer;
	pthread_create(&announcer, NULL, announce, strcmp(mode, "abort") == 0 ? "" : NULL);
	enter_handlers();
}
