/* The walks that need no environment, beside glibc's: stx_backtrace and libexc. */
#pragma GCC diagnostic ignored "-Wunused-parameter"
#include <errno.h>
#include <excpt.h>
#include <pthread.h>
#include <setjmp.h>
#include <st_ext.h>

#include "../self/walker.h"

static int frames_compared;

/* Frame 0 is another call in the same function. */
static void check_same(void **got, int count, void **expected, int expected_count)
{
	CHECK_EQ(count, expected_count);
	for (int i = 1; i < count && i < expected_count; i++, frames_compared++)
		CHECK_EQ(got[i], expected[i]);
}

static int unwind_all(PCONTEXT context, void **ips, int *status)
{
	int count = 0;
	do
		ips[count++] = (void *)context->__XSE(sc_pc);
	while (count < MAX_FRAMES && (*status = exc_virtual_unwind(0, context)) == 0);
	return count;
}

/* The second round takes its rules from the cache. */
OWN_FRAME static void compare_walks(void)
{
	for (int round = 0; round < 2; round++) {
		void *expected[MAX_FRAMES], *got[MAX_FRAMES];
		int count = backtrace(expected, MAX_FRAMES), status = 0;
		errno = EILSEQ;
		int traced = stx_backtrace(got, MAX_FRAMES);
		CHECK_EQ(errno, EILSEQ);
		check_same(got, traced, expected, count);

		struct sigcontext context;
		memset(&context, 0xa5, sizeof context);
		CHECK_EQ(exc_capture_context(&context), 0);
		CHECK(context.sc_pc - (uintptr_t)compare_walks < 8192 && (uintptr_t)&context - context.sc_sp < 16384);
		check_same(got, unwind_all(&context, got, &status), expected, count);
		CHECK_EQ(status, UWX_BOTTOM);
		CHECK_EQ(context.sc_pc, 0);
		CHECK(exc_virtual_unwind(0, &context) < 0 && context.sc_pc == 0);
	}
}

/* Frames of fixed and of variable size take turns, so that the frame pointer has to be restored. */
OWN_FRAME static void descend(int depth, void (*at_bottom)(void));

OWN_FRAME static void with_array(int depth, void (*at_bottom)(void))
{
	volatile char array[depth * 8 + 1];
	array[0] = 0;
	descend(depth, at_bottom);
	(void)array[0];
}

OWN_FRAME static void realigned(int depth, void (*at_bottom)(void))
{
	_Alignas(64) volatile char aligned[64];
	volatile char array[depth + 1];
	aligned[0] = array[0] = 0;
	descend(depth, at_bottom);
	(void)(aligned[0] + array[0]);
}

OWN_FRAME static void descend(int depth, void (*at_bottom)(void))
{
	if (depth == 0)
		at_bottom();
	else
		(depth % 3 ? with_array : realigned)(depth - 1, at_bottom);
	NO_TAIL_CALL();
}

static int compare_numbers(const void *a, const void *b)
{
	descend(4, compare_walks);
	return 0;
}

static void *test_plain_frames(void *unused)
{
	int numbers[2] = {0};
	descend(20, compare_walks);
	qsort(numbers, 2, sizeof *numbers, compare_numbers);
	return NULL;
}

static void test_sizes(void)
{
	void *ips[4] = {0};
	CHECK_EQ(stx_backtrace(NULL, 4), 0);
	CHECK_EQ(stx_backtrace(ips, 0) + stx_backtrace(ips, -1), 0);
	for (int size = 1; size < COUNT(ips); size++)
		CHECK(stx_backtrace(ips, size) == size && ips[size - 1] && !ips[size]);
}

static void handle(int number, void (*handler)(int, siginfo_t *, void *), int flags)
{
	struct sigaction action = {.sa_sigaction = handler, .sa_flags = SA_SIGINFO | flags};
	CHECK_EQ(sigaction(number, &action, NULL), 0);
}

static CONTEXT context_of(const void *ucontext)
{
	CONTEXT context;
	memcpy(&context, &((const ucontext_t *)ucontext)->uc_mcontext, sizeof context);
	return context;
}

