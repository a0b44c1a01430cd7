/* Prints the functions on the stacks of a process, given by its ID, or else of a child of its own.
 *
 *	$ cc -g -o stx_stacks stx_stacks.c $(pkg-config --cflags --libs libst)
 *	$ ./stx_stacks
 *	thread ... (stx_stacks)
 *	...
 *	  wait_for_ever
 *	  start_child
 *	  main
 *	...
 */
#include <signal.h>
#include <st_ext.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>
#include <uwx_self.h>

static void print_stack(struct uwx_env *env, const stx_thread_t *thread)
{
	printf("thread %d (%s)\n", thread->id, thread->name);
	uwx_register_callbacks(env, thread->token, stx_thread_copyin, stx_thread_lookupip);
	int status = stx_thread_init_context(env, thread->token);
	while (status == UWX_OK) {
		char *function;
		if (uwx_get_sym_info(env, NULL, &function, NULL) == UWX_OK)
			printf("  %s\n", function ? function : "??");
		if ((status = uwx_step(env)) == UWX_ABI_FRAME)
			status = uwx_self_do_context_frame(env, NULL);
	}
	if (thread->message)
		printf("  the stack ends early: %s\n", thread->message);
}

static st_status_t print_stacks(pid_t pid)
{
	stx_process_t *process;
	stx_thread_t *threads;
	size_t count;
	st_status_t status = stx_process_open(pid, &process);
	if (status != 0)
		return status;
	status = stx_process_threads(process, &threads, &count);
	struct uwx_env *env = uwx_init();
	for (size_t i = 0; i < count; i++)
		print_stack(env, STX_AT(stx_thread_t, threads, i));
	uwx_free(env);
	stx_free(threads);
	stx_process_close(process);
	return status;
}

static void wait_for_ever(int ready)
{
	close(ready);
	for (;;)
		pause();
}

static pid_t start_child(void)
{
	int ends[2];
	char nothing;
	pid_t child = pipe(ends) == 0 ? fork() : -1;
	if (child == 0)
		wait_for_ever(ends[1]);
	if (child < 0 || close(ends[1]) != 0 || read(ends[0], &nothing, 1) != 0)
		exit(1);
	return child;
}

int main(int argc, char **argv)
{
	pid_t pid = argc > 1 ? atoi(argv[1]) : start_child();
	st_status_t status = print_stacks(pid);
	if (argc == 1)
		kill(pid, SIGKILL);
	if (status != 0) {
		char message[128];
		st_strerror(status, message, sizeof message);
		fprintf(stderr, "process %d: %s\n", pid, message);
	}
	return status != 0;
}
