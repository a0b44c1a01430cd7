//go:build amd64 || arm64

/* Calling Go from a signal handler, which may have very little stack and must not be re-entered. */
#include "native_request.h"

#include <errno.h>
#include <pthread.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <uwx.h>

#include "gate.h"
#include "native_bytes.h"
#include "native_module.h"

extern int go_index_module(struct index_request *request);
extern int go_name_address(struct names_request *request);

/* In native_amd64.S and native_arm64.S. */
void native_call_on_stack(void *argument, void (*function)(void *), void *top);

/* From the bottom: a guard, the stack for the runtime's own code, and a stack for signals. */
enum { GUARD_SIZE = 64 << 10, STACK_SIZE = 256 << 10, SIGNAL_STACK_SIZE = 64 << 10 };
enum { SPARE_SIZE = GUARD_SIZE + STACK_SIZE + SIGNAL_STACK_SIZE, KEPT_SPARES = 8 };

/* How long to wait for the runtime to start. Few modules need an index, but a crash report needs names. */
enum { INDEX_PATIENCE_MS = 400, NAMES_PATIENCE_MS = 10000 };

static _Atomic(char *) kept_spares[KEPT_SPARES];

static char *take_spare(void)
{
	for (int i = 0; i < KEPT_SPARES; i++) {
		char *kept = atomic_exchange(&kept_spares[i], NULL);
		if (kept)
			return kept;
	}
	char *spare = mmap(NULL, SPARE_SIZE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_STACK, -1, 0);
	if (spare == MAP_FAILED)
		return NULL;
	mprotect(spare, GUARD_SIZE, PROT_NONE);
	return spare;
}

static void return_spare(char *spare)
{
	for (int i = 0; i < KEPT_SPARES && spare; i++)
		spare = atomic_exchange(&kept_spares[i], spare);
	if (spare)
		munmap(spare, SPARE_SIZE);
}

struct call {
	struct index_request *index; /* one of these two */
	struct names_request *names;
	char *spare;
	bool from_signal_stack;
	int status;
};

static int enter_go(struct call *call)
{
	enum gate_verdict verdict = gate_enter();
	if (verdict != GATE_OPEN)
		return GATE_UWX_STATUS(verdict);
	int status = call->index ? go_index_module(call->index) : go_name_address(call->names);
	gate_leave_without_collecting();
	return status;
}

static void run_on_spare(void *argument)
{
	struct call *call = argument;
	/* Once we are off the host's signal stack the kernel takes it for free, and would deliver the next
	 * signal on top of the running handler. Blocking signals is not enough: Go unblocks some. */
	stack_t hosts, ours = {.ss_sp = call->spare + GUARD_SIZE + STACK_SIZE, .ss_size = SIGNAL_STACK_SIZE};
	bool replaced = call->from_signal_stack && sigaltstack(&ours, &hosts) == 0;
	call->status = enter_go(call);
	if (replaced)
		sigaltstack(&hosts, NULL);
}

static void switch_stacks(struct call *call)
{
	/* Faults stay deliverable, even in a handler for one: Go recovers from those in a truncated file. */
	sigset_t blocked, before;
	sigfillset(&blocked);
	sigdelset(&blocked, SIGSEGV);
	sigdelset(&blocked, SIGBUS);
	sigdelset(&blocked, SIGFPE);
	pthread_sigmask(SIG_SETMASK, &blocked, &before);
	stack_t current;
	call->from_signal_stack = sigaltstack(NULL, &current) == 0 && (current.ss_flags & SS_ONSTACK);
	native_call_on_stack(call, run_on_spare, call->spare + GUARD_SIZE + STACK_SIZE);
	pthread_sigmask(SIG_SETMASK, &before, NULL);
}

static uint64_t stamp_of(const char *path)
{
	struct stat file;
	if (stat(path, &file) != 0)
		return 0;
	uint64_t marks[] = {file.st_ino, file.st_size, file.st_mtim.tv_sec, file.st_mtim.tv_nsec};
	return hash_span(0, (struct span){(uint64_t)marks, (uint64_t)marks + sizeof marks});
}

static int call_go(struct call call, struct native_module *module, struct module_request *request)
{
	if (gate_is_busy() || !gate_await_runtime(call.index ? INDEX_PATIENCE_MS : NAMES_PATIENCE_MS))
		return UWX_ERR_BUSY;
	int saved_errno = errno;
	*request = (struct module_request){.path = module_path(module),
					   .path_length = strlen(module_path(module)),
					   .segments = module->segments,
					   .segment_count = module->segment_count,
					   .bias = module->bias,
					   .identity = module_identity(module),
					   .stamp = stamp_of(module_path(module)),
					   .is_vdso = module_is_vdso(module),
					   .has_search_table = module->table.count != 0};
	call.status = UWX_ERR_NOMEM;
	if ((call.spare = take_spare())) {
		switch_stacks(&call);
		return_spare(call.spare);
	}
	errno = saved_errno;
	return call.status;
}

int request_index(struct native_module *module, struct index_request *request)
{
	return call_go((struct call){.index = request}, module, &request->module);
}

int request_names(struct native_module *module, struct names_request *request)
{
	return call_go((struct call){.names = request}, module, &request->module);
}
