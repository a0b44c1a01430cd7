/* A stack tracer as written on Tru64: libexc walks the stack, and libst names each PC. It prints one
 * trace from ordinary code and one from a signal handler.
 *
 *	$ flags=$(pkg-config --cflags --libs libst-tru64)
 *	$ cc -g -no-pie $flags tru64_tracer.c -lexc -lst -lmld && ./a.out
 *	...
 *	... print_stack [.../tru64_tracer.c:...]
 *	... work [.../tru64_tracer.c:...]
 *	...
 */
#include <excpt.h>
#include <signal.h>
#include <st.h>
#include <stdio.h>

static char *program;

static void print_pc(st_obj_t *obj, st_addr_t pc)
{
	/* One byte back is inside the call; the return address may belong to the next line. */
	st_addr_t call = pc - 1;
	st_proc_t proc;
	st_file_t file;
	st_line_t line;
	char *name, *path;

	printf("0x%lx", pc);
	if (st_addr_to_proc(obj, call, &proc) == 0 && st_proc_name(obj, proc, &name) == 0) {
		printf(" %s", name);
		st_free_name(obj, name);
	}
	if (st_addr_to_file(obj, call, &file) == 0 && st_file_name(obj, file, &path) == 0 &&
	    st_addr_to_line(obj, call, &line) == 0)
		printf(" [%s:%d]", path, line);
	printf("\n");
}

static int print_stack(const char *title)
{
	CONTEXT context;
	st_obj_t *obj;
	char message[100];
	st_status_t status = st_obj_open(&obj, program, ST_RDONLY);

	if (status != 0) {
		st_strerror(status, message, sizeof message);
		fprintf(stderr, "%s: %s\n", program, message);
		return status;
	}
	printf("%s\n", title);
	for (exc_capture_context(&context); context.sc_pc != 0; exc_virtual_unwind(0, &context))
		print_pc(obj, context.sc_pc);
	return st_obj_close(obj);
}

/* The rest is a program to trace. */

static void on_signal(int number)
{
	(void)number;
	print_stack("in a signal handler");
}

static int work(void) { return print_stack("in work") != 0 || raise(SIGUSR1) != 0; }

int main(int argc, char **argv)
{
	(void)argc;
	program = argv[0];
	signal(SIGUSR1, on_signal);
	return work() ? 1 : 0;
}
