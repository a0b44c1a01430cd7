/* Prints the function, file, line and inline chain at hexadecimal offsets in a module's text segment.
 *
 *	$ cc -o uwx_inline_chain uwx_inline_chain.c $(pkg-config --cflags --libs libuwx)
 *	$ echo 'static int square(int x) { return x * x; }' > area.c
 *	$ echo 'int area(int side) { return square(side) + 1; }' >> area.c
 *	$ cc -O2 -g -c area.c && ./uwx_inline_chain area.o 0
 *	square at .../area.c:1
 *	  inlined into area at .../area.c:2
 */
#include <stdio.h>
#include <uwx.h>

static void print_frame(const char *function, const char *file, int line)
{
	printf("%s at %s:%d\n", function ? function : "??", file ? file : "??", line);
}

static int print_chain(struct uwx_env *env, struct uwx_symbol_cache **cache, char *module, uint64_t relip)
{
	char *inlined, *function, *file;
	int line, context = 0;
	do {
		int status = uwx_find_source_info(env, cache, module, relip, relip, context, &inlined, &function, NULL,
						  &file, &line, &context);
		if (status != UWX_OK)
			return status;
		print_frame(context ? inlined : function, file, line);
		if (context)
			printf("  inlined into ");
	} while (context);
	return UWX_OK;
}

int main(int argc, char **argv)
{
	struct uwx_symbol_cache *cache = NULL;
	struct uwx_env *env;
	int i, failed = 0;
	if (argc < 3) {
		fprintf(stderr, "usage: %s MODULE OFFSET...\n", argv[0]);
		return 2;
	}
	env = uwx_init();
	for (i = 2; i < argc; i++) {
		int status = print_chain(env, &cache, argv[1], strtoull(argv[i], NULL, 16));
		if (status != UWX_OK) {
			fprintf(stderr, "%s: nothing is known of %s (status %d)\n", argv[1], argv[i], status);
			failed = 1;
		}
	}
	uwx_release_symbol_cache(env, cache);
	uwx_free(env);
	return failed;
}
