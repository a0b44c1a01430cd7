/* A crash reporter: on a fatal signal it prints the faulting line and its callers, and then lets the
 * signal end the process. It calls the library for the first time in the handler.
 *
 *	$ cc -g -o crash_reporter crash_reporter.c $(pkg-config --cflags --libs libuwx)
 *	$ ./crash_reporter 2>&1 | head -3
 *	  0x55d0c3a01452 balance_of at .../crash_reporter.c:...
 *	  0x55d0c3a0149b total at .../crash_reporter.c:...
 *	  0x55d0c3a014f1 main at .../crash_reporter.c:...
 */
#include <stdio.h>
#include <unistd.h>
#include <uwx_self.h>

/* Prints the current frame: one line for each inlined call, and one for the function itself. */
static void print_frame(struct uwx_env *env)
{
	int inline_context;
	do {
		char *module = NULL, *function = NULL, *inlined = NULL, *file = NULL, text[1024];
		int line = 0;
		uint64_t ip;
		inline_context = 0;
		uwx_get_reg(env, UWX_REG_IP, &ip);
		uwx_get_sym_info(env, &module, &function, NULL);
		uwx_get_source_info(env, &inlined, &file, &line, &inline_context);
		int length = snprintf(text, sizeof text, "  %#" PRIx64 " %.400s at %.500s:%d\n", ip,
				      inlined ? inlined : function ? function : "??", file ? file : module ? module : "??", line);
		if (write(STDERR_FILENO, text, length) < 0)
			return;
	} while (inline_context && uwx_step_inline(env) == UWX_OK);
}

static void report_crash(int signal, siginfo_t *details, void *ucontext)
{
	/* The crash may be inside malloc, so this environment does without it. */
	struct uwx_config config = {.flags = UWX_CONFIG_ASYNC};
	struct uwx_env *env = uwx_init_config(&config, NULL);
	struct uwx_self_info *info = uwx_self_init_info(env);
	uwx_register_callbacks(env, (intptr_t)info, uwx_self_copyin, uwx_self_lookupip);

	(void)details;
	int status = uwx_self_init_from_sigcontext(env, info, ucontext);
	while (status == UWX_OK) {
		print_frame(env);
		status = uwx_step(env);
		if (status == UWX_ABI_FRAME)
			status = uwx_self_do_context_frame(env, info);
	}
	raise(signal); /* SA_RESETHAND has restored the default action */
}

static void install_crash_reporter(void)
{
	/* A stack of its own lets the handler report a stack overflow. */
	static char stack[64 * 1024];
	sigaltstack(&(stack_t){.ss_sp = stack, .ss_size = sizeof stack}, NULL);

	static const int fatal[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT};
	struct sigaction action = {.sa_sigaction = report_crash, .sa_flags = SA_SIGINFO | SA_ONSTACK | SA_RESETHAND};
	for (size_t i = 0; i < sizeof fatal / sizeof *fatal; i++)
		sigaction(fatal[i], &action, NULL);
}

/* The rest is a program with a bug. */

struct account {
	volatile long balance;
};

static long balance_of(const struct account *account)
{
	return account->balance;
}

static long total(struct account *const volatile *accounts, int count)
{
	long sum = 0;
	for (int i = 0; i < count; i++)
		sum += balance_of(accounts[i]);
	return sum;
}

int main(void)
{
	install_crash_reporter();
	struct account savings = {100}, *volatile accounts[] = {&savings, NULL};
	printf("%ld\n", total(accounts, 2));
	return 0;
}