static void raise_first(void) { raise(SIGUSR1); }
static void raise_second(void) { raise(SIGUSR2); }
static void on_first(int number, siginfo_t *info, void *ucontext) { descend(2, raise_second); }

static void on_second(int number, siginfo_t *info, void *ucontext)
{
	compare_walks();

	/* The kernel's context leads through the tail of glibc's frames. */
	void *expected[MAX_FRAMES], *got[MAX_FRAMES];
	CONTEXT context = context_of(ucontext);
	int count = backtrace(expected, MAX_FRAMES), status, tail = unwind_all(&context, got, &status);
	CHECK(tail > 4 && tail < count);
	check_same(got, tail, expected + count - tail, tail);
	ucontext_t copy = *(ucontext_t *)ucontext;
	unwind(&copy.uc_mcontext, 0);
	CHECK_EQ(context_of(&copy).sc_pc, got[1]);
}

static void test_nested_signals(void)
{
	static char memory[1 << 17];
	sigaltstack(&(stack_t){.ss_sp = memory, .ss_size = sizeof memory}, NULL);
	handle(SIGUSR1, on_first, 0);
	for (int flags = 0; flags <= SA_ONSTACK; flags += SA_ONSTACK) {
		handle(SIGUSR2, on_second, flags);
		descend(3, raise_first);
	}
}

static sigjmp_buf recovery;
static void *return_to_test;
static void (*volatile nowhere)(void);

OWN_FRAME static void crash(int by_call)
{
	return_to_test = __builtin_return_address(0);
	if (by_call)
		nowhere();
	else
		*(volatile int *)((uintptr_t)nowhere + 24) = 0;
	NO_TAIL_CALL();
}

static int holds(void **ips, int count, void *ip)
{
	while (count > 0 && ips[count - 1] != ip)
		count--;
	return count > 0;
}

static void on_crash(int number, siginfo_t *info, void *ucontext)
{
	void *ips[MAX_FRAMES];
	CONTEXT context;
	int status;
	CHECK_EQ(context_of(ucontext).sc_traparg_a0, info->si_addr);
	CHECK(holds(ips, stx_backtrace(ips, MAX_FRAMES), return_to_test));
	exc_capture_context(&context);
	int count = unwind_all(&context, ips, &status);
	CHECK(holds(ips, count, return_to_test) && !holds(ips, count, NULL) && status == UWX_BOTTOM);
	siglongjmp(recovery, 1);
}

static void test_crashes(void)
{
	handle(SIGSEGV, on_crash, 0);
	for (volatile int by_call = 0; by_call < 2; by_call++)
		if (!sigsetjmp(recovery, 1))
			crash(by_call);
	signal(SIGSEGV, SIG_DFL);
}

static void test_made_up_contexts(void)
{
	CONTEXT real, context;
	exc_capture_context(&real);
	const uint64_t words[] = {0, 8, -8, 1ul << 63, real.sc_pc, real.sc_sp, (uintptr_t)compare_walks, (uintptr_t)&recovery};
	srandom(1);
	for (int round = 0; round < 500; round++) {
		for (size_t at = 0; at + 8 <= sizeof context; at += 8)
			memcpy((char *)&context + at, &words[random() % COUNT(words)], 8);
		int status = 0;
		for (int steps = 0; steps < 100000 && status == 0; steps++)
			status = exc_virtual_unwind(0, &context);
		CHECK(status != 0 && context.sc_pc == 0);
	}
	CHECK(exc_virtual_unwind(0, (PCONTEXT)0) < 0);
	CHECK(exc_virtual_unwind(0, (PCONTEXT)4096) < 0);
	CHECK_EQ(exc_capture_context((PCONTEXT)0), 0);
}

int main(void)
{
	pthread_t thread;
	test_plain_frames(NULL);
	pthread_create(&thread, NULL, test_plain_frames, NULL);
	pthread_join(thread, NULL);
	test_sizes();
	test_nested_signals();
	test_crashes();
	test_made_up_contexts();
	CHECK(frames_compared > 400);
	return check_summary();
}
