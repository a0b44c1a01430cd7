/* Walks through signal frames: nested, on another stack, and at a function's first instruction. */
#include <pthread.h>
#include <setjmp.h>

#include "walker.h"

static struct walker walker;
static sigjmp_buf escape;
static int handlers_run;

static void handle(int signal, void (*handler)(int, siginfo_t *, void *), int flags)
{
	CHECK_EQ(sigaction(signal, &(struct sigaction){.sa_sigaction = handler, .sa_flags = SA_SIGINFO | flags}, NULL), 0);
}

static void on_inner(int signal, siginfo_t *details, void *ucontext)
{
	struct walk walk, from_context;
	(void)signal, (void)details;
	check_against_backtrace(walker, &walk);
	CHECK_EQ(walk.signal_frames, 2);

	CHECK_EQ(uwx_self_init_from_sigcontext(walker.env, walker.info, ucontext), UWX_OK);
	walk_on(walker, &from_context);
	CHECK_EQ(from_context.status, UWX_BOTTOM);
	if (CHECK_EQ(from_context.count, walk.count - 2))
		CHECK_EQ(memcmp(from_context.ips, walk.ips + 2, from_context.count * sizeof *walk.ips), 0);
	handlers_run++;
}

static void on_outer(int signal, siginfo_t *details, void *ucontext)
{
	(void)signal, (void)details, (void)ucontext;
	uwx_self_init_context(walker.env);
	CHECK_EQ(uwx_self_do_context_frame(walker.env, walker.info), UWX_SELF_ERR_BADABICONTEXT);
	CHECK_EQ(uwx_step(walker.env), UWX_OK);
	uint64_t trampoline = reg(walker, UWX_REG_IP);
	for (int again = 0; again < 2; again++) {
		CHECK_EQ(uwx_step(walker.env), UWX_ABI_FRAME);
		CHECK_EQ(uwx_get_abi_context_code(walker.env), 257);
		CHECK_EQ(reg(walker, UWX_REG_IP), trampoline);
	}
	CHECK_EQ(uwx_self_do_context_frame(walker.env, walker.info), UWX_OK);
	CHECK_EQ(uwx_get_abi_context_code(walker.env), 0);
	CHECK_EQ(uwx_self_do_context_frame(walker.env, walker.info), UWX_SELF_ERR_BADABICONTEXT);
	raise(SIGUSR2);
	handlers_run++;
}

/* The argument is the signal stack, which for a thread lies above its own. */
static void *test_nesting(void *signal_stack)
{
	enum { SIZE = 256 << 10 };
	stack_t before;
	CHECK_EQ(sigaltstack(&(stack_t){.ss_sp = signal_stack, .ss_size = SIZE}, &before), 0);
	handlers_run = 0;
	for (int stacks = 0; stacks < 4; stacks++) {
		handle(SIGUSR1, on_outer, stacks & 1 ? SA_ONSTACK : 0);
		handle(SIGUSR2, on_inner, stacks & 2 ? SA_ONSTACK : 0);
		raise(SIGUSR1);
	}
	CHECK_EQ(handlers_run, 8);
	sigaltstack(&before, NULL);
	return NULL;
}

static void (*volatile target)(void);
static int call_line;
static void *callers_caller;

static OWN_FRAME void call_target(void)
{
	callers_caller = __builtin_return_address(0);
	call_line = __LINE__, target();
	NO_TAIL_CALL();
}

/* With optimization, the trap is the first instruction. */
static OWN_FRAME void trap(void) { __builtin_trap(); }

static void on_fault(int signal, siginfo_t *details, void *ucontext)
{
	char *name = NULL;
	int line = 0;
	struct walk walk;
	(void)signal, (void)details;
	CHECK_EQ(uwx_self_init_from_sigcontext(walker.env, walker.info, ucontext), UWX_OK);
	CHECK_EQ(uwx_get_sym_info(walker.env, NULL, &name, NULL), UWX_OK);
	CHECK_STR(name, target ? "trap" : NULL);
	CHECK_EQ(uwx_step(walker.env), UWX_OK);
	CHECK_EQ(uwx_get_source_info(walker.env, NULL, NULL, &line, NULL), UWX_OK);
	CHECK_EQ(line, call_line);
	walk_on(walker, &walk);
	CHECK_EQ(walk.ips[1], callers_caller);
	CHECK_EQ(walk.status, UWX_BOTTOM);
	siglongjmp(escape, 1);
}

static void test_fault_in(void (*function)(void))
{
	handle(SIGILL, on_fault, SA_ONSTACK);
	handle(SIGTRAP, on_fault, SA_ONSTACK);
	handle(SIGSEGV, on_fault, SA_ONSTACK);
	target = function;
	if (!sigsetjmp(escape, 1)) {
		call_target();
		CHECK(!"there was a fault");
	}
}

int main(void)
{
	static char low_stack[256 << 10];
	char high_stack[sizeof low_stack];
	walker = walker_of(uwx_init());
	test_nesting(low_stack);
	pthread_t thread;
	CHECK(pthread_create(&thread, NULL, test_nesting, high_stack) == 0 && pthread_join(thread, NULL) == 0);
	test_fault_in(trap);
	test_fault_in(NULL);
	walker_free(walker);
	return check_summary();
}
