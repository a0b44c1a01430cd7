/* Prints all that libst and libuwx say of each hexadecimal address on standard input, one line an
 * address, with tabs between the fields. library.py reads it. */
#include <st.h>
#include <stdio.h>
#include <uwx.h>

static void print_text(const char *text)
{
	printf("%s\t", text ? text : "");
}

static void print_file(st_obj_t *obj, st_file_t file)
{
	char *name;
	st_file_name(obj, file, &name);
	print_text(name);
}

/* A failed call leaves a handle of -1, which fails the next call, which leaves NULL. */
static void print_libst(st_obj_t *obj, st_addr_t addr)
{
	st_proc_t proc;
	st_file_t file;
	st_sym_t sym;
	st_addr_t entry;
	st_line_t line, first = 0, last = 0;
	char *name;
	int offset;

	st_addr_to_file(obj, addr, &file);
	print_file(obj, file);
	printf("%d\t", st_addr_to_line(obj, addr, &line) == 0 ? line : 0);

	st_addr_to_proc(obj, addr, &proc);
	st_proc_name(obj, proc, &name);
	print_text(name);
	st_proc_addr(obj, proc, &entry);
	st_proc_start_line(obj, proc, &first);
	st_proc_end_line(obj, proc, &last);
	printf("%lu\t%d\t%d\t", entry, first, last);
	st_proc_to_file(obj, proc, &file);
	print_file(obj, file);

	st_text_addr_to_sym(obj, addr, &offset, &sym);
	st_sym_name(obj, sym, &name);
	print_text(name);
	printf("%d\t", offset);
}

static void print_libuwx(struct uwx_env *env, struct uwx_symbol_cache **cache, char *path, uint64_t relip)
{
	char *function = NULL, *inlined, *file;
	uint64_t offset = 0;
	int line, context = 0;

	uwx_find_symbol(env, cache, path, relip, &function, &offset);
	printf("%s\t%lu", function ? function : "", (unsigned long)offset);
	do {
		if (uwx_find_source_info(env, cache, path, relip, relip, context, &inlined, &function, &offset, &file,
					 &line, &context) != UWX_OK)
			break;
		if (context != 0)
			function = inlined;
		printf("\t%s\t%s\t%d", function ? function : "", file ? file : "", line);
	} while (context != 0);
}

int main(int argc, char **argv)
{
	struct uwx_env *env = uwx_init();
	struct uwx_symbol_cache *cache = NULL;
	st_obj_t *obj;
	st_addr_t start, addr;

	if (argc != 2 || !env || st_obj_open(&obj, argv[1], ST_RDONLY | ST_MANGLE_NAMES) != 0 ||
	    st_obj_text_start(obj, &start) != 0) {
		fprintf(stderr, "usage: %s OBJECT < ADDRESSES\n", argv[0]);
		return 2;
	}
	while (scanf("%lx", &addr) == 1) {
		print_libst(obj, addr);
		print_libuwx(env, &cache, argv[1], addr - start);
		putchar('\n');
	}
	uwx_release_symbol_cache(env, cache);
	return uwx_free(env) != UWX_OK || st_obj_close(obj) != 0;
}
