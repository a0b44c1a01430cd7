/* Uses no header of the project and links with nothing of it: dlopen_client LIBRARY MODULE OFFSET */
#include <dlfcn.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv)
{
	void *library = argc == 4 ? dlopen(argv[1], RTLD_NOW) : NULL;
	if (!library) {
		fprintf(stderr, "%s\n", argc == 4 ? dlerror() : "three arguments are needed");
		return 2;
	}
	void *(*init)(void) = dlsym(library, "uwx_init");
	int (*release)(void *) = dlsym(library, "uwx_free");
	int (*find)(void *, void **, char *, uint64_t, uint64_t, int, char **, char **, uint64_t *, char **, int *, int *) =
		dlsym(library, "uwx_find_source_info");

	void *env = init();
	uint64_t offset = strtoull(argv[3], NULL, 16);
	int context = 0, line;
	do {
		char *inlined, *function;
		if (find(env, NULL, argv[2], offset, offset, context, &inlined, &function, NULL, NULL, &line, &context))
			return 1;
		printf("%s %d\n", context ? inlined : function, line);
	} while (context);
	/* The library must outlive dlclose, for its threads do. */
	return release(env) || dlclose(library) || !dlopen(argv[1], RTLD_NOW | RTLD_NOLOAD);
}
