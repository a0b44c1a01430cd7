/* Work whose right answers are known, for the tests that are linked with the library. */
#ifndef CTESTS_GUEST_LOOKUP_H
#define CTESTS_GUEST_LOOKUP_H

#include <pthread.h>
#include <st_ext.h>
#include <stdatomic.h>
#include <uwx.h>

#include "guest_check.h"
#include "st_check.h"

/* Returns 0, the status of a call that failed, or this. */
enum { WRONG_ANSWER = -12345 };

static inline int entry_address(st_obj_t *obj, st_addr_t *address)
{
	st_sym_t sym;
	return st_external_name_sym(obj, "sample_entry", &sym) ?: st_sym_value(obj, sym, address);
}

static inline int look_up(st_obj_t *obj)
{
	st_addr_t address;
	st_line_t line;
	return entry_address(obj, &address) ?: st_addr_to_line(obj, address, &line) ?: line == ENTRY_LINE ? 0 : WRONG_ANSWER;
}

static inline int look_up_in_batch(st_obj_t *obj)
{
	st_addr_t address;
	stx_answer_t *answers;
	int status = entry_address(obj, &address) ?: stx_addrs_to_frames(obj, &address, 1, &answers);
	if (status != 0)
		return status;
	bool is_right = answers->frame_count == 1 && strcmp(answers->frames->function, "sample_entry") == 0;
	return stx_free(answers) ?: is_right ? 0 : WRONG_ANSWER;
}

static inline int use_file(const char *path)
{
	st_obj_t *obj;
	return st_obj_open(&obj, path, ST_RDONLY) ?: stx_obj_prepare(obj) ?: look_up(obj) ?: look_up_in_batch(obj) ?: st_obj_close(obj);
}

static inline int open_look_up_close(void) { return use_file(LARGE_SUBJECT); }

/* Enough for several collections. */
static inline int make_garbage(void)
{
	int status = 0;
	for (int i = 0; i < 600 && status == 0; i++)
		status = open_look_up_close();
	return status;
}

/* Asks libuwx for the line of an address in a module; returns it, or a negative status. */
static inline int uwx_line(struct uwx_env *env, struct uwx_symbol_cache **cache, const char *module, uint64_t address)
{
	int line;
	return uwx_find_source_info(env, cache, (char *)module, address, address, 0, NULL, NULL, NULL, NULL, &line, NULL) ?: line;
}

static inline int outcome_for(int status) { return status == 0 ? RIGHT : status == ENOTRECOVERABLE ? REFUSED : WRONG; }

/* Threads that repeat some work until they are stopped, or once if they are stopped at once. */
struct crew {
	int (*work)(void);
	int size;
	pthread_t threads[64];
	atomic_bool stop;
	atomic_int failures;
};

static inline void *work_in_crew(void *argument)
{
	struct crew *crew = argument;
	do
		crew->failures += crew->work() != 0;
	while (!crew->stop);
	return NULL;
}

static inline void start_crew(struct crew *crew)
{
	for (int i = 0; i < crew->size; i++)
		require(pthread_create(&crew->threads[i], NULL, work_in_crew, crew), "pthread_create");
}

/* Returns how often the work failed. */
static inline int stop_crew(struct crew *crew)
{
	crew->stop = true;
	for (int i = 0; i < crew->size; i++)
		pthread_join(crew->threads[i], NULL);
	return crew->failures;
}

static inline int on_threads(int count, int (*work)(void))
{
	struct crew crew = {.work = work, .size = count};
	start_crew(&crew);
	return stop_crew(&crew);
}

#endif
