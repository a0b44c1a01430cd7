// Writes the log that its argument names. The tests find lines by the marks in comments.
#include <execinfo.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ucontext.h>
#include <unistd.h>

extern "C" void U_STACK_TRACE(void) __attribute__((weak));

namespace shop {
int stock[4]; // @stock
const char *mode;
volatile int sink;

static bool is(const char *name) { return strcmp(mode, name) == 0; }

// A heap profile of one sample, in the text form that pprof reads.
static void print_profile(void **frames, int count)
{
	printf("heap profile: 1: 8 [1: 8] @ heapprofile\n1: 8 [1: 8] @");
	for (int i = 0; i < count; i++)
		printf(" %p", frames[i]);
	printf("\n\nMAPPED_LIBRARIES:\n");
	FILE *maps = fopen("/proc/self/maps", "r");
	for (int c; (c = getc(maps)) != EOF;)
		putchar(c);
}

// The kernel's own line goes to a log that is the machine's, so its numbers are gathered here.
static void print_segfault(unsigned long ip)
{
	unsigned long start, end, offset;
	char line[4096];
	for (FILE *maps = fopen("/proc/self/maps", "r"); fgets(line, sizeof line, maps);) {
		if (sscanf(line, "%lx-%lx %*s %lx", &start, &end, &offset) != 3 || ip - start >= end - start)
			continue;
		const char *name = strtok(strrchr(line, '/') + 1, "\n");
		printf("victim[1]: segfault at 0 ip %016lx sp 00007ffc00000000 error 6 in %s[", ip, name);
		if (is("segfault"))
			printf("%lx,", ip - start + offset);
		printf("%lx+%lx]\n", start, end - start);
	}
}

__attribute__((noinline)) void report()
{
	void *frames[32];
	int count = backtrace(frames, 32); // @backtrace
	if (is("profile")) {
		print_profile(frames, count);
	} else if (is("strings")) {
		char **lines = backtrace_symbols(frames, count);
		for (int i = 0; i < count; i++)
			printf("Mar  1 10:00:0%d host victim[7]: %s\r\n", i, lines[i]);
	} else if (U_STACK_TRACE) {
		U_STACK_TRACE(); // @trace
	} else {
		backtrace_symbols_fd(frames, count, STDOUT_FILENO);
	}
	sink++;
}

static void on_fault(int, siginfo_t *, void *context)
{
	mcontext_t *machine = &static_cast<ucontext_t *>(context)->uc_mcontext;
	if (is("signal"))
		report(); // @handler
	else
#ifdef __x86_64__
		print_segfault(machine->gregs[REG_RIP]);
#else
		print_segfault(machine->pc);
#endif
	exit(0);
}

// The fault is the first instruction of its line, so an address that was moved back would miss it.
__attribute__((noinline)) void store(volatile int *place)
{
	sink = 1; // @store-entry
	*place = 0; // @store
}

static inline __attribute__((always_inline)) void check(int *place)
{
	if (is("overflow") || is("signal") || strstr(mode, "segfault"))
		store(place); // @call-store
	else
		report(); // @call-report
	sink += 2;
}

__attribute__((noinline)) void order(int *place)
{
	check(place); // @check
	sink += 3;
}
} // namespace shop

int main(int argc, char **argv)
{
	struct sigaction action = {};
	action.sa_sigaction = shop::on_fault;
	action.sa_flags = SA_SIGINFO;
	sigaction(SIGSEGV, &action, nullptr);
	shop::mode = argv[1];
	int *place = shop::is("overflow") ? shop::stock + 2 + argc : nullptr;
	shop::order(place); // @order
	return shop::sink == 0;
}
