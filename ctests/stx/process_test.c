/* Process objects, and walks of another process through uwx_step. The oracle is the child's own walk. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <signal.h>
#include <st_ext.h>
#include <sys/auxv.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>
#include <uwx_self.h>

#include "check.h"

enum { TRACE_SIZE = 16384 };

static char *own_trace; /* shared with the child */
static int ready[2];

/* Lists the frames from on_signal's caller on, with all that libuwx says of them. */
static int describe(struct uwx_env *env, char *text)
{
	int status = UWX_OK, is_listing = 0;
	for (*text = '\0'; status == UWX_OK;) {
		uint64_t ip, sp, offset = 0, base = 0;
		char *function = NULL, *inlined, *file;
		int line, level = 1;
		uwx_get_reg(env, UWX_REG_IP, &ip);
		uwx_get_reg(env, UWX_REG_SP, &sp);
		uwx_get_module_info(env, NULL, &base);
		is_listing |= uwx_get_sym_info(env, NULL, &function, &offset) == UWX_ABI_FRAME;
		if (is_listing)
			text += sprintf(text, "%lx %lx %lx %s+%lx\n", ip, sp, base, function ? function : "-", offset);
		while (is_listing && level && uwx_get_source_info(env, &inlined, &file, &line, &level) == UWX_OK) {
			text += sprintf(text, "\t%s %s:%d\n", inlined ? inlined : "-", file ? file : "-", line);
			if (level)
				uwx_step_inline(env);
		}
		if ((status = uwx_step(env)) == UWX_ABI_FRAME)
			status = uwx_self_do_context_frame(env, NULL);
	}
	return status;
}

static int describe_self(struct uwx_env *env, char *text)
{
	struct uwx_self_info *info = uwx_self_init_info(env);
	uwx_register_callbacks(env, (intptr_t)info, uwx_self_copyin, uwx_self_lookupip);
	int status = uwx_self_init_context(env) == UWX_OK ? describe(env, text) : UWX_ERR_CANTUNWIND;
	uwx_self_free_info(info);
	return status;
}

static void on_signal(int signal)
{
	char is_whole = describe_self(uwx_init(), own_trace) == UWX_BOTTOM;
	if (write(ready[1], &is_whole, 1) == 1)
		while (signal)
			pause();
}

static inline __attribute__((always_inline)) void inlined_call(void)
{
	raise(SIGUSR1);
	_exit(1);
}

static __attribute__((noinline)) void child(void)
{
	signal(SIGUSR1, on_signal);
	inlined_call();
}

static int stack_reads;

static int counting_copyin(int request, char *into, uint64_t address, int size, intptr_t token)
{
	stack_reads += request == UWX_COPYIN_MSTACK;
	return stx_thread_copyin(request, into, address, size, token);
}

static void test_walk(stx_process_t *process, pid_t pid, struct uwx_env *env)
{
	static char trace[TRACE_SIZE];
	stx_thread_t *threads;
	size_t count;
	if (!CHECK_EQ(stx_process_threads(process, &threads, &count), 0))
		return;
	CHECK(count >= 1 && threads->id == pid && threads->status == 0 && !threads->message && threads->stopped_ns > 0);
	CHECK_STR(threads->name, "process_test");
	intptr_t token = threads->token;
	CHECK_EQ(stx_free(threads), 0);

	/* The walk reads a copy. */
	CHECK(kill(pid, SIGKILL) == 0 && waitpid(pid, NULL, 0) == pid);
	uwx_register_callbacks(env, token, counting_copyin, stx_thread_lookupip);
	CHECK_EQ(stx_thread_init_context(env, token), UWX_OK);
	CHECK_EQ(describe(env, trace), UWX_BOTTOM);
	CHECK_STR(trace, own_trace);
	CHECK(strstr(trace, "\tinlined_call ") && strstr(trace, " main+") && stack_reads > 20);

	CHECK_EQ(stx_thread_init_context(env, token), UWX_OK);
	CHECK_EQ(uwx_get_sym_info(env, NULL, NULL, NULL), UWX_OK);
	CHECK_EQ(stx_process_threads(process, &threads, &count), ESRCH);
	CHECK(threads == NULL && count == 0);
	CHECK_EQ(uwx_step(env), UWX_ERR_NOCONTEXT);
	CHECK_EQ(stx_thread_init_context(env, token), UWX_ERR_NOCONTEXT);
	CHECK_EQ(stx_thread_init_context(NULL, token), UWX_ERR_NOENV);
	CHECK_EQ(describe_self(env, trace), UWX_BOTTOM);
}

