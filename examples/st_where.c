/* Prints the function, file and line of each hexadecimal address in an object.
 *
 *	$ cc -o st_where st_where.c $(pkg-config --cflags --libs libst)
 *	$ echo 'int twice(int x) { return 2 * x; }' > twice.c
 *	$ cc -g -c twice.c && ./st_where twice.o 0x4
 *	0x4: twice at .../twice.c:1
 */
#include <st.h>
#include <stdio.h>
#include <stdlib.h>

static void print_place(st_obj_t *obj, st_addr_t addr)
{
	st_proc_t proc;
	st_file_t file;
	st_line_t line;
	char *proc_name, *file_name;

	/* A failed call leaves a handle of -1, which fails the next call, which leaves NULL. */
	st_addr_to_proc(obj, addr, &proc);
	st_proc_name(obj, proc, &proc_name);
	st_addr_to_file(obj, addr, &file);
	st_file_name(obj, file, &file_name);
	st_addr_to_line(obj, addr, &line);
	printf("0x%lx: %s at %s:%d\n", addr, proc_name ? proc_name : "??", file_name ? file_name : "??", line);
	st_free_name(obj, proc_name);
}

int main(int argc, char **argv)
{
	st_obj_t *obj;
	st_status_t status;
	int i;
	if (argc < 3) {
		fprintf(stderr, "usage: %s OBJECT ADDRESS...\n", argv[0]);
		return 2;
	}
	if ((status = st_obj_open(&obj, argv[1], ST_RDONLY)) != 0) {
		char why[128];
		st_strerror(status, why, sizeof why);
		fprintf(stderr, "%s: %s\n", argv[1], why);
		return 1;
	}
	for (i = 2; i < argc; i++)
		print_place(obj, strtoul(argv[i], NULL, 16));
	return st_obj_close(obj) != 0;
}
