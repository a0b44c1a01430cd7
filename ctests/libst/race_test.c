/* Handles that are closed, or moved to another member, while other threads use them. */
#include <pthread.h>
#include <stdatomic.h>

#include "st_check.h"

enum { READERS = 3, ROUNDS = 300 };

static _Atomic(st_obj_t *) shared;
static atomic_bool done;
static atomic_long answers, wrong_answers;

/* Each call gives the right answer, or a status that a close or a move explains. */
static int answered(st_status_t status)
{
	if (status != 0 && status != ST_E_INVALID_OBJ && status != ST_E_ARCHIVE_OP && status != ST_E_PROC_RANGE &&
	    status != ST_E_PPODE_RANGE) {
		fprintf(stderr, "status %d\n", status);
		wrong_answers++;
	}
	return status == 0;
}

static void *read_until_done(void *unused)
{
	while (!done) {
		st_obj_t *obj = shared;
		st_proc_t proc;
		st_line_t line;
		st_pp_t part;
		char *name;
		if (answered(st_addr_to_line(obj, 0x9a0, &line)))
			wrong_answers += line != 7;
		if (answered(st_addr_to_proc(obj, 0x9a0, &proc)) && answered(st_proc_name(obj, proc, &name))) {
			wrong_answers += strcmp(name, "Shape::area") != 0;
			st_free_name(obj, name);
			answered(st_obj_proc_pp(obj, proc, &part));
			answers++;
		}
	}
	return unused;
}

int main(void)
{
	pthread_t readers[READERS];
	shared = open_object(ECOFF "program.o");
	for (int i = 0; i < READERS; i++)
		require(pthread_create(&readers[i], NULL, read_until_done, NULL), "pthread_create");
	for (int round = 0; round < ROUNDS || (answers < ROUNDS && !wrong_answers); round++) {
		st_obj_t *old = shared;
		shared = open_object("testdata/archive/tru64.a");
		require(st_obj_close(old), "st_obj_close");
		for (int member = 0; member < 3 + round % 3; member++)
			st_ar_member_next(shared);
	}
	done = 1;
	for (int i = 0; i < READERS; i++)
		pthread_join(readers[i], NULL);
	CHECK_EQ(wrong_answers, 0);
	SUCCEEDS(st_obj_close(shared));
	return check_summary();
}
