/* Demangled names, who owns them, and the calls that copy strings. */
#include <cmplrs/demangle_string.h>
#include <errno.h>
#include <limits.h>
#include <malloc.h>

#include "st_check.h"

#define MANGLED "_ZNK8geometry3Box4areaEic"
#define DEMANGLED "geometry::Box::area"

/* These tests keep names without freeing them, as old callers do. */
const char *__lsan_default_options(void) { return "detect_leaks=0"; }

static char *name_under(st_obj_t *obj, const char *stored, unsigned int flags)
{
	char *name = NULL;
	unsigned int kept;
	SUCCEEDS(st_set_mangled_name_flag(obj, flags));
	GIVES(st_get_mangled_name_flag(obj, &kept), kept, flags);
	SUCCEEDS(st_sym_name(obj, external(obj, stored), &name));
	return name;
}

static void test_flags(void)
{
	const unsigned int shown = MLD_SHOW_DEMANGLED_NAME;
	st_obj_t *obj = open_object(CXX_OBJECT), *raw;
	unsigned int flags;
	st_sym_t sym;
	GIVES(st_get_mangled_name_flag(obj, &flags), flags, shown);
	GIVES(st_external_name_sym(obj, DEMANGLED, &sym), sym, external(obj, MANGLED));
	CHECK(procedure(obj, DEMANGLED) != NONE);
	CHECK_STR(name_under(obj, MANGLED, shown), DEMANGLED);
	CHECK_STR(name_under(obj, MANGLED, shown | MLD_SHOW_INFO), DEMANGLED "(int, char) const");
	CHECK_STR(name_under(obj, MANGLED, shown | MLD_SHOW_INFO | MLD_NO_SPACES), DEMANGLED "(int,char)const");
	CHECK_STR(name_under(obj, MANGLED, shown | MLD_SHOW_MANGLED_NAME), DEMANGLED " (" MANGLED ")");
	CHECK_STR(name_under(obj, "_ZN8geometry6largerIlEET_S1_S1_", shown), "geometry::larger<long>");
	CHECK_STR(name_under(obj, "_ZN8geometry6largerIlEET_S1_S1_", shown | MLD_NO_TEMPLATE_DETAILS), "geometry::larger");
	CHECK_STR(name_under(obj, MANGLED, 0), MANGLED);

	SUCCEEDS(st_obj_open(&raw, CXX_OBJECT, ST_MANGLE_NAMES));
	GIVES(st_get_mangled_name_flag(raw, &flags), flags, MLD_SHOW_MANGLED_NAME);
	CHECK(procedure(raw, MANGLED) != NONE);
	FAILS(st_external_name_sym(raw, DEMANGLED, &sym), ST_E_NAME_SYM);
	st_obj_close(obj);
	st_obj_close(raw);
}

static void test_ownership(void)
{
	/* No other test holds a name with these flags. */
	const unsigned int flags = MLD_SHOW_DEMANGLED_NAME | MLD_SHOW_MANGLED_NAME | MLD_NO_SPACES;
	st_obj_t *obj = open_object(CXX_OBJECT);
	char *first = name_under(obj, MANGLED, flags), *second = name_under(obj, MANGLED, flags);
	char *stored = name_under(obj, MANGLED, 0), *foreign = strdup("mine"), on_stack[] = "mine";
	CHECK(first == second);
	st_free_name(obj, stored);
	st_free_name(obj, foreign);
	st_free_name(obj, on_stack);
	st_free_name(obj, first + 1);
	st_free_name(obj, NULL);
	CHECK_STR(stored, MANGLED);
	CHECK_STR(foreign, "mine");
	free(foreign);

	st_free_name(obj, first);
	SUCCEEDS(st_obj_close(obj));
	CHECK_STR(second, DEMANGLED "(" MANGLED ")");
	st_free_name(obj, second);
	st_free_name(NULL, second);
}

/* On Tru64 a demangled name was the caller's own, and some callers cut it up. */
static void test_name_that_was_written_to(void)
{
	st_obj_t *obj = open_object(CXX_OBJECT);
	char *cut = strtok(name_under(obj, MANGLED, MLD_SHOW_DEMANGLED_NAME), ":");
	CHECK_STR(name_under(obj, MANGLED, MLD_SHOW_DEMANGLED_NAME), DEMANGLED);
	CHECK_STR(cut, "geometry");
	st_obj_close(obj);
}

