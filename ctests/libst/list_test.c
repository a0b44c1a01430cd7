/* Object lists. */
#include "st_check.h"

static st_objlist_t *list;

static st_status_t collect(st_obj_t *obj, st_any_t objs, st_any_t *count)
{
	((st_obj_t **)objs)[(*count)++] = obj;
	return ST_FOREACH_CONTINUE;
}

static st_status_t stop_at(st_obj_t *obj, st_any_t sought, st_any_t *unused)
{
	(void)unused;
	return obj == (st_obj_t *)sought ? 0 : ST_FOREACH_CONTINUE;
}

static st_status_t delete_and_close(st_obj_t *obj, st_any_t unused, st_any_t *count)
{
	(void)unused;
	SUCCEEDS(st_objlist_delete(&list, obj));
	SUCCEEDS(st_obj_close(obj));
	++*count;
	return ST_FOREACH_CONTINUE;
}

static void test_searches(st_obj_t *stripped, st_obj_t *user, st_obj_t *definer)
{
	st_obj_t *found, *unlisted = open_object(OTHER_OBJECT);
	st_sym_t sym;
	st_addr_t addr;
	GIVES(st_objlist_external_name_sym(list, "other_value", &sym), sym, external(definer, "other_value"));
	GIVES(st_sym_to_obj(list, sym, &found), found, definer);
	GIVES(st_proc_to_obj(list, procedure(user, "twice"), &found), found, user);
	GIVES(st_file_to_obj(list, file_of(definer, "main"), &found), found, definer);
	st_obj_text_start(stripped, &addr);
	GIVES(st_addr_to_obj(list, addr, &found), found, stripped);
	st_obj_bss_start(stripped, &addr);
	GIVES(st_addr_to_obj(list, addr + 1, &found), found, stripped);
	GIVES(st_addr_to_obj(list, 0, &found), found, user);

	FAILS_WITH(st_objlist_external_name_sym(list, "absent", &sym), ST_E_NAME_SYM, sym, NONE);
	FAILS_WITH(st_addr_to_obj(list, NONE, &found), ST_E_ADDR_OBJ, found, NULL);
	FAILS_WITH(st_sym_to_obj(list, external(unlisted, "main"), &found), ST_E_SYM_OBJ, found, NULL);
	FAILS_WITH(st_sym_to_obj(list, external(definer, "main") + 100000, &found), ST_E_SYM_OBJ, found, NULL);
	FAILS_WITH(st_proc_to_obj(list, external(definer, "main"), &found), ST_E_PROC_OBJ, found, NULL);
	FAILS_WITH(st_file_to_obj(list, NONE, &found), ST_E_FILE_OBJ, found, NULL);
	FAILS(st_objlist_delete(&list, unlisted), ST_E_NO_OBJLIST_OBJ);
	st_obj_close(unlisted);
}

static void test_one_list(void)
{
	st_obj_t *stripped = open_object(STRIPPED), *user = open_object(SAMPLE_OBJECT);
	st_obj_t *definer = open_object(OTHER_OBJECT), *found, *seen[3];
	st_any_t count = 0;
	st_sym_t sym = external(user, "other_value"), listed_sym;
	SUCCEEDS(st_objlist_append(&list, stripped));
	SUCCEEDS(st_objlist_append(&list, user));
	GIVES(st_objlist_external_name_sym(list, "other_value", &listed_sym), listed_sym, sym);
	SUCCEEDS(st_objlist_append(&list, definer));
	GIVES(st_objlist_first(list, &found), found, stripped);
	GIVES(st_objlist_last(list, &found), found, definer);
	FAILS(st_foreach_obj(list, collect, (st_any_t)seen, &count), ST_OBJ_END);
	CHECK(count == 3 && seen[0] == stripped && seen[1] == user && seen[2] == definer);
	SUCCEEDS(st_foreach_obj(list, stop_at, (st_any_t)user, NULL));
	FAILS(st_obj_close(user), ST_E_OBJ_IN_USE);
	test_searches(stripped, user, definer);

	count = 0;
	FAILS(st_foreach_obj(list, delete_and_close, 0, &count), ST_OBJ_END);
	CHECK(count == 3 && list == NULL);
	FAILS_WITH(st_objlist_first(list, &found), ST_E_OBJLIST_EMPTY, found, NULL);
	FAILS_WITH(st_objlist_last(list, &found), ST_E_OBJLIST_EMPTY, found, NULL);
}

static void test_refusals_and_closing(void)
{
	st_obj_t *obj = open_object(LIBRARY), *archive = open_object(ARCHIVE), *found;
	st_objlist_t *first = NULL, *second = NULL;
	SUCCEEDS(st_objlist_append(&first, obj));
	FAILS(st_objlist_append(&first, obj), ST_E_INVALID_OBJLIST_APPEND);
	FAILS(st_objlist_append(&second, obj), ST_E_INVALID_OBJLIST_APPEND);
	FAILS(st_objlist_append(&second, archive), ST_E_INVALID_OBJLIST_APPEND);
	FAILS(st_objlist_delete(&second, obj), ST_E_NO_OBJLIST_OBJ);
	CHECK(first != NULL && second == NULL);
	FAILS(st_objlist_close((st_objlist_t *)obj), ST_E_INVALID_OBJ);
	FAILS(st_obj_close((st_obj_t *)first), ST_E_INVALID_OBJ);

	SUCCEEDS(st_objlist_close(first));
	FAILS(st_obj_close(obj), ST_E_INVALID_OBJ);
	FAILS(st_objlist_close(first), ST_E_INVALID_OBJ);
	FAILS(st_objlist_append(&second, obj), ST_E_INVALID_OBJ);
	FAILS(st_foreach_obj(first, stop_at, 0, NULL), ST_E_INVALID_OBJ);
	FAILS_WITH(st_objlist_first(first, &found), ST_E_INVALID_OBJ, found, NULL);
	FAILS(st_objlist_close(NULL), ST_E_NULL_ARGUMENT);
	FAILS(st_objlist_append(NULL, archive), ST_E_NULL_ARGUMENT);
	st_obj_close(archive);
}

int main(void)
{
	test_one_list();
	test_refusals_and_closing();
	return check_summary();
}
