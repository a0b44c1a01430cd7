/* HP-UX's module calls, beside dladdr and dlopen. */
#include <dlfcn.h>
#include <link.h>
#include <stdlib.h>
#include <sys/auxv.h>

#include "check.h"

static __thread long per_thread[5] = {1};
static int stored = 1, zeroed;
extern char __GNU_EH_FRAME_HDR[];

/* Programs that are built already have this layout. */
#define WORD_OF(member) (offsetof(struct load_module_desc, member) / sizeof(long))
_Static_assert(WORD_OF(text_size) == 1 && WORD_OF(data_base) == 2 && WORD_OF(data_size) == 3 && WORD_OF(unwind_base) == 4 &&
		       WORD_OF(linkage_ptr) == 5 && WORD_OF(phdr_base) == 6 && WORD_OF(tls_size) == 7 && WORD_OF(tls_start_addr) == 8,
	       "HP-UX's order");

static void *reader(void *buffer, uint64_t address, size_t size, int ident) { return memcpy(buffer, (void *)address, size + ident); }
static int within(const void *address, unsigned long base, unsigned long size) { return (uintptr_t)address - base < size; }
static char *name_of(struct load_module_desc *desc) { return dlgetname(desc, sizeof *desc, NULL, 0, 0); }

static void test_the_program(const char *path)
{
	struct load_module_desc desc, same;
	Dl_info info;
	dladdr(test_the_program, &info);
	CHECK_EQ(dlmodinfo((uintptr_t)test_the_program, &desc, sizeof desc, NULL, 7, 7), dlopen(NULL, RTLD_LAZY));
	CHECK_EQ(desc.text_base, info.dli_fbase);
	CHECK(within(test_the_program, desc.text_base, desc.text_size) && within("constant", desc.text_base, desc.text_size));
	CHECK(within(&stored, desc.data_base, desc.data_size) && within(&zeroed, desc.data_base, desc.data_size));
	CHECK(desc.text_base + desc.text_size <= desc.data_base);
	CHECK_EQ(desc.unwind_base, __GNU_EH_FRAME_HDR);
	CHECK(within((void *)desc.linkage_ptr, desc.data_base, desc.data_size));
	CHECK_EQ(desc.phdr_base, getauxval(AT_PHDR));
	CHECK_EQ(desc.tls_size, sizeof per_thread);
	CHECK_EQ(*(long *)desc.tls_start_addr, per_thread[zeroed]++);
	char *absolute = realpath(path, NULL);
	CHECK_STR(name_of(&desc), absolute);
	free(absolute);

	CHECK(dlmodinfo((uintptr_t)&zeroed, &same, sizeof same, NULL, 0, 0) && !memcmp(&same, &desc, sizeof desc));
	for (int index = -2; index <= 0; index += 2)
		CHECK(dlget(index, &same, sizeof same) == dlopen(NULL, RTLD_LAZY) && !memcmp(&same, &desc, sizeof desc));
}

static void test_the_loader(void)
{
	struct load_module_desc by_address, by_index;
	uint64_t handle = dlmodinfo(0, &by_address, sizeof by_address, NULL, 0, 0);
	CHECK(handle && handle == dlgetmodinfo(-1, &by_index, sizeof by_index, NULL, 0, 0));
	CHECK_EQ(by_address.text_base, getauxval(AT_BASE));
	CHECK_EQ(by_index.text_base, getauxval(AT_BASE));
}

static void test_the_list(void)
{
	struct load_module_desc desc;
	void *library = dlopen("libresolv.so.2", RTLD_LAZY), *handle;
	int index = 0, with_puts = 0;
	for (struct link_map *map = _r_debug.r_map; map; map = map->l_next) {
		if (strncmp(map->l_name, "linux-vdso", 10) == 0)
			continue;
		CHECK_EQ(handle = dlget(index++, &desc, sizeof desc), map);
		CHECK_EQ(dlmodinfo((uintptr_t)map->l_ld, NULL, 0, NULL, 0, 0), map);
		if (*map->l_name)
			CHECK_STR(name_of(&desc), map->l_name);
		with_puts += dlsym(handle, "puts") != NULL;
	}
	CHECK(with_puts >= 3);
	CHECK_EQ(dlget(index, &desc, sizeof desc), NULL);
	CHECK_EQ(dlget(index - 1, &desc, sizeof desc), library);
	dlclose(library);
	CHECK_EQ(name_of(&desc), NULL);
}

static void test_failures_and_short_descriptors(void)
{
	struct load_module_desc desc, before;
	memset(&desc, 0xa5, sizeof desc);
	before = desc;
	CHECK_EQ(dlmodinfo(8, &desc, sizeof desc, NULL, 0, 0), 0);
	CHECK_EQ(dlmodinfo((uintptr_t)&desc, &desc, sizeof desc, NULL, 0, 0), 0);
	CHECK_EQ(dlmodinfo((uintptr_t)reader, &desc, sizeof desc, reader, 0, 0), 0);
	CHECK_EQ(dlgetmodinfo(0, &desc, sizeof desc, reader, 0, 0), 0);
	CHECK(!dlget(-3, &desc, sizeof desc) && !dlget(1000, &desc, sizeof desc));
	CHECK(!name_of(&desc) && !name_of(NULL) && !memcmp(&desc, &before, sizeof desc));

	CHECK(dlget(0, &desc, 16) && dlmodinfo((uintptr_t)reader, &desc, 16, NULL, 0, 0));
	CHECK(desc.text_size != before.text_size && desc.data_base == before.data_base);
	CHECK(dlgetname(&desc, 16, NULL, 0, 0) && !dlgetname(&desc, 4, NULL, 0, 0) && !dlgetname(&desc, 16, reader, 0, 0));
}

int main(int argc, char **argv)
{
	test_the_program(argv[argc - 1]);
	test_the_loader();
	test_the_list();
	test_failures_and_short_descriptors();
	return check_summary();
}