static long resident_bytes(void)
{
	long pages = 0;
	FILE *statm = fopen("/proc/self/statm", "r");
	require(!statm || fscanf(statm, "%*d %ld", &pages) != 1 || fclose(statm), "statm");
	return pages * sysconf(_SC_PAGESIZE);
}

static void cycle(int times)
{
	while (times-- > 0) {
		st_obj_t *obj = open_object(CXX_OBJECT);
		char *name;
		st_pt_t table;
		require(st_proc_name(obj, procedure(obj, DEMANGLED), &name) || st_obj_pt(obj, &table) || st_obj_close(obj),
			"cycle");
	}
}

static void test_names_never_freed(void)
{
#ifdef __SANITIZE_ADDRESS__
	check_skip("AddressSanitizer holds on to freed memory");
	return;
#endif
	cycle(100);
	long resident = resident_bytes(), allocated = (long)mallinfo2().uordblks;
	cycle(10000);
	CHECK(resident_bytes() - resident < 10 << 20);
	CHECK((long)mallinfo2().uordblks - allocated < 100 << 10);
}

static void test_copies(void)
{
	st_obj_t *obj = open_object(CXX_OBJECT);
	st_sym_t sym = external(obj, MANGLED);
	char buffer[80];
	int lost;
	GIVES(st_sym_name_copy(obj, sym, buffer, sizeof DEMANGLED, &lost), lost, 0);
	CHECK_STR(buffer, DEMANGLED);
	memset(buffer, JUNK, sizeof buffer);
	GIVES(st_sym_name_copy(obj, sym, buffer, 9, &lost), lost, strlen("::Box::area"));
	CHECK(strcmp(buffer, "geometry") == 0 && buffer[9] == JUNK);
	FAILS_WITH(st_sym_name_copy(obj, sym, buffer, 0, &lost), EINVAL, buffer[0], JUNK);
	FAILS_WITH(st_sym_name_copy(obj, NONE, buffer, 9, &lost), ST_E_SYM_RANGE, buffer[0], 0);

	GIVES_STR(st_lang_str(obj, file_of(obj, DEMANGLED), buffer, sizeof buffer), buffer, "Cxx");
	GIVES_STR(st_type_str(obj, stStaticProc, buffer, sizeof buffer), buffer, "StaticProc");
	GIVES_STR(st_type_str(obj, stModule, buffer, sizeof buffer), buffer, "Namespace");
	GIVES_STR(st_type_str(obj, stType, buffer, sizeof buffer), buffer, "Type");
	GIVES_STR(st_type_str(obj, 25, buffer, sizeof buffer), buffer, "Unknown");
	GIVES_STR(st_type_str(obj, stGlobal, buffer, 4), buffer, "Glo");
	GIVES_STR(st_class_str(obj, scSBss, buffer, sizeof buffer), buffer, "SBss");
	GIVES_STR(st_class_str(obj, scTlsBss, buffer, sizeof buffer), buffer, "TlsBss");
	GIVES_STR(st_class_str(obj, UINT_MAX, buffer, sizeof buffer), buffer, "Unknown");
	FAILS(st_class_str(obj, scText, buffer, -1), EINVAL);
	st_obj_close(obj);
}

static void test_messages(void)
{
	char buffer[80];
	SUCCEEDS(st_strerror_path("/no/such/catalog"));
	FAILS(st_strerror_path(NULL), ST_E_NULL_ARGUMENT);
	GIVES_STR(st_strerror(ENOENT, buffer, sizeof buffer), buffer, strerror(ENOENT));
	GIVES_STR(st_strerror(0, buffer, sizeof buffer), buffer, "success");
	GIVES_STR(st_strerror(ST_E_ARCHIVE_END, buffer, 4), buffer, "end");
	GIVES_STR(st_strerror(ST_E_FILE, buffer, 1), buffer, "");
	GIVES_STR(st_strerror(-111, buffer, sizeof buffer), buffer, "unknown status -111");
	GIVES_STR(st_strerror(INT_MIN, buffer, sizeof buffer), buffer, "unknown status -2147483648");
	FAILS(st_strerror(0, buffer, 0), EINVAL);
	FAILS(st_strerror(0, NULL, 1), ST_E_NULL_ARGUMENT);
}

int main(void)
{
	test_flags();
	test_ownership();
	test_name_that_was_written_to();
	test_names_never_freed();
	test_copies();
	test_messages();
	return check_summary();
}
