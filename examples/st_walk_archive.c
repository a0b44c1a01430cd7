/* Prints the source files, procedures and line ranges of each member of an archive, eCOFF or ELF.
 * It is written as Tru64 tools were: it takes a count, loops that often, and never frees a name.
 *
 *	$ cc -o st_walk_archive st_walk_archive.c $(pkg-config --cflags --libs libst)
 *	$ echo 'int twice(int x) { return 2 * x; }' > twice.c
 *	$ cc -g -c twice.c && ar rc libtwice.a twice.o && ./st_walk_archive libtwice.a
 *	twice.o
 *	  .../twice.c (C)
 *	    twice, lines 1-1
 */
#include <st.h>
#include <stdio.h>

static st_status_t print_procedure(st_obj_t *obj, st_proc_t proc, st_any_t data, st_any_t *result)
{
	char *name;
	st_addr_t addr;
	st_line_t first, last;
	st_bool_t alternate;
	(void)data;
	(void)result;

	st_proc_addr(obj, proc, &addr);
	if (st_proc_name(obj, proc, &name) == 0)
		printf("    %s", name);
	else
		printf("    0x%lx", addr);

	st_is_alternate_entry(obj, proc, &alternate);
	if (st_proc_end_line(obj, proc, &last) == ST_E_ALTERNATE)
		st_outer_proc_end_line(obj, proc, &last);
	if (st_proc_start_line(obj, proc, &first) == 0)
		printf(", lines %d-%d", first, last);
	puts(alternate ? " (inside another)" : "");
	return ST_FOREACH_CONTINUE;
}

static void print_member(st_obj_t *obj)
{
	char *name, language[32];
	unsigned int i, count;
	st_file_t file;

	st_obj_name(obj, &name);
	printf("%s\n", name);
	st_obj_file_count(obj, &count);
	st_obj_file_start(obj, &file);
	for (i = 0; i < count; i++) {
		st_lang_str(obj, file, language, sizeof language);
		printf("  %s (%s)\n", st_file_name(obj, file, &name) == 0 ? name : "stripped file", language);
		st_foreach_proc(obj, file, print_procedure, 0, NULL);
		st_obj_file_next(obj, file, &file);
	}
}

int main(int argc, char **argv)
{
	struct st_obj *obj;
	st_status_t status;
	char reason[128];

	if (argc != 2) {
		fprintf(stderr, "usage: %s ARCHIVE\n", argv[0]);
		return 2;
	}
	status = st_obj_open(&obj, argv[1], ST_RDONLY);
	while (status == 0 && ((status = st_ar_member_next(obj)) == 0 || status == ST_E_FILE)) {
		if (status == 0)
			print_member(obj);
		status = 0; /* a member that is no object is passed over */
	}
	st_obj_close(obj);
	if (status == ST_E_ARCHIVE_END || status == ST_E_ARCHIVE_EMPTY)
		return 0;
	st_strerror(status, reason, sizeof reason);
	fprintf(stderr, "%s: %s\n", argv[1], reason);
	return 1;
}