static void test_modules(stx_process_t *process)
{
	Dl_info own;
	stx_module_t *modules;
	size_t count, found = 0;
	CHECK(dladdr(ready, &own));
	CHECK_EQ(stx_process_modules(process, &modules, &count), 0);
	for (size_t i = 0; i < count; i++) {
		const stx_module_t *module = STX_AT(stx_module_t, modules, i);
		CHECK(module->status == 0 && !module->message);
		if (module->start == (uintptr_t)own.dli_fbase)
			found += CHECK_SUFFIX(module->path, "/process_test") && CHECK((uintptr_t)ready < module->end);
		else if (module->start == getauxval(AT_SYSINFO_EHDR))
			found += CHECK_STR(module->name, "[vdso]") && CHECK_STR(module->path, NULL);
	}
	CHECK_EQ(found, 1 + !!getauxval(AT_SYSINFO_EHDR));
	CHECK_EQ(stx_free(modules), 0);
}

static void test_addresses(stx_process_t *process)
{
	st_addr_t addresses[] = {(uintptr_t)on_signal, 8, (uintptr_t)describe_self};
	stx_answer_t *answers;
	CHECK_EQ(stx_process_addrs_to_frames(process, addresses, 3, &answers), 0);
	CHECK_STR(answers[0].frames[answers[0].frame_count - 1].function, "on_signal");
	CHECK(answers[1].reason == ST_E_ADDR_OBJ && answers[1].frame_count == 0);
	CHECK_SUFFIX(answers[2].frames->file, "process_test.c");
	CHECK_EQ(stx_free(answers), 0);
	CHECK(stx_process_addrs_to_frames(process, NULL, 0, &answers) == 0 && !answers);
}

static void test_refusals(stx_process_t *closed, pid_t gone, const char *program)
{
	stx_process_t *process = closed;
	CHECK(stx_process_open(gone, &process) == ESRCH && !process);
	CHECK_EQ(stx_process_open(0, NULL), ST_E_NULL_ARGUMENT);
	CHECK_EQ(stx_process_open_core(program, NULL, NULL, &process), ST_E_FILE);
	CHECK_EQ(stx_process_open_core("/nonexistent", NULL, NULL, &process), ENOENT);
	CHECK_EQ(stx_process_refresh(closed), ST_E_INVALID_OBJ);
	CHECK_EQ(stx_process_close(closed), ST_E_INVALID_OBJ);
}

int main(int count, char **arguments)
{
	char is_whole = 0;
	stx_process_t *process;
	own_trace = mmap(NULL, TRACE_SIZE, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	CHECK(count == 1 && pipe(ready) == 0);
	pid_t pid = fork();
	if (pid == 0)
		child();
	close(ready[1]);
	CHECK(read(ready[0], &is_whole, 1) == 1);
	if (!is_whole) {
		check_skip("this machine cannot walk stacks");
	} else if (CHECK_EQ(stx_process_open(pid, &process), 0)) {
		struct uwx_env *env = uwx_init();
		test_modules(process);
		CHECK_EQ(stx_process_refresh(process), 0);
		test_walk(process, pid, env);
		test_addresses(process);
		CHECK_EQ(stx_process_close(process), 0);
		test_refusals(process, pid, arguments[0]);
		uwx_free(env);
	}
	if (waitpid(pid, NULL, WNOHANG) == 0)
		kill(pid, SIGKILL);
	return check_summary();
}
