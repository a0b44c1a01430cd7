/* A crash handler makes a new process's first call into the library.
 *
 * crash RUNS    runs every kind of crash that many times, through $EMULATOR if that is set
 * crash - KIND  crashes */
#include <pthread.h>
#include <sys/auxv.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>
#include <unwind.h>

#include "walker.h"

enum { HANDLED = 42, SIGNAL_STACK_ROOM = 5 << 10 };

static const char *kind = "";
static int has(const char *word) { return strstr(kind, word) != NULL; }

static OWN_FRAME void fault(volatile int *nowhere) { *nowhere = 1; }
enum { FAULT_LINE = __LINE__ - 1 };

/* On one line, since the fault may come at any of its instructions. */
static OWN_FRAME int overflow(volatile char *last) { volatile char next[4000]; return (*next = *last) && overflow(next) + *next; }
enum { OVERFLOW_LINE = __LINE__ - 1 };

/* glibc notices this with its arena locked. */
static OWN_FRAME void free_twice(void)
{
	void *volatile block = malloc(5000), *volatile next = malloc(5000);
	free(block);
	free(block);
	free(next);
}
enum { FREE_LINE = __LINE__ - 3 };

static void on_crash(int signal)
{
	(void)signal;
	_exit(_UNW_STACK_TRACE(stderr) == _UNW_OK ? HANDLED : 1);
}

static void use_small_signal_stack(void)
{
	size_t page = sysconf(_SC_PAGESIZE), frame = getauxval(AT_MINSIGSTKSZ);
	size_t size = (frame ? frame : 6 << 10) + SIGNAL_STACK_ROOM;
	char *guard = mmap(NULL, page + size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	mprotect(guard, page, PROT_NONE);
	sigaltstack(&(stack_t){.ss_sp = guard + page, .ss_size = size}, NULL);
}

static void install_handler(void)
{
	struct sigaction action = {.sa_handler = on_crash, .sa_flags = has("alternate") ? SA_ONSTACK : 0};
	sigaction(SIGSEGV, &action, NULL);
	sigaction(SIGABRT, &action, NULL);
}

/* This runs before any library's constructor, so Go's handler is installed over ours. */
static void start_early(int argc, char **argv)
{
	kind = argc > 2 ? argv[2] : "";
	if (has("early"))
		install_handler();
}
static void (*const preinit)(int, char **) __attribute__((section(".preinit_array"), used)) = start_early;

static OWN_FRAME void *crash(void *unused)
{
	if (has("alternate"))
		use_small_signal_stack();
	has("overflow") ? (void)overflow("x") : has("malloc") ? free_twice() : fault(unused);
	NO_TAIL_CALL();
	return unused;
}
enum { CALL_LINE = __LINE__ - 4 };

/* Returns what follows the first frame of function, if that frame is at line. */
static const char *after_frame(const char *trace, const char *function, int line)
{
	char name[64], place[64];
	snprintf(name, sizeof name, " %s + 0x", function);
	int length = snprintf(place, sizeof place, "/crash.c:%d\n", line);
	const char *frame = trace ? strstr(trace, name) : NULL, *end = frame ? strchr(frame, '\n') : NULL;
	return end && strncmp(end + 1 - length, place, length) == 0 ? end : NULL;
}

static int reports_crash(const char *program)
{
	static char command[4096], trace[4 << 20];
	snprintf(command, sizeof command, "exec timeout -s KILL 60 $EMULATOR %s - %s 2>&1", program, kind);
	FILE *output = popen(command, "r");
	trace[fread(trace, 1, sizeof trace - 1, output)] = '\0';
	int status = pclose(output);

	const char *rest = strstr(trace, " <signal> + ");
	int is_second = rest && rest - trace > 22 && strncmp(rest - 22, "(1) ", 4) == 0;
	rest = has("overflow") ? after_frame(rest, "overflow", OVERFLOW_LINE) :
	       has("malloc")   ? after_frame(rest, "free_twice", FREE_LINE) :
				 after_frame(rest, "fault", FAULT_LINE);
	rest = after_frame(rest, "crash", CALL_LINE);
	if (WIFEXITED(status) && WEXITSTATUS(status) == HANDLED && is_second && rest && (has("thread") || strstr(rest, " main + ")))
		return 1;
	fprintf(stderr, "%s: wait status %#x\n%.2000s\n", kind, status, trace);
	return 0;
}

int main(int argc, char **argv)
{
	if (argc > 2) {
		pthread_t thread;
		if (!has("early"))
			install_handler();
		if (has("thread") && pthread_create(&thread, NULL, crash, NULL) == 0)
			pthread_join(thread, NULL);
		return crash(NULL) != NULL;
	}
	static const char *const kinds[] = {"plain", "alternate", "alternate,overflow", "early", "early,alternate,overflow",
					    "thread", "thread,alternate,overflow", "thread,early,alternate", "malloc",
					    "thread,alternate,malloc"};
	int runs = argc > 1 ? atoi(argv[1]) : 3;
	for (int i = 0; i < COUNT(kinds); i++) {
		int reported = 0;
		kind = kinds[i];
		while (reported < runs && reports_crash(argv[0]))
			reported++;
		CHECK_EQ(reported, runs);
	}
	return check_summary();
}
