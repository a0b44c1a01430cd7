// libst from C++: both orders of st_text_addr_to_sym, and an exception thrown through a walk.
extern "C" { // as old programs do
#include <st.h>
}

#include "check.h"

static st_status_t throw_procedure(st_obj_t *, st_proc_t proc, st_any_t, st_any_t *) { throw proc; }

int main()
{
	st_obj_t *obj;
	st_proc_t first, thrown = 0;
	st_addr_t addr;
	CHECK_EQ(st_obj_open(&obj, ST_FIXTURES "/other.o", ST_RDONLY | ST_MANGLE_NAMES), 0);
	try {
		st_foreach_obj_proc_sorted(obj, throw_procedure, 0, NULL);
	} catch (st_proc_t proc) {
		thrown = proc;
	}
	CHECK_EQ(st_proc_sorted_start(obj, &first), 0);
	CHECK_EQ(thrown, first);

	st_sym_t want, sym;
	int offset;
	CHECK_EQ(st_proc_addr(obj, first, &addr), 0);
	CHECK_EQ(st_external_name_sym(obj, "other_value", &want), 0);
	CHECK(st_text_addr_to_sym(obj, addr + 1, &offset, &sym) == 0 && sym == want && offset == 1);
	CHECK(st_text_addr_to_sym(obj, addr + 2, &sym, &offset) == 0 && sym == want && offset == 2);
	CHECK_EQ(st_text_addr_to_sym(obj, addr, NULL, NULL), ST_E_NULL_ARGUMENT);
	CHECK_EQ(st_obj_close(obj), 0);
	return check_summary();
}
